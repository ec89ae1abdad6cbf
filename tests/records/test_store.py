import errno
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import DATA, LENGTH, pages


def test_an_inspection_is_stored_whole(store, inspect, run, listed):
    printed = inspect("L-1", 10, 10.2).json
    assert (
        printed
        == run("records", "show", "l-1", "--json").json
        == json.loads(Path("reports/L-1.json").read_bytes())
    )
    assert [(r["lot"], r["verdict"], r["supplier"]) for r in listed()] == [("L-1", "reject", "Acme Gears")]
    assert run("records", "export").status == 0
    for exported, original in (
        ("L-1.pdf", "reports/L-1.pdf"),
        ("s.toml", "s.toml"),
        ("inputs/lot.csv", "lot.csv"),
    ):
        assert Path("export/000001_L-1", exported).read_bytes() == Path(original).read_bytes()
    assert "L-1,Acme Gears,P-1,reject" in Path("export/records.csv").read_text(encoding="utf-8")


def test_the_same_command_twice_counts_once_and_restores_its_report(store, inspect, run, listed):
    first, issued = inspect("L-1", 10), Path("reports/L-1.pdf").read_bytes()
    Path("reports/L-1.pdf").unlink()
    assert inspect("L-1", 10) == first
    assert (len(listed()), Path("reports/L-1.pdf").read_bytes()) == (1, issued)


def test_judging_again_makes_a_revision_and_overwrites_nothing(store, inspect, run, listed):
    inspect("L-1", 10.2)
    issued = Path("reports/L-1.pdf").read_bytes()
    inspect("L-1", 10, supplier="Other")
    record = inspect(
        "l-1", 10, supplier="ACME  gears", more=("--reason", "Caliper was out of calibration")
    ).json["record"]
    assert (record["number"], record["revision"], record["replaces"]) == (3, 2, 1)
    assert Path("reports/L-1.pdf").read_bytes() == issued and len(list(Path("reports").glob("*.pdf"))) == 3
    text = pages("reports/l-1_r2.pdf")
    assert "whose verdict was REJECT. Reason: Caliper was out" in text[0] and listed()[1]["hash"] in " ".join(
        text
    )
    assert [r["replaced_by"] for r in listed()] == [3, None, None]
    assert "Record 3 has replaced" in run("records", "verify", "--pdf", "reports/L-1.pdf").out


def test_a_revision_without_a_reason_says_what_changed(inspect, run, write):
    def changed(revision):
        text = pages(f"reports/A_r{revision}.pdf")[0].partition("replaces")[2][:160]
        return [words for words in ("the spec", "the readings", "the lot's details") if words in text]

    inspect("A", 10)
    inspect("A", 10.01)
    inspect("A", 10.01, part="p-1")
    inspect("A", 10.01, part="p-1", more=("--inspector", "Lan"))
    inspect("A", 10.02, part="p-1")
    assert [changed(revision) for revision in (2, 3, 4, 5)] == [
        ["the readings"],
        ["the spec"],
        ["the lot's details"],
        ["the readings", "the lot's details"],
    ]


def test_a_disposition_never_alters_the_verdict(store, inspect, run, listed):
    inspect("L-1", 10.2)
    assert (
        run("records", "dispose", "1", "use-as-is", "--by", "Manager", "--reason", "Fits anyway").status == 0
    )
    (record,) = listed()
    assert (record["verdict"], record["dispositions"][0]["by"]) == ("reject", "Manager")
    assert "Fits anyway" in run("records", "show", "1").out and run("records", "verify").status == 0


def test_eight_writers_at_once(store, run, write, listed):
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
    assert sorted(record["lot"] for record in listed()) == [f"{n}{lot}" for n in range(8) for lot in "abc"]
    assert (
        run("records", "verify", *(f"--pdf={pdf}" for pdf in Path("reports").glob("*.pdf"))).out.count(
            "is the report of"
        )
        == 24
    )


@pytest.mark.parametrize("after", ["Writer._keep", "Writer.add_inspection", "issuing.write_beside"])
def test_a_kill_in_mid_write_loses_nothing(store, inspect, run, after, listed):
    inspect("A", 10)
    script = f"""
import os
from qc.cli import main
from qc.records.writer import Writer
from qc.services import issuing
real = {after}
{after} = lambda *arguments: (real(*arguments), os._exit(9))
main(["inspect", "s.toml", "lot.csv", "--lot", "B", "--supplier", "Acme Gears", "--date", "2026-01-05"])
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 9
    assert ([record["lot"] for record in listed()], run("records", "verify").status) == (["A"], 0)
    assert inspect("B", 10).json["record"]["number"] == 2
    assert sorted(path.name for path in Path("reports").iterdir()) == ["A.json", "A.pdf", "B.json", "B.pdf"]


def test_a_full_disk_leaves_neither_a_record_nor_half_a_report(store, inspect, run, monkeypatch, listed):
    inspect("A", 10)
    calls = iter([None, OSError(errno.ENOSPC, "No space left on device")])

    def fsync(descriptor):
        if error := next(calls):
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    ran = inspect("B", 10)
    assert (ran.status, ran.out) == (2, "") and "NOT recorded" in ran.err and "No space" in ran.err
    assert (len(listed()), sorted(path.name for path in Path("reports").iterdir())) == (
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
    store.execute("UPDATE lotqc_meta SET value = '3' WHERE key = 'version'")
    for ran in (inspect("B", 10), run("records", "list"), run("records", "verify")):
        assert ran.status == 2 and "newer" in ran.err


def test_looking_makes_no_store(run, write):
    assert run("records", "list").status == 2 and not Path("reports").exists()
    assert run("records", "verify", "--db", write("text.db", "not a database" * 99)).status == 2


def test_a_version_1_store_opens_whole(inspect, run, monkeypatch, listed):
    monkeypatch.setenv("QC_DB", str(shutil.copy(DATA / "records-v1.db", "old.db")))
    found = [(r["lot"], r["verdict"], r["revision"], len(r["dispositions"])) for r in listed()]
    assert found == [("L-1", "reject", 1, 1), ("L-1", "accept", 2, 0)]
    assert run("records", "verify", "--rejudge", "all").status == run("records", "export").status == 0
    assert "REJECT" in pages("export/000001_L-1/L-1.pdf")[0]
    assert run("audit", "--supplier", "nhà cung cấp a", "--json").json["suppliers"][0]["rejected"] == 1
    assert inspect("L-2", 10).json["record"]["number"] == 4 and run("records", "verify").status == 0
