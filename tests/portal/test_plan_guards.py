"""A slip in the editor must not make a building look safer, nor lose a drawing."""

import pytest
from plan_editor import open_editor, saved_case

PLAN = {
    "floors": [{"name": '"Ground floor"'}, {"name": '"Floor 2"'}],
    "rooms": [
        {"name": '"Class"', "length": '"8 m"', "width": '"6 m"', "people": "20",
         "floor": '"Ground floor"', "x": '"0 m"', "y": '"0 m"'},
        {"name": '"Hall"', "kind": '"corridor"', "length": '"20 m"', "width": '"3 m"',
         "floor": '"Ground floor"', "x": '"0 m"', "y": '"6 m"'}],
    "doors": [
        {"from": '"Class"', "to": '"Hall"', "width": '"0.9 m"', "at": '"6 m"', "across": '"6 m"',
         "enters_at": '"6 m"', "enters_across": '"0 m"'},
        {"from": '"Hall"', "to": '"outside"', "width": '"1.2 m"', "at": '"16 m"',
         "across": '"0 m"'}]}


@pytest.fixture
def case(owner):
    """A classroom on a corridor, whose exit is in its top wall; and an empty floor above."""
    return owner.change(owner.start(),
                        *({"path": [name], "tables": tables} for name, tables in PLAN.items()))


def exits(editor):
    return [words for words in editor.listed() if " exit " in words]


def test_no_exit_comes_about_by_a_slip(page, owner, case):
    editor = open_editor(page, owner, case)
    editor.press("Room")
    editor.add_room((9, 0), (13, 5.5), 3)
    editor.press("Door")
    editor.click((11, 5.7), (11, 5.7))
    assert editor.listed().count("0.8 m door from “Room 1” to “Hall”") == 1
    editor.click((8, 3))
    editor.see("dialog", "It faces “Room 1”, 1 m away")
    editor.keys(editor.key.ENTER)
    assert exits(editor) == ["1.2 m exit from “Hall”"]

    editor.press("Floor 2", "Copy the floor below", "Door")
    assert exits(editor) == []
    assert "have no way out" in editor.findings()
    editor.click((20, 7.5))
    editor.see("dialog", "“Floor 2”, which is not at ground level")
    editor.keys(editor.key.ENTER)
    assert exits(editor) == []
    editor.click((20, 7.5))
    editor.press("Make an exit all the same", "Save and get the verdict")
    editor.see("dialog", "counts as reaching safety. It is on “Floor 2”")
    editor.press("Back to the plan", "Ground floor", "Room")

    editor.drag((14, 2), (19, 6))
    page.see("An exit no longer leads outside")
    assert exits(editor) == []
    editor.control_key("z")
    assert exits(editor) == ["1.2 m exit from “Hall”"]


def test_an_exit_keeps_to_the_free_part_of_its_wall(page, owner, case):
    editor = open_editor(page, owner, case)
    editor.press("Door")
    editor.add_exit((8.4, 6), "2")
    editor.save()
    assert saved_case(owner, case)["doors"][-1]["at"] == "9 m"
    editor.press("Select", "Class: 20 people")
    editor.type("Size ↔ (m)", "8.8")
    assert "opens partly into another space" in editor.findings()


def test_the_blocking_time_on_the_screen_is_the_one_that_is_saved(page, owner, case):
    ends = {"path": ["inputs", "blocking_time"], "toml": '["2 min", "3 min"]'}
    case = owner.change(case, ends)
    editor = open_editor(page, owner, case)
    owner.change(case, {**ends, "toml": '"12 min"'})
    editor.press("Save", "Keep mine in its place")
    editor.see("#announcement", "Saved.")
    assert saved_case(owner, case)["inputs"]["blocking_time"] == ["2 min", "3 min"]


def test_doors_stay_true_or_are_flagged(page, owner, case):
    editor = open_editor(page, owner, case)
    editor.drag((4, 3), (6, 3))
    editor.drag((2, 0), (5, 0))
    editor.save()
    saved = saved_case(owner, case)
    assert [saved["rooms"][0].get(key) for key in ("x", "length", "width", "runs")] == [
        "5 m", "6 m", "5 m", "down"]
    assert [saved["doors"][0][key] for key in ("at", "across", "enters_at", "enters_across")] == [
        "6 m", "1 m", "6 m", "0 m"]
    editor.type("Top edge (m)", "-2")
    assert "is drawn as a link" in editor.findings()
    assert len(page.all(".plan-sheet .link")) == 1
    editor.type("Top edge (m)", "1")
    assert "“Hall” overlaps “Class”" in editor.findings()
    editor.press("Undo", "Undo", "Redo", "Undo")
    assert editor.findings() == "“Floor 2” has no rooms yet."
    page.see("All saved")
    page.find('//li/button[.="Class: 20 people"]').send_keys(editor.key.DELETE)
    assert editor.listed() == ["Hall", "1.2 m exit from “Hall”"]


