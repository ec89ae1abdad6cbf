"""Hands `[sprocket]` to the standard that it names."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from inspect import Parameter, signature

from qc.core.errors import suggestion
from qc.core.numbers import clean
from qc.core.text import designation_key
from qc.plan import Characteristic, Subject
from qc.spec import drawing, model
from qc.spec.blame import blaming
from qc.spec.faults import Faults, FieldError, about
from qc.spec.tables import convert, fields_of
from qc.standards import iso606
from qc.standards.tcvn1785 import sprocket as tcvn1785
from qc.standards.tcvn6375 import sprocket as tcvn6375
from qc.wording import Message


@dataclass(frozen=True, kw_only=True)
class SprocketStandard:
    """A standard that `[sprocket]` can name."""

    build: Callable[..., Subject]
    """Its keyword arguments are the keys that it takes."""
    usual: dict[str, object]
    """Arguments that it takes with any count of teeth, to check that count where other keys are at fault."""
    coarse_bore: Message | None = None
    """What to say of a bore that is made coarser than the standard's, unless it allows that."""


SPROCKETS = {
    "TCVN 6375": SprocketStandard(build=tcvn6375.sprocket, usual={"chain": "208B"}),
    "ISO 1275": SprocketStandard(build=tcvn6375.sprocket, usual={"chain": "208B"}),
    "TCVN 1785": SprocketStandard(
        build=tcvn1785.sprocket,
        usual={"chain": "CL-19.05-25000", "grade": 2},
        coarse_bore=Message("note.coarse_bore"),
    ),
    "ISO 606": SprocketStandard(build=iso606.sprocket, usual={"chain": "08B-1"}),
}

_USUAL_TEETH = 20
"""A count that every standard has, to check the other keys where `teeth` is at fault."""

_YEAR = re.compile(r"(?<=6375):?(19)?98$|(?<=1785):?(19)?76$")
_NOT_FOR_THE_STANDARD = ("standard", "bore_tolerance")
_NOTHING_RESTS_ON = ("material", "bore", "fillet", "width_factor", "welded")
"""Keys that can be left out, when at fault, without making a standard miss them."""


def sprocket(table: model.Table, faults: Faults) -> Subject | None:
    """None if it is at fault."""
    given = convert(table, model.Sprocket, faults)
    faults.attempt(lambda: _check_bore_tolerance(given), needs=["bore", "bore_tolerance"])
    name = faults.attempt(lambda: _standard_named(given.standard), needs=["standard"])
    if name is None:
        return None
    subject = _built(SPROCKETS[name], given, _arguments(given, name, faults), faults)
    if subject is None or not faults.sound():
        return None
    return faults.attempt(lambda: _with_bore_tolerance(subject, given.bore_tolerance, SPROCKETS[name]))


def _standard_named(written: str) -> str:
    key = _YEAR.sub("", designation_key(written))
    for name in SPROCKETS:
        if designation_key(name) == key:
            return name
    raise FieldError("standard", Message("spec.standard", text=written, hint=suggestion(key, SPROCKETS)))


def _arguments(given: model.Sprocket, standard: str, faults: Faults) -> dict[str, object]:
    """The keys that the standard takes. Those that it lacks, or has no use for, are faults."""
    parameters = signature(SPROCKETS[standard].build).parameters
    arguments = {}
    for key, field in fields_of(model.Sprocket).items():
        if key in _NOT_FOR_THE_STANDARD or not faults.sound(key):
            continue
        value, parameter = getattr(given, field.name), parameters.get(field.name)
        if value is None:
            if parameter and parameter.default is Parameter.empty:
                faults.at(key).add(Message("spec.standard_needs", standard=standard, key=key))
        elif parameter:
            arguments[field.name] = value
        else:
            faults.at(key).add(Message("spec.not_of_standard", standard=standard, key=key))
    return arguments


def _built(
    standard: SprocketStandard, given: model.Sprocket, arguments: dict[str, object], faults: Faults
) -> Subject | None:
    """A standard stops at its first fault. So after one, the teeth and the other keys are tried apart."""
    parameters = signature(standard.build).parameters
    others = [
        key
        for key, field in fields_of(model.Sprocket).items()
        if field.name in parameters and key not in ("teeth", *_NOTHING_RESTS_ON)
    ]

    def build(chosen: dict[str, object]) -> Subject:
        with blaming(given):
            return standard.build(**chosen)

    if subject := faults.attempt(lambda: build(arguments), needs=["teeth", *others]):
        return subject
    if faults.sound("teeth"):
        faults.attempt(lambda: build(standard.usual | {"teeth": arguments["teeth"]}))
    else:
        faults.attempt(lambda: build(arguments | {"teeth": _USUAL_TEETH}), needs=others)
    return None


def _check_bore_tolerance(given: model.Sprocket) -> None:
    if given.bore_tolerance is None:
        return
    if given.bore is None:
        raise FieldError("bore", Message("spec.needs_bore"))
    with about("bore_tolerance"):
        drawing.deviations(given.bore_tolerance, given.bore)


def _with_bore_tolerance(subject: Subject, tolerance: str | None, standard: SprocketStandard) -> Subject:
    if tolerance is None:
        return subject
    sizes, notes = list(subject.characteristics), list(subject.notes)
    for index, size in enumerate(sizes):
        if size.name == "bore":
            sizes[index] = drawing.override(size, model.Limit(tolerance=tolerance))
            if standard.coarse_bore and _width(sizes[index]) > _width(size):
                notes.append(standard.coarse_bore)
    return replace(subject, characteristics=tuple(sizes), notes=tuple(notes))


def _width(size: Characteristic) -> float:
    assert size.lower is not None and size.upper is not None
    return clean(size.upper - size.lower)
