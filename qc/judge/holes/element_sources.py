"""Where element sizes come from: direct readings, caliper spans, coordinates, and other element sizes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qc.core.arrays import Floats, Ints
from qc.judge import limits
from qc.judge.holes import fit
from qc.judge.holes.geometry import NO_HOLE, SAME_POINT, ElementSizes, Geometry
from qc.judge.holes.hole_readings import HoleReadings
from qc.judge.matched import MatchedReadings
from qc.plan import ElementRule, Pattern
from qc.plan.pattern import SPANS, STEPS, Holes
from qc.standards.tcvn3209.arrangement import Layout
from qc.wording import Message

_ANGLE_DECIMALS = 6
"""Angles that agree to so many decimals of a degree are equal."""
_ROWS_WELL_APART = 10
"""In Δ. No fault of drilling takes a hole so far, and as far again, to the other side of a row."""


class ElementSources:
    """Works out all element sizes that a pattern's readings give."""

    def __init__(self, pattern: Pattern, holes: HoleReadings, geometry: Geometry) -> None:
        self.pattern = pattern
        self.holes = holes
        self.geometry = geometry
        self.count = holes.part_count
        self.warnings: list[Message] = []
        self.covered = {rule: np.zeros(self.count, bool) for rule in pattern.rules}
        """The parts for which one source gives all sizes of a rule."""

    def sizes(self) -> dict[ElementRule, ElementSizes]:
        """Of each rule that has any. This fills `covered` and `warnings`."""
        pieces: dict[ElementRule, list[ElementSizes]] = {}
        located = (*self._from_coordinates(), *self._from_distances())
        for piece in (*located, *self._as_read(), *self._from_angles(), *self._from_steps()):
            pieces.setdefault(piece.rule, []).append(piece)
        return {rule: ElementSizes.joined(of_rule) for rule, of_rule in pieces.items()}

    def _rule_of(self, kind: str) -> ElementRule:
        return next(rule for rule in self.pattern.rules if rule.kind == kind)

    def _from_coordinates(self) -> Iterator[ElementSizes]:
        runs, whole, points = self.holes.runs, self.holes.whole, self.holes.points
        if not len(runs):
            return
        for rule in self.pattern.rules:
            self.covered[rule][runs[whole]] = True
            if rule.kind in ("x", "y", "dx") and self.pattern.datum in ("plane", "planes"):
                yield from self._along_one_axis(rule)
            elif not rule.in_layout:
                continue
            elif rule.kind == "distance" or self.pattern.datum == "centre":  # however the part is turned
                yield from self.geometry.derive(rule, runs, points)
            elif whole.any():
                aligned = fit.aligned(points[whole], self.geometry.true)
                yield from self.geometry.derive(rule, runs[whole], aligned)

    def _from_distances(self) -> Iterator[ElementSizes]:
        """Rebuilt holes give every size of the layout, as a machine's coordinates do."""
        parts = np.flatnonzero(~np.isnan(self.holes.rebuilt[:, 0]))
        if not len(parts):
            return
        points = self.geometry.placed(self.holes.rebuilt[parts])
        for rule in self.pattern.rules:
            if rule.in_layout:
                self.covered[rule][parts] = True
                yield from self.geometry.derive(rule, parts, points, self._keys_read(rule))

    def _keys_read(self, rule: ElementRule) -> Ints:
        """A distance or an angle that was read is judged as read, without a share of the others' errors."""
        kinds = {"distance": ("distance", *SPANS), "angle": ("angle",)}.get(rule.kind, ())
        keys = [
            self.geometry.keys(self._sizes(rule, one, one.target.holes, self.holes.between_axes(one)))
            for one in self.holes.of_kind(*kinds)
        ]
        return np.concatenate([np.empty(0, np.int64), *keys])

    def _along_one_axis(self, rule: ElementRule) -> Iterator[ElementSizes]:
        """Against a datum plane, a size needs only one coordinate of each hole."""
        points = self.holes.y * 1j if rule.kind == "y" else self.holes.x + 0j
        self.covered[rule][self.holes.runs[~np.isnan(points).any(axis=1)]] = True
        return self.geometry.derive(rule, self.holes.runs, np.asarray(points))

    def _as_read(self) -> Iterator[ElementSizes]:
        has_circle = self.pattern.has("circle_diameter")
        for readings in self.holes.sizes:
            holes = readings.target.holes
            kind, values = self._element_size(readings)
            if has_circle and kind == "circle_diameter":
                yield self._circle_without_holes(readings)
            elif has_circle and kind == "radius":
                yield self._sizes(self._rule_of("circle_diameter"), readings, holes, 2 * values)
            elif has_circle and kind == "distance" and self.geometry.are_opposite(holes):
                for through in (holes, holes[::-1]):
                    yield self._sizes(self._rule_of("circle_diameter"), readings, through, values)
            elif kind not in ("x", "y") and (rule := self.pattern.rule_for(kind, holes)):
                yield self._sizes(rule, readings, holes, values)

    def _element_size(self, readings: MatchedReadings) -> tuple[str, Floats]:
        """The kind of size that these readings stand for, and its values."""
        kind = readings.target.kind
        if kind in SPANS:
            return "distance", self._distance(readings)
        if kind == "angle":
            return kind, self._angle(readings)
        if kind in STEPS and self.pattern.layout == Layout.TWO_ROWS:
            return kind, self._spacing(readings)
        return kind, readings.values

    def _sizes(
        self, rule: ElementRule, readings: MatchedReadings, holes: Holes, values: Floats
    ) -> ElementSizes:
        return self.geometry.sizes(rule, readings.parts, np.array(holes[0]), np.array(holes[-1]), values)

    def _distance(self, span: MatchedReadings) -> Floats:
        """A span gives the distance only with both holes' measured diameters."""
        if np.isnan(self.holes.diameters[:, list(span.target.holes)][span.parts]).any():
            self.warnings.append(Message("warning.span_without_diameters", name=span.target.name))
        return self.holes.between_axes(span)

    def _spacing(self, readings: MatchedReadings) -> Floats:
        """A caliper shows no sign, and rows that lie well apart need none."""
        nominal = self.pattern.nominal(readings.target.kind, readings.target.holes)
        if abs(nominal) < _ROWS_WELL_APART * self.pattern.delta:
            return readings.values
        return np.copysign(readings.values, nominal)

    def _angle(self, readings: MatchedReadings) -> Floats:
        """An angle may be read either way round."""
        nominal = self.pattern.nominal("angle", readings.target.holes)
        as_read = np.abs(readings.values)
        other_way = 360 - as_read
        is_nearer = np.abs(other_way - nominal) < np.abs(as_read - nominal) - 10**-_ANGLE_DECIMALS
        return np.where(is_nearer, other_way, as_read)

    def _circle_without_holes(self, readings: MatchedReadings) -> ElementSizes:
        """Readings that name no holes get the least bonus. It takes one a pair of opposites, or a hole."""
        rule = self._rule_of("circle_diameter")
        arms, bonus = self.geometry.arms, self.holes.bonus
        opposite = np.array([np.abs(arms + arm).argmin() for arm in arms])
        holes_a_reading = 1
        if np.abs(arms + arms[opposite]).max() < 2 * SAME_POINT:
            holes_a_reading = 2
            bonus = (bonus + bonus[:, opposite]) / 2

        sizes = self._sizes(rule, readings, (0,), readings.values)
        self.covered[rule] |= np.bincount(sizes.parts, minlength=self.count) * holes_a_reading >= len(arms)
        return replace(sizes, first=np.full_like(sizes.first, NO_HOLE), bonus=bonus.min(axis=1)[sizes.parts])

    def _farthest(self, readings: MatchedReadings, values: Floats, nominal: float) -> Floats:
        """Each part's value that is farthest from the nominal."""
        has_value = np.isfinite(values)
        parts, values = readings.parts[has_value], values[has_value]
        worst = limits.worst(parts, -np.abs(values - nominal))
        return limits.by_part(self.count, parts[worst], values[worst])

    def _from_angles(self) -> Iterator[ElementSizes]:
        """Angles between neighbours give all the others."""
        angles = self.holes.of_kind("angle")
        if not angles:
            return
        rule = self._rule_of("angle")
        parts, turns = self._turns_of_holes(angles)
        self.covered[rule][parts] = True
        points = self.pattern.centre + self.geometry.arms * np.exp(1j * np.radians(turns))
        yield from self.geometry.derive(rule, parts, points, self._keys_read(rule))

    def _turns_of_holes(self, angles: list[MatchedReadings]) -> tuple[Ints, Floats]:
        """The parts whose angles link all holes, and how far each hole is turned from its true position.

        Each hole starts as a group of its own. An angle joins the groups of its two holes, the smallest
        angles first, and turns the second group to suit.
        """

        def true_angle(readings: MatchedReadings) -> float:
            return round(self.pattern.nominal("angle", readings.target.holes), _ANGLE_DECIMALS)

        turns = np.zeros(self.holes.bonus.shape)
        group = np.tile(np.arange(len(self.pattern.points)), (self.count, 1))
        for readings in sorted(angles, key=true_angle):
            first, second = readings.target.holes
            true_turn = self.pattern.turn(readings.target.holes)
            error = self._farthest(readings, self._angle(readings), abs(true_turn)) - abs(true_turn)
            if true_turn < 0:
                error = -error
            if self.pattern.on_one_ray(readings.target.holes):  # the reading does not say to which side
                error[error != 0] = np.nan
            is_new_link = ~np.isnan(error) & (group[:, first] != group[:, second])
            moves = is_new_link[:, None] & (group == group[:, [second]])
            turns = np.where(moves, turns + (turns[:, first] + error - turns[:, second])[:, None], turns)
            group = np.where(moves, group[:, [first]], group)

        parts = np.flatnonzero(np.ptp(group[:, self.geometry.off_centre], axis=1) == 0)
        return parts, turns[parts]

    def _from_steps(self) -> Iterator[ElementSizes]:
        """Every hole's dx and dy from hole 1 give the diagonals."""
        steps = self.holes.of_kind("dx", "dy")
        if self.pattern.layout != Layout.GRID or not steps:
            return
        x, y = np.full((2, *self.holes.bonus.shape), np.nan)
        x[:, 0] = y[:, 0] = 0
        for readings in steps:
            kind, holes = readings.target.kind, readings.target.holes
            axis = x if kind == "dx" else y
            axis[:, holes[1]] = self._farthest(readings, readings.values, self.pattern.nominal(kind, holes))
        rule = self._rule_of("distance")
        parts = np.flatnonzero(~np.isnan(x + y).any(axis=1))
        self.covered[rule][parts] = True
        yield from self.geometry.derive(rule, parts, x[parts] + 1j * y[parts])
