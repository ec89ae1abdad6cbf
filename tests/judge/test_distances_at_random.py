"""Random patterns and random sets of distances, against the gauge on the true coordinates."""

import os

import numpy as np
import pytest

from qc.judge.holes.fit import fit
from tests.helpers import verdicts
from tests.judge.calipers import circle, distances, every_pair, grid, lot, scattered, spec

SEEDS = range(int(os.environ.get("QC_PATTERNS", 4)))


def slanted(random, points):
    """Turned at random, and rounded as on a drawing."""
    return np.round(points * np.exp(1j * random.uniform(0, np.pi)), 2)


def a_row(random):
    return np.cumsum(random.uniform(20, 90, random.integers(3, 7))).astype(complex)


def staggered(random):
    row = a_row(random)[:4]
    return row + 1j * random.uniform(2, 60) * random.permutation(np.arange(len(row)) % 2)


def nearly_straight(random):
    row = a_row(random)
    return row + 1j * random.normal(0, random.choice([0.01, 0.05, 0.5, 3]), len(row))


PATTERNS = {
    "circle": lambda random: circle(random.integers(3, 10), random.integers(40, 200)),
    "rectangle": lambda random: (
        np.array([0, 1, 1, 0]) * random.integers(30, 200) + np.array([0, 0, 40j, 40j])
    ),
    "grid": lambda random: grid(random.integers(3, 5), random.integers(2, 4), random.integers(25, 60)),
    "slanted grid": lambda random: slanted(random, grid(random.integers(2, 4), 2, random.integers(25, 60))),
    "slanted row": lambda random: slanted(random, a_row(random)),
    "staggered": lambda random: np.round(staggered(random), 2),
    "slanted staggered": lambda random: slanted(random, staggered(random)),
    "nearly straight": lambda random: slanted(random, nearly_straight(random)),
}


def true_margins(parts, true, delta):
    return fit(parts, true, np.full(parts.shape, delta), "holes")[0]


def hardest_to_see(random, true, pairs, count, delta):
    """Parts that are bent the way that changes these distances least."""
    jacobian = np.zeros((len(pairs), len(true)), complex)
    for row, (one, other) in enumerate(pairs):
        jacobian[row, other] = (true[other] - true[one]) / abs(true[other] - true[one])
        jacobian[row, one] = -jacobian[row, other]
    softest = np.linalg.svd(jacobian.view(float))[2][-5:].copy().view(complex)
    return true + random.normal(0, 3 * delta, (count, len(softest))) @ softest


def passed(found):
    return np.array([verdict == "pass" for verdict in verdicts(found).values()])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", PATTERNS)
def test_no_part_that_lacks_half_of_delta_passes_on_distances(judge, kind, seed):
    random = np.random.default_rng([seed, len(kind)])
    true, delta = PATTERNS[kind](random), random.choice([0.1, 0.16, 0.25, 0.5])
    share = 1 if seed % 2 else random.uniform(0.6, 1)
    pairs = [pair for pair in every_pair(true) if random.random() < share] or [(0, 1)]
    parts = np.vstack(
        [scattered(random, true, 40, 1.2 * delta), hardest_to_see(random, true, pairs, 40, delta)]
    )
    drawn = spec(true, random.choice(["", "distance_uncertainty = 0.01"]), delta, on_circle=kind == "circle")
    found = judge(drawn, lot(*(distances(part, pairs) for part in parts)))
    is_bad = true_margins(parts, true, delta) < -delta / 2
    assert is_bad.any() and not (passed(found) & is_bad).any()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["circle", "rectangle", "grid"])
def test_with_an_uncertainty_the_gauge_from_distances_is_right_but_for_a_narrow_band(judge, kind, seed):
    random = np.random.default_rng([seed, len(kind)])
    true = PATTERNS[kind](random)
    parts = scattered(random, true, 150, 0.22)
    readings = [
        {name: round(value + random.normal(0, 0.015), 2) for name, value in distances(part).items()}
        for part in parts
    ]
    found = judge(spec(true, "distance_uncertainty = 0.03", on_circle=kind == "circle"), lot(*readings))
    margins = true_margins(parts, true, 0.25)
    assert (margins < -0.04).any() and not passed(found)[margins < -0.04].any()
    assert passed(found)[margins > 0.04].mean() >= 0.98
