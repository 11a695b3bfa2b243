import re

from playwright.sync_api import expect

from tests.helpers import PASSWORD

WAIT = 45_000
TABLET, PHONE = {"width": 820, "height": 1180}, {"width": 390, "height": 844}


class Tablet:
    """Works a page as a person does: by the words on it."""

    def __init__(self, page, site, pictures):
        self.page, self.pictures, self.faults, self.taken = page, pictures, [], 0
        self.on_each_page, self.offline = lambda: None, False
        page.set_default_timeout(WAIT)
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", lambda line: "Content Security" in line.text and self.faults.append(line.text))
        page.on("request", lambda sent: sent.url.startswith((site, "data:", "blob:")) or self.faults.append(sent.url))
        page.on("response", lambda got: got.status >= 500 and self.faults.append(got.url))

    def lose_the_network(self):
        self.offline = True
        self.page.context.set_offline(True)

    def regain_the_network(self):
        self.offline = False
        self.page.context.set_offline(False)

    def log_in(self, username):
        if self.page.get_by_role("button", name="Log out").count():
            self.press("Log out")
        self.page.goto("/")
        self.fill({"Username": username, "Password": PASSWORD})
        self.press("Log in")

    def follow(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=re.compile(f"^{re.escape(name)}")).first.click()
        self.on_each_page()

    def next_for_me(self, words):
        self.follow("Today")
        self.follow(words)

    def press(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=name, exact=True).click()
        self.on_each_page()

    def fill(self, values):
        for label, value in values.items():
            field = self.page.get_by_label(label, exact=True)
            if field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(label=value)
            else:
                field.fill(value)

    def rows(self, columns, rows):
        for number, row in enumerate(rows, 1):
            if not self.page.get_by_label(f"Row {number}, {columns[0]}", exact=True).count():
                self.page.get_by_role("button", name="Add a row").click()
            self.fill({f"Row {number}, {column}": value for column, value in zip(columns, row, strict=False)})

    def save(self, values, button="Save"):
        self.fill(values)
        self.press(button)
        assert not self.page.locator(".errorlist, [role=alert]").count(), self.page.locator("[role=alert]").inner_text()

    def sign(self, button, values=None):
        self.save({**(values or {}), "Your password": PASSWORD}, button)

    def sees(self, *texts):
        for text in texts:
            expect(self.page.locator("main")).to_contain_text(text, timeout=WAIT)

    def offers(self, button):
        return self.page.get_by_role("button", name=button, exact=True).count() > 0

    def look(self, name):
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), (
            f"{name} is wider than the screen"
        )
        if self.pictures:
            self.taken += 1
            self.page.screenshot(path=self.pictures / f"{self.taken:02}-{name}.png", full_page=True)
