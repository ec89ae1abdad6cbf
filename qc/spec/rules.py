"""The parts of a spec that say how to inspect: units, encoding and sampling."""

import codecs

from qc.core.units import quantity, unit_named
from qc.plan import Acceptance
from qc.spec import model
from qc.spec.faults import Faults, FieldError, SpecError, about
from qc.spec.tables import convert
from qc.standards import sampling
from qc.wording import Message


def units(given: model.Inspection) -> str:
    """The unit of lengths in files that state none."""
    unit = unit_named(given.units)
    if unit is None or quantity(unit) != "length":
        raise FieldError("units", Message("spec.units", text=given.units))
    return unit


def encoding(given: model.Inspection) -> str | None:
    """The encoding of text files that are not Unicode, by Python's name for it."""
    if given.encoding is None:
        return None
    try:
        b"a ".decode(given.encoding, "ignore")  # refuses codecs that give no text, such as base64
        return codecs.lookup(given.encoding).name
    except (LookupError, ValueError):
        raise FieldError("encoding", Message("spec.encoding", text=given.encoding)) from None


def acceptance(table: model.Table) -> Acceptance:
    """The keys of `[acceptance]`, where they come from no file."""
    faults = Faults()
    found = checked_acceptance(table, faults)
    if faults.found:
        raise SpecError(faults.found)
    return found


def checked_acceptance(table: model.Table, faults: Faults) -> Acceptance:
    """`[acceptance]`, with its faults noted."""
    given = convert(table, model.Acceptance, faults)
    faults.attempt(lambda: _check_aql(given), needs=["aql"])
    faults.attempt(lambda: _check_own_plan(given), needs=["sample_size", "accept"])
    return Acceptance(
        aql=given.aql,
        level=given.level or "II",
        severity=given.severity or "normal",
        sample_size=given.sample_size,
        accept=given.accept or 0,
        rule=given.rule,
        follows_records=given.severity == "auto",
    )


def _check_aql(given: model.Acceptance) -> None:
    if given.aql is not None:
        with about("aql"):
            sampling.check_aql(given.aql)
    elif given.level or given.severity:
        raise FieldError("aql", Message("spec.needs_aql"))


def _check_own_plan(given: model.Acceptance) -> None:
    if given.sample_size is None and given.accept is None:
        return
    if given.aql is not None:
        raise FieldError("sample_size" if given.sample_size else "accept", Message("spec.two_plans"))
    if given.accept is not None and given.accept >= (given.sample_size or 0):
        raise FieldError("accept", Message("spec.accept", accept=given.accept))
