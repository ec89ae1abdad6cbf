"""The nonconformance notice of a recorded lot."""

from dataclasses import dataclass, replace
from datetime import date

from qc.core.arrays import chosen
from qc.core.errors import InputError, refusal
from qc.core.files import Json, safe_name
from qc.plan import Lab
from qc.records.naming import named_inspection
from qc.records.record import Role
from qc.records.store import Store
from qc.report.pdf.notice import Notice
from qc.result import FAIL, Result
from qc.services import rejudging
from qc.spec.lab import find_lab
from qc.wording import Message

__all__ = ["Made", "find_lab", "notice"]


@dataclass(frozen=True, kw_only=True)
class Made:
    """A notice as PDF."""

    name: str
    pdf: bytes
    warnings: tuple[Message, ...]


def notice(db: str, name: str, lab: Lab, lang: str = "en") -> Made:
    """Of the inspection of this number, or the lot's last with a failure. Nothing is written or recorded."""
    with Store(db) as store, store.reading() as reader:
        inspection = named_inspection(reader, name)
        lot = reader.history(inspection.first)
        with_failures = [own for own in lot.inspections if own.summary.nonconforming]
        if with_failures and name != str(inspection.number):
            inspection = with_failures[-1]
        recorded = reader.document(inspection)
        files = reader.files(inspection, Role.SPEC, Role.INPUT)
    number, entry = inspection.number, lot.entry(inspection)
    if entry.void:
        raise refusal(None, "records.is_void", number=number)
    if not inspection.summary.nonconforming:
        raise refusal(None, "notice.nothing_failed", number=number)

    try:
        result = rejudging.judged_again(inspection, files)
    except InputError as error:
        raise refusal(None, "rejudged.refused", number=number, error=error) from None
    if _failed(recorded) != chosen(result.parts, result.verdicts == FAIL):
        raise refusal(None, "notice.judged_otherwise", number=number)

    if not lab.name:
        then = inspection.options["lab"]
        lab = replace(lab, name=then["name"], address=then["address"], authorised_by=then["authorised_by"])
    numbers = {own.number for own in lot.dispositions}
    dispositions = [event for event in lot.events() if event.number in numbers]
    paper = Notice(_as_recorded(result, recorded), number, dispositions, lab, lang)
    warnings = []
    if entry.replaced_by:
        warnings.append(Message("verified.replaced", number=number, later=entry.replaced_by))
    file_name = f"notice_{number:06d}_{safe_name(inspection.lot)}.pdf"
    return Made(name=file_name, pdf=paper.pdf, warnings=(*warnings, *paper.warnings))


def _failed(document: Json) -> list[str]:
    return [part["id"] for part in document["parts"] if part["verdict"] == "fail"]


def _as_recorded(result: Result, document: Json) -> Result:
    """With the verdict and the days of its report."""
    measured, issued = document["lot"]["measured"], date.fromisoformat(document["lot"]["issued"])
    lot = replace(result.lot, measured=measured and date.fromisoformat(measured), issued=issued)
    return replace(result, verdict=document["verdict"], lot=lot)
