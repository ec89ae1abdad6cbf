"""A table of plain text that runs over pages, repeats its header, and costs the same for every row.

ReportLab's own table takes time that grows faster than its rows, and wraps only marked-up paragraphs.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from copy import copy
from itertools import accumulate
from typing import NamedTuple

from reportlab.pdfgen.textobject import PDFTextObject
from reportlab.platypus import Flowable

from qc.report.figures.typeface import BOLD, REGULAR, Typesetter, runs, width, wrapped

_PAD, _AIR = 2.5, 2.6
"""Beside a cell's text, and above and below it together."""
_MOST_LINES = 30
"""Of one row; a taller one might not fit a page."""
_MOST_SHRINKING = 1.6
_LONGEST_HEADING = 200
_SHADE, _RULE = 0.88, 0.72


class Bold(str):
    """A cell in bold."""


class Loud(Bold):
    """A cell in bold on grey, which shows from a black-and-white printer too."""


class Column(NamedTuple):
    """`share` is its width, against those of the others."""

    heading: str
    share: float
    right: bool = False


class _Cell(NamedTuple):
    lines: list[str]
    font: str
    size: float
    loud: bool


class Table(Flowable):
    """`total` is its width, and `size` that of its text. It has no header if no column has a heading."""

    def __init__(
        self,
        typeset: Typesetter,
        columns: Sequence[Column],
        rows: Iterable[Sequence[str]],
        total: float,
        size: float = 7.5,
    ) -> None:
        super().__init__()
        self._columns, self._size, self._leading, self._total = columns, size, size * 1.22, total
        self._widths = [total * column.share / sum(c.share for c in columns) for column in columns]
        self._typeset = typeset
        self._head: list[list[_Cell]] = []
        if any(column.heading for column in columns):
            self._head.append(self._cells([Bold(_brief(column.heading)) for column in columns]))
        self._rows: list[list[_Cell]] = []
        for row in rows:
            self._rows += _in_pieces(self._cells(row))
        self._edges = [0.0, *accumulate(map(self._height, self._rows))]
        self._first, self._end = 0, len(self._rows)
        self.spaceAfter = 5
        self.followed_by = self.least_rest = 0.0
        """The height of what must follow it on its last page, and how much of itself must be there."""

    def _cells(self, row: Sequence[str]) -> list[_Cell]:
        cells = []
        for text, room in zip(row, self._widths, strict=True):
            font = BOLD if isinstance(text, Bold) else REGULAR
            line, size = self._typeset(text), self._size
            lines, over = [line], width(line, font, size) / (room - 2 * _PAD)
            if over > 1:
                is_a_number = line[-1].isdigit() and " " not in line
                if is_a_number and over < _MOST_SHRINKING:  # set smaller, so as not to be broken
                    size = math.floor(10 * size / over) / 10
                lines = wrapped(line, font, size, room - 2 * _PAD)
            cells.append(_Cell(lines, font, size, isinstance(text, Loud)))
        return cells

    def _height(self, row: list[_Cell]) -> float:
        return max([len(cell.lines) for cell in row]) * self._leading + _AIR

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        """Its size, as ReportLab asks for it."""
        self.height = sum(map(self._height, self._head)) + self._edges[self._end] - self._edges[self._first]
        if self._end == len(self._rows) and self.height <= aH < self.height + self.followed_by:
            return self._total, self.height + self.followed_by  # too tall, so that it is split
        return self._total, self.height

    def split(self, aW: float, aH: float) -> list[Flowable]:
        """The rows that fit the height `aH`, and the rest. Both share the cells, which are not copied."""
        room = aH - sum(map(self._height, self._head))
        cut = min(bisect_right(self._edges, self._edges[self._first] + room - 0.01) - 1, self._end - 1)
        cut = min(cut, bisect_right(self._edges, self._edges[self._end] - self.least_rest) - 1)
        if cut <= self._first:
            return []
        top, rest = copy(self), copy(self)
        top._end = rest._first = cut
        for piece in (top, rest):
            piece.__dict__.pop("_postponed", None)  # ReportLab gives up on what it has put off once
        return [top, rest]

    def draw(self) -> None:
        """All text is one text object, and all rules one path."""
        canvas, y = self.canv, self.height
        lefts = [0.0, *accumulate(self._widths)]
        text, font, rules = canvas.beginText(), ("", 0.0), []
        canvas.setFillGray(_SHADE)
        for index, row in enumerate((*self._head, *self._rows[self._first : self._end])):
            height = self._height(row)
            if index < len(self._head):
                canvas.rect(0, y - height, self._total, height, stroke=0, fill=1)
            for cell, column, left, room in zip(row, self._columns, lefts, self._widths, strict=False):
                if cell.loud:
                    canvas.rect(left, y - height, room, height, stroke=0, fill=1)
                if (cell.font, cell.size) != font:
                    font = cell.font, cell.size
                    text.setFont(*font)
                self._write(text, cell, left + room - _PAD if column.right else left + _PAD, y, column.right)
            y -= height
            rules.append((0, y, self._total, y))
        canvas.setStrokeGray(_RULE)
        canvas.setLineWidth(0.3)
        canvas.lines(rules)
        canvas.setFillGray(0)
        canvas.drawText(text)

    def _write(self, text: PDFTextObject, cell: _Cell, x: float, top: float, right: bool) -> None:
        y = top - self._size - 0.9
        for line in cell.lines:
            if line:
                text.setTextOrigin(
                    round(x - width(line, cell.font, cell.size) if right else x, 1), round(y, 1)
                )
                _write_line(text, line, cell)
            y -= self._leading


def _write_line(text: PDFTextObject, line: str, cell: _Cell) -> None:
    pieces = runs(line, cell.font)
    if pieces == [(line, cell.font)]:
        text.textLine(line)
        return
    for piece, font in pieces:
        text.setFont(font, cell.size)
        text.textOut(piece)
    text.setFont(cell.font, cell.size)
    text.textLine("")


def _brief(heading: str) -> str:
    """A header is on every page, so it must leave room for the rows."""
    if len(heading) <= _LONGEST_HEADING:
        return heading
    return f"{heading[: _LONGEST_HEADING - 1]}…"


def _in_pieces(row: list[_Cell]) -> list[list[_Cell]]:
    """A row too tall for a page, as several."""
    tallest = max([len(cell.lines) for cell in row])
    if tallest <= _MOST_LINES:
        return [row]
    return [
        [cell._replace(lines=cell.lines[at : at + _MOST_LINES]) for cell in row]
        for at in range(0, tallest, _MOST_LINES)
    ]
