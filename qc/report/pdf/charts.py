"""Small charts. Shape and weight carry their meaning, never colour alone."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from qc.report.pdf.pages import write
from qc.report.pdf.typeface import BOLD, REGULAR, shortened
from qc.wording import Voice

Span = tuple[float, float]

_LABEL = 6.0


class Box(NamedTuple):
    left: float
    bottom: float
    width: float
    height: float


@dataclass
class Axes:
    canvas: Canvas
    voice: Voice
    box: Box
    xs: Span
    ys: Span

    def at(self, x: float, y: float) -> tuple[float, float]:
        left, bottom, width, height = self.box
        across = left + width * (x - self.xs[0]) / (self.xs[1] - self.xs[0])
        return round(across, 2), round(bottom + height * (y - self.ys[0]) / (self.ys[1] - self.ys[0]), 2)

    def y_ticks(self, whole: bool = False) -> None:
        for value, label in _ticks(self.ys, self.voice, whole):
            write(self.canvas, self.box.left - 2, self.at(0, value)[1] - 2, label, _LABEL, REGULAR, "r")

    def x_ticks(self, whole: bool = False) -> None:
        self.x_labels(_ticks(self.xs, self.voice, whole))

    def x_labels(self, labels: Iterable[tuple[float, str]], room: float = 60) -> None:
        for value, label in labels:
            text = shortened(label, REGULAR, _LABEL, room + _LABEL)
            write(self.canvas, self.at(value, 0)[0], self.box.bottom - 7.5, text, _LABEL, REGULAR, "c")

    def line(
        self, points: Sequence[Span], weight: float = 0.8, grey: float = 0.0, dashed: bool = False
    ) -> None:
        canvas, path = self.canvas, self.canvas.beginPath()
        for index, point in enumerate(points):
            (path.lineTo if index else path.moveTo)(*self.at(*point))
        canvas.saveState()
        canvas.setLineWidth(weight)
        canvas.setStrokeGray(grey)
        canvas.setDash([3, 2] if dashed else [])
        canvas.drawPath(path)
        canvas.restoreState()

    def level(self, y: float | None) -> None:
        if y is not None:
            self.line([(self.xs[0], y), (self.xs[1], y)], dashed=True)

    def upright(self, x: float | None) -> None:
        if x is not None:
            self.line([(x, self.ys[0]), (x, self.ys[1])], dashed=True)

    def mark(self, x: float, y: float, bad: bool = False, radius: float = 1.6) -> None:
        mark(self.canvas, *self.at(x, y), bad, radius)

    def bar(self, start: float, end: float, low: float, high: float, grey: float) -> None:
        (left, bottom), (right, top) = self.at(start, low), self.at(end, high)
        self.canvas.setFillGray(grey)
        self.canvas.rect(left, bottom, max(right - left - 0.4, 0.6), top - bottom, stroke=0, fill=1)
        self.canvas.setFillGray(0)


def mark(canvas: Canvas, x: float, y: float, bad: bool, radius: float) -> None:
    """A dot, or a cross for what fails."""
    if bad:
        arm = radius + 1
        canvas.setLineWidth(1.2)
        canvas.lines([(x - arm, y - arm, x + arm, y + arm), (x - arm, y + arm, x + arm, y - arm)])
    else:
        canvas.setLineWidth(2 * radius)
        canvas.setLineCap(1)
        canvas.line(x, y, x, y)
        canvas.setLineCap(0)


@contextmanager
def chart(canvas: Canvas, voice: Voice, box: Box, title: str, xs: Span, ys: Span) -> Iterator[Axes]:
    """A titled frame inside `box`, with room for labels at its left and below."""
    inner = Box(box.left + 28, box.bottom + 11, box.width - 36, box.height - 23)
    canvas.saveState()
    write(
        canvas, box.left + 2, box.bottom + box.height - 8.5, shortened(title, BOLD, 7, box.width - 2), 7, BOLD
    )
    canvas.setLineWidth(0.4)
    canvas.setStrokeGray(0.55)
    canvas.rect(*inner)
    canvas.setStrokeGray(0)
    yield Axes(canvas, voice, inner, xs, ys)
    canvas.restoreState()


def around(values: Iterable[float | None], margin: float = 0.12) -> Span:
    """A span that holds all the values, with some air."""
    known = [value for value in values if value is not None]
    low, high = min(known), max(known)
    air = (high - low) * margin if high - low > 1e-7 * max(abs(high), 1) else max(abs(high) * 1e-3, 0.01)
    return low - air, high + air


def _ticks(span: Span, voice: Voice, whole: bool) -> list[tuple[float, str]]:
    rough = (span[1] - span[0]) / 5
    decade = 10.0 ** math.floor(math.log10(rough))
    step = max(next(decade * times for times in (1, 2, 5, 10) if decade * times >= rough), float(whole))
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    values = [step * n for n in range(math.ceil(span[0] / step), math.floor(span[1] / step) + 1)]
    return [
        (value, voice.number(value, decimals) if abs(value) < 1e7 else f"{value:.0e}") for value in values
    ]
