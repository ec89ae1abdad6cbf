"""A drawing under way. Points are complex numbers, x + iy, in points from the lower left.

Each of ReportLab's shapes is slow to make and to render, so all lines or marks of one kind share a path.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from reportlab.graphics.shapes import Circle, Drawing, Path, String
from reportlab.lib.colors import Color

from qc.core.text import printable
from qc.report.figures import typeface
from qc.report.figures.typeface import BOLD, REGULAR
from qc.wording import Voice

_MOVE, _LINE, _CLOSE = 0, 1, 3
"""ReportLab's numbers for the steps of a path."""


def grey(lightness: float) -> Color:
    """From 0 for black to 1 for white."""
    return Color(lightness, lightness, lightness)


BLACK, WHITE = grey(0), grey(1)


class Anchor(StrEnum):
    """The point of a text that is placed."""

    START = "start"
    MIDDLE = "middle"
    END = "end"


_SHARE_BEFORE = {Anchor.START: 0.0, Anchor.MIDDLE: 0.5, Anchor.END: 1.0}
"""Of a text's width: how much lies left of its anchor."""


@dataclass(frozen=True)
class Lettering:
    """How a figure gets its words."""

    voice: Voice
    typeset: Callable[[str], str] = printable
    """Makes any text fit to be set. A PDF has its own, which knows what the font lacks."""


@dataclass(frozen=True)
class Pen:
    """How a line is drawn."""

    weight: float = 0.8
    colour: Color = BLACK
    dashes: tuple[float, ...] = ()
    round_ends: bool = False


class Sketch:
    """Adds text and shapes to its `drawing`."""

    def __init__(self, lettering: Lettering, width: float, height: float) -> None:
        typeface.register()
        self.voice, self.typeset = lettering.voice, lettering.typeset
        self.width, self.height = width, height
        self.drawing = Drawing(width, height, initialFontName=REGULAR)

    def text(
        self,
        at: complex,
        text: str,
        size: float,
        *,
        bold: bool = False,
        anchor: Anchor = Anchor.START,
        colour: Color = BLACK,
        room: float | None = None,
    ) -> None:
        """One line, cut short where it is wider than `room`."""
        font = BOLD if bold else REGULAR
        line = self.typeset(text)
        if room is not None:
            line = typeface.shortened(line, font, size, room)
        baseline = round(2 * at.imag) / 2  # ReportLab's SVG sets text on half points only
        pieces, x = typeface.runs(line, font), at.real
        if len(pieces) > 1:
            x -= typeface.width(line, font, size) * _SHARE_BEFORE[anchor]
            anchor = Anchor.START
        for piece, own in pieces:
            style: dict[str, Any] = {"fontName": own, "fontSize": size, "fillColor": colour}
            self.drawing.add(String(round(x, 2), baseline, piece, textAnchor=anchor.value, **style))
            x += typeface.width(piece, font, size)

    def lines(self, lines: Iterable[Sequence[complex]], pen: Pen) -> None:
        """Each line runs through its points."""
        self._path(lines, closed=False, style=_style(pen, None))

    def polygons(
        self, polygons: Iterable[Sequence[complex]], *, pen: Pen | None = None, fill: Color | None = None
    ) -> None:
        """Closed shapes, which must not overlap."""
        self._path(polygons, closed=True, style=_style(pen, fill))

    def circle(
        self, centre: complex, radius: float, *, pen: Pen | None = None, fill: Color | None = None
    ) -> None:
        """One circle. For many small full ones, use `dots`."""
        self.drawing.add(Circle(centre.real, centre.imag, radius, **_style(pen, fill)))

    def dots(self, centres: Iterable[complex], radius: float) -> None:
        """A dot is a line without length, whose ends are round."""
        self.lines([(centre, centre) for centre in centres], Pen(2 * radius, round_ends=True))

    def crosses(self, centres: Iterable[complex], radius: float) -> None:
        """The mark of what fails, a little larger than a dot of that radius."""
        arm = complex(radius + 1, radius + 1)
        strokes = []
        for centre in centres:
            strokes.append((centre - arm, centre + arm))
            strokes.append((centre - 1j * arm, centre + 1j * arm))
        self.lines(strokes, Pen(1.2))

    def _path(self, runs: Iterable[Sequence[complex]], closed: bool, style: dict[str, Any]) -> None:
        coordinates: list[float] = []
        steps: list[float] = []
        for run in runs:
            if len(run) < 2:
                continue
            for point in run:
                coordinates += (round(point.real, 2), round(point.imag, 2))
            steps += [_MOVE] + [_LINE] * (len(run) - 1)
            if closed:
                steps.append(_CLOSE)
        if steps:
            self.drawing.add(Path(coordinates, steps, **style))


def rectangle(corner: complex, opposite: complex) -> list[complex]:
    """Its four corners."""
    return [corner, complex(opposite.real, corner.imag), opposite, complex(corner.real, opposite.imag)]


def with_jaws(start: complex, end: complex, reach: float) -> list[tuple[complex, complex]]:
    """The lines that mark a length: its own, and a jaw across each end."""
    jaw = reach * 1j * (end - start) / (abs(end - start) or 1)
    return [(start, end), (start - jaw, start + jaw), (end - jaw, end + jaw)]


def _style(pen: Pen | None, fill: Color | None) -> dict[str, Any]:
    if pen is None:
        return {"fillColor": fill, "strokeColor": None}
    return {
        "fillColor": fill,
        "strokeColor": pen.colour,
        "strokeWidth": pen.weight,
        "strokeDashArray": list(pen.dashes) or None,
        "strokeLineCap": int(pen.round_ends),
    }
