"""A file's own verdicts and limits: which explain a FAIL, and which are findings."""

import pytest

from qc.readings.table import GO, NO_GO
from tests.helpers import FLANGE, LENGTH, results, sheet, verdicts
from tests.judge.series import judged, result_of, series

GAP = '[[dimension]]\nname = "gap"\nupper = 0.2\n'
MMC = LENGTH + GAP + '[[material_condition]]\nname = "gap"\nsize = "length"\n'


def kinds(found):
    return [(finding["kind"], finding["name"], finding["parts"]) for finding in found["supplier_check"]]


def told(found):
    return [f"{finding['place']}: {finding['message']}" for finding in found["supplier_check"]]


@pytest.mark.parametrize(
    ("reading", "more", "is_explained"),
    [
        (10.05, {"limits": (9.95, 10.04)}, True),
        (9.94, {"limits": (9.95, 10.04)}, True),
        (10.04, {"limits": (9.95, 10.04)}, False),
        (9.95, {"limits": (9.95, 10.04)}, False),
        (10.05, {"limits": (9.95, 10.04), "bonus": [0, 0.01]}, False),
        (10.05, {"claims": [0, NO_GO]}, True),
        (10.05, {"claims": [0, GO]}, False),
        (None, {"words": [0, NO_GO]}, True),
        (None, {"words": [0, GO]}, False),
    ],
)
def test_a_files_fail_of_a_part_stands_unless_a_reading_of_that_part_explains_it(reading, more, is_explained):
    found = judged(LENGTH, series("length", 10, reading, **more), claims=[NO_GO, NO_GO])
    assert ["file_verdict" in results(found, part) for part in (0, 1)] == [True, not is_explained]
    assert verdicts(found)["1"] == "fail"


def test_a_reading_within_the_specs_bonus_explains_no_fail():
    def verdict(gap):
        readings = series("length", 10), series("gap", gap, limits=(None, 0.1))
        return verdicts(judged(MMC, *readings, claims=[NO_GO]))["1"]

    assert [verdict(gap) for gap in (0.2, 0.21)] == ["fail", "pass"]


def test_a_files_fail_of_a_part_needs_no_reading(judge):
    found = judge(LENGTH, sheet(("part", "length", "result"), (1, "", "FAIL"), (2, "", "PASS")))
    assert verdicts(found) == {"1": "fail", "2": "incomplete"}
    keys = ("unit", "clause", "derivation")
    described = [found["characteristics"][0][key] for key in keys]
    assert described == ["", "file", "the file's verdict on the part"]


@pytest.mark.parametrize(
    ("spec", "row", "verdict"),
    [
        (LENGTH, ("length", 10.05, 9.95, 10.04, ""), "accept"),
        (LENGTH, ("length", 10.05, "", 10.04, ""), "accept"),
        (LENGTH, ("length", 10.04, 9.95, 10.04, ""), "hold"),
        (LENGTH, ("length", 10.05, 9.95, 10.04, "PASS"), "hold"),
        (LENGTH, ("length", 10.05, 10.1, 10.2, ""), "accept"),
        (LENGTH, ("length", 10.05, 10.11, 10.2, ""), "hold"),  # wholly apart, and so probably misread
        (LENGTH, ("length", 10.05, 9.8, 9.89, ""), "hold"),
        (GAP, ("gap", 0.15, "", 0.1, ""), "accept"),
        ('[[dimension]]\nname = "gap"\nlower = 0.1\n', ("gap", 0.15, 0.2, "", ""), "accept"),
        (FLANGE, ("flange.position", 0.4, 0, 0.3, ""), "accept"),
    ],
)
def test_a_reading_beyond_the_files_tighter_limits_explains_its_fail_of_the_lot(judge, spec, row, verdict):
    header = ("part", "characteristic", "value", "lower", "upper", "result")
    assert judge(spec, sheet(("Conclusion: FAIL",), header, (1, *row))).verdict == verdict


@pytest.mark.parametrize(
    ("spec", "name", "limits", "words"),
    [
        (LENGTH, "length", (9.9, 10.1), []),
        (LENGTH, "length", (9.899, 10.1), ["lower limit of length, 9.899, is wider than 9.9 (drawing)"]),
        (LENGTH, "length", (9.9, 10.101), ["upper limit of length, 10.101, is wider than 10.1 (drawing)"]),
        (LENGTH, "length", (9.9, None), ["lack the upper limit of 10.1"]),
        (LENGTH, "length", (None, 11), ["lack the lower limit of 9.9", "upper limit of length, 11,"]),
        (GAP, "gap", (-5, 0.2), []),
        (GAP + "lower = 0", "gap", (None, 0.2), []),
        (GAP + "lower = 0", "gap", (-0.1, 0.2), ["-0.1, is wider than 0"]),
        (GAP.replace("upper", "lower"), "gap", (0.2, None), []),
    ],
)
def test_each_wider_limit_is_a_finding_once_where_it_first_stands(spec, name, limits, words):
    reading = 10 if name == "length" else 0.2
    blank = series(name, None, limits=limits)
    findings = told(
        judged(spec, blank, *(series(name, *[reading] * 2, limits=limits, line=n) for n in (5, 9)))
    )
    assert len(findings) == len(words)
    for finding, expected in zip(findings, words, strict=True):
        assert finding.startswith("lot.txt, line 5,") and expected in finding


def test_a_false_pass_names_its_parts_and_its_first_reading():
    found = judged(
        LENGTH,
        series("length", 10.1, 10.3, claims=[GO, NO_GO]),
        series("length", 10.3, line=3),
        series(
            "length", 10, 10.2, 9.8, None, parts=[2, 3, 4, 5], words=[0, 0, 0, NO_GO], claims=[GO] * 4, line=5
        ),
    )
    assert told(found) == [
        'lot.txt, line 6, "length": Supplier check: the file says PASS for length, '
        "but the reading (such as 10.2) fails the spec,"
        " on 3 parts (3, 4, 5)."
    ]


