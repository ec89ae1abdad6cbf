"""A lot's whole life on record, and what audits make of it."""

import shutil
import sqlite3
from pathlib import Path

import openpyxl
import pytest
import sqlalchemy as sql

from qc import InputError
from qc.services import deciding
from tests.helpers import DATA, LENGTH, pages, sheet

WHO = ("--by", "Lan", "--reason", "As agreed")
SAMPLED = LENGTH + "[acceptance]\nsample_size = 5\n"
GOOD = [10.01, 10.02, 9.98, 9.99, 10.03]


@pytest.fixture
def bench_run(run, write):
    """A bench that always saves data.csv. The limits are 9.9 and 10.1."""

    def bench_run(lengths, *flags, spec=LENGTH, supplier=("--supplier", "Acme")):
        readings = write("data.csv", sheet(("part", "length"), *enumerate(lengths, 1)))
        return run("inspect", write("s.toml", spec), readings, "--json", *supplier, *flags)

    return bench_run


@pytest.fixture
def audit(run):
    def audit(*keys, supplier="Acme"):
        (found,) = run("audit", "--supplier", supplier, "--json").json["suppliers"]
        return tuple(found[key] for key in keys or ("lots", "accepted", "rejected", "held", "voids"))

    return audit


def test_hold_reject_notice_sorting_and_release(store, bench_run, run, audit):
    lot = ("--lot", "L-1", "--lot-size", 10)
    assert bench_run(GOOD[:3], *lot, spec=SAMPLED).status == 3
    assert audit() == (1, 0, 0, 1, 0)
    assert run("notice", "L-1").status == 2

    sample = [*GOOD[:4], 10.2]
    assert bench_run(sample, *lot, spec=SAMPLED).json["sorting"] is None
    assert audit() == (1, 0, 1, 0, 0)
    run("records", "dispose", "L-1", "sort", *WHO)
    assert run("notice", "L-1").status == 0
    notice = " ".join(pages("reports/notice_000002_L-1.pdf"))
    assert all(
        words in notice
        for words in ("To: Acme", "10.20", "drawing", "Lan on", ": sort.", "Corrective action")
    )

    whole = bench_run([*sample, 9.8, *GOOD[:4]], *lot, "--reason", "Sorted", spec=SAMPLED).json
    assert whole["sorting"] == {"release": ["1", "2", "3", "4", "7", "8", "9", "10"], "withhold": ["5", "6"]}
    assert (whole["verdict"], whole["sampling"]["limiting_nonconforming"]) == ("reject", None)
    report = pages("reports/L-1_r3.pdf")
    assert "May not be released (2): 5, 6" in report[0] and "sample can miss" not in " ".join(report)

    assert "at most 8" in run("records", "dispose", "L-1", "sort", *WHO, "--released", 9).err
    assert "8 released, 2 kept back" in run("records", "dispose", "L-1", "sort", *WHO).out
    assert "scrap (2 parts)" in run("records", "dispose", "L-1", "scrap", *WHO).out
    assert audit() == (1, 0, 1, 0, 0)
    (line,) = audit("history")[0]
    assert (line["causes"], line["released"], line["disposition"]) == ({"length": 1}, 8, "scrap")
    shown = run("records", "show", "1").out
    assert all(
        words in shown for words in ("ON HOLD; 0 of 3", "REJECT; 2 of 10", "Sorted", "scrap (2 parts)")
    )
    assert run("records", "verify", "--rejudge", "all").status == 0


