"""Readings against their limits, and the sampling plan's acceptance curve."""

from functools import partial

import numpy as np
from reportlab.pdfgen.canvas import Canvas

from qc.report import sentences
from qc.report.overview import Row
from qc.report.pdf.charts import Box, around, chart
from qc.report.pdf.pages import WIDTH, Pages, write
from qc.result import Result

_ACROSS, _HEIGHT = 3, 78.0
_MOST_DOTS = 30


def readings(pages: Pages, result: Result, rows: list[Row]) -> None:
    drawn = [row for row in rows if len(row.deciding)]
    if not drawn:
        return
    pages.heading(pages.voice("heading.charts"), _HEIGHT + 14)
    pages.note(pages.voice("text.charts"))
    titles = [pages.typeset(_title(pages, row)) for row in drawn]
    ids = [pages.typeset(name) for name in result.parts[:8]]

    def paint(start: int, canvas: Canvas) -> None:
        for column, at in enumerate(range(start, min(start + _ACROSS, len(drawn)))):
            box = Box(column * WIDTH / _ACROSS, 0, WIDTH / _ACROSS, _HEIGHT)
            if len(drawn[at].deciding) > _MOST_DOTS:
                _histogram(pages, canvas, box, titles[at], drawn[at])
            else:
                _dots(
                    pages,
                    canvas,
                    box,
                    titles[at],
                    drawn[at],
                    ids if len(drawn[at].deciding) == len(result.parts) == len(ids) else [],
                )

    for start in range(0, len(drawn), _ACROSS):
        pages.picture(_HEIGHT, partial(paint, start))


def _title(pages: Pages, row: Row) -> str:
    voice = pages.voice
    is_margin = row.size.name.endswith(".position") and row.note
    what = voice("label.deviation") if row.element else voice("label.margin").lower() if is_margin else ""
    return ", ".join(filter(None, (row.size.name, what, row.size.unit)))


def _dots(pages: Pages, canvas: Canvas, box: Box, title: str, row: Row, ids: list[str]) -> None:
    values, size = row.deciding.tolist(), row.size
    with chart(
        canvas, pages.voice, box, title, (0.4, len(values) + 0.6), around([*values, size.lower, size.upper])
    ) as axes:
        axes.y_ticks()
        axes.x_labels(enumerate(ids, 1), axes.box.width / len(values) - 2)
        axes.level(size.lower)
        axes.level(size.upper)
        for number, (value, bad) in enumerate(zip(values, row.outside.tolist(), strict=True), 1):
            axes.mark(number, value, bad)


def _histogram(pages: Pages, canvas: Canvas, box: Box, title: str, row: Row) -> None:
    values, size = row.deciding, row.size
    span = around([float(values.min()), float(values.max()), size.lower, size.upper], 0.06)
    step = (span[1] - span[0]) / 22
    grain = float(np.diff(np.unique(np.round(values, 9))).min(initial=step))
    step = max(round(step / grain), 1) * grain  # whole steps of the instrument, or the bars would comb
    edges = np.arange(values.min() - grain / 2, values.max() + step + grain / 2, step)
    counts, failing = np.histogram(values, edges)[0], np.histogram(values[row.outside], edges)[0]
    span = min(span[0], edges[0]), max(span[1], edges[np.flatnonzero(counts)[-1] + 1])
    with chart(canvas, pages.voice, box, title, span, (0, counts.max() * 1.1)) as axes:
        axes.x_ticks()
        axes.y_ticks(whole=True)
        for at in np.flatnonzero(counts):
            axes.bar(edges[at], edges[at + 1], 0, counts[at], 0.7)
            if failing[at]:
                axes.bar(edges[at], edges[at + 1], 0, max(failing[at], counts.max() * 0.04), 0)
        axes.upright(size.lower)
        axes.upright(size.upper)


def acceptance_curve(pages: Pages, result: Result) -> None:
    plan, voice = result.sampling, pages.voice
    if plan.limiting is None or result.lot.size is None:
        return
    points = [(100 * share, chance) for share, chance in plan.curve]
    limiting = 100 * plan.limiting / result.lot.size
    pages.heading(voice("heading.curve"), 120)
    pages.text(voice(sentences.risk(result.lot.size, plan.limiting)))

    def paint(canvas: Canvas) -> None:
        with chart(
            canvas, voice, Box(0, 8, WIDTH * 0.6, 92), voice("label.accepted"), (0, points[-1][0]), (0, 1.05)
        ) as axes:
            axes.x_ticks()
            axes.y_ticks()
            axes.line(points, 1.3)
            axes.line([(0, 0.1), (limiting, 0.1), (limiting, 0)], 0.6, dashed=True)
        write(canvas, WIDTH * 0.3 + 10, 1, voice("label.nonconforming"), 6.5, anchor="c")

    pages.picture(100, paint)
