"""A lot from the bench or from files to its record. The length may be 9.9 to 10.1."""

import html
import io
import re
from pathlib import Path

import pytest

from tests.helpers import FLANGE, LENGTH, SPROCKET
from tests.web.visitors import Form, Visitor, faults

MARKUP = "x\"'><img src=x onerror=alert(1)></textarea></svg>{{7*7}}"


@pytest.fixture(autouse=True)
def part(write, bench):
    write("part.toml", LENGTH)


@pytest.mark.parametrize(
    ("typed", "outcome"),
    [
        ("10.1", ("saved", "pass")),
        ("10,101", ("saved", "fail")),
        ("+009.900", ("saved", "pass")),
        ("9.899", ("saved", "fail")),
        ("10.05 mm", ("saved", "pass")),
        ("100.2", ("questioned", None)),
        ("-10", ("questioned", None)),
        *((text, ("refused", None)) for text in ("10.0.1", "OK", "1O", "nan", "10 11", "=10", "<10", ".")),
    ],
)
def test_a_cell_is_judged_as_it_is_typed(alone, typed, outcome):
    assert alone.type(alone.begin(), 1, "length", typed) == outcome


@pytest.mark.parametrize(
    ("lang", "typed", "verdict"),
    [
        *(("vi", text, "pass") for text in ("d", "Đ", "đạt", "OK")),
        *(("vi", text, "fail") for text in ("k", "không đạt", "NG")),
        *(("vi", text, None) for text in ("defect", "dập", "dơ", "dd", "10.02", "1")),
        ("en", "o", "pass"),
        ("en", "n", "fail"),
        ("en", "oily", None),
    ],
)
def test_an_attribute_takes_its_letter_or_its_word_and_nothing_else(alone, write, lang, typed, verdict):
    write("part.toml", '[[dimension]]\nname = "looks"\nattribute = true\n')
    alone.get(f"/?lang={lang}")
    assert alone.type(alone.begin(), 1, "looks", typed) == ("saved" if verdict else "refused", verdict)


def test_a_second_file_of_one_name_does_not_replace_the_first(alone):
    lot = alone.begin(method="upload", size="2")
    for row in ("1,10.3", "2,10", "2,10"):
        alone.upload(lot, "data.csv", f"part,length\n{row}\n")
    assert re.findall('name="remove" value="(.*?)"', alone.get(lot).text) == ["data (2).csv", "data.csv"]
    assert "banner reject" in alone.get(f"{lot}/result").text


def test_a_questioned_value_that_is_confirmed_counts(alone):
    lot = alone.begin(size="1")
    assert alone.type(lot, 1, "length", "100.2", confirmed=True) == ("saved", "fail")
    assert "banner reject" in alone.get(f"{lot}/result").text


def test_a_cell_follows_the_specs_guard_band_and_its_inches(alone, write):
    write("guarded.toml", LENGTH + '[uncertainty]\nlength = 0.02\n[acceptance]\nrule = "guarded"\n')
    lot = alone.begin(spec="guarded")
    assert [alone.type(lot, n, "length", text)[1] for n, text in [(1, "10.08"), (2, "10.09")]] == [
        "pass",
        "undecided",
    ]
    write("inches.toml", LENGTH + '[inspection]\nunits = "in"\n')
    lot = alone.begin(spec="inches")  # 10.1 mm are 0.39764 in
    assert [alone.type(lot, n, "length", text)[1] for n, text in [(1, ".3976"), (2, ".3977")]] == [
        "pass",
        "fail",
    ]


def test_a_lot_that_is_not_all_measured_is_not_accepted(alone, write):
    write("holed.toml", SPROCKET + FLANGE)
    short, partly = alone.begin(), alone.begin(spec="holed", size="1")
    alone.type(short, 1, "length", "10")
    alone.type(partly, 1, "over_pins", "162.2")
    assert ["banner hold" in alone.get(f"{lot}/result").text for lot in (short, partly)] == [True, True]


def test_a_reading_stays_when_its_row_leaves_the_spec(alone, write):
    write("part.toml", LENGTH + LENGTH.replace("length", "width"))
    lot = alone.begin(size="1")
    alone.type(lot, 1, "length", "10")
    alone.type(lot, 1, "width", "10.3")
    write("part.toml", LENGTH)
    assert 'data-name="width"' in alone.get(f"{lot}/bench").text
    assert "banner hold" in alone.get(f"{lot}/result").text


def test_two_servers_share_one_store(make_app, store):
    first, second = (Visitor(*make_app(store.where)).with_token() for _ in range(2))
    lot = first.begin(size="1")
    assert first.type(lot, 1, "length", "10.2") == ("saved", "fail")
    assert second.type(lot, 1, "length", "10.0") == ("overtaken", "fail")
    assert second.type(lot, 1, "length", "10.0", seen="10.2") == ("saved", "pass")
    record = second.submit(f"{lot}/result").location
    assert first.client.get(f"{lot}/bench").location == record
    assert "L1" in first.get("/records?text=acm").text and "L1" not in first.get("/records?text=%25").text


@pytest.mark.parametrize("change", ["reading", "spec"])
def test_nothing_is_issued_that_was_not_seen(alone, run, write, change):
    lot = alone.begin(size="1")
    alone.type(lot, 1, "length", "10.2")
    form = Form(alone.get(f"{lot}/result")).values
    if change == "reading":
        alone.type(lot, 1, "length", "10", seen="10.2")
    else:
        write("part.toml", LENGTH.replace("0.1", "0.3"))
    assert alone.post(f"{lot}/result", **form).status_code == 409
    assert run("records", "list", "--json").json == []


