"""What becomes of a reading by its names, by the limits beside it, and by the file's verdict on it."""

import pytest

from qc import InputError
from qc.judge.matching import hints
from qc.readings.table import GO, NO_GO, Stated
from tests.helpers import FLANGE, LENGTH, SPROCKET, results, said, sheet, values, verdicts
from tests.judge.series import judged, plan_of, series

HEADER = ("part", "characteristic", "value", "lower", "upper")
HOLES = '[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = 0.16\n'
ROW = HOLES + "at = [[0, 5], [30, 5], [60, 5]]\n"
GRID = HOLES + "at = [[0, 5], [30, 5], [0, 25], [30, 25], [60, 50]]\n"
GOOD = series("length", 10)


def test_a_second_name_counts_only_if_one_feature_bears_it():
    first, second = (series(name, 11, also=("length", "length")) for name in ("F1", "F2"))
    assert judged(LENGTH, GOOD, first, first)["verdict"] == "reject"
    found = judged(LENGTH, GOOD, first, second)
    assert (found["verdict"], found["unmatched"]) == ("hold", ["F1", "F2"])


@pytest.mark.parametrize(
    ("ignore", "second_name", "verdict", "ignored"),
    [
        ("F*", "length", "reject", []),
        ("F1", "length", "reject", []),
        ("length", "length", "accept", ["F1"]),
        ("spare", "spare", "accept", ["F1"]),
    ],
)
def test_what_the_spec_knows_is_ignored_only_under_a_name_that_it_knows(
    ignore, second_name, verdict, ignored
):
    spec = f'{SPROCKET}{LENGTH}[inspection]\nrequire = ["bore"]\nignore = ["{ignore}"]'
    bad = series("F1", 11, also=(second_name,))
    found = judged(spec, series("bore", 25.01), bad, bad)
    assert (found["verdict"], found["ignored"]) == (verdict, ignored)


@pytest.mark.parametrize(
    ("name", "stated", "is_repeat"),
    [
        ("length_2", {"nominal": 9.81, "limits": (9, 11)}, True),
        ("length_2", {"nominal": 9.79, "limits": (9, 11)}, False),
        ("length_2", {"nominal": 1, "limits": (0.9, 1.1), "length_unit": "cm"}, True),
        ("length_2", {"nominal": 20}, True),
        ("length_2", {"limits": (9, 11)}, True),
        ("length", {"nominal": 20, "limits": (9, 21)}, True),
    ],
)
def test_only_a_numbered_name_with_limits_and_another_nominal_is_another_feature(name, stated, is_repeat):
    reading = 1.05 if "length_unit" in stated else 10.5
    found = judged(LENGTH, GOOD, series(name, reading, **stated))
    assert values(found, "length") == [10.5 if is_repeat else 10]


def test_limits_are_shared_only_where_a_name_has_one_set_in_the_same_unit():
    def upper_of_the_bare_row(*others, **own):
        return results(judged("", *others, series("gap", 1.5, parts=[2], **own)), 1)["gap"]["upper"]

    first = series("gap", 1.5, limits=(1, 2))
    assert upper_of_the_bare_row(first, first) == 2
    assert upper_of_the_bare_row(first, limits=(1, 3)) == 3
    for others, own in (
        ([first, series("gap", 1.5, limits=(1, 3))], {}),
        ([first], {"unit": "in"}),
        ([first], {"length_unit": "in"}),
    ):
        found = judged("", *others, series("gap", 1.5, parts=[2], **own))
        assert (found["verdict"], found["unmatched"]) == ("hold", ["gap"])


def test_a_cell_that_is_no_number_is_refused_once_its_name_gets_limits(judge):
    mangled = sheet(("part", "gap"), (1, "1.5.1"), (2, 1.5))
    assert judge("", mangled).verdict == "hold"
    with pytest.raises(InputError, match=r'"1\.5\.1" is not a number'):
        judge("", mangled, sheet(HEADER, (3, "gap", 1.5, 1, 2)))


@pytest.mark.parametrize(
    ("spec", "written", "unit", "name"),
    [("", "gap (in)", "in", "gap"), ("", "gap (in)", None, "gap (in)"), ("", "gap", "in", "gap")],
)
def test_a_files_own_size_goes_by_its_name_without_the_unit(spec, written, unit, name):
    assert list(results(judged(spec, series(written, 1.5, limits=(1, 2), unit=unit)))) == [name]


def test_a_files_own_size_never_takes_a_name_of_the_spec():
    spec = LENGTH + '[aliases]\n"length (in)" = "note"\nlength = "note"\nL = "length"'
    found = judged(spec, series("L", 10), series("length (in)", 1.5, limits=(1, 2), unit="in"))
    assert (list(results(found)), found["verdict"]) == (["length", "length (in)"], "accept")


@pytest.mark.parametrize(
    ("more", "lot", "row"),
    [
        ({"claims": [NO_GO]}, "reject", "fail"),
        ({"claims": [GO], "basic": True}, "accept", "pass"),
        ({"claims": [GO]}, "hold", None),
        ({"claims": [0]}, "accept", None),
        ({"claims": [0], "basic": True}, "accept", None),
        ({"claims": [NO_GO], "limits": (1, 2)}, "reject", "fail"),
        ({"claims": [GO], "limits": (1, 2), "basic": True}, "accept", "incomplete"),
        ({}, "accept", None),
    ],
)
def test_a_verdict_without_a_value_on_what_the_spec_lacks(more, lot, row):
    found = judged(LENGTH, GOOD, series("thread", None, **more))
    assert (found["verdict"], results(found).get("thread", {}).get("verdict")) == (lot, row)


