"""What a standard asks of a lot as a whole: which checks on how many of its parts (TCVN 1785 3.1)."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools
from qc.judge.matched import Matched
from qc.judge.required import is_judged
from qc.judge.sampling import plan_for
from qc.plan import Acceptance, LotRule, Plan, Quota
from qc.result import Measured, Sampling
from qc.wording import Message


def only_looked_at(plan: Plan, matched: Matched, count: int) -> Bools:
    """The parts that have a verdict by eye and no reading of a size, where the standard provides for that."""
    seen, measured = np.zeros(count, bool), np.zeros(count, bool)
    if plan.lot_rule is None or _samples_by_eye(plan):
        return seen
    for readings in matched.by_name.values():
        if readings.target.numeric or readings.target.pattern:
            measured[readings.parts] = True
        else:
            seen[readings.parts] = True
    return seen & ~measured


def _samples_by_eye(plan: Plan) -> bool:
    """A spec with a plan of its own, which requires only attributes, has its sample in such parts."""
    sizes = [plan.characteristics.get(name) for group in plan.required for name in group]
    only_attributes = bool(sizes) and all(size and not size.numeric for size in sizes)
    return plan.acceptance.names_a_plan and only_attributes


@dataclass(frozen=True, kw_only=True)
class Coverage:
    """On how many parts of the lot each check was made."""

    plan: Plan
    measured: Mapping[str, Measured]
    lot_size: int

    def holds(self, told: Collection[str]) -> Iterator[Message]:
        """What `complete` requires of some parts or of the whole lot, and too few have.

        `told` are the names for which incomplete parts hold the lot already.
        """
        short: dict[tuple[int, int], list[Message]] = {}
        for quota in self.plan.quotas:
            needed, done = min(quota.parts or self.lot_size, self.lot_size), self._done(*quota.names)
            size = self.plan.characteristics[quota.names[0]]
            if done >= needed or self._is_told_by_part(quota):
                continue
            if not size.wants:
                key = "bench.any_of" if len(quota.names) > 1 else "bench.check"
                short.setdefault((needed, done), []).append(Message(key, names=quota.names))
            elif size.name not in told:
                yield Message("reason.no_limit", name=size.name, wants=size.wants)
        for (needed, done), checks in short.items():
            yield Message("reason.quota", checks=checks, needed=needed, done=done)

    def warnings(self, sampling: Sampling) -> Iterator[Message]:
        """What the standard's lot rule wants done, and was not; unless that holds the lot."""
        rule = self.plan.lot_rule
        if rule is None:
            return
        if sampling.named and self._is_weaker(sampling, rule):
            yield Message("warning.weaker_plan", clause=rule.clause, n=rule.sample_size)
        if self.plan.complete:
            return

        for name in rule.on_every_part:
            if (done := self._done(name)) < self.lot_size:
                yield Message(
                    "warning.on_every_part", clause=rule.clause, name=name, done=done, size=self.lot_size
                )
        sample = min(rule.sample_size, self.lot_size)
        short = [name for name in rule.on_the_sample if self._applies(name) and self._done(name) < sample]
        if short:
            checks = [Message("bench.check", names=[name]) for name in short]
            standard = rule.clause.rpartition(" ")[0]
            yield Message("warning.on_the_sample", standard=standard, checks=checks, n=sample)

    def _done(self, *names: str) -> int:
        judged = [is_judged(self.measured[name]) for name in names if name in self.measured]
        return int(np.any(judged, axis=0).sum())

    def _is_told_by_part(self, quota: Quota) -> bool:
        """Each part of the sample needs it anyway, and the sample is no smaller than the quota."""
        is_the_standards_sample = self.plan.lot_rule is not None and not self.plan.acceptance.names_a_plan
        return is_the_standards_sample and quota.parts is not None and self.plan.requires(quota.names[0])

    def _applies(self, name: str) -> bool:
        """Polyamide has no hardness; but a sprocket has a bore, whether or not the spec gives its size."""
        assert self.plan.subject is not None
        return name in self.plan.characteristics or any(name == own.name for own in self.plan.subject.dormant)

    def _is_weaker(self, sampling: Sampling, rule: LotRule) -> bool:
        """It takes fewer parts, or passes a worse lot one time in ten."""
        standard = plan_for(Acceptance(), rule, self.lot_size)
        if (sampling.sample_size or 0) < (standard.sample_size or 0):
            return True
        return (sampling.limiting or sampling.accept) > (standard.limiting or standard.accept)