def test_what_is_typed_is_read_rightly_or_refused(page, owner, case):
    editor = open_editor(page, owner, case)
    editor.click((4, 3))
    for label, text, complaint in [
            ("Size ↔ (m)", "1,200", "could be 1200 or 1.200"),
            ("Size ↔ (m)", "7 5", "Type a length"), ("Size ↔ (m)", "0", "must be from"),
            ("People", "1.200", "whole number"), ("People", "2,5", "whole number"),
            ("Name", "Hall", "in use already"), ("Name", "Outside", "open air")]:
        editor.type(label, text)
        editor.see(".complaint", complaint)
    editor.press("Save")
    page.see("First mend")
    assert owner.load(case)["revision"] == case["revision"]
    name = '<b>"Art"</b> \\ класс'
    editor.type("Name", name)
    editor.type("Ceiling height (m)", "3300 mm")
    page.type("Size ↔ (m)", "7,25")
    editor.save()
    saved = saved_case(owner, case)
    assert [saved["rooms"][0][key] for key in ("name", "length", "height", "people")] == [
        name, "7.25 m", "3.3 m", 20]
    assert saved["doors"][0]["from"] == name
    assert not page.all("main b")


def test_room_types_are_never_idle_in_silence(page, owner, case):
    editor = open_editor(page, owner, case)
    page.choose("The time until it blocks the way out", "Work it out from the room types")
    editor.press("Save and get the verdict")
    editor.see("dialog", "“Class” has no type")
    editor.press("Back to the plan", "Undo")
    editor.click((4, 3))
    page.choose("Type of room", "classroom")
    editor.type("Blocking time", "5,5 to 7 min")
    editor.save()
    assert saved_case(owner, case)["inputs"]["blocking_time"] == "[5.5, 7] min"
    assert "The room types are not used" in editor.findings()
    editor.press("Use the room types", "Count who gets out of many simulated fires")
    editor.type("Number of fires", "20")
    editor.save()
    saved = saved_case(owner, case)
    assert "blocking_time" not in saved["inputs"] and saved["simulation"] == {"fires": 20}
    assert "taken from the type of room" in str(owner.run(owner.load(case))["blocks"])


def test_occupants_of_the_users_own_stay_until_they_agree(page, owner, case):
    owner.change(case, {"path": ["inputs", "occupants"], "toml": "15"})
    editor = open_editor(page, owner, case)
    editor.save()
    assert saved_case(owner, case)["inputs"]["occupants"] == 15
    assert "gives 15 occupants" in editor.findings()
    editor.press("Use the plan’s count")
    editor.save()
    assert "occupants" not in saved_case(owner, case)["inputs"]


def test_a_change_made_elsewhere_loses_nothing(page, owner, case):
    editor = open_editor(page, owner, case)
    editor.click((4, 3))
    editor.type("People", "21")
    assert page.driver.execute_script(
        "return !dispatchEvent(new Event('beforeunload', {cancelable: true}))")
    owner.change(case, {"path": ["inputs", "presence"], "toml": "0.4"})
    editor.save()
    saved = saved_case(owner, case)
    assert (saved["inputs"]["presence"], saved["rooms"][0]["people"]) == (0.4, 21)

    owner.change(owner.load(case), {"path": ["rooms", 0, "people"], "toml": "30"})
    editor.type("People", "22")
    editor.press("Save", "Cancel")
    page.see("Nothing was saved")
    assert saved_case(owner, case)["rooms"][0]["people"] == 30
    editor.press("Save", "Keep mine in its place")
    page.see("All saved")
    assert saved_case(owner, case)["rooms"][0]["people"] == 22


def test_a_submitted_plan_is_only_looked_at(page, owner, reviewer, case):
    open_editor(page, owner, case).save()
    owner.submit(owner.load(case))
    editor = open_editor(page, reviewer, case)
    listed = editor.listed()
    editor.drag((4, 3), (8, 1))
    editor.click((4, 3))
    editor.keys(editor.key.DELETE, editor.key.ARROW_LEFT)
    assert editor.listed() == listed and editor.value("Left edge (m)") == "0"
    assert not page.control("People").is_enabled()
    assert not {"Save", "Room", "Delete"} & set(editor.texts("main button"))
