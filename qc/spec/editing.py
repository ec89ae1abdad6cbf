"""Changes a spec or a lab.toml, and writes it back with its comments and its order."""

import codecs
import json
from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Array

from qc.spec.faults import Fault, Field, SpecError, leading_to
from qc.spec.model import Table
from qc.spec.statements import parsed, statements
from qc.spec.toml_file import TomlFile
from qc.wording import Message


def edited(content: bytes, changes: Mapping[Field, object], name: str = "spec.toml") -> bytes:
    """The file after these changes, made in order; in UTF-8, with the line ends that it had.

    A value sets its field, and makes the tables that lead to it. None removes the field, if it is there.
    The position one past the last adds an entry: `("holes", 2)` is a third `[[holes]]`.
    The result is TOML, but only `from_bytes` says whether it is a sound spec.
    """
    file = TomlFile(content, name)
    file.raise_faults()
    text, expected = file.text, file.table
    for field, value in changes.items():
        _change(expected, field, value)
        text = _rewritten(text, field, value, expected)
    mark = codecs.BOM_UTF8 if content.startswith(codecs.BOM_UTF8) else b""
    return mark + text.replace("\n", file.line_end).encode()


def _change(table: Table, field: Field, value: object) -> None:
    """Make the change in plain tables, against which the text is then checked."""
    try:
        if value is None:
            _remove(table, field)
        else:
            _put(table, field, json.loads(json.dumps(value)))
    except (LookupError, TypeError):
        raise _refusal(field, Message("spec_edit.no_such_field", field=_dotted(field))) from None


def _rewritten(text: str, field: Field, value: object, expected: Table) -> str:
    """The text after one change. It is read back, so that no other limit can move unseen."""
    try:
        changed = _without(text, field) if value is None else _with(text, field, value)
        if _essence(parsed(changed)) == _essence(expected):
            return changed
    except (TOMLKitError, ValueError):
        pass
    raise _refusal(field, Message("spec_edit.unfaithful", field=_dotted(field)))


def _without(text: str, field: Field) -> str:
    """Whole lines are cut out here, as tomlkit would take the next table's comments with a table."""
    lines: list[str | None] = list(text.split("\n"))
    start = None
    for statement in statements(text):
        if statement.field is None or statement.field[: len(field)] != field:
            start = None
            continue
        start = start or statement.line
        for number in range(start, statement.last_line + 1):
            lines[number - 1] = None
        start = statement.last_line
    if None in lines:
        return "\n".join(line for line in lines if line is not None)
    document = tomlkit.parse(text)
    _remove(document, field)
    return tomlkit.dumps(document)


def _with(text: str, field: Field, value: object) -> str:
    """tomlkit gets the text only to the end of the field's table, as later comments belong to the next."""
    lines = text.split("\n")
    end = _last_line(text, field) or len(lines)
    head = "\n".join(lines[:end]).rstrip("\n") + "\n"
    document = tomlkit.parse(head if head.strip() else "")
    holder, rest = _deepest(document, field)
    reached = field[: len(field) - len(rest) + 1]
    _set(holder, rest[0], _item(reached, _nested(rest[1:], value), holder))
    tail = lines[end:] or [""]
    return "\n".join([tomlkit.dumps(document).rstrip("\n"), *tail])


def _last_line(text: str, field: Field) -> int | None:
    """Where the field ends; or, if it is new, the innermost table that will hold it."""
    ends: dict[Field, int] = {}
    for statement in statements(text):
        for holder in leading_to(statement.field or ())[:-1]:
            ends[holder] = statement.last_line
    return next((ends[holder] for holder in leading_to(field) if holder in ends), None)


def _item(field: Field, value: Any, holder: Any) -> Any:
    """A table gets a heading of its own, but for one like `circle`, which stays on its key's line."""
    is_entry = isinstance(field[-1], int) and not isinstance(holder, Array)
    if isinstance(value, dict) and not (len(field) == 1 or field[0] == "limits" or is_entry):
        inline = tomlkit.inline_table()
        inline.update(value)
        return inline
    if isinstance(value, dict):
        return {key: _item((*field, key), inner, None) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_item((*field, index), inner, None) for index, inner in enumerate(value)]
    return value


def _put(table: Any, field: Field, value: object) -> None:
    holder, rest = _deepest(table, field)
    _set(holder, rest[0], _nested(rest[1:], value))


def _remove(table: Any, field: Field) -> None:
    holder, rest = _deepest(table, field)
    if len(rest) == 1 and _has(holder, rest[0]):
        del holder[rest[0]]


def _deepest(table: Any, field: Field) -> tuple[Any, Field]:
    """The innermost table or list on the way to a field that exists already, and the way from there."""
    while len(field) > 1 and _has(table, field[0]):
        table, field = table[field[0]], field[1:]
    return table, field


def _has(holder: object, key: str | int) -> bool:
    if isinstance(key, int):
        return isinstance(holder, list) and 0 <= key < len(holder)
    return isinstance(holder, Mapping) and key in holder


def _set(holder: Any, key: str | int, value: object) -> None:
    if isinstance(holder, list) and key == len(holder):
        holder.append(value)
    elif _has(holder, key) or (isinstance(holder, MutableMapping) and isinstance(key, str)):
        holder[key] = value
    else:
        raise LookupError(key)


def _nested(field: Field, value: object) -> object:
    """The value inside the new tables and lists that a field leads through."""
    for key in reversed(field):
        if isinstance(key, str):
            value = {key: value}
        elif key == 0:
            value = [value]
        else:
            raise LookupError(key)
    return value


def _essence(table: Table | None) -> str:
    """What a file says, whatever its order. An empty table says nothing, nor does an empty list of them."""
    return json.dumps(_pruned(table), sort_keys=True, default=str)


def _pruned(value: object) -> object:
    if isinstance(value, list):
        return [_pruned(entry) for entry in value]
    if isinstance(value, dict):
        pruned = {key: _pruned(inner) for key, inner in value.items()}
        return {key: inner for key, inner in pruned.items() if inner not in ({}, [])}
    return value


def _dotted(field: Field) -> str:
    return ".".join(map(str, field))


def _refusal(field: Field, message: Message) -> SpecError:
    return SpecError([Fault(field=field, message=message)])
