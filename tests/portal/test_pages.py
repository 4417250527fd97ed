"""The pages in Chromium, as each kind of user goes through them."""

import json
import tomllib

from plan_drawing import draw_two_storey_school
from portal import ENDLESS, PASSWORD, ROOT, Server, api
from selenium.webdriver import ActionChains

MARKUP = "<img src=x onerror=alert(1)>"
DELAY = "Time before people set off"


def sign_in(page, name, password):
    page.type("Name", name)
    page.type("Password", password)
    page.click("Sign in")


def take_over(page, name, temporary):
    sign_in(page, name, temporary)
    page.type("Present password", temporary)
    page.type("New password", PASSWORD)
    page.type("New password again", PASSWORD)
    page.click("Change the password")


def add_account(page, name, *toggled_roles):
    page.type("Name", name)
    for role in toggled_roles:
        page.click_on(f"//form//label[normalize-space()='{role}']")
    page.click("Add the account")
    page.see(f"password of {name} is")
    return page.find(".password").text


def verdict(page):
    return page.wait(lambda: page.find(".result .badge").text)


def text_of_document(page, label):
    here = page.driver.current_window_handle
    page.click(label)
    page.driver.switch_to.window(page.wait(lambda: set(page.driver.window_handles) - {here}).pop())
    page.see("Kept by")
    text = page.text
    page.driver.close()
    page.driver.switch_to.window(here)
    return text


def click_middle_of(page, selector):
    element = page.find(selector)
    page.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
    ActionChains(page.driver, duration=0).move_to_element(element).click().perform()


def test_from_the_first_start_to_a_decision_on_a_drawn_school(page, tmp_path):
    with Server(tmp_path / "data", takes_over=False) as server:
        page.url = server.url
        page.open("/")
        take_over(page, "admin", server.started["administrator"]["password"])
        page.see("Add an account")
        owners = add_account(page, "head")
        reviewers = add_account(page, "fire", "owner", "reviewer")
        region = {"type": "LineString", "coordinates": [[53, 56], [54, 57]]}
        (tmp_path / "region.json").write_text(json.dumps(region))
        page.upload("Upload outlines", tmp_path / "region.json")
        page.see("now show these outlines")
        page.click("Sign out")
        page.see("Sign in")

        take_over(page, "head", owners)
        page.type("Name of the building or site", "Hill School")
        for words in ("fire detectors", "an alarm", "sprinklers", "Start"):
            page.click(words)
        draw_two_storey_school(page)
        page.click("Save and get the verdict")
        assert verdict(page) == "complies (simulated)"
        page.see("from the template's invented example")
        assert page.control("Chance that the smoke control works").get_property("value") == "0"
        assert page.all(".badge.complies") == []
        page.type(f"{DELAY}, up to", "1,75")
        page.see("You have changed the case")
        assert page.all(".result .badge") == []
        page.click("Save and get the verdict")
        assert verdict(page) == "complies (simulated)"
        page.choose("Type of building", "school")
        page.type("District", "North")
        click_middle_of(page, ".leaflet-container")
        page.click("Submit for review")
        page.see("or confirm that they are true")
        page.click("I have checked that each is true of my case")
        page.click("Submit for review")
        page.see("and frozen")
        assert not page.control(DELAY).is_enabled()
        declaration = text_of_document(page, "Declaration").lower()
        for words in ("not an official form", "submitted on", "1 to 1.75 min", "people out against",
                      "needed evacuation probability"):
            assert words in declaration
        address = page.path
        page.click("Sign out")
        page.see("Sign in")

        take_over(page, "fire", reviewers)
        page.see("Hill School")
        page.click("By district")
        page.see("Worst verdict")
        assert page.find("tbody tr").text.startswith("North")
        page.click("Map")
        page.see("1 case in view")
        for label, wrong, right in [("Type", "hospital", "school"),
                                    ("Verdict", "exceeds", "complies")]:
            page.choose(label, wrong)
            page.see("0 cases in view")
            page.choose(label, right)
            page.see("1 case in view")
        click_middle_of(page, ".leaflet-container")
        page.click_on(".leaflet-popup .mapped a")
        page.click("See the floor plan")
        page.find(".plan-sheet image")
        page.driver.back()
        page.click("Try my own ranges")
        page.see("your trial copy")
        page.type("Time until smoke or heat blocks the way out", "2")
        page.click("Save and get the verdict")
        assert verdict(page) == "depends (simulated)"
        page.choose("Standard", "A number of my own")
        page.type("At most", "1e-9")
        page.click("Save and get the verdict")
        assert verdict(page) == "exceeds (simulated)"
        page.click("4 differences from it")
        assert "inputs › blocking_time [6, 9] min [2, 9] min" in page.find("tbody").text
        page.click("case 1")
        page.choose("Your decision", "Return for changes")
        assert (page.path, verdict(page)) == (address, "complies (simulated)")
        page.type("Comment", "Show that the way stays clear for 6 minutes.")
        page.click("Record the decision")
        page.see("returned for changes by fire")
        page.click("Sign out")
        page.see("Sign in")

        page.open(address)
        sign_in(page, "head", PASSWORD)
        page.see("Show that the way stays clear")
        page.click("Make a copy to change")
        page.see("That case was returned for changes")
        assert page.control(DELAY).is_enabled()


