"""Between the fields of a form and a TOML file, whose comments and other keys stay as they are.

A field's name is the way to its key, as `holes.0.circle.count`. Each entry of a list also has the field
`was`, its place in the file, or empty if it is new.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from qc.core.numbers import plain
from qc.core.text import printable, tidy
from qc.spec.choices import chosen
from qc.spec.faults import Field
from qc.wording import Voice

Values = dict[str, str]
Changes = dict[Field, object]

_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,12}(?:[.,][0-9]{1,12})?|[.,][0-9]{1,12})")
_MOST_ENTRIES = 300
TRUTHS = ("true", "false")


@dataclass(frozen=True)
class Input:
    """One field. `key` may lead into an inner table, as `circle.count` does."""

    key: str
    kind: str = "text"
    """Or "number", "choice", "points", "date" or "lines"."""
    choices: Sequence[str | int] = ()
    """All that a choice may be; for a text, what to suggest."""
    is_rare: bool = False
    """The form keeps it folded away."""

    def shown(self, value: object, voice: Voice) -> str:
        """A value of the file, as the field's text."""
        if value is None:
            return ""
        if self.kind == "choice":
            known = chosen(str(value).lower() if isinstance(value, bool) else value, self.choices)
            return str(value if known is None else known)
        if self.kind == "points" and isinstance(value, list):
            return "\n".join(
                "; ".join(_number_text(own, voice) for own in _as_list(point)) for point in value
            )
        return _number_text(value, voice) if self.kind == "number" else str(value)

    def value(self, text: str) -> object:
        """What is not understood stays text, so that the file's own check finds the fault."""
        if not text.strip():
            return None
        if self.kind == "points":
            return [
                [number(own) for own in re.split(r"\s*;\s*|,?\s+", line.strip())]
                for line in text.strip().splitlines()
            ]
        if self.kind == "lines":
            return "\n".join(printable(tidy(line)) for line in text.strip().splitlines())
        if self.kind == "choice" and text in TRUTHS:
            return text == "true"
        is_numeric = self.kind == "number" or (self.kind == "choice" and _NUMBER.fullmatch(text))
        return number(text) if is_numeric else printable(tidy(text))


def number(text: str) -> object:
    """A point and a comma are both a decimal sign."""
    bare = tidy(text).replace("−", "-")
    if not _NUMBER.fullmatch(bare):
        return printable(bare)
    return int(bare) if bare.lstrip("+-").isdigit() else float(bare.replace(",", "."))


def at(table: Any, field: Field) -> Any:
    """The value that a field leads to; None if there is none."""
    for key in field:
        if isinstance(table, str):
            return None
        try:
            table = table[key]
        except (LookupError, TypeError):
            return None
    return table


def values_of(table: Any, prefix: str, inputs: Sequence[Input], voice: Voice) -> Values:
    """Of one table's fields."""
    return {prefix + own.key: own.shown(at(table, tuple(own.key.split("."))), voice) for own in inputs}


def values_of_list(tables: Any, key: str, inputs: Sequence[Input], voice: Voice) -> Values:
    """Of each entry's fields."""
    values: Values = {}
    for index, table in enumerate(tables if isinstance(tables, list) else ()):
        values |= values_of(table, f"{key}.{index}.", inputs, voice) | {f"{key}.{index}.was": str(index)}
    return values


def entries(values: Mapping[str, str], key: str) -> list[Values]:
    """Those of a list, in their order, each by its own keys."""
    found: list[Values] = []
    while len(found) < _MOST_ENTRIES and f"{key}.{len(found)}.was" in values:
        found.append(within(values, f"{key}.{len(found)}."))
    return found


def within(values: Mapping[str, str], prefix: str) -> Values:
    """The fields of one table, by its own keys."""
    return {name.removeprefix(prefix): text for name, text in values.items() if name.startswith(prefix)}


def after(values: Mapping[str, str], action: str) -> Values:
    """Once a button "add holes" or "remove holes 2" was pressed."""
    verb, key, index, *_ = [*action.split(), "", "", ""]
    kept = [own for place, own in enumerate(entries(values, key)) if (verb, str(place)) != ("remove", index)]
    if verb == "add":
        kept.append({"was": ""})
    elif verb != "remove":
        return dict(values)
    others = {name: text for name, text in values.items() if not name.startswith(f"{key}.")}
    return others | {f"{key}.{place}.{name}": own[name] for place, own in enumerate(kept) for name in own}


def changes_of(table: Any, field: Field, inputs: Sequence[Input], typed: Values, voice: Voice) -> Changes:
    """To one table. A field that still has the file's own text changes nothing."""
    changes: Changes = {}
    for own in inputs:
        keys, text = tuple(own.key.split(".")), typed.get(own.key, "").replace("\r\n", "\n")
        if text != own.shown(at(table, keys), voice):
            changes[(*field, *keys)] = own.value(text)
    for inner in {own.key.partition(".")[0] for own in inputs if "." in own.key}:
        if at(table, (inner,)) is not None and not any(map(str.strip, within(typed, f"{inner}.").values())):
            changes[(*field, inner)] = None
    return changes


def changes_of_list(
    tables: Any, key: str, inputs: Sequence[Input], values: Values, voice: Voice
) -> list[Changes]:
    """In steps, as an entry that is removed renumbers those after it. A new entry has at least its name."""
    before = {str(index): table for index, table in enumerate(tables if isinstance(tables, list) else ())}
    typed = entries(values, key)
    kept = {own["was"] for own in typed}
    steps: list[Changes] = [{(key, int(was)): None} for was in reversed(before) if was not in kept]
    for index, own in enumerate(typed):
        table = before.get(own["was"])
        changes = changes_of(table, (key, index), inputs, own, voice)
        if table is None:
            steps.append({(key, index): {inputs[0].key: ""}})
        steps.append(changes)
    return steps


def _number_text(value: object, voice: Voice) -> str:
    return voice.figures(plain(value)) if isinstance(value, float) else str(value)


def _as_list(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]
