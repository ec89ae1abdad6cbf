"""What a row of version 1 holds, to the byte, and what is read back from it."""

import hashlib
import json
import sqlite3
import time
from contextlib import closing
from dataclasses import asdict, replace
from datetime import UTC, date, datetime, timedelta

import pytest

from qc import InputError
from qc.records.naming import named_inspection
from qc.records.quantities import Quantities
from qc.records.record import Action, File, Role, Verdict
from qc.records.selection import Filter, Paging, all_pages
from qc.records.store import Store
from qc.records.submission import Submission
from qc.records.summary import Departure, SizeSummary
from tests.records.conftest import Ledger, hash_of

SPEC, READINGS = File(Role.SPEC, "s.toml", b"spec"), File(Role.INPUT, "a/lot.csv", b"10")
SIZE = SizeSummary(name="bore", unit="mm", n=5, mean=1.5, ppk=0.2, lower=1, upper=2)
FIGURES = {"size": 50, "inspected": 5, "nonconforming": 4, "causes": {"bore": 3}, "saved": 2, "condemned": 1}


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def compact(value):
    return json.dumps(value, sort_keys=True, separators=(",", ":"))


def execute(statement):
    with closing(sqlite3.connect("records.db")) as connection, connection:
        connection.row_factory = sqlite3.Row
        return [dict(row) for row in connection.execute(statement)]


@pytest.fixture
def three_rows(ledger):
    """A lot, its revision, and a disposition on that."""
    ledger.add("Lô 1", "hold", part="P 1")
    ledger.add(
        "LÔ 1",
        "reject",
        supplier="A cme",
        part="P 1",
        day=9,
        options={"lang": "vi"},
        files=[SPEC, READINGS],
        statistics=(SIZE,),
        findings=(Departure("wider_limit", "bore"),),
        **FIGURES,
    )
    with ledger.store.writing() as writer:
        writer.add_disposition(writer.record(2), Action.REWORK, "Lan", "Grind", Quantities())
    return execute("SELECT * FROM lotqc_records ORDER BY number")


def test_the_columns_of_an_inspection_and_of_a_disposition(three_rows):
    first, revision, disposition = three_rows
    named = [["spec", "s.toml", sha256(b"spec")], ["input", "lot.csv", sha256(b"10")]]
    summary = FIGURES | {"statistics": [asdict(SIZE)], "findings": [["wider_limit", "bore"]]}
    summary |= {"only_seen": 0, "severity": None, "releasable": None}
    assert [first[name] for name in ("first", "revision", "refers_to", "previous")] == [1, 1, None, "0" * 64]
    assert revision == {
        **{"number": 2, "kind": "inspection", "date": "2026-01-09", "verdict": "reject"},
        **{"lot": "LÔ 1", "supplier": "A cme", "part": "P 1"},
        **{"lot_key": "lô1", "supplier_key": "acme", "part_key": "p1"},
        **{"first": 1, "revision": 2, "refers_to": 1, "recorded_at": revision["recorded_at"]},
        **{"previous": first["hash"], "hash": hash_of(revision)},
        "fingerprint": sha256(compact([{"lang": "vi"}, named]).encode()),
        "details": compact({"options": {"lang": "vi"}, "summary": summary, "readings": "", "used": []}),
        "files": compact(
            [
                {"role": "spec", "name": "s.toml", "sha256": sha256(b"spec")},
                {"role": "input", "name": "a/lot.csv", "sha256": sha256(b"10")},
            ]
        ),
    }
    assert disposition == revision | {
        **{"number": 3, "kind": "disposition", "refers_to": 2, "fingerprint": "", "files": "[]"},
        **{"previous": revision["hash"], "hash": hash_of(disposition)},
        "details": '{"by":"Lan","disposition":"rework","reason":"Grind"}',
        "recorded_at": disposition["recorded_at"],
    }
    assert {row["key"]: row["value"] for row in execute("SELECT * FROM lotqc_meta")} == {
        "version": "1",
        "head": f"3 {disposition['hash']}",
    }


