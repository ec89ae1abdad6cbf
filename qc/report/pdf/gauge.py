"""The report of a gauge study: its verdict and signatures on one page, and its evidence on another."""

import datetime

import qc
from qc.core.numbers import decimals_for, decimals_of
from qc.plan import Lab
from qc.report.figures import gauge as figures
from qc.report.figures.banner import framed
from qc.report.gauge import GaugeView
from qc.report.pdf import cells
from qc.report.pdf.pages import WIDTH, Pages
from qc.report.pdf.table import Bold, Column
from qc.studies.gauge import Crossed, Fitness, Type1

_LOOKS = {Fitness.GOOD: "accept", Fitness.CONDITIONAL: "hold", Fitness.UNFIT: "reject"}
_MOST_ROWS, _MOST_COLUMNS = 15, 12
"""Of the table of readings. A larger one would not fit the page."""
_READINGS_IN_A_ROW = 10
_MOST_DECIMALS = 6


def report(view: GaugeView, lab: Lab) -> bytes:
    """The PDF."""
    voice = view.voice
    pages = Pages(voice, lab, title=voice("gauge_label.title"), subject=view.read.characteristic or view.file)
    _verdict(pages, view)
    pages.heading(voice("gauge_label.uncertainty"))
    pages.text(view.uncertainty_note())
    for line in view.uncertainty_lines():
        pages.bold(line)
    pages.heading(voice("gauge_label.conventions"))
    for convention in view.conventions():
        pages.text(convention, size=8, bullet=True)
    signers = [(voice("gauge_label.made_by"), ""), (voice("label.authorised_by"), lab.authorised_by)]
    pages.sign_off(signers)

    pages.new_page()
    if isinstance(view.analysis, Crossed):
        _of_a_crossed_study(pages, view.analysis)
    else:
        _of_a_type_1_study(pages, view.analysis)
    pages.note(f"{view.file} · SHA-256 {view.sha256} · lotqc {qc.__version__}")
    for warning in (*view.warnings(), *map(voice, pages.typeset.warnings())):
        pages.note(warning)
    pages.lay_out()
    return pages.finish(voice.date(datetime.date.today()))


def _verdict(pages: Pages, view: GaugeView) -> None:
    voice, verdict = pages.voice, view.analysis.verdict
    meaning, headline = voice(f"gauge_verdict.{verdict}_means"), voice(view.own.headline())
    pages.figures(framed(pages.lettering, _LOOKS[verdict], (view.verdict(), meaning, headline), WIDTH))
    for finding in view.findings():
        pages.text(finding, size=9.5, bullet=True)
    pages.facts(view.facts(), label_share=0.25)

    head, *rows = view.own.table(voice)
    columns = [Column(head[0], 2), *(Column(heading, 1, right=True) for heading in head[1:])]
    deciding = (voice("gauge_source.grr"), "Cg", "Cgk")
    pages.heading(voice("label.result"))
    pages.table(columns, [list(map(Bold, row)) if row[0] in deciding else row for row in rows], size=8.5)


def _of_a_crossed_study(pages: Pages, study: Crossed) -> None:
    voice, lettering = pages.voice, pages.lettering
    pages.figures(
        figures.shares(lettering, study, WIDTH / 3), figures.by_part(lettering, study, 2 * WIDTH / 3)
    )
    pages.figures(figures.by_operator(lettering, study, WIDTH))
    pages.figures(figures.ranges(lettering, study, WIDTH))

    decimals = decimals_for(study.anova.error.mean_square, 4)
    rows = []
    for name, source in study.anova._asdict().items():
        squares = [voice.number(figure, decimals) for figure in (source.squares, source.mean_square)]
        rows.append([voice(f"gauge_anova.{name}"), str(source.freedoms), *squares])
    headings = {
        "gauge_label.source": 2,
        "gauge_anova.freedoms": 1,
        "gauge_anova.squares": 1,
        "gauge_anova.mean": 1,
    }
    pages.heading(voice("gauge_anova.heading"))
    pages.table(cells.columns(voice, headings, left=1), rows)

    names = [f"{operator} ({trial + 1})" for operator in study.operators for trial in range(study.trials)]
    by_part = dict(zip(study.parts, study.readings.reshape(len(study.parts), -1).tolist(), strict=True))
    _readings(pages, [voice("label.part"), *names], by_part)


def _of_a_type_1_study(pages: Pages, study: Type1) -> None:
    pages.figures(figures.run(pages.lettering, study, WIDTH))
    pages.note(pages.voice("gauge_chart.run_key"))
    readings, by_row = study.readings.tolist(), {}
    for start in range(0, len(readings), _READINGS_IN_A_ROW):
        own = readings[start : start + _READINGS_IN_A_ROW]
        by_row[f"{start + 1}–{start + len(own)}"] = own
    _readings(pages, [""] * (_READINGS_IN_A_ROW + 1), by_row)


def _readings(pages: Pages, headings: list[str], by_row: dict[str, list[float]]) -> None:
    voice = pages.voice
    if len(by_row) > _MOST_ROWS or len(headings) > _MOST_COLUMNS + 1:
        pages.note(voice("gauge_chart.not_listed"))
        return
    decimals = decimals_of(*(value for own in by_row.values() for value in own), most=_MOST_DECIMALS)
    rows = []
    for label, own in by_row.items():
        padding = [""] * (len(headings) - len(own) - 1)
        rows.append([Bold(label), *(voice.number(value, decimals) for value in own), *padding])
    pages.heading(voice("heading.readings"))
    pages.table([Column(heading, 1, right=at > 0) for at, heading in enumerate(headings)], rows, size=7)
