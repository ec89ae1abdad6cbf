"""Readings that a machine's file lists one by one, gathered into series."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from qc.core.errors import refusal
from qc.core.numbers import clean
from qc.core.place import Place
from qc.readings import cells, ledger
from qc.readings.ledger import NO_PART, Entry, Role
from qc.readings.table import Series, Stated
from qc.wording import Message

NO_CLAIM = 0
"""In place of GO or NO_GO: the file gives no verdict."""

_Key = TypeVar("_Key", bound=Hashable)


@dataclass(frozen=True)
class Item:
    """A characteristic as a file defines it."""

    name: str
    stated: Stated = field(default_factory=Stated)
    unit: str | None = None
    length_unit: str | None = None
    also: tuple[str, ...] = ()
    basic: bool = False
    position: bool = False


class Reading(NamedTuple):
    """One value of an item."""

    part: int
    value: float
    row: int
    claim: int = NO_CLAIM
    bonus: float = 0.0
    above_lower: float = math.nan
    below_upper: float = math.nan


def gather(origin: Place, entries: Iterable[tuple[Item, Reading]], column: int | None = None) -> list[Series]:
    """A series for each item, in the order in which they first appear."""
    by_item: dict[Item, list[Reading]] = {}
    for item, reading in entries:
        by_item.setdefault(item, []).append(reading)
    return [_series(origin, item, readings, column) for item, readings in by_item.items()]


def _series(origin: Place, item: Item, readings: list[Reading], column: int | None) -> Series:
    parts, values, rows, claims, bonus, above_lower, below_upper = np.array(readings, np.float64).T
    departures = np.column_stack([above_lower, below_upper])
    return Series(
        origin=origin,
        parts=parts.astype(np.int64),
        values=values,
        rows=rows.astype(np.int64),
        columns=None if column is None else np.full(len(readings), column),
        claims=claims.astype(np.int8),
        bonus=bonus if bonus.any() else None,
        departures=None if np.isnan(departures).all() else departures,
        **vars(item),
    )


def distinct_names(choices: Mapping[_Key, tuple[str, ...]]) -> dict[_Key, str]:
    """For each characteristic, the first of its names that no other has; or else its last."""
    taken = Counter(name for names in choices.values() for name in set(names))
    chosen = {}
    for key, names in choices.items():
        unshared = (name for name in names if name and taken[name] == 1)
        chosen[key] = next(unshared, names[-1])
    return chosen


def is_plain_number(cell: cells.Cell) -> bool:
    """One number without a unit of its own, though an angle may be in degrees and minutes."""
    return cell.kind == cells.Kind.NUMBER and not cell.more and cell.unit in (None, "deg")


def number(text: str, place: Place) -> float | None:
    """A machine's number, which never has a thousands sign or a unit of its own. None if there is none."""
    cell = cells.parse(text)
    if cell.kind == cells.Kind.BLANK:
        return None
    if not is_plain_number(cell):
        raise refusal(place, "file.not_a_number", text=text.strip())
    return cell.value


def unread(place: Place, text: str, doubt: Message, *, part: int = NO_PART, heading: str = "") -> Entry:
    """The ledger's entry for something that is not judged, and so holds the lot."""
    return ledger.single(Role.UNREAD, place, text, part=part, heading=heading, doubt=doubt)


def limit_at(nominal: float | None, deviation: float | None) -> float | None:
    """The absolute limit that a deviation gives, if there is one. A missing nominal is 0."""
    if deviation is None:
        return None
    return clean((nominal or 0.0) + deviation)
