"""A sheet of cells. Empty rows and columns are left out, and each distinct content is read only once."""

import copy
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from qc.core.arrays import Bools, Codes, Floats, Indices, Ints, distinct
from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import tidy
from qc.readings import bounds, cells
from qc.readings.cells import Kind
from qc.readings.ledger import as_text

Content = str | float
Index = Ints | list[int] | slice | int
_LIKE_READINGS = (Kind.NUMBER, Kind.GO, Kind.NO_GO, Kind.MANGLED)


class Aside(NamedTuple):
    """Text of a sheet that is no cell's content: a comment, a text box, or what is struck through."""

    line: int | None
    column_number: int | None
    text: str
    struck: bool = False


class Merge(NamedTuple):
    """Merged cells. Both ends count."""

    top: int
    bottom: int
    left: int
    right: int


class _TextsThenNumbers(Sequence[Content]):
    """A large file's contents, without a Python object for each of its numbers."""

    def __init__(self, texts: Sequence[Content], numbers: Floats) -> None:
        self._texts, self._numbers = texts, numbers

    def __len__(self) -> int:
        return len(self._texts) + len(self._numbers)

    def __getitem__(self, code: Any) -> Any:
        if code < len(self._texts):
            return self._texts[code]
        return float(self._numbers[code - len(self._texts)])


class Pool:
    """The distinct contents of a sheet, each read as a cell. Code 0 is the empty cell."""

    def __init__(
        self, contents: Sequence[Content], separator: str = "", numbers: Floats | None = None
    ) -> None:
        """`numbers` are further contents that need no reading."""
        self.separator = separator
        self.values: Floats = plain_numbers(contents)
        self.written = contents
        """Without `numbers`."""
        self.contents = contents
        if numbers is not None:
            self.values = np.append(self.values, numbers)
            self.contents = _TextsThenNumbers(contents, numbers)
        self.kinds: Codes = np.full(len(self.contents), Kind.NUMBER, np.int8)
        self.units: dict[int, str] = {}
        self.more: dict[int, tuple[float, ...]] = {}
        """The further readings of cells that hold several."""
        self._signs: dict[int, tuple[str, bool]] = {}

        codes = np.flatnonzero(~(np.abs(self.values) < 1e100)).tolist()
        parsed = [cells.parse(str(self.contents[code])) for code in codes]
        self.kinds[codes] = [cell.kind for cell in parsed]
        self.values[codes] = [cell.value for cell in parsed]
        for code, cell in zip(codes, parsed, strict=True):
            if cell is cells.TEXT:
                continue
            if cell.unit:
                self.units[code] = cell.unit
            if cell.more:
                self.more[code] = cell.more
            if cell.sign:
                self._signs[code] = cell.sign, cell.thousand

    def text(self, code: int | np.integer) -> str:
        """A content, tidied."""
        text = as_text(self.contents[int(code)])
        if text.isalnum() and text.isascii():
            return text
        literal = re.fullmatch(r'="(.*)"', text)  # how a CSV keeps Excel from dropping the zeros of 007
        return tidy(literal[1] if literal else text)

    def distinct(self, codes: NDArray[np.integer]) -> list[int]:
        """The codes that occur among these."""
        return list(distinct(codes).tolist())

    @cached_property
    def _decimal_signs(self) -> set[str]:
        """The decimal signs that the sheet uses beyond doubt."""
        signs = {sign for sign, thousand in self._signs.values() if not thousand}
        for code in np.flatnonzero(self.kinds[: len(self.written)] == Kind.NUMBER).tolist():
            text = self.contents[code]
            if (
                isinstance(text, str)
                and "." in text
                and "," not in text
                and not cells.could_be_thousand(text)
            ):
                return signs | {"."}
        if not signs and self.separator == ";" and self._signs:
            return {","}
        return signs

    @cached_property
    def doubtful(self) -> Bools:
        """By code: the numbers like 162,301, whose sign may be a decimal one or part the thousands."""
        doubtful = np.zeros(len(self.contents), bool)
        signs = {sign for sign, _ in self._signs.values()}
        doubtful[[code for code, (sign, thousand) in self._signs.items() if thousand and sign == ","]] = True
        if "," in signs and "," in self._decimal_signs:
            doubtful[[code for code, (_, thousand) in self._signs.items() if thousand]] = True
            could_be = [isinstance(c, str) and cells.could_be_thousand(c) for c in self.written]
            doubtful[: len(could_be)] |= could_be
        return doubtful

    def is_thousand(self, code: int, scale: float | None) -> bool | None:
        """Whether a doubtful number's sign parts the thousands; None if it cannot be told."""
        sign = "," if "," in str(self.contents[code]) else "."
        is_decimal_sign = sign in self._decimal_signs
        if scale:
            ratio = abs(self.values[code] / scale)
            if not is_decimal_sign and 0.5 < ratio * 1000 < 2:
                return True
            if ratio > 0.03:
                return False
        return False if is_decimal_sign else None


