"""The lot report."""

from collections.abc import Iterator
from pathlib import PurePath

import numpy as np

import qc
from qc.core.files import sha256
from qc.plan import Lab
from qc.report import overview, sentences
from qc.report.pdf import cells, front, holes, lot_charts, readings, sprocket
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Column
from qc.result import FAIL, PASS, UNDECIDED, Place, Result, Standing, Statistic
from qc.standards.errata import errata
from qc.wording import Message, Voice


class LotReport:
    """Laid out at once, which takes the time; numbered by `finish`, which is quick."""

    def __init__(self, result: Result, standing: Standing, lab: Lab, lang: str) -> None:
        voice = Voice(lang)
        pages = self._pages = Pages(voice, lab, voice("label.title"), f"{voice('label.lot')} {result.lot.id}")
        rows = overview.rows(result)
        front.page(pages, result, standing, lab, rows)
        _failed_parts(pages, result)
        holes.arbitrations(pages, result)
        _supplier_check(pages, result)
        for position in result.positions:
            holes.zones(pages, result, position)
        lot_charts.readings(pages, result, rows)
        sprocket.section(pages, result)
        lot_charts.acceptance_curve(pages, result)
        _capability(pages, result)
        for position in result.positions:
            holes.every_part(pages, result, position)
        readings.section(pages, result)
        _sources_of_limits(pages, result, rows)
        _traceability(pages, result)
        signers = [
            (voice("label.inspected_by"), result.lot.inspector),
            (voice("label.authorised_by"), pages.typeset(lab.authorised_by)),
        ]
        self.warnings = pages.typeset.warnings()
        pages.heading(voice("heading.statement"), 130)
        for text in (
            voice(f"text.{result.plan.acceptance.rule}"),
            voice("text.scope"),
            *map(voice, self.warnings),
        ):
            pages.text(text, 8)
        pages.sign_off(signers)
        pages.lay_out()

    def finish(self, place: Place) -> bytes:
        voice = self._pages.voice
        number = voice("label.number", number=f"{place.number:06d}")
        return self._pages.finish(
            number,
            voice(
                "text.chain" if place.number > 1 else "text.chain_start",
                number=place.number,
                previous=place.previous,
            ),
        )


def _failed_parts(pages: Pages, result: Result) -> None:
    voice = pages.voice
    rows: dict[int, list[list[str]]] = {int(part): [] for part in np.flatnonzero(result.verdicts != PASS)}
    if not rows:
        return
    for row in result.measured:
        for part in np.flatnonzero(np.isin(row.verdict, (FAIL, UNDECIDED)) & row.counts).tolist():
            value, limits = cells.value_and_limits(voice, row, part)
            if row.bonus is not None and row.bonus[part] > 0:
                limits += (
                    f" ({voice('label.bonus').lower()} {voice.number(round(float(row.bonus[part]), 4))})"
                )
            rows[part].append(
                [cells.name(voice, row.name_at(part)), value, limits, cells.verdict(voice, row.verdict[part])]
            )
    for position in result.positions:
        for part in np.flatnonzero(np.isin(position.complex, (FAIL, UNDECIDED))).tolist():
            found = [f"{voice('label.margin').lower()} {cells.margin(voice, position.margin[part])}"] * bool(
                position.computed[part]
            )
            found += [f"{voice('label.gauge').lower()} {cells.verdict(voice, position.gauge[part])}"] * bool(
                position.gauge[part]
            )
            limits = "≥ 0" if position.computed[part] else "–"
            rows[part].append(
                [
                    cells.name(voice, position.pattern.position),
                    "; ".join(found),
                    limits,
                    cells.verdict(voice, position.complex[part]),
                ]
            )
    for name, lacking in result.missing.items():
        for part in np.flatnonzero(lacking).tolist():
            rows[part].append(
                [cells.name(voice, name), voice("label.not_settled"), "–", voice("verdict.incomplete")]
            )
    pages.heading(voice("heading.failed"), 40)
    layout = {"part": 14, "characteristic": 38, "value": 16, "limits": 22, "result": 12}
    columns = cells.columns(voice, layout, 2)
    pages.table(columns, ([result.parts[part], *line] for part, lines in rows.items() for line in lines))


