"""What a sampling plan can miss."""

from collections.abc import Sequence

from reportlab.graphics.shapes import Drawing

from qc.report.figures.chart import LIMIT, Box, Chart
from qc.report.figures.sketch import Lettering, Pen, Sketch

HEIGHT = 101.0

_BUYERS_RISK = 0.1
"""The chance of acceptance at which the limiting share is read."""
_CAPTION = 9


def acceptance_curve(
    lettering: Lettering, curve: Sequence[tuple[float, float]], limiting_share: float, width: float
) -> Drawing:
    """The chance of accepting a lot, by its share of nonconforming parts."""
    voice = lettering.voice
    points = [(100 * share, chance) for share, chance in curve]
    limiting = 100 * limiting_share
    sketch = Sketch(lettering, width, HEIGHT)
    box = Box(0, _CAPTION, width, HEIGHT - _CAPTION)
    chart = Chart(sketch, box=box, title=voice("label.accepted"), xs=(0, points[-1][0]), ys=(0, 1.05))
    chart.x_ticks()
    chart.y_ticks()
    chart.x_caption(voice("label.nonconforming"))
    chart.lines([points], Pen(1.3))
    marker = [(0, _BUYERS_RISK), (limiting, _BUYERS_RISK), (limiting, 0)]
    chart.lines([marker], Pen(0.6, dashes=LIMIT.dashes))
    return sketch.drawing