def test_all_that_was_stored_is_read_back(three_rows, ledger):
    with ledger.store.reading() as reader:
        _, revision, disposition = reader.page(None, Filter(), Paging()).items
        assert reader.files(revision) == [SPEC, READINGS]
        assert reader.files(revision, Role.INPUT) == [READINGS]
        hashed = reader.as_hashed(revision)
    row = three_rows[1]
    assert hashed == row | {name: json.loads(row[name]) for name in ("details", "files")}
    only_for_searching = {"lot_key", "supplier_key", "part_key"}
    for name in row.keys() - only_for_searching - {"kind", "recorded_at", "date", "details", "files"}:
        assert getattr(revision, "replaces" if name == "refers_to" else name) == row[name], name
    assert (revision.date, revision.options) == (date(2026, 1, 9), {"lang": "vi"})
    assert revision.recorded_at.isoformat() == row["recorded_at"]
    assert vars(revision.summary) == FIGURES | {
        **{"only_seen": 0, "severity": None, "releasable": None},
        "statistics": (SIZE,),
        "findings": (("wider_limit", "bore"),),
    }
    assert (disposition.first, disposition.about, disposition.previous) == (1, 2, row["hash"])
    assert (disposition.action, disposition.by, disposition.reason) == ("rework", "Lan", "Grind")


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be set here")
def test_the_time_of_recording_is_utc_in_whole_seconds(ledger, monkeypatch, request):
    request.addfinalizer(time.tzset)
    with monkeypatch.context() as abroad:
        abroad.setenv("TZ", "ICT-7")
        time.tzset()
        before = datetime.now(UTC).replace(microsecond=0)
        ledger.add("A")
    recorded = datetime.fromisoformat(execute("SELECT * FROM lotqc_records")[0]["recorded_at"])
    assert before <= recorded <= datetime.now(UTC)
    assert (recorded.utcoffset(), recorded.microsecond) == (timedelta(0), 0)


def test_a_fingerprint_changes_with_an_option_or_a_file_but_not_with_its_folder():
    lot = Submission(
        lot="A", supplier="", part="P", date=date.min, verdict=Verdict.HOLD, options={}, files=[READINGS]
    )
    assert replace(lot, files=[replace(READINGS, name="b/lot.csv")]).fingerprint == lot.fingerprint
    for change in ({"name": "a/new.csv"}, {"content": b"11"}, {"role": Role.SPEC}):
        assert replace(lot, files=[replace(READINGS, **change)]).fingerprint != lot.fingerprint
    assert replace(lot, options={"size": 5}).fingerprint != lot.fingerprint


def test_a_name_of_up_to_nine_digits_may_be_a_records_number(ledger):
    for lot in ("A", "000000001", "0000000001"):
        ledger.add(lot)
    with ledger.store.reading() as reader:
        assert [named_inspection(reader, name).number for name in ("000000001", "0000000001")] == [1, 3]


def test_a_lots_id_must_name_exactly_one_lot(ledger):
    for lot, part in (("A", "P-1"), ("A", "P-2"), ("1", "P-1")):
        ledger.add(lot, part=part)
    with ledger.store.reading() as reader:
        assert named_inspection(reader, "lot:1").number == 3
        for name, key in (("A", "records.several_lots"), ("9", "records.no_such_record")):
            with pytest.raises(InputError) as raised:
                named_inspection(reader, name)
            assert (raised.value.key, raised.value.values["name"]) == (key, name)


@pytest.mark.parametrize(("size", "expected"), [(1, [[1], [2], [3]]), (2, [[1, 2], [3]]), (3, [[1, 2, 3]])])
def test_pages_leave_no_record_out_and_none_is_empty(three_rows, ledger, size, expected):
    def fetch(paging):
        page = reader.page(None, Filter(), replace(paging, size=size))
        pages.append([record.number for record in page.items])
        return page

    pages = []
    with ledger.store.reading() as reader:
        assert [record.number for record in all_pages(fetch)] == [1, 2, 3]
    assert pages == expected


