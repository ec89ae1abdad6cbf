"""One characteristic's run chart, and the control charts of its subgroups."""

import numpy as np
from reportlab.graphics.shapes import Drawing

from qc.core.arrays import Floats
from qc.core.numbers import NOISE, decimals_for
from qc.report.figures import traces, typeface
from qc.report.figures.chart import BAR, LABEL_SIZE, LIMIT, Box, Chart, Span, around
from qc.report.figures.sketch import Lettering, Pen, Sketch, grey, rectangle
from qc.report.figures.typeface import REGULAR
from qc.report.run_plots import RunPlot
from qc.studies.control import Track
from qc.wording import Voice

MOST_WITHOUT_HISTOGRAM = 30

_HEIGHT, _HEIGHT_WITH_CONTROL, _HEIGHT_WITH_SUBGROUPS = 78.0, 92.0, 124.0
_CONTROL, _CENTRE = Pen(0.7), Pen(0.4, grey(0.4))
_GUARD_BAND = grey(0.86)
_HISTOGRAM_WIDTH, _SHORTEST_BAR = 15.0, 0.7
_BARS_UP = 22
_ROOM_FOR_AN_ID = 20.0
_ROUND_STEPS = (1, 2, 5)

Labels = list[tuple[float, str]]


def run_chart(lettering: Lettering, plot: RunPlot, title: str, ids: list[str], width: float) -> Drawing:
    """The values in the order of measuring, against their limits. `ids` are those of all the lot's parts."""
    has_room_for_control = len(ids) > MOST_WITHOUT_HISTOGRAM or plot.chart is not None
    sketch = Sketch(lettering, width, _HEIGHT_WITH_CONTROL if has_room_for_control else _HEIGHT)
    _run(sketch, Box(0, 0, width, sketch.height), plot, title, ids)
    return sketch.drawing


def with_subgroups(lettering: Lettering, plot: RunPlot, title: str, ids: list[str], width: float) -> Drawing:
    """The run chart, and beside it the subgroups' means over their ranges."""
    control, voice = plot.chart, lettering.voice
    assert control is not None
    sketch = Sketch(lettering, width, _HEIGHT_WITH_SUBGROUPS)
    half, low = width / 2, sketch.height / 2
    _run(sketch, Box(0, 0, half, sketch.height), plot, title, ids)

    of_means = _control_labels(voice, control.level, control.usual, plot.decimals)
    of_ranges = _control_labels(voice, control.spread, control.usual, plot.decimals)
    aside = _room_for(of_means + of_ranges)
    for track, labels, bottom, heading in (
        (control.level, of_means, low, voice("run_chart.means")),
        (control.spread, of_ranges, 0, voice("run_chart.ranges")),
    ):
        there = np.isfinite(track.points)
        xs, points = np.arange(1.0, len(there) + 1), track.points[there]
        across = (0.4, len(xs) + 0.6)
        ys = around(_extremes(points, track.lower, track.upper))
        box = Box(half, bottom, half, low)
        chart = Chart(
            sketch, title=heading, remark=voice.unit(plot.unit), xs=across, ys=ys, box=box, aside=aside
        )
        chart.x_ticks(whole=True)
        chart.y_ticks()
        traces.trace(chart, xs[there], points)
        _control_lines(chart, track, xs, across)
        chart.line_labels(labels)
    return sketch.drawing


def _run(sketch: Sketch, box: Box, plot: RunPlot, title: str, ids: list[str]) -> None:
    voice, xs, across = sketch.voice, (plot.parts + 1).astype(float), (0.4, len(ids) + 0.6)
    labels, track = _limit_labels(voice, plot), None
    if plot.chart and not plot.chart.has_subgroups:
        track = plot.chart.level
        labels += _control_labels(voice, track, 0, plot.decimals)
    ys = _span(plot, labels)
    indent = _HISTOGRAM_WIDTH + 1 if len(xs) > MOST_WITHOUT_HISTOGRAM else 0
    aside = indent + _room_for(labels)
    chart = Chart(sketch, title=title, remark=_remark(voice, plot), xs=across, ys=ys, box=box, aside=aside)
    chart.y_ticks()
    _part_ids(chart, ids)

    limits = [traces.level(xs, limit, across) for limit in (plot.lower, plot.upper)]
    if plot.guard_band:
        for limit in limits:
            below = [(x, y - plot.guard_band) for x, y in reversed(limit)]
            chart.area([(x, y + plot.guard_band) for x, y in limit] + below, _GUARD_BAND)
    for values, failed in zip(plot.values, plot.failed, strict=True):
        traces.trace(chart, xs, values)
        traces.crosses(chart, xs[failed], values[failed])
    chart.lines(limits, LIMIT)
    if track:
        _control_lines(chart, track, xs, across)
    if indent:
        _histogram(sketch, chart, plot.values.ravel(), ys)
    chart.line_labels(labels, indent)