def _supplier_check(pages: Pages, result: Result) -> None:
    if result.findings:
        pages.heading(pages.voice("heading.supplier"), 30)
    for finding in result.findings:
        text = pages.voice(finding.message).partition(": ")[2]
        place = sentences.without_folders(result, finding.place.worded(pages.voice))
        pages.text(
            f"{text[0].upper()}{text[1:]} [{place}]",
            8,
            bullet=True,
        )


def _capability(pages: Pages, result: Result) -> None:
    voice = pages.voice
    large = {
        size.name for pattern in result.plan.patterns if not pattern.listed for size in pattern.diameters
    }
    shown = [s for s in result.statistics if s.ppk is not None and s.name not in large]
    if not shown:
        return

    def line(s: Statistic) -> list[str]:
        interval = " … ".join(voice.number(end, 2) for end in s.ppk_interval or ())
        indices = (voice.number(index, 2) for index in (s.cp, s.cpk, s.pp, s.ppk))
        return [
            s.name,
            f"{s.n} †" if s.rough else str(s.n),
            voice.number(s.mean, 4),
            voice.number(s.stdev, 4),
            *indices,
            interval,
        ]

    pages.heading(voice("heading.capability"))
    note = voice("text.capability", estimator=Message(f"text.{shown[0].estimator}"))
    pages.note(f"{note} {voice('text.rough')}" if any(s.rough for s in shown) else note)
    heads = [
        ("n", 0.6),
        (voice("label.mean"), 1.2),
        (voice("label.stdev"), 1),
        *((head, 0.9) for head in ("Cp", "Cpk", "Pp", "Ppk")),
    ]
    columns = [
        Column(voice("label.characteristic"), 3),
        *(Column(head, share, True) for head, share in heads),
    ]
    pages.table([*columns, Column(voice("label.interval"), 1.6, True)], map(line, shown), 7)


def _sources_of_limits(pages: Pages, result: Result, rows: list[overview.Row]) -> None:
    """The arithmetic is English prose in part, so only the English report has it."""
    voice, english = pages.voice, pages.voice.lang == "en"
    uncertain = {
        row.size.name: u for row in rows if (u := result.plan.uncertainty_of(row.size.name)) is not None
    }

    def lines() -> Iterator[list[str]]:
        for row in rows:
            size = row.size
            derivation = (
                voice.text(size.derivation).partition("; ")[2]
                if row.element and ";" in voice.text(size.derivation)
                else voice.text(size.derivation)
            )
            yield [
                size.name,
                voice.clause(size.clause),
                voice(f"basis.{size.basis}"),
                *[voice.number(uncertain.get(size.name))] * bool(uncertain),
                *[derivation] * english,
            ]

    layout = {"characteristic": 17, "clause": 25, "basis": 8}
    layout |= ({"uncertainty": 6} if uncertain else {}) | ({"derivation": 50} if english else {})
    pages.heading(voice("heading.limits"))
    pages.note(voice("text.basis"))
    pages.table(cells.columns(voice, layout), lines(), 6.8)
    if used := errata(result.errata):
        suffix = "" if english else f"_{voice.lang}"
        pages.heading(voice("heading.errata"), 30)
        columns = cells.columns(voice, {"standard": 10, "place": 26, "printed": 32, "used": 32})
        pages.table(
            columns,
            ([row["standard"], *(row[key + suffix] for key in ("place", "printed", "used"))] for row in used),
            6.8,
        )


def _traceability(pages: Pages, result: Result) -> None:
    voice = pages.voice
    files = [
        (result.plan.file, result.plan.content),
        *((PurePath(i.path).name, i.content) for i in result.inputs),
    ]
    pages.heading(voice("heading.files"), 215)  # with the signatures, which are never alone on a page
    rows = [
        *([name, sha256(content)] for name, content in files),
        [voice("text.program"), f"lotqc {qc.__version__}"],
    ]
    pages.table([Column(voice("label.file"), 0.42), Column("SHA-256", 0.58)], rows, 7)
    pages.join()
    pages.late_line()
