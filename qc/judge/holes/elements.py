"""The element check (TCVN 3209 clause 3): from sizes that were read, caliper spans, and coordinates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Ints, groups
from qc.core.numbers import DIGITS
from qc.judge import limits
from qc.judge.holes import fit
from qc.judge.holes.gathering import HoleReadings
from qc.judge.holes.geometry import Batch, Geometry
from qc.judge.matching import Gathered
from qc.plan import ElementRule, Pattern, Plan
from qc.plan.pattern import Holes
from qc.readings.table import NO_GO
from qc.result import FAIL, INCOMPLETE, INFO, NONE, PASS, UNDECIDED, Measured
from qc.wording import Message


class ElementCheck:
    def __init__(self, plan: Plan, pattern: Pattern, readings: HoleReadings, decides: Bools) -> None:
        """`decides` marks the parts that have no complex check."""
        self.plan, self.pattern, self.readings, self.decides = plan, pattern, readings, decides
        self.geometry = Geometry(pattern, readings.bonus)
        self.count = len(decides)
        self.warnings: list[Message] = []
        self._covered = {rule: np.zeros(self.count, bool) for rule in pattern.rules}
        self._batches: dict[ElementRule, list[Batch]] = {rule: [] for rule in pattern.rules}

    def judge(self) -> tuple[Codes, list[Measured]]:
        """Each part's verdict, and the sizes. It passes only where the readings cover the layout."""
        for batch in (*self._from_coordinates(), *self._read(), *self._from_angles(), *self._from_steps()):
            self._batches[batch.rule].append(batch)
        measured = [found for rule in self.pattern.rules for found in self._measured(rule)]
        worst = (
            np.max([found.verdict for found in measured], axis=0)
            if measured
            else np.zeros(self.count, np.int8)
        )
        for gathered in self.readings.sizes:
            if gathered.target.kind not in ("gauge", "position"):
                worst[gathered.parts[gathered.words == NO_GO]] = FAIL
        covered = np.all([self._covers(rule) for rule in self.pattern.rules if rule.in_layout], axis=0)
        verdict = np.where((worst == FAIL) | (covered & np.isin(worst, (PASS, UNDECIDED))), worst, NONE)
        return verdict.astype(np.int8), measured

    def _from_coordinates(self) -> Iterator[Batch]:
        readings, pattern = self.readings, self.pattern
        runs, whole, points = readings.runs, readings.whole, readings.points
        if not len(runs):
            return
        for rule in pattern.rules:
            self._covered[rule][runs[whole]] = True
            if rule.kind in ("x", "y", "dx") and pattern.datum in ("plane", "planes"):
                axis = readings.y if rule.kind == "y" else readings.x
                yield from self.geometry.derive(
                    rule, runs, np.asarray(axis * (1j if rule.kind == "y" else 1 + 0j))
                )
                self._covered[rule][runs[~np.isnan(axis).any(axis=1)]] = True
            elif not rule.in_layout:
                continue
            elif rule.kind == "distance" or pattern.datum == "centre":
                yield from self.geometry.derive(rule, runs, points)
            elif whole.any():
                yield from self.geometry.derive(
                    rule, runs[whole], fit.aligned(points[whole], self.geometry.true)
                )

    def _read(self) -> Iterator[Batch]:
        circle = next((rule for rule in self.pattern.rules if rule.kind == "circle_diameter"), None)
        for gathered in self.readings.sizes:
            kind, holes, values = gathered.target.kind, gathered.target.holes, gathered.values
            if kind in ("inside", "outside"):
                kind, values = "distance", self._distance(gathered)
            elif kind == "angle":
                values = self._angle(gathered)
            if circle and kind == "circle_diameter":
                yield self._circle(circle, gathered)
            elif circle and (kind == "radius" or (kind == "distance" and self._opposite(holes))):
                for order in dict.fromkeys((holes, holes[::-1])):
                    yield self._batch(circle, gathered, order, values * (2 if kind == "radius" else 1))
            elif kind not in ("x", "y") and (rule := self.pattern.rule_for(kind, holes)):
                yield self._batch(rule, gathered, holes, values)

    def _batch(self, rule: ElementRule, gathered: Gathered, holes: Holes, values: Floats) -> Batch:
        return self.geometry.batch(rule, gathered.parts, np.array(holes[0]), np.array(holes[-1]), values)

    def _distance(self, span: Gathered) -> Floats:
        """A span gives the distance only with both holes' measured diameters."""
        half: Floats = self.readings.diameters[span.parts][:, list(span.target.holes)].mean(axis=1)
        if np.isnan(half).any():
            self.warnings.append(Message("warning.span_without_diameters", name=span.target.name))
        return span.values + half if span.target.kind == "inside" else span.values - half

    def _angle(self, gathered: Gathered) -> Floats:
        """An angle may be read either way round."""
        nominal, values = self.pattern.nominal("angle", gathered.target.holes), np.abs(gathered.values)
        return np.where(
            np.abs(360 - values - nominal) < np.abs(values - nominal) - 1e-6, 360 - values, values
        )

    def _opposite(self, holes: Holes) -> bool:
        return bool(abs(self.geometry.arms[list(holes)].sum()) < 0.004)

    def _circle(self, rule: ElementRule, gathered: Gathered) -> Batch:
        """Readings that name no holes get the least bonus. It takes one a pair of opposites, or a hole."""
        arms, bonus = self.geometry.arms, self.readings.bonus
        across = np.array([np.abs(arms + arm).argmin() for arm in arms])
        paired = bool(np.abs(arms + arms[across]).max() < 0.004)
        batch = self._batch(rule, gathered, (0,), gathered.values)
        self._covered[rule] |= np.bincount(batch.parts, minlength=self.count) * (2 if paired else 1) >= len(
            arms
        )
        least = ((bonus + bonus[:, across]) / 2 if paired else bonus).min(axis=1)
        return replace(batch, first=batch.first - 1, bonus=least[batch.parts])

    def _worst_by_part(self, gathered: Gathered, values: Floats, nominal: float) -> Floats:
        there = np.flatnonzero(np.isfinite(values))
        at = there[limits.worst(gathered.parts[there], -np.abs(values[there] - nominal))]
        return limits.spread(self.count, gathered.parts[at], values[at])

    def _from_angles(self) -> Iterator[Batch]:
        """Angles between neighbours give all the others."""
        read = sorted(
            self.readings.of_kind("angle"),
            key=lambda g: round(self.pattern.nominal("angle", g.target.holes), 6),
        )
        if not read:
            return
        rule = next(rule for rule in self.pattern.rules if rule.kind == "angle")
        turned = np.zeros((self.count, len(self.pattern.points)))
        linked = np.broadcast_to(np.arange(turned.shape[1]), turned.shape).copy()
        for gathered in read:  # join the two holes' groups, the smallest angles first
            (first, second), turn = gathered.target.holes, self.pattern.turn(gathered.target.holes)
            off = (self._worst_by_part(gathered, self._angle(gathered), abs(turn)) - abs(turn)) * (
                -1 if turn < 0 else 1
            )
            joins = (~np.isnan(off) & (linked[:, first] != linked[:, second]))[:, None] & (
                linked == linked[:, [second]]
            )
            turned = np.where(joins, turned + (turned[:, first] + off - turned[:, second])[:, None], turned)
            linked = np.where(joins, linked[:, [first]], linked)
        around = np.abs(self.geometry.arms) > 0.002
        parts = np.flatnonzero(np.ptp(linked[:, around], axis=1) == 0)
        self._covered[rule][parts] = True
        points = self.pattern.centre + self.geometry.arms * np.exp(1j * np.radians(turned[parts]))
        direct = self._keys([self._batch(rule, g, g.target.holes, g.values) for g in read])
        for batch in self.geometry.derive(rule, parts, points):
            yield _only(batch, ~np.isin(self._keys([batch]), direct))

    def _from_steps(self) -> Iterator[Batch]:
        """Every hole's dx and dy from hole 1 give the diagonals."""
        read = self.readings.of_kind("dx", "dy")
        if self.pattern.layout != "6" or not read:
            return
        steps = np.full((2, self.count, len(self.pattern.points)), np.nan)
        steps[:, :, 0] = 0
        for gathered in read:
            kind, holes = gathered.target.kind, gathered.target.holes
            steps[int(kind == "dy"), :, holes[1]] = self._worst_by_part(
                gathered, gathered.values, self.pattern.nominal(kind, holes)
            )
        rule = next(rule for rule in self.pattern.rules if rule.kind == "distance")
        parts = np.flatnonzero(~np.isnan(steps).any(axis=(0, 2)))
        self._covered[rule][parts] = True
        yield from self.geometry.derive(rule, parts, steps[0, parts] + 1j * steps[1, parts])

    def _keys(self, batches: list[Batch]) -> Ints:
        holes = len(self.pattern.points)
        return np.concatenate(
            [(batch.parts * holes + batch.first) * holes + batch.second for batch in batches]
        )

    def _covers(self, rule: ElementRule) -> Bools:
        covered, holes = self._covered[rule], len(self.pattern.points)
        batches = [_only(batch, (batch.first >= 0) & ~covered[batch.parts]) for batch in self._batches[rule]]
        if not batches:
            return covered
        if rule.kind == "circle_diameter":
            batches = [replace(batch, second=batch.first) for batch in batches]
        needed = (
            len(rule.over)
            if isinstance(rule.over, tuple)
            else holes
            if rule.over == "holes"
            else holes * (holes - 1) // 2
        )
        found: Bools = covered | (
            np.bincount(np.unique(self._keys(batches)) // holes**2, minlength=self.count) >= needed
        )
        return found

    def _measured(self, rule: ElementRule) -> Iterator[Measured]:
        """A row for each size; for a large pattern, and for the circle, one for the worst of the kind."""
        if not (batches := self._batches[rule]):
            return
        whole = Batch(
            rule,
            *(
                np.concatenate([getattr(b, name) for b in batches])
                for name in ("parts", "first", "second", "values", "bonus")
            ),
        )
        if not self.pattern.listed or rule.kind == "circle_diameter":
            yield from [self._row(whole, None)] if len(whole.parts) else []
            return
        for group in sorted(
            groups(whole.first, whole.second), key=lambda at: (whole.first[at[0]], whole.second[at[0]])
        ):
            yield self._row(_only(whole, group), _holes(whole, group[0]))

    def _row(self, batch: Batch, holes: Holes | None) -> Measured:
        pattern, rule, count = self.pattern, batch.rule, self.count
        size = pattern.kind_of_size(rule) if holes is None else pattern.size(rule, holes)
        nominal = np.round(self.geometry.nominal(rule.kind, batch.first, batch.second), DIGITS)
        low, high = (
            np.full(len(nominal), deviation, np.float64) for deviation in rule.deviations or (None, None)
        )
        for (kind, drawn_holes), drawn in pattern.drawing.items():
            if kind == rule.kind and drawn.lower is not None and drawn.upper is not None:
                own = (batch.first == drawn_holes[0]) & (batch.second == drawn_holes[-1])
                low[own], high[own] = drawn.lower - nominal[own], drawn.upper - nominal[own]
        times = 1 + batch.bonus / pattern.delta
        values, lower, upper = (
            np.round(a, DIGITS) for a in (batch.values, nominal + low * times, nominal + high * times)
        )
        room = limits.room(values, lower, upper)
        decision = limits.rule_for(
            self.plan, size.name, bool((self.decides[batch.parts] & ~np.isnan(room)).any())
        )
        at = limits.worst(batch.parts, np.where(np.isnan(room), -np.abs(values - nominal), room))
        parts, verdicts = batch.parts[at], decision.verdicts(room[at])
        verdict = np.zeros(count, np.int8)
        verdict[parts] = np.where(verdicts == INFO, INCOMPLETE if rule.in_layout else INFO, verdicts)
        names = None
        if holes is None and rule.kind != "circle_diameter":
            names = {int(batch.parts[i]): pattern.size_name(rule.kind, _holes(batch, i)) for i in at}
        value, lower, upper, bonus, true = (
            limits.spread(count, parts, a[at]) for a in (values, lower, upper, batch.bonus, nominal)
        )
        return Measured(
            size,
            value,
            lower,
            upper,
            verdict,
            self.decides,
            decision.uncertainty,
            bonus,
            pattern.name,
            rule.kind,
            true,
            names,
        )


def _only(batch: Batch, keep: Bools | Ints) -> Batch:
    return Batch(
        batch.rule,
        batch.parts[keep],
        batch.first[keep],
        batch.second[keep],
        batch.values[keep],
        batch.bonus[keep],
    )


def _holes(batch: Batch, index: int | np.integer) -> Holes:
    return tuple(dict.fromkeys((int(batch.first[index]), int(batch.second[index]))))
