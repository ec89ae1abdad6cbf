"""The nominal and the limits that a table states, whichever way it writes them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qc.core.errors import refusal
from qc.core.numbers import clean
from qc.core.text import deviations_in
from qc.core.units import factor
from qc.readings import drawing, labels
from qc.readings.cells import SIGNS, Kind
from qc.readings.ledger import Role
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import At
from qc.readings.sheet.lines import Line
from qc.readings.table import Stated
from qc.wording import Message

_ABSOLUTE_WITHIN = 0.2
"""Two "tolerances" this near to the nominal, as a share of it, are the limits themselves."""
_DEVIATIONS_WITHIN = 0.05


class Limits(NamedTuple):
    """What a table states of one line."""

    stated: Stated = Stated()
    unit: str | None = None
    """The unit that was written with them, if the readings have none."""
    reference: bool = False
    unread: At | None = None
    """A cell that may hold limits, and that was not understood."""


def lower_is_magnitude(pairs: Iterable[tuple[float, float]], by_heading: bool) -> bool:
    """Whether 0.1 as a lower tolerance means -0.1, by the upper and lower pairs that leave no doubt."""
    usable = [(upper, lower) for upper, lower in pairs if not np.isnan(lower)]
    impossible_if_signed = any(lower > 0 and lower >= upper for upper, lower in usable)
    if any(lower < 0 for _, lower in usable):
        return impossible_if_signed and not any(lower < 0 and -lower >= upper for upper, lower in usable)
    return by_heading or impossible_if_signed


def from_deviations(
    nominal: float | None, upper: float | None, lower: float | None, magnitude: bool
) -> Stated:
    """Absolute limits. `magnitude` says that the lower deviation is written without its sign."""
    if lower is not None and (magnitude or (upper is not None and lower > 0 and lower >= upper)):
        lower = -lower
    low, high = (None if one is None else clean((nominal or 0.0) + one) for one in (lower, upper))
    return Stated(nominal, low, high)


class _UnreadError(Exception):
    def __init__(self, at: At) -> None:
        self.at = at


class LimitReader:
    """Reads the limits of a table's lines. How one line writes its signs tells how the others do."""

    def __init__(self, sheet: Sheet, lines: Iterable[Line]) -> None:
        self._sheet, self._grid = sheet, sheet.grid
        pairs, by_heading = [], False
        for line in lines:
            upper, lower = line.limits.get("upper_tolerance"), _lower_tolerance(line.limits)
            by_heading |= "minus_tolerance" in line.limits
            if upper and lower:
                pairs.append((float(self._grid.values(*upper)), float(self._grid.values(*lower))))
        self._magnitude = lower_is_magnitude(pairs, by_heading)

    def read(self, line: Line, unit: str | None, scale: float | None) -> Limits:
        """Limits that are not wholly understood are not used at all."""
        self._enter(line)
        try:
            limits = self._read(line, unit, scale)
        except _UnreadError as error:
            place, text = self._grid.place(*error.at), self._grid.cell(*error.at)
            self._sheet.table.warnings.append(Message("warning.tolerance_unread", place=place, text=text))
            return Limits(unread=error.at)
        stated = limits.stated
        if stated.lower is not None and stated.upper is not None and stated.lower > stated.upper:
            raise refusal(
                self._grid.place(*min(line.limits.values())), "sheet.limits_crossed", name=line.name
            )
        return Limits() if _are_bare_deviations(stated, scale) else limits

    def _enter(self, line: Line) -> None:
        """In a long table each reading's row repeats its limits."""
        for _, column in line.limits.values():
            if heading := line.doubtful_extremes.get(column):
                context = {"heading": heading, "names": (line.name,), "may_be_measured": True}
                self._sheet.enter(Role.LIMIT, line.rows, column, line.parts, **context)
        for role, (row, column) in line.limits.items():
            is_repeated = row == line.rows[0] and not line.by_part
            if role not in labels.EXTREMES or self._grid.kinds[row, column] == Kind.NUMBER:
                self._sheet.enter(Role.LIMIT, line.rows if is_repeated else row, column)

    def _read(self, line: Line, unit: str | None, scale: float | None) -> Limits:
        cells = {role: at for role, at in line.limits.items() if self._is_written(at)}
        whole = self._in_one_cell(line, cells, unit)
        if whole.stated.limited or whole.reference:
            return whole
        nominal = whole.stated.nominal
        if "nominal" in cells and self._grid.kinds[cells["nominal"]] == Kind.NUMBER:
            nominal = self._number(cells["nominal"], unit, scale)
        stated = self._in_several_cells(line.name, cells, nominal, unit, scale)
        if not stated.limited:
            return whole._replace(stated=stated)
        if whole.unread and whole.unread == cells.get("nominal"):
            raise _UnreadError(whole.unread)
        return whole._replace(stated=stated, unread=None)

    def _in_several_cells(
        self, name: str, cells: Mapping[str, At], nominal: float | None, unit: str | None, scale: float | None
    ) -> Stated:
        return (
            self._by_limits(cells, nominal, unit, scale)
            or self._by_deviations(cells, nominal, unit)
            or self._by_tolerance(name, cells.get("tolerance"), nominal, unit)
        )

    def _is_one_number(self, at: At) -> bool:
        return (
            bool(self._grid.kinds[at] == Kind.NUMBER)
            and int(self._grid.codes[at]) not in self._grid.pool.more
        )

    def _is_written(self, at: At) -> bool:
        return self._grid.kinds[at] not in (Kind.BLANK, Kind.NOT_TAKEN)

    def _in_one_cell(self, line: Line, cells: Mapping[str, At], unit: str | None) -> Limits:
        """From a cell such as "Ø25 +0.033/0", or from the end of the name."""
        found = self._first_requirement(line, cells)
        times = factor(found.unit, unit) if found.unit and unit else 1.0
        if times is None:
            return Limits(unread=cells.get("spec") or cells.get("nominal"))
        return found._replace(stated=found.stated.scaled(times), unit=None if unit else found.unit)

    def _first_requirement(self, line: Line, cells: Mapping[str, At]) -> Limits:
        """That has limits; or else the last one."""
        fits, found = self._sheet.hints.fit, Limits()
        requirements = [drawing.name_and_requirement(line.name, fits)[1]]
        for at in (cells[role] for role in ("spec", "nominal") if role in cells):
            text = self._grid.cell(*at)
            requirement = drawing.requirement(text, fits) or drawing.name_and_requirement(text, fits)[1]
            requirements.append(requirement)
            if requirement is None:
                found = found._replace(unread=at)
        for requirement in filter(None, requirements):
            if not found.stated.limited:
                found = Limits(*requirement, found.unread)
        return found

    def _by_limits(
        self, cells: Mapping[str, At], nominal: float | None, unit: str | None, scale: float | None
    ) -> Stated | None:
        """Upper and lower are limits; or deviations, if they lie nearer to 0 than to the nominal."""
        upper = self._number(cells.get("upper") or cells.get("maximum"), unit, scale or nominal)
        lower = self._number(cells.get("lower") or cells.get("minimum"), unit, scale or nominal)
        given = [limit for limit in (lower, upper) if limit is not None]
        if not given:
            return None
        middle = sum(given) / len(given)
        if nominal is None or abs(middle - nominal) <= abs(middle):
            return Stated(nominal, lower, upper)
        return from_deviations(nominal, upper, lower, magnitude=False)

    def _by_deviations(
        self, cells: Mapping[str, At], nominal: float | None, unit: str | None
    ) -> Stated | None:
        upper = self._number(cells.get("upper_tolerance"), unit, 1.0)
        lower = self._number(_lower_tolerance(cells), unit, 1.0)
        if upper is None and lower is None:
            return None
        if nominal and upper and lower and lower < upper:
            farthest = max(abs(upper / nominal - 1), abs(lower / nominal - 1))
            if farthest < _ABSOLUTE_WITHIN:
                return Stated(nominal, lower, upper)
        return from_deviations(nominal, upper, lower, self._magnitude)

    def _by_tolerance(self, name: str, at: At | None, nominal: float | None, unit: str | None) -> Stated:
        """Deviations such as +0.035/-0.020, a fit, or a bare number, which is the whole zone."""
        if at is None:
            return Stated(nominal)
        text, fits = self._grid.cell(*at).translate(SIGNS), self._sheet.hints.fit
        if found := deviations_in(text):
            return from_deviations(nominal, found[1], found[0], magnitude=False)
        if not self._is_one_number(at):
            alone = drawing.requirement(text, fits)
            requirement = alone or drawing.requirement(f"{nominal} {text}", fits)
            if (
                requirement is None
                or not requirement.stated.limited
                or requirement.unit not in (None, unit or "mm")
            ):
                raise _UnreadError(at)
            return requirement.stated if not alone else _from_nominal(requirement.stated, nominal)
        return self._by_zone(name, at, nominal, unit)

    def _by_zone(self, name: str, at: At, nominal: float | None, unit: str | None) -> Stated:
        zone = self._number(at, unit, 1.0) or 0.0
        if not nominal:
            return Stated(nominal, 0.0, abs(zone))
        if self._grid.cell(*at).startswith("+") or zone < 0:
            return Stated(nominal, clean(nominal + min(zone, 0)), clean(nominal + max(zone, 0)))
        self._sheet.table.warnings.append(Message("warning.bare_zone", name=name, zone=zone, half=zone / 2))
        return Stated(nominal, clean(nominal - zone / 2), clean(nominal + zone / 2))

    def _number(self, at: At | None, unit: str | None, scale: float | None) -> float | None:
        grid = self._grid
        if at is None:
            return None
        if not self._is_one_number(at):
            bound = drawing.requirement(grid.cell(*at), self._sheet.hints.fit)
            if bound is None or bound.unit or (bound.stated.lower is None) == (bound.stated.upper is None):
                raise _UnreadError(at)
            return bound.stated.upper if bound.stated.lower is None else bound.stated.lower
        value = float(grid.numbers(np.array(at[:1]), np.array(at[1:]), scale)[0])
        own = grid.pool.units.get(int(grid.codes[at]))
        times = factor(own, unit or {"arcmin": "deg", "µm": "mm"}.get(own, own)) if own else 1.0
        if times is None:
            raise refusal(grid.place(*at), "sheet.limit_unit", own=own, unit=unit)
        return value * times


def _are_bare_deviations(stated: Stated, scale: float | None) -> bool:
    """For a large size, a lower limit a little under zero counts from a nominal that the file lacks."""
    if not scale or stated.nominal is not None or stated.lower is None:
        return False
    return -scale * _DEVIATIONS_WITHIN < stated.lower < 0


def _from_nominal(stated: Stated, nominal: float | None) -> Stated:
    """A tolerance such as 0~0.033 is counted from the nominal, and one such as 25~25.033 is not."""
    largest = max(abs(stated.lower or 0.0), abs(stated.upper or 0.0))
    if nominal and largest < abs(nominal) / 2:
        return from_deviations(nominal, stated.upper, stated.lower, magnitude=False)
    return replace(stated, nominal=stated.nominal or nominal)


def _lower_tolerance(cells: Mapping[str, At]) -> At | None:
    return cells.get("lower_tolerance") or cells.get("minus_tolerance")
