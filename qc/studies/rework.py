"""Rework: the hole diameters, within their limits, at which a part that fails on position would pass.

A larger hole earns a larger bonus (TCVN 3209 1.3). Its axis is taken to stay where it is.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Ints, Points
from qc.core.numbers import DIGITS, NOISE
from qc.judge import limits
from qc.plan import Pattern, Plan
from qc.readings.table import NO_GO
from qc.result import FAIL, UNDECIDED, ComputedFrom, Position, RawReadings, Result
from qc.studies.kept import kept_on_the_result
from qc.studies.opening import Gauge, Search, rounded_up

_STEPS = (0.01, 0.005, 0.002, 0.001)
"""In mm. Reamers come in steps of 0.01; the finer ones are for holes that are bored or honed."""
_LEAST_STEPS_IN_A_TOLERANCE = 5
"""So that rounding up takes no more than a fifth of the tolerance."""


class Prospect(IntEnum):
    """What opening its holes can do for a part."""

    NOT_FAILED = 0
    """Its position does not fail."""
    REWORK = 1
    INDEPENDENT = 2
    """The position earns no bonus."""
    NO_UPPER_LIMIT = 3
    OVERSIZE = 4
    """A hole is above its upper limit, or was called bad without a reading."""
    NOT_COMPUTED = 5
    """The readings give no gauge that could try other diameters."""
    REAL_GAUGE = 6
    """Only the real gauge fails it, so the readings do not tell which hole is in its way."""
    NO_ROOM = 7
    """It fails even with every hole at its widest."""


@dataclass(frozen=True, kw_only=True)
class Rework:
    """Of one pattern, over all parts of the lot."""

    position: Position
    prospects: Codes
    diameters: Floats
    """By part and hole: the least to open it to. NaN for a hole that stays as it is."""
    widest: Floats
    """By hole: its upper limit, less any guard band."""
    other_faults: dict[int, list[str]]
    """By part: the names of what it fails, or leaves undecided, even after its rework."""
    lacks_readings: Bools

    def parts(self, prospect: Prospect = Prospect.REWORK) -> list[int]:
        """Those that have this prospect."""
        return list(np.flatnonzero(self.prospects == prospect.value).tolist())

    def holes(self, part: int) -> dict[int, float]:
        """The diameters of one part, by the hole's number from 1. Empty where it has no rework."""
        diameters = self.diameters[part]
        return {hole + 1: float(diameters[hole]) for hole in np.flatnonzero(~np.isnan(diameters)).tolist()}


@kept_on_the_result
def reworks(result: Result) -> dict[str, Rework]:
    """By the name of each pattern on whose position some part fails."""
    failing = [position for position in result.positions if (position.verdict == FAIL).any()]
    return {position.pattern.name: _rework(result, position) for position in failing}


class _Sizes:
    """The limits of a pattern's diameters, by hole, and what was read of them, by part and hole."""

    def __init__(self, plan: Plan, position: Position, taken: dict[str, RawReadings]) -> None:
        sizes = position.pattern.diameters
        guard_bands = np.array([_guard_band(plan, size.name) for size in sizes])
        self.lower = np.nan_to_num(np.array([size.lower for size in sizes], float))
        self.upper = np.array([size.upper for size in sizes], float)
        self.earns_bonus = np.array([None not in (size.lower, size.upper) for size in sizes])
        self.widest = np.round(self.upper - guard_bands, DIGITS)
        self.steps = np.array([_step(width) for width in self.widest - self.lower - guard_bands])
        self.narrowest = np.fmin(rounded_up(self.lower + guard_bands, self.steps), self.widest)
        self.has_room = self.earns_bonus & (self.widest >= self.lower + guard_bands - NOISE)
        self.is_too_small = (position.sizes < self.lower + guard_bands - NOISE) & self.has_room

        self.largest = np.full(position.sizes.shape, np.nan)
        for hole, size in enumerate(sizes):
            if readings := taken.get(size.name):
                self.largest[:, hole] = limits.extremes(len(self.largest), readings.parts, readings.values)[1]
                self.largest[readings.parts[readings.words == NO_GO], hole] = np.inf
        self.is_oversize = (self.largest > self.upper + NOISE) | np.isinf(self.largest)


