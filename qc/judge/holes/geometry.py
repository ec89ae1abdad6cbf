"""Element sizes as arrays: their nominals and bonuses, and their values from coordinates."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Floats, Ints, Points
from qc.core.numbers import DIGITS, NOISE
from qc.judge.holes import fit
from qc.plan import ElementRule, Pattern
from qc.plan.pattern import STEPS, Holes

SAME_POINT = 0.002
"""In mm. True positions that are nearer than this differ only by the drawing's rounding."""
NO_HOLE = -1
"""In place of the first hole, of a reading that names none."""
_HALF_TURN = 180 - 1e-7
"""A clockwise angle beyond this is half a turn, which is counted anticlockwise."""
_NO_KEYS: Ints = np.empty(0, np.int64)


@dataclass(frozen=True, kw_only=True)
class ElementSizes:
    """Sizes of one rule. A size of one hole has it as both `first` and `second`."""

    rule: ElementRule
    parts: Ints
    first: Ints
    second: Ints
    values: Floats
    bonus: Floats

    @staticmethod
    def joined(pieces: list["ElementSizes"]) -> "ElementSizes":
        """Several of one rule, end to end."""
        return ElementSizes(
            rule=pieces[0].rule,
            parts=np.concatenate([piece.parts for piece in pieces]),
            first=np.concatenate([piece.first for piece in pieces]),
            second=np.concatenate([piece.second for piece in pieces]),
            values=np.concatenate([piece.values for piece in pieces]),
            bonus=np.concatenate([piece.bonus for piece in pieces]),
        )

    def only(self, keep: Bools | Ints) -> "ElementSizes":
        """Some of the sizes."""
        return ElementSizes(
            rule=self.rule,
            parts=self.parts[keep],
            first=self.first[keep],
            second=self.second[keep],
            values=self.values[keep],
            bonus=self.bonus[keep],
        )

    def holes_at(self, index: int | np.integer) -> Holes:
        """The hole or the two holes of one size."""
        first, second = int(self.first[index]), int(self.second[index])
        return (first,) if first == second else (first, second)


