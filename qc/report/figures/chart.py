"""A small chart: a titled frame with its scales, and what is plotted in it."""

import math
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from reportlab.lib.colors import Color

from qc.report.figures import typeface
from qc.report.figures.sketch import Anchor, Pen, Sketch, grey, rectangle
from qc.report.figures.typeface import BOLD, REGULAR
from qc.wording import Voice

Span = tuple[float, float]
Point = tuple[float, float]

LABEL_SIZE, CAPTION_SIZE = 6.0, 6.5
LIMIT = Pen(dashes=(3, 2))
BAR = grey(0.7)

_TITLE_SIZE, _SMALLEST_TITLE = 7.0, 6.0
_LEFT, _RIGHT, _BELOW, _ABOVE = 28, 8, 11, 12
"""The room around the frame, for the scales and the title."""
_FRAME = Pen(0.4, grey(0.55))
_GAP_BETWEEN_BARS, _THINNEST_BAR = 0.4, 0.6
_MOST_TICKS = 5
_LARGEST_PLAIN_TICK = 1e7


class Box(NamedTuple):
    """A part of a sketch."""

    left: float
    bottom: float
    width: float
    height: float


class Bar(NamedTuple):
    """It stands on zero."""

    start: float
    end: float
    height: float


class Chart:
    """Plots values into `box`, or into the whole sketch. `remark` follows the title, and is never cut.

    `aside` is room to keep free at the right of the frame.
    """

    def __init__(
        self,
        sketch: Sketch,
        *,
        title: str,
        xs: Span,
        ys: Span,
        box: Box | None = None,
        remark: str = "",
        aside: float = 0,
    ) -> None:
        box = box or Box(0, 0, sketch.width, sketch.height)
        self._sketch, self._xs, self._ys = sketch, xs, ys
        self.frame = Box(
            left=box.left + _LEFT,
            bottom=box.bottom + _BELOW,
            width=box.width - _LEFT - _RIGHT - aside,
            height=box.height - _BELOW - _ABOVE,
        )
        self._title(box, sketch.typeset(title), sketch.typeset(f", {remark}") if remark else "")
        sketch.polygons([rectangle(self.at(xs[0], ys[0]), self.at(xs[1], ys[1]))], pen=_FRAME)

    def at(self, x: float, y: float) -> complex:
        """Where these values lie in the sketch."""
        across = (x - self._xs[0]) / (self._xs[1] - self._xs[0])
        up = (y - self._ys[0]) / (self._ys[1] - self._ys[0])
        return complex(
            self.frame.left + self.frame.width * across, self.frame.bottom + self.frame.height * up
        )

    def y_ticks(self, whole: bool = False) -> None:
        """Round values left of the frame; `whole` keeps to whole numbers."""
        for value, label in _ticks(self._ys, self._sketch.voice, whole):
            at = complex(self.frame.left - 2, self.at(0, value).imag - 2)
            self._sketch.text(at, label, LABEL_SIZE, anchor=Anchor.END)

    def x_ticks(self, whole: bool = False) -> None:
        """Round values under the frame."""
        self.x_labels(_ticks(self._xs, self._sketch.voice, whole))

    def x_labels(self, labels: Iterable[tuple[float, str]], room: float = 60, most_lines: int = 1) -> None:
        """Texts under the frame, each no wider than `room`."""
        for value, label in labels:
            text = self._sketch.typeset(label)
            at = complex(self.at(value, 0).real, self.frame.bottom - 7.5)
            for line in typeface.first_lines(text, REGULAR, LABEL_SIZE, room, most_lines):
                self._sketch.text(at, line, LABEL_SIZE, anchor=Anchor.MIDDLE)
                at -= 1j * (LABEL_SIZE + 1)

    def x_caption(self, text: str) -> None:
        """What runs across, under its scale. The chart's box must leave room for it."""
        at = complex(self.frame.left + self.frame.width / 2, self.frame.bottom - 17.5)
        self._sketch.text(at, text, CAPTION_SIZE, anchor=Anchor.MIDDLE)

    def line_labels(self, labels: Iterable[tuple[float, str]], indent: float = 0) -> None:
        """Texts right of the frame, each at its value's height, or as near as its neighbours allow."""
        rising = sorted(labels)
        heights = _apart([self.at(0, value).imag for value, _ in rising], LABEL_SIZE + 0.5)
        left = self.frame.left + self.frame.width + indent + 2
        for height, (_, label) in zip(heights, rising, strict=True):
            self._sketch.text(complex(left, height - 2), label, LABEL_SIZE)

    def area(self, outline: Iterable[Point], fill: Color) -> None:
        """A filled shape."""
        self._sketch.polygons([self._placed(outline)], fill=fill)

    def lines(self, lines: Iterable[Sequence[Point]], pen: Pen) -> None:
        """Each line runs through its points."""
        self._sketch.lines([self._placed(line) for line in lines], pen)

    def levels(self, *heights: float | None) -> None:
        """Limits that run across."""
        left, right = self._xs
        self.lines([[(left, y), (right, y)] for y in heights if y is not None], LIMIT)

    def dots(self, points: Iterable[Point], radius: float = 1.6) -> None:
        """The marks of what passes."""
        self._sketch.dots(self._placed(points), radius)

    def crosses(self, points: Iterable[Point], radius: float = 1.6) -> None:
        """The marks of what fails."""
        self._sketch.crosses(self._placed(points), radius)

    def bars(self, bars: Iterable[Bar], fill: Color = BAR) -> None:
        """Bars that do not overlap."""
        shapes = []
        for bar in bars:
            foot, top = self.at(bar.start, 0), self.at(bar.end, bar.height)
            right = max(top.real - _GAP_BETWEEN_BARS, foot.real + _THINNEST_BAR)
            shapes.append(rectangle(foot, complex(right, top.imag)))
        self._sketch.polygons(shapes, fill=fill)

    def _placed(self, points: Iterable[Point]) -> list[complex]:
        return [self.at(x, y) for x, y in points]

    def _title(self, box: Box, title: str, ending: str) -> None:
        """A long title is set smaller before it is cut."""
        room = box.width - 6
        fitting = math.floor(10 * room / max(typeface.width(title + ending, BOLD, 1), 1)) / 10
        size = min(max(fitting, _SMALLEST_TITLE), _TITLE_SIZE)
        if fitting < _SMALLEST_TITLE:
            left_over = max(room - typeface.width(ending, BOLD, size), room / 2)
            title = typeface.shortened(title, BOLD, size, left_over)
        at = complex(box.left + 2, box.bottom + box.height - 8.5)
        self._sketch.text(at, title + ending, size, bold=True, room=room + 1)


