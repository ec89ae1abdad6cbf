"""Holes that were numbered in another order hold the lot. Δ is 0.25."""

import numpy as np
import pytest

from tests.helpers import coordinates, pattern, said, verdicts
from tests.judge.calipers import RECTANGLE, circle, distances, grid, lot, moved, spec

SIX = circle(6)
KEYED = moved(SIX, 1, 3j)
ELL = np.array([0, 90, 90 + 40j, 20 + 70j])
HINT = "numbered the other way round, or from another start"


@pytest.mark.parametrize(
    ("true", "datum", "order"),
    [
        (SIX, "holes", [1, 6, 5, 4, 3, 2]),
        (SIX, "centre", [1, 6, 5, 4, 3, 2]),
        (SIX, "planes", [3, 4, 5, 6, 1, 2]),
        (SIX, "plane", [2, 1, 6, 5, 4, 3]),
        (SIX, "holes", [1, 2, 4, 3, 5, 6]),
        (KEYED, "holes", [3, 4, 5, 6, 1, 2]),
        (RECTANGLE, "holes", [2, 3, 4, 1]),
        (ELL, "holes", [4, 3, 2, 1]),
        (grid(3, 2), "holes", [1, 4, 2, 5, 3, 6]),
    ],
)
def test_coordinates_in_another_order_hold_the_lot_and_the_order_is_named(judge, true, datum, order):
    part = moved(true, 2, 0.1)[np.array(order) - 1]
    placing = {"holes": part * np.exp(1j) + 9, "centre": part * np.exp(1j), "plane": part + 9, "planes": part}
    found = judge(spec(true, f'datum = "{datum}"'), coordinates("p", true, placing[datum]))
    assert (found.verdict, verdicts(found)) == ("hold", {"1": "pass", "2": "incomplete"})
    assert HINT in found["reasons"][0] and f"the spec's {', '.join(map(str, order))}." in found["reasons"][0]
    assert pattern(found, 1)["margin"] is None and len(found["reasons"]) == 2


@pytest.mark.parametrize(
    ("true", "datum", "readings"),
    [
        (RECTANGLE, "holes", distances(np.roll(RECTANGLE, 1))),
        (RECTANGLE, "holes", distances(RECTANGLE[::-1][[3, 0, 1, 2]], [(0, 1), (1, 2), (2, 3)])),
        (np.array([0, 30, 80]), "holes", distances(np.array([80, 30, 0]))),
        (np.array([50, 50j, -30 - 40j]), "centre", {"1-2.angle": 216.87, "2-3.angle": 126.87}),
        (np.array([10j, 30 + 20j]), "plane", {"1.y": 20, "2.y": 10}),
    ],
)
def test_so_do_element_sizes(judge, true, datum, readings):
    found = judge(spec(true, f'datum = "{datum}"'), lot(readings))
    assert found.verdict == "hold" and HINT in found["reasons"][0]


@pytest.mark.parametrize(
    "part", [moved(SIX, 2, 3), moved(SIX, 2, 30j), circle(6, 110), circle(6, 130).conj()]
)
def test_a_part_that_no_order_explains_fails(judge, part):
    for readings in (coordinates("p", part), lot(distances(part))):
        found = judge(spec(SIX), readings)
        assert found.verdict == "reject" and HINT not in said(found)


def test_one_size_that_equals_another_is_no_sign_of_numbering(judge):
    assert (
        judge(spec(np.array([0, 30, 80])), lot({"1-2.distance": 50, "1-3.distance": 80})).verdict == "reject"
    )


def test_a_bad_part_is_held_too_until_it_is_numbered_rightly(judge):
    assert judge(spec(SIX), coordinates("p", moved(SIX, 2, 1).conj())).verdict == "hold"


def test_a_symmetric_pattern_may_start_from_any_hole(judge):
    assert judge(spec(SIX), coordinates("p", np.roll(SIX, 2))).verdict == "accept"


def test_a_mirror_image_that_no_order_explains_fails_with_a_warning(judge):
    found = judge(spec(ELL), coordinates("p", ELL.conj()))
    assert found.verdict == "reject" and "mirror" in said(found)


def test_the_lot_is_held_even_where_the_position_is_not_required(judge):
    drawn = spec(SIX) + '[inspection]\nrequire = ["p.1.diameter"]'
    assert judge(drawn, coordinates("p", SIX.conj(), diameters=[10] * 6)).verdict == "hold"


@pytest.mark.parametrize(
    ("more", "gauge", "verdict"),
    [("", "go", "hold"), ("", "no-go", "reject"), ('referee = "gauge"', "go", "accept")],
)
def test_with_a_real_gauge(judge, more, gauge, verdict):
    assert judge(spec(SIX, more), coordinates("p", SIX.conj()), lot({"gauge": gauge})).verdict == verdict


def test_each_part_may_have_its_own_order_and_a_bad_one_still_rejects(judge):
    parts = np.roll(KEYED, 1), KEYED[::-1], moved(KEYED, 4, 5), np.roll(KEYED, 1), KEYED
    found = judge(spec(KEYED), coordinates("p", *parts))
    assert list(verdicts(found).values()) == ["incomplete", "incomplete", "fail", "incomplete", "pass"]
    assert found.verdict == "reject"
