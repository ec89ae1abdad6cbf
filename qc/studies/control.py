"""Shewhart's control limits, three sigma wide: of individual values, or of subgroups' means and ranges."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from qc.core.arrays import Floats, Ints
from qc.core.numbers import NOISE
from qc.judge import limits
from qc.studies.runs import NO_SUBGROUP, Run

FEWEST_PARTS = 25
"""Limits from fewer parts are too unsure to hold a process against."""
FEWEST_SUBGROUPS = 5
"""As many as 25 parts make in the usual subgroups of five."""

LIMIT_SIGMAS = 3
"""How far a control limit lies from its centre line."""
_STEP = 0.05
_GRID = np.arange(-8, 8, _STEP)
"""Over which the moments of the range are integrated."""


@dataclass(frozen=True, kw_only=True)
class Track:
    """The points of one control chart, each with its lines. Those differ where subgroups differ in size."""

    points: Floats
    centre: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True, kw_only=True)
class ControlChart:
    """A chart of the level, and one of the spread."""

    level: Track
    """Individual values, or subgroups' means."""
    spread: Track
    """Moving ranges, of which the first is NaN; or subgroups' ranges, NaN for a subgroup of one."""
    sizes: Ints
    """How many parts each point stands for."""
    sigma: float
    has_subgroups: bool

    @property
    def usual(self) -> int:
        """A point of the commonest subgroup size that has a range."""
        if not self.has_subgroups:
            return 0
        commonest = np.bincount(self.sizes[self.sizes > 1]).argmax()
        return int((self.sizes == commonest).argmax())


def control_chart(run: Run) -> ControlChart | None:
    """None for too few parts, and for values that do not vary."""
    if len(run.values) < FEWEST_PARTS:
        return None
    floor = 0.0 if run.starts_at_zero else -math.inf
    if run.subgroups is not None and has_subgroups(run.subgroups):
        chart = of_subgroups(run.values, run.subgroups, floor)
    else:
        chart = of_individuals(run.values, floor)
    return chart if chart.sigma > NOISE else None


def has_subgroups(subgroups: Ints) -> bool:
    """Whether there are enough with a range, and they hold most of the parts."""
    sizes = np.bincount(subgroups)[NO_SUBGROUP + 1 :]
    sizes = sizes[sizes > 1]
    return len(sizes) >= FEWEST_SUBGROUPS and 2 * int(sizes.sum()) > len(subgroups)


def of_individuals(values: Floats, floor: float = -math.inf) -> ControlChart:
    """The I-MR chart. No lower limit lies below `floor`."""
    ranges = np.abs(np.diff(values, prepend=np.nan))
    sigma = float(ranges[1:].mean()) / d2(2)
    sizes = np.ones(len(values), np.int64)
    return ControlChart(
        level=_level(values, sizes, sigma, floor),
        spread=_spread(ranges, 2 * sizes, sigma),
        sizes=sizes,
        sigma=sigma,
        has_subgroups=False,
    )


def of_subgroups(values: Floats, subgroups: Ints, floor: float = -math.inf) -> ControlChart:
    """The X̄-R chart. Parts of no subgroup are left out, and some subgroup must have a range."""
    counts = np.bincount(subgroups)
    counts[NO_SUBGROUP] = 0
    present = counts > 0
    sizes = counts[present]
    means = np.bincount(subgroups, values)[present] / sizes
    least, most = limits.extremes(len(counts), subgroups, values)
    ranges = np.where(sizes > 1, (most - least)[present], np.nan)
    sigma = float(np.nanmean(ranges / _factors(sizes)[0]))
    return ControlChart(
        level=_level(means, sizes, sigma, floor),
        spread=_spread(ranges, sizes, sigma),
        sizes=sizes,
        sigma=sigma,
        has_subgroups=True,
    )


@cache
def d2(size: int) -> float:
    """The mean range of `size` normal values, to the three decimals of the usual tables."""
    return round(_mean_range(size), 3)


@cache
def d3(size: int) -> float:
    """The standard deviation of the range of `size` normal values."""
    below = _normal_shares()
    low, high = below[:, None], below[None, :]
    spans_both = np.triu(1 - high**size - (1 - low) ** size + np.abs(high - low) ** size)
    mean_square = (2 * spans_both.sum() - spans_both.trace()) * _STEP**2
    mean_square -= _STEP**2 / 6  # what the trapezoid rule adds along the diagonal
    return math.sqrt(mean_square - _mean_range(size) ** 2)


def _mean_range(size: int) -> float:
    below = _normal_shares()
    return float((1 - below**size - (1 - below) ** size).sum() * _STEP)


@cache
def _normal_shares() -> Floats:
    return np.array([math.erfc(-x / math.sqrt(2)) / 2 for x in _GRID])


def _factors(sizes: Ints) -> tuple[Floats, Floats]:
    """The d2 and the d3 of each size; NaN for a size of one."""
    table = np.full((2, sizes.max() + 1), np.nan)
    for size in np.flatnonzero(np.bincount(sizes)).tolist():
        if size > 1:
            table[:, size] = d2(size), d3(size)
    return table[0, sizes], table[1, sizes]


def _level(points: Floats, sizes: Ints, sigma: float, floor: float) -> Track:
    centre = np.full(len(points), np.average(points, weights=sizes))
    reach = LIMIT_SIGMAS * sigma / np.sqrt(sizes)
    return Track(points=points, centre=centre, lower=np.maximum(centre - reach, floor), upper=centre + reach)


def _spread(ranges: Floats, sizes: Ints, sigma: float) -> Track:
    mean_factors, spread_factors = _factors(sizes)
    centre, reach = mean_factors * sigma, LIMIT_SIGMAS * spread_factors * sigma
    return Track(points=ranges, centre=centre, lower=np.maximum(centre - reach, 0), upper=centre + reach)
