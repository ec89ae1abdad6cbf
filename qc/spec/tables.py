"""Checks a table against its model, key by key, so that every fault is found."""

from collections.abc import Iterator
from functools import cache
from typing import Any, TypeVar

from msgspec import Struct, structs

from qc.core.errors import suggestion
from qc.core.text import nearest
from qc.spec.faults import Faults
from qc.spec.model import Table
from qc.spec.values import checked_value
from qc.wording import Message

T = TypeVar("T", bound=Struct)


def convert(table: Table, model: type[T], faults: Faults) -> T:
    """A table as its model. A key at fault has its default, or None: ask `faults.sound` before using it."""
    fields = fields_of(model)
    values: dict[str, Any] = {field.name: None for field in fields.values() if field.required}
    for key, written in table.items():
        if key not in fields:
            _note_unknown(key, table, model, faults)
            continue
        value = checked_value(key, written, fields[key].type, faults.at(key))
        if value is not None:
            values[fields[key].name] = value

    for key, field in fields.items():
        if field.required and key not in table and faults.sound(key):
            shown = f"[{key}]" if field.type == Table else key
            faults.at(key).add(Message("spec_value.missing", key=shown))
    return model(**values)


@cache
def fields_of(model: type[Struct]) -> dict[str, structs.FieldInfo]:
    """By the keys that a spec gives them."""
    return {field.encode_name: field for field in structs.fields(model)}


def entries(table: Table, of_tables: bool = False) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each entry with the keys that lead to it: a dotted name without quotes makes tables within tables."""
    for key, value in table.items():
        if _holds_entries(value, of_tables):
            for keys, inner in entries(value, of_tables):
                yield (key, *keys), inner
        else:
            yield (key,), value


def _holds_entries(value: object, of_tables: bool) -> bool:
    if not isinstance(value, dict) or not value:
        return False
    return not of_tables or all(isinstance(inner, dict) for inner in value.values())


def _note_unknown(key: str, table: Table, model: type[Struct], faults: Faults) -> None:
    """The key that was probably meant is not missed as well."""
    known = fields_of(model)
    faults.at(key).add(Message("spec_value.unknown_key", key=key, hint=suggestion(key, known)))
    for meant in nearest(key, (name for name in known if name not in table))[:1]:
        faults.at(meant).doubt()
