"""Checks a table against its model, key by key, so that every fault is found."""

from collections.abc import Iterator
from functools import cache
from typing import Any, TypeVar

from msgspec import Struct, structs

from qc.core.errors import suggestion
from qc.core.text import nearest, quoted, tidy
from qc.spec.faults import Faults
from qc.spec.model import HEADINGS, Audit, Circle, Document, Heading, Instrument, Lab, Table
from qc.spec.values import checked_value
from qc.wording import Message

T = TypeVar("T", bound=Struct)


def convert(table: Table, model: type[T], faults: Faults) -> T:
    """A table as its model. A key at fault has its default, or None: ask `faults.sound` before using it."""
    _note_unknown(table, model, faults)
    values: dict[str, Any] = {}
    for key, field in fields_of(model).items():
        value = None
        if key in table:
            value = checked_value(key, table[key], field.type, faults.at(key))
        elif field.required and faults.sound(key):
            shown = f"[{key}]" if field.type == Table else key
            faults.at(key).add(Message("spec_value.missing", key=shown))
        if value is not None or field.required:
            values[field.name] = value
    return model(**values)


@cache
def fields_of(model: type[Struct]) -> dict[str, structs.FieldInfo]:
    """By the keys that a spec gives them."""
    return {field.encode_name: field for field in structs.fields(model)}


def each_table(document: Document | Lab, key: str, faults: Faults) -> Iterator[tuple[Table, Faults]]:
    """Each `[[key]]`, with the view from it."""
    for index, table in enumerate(getattr(document, key)):
        label: Message | str = Message("spec.numbered_table", key=key, number=index + 1)
        if isinstance(table.get("name"), str):
            label = f"[[{key}]] {quoted(table['name'])}"
        yield table, faults.at(key, index, table=label)


def checked_entries(
    table: Table, faults: Faults, of_tables: bool = False
) -> Iterator[tuple[tuple[str, ...], Any]]:
    """To TOML, a.b and "a.b" are two keys. Here they are one name, so two values for it are a fault."""
    first_values: dict[str, Any] = {}
    for keys, value in entries(table, of_tables):
        name = tidy(".".join(keys))
        if name in first_values and first_values[name] != value:
            faults.at(*keys).add(Message("spec_name.twice", name=name))
        else:
            first_values[name] = value
            yield keys, value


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


def _note_unknown(table: Table, model: type[Struct], faults: Faults) -> None:
    """The key or the table that was probably meant is not missed as well."""
    known = fields_of(model)
    unknown = [key for key in table if key not in known]
    if homes := _homes(unknown, model):
        headings = [home.heading for home in homes]
        faults.at(unknown[0]).add(Message("spec_value.astray", keys=unknown, headings=headings))
        for home in homes:
            faults.whole_file().at(home.key).doubt()
        return
    for key in unknown:
        faults.at(key).add(Message("spec_value.unknown_key", key=key, hint=suggestion(key, known)))
        if meant := nearest(key, (name for name in known if name not in table)):
            faults.at(meant[0]).doubt()


def _homes(unknown: list[str], model: type[Struct]) -> list[Heading]:
    """The tables that take all these keys, as when a heading was forgotten or left as a comment."""
    if not unknown or model in (Lab, Instrument, Audit, Circle):
        return []
    if len(unknown) == 1 and nearest(unknown[0], fields_of(model)):
        return []
    return [home for home in HEADINGS if fields_of(home.model).keys() >= set(unknown)]
