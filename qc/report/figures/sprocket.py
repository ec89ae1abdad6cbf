"""A sprocket's outline with its measuring pins, and its pitch by tooth."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from reportlab.graphics.shapes import Drawing

from qc.core.arrays import groups
from qc.plan import Outline
from qc.report.figures.chart import Box, Chart, around
from qc.report.figures.sketch import Lettering, Pen, Sketch, grey, with_jaws
from qc.result import Result

HEIGHT = 138.0

_CENTRE_HEIGHT, _WHEEL_SIZE = 78, 112
_STEPS_A_PIN = 40
"""A flank is followed in steps of this share of the pin's diameter."""
_STEPS_A_POINT = 3
_MOST_LINES = 12
_CAPTION = 10
_EDGE = Pen(0.7)
_CENTRE_LINE = Pen(0.3, dashes=(5, 1.5, 1, 1.5))


class Pitches(NamedTuple):
    """One part's readings, tooth by tooth."""

    part: str
    values: list[float]


@dataclass(frozen=True, kw_only=True)
class View:
    """Where a sprocket lies in a sketch. Gap 0 is at the top."""

    outline: Outline
    centre: complex
    scale: float

    def placed(self, point: complex, gap: int) -> complex:
        """A point that is given for a gap on the +x axis."""
        return self.centre + point * cmath.rect(self.scale, math.pi / 2 + math.tau * gap / self.outline.gaps)

    def edge(self, gaps: range) -> list[complex]:
        """The outline of these gaps."""
        half = half_gap(self.outline)
        whole = [point.conjugate() for point in reversed(half[1:])] + half
        return [self.placed(point, gap) for gap in gaps for point in whole]

    def draw_pin(self, sketch: Sketch, gap: int) -> complex:
        """Gives the pin's centre."""
        centre = self.placed((self.outline.root_diameter + self.outline.pin) / 2, gap)
        sketch.circle(centre, self.scale * self.outline.pin / 2, fill=grey(0.35))
        return centre


def half_gap(outline: Outline) -> list[complex]:
    """From the bottom of a gap on the +x axis, up one flank to the tip circle or the middle of the tooth."""
    points = _flank(outline)
    return [*points[:-1:_STEPS_A_POINT], points[-1]]


def _flank(outline: Outline) -> list[complex]:
    point, heading = complex(outline.root_diameter / 2), math.pi / 2
    points = [point]
    for length, curvature in outline.flank:
        steps = math.ceil(length / outline.pin * _STEPS_A_PIN)
        for _ in range(steps):
            half_turn = curvature * length / steps / 2
            point += cmath.rect(length / steps, heading - half_turn)
            heading -= 2 * half_turn
            if abs(point) >= outline.tip_diameter / 2 or cmath.phase(point) >= math.pi / outline.gaps:
                return points
            points.append(point)
    return points


def diameter_with_pins(outline: Outline) -> float:
    """Of a circle that holds the teeth and the pins."""
    return max(outline.tip_diameter, outline.root_diameter + 2 * outline.pin)


def wheel(lettering: Lettering, outline: Outline, caption: str, width: float) -> Drawing:
    """The whole sprocket, with the size over its two pins."""
    sketch = Sketch(lettering, width, HEIGHT)
    scale = _WHEEL_SIZE / diameter_with_pins(outline)
    view = View(outline=outline, centre=complex(width * 0.45, _CENTRE_HEIGHT), scale=scale)
    sketch.polygons([view.edge(range(outline.gaps))], pen=_EDGE, fill=grey(0.93))
    sketch.circle(view.centre, scale * outline.pitch_diameter / 2, pen=_CENTRE_LINE)

    first, second = view.draw_pin(sketch, 0), view.draw_pin(sketch, outline.gaps // 2)
    along = (second - first) / abs(second - first)
    start = first - along * scale * outline.pin / 2
    end = second + along * scale * outline.pin / 2
    sketch.lines(with_jaws(start, end, reach=9), Pen(0.6))
    sketch.text(view.centre + 4 - 2j, "M_R", 7, bold=True)

    if outline.schematic:
        sketch.text(2 + 10.5j, f"{caption}.", 7)
        sketch.text(2 + 2j, lettering.voice("text.schematic"), 7)
    else:
        sketch.text(2 + 2j, caption, 7)
    return sketch.drawing


def most_uneven_pitches(result: Result) -> list[Pitches]:
    """The parts that have several pitch readings, the most uneven first."""
    taken = next((taken for taken in result.taken if taken.name == "pitch"), None)
    if taken is None:
        return []
    there = np.isfinite(taken.values)
    parts, values = taken.parts[there], taken.values[there]
    by_part = [group for group in groups(parts) if len(group) > 1]
    by_part.sort(key=lambda group: -np.ptp(values[group]))
    return [Pitches(result.parts[parts[group[0]]], values[group].tolist()) for group in by_part[:_MOST_LINES]]


def pitch_by_tooth(
    lettering: Lettering, pitches: list[Pitches], nominal: float | None, width: float
) -> Drawing:
    """A line for each part; the first in black."""
    voice = lettering.voice
    values = [nominal]
    for own in pitches:
        values += own.values
    first, *others = [list(enumerate(own.values, 1)) for own in pitches]
    teeth = max(len(own.values) for own in pitches)

    sketch = Sketch(lettering, width, HEIGHT)
    chart = Chart(
        sketch,
        box=Box(0, _CAPTION, width, HEIGHT - _CAPTION),
        title=voice("text.pitch", part=pitches[0].part),
        xs=(0.5, teeth + 0.5),
        ys=around(values),
    )
    chart.x_ticks(whole=True)
    chart.y_ticks()
    chart.x_caption(voice("label.tooth"))
    chart.lines(others, Pen(0.5, grey(0.65)))
    chart.lines([first], Pen(1.1))
    chart.dots(first, radius=1.3)
    return sketch.drawing
