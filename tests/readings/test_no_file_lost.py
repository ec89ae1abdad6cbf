"""No file that may hold readings of a lot is passed over while that lot is accepted."""

import os
import shutil
from pathlib import Path

import pytest

import qc
from qc import InputError, readings
from qc import spec as specs
from qc.readings.file import File
from qc.readings.inputs import unread
from qc.readings.table import Hints, Source
from qc.services.finding import files_of_a_lot
from qc.services.judging import Options, judge_tables, read_tables
from qc.wording import Voice
from tests.helpers import LENGTH, pages, said, workbook

# The length is 9.9 to 10.1.
GOOD = "part,length\n1,10\n"
ALSO_GOOD = "part,length\n2,10.05\n"
BAD = "part,length\n3,11\n"
MISTYPED = "part,length\n4,1x\n"

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, or names that Windows forbids")


@pytest.fixture(autouse=True)
def spec(bench, write):
    return write("s.toml", LENGTH)


@pytest.fixture
def close(monkeypatch):
    """Make a folder unreadable, which its mode would not do for root or on Windows."""

    def close(name):
        iterdir = Path.iterdir

        def refusing(folder):
            if folder == Path(name):
                raise PermissionError(13, "Permission denied")
            return iterdir(folder)

        monkeypatch.setattr(Path, "iterdir", refusing)

    return close


@pytest.fixture
def batched(run):
    """The verdict of each lot of a batch."""

    def batched(*paths):
        ran = run("batch", "s.toml", *paths, "--dry-run", "--json", "--jobs", 1)
        return {outcome["lot"]: outcome["verdict"] for outcome in ran.json}

    return batched


def inspect(*paths, **options):
    return qc.inspect("s.toml", paths, **options)


def names(found):
    return [file["name"] for file in found["inputs"]]


def refused(*paths, **options):
    with pytest.raises(InputError) as caught:
        inspect(*paths, **options)
    assert caught.value.worded(Voice("vi")) != str(caught.value)
    return caught.value


# One lot, from a folder


@pytest.mark.parametrize("name", ["late/b.csv", "late/night/b.csv", "late/b", "late/b.dat", "reports/b.csv"])
@pytest.mark.parametrize(("content", "verdict"), [(BAD, "reject"), (ALSO_GOOD, "accept")])
def test_a_file_in_a_subfolder_holds_the_lot_and_each_cure_works(write, name, content, verdict):
    write("lot/a.csv", GOOD)
    subfolder = Path(write(f"lot/{name}", content)).parent
    found = inspect("lot")
    assert (found.verdict, found["lot"]["id"]) == ("hold", "a")
    assert f"lot/{name}" in found["reasons"][0] and f"name {subfolder.as_posix()} on" in found["reasons"][0]

    assert inspect("lot", subfolder).verdict == verdict
    assert inspect("lot", f"lot/{name}").verdict == verdict
    assert inspect("lot/a.csv").verdict == "accept"
    shutil.move(subfolder, "elsewhere")
    assert inspect("lot").verdict == "accept"


def test_every_command_names_the_file(run, write):
    write("lot/a.csv", GOOD)
    write("lot/late/b.csv", ALSO_GOOD)
    assert "lot/late/b.csv" in run("read", "s.toml", "lot").err
    assert run("inspect", "s.toml", "lot").status == 3
    assert "lot/late/b.csv" in pages("reports/a.pdf")[0]
    assert "thư mục con" in inspect("lot", lang="vi")["reasons"][0]


def test_a_rejected_lot_stays_rejected_and_names_the_file(write):
    write("lot/a.csv", BAD)
    write("lot/late/b.csv", GOOD)
    found = inspect("lot")
    assert found.verdict == "reject" and "lot/late/b.csv" in said(found)


@pytest.mark.parametrize("lot", "AB")
def test_whichever_lot_is_chosen_is_held(write, lot):
    write("lot/a.csv", "lot,part,length\nA,1,10\nB,1,10\n")
    write("lot/late/b.csv", BAD)
    assert inspect("lot", lot=lot).verdict == "hold"


def test_the_spec_cannot_ignore_a_file(write):
    write("s.toml", LENGTH + '[inspection]\nignore = ["*.csv", "lot*", "late"]\n')
    write("lot/a.csv", GOOD)
    write("lot/late/b.csv", BAD)
    assert inspect("lot").verdict == "hold"


def test_a_record_is_revised_when_an_unread_file_comes_or_goes(run, write):
    write("lot/a.csv", GOOD)
    assert run("inspect", "s.toml", "lot").status == 0
    write("lot/late/b.csv", BAD)
    assert [run("inspect", "s.toml", "lot").status for _ in range(2)] == [3, 3]
    shutil.rmtree("lot/late")
    assert run("inspect", "s.toml", "lot").status == 0
    assert [record["verdict"] for record in run("records", "list", "--json").json] == [
        "accept",
        "hold",
        "accept",
    ]