def test_a_slip_and_its_void(store, bench_run, run, audit, listed):
    slip = bench_run([100.1, *GOOD[1:]])
    assert slip.status == 1 and "likely a slip: 100.1 is far off; was 10.01 meant?" in slip.err
    mended = bench_run(GOOD).json["record"]
    assert (mended["earlier_verdict"], mended["changed_readings"]) == (
        "reject",
        [{"part": "1", "name": "length", "old": 100.1, "new": 10.01}],
    )
    page = pages("reports/data_r2.pdf")[0]
    assert "whose verdict was REJECT. No reason was given." in page and "1 Length 100.1 10.01" in page
    assert audit() == (1, 0, 1, 0, 0)

    assert "1 (reject), 2 (accept)" in run("records", "void", "data", *WHO).err
    assert run("records", "void", 1, *WHO).status == 0
    assert audit() == (1, 1, 0, 0, 1)
    assert "As agreed" in " ".join(pages(max(Path("reports").glob("audit*_2.pdf"))))
    assert [bool(line["void"]) for line in listed()] == [True, False]
    assert [run("records", "void", number, *WHO).status for number in (1, 3, 9)] == [2, 2, 2]
    assert run("records", "dispose", 1, "return", *WHO).status == run("notice", 1).status == 2
    verified = run("records", "verify", "--pdf", "reports/data.pdf")
    assert verified.status == 0 and "VOID" in verified.out


def test_a_later_reject_counts_and_a_void_lot_does_not(bench_run, run, audit):
    bench_run(GOOD)
    bench_run([*GOOD, 10.2])
    assert audit() == (1, 0, 1, 0, 0)
    run("records", "void", 2, *WHO)
    assert run("records", "show", "data", "--json").json["verdict"] == "accept"
    run("records", "void", 1, *WHO)
    assert audit() == (0, 0, 0, 0, 2)
    assert bench_run(GOOD).json["record"]["revision"] == 3
    assert audit() == (1, 1, 0, 0, 2)


def test_a_bench_that_always_saves_one_file_name(store, bench_run, audit, run):
    bench_run(GOOD)
    for step in (0.2, 0.3, 0.4):
        ran = bench_run([round(length + step, 2) for length in GOOD])
        assert ran.json["record"]["replaces"] is None and "recorded as a new lot" in ran.err
    assert audit() == (4, 1, 3, 0, 0)
    assert bench_run([*GOOD[:4], 10]).json["record"]["replaces"] == 1
    assert run("records", "show", "data").status == 0


@pytest.mark.parametrize(
    ("kept", "flags", "revises"),
    [
        (3, (), True),
        (2, (), False),
        (0, ("--reason", "Again"), True),
        (0, ("--lot", "data"), True),
        (5, ("--new-lot",), False),
    ],
)
def test_half_of_the_readings_make_a_revision(bench_run, kept, flags, revises):
    first = [*GOOD, 10.04]
    bench_run(first)
    assert bool(bench_run(first[:kept] + [10.0] * (6 - kept), *flags).json["record"]["replaces"]) == revises


@pytest.mark.parametrize(("lengths", "revises"), [(GOOD, True), ([10.0] * 5, False)])
def test_a_supplier_that_only_one_of_them_has(bench_run, lengths, revises):
    bench_run(GOOD, "--lot", "L-1", supplier=())
    assert bool(bench_run(lengths, "--lot", "L-1").json["record"]["replaces"]) == revises


def test_an_id_that_comes_again_months_later(bench_run, audit):
    bench_run(GOOD, "--lot", "7", "--date", "2026-01-01")
    assert "days after" not in bench_run(GOOD, "--lot", "7", "--date", "2026-03-01").err
    late = ([10.2] * 5, "--lot", "7", "--date", "2026-03-02")
    assert "60 days after" in bench_run(*late).err
    parted = bench_run(*late, "--new-lot").json["record"]
    assert (parted["replaces"], parted["switching"], audit()) == (None, "normal", (2, 1, 1, 0, 1))
    assert bench_run(*late, "--new-lot").json["record"] == parted


def test_a_batch_on_a_grown_file_revises_only_what_changed(store, run, write, listed):
    rows = [(lot, part, length) for lot in "ABC" for part, length in enumerate(GOOD, 1)]
    for content in (rows[:10], rows, [*rows[:5], ("B", 1, 10.0), *rows[6:]]):
        run(
            "batch",
            write("s.toml", LENGTH),
            write("all.csv", sheet(("lot", "part", "length"), *content)),
            "--jobs",
            1,
        )
    assert [(line["lot"], line["revision"]) for line in listed()] == [("A", 1), ("B", 1), ("C", 1), ("B", 2)]


