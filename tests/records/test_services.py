"""The jobs on records as a program calls them: typed records, pages, files as bytes, and threads."""

import io
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import FrozenInstanceError, replace
from datetime import date
from pathlib import Path

import pypdf
import pytest

from qc import InputError
from qc.plan import Lab
from qc.records.record import DispositionRecord, InspectionRecord, Kind, UnknownRecord
from qc.records.store import Store
from qc.services.archive import export
from qc.services.audit import Scope, audit
from qc.services.deciding import Action, dispose
from qc.services.files import LotFiles, ReadingsFile, SpecFile
from qc.services.inspection import inspect
from qc.services.issuing import Destination, issue
from qc.services.judging import Options
from qc.services.records import Filter, Order, Paging, Verdict, all_pages, list_records, show
from qc.services.verifying import verify
from tests.helpers import FLANGE, LENGTH, PART, one_part, pages


def issued(db, lot, *contents, supplier="Acme", lang="en", text=LENGTH, names=("lot.csv",), **more):
    """Judge and issue a lot. A content that is a number is one length, whose limits are 9.9 and 10.1."""
    sheets = [content if isinstance(content, str) else f"length\n{content}\n" for content in contents]
    files = [ReadingsFile(name, sheet.encode()) for name, sheet in zip(names, sheets, strict=True)]
    options = Options(lot=lot, supplier=supplier, date=date(2026, 1, 5), lang=lang)
    result = inspect(SpecFile("s.toml", (PART + text).encode()), LotFiles(files), options).result
    return issue(result, options, Destination(Path(more.pop("out", "reports")), db, Lab()), **more)


def numbers(page):
    return [entry.inspection.number for entry in page.items]


@pytest.fixture
def history(store):
    """Inspections 1, 3, 4, 5 and 6, of which 5 replaces 1; dispositions 2 and 7, both on 1."""
    issued(store.where, "A", 11)
    dispose(store.where, "A", Action.REWORK, by="Lan", reason="Grind")
    for lot, length in (("B", 10), ("C", 11), ("A", 10), ("D", 11)):
        issued(store.where, lot, length)
    dispose(store.where, "1", Action.RETURN, by="Lan", reason="Too late")
    return store


def test_pages_follow_each_other_in_either_order(history):
    def paged(size, order, **wanted):
        found, paging = [], Paging(size=size, order=order)
        while paging:
            page = list_records(history.where, Filter(**wanted), paging)
            found.append(numbers(page))
            paging = page.following
        return found

    assert paged(2, Order.OLDEST_FIRST) == [[1, 3], [4, 5], [6]]
    assert paged(2, Order.NEWEST_FIRST) == [[6, 5], [4, 3], [1]]
    assert paged(4, Order.OLDEST_FIRST) == [[1, 3, 4, 5], [6]]
    assert paged(5, Order.OLDEST_FIRST) == [[1, 3, 4, 5, 6]]
    assert paged(1, Order.NEWEST_FIRST, verdict=Verdict.REJECT) == [[6], [4], [1]]
    assert paged(2, Order.NEWEST_FIRST, lot="none") == [[]]
    every = all_pages(lambda paging: list_records(history.where, Filter(), replace(paging, size=2)))
    assert [entry.inspection.number for entry in every] == [1, 3, 4, 5, 6]

    newest = list_records(history.where, Filter(), Paging(size=2, order=Order.NEWEST_FIRST))
    issued(history.where, "E", 10)
    assert numbers(list_records(history.where, Filter(), newest.following)) == [4, 3]


def test_a_page_has_a_bounded_size():
    assert [Paging(size=1).size, Paging(size=500).size, Paging().size] == [1, 500, 500]
    for size in (0, 501):
        with pytest.raises(ValueError, match="a page holds"):
            Paging(size=size)


def test_an_entry_is_typed_and_knows_what_later_pages_say_of_it(history):
    (entry,) = list_records(history.where, Filter(), Paging(size=1)).items
    record = entry.inspection
    assert record.verdict is Verdict.REJECT and entry == show(history.where, "1").entry
    assert (record.date, record.summary.causes, entry.replaced_by) == (date(2026, 1, 5), {"length": 1}, 5)
    assert [(one.number, one.action) for one in entry.dispositions] == [
        (2, Action.REWORK),
        (7, Action.RETURN),
    ]
    with pytest.raises(FrozenInstanceError):
        record.verdict = Verdict.ACCEPT


