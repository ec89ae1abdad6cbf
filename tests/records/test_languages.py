"""What the commands on records print, and how they fail, in both languages."""

import re
import sqlite3
from pathlib import Path

import openpyxl
import pytest

from qc.records.store import Store

VIETNAMESE = ("--lang", "vi")
ENGLISH_WORD = re.compile(r"\b(the|of|is|has|by|and|no|not|records?|lot|reject|accept|return|error)\b", re.I)


def english_in(text):
    """Outside what a user types."""
    return ENGLISH_WORD.findall(re.sub(r"`.*?`|--\w+|\S+\.(db|csv|xlsx|pdf)", "", text))


def cells(line):
    return re.split(r"\s{2,}", line.strip())


@pytest.fixture
def revised(inspect, dispose):
    """Lot A: rejected in English, returned, and then accepted."""
    inspect("A", 11, 10)
    dispose(1, by="=Lan", reason="Quá dài")
    inspect("A", 10)


def test_the_list_in_both_languages(revised, run, listed):
    assert list(map(cells, run("records", "list").out.splitlines())) == [
        ["No.", "Date", "Lot", "Supplier", "Part", "Verdict", "Parts", "Failed"],
        ["1", "2026-01-05", "A", "Acme Gears", "P-1", "reject", "2", "1", "replaced by 3; return"],
        ["3", "2026-01-05", "A", "Acme Gears", "P-1", "accept", "1", "0", "replaces 1"],
    ]
    text = run("records", "list", *VIETNAMESE).out
    assert cells(text.splitlines()[1])[1:6] == ["05/01/2026", "A", "Acme Gears", "P-1", "không chấp nhận"]
    assert not english_in(text) and listed(*VIETNAMESE) == listed()


def test_a_record_shown_in_another_language_keeps_its_stored_sentences(revised, run):
    stored = run("records", "show", "1", "--json").json
    text = run("records", "show", "1", *VIETNAMESE).out
    assert stored["reasons"] and stored["inputs"][0]["sha256"] in text
    for sentence in stored["reasons"] + stored["warnings"]:
        assert sentence in text
        text = text.replace(sentence, "")
    assert "Xử lý: trả lại =Lan Quá dài" in " ".join(text.split()) and not english_in(text)


def test_an_export_has_a_workbook_in_the_language_and_a_csv_for_scripts(revised, run):
    run("records", "export", "--out", "en")
    assert not english_in(run("records", "export", "--out", "vi", *VIETNAMESE).out)
    assert Path("vi/records.csv").read_bytes() == Path("en/records.csv").read_bytes()
    english, sheet = (openpyxl.load_workbook(f"{lang}/records.xlsx").active for lang in ("en", "vi"))
    assert (english.title, english["F1"].value, english["F2"].value) == ("Records", "Verdict", "reject")
    assert [sheet[cell].value for cell in ("A2", "F1", "F2", "K2", "L2")] == [
        1,
        "Kết luận",
        "không chấp nhận",
        3,
        "trả lại (=Lan: Quá dài)",
    ]
    assert not english_in(" ".join(str(value) for row in sheet.values for value in (sheet.title, *row)))


def test_verifying_and_disposing_in_vietnamese(store, revised, run, dispose):
    whole = run("records", "verify", "--rejudge", "all", "--pdf", "reports/A.pdf", *VIETNAMESE)
    disposed = dispose(3, "use-as-is", more=VIETNAMESE)
    store.execute("DELETE FROM lotqc_records WHERE number = 2", "UPDATE lotqc_files SET content = 'x'")
    broken = run("records", "verify", "--head", "f00d", "--pdf", "lot.csv", *VIETNAMESE)
    assert [ran.status for ran in (whole, disposed, broken)] == [0, 0, 1]
    assert "hồ sơ số 2 đã bị xóa" in broken.out and "chấp nhận nhân nhượng" in disposed.out
    assert not english_in(whole.out + disposed.out + broken.out)


def test_errors_in_both_languages(revised, run, write):
    write("text.db", "not a database" * 99)
    write("empty.db", "")
    write("cut.db", Path("reports/records.db").read_bytes()[:5000])
    for arguments, english in (
        (("records", "list", "--db", "none.db"), "no records here; name the store that holds them (--db"),
        (("records", "list", "--db", "text.db"), "this file is no store of records"),
        (("records", "list", "--db", "empty.db"), "holds no records of this program"),
        (("records", "list", "--db", "cut.db"), "is damaged; restore a backup"),
        (("records", "list", "--db", "sqlite://"), "in a SQLite file or in PostgreSQL"),
        (("records", "list", "--db", "postgres:x"), "no valid URL"),
        (("records", "show", "Z"), "`qc records list`"),
        (("records", "export", "--lot", "Z"), "no record fits"),
        (("records", "dispose", "1", "rework", "--by", " ", "--reason", "x"), "who decided and why"),
        (("audit", "--supplier", "Acme Gear"), 'did you mean "Acme Gears"?'),
        (("audit", "--to", "2020-01-01"), "no such lots"),
    ):
        ran, in_vietnamese = run(*arguments), run(*arguments, *VIETNAMESE)
        assert ran.status == in_vietnamese.status == 2 and english in ran.err, ran.err
        assert not english_in(in_vietnamese.err), in_vietnamese.err
    assert run("records", "list", "--db", "sqlite:///reports/records.db") == run("records", "list")


@pytest.mark.parametrize("db", ["folder", "folder/file/records.db"])
def test_a_store_that_cannot_be_made(inspect, write, db):
    write("folder/file", "")
    assert "cannot be opened" in inspect("A", 10, more=("--db", db)).err
    ran = inspect("A", 10, more=("--db", db, *VIETNAMESE))
    assert ran.status == 2 and "CHƯA được lưu" in ran.err and not english_in(ran.err)


def test_a_store_that_stays_locked(store, revised, dispose, monkeypatch):
    monkeypatch.setattr("qc.records.store._WAIT_SECONDS", 0.05)
    with Store(store.where) as other, other.writing():
        ran = dispose(1, more=VIETNAMESE)
    assert ran.status == 2 and "đã khóa kho hồ sơ quá lâu" in ran.err and dispose(1).status == 0


def test_a_server_that_is_not_there(run, tmp_path):
    pytest.importorskip("psycopg")
    ran = run("records", "list", "--db", f"postgresql://me:s3cret@/lots?host={tmp_path}", *VIETNAMESE)
    assert ran.status == 2 and "không kết nối được với máy chủ hồ sơ" in ran.err and "s3cret" not in ran.err


def test_records_that_have_lost_their_version_get_no_new_one(revised, inspect):
    with sqlite3.connect("reports/records.db") as connection:
        connection.execute("DROP TABLE lotqc_meta")
    ran = inspect("B", 10)
    assert ran.status == 2 and "has lost their version" in ran.err


def test_a_store_that_may_only_be_read(store, revised, dispose, listed):
    if store.engine.name == "sqlite":
        # By byte 18 of its header, SQLite takes a file for one that only a later version may write.
        with Path(store.where).open("r+b") as file:
            file.seek(18)
            file.write(b"\x03")
    else:
        store.execute(f"ALTER DATABASE {store.engine.url.database} SET default_transaction_read_only = on")
    ran = dispose(1)
    assert ran.status == 2 and "you have no right" in ran.err and len(listed()) == 2
