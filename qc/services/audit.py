"""A supplier audit from the records."""

from collections.abc import Mapping
from dataclasses import dataclass

from qc.core.files import Json, json_bytes, safe_name
from qc.plan import Lab
from qc.records.audit import Scope, audit_document
from qc.records.standing import look_alikes
from qc.records.store import Store
from qc.report.pdf.audit import report
from qc.spec.lab import find_lab
from qc.wording import Message

__all__ = ["Audit", "Scope", "audit", "find_lab"]


@dataclass(frozen=True, kw_only=True)
class Audit:
    """An audit's figures and its papers."""

    document: Json
    files: Mapping[str, bytes]
    """By name: the PDF, and the document as JSON."""
    warnings: tuple[Message, ...]
    """Of suppliers whose names look alike, and those that arose while the PDF was laid out."""


def audit(db: str, scope: Scope, lab: Lab, lang: str = "en") -> Audit:
    """Audit the supplier that the scope names, or compare them all. Nothing is written or recorded."""
    document, look_alike = figures(db, scope, lab)
    pdf, warnings = report(document, lab, lang)
    stem = f"audit_{safe_name(document['supplier'] or 'all')}_{document['to']}"
    files = {f"{stem}.pdf": pdf, f"{stem}.json": json_bytes(document)}
    return Audit(document=document, files=files, warnings=(*look_alike, *warnings))


def figures(db: str, scope: Scope, lab: Lab) -> tuple[Json, list[Message]]:
    """The audit's JSON alone, and a warning for each two suppliers whose names look alike."""
    with Store(db) as store, store.reading() as reader:
        document = audit_document(reader, scope, lab.grading)
        by_pair = {}
        for supplier in document["suppliers"]:
            for warning in look_alikes(reader, supplier["name"]):
                by_pair[frozenset(warning.values.values())] = warning
    return document, list(by_pair.values())
