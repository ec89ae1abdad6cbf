"""The part editor: a spec as the values of a form, and back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from qc.core.text import designation_key
from qc.plan import Plan
from qc.report.names import PlanVoice
from qc.services.files import SpecFile
from qc.services.web import forms
from qc.services.web.forms import Changes, Input, Values
from qc.services.web.part_fields import BY_NAME, KINDS, LISTS, TABLES
from qc.services.web.workplace import plan_of
from qc.spec.editing import edited
from qc.spec.faults import Field, SpecError
from qc.spec.tables import entries
from qc.spec.toml_file import TomlFile
from qc.wording import Voice

IGNORE = "-"
"""In place of a characteristic: the name does not bear on the lot."""

_MISSING = ("spec_value.missing", "spec.standard_needs")
_IN_A_FORM = {"spec_holes.circle_or_at": "form.circle_or_at", "spec_holes.no_delta": "form.no_delta"}
"""Faults whose own wording quotes the file's keys, which a form does not show."""
_SUBJECTS = ("sprocket", "chain", "bearing")
_NUMBER = Input("", "number")


@dataclass(frozen=True, kw_only=True)
class Checked:
    """The spec that a form makes."""

    content: bytes
    plan: Plan | None
    faults: dict[str, str]
    """By the name of a field, or of a group of them; under "" those of no field."""


def values_of(spec: SpecFile, voice: Voice) -> Values:
    """A `SpecError` if it is not even TOML."""
    table = _table(spec.content)
    kind = _kind_of(table) if spec.content else next(iter(KINDS))
    own = KINDS[kind]
    values = {"kind": kind} | forms.values_of(table.get(own.table), f"{own.table}.", own.inputs, voice)
    for key, inputs in TABLES.items():
        values |= forms.values_of(table.get(key), f"{key}.", inputs, voice)
    for key, inputs in LISTS.items():
        values |= forms.values_of_list(table.get(key), key, inputs, voice)
    for index, (name, fields) in enumerate(_by_name(table).items()):
        values |= {f"drawn.{index}.was": "", f"drawn.{index}.name": name}
        values |= {
            f"drawn.{index}.{key}": _NUMBER.shown(forms.at(table, field), voice)
            for key, field in fields.items()
        }
    return values


def text_of(spec: SpecFile) -> str:
    """Whatever its code page."""
    return TomlFile(spec.content, spec.name).text


def checked(base: bytes, values: Values, voice: Voice) -> Checked:
    """`base` is the spec that is being edited, or empty for a new one."""
    content = base
    try:
        for changes in _steps(_table(base), values, voice):
            content = edited(content, changes) if changes else content
        plan = plan_of(SpecFile("part.toml", content or b"[part]"))
    except SpecError as error:
        faults = faults_by_field(error, _field_names(values), voice)
        faults |= {
            name: voice("form.missing") for name in faults if name.endswith(".name") and not values.get(name)
        }
        return Checked(content=content, plan=None, faults=faults)
    return Checked(content=content, plan=plan, faults=_faults_of_names(values, voice))


def names_in(plan: Plan, voice: Voice, of_each_hole: bool = False) -> dict[str, str]:
    """The readings that a plan knows, each with people's name for it."""
    named = PlanVoice(plan, voice.lang, voice.face)
    holes = {size.name for pattern in plan.patterns for size in pattern.diameters}
    names = [name for name in plan.characteristics if name not in holes]
    for pattern in plan.patterns:
        names.append(pattern.position)
        if not of_each_hole:
            names.append(pattern.any_diameter)
            continue
        names.append(f"{pattern.name}.gauge")
        for hole in ("*", *map(str, range(1, len(pattern.points) + 1))):
            names += [f"{pattern.name}.{hole}.{kind}" for kind in ("x", "y", "diameter", "position")]
    return {name: named.name(name) for name in names}


def with_names(spec: SpecFile, meanings: Mapping[str, str]) -> bytes:
    """The spec, with an alias for each of a file's names, or with that name among those that it ignores."""
    changes: Changes = {("aliases", name): meant for name, meant in meanings.items() if meant != IGNORE}
    if ignored := [name for name, meant in meanings.items() if meant == IGNORE]:
        changes["inspection", "ignore"] = list(dict.fromkeys([*plan_of(spec).ignore, *ignored]))
    content = edited(spec.content, changes, spec.name)
    plan_of(SpecFile(spec.name, content))
    return content


def faults_by_field(error: SpecError, names: Mapping[Field, str], voice: Voice) -> dict[str, str]:
    """A fault stands at its field, or else at the nearest group that holds it."""
    faults: dict[str, str] = {}
    for fault in error.faults:
        holders = (fault.field[:length] for length in range(len(fault.field), 0, -1))
        name = next((names[field] for field in holders if field in names), "")
        key = getattr(fault.message, "key", "")
        if key in _MISSING and fault.field in names:
            text = voice("form.missing")
        elif key in _IN_A_FORM and name:
            text = voice(_IN_A_FORM[key])
        elif name:
            text = voice.text(fault.message)
        else:
            text = fault.worded(voice)
        faults[name] = f"{faults[name]}\n{text}" if name in faults else text
    return faults