class Geometry:
    """A pattern's true shape, and each part's bonus by hole. `first` and `second` are arrays of holes."""

    def __init__(self, pattern: Pattern, bonus: Floats) -> None:
        self.pattern = pattern
        self.bonus = bonus
        self.true: Points = np.array(pattern.points, np.complex128)
        self.arms = self.true - pattern.centre
        self.off_centre = np.abs(self.arms) > SAME_POINT
        """The holes that have an angle."""

    def placed(self, rebuilt: Points) -> Points:
        """Rebuilt holes in the drawing's frame, by least squares. A datum centre stays where it is."""
        pivot = self.pattern.centre if self.pattern.datum == "centre" else None
        return fit.aligned(rebuilt, self.true, pivot)

    def are_opposite(self, holes: Holes) -> bool:
        """Whether the centre lies midway between two holes."""
        return bool(abs(self.arms[list(holes)].mean()) < SAME_POINT)

    def turn(self, first: Ints, second: Ints) -> Floats:
        """The true central angle, anticlockwise."""
        angle = np.degrees(np.angle(self.arms[second] * np.conj(self.arms[first])))
        return np.where(angle < -_HALF_TURN, 180.0, np.round(angle, DIGITS))

    def nominal(self, kind: str, first: Ints, second: Ints) -> Floats:
        """The true sizes."""
        if kind == "angle":
            return np.abs(self.turn(first, second))
        if kind == "offset":
            return np.zeros(first.shape)
        return self._length(kind, self.true[first], self.true[second])

    def widening(self, bonus: Floats) -> Floats:
        """The factor 1 + b/Δ, by which a bonus widens an element limit."""
        return 1 + bonus / self.pattern.delta

    def keys(self, sizes: ElementSizes) -> Ints:
        """A number for each size, which is the same for the same part and holes."""
        return self._keys(sizes.parts, sizes.first, sizes.second)

    def _keys(self, parts: Ints, first: Ints, second: Ints) -> Ints:
        count = len(self.true)
        return (parts * count + first) * count + second

    def sizes(
        self, rule: ElementRule, parts: Ints, first: Ints, second: Ints, values: Floats
    ) -> ElementSizes:
        """Flattened, and without what was not measured."""
        measured = ~np.isnan(values)
        parts, first, second = (
            np.broadcast_to(index, values.shape)[measured] for index in (parts, first, second)
        )
        bonus = self._bonus(rule.kind, parts, first, second)
        return ElementSizes(
            rule=rule, parts=parts, first=first, second=second, values=values[measured], bonus=bonus
        )

    def derive(
        self, rule: ElementRule, parts: Ints, points: Points, read: Ints = _NO_KEYS
    ) -> Iterator[ElementSizes]:
        """From coordinates in the drawing's frame. For angles, only their directions count.

        `read` has the keys of sizes to leave out, since they are judged as they were read.
        """
        if rule.kind == "offset":
            holes = np.arange(len(self.true))
            yield self.sizes(rule, parts[:, None], holes, holes, self._offsets(rule, parts, points))
            return

        def between(first: Ints, second: Ints) -> ElementSizes:
            values = self.values(rule.kind, points, first, second)
            sizes = self.sizes(rule, parts[:, None], first, second, values)
            return sizes.only(~np.isin(self.keys(sizes), read))

        members = self._few_members(rule)
        if not members:
            worst = between(*self._worst_pairs(rule, parts, points, read))
            yield worst.only(worst.first != worst.second)
            members = self._drawn(rule)
        if members:
            yield between(
                np.array([[holes[0] for holes in members]]), np.array([[holes[-1] for holes in members]])
            )

    def _few_members(self, rule: ElementRule) -> list[Holes]:
        """The holes or pairs of a rule; none if they are too many to try each."""
        is_of_all_pairs = rule.over == "pairs" or (
            isinstance(rule.over, tuple) and len(rule.over) > 2 * len(self.true)
        )
        if is_of_all_pairs and not self.pattern.listed:
            return []
        return list(self.pattern.members(rule))

    def _drawn(self, rule: ElementRule) -> list[Holes]:
        """The holes or pairs that have limits of their own on the drawing."""
        return [holes for kind, holes in self.pattern.drawing if kind == rule.kind]

    def _length(self, kind: str, first: Points, second: Points) -> Floats:
        match kind:
            case "x":
                return first.real
            case "y":
                return first.imag
            case "dx":
                return (second - first).real
            case "dy":
                return (second - first).imag
            case "spacing":
                return ((second - first) / self.pattern.along).imag
            case "distance":
                return np.abs(second - first)
            case "circle_diameter":
                return 2 * np.abs(first - self.pattern.centre)
            case _:  # a radius
                return np.abs(first - self.pattern.centre)

    def values(self, kind: str, points: Points, first: Ints, second: Ints) -> Floats:
        """The sizes that these coordinates give, by part."""
        one = np.take_along_axis(points, first, axis=1)
        other = np.take_along_axis(points, second, axis=1)
        if kind != "angle":
            return self._length(kind, one, other)
        true_turn = self.turn(first, second)
        step = (other - self.pattern.centre) * np.conj(one - self.pattern.centre)
        error = np.degrees(np.angle(step * np.exp(-1j * np.radians(true_turn))))
        return np.where(true_turn < 0, -true_turn - error, true_turn + error)

    def _bonus(self, kind: str, parts: Ints, first: Ints, second: Ints) -> Floats:
        """A step gets the bonus of the hole that it locates; any other size the mean of its holes'."""
        if kind in STEPS:
            return self.bonus[parts, second]
        return (self.bonus[parts, first] + self.bonus[parts, second]) / 2

    def _worst_pairs(self, rule: ElementRule, parts: Ints, points: Points, read: Ints) -> tuple[Ints, Ints]:
        """Each part's pair with the least room, without trying them all; one hole twice where it has no pair.

        A pair's room is at least the sum of its two holes' slacks. So holes are tried from the least slack
        up, each against all others, until no pair that is left can be worse than the worst one found.
        """
        holes = np.arange(len(self.true))
        drawn = [pair[0] * len(holes) + pair[1] for pair in self._drawn(rule)]
        slack = self._slack(rule, parts, points)
        order = np.argsort(slack, axis=1)
        least_room = np.full(len(parts), np.inf)
        worst_first, worst_second = np.zeros((2, len(parts)), np.int64)
        live = np.arange(len(parts))
        for rank in range(len(holes) - 1):
            bound = slack[live, order[live, rank]] + slack[live, order[live, rank + 1]]
            live = live[bound < least_room[live] - NOISE]
            if not len(live):
                break

            anchor = order[live, rank][:, None]
            first, second = np.minimum(anchor, holes), np.maximum(anchor, holes)
            room = self._room(rule, parts[live], points[live], first, second)
            unmeasured = np.isnan(room) | np.isinf(slack[live])
            is_drawn = np.isin(first * len(holes) + second, drawn)
            is_read = np.isin(self._keys(parts[live, None], first, second), read)
            room[unmeasured | (first == second) | is_drawn | is_read] = np.inf

            tightest = np.arange(len(live)), room.argmin(axis=1)
            is_worse = room[tightest] < least_room[live]
            least_room[live[is_worse]] = room[tightest][is_worse]
            worst_first[live[is_worse]] = first[tightest][is_worse]
            worst_second[live[is_worse]] = second[tightest][is_worse]
        return worst_first[:, None], worst_second[:, None]

    def _room(self, rule: ElementRule, parts: Ints, points: Points, first: Ints, second: Ints) -> Floats:
        low, high = rule.deviations or (0.0, 0.0)
        error = self.values(rule.kind, points, first, second) - self.nominal(rule.kind, first, second)
        widening = self.widening(self._bonus(rule.kind, parts[:, None], first, second))
        return np.minimum(error - low * widening, high * widening - error)

    def _slack(self, rule: ElementRule, parts: Ints, points: Points) -> Floats:
        """By part and hole: half the nearer limit, less the hole's error. Infinite where it has none."""
        low, high = rule.deviations or (0.0, 0.0)
        nearer_limit = min(-low, high)
        widening = self.widening(self.bonus[parts])
        if rule.kind == "dx":  # only one hole's bonus counts, so the least favourable is assumed
            widening[:] = 1 if nearer_limit > 0 else widening.max(initial=1)
        slack = nearer_limit / 2 * widening - self._errors(rule.kind, points)
        return np.nan_to_num(slack, nan=np.inf, posinf=np.inf)

    def _errors(self, kind: str, points: Points) -> Floats:
        """For each hole, an amount such that no pair's size is off by more than its two holes' together."""
        errors: Floats | Points
        if kind == "distance":
            errors = fit.aligned(points, self.true) - self.true
        elif kind == "angle":
            turned = fit.aligned(points, self.true, self.pattern.centre) - self.pattern.centre
            errors = np.where(self.off_centre, np.degrees(np.angle(turned * np.conj(self.arms))), np.nan)
        else:
            errors = (points - self.true).real
        measured = np.maximum((~np.isnan(errors)).sum(axis=1, keepdims=True), 1)
        mean = np.nansum(errors, axis=1, keepdims=True) / measured
        return np.asarray(np.abs(errors - mean))

    def _offsets(self, rule: ElementRule, parts: Ints, points: Points) -> Floats:
        """From the common line that leaves the most room at the worst hole."""
        along = max(self.true - self.true[0], key=abs)
        level = (points - self.true.mean()) * abs(along) / along
        _, high = rule.deviations or (0.0, 0.0)
        limit = high * self.widening(self.bonus[parts])

        def at_slope(angle: Floats) -> tuple[Floats, Floats, Floats]:
            """The holes' heights, and how high a line must at least and may at most be to suit them all."""
            heights = (level * np.exp(1j * angle)[:, None]).imag
            return heights, (heights - limit).max(axis=1), (heights + limit).min(axis=1)

        def misfit(angle: Floats) -> Floats:
            _, at_least, at_most = at_slope(angle)
            return at_least - at_most

        steepest = np.minimum(4 * (np.abs(level.imag) + limit).max(axis=1) / abs(along), 1.0)
        heights, at_least, at_most = at_slope(fit.lowest(misfit, steepest))
        return heights - ((at_least + at_most) / 2)[:, None]
