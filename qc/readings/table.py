"""The tidy table that every reader ends in: a reading a row, stored a characteristic at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import NamedTuple, Self

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Indices, Ints, groups
from qc.core.errors import InputError
from qc.core.numbers import clean
from qc.core.place import Place
from qc.core.text import caseless
from qc.readings.ledger import NO_PART, Entry
from qc.wording import Message

GO, NO_GO, YES, NO = 1, -1, 2, -2
"""Readings that are words. A file's own verdict is GO or NO_GO too, and 0 is none."""


@dataclass(frozen=True)
class Stated:
    """The nominal and the absolute limits that a file gives."""

    nominal: float | None = None
    lower: float | None = None
    upper: float | None = None

    @property
    def limited(self) -> bool:
        return self.lower is not None or self.upper is not None

    def scaled(self, times: float) -> "Stated":
        """In another unit."""
        return Stated(*(None if value is None else clean(value * times) for value in vars(self).values()))


class Known(NamedTuple):
    """What the spec says of a name."""

    name: str
    """The spec's own name for it."""
    numeric: bool
    unit: str
    scale: float | None
    """About how large a reading is."""
    verbatim: bool
    """The name is spelt just as in the spec."""
    stated: Stated


@dataclass(frozen=True, kw_only=True)
class Hints:
    """All that a reader may ask of the spec."""

    known: Callable[[str], Known | None] = lambda name: None
    role: Callable[[str], str | None] = lambda name: None
    ignores: Callable[[str], bool] = lambda name: False
    fit: Callable[[float, str], tuple[float, float] | None] = lambda nominal, name: None
    """The lower and upper deviation of a fit such as H7, in mm."""
    patterns: tuple[str, ...] = ()
    has_limits: bool = True
    """False for a spec that has only `[part]`."""
    units: str = "mm"
    encoding: str | None = None


@dataclass(frozen=True)
class Series:
    """Readings that share a name, a unit and limits. One that was not taken is NaN."""

    name: str
    origin: Place
    """The file, and the sheet."""
    parts: Ints
    values: Floats
    rows: Indices
    columns: Indices | None = None
    words: Codes | None = None
    claims: Codes | None = None
    """The file's own verdict on each reading."""
    unit: str | None = None
    length_unit: str | None = None
    """The whole file's unit, which holds if this is a length."""
    stated: Stated = Stated()
    also: tuple[str, ...] = ()
    """Other names that the file gives it."""
    plane: str = ""
    basic: bool = False
    """The file says that it has no tolerance by design."""
    position: bool = False
    """A true position, which is a diameter."""
    bonus: Floats | None = None
    departures: Floats | None = None
    """How far the size of each reading's feature lies above its lower limit, and below its upper."""
    table_id: tuple[int, ...] = ()
    """Tells apart the tables of one sheet, which may each number their parts from 1."""
    runs_down: bool = False
    """It has a column of its own, where others have rows."""

    def place(self, index: int) -> Place:
        column = None if self.columns is None else int(self.columns[index])
        return replace(self.origin, row=int(self.rows[index]), column=column, name=self.name)

    @property
    def taken(self) -> Bools:
        """Which entries hold a number or a word."""
        found: Bools = ~np.isnan(self.values)
        return found if self.words is None else found | (self.words != 0)

    def only(self, keep: Bools | Ints) -> Self:
        arrays = {name: value[keep] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **arrays)  # type: ignore[arg-type]


class Fact(NamedTuple):
    """Something that a file says of a lot, such as its supplier."""

    key: str
    text: str
    place: Place
    lot: str = ""


@dataclass
class Source:
    """One input, and how it was understood."""

    path: str
    content: bytes
    format: str = ""
    encoding: str = ""
    shapes: list[str] = field(default_factory=list)
    passed_over: list[Message] = field(default_factory=list)
    """Rows and columns that hold no readings."""
    lot_label: str = ""
    """The column or field that named its lots."""


