"""The search for the holes to open, and how far. The computed gauge tries each answer.

Arrays run by row and hole. A row is one set of a part's axes, and all rows are searched together.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qc.core.arrays import Bools, Floats, Ints, Points
from qc.core.numbers import DIGITS, NOISE
from qc.judge.holes import fit
from qc.plan import Datum

_HOLES_TRIED_ALONE = 6
"""The worst so many. One that is nearer its true position than six others is hardly the only obstacle."""
_MOST_HOLES_TO_SPARE = 12
"""Sparing takes a fit for each opened hole. Where more are opened, the fault is of the whole pattern."""
_CELLS_FOR_FREE = 3000
"""A fit of so many holes takes hardly longer than a fit of one part, so few rows try many answers at once."""


@dataclass(frozen=True, kw_only=True)
class Gauge:
    """The computed gauge, ready to be tried on rows whose holes have other diameters."""

    points: Points
    true: Points
    datum: Datum
    centre: complex
    datum_shift: Floats
    least_margin: Floats
    """By row: what it takes to pass."""
    delta: float
    lower: Floats
    upper: Floats
    """By hole: the diameters between which it earns a bonus."""

    def tried(self, rows: Ints, diameters: Floats) -> tuple[Bools, Points]:
        """Whether each of these rows passes, and where its axes lie in the best placing."""
        margin, offsets = fit.fit(
            self.points[rows],
            self.true,
            self._allowed(diameters),
            self.datum,
            self.centre,
            self.datum_shift[rows],
        )
        return margin >= self.least_margin[rows] - NOISE, offsets

    def passes(self, rows: Ints, diameters: Floats) -> Bools:
        """Whether each of these rows passes."""
        if not len(rows):
            return np.zeros(0, bool)
        return self.tried(rows, diameters)[0]

    def diameters_for(self, rows: Ints, offsets: Points) -> Floats:
        """The diameters whose zones would just hold these axes."""
        bonus = np.abs(offsets) + self.least_margin[rows, None] - self.delta
        return np.asarray(self.lower + 2 * bonus)

    def excess(self, diameters: Floats) -> Floats:
        """How far each axis is beyond its zone by least squares, which leaves a bad hole the worst."""
        points = self.points
        if self.datum == "holes":
            points = fit.aligned(points, self.true)
        elif self.datum == "centre":
            points = fit.aligned(points, self.true, self.centre)
        elif self.datum == "plane":
            points = points - (points - self.true).real.mean(axis=1, keepdims=True)
        return np.asarray(np.abs(points - self.true) - self._allowed(diameters))

    def _allowed(self, diameters: Floats) -> Floats:
        bonus = (np.clip(diameters, self.lower, self.upper) - self.lower) / 2
        return np.asarray(self.delta + np.round(bonus, DIGITS))


@dataclass(frozen=True, kw_only=True)
class Search:
    """First the fewest holes that would do at their widest, and then the least that they must be opened."""

    gauge: Gauge
    narrowest: Floats
    widest: Floats
    """The diameters between which each hole may be left."""
    is_due: Bools
    """The holes that are opened in any case, so that opening them further adds none."""
    steps: Floats
    """By hole: an opened diameter is a multiple of this, or else its widest."""

    def diameters(self) -> Floats:
        """Of every hole, opened or not. NaN for a row that no diameters let pass.

        No shop can hit a limit exactly, so holes stay a step short of their widest wherever that will do.
        """
        a_step_short = np.round(np.floor((self.widest + NOISE) / self.steps - 1) * self.steps, DIGITS)
        holdable = replace(self, widest=np.maximum(a_step_short, self.narrowest))
        every_row = np.arange(len(self.narrowest))
        found = holdable._found(every_row)
        left = every_row[np.isnan(found[:, 0])]
        left = left[self.gauge.passes(left, self.widest[left])]
        if len(left):
            found[left] = self._found(left)[left]
        return found

    def _found(self, among: Ints) -> Floats:
        found = np.full(self.narrowest.shape, np.nan)
        rows, chosen = self._worst_holes(among)
        self._try_alone(rows, chosen)
        self._spare(rows, chosen)
        found[rows] = self._trimmed(rows, self._evenly_opened(rows, chosen | self.is_due[rows]))
        return found

    @cached_property
    def _rank(self) -> Ints:
        """0 for each row's worst hole. Those that need no choosing, or cannot be opened, come last."""
        is_a_choice = (self.widest > self.narrowest) & ~self.is_due
        excess = np.where(is_a_choice, self.gauge.excess(self.narrowest), -np.inf)
        return np.asarray(np.argsort(-excess.round(DIGITS), axis=1, kind="stable").argsort(axis=1))

    @property
    def _hole_count(self) -> int:
        return len(self.steps)

    def _would_do(self, rows: Ints, chosen: Bools) -> Bools:
        opened = chosen | self.is_due[rows]
        return self.gauge.passes(rows, np.where(opened, self.widest[rows], self.narrowest[rows]))

    def _worst_holes(self, rows: Ints) -> tuple[Ints, Bools]:
        """Those of the rows that can pass, and as many of their worst holes as that takes."""
        rank = self._rank[rows]

        def would_do(at: Ints, counts: Ints) -> Bools:
            return self._would_do(rows[at], rank[at] < counts[:, None])

        too_many = np.full(len(rows), self._hole_count + 1)
        counts = _least(would_do, too_many, self._hole_count)
        can_pass = counts < too_many
        return rows[can_pass], (rank < counts[:, None])[can_pass]

    def _try_alone(self, rows: Ints, chosen: Bools) -> None:
        """Where one other hole would do in place of several, `chosen` becomes that one."""
        rank = self._rank[rows]
        has_several = chosen.sum(axis=1, keepdims=True) > 1
        at, holes = np.nonzero(has_several & (rank > 0) & (rank < _HOLES_TRIED_ALONE))
        does = self._would_do(rows[at], holes[:, None] == np.arange(self._hole_count))
        at, holes = _first_of_each(at[does], holes[does], rank)
        chosen[at] = False
        chosen[at, holes] = True

    def _spare(self, rows: Ints, chosen: Bools) -> None:
        """Take out of `chosen`, one at a time, each hole that the others can do without."""
        counts = chosen.sum(axis=1, keepdims=True)
        at, holes = np.nonzero(chosen & (counts > 2) & (counts <= _MOST_HOLES_TO_SPARE))
        while len(at):
            does = self._would_do(rows[at], chosen[at] & (holes[:, None] != np.arange(self._hole_count)))
            at, holes = at[does], holes[does]
            chosen[_first_of_each(at, holes, -self._rank[rows])] = False
            is_left = chosen[at, holes]
            at, holes = at[is_left], holes[is_left]

    def _evenly_opened(self, rows: Ints, chosen: Bools) -> Floats:
        """All chosen holes of a row by the same number of steps, as few as will do."""
        narrowest, widest = self.narrowest[rows], self.widest[rows]
        start = np.floor((narrowest + NOISE) / self.steps)

        def opened(at: Ints, counts: Ints) -> Floats:
            wider = np.round((start[at] + counts[:, None]) * self.steps, DIGITS)
            return np.where(chosen[at], np.clip(wider, narrowest[at], widest[at]), narrowest[at])

        def would_do(at: Ints, counts: Ints) -> Bools:
            return self.gauge.passes(rows[at], opened(at, counts))

        to_the_widest = (np.ceil(widest / self.steps) - start) * chosen
        counts = _least(would_do, to_the_widest.max(axis=1).astype(np.int64), self._hole_count)
        return opened(np.arange(len(rows)), counts)

    def _trimmed(self, rows: Ints, diameters: Floats) -> Floats:
        """Of several opened holes, each keeps only what its own axis needs in the gauge's placing."""
        at = np.flatnonzero((diameters > self.narrowest[rows]).sum(axis=1) > 1)
        if not len(at):
            return diameters
        rows, narrowest = rows[at], self.narrowest[rows[at]]
        needed = self.gauge.diameters_for(rows, self.gauge.tried(rows, diameters[at])[1])
        trimmed = np.clip(rounded_up(needed, self.steps), narrowest, diameters[at])
        trimmed = np.where(needed <= narrowest + NOISE, narrowest, trimmed)

        is_less = (trimmed < diameters[at]).any(axis=1)
        passes = self.gauge.passes(rows[is_less], trimmed[is_less])
        diameters[at[is_less][passes]] = trimmed[is_less][passes]
        return diameters