@pytest.mark.parametrize(
    "details", ['{"by":"Lan","disposition":"use-as-is","reason":"Fine"}', '{"by":"Lan"}']
)
def test_a_record_of_an_unknown_kind_is_a_link_of_the_chain_and_no_disposition(history, details):
    history.forge(7, kind="recall", details=details)
    db = history.where
    assert [one.action for one in show(db, "1").entry.dispositions] == [Action.REWORK]
    lot = audit(db, Scope(supplier="Acme"), Lab()).document["suppliers"][0]["history"][0]
    assert (lot["record"], lot["disposition"], lot["latest"]) == (1, "rework", "accept")
    assert verify(db).problems == () and issued(db, "E", 10).document()["record"]["number"] == 8
    with pytest.raises(InputError):
        show(db, "7")

    with Store(db) as store, store.reading() as reader:
        by_kind = {kind: reader.page(kind, Filter(lot="A"), Paging()).items for kind in (*Kind, None)}
    assert [record.number for record in by_kind[Kind.INSPECTION]] == [1, 5]
    assert [record.number for record in by_kind[Kind.DISPOSITION]] == [2]
    classes = [InspectionRecord, DispositionRecord, InspectionRecord, UnknownRecord]
    assert list(map(type, by_kind[None])) == classes and by_kind[None][-1].kind == "recall"


def test_an_export_and_an_audit_give_bytes_and_write_nothing(store):
    sheets = [f"part,length\n{part},10\n" for part in (1, 2, 3)]
    names = ("a/lot.csv", "b/LOT.csv", "../c/lot.csv")
    pdf = issued(store.where, "../A", *sheets, names=names).paths[0].read_bytes()
    before = set(Path().rglob("*"))

    exported = export(store.where, Filter())
    (folder,) = exported.folders
    assert (folder.name, list(exported.index)) == ("000001_A", ["records.csv", "records.xlsx"])
    inputs = ["inputs/lot.csv", "inputs/LOT_2.csv", "inputs/lot_3.csv"]
    assert set(folder.files) == {"record.json", "s.toml", "A.pdf", "A.json", *inputs}
    assert [folder.files[name].decode() for name in inputs] == sheets and folder.files["A.pdf"] == pdf

    files = audit(store.where, Scope(), Lab()).files
    assert list(files) == ["audit_all_2026-01-05.pdf", "audit_all_2026-01-05.json"]
    assert "Acme" in pypdf.PdfReader(io.BytesIO(files["audit_all_2026-01-05.pdf"])).pages[0].extract_text()
    assert set(Path().rglob("*")) == before
    assert verify(store.where, pdfs={"upload": pdf}).confirmed[1].values == {"name": "upload", "number": 1}


def test_a_half_read_export_keeps_no_writer_waiting(history, monkeypatch):
    monkeypatch.setattr("qc.records.store._WAIT_SECONDS", 1)
    folders = export(history.where, Filter()).folders
    next(folders)
    assert dispose(history.where, "D", Action.RETURN, by="Lan", reason="Long").disposition.number == 8
    assert len(list(folders)) == 4


def test_an_audit_counts_the_patterns_that_the_complex_check_saved_and_condemned(store):
    # The circle's diameter may be 50 ±0.35.
    for lot, gauge, circle in (("A", "go", 51), ("B", "go", 51), ("C", "no-go", 50), ("D", "no-go", 51)):
        angles = {f"flange.{hole}-{hole + 1}.angle": 90 for hole in (1, 2, 3)}
        sheet = one_part(flange__gauge=gauge, flange__circle_diameter=[circle, circle], **angles)
        issued(store.where, lot, sheet, text=FLANGE)
    (found,) = audit(store.where, Scope(), Lab()).document["suppliers"]
    assert found["arbitrations"] == {"saved": 2, "condemned": 1}
    assert found["causes"] == [{"name": "flange.position", "parts": 2}]