class Grid:
    """`codes[row, column]` is an index into the pool. `lines` and `column_numbers` say where each stood."""

    def __init__(
        self, origin: Place, pool: Pool, codes: NDArray[np.integer], lines: Ints, column_numbers: Ints
    ) -> None:
        self.origin, self.pool = origin, pool
        kinds = pool.kinds[codes]
        rows, columns = kinds.any(axis=1), kinds.any(axis=0)
        if not (rows.all() and columns.all()):
            codes, kinds = codes[rows][:, columns], kinds[rows][:, columns]
        self.codes = np.asfortranarray(codes, np.int32)
        self.lines: Indices = lines[rows].astype(np.int32)
        self.column_numbers: Indices = column_numbers[columns].astype(np.int32)
        self.kinds: Codes = np.asfortranarray(kinds)
        self.filled: Bools = self.kinds != Kind.BLANK
        self.readings: Bools = np.asfortranarray(cells.are_of(self.kinds, *_LIKE_READINGS))
        """The cells that look like readings."""
        self.roles: Codes = np.zeros(self.codes.shape, np.int8, order="F")
        """What each cell was taken for, as the ledger has it."""
        self.lengths: Indices = np.zeros(len(self.lines), np.int64)
        """In a text file, how many cells each row has, empty ones too."""
        self.last_lines: dict[int, int] = {}
        """In a text file, by its first line, the last line of a row whose cells hold line breaks."""
        self.merges: list[Merge] = []
        self.asides: list[Aside] = []
        self.page_texts: list[str] = []
        """What is printed at the head and the foot of its pages."""
        self.hidden = False
        self.may_be_cut = False
        """A text file seems to end in the middle of its last number."""

    @classmethod
    def of_cells(cls, origin: Place, filled: Iterable[tuple[int, int, Content]], separator: str = "") -> Self:
        """From the line, the column number and the content of each filled cell."""
        code_of: defaultdict[Content, int] = defaultdict(count(1).__next__, {"": 0})
        found = [(line, column, code_of[content]) for line, column, content in filled]
        at_lines, at_columns, at_codes = np.array(found, np.int64).reshape(-1, 3).T
        lines, rows = np.unique(at_lines, return_inverse=True)
        column_numbers, columns = np.unique(at_columns, return_inverse=True)
        bounds.check_size(origin, len(lines), len(column_numbers))
        codes = np.zeros((len(lines), len(column_numbers)), np.int32, order="F")
        codes[rows, columns] = at_codes
        return cls(origin, Pool(list(code_of), separator), codes, lines, column_numbers)

    @property
    def height(self) -> int:
        """The number of rows that hold something."""
        return len(self.lines)

    @property
    def width(self) -> int:
        """The number of columns that hold something."""
        return len(self.column_numbers)

    def strip(self, left: int, right: int) -> "Grid":
        """Some columns as a grid of their own. It shares its cells and their roles with this one."""
        strip = copy.copy(self)
        for name in ("codes", "kinds", "filled", "readings", "roles"):
            setattr(strip, name, getattr(self, name)[:, left:right])
        strip.column_numbers = self.column_numbers[left:right]
        strip.merges = [
            merge._replace(left=merge.left - left, right=min(merge.right, right - 1) - left)
            for merge in self.merges
            if left <= merge.left < right
        ]
        return strip

    def note_merge(self, merge: Merge) -> None:
        """Take note of merged cells, given by their lines and column numbers."""
        top, end = np.searchsorted(self.lines, [merge.top, merge.bottom + 1]).tolist()
        left, stop = np.searchsorted(self.column_numbers, [merge.left, merge.right + 1]).tolist()
        if top < end and left < stop and self.filled[top, left]:
            self.merges.append(Merge(top, end - 1, left, stop - 1))

    def spread(self, merge: Merge) -> None:
        """Repeat a merged cell in each empty cell that it covers."""
        area = np.s_[merge.top : merge.bottom + 1, merge.left : merge.right + 1]
        empty = ~self.filled[area]
        for array in (self.codes, self.kinds, self.filled, self.readings):
            array[area][empty] = array[merge.top, merge.left]

    def cell(self, row: int, column: int) -> str:
        """A cell's text."""
        return self.pool.text(self.codes[row, column])

    def column(self, rows: Ints, column: int) -> Ints:
        """The codes of some rows of a column."""
        return np.asarray(self.codes[rows, column], np.int64)

    def row(self, row: int) -> dict[int, str]:
        """The filled cells of a row, by column."""
        return {column: self.cell(row, column) for column in np.flatnonzero(self.filled[row]).tolist()}

    def values(self, rows: Index, columns: Index) -> Floats:
        """The cells as numbers, NaN for those that are none."""
        return np.asarray(self.pool.values[self.codes[rows, columns]])

    def has_decimals(self, rows: Index, columns: Index) -> bool:
        """Whether any of these cells is a number that is not whole."""
        return bool(np.nan_to_num(self.values(rows, columns) % 1).any())

    def is_text(self, row: int, column: int) -> bool:
        """Whether a cell is neither empty nor a number nor a word of pass or fail."""
        return bool(self.kinds[row, column] == Kind.TEXT)

    def follows(self, row: int) -> bool:
        """Whether a row stands right under the one before it, with no empty line between."""
        if not 0 < row < self.height:
            return False
        before = int(self.lines[row - 1])
        return bool(self.lines[row] == self.last_lines.get(before, before) + 1)

    def numbers_of_columns(self, columns: Ints) -> Indices:
        """Where columns stood. One column that is broadcast over a million cells stays one number."""
        if len(columns) and columns.strides == (0,):
            return np.broadcast_to(self.column_numbers[columns[0]], len(columns))
        return self.column_numbers[columns]

    def place(self, row: int, column: int | None = None, heading: str = "") -> Place:
        """The place of a row or a cell."""
        number = None if column is None else int(self.column_numbers[column])
        return replace(self.origin, row=int(self.lines[row]), column=number, heading=heading)

    def numbers(self, rows: Ints, columns: Ints, scale: float | None, heading: str = "") -> Floats:
        """The values of cells. `scale`, about what they should be, helps to tell decimals from thousands."""
        codes = self.codes[rows, columns]
        values: Floats = self.pool.values[codes]
        doubtful = np.flatnonzero(self.pool.doubtful[codes])
        for code, first in zip(*np.unique(codes[doubtful], return_index=True), strict=True):
            thousand, value = self.pool.is_thousand(int(code), scale), float(self.pool.values[code])
            if thousand is None:
                place = self.place(rows[doubtful[first]], columns[doubtful[first]], heading)
                text = self.pool.text(code)
                raise refusal(place, "sheet.thousand", text=text, small=value, large=round(value * 1000))
            if thousand:
                values[codes == code] = round(value * 1000)
        return values


def plain_numbers(contents: Sequence[Content]) -> Floats:
    """The cells that Python itself can read, which are nearly all; NaN for the rest."""
    values: list[float] = []
    remaining = map(float, contents)
    while len(values) < len(contents):
        try:
            values.extend(remaining)  # what was read before an error stays, and the rest goes on after it
        except ValueError:
            values.append(math.nan)
    found = np.array(values, np.float64)
    if "_" in "".join(map(str, contents)):  # Python takes 1_0 for a number
        found[[code for code, cell in enumerate(contents) if "_" in str(cell)]] = math.nan
    return found
