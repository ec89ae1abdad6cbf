"""The supplier audit."""

import math
from collections import Counter

from qc.core.files import Json
from qc.core.text import some
from qc.plan import Lab
from qc.report import audit as words
from qc.report import conclusion, history
from qc.report.figures import audit as figures
from qc.report.pdf import cells
from qc.report.pdf.pages import WIDTH, Pages
from qc.report.pdf.table import Bold, Loud
from qc.wording import PAPER, Message, Voice

_MOST_TRENDS, _MOST_CAUSES = 12, 4
_SUPPLIERS_A_CHART = 40
_MEANS_WIDTH = 0.58 * WIDTH

_COMPARISON = {
    "supplier": 20,
    "audit.grade": 7,
    "audit.lots": 7,
    "audit.rejected": 9,
    "audit.rate": 27,
    "audit.ppm": 29,
    "audit.voids": 8,
}
_SWITCHING = {"supplier": 1, "part": 1, "audit.state": 1, "audit.since": 1}
_CAUSES = {"characteristic": 4, "failed": 1}
_DEPARTURES = {"supplier": 2.5, "characteristic": 3.5, "audit.kind": 4, "audit.lots": 1.2}
_VOIDS = {
    "audit.record": 7,
    "supplier": 18,
    "lot": 12,
    "result": 15,
    "history_column.by": 16,
    "history_column.reason": 32,
}
_HISTORY = {
    "audit.record": 6.5,
    "date": 10,
    "lot": 10,
    "part": 13,
    "audit.failed_of": 9,
    "audit.first": 13,
    "audit.why": 22,
    "audit.latest": 12,
    "audit.disposition": 13,
}


def report(audit: Json, lab: Lab, lang: str) -> tuple[bytes, list[Message]]:
    """The PDF, and any warning that arose."""
    voice = Voice(lang, PAPER)
    if audit["supplier"] is None:
        pages = _of_all_suppliers(audit, lab, voice)
    else:
        pages = _of_one_supplier(audit, lab, voice)

    # The signer's name is typeset now, so that the warnings take in any character that the font lacks.
    signer = (voice("label.authorised_by"), pages.typeset(lab.authorised_by))
    warnings = pages.typeset.warnings()
    records = voice("audit.records_line", number=audit["records"]["last"], hash=audit["records"]["hash"])
    pages.heading(voice("audit.method_heading"), 90)
    pages.note(voice("audit.method"))
    pages.note(f"{voice('audit.records')}: {records}")
    for warning in warnings:
        pages.note(voice(warning))
    pages.sign_off([signer])
    pages.end()
    pages.lay_out()
    number = voice("audit.number", number=audit["number"], date=words.day(voice, audit["issued"]))
    return pages.finish(number), warnings


def _of_all_suppliers(audit: Json, lab: Lab, voice: Voice) -> Pages:
    pages = _opening(audit, lab, voice, voice("audit.comparison"))
    _comparison(pages, audit["suppliers"])
    pages.note(conclusion.rule(voice, audit["grading"]))
    for supplier in audit["suppliers"]:
        pages.heading(words.name(voice, supplier), 40)
        _conclusion(pages, supplier, audit["grading"], size=8.5)
    _findings(pages, audit["suppliers"])
    return pages


def _conclusion(pages: Pages, supplier: Json, grading: Json, size: float) -> None:
    voice = pages.voice
    pages.bold(conclusion.headline(voice, supplier, grading), size=size + 1)
    for finding in conclusion.findings(voice, supplier):
        pages.text(finding, size=size, bullet=True)
    pages.text(" ".join(conclusion.actions(voice, supplier)), size=size, lead=f"{voice('conclusion.to_do')}:")


def _of_one_supplier(audit: Json, lab: Lab, voice: Voice) -> Pages:
    supplier = audit["suppliers"][0]
    pages = _opening(audit, lab, voice, words.name(voice, supplier))
    _conclusion(pages, supplier, audit["grading"], size=9.5)
    pages.note(conclusion.rule(voice, audit["grading"]))
    pages.heading(voice("audit.figures"))
    pages.facts(words.figures(voice, supplier), label_share=0.33)
    _findings(pages, audit["suppliers"])
    by_part: dict[str, list[Json]] = {}
    for trend in supplier["trends"]:
        if len(trend["lots"]) > 1:
            by_part.setdefault(trend["part"], []).append(trend)
    for part, trends in by_part.items():
        _trends(pages, part, trends)
    _history(pages, supplier["history"])
    return pages


def _opening(audit: Json, lab: Lab, voice: Voice, subject: str) -> Pages:
    pages = Pages(voice, lab, title=voice("audit.title"), subject=subject)
    pages.bold(subject, size=14)
    pages.text(f"{voice('audit.period')}: {words.period(voice, audit)}", size=9.5)
    return pages


def _findings(pages: Pages, suppliers: list[Json]) -> None:
    _switching(pages, suppliers)
    _causes(pages, suppliers)
    _departures(pages, suppliers)
    _voids(pages, suppliers)


