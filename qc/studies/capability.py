"""Capability indices, from each part's deciding value. They never decide a lot."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from qc.core.arrays import Floats, Ints
from qc.core.numbers import NOISE
from qc.judge import limits
from qc.result import Measured, Result
from qc.studies import quantiles
from qc.studies.control import ControlChart, d2
from qc.studies.quantiles import QuantileIndex
from qc.studies.runs import NO_SUBGROUP
from qc.studies.stability import Process, processes

ROUGH_BELOW = 25
"""Indices from fewer parts are marked as rough."""
_Z_95 = 1.959964
"""The normal quantile of a two-sided 95 % interval."""


@dataclass(frozen=True, kw_only=True)
class ControlLimits:
    """Those of the commonest subgroup size. All are None where there is no control chart."""

    control_chart: Literal["individuals", "xbar_r"] | None = None
    subgroup_size: int | None = None
    centre_line: float | None = None
    lcl: float | None = None
    ucl: float | None = None
    range_centre_line: float | None = None
    range_lcl: float | None = None
    range_ucl: float | None = None


@dataclass(frozen=True, kw_only=True)
class NormalFigures:
    """The spread, and the indices of a normal distribution. An index is None where it is undefined."""

    name: str
    n: int
    mean: float
    minimum: float
    maximum: float
    stdev: float | None
    pp: float | None
    ppk: float | None
    ppk_interval: tuple[float, float] | None
    cp: float | None
    cpk: float | None
    estimator: Literal["subgroup_range", "moving_range"]
    rough: bool


@dataclass(frozen=True, kw_only=True)
class Statistic(ControlLimits, QuantileIndex, NormalFigures):
    """All figures of one characteristic, side by side as the JSON has them."""

    stable: bool | None
    """None where neither is shown."""
    signal: str | None
    """How it is not stable."""


class _Indices(NamedTuple):
    potential: float | None = None
    """Cp or Pp."""
    actual: float | None = None
    """Cpk or Ppk."""


def statistics(result: Result) -> list[Statistic]:
    """Of each characteristic that has values."""
    by_name = processes(result)
    rows = [row for row in result.measured if not row.pattern and row.name in by_name]
    return [_statistic(row, by_name[row.name], result.subgroups) for row in rows]


def _statistic(row: Measured, process: Process, subgroups: Ints | None) -> Statistic:
    run, by_quantiles = process.run, QuantileIndex()
    if run.starts_at_zero:
        by_quantiles = quantiles.of_a_size(row.name, run.values, row.upper[run.parts])
    return Statistic(
        **vars(_normal_figures(row, subgroups)),
        **vars(by_quantiles),
        **vars(_control_limits(process.chart)),
        stable=process.stable,
        signal=process.kind_of_signal,
    )


def _control_limits(chart: ControlChart | None) -> ControlLimits:
    if chart is None:
        return ControlLimits()
    at = chart.usual
    return ControlLimits(
        control_chart="xbar_r" if chart.has_subgroups else "individuals",
        subgroup_size=int(chart.sizes[at]),
        centre_line=float(chart.level.centre[at]),
        lcl=float(chart.level.lower[at]),
        ucl=float(chart.level.upper[at]),
        range_centre_line=float(chart.spread.centre[at]),
        range_lcl=float(chart.spread.lower[at]),
        range_ucl=float(chart.spread.upper[at]),
    )


def _normal_figures(row: Measured, subgroups: Ints | None) -> NormalFigures:
    has_value = np.isfinite(row.value)
    values = row.value[has_value]
    mean, stdev = float(values.mean()), _stdev(values)
    if subgroups is None:
        sigma_within = _sigma_of_moving_ranges(values)
    else:
        sigma_within = _sigma_of_subgroups(values, subgroups[has_value])

    lower, upper = _fixed_limits(row)
    performance = _indices(mean, stdev, lower, upper)
    capability = _indices(mean, sigma_within, lower, upper)
    return NormalFigures(
        name=row.name,
        n=len(values),
        mean=mean,
        minimum=float(values.min()),
        maximum=float(values.max()),
        stdev=stdev,
        pp=performance.potential,
        ppk=performance.actual,
        ppk_interval=_bissell_interval(performance.actual, len(values)),
        cp=capability.potential,
        cpk=capability.actual,
        estimator="moving_range" if subgroups is None else "subgroup_range",
        rough=len(values) < ROUGH_BELOW,
    )


def _stdev(values: Floats) -> float | None:
    if len(values) < 2:
        return None
    stdev = float(values.std(ddof=1))
    return 0.0 if stdev < NOISE else stdev


def _sigma_of_moving_ranges(values: Floats) -> float | None:
    if len(values) < 2:
        return None
    return float(np.abs(np.diff(values)).mean()) / d2(2)


def _sigma_of_subgroups(values: Floats, subgroups: Ints) -> float | None:
    sizes = np.bincount(subgroups)
    has_range = sizes > 1
    has_range[NO_SUBGROUP] = False
    if not has_range.any():
        return None
    least, most = limits.extremes(len(sizes), subgroups, values)
    return float(np.mean((most - least)[has_range] / [d2(int(size)) for size in sizes[has_range]]))


def _fixed_limits(row: Measured) -> tuple[float | None, float | None]:
    """The limits that give an index: neither a natural bound, nor any that move with a bonus."""
    has_value = np.isfinite(row.value)
    for limit in (row.lower, row.upper):
        if np.ptp(np.nan_to_num(limit[has_value])) > NOISE:
            return None, None
    lower, upper = row.limits_at(int(has_value.argmax()))
    if row.size.lower_is_natural:
        return None, upper
    return lower, upper


def _indices(mean: float, sigma: float | None, lower: float | None, upper: float | None) -> _Indices:
    rooms = []
    if lower is not None:
        rooms.append(mean - lower)
    if upper is not None:
        rooms.append(upper - mean)
    if sigma is None or sigma < NOISE or not rooms:
        return _Indices()
    actual = min(rooms) / (3 * sigma)
    if len(rooms) == 1:
        return _Indices(actual=actual)
    return _Indices(potential=sum(rooms) / (6 * sigma), actual=actual)


def _bissell_interval(ppk: float | None, n: int) -> tuple[float, float] | None:
    if ppk is None:
        return None
    half = _Z_95 * math.sqrt(1 / (9 * n) + ppk**2 / (2 * (n - 1)))
    return ppk - half, ppk + half
