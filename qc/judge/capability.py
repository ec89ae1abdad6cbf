"""Capability indices, from each part's deciding value. They never decide a lot."""

import math
from functools import cache

import numpy as np

from qc.core.arrays import Floats, Ints
from qc.core.numbers import NOISE
from qc.judge import limits
from qc.result import Measured, Statistic

ROUGH_BELOW = 25


def statistic(measured: Measured, subgroups: Ints | None) -> Statistic | None:
    """`subgroups` numbers each part's subgroup, with -1 for none."""
    there = np.isfinite(measured.value)
    values, n = measured.value[there], int(there.sum())
    if not n:
        return None
    mean, stdev = float(values.mean()), float(values.std(ddof=1)) if n > 1 else None
    stdev = 0.0 if stdev is not None and stdev < NOISE else stdev
    lower, upper = _constant(measured.lower[there]), _constant(measured.upper[there])
    if (
        np.ptp(np.nan_to_num(measured.upper[there])) > NOISE
        or np.ptp(np.nan_to_num(measured.lower[there])) > NOISE
    ):
        lower = upper = None  # limits that move with a bonus give no index
    if measured.size.lower_is_natural:
        lower = None
    within = _within(values, None if subgroups is None else subgroups[there])
    pp, ppk = _indices(mean, stdev, lower, upper)
    cp, cpk = _indices(mean, within, lower, upper)
    interval = None
    if ppk is not None:  # Bissell's approximation
        half = 1.959964 * math.sqrt(1 / (9 * n) + ppk**2 / (2 * (n - 1)))
        interval = ppk - half, ppk + half
    return Statistic(
        measured.name,
        n,
        mean,
        float(values.min()),
        float(values.max()),
        stdev,
        pp,
        ppk,
        interval,
        cp,
        cpk,
        "moving_range" if subgroups is None else "subgroup_range",
        n < ROUGH_BELOW,
    )


@cache
def d2(size: int) -> float:
    """The mean range of `size` normal values, to the three decimals of the usual tables."""
    below = np.array([math.erfc(-x / math.sqrt(2)) / 2 for x in np.arange(-8, 8, 0.02)])
    return round(float((1 - below**size - (1 - below) ** size).sum() * 0.02), 3)


def _constant(limit: Floats) -> float | None:
    return None if math.isnan(limit[0]) else float(limit[0])


def _within(values: Floats, subgroups: Ints | None) -> float | None:
    if subgroups is None:
        return float(np.abs(np.diff(values)).mean()) / d2(2) if len(values) > 1 else None
    sizes = np.bincount(subgroups + 1)
    least, most = limits.extremes(len(sizes), subgroups + 1, values)
    usable = np.flatnonzero(sizes[1:] > 1) + 1
    return (
        float(np.mean((most - least)[usable] / [d2(int(size)) for size in sizes[usable]]))
        if len(usable)
        else None
    )


def _indices(
    mean: float, sigma: float | None, lower: float | None, upper: float | None
) -> tuple[float | None, float | None]:
    if sigma is None or sigma < NOISE:
        return None, None
    rooms = [
        room
        for room in (None if lower is None else mean - lower, None if upper is None else upper - mean)
        if room is not None
    ]
    return sum(rooms) / (6 * sigma) if len(rooms) == 2 else None, min(rooms) / (3 * sigma) if rooms else None
