"""Element sizes as arrays: their nominals and limits, and their values from coordinates."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Floats, Ints, Points
from qc.core.numbers import NOISE
from qc.judge.holes import fit
from qc.plan import ElementRule, Pattern


@dataclass(frozen=True)
class Batch:
    """Sizes of one rule. A size of one hole has it as both `first` and `second`."""

    rule: ElementRule
    parts: Ints
    first: Ints
    second: Ints
    values: Floats
    bonus: Floats


class Geometry:
    def __init__(self, pattern: Pattern, bonus: Floats) -> None:
        self.pattern, self.bonus = pattern, bonus
        self.true: Points = np.array(pattern.points, np.complex128)
        self.arms = self.true - pattern.centre

    def turn(self, first: Ints, second: Ints) -> Floats:
        """The true central angle, anticlockwise."""
        angle = np.degrees(np.angle(self.arms[second] * np.conj(self.arms[first])))
        return np.where(angle < -180 + 1e-7, 180.0, np.round(angle, 10))

    def nominal(self, kind: str, first: Ints, second: Ints) -> Floats:
        if kind == "angle":
            return np.abs(self.turn(first, second))
        return (
            np.zeros(first.shape)
            if kind == "offset"
            else self._size(kind, self.true[first], self.true[second])
        )

    def batch(self, rule: ElementRule, parts: Ints, first: Ints, second: Ints, values: Floats) -> Batch:
        """Flattened, and without what was not measured."""
        there = ~np.isnan(values)
        parts, first, second = (
            np.broadcast_to(index, values.shape)[there] for index in (parts, first, second)
        )
        return Batch(rule, parts, first, second, values[there], self._bonus(rule.kind, parts, first, second))

    def derive(self, rule: ElementRule, parts: Ints, points: Points) -> Iterator[Batch]:
        """From coordinates in the drawing's frame. For angles, only their directions count."""
        count = len(self.true)
        if rule.kind == "offset":
            holes = np.arange(count)
            yield self.batch(rule, parts[:, None], holes, holes, self._offsets(rule, parts, points))
            return
        all_pairs = rule.over == "pairs" or (isinstance(rule.over, tuple) and len(rule.over) > 2 * count)
        members = list(self.pattern.members(rule)) if self.pattern.listed or not all_pairs else []
        if not members:
            first, second = self._worst_pairs(rule, parts, points)
            yield self.batch(
                rule, parts[:, None], first, second, self._values(rule.kind, points, first, second)
            )
            members = [holes for kind, holes in self.pattern.drawing if kind == rule.kind]
        if members:
            first, second = (np.array([[holes[end] for holes in members]]) for end in (0, -1))
            yield self.batch(
                rule, parts[:, None], first, second, self._values(rule.kind, points, first, second)
            )

    def _size(self, kind: str, first: Points, second: Points) -> Floats:
        match kind:
            case "x" | "y":
                return first.real if kind == "x" else first.imag
            case "dx" | "dy":
                return (second - first).real if kind == "dx" else (second - first).imag
            case "distance":
                return np.abs(second - first)
        return np.abs(first - self.pattern.centre) * (2 if kind == "circle_diameter" else 1)

    def _values(self, kind: str, points: Points, first: Ints, second: Ints) -> Floats:
        one, other = (np.take_along_axis(points, holes, axis=1) for holes in (first, second))
        if kind != "angle":
            return self._size(kind, one, other)
        turn = self.turn(first, second)
        step = (other - self.pattern.centre) * np.conj(one - self.pattern.centre)
        off = np.degrees(np.angle(step * np.exp(-1j * np.radians(turn))))
        return np.where(turn < 0, -turn - off, turn + off)

    def _bonus(self, kind: str, parts: Ints, first: Ints, second: Ints) -> Floats:
        located = self.bonus[parts, second]
        return located if kind in ("dx", "dy") else (self.bonus[parts, first] + located) / 2

    def _worst_pairs(self, rule: ElementRule, parts: Ints, points: Points) -> tuple[Ints, Ints]:
        """Each part's pair with the least room, without trying them all.

        A pair's room is at least the sum of its two holes' slacks. So holes are tried from the least slack
        up, each against all others, until no pair that is left can be worse than the worst one found.
        """
        low, high = rule.deviations or (0.0, 0.0)
        scale = 1 + self.bonus[parts] / self.pattern.delta
        if rule.kind == "dx":  # only one hole's bonus counts
            scale = np.ones(scale.shape) * (1 if min(-low, high) > 0 else scale.max(initial=1))
        slack = np.nan_to_num(
            min(-low, high) / 2 * scale - self._errors(rule.kind, points), nan=np.inf, posinf=np.inf
        )
        order, holes = np.argsort(slack, axis=1), np.arange(len(self.true))
        drawn = [pair[0] * len(holes) + pair[1] for kind, pair in self.pattern.drawing if kind == rule.kind]
        least, found = np.full(len(parts), np.inf), np.zeros((2, len(parts), 1), np.int64)
        found[1] = 1
        live = np.arange(len(parts))
        for rank in range(len(holes) - 1):
            live = live[
                slack[live, order[live, rank]] + slack[live, order[live, rank + 1]] < least[live] - NOISE
            ]
            if not len(live):
                break
            anchor = order[live, rank][:, None]
            first, second = np.minimum(anchor, holes), np.maximum(anchor, holes)
            off = self._values(rule.kind, points[live], first, second) - self.nominal(
                rule.kind, first, second
            )
            times = 1 + self._bonus(rule.kind, parts[live][:, None], first, second) / self.pattern.delta
            room = np.minimum(off - low * times, high * times - off)
            room[
                np.isnan(room)
                | np.isinf(slack[live])
                | (first == second)
                | np.isin(first * len(holes) + second, drawn)
            ] = np.inf
            at = np.arange(len(live)), room.argmin(axis=1)
            worse = room[at] < least[live]
            least[live[worse]] = room[at][worse]
            found[:, live[worse], 0] = first[at][worse], second[at][worse]
        return found[0], found[1]

    def _errors(self, kind: str, points: Points) -> Floats:
        """For each hole, an amount such that no pair's size is off by more than its two holes' together."""
        if kind != "angle":
            errors = (
                fit.aligned(points, self.true) - self.true
                if kind == "distance"
                else (points - self.true).real
            )
        else:
            turned = fit.aligned(points, self.true, self.pattern.centre) - self.pattern.centre
            errors = np.where(
                np.abs(self.arms) > 0.002, np.degrees(np.angle(turned * np.conj(self.arms))), np.nan
            )
        middle = np.nansum(errors, axis=1, keepdims=True) / np.maximum(
            (~np.isnan(errors)).sum(axis=1, keepdims=True), 1
        )
        found: Floats = np.abs(errors - middle)
        return found

    def _offsets(self, rule: ElementRule, parts: Ints, points: Points) -> Floats:
        """From the common line that leaves the most room at the worst hole."""
        along = max(self.true - self.true[0], key=abs)
        level = (points - self.true.mean()) * abs(along) / along
        limit = (rule.deviations or (0.0, 0.0))[1] * (1 + self.bonus[parts] / self.pattern.delta)

        def ends(angle: Floats) -> tuple[Floats, Floats, Floats]:
            heights = (level * np.exp(1j * angle)[:, None]).imag
            return heights, (heights - limit).max(axis=1), (heights + limit).min(axis=1)

        reach = np.minimum(4 * (np.abs(level.imag) + limit).max(axis=1) / abs(along), 1.0)
        heights, top, bottom = ends(fit.lowest(lambda angle: np.subtract(*ends(angle)[1:]), reach))
        return heights - ((top + bottom) / 2)[:, None]
