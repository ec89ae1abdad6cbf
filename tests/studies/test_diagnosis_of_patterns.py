"""Each cause is planted in a simulated lot, and must be found alone and at its size."""

import numpy as np
import pytest
from numpy.random import default_rng

from tests.judge.calipers import circle, distances, lot, spec
from tests.studies.simulated import (
    BOLT_CIRCLE,
    DATUMS,
    PLATE,
    causes,
    drilled,
    holes_sheet,
    laid_anywhere,
    passing,
    pattern_spec,
)

LAYOUTS = [(BOLT_CIRCLE, "holes"), (BOLT_CIRCLE, "centre"), *((PLATE, d) for d in DATUMS if d != "centre")]
on_each_layout = pytest.mark.parametrize(("true", "datum"), LAYOUTS, ids=lambda one: str(np.size(one)))


@pytest.fixture
def inspect(judge):
    def inspect(true, datum, parts, **options):
        parts = laid_anywhere(default_rng(1), parts, datum)
        return judge(pattern_spec(true, datum), holes_sheet(parts), **options)

    return inspect


def only(found, cause):
    assert causes(found) == [cause]
    return found["diagnosis"][0]


@on_each_layout
@pytest.mark.parametrize("error", [0.12j, 0.36j, -0.5 + 0.4j, 2])
@pytest.mark.parametrize("count", [5, 20])
def test_one_hole(inspect, true, datum, error, count):
    parts = drilled(default_rng(2), true, count)
    parts[:, 4] += error
    finding = only(inspect(true, datum, parts), "hole")
    assert (finding["name"], finding["hole"]) == ("p", 5)
    assert complex(finding["dx"], finding["dy"]) == pytest.approx(error, abs=0.12 / np.sqrt(count))


@on_each_layout
def test_one_hole_of_a_single_part(inspect, true, datum):
    parts = drilled(default_rng(3), true, 1)
    parts[:, 1] -= 0.7
    finding = only(inspect(true, datum, parts), "hole")
    assert (finding["hole"], finding["dx"]) == (2, pytest.approx(-0.7, abs=0.08))


@on_each_layout
def test_two_holes(inspect, true, datum):
    parts = drilled(default_rng(4), true)
    parts[:, 0] += 0.8
    parts[:, 4] -= 0.6j
    found = inspect(true, datum, parts)
    assert [(one["cause"], one["hole"]) for one in found["diagnosis"]] == [("hole", 1), ("hole", 5)]
    assert found["diagnosis"][1]["message"].endswith("With that corrected too, 20 of 20 parts would pass.")


@pytest.mark.parametrize("datum", ["holes", "centre"])
@pytest.mark.parametrize("amount", [0.2, -0.5, 0.8, 3])
def test_the_size_of_the_circle(inspect, datum, amount):
    parts = drilled(default_rng(5), circle(8, 100 + amount))
    finding = only(inspect(BOLT_CIRCLE, datum, parts), "scale")
    assert finding["amount"] == pytest.approx(amount, abs=0.012)
    assert ("too large" if amount > 0 else "too small") in finding["message"]


@pytest.mark.parametrize("amount", [0.2, -0.7])
def test_the_longest_span(inspect, amount):
    diagonal = np.hypot(60, 30)
    parts = drilled(default_rng(6), PLATE * (1 + amount / diagonal))
    assert only(inspect(PLATE, "holes", parts), "scale")["amount"] == pytest.approx(amount, abs=0.02)


@pytest.mark.parametrize(("true", "datum"), [(BOLT_CIRCLE, "centre"), (PLATE, "planes")], ids=["8", "6"])
@pytest.mark.parametrize("shift", [0.1, -0.3j, 0.4 + 0.2j, -2])
def test_a_shift(judge, true, datum, shift):
    finding = only(
        judge(pattern_spec(true, datum), holes_sheet(drilled(default_rng(7), true) + shift)), "shift"
    )
    assert complex(finding["dx"], finding["dy"]) == pytest.approx(shift, abs=0.01)


@pytest.mark.parametrize("datum", ["plane", "planes"])
@pytest.mark.parametrize("angle", [0.2, -0.6, 1.5])
def test_a_turn(inspect, datum, angle):
    turned = PLATE.mean() + (PLATE - PLATE.mean()) * np.exp(1j * np.radians(angle))
    finding = only(inspect(PLATE, datum, drilled(default_rng(8), turned)), "turn")
    assert finding["angle"] == pytest.approx(angle, abs=0.015)
    assert ("anticlockwise" in finding["message"]) == (angle > 0)


