"""A pattern of holes, and the sizes by which its element check is made."""

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import Literal

from qc.core.numbers import clean, plain
from qc.plan.characteristic import Basis, Characteristic
from qc.wording import Message

Datum = Literal["holes", "centre", "planes", "plane"]

Holes = tuple[int, ...]
"""The holes that a size involves, counted from 0."""

LISTED_HOLES = 12
"""Pairs grow as the square, so above this many holes sizes are shown by kind."""


@dataclass(frozen=True, eq=False)
class ElementRule:
    """The limit on one kind of element size."""

    kind: str
    over: Literal["holes", "pairs"] | tuple[Holes, ...]
    deviations: tuple[float, float] | None
    clause: str
    derivation: Message | str
    basis: Basis = "printed"
    errata: tuple[str, ...] = ()
    in_layout: bool = True
    """False for a size that is judged when it is read, but that the layout does not ask for."""

    @property
    def unit(self) -> str:
        return "deg" if self.kind == "angle" else "mm"


@dataclass(frozen=True)
class Pattern:
    name: str
    points: tuple[complex, ...]
    """True positions, as x + iy."""
    centre: complex
    datum: Datum
    layout: str
    delta: float
    """How far an axis may lie from its true position: a radius."""
    clause: str
    derivation: Message | str
    basis: Basis
    errata: tuple[str, ...]
    diameters: tuple[Characteristic, ...]
    rules: tuple[ElementRule, ...]
    dependent: bool = True
    referee: str | None = None
    square: float | None = None
    """Half the side of the square that the element check allows an axis."""
    drawing: Mapping[tuple[str, Holes], Characteristic] = field(default_factory=dict)
    """Single element sizes whose limits the drawing sets."""

    @property
    def position(self) -> str:
        return f"{self.name}.position"

    @property
    def listed(self) -> bool:
        return len(self.points) <= LISTED_HOLES

    def members(self, rule: ElementRule) -> Iterator[Holes]:
        """The holes, or pairs of holes, that a rule holds for."""
        if isinstance(rule.over, tuple):
            return iter(rule.over)
        return combinations(range(len(self.points)), 1 if rule.over == "holes" else 2)

    def rule_for(self, kind: str, holes: Holes) -> ElementRule | None:
        for rule in self.rules:
            if rule.kind == kind and (
                holes in rule.over
                if isinstance(rule.over, tuple)
                else len(holes) == (1 if rule.over == "holes" else 2)
            ):
                return rule
        return None

    def has(self, kind: str) -> bool:
        return any(rule.kind == kind for rule in self.rules)

    def reads(self, kind: str, holes: Holes) -> bool:
        """Whether a reading of this kind, on these holes, tells anything about the position."""
        if not holes:
            return kind in ("gauge", "position") or (kind == "circle_diameter" and self.has(kind))
        if len(holes) == 1:
            free = kind in ("x", "y", "position") or (kind == "radius" and self.has("circle_diameter"))
        else:
            free = kind in ("inside", "outside") or (kind == "angle" and self.has(kind))
        return free or (kind != "circle_diameter" and self.rule_for(kind, holes) is not None)

    def size_name(self, kind: str, holes: Holes) -> str:
        if kind == "circle_diameter" or not holes:
            return f"{self.name}.{kind}"
        return f"{self.name}.{'-'.join(str(hole + 1) for hole in holes)}.{kind}"

    def turn(self, holes: Holes) -> float:
        """The central angle from the first hole to the second, anticlockwise, above -180° and up to 180°."""
        first, second = (self.points[hole] - self.centre for hole in holes)
        angle = clean(math.degrees(cmath.phase(second * first.conjugate())))
        return 180.0 if angle < -180 + 1e-7 else angle

    def nominal(self, kind: str, holes: Holes) -> float:
        if kind == "angle":
            return abs(self.turn(holes))
        point = self.points[holes[0] if holes else 0]
        step = self.points[holes[-1]] - point if holes else 0j
        radius = abs(point - self.centre)
        sizes = {
            "x": point.real,
            "y": point.imag,
            "radius": radius,
            "circle_diameter": 2 * radius,
            "offset": 0.0,
        }
        return clean((sizes | {"distance": abs(step), "dx": step.real, "dy": step.imag})[kind])

    def size(self, rule: ElementRule, holes: Holes) -> Characteristic:
        """One element size, with its limits at the smallest hole size."""
        if drawn := self.drawing.get((rule.kind, holes)):
            return drawn
        nominal = self.nominal(rule.kind, holes)
        return _limited(rule, self.size_name(rule.kind, holes), nominal, f"true size {plain(nominal, 4)}")

    def kind_of_size(self, rule: ElementRule) -> Characteristic:
        """All sizes of a rule as one row, whose limits are deviations."""
        if rule.kind == "circle_diameter":
            return self.size(rule, (0,))
        holes = "*" if len(next(self.members(rule))) == 1 else "*-*"
        return _limited(rule, f"{self.name}.{holes}.{rule.kind}", 0.0, "deviation from each true size")

    def element_limits(self) -> list[Characteristic]:
        """The element sizes that the layout asks for; for a large pattern, their kinds."""
        rows: list[Characteristic] = []
        for rule in self.rules:
            if not rule.in_layout:
                continue
            if self.listed and rule.kind != "circle_diameter":
                rows += [self.size(rule, holes) for holes in self.members(rule)]
            else:
                rows.append(self.kind_of_size(rule))
        return list({row.name: row for row in (*rows, *self.drawing.values())}.values())


def _limited(rule: ElementRule, name: str, nominal: float, derivation: Message | str) -> Characteristic:
    low, high = (clean(nominal + d) for d in rule.deviations) if rule.deviations else (None, None)
    return Characteristic(
        name,
        rule.clause,
        Message("derivation.element", nominal=derivation, rule=rule.derivation),
        nominal,
        low,
        high,
        rule.basis,
        rule.unit,
        errata=rule.errata,
    )