def _guard_band(plan: Plan, name: str) -> float:
    return limits.guard_band(plan, name)


def _step(tolerance: float) -> float:
    for step in _STEPS:
        if tolerance >= _LEAST_STEPS_IN_A_TOLERANCE * step - NOISE:
            return step
    return _STEPS[-1]


def _rework(result: Result, position: Position) -> Rework:
    taken = {readings.name: readings for readings in result.taken}
    sizes = _Sizes(result.plan, position, taken)
    guard_band = _guard_band(result.plan, position.pattern.position)
    least_margin = np.where(position.from_distances, position.band, guard_band)
    prospects = _prospects(position, sizes, least_margin, taken)

    diameters = np.full(position.sizes.shape, np.nan)
    hopeful = prospects == Prospect.REWORK.value
    for source in (ComputedFrom.COORDINATES, ComputedFrom.POSITIONS, ComputedFrom.DISTANCES):
        parts = np.flatnonzero(hopeful & (position.computed_from == source.value))
        if len(parts):
            rows, gauge = _gauge(position, source, parts, taken, sizes, least_margin)
            diameters[parts] = _opened(position, parts[rows], gauge, sizes)
    has_rework = ~np.isnan(diameters).all(axis=1)
    prospects[hopeful & ~has_rework] = Prospect.NO_ROOM

    is_cured = ~np.isnan(diameters) & ~(sizes.largest > sizes.widest + NOISE)
    return Rework(
        position=position,
        prospects=prospects,
        diameters=diameters,
        widest=sizes.widest,
        other_faults=_other_faults(result, position, has_rework, is_cured),
        lacks_readings=np.any([*result.missing.values(), np.zeros(len(prospects), bool)], axis=0),
    )


def _prospects(
    position: Position, sizes: _Sizes, least_margin: Floats, taken: dict[str, RawReadings]
) -> Codes:
    """The first obstacle of each part. One that has none may still turn out to have no room."""
    lacks_a_position = position.computed_from == ComputedFrom.POSITIONS.value
    if lacks_a_position.any():
        lacks_a_position &= np.isnan(_reported_axes(position, taken)).any(axis=1)
    obstacles = {
        Prospect.NOT_FAILED: position.verdict != FAIL,
        Prospect.INDEPENDENT: np.array(not position.pattern.dependent),
        Prospect.NO_UPPER_LIMIT: np.array(not sizes.earns_bonus.any()),
        Prospect.OVERSIZE: sizes.is_oversize.any(axis=1),
        Prospect.NOT_COMPUTED: ~position.has_gauge_margin | lacks_a_position,
        Prospect.REAL_GAUGE: position.margin >= least_margin - NOISE,
    }
    return np.select(list(obstacles.values()), list(obstacles), Prospect.REWORK).astype(np.int8)


def _gauge(
    position: Position,
    source: ComputedFrom,
    parts: Ints,
    taken: dict[str, RawReadings],
    sizes: _Sizes,
    least_margin: Floats,
) -> tuple[Ints, Gauge]:
    """The gauge on parts whose margins have one source, and for each of its rows a place among them."""
    pattern = position.pattern
    rows, points, datum = np.arange(len(parts)), position.points[parts], pattern.datum
    if source == ComputedFrom.COORDINATES:
        rows, points = _every_run(pattern, parts, taken)
    elif source == ComputedFrom.POSITIONS:  # the machine has placed the gauge, and it stays there
        points, datum = _reported_axes(position, taken)[parts], "planes"
    return rows, Gauge(
        points=points,
        true=np.array(pattern.points),
        datum=datum,
        centre=pattern.centre,
        datum_shift=position.datum_shift[parts[rows]],
        least_margin=least_margin[parts[rows]],
        delta=pattern.delta,
        lower=sizes.lower,
        upper=np.where(sizes.earns_bonus, sizes.upper, sizes.lower),
    )


