"""A pattern of holes, and the sizes by which its element check is made."""

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import Literal

from qc.core.numbers import clean
from qc.plan.characteristic import Basis, Characteristic
from qc.wording import Message

Datum = Literal["holes", "centre", "planes", "plane"]

Holes = tuple[int, ...]
"""The holes that a size involves, counted from 0."""

Over = Literal["holes", "pairs"] | tuple[Holes, ...]
"""What a rule holds for: every hole, every pair, or those that are listed."""

STEPS = ("dx", "dy", "spacing")
"""The kinds of size that lead from one hole to another, and so have a sign."""
SPANS = ("inside", "outside")
"""What a caliper reads between two holes: across their near edges, or across their far ones."""

_HOLES_IN = {"holes": 1, "pairs": 2}

_OPPOSITE = 1e-7
"""Two holes within this many degrees of a half turn are opposite, whichever side the noise falls on."""

_ONE_RAY = 0.01
"""In degrees. Rounded coordinates put two holes of one ray no further apart than this."""

ONE_CIRCLE = 0.02
"""Holes whose radii differ by no more than this, in mm, are on one circle."""
LISTED_HOLES = 12
"""Pairs grow as the square, so above this many holes sizes are shown by kind."""


@dataclass(frozen=True, eq=False)
class ElementRule:
    """The limit on one kind of element size."""

    kind: str
    over: Over
    deviations: tuple[float, float] | None
    clause: str
    derivation: Message | str
    basis: Basis = "printed"
    errata: tuple[str, ...] = ()
    in_layout: bool = True
    """False for a size that is judged when it is read, but that the layout does not ask for."""
    from_base: bool = False
    """Its sizes run from one hole, which stays where it is. Otherwise two holes share a size's limit."""
    enough: tuple[Holes, ...] = ()
    """Where not all its sizes need be read: some that would do. So would any that take in as many holes."""

    @property
    def unit(self) -> str:
        """The unit of its sizes and deviations."""
        return "deg" if self.kind == "angle" else "mm"

    def holds_for(self, holes: Holes) -> bool:
        """Whether it limits the size on these holes."""
        if isinstance(self.over, tuple):
            return holes in self.over
        return len(holes) == _HOLES_IN[self.over]


