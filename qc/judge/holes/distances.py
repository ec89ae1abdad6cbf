"""The distances that were read between a pattern's points, laid out by part and pair."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Floats, Ints
from qc.judge import limits
from qc.judge.holes.hole_readings import HoleReadings
from qc.judge.holes.network import Network, Pair
from qc.judge.matched import MatchedReadings
from qc.plan.pattern import SPANS


@dataclass(frozen=True, kw_only=True)
class Distances:
    """Spans count as the distances that they give, and a radius as the distance to the datum centre."""

    pairs: list[Pair]
    names: list[tuple[str, ...]]
    """Of each pair's readings."""
    smallest: Floats
    largest: Floats
    """Of repeated readings. Both are NaN where there is none."""
    tried: Bools
    """Also true of a span that gives no distance, for want of its holes' diameters."""

    @property
    def values(self) -> Floats:
        """Midway between repeated readings."""
        return (self.smallest + self.largest) / 2


def distances_of(holes: HoleReadings, network: Network) -> Distances:
    """All that was read of the network's distances."""
    by_pair: dict[Pair, list[MatchedReadings]] = {}
    for readings in holes.of_kind("distance", *SPANS):
        first, second = readings.target.holes
        by_pair.setdefault((first, second), []).append(readings)
    if network.has_centre:
        for readings in holes.of_kind("radius"):
            by_pair[readings.target.holes[0], network.hole_count] = [readings]

    pairs = sorted(by_pair)
    smallest, largest = np.full((2, holes.part_count, len(pairs)), np.nan)
    tried = np.zeros(smallest.shape, bool)
    for column, pair in enumerate(pairs):
        for readings in by_pair[pair]:
            least, most = limits.extremes(holes.part_count, readings.parts, holes.between_axes(readings))
            smallest[:, column] = np.fmin(smallest[:, column], least)
            largest[:, column] = np.fmax(largest[:, column], most)
            tried[readings.parts[np.isfinite(readings.values)], column] = True
    names = [tuple(readings.target.name for readings in by_pair[pair]) for pair in pairs]
    return Distances(pairs=pairs, names=names, smallest=smallest, largest=largest, tried=tried)


def alike(has: Bools, among: Bools) -> Iterator[tuple[Ints, Ints]]:
    """Each group of these parts that have the same columns, with those columns. None is without any."""
    groups: dict[bytes, list[int]] = {}
    for part in np.flatnonzero(among & has.any(axis=1)).tolist():
        groups.setdefault(has[part].tobytes(), []).append(part)
    for parts in groups.values():
        yield np.array(parts), np.flatnonzero(has[parts[0]])