@dataclass
class Table:
    sources: list[Source] = field(default_factory=list)
    series: list[Series] = field(default_factory=list)
    parts: dict[tuple[str, str], int] = field(default_factory=dict)
    """Each part's index, by its lot and its id."""
    part_claims: dict[int, tuple[int, Place]] = field(default_factory=dict)
    """A file's verdict on a whole part, and where it stands."""
    unreadable: dict[str, InputError] = field(default_factory=dict)
    """Names without limits that have a cell which is no number. The error holds if they get limits."""
    ledger: list[Entry] = field(default_factory=list)
    """What the inputs hold. A machine's readings, limits and facts stand only in the fields above."""
    subgroups: dict[int, str] = field(default_factory=dict)
    facts: list[Fact] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    rows_numbered: int = 0
    """How many parts had no id but their row's number."""

    def part(self, name: str, lot: str = "") -> int:
        return self.parts.setdefault((lot, name), len(self.parts))

    def claim(self, part: int, claim: int, place: Place) -> None:
        """Note a verdict on a whole part. A fail is never overwritten."""
        if claim and self.part_claims.get(part, (GO, place))[0] == GO:
            self.part_claims[part] = claim, place

    @property
    def ids(self) -> list[str]:
        return [name for _, name in self.parts]

    @property
    def lot(self) -> str:
        """The lot that a table of one lot names, if it does."""
        return next(filter(None, map(itemgetter(0), self.parts)), "")

    def by_lot(self) -> list["Table"]:
        """A table for each lot. Parts that name no lot go with the only one that is named."""
        if len({caseless(lot) for lot in {lot for lot, _ in self.parts}} - {""}) < 2:
            return [joined([self])]
        keys: dict[str, int] = {}
        lot_of = np.array(
            [keys.setdefault(caseless(lot), len(keys)) for lot, _ in self.parts], dtype=np.int64
        )
        tables = [
            Table(
                self.sources, unreadable=self.unreadable, ignored=self.ignored, warnings=list(self.warnings)
            )
            for _ in keys
        ]
        renumbered = np.array(
            [tables[k].part(name, lot) for (lot, name), k in zip(self.parts, lot_of, strict=True)]
        )
        for series in self.series:
            for group in groups(lot_of[series.parts]):
                own = series.only(group)
                tables[lot_of[own.parts[0]]].series.append(replace(own, parts=renumbered[own.parts]))
        for part, claim in self.part_claims.items():
            tables[lot_of[part]].part_claims[int(renumbered[part])] = claim
        for part, subgroup in self.subgroups.items():
            tables[lot_of[part]].subgroups[int(renumbered[part])] = subgroup
        for key, table in zip(keys, tables, strict=True):
            table.facts = [fact for fact in self.facts if caseless(fact.lot) in ("", key)]
        for entry in self.ledger:
            of_a_part = entry.parts != NO_PART
            owned = entry.only(of_a_part)
            for group in groups(lot_of[owned.parts]):
                lot = lot_of[owned.parts[group[0]]]
                tables[lot].ledger.append(_renumbered(owned.only(group), renumbered))
            if of_a_part.all():
                continue
            for key, table in zip(keys, tables, strict=True):
                if caseless(entry.lot) in ("", key) or caseless(entry.lot) not in keys:
                    table.ledger.append(entry.only(~of_a_part))
        return [joined([table]) for table in tables]


def _renumbered(entry: Entry, new_index: Ints) -> Entry:
    return replace(entry, parts=np.append(new_index, NO_PART)[entry.parts])


def joined(tables: Sequence[Table]) -> Table:
    """Tables of one lot as one, joined by part."""
    if len(tables) == 1 and len({lot for lot, _ in tables[0].parts}) < 2:
        return tables[0]
    lot = next((table.lot for table in tables if table.lot), "")
    whole = Table()
    for table in tables:
        index = np.array([whole.part(name, lot) for name in table.ids], dtype=np.int64)
        whole.sources += [source for source in table.sources if all(source is not s for s in whole.sources)]
        whole.series += [replace(series, parts=index[series.parts]) for series in table.series]
        for part, (claim, place) in table.part_claims.items():
            whole.claim(int(index[part]), claim, place)
        whole.ledger += [_renumbered(entry, index) for entry in table.ledger]
        whole.subgroups |= {int(index[part]): subgroup for part, subgroup in table.subgroups.items()}
        whole.unreadable |= table.unreadable
        whole.facts += table.facts
        whole.ignored += table.ignored
        whole.warnings += table.warnings
        whole.rows_numbered += table.rows_numbered
    if len(tables) > 1 and whole.rows_numbered:
        whole.warnings.append(Message("warning.joined_by_row"))
    return whole