def around(values: Iterable[float | None], margin: float = 0.12) -> Span:
    """A span that holds all the values, with some air."""
    known = [value for value in values if value is not None]
    low, high = min(known), max(known)
    are_all_alike = high - low <= 1e-7 * max(abs(high), 1)
    if are_all_alike:
        air = max(abs(high) * 1e-3, 0.01)
        return low - air, high + air
    air = (high - low) * margin
    return low - air, high + air


def _apart(rising: list[float], gap: float) -> list[float]:
    """Heights at least `gap` apart. Those that crowd each other are spread around their middle."""
    crowds: list[list[float]] = []
    for at, height in enumerate(rising):
        crowds.append([height - at * gap])
        while len(crowds) > 1 and fmean(crowds[-2]) > fmean(crowds[-1]):
            crowds[-2:] = [crowds[-2] + crowds[-1]]
    levels = [fmean(crowd) for crowd in crowds for _ in crowd]
    return [level + at * gap for at, level in enumerate(levels)]


def _ticks(span: Span, voice: Voice, whole: bool) -> list[tuple[float, str]]:
    """At steps of 1, 2 or 5 times a power of ten."""
    least_step = (span[1] - span[0]) / _MOST_TICKS
    decade = 10.0 ** math.floor(math.log10(least_step))
    step = next(decade * times for times in (1, 2, 5, 10) if decade * times >= least_step)
    if whole:
        step = max(step, 1.0)
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)

    ticks = []
    for multiple in range(math.ceil(span[0] / step), math.floor(span[1] / step) + 1):
        value = step * multiple
        if abs(value) < _LARGEST_PLAIN_TICK:
            ticks.append((value, voice.number(value, decimals)))
        else:
            ticks.append((value, f"{value:.0e}"))
    return ticks
