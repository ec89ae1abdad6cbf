"""Whether a cell can be worked out again from the readings. Its label only says which sum to try."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qc.arrays import Bools, Floats
from qc.figures import NOISE
from qc.readings.table import Hints, Series, Stated
from qc.units import factor

_MOST_DECIMALS = 9
_SIZES = ("minimum", "maximum", "mean", "median")
"""Statistics that are sizes themselves. They must agree to the readings' own digits."""
_UNLABELLED = (*_SIZES, "range", "stdev")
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
        found.append(Stated(*(None if one is None else one * times for one in vars(known.stated).values())))
    return found


def is_derived(cells: Floats, statistic: str | None, sample: Sample) -> Bools:
    """For each cell, whether it is this statistic of its readings, to the digits that it shows."""
    found = np.zeros(len(cells), bool)
    if np.isnan(sample.values).all():
        return found
    readings = np.ma.masked_invalid(sample.values)
    shown, measured = _decimals(cells), int(_decimals(readings.compressed()[:1000]).max())
    for one in (statistic,) if statistic else _UNLABELLED:
        room = 0.5 * 10.0 ** -(np.maximum(shown, measured) if one in _SIZES else shown)
        if one in ("deviation", "range"):  # a machine works these out before it rounds the readings
            room = np.minimum(room, 0.5 * 10.0 ** -(measured - 1)) + 10.0**-measured
        if one == "stdev":
            room = np.minimum(room, np.maximum(cells / 2, 10.0**-measured))
        for candidate in _candidates(one, readings, sample.limits):
            found |= np.ma.filled(np.abs(cells - candidate) <= room + NOISE, False)
    return found


def _decimals(values: Floats) -> np.ndarray:
    """How many decimals each value has, without trailing zeros."""
    decimals = np.full(len(values), _MOST_DECIMALS)
    for count in range(_MOST_DECIMALS - 1, -1, -1):
        decimals[np.abs(np.round(values, count) - values) < NOISE / 10] = count
    return decimals


def _candidates(statistic: str, readings: np.ma.MaskedArray, limits: list[Stated]) -> Iterator[Floats]:
    match statistic:
        case "minimum":
            yield readings.min(axis=1)
        case "maximum":
            yield readings.max(axis=1)
        case "mean":
            yield readings.mean(axis=1)
        case "median":
            yield np.ma.median(readings, axis=1)
        case "range":
            yield readings.max(axis=1) - readings.min(axis=1)
        case "stdev":
            yield from _sigmas(readings)
        case "total":
            yield from (readings.sum(axis=1), readings.count(axis=1))
        case "deviation":
            yield from _deviations(readings, limits)
        case "capability":
            yield from _capabilities(readings, limits)


def _sigmas(readings: np.ma.MaskedArray) -> Iterator[Floats]:
    """Of the sample, of the population, and from the moving range."""
    yield readings.std(axis=1)
    if readings.shape[1] > 1:
        yield readings.std(axis=1, ddof=1)
        yield np.abs(np.ma.diff(readings, axis=1)).mean(axis=1) / _D2


def _deviations(readings: np.ma.MaskedArray, limits: list[Stated]) -> Iterator[Floats]:
    """From the nominal or the middle of the limits, either way round, and also in thousandths."""
    origins = {stated.nominal or 0.0 for stated in limits if stated.nominal is not None or stated.limited}
    origins |= {(s.lower + s.upper) / 2 for s in limits if s.lower is not None and s.upper is not None}
    for origin in origins:
        for size in (readings.mean(axis=1), readings.min(axis=1), readings.max(axis=1)):
            yield from (times * (size - origin) for times in (1, -1, 1000))


def _capabilities(readings: np.ma.MaskedArray, limits: list[Stated]) -> Iterator[Floats]:
    mean = readings.mean(axis=1)
    for sigma in _sigmas(readings):
        spread = 3 * np.ma.masked_less(sigma, NOISE)
        for stated in limits:
            if stated.upper is not None:
                yield (stated.upper - mean) / spread
            if stated.lower is not None:
                yield (mean - stated.lower) / spread
            if stated.lower is not None and stated.upper is not None:
                yield (stated.upper - stated.lower) / (2 * spread)
