"""A `[[holes]]` table, made into a pattern."""

import cmath
import math
import re
from dataclasses import dataclass, replace

from qc.core.errors import InputError
from qc.core.text import tidy
from qc.plan import Characteristic, Pattern
from qc.spec import drawing, model
from qc.spec.blame import blaming
from qc.spec.faults import Faults, FieldError, about
from qc.spec.tables import convert
from qc.standards.tcvn3209 import delta, layouts
from qc.wording import Figure, Message

_RADIUS_SLACK = 0.02
"""Holes on one circle differ this much in radius, in mm, when a drawing rounds their coordinates to 0.01."""

_DERIVING_DELTA = ("fastener", "joint", "clearance_share", "round")
_DATUM_OF_A_KEY = {"distance_uncertainty": "holes", "datum_size": "centre"}


@dataclass(frozen=True, kw_only=True)
class _Positions:
    points: tuple[complex, ...]
    centre: complex


def pattern(table: model.Table, faults: Faults) -> Pattern | None:
    """None if it is at fault."""
    given = convert(table, model.Holes, faults)
    circle = None
    if given.circle is not None:
        circle = convert(given.circle, model.Circle, faults.at("circle"))

    faults.attempt(lambda: _check_name(given.name), needs=["name"])
    positions = faults.attempt(lambda: _positions(given, circle), needs=["circle", "at", "centre", "datum"])
    if positions and given.base_hole is not None and given.base_hole > len(positions.points):
        faults.at("base_hole").add(
            Message("spec_holes.base_hole", hole=given.base_hole, count=len(positions.points))
        )
    _check_keys_of_a_datum(given, faults)
    size = faults.attempt(lambda: _diameter(given), needs=["diameter", "tolerance"])
    chosen = faults.attempt(lambda: _delta(given, size), needs=["delta", *_DERIVING_DELTA])
    if positions is None or size is None or chosen is None:
        return None
    return faults.attempt(lambda: _pattern(given, positions, size, chosen), needs=["name", "base_hole"])


def _pattern(given: model.Holes, positions: _Positions, size: Characteristic, chosen: delta.Delta) -> Pattern:
    name, points = tidy(given.name), positions.points
    on_circle = given.circle is not None or given.centre is not None
    base = None if given.base_hole is None else given.base_hole - 1
    with blaming(given):
        elements = layouts.element_rules(points, positions.centre, on_circle, given.datum, chosen.value, base)
    return Pattern(
        name=name,
        points=points,
        centre=positions.centre,
        datum=given.datum,
        layout=elements.layout,
        delta=chosen.value,
        clause=chosen.clause,
        derivation=chosen.derivation,
        basis=chosen.basis,
        errata=chosen.errata,
        diameters=tuple(replace(size, name=f"{name}.{hole + 1}.diameter") for hole in range(len(points))),
        rules=elements.rules,
        dependent=given.dependent,
        referee=given.referee,
        square=delta.coordinate(chosen.value),
        along=elements.along,
        distance_uncertainty=given.distance_uncertainty,
    )


def _check_keys_of_a_datum(given: model.Holes, faults: Faults) -> None:
    for key, datum in _DATUM_OF_A_KEY.items():
        if getattr(given, key) is not None and given.datum != datum and faults.sound("datum"):
            faults.at(key).add(Message(f"spec_holes.{key}_needs_datum"))


def _check_name(name: str) -> None:
    if not tidy(name) or re.search(r"[.*?]", name):
        raise FieldError("name", Message("spec_holes.name", name=tidy(name)))


def _positions(given: model.Holes, circle: model.Circle | None) -> _Positions:
    if (circle is None) == (given.at is None):
        raise InputError(Message("spec_holes.circle_or_at"))
    if circle is None:
        return _as_listed(given)
    if given.centre is not None:
        raise FieldError("centre", Message("spec_holes.centre_in_circle"))
    centre = complex(*circle.centre)
    angles = (math.radians(circle.start + 360 * hole / circle.count) for hole in range(circle.count))
    return _Positions(
        points=tuple(centre + cmath.rect(circle.diameter / 2, angle) for angle in angles), centre=centre
    )


def _as_listed(given: model.Holes) -> _Positions:
    numbers: dict[complex, int] = {}
    for number, (x, y) in enumerate(given.at or (), 1):
        first = numbers.setdefault(complex(x, y), number)
        if first != number:
            raise FieldError("at", Message("spec_holes.same_place", hole=number, first=first))
    if given.centre is None:
        return _Positions(points=tuple(numbers), centre=0j)

    centre = complex(*given.centre)
    radii = [abs(point - centre) for point in numbers]
    if given.datum != "centre" and max(radii) - min(radii) > _RADIUS_SLACK:
        raise FieldError("centre", Message("spec_holes.not_on_circle"))
    return _Positions(points=tuple(numbers), centre=centre)


def _diameter(given: model.Holes) -> Characteristic:
    size = Characteristic(
        name="",
        clause=drawing.DRAWING,
        derivation=Message("drawn.diameter", value=given.diameter),
        nominal=given.diameter,
        basis="drawing",
    )
    if given.tolerance is None:
        return replace(
            size, lower=given.diameter, derivation=Message("drawn.least_hole", size=size.derivation)
        )
    low, high = drawing.deviations(given.tolerance, given.diameter)
    return size.toleranced(low, high, Message("drawn.as_written", text=Figure(tidy(given.tolerance))))


def _delta(given: model.Holes, size: Characteristic | None) -> delta.Delta | None:
    """None if it follows from the holes' size, and that is at fault."""
    if given.delta is not None:
        for key in _DERIVING_DELTA:
            if getattr(given, key) is not None:
                raise FieldError(key, Message("spec_holes.delta_twice", key=key))
        return delta.from_drawing(given.delta)
    if given.fastener is None:
        raise FieldError("fastener", Message("spec_holes.no_delta"))
    if given.joint is None:
        raise FieldError("joint", Message("spec_holes.no_delta"))
    if size is None:
        return None
    assert size.lower is not None
    with about("fastener"):
        return delta.from_fastener(
            size.lower, given.fastener, given.joint, given.clearance_share or 1.0, given.round or "down"
        )
