"""An application in this process, a real server in another, and a real browser."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from qc.services.records import make_store
from qc.services.web.desk import Desk, Role
from qc.services.web.workplace import Workplace
from qc.web.app import create_app
from qc.web.site import Site
from tests.records.conftest import store  # noqa: F401  # the fixture for both databases
from tests.web.visitors import PASSWORD, Person, Visitor


@pytest.fixture
def make_app():
    desks = []

    def make_app(db="reports/records.db", **settings):
        make_store(db)
        desks.append(Desk(db))
        site = Site(workplace=Workplace(specs=Path(), out=Path("reports"), db=db), desk=desks[-1], **settings)
        return create_app(site), site

    yield make_app
    for desk in desks:
        desk.close()


@pytest.fixture
def alone(make_app):
    """The one person of a server without accounts."""
    app, site = make_app()
    return Visitor(app, site).with_token()


@pytest.fixture
def shared(make_app):
    """Gives a visitor in a role, on one shared server. By default the account has the role's name."""
    app, site = make_app(is_shared=True)

    def visitor(role=None, name=None):
        own = Visitor(app, site)
        if role:
            site.accounts.add(name or role, Role(role), PASSWORD)
            assert own.post("/login", name=name or role, password=PASSWORD).status_code == 303
        return own

    return visitor


@pytest.fixture
def serve():
    """Starts `qc serve`, and gives its process and its address."""
    started = []

    def serve(*arguments, port=0):
        command = [sys.executable, "-m", "qc", "serve", "--no-browser", "--port", str(port), *arguments]
        started.append(subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8"))
        return started[-1], re.search(r"http://\S+", started[-1].stdout.readline())[0]

    yield serve
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture(scope="session")
def chromium():
    names = ("chromium", "chromium-browser", "google-chrome", "msedge")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None and os.environ.get("QC_TEST_BROWSER"):
        pytest.fail("QC_TEST_BROWSER is set, but no chromium was found")
    if program is None:
        pytest.skip("no chromium was found, so the browser tests were not run")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def person(chromium):
    """Gives a person with a browser of their own. No page may have an error in its script or its policy."""
    people = []

    def person(address, locale="vi-VN"):
        people.append(Person(chromium.new_context(locale=locale, viewport={"width": 1366, "height": 768})))
        people[-1].page.goto(address)
        return people[-1]

    yield person
    for own in people:
        own.page.context.close()
    assert [error for own in people for error in own.errors] == []
