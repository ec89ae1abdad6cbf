"""What each part lacks of what is required, and what nobody inspected."""

from collections.abc import Iterator, Mapping

import numpy as np

from qc.core.arrays import Bools, chosen
from qc.judge.holes import Judged
from qc.judge.matching import Matched
from qc.judge.sizes import Sizes
from qc.plan import Characteristic, Plan
from qc.result import FAIL, INCOMPLETE, PASS, UNDECIDED, Lot, Measured
from qc.wording import Message

_DECIDED = (PASS, UNDECIDED, FAIL)


class Gaps:
    def __init__(self, plan: Plan, matched: Matched, sizes: Sizes, patterns: list[Judged]) -> None:
        self.plan, self.matched, self.sizes, self.ids = plan, matched, sizes, sizes.ids
        self.patterns = {judged.position.pattern.name: judged for judged in patterns}
        self.missing: dict[str, Bools] = {}
        self.reasons: list[Message] = []

    def find(self, unmeasured: Bools) -> None:
        """`unmeasured` marks the parts of which nothing at all was judged."""
        groups = [
            (group, np.any([self._has(name) for name in group], axis=0)) for group in self.plan.required
        ]
        for name, void in self.sizes.voided.items():
            self._add(name, void, "void")
        for group, has in (*groups, *self._of_the_file()):
            self._explain(group, ~has & ~self.sizes.voided.get(group[0], np.zeros(len(has), bool)))
        explained = np.any([*self.missing.values(), np.zeros(len(self.ids), bool)], axis=0)
        self._add("*", unmeasured & ~explained, "nothing_judged")

    def _has(self, name: str) -> Bools:
        if name in self.sizes.measured:
            return np.isin(self.sizes.measured[name].verdict, _DECIDED)
        has = np.zeros(len(self.ids), bool)
        judged = self.patterns.get(name.partition(".")[0])
        size = self.plan.characteristics.get(name)
        if judged and name == judged.position.pattern.position:
            return np.asarray(judged.position.verdict != INCOMPLETE)
        if name in self.matched.by_name and (size is None or size.kind == "flag"):
            has[self.matched.by_name[name].parts] = True
        if judged and size is None and not name.endswith((".gauge", ".position")):
            has |= judged.located
            for measured in (m for m in judged.measured if m.name == name):
                has |= np.isin(measured.verdict, _DECIDED)
        return has

    def _of_the_file(self) -> Iterator[tuple[tuple[str, ...], Bools]]:
        """A spec that requires nothing takes its list from the file: what most parts have, each needs."""
        if self.plan.required or not self.plan.required_by_default:
            return
        for name, gathered in self.matched.by_name.items():
            if gathered.target.size and gathered.target.size.limited:
                has = self._has(name) if name in self.sizes.measured else np.zeros(len(self.ids), bool)
                needs = np.full(len(has), has.mean() >= 0.5)
                needs[np.concatenate([series.parts for series in gathered.whole])] = True
                yield (name,), has | ~needs

    def _explain(self, group: tuple[str, ...], lacking: Bools) -> None:
        name = group[0]
        size = self.plan.characteristics.get(name)
        judged = self.patterns.get(name.removesuffix(".position")) if size is None else None
        read = next((n for n in group if n in self.sizes.measured), name)
        if size and (wants := _wants(self.plan.characteristics[read])):
            self._add(read, lacking, "no_limit", wants=wants)
        elif size and size.source and size.kind != "flag":
            self._add(name, lacking, "too_few", source=size.source, count=size.readings)
        elif judged:
            lost = [
                rule.kind
                for rule in judged.position.pattern.rules
                if rule.deviations is None and rule.in_layout
            ]
            pattern = judged.position.pattern
            whole = {
                row.name
                for row in judged.measured
                if row.verdict[lacking].all() and row.kind != "circle_diameter"
            }
            sizes = [
                row.name for row in pattern.element_limits() if row.name not in whole or not pattern.listed
            ]
            self._add(
                name,
                lacking,
                "no_cell" if lost else "no_position",
                pattern=pattern.name,
                kinds=lost,
                sizes=sizes,
            )
        else:
            self._add(read, lacking, "one_of" if len(group) > 1 else "missing", names=list(group))

    def _add(self, name: str, lacking: Bools, key: str, **values: object) -> None:
        if lacking.any():
            self.missing[name] = lacking | self.missing.get(name, False)
            parts = chosen(self.ids, lacking)
            self.reasons.append(Message(f"reason.{key}", name=name, parts=parts, n=len(parts), **values))


def _wants(size: Characteristic) -> Message | str:
    return size.wants or ("" if size.limited or not size.numeric else f"[limits.{size.name}]")


def not_inspected(plan: Plan, measured: Mapping[str, Measured], patterns: list[Judged]) -> list[str]:
    """What the standard or the drawing limits, and no part was checked for."""
    done = {name for name, found in measured.items() if np.isin(found.verdict, _DECIDED).any()}
    alike = plan.subject.interchangeable if plan.subject else ()
    done |= set(alike) if done & set(alike) else set()
    diameters = {size.name for pattern in plan.patterns for size in pattern.diameters}
    names = [
        name
        for name, size in plan.characteristics.items()
        if name not in done
        and name not in diameters
        and (size.limited or size.wants or size.kind in ("attribute", "range"))
        and (size.kind != "range_of_means" or plan.requires(name))
    ]
    for position in (judged.position for judged in patterns):
        pattern = position.pattern
        unsized = [size.name for size in pattern.diameters if size.name not in done]
        names += [f"{pattern.name}.*.diameter"] if len(unsized) == len(pattern.diameters) else unsized
        names += [pattern.position] if (position.verdict == INCOMPLETE).all() else []
    return names


def of_the_lot_rule(
    plan: Plan, lot: Lot, measured: Mapping[str, Measured], inspected: int
) -> Iterator[Message]:
    """What a standard's own lot rule wants done, and was not."""
    rule = plan.lot_rule
    if rule is None:
        return

    def done(name: str) -> int:
        return int(np.isin(measured[name].verdict, _DECIDED).sum()) if name in measured else 0

    size = lot.size or inspected
    for name in rule.on_every_part:
        if done(name) < size:
            yield Message("warning.on_every_part", clause=rule.clause, name=name, done=done(name), size=size)
    sample = min(rule.sample_size, size)
    if short := [name for name in rule.on_the_sample if name in plan.characteristics and done(name) < sample]:
        yield Message("warning.on_the_sample", standard=rule.clause.rpartition(" ")[0], names=short, n=sample)
