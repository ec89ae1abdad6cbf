import errno
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import DATA, LENGTH, pages


def listed(run, *options):
    return run("records", "list", "--json", *options).json


def test_an_inspection_is_stored_whole(store, inspect, run):
    printed = inspect("L-1", 10, 10.2).json
    assert (
        printed
        == run("records", "show", "l-1", "--json").json
        == json.loads(Path("reports/L-1.json").read_bytes())
    )
    assert [(r["lot"], r["verdict"], r["supplier"]) for r in listed(run)] == [("L-1", "reject", "Acme Gears")]
    assert run("records", "export").status == 0
    for exported, original in (
        ("L-1.pdf", "reports/L-1.pdf"),
        ("s.toml", "s.toml"),
        ("inputs/lot.csv", "lot.csv"),
    ):
        assert Path("export/000001_L-1", exported).read_bytes() == Path(original).read_bytes()
    assert "L-1,Acme Gears,P-1,reject" in Path("export/records.csv").read_text(encoding="utf-8")


def test_the_same_command_twice_counts_once_and_restores_its_report(store, inspect, run):
    first, issued = inspect("L-1", 10), Path("reports/L-1.pdf").read_bytes()
    Path("reports/L-1.pdf").unlink()
    assert inspect("L-1", 10) == first
    assert (len(listed(run)), Path("reports/L-1.pdf").read_bytes()) == (1, issued)


def test_judging_again_makes_a_revision_and_overwrites_nothing(store, inspect, run):
    inspect("L-1", 10.2)
    issued = Path("reports/L-1.pdf").read_bytes()
    inspect("L-1", 10, supplier="Other")
    record = inspect(
        "l-1", 10, supplier="ACME  gears", more=("--reason", "Caliper was out of calibration")
    ).json["record"]
    assert (record["number"], record["revision"], record["replaces"]) == (3, 2, 1)
    assert Path("reports/L-1.pdf").read_bytes() == issued and len(list(Path("reports").glob("*.pdf"))) == 3
    text = pages("reports/l-1_r2.pdf")
    assert "replaces report no. 000001. Reason: Caliper was out" in text[0] and listed(run)[1][
        "hash"
    ] in " ".join(text)
    assert [r["replaced_by"] for r in listed(run)] == [3, None, None]
    assert "record 3 has replaced" in run("records", "verify", "--pdf", "reports/L-1.pdf").out


def test_a_disposition_never_alters_the_verdict(store, inspect, run):
    inspect("L-1", 10.2)
    assert (
        run("records", "dispose", "1", "use-as-is", "--by", "Manager", "--reason", "Fits anyway").status == 0
    )
    (record,) = listed(run)
    assert (record["verdict"], record["dispositions"][0]["by"]) == ("reject", "Manager")
    assert "Fits anyway" in run("records", "show", "1").out and run("records", "verify").status == 0


def test_filters(store, inspect, run):
    inspect("A", 10)
    inspect("B", 11, date="2026-02-01")
    inspect("C", 10, supplier="x' OR '1'='1", date="2026-03-01")
    for options, lots in (
        (("--supplier", " acme GEARS"), "AB"),
        (("--supplier", "x' OR '1'='1"), "C"),
        (("--supplier", "%"), ""),
        (("--verdict", "accept", "--part", "p-1"), "AC"),
        (("--from", "2026-02-01", "--to", "28/02/2026"), "B"),
    ):
        assert "".join(record["lot"] for record in listed(run, *options)) == lots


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


def test_a_changed_pdf_or_an_unknown_head_is_found(store, inspect, run, write):
    inspect("A", 10)
    assert run("records", "verify", "--pdf", "reports/A.pdf", "--head", listed(run)[0]["hash"]).status == 0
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


