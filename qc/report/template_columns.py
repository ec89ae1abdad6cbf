"""The columns of a bench sheet, and those that each way of measuring holes needs."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import combinations, pairwise
from typing import NamedTuple

from qc.judge.holes.further import for_calipers
from qc.judge.holes.network import Network
from qc.plan import Characteristic, ElementRule, Pattern, bench
from qc.plan.pattern import Holes
from qc.wording import Message

_NOMINAL_DECIMALS = 4
_TRIANGLE = 3
"""One spacing would do for three holes. With both, a bad part shows even if they are taken from an edge."""


class HolesBy(Enum):
    """How the position of holes is measured."""

    COORDINATES = auto()
    ELEMENT_SIZES = auto()
    CALIPERS = auto()


class Column(NamedTuple):
    """One reading of each part."""

    size: Characteristic
    repeat: int | None = None
    """Which of several readings of that size, from 1."""

    @property
    def name(self) -> str:
        """Its heading in a CSV file."""
        return self.size.name if self.repeat is None else f"{self.size.name}_{self.repeat}"


class Asked(NamedTuple):
    """What a sheet asks of one pattern, and what it says of how to measure that."""

    columns: list[Column]
    notes: list[Message]


def repeated(size: Characteristic, count: int) -> list[Column]:
    """So many readings of one size."""
    return [Column(size, number) for number in range(1, count + 1)]


def of_holes(pattern: Pattern, holes_by: HolesBy) -> Asked:
    """The holes' diameters, and what gives their position."""
    if holes_by is HolesBy.COORDINATES:
        return Asked([*_coordinates(pattern), _gauge(pattern)], bench.on_holes(pattern, "coordinates"))
    diameters = [Column(diameter) for diameter in pattern.diameters]
    if holes_by is HolesBy.CALIPERS:
        position = _by_calipers(pattern)
        return Asked(
            [*diameters, *position.columns], [*position.notes, *_across_rows(pattern, position.columns)]
        )
    sizes = [column for rule in pattern.rules for column in _element_sizes(pattern, rule)]
    notes = [*bench.on_holes(pattern, "sizes"), *_across_rows(pattern, sizes)]
    return Asked([*diameters, *sizes, _gauge(pattern)], notes)


def _across_rows(pattern: Pattern, columns: list[Column]) -> list[Message]:
    """From where the sizes are taken that run across a row, if the sheet asks for any."""
    kinds = {column.size.name.rpartition(".")[2] for column in columns}
    if "offset" in kinds:
        return bench.on_holes(pattern, "offsets")
    if any(rule.enough and rule.kind in kinds for rule in pattern.rules):
        return bench.on_holes(pattern, "spacing")
    return []


def _coordinates(pattern: Pattern) -> Iterator[Column]:
    for hole, (point, diameter) in enumerate(zip(pattern.points, pattern.diameters, strict=True)):
        yield _without_limits(pattern.size_name("x", (hole,)), point.real)
        yield _without_limits(pattern.size_name("y", (hole,)), point.imag)
        yield Column(diameter)


def _gauge(pattern: Pattern) -> Column:
    return Column(Characteristic.attribute(f"{pattern.name}.gauge", clause="", derivation=""))


def _without_limits(name: str, nominal: float) -> Column:
    rounded = round(nominal, _NOMINAL_DECIMALS) + 0.0  # and never −0
    return Column(Characteristic(name=name, clause="", derivation="", nominal=rounded))


def _element_sizes(pattern: Pattern, rule: ElementRule) -> list[Column]:
    count = len(pattern.points)
    if rule.kind == "circle_diameter":  # one for each pair of opposite holes, or else for each hole
        return repeated(pattern.kind_of_size(rule), count if count % 2 else count // 2)
    if not rule.in_layout:
        return []
    if rule.kind == "angle" and rule.over == "pairs":
        return [Column(pattern.size(rule, pair)) for pair in _linking_angles(pattern)]
    if rule.enough and count > _TRIANGLE:
        return [Column(pattern.size(rule, holes)) for holes in rule.enough]
    return [Column(pattern.size(rule, holes)) for holes in pattern.members(rule)]


def _linking_angles(pattern: Pattern) -> list[Holes]:
    """Those between neighbours. Two holes on one ray are each taken against a hole off it."""
    holes = range(len(pattern.points))
    pairs: set[Holes] = set()
    for pair in pairwise(holes):
        off_the_ray = (hole for hole in holes if not pattern.on_one_ray((pair[0], hole)))
        if not pattern.on_one_ray(pair):
            pairs.add(pair)
        elif (other := next(off_the_ray, None)) is None:
            return list(combinations(holes, 2))
        else:
            pairs |= {(min(hole, other), max(hole, other)) for hole in pair}
    return sorted(pairs)


def _by_calipers(pattern: Pattern) -> Asked:
    """Spans that fix the holes. Where none do, the layout's own lengths, but never an angle."""
    network = Network(pattern)
    pairs = for_calipers(network) if Network.suits(pattern) else None
    if pairs is None:
        return _lengths_of_the_layout(pattern)
    columns = [_span(pattern, pair) for pair in pairs if pair[1] < network.hole_count]
    if not network.has_centre:
        return Asked(columns, bench.on_holes(pattern, "spans"))
    radii = _lengths_of_the_layout(pattern).columns[: network.hole_count]
    return Asked([*radii, *columns], bench.on_holes(pattern, "radii", "spans"))


def _lengths_of_the_layout(pattern: Pattern) -> Asked:
    columns: list[Column] = []
    topics = ["sizes"]
    has_steps_from_hole_1 = any(rule.kind == "dx" and rule.from_base for rule in pattern.rules)
    for rule in pattern.rules:
        if rule.kind not in ("distance", "angle"):
            columns += _element_sizes(pattern, rule)
        elif rule.kind == "distance" and rule.in_layout and not has_steps_from_hole_1:
            columns += [_span(pattern, pair) for pair in pattern.members(rule)]
            topics = ["spans", "by_hand"]
    if pattern.has("angle"):
        return Asked([*columns, _gauge(pattern)], bench.on_holes(pattern, "needs_gauge"))
    return Asked(columns, bench.on_holes(pattern, *topics))


def _span(pattern: Pattern, pair: Holes) -> Column:
    """Its limits move with the holes' diameters, so the sheet gives only its nominal."""
    two_radii = sum(pattern.diameters[hole].nominal or 0.0 for hole in pair) / 2
    return _without_limits(pattern.size_name("outside", pair), pattern.nominal("distance", pair) + two_radii)