def field_names(values: Mapping[str, str]) -> dict[Field, str]:
    """The name of each field and each group of a form, by its way into the file."""
    names: dict[Field, str] = {}
    for name in values:
        keys = name.split(".")
        for length in range(1, len(keys) + 1):
            names[tuple(int(key) if key.isdecimal() else key for key in keys[:length])] = ".".join(
                keys[:length]
            )
    return names


def _field_names(values: Values) -> dict[Field, str]:
    names = field_names(values) | {("part",): "part.number"}
    for index, own in enumerate(forms.entries(values, "drawn")):
        names["limits", own.get("name", "")] = f"drawn.{index}.name"
        names |= {field: f"drawn.{index}.{key}" for key, field in _usual_fields(own.get("name", "")).items()}
    return names


def _table(content: bytes) -> dict[str, Any]:
    file = TomlFile(content, "part.toml")
    file.raise_faults()
    return file.table


def _kind_of(table: dict[str, Any]) -> str:
    standard = designation_key(str(forms.at(table, ("sprocket", "standard"))))
    if "sprocket" in table:
        return next((key for key in ("tcvn1785", "iso606") if standard.startswith(key.upper())), "tcvn6375")
    return next((key for key in _SUBJECTS if key in table), "plain")


def _steps(table: dict[str, Any], values: Values, voice: Voice) -> list[Changes]:
    def of_table(key: str, inputs: Any, before: Any) -> Changes:
        return forms.changes_of(before, (key,), inputs, forms.within(values, f"{key}."), voice)

    chosen = values.get("kind", "")
    kind, is_another = KINDS.get(chosen, KINDS["plain"]), chosen != _kind_of(table)
    steps = [of_table("part", TABLES["part"], table.get("part"))]
    if is_another:
        steps.append({(key,): None for key in _SUBJECTS})
    if is_another and kind.table:
        steps.append({(kind.table,): {"standard": kind.standard} if kind.standard else {"designation": ""}})
    steps.append(of_table(kind.table, kind.inputs, None if is_another else table.get(kind.table)))
    for key, inputs in LISTS.items():
        steps += forms.changes_of_list(table.get(key), key, inputs, values, voice)
    steps += [of_table(key, TABLES[key], table.get(key)) for key in ("acceptance", "inspection")]
    return [*steps, *_changes_by_name(table, values, voice)]


def _usual_fields(name: str) -> dict[str, Field]:
    return {key: (table, name, *rest) for key, (table, *rest) in BY_NAME.items()}


def _by_name(table: dict[str, Any]) -> dict[str, dict[str, Field]]:
    """Where the file says something of a characteristic. A name without quotes has several keys."""
    found: dict[str, dict[str, Field]] = {}
    for key, (holder, *rest) in BY_NAME.items():
        held = table.get(holder)
        for keys, _ in entries(held if isinstance(held, dict) else {}, of_tables=bool(rest)):
            if forms.at(table, field := (holder, *keys, *rest)) is not None:
                found.setdefault(".".join(keys), {})[key] = field
    return found


def _faults_of_names(values: Values, voice: Voice) -> dict[str, str]:
    """The file cannot show these: an entry without a name would be dropped, and so would the first of two."""
    faults, seen = {}, set()
    for index, own in enumerate(forms.entries(values, "drawn")):
        name = own.get("name", "")
        if name and name in seen:
            faults[f"drawn.{index}.name"] = voice("form.twice")
        elif not name and any(own.get(key, "").strip() for key in BY_NAME):
            faults[f"drawn.{index}.name"] = voice("form.missing")
        seen.add(name)
    return faults


def _changes_by_name(table: dict[str, Any], values: Values, voice: Voice) -> list[Changes]:
    before, changes = _by_name(table), Changes()
    typed = {own["name"]: own for own in forms.entries(values, "drawn") if own.get("name")}
    emptied = Changes()
    for name in before | typed:
        fields = _usual_fields(name) | before.get(name, {})
        texts = {key: typed.get(name, {}).get(key, "") for key in fields}
        for key, field in fields.items():
            if texts[key] != _NUMBER.shown(forms.at(table, field), voice):
                changes[field] = _NUMBER.value(texts[key])
        limits = fields["lower"][:-1]
        if not (texts["lower"] + texts["upper"]).strip() and set(forms.at(table, limits) or ["-"]) <= {
            "lower",
            "upper",
        }:
            emptied[limits] = None
    return [changes, emptied]
