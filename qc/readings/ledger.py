"""The account that a reader gives of its input: every filled cell, comment, value and status has one role.

A reader may guess, but it drops nothing. The guard (`qc.judge.guard`) checks whatever was not judged.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Self

import numpy as np

from qc.core.arrays import Bools, Floats, Indices, Ints
from qc.core.place import Place
from qc.wording import Message

NO_PART = -1
"""In place of a part's index: what is said is of the whole lot."""


class Role(IntEnum):
    """What a cell was taken for. In an array of roles, 0 is a cell that has none yet."""

    READING = 1
    HEADING = 2
    ID = 3
    LIMIT = 4
    FACT = 5
    VERDICT = 6
    """The file's own judgement. Any that is no pass must be explained by a failed reading."""
    DERIVED = 7
    """A mean, a range or the like, which was worked out again from the readings."""
    REMARK = 8
    """Free text. It is printed on page one."""
    UNREAD = 9


@dataclass(frozen=True, kw_only=True)
class Entry:
    """Cells that share a role, a heading and their characteristics."""

    role: Role
    origin: Place
    """The file, and the sheet."""
    contents: Sequence[str | float]
    """The distinct contents of the whole sheet, which its entries share."""
    numbers: Floats
    """Each of those as a number, or NaN."""
    codes: Indices
    """Each cell's index into `contents`. This array and the next three run over the cells."""
    rows: Indices | None
    columns: Indices | None
    parts: Ints
    heading: str = ""
    """The label that they stand under or beside, by which `ignore` can name them."""
    names: tuple[str, ...] = ()
    """The characteristics in whose row or column they stand, as the file writes them."""
    lot: str = ""
    """The lot of those cells that are of no one part; empty for every lot of the file."""
    settled: bool = False
    """The guard has nothing to ask: they are a legend, say, or the spec ignores them."""
    is_aside: bool = False
    """It is attached to a cell, as a comment is, and is not its content."""
    left_out: bool = False
    """Their whole sheet was not read."""
    may_be_measured: bool = False
    """They were taken for limits, but could as well be the smallest and the largest reading."""
    stands_in: Message | None = None
    """Where it was written, if neither in a cell nor on the sheet: in the sheet's name, say."""
    doubt: Message | None = None
    """What the reader could not understand of them. It holds the lot, unless the spec ignores `heading`."""

    @property
    def values(self) -> Floats:
        """Each cell as a number, or NaN."""
        return self.numbers[self.codes]

    def text(self, at: int) -> str:
        """The content of one of its cells."""
        return as_text(self.contents[int(self.codes[at])])

    def place(self, at: int) -> Place:
        """The place of one of its cells."""
        column = None if self.columns is None else int(self.columns[at])
        row = None if self.rows is None else int(self.rows[at])
        return replace(self.origin, row=row, column=column)

    def only(self, keep: Bools | Ints) -> Self:
        """With some of its cells."""
        return replace(
            self,
            codes=self.codes[keep],
            rows=None if self.rows is None else self.rows[keep],
            columns=None if self.columns is None else self.columns[keep],
            parts=self.parts[keep],
        )


def single(
    role: Role,
    place: Place,
    text: str,
    *,
    part: int = NO_PART,
    heading: str = "",
    names: tuple[str, ...] = (),
    lot: str = "",
    value: float = math.nan,
    doubt: Message | None = None,
) -> Entry:
    """The entry of one comment, or of one value or status in a machine's file."""
    return Entry(
        role=role,
        origin=replace(place, row=None, column=None),
        contents=[text],
        codes=np.zeros(1, np.int64),
        numbers=np.array([value]),
        rows=None if place.row is None else np.array([place.row]),
        columns=None if place.column is None else np.array([place.column]),
        parts=np.array([part]),
        heading=heading,
        names=names,
        lot=lot,
        doubt=doubt,
    )


def as_text(content: str | float) -> str:
    """A cell's content as a sheet would show it."""
    return content if isinstance(content, str) else f"{content:.15g}"
