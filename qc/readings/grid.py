"""A sheet of cells. Each distinct cell is kept, and read, only once, so that large files stay fast."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, count, islice
from typing import Self

import numpy as np

from qc.arrays import Bools, Codes, Floats, Ints
from qc.errors import InputError
from qc.place import Place
from qc.readings import bounds, cells
from qc.readings.cells import BLANK, MANGLED, NUMBER, TEXT
from qc.readings.table import GO, NO_GO
from qc.text import quoted, tidy

Content = str | float


class Grid:
    """`codes[row, column]` is an index into `contents`, `kind` and `value`. Code 0 is the empty cell."""

    def __init__(
        self, origin: Place, contents: Sequence[Content], codes: Ints, lengths: Ints, separator: str = ""
    ) -> None:
        """`codes` runs row after row, and `lengths` counts each row's."""
        self.origin, self.contents, self.lengths, self.separator = origin, contents, lengths, separator
        height, width = len(lengths), int(lengths.max(initial=1))
        bounds.check_size(str(origin), height, width)
        self.codes = np.zeros((height, width), np.int32, order="F")
        if len(codes) == height * width:
            self.codes[:] = codes.reshape(height, width)
        else:
            self.codes[np.arange(width) < lengths[:, None]] = codes
        self.lines: Ints = np.arange(1, height + 1)
        self.merged: list[tuple[int, int, int]] = []
        """Cells merged downwards: their top and bottom row, and their column."""
        self.hidden = False
        self.units: dict[int, str] = {}
        self._signs: dict[int, tuple[str, bool]] = {}
        self._read_cells()

    @classmethod
    def of_rows(cls, origin: Place, rows: Iterable[Sequence[Content]], separator: str = "") -> Self:
        pool: defaultdict[Content, int] = defaultdict(count().__next__)
        pool[""]
        lengths, codes = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        height = width = 0
        remaining = iter(rows)
        while chunk := list(islice(remaining, 512)):
            lengths.append(np.fromiter(map(len, chunk), np.int64, len(chunk)))
            height, width = height + len(chunk), max(width, int(lengths[-1].max()))
            bounds.check_size(str(origin), height, width)
            codes.append(np.fromiter(map(pool.__getitem__, chain.from_iterable(chunk)), np.int64))
        return cls(origin, list(pool), np.concatenate(codes), np.concatenate(lengths), separator)

    def _read_cells(self) -> None:
        self.value: Floats = plain_numbers(self.contents)
        self.kind: Codes = np.full(len(self.value), NUMBER, np.int8)
        codes = np.flatnonzero(~(np.abs(self.value) < 1e100)).tolist()
        read = [cells.parse(str(self.contents[code])) for code in codes]
        self.kind[codes], self.value[codes] = [cell.kind for cell in read], [cell.value for cell in read]
        for code, cell in zip(codes, read, strict=True):
            if cell.unit:
                self.units[code] = cell.unit
            if cell.sign:
                self._signs[code] = cell.sign, cell.thousand

    @cached_property
    def kinds(self) -> Codes:
        return self.kind[self.codes]

    @cached_property
    def readings(self) -> Bools:
        """The cells that look like readings."""
        kinds = self.kinds
        found: Bools = (kinds == NUMBER) | (kinds == GO) | (kinds == NO_GO) | (kinds == MANGLED)
        return found

    @cached_property
    def has_readings(self) -> Bools:
        """By row."""
        return np.asarray(self.readings.any(axis=1))

    @cached_property
    def filled(self) -> Bools:
        found: Bools = self.kinds != BLANK
        return found

    def unmerge(self, first_row: int, columns: list[int]) -> None:
        """In these columns, repeat each merged cell in all its rows."""
        for top, bottom, column in self.merged:
            if top >= first_row and column in columns:
                for array in (self.codes, self.kinds, self.filled):
                    array[top : bottom + 1, column] = array[top, column]

    def text(self, code: int | np.integer) -> str:
        content = self.contents[int(code)]
        if not isinstance(content, str):
            return f"{content:.15g}"
        if content.isalnum() and content.isascii():
            return content
        literal = re.fullmatch(r'="(.*)"', content)  # how a CSV keeps Excel from dropping the zeros of 007
        return tidy(literal[1] if literal else content)

    def cell(self, row: int, column: int) -> str:
        return self.text(self.codes[row, column]) if column < self.codes.shape[1] else ""

    def column(self, rows: Ints, column: int) -> Ints:
        """The codes of some rows of a column."""
        return np.asarray(self.codes[rows, column], np.int64)

    def row(self, row: int) -> dict[int, str]:
        """The filled cells of a row, by column."""
        return {column: self.cell(row, column) for column in np.flatnonzero(self.filled[row]).tolist()}

    def has_decimals(self, rows: Ints | int, columns: Ints | list[int] | int) -> bool:
        return bool(np.nan_to_num(self.value[self.codes[rows, columns]] % 1).any())

    def is_text(self, row: int, column: int) -> bool:
        return bool(self.kinds[row, column] == TEXT)

    def place(self, row: int, column: int | None = None, label: str = "") -> Place:
        return replace(self.origin, row=int(self.lines[row]), column=column, heading=label)

    @cached_property
    def decimal_signs(self) -> set[str]:
        """The decimal signs that the sheet uses beyond doubt."""
        signs = {sign for sign, thousand in self._signs.values() if not thousand}
        plain = (content for content, kind in zip(self.contents, self.kind, strict=True) if kind == NUMBER)
        if any(
            isinstance(c, str) and "." in c and "," not in c and not cells.could_be_thousand(c) for c in plain
        ):
            signs.add(".")
        return signs or ({","} if self.separator == ";" and self._signs else set())

    @cached_property
    def _doubtful(self) -> Bools:
        """The codes of numbers like 162,301, whose sign may be a decimal one or part the thousands."""
        doubtful = np.zeros(len(self.contents), bool)
        signs = {sign for sign, _ in self._signs.values()}
        doubtful[[code for code, (sign, thousand) in self._signs.items() if thousand and sign == ","]] = True
        if "," in signs and "," in self.decimal_signs:
            doubtful[[code for code, (_, thousand) in self._signs.items() if thousand]] = True
            doubtful |= [isinstance(c, str) and cells.could_be_thousand(c) for c in self.contents]
        return doubtful

    def numbers(self, rows: Ints, columns: Ints, scale: float | None, label: str = "") -> Floats:
        """The values of cells. `scale`, about what they should be, helps to tell decimals from thousands."""
        codes = self.codes[rows, columns]
        values: Floats = self.value[codes]
        doubtful = np.flatnonzero(self._doubtful[codes])
        for code, first in zip(*np.unique(codes[doubtful], return_index=True), strict=True):
            thousand = self._is_thousand(int(code), scale)
            if thousand is None:
                at, text = doubtful[first], self.text(code)
                raise InputError(
                    f"{self.place(rows[at], columns[at], label)}: it cannot be told whether {quoted(text)} is"
                    f" {self.value[code]:g} or {self.value[code] * 1000:g}; write it with another number of"
                    " decimals, or without a thousands sign"
                )
            if thousand:
                values[codes == code] = round(self.value[code] * 1000)
        return values

    def _is_thousand(self, code: int, scale: float | None) -> bool | None:
        sign = "," if "," in str(self.contents[code]) else "."
        is_decimal_sign = sign in self.decimal_signs
        if scale:
            ratio = abs(self.value[code] / scale)
            if not is_decimal_sign and 0.5 < ratio * 1000 < 2:
                return True
            if ratio > 0.03:
                return False
        return False if is_decimal_sign else None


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
