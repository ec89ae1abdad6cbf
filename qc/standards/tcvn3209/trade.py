"""Widening one direction at the cost of the other (3.2)."""

import math
from collections.abc import Iterable

from qc.core.errors import InputError
from qc.core.numbers import NOISE, plain
from qc.plan import Pattern
from qc.plan.pattern import Holes

# The two kinds of size that together keep a hole inside its square.
_DIRECTIONS = {
    "1": ("dx", "y"),
    "3": ("distance", "offset"),
    "5": ("x", "y"),
    "6": ("dx", "dy"),
    "polar 1": ("radius", "angle"),
    "polar 2": ("circle_diameter", "angle"),
    "polar 3": ("radius", "angle"),
}


def check_trade(standard: Pattern, drawn: Pattern) -> None:
    """Refuse limits from a drawing that let an axis leave Δ.

    The tables' own rounding passes Δ a little, so what they allow is never refused.
    """
    kinds = _DIRECTIONS.get(standard.layout)
    coordinate = standard.square
    if kinds is None or coordinate is None:
        return
    by_table = [_reach(standard, kind) for kind in kinds]
    by_drawing = [_reach(drawn, kind) for kind in kinds]
    for hole in sorted(by_table[0].keys() & by_table[1].keys()):
        first, second = (reach[hole] for reach in by_drawing)
        allowed = max(
            standard.delta, math.sqrt(2) * coordinate, math.hypot(*(reach[hole] for reach in by_table))
        )
        if math.hypot(first, second) > allowed + NOISE:
            raise InputError(
                f'the limits of {kinds[0]} and {kinds[1]} let hole {hole + 1} of "{standard.name}" lie'
                f" √({plain(first, 4)}² + {plain(second, 4)}²) = {math.hypot(first, second):.4f} from its"
                f" true position, beyond Δ = {plain(standard.delta)} (TCVN 3209 3.2); narrow one direction to"
                " widen the other"
            )


def _reach(pattern: Pattern, kind: str) -> dict[int, float]:
    """How far the limits on one kind of size let each hole move, in mm."""
    rule = next((rule for rule in pattern.rules if rule.kind == kind), None)
    if rule is None or rule.deviations is None:
        return {}
    count = len(pattern.points)
    special = {holes for size_kind, holes in pattern.drawing if size_kind == kind}
    members: Iterable[Holes] = pattern.members(rule)
    if rule.over == "pairs" and not pattern.listed:
        members = {*((hole, hole + 1) for hole in range(count - 1)), *special}
    # A limit between any two holes is shared by both, and a diameter by its two ends.
    share = 0.5 if rule.over == "pairs" or kind == "circle_diameter" else 1.0
    reach: dict[int, float] = {}
    for holes in members:
        size, true = pattern.size(rule, holes), pattern.nominal(kind, holes)
        deviation = share * max(abs(limit - true) for limit in (size.lower, size.upper) if limit is not None)
        for hole in holes[1:] if pattern.layout == "6" else holes:
            scale = math.radians(abs(pattern.points[hole] - pattern.centre)) if kind == "angle" else 1.0
            reach[hole] = max(reach.get(hole, 0.0), deviation * scale)
    return reach