def test_a_service_leaves_it_to_the_face_to_name_a_flag_or_a_command(history):
    db = history.where
    for job in (
        lambda: show("none.db", "1"),
        lambda: show("postgresql:/broken", "1"),
        lambda: show(db, "Z"),
        lambda: export(db, Filter(lot="Z")),
        lambda: dispose(db, "1", Action.RETURN, by="", reason="Long"),
        lambda: audit(db, Scope(end=date(2020, 1, 1)), Lab()),
        lambda: issued(":memory:", "A", 10),
    ):
        with pytest.raises(InputError) as raised:
            job()
        assert raised.value.key and not any(
            word in repr(raised.value.values) for word in ("--", "qc ", "QC_")
        )


def test_a_lot_that_another_bench_records_meanwhile_is_revised_or_repeated(store):
    db = store.where
    late = issued(db, "A", 10, await_turn=lambda: issued(db, "A", 11))
    assert (late.document()["record"]["replaces"], late.paths[0].name) == (1, "A_r2.pdf")
    assert "000001" in pages(late.paths[0])[0] and not late.repeated
    assert issued(db, "B", 10, await_turn=lambda: issued(db, "B", 10)).repeated
    assert len(store.rows()) == 3


def test_a_commit_that_fails_takes_back_only_the_files_that_it_made(store, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    issued(store.where, "A", 10)
    with pytest.raises(InputError, match=r"is full.*NOT recorded"):
        issued(
            store.where,
            "B",
            10,
            await_turn=lambda: monkeypatch.setattr("sqlalchemy.Connection._commit_impl", fail),
        )
    assert (len(store.rows()), sorted(path.name for path in Path("reports").iterdir())) == (
        1,
        ["A.json", "A.pdf"],
    )


@pytest.fixture
def at_once():
    """Run jobs in threads that start together and take turns often."""

    def at_once(*jobs):
        start = threading.Barrier(len(jobs))
        with ThreadPoolExecutor(len(jobs)) as pool:
            return list(pool.map(lambda job: (start.wait(), job())[1], jobs))

    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield at_once
    sys.setswitchinterval(usual)


def test_threads_share_one_new_store(store, at_once):
    db = store.where

    def bench(name, length, lang):
        for lot in (f"{name}1", f"{name}2"):
            report = issued(db, lot, length, supplier=name, lang=lang)
            dispose(db, lot, Action.REWORK, by=name, reason=lot)
            shown = show(db, lot)
            assert shown.document == report.document() and shown.entry.dispositions[0].reason == lot
            assert verify(db, pdfs={lot: report.paths[0].read_bytes()}, rejudge=[lot]).problems == ()
        assert len(list(export(db, Filter(supplier=name)).folders)) == 2
        (found,) = audit(db, Scope(supplier=name), Lab(), lang).document["suppliers"]
        return found["name"], found["accepted"], found["rejected"], report.document()["lang"]

    benches = [("A", 10, "en"), ("B", 11, "vi"), ("C", 10, "vi"), ("D", 11, "en")]
    assert at_once(*(lambda given=given: bench(*given) for given in benches)) == [
        ("A", 2, 0, "en"),
        ("B", 0, 2, "vi"),
        ("C", 2, 0, "vi"),
        ("D", 0, 2, "en"),
    ]
    assert [row["number"] for row in store.rows()] == list(range(1, 17))


def test_the_same_lot_from_several_threads_is_recorded_once(store, at_once):
    reports = at_once(*[lambda: issued(store.where, "A", 10)] * 4)
    assert sorted(report.repeated for report in reports) == [False, True, True, True]
    assert (len(store.rows()), sorted(path.name for path in Path("reports").iterdir())) == (
        1,
        ["A.json", "A.pdf"],
    )


def test_papers_made_in_threads_have_the_bytes_of_those_made_alone(at_once):
    suppliers = [("Acme", "en"), ("Cơ khí Đông Anh", "vi"), ("Xích líp Hà Nội", "vi"), ("Quux & Zed", "en")]

    def papers(folder, supplier, lang):
        db = f"{folder}/{supplier}.db"
        report = issued(db, "A", 11, supplier=supplier, lang=lang, out=f"{folder}/{supplier}")
        # An audit holds a hash over the time of recording, so both audits are of the same store.
        audited = audit(f"alone/{supplier}.db", Scope(supplier=supplier), Lab(), lang)
        return report.paths[0].read_bytes(), audited.files

    alone = [papers("alone", *given) for given in suppliers]
    together = at_once(*(lambda given=given: papers("together", *given) for given in suppliers))
    assert [ours == theirs for ours, theirs in zip(alone, together, strict=True)] == [True] * 4
