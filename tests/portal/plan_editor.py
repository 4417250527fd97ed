"""Works the floor-plan editor with the mouse and keyboard, as its user would. Places are metres."""

import json
import tomllib

import pytest
from portal import file_path, riskbound

PIXELS_OF = """
const sheet = document.querySelector(".plan-sheet .in-metres");
sheet.ownerSVGElement.scrollIntoView({ block: "nearest" });
return arguments[0].map(([x, y]) => new DOMPoint(x, y).matrixTransform(sheet.getScreenCTM()))
  .map(({ x, y }) => [Math.round(x), Math.round(y)]);
"""
TEXTS_OF = "return [...document.querySelectorAll(arguments[0])].map((found) => found.textContent)"


class PlanEditor:
    def __init__(self, page):
        self.page = page
        self.selenium = pytest.importorskip("selenium.webdriver")
        self.key = self.selenium.Keys
        page.find(".plan-hint")

    def texts(self, selector):
        return self.page.driver.execute_script(TEXTS_OF, selector)

    def see(self, selector, words):
        self.page.wait(lambda: any(words in text for text in self.texts(selector)))

    def press(self, *labels):
        for label in labels:
            self.page.click(label)

    def type(self, label, text):
        self.page.type(label, text + self.key.ENTER)

    def value(self, label):
        return self.page.control(label).get_property("value")

    def _actions(self):
        return self.selenium.ActionChains(self.page.driver, duration=0)

    def keys(self, *keys):
        self._actions().send_keys(*keys).perform()

    def control_key(self, letter):
        control = self.key.CONTROL
        self._actions().key_down(control).send_keys(letter).key_up(control).perform()

    def answer(self, text):
        """Types into the open question, and agrees to it."""
        self.page.find("dialog input").send_keys(
            self.key.CONTROL, "a", self.key.NULL, text, self.key.ENTER)

    def click(self, *spots):
        actions = self._actions().w3c_actions
        for pixel in self.page.driver.execute_script(PIXELS_OF, spots):
            actions.pointer_action.move_to_location(*pixel).click()
        actions.perform()

    def drag(self, start, end):
        first, last = self.page.driver.execute_script(PIXELS_OF, [start, end])
        actions = self._actions().w3c_actions
        actions.pointer_action.move_to_location(*first).pointer_down()
        actions.pointer_action.move_to_location(*last).pointer_up()
        actions.perform()

    def add_room(self, start, end, people):
        """With the Room tool. The editor puts the cursor in the field for people."""
        self.drag(start, end)
        self.keys(str(people), self.key.ENTER)

    def add_exit(self, spot, width):
        self.click(spot)
        self.answer(width)

    def findings(self):
        return "\n".join(self.texts(".findings li"))

    def listed(self):
        """The spaces and doors of the floor in sight."""
        return self.texts(".plan-side .list li")

    def save(self):
        self.press("Save")
        self.see("#announcement", "Saved.")


def open_editor(page, user, case):
    page.open(f"/cases/{case['id']}/plan", user)
    return PlanEditor(page)


def saved_text(user, case):
    return user.send("GET", file_path(case, "case.toml")).body.decode()


def saved_case(user, case):
    return tomllib.loads(saved_text(user, case))


def result_of(text, folder):
    """What the command line makes of a case file that is alone in its folder."""
    (folder / "case.toml").write_text(text)
    run = riskbound("assess", "case.toml", "--json", cwd=folder)
    assert run.stderr == ""
    return outcome_in(json.loads(run.stdout))


def outcome_in(result):
    """With the simulated times, which are among the inputs at the bounds."""
    methods = result["quantities"]["individual_risk"]["methods"]
    return {**methods["refined"], "seconds": None}, result["verdicts"], result["assumptions"]