@dataclass(frozen=True)
class Pattern:
    """Holes of one size whose positions are judged together, with the limits of both checks."""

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
    along: complex = 1 + 0j
    """The direction of its rows, of length 1. A `spacing` is measured to the left of it."""
    distance_uncertainty: float | None = None
    """Expanded, of one distance. With it, the gauge computed from distances is a complex check."""
    datum_size: Characteristic | None = None
    """The bore at whose maximum material the pattern is held: the gauge may shift by its bonus."""

    @property
    def position(self) -> str:
        """The name under which the pattern as a whole is judged."""
        return f"{self.name}.position"

    @property
    def any_diameter(self) -> str:
        """The name that stands for the diameters of all its holes."""
        return f"{self.name}.*.diameter"

    @property
    def is_polar(self) -> bool:
        """Whether its sizes are radii and angles about its centre."""
        return self.layout.startswith("polar")

    @property
    def listed(self) -> bool:
        """Whether it is small enough to show each element size."""
        return len(self.points) <= LISTED_HOLES

    def members(self, rule: ElementRule) -> Iterator[Holes]:
        """The holes, or pairs of holes, that a rule holds for."""
        if isinstance(rule.over, tuple):
            return iter(rule.over)
        return combinations(range(len(self.points)), _HOLES_IN[rule.over])

    def rule_for(self, kind: str, holes: Holes) -> ElementRule | None:
        """The rule that limits this kind of size on these holes."""
        for rule in self.rules:
            if rule.kind == kind and rule.holds_for(holes):
                return rule
        return None

    def has(self, kind: str) -> bool:
        """Whether any rule limits this kind of size."""
        return any(rule.kind == kind for rule in self.rules)

    def reads(self, kind: str, holes: Holes) -> bool:
        """Whether a reading of this kind, on these holes, tells anything about the position."""
        if kind == "circle_diameter":
            return not holes and self.has(kind)
        if not holes:
            return kind in ("gauge", "position")
        return self._leads_to_a_size(kind, holes) or self.rule_for(kind, holes) is not None

    def _leads_to_a_size(self, kind: str, holes: Holes) -> bool:
        """Whether sizes can be worked out from such a reading, though no rule may limit it."""
        if len(holes) == 1:
            return kind in ("x", "y", "position") or (kind == "radius" and self.has("circle_diameter"))
        return kind in SPANS or (kind == "angle" and self.has(kind))

    def size_name(self, kind: str, holes: Holes) -> str:
        """As `flange.1-2.distance`, with the holes counted from 1."""
        if kind == "circle_diameter" or not holes:
            return f"{self.name}.{kind}"
        numbers = "-".join(str(hole + 1) for hole in holes)
        return f"{self.name}.{numbers}.{kind}"

    def turn(self, holes: Holes) -> float:
        """The central angle from the first hole to the second, anticlockwise, above -180° and up to 180°."""
        first, second = (self.points[hole] - self.centre for hole in holes)
        angle = clean(math.degrees(cmath.phase(second * first.conjugate())))
        if angle < -180 + _OPPOSITE:
            return 180.0
        return angle

    def on_one_ray(self, holes: Holes) -> bool:
        """Whether two holes lie in the same direction from the centre."""
        return abs(self.turn(holes)) < _ONE_RAY

    def nominal(self, kind: str, holes: Holes) -> float:
        """The true size of this kind on these holes. Without holes, it is that of the first."""
        if kind == "angle":
            return abs(self.turn(holes))
        holes = holes or (0,)
        point = self.points[holes[0]]
        step = self.points[holes[-1]] - point
        radius = abs(point - self.centre)
        sizes = {
            "x": point.real,
            "y": point.imag,
            "radius": radius,
            "circle_diameter": 2 * radius,
            "offset": 0.0,
            "distance": abs(step),
            "dx": step.real,
            "dy": step.imag,
            "spacing": (step / self.along).imag,
        }
        return clean(sizes[kind])

    def size(self, rule: ElementRule, holes: Holes) -> Characteristic:
        """One element size, with its limits at the smallest hole size."""
        if drawn := self.drawing.get((rule.kind, holes)):
            return drawn
        nominal = self.nominal(rule.kind, holes)
        true_size = Message("derivation.true_size", size=round(nominal, 4))
        return _limited(rule, self.size_name(rule.kind, holes), nominal, true_size)

    def kind_of_size(self, rule: ElementRule) -> Characteristic:
        """All sizes of a rule as one row, whose limits are deviations."""
        if rule.kind == "circle_diameter":
            return self.size(rule, (0,))
        any_holes = "-".join("*" * len(next(self.members(rule))))
        return _limited(rule, f"{self.name}.{any_holes}.{rule.kind}", 0.0, Message("derivation.deviation"))

    def element_limits(self) -> list[Characteristic]:
        """The element sizes that the layout asks for; for a large pattern, their kinds."""
        sizes: list[Characteristic] = []
        for rule in self.rules:
            if not rule.in_layout:
                continue
            if self.listed and rule.kind != "circle_diameter":
                sizes += [self.size(rule, holes) for holes in self.members(rule)]
            else:
                sizes.append(self.kind_of_size(rule))
        sizes += self.drawing.values()
        return list({size.name: size for size in sizes}.values())


def _limited(rule: ElementRule, name: str, nominal: float, of_nominal: Message) -> Characteristic:
    lower = upper = None
    if rule.deviations:
        low, high = rule.deviations
        lower, upper = clean(nominal + low), clean(nominal + high)
    return Characteristic(
        name=name,
        clause=rule.clause,
        derivation=Message("derivation.element", nominal=of_nominal, rule=rule.derivation),
        nominal=nominal,
        lower=lower,
        upper=upper,
        basis=rule.basis,
        unit=rule.unit,
        errata=rule.errata,
    )
