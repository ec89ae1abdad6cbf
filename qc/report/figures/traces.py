"""Values over a chart's width, thinned to what the eye can tell apart."""

import numpy as np

from qc.core.arrays import Floats
from qc.report.figures.chart import Chart, Point
from qc.report.figures.sketch import Pen, grey

_MOST_DOTS = 60
_MOST_LARGE_DOTS = 25
_MOST_CORNERS = 300
_JOINING = Pen(0.4, grey(0.5))
_TRACE = Pen(0.45, grey(0.25))
_CROSS_CELL = 3.0
"""In points. Crosses nearer to each other than this would be one blot."""


def trace(chart: Chart, xs: Floats, ys: Floats) -> None:
    """A line through the values, with a dot for each of a few."""
    if len(xs) > _MOST_DOTS:
        chart.lines([thinned(xs, ys)], _TRACE)
        return
    points = _points(xs, ys)
    chart.lines([points], _JOINING)
    chart.dots(points, radius=1.6 if len(xs) <= _MOST_LARGE_DOTS else 1.1)


def crosses(chart: Chart, xs: Floats, ys: Floats) -> None:
    """One for each value, or for each crowd of them."""
    cells: dict[tuple[int, int], Point] = {}
    for x, y in _points(xs, ys):
        at = chart.at(x, y) / _CROSS_CELL
        cells.setdefault((round(at.real), round(at.imag)), (x, y))
    chart.crosses(cells.values(), radius=1.6 if len(cells) <= _MOST_LARGE_DOTS else 0.6)


def thinned(xs: Floats, ys: Floats) -> list[Point]:
    """Of many points, the lowest and the highest of each stretch, so that no stray is lost."""
    if len(xs) <= _MOST_CORNERS:
        return _points(xs, ys)
    kept = {0, len(xs) - 1}
    for stretch in np.array_split(np.arange(len(xs)), _MOST_CORNERS // 2):
        kept.update((stretch[ys[stretch].argmin()], stretch[ys[stretch].argmax()]))
    places = sorted(kept)
    return _points(xs[places], ys[places])


def level(xs: Floats, ys: Floats, across: tuple[float, float]) -> list[Point]:
    """A limit from edge to edge, with a step wherever it changes. NaN is left out."""
    xs, ys = xs[np.isfinite(ys)], ys[np.isfinite(ys)]
    if not len(ys):
        return []
    changes = np.flatnonzero(np.diff(ys))
    middles = (xs[changes] + xs[changes + 1]) / 2
    corners_x = np.concatenate([across[:1], middles.repeat(2), across[1:]])
    return thinned(corners_x, ys[np.append(0, changes + 1)].repeat(2))


def _points(xs: Floats, ys: Floats) -> list[Point]:
    return list(zip(xs.tolist(), ys.tolist(), strict=True))
