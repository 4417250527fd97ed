"""Works the floor-plan editor with the mouse and keyboard, as its user would. Places are metres."""

from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

PIXELS_OF = """
const sheet = document.querySelector(".plan-sheet .in-metres");
sheet.ownerSVGElement.scrollIntoView({ block: "nearest" });
return arguments[0].map(([x, y]) => new DOMPoint(x, y).matrixTransform(sheet.getScreenCTM()))
  .map(({ x, y }) => [Math.round(x), Math.round(y)]);
"""
TEXTS_OF = "return [...document.querySelectorAll(arguments[0])].map((found) => found.textContent)"


class PlanEditor:
    def __init__(self, driver):
        self.driver = driver
        self.wait_for(".plan-hint", "")

    def until(self, condition, failure=""):
        wait = WebDriverWait(self.driver, 60, 0.03, [StaleElementReferenceException])
        return wait.until(lambda _: condition(), failure)

    def find(self, selector):
        return self.until(lambda: self.driver.find_element(By.CSS_SELECTOR, selector), selector)

    def texts(self, selector):
        return self.driver.execute_script(TEXTS_OF, selector)

    def wait_for(self, selector, words):
        self.until(lambda: any(words in text for text in self.texts(selector)),
                   f"no '{words}' in {selector}")

    def button(self, label):
        return self.until(lambda: self.driver.find_element(
            By.XPATH, f'(//main|//dialog)//button[normalize-space()="{label}"]'), label)

    def press(self, label):
        self._click_pixel(self.driver.execute_script(
            'arguments[0].scrollIntoView({ block: "nearest" });'
            "const { x, y, width, height } = arguments[0].getBoundingClientRect();"
            "return [Math.round(x + width / 2), Math.round(y + height / 2)];", self.button(label)))

    def type(self, label, text):
        self.find(f'.plan-side [name="{label}"]').send_keys(
            Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)

    def value(self, label):
        return self.find(f'.plan-side [name="{label}"]').get_property("value")

    def choose(self, label, option):
        Select(self.find(f'.plan-side [name="{label}"]')).select_by_visible_text(option)

    def snap_to(self, step):
        Select(self.find(".plan-viewing select")).select_by_visible_text(f"Snap to {step}")

    def keys(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def answer(self, text):
        """Types into the open question, and agrees to it."""
        self.find("dialog input").send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)

    def _click_pixel(self, pixel):
        mouse = ActionBuilder(self.driver, duration=0)
        mouse.pointer_action.move_to_location(*pixel).click()
        mouse.perform()

    def click(self, *spots):
        for pixel in self.driver.execute_script(PIXELS_OF, spots):
            self._click_pixel(pixel)

    def drag(self, start, end):
        first, last = self.driver.execute_script(PIXELS_OF, [start, end])
        mouse = ActionBuilder(self.driver, duration=0)
        mouse.pointer_action.move_to_location(*first).pointer_down()
        mouse.pointer_action.move_to_location(*last).pointer_up()
        mouse.perform()

    def upload(self, path):
        self.find(".plan-tools input[type=file]").send_keys(str(path))

    def add_room(self, start, end, people):
        """With the Room tool. The editor puts the cursor in the field for people."""
        self.drag(start, end)
        self.keys(str(people), Keys.ENTER)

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
        self.wait_for("#announcement", "Saved.")
