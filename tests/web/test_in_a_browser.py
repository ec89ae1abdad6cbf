"""Whole tasks, in a real browser against a real server. All readings are simulated."""

import io
import json
from pathlib import Path
from urllib.parse import urlsplit

import pypdf
import pytest
from playwright.sync_api import expect

from tests.helpers import FLANGE, LENGTH, sheet
from tests.web.visitors import PASSWORD

expect.set_options(timeout=30_000)

LOOKS = '[[dimension]]\nname = "looks"\nattribute = true\n'


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages).split())


def assert_agrees_with_the_command(own, run, *options):
    """On the files that are stored with the record that is open."""
    stored = {}
    for link in own.page.locator("li a[href*='/files/']").all():
        stored[link.inner_text()] = own.page.request.get(link.evaluate("own => own.href")).body()
    Path("stored").mkdir()
    for name, content in stored.items():
        Path("stored", name).write_bytes(content)
    spec, readings, document = (next(Path("stored").glob(f"*.{end}")) for end in ("toml", "csv", "json"))
    again = run("inspect", spec, readings, "--json", "--dry-run", "--lang", "vi", *options).json
    issued = json.loads(document.read_bytes())
    assert {key for key in issued if issued[key] != again[key]} <= {"record"}
    return issued


def begin(own, lot="L1", size="3", method="calipers"):
    own.page.goto(own.page.url.split("/", 3)[0] + "//" + urlsplit(own.page.url).netloc + "/lots/new")
    own.fill({"lot": lot, "supplier": "Cơ khí A", "size": size})
    own.page.check(f"[value={method}]")
    with own.page.expect_navigation():
        own.page.press("#size", "Enter")


def all_is_saved(own):
    expect(own.page.locator("#connection")).to_have_class("saved")


def test_from_an_empty_folder_to_a_report_in_vietnamese(serve, person, run):
    own = person(serve()[1])
    page = own.page
    own.look("home-empty")
    own.press("Thêm chi tiết")
    own.look("editor-empty")
    own.fill({"part.number": "ĐX-20", "part.name": "Đĩa xích dẫn", "sprocket.chain": "CL-19.05-25000"})
    own.fill({"sprocket.class": "2", "sprocket.teeth": "hai mươi", "sprocket.bore": "25"})
    expect(page.locator("[data-fault='sprocket.teeth']")).to_contain_text("số")
    own.fill({"sprocket.teeth": "20"})
    expect(page.locator("#preview")).to_contain_text("133,31 … 133,53")  # as tests/helpers.py has it
    own.press("Thêm nhóm lỗ")
    holes = {"name": "bulong", "diameter": "9", "tolerance": "H13", "fastener": "M8", "joint": "A"}
    holes |= {"circle.diameter": "70,0", "circle.count": "4", "distance_uncertainty": "0,03"}
    own.fill({f"holes.0.{key}": text for key, text in holes.items()})
    expect(page.locator("#preview")).to_contain_text("Δ = 0,5")  # half the clearance of 1 mm
    own.look("editor")
    own.press("Lưu")
    own.look("part")

    own.press("Lô mới")
    own.fill({"lot": "12/A-ĐX", "supplier": "Cơ khí A", "size": "5", "inspector": "Bàn đo 1"})
    expect(page.locator("#sample")).to_contain_text("5")
    own.look("new-lot")
    own.press("Bắt đầu")
    expect(page.locator("#sketch svg")).to_be_visible()
    own.look("bench-empty")

    # Over holes of 9.1: 70 + 9.1 across, and 70/√2 + 9.1 along a side.
    rest = ["0.04", *["9,10"] * 4, "58.60", "+079.10", "58.60", "58.60", "79.10", "58.60"]
    for part, over_pins in enumerate(["133.40", "133,42", "133.45", "133.38", "133.44"], 1):
        if part == 3:
            own.type("1334.5")
            expect(page.locator("#message")).to_contain_text("có phải là 133,45")
            own.look("bench-question")
        own.type(over_pins, *rest)
    all_is_saved(own)
    expect(own.cell(3, "over_pins")).to_have_attribute("data-mark", "pass")
    own.look("bench")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    expect(page.locator(".banner h2")).to_have_text("CHẤP NHẬN")
    own.look("result")
    assert run("records", "list", "--json").json == []
    own.press("Ban hành")
    own.look("record")

    report = text_of(own.download("#report"))
    assert "12/A-ĐX" in report and "CHẤP NHẬN" in report and "KHÔNG CHẤP NHẬN" not in report
    assert assert_agrees_with_the_command(own, run)["verdict"] == "accept"