def test_eight_writers_at_once(store, run, write):
    write("s.toml", LENGTH)
    write("a.csv", "length\n10\n")
    script = (
        "import sys; from qc.cli import commands\nfor n in 'abc': commands.main(['inspect', 's.toml',"
        " 'a.csv', '--lot', sys.argv[1] + n], standalone_mode=False)"
    )
    writers = [
        subprocess.Popen([sys.executable, "-c", script, str(n)], stdout=subprocess.DEVNULL) for n in range(8)
    ]
    assert [writer.wait() for writer in writers] == [0] * 8
    assert sorted(record["lot"] for record in listed(run)) == [f"{n}{lot}" for n in range(8) for lot in "abc"]
    assert (
        run("records", "verify", *(f"--pdf={pdf}" for pdf in Path("reports").glob("*.pdf"))).out.count(
            "is the report of"
        )
        == 24
    )


@pytest.mark.parametrize("after", ["store._append", "store.add_inspection", "write_beside"])
def test_a_kill_in_mid_write_loses_nothing(store, inspect, run, after):
    inspect("A", 10)
    script = f"""
import os
from qc.cli import main
from qc.services import issuing
real = issuing.{after}
issuing.{after} = lambda *arguments: (real(*arguments), os._exit(9))
main(["inspect", "s.toml", "lot.csv", "--lot", "B", "--supplier", "Acme Gears", "--date", "2026-01-05"])
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 9
    assert ([record["lot"] for record in listed(run)], run("records", "verify").status) == (["A"], 0)
    assert inspect("B", 10).json["record"]["number"] == 2
    assert sorted(path.name for path in Path("reports").iterdir()) == ["A.json", "A.pdf", "B.json", "B.pdf"]


def test_a_full_disk_leaves_neither_a_record_nor_half_a_report(store, inspect, run, monkeypatch):
    inspect("A", 10)
    calls = iter([None, OSError(errno.ENOSPC, "No space left on device")])

    def fsync(descriptor):
        if error := next(calls):
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    ran = inspect("B", 10)
    assert (ran.status, ran.out) == (2, "") and "NOT recorded" in ran.err and "No space" in ran.err
    assert (len(listed(run)), sorted(path.name for path in Path("reports").iterdir())) == (
        1,
        ["A.json", "A.pdf"],
    )


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://me:s3cret@/lots?host=no-such-folder",
        "postgresql://me@/lots?password=s3cret&host=no-such-folder",
        "mysql://me:s3cret@/lots",
        "postgresql:/me:s3cret@/lots",
        "postgresql://me:a@s3cret@/lots",
    ],
)
def test_an_unreachable_store_is_told_without_its_password(inspect, url, tmp_path):
    ran = inspect("A", 10, more=("--db", url.replace("no-such-folder", str(tmp_path / "none"))))
    assert ran.status == 2 and "NOT recorded" in ran.err and "s3cret" not in ran.err + ran.out
    assert not list(Path().rglob("*.pdf"))


def test_a_newer_store_is_refused(store, inspect, run):
    inspect("A", 10)
    store.execute("UPDATE lotqc_meta SET value = '2' WHERE key = 'version'")
    for ran in (inspect("B", 10), run("records", "list"), run("records", "verify")):
        assert ran.status == 2 and "newer" in ran.err


def test_looking_makes_no_store(run, write):
    assert run("records", "list").status == 2 and not Path("reports").exists()
    assert run("records", "verify", "--db", write("text.db", "not a database" * 99)).status == 2


def test_a_version_1_store_opens_whole(inspect, run, monkeypatch):
    monkeypatch.setenv("QC_DB", str(shutil.copy(DATA / "records-v1.db", "old.db")))
    found = [(r["lot"], r["verdict"], r["revision"], len(r["dispositions"])) for r in listed(run)]
    assert found == [("L-1", "reject", 1, 1), ("L-1", "accept", 2, 0)]
    assert run("records", "verify", "--rejudge", "all").status == run("records", "export").status == 0
    assert "REJECT" in pages("export/000001_L-1/L-1.pdf")[0]
    assert run("audit", "--supplier", "nhà cung cấp a", "--json").json["suppliers"][0]["rejected"] == 1
    assert inspect("L-2", 10).json["record"]["number"] == 4 and run("records", "verify").status == 0