def _comparison(pages: Pages, suppliers: list[Json]) -> None:
    voice = pages.voice
    rows, rates = [], []
    for supplier in suppliers:
        name, rate = words.name(voice, supplier), supplier["acceptance_rate"]
        rows.append(
            [
                Bold(name),
                Bold(supplier["grade"] or cells.EMPTY),
                str(supplier["lots"]),
                str(supplier["rejected"]),
                words.rate(voice, rate),
                words.ppm(voice, supplier["ppm"]),
                str(supplier["voids"]),
            ]
        )
        if rate:
            rates.append((name, rate))
    pages.table(cells.columns(voice, _COMPARISON, left=1), rows)
    for start in range(0, len(rates), _SUPPLIERS_A_CHART):
        pages.figures(
            figures.acceptance_rates(pages.lettering, rates[start : start + _SUPPLIERS_A_CHART], WIDTH)
        )


def _switching(pages: Pages, suppliers: list[Json]) -> None:
    voice = pages.voice
    rows = []
    for supplier in suppliers:
        for part in supplier["switching"]:
            state = voice(f"audit.{part['state']}")
            if part["state"] != "normal":
                state = Loud(state)
            rows.append([words.name(voice, supplier), part["part"], state, part["since"] or cells.EMPTY])
    pages.heading(voice("audit.switching"), 30)
    pages.table(cells.columns(voice, _SWITCHING), rows)


def _causes(pages: Pages, suppliers: list[Json]) -> None:
    voice, counts = pages.voice, Counter[str]()
    for supplier in suppliers:
        for cause in supplier["causes"]:
            counts[cause["name"]] += cause["parts"]
    if not counts:
        pages.heading(voice("audit.causes"), 12)
        pages.text(voice("audit.no_causes"))
        return
    ranked = conclusion.causes(voice, counts)
    pages.heading(voice("audit.causes"), figures.PARETO_HEIGHT)
    if len(ranked) > 1:
        pages.figures(figures.pareto(pages.lettering, ranked, WIDTH))
    pages.table(cells.columns(voice, _CAUSES, left=1), [[name, str(count)] for name, count in ranked])


def _departures(pages: Pages, suppliers: list[Json]) -> None:
    voice = pages.voice
    rows = []
    for supplier in suppliers:
        for own in supplier["departures"]:
            name = pages.name(own["name"]) if own["name"] else voice("audit.whole_part")
            rows.append([words.name(voice, supplier), name, voice(f"audit.{own['kind']}"), str(own["lots"])])
    pages.heading(voice("audit.departures"), 30)
    if rows:
        pages.table(cells.columns(voice, _DEPARTURES, left=3), rows)
    else:
        pages.text(voice("audit.no_departures"))


def _voids(pages: Pages, suppliers: list[Json]) -> None:
    voice, rows = pages.voice, []
    for supplier in suppliers:
        for own in supplier["voided"]:
            verdict = voice(f"verdict.{own['verdict']}")
            rows.append(
                [
                    str(own["record"]),
                    words.name(voice, supplier),
                    own["lot"],
                    verdict,
                    own["by"],
                    own["reason"],
                ]
            )
    if rows:
        pages.heading(voice("audit.voids"), 30)
        pages.table(cells.columns(voice, _VOIDS), rows)


def _trends(pages: Pages, part: str, trends: list[Json]) -> None:
    voice = pages.voice
    pages.heading(voice("audit.trends", part=part), figures.TREND_HEIGHT + 23)
    pages.note(voice("audit.trend_note"))
    if len(trends) > _MOST_TRENDS:
        pages.note(voice("audit.least_capable", n=_MOST_TRENDS, count=len(trends)))
        trends = sorted(trends, key=_lowest_ppk)[:_MOST_TRENDS]
    for own in trends:
        trend = figures.Trend(pages.lettering, own["lots"])
        charts = [trend.means(pages.name(own["name"]), voice.unit(own["unit"]), _MEANS_WIDTH)]
        capability = trend.capability(WIDTH - _MEANS_WIDTH)
        if capability is not None:
            charts.append(capability)
        pages.figures(*charts)


def _lowest_ppk(trend: Json) -> float:
    return min((float(lot["ppk"]) for lot in trend["lots"] if lot["ppk"] is not None), default=math.inf)


def _history(pages: Pages, lots: list[Json]) -> None:
    voice = pages.voice
    verdicts = {
        "accept": voice("verdict.accept"),
        "reject": Loud(voice("verdict.reject")),
        "hold": voice("verdict.hold"),
    }
    rows = []
    for lot in lots:
        latest = disposition = ""
        if lot["latest"] != lot["verdict"]:
            latest = verdicts[lot["latest"]]
        if lot["disposition"]:
            disposition = voice(history.action(lot["disposition"]))
        if lot["released"] is not None:
            disposition += f"; {voice('history.released', n=lot['released'])}"
        why = [f"{name} ({count})" for name, count in conclusion.causes(voice, lot["causes"])]
        rows.append(
            [
                str(lot["record"]),
                words.day(voice, lot["date"]),
                lot["lot"],
                lot["part"],
                f"{lot['nonconforming']} / {lot['inspected']}",
                verdicts[lot["verdict"]],
                some(why, _MOST_CAUSES),
                latest,
                disposition,
            ]
        )
    pages.heading(voice("audit.list"))
    pages.table(cells.columns(voice, _HISTORY), rows, size=7)