@pytest.mark.parametrize(
    ("datum", "move"), [("holes", lambda p: p * np.exp(0.01j) + 1j), ("plane", lambda p: p + 0.8)]
)
def test_what_the_gauge_takes_up_is_no_fault(inspect, datum, move):
    found = inspect(PLATE, datum, move(drilled(default_rng(9), PLATE)))
    assert (passing(found), found["diagnosis"]) == (20, [])


def test_a_shift_and_a_hole_together(inspect):
    parts = drilled(default_rng(10), PLATE) + 0.3
    parts[:, 2] += 0.45j
    hole, shift = inspect(PLATE, "planes", parts)["diagnosis"]
    assert (hole["hole"], hole["dy"]) == (3, pytest.approx(0.45, abs=0.02))
    assert (shift["cause"], shift["dx"]) == ("shift", pytest.approx(0.3, abs=0.01))


@on_each_layout
@pytest.mark.parametrize("error", [0.3, 0.7, 5])
def test_strays(inspect, true, datum, error):
    parts = drilled(default_rng(11), true)
    parts[6, 0] += error
    parts[13, 3] -= error * 1j
    assert only(inspect(true, datum, parts), "stray")["parts"] == ["7", "14"]


@on_each_layout
@pytest.mark.parametrize("sigma", [0.12, 0.2, 0.5])
def test_scatter(inspect, true, datum, sigma):
    found = inspect(true, datum, drilled(default_rng(12), true, 30, sigma))
    assert only(found, "scatter")["stdev"] == pytest.approx(sigma, rel=0.12)


@pytest.mark.parametrize(("error", "expected"), [(0.055, []), (0.07, ["hole"])])
def test_a_fault_that_fails_no_part_matters_from_a_quarter_of_the_tolerance(inspect, error, expected):
    parts = drilled(default_rng(13), PLATE, 50, 0.005)
    parts[:, 0] += error
    found = inspect(PLATE, "planes", parts)
    assert (found["verdict"], causes(found)) == ("accept", expected)


@on_each_layout
def test_the_gain_is_what_the_corrected_lot_is_judged(inspect, true, datum):
    parts = drilled(default_rng(14), true, 40, 0.11)
    parts[:, 4] += 0.9j
    finding = inspect(true, datum, parts)["diagnosis"][0]
    parts[:, 4] -= complex(finding["dx"], finding["dy"])
    after = passing(inspect(true, datum, parts))
    assert 0 < after < 40
    assert finding["message"].endswith(f"With that corrected, {after} of 40 parts would pass.")


def test_a_part_that_fails_otherwise_is_not_promised_a_pass(judge):
    parts = drilled(default_rng(15), PLATE)
    parts[:, 4] += 0.36j
    sheet = holes_sheet(parts).replace(",10\n", ",9.9\n", 1)
    found = judge(pattern_spec(PLATE, "planes"), sheet)
    assert "parts would pass this check" in found["diagnosis"][0]["message"]


def test_holes_rebuilt_from_distances(judge):
    true = circle(6)
    parts = drilled(default_rng(16), circle(6, 100.7), 8)
    diameters = {f"{hole}.diameter": 10 for hole in range(1, 7)}
    found = judge(spec(true, on_circle=True), lot(*(distances(part) | diameters for part in parts)))
    assert only(found, "scale")["amount"] == pytest.approx(0.7, abs=0.03)


def test_the_sentence_in_both_languages(inspect):
    parts = np.tile(PLATE, (20, 1))
    parts[:, 4] += 0.36j
    english, vietnamese = (inspect(PLATE, "planes", parts, lang=lang) for lang in ("en", "vi"))
    assert only(english, "hole")["message"] == (
        "p: hole 5 lies 0.36 mm too far in +y. With that corrected, 20 of 20 parts would pass."
    )
    assert "lỗ số 5 lệch 0,36 mm theo hướng +y" in only(vietnamese, "hole")["message"]


@on_each_layout
@pytest.mark.parametrize(("count", "expected"), [(2, []), (3, []), (4, ["stray"])])
def test_one_bad_hole_of_one_part_in_a_few_is_no_scatter(inspect, true, datum, count, expected):
    """All other holes lie within a tenth of a millimetre; this one is four times Δ out."""
    parts = drilled(default_rng(14), true, count)
    parts[1, 2] += 1
    found = inspect(true, datum, parts)
    assert (passing(found), causes(found)) == (count - 1, expected)


def test_four_parts_can_show_scatter(inspect):
    assert causes(inspect(PLATE, "planes", drilled(default_rng(15), PLATE, 4, sigma=0.4))) == ["scatter"]
