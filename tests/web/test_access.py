"""Who gets in, tried on every route."""

import http.client
import io
import re
import socket
import time
from urllib.parse import urlsplit

import pytest

from qc.web.app import LARGEST_UPLOAD
from tests.helpers import LENGTH
from tests.web.visitors import PASSWORD, Visitor, faults

ROLES = ["inspector", "engineer", "manager"]
OF_ENGINEERS = {"home.sample", "parts.edit", "parts.preview", "parts.as_text", "upload.names"}
OF_MANAGERS = {"records.approve", "records.void", "records.dispose", "suppliers.merge", "laboratory.settings"}
OF_MANAGERS |= {"accounts.accounts", "accounts.disable"}


def routes(app):
    values = {"draft": "0", "name": "part", "number": 1, "place": 0, "filename": "app.css"}
    for rule in app.url_map.iter_rules():
        path = rule.build({key: values[key] for key in rule.arguments})[1]
        for method in sorted(rule.methods & {"GET", "POST"}):
            yield rule.endpoint, method, path


def statuses(visitor, **headers):
    return {
        (endpoint, method): visitor.client.open(path, method=method, headers=headers).status_code
        for endpoint, method, path in routes(visitor.app)
        if endpoint != "login.log_out" or "X-CSRFToken" not in headers
    }


def test_without_the_token_every_route_is_forbidden(alone):
    stranger = Visitor(alone.app, alone.site)
    assert stranger.client.get("/?token=wrong").status_code == 403
    found = statuses(stranger)
    assert len(found) > 40 and set(found.values()) == {403}


def test_the_token_of_an_earlier_start_lets_nobody_in(alone, make_app):
    later = Visitor(*make_app())
    later.client.set_cookie("lotqc_0", alone.client.get_cookie("lotqc_0").value)
    assert later.get("/").status_code == 403 and alone.get("/").status_code == 200


def test_without_a_login_only_its_page_opens(shared):
    stranger = shared()
    for (endpoint, method), status in statuses(stranger, **{"X-CSRFToken": stranger.csrf}).items():
        if endpoint not in ("static", "login.log_in"):
            assert status == {"GET": 302, "POST": 403}[method], endpoint
    assert stranger.client.get(f"/?token={stranger.site.token}").location.startswith("/login")


@pytest.mark.parametrize(
    ("role", "forbidden"),
    [("inspector", OF_ENGINEERS | OF_MANAGERS), ("engineer", OF_MANAGERS), ("manager", set())],
)
def test_each_role_may_use_just_its_routes(shared, role, forbidden):
    own = shared(role)
    for (endpoint, _), status in statuses(own, **{"X-CSRFToken": own.csrf}).items():
        assert (status == 403) == (endpoint in forbidden) and status < 500, endpoint


def test_nothing_is_posted_without_the_csrf_token(alone, shared):
    for own in (alone, shared("manager")):
        for endpoint, method, path in routes(own.app):
            if method == "POST":
                refused = own.client.post(path)
                assert refused.status_code == 400 and "out of date" in refused.text, endpoint


@pytest.mark.parametrize(
    "host", ["evil.example", "localhost.evil.example", "127.0.0.1.evil.example:80", "10.0.0.1"]
)
def test_a_foreign_host_is_refused_on_every_route(alone, shared, host):
    for own in (alone, shared("manager")):
        assert set(statuses(own, Host=host).values()) == {421}


def test_a_shared_server_goes_by_its_own_names_and_by_numbers(make_app):
    client = make_app(is_shared=True, names=frozenset({"qc.example"}))[0].test_client()
    hosts = {"QC.example:8033": 200, "192.168.1.5:8033": 200, "[::1]:8033": 200, "qc.example.org": 421}
    assert {host: client.get("/login", headers={"Host": host}).status_code for host in hosts} == hosts


def test_no_page_may_run_inline_script(alone):
    page = alone.get("/")
    assert "script-src 'self';" in page.headers["Content-Security-Policy"]
    assert re.findall("<script(?![^>]* src=)", page.text) == []


def test_failed_logins_are_slowed_and_a_login_expires(shared, monkeypatch):
    own, stranger, now = shared("inspector"), shared(), time.time()
    monkeypatch.setattr(time, "time", lambda: now)
    for _ in range(3):
        assert "wrong" in faults(stranger.post("/login", name="inspector", password="guess"))["password"]
    assert "wait 2 s" in faults(stranger.post("/login", name="inspector", password=PASSWORD))["password"]
    now += 12 * 3600 - 60
    assert own.client.get("/").status_code == 200
    now += 120
    assert own.client.get("/").status_code == 302
    assert stranger.post("/login", name="inspector", password=PASSWORD).status_code == 303


