"""The lot in a few rows: each characteristic's limits, its extremes and its failures."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from qc.core.arrays import Bools, Codes, Floats
from qc.core.numbers import NOISE, decimals_of, decimals_to_tell, plain
from qc.core.text import some
from qc.plan import Characteristic, Plan
from qc.plan.headings import OF_A_PATTERN
from qc.report import limits
from qc.result import FAIL, INCOMPLETE, NONE, WORDS, Measured, Position, Result
from qc.wording import Message, Voice

_MOST_MEMBERS = 4
_MOST_DECIMALS = 4
"""0.1 µm."""
_MOST_DECIMALS_OF_AN_INCH = 6


class Shows(Enum):
    """What the values of a row are."""

    READING = auto()
    DEVIATION = auto()
    """Of element sizes, from their true sizes."""
    MARGIN = auto()
    """Of a pattern's gauge."""


@dataclass(frozen=True, kw_only=True)
class Row:
    """A characteristic, or several alike, over the whole lot."""

    size: Characteristic
    values: Floats
    """Every reading, or each part's value where that is worked out."""
    deciding: Floats
    outside: Bools
    """Which of `deciding` fail."""
    verdicts: Codes
    shows: Shows = Shows.READING
    note: Message | None = None
    members: tuple[str, ...] = ()
    """The holes, or pairs of holes, that share the row."""
    lacking: bool = False
    """It is required, and some part lacks it."""

    @property
    def element(self) -> bool:
        """It belongs to a pattern's element check."""
        return self.shows is Shows.DEVIATION

    @property
    def decides(self) -> bool:
        """False for element sizes that the complex check overrules on every part."""
        return not self.element or bool(self.verdicts.any())

    @property
    def word(self) -> str:
        """Its result, as a key of the verdicts' wording."""
        worst = int(self.verdicts.max())
        if self.lacking:
            worst = max(worst, INCOMPLETE)
        return WORDS[worst] or "incomplete"

    def cells(self, voice: Voice) -> list[str]:
        """Lower, upper, smallest, largest, parts, failed, result."""
        size, places = self.size, decimals(self.size, self.values)
        smallest = largest = None
        if len(self.values):
            smallest, largest = float(self.values.min()), float(self.values.max())
            places = max(decimals_to_tell(end, size.lower, size.upper, places) for end in (smallest, largest))
        figures = [voice.number(value, places) for value in (size.lower, size.upper, smallest, largest)]

        failed = str(int((self.verdicts == FAIL).sum()))
        return [*figures, str(int((self.verdicts != NONE).sum())), failed, voice(f"verdict.{self.word}")]


def decimals(size: Characteristic, values: Floats) -> int:
    """As many as the limits and the readings have, up to 0.1 µm."""
    places = max(limits.decimals(size), _decimals_of_all(values))
    if size.unit == "in":
        return max(places, decimals_of(size.lower, size.upper, most=_MOST_DECIMALS_OF_AN_INCH))
    return places


def _decimals_of_all(values: Floats) -> int:
    for places in range(_MOST_DECIMALS):
        if np.abs(np.round(values, places) - values).max(initial=0) < NOISE:
            return places
    return _MOST_DECIMALS


def rows(result: Result) -> list[Row]:
    """A pattern's hole diameters share a row, and so does each kind of its element sizes."""
    readings = {taken.name: taken.values[np.isfinite(taken.values)] for taken in result.taken}
    sizes = {own.name: _of_a_size(own, readings) for own in result.measured if not own.pattern}
    holes = {size.name for pattern in result.plan.patterns for size in pattern.diameters}

    found = [row for name, row in sizes.items() if name not in holes]
    for position in result.positions:
        found += _of_hole_diameters(position, sizes)
        found.append(_of_a_position(position))
        found += _of_element_sizes(position, result.measured)
    return [replace(row, lacking=row.size.name in result.missing) for row in found]


def _of_a_size(measured: Measured, readings: dict[str, Floats]) -> Row:
    there = np.isfinite(measured.value)
    values = deciding = measured.value[there]
    if measured.size.kind in ("size", "magnitude"):
        values = readings.get(measured.name, deciding)
    note = None
    if measured.bonus is not None and np.nan_to_num(measured.bonus).any():
        note = Message("label.with_bonus")
    return Row(
        size=measured.size,
        values=values,
        deciding=deciding,
        outside=measured.failed[there],
        verdicts=measured.verdict,
        note=note,
    )


def _of_hole_diameters(position: Position, sizes: dict[str, Row]) -> list[Row]:
    """One row for all holes with the same limits."""
    names = {size.name for size in position.pattern.diameters}
    alike: dict[tuple[float | None, float | None], list[Row]] = {}
    for name, row in sizes.items():
        if name in names:
            alike.setdefault((row.size.lower, row.size.upper), []).append(row)
    return [_pooled(group, position.pattern.any_diameter) for group in alike.values()]


