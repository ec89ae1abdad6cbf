"""The tolerance zones of one part's holes, with each axis in its zone, and a map of the pattern."""

import cmath
from dataclasses import dataclass

import numpy as np
from reportlab.graphics.shapes import Drawing

from qc.core.arrays import Points
from qc.core.numbers import NOISE
from qc.plan import Pattern
from qc.report.figures.chart import CAPTION_SIZE, LABEL_SIZE
from qc.report.figures.sketch import BLACK, Anchor, Lettering, Pen, Sketch, grey, rectangle
from qc.result import FAIL, Position

HEIGHT = 104.0
MOST_HOLES = 6

_MOST_FAILED = 2
_MAP_WIDTH, _MAP_SIZE, _MAP_CENTRE = 90, 54, 42 + 48j
_MOST_RINGS = 29
"""More holes than this are dots on the map."""
_ZONE_RADIUS, _ZONE_HEIGHT = 30, 54
_THIN = Pen(0.4)


@dataclass(frozen=True, kw_only=True)
class _Hole:
    index: int
    offset: complex | None
    """Of its axis from the true position; None if that was not measured."""
    allowed: float
    """Δ with the hole's bonus."""

    @property
    def distance(self) -> float:
        return abs(self.offset or 0)


def telling_parts(position: Position) -> list[int]:
    """The worst failed parts, arbitrated ones first; then one that the complex check saved, if there is one.

    A lone part that was not arbitrated is left out, since the figure of the pattern shows just that.
    """
    located = np.flatnonzero(~np.isnan(position.offsets[:, 0]))
    arbitrated = position.arbitrated[located]
    if len(located) == 1 and not arbitrated.any():
        return []
    ranked = located[np.lexsort((position.margin[located], ~arbitrated))]
    has_failed = position.verdict[ranked] == FAIL
    saved = ranked[~has_failed & position.arbitrated[ranked]]
    return [*ranked[has_failed][:_MOST_FAILED].tolist(), *saved[:1].tolist()]


def zones(
    lettering: Lettering, position: Position, part: int, axes: Points, title: str, width: float
) -> Drawing:
    """The tightest holes of one part, magnified. `axes` are from the true positions, and NaN if unknown."""
    sketch = Sketch(lettering, width, HEIGHT)
    sketch.text(complex(2, HEIGHT - 9), title, 7.5, bold=True, room=width - 2)
    holes = _tightest_holes(position, part, axes)
    _map(sketch, position.pattern, [hole.index for hole in holes])

    # An axis that is very far out is drawn at the edge, so that the zones stay visible.
    widest_zone = max(hole.allowed for hole in holes)
    farthest_axis = max(hole.distance for hole in holes)
    reach = min(max(widest_zone, farthest_axis), 2 * widest_zone)
    step = (width - _MAP_WIDTH) / MOST_HOLES
    for column, hole in enumerate(holes):
        centre = complex(_MAP_WIDTH + step * (column + 0.5), _ZONE_HEIGHT)
        _zone(sketch, position.pattern, hole, centre, _ZONE_RADIUS / reach)
        _axis(sketch, hole, centre, _ZONE_RADIUS / max(reach, hole.distance))
        _caption(sketch, hole, centre)
    return sketch.drawing


def _tightest_holes(position: Position, part: int, offsets: Points) -> list[_Hole]:
    allowed = position.pattern.delta + position.bonus[part]
    room = allowed - np.abs(np.nan_to_num(offsets))
    holes = []
    for index in sorted(np.argsort(room, kind="stable")[:MOST_HOLES].tolist()):
        offset = None if np.isnan(offsets[index]) else complex(offsets[index])
        holes.append(_Hole(index=index, offset=offset, allowed=float(allowed[index])))
    return holes


def _zone(sketch: Sketch, pattern: Pattern, hole: _Hole, centre: complex, scale: float) -> None:
    """The element check's square, the complex check's circle, and Δ alone."""
    if pattern.square:
        half_side = scale * pattern.square * hole.allowed / pattern.delta
        turn = 1 + 0j
        if pattern.is_polar:  # its sides run along the radius and across it
            turn = cmath.rect(1, cmath.phase(pattern.points[hole.index] - pattern.centre))
        corners = rectangle(-half_side * (1 + 1j), half_side * (1 + 1j))
        sketch.polygons([[centre + turn * corner for corner in corners]], fill=grey(0.85))
    sketch.circle(centre, scale * hole.allowed, pen=Pen(0.9))
    sketch.circle(centre, scale * pattern.delta, pen=Pen(0.4, dashes=(2, 1.5)))
    sketch.lines([(centre - 3, centre + 3), (centre - 3j, centre + 3j)], _THIN)


def _axis(sketch: Sketch, hole: _Hole, centre: complex, scale: float) -> None:
    if hole.offset is None:
        return
    axis = centre + scale * hole.offset
    sketch.lines([(centre, axis)], _THIN)
    if hole.distance > hole.allowed + NOISE:
        sketch.crosses([axis], 2)
    else:
        sketch.dots([axis], 2)


def _caption(sketch: Sketch, hole: _Hole, centre: complex) -> None:
    voice = sketch.voice
    distance = None if hole.offset is None else hole.distance
    figures = f"{voice.number(distance, 4)} / {voice.number(hole.allowed, 4)}"
    name = voice("label.hole", hole=hole.index + 1)
    sketch.text(centre - 42j, name, CAPTION_SIZE, bold=True, anchor=Anchor.MIDDLE)
    sketch.text(centre - 50j, figures, CAPTION_SIZE, anchor=Anchor.MIDDLE)


def _map(sketch: Sketch, pattern: Pattern, shown: list[int]) -> None:
    """Where the holes lie on the part. Those that are shown have their numbers."""
    points = np.array(pattern.points)
    middle = complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
    extent = max(np.ptp(points.real), np.ptp(points.imag), NOISE)
    placed: list[complex] = ((points - middle) * _MAP_SIZE / extent + _MAP_CENTRE).tolist()

    radius = 2.6
    if len(placed) > _MOST_RINGS:
        radius = 1.5
        sketch.dots(placed, 0.6)
    else:
        for point in placed:
            sketch.circle(point, radius, pen=Pen(0.5))
    for index in shown:
        if len(placed) > MOST_HOLES:
            sketch.circle(placed[index], radius, fill=BLACK)
        sketch.text(placed[index] + 3.5 + 2.5j, str(index + 1), LABEL_SIZE)
