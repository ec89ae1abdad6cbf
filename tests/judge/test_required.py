"""What a part lacks, and what it is told to do about it."""

import pytest

from qc.readings.table import GO, NO, NO_GO, YES
from tests.helpers import FLANGE, LENGTH, SPROCKET, SPROCKET_1785, results, said, verdicts
from tests.judge.series import judged, series

CHAIN = '[chain]\ndesignation = "208B"\npitches = 25\n'
PAIR = '[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = 0.16\nat = [[0, 0], [30, 0]]\n'


def requiring(spec, *names):
    return f"{spec}[inspection]\nrequire = {list(names)}\n"


def missing(found):
    return [part["missing"] for part in found["parts"]]


def test_an_empty_list_requires_nothing_even_of_what_the_file_limits():
    readings = series("a", 1.5, 1.5, limits=(1, 2)), series("b", 1.5, None, limits=(1, 2))
    assert missing(judged("", *readings)) == [[], ["b"]]
    assert judged(requiring(""), *readings)["verdict"] == "accept"
    assert judged(LENGTH, series("length", 10, 10), *readings)["verdict"] == "accept"


def test_a_spec_that_requires_nothing_requires_no_information_and_no_rare_size():
    found = judged(
        "",
        series("note", 3, None, basic=True),
        series("a", *[1.5] * 9, limits=(1, 2)),
        series("rare", *[1.5] * 4, limits=(1, 2)),
        series("blank", None, parts=[9], limits=(1, 2)),
    )
    assert missing(found) == [[]] * 8 + [["blank"]]


def test_a_void_test_is_given_once_as_the_reason():
    found = judged(
        requiring(CHAIN, "tensile_strength"),
        series("tensile_strength", 19, None, 19),
        series("shackle_break", None, None, None, words=[YES, NO, NO]),
    )
    assert missing(found) == [["tensile_strength"], ["tensile_strength"], []]
    void, not_measured, _ = found["reasons"]
    assert "void on 1 part (1)" in void and "not measured on 1 part (2)" in not_measured


def test_a_void_test_cannot_fail_by_a_word_either():
    test = series("tensile_strength", None, words=[NO_GO])
    assert verdicts(judged(CHAIN, series("length", 635.5), test, series("shackle_break", 1))) == {
        "1": "incomplete"
    }


@pytest.mark.parametrize(
    ("spec", "readings", "name", "words"),
    [
        (SPROCKET, [series("over_pins", None, words=[GO])], "over_pins", "One of root_diameter, over_pins"),
        (SPROCKET, [series("bore", 25)], "root_diameter", "none was measured on 1 part (1)"),
        (LENGTH, [series("length", None, words=[GO])], "length", "length is required, and was not measured"),
        (requiring(SPROCKET, "pitch"), [series("pitch", 25.4)], "pitch", "Add [limits.pitch] to the spec"),
        (requiring(SPROCKET, "shroud_diameter"), [series("bore", 25)], "shroud_diameter", "is not complete"),
        (requiring(CHAIN, "shackle_break"), [series("length", 635)], "shackle_break", "on 1 part (1)."),
        (requiring(PAIR, "p.gauge"), [series("p.position", 0)], "p.gauge", "was not measured on 1 part (1)."),
    ],
)
def test_each_lack_has_one_reason(spec, readings, name, words):
    found = judged(spec, *readings)
    reason, _scope = found["reasons"]
    assert missing(found) == [[name]]
    assert words in reason and "Read it directly" not in reason and "None" not in reason


def test_a_position_asks_for_the_element_sizes_that_are_still_lacking():
    found = judged(
        FLANGE,
        series("flange.gauge", None, parts=[3], words=[GO]),
        series("flange.1-2.angle", 90, 90),
        series("flange.1-3.angle", 180),
        series("flange.circle_diameter", 50, 50),
    )
    reason = found["reasons"][0]
    assert "on 2 parts (1, 2)" in reason and "Give flange.gauge," in reason
    assert "1-3" in reason and "1-4" in reason and "circle" in reason and "1-2" not in reason


def test_a_required_element_size_may_be_worked_out_from_others():
    spec = requiring(PAIR, "p.1-2.distance")
    diameters = [series(f"p.{hole}.diameter", 10, 10) for hole in (1, 2)]
    found = judged(spec, *diameters, series("p.1-2.inside", 20), series("p.position", 0.1, 0.1))
    assert missing(found) == [[], ["p.1-2.distance"]]


