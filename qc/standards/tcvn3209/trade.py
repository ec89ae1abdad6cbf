"""Widening one direction at the cost of the other (3.2)."""

import math
from collections.abc import Iterable
from itertools import pairwise

from qc.core.errors import refusal
from qc.core.numbers import NOISE, plain
from qc.plan import ElementRule, Pattern
from qc.plan.pattern import Holes
from qc.standards.tcvn3209.arrangement import Layout
from qc.wording import Figure

# The two kinds of size that together keep a hole inside its square.
_DIRECTIONS: dict[str, tuple[str, str]] = {
    Layout.TO_ONE_PLANE: ("dx", "y"),
    Layout.ROW: ("distance", "offset"),
    Layout.TO_TWO_PLANES: ("x", "y"),
    Layout.GRID: ("dx", "dy"),
    Layout.FEW_ABOUT_A_CENTRE: ("radius", "angle"),
    Layout.CIRCLE: ("circle_diameter", "angle"),
    Layout.ABOUT_A_CENTRE: ("radius", "angle"),
}


def check_trade(standard: Pattern, drawn: Pattern) -> None:
    """Refuse limits from a drawing that let an axis leave Δ.

    The tables' own rounding passes Δ a little, so what they allow is never refused.
    """
    if standard.layout not in _DIRECTIONS or standard.square is None:
        return
    kinds = _DIRECTIONS[standard.layout]
    by_drawing = _reaches(drawn, kinds)
    for hole, by_table in _reaches(standard, kinds).items():
        allowed = max(standard.delta, math.sqrt(2) * standard.square, math.hypot(*by_table))
        first, second = by_drawing[hole]
        distance = math.hypot(first, second)
        if distance > allowed + NOISE:
            raise refusal(
                None,
                "tcvn3209.trade",
                first=kinds[0],
                second=kinds[1],
                hole=hole + 1,
                name=standard.name,
                distance=Figure(f"√({plain(first, 4)}² + {plain(second, 4)}²) = {distance:.4f}"),
                delta=float(standard.delta),
            )


def _reaches(pattern: Pattern, kinds: tuple[str, str]) -> dict[int, tuple[float, float]]:
    """How far a hole may move in each direction, for the holes that are limited in both."""
    first, second = _reach(pattern, kinds[0]), _reach(pattern, kinds[1])
    return {hole: (first[hole], second[hole]) for hole in sorted(first.keys() & second.keys())}


def _reach(pattern: Pattern, kind: str) -> dict[int, float]:
    """How far the limits on one kind of size let each hole move, in mm."""
    rule = next((rule for rule in pattern.rules if rule.kind == kind), None)
    if rule is None or rule.deviations is None:
        return {}
    reach: dict[int, float] = {}
    for holes in _telling_sizes(pattern, rule):
        # A grid's steps run from hole 1, which stays where it is.
        moving = holes[1:] if pattern.layout == Layout.GRID else holes
        for hole in moving:
            reach[hole] = max(reach.get(hole, 0.0), _movement(pattern, rule, holes, hole))
    return reach


def _telling_sizes(pattern: Pattern, rule: ElementRule) -> Iterable[Holes]:
    """A rule's sizes. Of a large pattern's many pairs, neighbours stand for all that the drawing leaves."""
    if rule.over != "pairs" or pattern.listed:
        return pattern.members(rule)
    drawn = {holes for kind, holes in pattern.drawing if kind == rule.kind}
    return drawn.union(pairwise(range(len(pattern.points))))


def _movement(pattern: Pattern, rule: ElementRule, holes: Holes, hole: int) -> float:
    """How far one size lets one of its holes move, in mm."""
    size, true = pattern.size(rule, holes), pattern.nominal(rule.kind, holes)
    deviation = max(abs(limit - true) for limit in (size.lower, size.upper) if limit is not None)
    if rule.over == "pairs" or rule.kind == "circle_diameter":
        deviation /= 2  # shared by any two holes, or by the two ends of a diameter
    if rule.kind == "angle":
        return math.radians(deviation) * abs(pattern.points[hole] - pattern.centre)
    return deviation
