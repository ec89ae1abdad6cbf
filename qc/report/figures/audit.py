"""The charts of a supplier audit."""

import datetime
from collections.abc import Sequence
from itertools import accumulate

from reportlab.graphics.shapes import Drawing

from qc.core.files import Json
from qc.report.figures.chart import CAPTION_SIZE, LIMIT, Bar, Box, Chart, Point, Span, around
from qc.report.figures.sketch import Anchor, Lettering, Pen, Sketch, grey
from qc.studies.quantiles import FEWEST_FOR_AN_INDEX

PARETO_HEIGHT, TREND_HEIGHT = 128.0, 72.0

_NAMES_WIDTH, _ROW_HEIGHT = 130, 13
_MOST_CAUSES, _FEWEST_COLUMNS, _CAUSE_LINES = 8, 4, 3
_ROOM_FOR_CAUSES = 16
_MOST_DOTS = 150


def acceptance_rates(lettering: Lettering, rates: Sequence[tuple[str, Json]], width: float) -> Drawing:
    """A row for each supplier's name and rate: a dot on its interval."""
    height = 24 + _ROW_HEIGHT * len(rates)
    sketch = Sketch(lettering, width, height)
    chart = Chart(
        sketch,
        box=Box(_NAMES_WIDTH, 0, width - _NAMES_WIDTH, height),
        title=lettering.voice("audit.rate"),
        remark="%",
        xs=(-2, 102),
        ys=(len(rates) - 0.5, -0.5),
    )
    chart.x_ticks()
    names_end = chart.frame.left - 4
    intervals, values = [], []
    for row, (name, rate) in enumerate(rates):
        sketch.text(
            complex(names_end, chart.at(0, row).imag - 2.5), name, 7, anchor=Anchor.END, room=names_end
        )
        intervals.append([(100 * rate["low"], row), (100 * rate["high"], row)])
        values.append((100 * rate["value"], row))
    chart.lines(intervals, Pen(1.2, grey(0.45)))
    chart.dots(values, radius=2.6)
    return sketch.drawing


def pareto(lettering: Lettering, causes: Sequence[tuple[str, int]], width: float) -> Drawing:
    """A bar for each cause and count, given the largest first, and a line for their running share."""
    names = [name for name, _ in causes[:_MOST_CAUSES]]
    counts = [count for _, count in causes[:_MOST_CAUSES]]
    if rest := causes[_MOST_CAUSES:]:
        names.append("…")
        counts.append(sum(count for _, count in rest))
    total, columns = sum(counts), max(len(counts), _FEWEST_COLUMNS)

    sketch = Sketch(lettering, width, PARETO_HEIGHT)
    chart = Chart(
        sketch,
        box=Box(0, _ROOM_FOR_CAUSES, width, PARETO_HEIGHT - _ROOM_FOR_CAUSES),
        title=lettering.voice("audit.pareto"),
        xs=(-0.6, columns - 0.4),
        ys=(0, total * 1.18),
    )
    chart.y_ticks(whole=True)
    chart.x_labels(enumerate(names), room=chart.frame.width / columns - 4, most_lines=_CAUSE_LINES)
    chart.bars(Bar(start=column - 0.35, end=column + 0.35, height=n) for column, n in enumerate(counts))
    running = list(enumerate(accumulate(counts)))
    chart.lines([running], Pen())
    chart.dots(running)
    for column, so_far in running:
        share = f"{100 * so_far / total:.0f} %"
        sketch.text(chart.at(column, so_far) + 4j, share, CAPTION_SIZE, anchor=Anchor.MIDDLE)
    return sketch.drawing


class Trend:
    """One characteristic over a supplier's lots, which come in the order of their dates."""

    def __init__(self, lettering: Lettering, lots: Sequence[Json]) -> None:
        self._lettering = lettering
        self._lots: list[Json] = [
            lot if lot["n"] >= FEWEST_FOR_AN_INDEX else lot | {"ppk": None} for lot in lots
        ]
        self._days = [datetime.date.fromisoformat(lot["date"]) for lot in lots]
        if self._days[-1] > self._days[0]:
            self._places = [day.toordinal() for day in self._days]
        else:  # all of one day
            self._places = list(range(len(lots)))

    def means(self, title: str, unit: str, width: float) -> Drawing:
        """Each lot's mean against its limits."""
        values = [lot[key] for lot in self._lots for key in ("mean", "lower", "upper")]
        sketch = Sketch(self._lettering, width, TREND_HEIGHT)
        chart = Chart(sketch, title=title, remark=unit, xs=self._span(), ys=around(values))
        for side in ("lower", "upper"):
            points = self._points(side)
            limits = {limit for _, limit in points}
            if len(limits) == 1:
                chart.levels(*limits)
            else:
                chart.lines([points], LIMIT)
        self._plot(chart, "mean")
        return sketch.drawing

    def capability(self, width: float) -> Drawing | None:
        """Each lot's Ppk against 1; None if no lot has one from enough parts."""
        indices = [index for _, index in self._points("ppk")]
        if not indices:
            return None
        sketch = Sketch(self._lettering, width, TREND_HEIGHT)
        chart = Chart(sketch, title="Ppk", xs=self._span(), ys=around([0, 1, *indices]))
        chart.levels(1)
        self._plot(chart, "ppk")
        return sketch.drawing

    def _span(self) -> Span:
        first, last = self._places[0], self._places[-1]
        air = 0.1 * max(last - first, 1)
        return first - air, last + air

    def _points(self, key: str, failed: bool | None = None) -> list[Point]:
        """Of all lots, or only of those in which this characteristic did or did not fail."""
        points: list[Point] = []
        for place, lot in zip(self._places, self._lots, strict=True):
            if lot[key] is not None and failed in (None, bool(lot["failed"])):
                points.append((place, lot[key]))
        return points

    def _plot(self, chart: Chart, key: str) -> None:
        voice, points = self._lettering.voice, self._points(key)
        ends = {self._places[at]: voice.date(self._days[at]) for at in (0, -1)}
        chart.y_ticks()
        chart.x_labels(ends.items())
        chart.lines([points], Pen(0.5, grey(0.5)))
        if len(points) <= _MOST_DOTS:
            chart.dots(self._points(key, failed=False))
        chart.crosses(self._points(key, failed=True))
