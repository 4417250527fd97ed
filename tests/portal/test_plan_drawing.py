"""A building is traced, saved, judged and opened again."""

import pytest
from plan_drawing import draw_two_storey_school, drawing_png, set_scale, upload_drawing
from plan_editor import open_editor, outcome_in, result_of, saved_case, saved_text
from portal import file_path


def metres(text):
    return float(text.removesuffix(" m"))


def joins(saved):
    return {(door["from"], door["to"]): door for door in saved["doors"]}


def test_a_traced_school_is_an_ordinary_case_file(page, owner, tmp_path):
    case = owner.start()
    open_editor(page, owner, case)
    editor = draw_two_storey_school(page)
    page.see("taken out of the case: evacuation time, queue time, occupants")
    page.see("140 people in all")
    assert editor.findings() == ""

    saved = saved_case(owner, case)
    ground, upper = saved["floors"]
    assert metres(ground.pop("drawing_width")) == pytest.approx(40, abs=0.15)  # two pixels
    assert ground == {"name": "Ground floor", "drawing": "ground-floor.png"}
    assert upper == {"name": "Floor 2"}
    assert owner.send("GET", file_path(case, "ground-floor.png")).body == drawing_png()
    keys = ("name", "floor", "x", "y", "length", "width", "people")
    assert [tuple(map(room.get, keys)) for room in saved["rooms"]] == [
        ("Room 1", "Ground floor", "4 m", "4 m", "9 m", "7 m", 24),
        ("Room 2", "Ground floor", "13 m", "4 m", "9 m", "7 m", 26),
        ("Room 3", "Ground floor", "22 m", "4 m", "8 m", "7 m", 20),
        ("Corridor 1", "Ground floor", "4 m", "11 m", "26 m", "3 m", None),
        ("Stairs 1", "Floor 2", "30 m", "11 m", "10.5 m", "1.35 m", None),
        ("Room 4", "Floor 2", "4 m", "4 m", "9 m", "7 m", 24),
        ("Room 5", "Floor 2", "13 m", "4 m", "9 m", "7 m", 26),
        ("Room 6", "Floor 2", "22 m", "4 m", "8 m", "7 m", 20),
        ("Corridor 2", "Floor 2", "4 m", "11 m", "26 m", "3 m", None)]
    assert saved["rooms"][4]["kind"] == "stairs-down"
    assert saved["rooms"][4]["footprint"] == ["6 m", "3 m"]
    keys = ("from", "to", "width", "at", "across", "enters_at", "enters_across")
    assert [tuple(map(door.get, keys)) for door in saved["doors"]] == [
        ("Room 1", "Corridor 1", "0.9 m", "2 m", "7 m", "2 m", "0 m"),
        ("Room 2", "Corridor 1", "0.9 m", "2 m", "7 m", "11 m", "0 m"),
        ("Room 3", "Corridor 1", "0.9 m", "2 m", "7 m", "20 m", "0 m"),
        ("Stairs 1", "Corridor 1", "1.3 m", "10.5 m", None, "26 m", "1.5 m"),
        ("Corridor 1", "outside", "1.6 m", "0 m", "1.5 m", None, None),
        ("Stairs 1", "outside", "1.3 m", "10.5 m", None, None, None),
        ("Room 4", "Corridor 2", "0.9 m", "2 m", "7 m", "2 m", "0 m"),
        ("Room 5", "Corridor 2", "0.9 m", "2 m", "7 m", "11 m", "0 m"),
        ("Room 6", "Corridor 2", "0.9 m", "2 m", "7 m", "20 m", "0 m"),
        ("Corridor 2", "Stairs 1", "1.3 m", "26 m", "1.5 m", "0 m", None)]
    assert not {"evacuation_time", "queue_time", "occupants"} & set(saved["inputs"])

    text, listed = saved_text(owner, case), editor.listed()
    editor = open_editor(page, owner, case)
    assert page.find(".plan-sheet image").get_attribute("href").endswith("ground-floor.png")
    editor.press("Floor 2")
    assert editor.listed() == listed
    editor.press("Save and get the verdict")
    page.wait(lambda: page.path == f"/cases/{case['id']}")
    assert saved_text(owner, case) == text
    assert owner.await_run(case)["result"]["standing"]["simulated"]
    assert outcome_in(owner.output(case, "result.json").json) == result_of(text, tmp_path)


