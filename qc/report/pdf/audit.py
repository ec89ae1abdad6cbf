"""The supplier audit."""

import datetime
import re
from collections import Counter
from functools import partial
from itertools import accumulate

from reportlab.pdfgen.canvas import Canvas

from qc.core.files import Json
from qc.plan import Lab
from qc.report import audit as words
from qc.report.pdf import cells
from qc.report.pdf.charts import Axes, Box, around, chart
from qc.report.pdf.pages import WIDTH, Pages, write
from qc.report.pdf.table import Bold, Column, Loud
from qc.report.pdf.typeface import REGULAR, shortened
from qc.wording import Message, Voice

_MOST_CAUSES, _MOST_TRENDS, _MOST_MARKS = 8, 12, 150


def report(audit: Json, lab: Lab, lang: str) -> tuple[bytes, list[Message]]:
    """The PDF, and any warning that arose."""
    voice, suppliers = Voice(lang), audit["suppliers"]
    single = audit["supplier"] is not None
    subject = words.name(voice, suppliers[0]) if single else voice("audit.comparison")
    pages = Pages(voice, lab, voice("audit.title"), subject)
    pages.text("", 14, subject)
    period = (
        voice("audit.period"),
        voice("audit.span", start=words.day(voice, audit["from"]), end=words.day(voice, audit["to"])),
    )
    pages.facts([period, *(words.figures(voice, suppliers[0]) if single else ())], 0.33)
    if not single:
        _comparison(pages, suppliers)
    _switching(pages, suppliers)
    _pareto(pages, suppliers)
    _departures(pages, suppliers)
    if single:
        _trends(pages, suppliers[0]["trends"])
        _history(pages, suppliers[0]["history"])
    signers = [(voice("label.authorised_by"), pages.typeset(lab.authorised_by))]
    pages.keep(125)
    pages.note(voice("audit.method"))
    pages.note(
        f"{voice('audit.records')}:"
        f" {voice('audit.records_line', number=audit['records']['last'], hash=audit['records']['hash'])}"
    )
    warnings = pages.typeset.warnings()
    for warning in warnings:
        pages.note(voice(warning))
    pages.sign_off(signers)
    pages.lay_out()
    return pages.finish(period[1]), warnings


def _comparison(pages: Pages, suppliers: list[Json]) -> None:
    voice = pages.voice
    layout = {
        "label.supplier": 22,
        "audit.lots": 6,
        "audit.rejected": 8,
        "audit.rate": 27,
        "audit.ppm": 29,
        "audit.arbitrations": 10,
    }
    rows = (
        [
            Bold(words.name(voice, s)),
            str(s["lots"]),
            str(s["rejected"]),
            words.rate(voice, s["acceptance_rate"]),
            words.ppm(voice, s["ppm"]),
            str(sum(s["arbitrations"].values())),
        ]
        for s in suppliers
    )
    pages.heading(voice("audit.rate"))
    pages.table(cells.columns(voice, layout, 1), rows)
    rated = [
        (pages.typeset(words.name(voice, s)), s["acceptance_rate"]) for s in suppliers if s["acceptance_rate"]
    ]

    def paint(batch: list[tuple[str, Json]], canvas: Canvas) -> None:
        box = Box(130, 0, WIDTH - 130, 24 + 13 * len(batch))
        with chart(
            canvas, voice, box, f"{voice('audit.rate')}, %", (-2, 102), (len(batch) - 0.5, -0.5)
        ) as axes:
            axes.x_ticks()
            for at, (name, rate) in enumerate(batch):
                write(canvas, 154, axes.at(0, at)[1] - 2.5, shortened(name, REGULAR, 7, 154), 7, anchor="r")
                axes.line([(100 * rate["low"], at), (100 * rate["high"], at)], 1.2, 0.45)
                axes.mark(100 * rate["value"], at, radius=2.6)

    for start in range(0, len(rated), 40):
        pages.picture(24 + 13 * len(rated[start : start + 40]), partial(paint, rated[start : start + 40]))


def _switching(pages: Pages, suppliers: list[Json]) -> None:
    voice = pages.voice
    rows = (
        [
            words.name(voice, s),
            own["part"],
            (str if own["state"] == "normal" else Loud)(voice(f"audit.{own['state']}")),
            own["since"] or "–",
        ]
        for s in suppliers
        for own in s["switching"]
    )
    pages.heading(voice("audit.switching"), 30)
    pages.table(
        [Column(voice(key), 1) for key in ("label.supplier", "label.part", "audit.state", "audit.since")],
        rows,
    )


