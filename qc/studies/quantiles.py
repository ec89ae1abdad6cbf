"""Capability by quantiles (ISO 22514-2), of sizes that start at zero and of the position of holes."""

import math
import re
from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Floats
from qc.core.numbers import NOISE
from qc.result import Position, Result
from qc.studies.distributions import Family, best_fit
from qc.studies.signals import normal_tail
from qc.studies.stability import Process, processes

FEWEST_FOR_AN_INDEX = 5
"""Fewer parts say next to nothing of a spread, and nothing of its shape."""

_RADIAL = re.compile(
    r"position|concentric|coaxial|eccentric|vị trí|đồng tâm|đồng trục|\b(tp|pos)(\b|\d|_)", re.I
)
"""Names of a distance from a point or an axis."""
_STANDS_OUT = 0.01
"""The chance that one of a pattern's holes is taken for worse than the others, though all are alike."""


@dataclass(frozen=True, kw_only=True)
class QuantileIndex:
    """Ppk from a fitted distribution, with all that it takes to work it out. None where there is none."""

    distribution: str | None = None
    fitted_median: float | None = None
    fitted_high: float | None = None
    """The 99.865 % point."""
    quantile_limit: float | None = None
    """The upper limit; where that moves with a bonus, its mean."""
    quantile_ppk: float | None = None


@dataclass(frozen=True, kw_only=True)
class PositionStatistic(QuantileIndex):
    """The radial errors of a pattern's holes, in mm."""

    name: str
    worst_hole_only: bool
    """One hole is worse than the others, and is taken alone. Otherwise all are pooled.

    It is not named: the gauge's placing shares one hole's error out, so another may be at fault.
    """
    n: int
    """Parts."""
    mean: float
    stdev: float
    stable: bool | None
    signal: str | None
    """Both are those of the gauge's margin."""


def of_a_size(name: str, values: Floats, uppers: Floats) -> QuantileIndex:
    """`uppers` has each value's own limit."""
    if len(values) < FEWEST_FOR_AN_INDEX:
        return QuantileIndex()
    expected = Family.RAYLEIGH if _RADIAL.search(name) else Family.FOLDED_NORMAL
    return _index(values, uppers, expected)


def position_statistics(result: Result) -> list[PositionStatistic]:
    """Of each pattern whose holes were located on enough parts."""
    found, by_name = [], processes(result)
    for position in result.positions:
        errors = _radial_errors(position, result)
        if statistic := _of_a_pattern(position, errors, by_name.get(position.pattern.position)):
            found.append(statistic)
    return found


def _index(values: Floats, uppers: Floats, expected: Family) -> QuantileIndex:
    """Under a bonus each value counts by the share of its own limit that it takes."""
    if not (uppers > 0).all() or np.ptp(values) < NOISE:
        return QuantileIndex()
    limit = float(uppers[0])
    if np.ptp(uppers) > NOISE:
        limit = float(uppers.mean())
        values = values * limit / uppers
    if np.ptp(values) < NOISE:
        return QuantileIndex()
    fit = best_fit(values, expected)
    return QuantileIndex(
        distribution=fit.family.value,
        fitted_median=fit.median,
        fitted_high=fit.high,
        quantile_limit=limit,
        quantile_ppk=fit.upper_index(limit),
    )


def _radial_errors(position: Position, result: Result) -> Floats:
    """By part and hole: in the gauge's best placing, or else half of a machine's true position."""
    pattern = position.pattern
    errors = np.where(position.has_gauge_margin[:, None], np.abs(position.offsets), np.nan)
    reported = {row.name: row for row in result.measured if row.pattern == pattern.name}
    for hole in range(len(pattern.points)):
        if row := reported.get(pattern.size_name("position", (hole,))):
            errors[:, hole] = np.where(np.isnan(errors[:, hole]), np.abs(row.value) / 2, errors[:, hole])
    if row := reported.get(pattern.position):  # one figure for all holes is that of the worst
        lacking = np.flatnonzero(np.isnan(errors).all(axis=1))
        if len(lacking) == len(errors):
            errors[lacking, position.bonus.argmin(axis=1)] = np.abs(row.value) / 2
    return errors


def _of_a_pattern(position: Position, errors: Floats, process: Process | None) -> PositionStatistic | None:
    allowed = position.pattern.delta + position.bonus
    taken = np.isfinite(errors) & (allowed > 0)
    if taken.any(axis=1).sum() < FEWEST_FOR_AN_INDEX:
        return None
    hole = _worst_hole(np.divide(errors, allowed, out=np.full(errors.shape, np.nan), where=taken))
    if hole is not None:
        taken &= np.arange(taken.shape[1]) == hole
    values = errors[taken]
    index = _index(values, allowed[taken], Family.RAYLEIGH)
    if index.quantile_ppk is None:
        return None
    return PositionStatistic(
        name=position.pattern.position,
        worst_hole_only=hole is not None,
        n=int(taken.any(axis=1).sum()),
        mean=float(values.mean()),
        stdev=float(values.std(ddof=1)),
        stable=process.stable if process else None,
        signal=process.kind_of_signal if process else None,
        **vars(index),
    )


def _worst_hole(shares: Floats) -> int | None:
    """One whose mean square is beyond chance, which pooling would hide. By Wilson and Hilferty's χ²."""
    counts = np.isfinite(shares).sum(axis=0)
    squares = np.nansum(shares**2, axis=0)
    if not squares.any():
        return None
    ratios = squares / np.maximum(counts, 1) / (squares.sum() / counts.sum())
    ratios[counts < FEWEST_FOR_AN_INDEX] = 0
    hole = int(ratios.argmax())
    variance = 1 / (9 * max(int(counts[hole]), 1))
    sigmas = (math.cbrt(ratios[hole]) - 1 + variance) / math.sqrt(variance)
    if len(ratios) * normal_tail(sigmas) < _STANDS_OUT:
        return hole
    return None
