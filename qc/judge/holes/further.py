"""Which further distances would fix the holes of a pattern."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import combinations

import numpy as np

from qc.core.arrays import Floats
from qc.judge.holes.network import LARGEST_GAIN, Network, Pair

_MOST_POINTS_TO_SEARCH = 40
"""The search grows with the fifth power of the count. Larger patterns are measured from a few anchors."""
_ANCHORS = 4
_MOST_TO_SPARE = 3
"""So a sheet asks for no more than two spans a hole, unless it takes more to fix them."""
_GOOD_GAIN = 1.0
"""The rebuilt holes are then known as well as one distance is."""
_CHECKED = 0.03
"""The least redundancy at which a slip of a few tenths of a millimetre shows."""
_WORK_OF_A_SEARCH = 2e7
"""Trying one set costs the cube of the size of JᵀJ. So much work takes about a quarter of a second."""
_LOOSE_HOLD = 1e-3
"""Added to JᵀJ, so that it has an inverse while the holes can still move."""
_DIGITS_OF_A_TIE = 6


def fewest_further(network: Network, read: Sequence[Pair]) -> list[Pair] | None:
    """Distances that fix the holes together with those that were read; None if no distances would.

    They are the fewest wherever all smaller sets can be tried. Otherwise none of them can be spared.
    """
    if len(network.points) > _MOST_POINTS_TO_SEARCH:
        return _from_anchors(network, read)
    unread = _unread(network, read)
    if not network.is_fixed_by([*read, *unread]):
        return None

    further: list[Pair] = []
    while not network.is_fixed_by([*read, *further]):
        further.append(_most_telling(network, [*read, *further]))
    for pair in list(further):
        others = [other for other in further if other != pair]
        if network.is_fixed_by([*read, *others]):
            further = others

    least = max(network.freedoms - network.rank(read), 1)
    while len(further) > least and (fewer := _one_fewer(network, read, further)):
        further = fewer
    return sorted(further)


def for_calipers(network: Network) -> list[Pair] | None:
    """A small set that fixes the holes, with a few distances to spare, by which a slip can show."""
    radii = []
    if network.has_centre:  # the layout limits each of them
        radii = [(hole, network.hole_count) for hole in range(network.hole_count)]
    further = fewest_further(network, radii)
    if further is None:
        return None
    pairs = [*radii, *further]
    while len(pairs) < network.freedoms + _MOST_TO_SPARE and _weakness(network, pairs) > (0, _GOOD_GAIN):
        candidates = [[*pairs, pair] for pair in _unread(network, pairs)]
        if not candidates:
            break
        pairs = min(candidates, key=partial(_weakness, network))
    return sorted(pairs)


def _weakness(network: Network, pairs: Sequence[Pair]) -> tuple[int, float]:
    """How many of the distances the others do not check, and then the gain."""
    unchecked = int((network.redundancy(pairs) < _CHECKED).sum())
    return unchecked, round(network.gain(pairs), _DIGITS_OF_A_TIE)


def _unread(network: Network, read: Sequence[Pair]) -> list[Pair]:
    """The shortest first, since those are the easiest to reach."""

    def length(pair: Pair) -> float:
        return round(float(abs(network.points[pair[1]] - network.points[pair[0]])), _DIGITS_OF_A_TIE)

    known = set(read)
    every_pair = combinations(range(len(network.points)), 2)
    return sorted((pair for pair in every_pair if pair not in known), key=length)


def _normal(network: Network, pairs: Sequence[Pair]) -> Floats:
    jacobian = network.jacobian(pairs)
    return jacobian.T @ jacobian


def _most_telling(network: Network, read: Sequence[Pair]) -> Pair:
    """The distance that takes the most off the sum of the points' variances."""
    unread = _unread(network, read)
    normal = _normal(network, read)
    covariance = np.linalg.inv(normal + _LOOSE_HOLD * np.eye(len(normal)))
    rows = network.jacobian(unread)
    moves = rows @ covariance
    taken_off = (moves**2).sum(axis=1) / (1 + (moves * rows).sum(axis=1))
    return unread[int(np.round(taken_off / taken_off.max(), _DIGITS_OF_A_TIE).argmax())]


def _one_fewer(network: Network, read: Sequence[Pair], further: list[Pair]) -> list[Pair] | None:
    """A set that does with one distance less, if one is found within the work of a search."""
    unread, normal = _unread(network, read), _normal(network, read)
    rows = network.jacobian(unread)
    count, affordable = len(further) - 1, _WORK_OF_A_SEARCH / len(normal) ** 3

    def best_of(sets: list[list[int]]) -> tuple[list[int], float]:
        chosen = rows[np.array(sets)]
        gains = network.gains(normal + chosen.transpose(0, 2, 1) @ chosen)
        best = int(np.round(gains, _DIGITS_OF_A_TIE).argmin())
        return sets[best], float(gains[best])

    if math.comb(len(unread), count) <= affordable:
        best, gain = best_of([list(each) for each in combinations(range(len(unread)), count)])
    elif count * len(unread) <= affordable:
        best, gain = best_of([list(each) for each in combinations(map(unread.index, further), count)])
        while gain > LARGEST_GAIN:
            exchanged, new_gain = best_of(_with_one_exchanged(best, len(unread)))
            if new_gain > gain - 10**-_DIGITS_OF_A_TIE:
                break
            best, gain = exchanged, new_gain
    else:
        return None
    return [unread[index] for index in best] if gain <= LARGEST_GAIN else None


def _with_one_exchanged(chosen: list[int], count: int) -> list[list[int]]:
    """Every set that has another of `count` candidates in place of one of these."""
    sets = []
    for place in range(len(chosen)):
        sets += [
            [*chosen[:place], other, *chosen[place + 1 :]] for other in range(count) if other not in chosen
        ]
    return sets


def _from_anchors(network: Network, read: Sequence[Pair]) -> list[Pair] | None:
    """Every point's distance from each of a few that lie far apart."""
    points = network.points
    anchors = [int(np.abs(points - points.mean()).argmax())]
    while len(anchors) < _ANCHORS:
        anchors.append(int(np.abs(points[:, None] - points[anchors]).min(axis=1).argmax()))
    pairs: set[Pair] = set()
    for anchor in anchors:
        pairs.update(
            (min(anchor, other), max(anchor, other)) for other in range(len(points)) if other != anchor
        )
    further = sorted(pairs.difference(read))
    return further if network.is_fixed_by([*read, *further]) else None
