"""Which distances fix the holes, and which further ones would."""

import math
from itertools import combinations

import numpy as np
import pytest

from qc.judge.holes.further import fewest_further, for_calipers
from qc.judge.holes.network import Network
from tests.judge.calipers import RECTANGLE, STAGGERED, circle, every_pair, grid, ring, spec
from tests.standards.helpers import plan_of


def network(true, more=""):
    return Network(plan_of(spec(true, more)).patterns[0])


def gain_by_differences(true, pairs, centre=False):
    """From a Jacobian by finite differences. With `centre`, the last point is held and the rest may turn."""

    def lengths(points):
        return np.array([abs(points[other] - points[one]) for one, other in pairs])

    count = len(true) - centre
    moves = [np.eye(len(true))[hole] * way * 1e-4 for hole in range(count) for way in (1, 1j)]
    jacobian = np.column_stack([(lengths(true + move) - lengths(true - move)) / 2e-4 for move in moves])
    if np.linalg.matrix_rank(jacobian, 1e-6) < 2 * len(true) - 3:
        return math.inf
    covariance = np.linalg.pinv(jacobian.T @ jacobian, 1e-10)
    return (
        max(np.linalg.eigvalsh(covariance[at : at + 2, at : at + 2])[1] for at in range(0, 2 * count, 2))
        ** 0.5
    )


@pytest.mark.parametrize(
    ("true", "pairs", "gain"),
    [
        (RECTANGLE, every_pair(RECTANGLE), 0.56),
        (RECTANGLE, [(0, 1), (0, 3), (1, 2), (1, 3), (2, 3)], 0.94),
        (circle(6), ring(6, 1, 2, 3), 0.50),
        (circle(6), ring(6, 1, 2), 0.70),
        (circle(6), ring(6, 1, 3), math.inf),
        (circle(6), ring(6, 1), math.inf),
        (circle(12), ring(12, 1, 2), 4.22),
        (STAGGERED, every_pair(STAGGERED), 2.92),
        (grid(4, 1), every_pair(range(4)), math.inf),
    ],
)
def test_the_gain_of_known_sets(true, pairs, gain):
    assert network(true).gain(pairs) == pytest.approx(gain, abs=0.005)
    assert gain_by_differences(true, pairs) == pytest.approx(gain, abs=0.005)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("centre", [False, True])
def test_the_gain_agrees_with_finite_differences(seed, centre):
    random = np.random.default_rng(seed)
    true = random.uniform(-80, 80, (5, 2)) @ [1, 1j]
    points = np.append(true, 0) if centre else true
    pairs = [pair for pair in every_pair(points) if random.random() < 0.85]
    found = network(true, 'datum = "centre"' if centre else "").gain(pairs)
    assert found == pytest.approx(gain_by_differences(points, pairs, centre), rel=1e-5)


@pytest.mark.parametrize(("height", "fixed"), [(40.7, True), (40.4, False)])
def test_a_gain_of_one_and_a_half_is_the_most(height, fixed):
    true = np.array([0, 200, 100 + height * 1j])
    assert (gain_by_differences(true, every_pair(true)) <= 1.5) == fixed
    assert network(true).is_fixed_by(every_pair(true)) == fixed


@pytest.mark.parametrize(
    ("true", "read"),
    [
        (circle(6), ring(6, 1, 3)),
        (circle(6), ring(6, 1)),
        (circle(5), ring(5, 1)),
        (RECTANGLE, ring(4, 1)),
        (RECTANGLE, [(0, 1)]),
        (grid(3, 2), [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)]),
    ],
)
def test_no_fewer_further_distances_would_fix_the_holes(true, read):
    further = fewest_further(network(true), read)
    assert gain_by_differences(true, read + further) <= 1.5
    unread = [pair for pair in every_pair(true) if pair not in read]
    assert all(
        gain_by_differences(true, [*read, *fewer]) > 1.5 for fewer in combinations(unread, len(further) - 1)
    )


def test_of_a_larger_pattern_no_further_distance_can_be_spared():
    true, read = circle(12), ring(12, 1, 2)
    further = fewest_further(network(true), read)
    assert gain_by_differences(true, read + further) <= 1.5
    assert all(
        gain_by_differences(true, [*read, *fewer]) > 1.5 for fewer in combinations(further, len(further) - 1)
    )


@pytest.mark.parametrize("true", [STAGGERED, grid(3, 1), grid(45, 1)])
def test_no_distances_fix_a_row_or_one_that_is_nearly_straight(true):
    assert fewest_further(network(true), []) is None and for_calipers(network(true)) is None


@pytest.mark.parametrize(
    ("true", "most"),
    [
        (circle(3), 3),
        (RECTANGLE, 6),
        (circle(6), 12),
        (circle(8), 16),
        (grid(3, 3), 18),
        (circle(48), 4 * 48),
    ],
)
def test_a_small_set_for_calipers_fixes_the_holes_and_has_one_to_spare(true, most):
    pairs = for_calipers(network(true))
    assert gain_by_differences(true, pairs) <= 1.5
    assert min(2 * len(true) - 2, most) <= len(set(pairs)) == len(pairs) <= most


@pytest.mark.parametrize("true", [RECTANGLE, circle(4), circle(5), circle(6), circle(8), grid(3, 2)])
def test_in_a_set_for_calipers_the_others_check_each_distance(true):
    pairs = for_calipers(network(true))
    assert all(gain_by_differences(true, others) < math.inf for others in combinations(pairs, len(pairs) - 1))