def test_a_required_element_size_is_not_made_up_for_by_another():
    found = judged(
        requiring(FLANGE, "flange.1-2.angle"),
        series("flange.gauge", None, words=[GO]),
        series("flange.1-3.angle", 180),
    )
    assert missing(found) == [["flange.1-2.angle"]]


@pytest.mark.parametrize("required", ["p.1.position", "p.1.diameter"])
def test_coordinates_stand_neither_for_a_machines_position_of_a_hole_nor_for_its_size(required):
    coordinates = [
        series(f"p.{name}", value) for name, value in {"1.x": 0, "1.y": 0, "2.x": 30, "2.y": 0}.items()
    ]
    assert missing(judged(requiring(PAIR, required), *coordinates)) == [[required]]


def test_what_one_part_was_checked_for_is_inspected():
    found = judged(PAIR + LENGTH, series("p.position", 0.1), series("length", None, 10))
    assert found["not_inspected"] == ["p.*.diameter"]


def test_each_pattern_lists_what_was_not_inspected_of_it():
    found = judged(PAIR + FLANGE + LENGTH, series("length", 10))
    assert found["not_inspected"] == ["p.*.diameter", "p.position", "flange.*.diameter", "flange.position"]


def test_the_lot_rule_names_each_check_that_fell_short():
    spec = SPROCKET_1785 + 'material = "carbon steel"'
    found = judged(
        spec, series("hardness", 45, 45), series("radial_runout", 0.1), series("axial_runout", 0, 0)
    )
    every, sample = (warning for warning in found["warnings"] if "TCVN 1785-76" in warning)
    assert every.startswith("TCVN 1785-76 3.1 wants appearance") and every.endswith("checked on 0 of 2.")
    assert sample == (
        "TCVN 1785-76 wants these on at least 2 sprockets, and that was not done: case_depth; side_roughness;"
        " profile_roughness; bore; hardness_spread; pitch_difference; Tooth profile (profile); radial_runout."
    )


def test_the_lot_rule_asks_for_no_hardness_of_plastic():
    assert "hardness" not in said(
        judged(SPROCKET_1785 + 'material = "polyamide"', series("over_pins", 133.4))
    )


def test_an_incomplete_size_that_is_not_required_holds_nothing():
    found = judged(SPROCKET, series("over_pins", 162.2), series("bore", None, words=[GO]))
    assert (found["verdict"], results(found)["bore"]["verdict"]) == ("accept", "incomplete")
    assert verdicts(found) == {"1": "pass"}


def test_what_a_failed_part_lacks_does_not_hold_the_lot(judge):
    spec = SPROCKET + "[acceptance]\nsample_size = 2\naccept = 1"
    readings = "part,over_pins,bore,thread\n1,162.2,25,OK\n2,,26,OK\n"
    assert judge(spec, readings, lot_size=9).verdict == "accept"


def test_nothing_judged_is_said_only_of_parts_that_lack_nothing_else():
    found = judged("", series("a", None, limits=(1, 2)), series("note", 3, 3, basic=True))
    assert missing(found) == [["a"], []] and "Nothing was judged on 1 part (2)." in said(found)


def test_a_pattern_without_a_limit_on_its_angles_is_told_to_make_the_complex_check():
    spec = FLANGE.replace("diameter = 50", "diameter = 2000")
    assert "no limit on angle for this pattern" in said(judged(spec, series("flange.circle_diameter", 2000)))


def test_a_required_reading_of_a_pattern_needs_no_limit_of_its_own():
    gauge = series("p.gauge", None, None, words=[GO, GO])
    found = judged(requiring(PAIR, "p.1.x"), gauge, series("p.1.x", 0))
    assert missing(found) == [[], ["p.1.x"]]
    spec = requiring(FLANGE.replace("diameter = 50", "diameter = 2000"), "flange.1-2.angle")
    found = judged(spec, series("flange.gauge", None, words=[GO]), series("flange.1-2.angle", 90))
    assert missing(found) == [[]]


def test_answers_that_outnumber_the_tests_void_them_all():
    answers = series("shackle_break", 0, 1, parts=[1, 1])
    found = judged(CHAIN, series("length", 635.5), series("tensile_strength", 19), answers)
    assert (verdicts(found), list(results(found))) == ({"1": "incomplete"}, ["length"])


def test_a_size_after_one_that_counts_only_on_demand_is_still_not_inspected():
    found = judged('[bearing]\ndesignation = "6205"\n' + LENGTH, series("width", 15))
    assert found["not_inspected"][-1] == "length"
