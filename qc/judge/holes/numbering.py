"""Parts that are far out only because their holes were numbered in another order than the spec's."""

from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools, Floats, Ints, Points
from qc.judge import limits
from qc.judge.holes import fit
from qc.judge.holes.geometry import Geometry
from qc.judge.holes.hole_readings import HoleReadings
from qc.judge.matched import MatchedReadings
from qc.plan import Pattern
from qc.plan.pattern import SPANS, STEPS

Order = tuple[int, ...]
"""For each hole of the readings, the spec's hole that it is."""

FAR_OUT = 4
"""In Δ. No part whose worst hole is nearer than this is suspected of a wrong numbering."""
NEARLY_FITS = 2
"""In Δ. Another order is plainly meant if it brings every hole so near."""
_FAR_NEARER = 20
"""Or if it brings them so many times nearer, as it does on a bad part."""
_MOST_VAIN_SEARCHES = 30
"""So many parts that no order explains reject a lot by any sampling plan."""
_MOST_TURNS = 24
"""A pattern that maps onto itself in more ways than this needs no more than one of them."""
_FEWEST_SIZES_OUT = 2
"""One size that is far out is a slip or a fault, even if it happens to equal another."""


def by_coordinates(pattern: Pattern, holes: HoleReadings, margin: Floats) -> dict[Order, Bools]:
    """The parts whose coordinates fit in each other order."""
    true = np.array(pattern.points)
    runs = np.flatnonzero(holes.whole & (margin[holes.runs] < -FAR_OUT * pattern.delta))
    points = holes.points[runs]
    as_numbered = _misfit(pattern, points, true)
    near_enough = _near_enough(pattern, as_numbered)

    found: dict[Order, Bools] = {}
    unexplained = as_numbered > near_enough
    vain_searches = 0
    while unexplained.any() and vain_searches < _MOST_VAIN_SEARCHES:
        run = int(unexplained.argmax())
        if order := _nearest_order(pattern, points[run], float(near_enough[run])):
            fits = unexplained & (_misfit(pattern, points, true[list(order)]) <= near_enough)
            found.setdefault(order, np.zeros(holes.part_count, bool))[holes.runs[runs[fits]]] = True
            unexplained &= ~fits
        else:
            vain_searches += 1
        unexplained[run] = False
    return found


def _near_enough(pattern: Pattern, as_numbered: Floats) -> Floats:
    return np.maximum(NEARLY_FITS * pattern.delta, as_numbered / _FAR_NEARER)


def _misfit(pattern: Pattern, points: Points, true: Points) -> Floats:
    """How far each part's worst hole is out, after the least-squares placing that the datum allows."""
    if pattern.datum == "holes":
        points = fit.aligned(points, true)
    elif pattern.datum == "centre":
        points = fit.aligned(points, true, pattern.centre)
    elif pattern.datum == "plane":
        points = points - (points - true).real.mean(axis=1, keepdims=True)
    return np.asarray(np.abs(points - true).max(axis=1))


def _nearest_order(pattern: Pattern, points: Points, near_enough: float) -> Order | None:
    """Of the orders that fit one part, the first that keeps hole 1, or else the first of all."""
    true = np.array(pattern.points)
    fitting = []
    for placed in _placings(pattern, points, near_enough):
        order = np.abs(placed[:, None] - true).argmin(axis=1)
        is_one_to_one = len(set(order.tolist())) == len(true)
        if is_one_to_one and _misfit(pattern, points[None], true[order])[0] <= near_enough:
            fitting.append(tuple(order.tolist()))
    return min(fitting, default=None)


def _placings(pattern: Pattern, points: Points, near_enough: float) -> Iterator[Points]:
    """The ways to lay one part's holes onto the true ones, whatever their numbers."""
    true = np.array(pattern.points)
    if pattern.datum == "planes":
        yield points
    elif pattern.datum == "plane":
        yield points - (points.mean() - true.mean()).real
    elif pattern.datum == "centre":
        yield from _turns(points - pattern.centre, true, pattern.centre, near_enough)
    else:
        yield from _turns(points - points.mean(), true, complex(true.mean()), near_enough)


