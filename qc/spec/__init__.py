"""A spec's TOML, checked and made into a plan."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from qc.core.errors import InputError, located
from qc.core.files import read_bytes
from qc.core.text import did_you_mean, quoted, tidy
from qc.plan import Characteristic, MaterialCondition, Part, Pattern, Plan, Subject
from qc.spec import drawing, holes, model, rules, toml
from qc.spec.starting import starter as starter
from qc.spec.subject import subject
from qc.standards import iso286
from qc.standards.tcvn3209.delta import EDITION as TCVN_3209


def load(path: Path) -> Plan:
    return from_bytes(read_bytes(path, toml.LARGEST_FILE), path)


def from_bytes(content: bytes, path: Path) -> Plan:
    with located(str(path)):
        document = toml.convert(toml.parse(content), model.Document)
        with located("[inspection]"):
            inspection = toml.convert(document.inspection, model.Inspection)
        plan = _plan(document, inspection, path.name, content)
        if inspection.require is not None:
            with located("[inspection]"):
                plan = replace(
                    plan, required=rules.required(plan, inspection.require), required_by_default=False
                )
        with located("[aliases]"):
            aliases = rules.aliases(plan, document.aliases)
        with located("[uncertainty]"):
            return replace(plan, aliases=aliases, uncertainty=rules.uncertainty(plan, document.uncertainty))


def _plan(document: model.Document, inspection: model.Inspection, file: str, content: bytes) -> Plan:
    with located("[part]"):
        part = toml.convert(document.part, model.Part)
    made = subject(document)
    dimensions = _dimensions(document, made)
    limits = _limits(document.limits)
    patterns = _patterns(document, limits)
    sizes = _sizes(made, dimensions, limits)
    with located("[inspection]"):
        units, encoding = rules.units(inspection), rules.encoding(inspection)
        if inspection.pitches is not None:
            if "pitch_difference" not in sizes or sizes["pitch_difference"].source is None:
                raise InputError(
                    "pitches counts a sprocket's pitch readings; a chain's pitches go in [chain]"
                )
            every = sizes["pitch_difference"]
            sizes["pitch_difference"] = replace(every, readings=min(inspection.pitches, every.readings))
    for name in sizes:
        if any(name.startswith(f"{pattern.name}.") for pattern in patterns):
            raise InputError(
                f"[[dimension]] {quoted(name)} is named like a size of a hole pattern; rename it"
            )
    sizes |= {size.name: size for pattern in patterns for size in pattern.diameters}
    with located("[acceptance]"):
        acceptance = rules.acceptance(document.acceptance)
    fits = any(iso286.FIT.fullmatch(t.get("tolerance", "")) for t in (*document.holes, *document.dimension))
    standards = (*(made.standards if made else ()), *[TCVN_3209] * bool(patterns), *[iso286.EDITION] * fits)
    groups = (
        [made.interchangeable if n in made.interchangeable else (n,) for n in made.required] if made else []
    )
    return Plan(
        file,
        content,
        Part(*(tidy(str(value)) for value in (part.number, part.name, part.revision, part.drawing))),
        made,
        tuple(sorted(set(standards), key=lambda name: (not name.startswith("TCVN"), standards.index(name)))),
        sizes,
        patterns,
        (*groups, *((pattern.position,) for pattern in patterns), *((name,) for name in dimensions)),
        required_by_default=True,
        ignore=tuple(inspection.ignore),
        units=units,
        encoding=encoding,
        aliases={},
        acceptance=acceptance,
        uncertainty={},
        material_conditions=tuple(map(_material_condition, document.material_condition)),
        notes=made.notes if made else (),
    )


def _place(key: str, number: int, table: model.Table) -> str:
    return f"[[{key}]] " + (quoted(str(table["name"])) if "name" in table else f"number {number}")


def _dimensions(document: model.Document, made: Subject | None) -> dict[str, Characteristic]:
    taken = {size.name for size in made.characteristics} if made else set()
    sizes: dict[str, Characteristic] = {}
    for number, table in enumerate(document.dimension, 1):
        with located(_place("dimension", number, table)):
            size = drawing.dimension(toml.convert(table, model.Dimension))
            if size.name in taken:
                raise InputError(f"the standard has this name already; change it with [limits.{size.name}]")
            if size.name in sizes or not size.name:
                raise InputError("each dimension needs a name of its own")
        sizes[size.name] = size
    return sizes


def _limits(table: model.Table) -> dict[str, model.Limit]:
    limits = {}
    for name, entry in toml.flattened(table, tables=True):
        with located(f"[limits.{name}]"):
            if not isinstance(entry, dict):
                raise InputError("write it as a table of its own, with lower, upper, tolerance or nominal")
            limits[tidy(name)] = toml.convert(entry, model.Limit)
    return limits


def _patterns(document: model.Document, limits: dict[str, model.Limit]) -> tuple[Pattern, ...]:
    """The patterns. Their entries are taken out of `limits`."""
    patterns: dict[str, Pattern] = {}
    for number, table in enumerate(document.holes, 1):
        with located(_place("holes", number, table)):
            pattern = holes.pattern(toml.convert(table, model.Holes))
            if pattern.name.casefold() in patterns:
                raise InputError("each pattern needs a name of its own")
        own = {name: limits.pop(name) for name in list(limits) if name.startswith(f"{pattern.name}.")}
        patterns[pattern.name.casefold()] = holes.with_overrides(pattern, own)
    return tuple(patterns.values())


def _sizes(
    made: Subject | None, dimensions: Mapping[str, Characteristic], limits: Mapping[str, model.Limit]
) -> dict[str, Characteristic]:
    sizes = {size.name: size for size in made.characteristics} if made else {}
    dormant = {size.name: size for size in made.dormant if size.name not in sizes} if made else {}
    sizes |= {name: size for name, size in dormant.items() if name in limits} | dict(dimensions)
    for name in limits:
        if name not in sizes:
            raise InputError(
                f"[limits.{name}]: the spec has no such name, and a size of your own goes in [[dimension]]"
                + did_you_mean(name, [*sizes, *dormant])
            )
    return drawing.with_overrides(sizes, limits, made.interchangeable if made else ())


def _material_condition(table: model.Table) -> MaterialCondition:
    with located("[[material_condition]]"):
        given = toml.convert(table, model.MaterialCondition)
    return MaterialCondition(
        given.name, given.size, (given.feature == "hole") == (given.condition == "maximum")
    )
