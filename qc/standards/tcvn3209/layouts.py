"""The element limits that go with each layout (tables 2 and 3)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from qc.core.errors import refusal
from qc.core.numbers import plain
from qc.plan import Basis, Datum, ElementRule
from qc.plan.pattern import ONE_CIRCLE, Over
from qc.standards.derivations import formula
from qc.standards.errata import of_cells
from qc.standards.tables import Row, in_step, table
from qc.standards.tcvn3209.arrangement import Layout, TwoRows, layout_of, two_rows
from qc.standards.tcvn3209.delta import EDITION, linear_limits
from qc.wording import Message

_AT_THE_CENTRE = 0.002
"""In mm. A hole so near the centre has no angle."""


class Elements(NamedTuple):
    """How a pattern's element check is made."""

    layout: str
    rules: tuple[ElementRule, ...]
    along: complex
    """The direction of its rows, if it has two."""


@dataclass(frozen=True)
class _Column:
    """The limits of tables 2 and 3 for one Δ. A Δ below the series has no `row`."""

    row: Row | None
    layout: Layout

    @property
    def clause(self) -> str:
        number = 3 if self.layout.polar else 2
        return f"{EDITION} 3.1, table {number}, layout {self.layout.removeprefix('polar ')}"

    def linear(self, kind: str, over: Over, limit_of: str, inferred: bool = False) -> ElementRule:
        """A length, held to the limit of a `coordinate`, a `spacing`, a `pair`, or to `delta` itself."""
        if self.row is None:
            return self._without_limit(kind, over)
        errata: tuple[str, ...] = ()
        if self.row["delta"] == "0.01" and not self.layout.polar:
            errata += ("3209/first-delta",)
        if kind == "circle_diameter":
            errata += ("3209/circle",)

        limit = float(self.row[limit_of])
        return ElementRule(
            kind=kind,
            over=over,
            deviations=(-limit, limit),
            clause=self.clause,
            derivation=formula(f"Δ = {self.row['delta']}: ±{plain(limit)}"),
            basis=_basis(inferred, errata),
            errata=errata,
        )

    def angle(self, over: Over, circle: float, from_base: bool, inferred: bool) -> ElementRule:
        """A central angle, on a circle of this diameter."""
        if self.row is None:
            return self._without_limit("angle", over)
        circle = round(circle, 2)
        minutes, errata = _angle_cell(circle, self.row["delta"])
        if minutes is None:
            return replace(self._without_limit("angle", over), errata=errata)

        derivation = Message("tcvn3209.angle", delta=float(self.row["delta"]), circle=circle, minutes=minutes)
        if from_base:
            minutes /= 2
            derivation = Message("tcvn3209.from_base", whole=derivation, minutes=minutes)
            errata += ("3209/base-hole",)
        return ElementRule(
            kind="angle",
            over=over,
            deviations=(-minutes / 60, minutes / 60),
            clause=self.clause,
            derivation=derivation,
            basis=_basis(inferred, errata),
            errata=errata,
        )

    def any_distance(self) -> ElementRule:
        """A distance that the layout does not ask for is still held to what table 2 allows any two holes."""
        rule = replace(self, layout=Layout.PAIR).linear("distance", "pairs", "pair", inferred=True)
        return replace(rule, in_layout=False)

    def _without_limit(self, kind: str, over: Over) -> ElementRule:
        return ElementRule(
            kind=kind, over=over, deviations=None, clause=self.clause, derivation=Message("tcvn3209.no_cell")
        )


def _basis(inferred: bool, errata: tuple[str, ...]) -> Basis:
    if inferred:
        return "inferred"
    if errata:
        return "corrected"
    return "printed"


def _angle_cell(circle: float, delta: str) -> tuple[float | None, tuple[str, ...]]:
    """The minutes of table 3, if it has the cell, and the cell's erratum. An erratum may empty a cell."""
    cells = [row for row in table("tcvn3209/angle") if in_step(row, circle, "circle_over", "circle_upto")]
    if not cells:
        return None, ()
    minutes = {float(cell["delta"]): float(cell["arcmin"]) for cell in cells}
    return minutes.get(float(delta)), of_cells(f"3209/angle/{cells[0]['circle_over']}/{delta}")


