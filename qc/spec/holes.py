"""A `[[holes]]` table, made into a pattern."""

import cmath
import math
import re
from collections.abc import Mapping
from dataclasses import replace

from qc.core.errors import InputError, located
from qc.core.numbers import clean, plain
from qc.core.text import did_you_mean, quoted, tidy
from qc.plan import Characteristic, ElementRule, Pattern
from qc.spec import drawing, model, toml
from qc.standards.tcvn3209 import delta, layouts, trade
from qc.wording import Voice


def pattern(given: model.Holes) -> Pattern:
    name = tidy(given.name)
    if not name or re.search(r"[.*?]", name):
        raise InputError(
            f"name = {quoted(name)} cannot hold . * or ?, as readings are named NAME.1.x; rename it"
        )
    points, centre = _positions(given)
    if given.base_hole is not None and given.base_hole > len(points):
        raise InputError(f"base_hole = {given.base_hole}, but the holes run from 1 to {len(points)}")
    size = _diameter(given)
    assert size.lower is not None
    chosen = _delta(given, size.lower)
    on_circle = given.circle is not None or given.centre is not None
    base = None if given.base_hole is None else given.base_hole - 1
    layout, rules = layouts.element_rules(points, centre, on_circle, given.datum, chosen.value, base)
    return Pattern(
        name,
        points,
        centre,
        given.datum,
        layout,
        chosen.value,
        chosen.clause,
        chosen.derivation,
        chosen.basis,
        chosen.errata,
        tuple(replace(size, name=f"{name}.{hole + 1}.diameter") for hole in range(len(points))),
        rules,
        given.dependent,
        given.referee,
        delta.coordinate(chosen.value),
    )


def with_overrides(standard: Pattern, limits: Mapping[str, model.Limit]) -> Pattern:
    """Apply the `[limits]` of a pattern: first those for a whole kind of size, then those for one."""
    drawn = standard
    for name in sorted(limits, key=lambda name: bool(re.search(r"\.\d", name))):
        with located(f"[limits.{quoted(name)}]"):
            drawn = _overridden(drawn, name, limits[name])
    if limits:
        with located("[limits]"):
            trade.check_trade(standard, drawn)
    return drawn


def _positions(given: model.Holes) -> tuple[tuple[complex, ...], complex]:
    if (given.circle is None) == (given.at is None):
        raise InputError("give either circle = { diameter = 50, count = 4 } or at = [[x, y], ...]")
    if given.circle is not None:
        if given.centre is not None:
            raise InputError("centre goes inside circle = { ... }")
        with located("circle"):
            circle = toml.convert(given.circle, model.Circle)
        centre = complex(*circle.centre)
        angles = (math.radians(circle.start + 360 * hole / circle.count) for hole in range(circle.count))
        return tuple(centre + cmath.rect(circle.diameter / 2, angle) for angle in angles), centre
    points = tuple(complex(x, y) for x, y in given.at or ())
    if len(set(points)) < len(points):
        twice = next(hole for hole, point in enumerate(points) if point in points[:hole])
        raise InputError(
            f"at lists hole {twice + 1} in the same place as hole {points.index(points[twice]) + 1}"
        )
    centre = complex(*given.centre) if given.centre else 0j
    radii = [abs(point - centre) for point in points]
    if given.centre and given.datum != "centre" and max(radii) - min(radii) > 0.02:
        raise InputError('the holes are not on one circle about centre; drop it, or set datum = "centre"')
    return points, centre


def _diameter(given: model.Holes) -> Characteristic:
    size = Characteristic("", "drawing", f"Ø{plain(given.diameter)}", given.diameter, basis="drawing")
    if given.tolerance is None:
        derivation = f"at least {Voice().text(size.derivation)}"
        derivation += "; without a tolerance there is no upper limit and no bonus"
        return replace(size, lower=given.diameter, derivation=derivation)
    return size.toleranced(*drawing.deviations(given.tolerance, given.diameter), tidy(given.tolerance))


def _delta(given: model.Holes, smallest_hole: float) -> delta.Delta:
    if given.delta is not None:
        for key in ("fastener", "joint", "clearance_share", "round"):
            if getattr(given, key) is not None:
                raise InputError(f"delta comes from the drawing and {key} would derive it; drop one of them")
        return delta.from_drawing(given.delta)
    if given.fastener is None or given.joint is None:
        raise InputError(
            'give fastener with joint = "A" (bolts) or "B" (screws, studs); or delta, a radius, from the'
            " drawing"
        )
    share, rounding = given.clearance_share or 1.0, given.round or "down"
    return delta.from_fastener(smallest_hole, given.fastener, given.joint, share, rounding)


def _overridden(pattern: Pattern, name: str, given: model.Limit) -> Pattern:
    match = re.fullmatch(r"(?:(\d+)(?:-(\d+))?\.|\*(?:-\*)?\.)?(\w+)", name.removeprefix(f"{pattern.name}."))
    kinds = ["diameter", *dict.fromkeys(rule.kind for rule in pattern.rules)]
    if match and match[3] == "position":
        raise InputError("the position's limit is delta in [[holes]], a radius; give it there")
    if not match or match[3] not in kinds:
        raise InputError(
            f"layout {pattern.layout} has no such size{did_you_mean(name.split('.')[-1], kinds)}"
        )
    kind, holes = match[3], tuple(int(number) - 1 for number in match.group(1, 2) if number)
    if any(not 0 <= hole < len(pattern.points) for hole in holes):
        raise InputError(f"the holes run from 1 to {len(pattern.points)}")
    if kind == "diameter" and len(holes) < 2:
        sizes = (
            drawing.checked(drawing.override(size, given)) if holes in ((), (hole,)) else size
            for hole, size in enumerate(pattern.diameters)
        )
        return replace(pattern, diameters=tuple(sizes))
    if not holes:
        rules = (_whole_kind(pattern, rule, given) if rule.kind == kind else rule for rule in pattern.rules)
        return replace(pattern, rules=tuple(rules))
    rule = pattern.rule_for(kind, holes)
    if rule is None or kind == "circle_diameter" or list(holes) != sorted(set(holes)):
        raise InputError("the layout has no such size; `qc limits` lists those that it has")
    size = _two_sided(pattern.size(rule, holes), given)
    return replace(pattern, drawing={**pattern.drawing, (kind, holes): size})


def _whole_kind(pattern: Pattern, rule: ElementRule, given: model.Limit) -> ElementRule:
    if rule.kind != "circle_diameter" and given.tolerance is None:
        raise InputError('sizes of a kind differ in their nominals, so give tolerance, such as "±0.1"')
    row = pattern.kind_of_size(rule)
    size = _two_sided(row, given)
    assert size.lower is not None and size.upper is not None and row.nominal is not None
    deviations = clean(size.lower - row.nominal), clean(size.upper - row.nominal)
    derivation = (
        Voice().text(size.derivation).partition(";")[0] + f"; in place of: {Voice().text(rule.derivation)}"
    )
    return replace(rule, deviations=deviations, clause=size.clause, derivation=derivation, basis="drawing")


def _two_sided(size: Characteristic, given: model.Limit) -> Characteristic:
    if given.nominal not in (None, size.nominal):
        raise InputError("the nominal follows from the holes' true positions; change those in [[holes]]")
    drawn = drawing.checked(drawing.override(size, given))
    if drawn.lower is None or drawn.upper is None:
        raise InputError("the table has no cell here, so give tolerance, or both lower and upper")
    return drawn