def test_the_stored_list_holds_the_lot_again(write):
    write("lot/a.csv", GOOD)
    write("lot/late/b.csv", BAD)
    plan = specs.load(Path("s.toml"))
    sheet, listed = judge_tables(plan, read_tables(plan, files_of_a_lot([Path("lot")])), Options()).inputs
    files = [File(Source(stored.path, stored.content), Hints()) for stored in (sheet, listed)]
    assert [unread.recognises(file) for file in files] == [False, True]
    tables = [*readings.read([files[0].source], Hints()), *unread.read(files[1:], Hints())]
    assert judge_tables(plan, tables, Options()).verdict == "hold"
    with pytest.raises(InputError, match="line 3: this list of unread files was changed"):
        unread.read([File(Source(listed.path, listed.content + b"x\n"), Hints())], Hints())


def test_a_folder_with_readings_only_in_subfolders(write):
    write("lot/day/a.csv", GOOD)
    write("lot/night/b.csv", BAD)
    error = refused("lot")
    assert error.key == "paths.only_subfolders" and str(Path("lot/night")) in str(error)
    assert inspect("lot", "lot/day").verdict == "hold"
    assert inspect("lot", "lot/day", "lot/night").verdict == "reject"


@pytest.mark.parametrize("out", ["lot/reports", "lot"])
@pytest.mark.parametrize("export", ["results.csv", "results.xlsx"])
@pytest.mark.parametrize("lang", ["en", "vi"])
def test_our_own_output_holds_nothing_and_is_not_read(run, write, out, export, lang):
    write("lot/a.csv", "part,length\n1,11\n")
    assert (
        run("inspect", "s.toml", "lot", "--out", out, "--export", f"{out}/{export}", "--lang", lang).status
        == 1
    )
    write("lot/a.csv", GOOD)
    found = inspect("lot")
    assert (found.verdict, names(found)) == ("accept", ["a.csv"])
    assert export in said(found) and "a.pdf" not in said(found) and "a.json" not in said(found)


@pytest.mark.parametrize(("folder", "verdict"), [("lot/exports", "accept"), ("lot", "reject")])
def test_an_export_away_from_our_reports_is_read_like_any_file_but_holds_nothing(run, write, folder, verdict):
    run("inspect", "s.toml", write("b.csv", BAD), "--export", f"{folder}/results.csv")
    write("lot/a.csv", GOOD)
    found = inspect("lot")
    assert found.verdict == verdict and "results.csv" in said(found) + str(names(found))


@pytest.mark.parametrize(
    "name",
    [
        ".b.csv",
        "~$a.xlsx",
        ".~lock.a.csv#",
        "~WRL0001.tmp",
        ".git/b.csv",
        "x/~$b.xlsx",
        "__MACOSX/b.csv",
        "x/Thumbs.db",
        "records.db-wal",
        "x/s.toml",
        "s.toml.bak",
    ],
)
def test_hidden_files_and_housekeeping_hold_nothing(write, name):
    write("lot/a.csv", GOOD)
    write(f"lot/{name}", BAD)
    found = inspect("lot")
    assert (found.verdict, found["warnings"]) == ("accept", [])


@pytest.mark.parametrize(
    "name", ["cmm.pdf", "b.json", "photos/1.JPG", "cad/p.step", "a.csv.bak", "a.bak", "old/a.csv"]
)
def test_documents_backups_and_copies_are_only_named(write, name):
    write("lot/a.csv", GOOD)
    write(f"lot/{name}", GOOD)
    found = inspect("lot")
    assert found.verdict == "accept" and Path(name).name in found["warnings"][0]


def test_a_namesake_with_other_readings_is_no_copy(write):
    write("lot/a.csv", GOOD)
    write("lot/old/a.csv", GOOD.replace("10", "11"))
    assert inspect("lot").verdict == "hold"


@pytest.mark.parametrize("name", ["b.csv.tmp", "b.bak", "late/b.csv.bak"])
def test_a_leftover_without_its_original_holds_the_lot(write, name):
    write("lot/a.csv", GOOD)
    write("lot/b.pdf", "%PDF")
    write(f"lot/{name}", BAD)
    found = inspect("lot")
    assert found.verdict == "hold" and name in found["reasons"][0]
    assert inspect("lot", f"lot/{name}").verdict == "reject"
    write(f"lot/{name}", "")
    assert inspect("lot").verdict == "accept"


