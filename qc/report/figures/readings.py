"""One characteristic's readings against its limits."""

import numpy as np
from reportlab.graphics.shapes import Drawing

from qc.core.arrays import Floats
from qc.report.figures.chart import Bar, Chart, Span, around
from qc.report.figures.sketch import BLACK, Lettering, Sketch
from qc.report.overview import Row, Shows
from qc.wording import Voice

HEIGHT = 78.0

_MOST_DOTS, _MOST_IDS = 30, 8
_BARS_ACROSS = 22
_LOWEST_FAILING_BAR = 0.04
"""As a share of the tallest, so that one failure among thousands still shows."""


def against_limits(lettering: Lettering, row: Row, title: str, parts: list[str], width: float) -> Drawing:
    """A dot for each of a few values, and a histogram of many. The row must have deciding values."""
    sketch = Sketch(lettering, width, HEIGHT)
    if len(row.deciding) > _MOST_DOTS:
        _histogram(sketch, row, title)
    else:
        _dots(sketch, row, title, parts)
    return sketch.drawing


def _remark(voice: Voice, row: Row) -> str:
    """What is plotted, and in which unit."""
    unit = voice.unit(row.size.unit)
    if row.shows is Shows.DEVIATION:
        return f"{voice('label.deviation')}, {unit}"
    if row.shows is Shows.MARGIN:
        return f"{voice('label.margin').lower()}, {unit}"
    return unit


def _dots(sketch: Sketch, row: Row, title: str, parts: list[str]) -> None:
    count, size = len(row.deciding), row.size
    ys = around([*row.deciding.tolist(), size.lower, size.upper])
    chart = Chart(sketch, title=title, remark=_remark(sketch.voice, row), xs=(0.4, count + 0.6), ys=ys)
    chart.y_ticks()
    if count == len(parts) <= _MOST_IDS:
        chart.x_labels(enumerate(parts, 1), room=chart.frame.width / count - 2)
    chart.levels(size.lower, size.upper)
    points = np.column_stack([np.arange(1, count + 1), row.deciding])
    chart.dots(points[~row.outside].tolist())
    chart.crosses(points[row.outside].tolist())


def _histogram(sketch: Sketch, row: Row, title: str) -> None:
    values, size = row.deciding, row.size
    span = around([float(values.min()), float(values.max()), size.lower, size.upper], margin=0.06)
    edges = _edges(values, span)
    counts = np.histogram(values, edges)[0]
    failing = np.histogram(values[row.outside], edges)[0]
    tallest = int(counts.max())

    bars, failing_bars = [], []
    for at in np.flatnonzero(counts).tolist():
        bar = Bar(start=float(edges[at]), end=float(edges[at + 1]), height=int(counts[at]))
        bars.append(bar)
        if failing[at]:
            failing_bars.append(bar._replace(height=max(int(failing[at]), tallest * _LOWEST_FAILING_BAR)))

    xs = min(span[0], bars[0].start), max(span[1], bars[-1].end)
    chart = Chart(sketch, title=title, remark=_remark(sketch.voice, row), xs=xs, ys=(0, tallest * 1.1))
    chart.x_ticks()
    chart.y_ticks(whole=True)
    chart.bars(bars)
    chart.bars(failing_bars, BLACK)
    chart.uprights(size.lower, size.upper)


def _edges(values: Floats, span: Span) -> Floats:
    """A bar is as wide as whole steps of the instrument, or the bars would comb."""
    wanted = (span[1] - span[0]) / _BARS_ACROSS
    resolution = float(np.diff(np.unique(np.round(values, 9))).min(initial=wanted))
    step = max(round(wanted / resolution), 1) * resolution
    return np.arange(values.min() - resolution / 2, values.max() + step + resolution / 2, step)
