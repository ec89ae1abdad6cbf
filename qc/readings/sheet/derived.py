"""Whether a cell can be worked out again from the readings. Its label only says which sum to try."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Floats, Ints
from qc.core.numbers import NOISE
from qc.core.units import factor
from qc.readings.table import Hints, Series, Stated

_MOST_DECIMALS = 9
SIZES = ("minimum", "maximum", "mean", "median")
"""Statistics that are sizes themselves. They must agree to the readings' own digits."""
_UNLABELLED = (*SIZES, "range", "stdev")
_D2 = 1.128
"""The mean range of two normal values, in standard deviations (ISO 7870-2)."""


class Sample(NamedTuple):
    """Readings, and the limits that a deviation or a capability may be counted from."""

    values: Floats
    """A row for each cell to be checked, or one for all. NaN where there is no reading."""
    limits: list[Stated]


def limits_of(series: Series, hints: Hints) -> list[Stated]:
    """The file's limits and the spec's, in the unit of the readings."""
    found = [series.stated]
    if known := next(filter(None, map(hints.known, (series.name, *series.also))), None):
        times = factor(known.unit, series.unit or series.length_unit or hints.units) or 1.0
        found.append(known.stated.scaled(times))
    return found


def is_derived(cells: Floats, statistic: str | None, sample: Sample) -> Bools:
    """For each cell, whether it is this statistic of its readings, to the digits that it shows."""
    found = np.zeros(len(cells), bool)
    if np.isnan(sample.values).all():
        return found
    readings = sample.values
    shown, measured = _decimals(cells), int(_decimals(readings[~np.isnan(readings)][:1000]).max())
    for one in (statistic,) if statistic else _UNLABELLED:
        room = _room(one, cells, shown, measured)
        with np.errstate(divide="ignore", invalid="ignore"):
            for candidate in _candidates(one, readings, sample.limits):
                found |= np.abs(cells - candidate) <= room + NOISE
    return found


def _room(statistic: str, cells: Floats, shown: Ints, measured: int) -> Floats:
    """How far rounding may have moved each cell. `shown` and `measured` are numbers of decimals."""
    step = 10.0**-measured
    room: Floats = 0.5 * 10.0**-shown
    if statistic in SIZES:
        return np.minimum(room, step / 2)
    if statistic in ("deviation", "range"):  # a machine works these out before it rounds the readings
        return np.minimum(room, 5 * step) + step
    if statistic == "stdev":
        return np.minimum(room, np.maximum(cells / 2, step))
    return room


def _decimals(values: Floats) -> Ints:
    """How many decimals each value has, without trailing zeros."""
    decimals = np.full(len(values), _MOST_DECIMALS)
    for count in range(_MOST_DECIMALS - 1, -1, -1):
        decimals[np.abs(np.round(values, count) - values) < NOISE / 10] = count
    return decimals


def _candidates(statistic: str, readings: Floats, limits: list[Stated]) -> Iterable[Floats]:
    least, most = np.fmin.reduce(readings, axis=1), np.fmax.reduce(readings, axis=1)
    if statistic == "deviation":
        return _deviations((_mean(readings), least, most), limits)
    if statistic == "capability":
        return _capabilities(readings, limits)
    if statistic == "stdev":
        return _sigmas(readings)
    if statistic == "total":
        return np.nansum(readings, axis=1), _count(readings)
    if statistic == "median":
        ordered, count = np.sort(readings, axis=1), _count(readings).astype(int)
        middle = np.column_stack([np.maximum(count - 1, 0) // 2, count // 2])
        return (np.take_along_axis(ordered, middle, axis=1).mean(axis=1),)
    return ({"minimum": least, "maximum": most, "range": most - least, "mean": _mean(readings)}[statistic],)


def _count(readings: Floats) -> Floats:
    return np.asarray((~np.isnan(readings)).sum(axis=1), np.float64)


def _mean(readings: Floats) -> Floats:
    return np.asarray(np.nansum(readings, axis=1) / _count(readings))


def _sigmas(readings: Floats) -> Iterator[Floats]:
    """Of the population, of the sample, and from the moving range."""
    squares = np.nansum((readings - _mean(readings)[:, None]) ** 2, axis=1)
    yield np.sqrt(squares / _count(readings))
    yield np.sqrt(squares / (_count(readings) - 1))
    yield _mean(np.abs(np.diff(readings, axis=1))) / _D2


def _deviations(sizes: Iterable[Floats], limits: list[Stated]) -> Iterator[Floats]:
    """From the nominal or the middle of the limits, either way round, and also in thousandths."""
    origins = {stated.nominal or 0.0 for stated in limits if stated.nominal is not None or stated.limited}
    origins |= {(s.lower + s.upper) / 2 for s in limits if s.lower is not None and s.upper is not None}
    for size, origin in product(sizes, origins):
        yield size - origin
        yield 1000 * (size - origin)
        if origin >= 0:  # or else this sign shows that the limits are of the magnitude
            yield origin - size


def _capabilities(readings: Floats, limits: list[Stated]) -> Iterator[Floats]:
    mean = _mean(readings)
    for sigma, stated in product(_sigmas(readings), limits):
        if stated.upper is not None:
            yield (stated.upper - mean) / (3 * sigma)
        if stated.lower is not None:
            yield (mean - stated.lower) / (3 * sigma)
        if stated.upper is not None:  # a form tolerance starts from zero
            yield (stated.upper - (stated.lower or 0.0)) / (6 * sigma)
