"""A case file that was written as text opens in the editor, and comes to no harm."""

import tomllib

from plan_editor import open_editor, result_of, saved_case, saved_text
from portal import ROOT

SCHOOL = (ROOT / "cases/three-storey-school.toml").read_text()
LAYOUT = {"floor", "x", "y", "runs", "footprint"}

UNUSUAL = """
model = "building-fire"
format = 2

[inputs]
fire_frequency = "0.01 1/yr"
presence = 0.5
protection_probability = 0.8
start_delay = "1 min"
blocking_time = "6 min"
side = "700 cm"

[[Rooms]]
Name = "Gym"
Length = "50 ft"
width = "side"
People = 40

[[Rooms]]
name = "Store"
length = "2 * side"
width = "4 m"
people = 2

[[Rooms]]
name = "Ramp"
Kind = "Stairs"
length = "12 m"
width = "150 cm"

[[Doors]]
name = "main door"
From = "Gym"
To = "Ramp"
width = "4 ft"

[[Doors]]
from = "Ramp"
to = "Outside"
width = "1.2 m"

[[Doors]]
from = "Store"
to = "Gym"
width = "side / 7"
"Enters At" = "10 ft"

[[Doors]]
from = "Store"
to = "Gym"
width = "1 m"
at = "0 m"
enters_at = "11 ft"

[[limits]]
standard = "ru-123fz"
"""


def without_layout(saved, rooms):
    del saved["floors"]
    saved[rooms] = [{key: value for key, value in room.items() if key not in LAYOUT}
                    for room in saved[rooms]]
    return saved


def test_the_three_storey_school_is_laid_out_and_keeps_its_result(page, owner, tmp_path):
    case = owner.upload(SCHOOL)
    editor = open_editor(page, owner, case)
    assert editor.texts(".plan-floors .tab") == ["Ground floor", "Floor 2", "Floor 3"]
    assert editor.findings() == ""
    page.see("1000 people in all")
    editor.save()
    assert saved_text(owner, case) == SCHOOL
    editor.type("Name of the floor", "Street level")
    editor.save()
    saved = saved_case(owner, case)
    floors = {"1": "Street level", "2": "Floor 2", "3": "Floor 3"}
    assert all(room["floor"] == floors[room["name"][-1]] for room in saved["rooms"])
    assert without_layout(saved, "rooms") == tomllib.loads(SCHOOL)
    assert result_of(saved_text(owner, case), tmp_path) == result_of(SCHOOL, tmp_path)
    assert open_editor(page, owner, case).findings() == ""


def test_a_file_with_a_layout_is_saved_as_it_was(page, owner):
    text = (ROOT / "cases/two-storey-school.toml").read_text()
    case = owner.upload(text)
    editor = open_editor(page, owner, case)
    assert not page.all(".plan-sheet .link")
    editor.save()
    assert saved_text(owner, case) == text


def test_units_spellings_and_formulas_are_kept(page, owner, tmp_path):
    case = owner.upload(UNUSUAL)
    editor = open_editor(page, owner, case)
    assert "“Store” has a size that the editor cannot work out" in editor.findings()
    assert "is drawn as a link" in editor.findings()
    editor.save()
    assert saved_text(owner, case) == UNUSUAL
    editor.press("+ Floor above")
    editor.save()
    assert without_layout(saved_case(owner, case), "Rooms") == tomllib.loads(UNUSUAL)
    assert result_of(saved_text(owner, case), tmp_path) == result_of(UNUSUAL, tmp_path)

    editor = open_editor(page, owner, case)
    editor.press("Floor 2", "Gym: 40 people")
    assert [editor.value(f"Size {way} (m)") for way in "↔↕"] == ["15.24", "7"]
    editor.type("People", "45")
    editor.press("Store: 2 people")
    assert "2 * side" in [editor.value(f"Size {way} (m)") for way in "↔↕"]
    editor.save()
    wanted = tomllib.loads(UNUSUAL.replace("People = 40", "People = 45"))
    assert without_layout(saved_case(owner, case), "Rooms") == wanted


def test_typing_a_formulas_size_moves_no_door_and_a_formulas_place_is_kept(page, owner):
    text = (UNUSUAL.replace('"side / 7"', '"side / 7"\nat = "9 m"')
            .replace("People = 40", 'People = 40\nfloor = "G"\nx = "1 m + 9 m"\ny = "0 m"')
            + '[[floors]]\nname = "G"')
    case = owner.upload(text)
    editor = open_editor(page, owner, case)
    editor.press("Store: 2 people")
    [length] = [label for label in ("Size ↔ (m)", "Size ↕ (m)") if editor.value(label) != "4"]
    editor.type(length, "14")
    editor.save()
    saved = saved_case(owner, case)
    assert [door.get("at") for door in saved["Doors"][2:]] == ["9 m", "0 m"]
    assert (saved["Rooms"][1]["length"], saved["Rooms"][0]["x"]) == ("14 m", "1 m + 9 m")


def test_what_the_program_refuses_is_kept_and_pointed_at(page, owner):
    text = SCHOOL.replace('"east block 3", length', '"east block 3", colour = {r = 1}, length')
    text = text.replace('from = "west block 1"', 'from = "west block one"')
    case = owner.upload(text)
    editor = open_editor(page, owner, case)
    assert '"west block one"' in editor.findings()
    editor.save()
    saved, original = saved_case(owner, case), tomllib.loads(text)
    assert saved["rooms"] == original["rooms"]
    assert saved["doors"] == original["doors"][1:] + original["doors"][:1]

    editor.press("Delete that door", "west block 1: 100 people", "Delete",
                 "Save and get the verdict")
    editor.see("dialog", "Unknown key 'colour'")
    editor.press("Back to the plan")
    page.click_on(".findings .fault button")
    assert editor.value("Name") == "east block 3"


def test_a_case_that_can_have_no_plan_says_so(page, owner):
    for case, words in [(owner.start("launch"), "Only the case of a building"),
                        (owner.upload("model = 'building-fire'\nrooms = 3\n"), "“rooms” is not"),
                        (owner.upload("rooms = ["), "cannot be read")]:
        page.open(f"/cases/{case['id']}/plan", owner)
        page.see(words)
