"""Says what is wrong with each line that is not TOML, in words of our own."""

import re
import tomllib
from collections.abc import Iterator
from itertools import islice

from qc.core.place import Place
from qc.spec.faults import Faults, Field
from qc.spec.model import Table
from qc.spec.numbers import decimal_comma
from qc.spec.statements import Statement, parsed, statements
from qc.wording import Message

_MOST_FAULTS = 30
"""More broken lines than this are some other kind of file, and listing them all would help nobody."""

_UNREADABLE = "0001-01-01"
"""Stands for a broken value. No key takes a date, so nothing is ever built on it."""

# After an equals sign a comma cannot part two numbers. In a list it can, unless a zero leads the second.
_DECIMAL_COMMA = re.compile(r"=\s*([+-]?\d+,\d+)(?![\w.-]*\s*=|[\d.])|(?<![\d.])([+-]?\d+,0\d+)")
_LOOSE_NUMBER = re.compile(r"[+\-−–]?[.,]?\d[\d.,\s]*(?:mm)?")


def salvaged(text: str, file: str, faults: Faults) -> Table | None:
    """Note the faults of text that is not TOML, and give what the rest of it says.

    None where a key or a header is broken, since the lines around it can then not be trusted.
    """
    if not any(statement.field for statement in islice(statements(text), _MOST_FAULTS)):
        faults.add(Message("spec_text.no_spec"), Place(file))
        return None
    kept = [_kept(statement, message, file, faults) for statement, message in _judged(text)]
    if not faults.found:
        _note_clash(text, file, faults)
        return None
    if None in kept or len(faults.found) >= _MOST_FAULTS:
        return None
    return parsed("\n".join(filter(None, kept)))


def _judged(text: str) -> Iterator[tuple[Statement, Message | None]]:
    """Each statement with its fault, if it has one."""
    first_lines: dict[Field, int] = {}
    fault_count = 0
    for statement in statements(text):
        message = _fault_of(statement, first_lines)
        yield statement, message
        fault_count += message is not None
        if fault_count == _MOST_FAULTS or (statement.is_header and statement.field in first_lines):
            return
        if statement.field:
            first_lines.setdefault(statement.field, statement.line)


def _kept(statement: Statement, message: Message | None, file: str, faults: Faults) -> str | None:
    """Note the statement's fault, and give the text that can stand in its place; None if none can."""
    if message is None:
        return statement.text
    at_field = faults.at(*statement.field or ())
    at_field.add(message, Place(file, row=statement.line))
    if statement.field is None or statement.is_header:
        return None
    at_field.close()
    return "" if message.key == "spec_text.key_twice" else f"{statement.key} = {_UNREADABLE}"


def _fault_of(statement: Statement, first_lines: dict[Field, int]) -> Message | None:
    written = statement.text.strip().partition("\n")[0]
    if parsed(statement.text) is None:
        return _cause(statement, written)
    if statement.field not in first_lines:
        return None
    if statement.is_header:
        return Message("spec_text.table_twice", text=written, line=first_lines[statement.field])
    return Message("spec_text.key_twice", key=statement.key, line=first_lines[statement.field])


def _cause(statement: Statement, written: str) -> Message:
    if statement.is_header:
        return Message("spec_text.header", text=written)
    if "=" not in statement.bare:
        return Message("spec_text.no_equals", text=written)
    if parsed(f"{statement.key} = 0") is None:
        return Message("spec_text.key", key=statement.key)
    if comma := _DECIMAL_COMMA.search(statement.bare):
        return decimal_comma(statement.key, comma[1] or comma[2])
    return _cause_in_value(statement, written)


def _cause_in_value(statement: Statement, written: str) -> Message:
    key, value = statement.key, statement.bare.partition("=")[2].strip()
    if not value:
        return Message("spec_text.no_value", key=key)
    if value.lower() in ("true", "false"):
        return Message("spec_text.capitals", key=key, value=value.lower())
    if re.search("[\"'“”‘’]", re.sub('"x*"', "", value)):
        return Message("spec_text.quotes", text=written)
    if value.startswith(("[", "{")):
        return Message("spec_text.brackets", text=written)
    if re.fullmatch('"x*"', value) and "\\" in statement.text:
        return Message("spec_text.backslash", text=written)
    if '"' in value:
        return Message("spec_text.quotes", text=written)
    if _LOOSE_NUMBER.fullmatch(value):
        return Message("spec_text.number", key=key, value=value)
    return Message("spec_text.unquoted", key=key, value=value)


def _note_clash(text: str, file: str, faults: Faults) -> None:
    """Each line is sound alone, so one gives a name to a table that another has given to a value."""
    line = None
    try:
        tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        if match := re.search(r"at line (\d+)", str(error)):  # tomllib has it as data only from Python 3.14
            line = int(match[1])
    faults.add(Message("spec_text.clash"), Place(file, row=line))
