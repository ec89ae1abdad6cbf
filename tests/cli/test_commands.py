"""The commands, as a user runs them."""

import json
import os
import signal
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import pytest

import qc
from qc.core.files import safe_name
from tests.helpers import FLANGE, LENGTH, ROOT, SPROCKET, pages, process, sheet

ISSUED = ["a.json", "a.pdf", "records.db"]


@pytest.mark.parametrize(
    ("cell", "status", "written"), [("10", 0, ISSUED), ("11", 1, ISSUED), ("x", 2, []), ("10\nB,", 3, ISSUED)]
)
def test_exit_status(run, write, cell, status, written):
    ran = run("inspect", write("s.toml", LENGTH), write("a.csv", f"part,length\nA,{cell}\n"))
    assert ran.status == status
    assert sorted(path.name for path in Path().glob("reports/*")) == written


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        ("nonsense",),
        ("inspect", "none.toml", "none.csv"),
        ("inspect", "s.toml", "."),
        ("inspect", "s.toml", "s.toml", "--date", "soon"),
    ],
)
def test_every_failure_gives_2_without_a_traceback(run, write, arguments):
    write("s.toml", LENGTH)
    ran = run(*arguments)
    assert (ran.status, ran.out) == (2, "") and ran.err and "Traceback" not in ran.err


def test_a_bug_gives_2_as_well(run, write, monkeypatch):
    monkeypatch.setattr("qc.services.judging.judge", lambda *_: 1 / 0)
    ran = run("inspect", write("s.toml", LENGTH), write("a.csv", "length\n10\n"))
    assert ran.status == 2 and "ZeroDivisionError" in ran.err and "Traceback" not in ran.err


def test_a_dry_run_writes_nothing_and_python_gives_the_same(run, write):
    ran = run(
        "inspect",
        write("s.toml", SPROCKET),
        write("a.csv", "Lot: 7\npart,M_R\n007,162.4\n"),
        "--dry-run",
        "--json",
        "--date",
        "2026-01-02",
    )
    assert ran.json == qc.inspect("s.toml", Path("a.csv"), date="2026-01-02")
    assert (ran.json["format"], ran.json["record"], sorted(os.listdir())) == (1, None, ["a.csv", "s.toml"])  # noqa: PTH208


@pytest.mark.parametrize("kind", ["sprocket", "holes", "chain", "bearing", "dimension"])
def test_a_new_spec_works_as_it_is(run, write, kind):
    spec = write("s.toml", run("new", kind).out)
    assert run("limits", spec, "--json").json["characteristics"]
    assert "* Required" in run("limits", spec).out and "part," in run("template", spec).out


def test_sample_size(run, write):
    assert (
        "Take 80 of the 500 parts. The lot is rejected if 2 or more"
        in run("sample", "--aql", 0.65, "--lot-size", 500).out
    )
    assert (
        run("sample", ROOT / "specs/sprocket-1785.toml", "--lot-size", 120, "--json").json["sample_size"] == 5
    )
    assert run("sample", write("s.toml", LENGTH), "--lot-size", 9, "--json").json["sample_size"] == 9


