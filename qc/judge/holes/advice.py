"""What to measure next, on parts whose position is not settled."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from qc.core.arrays import Bools, Ints, chosen
from qc.judge.holes.distances import Distances, alike
from qc.judge.holes.further import fewest_further
from qc.judge.holes.network import Network, Pair
from qc.judge.holes.position import JudgedPattern
from qc.plan import Pattern
from qc.plan.pattern import SPANS
from qc.standards.tcvn3209.arrangement import Layout
from qc.wording import Message

_MOST_SEARCHES = 5
"""Parts that lack other distances each take a search, and a sentence. The rest get the general advice."""


_Case = tuple[Bools, str, dict[str, object]]
"""Some parts, with the key and the values of the advice for them."""


def what_to_read(judged: JudgedPattern, lacking: Bools, ids: list[str]) -> Iterator[tuple[Bools, Message]]:
    """These parts in groups, each with what would settle it. Doubted parts have their own reason."""
    pattern = judged.position.pattern
    left = lacking.copy()
    for doubted, _ in judged.doubts:
        left &= ~doubted
    for which, key, values in _cases(judged, left.copy()):
        if parts := chosen(ids, which & left):
            about = {"name": pattern.position, "pattern": pattern.name, "parts": parts, "n": len(parts)}
            yield which & left, Message(key, **about, **values)
            left &= ~which


def _cases(judged: JudgedPattern, lacking: Bools) -> Iterator[_Case]:
    """The first that takes in a part is the one for it."""
    position = judged.position
    pattern = position.pattern
    unlimited = [rule.kind for rule in pattern.rules if rule.deviations is None and rule.in_layout]
    if not unlimited or pattern.distance_uncertainty:
        yield from _further_distances(judged, lacking & ~position.from_distances)
    if not unlimited:
        calipers_would_do = pattern.has("angle") and Network.suits(pattern)
        key = "holes.uncovered_by_calipers" if calipers_would_do else "holes.uncovered"
        yield lacking, key, {"sizes": _sizes_to_read(judged, lacking)}
        return
    yield ~np.isnan(position.band), "holes.no_cell_in_band", {"kinds": unlimited}
    if pattern.datum == "holes" and not pattern.distance_uncertainty:
        yield lacking, "holes.no_cell_but_distances", {"kinds": unlimited}
    yield lacking, "holes.no_cell", {"kinds": unlimited}


def _further_distances(judged: JudgedPattern, lacking: Bools) -> Iterator[_Case]:
    """For parts that were begun by calipers, if distances can fix these holes at all."""
    distances, pattern = judged.located.distances, judged.position.pattern
    if distances is None:
        return
    network = Network(pattern)
    between_holes = [pair[1] < network.hole_count for pair in distances.pairs]
    begun = lacking & distances.tried[:, between_holes].any(axis=1)
    for parts, columns in islice(alike(distances.tried, begun), _MOST_SEARCHES):
        further = fewest_further(network, [distances.pairs[column] for column in columns])
        if further is None:
            return
        kind = _kind_in_use(distances, columns)
        names = [_name_of(pattern, kind, pair) for pair in further]
        if kind in SPANS:
            unsized = np.isnan(judged.located.holes.diameters[parts]).any(axis=0)
            names += [pattern.diameters[hole].name for hole in np.flatnonzero(unsized)]
        yield np.isin(np.arange(len(lacking)), parts), "holes.not_fixed", {"sizes": names}


def _kind_in_use(distances: Distances, columns: Ints) -> str:
    """Further distances are asked for as the others were read."""
    kinds = {distances.names[column][0].rpartition(".")[2] for column in columns}
    return next((kind for kind in SPANS if kind in kinds), "distance")


def _name_of(pattern: Pattern, kind: str, pair: Pair) -> str:
    if pair[1] == len(pattern.points):
        return pattern.size_name("radius", pair[:1])
    return pattern.size_name(kind, pair)


def _sizes_to_read(judged: JudgedPattern, lacking: Bools) -> list[str]:
    """The element sizes that some of these parts may lack. A row that stands for many sizes cannot tell."""
    pattern = judged.position.pattern
    spare = set(_following_from_others(pattern))
    for row in judged.measured:
        if pattern.listed and row.kind != "circle_diameter" and row.verdict[lacking].all():
            spare.add(row.name)
    return [size.name for size in pattern.element_limits() if size.name not in spare]


def _following_from_others(pattern: Pattern) -> Iterator[str]:
    """Steps from hole 1 give a grid's distances, and a few spacings of two rows stand for all."""
    for rule in pattern.rules:
        is_given_by_steps = pattern.layout == Layout.GRID and rule.kind == "distance"
        if is_given_by_steps and not pattern.listed:
            yield pattern.kind_of_size(rule).name
        elif is_given_by_steps or rule.enough:
            yield from (
                pattern.size_name(rule.kind, pair)
                for pair in pattern.members(rule)
                if pair not in rule.enough
            )