def test_stairs_join_three_storeys_and_a_basement(page, owner):
    case = owner.start()
    editor = open_editor(page, owner, case)
    editor.add_room((2, 2), (12, 10), 10)
    editor.press("Stairs")
    editor.drag((12, 2), (15, 8))
    editor.type("Flight width (m)", "1.2")
    editor.press("Door")
    editor.click((12, 3))
    editor.add_exit((13.5, 8), "1.2")
    editor.press("Floor 2", "Stairs")
    editor.drag((12, 2), (15, 8))
    page.see("There are stairs here already")
    editor.press("Copy the floor below", "+ Floor above", "Copy the floor below", "+ Basement")
    editor.add_room((2, 2), (12, 10), 4)
    editor.press("Stairs")
    editor.drag((12, 2), (15, 8))
    assert "“Stairs 3” has no door on “Basement”" in editor.findings()
    assert "“Stairs 3” has only guessed sizes" in editor.findings()
    editor.type("Length of walk (m)", "9")
    editor.press("Door")
    editor.click((12, 3))
    assert editor.findings() == ""
    editor.save()

    saved = saved_case(owner, case)
    assert [(room["name"], room["kind"], room["floor"]) for room in saved["rooms"]
            if "kind" in room] == [("Stairs 1", "stairs-down", "Floor 2"),
                                   ("Stairs 2", "stairs-down", "Floor 3"),
                                   ("Stairs 3", "stairs-up", "Basement")]
    assert {ends: (door["at"], door.get("enters_at")) for ends, door in joins(saved).items()} == {
        ("Stairs 1", "Room 1"): ("12 m", "10 m"), ("Stairs 1", "outside"): ("12 m", None),
        ("Room 2", "Stairs 1"): ("10 m", "0 m"), ("Room 3", "Stairs 2"): ("10 m", "0 m"),
        ("Stairs 2", "Stairs 1"): ("12 m", "0 m"), ("Room 4", "Stairs 3"): ("10 m", "0 m"),
        ("Stairs 3", "Stairs 1"): ("9 m", "12 m")}
    assert owner.run(owner.load(case))["problem"] is None
    assert open_editor(page, owner, case).findings() == ""
    editor.press("Floor 3", "Delete this floor", "Delete the floor")
    page.see("24 people in all")
    assert editor.findings() == ""


def test_stairs_in_a_hall_open_into_it(page, owner):
    case = owner.start()
    editor = open_editor(page, owner, case)
    editor.add_room((2, 2), (22, 12), 10)
    editor.press("Stairs")
    editor.drag((10, 3), (16, 6))
    editor.type("Flight width (m)", "1.4")
    page.choose("People step off them at the", "left")
    editor.save()
    assert saved_case(owner, case)["doors"] == [
        {"from": "Stairs 1", "to": "Room 1", "width": "1.4 m", "at": "12 m",
         "enters_at": "8 m", "enters_across": "2.5 m"}]
    page.choose("On “Ground floor” they lead", "Only to the doors of their stairwell")
    assert "“Stairs 1” has no door on “Ground floor”" in editor.findings()


def test_nothing_is_traced_until_the_drawing_has_a_scale(page, owner, tmp_path):
    case = owner.start()
    editor = open_editor(page, owner, case)
    for name, complaint in [("plan.pdf", "For a PDF or DWG"), ("plan.png", "cannot be read")]:
        (tmp_path / name).write_text("%PDF-1.4")
        page.upload("Upload a drawing", tmp_path / name)
        page.see(complaint)
    upload_drawing(editor)
    editor.save()
    editor = open_editor(page, owner, case)
    assert not page.find('//button[.="Room"]').is_enabled()
    set_scale(editor, "32,000")
    editor.see("dialog", "could be 32000 or 32.000")
    editor.answer("3200 cm")
    page.choose("Snap", "Snap to 1 m")
    editor.add_room((4, 4), (13, 11), 5)

    editor.press("Select")
    editor.click((30, 20))
    editor.press("Type its whole width")
    editor.see("dialog", "Stretch with the drawing, so their sizes change")
    editor.answer(str(2 * float(page.find(".plan-sheet image").get_attribute("width"))))
    editor.save()
    room, = saved_case(owner, case)["rooms"]
    assert [room[key] for key in ("x", "y", "length", "width")] == ["8 m", "8 m", "18 m", "14 m"]


def test_tracing_keeps_the_thickness_of_a_wall(page, owner):
    case = owner.start()
    editor = open_editor(page, owner, case)
    upload_drawing(editor)
    set_scale(editor, "32")
    editor.add_room((4, 4), (13, 10.9), 5)
    editor.press("Corridor")
    editor.drag((4, 11.2), (30, 13.8))
    editor.press("Door")
    editor.click((6, 11))
    editor.save()
    saved = saved_case(owner, case)
    assert [room["width"] for room in saved["rooms"]] == ["6.9 m", "2.6 m"]
    assert [saved["doors"][0][key] for key in ("to", "across", "enters_across")] == [
        "Corridor 1", "6.9 m", "0 m"]


def test_a_plan_can_be_made_with_no_mouse(page, owner):
    case = owner.start()
    editor = open_editor(page, owner, case)
    page.find('//button[.="+ room"]').send_keys(editor.key.ENTER)
    editor.keys(editor.key.END, " west", editor.key.TAB, "12", editor.key.TAB)
    editor.type("Size ↕ (m)", "9")
    page.choose("Add a door", "Outside, in the left wall")
    editor.answer("1")
    page.find('//li/button[.="1 m exit from “Room 1 west”"]').send_keys(editor.key.ARROW_DOWN)
    editor.control_key("s")
    editor.see("#announcement", "Saved.")
    saved = saved_case(owner, case)
    assert [saved["rooms"][0][key] for key in ("people", "length", "width", "runs")] == [
        12, "9 m", "6 m", "down"]
    assert saved["doors"] == [
        {"from": "Room 1 west", "to": "outside", "width": "1 m", "at": "5 m", "across": "0 m"}]
