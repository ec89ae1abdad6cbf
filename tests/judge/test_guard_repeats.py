"""Two tables that use the same part ids hold a lot only where it matters whether these are the same parts."""

import numpy as np
import pytest

from tests.helpers import FLANGE, LENGTH, SPROCKET_1785, coordinates, sheet

WIDTH = '[[dimension]]\nname = "width"\nnominal = 20\ntolerance = "±0.1"\n'
BURR = '[[dimension]]\nname = "burr"\nattribute = true\n'
CELLS = {".": 10.02, "X": 10.4, "_": "", "=": 10.1}


def may_fail(accept):
    return f"[acceptance]\nsample_size = {accept + 1}\naccept = {accept}\n"


def unlike(*tables):
    """A file that is a plain copy of another would be refused."""
    return [table + "\n" * number for number, table in enumerate(tables)]


def files(*marks):
    return unlike(*map(lengths, marks))


def lengths(marks):
    """A part a mark: good (.), at its limit (=), bad (X), empty (_), or not listed (a space)."""
    rows = [(part, CELLS[mark], 20.01) for part, mark in enumerate(marks, 1) if mark != " "]
    return sheet(("part", "length", "width"), *rows)


@pytest.mark.parametrize(
    ("tables", "accept", "verdict"),
    [
        ((".X.", ".X."), 1, "hold"),
        ((".X.", ".X."), 2, "accept"),
        ((".X.", ".=."), 1, "accept"),
        (("X..", ".X."), 2, "accept"),
        ((".X.", ".X.", ".X."), 2, "hold"),
        ((".X.", ".X.", "   X"), 2, "hold"),
        ((".X.", "...", "   X"), 2, "accept"),
        (("...", "..."), 0, "accept"),
        (("._.", "..."), 0, "hold"),
        (("...", "._."), 0, "hold"),
        (("..__", "...."), 0, "hold"),
        ((".___", "...."), 0, "accept"),
        ((".___", "._..", "...."), 0, "hold"),
        (("..__", "__.."), 0, "accept"),
        (("..", "..."), 0, "accept"),
    ],
)
def test_a_fail_that_counts_once_or_a_gap_that_another_table_fills(judge, tables, accept, verdict):
    found = judge(LENGTH + WIDTH + may_fail(accept), *files(*tables), lot_size=50)
    assert found.verdict == verdict
    assert verdict == "accept" or "If these are two parts" in found["reasons"][0]


def test_a_gap_in_what_is_not_required_holds_nothing(judge):
    spec = LENGTH + WIDTH + '[inspection]\nrequire = ["width"]\n'
    assert judge(spec, *files("._.", "...")).verdict == "accept"


def test_tables_of_different_sizes_are_of_the_same_parts(judge):
    tables = "part,length\n1,10.4\n2,10.02\n", "part,width\n1,20.4\n2,20.02\n"
    assert judge(LENGTH + WIDTH + may_fail(1), *tables, lot_size=50).verdict == "accept"


def test_a_table_that_repeats_no_id_of_a_size_is_of_the_same_parts(judge):
    tables = "part,length,width\n1,10.4,\n2,10.02,20.01\n", "part,width\n1,20.4\n"
    assert judge(LENGTH + WIDTH + may_fail(1), *tables, lot_size=50).verdict == "accept"


def test_a_part_may_fail_on_another_size_in_each_table(judge):
    header = "part,length,width\n2,10.02,20.01\n"
    tables = header + "1,10.4,20.01\n", header + "1,10.02,20.4\n"
    assert judge(LENGTH + WIDTH + may_fail(1), *tables, lot_size=50).verdict == "hold"


def test_tables_of_two_planes_are_of_the_same_parts(judge):
    table = "part,plane,length\n1,{0},10.4\n2,{0},10.02\n"
    assert judge(LENGTH + may_fail(1), *map(table.format, "AB"), lot_size=50).verdict == "accept"


@pytest.mark.parametrize(("second", "verdict"), [("NG", "hold"), ("OK", "accept")])
def test_a_check_that_fails_in_two_tables(judge, second, verdict):
    tables = unlike("part,burr\n1,OK\n2,NG\n", f"part,burr\n1,OK\n2,{second}\n")
    assert judge(BURR + may_fail(1), *tables, lot_size=50).verdict == verdict


