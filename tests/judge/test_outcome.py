"""All that a result carries beside its verdicts: the figures in its reasons, its warnings and its remarks."""

import pytest

from qc import InputError
from qc.judge.sampling import plan_for
from qc.plan import Acceptance, bench
from qc.readings.table import GO, NO_GO
from tests.helpers import FLANGE, LENGTH, SPROCKET, SPROCKET_1785, results, said, sheet, values, verdicts
from tests.judge.series import judged, plan_of, result_of, result_of_sheet, series

BEARING = '[bearing]\ndesignation = "6205"\n'
PAIR = '[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = 0.16\nat = [[0, 0], [30, 0]]\n'
GAP = '[[dimension]]\nname = "gap"\nupper = 0.2\n'
GUARDED = '[acceptance]\nrule = "guarded"\n[uncertainty]\n"*" = 0.02\n'
ONE_MAY_FAIL = GUARDED.replace("[uncertainty]", "sample_size = 2\naccept = 1\n[uncertainty]")


def test_warnings_of_every_kind_stand_together(judge):
    header = ("part", "characteristic", "value", "upper")
    rows = [
        (1, "over_pins", 133.4, 134),
        (1, "runout", 0.1, ""),
        (1, "gap", -1, ""),
        (1, "p.position", 0.4, ""),
    ]
    found = judge(SPROCKET_1785 + GAP + PAIR, sheet(header, *rows), lot_size=9)
    for words in ("is too small", "is wider", "was taken for", "is negative", "was not checked", "on 0 of 9"):
        assert sum(words in warning for warning in found["warnings"]) == 1
    assert (found["inputs"][0]["format"][:4], found["unmatched"], found["ignored"]) == ("text", [], [])


def test_a_result_keeps_every_reading_in_its_unit():
    readings = series("length", 1, None, 1.01, parts=[1, 1, 2], words=[0, GO, 0], unit="cm")
    (taken,) = result_of(LENGTH + GAP, readings, series("gap", None)).taken
    assert (taken.name, taken.unit, list(taken.parts), list(taken.words)) == (
        "length",
        "mm",
        [0, 0, 1],
        [0, GO, 0],
    )
    assert list(taken.values[::2]) == [10, 10.1]


@pytest.mark.parametrize(
    ("more", "readings"),
    [('[inspection]\nignore = ["length"]', "part,length\n1,10\n"), ("", "part,length,result\n1,,PASS\n")],
)
def test_a_file_without_readings_is_named(judge, more, readings):
    with pytest.raises(InputError, match=r"^lot\.csv: holds no readings"):
        judge(LENGTH + more, readings)


def test_a_lot_is_told_from_its_designation_by_its_numbers():
    readings = (
        series("bore", 24.995, None, words=[0, GO]),
        series("outside_diameter", 61.99),
        series("width", 16.95),
    )
    assert "6305" in said(judged(BEARING, *readings, series("chamfer", None)))


def test_a_guarded_reading_shows_its_uncertainty():
    found = judged(LENGTH + GUARDED, series("length", 10))
    assert (found["verdict"], results(found)["length"]["uncertainty"]) == ("accept", 0.02)


@pytest.mark.parametrize(
    ("keys", "reading", "is_warned"),
    [
        ("nominal = 10\nupper = 10.1", 10, False),
        ("lower = 0.01", 10, False),
        ("nominal = 0.05\nupper = 0.06", 0.03, False),
        ("lower = -0.05\nupper = 0.05", 0.03, False),
        ("upper = 0.07", 0.03, True),
        ("lower = 0\nupper = 0.07", 0.03, True),
        ("lower = 1\nupper = 1.08", 1.03, False),
        ("lower = 1\nupper = 1.079999", 1.03, True),
    ],
)
def test_only_a_tolerance_with_a_width_can_be_too_narrow_for_its_uncertainty(keys, reading, is_warned):
    found = judged(f'[[dimension]]\nname = "a"\n{keys}\n{GUARDED}', series("a", reading))
    assert ("a: the uncertainty 0.02 is more than a quarter" in said(found)) == is_warned


@pytest.mark.parametrize("keys", ["upper = 0", "upper = -0.5", "lower = -2\nupper = 0.2", "lower = -2"])
def test_a_negative_reading_is_no_surprise_where_the_limits_expect_it(keys):
    assert judged(f'[[dimension]]\nname = "a"\n{keys}\n', series("a", -1))["warnings"] == []


def test_a_files_own_limits_are_pointed_out_only_beside_a_specs():
    gap = series("gap", 1.5, limits=(1, 2))
    assert judged("", gap)["warnings"] == []
    found = judged(LENGTH, series("length", 10), series("note", 3, basic=True), gap)
    assert found["warnings"] == ["These are not in the spec, and were judged by the file's own limits: gap."]


def test_without_a_nominal_the_largest_reading_is_shown():
    assert values(judged(LENGTH, series("note", 0.2, -0.3, 0.4, parts=[1] * 3, basic=True)), "note") == [0.4]