def _pareto(pages: Pages, suppliers: list[Json]) -> None:
    voice, counts = pages.voice, Counter[str]()
    for cause in (cause for supplier in suppliers for cause in supplier["causes"]):
        counts[re.sub(r"\.\d+\.diameter$", ".*.diameter", cause["name"])] += cause["parts"]
    pages.heading(voice("audit.causes"), 110 if counts else 12)
    if not counts:
        pages.text(voice("audit.no_causes"))
        return
    ranked, total = counts.most_common(), counts.total()
    bars = [(pages.typeset(name), count) for name, count in ranked[:_MOST_CAUSES]]
    bars += [("…", sum(count for _, count in ranked[_MOST_CAUSES:]))] if len(ranked) > _MOST_CAUSES else []
    running = list(accumulate(count for _, count in bars))

    def paint(canvas: Canvas) -> None:
        with chart(
            canvas,
            voice,
            Box(0, 0, WIDTH, 112),
            voice("audit.pareto"),
            (-0.6, max(len(bars), 4) - 0.4),
            (0, total * 1.18),
        ) as axes:
            axes.y_ticks(whole=True)
            axes.x_labels(enumerate(name for name, _ in bars), axes.box.width / max(len(bars), 4) - 3)
            for at, (_, count) in enumerate(bars):
                axes.bar(at - 0.35, at + 0.35, 0, count, 0.7)
            axes.line(list(enumerate(running)))
            for at, sum_ in enumerate(running):
                axes.mark(at, sum_)
                write(
                    canvas,
                    axes.at(at, sum_)[0],
                    axes.at(at, sum_)[1] + 4,
                    f"{100 * sum_ / total:.0f} %",
                    6.5,
                    anchor="c",
                )

    pages.picture(112, paint)
    columns = [Column(voice("label.characteristic"), 4), Column(voice("label.failed"), 1, True)]
    pages.table(columns, ([cells.name(voice, name), str(count)] for name, count in ranked))


def _departures(pages: Pages, suppliers: list[Json]) -> None:
    voice = pages.voice
    rows = [
        [
            words.name(voice, s),
            own["name"] or voice("audit.whole_part"),
            voice(f"audit.{own['kind']}"),
            str(own["lots"]),
        ]
        for s in suppliers
        for own in s["departures"]
    ]
    pages.heading(voice("audit.departures"), 30)
    if not rows:
        pages.text(voice("audit.no_departures"))
        return
    layout = {"label.supplier": 3, "label.characteristic": 3, "audit.kind": 4, "audit.lots": 1}
    pages.table(cells.columns(voice, layout, 3), rows)


def _trends(pages: Pages, trends: list[Json]) -> None:
    voice = pages.voice
    for part in dict.fromkeys(trend["part"] for trend in trends):
        own = [trend for trend in trends if trend["part"] == part]
        pages.heading(voice("audit.trends", part=part), 95)
        pages.note(voice("audit.trend_note"))
        if len(own) > _MOST_TRENDS:
            pages.note(voice("audit.least_capable", n=_MOST_TRENDS, count=len(own)))
            own = sorted(
                own,
                key=lambda t: min((lot["ppk"] for lot in t["lots"] if lot["ppk"] is not None), default=99),
            )
        for trend in own[:_MOST_TRENDS]:
            pages.picture(
                72, partial(_trend, voice, pages.typeset(f"{trend['name']}, {trend['unit']}"), trend["lots"])
            )


def _trend(voice: Voice, title: str, lots: list[Json], canvas: Canvas) -> None:
    days = [datetime.date.fromisoformat(lot["date"]).toordinal() for lot in lots]
    spaced = days if days[-1] > days[0] else list(range(len(lots)))
    air = 0.1 * max(spaced[-1] - spaced[0], 1)
    span = spaced[0] - air, spaced[-1] + air
    ends = {spaced[at]: words.day(voice, lots[at]["date"]) for at in (0, -1)}

    def plot(axes: Axes, key: str) -> None:
        axes.y_ticks()
        axes.x_labels(ends.items())
        points = [
            (x, lot[key], lot["verdict"] == "reject")
            for x, lot in zip(spaced, lots, strict=True)
            if lot[key] is not None
        ]
        axes.line([(x, y) for x, y, _ in points], 0.5, 0.5)
        for x, y, rejected in points:
            if rejected or len(points) <= _MOST_MARKS:
                axes.mark(x, y, rejected)

    values = around(lot[key] for lot in lots for key in ("mean", "lower", "upper"))
    with chart(canvas, voice, Box(0, 0, WIDTH * 0.58, 72), title, span, values) as axes:
        for key in ("lower", "upper"):
            steps = [(x, lot[key]) for x, lot in zip(spaced, lots, strict=True) if lot[key] is not None]
            if len({limit for _, limit in steps}) == 1:
                axes.level(steps[0][1])
            elif steps:
                axes.line(steps, dashed=True)
        plot(axes, "mean")
    if indices := [lot["ppk"] for lot in lots if lot["ppk"] is not None]:
        with chart(
            canvas, voice, Box(WIDTH * 0.58, 0, WIDTH * 0.42, 72), "Ppk", span, around([0, 1, *indices])
        ) as axes:
            axes.level(1)
            plot(axes, "ppk")


def _history(pages: Pages, lots: list[Json]) -> None:
    voice = pages.voice
    layout = {
        "audit.record": 7,
        "label.date": 11,
        "label.lot": 15,
        "label.part": 18,
        "label.parts": 7,
        "label.failed": 7,
        "audit.first": 13,
        "audit.latest": 12,
        "audit.disposition": 13,
    }
    verdicts = {
        word: (Loud if word == "reject" else str)(voice(f"verdict.{word}"))
        for word in ("accept", "reject", "hold")
    }
    rows = (
        [
            str(lot["record"]),
            words.day(voice, lot["date"]),
            *(str(lot[key]) for key in ("lot", "part", "inspected", "nonconforming")),
            verdicts[lot["verdict"]],
            verdicts[lot["latest"]] if lot["latest"] != lot["verdict"] else "",
            voice(f"audit.{lot['disposition'].replace('-', '_')}") if lot["disposition"] else "",
        ]
        for lot in lots
    )
    pages.heading(voice("audit.list"))
    pages.table(cells.columns(voice, layout, 4), rows, 7)