@pytest.mark.parametrize(("accept", "verdict"), [(1, "hold"), (2, "accept")])
def test_a_hole_pattern_that_fails_in_two_tables(judge, accept, verdict):
    true = np.array([25, 25j, -25, -25j])
    table = coordinates("flange", true, true, true * [1.03, 1, 1.03, 1], diameters=[9.05] * 4)
    assert judge(FLANGE + may_fail(accept), *unlike(table, table), lot_size=50).verdict == verdict


@pytest.mark.parametrize(("pitches", "verdict"), [((19.0, 19.1), "hold"), ((19.05, 19.06), "accept")])
def test_a_range_that_fails_counts_in_each_table_of_its_readings(judge, pitches, verdict):
    spec = SPROCKET_1785 + '[inspection]\nrequire = ["pitch_difference"]\npitches = 2\n' + may_fail(1)
    table = "part,pitch 1,pitch 2\n1,19.05,19.06\n2,{},{}\n".format(*pitches)
    assert judge(spec, *unlike(table, table), lot_size=50).verdict == verdict


@pytest.mark.parametrize(
    ("heading", "first", "second", "verdict"),
    [
        ("result", "10.03,NG", "10.04,NG", "hold"),
        ("result", "10.4,NG", "10.04,OK", "accept"),
        ("result", "10.04,OK", "10.4,NG", "accept"),
        ("note", "10.4,", "10.04,NG - burr", "hold"),
        ("note", "10.04,NG - burr", "10.4,", "hold"),
        ("note", "10.4,NG - long", "10.04,cleaned", "accept"),
    ],
)
def test_a_word_of_fail_counts_in_its_own_table(judge, heading, first, second, verdict):
    tables = [f"part,length,{heading}\n1,{row}\n2,10.02,\n" for row in (first, second)]
    for contents in (tables, ["\nBox 2\n".join(tables)]):
        assert judge(LENGTH + may_fail(1), *contents, lot_size=50).verdict == verdict


@pytest.mark.parametrize(("least", "verdict"), [(24.991, "hold"), (24.992, "accept")])
def test_either_of_two_ranges_of_the_same_readings_counts_in_each_table(judge, least, verdict):
    # The bore of a 6205 may vary by 0.008 within a plane, and so may its mean between planes.
    spec = '[bearing]\ndesignation = "6205"\n[inspection]\nrequire = ["bore"]\n' + may_fail(1)
    table = f"part,bore 1,bore 2\n1,24.995,24.996\n2,{least},25.000\n"
    assert judge(spec, *unlike(table, table), lot_size=50).verdict == verdict


def test_a_word_of_fail_in_a_file_without_readings_counts_in_no_table(judge):
    spec = LENGTH + WIDTH + may_fail(1) + '[inspection]\nignore = ["spare"]\n'
    notes = "part,spare,note\n2,55.5,NG - long\n"
    assert judge(spec, *files(".X.", "..."), notes, lot_size=50).verdict == "accept"


def test_numbers_and_words_of_one_size_both_count(judge):
    table = "part,length\n1,10.4\n2,NG\n3,10.02\n4,10.03\n"
    assert judge(LENGTH + may_fail(3), *unlike(table, table), lot_size=50).verdict == "hold"


def test_a_failed_pattern_does_not_count_in_tables_of_other_sizes(judge):
    tables = *files("..", ".."), "part,flange.gauge\n1,go\n2,no-go\n"
    assert judge(LENGTH + WIDTH + FLANGE + may_fail(1), *tables, lot_size=50).verdict == "accept"


def test_a_verdict_above_the_readings_counts_in_their_table(judge):
    table = "characteristic,1,2\nResult,OK,NG\nlength,10.02,10.03\n"
    assert judge(LENGTH + may_fail(1), *unlike(table, table), lot_size=50).verdict == "hold"


def test_a_rejected_lot_gets_no_word_of_its_ids(judge):
    found = judge(LENGTH + WIDTH + may_fail(1), *files("XX.", "X.."), lot_size=50)
    assert found.verdict == "reject" and not any("two tables" in warning for warning in found["warnings"])


@pytest.mark.parametrize(
    ("tables", "start"),
    [
        (("...", ".X.", ".X"), "Part 2 fails in two tables (lot1.csv, line 2; lot2.csv, line 2)."),
        (
            ("._.", "..."),
            "Part 2 lacks a reading in one table (lot.csv, line 2)"
            " that it has in another (lot1.csv, line 2).",
        ),
    ],
)
def test_the_hold_names_the_part_and_both_tables(judge, tables, start):
    found = judge(LENGTH + WIDTH + may_fail(1), *files(*tables), lot_size=50)
    assert found["reasons"][0].startswith(start)
