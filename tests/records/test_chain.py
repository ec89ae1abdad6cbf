"""What `records verify` finds, and that nothing changed is handed out."""

import json
from pathlib import Path

import pytest

from tests.judge import patterns
from tests.records.conftest import hash_of


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        (["UPDATE lotqc_records SET verdict = 'accept' WHERE number = 2"], "record 2 has been edited"),
        (
            ["UPDATE lotqc_records SET details = 'x', files = 'x' WHERE number = 2"],
            "record 2 has been edited",
        ),
        (["DELETE FROM lotqc_records WHERE number = 1"], "record 1 has been removed"),
        (["DELETE FROM lotqc_records WHERE number = 3"], "record 3 has been removed"),
        (["DELETE FROM lotqc_records"], "records 1 to 3 have been removed"),
        (
            [
                "UPDATE lotqc_records SET number = 9 - number WHERE number < 3",
                "UPDATE lotqc_records SET number = number - 6 WHERE number > 3",
            ],
            "reordered",
        ),
        (["UPDATE lotqc_files SET content = 'x'"], "the pdf of record 2 has been edited"),
        (["DELETE FROM lotqc_files"], "the input of record 3 has been removed"),
        (
            [
                "DELETE FROM lotqc_records WHERE number = 3",
                (
                    "UPDATE lotqc_meta SET value = (SELECT '2 ' || hash FROM lotqc_records WHERE number = 2)"
                    " WHERE key = 'head'"
                ),
            ],
            "belong to no record",
        ),
    ],
)
def test_tampering_is_found(store, inspect, run, statements, words):
    for lot, length in (("A", 10), ("B", 11), ("C", 10.05)):
        inspect(lot, length)
    assert run("records", "verify", "--rejudge", "all").status == 0
    store.execute(*statements)
    ran = run("records", "verify")
    assert ran.status == 1 and words in ran.out


def test_a_changed_pdf_or_an_unknown_head_is_found(store, inspect, run, write, listed):
    inspect("A", 10)
    assert run("records", "verify", "--pdf", "reports/A.pdf", "--head", listed()[0]["hash"]).status == 0
    assert (
        run("records", "verify", "--pdf", write("b.pdf", Path("reports/A.pdf").read_bytes() + b" ")).status
        == 1
    )
    assert run("records", "verify", "--head", "f" * 64).status == 1


def test_judging_again_finds_a_verdict_that_the_inputs_do_not_give(store, inspect, run, monkeypatch):
    with monkeypatch.context() as faulty:
        faulty.setattr("qc.judge.limits.NOISE", 1.0)
        assert inspect("A", 10.2).status == 0
    ran = run("records", "verify", "--rejudge", "1")
    assert ran.status == 1 and "the verdict is reject, not accept" in ran.out


def changes(ran):
    return [line.removeprefix("CHANGED: ") for line in ran.out.splitlines() if line.startswith("CHANGED: ")]


@pytest.fixture
def four_records(store, inspect, dispose):
    inspect("A", 11)
    for _ in range(3):
        dispose(1)
    return store


def test_each_record_hashes_all_its_columns_and_the_record_before(four_records, run):
    rows = four_records.rows()
    assert [row["hash"] for row in rows] == [hash_of(row) for row in rows]
    assert [row["previous"] for row in rows] == ["0" * 64] + [row["hash"] for row in rows[:-1]]
    whole = f"The chain is whole: 4 records. The last one's hash is {rows[3]['hash']}.\n"
    assert run("records", "verify") == (0, whole, "")


def test_an_edit_of_any_column_is_found(four_records, run):
    row = four_records.rows()[1]
    for name in row.keys() - {"number"}:
        four_records.execute(f'''UPDATE lotqc_records SET "{name}" = '7' WHERE number = 2''')
        ran = run("records", "verify")
        assert ran.status == 1 and "record 2 has been edited" in ran.out and "is whole" not in ran.out, name
        four_records.forge(2, **row)
    assert run("records", "verify").status == 0


@pytest.mark.parametrize(
    ("statement", "found"),
    [
        ("DELETE FROM lotqc_records WHERE number = 2", "record 2 has been removed"),
        ("DELETE FROM lotqc_records WHERE number IN (2, 3)", "records 2 to 3 have been removed"),
        ("DELETE FROM lotqc_records WHERE number = 4", "record 4 has been removed"),
        ("DELETE FROM lotqc_records WHERE number > 2", "records 3 to 4 have been removed"),
        *(
            (statement, "the last record is not the one that was stored last")
            for statement in (
                "UPDATE lotqc_meta SET value = '4 f00d' WHERE key = 'head'",
                "UPDATE lotqc_meta SET value = '3 f00d' WHERE key = 'head'",
                "UPDATE lotqc_meta SET value = 'none' WHERE key = 'head'",
                "DELETE FROM lotqc_meta WHERE key = 'head'",
            )
        ),
        (
            "INSERT INTO lotqc_files VALUES ('a', 'x'), ('b', 'y')",
            "2 stored files belong to no record: one has been removed or edited",
        ),
    ],
)
def test_one_change_is_told_once_and_exactly(four_records, run, statement, found):
    four_records.execute(statement)
    ran = run("records", "verify")
    assert (ran.status, changes(ran)) == (1, [found])


def test_a_record_before_the_first_is_out_of_order(four_records, run):
    four_records.execute("UPDATE lotqc_records SET number = 0 WHERE number = 4")
    assert changes(run("records", "verify"))[0] == "record 0 is out of order"


def test_a_forged_record_with_a_fitting_hash_breaks_the_next_link(four_records, run):
    four_records.forge(2, verdict="accept")
    (found,) = changes(run("records", "verify"))
    assert found.startswith("record 3 does not follow the one before it")


