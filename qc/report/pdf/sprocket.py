"""A sprocket's outline with its measuring pins, and its pitch by tooth."""

import cmath
import math

import numpy as np
from reportlab.pdfgen.canvas import Canvas

from qc.core.arrays import groups
from qc.plan import Outline
from qc.report.pdf.charts import Box, around, chart
from qc.report.pdf.pages import WIDTH, Pages, write
from qc.report.pdf.typeface import BOLD
from qc.result import Result

_HEIGHT = 138.0
_MOST_LINES = 12


def section(pages: Pages, result: Result) -> None:
    outline = result.plan.subject.outline if result.plan.subject else None
    if outline is None:
        return
    voice = pages.voice
    pitches = _pitches(result)
    title = pages.typeset(voice("text.pitch", part=pitches[0][0])) if pitches else ""
    pages.heading(voice("heading.sprocket"), _HEIGHT)

    def paint(canvas: Canvas) -> None:
        _wheel(pages, canvas, outline)
        if pitches:
            _pitch_chart(
                pages,
                canvas,
                title,
                [values for _, values in pitches],
                result.plan.characteristics["pitch"].nominal,
            )
        else:
            _close_up(canvas, outline)

    pages.picture(_HEIGHT, paint)


def half_gap(outline: Outline) -> list[complex]:
    """From the bottom of a gap on the +x axis, up one flank to the tip circle or the middle of the tooth."""
    point, heading = complex(outline.root_diameter / 2), math.pi / 2
    points = [point]
    for length, curvature in outline.flank:
        steps = math.ceil(length / outline.pin * 40)
        for _ in range(steps):
            heading -= curvature * length / steps / 2
            point += cmath.rect(length / steps, heading)
            heading -= curvature * length / steps / 2
            if abs(point) >= outline.tip_diameter / 2 or cmath.phase(point) >= math.pi / outline.gaps:
                return [*points[:-1:3], points[-1]]
            points.append(point)
    return [*points[:-1:3], points[-1]]


def _trace(
    canvas: Canvas, outline: Outline, gaps: range, scale: float, origin: complex, closed: bool
) -> None:
    half = half_gap(outline)
    gap = [point.conjugate() for point in reversed(half[1:])] + half
    path = canvas.beginPath()
    for index, point in enumerate(
        p * cmath.rect(scale, math.pi / 2 + 2 * math.pi * n / outline.gaps) for n in gaps for p in gap
    ):
        (path.lineTo if index else path.moveTo)(
            round(origin.real + point.real, 2), round(origin.imag + point.imag, 2)
        )
    if closed:
        path.close()
    canvas.setLineWidth(0.7)
    canvas.setFillGray(0.93)
    canvas.drawPath(path, fill=int(closed))
    canvas.setFillGray(0)


def _pin(canvas: Canvas, outline: Outline, gap: int, scale: float, origin: complex) -> complex:
    centre = origin + cmath.rect(
        scale * (outline.root_diameter + outline.pin) / 2, math.pi / 2 + 2 * math.pi * gap / outline.gaps
    )
    canvas.setFillGray(0.35)
    canvas.circle(centre.real, centre.imag, scale * outline.pin / 2, stroke=0, fill=1)
    canvas.setFillGray(0)
    return centre


def _wheel(pages: Pages, canvas: Canvas, outline: Outline) -> None:
    voice, origin = pages.voice, complex(85, 76)
    scale = 116 / max(outline.tip_diameter, outline.root_diameter + 2 * outline.pin)
    _trace(canvas, outline, range(outline.gaps), scale, origin, closed=True)
    canvas.setLineWidth(0.3)
    canvas.setDash([5, 1.5, 1, 1.5])
    canvas.circle(origin.real, origin.imag, scale * outline.pitch_diameter / 2)
    canvas.setDash([])
    first, second = (_pin(canvas, outline, gap, scale, origin) for gap in (0, outline.gaps // 2))
    along = (second - first) / abs(second - first)
    ends = first - along * scale * outline.pin / 2, second + along * scale * outline.pin / 2
    canvas.setLineWidth(0.6)
    canvas.line(ends[0].real, ends[0].imag, ends[1].real, ends[1].imag)
    for end in ends:
        canvas.line(
            (end + 9j * along).real, (end + 9j * along).imag, (end - 9j * along).real, (end - 9j * along).imag
        )
    write(canvas, origin.real + 4, origin.imag - 2, "M_R", 7, BOLD)
    caption = voice("text.outline", pin=outline.pin, gap=outline.gaps // 2 + 1)
    write(canvas, 2, 2, caption + (f". {voice('text.schematic')}" if outline.schematic else ""), 7)


def _close_up(canvas: Canvas, outline: Outline) -> None:
    """The three gaps at the top, magnified."""
    half_angle = min(3 * math.pi / outline.gaps, math.pi / 2)
    depth = max(
        outline.tip_diameter, outline.root_diameter + 2 * outline.pin
    ) / 2 - outline.root_diameter / 2 * math.cos(half_angle)
    scale = min(250 / (outline.tip_diameter * math.sin(half_angle)), 100 / depth)
    origin = complex(
        WIDTH * 0.66, 76 - scale * (outline.root_diameter / 2 * math.cos(half_angle) + depth / 2)
    )
    _trace(canvas, outline, range(-1, 2), scale, origin, closed=False)
    _pin(canvas, outline, 0, scale, origin)


def _pitches(result: Result) -> list[tuple[str, list[float]]]:
    """Parts with their pitch readings, the most uneven first."""
    taken = next((taken for taken in result.taken if taken.name == "pitch"), None)
    if taken is None:
        return []
    there = np.isfinite(taken.values)
    parts, values = taken.parts[there], taken.values[there]
    found = sorted(
        (group for group in groups(parts) if len(group) > 1), key=lambda group: -np.ptp(values[group])
    )
    return [(result.parts[parts[group[0]]], values[group].tolist()) for group in found[:_MOST_LINES]]


def _pitch_chart(
    pages: Pages, canvas: Canvas, title: str, lines: list[list[float]], nominal: float | None
) -> None:
    box = Box(WIDTH * 0.38, 10, WIDTH * 0.62, _HEIGHT - 10)
    span = around([nominal, *(value for line in lines for value in line)])
    with chart(canvas, pages.voice, box, title, (0.5, max(map(len, lines)) + 0.5), span) as axes:
        axes.x_ticks(whole=True)
        axes.y_ticks()
        for line in lines[1:]:
            axes.line(list(enumerate(line, 1)), 0.5, 0.65)
        axes.line(list(enumerate(lines[0], 1)), 1.1)
        for tooth, value in enumerate(lines[0], 1):
            axes.mark(tooth, value, radius=1.3)
    write(canvas, WIDTH * 0.71, 3, pages.voice("label.tooth"), 6.5, anchor="c")