def test_suppliers_whose_names_look_alike(store, bench_run, run, audit, listed):
    names = ("Công ty Đông Á", "Cong ty Dong-A.")
    for lot, name in enumerate(names):
        ran = bench_run([10.2], "--lot", lot, supplier=("--supplier", name))
    assert "differ only in accents" in ran.err and "differ only in accents" in run("audit").err
    assert run("records", "merge-supplier", "Nobody", names[0], *WHO).status == 2
    assert run("records", "merge-supplier", names[1], names[0], *WHO).status == 0
    assert run("records", "merge-supplier", *names, *WHO).status == 2
    assert audit("name", "lots", supplier=names[1]) == (names[0], 2)
    assert len(listed("--supplier", names[0])) == 2
    third = bench_run(GOOD, "--lot", 3, supplier=("--supplier", names[1]))
    assert third.json["record"]["switching"] == "tightened" and "accents" not in third.err
    run("records", "void", 3, *WHO)
    assert audit("lots", supplier=names[0]) == (1,)


INSTRUMENTS = """
[[instrument]]
id = "CAL-1"
name = "Caliper 0-150"
calibration_due = 2026-03-31
certificate = "C-77"

[[instrument]]
id = "CAL-12"
name = "Micrometer"
calibration_due = "31/12/2030"
"""


@pytest.mark.parametrize("flags", [(), ("--dry-run",)])
@pytest.mark.parametrize(("day", "status"), [("2026-03-31", 0), ("2026-04-01", 3)])
def test_an_overdue_instrument_holds_the_lot(bench_run, write, day, status, flags):
    write("lab.toml", INSTRUMENTS)
    ran = bench_run(GOOD, "--instrument", "cal-1", "--instrument", "CAL-12", "--date", day, *flags)
    assert (ran.status, [own["overdue"] for own in ran.json["lot"]["instruments"]]) == (
        status,
        [bool(status), False],
    )
    assert "did you mean" in bench_run(GOOD, "--instrument", "CAL-2", *flags).err


def test_a_sheet_names_its_instrument_and_its_lots_are_found(store, run, write, listed):
    write("lab.toml", INSTRUMENTS)
    for lot, text in (("A", "Caliper cal 1"), ("B", "CAL-12"), ("C", "Ruler")):
        content = f"Instrument: {text}\nDate: 2026-05-13\npart,length\n1,10\n"
        ran = run("inspect", write("s.toml", LENGTH), write(f"{lot}.csv", content))
    assert '"Ruler" is not known' in ran.err
    assert [(line["lot"], line["verdict"]) for line in listed("--instrument", "cal-1")] == [("A", "hold")]
    page = pages("reports/A.pdf")[0]
    assert (
        "CAL-1, Caliper 0-150, calibration due 2026-03-31, certificate C-77 (OVERDUE)" in page
        and "CAL-12" not in page
    )
    Path("lab.toml").unlink()
    assert run("records", "verify", "--rejudge", "all").status == 0


def test_severity_auto_follows_the_records(store, bench_run, run):
    """MIL-STD-105E, 50 parts at AQL 2.5: 5 parts under normal inspection, and 8 under tightened."""
    spec = LENGTH + '[acceptance]\naql = 2.5\nseverity = "auto"\n'

    def sample_size(lot, worst, *flags):
        found = bench_run([worst, *GOOD, 10, 10], "--lot", lot, "--lot-size", 50, *flags, spec=spec).json
        return found["sampling"]["sample_size"]

    assert [sample_size(lot, 10.2) for lot in "AB"] == [5, 5]
    assert (sample_size("B", 10.3), sample_size("C", 10, "--dry-run")) == (5, 8)
    assert run("sample", "s.toml", "--lot-size", 50, "--supplier", "Acme", "--json").json["sample_size"] == 8
    assert bench_run(GOOD, "--lot", "C", "--lot-size", 50, spec=spec).status == 3
    assert [sample_size(lot, 10) for lot in "CDEFGH"] == [8, 8, 8, 8, 8, 5]
    assert run("records", "verify", "--rejudge", "all").status == 0
    assert "without asking the records" in bench_run(GOOD, "--lot-size", 50, spec=spec, supplier=()).err