@pytest.mark.parametrize(
    ("flags", "size", "accept"),
    [("", 80, 1), ("--severity tightened", 125, 1), ("--aql 2,5", 50, 3), ("--aql 2.5 --level I", 20, 1)],
)
def test_an_option_replaces_only_its_own_part_of_the_specs_plan(run, write, flags, size, accept):
    """MIL-STD-105E, tables I, II-A and II-B: 500 parts are letter H at level II, and F at level I."""
    spec = write("s.toml", LENGTH + "[acceptance]\naql = 0.65\n")
    found = run("sample", spec, "--lot-size", 500, "--json", *flags.split()).json
    assert (found["sample_size"], found["accept"]) == (size, accept)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sample --lot-size 5", "give a spec, or --aql"),
        ("read s.toml", "name a file of readings after the spec"),
        ("template bare.toml", "bare.toml: names nothing to measure"),
        ("new chain --output s.toml", "s.toml: exists already"),
        ("inspect s.toml a.csv --dry-run --export r.csv", "--dry-run writes nothing"),
    ],
)
def test_a_job_that_cannot_be_done_says_why_and_writes_nothing(run, write, line, cause):
    write("s.toml", LENGTH)
    write("bare.toml", "")
    write("a.csv", "length\n10\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    ran = run(*line.split())
    assert ran.status == 2
    assert cause in ran.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_an_export_that_fails_says_that_the_lot_is_recorded(run, write):
    ran = run("inspect", write("s.toml", LENGTH), write("a.csv", "length\n10\n"), "--export", "a.csv/r.csv")
    assert ran.status == 2
    assert "The lot is recorded" in ran.err
    assert len(run("records", "list", "--json").json) == 1


def test_read_shows_how_a_file_was_understood_and_its_aliases_work(run, write):
    header = [
        "part",
        "Over pin size (mm)",
        "Weight",
        *(f"CIR_{hole}.{axis}" for hole in range(1, 5) for axis in "XY"),
    ]
    write(
        "a.csv",
        sheet(header, ["A", "162,2", 20, 25, 0, 0, 25, -25, 0, 0, -25], separator=";").encode("utf-16"),
    )
    ran = run("read", write("s.toml", SPROCKET + FLANGE), "a.csv")
    assert all(words in ran.out for words in ("semicolons; utf-16; a row a part", "1 part", '# "Weight"'))
    aliases = ran.out[ran.out.index("\n[aliases]") :]
    assert tomllib.loads(aliases)["aliases"] == {
        "Over pin size (mm)": "over_pins",
        "CIR_*.X": "flange.*.x",
        "CIR_*.Y": "flange.*.y",
    }
    assert (
        qc.inspect(
            write("s.toml", f'{SPROCKET}{FLANGE}[inspection]\nignore = ["weig*"]{aliases}'), "a.csv"
        ).verdict
        == "accept"
    )


@pytest.mark.parametrize(("files", "status"), [("a", 0), ("ah", 3), ("ahr", 1), ("ahrx", 2)])
def test_batch_gives_the_worst_status(run, write, files, status):
    contents = {"a": "length\n10\n", "h": "length,other\n10,1\n", "r": "length\n11\n", "x": "length\n1x\n"}
    for name in files:
        write(f"lots/{name}.csv", contents[name])
    assert run("batch", write("s.toml", LENGTH), "lots", "--dry-run", "--jobs", 1).status == status


@pytest.mark.parametrize("method", ["spawn", "fork"] if os.name == "posix" else ["spawn"])
def test_batch_records_every_good_lot_in_order(run, write, method):
    write("lots/1.csv", "lot,part,length\n" + "".join(f"L{n},1,{10 + n % 2}\n" for n in range(6)))
    write("lots/2.csv", "part,length\n1,ten\n")
    write("lots/3.csv", "Lot size: 1\npart,length\n1,10\n2,10\n")
    write("lots/a/4.csv", "length\n10\n")
    write("lots/b/4.csv", "length\n10.01\n")
    script = (
        f"import multiprocessing; multiprocessing.set_start_method('{method}'); from qc.cli import main;"
        " main()"
    )
    arguments = ["batch", write("s.toml", LENGTH), "lots", "--jobs", "3", "--supplier", "S"]
    ran = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=False
    )
    assert ran.returncode == 2
    assert "2.csv, line 2" in ran.stderr
    assert "5 accepted, 3 rejected, 0 on hold, 2 could not" in ran.stdout
    assert [r["lot"] for r in run("records", "list", "--json").json] == [
        *(f"L{n}" for n in range(6)),
        "lots/a/4.csv",
        "lots/b/4.csv",
    ]
    assert ["Tightened" in pages(f"reports/L{n}.pdf")[0] for n in (2, 3)] == [False, True]
    assert run("records", "verify", "--rejudge", "all").status == 0


