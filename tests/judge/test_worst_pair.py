"""The search for each part's worst pair, against trying all pairs, on many simulated parts."""

from itertools import combinations

import numpy as np
import pytest

from tests.helpers import results, sheet
from tests.judge.patterns import at, located, lot, spec

PARTS, DELTA, CENTRE = 60, 0.16, 40 + 70j
GRID = np.array([complex(30 * (n % 5), 30 * (n // 5)) for n in range(15)])
ROW = 20j + 30 * np.arange(13)
CIRCLE = CENTRE + 100 * np.exp(2j * np.pi * np.arange(14) / 14)
WITH_HUB = np.insert(CIRCLE, 3, CENTRE)
DATUM = {"distance": "", "dx": 'datum = "plane"', "angle": 'datum = "centre"\ncentre = [40, 70]'}


def limited(kind, true, tolerances):
    text = spec(at(true) + DATUM[kind], DELTA)
    for name, (low, high) in tolerances.items():
        text += f'[limits."p.{name}"]\ntolerance = "{high:+}/{low:+}"\n'
    return text


def simulated(kind, true):
    """Parts from nearly true to far out, with bonuses of their own. Every third lacks some holes."""
    random = np.random.default_rng(5)
    scatter = random.choice([0.004, 0.03, 0.1, 0.9], (PARTS, 1))
    points = true + scatter * (random.uniform(-1, 1, (PARTS, len(true), 2)) @ [1, 1j])
    if kind == "dx":
        points += random.uniform(-2, 2, (PARTS, 1))
    else:
        points = CENTRE + (points - CENTRE) * np.exp(1j * random.uniform(-3, 3, (PARTS, 1)))
    points[::3][random.random(points[::3].shape) < 0.3] = np.nan
    diameters = 10 + random.uniform(0, 0.2, points.shape) * random.choice([0, 0.2, 1], (PARTS, 1))
    return points, diameters.round(4)


def table(points, diameters):
    header = [f"p.{hole + 1}.{kind}" for hole in range(points.shape[1]) for kind in ("x", "y", "diameter")]
    cells = np.stack([points.real, points.imag, diameters], axis=2)
    cells[np.isnan(points)] = np.nan
    rows = [["" if np.isnan(cell) else cell for cell in row] for row in cells.reshape(PARTS, -1).tolist()]
    return sheet(["part", *header], *([number, *row] for number, row in enumerate(rows, 1)))


def error(kind, true, points, first, second):
    """How much larger than its nominal the size of one pair is, on each part."""
    step, true_step = points[:, second] - points[:, first], true[second] - true[first]
    if kind == "dx":
        return (step - true_step).real
    if kind == "distance":
        return abs(step) - abs(true_step)
    true_turn = (true[second] - CENTRE) / (true[first] - CENTRE)
    turn = (points[:, second] - CENTRE) * np.conj(points[:, first] - CENTRE)
    is_clockwise = true_turn.imag < -1e-9
    return np.angle(turn / true_turn, deg=True) * (-1 if is_clockwise else 1)


CASES = {
    "distance": ("distance", GRID, (-0.2, 0.2), {}),
    "distance, lopsided": ("distance", GRID, (-0.05, 0.2), {}),
    "distance, drawn pairs": ("distance", GRID, (-0.2, 0.1), {(0, 1): (-0.3, 0.3), (6, 12): (-0.05, 0.3)}),
    "dx": ("dx", ROW, (-0.2, 0.15), {}),
    "dx, both limits above": ("dx", ROW, (0.1, 0.2), {}),
    "angle": ("angle", CIRCLE, (-0.1, 0.06), {}),
    "angle, a hole at the centre": ("angle", WITH_HUB, (-0.1, 0.1), {}),
}


@pytest.mark.parametrize(("kind", "true", "deviations", "drawn"), CASES.values(), ids=CASES)
def test_each_part_shows_the_pair_with_the_least_room(judge, kind, true, deviations, drawn):
    points, diameters = simulated(kind, true)
    tolerances = {kind: deviations} | {f"{i + 1}-{j + 1}.{kind}": own for (i, j), own in drawn.items()}
    found = judge(limited(kind, true, tolerances), table(points, diameters))

    bonus, rooms = (diameters - 10) / 2, {}
    for first, second in combinations(np.flatnonzero(true != CENTRE).tolist(), 2):
        earned = bonus[:, second] if kind == "dx" else (bonus[:, first] + bonus[:, second]) / 2
        low, high = np.outer(drawn.get((first, second), deviations), 1 + earned / DELTA)
        off = error(kind, true, points, first, second)
        rooms[f"p.{first + 1}-{second + 1}.{kind}"] = np.minimum(off - low, high - off)

    least = np.nanmin(list(rooms.values()), axis=0)
    for part in range(PARTS):
        (row,) = [row for name, row in results(found, part).items() if name in rooms]
        shown = min(row["value"] - row["lower"], row["upper"] - row["value"])
        assert (shown, rooms[row["name"]][part]) == pytest.approx((least[part], least[part]), abs=1e-8)
        assert row["verdict"] == ("pass" if least[part] >= 0 else "fail")


@pytest.mark.parametrize(
    ("offs", "large", "name"),
    [({1: -0.11, 2: 0.115, 13: 0.16}, 13, "p.1-2.dx"), ({2: -0.1, 5: -0.14, 6: 0.09}, 5, "p.5-6.dx")],
)
def test_a_large_hole_does_not_hide_a_step_that_earns_no_bonus(judge, offs, large, name):
    """The step is off by more than 0.22, and its second hole is of the least size."""
    points = ROW + np.array([offs.get(hole, 0.015) for hole in range(1, 14)])
    found = judge(spec(at(ROW) + DATUM["dx"]), lot(located(points) | {f"{large}.diameter": 10.2}))
    assert results(found)[name]["verdict"] == "fail"