def test_lots_under_the_normal_plan_do_not_lead_back(bench_run, audit):
    for lot in range(8):
        ran = bench_run([10.2 if lot < 2 else 10], "--lot", lot)
    assert ran.json["record"]["switching"] == audit("switching")[0][0]["state"] == "tightened"


def test_no_part_is_released_that_was_not_checked_for_what_failed_or_while_the_lot_is_in_doubt(judge):
    spec = LENGTH + '[[dimension]]\nname = "width"\nupper = 5\n[inspection]\nrequire = ["length"]\n'
    content = "part,length,width\n1,10,4\n2,10,6\n3,10,\n"
    assert judge(spec, content, lot_size=3)["sorting"] == {"release": ["1"], "withhold": ["2", "3"]}
    unread = content.replace("width\n", "width,depth\n").replace("4\n", "4,7.5\n")
    assert judge(spec, unread, lot_size=3)["sorting"]["release"] == []


def test_nobody_approves_their_own_lot(store, bench_run, listed):
    bench_run(GOOD, "--inspector", "Minh")
    with pytest.raises(InputError, match="another person"):
        deciding.approve(store.where, "1", by="minh")
    deciding.approve(store.where, "1", by="Lan")
    assert listed()[0]["approval"]["by"] == "Lan"


def test_a_released_store_keeps_its_version_and_its_hashes_until_it_needs_the_next(run, bench_run):
    def stored(query):
        with sqlite3.connect("reports/records.db") as connection:
            return connection.execute(query).fetchall()

    Path("reports").mkdir()
    shutil.copy(DATA / "records-v1.db", "reports/records.db")
    before = stored("SELECT * FROM lotqc_records")
    bench_run(GOOD)
    assert stored("SELECT value FROM lotqc_meta WHERE key = 'version'") == [("1",)]
    rejected = run("records", "list", "--verdict", "reject", "--json").json[0]["number"]
    assert run("notice", rejected).status == run("records", "void", rejected, *WHO).status == 0
    assert stored("SELECT value FROM lotqc_meta WHERE key = 'version'") == [("2",)]
    assert stored("SELECT * FROM lotqc_records")[: len(before)] == before
    assert run("records", "verify").status == run("audit").status == 0


@pytest.mark.parametrize("address", ["dbname=qc password=secret", "user=a password=secret"])
def test_keywords_of_a_server_make_no_file(bench_run, address):
    ran = bench_run(GOOD, "--db", address)
    assert (ran.status, "secret" in ran.err, list(Path().glob("*secret*"))) == (2, False, [])


def test_a_tilde_is_the_home_folder_and_a_killed_jobs_files_are_removed(
    bench_run, write, monkeypatch, tmp_path
):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    write("home/out/.0123456789ab.tmp", "half"), write("home/out/mine.tmp", "kept")
    bench_run(GOOD, "--db", "~/qc.db", "--out", "~/out")
    found = {path.name for path in Path("home").rglob("*.*")}
    assert found == {"qc.db", "data.pdf", "data.json", "mine.tmp"} and not Path("~").exists()


@pytest.mark.parametrize(("encoding", "status"), [("SQL_ASCII", 0), ("WIN1252", 2)])
def test_a_database_that_is_not_in_utf_8(store, bench_run, encoding, status):
    if store.engine.name == "sqlite":
        pytest.skip("SQLite is always in Unicode")
    name = f"{store.engine.url.database}_other"
    with store.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as admin:
        admin.execute(sql.text(f"CREATE DATABASE {name} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0"))
        ran = bench_run(
            GOOD, "--lot", "Lô đợt 1", "--db", store.where.replace(store.engine.url.database, name)
        )
        admin.execute(sql.text(f"DROP DATABASE {name} WITH (FORCE)"))
    assert (ran.status, "not in UTF-8" in ran.err) == (status, bool(status))


