"""Checks one value against its type. It forgives what can mean only one thing, and explains the rest."""

import datetime
import json
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import msgspec

from qc.core.dates import parse_date
from qc.core.errors import InputError
from qc.core.numbers import plain
from qc.core.text import fold, quoted
from qc.spec.choices import Choice, chosen
from qc.spec.faults import Faults
from qc.spec.numbers import number_in, thread_diameter
from qc.wording import Message

_TRUTHS = {"true": True, "false": False, "co": True, "khong": False}
_KINDS = {
    float: "number",
    int: "whole",
    str: "text",
    bool: "truth",
    list: "list",
    tuple: "point",
    dict: "table",
    datetime.date: "date",
}


def checked_value(key: str, written: object, annotation: Any, faults: Faults) -> Any:
    """The value as the model wants it; None if it is at fault. `faults` is the view from this value."""
    wanted, bounds = _unwrapped(annotation)
    if isinstance(written, list) and (entry_type := _entry_type(wanted, written)):
        entries = [checked_value(key, entry, entry_type, faults.at(n)) for n, entry in enumerate(written)]
        if None in entries:
            return None
        written = entries

    def converted() -> Any:
        _check_brackets(key, written, wanted)
        value = _forgiven(key, written, wanted)
        try:
            return msgspec.convert(value, annotation)
        except (msgspec.ValidationError, OverflowError):
            is_entry = faults.field[-1] != key
            raise InputError(
                _explained(key, written, _wanted(key, value, wanted, bounds), is_entry)
            ) from None

    return faults.attempt(converted)


def as_written(value: object) -> str:
    """A value much as the spec has it, cut short if it is long."""
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, bool | list | dict):
        return quoted(json.dumps(value, ensure_ascii=False, default=str))[1:-1]
    return quoted(str(value))[1:-1]


def _unwrapped(annotation: Any) -> tuple[Any, msgspec.Meta]:
    """The type and its bounds. Of a union, the first stands for all."""
    if get_origin(annotation) in (Union, UnionType):
        annotation = get_args(annotation)[0]
    if get_origin(annotation) is Annotated:
        wanted, bounds = get_args(annotation)
        return wanted, bounds
    return annotation, msgspec.Meta()


def _entry_type(wanted: Any, written: list[Any]) -> Any:
    """The type of each entry, if a list is wanted here, or a point and this is as long as one."""
    is_point = get_origin(wanted) is tuple and len(written) == len(get_args(wanted))
    if get_origin(wanted) is list or is_point:
        return get_args(wanted)[0]
    return None


def _check_brackets(key: str, written: object, wanted: Any) -> None:
    """[table] and [[table]] are easily mixed up."""
    wants_tables = get_origin(wanted) is list and get_origin(get_args(wanted)[0]) is dict
    if wants_tables and isinstance(written, dict):
        raise InputError(Message("spec_value.double_brackets", key=key))
    has_tables = isinstance(written, list) and any(isinstance(entry, dict) for entry in written)
    if get_origin(wanted) is dict and has_tables:
        raise InputError(Message("spec_value.single_brackets", key=key))


def _forgiven(key: str, written: object, wanted: Any) -> object:
    if get_origin(wanted) is Literal:
        return _choice(key, written, get_args(wanted))
    if wanted is datetime.date:
        return parse_date(str(written)) or written
    if not isinstance(written, str):
        return written
    if wanted is bool:
        return _TRUTHS.get(fold(written), written)
    if wanted not in (float, int):
        return written
    if key == "fastener" and (diameter := thread_diameter(written)):
        return diameter
    number = number_in(key, written)
    return written if number is None else number


def _choice(key: str, written: object, choices: tuple[str | int, ...]) -> str | int:
    choice = chosen(written, choices)
    if choice is None:
        offered = [Choice(value) for value in choices]
        raise InputError(Message("spec_value.choice", key=key, value=as_written(written), choices=offered))
    return choice


def _explained(key: str, written: object, wanted: Message, is_entry: bool) -> Message:
    if is_entry:
        return Message("spec_value.entry", key=key, value=as_written(written), wanted=wanted)
    return Message("spec_value.must_be", key=key, value=as_written(written), wanted=wanted)


def _wanted(key: str, value: object, wanted: Any, bounds: msgspec.Meta) -> Message:
    """What the value should have been."""
    kind = get_origin(wanted) or wanted
    if kind in (float, int) and isinstance(value, kind | int) and not isinstance(value, bool):
        return _within(value, Message(f"spec_wanted.a_{_KINDS[kind]}"), bounds)
    if kind is list and isinstance(value, list):
        return Message("spec_wanted.length", least=bounds.min_length, most=bounds.max_length)
    if kind is str and value == "":
        return Message("spec_wanted.not_empty")
    if key.endswith("tolerance"):
        return Message("spec_wanted.tolerance")
    if key == "fastener":
        return Message("spec_wanted.fastener")
    return Message(f"spec_wanted.{_KINDS[kind]}")


def _within(value: Any, kind: Message, bounds: msgspec.Meta) -> Message:
    """The bound that a number has crossed."""
    if bounds.le is not None and not value <= bounds.le:
        return Message("spec_wanted.at_most", kind=kind, bound=plain(bounds.le))
    if bounds.ge is None or value <= 0 < bounds.ge < 1:
        return Message("spec_wanted.positive", kind=kind)
    return Message("spec_wanted.at_least", kind=kind, bound=plain(bounds.ge))
