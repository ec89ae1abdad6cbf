"""The layout of a pattern, and the element limits that go with it (tables 2 and 3)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from typing import Literal

from qc.core.errors import InputError
from qc.core.numbers import clean, plain
from qc.plan import Basis, Datum, ElementRule
from qc.plan.pattern import Holes
from qc.standards.errata import of_cells
from qc.standards.tables import Row, in_step, step, table
from qc.standards.tcvn3209.delta import EDITION, linear_limits

Over = Literal["holes", "pairs"] | tuple[Holes, ...]

_ALIGNED = 0.002
"""Drawings round their coordinates, so holes within this of a line, in mm, are on it."""


@dataclass(frozen=True)
class Limits:
    """The column of tables 2 and 3 for one Δ."""

    row: Row | None
    layout: str

    @property
    def clause(self) -> str:
        number = 3 if self.layout.startswith("polar") else 2
        return f"{EDITION} 3.1, table {number}, layout {self.layout.removeprefix('polar ')}"

    def linear(self, kind: str, over: Over, column: str, inferred: bool = False) -> ElementRule:
        if self.row is None:
            return self._missing(kind, over)
        limit = float(self.row[column])
        errata: tuple[str, ...] = (
            ("3209/first-delta",)
            if self.row["delta"] == "0.01" and not self.layout.startswith("polar")
            else ()
        )
        errata += ("3209/circle",) if kind == "circle_diameter" else ()
        basis: Basis = "inferred" if inferred else "corrected" if errata else "printed"
        derivation = f"Δ = {self.row['delta']}: ±{plain(limit)}"
        return ElementRule(kind, over, (-limit, limit), self.clause, derivation, basis, errata)

    def angle(self, over: Over, circle: float, from_base: bool, inferred: bool) -> ElementRule:
        if self.row is None:
            return self._missing("angle", over)
        circle, delta = round(circle, 2), self.row["delta"]
        ends = "circle_over", "circle_upto"
        cells = [row for row in table("tcvn3209/angle") if in_step(row, circle, *ends)]
        errata = of_cells(f"3209/angle/{cells[0]['circle_over']}/{delta}") if cells else ()
        cell = step((row for row in cells if float(row["delta"]) == float(delta)), circle, *ends)
        if cell is None:
            return replace(self._missing("angle", over), errata=errata)
        minutes = float(cell["arcmin"])
        derivation = f"Δ = {delta}, circle Ø{plain(circle)}: ±{plain(minutes)}′"
        if from_base:
            minutes /= 2
            derivation += f", halved from a base hole: ±{plain(minutes)}′"
            errata += ("3209/base-hole",)
        basis: Basis = "inferred" if inferred else "corrected" if errata else "printed"
        return ElementRule(
            "angle", over, (-minutes / 60, minutes / 60), self.clause, derivation, basis, errata
        )

    def _missing(self, kind: str, over: Over) -> ElementRule:
        derivation = "the table has no cell: make the complex check, or give the limit in [limits]"
        return ElementRule(kind, over, None, self.clause, derivation)

    def any_distance(self) -> ElementRule:
        """A distance that the layout does not ask for is still held to what table 2 allows any two holes."""
        return replace(
            Limits(self.row, "2").linear("distance", "pairs", "pair", inferred=True), in_layout=False
        )


def element_rules(
    points: Sequence[complex],
    centre: complex,
    on_circle: bool,
    datum: Datum,
    delta: float,
    base_hole: int | None,
) -> tuple[str, tuple[ElementRule, ...]]:
    """The layout's name and its rules. `base_hole` counts from 0."""
    layout = _layout(points, on_circle, datum)
    limits = Limits(linear_limits(delta), layout)
    if layout.startswith("polar"):
        rules = _polar(limits, [abs(point - centre) for point in points], base_hole)
    elif base_hole is not None:
        raise InputError(f"base_hole is for central angles, and this pattern has layout {layout}; drop it")
    else:
        rules = _rectangular(limits, points)
    if len(points) > 1 and all(rule.kind != "distance" for rule in rules):
        rules.append(limits.any_distance())
    return layout, tuple(rule for rule in rules if rule.over)


def _layout(points: Sequence[complex], on_circle: bool, datum: Datum) -> str:
    count = len(points)
    if datum in ("plane", "planes"):
        return "1" if datum == "plane" else "5"
    if datum == "centre":
        return "polar 1" if count <= 2 else "polar 3"
    if count == 1:
        raise InputError(
            "one hole has no other hole to be located from, so any position would pass; "
            'set datum = "plane", "planes" or "centre"'
        )
    if count == 2:
        return "2"
    if on_circle:
        return "polar 2"
    if _lines(points, max((point - points[0] for point in points), key=abs)) == 1:
        return "3"
    return "4" if count <= 4 and _sides(points) else "6"


def _rectangular(limits: Limits, points: Sequence[complex]) -> list[ElementRule]:
    rule = limits.linear
    match limits.layout:
        case "1" if len(points) == 1:
            return [rule("y", "holes", "delta")]
        case "1":
            return [
                rule("y", "holes", "coordinate", inferred=True),
                rule("dx", "pairs", "spacing", inferred=True),
            ]
        case "2":
            return [rule("distance", "pairs", "pair")]
        case "3":
            return [rule("distance", "pairs", "spacing"), rule("offset", "holes", "coordinate")]
        case "4":
            sides = _sides(points)
            diagonals = tuple(pair for pair in combinations(range(len(points)), 2) if pair not in sides)
            return [rule("distance", sides, "spacing"), rule("distance", diagonals, "pair")]
        case "5":
            return [rule("x", "holes", "coordinate"), rule("y", "holes", "coordinate")]
    from_first = tuple((0, hole) for hole in range(1, len(points)))
    return [
        rule("dx", from_first, "coordinate"),
        rule("dy", from_first, "coordinate"),
        rule("distance", "pairs", "pair"),
    ]


def _polar(limits: Limits, radii: list[float], base: int | None) -> list[ElementRule]:
    """Holes on several circles take the angle of the largest, which is the tightest."""
    around = [hole for hole, radius in enumerate(radii) if radius > _ALIGNED]
    over: Over = "pairs" if len(around) == len(radii) > 1 else tuple(combinations(around, 2))
    if base is not None:
        over = tuple((min(base, hole), max(base, hole)) for hole in around if hole != base)
    angle = limits.angle(
        over, clean(2 * max(radii)), base is not None, inferred=max(radii) - min(radii) > 0.02
    )
    if limits.layout == "polar 2":
        return [limits.linear("circle_diameter", "holes", "spacing"), angle]
    return [limits.linear("radius", "holes", "coordinate"), angle]


def _lines(points: Sequence[complex], direction: complex) -> int:
    """How many rows along `direction` the points lie in."""
    heights = sorted((point / direction).imag * abs(direction) for point in points)
    return 1 + sum(upper - lower > _ALIGNED for lower, upper in pairwise(heights))


def _sides(points: Sequence[complex]) -> tuple[Holes, ...]:
    """The pairs that lie along or square to two rows; none if the holes are not in two rows."""
    steps = {(i, j): points[j] - points[i] for i, j in combinations(range(len(points)), 2)}
    best: tuple[Holes, ...] = ()
    for direction in (1 + 0j, 1j, *steps.values()):
        if _lines(points, direction) == 2:
            turned = {pair: size / direction * abs(direction) for pair, size in steps.items()}
            sides = tuple(
                pair for pair, size in turned.items() if min(abs(size.real), abs(size.imag)) <= _ALIGNED
            )
            best = max(best, sides, key=len)
    return best