def test_a_report_with_a_signature_appended(bench_run, run, write):
    bench_run(GOOD)
    pdf = Path("reports/data.pdf").read_bytes()
    signed = pdf + b"99 0 obj\n<< /Type /Sig /ByteRange [0 1 2 3] /Contents <00> >>\nendobj\n%%EOF\n"
    ran = run("records", "verify", "--pdf", write("signed.pdf", signed))
    assert ran.status == 0 and "record 1" in ran.out and "were not checked" in ran.out
    for changed in (pdf + b"99 0 obj\n(ACCEPT)\nendobj\n", signed.replace(b"%PDF-1", b"%PDF-2")):
        assert run("records", "verify", "--pdf", write("changed.pdf", changed)).status == 1


def test_old_rows_of_a_grown_file_overturn_no_reject_and_revive_no_void(run, write, bench_run, listed):
    def batch(lots):
        rows = [(lot, 1, 10.2 if lot == "B" else 10) for lot in lots]
        file = write("all.csv", sheet(("lot", "part", "length"), *rows))
        return run("batch", write("s.toml", LENGTH), file, "--supplier", "Acme", "--jobs", 1, "--json").json

    batch("AB")
    bench_run([10.3], "--lot", "A", "--reason", "After a complaint")
    run("records", "void", 2, *WHO)
    assert batch("ABC")[0]["verdict"] == "reject"
    assert [line["lot"] for line in listed()] == ["A", "B", "A", "C"]


def test_a_coarse_size_makes_no_two_lots_one(run, write):
    spec = write("s.toml", LENGTH + LENGTH.replace("length", "width"))
    for step in (0, 0.2):
        rows = [(part, round(length + step, 2), 10.01) for part, length in enumerate(GOOD, 1)]
        found = run(
            "inspect", spec, write("data.csv", sheet(("part", "length", "width"), *rows)), "--json"
        ).json
    assert found["record"]["replaces"] is None


def test_a_failed_part_that_a_revision_leaves_out_is_not_released(bench_run, run):
    lot, spec = ("--lot", "L", "--lot-size", 20), {"spec": SAMPLED}
    bench_run([*GOOD, 10.2], *lot, **spec)
    assert "Part 6 failed in record 1, and is not among" in bench_run(GOOD, *lot, **spec).err
    assert "at most 19" in run("records", "dispose", "L", "sort", *WHO, "--released", 20).err
    assert "notice_000001" in run("notice", "L").out


def test_a_revision_tells_of_wider_limits_and_of_an_overdue_instrument_that_it_drops(bench_run, write):
    write("lab.toml", INSTRUMENTS)
    bench_run([10.15], "--instrument", "CAL-1", "--date", "2026-05-01")
    assert bench_run([10.15], "--date", "2026-05-01", spec=LENGTH.replace("0.1", "0.2")).status == 0
    page = pages("reports/data_r2.pdf")[0]
    assert "other limits in record 1: 9.9 to 10.1" in page and "CAL-1, which was overdue" in page


@pytest.mark.parametrize("title", ["Instrument: CAL-12, CAL-1", "Instrument:,CAL-12,CAL-1", "Gauge: CAL-1"])
def test_an_overdue_instrument_is_found_wherever_the_sheet_names_it(run, write, title):
    write("lab.toml", INSTRUMENTS)
    content = f"{title}\nDate: 2026-05-13\npart,length\n1,10\n"
    assert (
        "CAL-1 (Caliper 0-150) was overdue"
        in run("inspect", write("s.toml", LENGTH), write("a.csv", content), "--dry-run").out
    )


def test_a_held_lot_releases_no_part(judge):
    found = judge(LENGTH, "part,length\n1,10.02\n2,\n3,10.04\n", lot_size=3)
    assert found.verdict == "hold" and found["sorting"] == {"release": [], "withhold": ["1", "2", "3"]}


def test_the_record_and_the_exported_workbook_name_the_inspector(run, write, tmp_path):
    spec, readings = write("part.toml", LENGTH), write("lot.csv", "part,length\n1,10.02\n")
    run("inspect", spec, readings, "--inspector", "Inspector 7")
    assert "Inspector: Inspector 7" in run("records", "show", "1").out
    run("records", "export", "--out", tmp_path / "export")
    header, row = openpyxl.load_workbook(tmp_path / "export/records.xlsx").active.values
    assert dict(zip(header, row, strict=True))["Inspector"] == "Inspector 7" and header[-1] == "Approved by"
