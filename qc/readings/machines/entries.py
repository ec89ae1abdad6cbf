"""Readings that a machine's file lists one by one, gathered into series."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings import cells, ledger
from qc.readings.ledger import NO_PART, Entry, Role
from qc.readings.table import Series, Stated
from qc.wording import Message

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
    claim: int = 0
    bonus: float = 0.0
    above_lower: float = math.nan
    below_upper: float = math.nan


def gather(origin: Place, entries: Iterable[tuple[Item, Reading]], column: int | None = None) -> list[Series]:
    """A series for each item, in the order in which they first appear."""
    by_item: dict[Item, list[Reading]] = {}
    for item, entry in entries:
        by_item.setdefault(item, []).append(entry)
    found = []
    for item, own in by_item.items():
        table = np.array(own, np.float64)
        found.append(
            Series(
                origin=origin,
                parts=table[:, 0].astype(np.int64),
                values=table[:, 1],
                rows=table[:, 2].astype(np.int64),
                columns=None if column is None else np.full(len(own), column),
                claims=table[:, 3].astype(np.int8),
                bonus=table[:, 4] if table[:, 4].any() else None,
                departures=None if np.isnan(table[:, 5:]).all() else table[:, 5:],
                **vars(item),
            )
        )
    return found


def distinct_names(choices: Mapping[_Key, tuple[str, ...]]) -> dict[_Key, str]:
    """For each characteristic, the first of its names that no other has; or else its last."""
    taken = Counter(name for names in choices.values() for name in set(names))
    return {key: next((n for n in names if n and taken[n] == 1), names[-1]) for key, names in choices.items()}


def number(text: str, place: Place) -> float | None:
    """A machine's number, which never has a thousands sign or a unit of its own. None if there is none."""
    cell = cells.parse(text)
    if cell.kind == cells.Kind.BLANK:
        return None
    if cell.kind != cells.Kind.NUMBER or cell.more or cell.unit not in (None, "deg"):
        raise refusal(place, "file.not_a_number", text=text.strip())
    return cell.value


def unread(place: Place, text: str, doubt: Message, *, part: int = NO_PART, heading: str = "") -> Entry:
    """The ledger's entry for something that is not judged, and so holds the lot."""
    return ledger.single(Role.UNREAD, place, text, part=part, heading=heading, doubt=doubt)
