"""`[limits]` for a pattern of holes: for one of its sizes, or for all of a kind."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from qc.core.errors import InputError, suggestion
from qc.core.numbers import clean
from qc.plan import Characteristic, ElementRule, Pattern
from qc.plan.pattern import Holes
from qc.spec import drawing, model
from qc.spec.faults import Faults, FieldError
from qc.standards.tcvn3209 import trade
from qc.wording import Message

# What follows the pattern's name: angle, *-*.angle, 2.diameter or 1-2.angle.
_SIZE = re.compile(r"(?:(?P<first>\d{1,9})(?:-(?P<second>\d{1,9}))?\.|\*(?:-\*)?\.)?(?P<kind>\w+)")


def with_overrides(standard: Pattern, overrides: Sequence[drawing.Override], faults: Faults) -> Pattern:
    """First the limits for a whole kind of size, then those for one. `faults` is the view from `[limits]`."""
    drawn = standard
    for entry in sorted(overrides, key=_names_a_hole):
        if entry.faults.sound():
            drawn = entry.faults.attempt(partial(_overridden, drawn, entry)) or drawn
    if overrides and all(entry.faults.sound() for entry in overrides):
        faults.attempt(lambda: trade.check_trade(standard, drawn))
    return drawn


def _names_a_hole(entry: drawing.Override) -> bool:
    return bool(re.search(r"\.\d", entry.name))


def _overridden(pattern: Pattern, entry: drawing.Override) -> Pattern:
    kind, holes = _size_named(pattern, entry.name)
    if kind == "diameter" and len(holes) < 2:
        return _with_diameters(pattern, holes, entry.given)
    if holes:
        return _with_one_size(pattern, kind, holes, entry.given)
    rules = list(pattern.rules)
    for index, rule in enumerate(rules):
        if rule.kind == kind:
            rules[index] = _whole_kind(pattern, rule, entry.given)
    return replace(pattern, rules=tuple(rules))


def _size_named(pattern: Pattern, name: str) -> tuple[str, Holes]:
    """The kind of size and its holes; no holes for all of the kind."""
    match = _SIZE.fullmatch(name.removeprefix(f"{pattern.name}."))
    kinds = ["diameter", *dict.fromkeys(rule.kind for rule in pattern.rules)]
    if match and match["kind"] == "position":
        raise InputError(Message("spec_holes.position"))
    if not match or match["kind"] not in kinds:
        hint = suggestion(name.rpartition(".")[2], kinds)
        raise InputError(Message("spec_holes.no_such_kind", layout=pattern.layout, hint=hint))
    holes = tuple(int(number) - 1 for number in match.group("first", "second") if number)
    if not set(holes) <= set(range(len(pattern.points))):
        raise InputError(Message("spec_holes.no_such_hole", count=len(pattern.points)))
    return match["kind"], holes


def _with_diameters(pattern: Pattern, holes: Holes, given: model.Limit) -> Pattern:
    sizes = list(pattern.diameters)
    for hole in holes or range(len(sizes)):
        sizes[hole] = drawing.checked(drawing.override(sizes[hole], given))
    return replace(pattern, diameters=tuple(sizes))


def _with_one_size(pattern: Pattern, kind: str, holes: Holes, given: model.Limit) -> Pattern:
    rule = pattern.rule_for(kind, holes)
    if rule is None or kind == "circle_diameter" or list(holes) != sorted(set(holes)):
        raise InputError(Message("spec_holes.no_such_size"))
    size = _two_sided(pattern.size(rule, holes), given)
    return replace(pattern, drawing={**pattern.drawing, (kind, holes): size})


def _whole_kind(pattern: Pattern, rule: ElementRule, given: model.Limit) -> ElementRule:
    if rule.kind != "circle_diameter" and given.tolerance is None:
        raise FieldError("tolerance", Message("spec_holes.kind_needs_tolerance"))
    row = pattern.kind_of_size(rule)
    size = _two_sided(row, given)
    assert size.lower is not None and size.upper is not None and row.nominal is not None
    stated = drawing.changed(row, given).derivation
    return replace(
        rule,
        deviations=(clean(size.lower - row.nominal), clean(size.upper - row.nominal)),
        clause=size.clause,
        derivation=Message("drawn.in_place_of", drawn=stated, standard=rule.derivation),
        basis="drawing",
    )


def _two_sided(size: Characteristic, given: model.Limit) -> Characteristic:
    if given.nominal not in (None, size.nominal):
        raise FieldError("nominal", Message("spec_holes.nominal"))
    drawn = drawing.checked(drawing.override(size, given))
    if drawn.lower is None or drawn.upper is None:
        raise InputError(Message("spec_holes.no_cell"))
    return drawn
