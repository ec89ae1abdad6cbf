"""The rows of a CALYPSO `_chr` file, as readings with their limits."""

import math
from collections.abc import Sequence
from dataclasses import replace

from qc.core.numbers import NOISE, clean
from qc.core.units import factor, unit_named
from qc.readings import ledger
from qc.readings.ledger import Role
from qc.readings.machines.calypso.rows import Row
from qc.readings.machines.entries import NO_CLAIM, Item, Reading, limit_at, unread
from qc.readings.table import GO, NO_GO, Hints, Known, Stated, Table
from qc.wording import Message

_NO_TOLERANCE = 999
"""CALYPSO gives a basic size this tolerance."""
_NATURAL_BOUND = "2"
_PROFILE_ENDS = ("^Min", "^Max")


class Results:
    """Reads the characteristics of one run."""

    def __init__(self, part: int, length_unit: str | None, hints: Hints, table: Table) -> None:
        self._part = part
        self._length_unit = length_unit
        self._hints = hints
        self._table = table

    def read(self, rows: Sequence[Row]) -> list[tuple[Item, Reading]]:
        """Each row's reading; and the width of each profile that the spec asks for."""
        profiles = _profiles(rows)
        zones = {name: self._zone(name, own) for name, own in profiles.items()}

        entries = []
        for row in rows:
            entries.append(self._entry(row, zones.get(_profile_name(row)) or _stated(row)))
        written = {row.text("id") for row in rows}
        for name, own in profiles.items():
            is_named_by_row = all(self._hints.known(row.text("id")) for row in own)
            if name not in written and not is_named_by_row:
                entries += self._width(name, own, zones[name])
        return entries

    def _entry(self, row: Row, stated: Stated) -> tuple[Item, Reading]:
        item = Item(
            name=row.text("id") or f"line {row.line}",
            stated=stated,
            unit=self._unit(row),
            length_unit=self._length_unit,
            basic=not stated.limited and _is_basic(row),
            position=row.text("idsymbol").casefold().startswith("gdtpos"),
        )
        value = row.number("actual")
        claim = self._claim(row, is_judged=value is not None and stated.limited)
        reading = Reading(part=self._part, value=_or_nan(value), row=row.line, claim=claim)
        bonus = _bonus(row)
        if bonus is not None:
            reading = reading._replace(bonus=bonus, above_lower=bonus, below_upper=bonus)
        return item, reading

    def _claim(self, row: Row, *, is_judged: bool) -> int:
        """`exceed` is how far the file finds a value out of tolerance."""
        is_out = bool(row.number("exceed"))
        if is_judged and "exceed" in row.fields:
            return NO_GO if is_out else GO
        if is_out:
            status = f"exceed = {row.text('exceed')}"
            entry = ledger.single(Role.VERDICT, row.place, status, part=self._part, heading=row.text("id"))
            self._table.ledger.append(entry)
        return NO_CLAIM

    def _unit(self, row: Row) -> str | None:
        """None for a length in the run's unit. Only the header tells inches, so it overrules a row's mm."""
        written = row.text("unit")
        unit = unit_named(written) or written
        if unit == "mm" and self._length_unit == "in":
            return None
        if not unit and row.text("idsymbol").casefold().startswith("angle"):
            return "deg"
        return unit or None

    def _zone(self, name: str, rows: list[Row]) -> Stated:
        """A profile's zone. The lot is held if an end of the profile, or the limit for one, is missing."""
        ends = {row.text("id").removeprefix(name) for row in rows if row.text("actual")}
        if len(ends) == 1:
            self._hold(rows[0], Message("calypso.half_profile", name=name))

        zone = _shared_zone(rows)
        if zone.lower is None and zone.upper is not None:
            for row in rows:
                if _deviation(row) < 0:
                    self._hold(row, Message("calypso.one_sided_profile", name=name))
        return zone

    def _width(self, name: str, rows: list[Row], zone: Stated) -> list[tuple[Item, Reading]]:
        """The narrowest zone around the nominal that holds the profile, if the spec names the whole of it."""
        known = self._hints.known(name)
        tolerance = _width_if_centred(zone)
        if known is None or tolerance is None:
            return []
        deviations = [abs(_deviation(row)) for row in rows]
        if any(map(math.isnan, deviations)):
            return []

        unit = self._unit(rows[0])
        width, limit = clean(2 * max(deviations)), self._limit_of_spec(known, unit)
        if width / 2 <= limit < width - NOISE and abs(limit - tolerance) > NOISE:
            # The spec's limit may be the whole zone or each side of it, and here that decides.
            self._hold(rows[0], Message("calypso.profile_limit", name=name, rows=f"{name}^*"))
            return []
        item = Item(name=name, stated=Stated(upper=tolerance), unit=unit, length_unit=self._length_unit)
        return [(item, Reading(part=self._part, value=width, row=rows[0].line))]

    def _limit_of_spec(self, known: Known, unit: str | None) -> float:
        """In the unit of the row."""
        times = factor(known.unit, unit or self._length_unit or self._hints.units) or 1.0
        return (known.scale or 0.0) * times

    def _hold(self, row: Row, doubt: Message) -> None:
        name = row.text("id")
        place = replace(row.place, name=name)
        self._table.ledger.append(unread(place, row.text("actual"), doubt, part=self._part, heading=name))


