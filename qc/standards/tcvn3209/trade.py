"""Widening one direction at the cost of the other (3.2)."""

import math
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from qc.core.errors import InputError, refusal
from qc.core.numbers import NOISE, plain
from qc.plan import ElementRule, Pattern
from qc.plan.pattern import Holes
from qc.standards.tcvn3209.arrangement import Layout, two_rows
from qc.wording import Figure


class _Way(Enum):
    """The way in which a size keeps a hole from moving."""

    FIRST = auto()
    SECOND = auto()
    """Square to the first."""
    DIAGONAL = auto()


class _Reach(NamedTuple):
    """How far a hole may move one way, in mm, and the kind of size that lets it."""

    distance: float
    kind: str


_Reaches = dict[tuple[int, _Way], _Reach]

_WAY_OF_A_KIND = {
    "x": _Way.FIRST,
    "dx": _Way.FIRST,
    "radius": _Way.FIRST,
    "circle_diameter": _Way.FIRST,
    "y": _Way.SECOND,
    "dy": _Way.SECOND,
    "offset": _Way.SECOND,
    "angle": _Way.SECOND,
}
_TOGETHER = ((_Way.FIRST, _Way.SECOND), (_Way.DIAGONAL,))
"""The ways whose reaches add up, as the sides of a right angle."""


def check_trade(standard: Pattern, drawn: Pattern) -> None:
    """Refuse limits from a drawing that let an axis leave Δ.

    The tables' own rounding passes Δ a little, so what they allow is never refused.
    """
    by_table, by_drawing = _reaches(standard), _reaches(drawn)
    zone = max(standard.delta, math.sqrt(2) * (standard.square or 0.0))
    for hole in range(len(standard.points)):
        for ways in _TOGETHER:
            reaches = _of_a_hole(by_drawing, hole, ways)
            if _combined(reaches) > max(zone, _combined(_of_a_hole(by_table, hole, ways))) + NOISE:
                raise _too_wide(standard, hole, reaches)


def _of_a_hole(reaches: _Reaches, hole: int, ways: tuple[_Way, ...]) -> list[_Reach]:
    return [reaches[hole, way] for way in ways if (hole, way) in reaches]


def _combined(reaches: list[_Reach]) -> float:
    return math.hypot(*(reach.distance for reach in reaches))


def _too_wide(pattern: Pattern, hole: int, reaches: list[_Reach]) -> InputError:
    where = {"hole": hole + 1, "name": pattern.name, "delta": float(pattern.delta)}
    total = _combined(reaches)
    if len(reaches) == 1:
        return refusal(None, "tcvn3209.too_wide", kind=reaches[0].kind, distance=round(total, 4), **where)
    first, second = reaches
    distance = Figure(f"√({plain(first.distance, 4)}² + {plain(second.distance, 4)}²) = {total:.4f}")
    if first.kind == second.kind:
        return refusal(None, "tcvn3209.trade_of_sides", distance=distance, **where)
    return refusal(None, "tcvn3209.trade", first=first.kind, second=second.kind, distance=distance, **where)


def _reaches(pattern: Pattern) -> _Reaches:
    """For each hole and way, the most that any one size allows."""
    reaches: _Reaches = {}
    for rule, holes, way in _holding_sizes(pattern):
        size, true = pattern.size(rule, holes), pattern.nominal(rule.kind, holes)
        if size.lower is None or size.upper is None:
            continue
        deviation = max(abs(size.lower - true), abs(size.upper - true))
        for hole in _moving(rule, holes):
            reach = _Reach(_movement(pattern, rule, holes, hole, deviation), rule.kind)
            reaches[hole, way] = max(reach, reaches.get((hole, way), reach))
    return reaches


def _holding_sizes(pattern: Pattern) -> Iterator[tuple[ElementRule, Holes, _Way]]:
    """The sizes that keep the holes in their zones. Where other sizes do so, a distance is only a check."""
    rows = two_rows(pattern.points, pattern.delta) if pattern.layout == Layout.TWO_ROWS else None
    for rule in pattern.rules:
        for holes in _telling_sizes(pattern, rule):
            if rows and holes not in rows.across:
                yield rule, holes, _Way.FIRST
            elif rows and (holes in rows.sides or rule.kind != "distance"):
                yield rule, holes, _Way.SECOND
            elif rule.kind in _WAY_OF_A_KIND:
                yield rule, holes, _WAY_OF_A_KIND[rule.kind]
            elif pattern.layout == Layout.ROW:
                yield rule, holes, _Way.FIRST
            elif pattern.layout in (Layout.PAIR, Layout.TWO_ROWS):
                yield rule, holes, _Way.DIAGONAL


def _telling_sizes(pattern: Pattern, rule: ElementRule) -> Iterable[Holes]:
    """A rule's sizes. Of a large pattern's many pairs, neighbours stand for all that the drawing leaves."""
    if rule.over != "pairs" or pattern.listed:
        return pattern.members(rule)
    holes = range(len(pattern.points))
    drawn = {pair for kind, pair in pattern.drawing if kind == rule.kind}
    return drawn.union(pairwise(holes), zip(holes, holes[2:], strict=False))


def _moving(rule: ElementRule, holes: Holes) -> Holes:
    """A grid's steps run from hole 1, which stays where it is."""
    return holes[1:] if rule.from_base and rule.kind != "angle" else holes


def _movement(pattern: Pattern, rule: ElementRule, holes: Holes, hole: int, deviation: float) -> float:
    """How far this deviation of a size lets one of its holes move, in mm."""
    is_shared = len(holes) == 2 and not rule.from_base
    if is_shared or rule.kind == "circle_diameter":
        deviation /= 2  # by the two holes, or by the two ends of a diameter
    if rule.kind == "angle":
        return math.radians(deviation) * abs(pattern.points[hole] - pattern.centre)
    return deviation
