"""Above twelve holes, only the worst pair is sought. It must be the one that trying all pairs would find."""

from itertools import combinations

import numpy as np
import pytest

from tests.helpers import coordinates, one_part, pattern, results

GRID = np.array([complex(30 * (n % 5), 30 * (n // 5)) for n in range(15)])
ROW = 20j + 30 * np.arange(14)
CIRCLE = 5 + 100 * np.exp(2j * np.pi * np.arange(13) / 13)


def spec(layout):
    return f'[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = 0.16\n{layout}\n'


def at(points):
    return f"at = {[[float(point.real), float(point.imag)] for point in points]}"


def error_in_distance(points, first, second):
    return abs(points[second] - points[first]) - abs(GRID[second] - GRID[first])


def error_in_dx(points, first, second):
    return (points[second] - points[first] - ROW[second] + ROW[first]).real


def error_in_angle(points, first, second):
    turns = np.angle((points - 5) / (CIRCLE - 5), deg=True)
    return turns[second] - turns[first]


@pytest.mark.parametrize(
    ("kind", "true", "layout", "error", "limit"),
    [
        ("distance", GRID, at(GRID), error_in_distance, 0.3),
        ("dx", ROW, at(ROW) + '\ndatum = "plane"', error_in_dx, 0.22),
        (
            "angle",
            CIRCLE,
            'circle = { diameter = 200, count = 13, centre = [5, 0] }\ndatum = "centre"\n'
            '[limits."p.angle"]\ntolerance = "±0.1"',
            error_in_angle,
            0.1,
        ),
    ],
    ids=["distance", "dx", "angle"],
)
def test_the_worst_pair_of_each_part(judge, kind, true, layout, error, limit):
    random = np.random.default_rng(7)
    parts = true + random.normal(0, 0.08, (12, len(true), 2)) @ [1, 1j]
    diameters = (10 + random.uniform(0, 0.2, len(true))).round(3)
    bonus = (diameters - 10) / 2
    found = judge(spec(layout), coordinates("p", *parts, diameters=diameters.tolist()))

    def room(points, first, second):
        earned = bonus[second] if kind == "dx" else (bonus[first] + bonus[second]) / 2
        return limit * (1 + earned / 0.16) - abs(error(points, first, second))

    for part, points in enumerate(parts):
        least, first, second = min((room(points, *pair), *pair) for pair in combinations(range(len(true)), 2))
        row = results(found, part)[f"p.{first + 1}-{second + 1}.{kind}"]
        assert min(row["upper"] - row["value"], row["value"] - row["lower"]) == pytest.approx(least, abs=1e-8)
        assert row["verdict"] == ("pass" if least >= 0 else "fail")


@pytest.mark.parametrize(("off", "verdict"), [(0.3, "pass"), (0.301, "fail")])
def test_two_holes_of_many_can_fail_but_cannot_pass(judge, off, verdict):
    found = judge(spec(at(GRID)), one_part(p__4__x=90, p__4__y=0, p__9__x=90, p__9__y=30 + off))
    assert results(found)["p.4-9.distance"]["verdict"] == verdict
    assert found.verdict == {"pass": "hold", "fail": "reject"}[verdict]


@pytest.mark.parametrize(("off", "element"), [(0.05, "pass"), (0.06, "fail")])
def test_a_pair_that_the_drawing_limits_is_always_tried(judge, off, element):
    points = GRID + off * (np.arange(15) == 7) + 0.1j * (np.arange(15) == 14)
    drawn = '[limits."p.7-8.distance"]\ntolerance = "±0.05"'
    assert pattern(judge(spec(at(GRID)) + drawn, coordinates("p", points)))["element"] == element


def test_a_pair_that_the_drawing_limits_does_not_hide_the_worst_of_the_others(judge):
    """Holes 7 and 8 part by 0.28, which the drawing allows. Holes 8 and 9 close by 0.25 of their 0.3."""
    points = GRID.copy()
    points[[6, 7, 8]] += [-0.18, 0.1, -0.15]
    drawn = '[limits."p.7-8.distance"]\ntolerance = "+0.4/-0.1"'
    found = judge(spec(at(GRID)) + drawn, coordinates("p", points))
    assert results(found)["p.8-9.distance"]["value"] == pytest.approx(29.75)


def test_a_dx_earns_only_the_bonus_of_its_second_hole(judge):
    """Hole 1 has all the bonus, but the step from it to hole 2 is held to ±0.22."""
    points = ROW.copy()
    points[[0, 1, 5, 6]] += [-0.13, 0.12, -0.11, 0.11]
    found = judge(spec(at(ROW) + '\ndatum = "plane"'), coordinates("p", points, diameters=[10.2] + [10] * 13))
    row = results(found)["p.1-2.dx"]
    assert (row["value"], row["upper"], row["verdict"]) == (30.25, 30.22, "fail")