def test_from_a_cmm_file_with_unknown_names_to_a_notice_and_an_audit(serve, person, run, write):
    write("part.toml", "# as on the drawing\n" + '[part]\nnumber = "MB-50"\n' + FLANGE + LENGTH)
    rows = [("Part", "Characteristic", "Actual")]
    for part in range(1, 9):
        wobble = (part % 3 - 1) / 100
        rows += [(part, "DIST7", 10 + 2 * wobble), (part, "DIST9", 20.1)]
        for hole, (x, y) in enumerate([(25, 0), (0, 25 + 0.9 * (part > 2)), (-25, 0), (0, -25)], 1):
            sizes = {"x": x + wobble, "y": y - wobble * hole, "diameter": 9.05}
            rows += [(part, f"flange.{hole}.{key}", round(value, 3)) for key, value in sizes.items()]
    own = person(serve()[1])
    page = own.page
    begin(own, "MB-7", "8", "upload")
    own.look("upload-empty")
    with page.expect_navigation():
        page.set_input_files("[name=files]", write("cmm/run 7.csv", sheet(*rows)))
    own.look("upload")
    page.get_by_label("DIST7").select_option("length")
    page.get_by_label("DIST9").select_option("-")
    own.press("Lưu các tên")
    assert Path("part.toml").read_text(encoding="utf-8").startswith("# as on the drawing")

    own.press("Xem kết quả")
    expect(page.locator(".banner h2")).to_have_text("KHÔNG CHẤP NHẬN")
    own.look("result-reject")
    own.press("Ban hành")
    assert "MB-7" in text_of(own.download("#notice"))
    options = ("--lot", "MB-7", "--lot-size", "8", "--supplier", "Cơ khí A")
    assert assert_agrees_with_the_command(own, run, *options)["verdict"] == "reject"
    page.get_by_text("Xử lý lô").first.click()
    own.fill({"dispose.action": "sort", "dispose.by": "Quản lý", "dispose.reason": "Đã đo cả lô"})
    own.look("record-reject")
    own.press("Xử lý lô")
    expect(page.locator("main")).to_contain_text("xuất dùng 2")
    own.press("Nhà cung cấp")
    own.press("Cơ khí A")
    assert "MB-7" in text_of(own.download("#audit"))


@pytest.mark.parametrize("locale", ["vi-VN", "en-GB"])
def test_the_other_pages_empty_and_full(serve, person, run, write, locale):
    address = serve()[1]
    own, root = person(address, locale), address.partition("/?")[0]
    pages = (
        "",
        "parts",
        "parts/new",
        "lots/new",
        "records",
        "records/check",
        "suppliers",
        "laboratory",
        "accounts",
    )

    def look_at(paths, state):
        for path in paths:
            own.page.goto(f"{root}/{path}")
            own.look(f"{path.partition('?')[2][:8] or path.replace('/', '-') or 'start'}-{state}")

    look_at((*pages, "nowhere"), "none")
    own.page.goto(root)
    with own.page.expect_navigation():
        own.page.click("form[action='/sample'] button")
    expect(own.cell(5, "over_pins").locator("input")).to_be_focused()
    own.type("162.31")
    expect(own.cell(5, "over_pins")).to_have_attribute("data-mark", "fail")
    own.look("sample")
    with own.page.expect_navigation():
        own.page.click("#to-result")
    own.look("sample-result")

    write("part.toml", LENGTH)
    write(
        "lab.toml",
        'name = "QC"\n[[instrument]]\nid = "TC-1"\nname = "Caliper"\ncalibration_due = 2020-01-01\n',
    )
    for number, length in enumerate([10, 10.02, 10.3, 10.04, 10.05, 10.01, ""]):
        file = write(f"L{number}.csv", f"part,length\n1,10.01\n2,{length}\n")
        run("inspect", "part.toml", file, "--supplier", "AB"[number == 5], "--lot-size", 2)
    look_at((*pages, "part/part", "part/part/text", "records/3", "suppliers?supplier=A"), "full")
    own.page.set_viewport_size({"width": 800, "height": 1100})
    look_at(("", "records", "parts/new"), "tablet")


def test_a_killed_server_and_a_closed_tab_lose_nothing(serve, person, write):
    write("part.toml", LENGTH)
    server, address = serve()
    own = person(address)
    begin(own)
    bench = own.page.url
    own.type("10.01")
    all_is_saved(own)
    server.kill()
    server.wait()
    own.type("10.02")
    expect(own.page.locator("#connection")).to_contain_text("Mất kết nối")
    expect(own.cell(2, "length")).to_have_attribute("data-mark", "pending")
    own.page.close()

    address = serve(port=urlsplit(address).port)[1]
    other = person(address)
    other.page.goto(bench)
    expect(other.cell(1, "length").locator("input")).to_have_value("10,01")
    own.page = own.new_tab(own.page.context)
    own.page.goto(address)
    own.page.goto(bench)
    expect(other.cell(2, "length").locator("input")).to_have_value("10,02")