@pytest.mark.skipif(os.name != "posix", reason="sends Ctrl-C as a terminal does, to a process group")
def test_ctrl_c_ends_a_batch_and_keeps_the_chain_whole(run, write):
    write("a.csv", "lot,length\n" + "".join(f"L{n},10\n" for n in range(2000)))
    # A test run in the background may have inherited an ignored SIGINT.
    script = "import signal as s; s.signal(s.SIGINT, s.default_int_handler); from qc.cli import main; main()"
    command = [sys.executable, "-c", script, "batch", write("s.toml", LENGTH), "a.csv", "--jobs", "3"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as batch:
        try:
            while batch.poll() is None and not Path("reports/L3.pdf").exists():
                time.sleep(0.01)
            os.killpg(batch.pid, signal.SIGINT)
            assert b"Traceback" not in batch.communicate(timeout=120)[1]
        finally:
            batch.kill()
    assert (batch.returncode, run("records", "verify").status) == (2, 0)
    assert len(run("records", "list", "--json").json) == len(list(Path("reports").glob("*.pdf")))


def test_the_version(run):
    assert run("--version").out == f"lotqc, version {qc.__version__}\n"


def test_the_quick_commands_load_no_heavy_library(write):
    ran = process(
        "limits", write("s.toml", SPROCKET + FLANGE), env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    )
    loaded = {line.rpartition("|")[2].strip() for line in ran.stderr.decode().splitlines()}
    assert "click" in loaded and not loaded & {"pandas", "numpy", "scipy", "reportlab", "sqlalchemy"}


@pytest.mark.parametrize(
    ("encoding", "verdict"), [("cp1258", "CHÂ\u0301P NHÂ\u0323N"), ("ascii", "CHAP NHAN")]
)
def test_a_console_that_is_not_unicode(write, encoding, verdict):
    arguments = (
        "inspect",
        write("s.toml", FLANGE),
        write("a.csv", "part,flange.gauge\n齿,NG\n"),
        "--lang",
        "vi",
        "--dry-run",
    )
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    ran = process(*arguments, env=environment)
    assert ran.returncode == 1 and verdict in ran.stdout.decode(encoding)
    assert json.loads(process(*arguments, "--json", env=environment).stdout)["parts"][0]["id"] == "齿"


def test_a_report_that_is_open_in_a_viewer_is_left_alone(run, write):
    Path("reports/a.pdf").mkdir(parents=True)  # as unreadable and as unwritable as a locked file
    assert run("inspect", write("s.toml", LENGTH), write("a.csv", "length\n10\n")).status == 0
    assert "ACCEPT" in pages("reports/a_2.pdf")[0]


def test_wildcards_are_expanded_as_windows_leaves_them(run, write):
    for name in "ab":
        write(f"{name}.csv", f"part,length\n{name},10\n")
    assert (
        run("inspect", write("s.toml", LENGTH), "*.csv", "--dry-run", "--json").json["lot"]["inspected"] == 2
    )


@pytest.mark.parametrize(
    ("lot", "name"),
    [("../L/1", "L_1"), ("CON", "_CON"), ('a:b*?"<>|.', "a_b"), ("..", "lot"), ("Lô 5", "Lô_5")],
)
def test_file_names_are_safe_on_windows(lot, name):
    assert safe_name(lot) == name


@pytest.mark.parametrize(
    ("paths", "lot"), [(["."], "March"), (["1.dfq", "2.dfq"], "March"), (["2.dfq"], "2")]
)
def test_a_machines_one_part_files_without_a_lot_id_go_by_their_folder(run, write, monkeypatch, paths, lot):
    write("s.toml", LENGTH)
    for part in (1, 2):
        write(f"March/{part}.dfq", f"K0100 1\nK1001 P-1\nK2002/1 length\nK0001/1 10.0\nK0014/1 S{part}\n")
    monkeypatch.chdir("March")
    assert run("inspect", "../s.toml", *paths, "--dry-run", "--json").json["lot"]["id"] == lot
