"""Who uses the application in the tests: one without a browser, and one with."""

import html
import io
import os
import re
from html.parser import HTMLParser
from pathlib import Path

PASSWORD = "mật khẩu dài"


class Form(HTMLParser):
    """What a browser would send of the fields of a page."""

    def __init__(self, response):
        super().__init__()
        self.values, self._open, self._has_option = {}, None, False
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        own = dict(attributes)
        if tag == "input" and "name" in own and own.get("type") != "file":
            if own.get("type") not in ("checkbox", "radio") or "checked" in own:
                self.values[own["name"]] = own.get("value", "on")
        elif tag in ("select", "textarea"):
            self._open, self._has_option = own.get("name"), False
        elif tag == "option" and self._open and ("selected" in own or not self._has_option):
            self.values[self._open], self._has_option = own["value"], True

    def handle_data(self, data):
        if self._open and self.lasttag == "textarea":
            self.values[self._open] = data.removeprefix("\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None


def faults(response):
    """Those that a page shows, by the names of their fields."""
    found = re.findall(r'data-fault="([^"]*)" role="alert">([^<]+)<', response.text)
    return {name: html.unescape(text) for name, text in found}


class Visitor:
    def __init__(self, app, site):
        self.app, self.site, self.client = app, site, app.test_client()

    def with_token(self):
        self.client.get(f"/?token={self.site.token}")
        return self

    @property
    def csrf(self):
        return re.search('name="csrf" content="(.*?)"', self.get("/login").text)[1]

    def get(self, path):
        return self.client.get(path, follow_redirects=True)

    def post(self, path, /, **fields):
        return self.client.post(path, data=fields | {"csrf_token": self.csrf})

    def submit(self, path, changes=()):
        """Open a page, change some of its fields, and save."""
        return self.post(path, **Form(self.get(path)).values | {"action": "save"} | dict(changes))

    def begin(self, lot="L1", spec="part", size="3", method="calipers", supplier="Acme", **more):
        """Gives the lot's address."""
        begun = self.post(
            "/lots/new", spec=spec, lot=lot, supplier=supplier, size=size, method=method, **more
        )
        assert begun.status_code == 303, faults(begun)
        return begun.location.rpartition("/")[0]

    def type(self, lot, part, name, typed, seen="", confirmed=False):
        """Gives the state of the entry, and the cell's verdict."""
        entries = [[part, name, typed, seen, confirmed]]
        answer = self.client.post(f"{lot}/cells", json=entries, headers={"X-CSRFToken": self.csrf}).json
        return answer["replies"][0]["state"], answer["marks"]["cells"].get(str(part), {}).get(name)

    def upload(self, lot, name, content):
        return self.post(f"{lot}/files", files=(io.BytesIO(content.encode()), name))

    def issue(self, *lengths, reason="", **particulars):
        """A lot of the part that has only a length. Gives the address of its record."""
        lot = self.begin(size=str(len(lengths)), **particulars)
        for part, length in enumerate(lengths, 1):
            self.type(lot, part, "length", length)
        issued = self.submit(f"{lot}/result", {"reason": reason})
        assert issued.status_code == 303, faults(issued)
        return issued.location


class Person:
    def __init__(self, context):
        self.errors = []
        context.set_default_timeout(60_000)
        self.page = self.new_tab(context)

    def new_tab(self, context):
        page = context.new_page()
        page.on("pageerror", lambda error: self.errors.append(error))
        page.on("console", lambda said: "Content Security" in said.text and self.errors.append(said.text))
        return page

    def press(self, name):
        """A button or a link that leads to another page."""
        with self.page.expect_navigation():
            self.page.locator("a:visible, button:visible").filter(has_text=name).first.click()

    def fill(self, fields):
        for name, text in fields.items():
            field = self.page.locator(f'[id="{name}"]')
            if field.evaluate("own => own.tagName") == "SELECT":
                field.select_option(text)
            else:
                field.fill(text)

    def type(self, *readings):
        """As a caliper does."""
        for reading in readings:
            self.page.keyboard.type(f"{reading}\n")

    def cell(self, part, name):
        return self.page.locator(f'tr[data-name="{name}"] td:has([data-part="{part}"])')

    def download(self, selector):
        return self.page.request.get(self.page.locator(selector).evaluate("own => own.href")).body()

    def look(self, name):
        """axe finds nothing serious, and nothing sticks out. QC_SCREENSHOTS names a folder for a picture."""
        from axe_playwright_python.sync_playwright import Axe

        if folder := os.environ.get("QC_SCREENSHOTS"):
            lang = self.page.locator("html").get_attribute("lang")
            self.page.screenshot(path=Path(folder, f"{lang}-{name}.png"), full_page=True, caret="initial")
        violations = Axe().run(self.page).response["violations"]
        serious = [own for own in violations if own["impact"] in ("serious", "critical")]
        assert [(own["id"], own["nodes"][0]["html"]) for own in serious] == []
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
