"""The words that the standards share with the judge: characteristics and patterns."""

import pytest

from qc.plan import Characteristic
from tests.helpers import FLANGE
from tests.standards.helpers import holes, plan_of


def size(**fields):
    return Characteristic(name="a", clause="drawing", derivation="", **fields)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"nominal": 10, "lower": 9, "upper": 10}, 10),
        ({"lower": 0.2, "upper": 0.6}, 0.4),
        ({"lower": -3, "upper": -1}, -2),
        ({"lower": 0, "upper": 1, "typical": 5}, None),
        ({"lower": -1, "upper": 2}, None),
        ({"upper": 7, "typical": 5}, 5),
        ({"lower": 7}, None),
    ],
)
def test_what_a_reading_is_expected_to_be(fields, expected):
    assert size(**fields).expected == expected


def test_only_a_zero_without_a_nominal_above_it_is_a_natural_bound():
    assert size(lower=0).lower_is_natural and size(lower=0, nominal=0).lower_is_natural
    assert not size(lower=0, nominal=1).lower_is_natural and not size(lower=0.1).lower_is_natural


def test_an_erratum_makes_only_a_printed_limit_corrected():
    assert size().resting_on().basis == "printed"
    assert size(basis="inferred").resting_on("x").basis == "inferred"
    twice = size().resting_on("x").resting_on("y", "x")
    assert (twice.basis, twice.errata) == ("corrected", ("x", "y"))


def test_central_angles_run_anticlockwise_and_a_half_turn_is_positive():
    (flange,) = plan_of(FLANGE).patterns
    assert [flange.turn(pair) for pair in ((0, 1), (0, 2), (2, 0), (1, 3), (0, 3))] == [
        90,
        180,
        180,
        180,
        -90,
    ]


KINDS = ("gauge", "position", "circle_diameter", "x", "y", "radius", "offset")
KINDS += ("distance", "inside", "outside", "angle", "dx")


@pytest.mark.parametrize(
    ("spec", "of_all", "of_one", "of_two"),
    [
        (FLANGE, "circle_diameter", "radius", "angle"),
        (holes("at = [[0, 0], [30, 0], [60, 0]]"), "", "offset", ""),
        (holes('at = [[0, 9], [30, 9]]\ndatum = "plane"'), "", "", "dx"),
    ],
)
def test_which_readings_tell_of_a_position(spec, of_all, of_one, of_two):
    (pattern,) = plan_of(spec).patterns
    read = [{kind for kind in KINDS if pattern.reads(kind, on)} for on in ((), (1,), (0, 1))]
    assert read == [
        {"gauge", "position", *of_all.split()},
        {"position", "x", "y", *of_one.split()},
        {"distance", "inside", "outside", *of_two.split()},
    ]
