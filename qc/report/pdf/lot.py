"""The lot report: the order of its sections, and its close."""

from pathlib import PurePath

import qc
from qc.core.files import sha256
from qc.plan import Lab
from qc.report import overview, sentences
from qc.report.names import PlanVoice
from qc.report.pdf import capability, charts, failures, front, holes, readings, sources
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Column
from qc.result import Place, Result, Standing
from qc.wording import Message

_ROOM_FOR_THE_CLOSE = 215
"""The list of files comes with the signatures, so that those are never alone on a page."""
_ROOM_FOR_THE_STATEMENT = 130


class LotReport:
    """Laid out at once, which takes the time; numbered by `finish`, which is quick."""

    def __init__(self, result: Result, standing: Standing, lab: Lab, lang: str) -> None:
        voice = PlanVoice(result.plan, lang)
        subject = f"{voice('label.lot')} {result.lot.id}"
        self._pages = Pages(voice, lab, title=voice("label.title"), subject=subject)
        _body(self._pages, result, standing, lab)
        _traceability(self._pages, result)
        self.warnings: list[Message] = _statement(self._pages, result, lab)
        """Those that arose in the laying out."""
        self._pages.lay_out()

    def finish(self, place: Place) -> bytes:
        """The PDF, with its number and its place in the chain of records."""
        voice = self._pages.voice
        number = voice("label.number", number=sentences.report_number(place.number))
        if place.number == 1:
            return self._pages.finish(number, voice("text.chain_start"))
        return self._pages.finish(number, voice("text.chain", number=place.number, previous=place.previous))


def _body(pages: Pages, result: Result, standing: Standing, lab: Lab) -> None:
    """What decided the lot comes first, then the figures, and last the tables for look-up."""
    rows = overview.rows(result)
    front.page(pages, result, standing, lab, rows)
    failures.failed_parts(pages, result)
    holes.arbitrations(pages, result)
    failures.supplier_check(pages, result)

    for position in result.positions:
        holes.tolerance_zones(pages, result, position)
    charts.against_limits(pages, result, rows)
    charts.teeth_and_pins(pages, result)
    charts.sampling_risk(pages, result)

    capability.section(pages, result)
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
    pages.heading(voice("heading.files"), _ROOM_FOR_THE_CLOSE)
    pages.table([Column(voice("label.file"), 0.42), Column("SHA-256", 0.58)], rows, size=7)
    pages.join()
    pages.late_line()


def _statement(pages: Pages, result: Result, lab: Lab) -> list[Message]:
    """Gives the warnings on the font. They are complete only here, once the signers' names are set too."""
    voice = pages.voice
    signers = [
        (voice("label.inspected_by"), pages.typeset(result.lot.inspector)),
        (voice("label.authorised_by"), pages.typeset(lab.authorised_by)),
    ]
    warnings = pages.typeset.warnings()
    pages.heading(voice("heading.statement"), _ROOM_FOR_THE_STATEMENT)
    for message in (Message(f"text.{result.plan.acceptance.rule}"), Message("text.scope"), *warnings):
        pages.text(voice(message), size=8)
    pages.sign_off(signers)
    return warnings