def test_two_benches_do_not_overwrite_each_other_unnoticed(serve, person, write):
    write("part.toml", LENGTH)
    address = serve()[1]
    first, second = person(address), person(address)
    begin(first)
    second.page.goto(first.page.url)
    expect(second.page.locator("td :focus")).to_have_count(1)
    first.type("10.3")
    expect(second.cell(1, "length")).to_have_attribute("data-mark", "fail")
    second.type("10.0")
    expect(second.page.locator("#message")).to_contain_text("10,3")
    second.page.click("#to-result")  # which leads nowhere while the question is open
    expect(second.cell(1, "length").locator("input")).to_be_focused()
    second.page.keyboard.press("Escape")
    expect(second.cell(1, "length").locator("input")).to_have_value("10,3")


def test_the_keys_of_the_bench(serve, person, write):
    write("part.toml", LENGTH + LOOKS)
    own = person(serve()[1])
    page = own.page
    begin(own)
    page.select_option("#direction", "characteristic")
    own.cell(1, "length").locator("input").focus()
    for key, code in [("ă", "Digit1"), ("đ", "Digit0")]:  # Windows' Vietnamese layout
        page.dispatch_event("td :focus", "keydown", {"key": key, "code": code})
    own.type(",1", "10.11", "1O")
    expect(page.locator("#message")).to_contain_text("không phải là số")
    own.type("9.9")
    own.type("d", "Đ", "k")
    all_is_saved(own)
    marks = [
        own.cell(part, name).get_attribute("data-mark") for name in ("length", "looks") for part in (1, 2, 3)
    ]
    assert marks == ["pass", "fail", "pass", "pass", "pass", "fail"]

    paste = """(input, text) => { const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true })); }"""
    own.cell(2, "length").locator("input").evaluate(paste, "10\t10\t10\r\n")
    expect(page.locator("#message")).to_contain_text("chưa dán gì")
    own.cell(2, "length").locator("input").evaluate(paste, "10,05\t9,8\r\nNG\tOK\r\n")
    all_is_saved(own)
    marks = [
        own.cell(part, name).get_attribute("data-mark") for name in ("length", "looks") for part in (2, 3)
    ]
    assert marks == ["pass", "fail", "fail", "pass"]


def test_a_click_replaces_a_reading_and_an_open_question_blocks_the_result(serve, person, write):
    write("part.toml", LENGTH)
    own = person(serve()[1])
    page = own.page
    begin(own, size="1")
    own.type("10")
    all_is_saved(own)
    page.reload()
    own.cell(1, "length").locator("input").click()
    own.type("10,01")
    all_is_saved(own)
    expect(own.cell(1, "length").locator("input")).to_have_value("10,01")

    own.cell(1, "length").locator("input").click()
    own.type("105")
    expect(own.cell(1, "length")).to_have_attribute("data-mark", "questioned")
    page.goto(page.url.replace("bench", "result"))
    expect(page.locator("#unsaved")).to_be_visible()
    expect(page.locator("#issue")).to_be_hidden()
    own.press("Quay lại số đo")
    expect(page.locator("#message")).to_contain_text("105")
    page.wait_for_timeout(700)  # an Enter that comes at once is no answer
    own.type("")
    expect(own.cell(1, "length")).to_have_attribute("data-mark", "fail")


def test_a_shared_server_asks_for_a_login(serve, person, run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(PASSWORD + "\n"))
    assert run("users", "add", "Quản lý", "--role", "manager").status == 0
    own = person(serve("--shared")[1] + "accounts")
    own.look("login")
    own.fill({"name": "quản lý", "password": PASSWORD})
    own.press("Đăng nhập")
    expect(own.page.locator("h1")).to_have_text("Tài khoản")
    own.look("accounts-shared")
    own.page.get_by_role("link", name="Quản lý").click()
    own.look("password")


def test_the_editor_says_why_its_limits_are_gone(serve, person, write, tmp_path):
    write("part.toml", LENGTH)
    server, address = serve()
    own = person(address)
    own.page.goto(address.partition("/?")[0] + "/part/part/edit")
    (tmp_path / "part.toml").unlink()
    own.fill({"part.name": "a"})
    expect(own.page.locator("#fault-")).to_contain_text("part")
    server.kill()
    server.wait()
    own.fill({"part.name": "b"})
    expect(own.page.locator("#fault-")).to_contain_text("Mất kết nối")
