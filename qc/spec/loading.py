"""From a spec's file to its plan."""

from dataclasses import replace
from pathlib import Path

from qc.core.files import read_bytes
from qc.core.text import tidy
from qc.plan import MaterialCondition, Part, Plan
from qc.spec import complete, drawing, model, rules
from qc.spec.drawing import doubtful_zeros
from qc.spec.faults import Faults
from qc.spec.naming import References
from qc.spec.sizes import Sizes, sizes_of
from qc.spec.subject import with_alternatives
from qc.spec.tables import convert, each_table
from qc.spec.toml_file import LARGEST_FILE, TomlFile
from qc.standards import iso286
from qc.standards.tcvn3209.delta import EDITION as TCVN_3209
from qc.wording import Message


def load(path: Path) -> Plan:
    """The plan of the spec in a file."""
    return from_bytes(read_bytes(path, LARGEST_FILE), path)


def from_bytes(content: bytes, path: Path) -> Plan:
    """The plan of a spec; or a `SpecError` with all its faults. `path` only names it."""
    file = TomlFile(content, str(path))
    faults, at_inspection = file.faults, file.faults.in_table("inspection")
    document = convert(file.table, model.Document, faults)
    part = _part(document, faults)
    inspection = convert(document.inspection, model.Inspection, at_inspection)
    sizes = sizes_of(document, faults)
    if inspection.pitches is not None:
        sizes = _with_fewer_pitches(sizes, inspection.pitches, at_inspection.at("pitches"))

    plan = Plan(
        file=path.name,
        content=content,
        part=part,
        subject=sizes.subject,
        standards=_standards(document, sizes),
        characteristics=sizes.characteristics,
        patterns=sizes.patterns,
        required=_required_by_default(sizes),
        required_by_default=True,
        ignore=tuple(inspection.ignore),
        units=at_inspection.attempt(lambda: rules.units(inspection)) or "mm",
        encoding=at_inspection.attempt(lambda: rules.encoding(inspection)),
        aliases={},
        acceptance=rules.checked_acceptance(document.acceptance, faults.in_table("acceptance")),
        uncertainty={},
        material_conditions=_material_conditions(document, faults),
        notes=_notes(sizes),
    )

    if inspection.complete:
        plan = complete.with_every_check(plan)
    references = References(plan, sizes.lost)
    if inspection.require is not None:
        required = references.required(inspection.require, at_inspection.at("require"))
        plan = replace(plan, required=required, required_by_default=False)
    plan = replace(
        plan,
        aliases=references.aliases(document.aliases, faults.in_table("aliases")),
        uncertainty=references.uncertainty(document.uncertainty, faults.in_table("uncertainty")),
        balloons=references.balloons(document.balloons, faults.in_table("balloons")),
    )
    file.raise_faults()
    if inspection.complete:
        return complete.with_all_required(plan)
    return plan


def _part(document: model.Document, faults: Faults) -> Part:
    if document.part is None:
        return Part(number="")
    given = convert(document.part, model.Part, faults.in_table("part"))
    return Part(
        number=tidy(str(given.number)),
        name=tidy(given.name),
        revision=tidy(str(given.revision)),
        drawing=tidy(str(given.drawing)),
    )


def _with_fewer_pitches(sizes: Sizes, pitches: int, faults: Faults) -> Sizes:
    size = sizes.characteristics.get("pitch_difference")
    if size is None or size.source is None:
        if not sizes.lost.unknown:
            faults.add(Message("spec.pitches"))
        return sizes
    fewer = replace(size, readings=min(pitches, size.readings))
    return replace(sizes, characteristics=sizes.characteristics | {size.name: fewer})


def _standards(document: model.Document, sizes: Sizes) -> tuple[str, ...]:
    """Those that the limits rest on, the national ones first."""
    standards: list[str] = []
    if sizes.subject:
        standards += sizes.subject.standards
    if sizes.patterns:
        standards.append(TCVN_3209)
    if any(drawing.is_fit(table.get("tolerance")) for table in (*document.holes, *document.dimension)):
        standards.append(iso286.EDITION)
    return tuple(sorted(dict.fromkeys(standards), key=lambda name: not name.startswith("TCVN")))


def _required_by_default(sizes: Sizes) -> tuple[tuple[str, ...], ...]:
    """What the standard marks, each pattern's position, and every dimension."""
    groups = []
    if subject := sizes.subject:
        groups += [with_alternatives(subject, name) for name in subject.required]
    groups += [(pattern.position,) for pattern in sizes.patterns]
    groups += [(name,) for name in sizes.dimension_names]
    return tuple(groups)


def _material_conditions(document: model.Document, faults: Faults) -> tuple[MaterialCondition, ...]:
    conditions = []
    for table, at_table in each_table(document, "material_condition", faults):
        given = convert(table, model.MaterialCondition, at_table)
        from_lower = (given.feature, given.condition) in (("hole", "maximum"), ("shaft", "least"))
        conditions.append(MaterialCondition(name=given.name, size=given.size, from_lower=from_lower))
    return tuple(conditions)


def _notes(sizes: Sizes) -> tuple[Message, ...]:
    of_the_standard = sizes.subject.notes if sizes.subject else ()
    return (*of_the_standard, *doubtful_zeros(sizes.characteristics.values()))