@pytest.mark.parametrize(
    ("spec", "readings", "lot_size", "reasons"),
    [
        (LENGTH, [10, 10], 2, ["No part fails, of 2 inspected."]),
        (LENGTH, [10], None, ["No part fails", "covers only the 1 part measured."]),
        (LENGTH, [10, 10], 3, ["2 of 3 parts were measured"]),
        (
            LENGTH + ONE_MAY_FAIL,
            [10] * 3,
            9,
            ["No part", "3 parts were measured where the plan asks for 2; the acceptance number stays 1."],
        ),
        (
            LENGTH + ONE_MAY_FAIL,
            [10],
            9,
            ["a lot of 9 needs 2 parts (the plan in the spec), and 1 was measured. Measure 1 more."],
        ),
        (
            LENGTH + ONE_MAY_FAIL,
            [10, 10.1],
            9,
            ["1 undecided part cannot take the lot past its acceptance number of 1. Set aside: 2."],
        ),
        (LENGTH + ONE_MAY_FAIL, [10.1, 10.1], 9, ["undecided, on 2 parts (1, 2)."]),
        (
            LENGTH + ONE_MAY_FAIL,
            [10, 9],
            9,
            ["1 of 2 inspected parts fails, within the acceptance number of 1.", "length: down to 9 mm"],
        ),
        (
            LENGTH + ONE_MAY_FAIL.replace("= 1\n", "= 2\n").replace("size = 2", "size = 3"),
            [10, 11, 10.1],
            9,
            ["Remove from the lot: 2.", "up to 11", "Set aside: 3."],
        ),
    ],
)
def test_all_the_reasons_of_a_lot(spec, readings, lot_size, reasons):
    found = judged(spec, series("length", *readings), lot_size=lot_size)
    for reason, words in zip(found["reasons"], reasons, strict=True):
        assert words in reason
    assert found["warnings"] == []


def test_a_lot_of_201_sprockets_is_told_the_largest():
    found = judged(SPROCKET_1785, series("over_pins", *[133.4] * 6), lot_size=201)
    assert "at most 200 sprockets (TCVN 1785-76 3.1), not 201." in said(found) and "stays" not in said(found)


def test_undecided_readings_of_a_failed_part_are_not_named():
    found = judged(
        LENGTH + PAIR + ONE_MAY_FAIL,
        series("length", 10.1, 10.1, 10),
        series("p.1.diameter", 11),
        series("p.position", 0.32, 0.1, 0.32),
        lot_size=9,
    )
    length, position = (reason for reason in found["reasons"] if "undecided" in reason)
    assert length.startswith("length") and length.endswith("1 part (2).")
    assert "p.position" in position and position.endswith("1 part (3).")


def test_each_cause_in_a_position_names_its_own_parts():
    found = judged(
        PAIR,
        series("p.position", 0.34, 0.34468, 0.1, parts=[1, 2, 5]),
        series("p.gauge", None, None, None, parts=[2, 3, 6], words=[NO_GO, NO_GO, GO]),
        series("p.1-2.distance", 30, 31, 31, parts=[3, 4, 6]),
        lot_size=6,
    )
    _, margin, gauge, element, saved, condemned = found["reasons"]
    assert "p.position" in margin and margin.endswith("fits 2 parts (1, 2); the worst margin is -0.0123 mm.")
    assert gauge.endswith("the gauge does not go on 1 part (3).")
    assert element.endswith("on 1 part (4). A gauge check can overrule it (TCVN 3209:1978 1.4).")
    assert saved.startswith("Arbitration on p.position: part 6 failed") and saved.endswith(
        "(TCVN 3209:1978 1.4)."
    )
    assert condemned.startswith("Arbitration on p.position: part 3 passed")


def test_a_cause_shows_no_value_of_a_part_that_did_not_fail_by_it():
    found = judged(LENGTH + GUARDED, series("length", 10.11, 10, None, parts=[1, 2, 2], words=[0, 0, NO_GO]))
    assert found["reasons"][1].startswith("length: the file says FAIL")
    found = judged(LENGTH, series("length", 10.1, None, parts=[1, 1], words=[0, NO_GO]))
    assert found["reasons"][1].startswith("length: the file says FAIL")


def test_sizes_and_patterns_both_count():
    readings = series("length", 11, 10, 10), series("flange.gauge", None, None, None, words=[GO, NO_GO, GO])
    found = judged(LENGTH + FLANGE, *readings)
    assert verdicts(found) == {"1": "fail", "2": "fail", "3": "pass"}
    assert "length: up to" in said(found) and "does not go" in said(found)


def test_a_lot_smaller_than_its_readings_is_refused():
    with pytest.raises(InputError, match="the lot size is 1, but the readings hold 2 parts"):
        judged(SPROCKET, series("bore", 25, 25), lot_size=1)