def test_reversing_a_verdict_needs_a_reason(alone, run):
    lot = alone.post(alone.issue("10", "10.2") + "/again").location.rpartition("/")[0]
    alone.type(lot, 2, "length", "10.02", seen="10.2")
    for address in (f"{lot}/result", f"{lot}/result?new=1"):
        assert list(faults(alone.submit(address, {"reason": " "}))) == ["reason"]
    alone.submit(f"{lot}/result", {"reason": "a slip"})
    assert [(own["verdict"], own["replaces"]) for own in run("records", "list", "--json").json] == [
        ("reject", None),
        ("accept", 1),
    ]


def test_a_bad_form_has_all_its_faults_at_their_fields_and_keeps_its_texts(alone):
    page = alone.post(
        "/lots/new?lang=vi", spec="../part", lot="Lô 7", supplier=" ", size="1,5", method="calipers"
    )
    assert (
        faults(page).keys() == {"spec", "supplier", "size"} and faults(page)["supplier"] == "Hãy điền ô này."
    )
    assert Form(page).values.items() >= {"lot": "Lô 7", "size": "1,5"}.items()


def test_a_decision_at_fault_keeps_its_texts(alone):
    record = alone.issue("10", "10.2")
    page = alone.post(f"{record}/dispose", action="sort", by="M", reason="kept", released="2")
    assert "at most 1" in faults(page)["dispose"] and 'value="kept"' in page.text
    assert faults(alone.post(f"{record}/void", by="M")).keys() == {"void.reason"}
    assert alone.post(f"{record}/void", by="M", reason="slip").status_code == 303
    assert "This record is void" in alone.get(record).text


def test_an_overdue_instrument_holds_the_lot(alone):
    instrument = {"was": "", "id": "TC-1", "name": "Caliper", "calibration_due": "2020-01-01"}
    alone.submit("/laboratory", {f"instrument.0.{key}": text for key, text in instrument.items()})
    assert "OVERDUE" in alone.get("/").text
    assert "banner hold" in alone.get(alone.issue("10", instrument="TC-1")).text
    assert "Lots on hold" in alone.get("/").text


def test_a_report_is_checked_against_the_records(alone):
    alone.issue("10")
    pdf = Path("reports/L1.pdf").read_bytes()
    pages = [alone.post("/records/check", files=(io.BytesIO(own), "a.pdf")).text for own in (pdf, pdf[1:])]
    assert ["✗" in page for page in pages] == [False, True]


def test_a_file_that_cannot_be_read_says_so_and_can_be_removed(alone):
    lot = alone.begin(method="upload")
    alone.upload(lot, "../../bad.csv", "part,length\n1,ten\n")
    assert "bad.csv" in faults(alone.get(f"{lot}/result"))[""] and not list(Path().rglob("bad.csv"))
    alone.post(f"{lot}/files", remove="bad.csv")
    assert "no readings" in faults(alone.get(f"{lot}/result"))[""]


def test_markup_in_every_text_field_stays_text(alone):
    def filled(*names):
        return dict.fromkeys(names, MARKUP)

    lab = filled(
        "name", "address", "authorised_by", *(f"instrument.0.{key}" for key in ("id", "name", "certificate"))
    )
    lab |= {"instrument.0.was": "", "instrument.0.calibration_due": "2020-01-01"}
    part = filled("part.number", "part.name", "part.revision", "part.drawing", "drawn.0.balloon")
    part |= {"drawn.0.was": "", "drawn.0.name": "length"}
    saved = [alone.submit("/laboratory", lab), alone.submit("/part/part/edit", part)]
    saved.append(alone.post("/accounts", name=MARKUP, role="manager", password=MARKUP))
    said = filled("lot", "supplier", "inspector", "order", "remark", "instrument")
    record = alone.issue("10", "10.2", "10.01", "10.02", "10.03", reason=MARKUP, **said)
    alone.issue("10", "10.03", **said | {"lot": "2" + MARKUP})
    alone.issue("10", supplier="Other")
    saved += [
        alone.post(f"{record}/{own}", action="return", by="2" + MARKUP, reason=MARKUP)
        for own in ("approve", "dispose")
    ]
    assert {own.status_code for own in saved} == {303}
    typed, uploaded = alone.begin(**said), alone.begin(method="upload", **said)
    alone.type(typed, 1, "note", MARKUP)
    alone.type(typed, 1, "length", "10")
    cell = MARKUP.replace('"', "")
    alone.upload(uploaded, "<img src=x onerror=alert(1)>.csv", f"part,length,{cell}\n{cell},10.2,1\n")

    pages = [
        alone.submit(path, filled(*Form(alone.get(path)).values.keys() - {"csrf_token"}))
        for path in ("/parts/new", "/lots/new")
    ]
    pages.append(alone.post("/suppliers/merge", **filled("old", "new", "by", "reason")))
    seen, waiting = (
        set(),
        ["/", f"/records?text={MARKUP}&from={MARKUP}", f"/suppliers?supplier={MARKUP}&part={MARKUP}"],
    )
    while waiting:
        seen.add(path := waiting.pop())
        page = alone.get(path)
        assert page.status_code == 200, path
        assert not re.search("[<>\r\n]", page.headers.get("Content-Disposition", ""))
        if page.mimetype == "text/html":
            pages.append(page)
            waiting += {
                html.unescape(link)
                for link in re.findall('<a [^>]*href="(/[^"]*)"', page.text)
                if "lang=" not in link
            } - seen
        page.close()
    assert len(pages) > 25 and sum("&lt;img" in page.text for page in pages) > 20
    assert [page.request.path for page in pages if "<img" in page.text or "&gt;49" in page.text] == []
