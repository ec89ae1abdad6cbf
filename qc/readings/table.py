"""The tidy table that every reader ends in: a reading a row, stored a characteristic at a time."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import NamedTuple, Self

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Indices, Ints
from qc.core.errors import InputError
from qc.core.numbers import clean
from qc.core.place import Place
from qc.readings.ledger import Entry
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
        """Whether it has either limit."""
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
        """Of one of its readings."""
        column = None if self.columns is None else int(self.columns[index])
        return replace(self.origin, row=int(self.rows[index]), column=column, name=self.name)

    @property
    def taken(self) -> Bools:
        """Which entries hold a number or a word."""
        found: Bools = ~np.isnan(self.values)
        return found if self.words is None else found | (self.words != 0)

    def only(self, keep: Bools | Ints) -> Self:
        """With some of its readings."""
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
    """All that some inputs hold."""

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
    operators: list[str] = field(default_factory=list)
    """Who took each measurement of a Q-DAS file, in the file's order; for a gauge study."""
    facts: list[Fact] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    rows_numbered: int = 0
    """How many parts had no id but their row's number."""

    def part(self, name: str, lot: str = "") -> int:
        """A part's index. One that is new gets the next."""
        return self.parts.setdefault((lot, name), len(self.parts))

    def claim(self, part: int, claim: int, place: Place) -> None:
        """Note a verdict on a whole part. A fail is never overwritten."""
        if claim and self.part_claims.get(part, (GO, place))[0] == GO:
            self.part_claims[part] = claim, place

    @property
    def ids(self) -> list[str]:
        """Of the parts, by index."""
        return [name for _, name in self.parts]

    @property
    def lots(self) -> set[str]:
        """Those that its parts name; "" if some name none."""
        return set(map(itemgetter(0), self.parts))

    @property
    def lot(self) -> str:
        """The lot that a table of one lot names, if it does."""
        return next(filter(None, map(itemgetter(0), self.parts)), "")