def test_a_files_verdict_is_an_attribute_of_the_file():
    found = judged(LENGTH, series("length", 10, 10), series("thread", None, None, claims=[GO, NO_GO]))
    size = found["characteristics"][-1]
    keys = ("name", "unit", "clause", "basis", "derivation")
    assert [size[key] for key in keys] == ["thread", "", "file", "file", "the file's verdict"]
    assert verdicts(found) == {"1": "pass", "2": "fail"}
    assert "the file says FAIL" in said(found) and "file's own limits" not in said(found)


def test_a_bare_verdict_does_not_replace_the_word_of_another_reading():
    marking = series("marking", None, None, words=[NO_GO, 0], claims=[GO, GO])
    found = judged(SPROCKET, series("over_pins", 162.2, 162.2), marking)
    assert verdicts(found) == {"1": "fail", "2": "pass"}


def test_a_value_without_limits_is_information_only_if_it_has_none_by_design():
    found = judged(LENGTH, GOOD, series("gap", 3, basic=True, claims=[GO]))
    assert (found["verdict"], values(found, "gap"), results(found)["gap"]["verdict"]) == (
        "accept",
        [3],
        "info",
    )
    assert judged(LENGTH, GOOD, series("gap", 3, claims=[NO_GO]))["unmatched"] == ["gap"]


def test_a_check_of_words_holds_the_lot_unless_a_sheet_has_it():
    for table_id, verdict in (((), "hold"), ((0, 0), "accept")):
        found = judged(LENGTH, GOOD, series("thread", None, words=[GO], table_id=table_id))
        assert (found["verdict"], "passes every part" in said(found)) == (verdict, verdict == "accept")


def test_a_check_that_one_part_fails_is_not_said_to_pass(judge):
    found = judge(LENGTH, sheet(("part", "length", "thread"), (1, 10, "OK"), (2, 10, "NG")))
    assert found.verdict == "hold" and "passes every part" not in said(found)


def test_a_spelling_is_guessed_for_the_first_eight_names_that_look_alike():
    def guessed(*names):
        return "= length" in said(judged(LENGTH, GOOD, *(series(name, 3) for name in names)))

    assert [guessed(name) for name in ("lengxyt", "lengx")] == [True, False]
    assert [guessed(*"abcdefgh"[:before], "lenght") for before in (7, 8)] == [True, False]


@pytest.mark.parametrize(
    ("spec", "name", "scale", "stated"),
    [
        (LENGTH, "length", 10, Stated(10, 9.9, 10.1)),
        (SPROCKET, "radial_runout", 0.2, Stated(upper=0.2)),
        ('[[dimension]]\nname = "a"\nlower = 3\n', "a", 3, Stated(lower=3)),
        (SPROCKET, "marking", None, Stated()),
        (GRID, "p.2.x", 30, Stated(nominal=30)),
        (GRID, "p.2.y", 5, Stated(nominal=5)),
        (GRID, "p.1-2.dx", 30, Stated(nominal=30)),
        (GRID, "p.1-3.dy", 20, Stated(nominal=20)),
        (FLANGE, "flange.1-2.angle", 90, Stated(nominal=90)),
        (FLANGE, "flange.gauge", None, Stated()),
        (FLANGE, "flange.position", None, Stated()),
        (ROW, "p.2.offset", None, Stated()),
    ],
)
def test_a_reader_is_told_how_large_a_reading_is_and_what_limits_it(spec, name, scale, stated):
    known = hints(plan_of(spec)).known(name)
    assert (known.name, known.scale, known.stated) == (name, scale, stated)


def test_a_coordinate_of_zero_is_about_as_large_as_its_tolerance():
    assert hints(plan_of(GRID)).known("p.1.x").scale == 0.16


def test_what_else_a_reader_is_told():
    more = '[inspection]\nunits = "in"\nencoding = "gbk"\nignore = ["spare"]\n'
    more += '[aliases]\nSN = "part"\nV = "value"\nL = "length"\n'
    told = hints(plan_of(LENGTH + LENGTH.replace("length", "value") + more))
    assert (told.units, told.encoding, told.patterns) == ("in", "gbk", ())
    assert [told.role(name) for name in ("SN", "V", "L", "other")] == ["part", None, None, None]
    assert [told.known(name).verbatim for name in ("LENGTH", "L")] == [True, False]
    assert (told.known("L").numeric, told.ignores("spare")) == (True, True)
    assert hints(plan_of(FLANGE)).patterns == ("flange",)
    assert (told.fit(25, "H7"), told.fit(25, "Q7")) == ((0, 0.021), None)
    assert [hints(plan_of(spec)).has_limits for spec in ("", LENGTH, FLANGE)] == [False, True, True]


def test_an_empty_cell_does_not_keep_a_check_from_passing():
    thread = series("thread", None, None, words=[GO, 0], table_id=(0, 0))
    assert "passes every part on them: thread" in said(judged(LENGTH, series("length", 10, 10), thread))


def test_a_numbered_name_with_the_same_nominal_in_a_foreign_unit_is_refused():
    with pytest.raises(InputError, match="but length is judged in mm"):
        judged(LENGTH, series("length_2", 10, nominal=10, limits=(9, 11), unit="N"))


def test_a_files_limits_can_fail_a_size_that_had_none_at_first():
    readings = series("gap", 3, basic=True), series("gap", 2.1, parts=[2], limits=(1, 2))
    readings += (series("gap", 2.1, parts=[3], limits=(1, 3)),)
    assert verdicts(judged('[acceptance]\nrule = "guarded"', *readings))["2"] == "fail"
