"""Reading TOML into typed tables, with errors that an inspector can act on."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any, Literal, TypeVar, get_args, get_origin

import msgspec

from qc.core.errors import InputError
from qc.core.files import marked_encoding
from qc.core.text import designation_key, did_you_mean, quoted
from qc.spec.model import Table

LARGEST_FILE = 4 * 2**20

T = TypeVar("T", bound=msgspec.Struct)

_KINDS = {
    "float": "a number, without quotes and with a decimal point",
    "int": "a whole number",
    "str": "text in quotes",
    "bool": "true or false",
    "array": "a list in square brackets",
    "object": "a table",
}


def parse(data: bytes) -> Table:
    encoding = marked_encoding(data) or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not UTF-8 text; save the file again and choose UTF-8") from None
    text = re.sub(r"\r\n?", "\n", text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        written = " in " + quoted(text.split("\n")[int(place[1]) - 1].strip()) if place else ""
        raise InputError(
            f"not valid TOML: {error}{written}. Text needs straight quotes, numbers a decimal point, "
            "and each key may stand only once"
        ) from None


def convert(raw: Table, model: type[T]) -> T:
    """A table as its model. The words of a fixed choice may come in any case."""
    fields = {field.encode_name: field for field in msgspec.structs.fields(model)}
    values = {}
    for key, value in raw.items():
        if key not in fields:
            raise InputError(f"unknown key {quoted(key)}{did_you_mean(key, fields)}")
        if choices := _choices(fields[key].type):
            chosen = [c for c in choices if designation_key(str(c)) == designation_key(str(value))]
            if not chosen:
                listed = ", ".join(f'"{c}"' if isinstance(c, str) else str(c) for c in choices)
                raise InputError(f"{key} = {_written(value)} is not one of {listed}")
            value = chosen[0]
        values[key] = value
    for key, field in fields.items():
        if field.required and key not in raw:
            raise InputError(f"[{key}] is missing; add it" if key == "part" else f"{key} is missing; add it")
    try:
        return msgspec.convert(values, model)
    except msgspec.ValidationError as error:
        raise InputError(_explained(str(error), raw)) from None


def flattened(table: Table, tables: bool = False) -> Iterator[tuple[str, Any]]:
    """Entries by their dotted names, whether or not these were quoted. With `tables`, each entry is one."""
    for key, value in table.items():
        nested = isinstance(value, dict) and value
        if nested and (not tables or all(isinstance(inner, dict) for inner in value.values())):
            yield from ((f"{key}.{name}", inner) for name, inner in flattened(value, tables))
        else:
            yield key, value


def _choices(annotation: Any) -> tuple[object, ...]:
    options = (annotation, *get_args(annotation))
    return next((get_args(option) for option in options if get_origin(option) is Literal), ())


def _written(value: object) -> str:
    return quoted(value) if isinstance(value, str) else quoted(str(value))[1:-1]


def _explained(error: str, raw: Table) -> str:
    match = re.match(r"Expected `(\w+)[^`]*`(.*?)(?:, got .*)? - at `\$\.(\w+)(.*)`", error)
    if not match:
        return error
    kind, bound, key, inside = match.groups()
    if isinstance(raw[key], dict) and kind == "array":
        return f"write [[{key}]] with double brackets, as there may be several"
    if isinstance(raw[key], list) and kind == "object" and not inside:
        return f"write [{key}] with single brackets, as there is only one"
    wanted = _KINDS.get(kind, kind)
    if bound:
        words = bound.replace(">=", "at least").replace("<=", "at most").replace(">", "over")
        wanted = wanted.partition(",")[0] + (words if "length" in words else f" that is{words}")
    if key == "tolerance":
        wanted += ', such as "±0.1", "0/-0.2" or "H7"'
    if inside:
        return f"an entry of {key} = {_written(raw[key])} must be {wanted}"
    return f"{key} = {_written(raw[key])} must be {wanted}"