def _remark(voice: Voice, plot: RunPlot) -> str:
    """What is plotted, in which unit, and whether it is not stable."""
    words = [voice(f"run_chart.{plot.shows}")] if plot.shows else []
    words.append(voice.unit(plot.unit))
    if plot.unstable:
        words.append(voice("run_chart.unstable"))
    return ", ".join(filter(None, words))


def _span(plot: RunPlot, labels: Labels) -> Span:
    ends = _extremes(plot.values) + [value for value, _ in labels]
    for limit in _extremes(plot.lower, plot.upper):
        ends += [limit - plot.guard_band, limit + plot.guard_band]
    if plot.starts_at_zero:
        return 0.0, around([0.0, *ends])[1]
    return around(ends)


def _extremes(*arrays: Floats) -> list[float]:
    """The least and the greatest of each that has any number."""
    ends = []
    for array in arrays:
        if np.isfinite(array).any():
            ends += [float(np.nanmin(array)), float(np.nanmax(array))]
    return ends


def _limit_labels(voice: Voice, plot: RunPlot) -> Labels:
    """A limit that moves from part to part is labelled where it ends, without a figure."""
    labels = []
    for word, limit in ((voice("run_chart.lower"), plot.lower), (voice("run_chart.upper"), plot.upper)):
        known = limit[np.isfinite(limit)]
        if not len(known):
            continue
        last = float(known[-1])
        figure = voice("run_chart.moving") if np.ptp(known) > NOISE else voice.number(last, plot.decimals)
        labels.append((last, f"{word} {figure}"))
    return labels


def _control_labels(voice: Voice, track: Track, at: int, decimals: int) -> Labels:
    """With two digits of the limits' distance, and no fewer decimals than the readings."""
    lower, upper = float(track.lower[at]), float(track.upper[at])
    decimals = max(decimals, decimals_for(upper - lower, 2))
    labels = [(upper, f"UCL {voice.number(upper, decimals)}")]
    if lower:
        labels.append((lower, f"LCL {voice.number(lower, decimals)}"))
    return labels


def _control_lines(chart: Chart, track: Track, xs: Floats, across: Span) -> None:
    chart.lines([traces.level(xs, track.centre, across)], _CENTRE)
    chart.lines(
        [traces.level(xs, line, across) for line in (track.lower, track.upper) if np.nansum(line)], _CONTROL
    )


def _room_for(labels: Labels) -> float:
    return max((typeface.width(text, REGULAR, LABEL_SIZE) for _, text in labels), default=0.0)


def _part_ids(chart: Chart, ids: list[str]) -> None:
    """Each part's id, or those at round steps."""
    widest = typeface.width(max(ids, key=len)[:40], REGULAR, LABEL_SIZE) + 4
    room = min(widest, chart.frame.width / min(len(ids), 3))
    if len(ids) > MOST_WITHOUT_HISTOGRAM:
        room = max(room, _ROOM_FOR_AN_ID)
    least = len(ids) * room / chart.frame.width - NOISE
    step = next(
        times * 10**power for power in range(9) for times in _ROUND_STEPS if times * 10**power >= least
    )
    shown = [(float(number), ids[number - 1]) for number in range(step, len(ids) + 1, step)]
    chart.x_labels(shown, room=chart.frame.width * step / len(ids) - 2)


def _histogram(sketch: Sketch, chart: Chart, values: Floats, ys: Span) -> None:
    """On its side, at the right of the frame."""
    edges = _edges(values, ys)
    counts = np.histogram(values, edges)[0]
    edges = edges.clip(*ys)
    left = chart.frame.left + chart.frame.width + 1
    bars = []
    for at in np.flatnonzero(counts).tolist():
        length = max(_HISTOGRAM_WIDTH * counts[at] / counts.max(), _SHORTEST_BAR)
        bottom, top = (chart.at(0, edge).imag for edge in edges[at : at + 2])
        bars.append(rectangle(complex(left, bottom), complex(left + length, top)))
    sketch.polygons(bars, fill=BAR)


def _edges(values: Floats, span: Span) -> Floats:
    """A bar is as wide as whole steps of the instrument, or the bars would comb."""
    wanted = (span[1] - span[0]) / _BARS_UP
    resolution = float(np.diff(np.unique(np.round(values, 9))).min(initial=wanted))
    step = max(round(wanted / resolution), 1) * resolution
    return np.arange(values.min() - resolution / 2, values.max() + step + resolution / 2, step)
