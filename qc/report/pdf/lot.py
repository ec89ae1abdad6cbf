"""The lot report: the order of its sections, and its close."""

from pathlib import PurePath

import qc
from qc.core.files import sha256
from qc.plan import Lab
from qc.report import history, overview
from qc.report.names import PlanVoice
from qc.report.pdf import capability, charts, failures, holes, readings, sources
from qc.report.pdf.blocks import CHAIN_FORM, JSON_FORM
from qc.report.pdf.certificate import Certificate
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Column
from qc.result import Result
from qc.standing import Link, Standing
from qc.wording import PAPER, Message


class LotReport:
    """Laid out at once, which takes the time; numbered by `finish`, which is quick."""

    def __init__(
        self, result: Result, standing: Standing, lab: Lab, lang: str, *, is_short: bool = False
    ) -> None:
        voice = PlanVoice(result.plan, lang, PAPER)
        subject = f"{voice('label.lot')} {result.lot.id}"
        pages = self._pages = Pages(voice, lab, title=voice("label.title"), subject=subject)
        self._names_the_json = result.is_large and not is_short
        rows = overview.rows(result)
        certificate = Certificate(pages, result, standing, lab, rows)
        certificate.page(is_all=is_short)
        if not is_short:
            pages.new_page()
            certificate.rest()
            _evidence(pages, result, rows)
            _traceability(pages, result)
        self.warnings: list[Message] = pages.typeset.warnings()
        """Those that arose in the laying out."""
        if not is_short:
            for warning in self.warnings:
                pages.note(voice(warning))
            pages.end()
        pages.lay_out()

    def finish(self, place: Link, json_digest: str) -> bytes:
        """The PDF, with its number and its place in the chain of records."""
        voice = self._pages.voice
        number = voice("label.number", number=history.report_number(place.number))
        key = "text.chain_start" if place.number == 1 else "text.chain"
        lines = {CHAIN_FORM: voice(key, number=place.number, previous=place.previous)}
        if self._names_the_json:
            lines[JSON_FORM] = f"SHA-256: {json_digest}"
        return self._pages.finish(number, lines)


def _evidence(pages: Pages, result: Result, rows: list[overview.Row]) -> None:
    """What decided the lot comes first, then the figures, and last the tables for look-up."""
    failures.failed_parts(pages, result)
    holes.arbitrations(pages, result)
    failures.supplier_check(pages, result)

    for position in result.positions:
        holes.tolerance_zones(pages, result, position)
    charts.against_limits(pages, result, rows)
    charts.teeth_and_pins(pages, result)
    charts.sampling_risk(pages, result)

    capability.section(pages, result)
    if result.is_large:
        readings.left_to_the_json(pages, result)
    else:
        for position in result.positions:
            holes.every_part(pages, result, position)
        readings.section(pages, result)
    sources.of_limits(pages, result, rows)
    sources.errata_used(pages, result)


def _traceability(pages: Pages, result: Result) -> None:
    voice = pages.voice
    rows = [[result.plan.file, sha256(result.plan.content)]]
    for file in result.inputs:
        rows.append([PurePath(file.path).name, sha256(file.content)])
    rows.append([voice("text.program"), f"lotqc {qc.__version__}"])
    pages.heading(voice("heading.files"))
    pages.table([Column(voice("label.file"), 0.42), Column("SHA-256", 0.58)], rows, size=7)
