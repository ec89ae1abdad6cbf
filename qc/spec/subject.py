"""Hands `[sprocket]`, `[chain]` or `[bearing]` to its standard."""

from collections.abc import Callable

from qc.plan import Subject
from qc.spec import model
from qc.spec.blame import blaming
from qc.spec.faults import Faults
from qc.spec.sprockets import sprocket
from qc.spec.tables import convert, fields_of
from qc.standards.tcvn6375 import chain as tcvn6375
from qc.standards.tcvn8033 import bearing as tcvn8033
from qc.wording import Message


def _chain(table: model.Table, faults: Faults) -> Subject | None:
    given = convert(table, model.Chain, faults)

    def build() -> Subject:
        with blaming(given):
            return tcvn6375.chain(
                given.designation, given.pitches, given.roller, given.attachments, given.fastener
            )

    return faults.attempt(build, needs=["designation"])


def _bearing(table: model.Table, faults: Faults) -> Subject | None:
    given = convert(table, model.Bearing, faults)
    designation = None if given.designation is None else str(given.designation)
    series = None if given.series is None else str(given.series).strip().zfill(2)
    grade = "Normal" if given.grade == "P0" else given.grade

    def build() -> Subject:
        with blaming(given):
            return tcvn8033.bearing(designation, series, given.bore, grade, given.capped)

    return faults.attempt(build, needs=fields_of(model.Bearing).keys() - {"class"})


SUBJECTS: dict[str, Callable[[model.Table, Faults], Subject | None]] = {
    "sprocket": sprocket,
    "chain": _chain,
    "bearing": _bearing,
}


def subject_of(document: model.Document, faults: Faults) -> Subject | None:
    """None if the spec has none, or if it is at fault."""
    keys = [key for key in SUBJECTS if getattr(document, key) is not None]
    subjects = [SUBJECTS[key](getattr(document, key), faults.in_table(key)) for key in keys]
    if len(keys) > 1:
        faults.at(keys[1]).add(Message("spec.two_subjects", first=keys[0], second=keys[1]))
    if not keys or not faults.sound(*keys):
        return None
    return subjects[0]


def with_alternatives(subject: Subject, name: str) -> tuple[str, ...]:
    """A size, with any that may be measured in its place."""
    if name in subject.interchangeable:
        return subject.interchangeable
    return (name,)