def element_rules(
    points: Sequence[complex],
    centre: complex,
    on_circle: bool,
    datum: Datum,
    delta: float,
    base_hole: int | None,
) -> Elements:
    """`base_hole` counts from 0."""
    layout = layout_of(points, on_circle, datum, delta)
    rows = two_rows(points, delta) if layout is Layout.TWO_ROWS else None
    column = _Column(row=linear_limits(delta), layout=layout)
    if layout.polar:
        rules = _polar(column, [abs(point - centre) for point in points], base_hole)
    elif base_hole is not None:
        raise refusal(None, "tcvn3209.base_hole", layout=layout.value)
    elif rows:
        rules = _two_rows(column, rows)
    else:
        rules = _rectangular(column, points)
    if len(points) > 1 and all(rule.kind != "distance" for rule in rules):
        rules.append(column.any_distance())
    return Elements(
        layout=layout.value, rules=tuple(rule for rule in rules if rule.over), along=rows.along if rows else 1
    )


def _rectangular(column: _Column, points: Sequence[complex]) -> list[ElementRule]:
    """The rules of table 2."""
    rule = column.linear
    match column.layout:
        case Layout.TO_ONE_PLANE if len(points) == 1:
            return [rule("y", "holes", "delta")]
        case Layout.TO_ONE_PLANE:
            return [
                rule("y", "holes", "coordinate", inferred=True),
                rule("dx", "pairs", "spacing", inferred=True),
            ]
        case Layout.PAIR:
            return [rule("distance", "pairs", "pair")]
        case Layout.ROW:
            return [rule("distance", "pairs", "spacing"), rule("offset", "holes", "coordinate")]
        case Layout.TO_TWO_PLANES:
            return [rule("x", "holes", "coordinate"), rule("y", "holes", "coordinate")]
    from_first = tuple((0, hole) for hole in range(1, len(points)))
    return [
        replace(rule("dx", from_first, "coordinate"), from_base=True),
        replace(rule("dy", from_first, "coordinate"), from_base=True),
        rule("distance", "pairs", "pair"),
    ]


def _two_rows(column: _Column, rows: TwoRows) -> list[ElementRule]:
    """Layout 4. Between staggered rows no side runs across, so their spacing is held as a side is."""
    diagonals = tuple(pair for pair in rows.across if pair not in rows.sides)
    rules = [column.linear("distance", rows.sides, "spacing"), column.linear("distance", diagonals, "pair")]
    if rows.staggered:
        spacing = column.linear(_kind_of_spacing(rows.along), rows.across, "spacing", inferred=True)
        rules.append(replace(spacing, enough=rows.linking))
    return rules


def _kind_of_spacing(along: complex) -> str:
    """Rows that run along one axis are spaced along the other."""
    if along.imag == 0:
        return "dy"
    if along.real == 0:
        return "dx"
    return "spacing"


def _polar(column: _Column, radii: list[float], base: int | None) -> list[ElementRule]:
    """The rules of table 3. Holes on several circles take the angle of the largest, which is the tightest."""
    angle = column.angle(
        _angle_pairs(radii, base),
        circle=2 * max(radii),
        from_base=base is not None,
        inferred=max(radii) - min(radii) > ONE_CIRCLE,
    )
    angle = replace(angle, from_base=base is not None)
    if column.layout is Layout.CIRCLE:
        return [column.linear("circle_diameter", "holes", "spacing"), angle]
    return [column.linear("radius", "holes", "coordinate"), angle]


def _angle_pairs(radii: list[float], base: int | None) -> Over:
    """The pairs whose angle is limited. A hole at the centre has no angle."""
    around = [hole for hole, radius in enumerate(radii) if radius > _AT_THE_CENTRE]
    if base is not None:
        return tuple((min(base, hole), max(base, hole)) for hole in around if hole != base)
    if len(around) == len(radii) > 1:
        return "pairs"
    return tuple(combinations(around, 2))