@posix_only
def test_a_linked_folder_is_a_subfolder_and_a_loop_ends(write, batched):
    write("lot/a.csv", GOOD)
    write("share/b.csv", BAD)
    Path("lot/itself").symlink_to(".")
    Path("lot/up").symlink_to("..")
    assert inspect("lot").verdict == "accept"
    Path("lot/late").symlink_to("../share")
    Path("share/back").symlink_to("../lot")
    assert [inspect("lot").verdict, inspect("lot", "share").verdict] == ["hold", "reject"]
    assert batched("lot") == {"a": "accept", "b": "reject"}


@posix_only
@pytest.mark.parametrize("target", ["gone.csv", "b.csv"])
def test_a_broken_link_is_a_file_that_cannot_be_read(write, batched, target):
    write("lot/a.csv", "Lot: A\n" + GOOD)
    Path("lot/b.csv").symlink_to(target)
    assert "b.csv" in str(refused("lot"))
    assert batched("lot") == {"b": "error", "A": "hold"}


def test_a_subfolder_that_cannot_be_opened(write, close, batched):
    write("lot/a.csv", "Lot: A\n" + GOOD)
    write("lot/late/b.csv", BAD)
    close("lot/late")
    found = inspect("lot")
    assert found.verdict == "hold" and "lot/late: this subfolder cannot be opened" in found["reasons"][0]
    assert batched("lot") == {"late": "error", "A": "hold"}
    assert refused("lot/late").key == refused("lot/a.csv", "lot/*/*.csv").key == "paths.closed_folder"


# A batch


@pytest.mark.parametrize(
    ("content", "other_lot"),
    [
        ("Lot: A-1\n" + MISTYPED, "accept"),
        ("Số lô:;a 1\n" + MISTYPED.replace(",", ";"), "accept"),
        ("part,length,lot\n4,1x,A-1\n", "accept"),
        (("Lot: A-1\n" + MISTYPED).encode("utf-16"), "accept"),
        ("lot,part,length\nA-1,4,1x\nB-2,4,11\n", "hold"),
        ("Lot: A-1\n" + MISTYPED + "Lot: B-2\n" + BAD, "hold"),
        ("Lot: A-1\n" + MISTYPED.rstrip(), "hold"),
        ("Lot: A-1\n" + BAD + "\0\0\0\n", "hold"),
        ("4,1x\n5,10\n", "hold"),
        ("<html>Gateway timeout</html>\n", "hold"),
        ("", "hold"),
        ("lot,part,length\n", "hold"),
        ("Lot: A-1\npart,length\n", "hold"),
        (workbook([["Lot: A-1"], ["part", "length"], [3, 11]])[:900], "hold"),
    ],
    ids=range(14),
)
def test_a_batch_holds_the_lots_that_may_have_lost_a_file(write, batched, content, other_lot):
    write("lots/a.csv", "Lot: A-1\n" + GOOD)
    write("lots/b.csv", "Lot: B-2\n" + GOOD)
    write("lots/c.csv", "Lot: A-1\n" + ALSO_GOOD)
    write("lots/nameless.csv", GOOD)
    write("lots/r.csv", "Lot: R-3\n" + BAD)
    write("lots/late/x.csv", content)
    expected = {"x": "error", "A-1": "hold", "B-2": other_lot, "nameless": "accept", "R-3": "reject"}
    assert batched("lots") == expected


@pytest.mark.parametrize(("name", "verdict"), [("x", "accept"), ("A-1 night", "hold")])
def test_a_mistyped_sheet_that_names_no_lot_is_a_lot_of_its_own(write, batched, name, verdict):
    write("lots/a.csv", "Lot: A-1\n" + GOOD)
    write(f"lots/{name}.csv", MISTYPED)
    assert batched("lots") == {name: "error", "A-1": verdict}


def test_a_longer_number_is_another_lot(write, batched):
    write("lots/a.csv", "lot,part,length\nL1,1,10\nL10,1,10\nL100,1,10\n")
    write("lots/x.csv", "Lot: L10\n" + MISTYPED)
    assert batched("lots") == {"x": "error", "L1": "accept", "L10": "hold", "L100": "accept"}


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_batch_names_the_lost_file_and_its_cure_works(run, write, jobs):
    write("lots/a.csv", "Lot: A\n" + GOOD)
    write("lots/x.csv", b"PK\x03\x04")
    ran = run("batch", "s.toml", "lots", "--jobs", jobs)
    assert ran.status == 2 and "A: Not read: lots/x.csv" in ran.err
    assert "lots/x.csv: this could not be read" in pages("reports/A.pdf")[0]
    held = run("batch", "s.toml", "lots", "--jobs", jobs, "--json").json[1]
    assert (held["record"], held["files"]) == (1, [str(Path("lots/a.csv"))])
    Path("lots/x.csv").unlink()
    assert run("batch", "s.toml", "lots", "--jobs", jobs).status == 0


