"""The charts of a gauge study."""

import numpy as np
from reportlab.graphics.shapes import Drawing

from qc.core.arrays import Floats
from qc.core.numbers import NOISE, decimals_for
from qc.report.figures import traces
from qc.report.figures.chart import Bar, Chart, Span, around
from qc.report.figures.sketch import Lettering, Pen, Sketch, grey
from qc.studies.gauge import Crossed, Type1
from qc.studies.gauge.crossed import GOOD_BELOW, UNFIT_ABOVE
from qc.studies.gauge.type1 import SHARE

HEIGHT = 135.0

_LINE, _DIVIDER = Pen(0.7), Pen(0.4, grey(0.55))
_ROOM_FOR_LABELS = 52
_MOST_NAMED_PARTS = 25


def shares(lettering: Lettering, study: Crossed, width: float) -> Drawing:
    """What the gauge and the operators take, against the two lines of the verdict."""
    voice, spreads = lettering.voice, study.spreads
    stdevs = {"EV": spreads.repeatability, "AV": spreads.reproducibility, "R&R": spreads.grr}
    percents = [study.deciding_percent * stdev / spreads.grr for stdev in stdevs.values()]
    title = voice("gauge_label.of_study" if study.tolerance is None else "gauge_label.of_tolerance")

    sketch = Sketch(lettering, width, HEIGHT)
    chart = Chart(sketch, title=title, xs=(0.4, 3.6), ys=(0, 1.12 * max(*percents, UNFIT_ABOVE)), aside=18)
    chart.y_ticks()
    chart.x_labels(enumerate(stdevs, 1))
    chart.bars(Bar(at - 0.3, at + 0.3, percent) for at, percent in enumerate(percents, 1))
    chart.levels(GOOD_BELOW, UNFIT_ABOVE)
    chart.line_labels((level, f"{level} %") for level in (GOOD_BELOW, UNFIT_ABOVE))
    return sketch.drawing


def by_part(lettering: Lettering, study: Crossed, width: float) -> Drawing:
    """Every reading over its part, and a line through the parts' means."""
    count = len(study.parts)
    xs, readings = np.arange(1.0, count + 1), study.readings.reshape(count, -1)
    sketch = Sketch(lettering, width, HEIGHT)
    title = lettering.voice("gauge_chart.by_part")
    chart = Chart(sketch, title=title, xs=(0.4, count + 0.6), ys=_span(readings))
    chart.y_ticks()
    step = count // _MOST_NAMED_PARTS + 1
    chart.x_labels(list(enumerate(study.parts, 1))[::step], room=chart.frame.width * step / count - 1)
    chart.lines([list(zip(xs.tolist(), readings.mean(axis=1).tolist(), strict=True))], _DIVIDER)
    chart.dots(
        {(x, y) for x, own in zip(xs.tolist(), readings.tolist(), strict=True) for y in own}, radius=1.1
    )
    return sketch.drawing


def by_operator(lettering: Lettering, study: Crossed, width: float) -> Drawing:
    """How far each operator reads each part from the mean of all of them."""
    cells = study.readings.mean(axis=2)
    departures = cells - cells.mean(axis=1, keepdims=True)
    sketch = Sketch(lettering, width, HEIGHT)
    chart = _side_by_side(sketch, study, "gauge_chart.by_operator", departures, _span(departures))
    chart.lines([[(0, 0), (len(study.operators), 0)]], _LINE)
    return sketch.drawing


def ranges(lettering: Lettering, study: Crossed, width: float) -> Drawing:
    """How far each operator's trials of each part lie apart, against their control limit."""
    limit = study.range_limit
    sketch = Sketch(lettering, width, HEIGHT)
    span = (0.0, 1.12 * max(limit, float(study.ranges.max())))
    chart = _side_by_side(sketch, study, "gauge_chart.ranges", study.ranges, span)
    chart.levels(limit)
    chart.line_labels([(limit, f"UCL {lettering.voice.number(limit, decimals_for(limit, 3))}")])
    return sketch.drawing


def run(lettering: Lettering, study: Type1, width: float) -> Drawing:
    """The readings in their order, about the reference and the band that they may take."""
    voice, count, reach = lettering.voice, len(study.readings), SHARE * study.tolerance / 2
    lower, upper = study.reference - reach, study.reference + reach
    sketch = Sketch(lettering, width, 1.4 * HEIGHT)
    ys, xs = _span(np.append(study.readings, (lower, upper))), (0.4, count + 0.6)
    chart = Chart(sketch, title=voice("gauge_chart.run"), xs=xs, ys=ys, aside=_ROOM_FOR_LABELS)
    chart.y_ticks()
    chart.x_ticks(whole=True)
    chart.levels(lower, upper)
    chart.lines([[(x, study.reference) for x in xs]], _LINE)
    traces.trace(chart, np.arange(1.0, count + 1), study.readings)
    chart.line_labels((level, voice.number(level)) for level in (lower, study.reference, upper))
    return sketch.drawing


def _side_by_side(sketch: Sketch, study: Crossed, title: str, values: Floats, ys: Span) -> Chart:
    """A panel for each operator, in which the parts run across. `values` are by part and operator."""
    parts, operators = values.shape
    chart = Chart(sketch, title=sketch.voice(title), xs=(0, operators), ys=ys, aside=_ROOM_FOR_LABELS)
    chart.y_ticks()
    names = [
        (at + 0.5, sketch.voice("gauge_chart.operator", name=name)) for at, name in enumerate(study.operators)
    ]
    chart.x_labels(names, room=chart.frame.width / operators - 2)
    chart.lines([[(at, ys[0]), (at, ys[1])] for at in range(1, operators)], _DIVIDER)
    for at in range(operators):
        traces.trace(chart, at + np.arange(1, parts + 1) / (parts + 1), values[:, at])
    return chart


def _span(values: Floats) -> Span:
    return around([float(values.min()) - NOISE, float(values.max()) + NOISE])