def rounded_up(diameters: Floats, steps: Floats) -> Floats:
    """To multiples of each hole's step."""
    return np.asarray(np.round(np.ceil((diameters - NOISE) / steps) * steps, DIGITS))


def _least(would_do: Callable[[Ints, Ints], Bools], enough: Ints, hole_count: int) -> Ints:
    """For each row, the least count from 0 that would do, if more never hurts. `enough` is not tried."""
    too_few, enough = np.full(len(enough), -1), enough.copy()
    while len(live := np.flatnonzero(enough - too_few > 1)):
        gaps = (enough - too_few)[live, None]
        tries = int(np.clip(_CELLS_FOR_FREE // (len(live) * hole_count), 1, gaps.max() - 1))
        counts = too_few[live, None] + np.maximum(gaps * np.arange(1, tries + 1) // (tries + 1), 1)
        does = would_do(np.repeat(live, tries), counts.ravel()).reshape(counts.shape)
        enough[live] = np.where(does, counts, enough[live, None]).min(axis=1)
        too_few[live] = np.where(counts < enough[live, None], counts, too_few[live, None]).max(axis=1)
    return enough


def _first_of_each(rows: Ints, holes: Ints, order: Ints) -> tuple[Ints, Ints]:
    """Of these pairs of a row and a hole, each row's one that is lowest in `order`."""
    in_order = np.lexsort((order[rows, holes], rows))
    firsts = in_order[np.unique(rows[in_order], return_index=True)[1]]
    return rows[firsts], holes[firsts]