def _pooled(group: list[Row], name: str) -> Row:
    if len(group) == 1:
        return group[0]
    return replace(
        group[0],
        size=replace(group[0].size, name=name),
        members=_holes_of(row.size.name for row in group),
        values=np.concatenate([row.values for row in group]),
        deciding=np.concatenate([row.deciding for row in group]),
        outside=np.concatenate([row.outside for row in group]),
        verdicts=np.max([row.verdicts for row in group], axis=0),
    )


def _of_a_position(position: Position) -> Row:
    pattern, there = position.pattern, np.isfinite(position.margin)
    lower, note = None, "label.delta_row"
    if position.widest_band:
        lower, note = 0.0, "holes.margin_with_band"
    elif position.computed.any():
        lower, note = 0.0, "label.margin_row"
        there &= ~position.from_distances
    elif there.any():
        note = "holes.margin_for_information"
    size = Characteristic(
        name=pattern.position,
        clause=pattern.clause,
        derivation=pattern.derivation,
        lower=lower,
        basis=pattern.basis,
    )
    return Row(
        size=size,
        values=position.margin[there],
        deciding=position.margin[there],
        outside=position.computed[there] == FAIL,
        verdicts=np.where(position.verdict == INCOMPLETE, NONE, position.verdict).astype(np.int8),
        shows=Shows.MARGIN,
        note=Message(note, delta=pattern.delta, band=position.widest_band),
    )


def _of_element_sizes(position: Position, measured: list[Measured]) -> list[Row]:
    """As deviations from the true size, so that all sizes of a kind fit one row."""
    alike: dict[tuple[str, float | None, float | None], list[Measured]] = {}
    for own in measured:
        if own.pattern == position.pattern.name:
            alike.setdefault((own.kind, *_allowed_deviations(own.size)), []).append(own)
    return [_as_deviations(group) for group in alike.values()]


def _allowed_deviations(size: Characteristic) -> tuple[float | None, float | None]:
    def deviation(limit: float | None) -> float | None:
        return None if limit is None else round(limit - (size.nominal or 0.0), 6)

    return deviation(size.lower), deviation(size.upper)


def _deviations(measured: Measured) -> Floats:
    if measured.nominal is None:
        return measured.value
    return measured.value - measured.nominal


def _as_deviations(group: list[Measured]) -> Row:
    first = group[0]
    lower, upper = _allowed_deviations(first.size)
    name = first.name if len(group) == 1 else f"{first.pattern}.*.{first.kind}"
    size = replace(first.size, name=name, nominal=None, lower=lower, upper=upper)

    deviations = np.round([_deviations(own) for own in group], 9)
    each = np.array([own.verdict for own in group])
    deciding = np.isfinite(deviations) & first.counts
    return Row(
        size=size,
        values=deviations[deciding],
        deciding=deviations[deciding],
        outside=each[deciding] == FAIL,
        verdicts=np.where(first.counts, each.max(axis=0), NONE).astype(np.int8),
        shows=Shows.DEVIATION,
        note=Message("label.deviation_row"),
        members=_holes_of(own.name for own in group),
    )


def _holes_of(names: Iterable[str]) -> tuple[str, ...]:
    matches = map(OF_A_PATTERN.fullmatch, names)
    return tuple(
        match["holes"] for match in matches if match and match["holes"] and "*" not in match["holes"]
    )


def distinct_names(rows: list[Row], name_of: Callable[[str], str]) -> list[str]:
    """Rows that would have one name get their holes after it; or else their limits, or the spec's name."""
    names = [name_of(row.size.name) for row in rows]
    for detail in (_members, _limits, _own_name):
        counts = Counter(names)
        for at, row in enumerate(rows):
            if counts[names[at]] > 1 and (text := detail(row)):
                names[at] += f" ({text})"
    return names


def _members(row: Row) -> str:
    return some(row.members, _MOST_MEMBERS)


def _limits(row: Row) -> str:
    return " … ".join(plain(limit) for limit in (row.size.lower, row.size.upper) if limit is not None)


def _own_name(row: Row) -> str:
    return row.size.name


def by_balloon(plan: Plan, rows: list[Row]) -> list[Row]:
    """In the order of their numbers on the drawing. Those without one come last."""

    def number(row: Row) -> float:
        digits = re.match(r"[0-9]{1,9}", plan.balloon_of(row.size.name))
        return int(digits[0]) if digits else math.inf

    return sorted(rows, key=number)