def test_records_come_by_their_numbers_however_the_database_keeps_them(store):
    with Store(store.where, create=True) as opened:
        for lot, verdict in (("A", "reject"), ("B", "accept"), ("A", "accept")):
            Ledger(opened).add(lot, verdict)
        # PostgreSQL keeps a row where it was last written, as after restoring a backup.
        store.execute(*(f"UPDATE lotqc_records SET number = {-n} WHERE number = {n}" for n in (1, -1)))
        with opened.reading() as reader:
            assert reader.check_chain().problems == ()
            assert [record.number for record in reader.page(None, Filter(), Paging()).items] == [1, 2, 3]
            assert [record.number for record in reader.whole_lots(Filter(part="P-1"))] == [1, 2, 3]
            assert [one.accepted for one in reader.decisions("Acme", "P-1", 1)] == [False, True, True]


def test_a_record_of_another_kind_is_read_as_a_link(three_rows, ledger):
    execute("UPDATE lotqc_records SET kind = 'recall' WHERE number = 3")
    with ledger.store.reading() as reader:
        assert reader.page(None, Filter(), Paging()).items[2].kind == "recall"


@pytest.mark.parametrize("head", ["2 f00d", "none"])
def test_a_head_that_is_behind_the_records_is_not_trusted(three_rows, ledger, head):
    execute(f"UPDATE lotqc_meta SET value = '{head}' WHERE key = 'head'")
    with pytest.raises(InputError, match="changed from outside"):
        ledger.add("B")


def test_a_day_that_is_none_stops_the_switching_state_and_names_its_record(ledger):
    ledger.add("A")
    execute("UPDATE lotqc_records SET date = 'soon'")
    with pytest.raises(InputError, match="record 1 is damaged"):
        ledger.add("B")


def test_an_inspection_that_lists_no_json_is_damaged(ledger):
    ledger.add("A")
    with ledger.store.reading() as reader, pytest.raises(InputError, match="record 1 is damaged"):
        reader.document(reader.record(1))


@pytest.mark.parametrize(
    ("statement", "found"),
    [
        ("UPDATE lotqc_files SET content = 'x'", [("file_edited", 2)] * 2),
        ("DELETE FROM lotqc_files", [("file_removed", 2)] * 2),
        (
            "UPDATE lotqc_files SET sha256 = 'a' || sha256",
            [("file_removed", 2)] * 2 + [("stray_files", None)],
        ),
        ("DELETE FROM lotqc_records WHERE number = 3", [("removed", 3)]),
        ("DELETE FROM lotqc_records WHERE number = 4", [("removed", 4)]),
        ("UPDATE lotqc_records SET lot = 'B'", [("edited", number) for number in (1, 2, 3, 4)]),
    ],
)
def test_every_change_is_told_and_a_files_under_the_first_record_that_lists_it(
    three_rows, ledger, statement, found
):
    ledger.add("other", files=[SPEC, READINGS])
    execute(statement)
    with ledger.store.reading() as reader:
        problems = reader.check_chain().problems
    assert [(one.key.removeprefix("tampering."), one.values.get("number")) for one in problems] == found


def test_bytes_in_a_column_of_text_are_an_edit(three_rows, ledger):
    execute("UPDATE lotqc_records SET verdict = CAST(verdict AS BLOB) WHERE number = 2")
    with ledger.store.reading() as reader:
        (problem,) = reader.check_chain().problems
    assert (problem.key, problem.values) == ("tampering.edited", {"number": 2})


def test_a_stray_file_hides_no_edit_of_a_later_one(ledger):
    ledger.add("A")
    execute("INSERT INTO lotqc_files VALUES ('0', 'x')")
    ledger.add("B", files=[SPEC])
    execute("UPDATE lotqc_files SET content = 'y'")
    with ledger.store.reading() as reader:
        edited, strays = reader.check_chain().problems
    assert (edited.key, strays.values) == ("tampering.file_edited", {"n": 1})
    assert edited.values["role"].key == "file_role.spec"


def test_a_store_without_records_is_a_whole_chain(ledger):
    with ledger.store.reading() as reader:
        check = reader.check_chain()
        assert (check.count, check.problems, check.last_hash) == (0, (), "0" * 64)
        assert reader.head() == (0, "0" * 64)
