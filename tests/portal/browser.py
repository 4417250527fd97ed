"""Drives headless Chromium as a user would: by the words on the screen."""

import os
import shutil

from portal import wait_for
from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select


class Page:
    def __init__(self, url):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                     "disable-background-networking", "disable-component-update",
                     "disable-dev-shm-usage", "window-size=1400,1000"):
            options.add_argument(f"--{flag}")
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")  # Chromium refuses to start as root without it
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)
        self.url = url

    def open(self, path, user=None):
        """With `user`, it takes that session first."""
        if user:
            name, value = user.cookie.split("=")
            self.driver.execute_cdp_cmd("Network.setCookie",
                                        {"name": name, "value": value, "url": self.url})
        self.driver.get(self.url + path)

    def wait(self, condition):
        """Tries again while the page is being redrawn, is locked, or is being left."""
        failures = []

        def attempt():
            try:
                return condition()
            except WebDriverException as failure:
                failures.append(failure.msg)
                return None
        try:
            return wait_for(attempt, 40)
        except AssertionError as error:
            raise AssertionError(f"{error} {failures[-1:]}. The page says:\n{self.text}") from None

    def find(self, selector):
        """CSS, or XPath if it starts with a slash or a bracket."""
        return self.wait(lambda: next(iter(self.all(selector)), None))

    def all(self, selector):
        by = By.XPATH if selector[0] in "/(" else By.CSS_SELECTOR
        return self.driver.find_elements(by, selector)

    @property
    def text(self):
        return self.driver.execute_script("return document.body?.innerText ?? ''")

    @property
    def path(self):
        return self.driver.current_url.removeprefix(self.url)

    def see(self, text):
        self.wait(lambda: text in self.text)

    def click_on(self, selector):
        def attempt():
            for element in self.all(selector):
                if element.is_displayed():
                    self.driver.execute_script(
                        "arguments[0].scrollIntoView({block: 'center'})", element)
                    element.click()
                    return True
        self.wait(attempt)

    def click(self, words):
        """The button, link, summary or label that has just these words."""
        self.click_on("//*[self::button or self::a or self::summary or self::label]"
                      f'[normalize-space()="{words}"]')

    def control(self, label):
        return self.find(f'//*[@aria-label="{label}"] | //label[span="{label}"]'
                         '/*[self::input or self::select or self::textarea]')

    def type(self, label, text):
        keys = Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, text
        self.wait(lambda: self.control(label).send_keys(*keys) is None)

    def choose(self, label, words):
        self.wait(lambda: Select(self.control(label)).select_by_visible_text(words) is None)

    def upload(self, label, *paths):
        self.find(f'//label[normalize-space()="{label}"]/input').send_keys(
            "\n".join(map(str, paths)))

    def errors(self):
        """Those of scripts and of the content security policy, since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["source"] != "network" and "beforeunload" not in entry["message"]]