def test_a_findings_place_may_be_the_first_line_of_a_later_table():
    found = judged(
        LENGTH, series("length", 10, 10), series("length", 10), series("length", 11, claims=[GO], line=8)
    )
    assert "line 8," in told(found)[0]


def test_a_pass_of_an_undecided_reading_is_not_false():
    spec = LENGTH + '[acceptance]\nrule = "guarded"\n[uncertainty]\nlength = 0.02'
    assert kinds(judged(spec, series("length", 10.11, claims=[GO]))) == []


@pytest.mark.parametrize(
    ("readings", "limits", "is_contradicted"),
    [
        ([1.5, 2], (1, 2), True),
        ([1.5, 2.1], (1, 2), False),
        ([None], (1, 2), False),
        ([1.5], (None, None), False),
    ],
)
def test_a_fail_is_contradicted_only_if_all_its_values_are_inside_limits(readings, limits, is_contradicted):
    fails = series("gap", *readings, parts=[1] * len(readings), limits=limits, claims=[NO_GO] * len(readings))
    found = judged(GAP.replace("0.2", "3"), fails)
    assert kinds(found) == [("contradicted_fail", "gap", ["1"])] * is_contradicted


@pytest.mark.parametrize(("gap", "findings"), [(0.3, []), (0.31, ["false_pass", "contradicted_pass"])])
def test_a_pass_within_the_specs_bonus_is_no_finding(gap, findings):
    found = judged(MMC, series("length", 10), series("gap", gap, limits=(None, 0.2), claims=[GO]))
    assert [kind for kind, _, _ in kinds(found)] == findings


@pytest.mark.parametrize(("position", "findings"), [(0.4, []), (0.41, ["contradicted_pass"])])
def test_the_files_own_bonus_on_a_position_counts_against_its_own_limits(position, findings):
    claimed = series("flange.1.position", position, limits=(0, 0.3), bonus=[0.1], claims=[GO])
    assert [kind for kind, _, _ in kinds(judged(FLANGE, claimed))] == findings


def test_a_failed_pattern_is_a_finding_only_where_the_file_passes_all_of_it():
    found = judged(
        FLANGE + LENGTH,
        series("length", *[10] * 5, claims=[NO_GO, GO, GO, GO, GO]),
        series("flange.gauge", *[None] * 5, words=[NO_GO] * 4 + [GO]),
        series("flange.1.position", *[0.1] * 5, claims=[GO, GO, GO, 0, GO]),
        series("flange.2.position", 0.1, 0.1, 0.1, claims=[GO, 0, NO_GO]),
    )
    assert kinds(found) == [("false_pass", "flange.position", ["1", "2"])]
    assert told(found) == [
        "lot.txt: Supplier check: the file says PASS for the holes, but flange.position fails,"
        " on 2 parts (1, 2)."
    ]


def test_a_pass_of_a_failed_part_is_told_once():
    found = judged(
        LENGTH,
        series("length", 11, 10, 11, 11, 10, 11, claims=[GO, 0, 0, 0, 0, 0]),
        series("gap", 3, 1.5, parts=[2, 3], limits=(1, 2), claims=[GO, NO_GO]),
        claims=[GO, GO, GO, GO, GO, NO_GO],
    )
    assert kinds(found)[-1] == ("false_pass", None, ["3", "4"])
    assert (
        told(found)[-1]
        == "lot.txt, line 103: Supplier check: the file says PASS for 2 parts that fail (3, 4)."
    )


@pytest.mark.parametrize(("second", "verdict"), [(2.5, "accept"), (1.5, "hold")])
def test_a_fail_beside_a_row_is_explained_only_by_a_failed_reading_of_that_row(judge, second, verdict):
    header = ("characteristic", "lower", "upper", "A1", "A2", "A3", "Result")
    rows = [("gap", 1, 2, 1.5, 1.5, second, "NG"), ("step", 1, 2, 2.5, 1.5, 1.5, "NG")]
    spec = "[acceptance]\nsample_size = 3\naccept = 2"
    assert judge(spec, sheet(header, *rows), lot_size=9).verdict == verdict


@pytest.mark.parametrize(("upper", "verdict"), [(10.04, "accept"), (10.05, "hold")])
def test_a_fail_beside_a_row_is_explained_by_the_files_tighter_limit(judge, upper, verdict):
    header = ("characteristic", "lower", "upper", "A1", "A2", "A3", "Result")
    assert judge(LENGTH, sheet(header, ("length", 9.95, upper, 10, 10, 10.05, "NG"))).verdict == verdict


@pytest.mark.parametrize(("gap", "verdict"), [(0.2, "hold"), (0.21, "accept")])
def test_a_reading_within_the_specs_bonus_explains_no_fail_of_the_lot(judge, gap, verdict):
    rows = [("part", "characteristic", "value", "upper"), (1, "length", 10, ""), (1, "gap", gap, 0.1)]
    assert judge(MMC, sheet(("Conclusion: FAIL",), *rows)).verdict == verdict


def test_a_files_own_limits_may_differ_from_part_to_part():
    readings = series("gap", 1.5, limits=(1, 2)), series("gap", 2.5, parts=[2], limits=(1, 3))
    found = judged("", *readings)
    assert (found["verdict"], kinds(found)) == ("accept", [])


def test_a_files_fail_of_a_part_is_an_attribute():
    assert result_of(LENGTH, series("length", 10), claims=[NO_GO]).measured[-1].size.kind == "attribute"