def test_changing_ones_password_needs_the_old_one_and_ends_the_other_logins(shared):
    own, elsewhere, new = shared("inspector"), shared(), "another password"
    elsewhere.post("/login", name="inspector", password=PASSWORD)
    assert list(faults(own.post("/password", old="guess", new=new, again=new))) == ["old"]
    assert list(faults(own.post("/password", old=PASSWORD, new="7 chars", again="7 chars"))) == ["new"]
    assert list(faults(own.post("/password", old=PASSWORD, new=new, again="other"))) == ["again"]
    assert elsewhere.client.get("/").status_code == 200
    assert own.post("/password", old=PASSWORD, new=new, again=new).status_code == 303
    assert [one.client.get("/").status_code for one in (own, elsewhere)] == [200, 302]
    assert elsewhere.post("/login", name="inspector", password=PASSWORD).status_code == 400
    assert elsewhere.post("/login", name="inspector", password=new).status_code == 303


def test_a_login_ends_with_its_account_or_on_logging_out(shared):
    manager, inspector = shared("manager"), shared("inspector")
    assert manager.post("/accounts/disable", name="Manager").status_code == 400
    manager.post("/accounts/disable", name="inspector")
    cookie = manager.client.get_cookie("lotqc_0").value
    manager.post("/logout")
    manager.client.set_cookie("lotqc_0", cookie)
    assert [own.client.get("/").status_code for own in (manager, inspector)] == [302, 302]


@pytest.mark.parametrize(
    "back", ["//evil.example", "/%5Cevil.example", "https://evil.example", "/%09/evil.example"]
)
def test_a_login_leads_to_no_other_site(shared, back):
    assert (
        shared("inspector").post(f"/login?back={back}", name="inspector", password=PASSWORD).location == "/"
    )


def test_approval_is_by_a_second_person_under_their_own_name(shared, write, run):
    write("part.toml", LENGTH)
    typist, issuer, third = (shared("manager", name) for name in ("One", "Two", "Three"))
    lot = typist.begin(size="1", inspector="Three")
    typist.type(lot, 1, "length", "10")
    record = issuer.submit(f"{lot}/result").location
    assert [own.post(f"{record}/approve", by="Four").status_code for own in (typist, issuer, third)] == [
        400,
        400,
        303,
    ]
    assert run("records", "list", "--json").json[0]["approval"]["by"] == "Three"
    assert run("records", "verify").status == 0


def test_only_a_manager_discards_readings(shared, write):
    write("part.toml", LENGTH)
    inspector = shared("inspector")
    empty, begun = inspector.begin(), inspector.begin()
    inspector.type(begun, 1, "length", "10.2")
    assert [inspector.post(f"{lot}/discard").status_code for lot in (empty, begun)] == [303, 403]
    assert shared("manager").post(f"{begun}/discard").status_code == 303


def test_a_large_upload_is_refused_by_its_header(serve):
    connection = http.client.HTTPConnection(urlsplit(serve()[1]).netloc, timeout=30)
    connection.request("POST", "/records/check", headers={"Content-Length": str(LARGEST_UPLOAD + 1)})
    assert connection.getresponse().status == 413
    connection.close()


def test_a_server_that_cannot_start_says_why(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ran = run("serve", "--port", port, "--lang", "vi")
    assert ran.status == 2 and f"cổng {port} đang được dùng" in ran.err
    assert "add --shared" in run("serve", "--host", "0.0.0.0").err
    assert "qc users add" in run("serve", "--shared", "--port", "0").err


def test_accounts_by_command(run, monkeypatch, tmp_path):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"1234567\n12345678\n{PASSWORD}\n{PASSWORD}\n"))
    assert [run("users", "add", name).status for name in ("A", "A", "a", "B")] == [2, 0, 2, 0]
    assert [run("users", "disable", name).status for name in ("b", "c")] == [0, 2]
    assert run("users", "list").out.splitlines() == ["A: inspector", "B: disabled"]
    stored = b"".join(file.read_bytes() for file in tmp_path.glob("reports/*"))
    assert b"scrypt:" in stored and b"12345678" not in stored.replace(b"0123456789", b"")