def _every_run(pattern: Pattern, parts: Ints, taken: dict[str, RawReadings]) -> tuple[Ints, Points]:
    """A part that was measured twice must pass both times, and the result keeps only its worse run.

    As in the judge, a coordinate's nth reading goes with the nth run, and its last with any further ones.
    """
    columns = []
    for hole in range(len(pattern.points)):
        for axis in ("x", "y"):
            readings = taken[pattern.size_name(axis, (hole,))]
            at = np.flatnonzero(np.isfinite(readings.values))
            at = at[np.argsort(readings.parts[at], kind="stable")]
            first, end = np.searchsorted(readings.parts[at], [parts, parts + 1])
            columns.append((readings.values[at], first, end))

    repeats = np.max([end - first for _, first, end in columns], axis=0)
    rows = np.repeat(np.arange(len(parts)), repeats)
    nth = np.arange(len(rows)) - np.searchsorted(rows, rows)
    coordinates = np.array(
        [values[np.minimum(first[rows] + nth, end[rows] - 1)] for values, first, end in columns]
    )
    return rows, (coordinates[0::2] + 1j * coordinates[1::2]).T


def _reported_axes(position: Position, taken: dict[str, RawReadings]) -> Points:
    """Axes as far from true as a machine's positions say. NaN for a hole that has none."""
    pattern, count = position.pattern, len(position.margin)
    reported = np.full(position.sizes.shape, np.nan)
    for hole in range(len(pattern.points)):
        for name in (pattern.position, pattern.size_name("position", (hole,))):
            if readings := taken.get(name):
                largest = limits.extremes(count, readings.parts, readings.values)[1]
                reported[:, hole] = np.fmax(reported[:, hole], largest)
    return np.asarray(np.array(pattern.points) + np.maximum(reported, 0) / 2)


def _opened(position: Position, parts: Ints, gauge: Gauge, sizes: _Sizes) -> Floats:
    """A row for each distinct one of `parts`, with the diameters that serve all its runs."""
    as_they_are = np.where(np.isnan(position.sizes[parts]), sizes.lower, position.sizes[parts])
    is_due = sizes.is_too_small[parts]
    narrowest = np.where(is_due, sizes.narrowest, as_they_are)
    widest = np.where(sizes.has_room, np.fmax(sizes.widest, narrowest), narrowest)
    search = Search(gauge=gauge, narrowest=narrowest, widest=widest, is_due=is_due, steps=sizes.steps)

    firsts = np.unique(parts, return_index=True)[1]
    diameters = np.maximum.reduceat(search.diameters(), firsts, axis=0)
    is_opened = diameters > as_they_are[firsts]
    return np.where(is_opened, np.maximum(diameters, sizes.narrowest), np.nan)


def _other_faults(result: Result, position: Position, among: Bools, is_cured: Bools) -> dict[int, list[str]]:
    """`is_cured` marks the holes whose diameters pass once they are opened."""
    holes = {size.name: hole for hole, size in enumerate(position.pattern.diameters)}
    verdicts = [(row.name, row.verdict) for row in result.measured if not row.pattern]
    verdicts += [
        (other.pattern.position, other.verdict) for other in result.positions if other is not position
    ]

    faults: dict[int, list[str]] = {}
    for name, verdict in verdicts:
        remains = among & ((verdict == FAIL) | (verdict == UNDECIDED))
        if name in holes:
            remains &= ~is_cured[:, holes[name]]
        for part in np.flatnonzero(remains).tolist():
            faults.setdefault(part, []).append(name)
    return faults