def test_the_form_writes_what_was_typed_and_says_what_is_wrong(page, owner):
    case = owner.start()
    page.open(f"/cases/{case['id']}", owner)

    def error_of(key):
        page.click("Save")
        return page.find(f"[data-key='inputs.{key}'] .error").text
    for typed, words in [("1,200", "could be 1200 or 1.200"), ("many", "not a number"),
                         ("500", "lower number first")]:
        page.type("People in the building", typed)
        assert words in error_of("occupants")
    assert owner.load(case) == case
    page.type("People in the building", "400")
    page.type("Chance that the alarm warns people", "80")
    assert "warning_reliability" in error_of("warning_reliability")
    page.choose("Chance that the alarm warns people, unit", "%")
    page.type(DELAY, "45")
    page.type(f"{DELAY}, up to", "90.000000000000000000001")
    page.choose(f"{DELAY}, unit", "s")
    page.click_on("//*[@data-key='inputs.queue_time']//button[.='remove']")
    page.click("Add an input")
    page.type("Name of the input", "protection")
    page.type("Its value", "shared-detection")
    page.click("Save and get the verdict")
    assert verdict(page) == "complies"
    wanted = tomllib.loads(case["text"])
    del wanted["inputs"]["queue_time"]
    wanted["inputs"].update(occupants="[400, 420]", warning_reliability="80 %",
                            start_delay="[45, 90.000000000000000000001] s",
                            protection="shared-detection")
    assert tomllib.loads(owner.load(case)["text"]) == wanted


def test_a_standard_that_replaces_a_limit_is_applied_whole(page, owner):
    own = {"path": ["limits"], "tables": [{"quantity": "'collective_risk'", "at_most": "1e-3"}]}
    case = owner.change(owner.start("launch"), own)
    page.open(f"/cases/{case['id']}", owner)
    page.choose("Standard", "faa-450-public: 1e-4 and 1e-6 (14 CFR 450.101(a))")
    page.click("Save")
    page.see("Saved.")
    assert tomllib.loads(owner.load(case)["text"])["limits"] == [{"standard": "faa-450-public"}]


def test_an_upload_asks_for_the_file_that_it_lacks(page, owner):
    page.open("/cases", owner)
    page.upload("Upload a case file", ROOT / "cases/dnepr-nominal.toml")
    page.see("no file named 'dnepr-impacts.csv'")
    page.upload("Add tables or maps", ROOT / "cases/dnepr-impacts.csv")
    page.see("There is none yet")
    page.click("Show the case file as text")
    page.control("The case file").send_keys("\nnot = toml at all")
    page.click("Save")
    page.see("Not valid TOML")


def test_a_run_shows_its_progress_and_can_be_stopped(page, owner):
    case = owner.upload(ENDLESS)
    page.open(f"/cases/{case['id']}", owner)
    page.click("Get the verdict")
    page.see("waves: [")
    page.click("Stop, and show what is proved")
    assert verdict(page) == "complies"
    page.see("the run was interrupted")


def test_users_text_stays_text_and_no_page_is_wider_than_a_phone(page, server):
    user = server.add_user(MARKUP + "!", "owner", "reviewer", "administrator")
    case = user.submit(user.start(title=MARKUP), district=MARKUP, address=MARKUP)
    server.add_user("second reader", "reviewer").call(
        "POST", api(case, "decisions"), {"decision": "rejected", "comment": MARKUP})
    draft = user.upload(f"title = '{MARKUP}'\n[inputs]\n'{MARKUP}' = '{MARKUP}' # {MARKUP}")
    size = page.driver.get_window_size()
    page.driver.set_window_size(400, 800)
    for path in ("/cases", f"/cases/{case['id']}", f"/cases/{draft['id']}", "/review",
                 "/review/districts", "/review/map", "/accounts"):
        page.open(path, user)
        page.wait(lambda: MARKUP.lower() in page.find("main").text.lower().split("decision\n")[-1])
        assert page.all("img") == []
        assert page.driver.execute_script(
            "return document.documentElement.scrollWidth <= innerWidth"), path
    page.driver.set_window_size(**size)
    server.admin.call("PATCH", f"/api/accounts/{user.id}", {"is_disabled": True})
