"""The element check (TCVN 3209 clause 3): each size against its limits, and whether they cover the layout."""

from dataclasses import replace

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, groups
from qc.core.numbers import DIGITS
from qc.judge import limits
from qc.judge.holes.element_sources import ElementSources
from qc.judge.holes.geometry import NO_HOLE, ElementSizes, Geometry
from qc.judge.holes.hole_readings import HoleReadings
from qc.plan import ElementRule, Pattern, Plan
from qc.plan.pattern import Holes
from qc.readings.table import NO_GO
from qc.result import FAIL, INCOMPLETE, INFO, NONE, PASS, UNDECIDED, Measured


class ElementCheck:
    """The element check of one pattern, on all parts."""

    def __init__(self, plan: Plan, pattern: Pattern, holes: HoleReadings, decides: Bools) -> None:
        """`decides` marks the parts that have no complex check."""
        self.plan = plan
        self.pattern = pattern
        self.holes = holes
        self.decides = decides
        self.count = holes.part_count
        self.geometry = Geometry(pattern, holes.bonus)
        self.sources = ElementSources(pattern, holes, self.geometry)
        self.warnings = self.sources.warnings

    def judge(self, doubted: Bools) -> tuple[Codes, list[Measured]]:
        """Each part's verdict, and the sizes. It passes only where the readings cover the layout.

        The sizes of a `doubted` part neither pass nor fail.
        """
        rows: list[Measured] = []
        covered = np.ones(self.count, bool)
        sizes_by_rule = self.sources.sizes()
        for rule in self.pattern.rules:
            sizes = sizes_by_rule.get(rule)
            if sizes is not None:
                rows += self._rows(sizes)
            if rule.in_layout:
                covered &= self._covers(rule, sizes)

        worst = np.zeros(self.count, np.int8)
        for row in rows:
            row.verdict[doubted & (row.verdict != NONE)] = INCOMPLETE
            worst = np.maximum(worst, row.verdict)
        for readings in self.holes.sizes:
            if readings.target.kind not in ("gauge", "position"):
                worst[readings.parts[readings.words == NO_GO]] = FAIL
        is_settled = (worst == FAIL) | (covered & np.isin(worst, (PASS, UNDECIDED)))
        return np.where(is_settled, worst, NONE).astype(np.int8), rows

    def _covers(self, rule: ElementRule, sizes: ElementSizes | None) -> Bools:
        """The parts that have every size of a rule: all at once from one source, or each on its own."""
        covered = self.sources.covered[rule]
        if sizes is None:
            return covered
        sizes = sizes.only((sizes.first != NO_HOLE) & ~covered[sizes.parts])
        if rule.kind == "circle_diameter":  # it is needed through each hole, whichever lies opposite
            sizes = replace(sizes, second=sizes.first)
        if rule.enough:
            return np.asarray(covered | self._takes_in_enough(rule, sizes))
        _, distinct = np.unique(self.geometry.keys(sizes), return_index=True)
        has_all = np.bincount(sizes.parts[distinct], minlength=self.count) >= self._sizes_needed(rule)
        return np.asarray(covered | has_all)

    def _takes_in_enough(self, rule: ElementRule, sizes: ElementSizes) -> Bools:
        taken_in = np.zeros(self.holes.bonus.shape, bool)
        taken_in[sizes.parts, sizes.first] = taken_in[sizes.parts, sizes.second] = True
        return np.asarray(taken_in.sum(axis=1) >= len(set().union(*rule.enough)))

    def _sizes_needed(self, rule: ElementRule) -> int:
        holes = len(self.pattern.points)
        if rule.over == "holes":
            return holes
        if rule.over == "pairs":
            return holes * (holes - 1) // 2
        return len(rule.over)

    def _rows(self, sizes: ElementSizes) -> list[Measured]:
        """A row for each size; for a large pattern, and for the circle, one for the worst of the kind."""
        if not len(sizes.parts):
            return []
        if not self.pattern.listed or sizes.rule.kind == "circle_diameter":
            return [self._row(sizes, None)]
        by_holes = sorted(
            groups(sizes.first, sizes.second), key=lambda at: (sizes.first[at[0]], sizes.second[at[0]])
        )
        return [self._row(sizes.only(group), sizes.holes_at(group[0])) for group in by_holes]

    def _row(self, sizes: ElementSizes, holes: Holes | None) -> Measured:
        """Each part by its worst size. Without `holes`, the row stands for all sizes of the rule."""
        pattern, rule = self.pattern, sizes.rule
        size = pattern.kind_of_size(rule) if holes is None else pattern.size(rule, holes)
        values = np.round(sizes.values, DIGITS)
        nominal, lower, upper = self._limits(sizes)
        room = limits.room(values, lower, upper)
        worst = limits.deciding(sizes.parts, room, values - nominal)
        parts = sizes.parts[worst]

        is_judged = bool((self.decides[sizes.parts] & ~np.isnan(room)).any())
        decision_rule = limits.rule_for(self.plan, size.name, judged=is_judged)
        verdict = np.zeros(self.count, np.int8)
        verdict[parts] = decision_rule.verdicts(room[worst])
        if rule.in_layout:  # without its limit, the check cannot pass
            verdict[verdict == INFO] = INCOMPLETE

        names = None
        if holes is None and rule.kind != "circle_diameter":
            names = {int(sizes.parts[at]): pattern.size_name(rule.kind, sizes.holes_at(at)) for at in worst}

        def of_worst(per_size: Floats) -> Floats:
            return limits.by_part(self.count, parts, per_size[worst])

        return Measured(
            size=size,
            value=of_worst(values),
            lower=of_worst(lower),
            upper=of_worst(upper),
            verdict=verdict,
            counts=self.decides,
            uncertainty=decision_rule.uncertainty,
            bonus=of_worst(sizes.bonus),
            pattern=pattern.name,
            kind=rule.kind,
            nominal=of_worst(nominal),
            names=names,
        )

    def _limits(self, sizes: ElementSizes) -> tuple[Floats, Floats, Floats]:
        """The nominal, lower and upper limit of each size: the drawing's or the rule's, with the bonus."""
        rule = sizes.rule
        nominal = np.round(self.geometry.nominal(rule.kind, sizes.first, sizes.second), DIGITS)
        below, above = rule.deviations or (None, None)
        low, high = limits.repeated(below, len(nominal)), limits.repeated(above, len(nominal))
        for (kind, holes), drawn in self.pattern.drawing.items():
            if kind == rule.kind and drawn.lower is not None and drawn.upper is not None:
                is_drawn = (sizes.first == holes[0]) & (sizes.second == holes[-1])
                low[is_drawn] = drawn.lower - nominal[is_drawn]
                high[is_drawn] = drawn.upper - nominal[is_drawn]
        widening = self.geometry.widening(sizes.bonus)
        return (
            nominal,
            np.round(nominal + low * widening, DIGITS),
            np.round(nominal + high * widening, DIGITS),
        )