@pytest.mark.parametrize(
    ("more", "lot_size", "plan"),
    [
        ("", 1, (1, 0, "every part")),
        ("", 2, (None, 0, "none named")),
        ("[acceptance]\nsample_size = 3\naccept = 1", 2, (2, 1, "the plan in the spec")),
        (
            '[acceptance]\naql = 2.5\nlevel = "I"',
            1000,
            (32, 2, "MIL-STD-105E, AQL 2.5, level I, normal inspection, letter G"),
        ),
    ],
)
def test_the_plan_says_where_it_comes_from(more, lot_size, plan):
    found = judged(LENGTH + more, series("length", 10), lot_size=lot_size)["sampling"]
    assert (found["sample_size"], found["accept"], found["plan"]) == plan


def test_a_sample_as_large_as_its_lot_has_no_curve():
    assert plan_for(Acceptance(sample_size=10), None, 10).curve == ()


def test_the_curve_runs_in_even_steps_well_past_the_limiting_quality():
    plan = plan_for(Acceptance(sample_size=10), None, 10_000)
    shares = [share for share, _ in plan.curve]
    end = 1.8 * (1 - 0.1 ** (1 / 10))
    assert shares == pytest.approx([end * step / 48 for step in range(49)], abs=0.001)
    assert max(chance for _, chance in plan.curve) <= 1


def test_each_remark_stands_once_for_its_part_in_the_order_of_the_file(judge):
    rows = [(2, 10, "rust"), (1, 10, "dent"), (2, 10, "rust"), (1, 10, "rust"), (2, 10, "dent")]
    found = judge(
        LENGTH, sheet(("part", "length", "note"), *rows), sheet(("part", "length", "note"), rows[0])
    )
    assert [(remark["part"], remark["text"], remark["place"][:15]) for remark in found["remarks"]] == [
        ("2", "rust", "lot.csv, line 2"),
        ("1", "dent", "lot.csv, line 3"),
        ("1", "rust", "lot.csv, line 5"),
        ("2", "dent", "lot.csv, line 6"),
    ]


def test_a_remark_keeps_a_heading_that_says_something():
    readings = sheet(("part", "length", "note", "finish"), (1, 10, "dull", "dull"))
    remarks = result_of_sheet(LENGTH, readings).remarks
    assert [(remark.heading, remark.text) for remark in remarks] == [("", "dull"), ("finish", "dull")]


def test_one_line_of_an_address_is_no_heading_of_the_next():
    remarks = result_of_sheet(LENGTH, "part,length\n1,10\n\nAcme,Big Road,Old Town\n").remarks
    assert [(remark.heading, remark.text) for remark in remarks] == [
        ("", "Acme"),
        ("", "Big Road"),
        ("", "Old Town"),
    ]


def test_an_undecided_position_says_whether_its_gauges_disagree():
    gauge = series("p.gauge", None, None, parts=[1, 3], words=[GO, GO])
    found = judged(PAIR + GUARDED, gauge, series("p.position", 0.4, 0.32, 0.1), lot_size=3)
    disagree, in_guard_band = found["reasons"]
    assert "disagree on 1 part (1)" in disagree
    assert "uncertainty of 0.02" in in_guard_band and in_guard_band.endswith("1 part (2).")


def test_a_check_that_the_referee_overrules_is_no_cause():
    gauge = series("p.gauge", None, None, words=[GO, NO_GO])
    found = judged(PAIR + 'referee = "gauge"', gauge, series("p.position", 0.4), lot_size=2)
    _, cause = found["reasons"]
    assert cause.endswith("the gauge does not go on 1 part (2).")


@pytest.mark.parametrize(("last", "verdict"), [(133.4, "accept"), (133.6, "reject")])
def test_tcvn_1785_lets_none_of_its_five_sprockets_fail(last, verdict):
    readings = series("over_pins", *[133.4] * 4, last), series("pitch_difference", *[0.05] * 5)
    assert judged(SPROCKET_1785, *readings, lot_size=200)["verdict"] == verdict


def test_a_remark_on_the_lot_has_no_part_and_a_bench_sheets_note_is_no_remark():
    notes = sheet(*([text] for text in sorted(bench.texts(plan_of(SPROCKET)))[:1]), ["late delivery"])
    remarks = result_of_sheet(SPROCKET, "part,over_pins\n1,162.2\n\n" + notes).remarks
    assert [(remark.part, remark.text) for remark in remarks] == [(None, "late delivery")]


def test_a_sentence_names_its_size_and_its_parts_or_its_cure():
    readings = series("bore", 25, None, words=[0, GO]), series("shroud_diameter", 130)
    found = judged(SPROCKET, *readings)
    (no_value,) = found["warnings"]
    (no_limit,) = (reason for reason in found["reasons"] if "shroud" in reason)
    assert no_limit.startswith("shroud_diameter was measured") and "[sprocket] fillet" in no_limit
    assert no_value.startswith("bore is marked as passed") and no_value.endswith("(2).")
