"""The nominal and the limits that a table states, whichever way it writes them."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from qc.errors import InputError
from qc.figures import clean
from qc.readings.cells import BLANK, NOT_TAKEN, NUMBER
from qc.readings.grid import Grid
from qc.readings.table import Stated, Table
from qc.text import deviations_in, quoted
from qc.units import factor
from qc.wording import Message

At = tuple[int, int]
"""A cell's row and column."""


def lower_is_magnitude(pairs: Iterable[tuple[float, float]], by_heading: bool) -> bool:
    """Whether 0.1 as a lower tolerance means -0.1, by the upper and lower pairs that leave no doubt."""
    usable = [(upper, lower) for upper, lower in pairs if not np.isnan(lower)]
    if any(lower < 0 for _, lower in usable):
        return any(lower > 0 and lower >= upper for upper, lower in usable) and not any(
            lower < 0 and -lower >= upper for upper, lower in usable
        )
    return by_heading or any(lower > 0 and lower >= upper for upper, lower in usable)


def from_deviations(
    nominal: float | None, upper: float | None, lower: float | None, magnitude: bool
) -> Stated:
    if lower is not None and (magnitude or (upper is not None and lower > 0 and lower >= upper)):
        lower = -lower
    low, high = (
        None if deviation is None else clean((nominal or 0.0) + deviation) for deviation in (lower, upper)
    )
    return Stated(nominal, low, high)


def _toleranced(text: str) -> Stated | None:
    """A nominal with its deviations in one cell, as "Ø25 +0.033/0"."""
    match = re.fullmatch(r"[Øø⌀]?(\d+(?:[.,]\d{1,2})?)(?: |(?=[±+]))(.+)", text)
    if not match or not (found := deviations_in(match[2])):
        return None
    return from_deviations(float(match[1].replace(",", ".")), found[1], found[0], False)


class _Unread(Exception):
    def __init__(self, at: At) -> None:
        self.at = at


class LimitReader:
    def __init__(self, grid: Grid, table: Table, cells: Iterable[Mapping[str, At]]) -> None:
        """`cells` holds, for every characteristic of the table, the cell of each kind of limit."""
        self._grid, self._table = grid, table
        pairs, by_heading = [], False
        for own in cells:
            upper, lower = (
                own.get("upper_tolerance"),
                own.get("lower_tolerance") or own.get("minus_tolerance"),
            )
            by_heading |= "minus_tolerance" in own
            if upper and lower:
                pairs.append((float(grid.value[grid.codes[upper]]), float(grid.value[grid.codes[lower]])))
        self._magnitude = lower_is_magnitude(pairs, by_heading)

    def read(self, name: str, cells: Mapping[str, At], unit: str | None, scale: float | None) -> Stated:
        """Limits that are not wholly understood are not used at all."""
        try:
            stated = self._read(name, cells, unit, scale)
        except _Unread as unread:
            place, text = self._grid.place(*unread.at), self._grid.cell(*unread.at)
            self._table.warnings.append(Message("warning.tolerance_unread", place=place, text=text))
            return Stated()
        if scale and stated.nominal is None and stated.lower and stated.lower < 0 < scale + 20 * stated.lower:
            return Stated()  # deviations from a nominal that the file does not give
        return stated

    def _read(self, name: str, cells: Mapping[str, At], unit: str | None, scale: float | None) -> Stated:
        if "nominal" in cells and (whole := _toleranced(self._grid.cell(*cells["nominal"]))):
            return whole
        nominal = self._number(cells.get("nominal"), unit, scale)
        upper = self._number(cells.get("upper") or cells.get("maximum"), unit, scale or nominal)
        lower = self._number(cells.get("lower") or cells.get("minimum"), unit, scale or nominal)
        if upper is not None or lower is not None:
            given = [limit for limit in (lower, upper) if limit is not None]
            middle = sum(given) / len(given)
            if nominal is None or abs(middle - nominal) <= abs(middle):
                return self._ordered(name, Stated(nominal, lower, upper), cells)
            return self._ordered(name, from_deviations(nominal, upper, lower, False), cells)
        upper = self._number(cells.get("upper_tolerance"), unit, 1.0)
        lower = self._number(cells.get("lower_tolerance") or cells.get("minus_tolerance"), unit, 1.0)
        if upper is None and lower is None:
            return self._tolerance(name, cells.get("tolerance"), nominal, unit)
        if (
            nominal
            and upper
            and lower
            and lower < upper
            and max(abs(upper / nominal - 1), abs(lower / nominal - 1)) < 0.2
        ):
            return Stated(nominal, lower, upper)  # absolute sizes under a heading of tolerances
        return self._ordered(name, from_deviations(nominal, upper, lower, self._magnitude), cells)

    def _ordered(self, name: str, stated: Stated, cells: Mapping[str, At]) -> Stated:
        if stated.lower is not None and stated.upper is not None and stated.lower > stated.upper:
            place = self._grid.place(*next(iter(cells.values())))
            raise InputError(
                f"{place}: the lower limit of {quoted(name)} lies above the upper; check their columns"
            )
        return stated

    def _number(self, at: At | None, unit: str | None, scale: float | None) -> float | None:
        grid = self._grid
        if at is None or grid.kinds[at] in (BLANK, NOT_TAKEN):
            return None
        if grid.kinds[at] != NUMBER:
            bound = re.fullmatch(r"(?i)(?:[≤≥]|[<>]=|max\.?|min\.?) ?(\d+(?:[.,]\d{1,2})?)", grid.cell(*at))
            if bound is None:
                raise _Unread(at)
            return float(bound[1].replace(",", "."))
        value = float(grid.numbers(np.array(at[:1]), np.array(at[1:]), scale)[0])
        own = grid.units.get(int(grid.codes[at]))
        times = factor(own, unit or {"arcmin": "deg", "µm": "mm"}.get(own, own)) if own else 1.0
        if times is None:
            raise InputError(
                f"{grid.place(*at)}: the limit is in {own} but the reading in {unit}; make them agree"
            )
        return value * times

    def _tolerance(self, name: str, at: At | None, nominal: float | None, unit: str | None) -> Stated:
        """Deviations such as +0.035/-0.020, or a bare number, which is the whole zone."""
        if at is None or self._grid.kinds[at] in (BLANK, NOT_TAKEN):
            return Stated(nominal)
        text = self._grid.cell(*at)
        if found := deviations_in(text):
            return Stated(nominal, *(clean((nominal or 0.0) + deviation) for deviation in found))
        if self._grid.kinds[at] != NUMBER:
            raise _Unread(at)
        zone = self._number(at, unit, 1.0) or 0.0
        if not nominal:
            return Stated(nominal, 0.0, abs(zone))
        if text.startswith("+") or zone < 0:
            return Stated(nominal, clean(nominal + min(zone, 0)), clean(nominal + max(zone, 0)))
        self._table.warnings.append(Message("warning.bare_zone", name=name, zone=zone, half=zone / 2))
        return Stated(nominal, clean(nominal - zone / 2), clean(nominal + zone / 2))
