"""All that a spec limits: its subject, dimensions and patterns, as `[limits]` leaves them."""

from dataclasses import dataclass, replace
from functools import partial

from qc.core.errors import suggestion
from qc.core.text import quoted, tidy
from qc.plan import Characteristic, Pattern, Subject
from qc.spec import drawing, hole_limits, holes, model
from qc.spec.datum_size import DatumBores
from qc.spec.faults import Faults
from qc.spec.naming import LostNames
from qc.spec.subject import SUBJECTS, subject_of
from qc.spec.tables import checked_entries, convert, each_table, fields_of
from qc.wording import Message


@dataclass(frozen=True, kw_only=True)
class Sizes:
    """What the sound tables of a spec give."""

    subject: Subject | None
    dimension_names: tuple[str, ...]
    patterns: tuple[Pattern, ...]
    characteristics: dict[str, Characteristic]
    """By name: those of the subject, the dimensions, and the holes' diameters."""
    lost: LostNames


def sizes_of(document: model.Document, faults: Faults) -> Sizes:
    """Build each table that can be built, and note the faults of the others."""
    subject = subject_of(document, faults)
    patterns = _patterns(document, faults)
    dimensions = _dimensions(document, subject, patterns, faults)
    lost = _lost_names(document, subject, faults)

    overrides = _overrides(document.limits, faults.in_table("limits"))
    for index, pattern in enumerate(patterns):
        own = [overrides.pop(name) for name in list(overrides) if _is_of(pattern, name)]
        patterns[index] = hole_limits.with_overrides(pattern, own, faults.in_table("limits"))
    characteristics = _overridden(subject, dimensions, overrides, lost)
    for pattern in patterns:
        characteristics.update((size.name, size) for size in pattern.diameters)
    bores = DatumBores(document=document, subject=subject, sizes=characteristics, lost=lost)
    for table, at_table in each_table(document, "holes", faults):
        patterns = [bores.with_bore(pattern, table, at_table) for pattern in patterns]

    return Sizes(
        subject=subject,
        dimension_names=tuple(dimensions),
        patterns=tuple(patterns),
        characteristics=characteristics,
        lost=lost,
    )


def _is_of(pattern: Pattern, name: str) -> bool:
    return name.startswith(f"{pattern.name}.")


def _patterns(document: model.Document, faults: Faults) -> list[Pattern]:
    patterns = []
    names = set()
    for table, at_table in each_table(document, "holes", faults):
        pattern = holes.pattern(table, at_table)
        if not at_table.sound("name"):
            continue
        name = tidy(table["name"]).casefold()
        if name in names:
            at_table.at("name").add(Message("spec_name.pattern_twice"))
        elif pattern:
            patterns.append(pattern)
        names.add(name)
    return patterns


def _dimensions(
    document: model.Document, subject: Subject | None, patterns: list[Pattern], faults: Faults
) -> dict[str, Characteristic]:
    dimensions = {}
    names: set[str] = set()
    for table, at_table in each_table(document, "dimension", faults):
        given = convert(table, model.Dimension, at_table)
        if at_table.sound("name"):
            if clash := _clash(tidy(given.name), names, subject, patterns):
                at_table.at("name").add(clash)
            names.add(tidy(given.name))
        size = at_table.attempt(
            partial(drawing.dimension, given), needs=[*fields_of(model.Limit), "attribute"]
        )
        if size and at_table.sound("name"):
            dimensions[size.name] = size
    return dimensions


def _clash(name: str, earlier: set[str], subject: Subject | None, patterns: list[Pattern]) -> Message | None:
    """Why a dimension cannot have this name."""
    if subject and any(size.name == name for size in subject.characteristics):
        return Message("spec_name.of_the_standard", name=name)
    if not name or name in earlier:
        return Message("spec_name.dimension_twice")
    if any(_is_of(pattern, name) for pattern in patterns):
        return Message("spec_name.of_a_pattern")
    return None


def _lost_names(document: model.Document, subject: Subject | None, faults: Faults) -> LostNames:
    names = []
    unknown = subject is None and not faults.sound(*SUBJECTS)
    for key in ("holes", "dimension"):
        if not getattr(document, key) and not faults.sound(key):
            unknown = True
        for table, at_table in each_table(document, key, faults):
            if not isinstance(table.get("name"), str):
                unknown = True
            elif not at_table.sound():
                names.append(table["name"])
    return LostNames(names=tuple(names), unknown=unknown)


def _overrides(limits: model.Table, faults: Faults) -> dict[str, drawing.Override]:
    overrides = {}
    for keys, table in checked_entries(limits, faults, of_tables=True):
        name = tidy(".".join(keys))
        at_table = faults.at(*keys, table=f"[limits.{name if name.isidentifier() else quoted(name)}]")
        given = model.Limit()
        if isinstance(table, dict):
            given = convert(table, model.Limit, at_table)
        else:
            at_table.add(Message("spec_limit.not_a_table"))
            at_table.close()
        overrides[name] = drawing.Override(name=name, given=given, faults=at_table)
    return overrides


def _overridden(
    subject: Subject | None,
    dimensions: dict[str, Characteristic],
    overrides: dict[str, drawing.Override],
    lost: LostNames,
) -> dict[str, Characteristic]:
    sizes, dormant = _sizes_of_the_standard(subject)
    for name in dormant:
        if name in overrides:
            sizes[name] = dormant[name]
    sizes |= dimensions

    usable = []
    for name, entry in overrides.items():
        if name in sizes and entry.faults.sound():
            usable.append(entry)
        elif name not in sizes and not lost.may_include(name):
            entry.faults.add(Message("spec_name.limit", hint=suggestion(name, [*sizes, *dormant])))
    sizes = drawing.with_overrides(sizes, usable, subject.interchangeable if subject else ())
    return sizes | _ranges_woken(dormant, sizes)


def _ranges_woken(
    dormant: dict[str, Characteristic], sizes: dict[str, Characteristic]
) -> dict[str, Characteristic]:
    """A hardness that the drawing limits can pass, so its spread must no longer go unseen."""
    woken = {}
    for name, size in dormant.items():
        source = sizes.get(size.source or "")
        if source and source.overridden:
            woken[name] = replace(sizes.get(name, size), unit=source.unit)
    return woken


def _sizes_of_the_standard(
    subject: Subject | None,
) -> tuple[dict[str, Characteristic], dict[str, Characteristic]]:
    """By name: those that it limits, and those that only `[limits]` can wake."""
    if subject is None:
        return {}, {}
    sizes = {size.name: size for size in subject.characteristics}
    return sizes, {size.name: size for size in subject.dormant if size.name not in sizes}