def test_a_noted_hash_shows_a_rewritten_end(four_records, run):
    hashes = [row["hash"] for row in four_records.rows()]
    four_records.forge(4, verdict="accept")
    assert run("records", "verify", "--head", f" {hashes[2].upper()} ").status == 0
    assert run("records", "verify", "--head", "0" * 64).status == 0
    ran = run("records", "verify", "--head", hashes[3])
    assert ran.status == 1 and f"no record has the hash {hashes[3]}" in ran.out


def test_a_removed_last_record_leaves_a_gap_for_good(four_records, run, dispose):
    four_records.execute("DELETE FROM lotqc_records WHERE number = 4")
    assert "no. 5" in dispose(1).out
    assert changes(run("records", "verify")) == ["record 4 has been removed"]


@pytest.mark.parametrize("head", ["3 f00d", "none"])
def test_nothing_is_added_after_a_head_that_was_put_back(four_records, inspect, dispose, head):
    four_records.execute(f"UPDATE lotqc_meta SET value = '{head}' WHERE key = 'head'")
    for ran in (dispose(1), inspect("B", 10)):
        assert ran.status == 2 and "changed from outside" in ran.err
    assert len(four_records.rows()) == 4 and not Path("reports/B.pdf").exists()


def test_only_a_pdf_that_was_issued_is_known_and_each_by_its_own_record(store, inspect, run):
    inspect("A", 10)
    inspect("B", 10)
    ran = run("records", "verify", *(f"--pdf=reports/{name}" for name in ("B.pdf", "A.json", "A.pdf")))
    assert "B.pdf is the report of record 2.\n" in ran.out and "A.pdf is the report of record 1.\n" in ran.out
    assert ran.status == 1 and "A.json was not issued" in changes(ran)[0] and "is whole" in ran.out


def test_only_the_records_that_are_named_are_judged_again(store, inspect, run, dispose):
    inspect("A", 10, more=("--lot-size", 50))
    dispose(1)
    inspect("B", 11)
    same = "Record {}, judged again, gives the same verdicts."
    assert run("records", "verify", "--rejudge", "B").out.splitlines()[1:] == [same.format(3)]
    assert run("records", "verify", "--rejudge", "all").out.splitlines()[1:] == [
        same.format(n) for n in (1, 3)
    ]
    assert run("records", "verify", "--rejudge", "C").status == 2


def test_judging_again_finds_a_part_that_differs_in_a_lot_that_does_not(store, inspect, run, monkeypatch):
    with monkeypatch.context() as faulty:
        faulty.setattr("qc.judge.limits.NOISE", 0.5)
        inspect("A", 10.2, 11)
    assert changes(run("records", "verify", "--rejudge", "1")) == [
        "record 1, judged again: part 1 is fail, not pass",
        "record 1, judged again: part 1, length is fail, not pass",
    ]


def test_a_size_that_only_today_s_program_works_out_is_no_difference(store, run, write, monkeypatch):
    plate = [0, 40, 40 + 30j, 30j]
    with monkeypatch.context() as earlier:
        earlier.setattr("qc.judge.holes.elements.ElementCheck._rows", lambda self, sizes: [])
        run(
            "inspect",
            write("plate.toml", patterns.spec(patterns.at(plate))),
            write("A.csv", patterns.lot(patterns.located(plate))),
        )
    assert "p.1-3.distance" not in Path("reports/A.json").read_text(encoding="utf-8")
    assert "p.1-3.distance" in run("inspect", "plate.toml", "A.csv", "--dry-run", "--json").out
    verified = run("records", "verify", "--rejudge", "1")
    assert (verified.status, changes(verified)) == (0, [])


@pytest.mark.parametrize("harm", ["UPDATE lotqc_files SET content = 'forged'", "DELETE FROM lotqc_files"])
@pytest.mark.parametrize("role", ["pdf", "json", "spec", "input"])
def test_a_changed_file_is_never_handed_out(store, inspect, run, role, harm):
    inspect("A", 11)
    Path("reports/A.pdf").unlink()
    (digest,) = (file["sha256"] for file in json.loads(store.rows()[0]["files"]) if file["role"] == role)
    store.execute(f"{harm} WHERE sha256 = '{digest}'")
    ran = run("records", "export")
    assert ran.status == 2 and f"record 1: its {role} has been changed or removed" in ran.err
    assert not Path("export").exists()
    assert run("records", "show", "1").status == (2 if role == "json" else 0)
    is_report = role in ("pdf", "json")
    assert (inspect("A", 11).status, Path("reports/A.pdf").exists()) == (
        (2, False) if is_report else (1, True)
    )


def test_a_file_swapped_for_another_stored_one_is_not_handed_out(store, inspect, run):
    inspect("A", 11)
    inspect("B", 10)
    bad, good = (json.loads(row["files"])[-1]["sha256"] for row in store.rows())
    store.execute(
        f"UPDATE lotqc_files SET content = (SELECT content FROM lotqc_files WHERE sha256 = '{good}')"
        f" WHERE sha256 = '{bad}'"
    )
    assert run("records", "show", "A", "--json")[:2] == (2, "")
    assert changes(run("records", "verify")) == ["the json of record 1 has been edited"]


def test_a_damaged_record_is_told_as_such(store, inspect, run):
    inspect("A", 10)
    store.execute("UPDATE lotqc_records SET details = 'x'")
    for ran in (run("records", "list"), run("audit")):
        assert ran.status == 2 and "record 1 is damaged" in ran.err and "qc records verify" in ran.err
