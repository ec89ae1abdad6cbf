"""Hands `[sprocket]`, `[chain]` or `[bearing]` to its standard."""

import re
from collections.abc import Callable
from dataclasses import replace
from inspect import Parameter, signature

from msgspec import structs

from qc.core.errors import InputError, located
from qc.core.text import designation_key, did_you_mean, quoted
from qc.plan import Subject
from qc.spec import drawing, model, toml
from qc.standards import iso606
from qc.standards.tcvn1785 import sprocket as tcvn1785
from qc.standards.tcvn6375 import chain as tcvn6375_chain
from qc.standards.tcvn6375 import sprocket as tcvn6375
from qc.standards.tcvn8033 import bearing as tcvn8033

# A standard's keyword arguments are the keys that it takes in [sprocket].
SPROCKETS: dict[str, Callable[..., Subject]] = {
    "TCVN 6375": tcvn6375.sprocket,
    "ISO 1275": tcvn6375.sprocket,
    "TCVN 1785": tcvn1785.sprocket,
    "ISO 606": iso606.sprocket,
}


def subject(document: model.Document) -> Subject | None:
    makers = {"sprocket": _sprocket, "chain": _chain, "bearing": _bearing}
    given = [key for key in makers if getattr(document, key) is not None]
    if len(given) > 1:
        raise InputError(
            f"a spec describes one part, but this has [{given[0]}] and [{given[1]}]; make two specs"
        )
    if not given:
        return None
    with located(f"[{given[0]}]"):
        return makers[given[0]](getattr(document, given[0]))


def _sprocket(table: model.Table) -> Subject:
    given = toml.convert(table, model.Sprocket)
    key = re.sub(r"(?<=6375):?(19)?98$|(?<=1785):?(19)?76$", "", designation_key(given.standard))
    standard = next((name for name in SPROCKETS if designation_key(name) == key), None)
    if standard is None:
        raise InputError(f"standard = {quoted(given.standard)} is not known{did_you_mean(key, SPROCKETS)}")
    parameters = signature(SPROCKETS[standard]).parameters
    arguments = {}
    for field in structs.fields(given):
        value, parameter = getattr(given, field.name), parameters.get(field.name)
        if parameter and value is not None:
            arguments[field.name] = value
        elif parameter and parameter.default is Parameter.empty:
            raise InputError(f"{standard} needs {field.encode_name}; add it")
        elif value is not None and field.name not in ("standard", "bore_tolerance"):
            raise InputError(
                f"{field.encode_name} means nothing under {standard}; drop it, or check standard"
            )
    made = SPROCKETS[standard](**arguments)
    if given.bore_tolerance is None:
        return made
    if given.bore is None:
        raise InputError("bore_tolerance needs bore; add it")
    limit = model.Limit(tolerance=given.bore_tolerance)
    sizes = (drawing.override(size, limit) if size.name == "bore" else size for size in made.characteristics)
    return replace(made, characteristics=tuple(sizes))


def _chain(table: model.Table) -> Subject:
    given = toml.convert(table, model.Chain)
    return tcvn6375_chain.chain(
        given.designation, given.pitches, given.roller, given.attachments, given.fastener
    )


def _bearing(table: model.Table) -> Subject:
    given = toml.convert(table, model.Bearing)
    return tcvn8033.bearing(
        None if given.designation is None else str(given.designation),
        None if given.series is None else str(given.series).strip().zfill(2),
        given.bore,
        "Normal" if given.grade == "P0" else given.grade,
        given.capped,
    )