def _profiles(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """The rows of each profile, by its name."""
    profiles: dict[str, list[Row]] = {}
    for row in rows:
        if name := _profile_name(row):
            profiles.setdefault(name, []).append(row)
    return profiles


def _profile_name(row: Row) -> str:
    """NAME for a row NAME^Min or NAME^Max; empty for any other."""
    if row.text("id").endswith(_PROFILE_ENDS):
        return row.text("id").rpartition("^")[0]
    return ""


def _shared_zone(rows: list[Row]) -> Stated:
    """The lowest and the highest point of a profile share one zone, though each may state one side."""
    nominal = rows[0].number("nominal")
    lower, upper = _tightest(rows, "lowertol"), _tightest(rows, "uppertol")
    if lower == 0 and any(row.text("natlowertolid") == _NATURAL_BOUND for row in rows):
        lower = None
    return Stated(nominal=nominal, lower=limit_at(nominal, lower), upper=limit_at(nominal, upper))


def _width_if_centred(zone: Stated) -> float | None:
    """None unless the zone reaches equally far to both sides of its nominal."""
    if zone.lower is None or zone.upper is None:
        return None
    if abs(zone.lower + zone.upper - 2 * (zone.nominal or 0.0)) > NOISE:
        return None
    return clean(zone.upper - zone.lower)


def _stated(row: Row) -> Stated:
    """The drawing's limits, without any bonus."""
    nominal = row.number("nominal")
    lower, upper = _tolerance(row, "lowertol"), _tolerance(row, "uppertol")
    if row.text("natlowertolid") == _NATURAL_BOUND:
        lower = None
    if row.text("natuppertolid") == _NATURAL_BOUND:
        upper = None
    if upper is not None:
        upper -= _bonus(row) or 0.0
    return Stated(nominal=nominal, lower=limit_at(nominal, lower), upper=limit_at(nominal, upper))


def _bonus(row: Row) -> float | None:
    """At maximum material, `uppertol` holds the bonus and `useruppertol` does not. None otherwise."""
    if row.text("mmc") != "1":
        return None
    widened, drawn = _tolerance(row, "uppertol"), _tolerance(row, "useruppertol")
    if widened is None or drawn is None:
        return None
    return clean(max(widened - drawn, 0.0))


def _tolerance(row: Row, column: str) -> float | None:
    deviation = row.number(column)
    if deviation is None or abs(deviation) == _NO_TOLERANCE:
        return None
    return deviation


def _tightest(rows: list[Row], column: str) -> float | None:
    """A 0 may only stand for the side that its row does not state, so any other tolerance goes before it."""
    tolerances = [value for row in rows if (value := _tolerance(row, column)) is not None]
    other_than_zero = [value for value in tolerances if value != 0]
    return min(other_than_zero or tolerances, key=abs, default=None)


def _is_basic(row: Row) -> bool:
    return row.number("uppertol") == _NO_TOLERANCE or row.number("lowertol") == -_NO_TOLERANCE


def _deviation(row: Row) -> float:
    return _or_nan(row.number("actual")) - (row.number("nominal") or 0.0)


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value