def _turns(arms: Points, true: Points, pivot: complex, near_enough: float) -> Iterator[Points]:
    """The outermost hole, turned onto each true one that lies as far out."""
    outermost = arms[np.abs(arms).argmax()]
    as_far_out = np.abs(np.abs(true - pivot) - abs(outermost)) <= 2 * near_enough
    for target in true[as_far_out][:_MOST_TURNS]:
        yield pivot + arms * np.exp(1j * (np.angle(target - pivot) - np.angle(outermost)))


def by_sizes(pattern: Pattern, holes: HoleReadings, among: Bools) -> dict[Order, Bools]:
    """Those of these parts whose element sizes fit if the holes are counted backwards, or from another."""
    readings = [one for one in holes.sizes if _tells_the_order(pattern, one)]
    if not readings or not among.any():
        return {}
    count, geometry = len(pattern.points), Geometry(pattern, holes.bonus)
    sizes = _Sizes(geometry, holes, readings)
    as_numbered = sizes.errors(np.arange(count), np.arange(holes.part_count))
    is_far_out = (as_numbered > FAR_OUT * pattern.delta).sum(axis=1) >= _FEWEST_SIZES_OUT
    parts = np.flatnonzero(among & is_far_out & (sizes.counts >= count - 1))
    near_enough = _near_enough(pattern, as_numbered.max(axis=1))

    found: dict[Order, Bools] = {}
    for order in _other_ways_round(count):
        if not len(parts):
            break
        fits = sizes.errors(order, parts).max(axis=1) <= near_enough[parts]
        if fits.any():
            found[tuple(order.tolist())] = np.isin(np.arange(holes.part_count), parts[fits])
        parts = parts[~fits]
    return found


def _tells_the_order(pattern: Pattern, readings: MatchedReadings) -> bool:
    """A coordinate on its own does so only where a datum plane holds it."""
    kind = readings.target.kind
    if kind == "x":
        return pattern.datum == "planes"
    if kind == "y":
        return pattern.datum in ("plane", "planes")
    return kind in ("distance", "angle", "radius", *SPANS, *STEPS)


def _other_ways_round(count: int) -> Iterator[Ints]:
    holes = np.arange(count)
    for start in range(count):
        yield (start - holes) % count
        if start:
            yield (start + holes) % count


class _Sizes:
    """One value of each size for each part, to be held against the true sizes in any order of the holes."""

    def __init__(self, geometry: Geometry, holes: HoleReadings, readings: list[MatchedReadings]) -> None:
        self._geometry = geometry
        self._kinds = np.array(
            ["distance" if one.target.kind in SPANS else one.target.kind for one in readings]
        )
        self._first = np.array([one.target.holes[0] for one in readings])
        self._second = np.array([one.target.holes[-1] for one in readings])
        columns = [limits.by_part(holes.part_count, one.parts, holes.between_axes(one)) for one in readings]
        self._values = np.column_stack(columns)
        angles = np.abs(self._values[:, self._kinds == "angle"])
        self._values[:, self._kinds == "angle"] = np.minimum(angles, 360 - angles)
        self.counts = (~np.isnan(self._values)).sum(axis=1)

    def errors(self, order: Ints, parts: Ints) -> Floats:
        """By part and size: how far each of its holes must at least be out, in mm; 0 if it was not read."""
        first, second = order[self._first], order[self._second]
        errors = np.zeros((len(parts), len(self._kinds)))
        for kind in set(self._kinds.tolist()):
            at = self._kinds == kind
            errors[:, at] = self._values[parts][:, at] - self._geometry.nominal(kind, first[at], second[at])
        errors[:, self._kinds == "angle"] *= np.radians(np.abs(self._geometry.arms).max())
        errors[:, first != second] /= 2
        return np.asarray(np.nan_to_num(np.abs(errors)))