@pytest.mark.parametrize(
    ("stray", "verdict"),
    [("lots/more.dfx", "hold"), ("lots/other/more.dfx", "accept"), ("lots/more.csv", "accept")],
)
def test_a_nameless_lot_may_have_lost_a_file_of_its_machine(write, batched, stray, verdict):
    write("lots/a.dfd", "K0100 1\nK2002/1 length\n")
    write("lots/a.dfx", "10\n")
    write(stray, "11\n")
    assert batched("lots") == {"more": "error", "a": verdict}


@pytest.mark.parametrize("path", ["gone.csv", "gone*.csv"])
def test_a_path_to_nothing_does_not_stop_a_batch(write, batched, path):
    paths = [write("a.csv", "Lot: A\n" + GOOD), path, write("b.csv", GOOD)]
    assert batched(*paths) == {Path(path).stem: "error", "A": "hold", "b": "accept"}


def test_a_batch_accounts_for_what_it_does_not_read(run, write, batched):
    write("lots/a.csv", "Lot: A\n" + GOOD)
    write("lots/drawing.pdf", "%PDF")
    ran = run("batch", "s.toml", "lots", "--jobs", 1, "--out", "lots/reports")
    assert ran.status == 0 and "lots/drawing.pdf" in ran.err
    write("lots/b.csv.tmp", "Lot: A\n" + BAD)
    assert batched("lots") == {"b.csv": "error", "A": "hold"}


# Wildcards


@pytest.mark.parametrize("path", ["L[1]/*.csv", "L[1]/a[1].cs?", "L[1]*/a[1].csv", "L[1]", "L[1]/a[1].csv"])
def test_brackets_are_never_wild(write, path):
    write("L1/a1.csv", GOOD)
    write("L[1]/a[1].csv", BAD)
    assert inspect(path).verdict == inspect(Path(path).absolute()).verdict == "reject"


@posix_only
@pytest.mark.parametrize("folder", ["L?", "L*", "**"])
def test_a_folder_that_exists_is_not_a_wildcard(write, folder):
    write("L1/a.csv", GOOD)
    write(f"{folder}/b.csv", BAD)
    assert names(inspect(f"{folder}/*.csv")) == ["b.csv"]


def test_wildcards_match_folders_and_pass_over_lock_files(write):
    for name, content in {
        "L1/a.csv": GOOD,
        "L2/b.csv": ALSO_GOOD,
        "L2/~$b.csv": "x",
        "L2/.c.csv": BAD,
        "L33/d.csv": BAD,
        "L4": "x",
    }.items():
        write(name, content)
    assert names(inspect("L?/*.csv")) == ["a.csv", "b.csv"]
    assert names(inspect("L1/../L2/.*.csv")) == [".c.csv"]


@pytest.mark.parametrize(
    ("path", "key"),
    [
        ("L1/*.xlsx", "paths.no_match"),
        ("L[1]/*.csv", "paths.no_match"),
        ("L?/b.csv", "paths.no_match"),
        ("**/*.csv", "paths.any_depth"),
        ("L[1]/a.csv", "disk.missing"),
    ],
)
def test_a_path_that_leads_to_nothing_is_refused(write, path, key):
    assert refused(write("L1/a.csv", GOOD), path).key == key


# Errors


@pytest.mark.parametrize(
    ("contents", "options", "key"),
    [
        ([], {}, "paths.none"),
        ([GOOD], {"lang": "fr"}, "given.language"),
        ([GOOD], {"lot_size": 0}, "given.lot_size"),
        ([GOOD], {"lot_size": 10**9 + 1}, "given.lot_size"),
        ([GOOD], {"date": "soon"}, "given.date"),
        (["Lot size: many\n" + GOOD], {}, "lots.size_unread"),
        (["Supplier: A\n" + GOOD, "Supplier: B\n" + ALSO_GOOD], {}, "lots.facts_differ"),
        (["Lot: A\n" + GOOD, "Lot: B\n" + GOOD], {}, "lots.several"),
    ],
)
def test_errors_have_a_key_and_both_languages(write, contents, options, key):
    paths = [write(f"{number}.csv", content) for number, content in enumerate(contents)]
    error = refused(*paths, **options)
    assert error.key == key and "alias" not in str(error)


@pytest.mark.parametrize("lang", ["en", "vi"])
def test_several_lots_print_the_alias_line_that_cures_them(write, lang):
    path = write("a.csv", "Batch No.,part,length\n1,1,10\n2,2,10\n")
    plan = specs.load(Path("s.toml"))
    tables = read_tables(plan, files_of_a_lot([Path(path)]))
    tables[0].sources[0].lot_label = "Batch No."
    with pytest.raises(InputError) as caught:
        judge_tables(plan, tables, Options())
    line = '"Batch No." = "note"'
    assert line in caught.value.worded(Voice(lang))
    write("s.toml", f"{LENGTH}[aliases]\n{line}\n")
    assert inspect(path).verdict == "accept"
