"""The verdict on the lot, and its reasons."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from qc.core.arrays import Codes, chosen
from qc.core.errors import InputError
from qc.judge import limits, sampling
from qc.plan import Plan
from qc.result import FAIL, NONE, PASS, UNDECIDED, LotVerdict, Measured, Position, Sampling
from qc.standards.tcvn3209.delta import ARBITRATION
from qc.wording import Message


def sample(plan: Plan, lot_size: int | None, inspected: int) -> Sampling:
    if lot_size is None and plan.acceptance.names_a_plan:
        raise InputError(
            f"{plan.file}: [acceptance] names a sampling plan, which needs the size of the lot; add"
            " --lot-size N"
        )
    if lot_size is not None and lot_size < inspected:
        raise InputError(
            f"the lot size is {lot_size}, but the readings hold {inspected} parts; correct --lot-size or the"
            " part ids"
        )
    found = sampling.plan_for(plan.acceptance, plan.lot_rule, lot_size or inspected)
    if found.sample_size is None and (lot_size or inspected) == inspected:
        return replace(found, sample_size=inspected, basis=Message("sampling.all"))
    return found


@dataclass
class Decision:
    plan: Plan
    lot_size: int | None
    sampling: Sampling
    ids: list[str]
    verdicts: Codes
    measured: list[Measured]
    positions: list[Position]

    def decide(self, obstacles: list[Message]) -> tuple[LotVerdict, list[Message], list[Message]]:
        """The verdict, its reasons, and what would have held a lot that is rejected anyway."""
        failed, accept = chosen(self.ids, self.verdicts == FAIL), self.sampling.accept
        counts = {"n": len(failed), "inspected": len(self.ids), "accept": accept, "parts": failed}
        holds = [*self._sample_too_small(), *obstacles, *self._undecided(len(failed))]
        rest = [*self._arbitrations(), *self._scope()]
        if len(failed) > accept:
            return "reject", [Message("reason.reject", **counts), *self._causes(), *rest], holds
        removal = [Message("reason.remove", **counts), *self._causes()] if failed else []
        if holds:
            return "hold", [*holds, *removal, *rest], []
        undecided = chosen(self.ids, self.verdicts == UNDECIDED)
        if undecided:
            removal.append(Message("reason.set_aside", parts=undecided, n=len(undecided), accept=accept))
        return "accept", [*(removal or [Message("reason.accept", **counts)]), *rest], []

    def _sample_too_small(self) -> Iterator[Message]:
        size, needed = self.lot_size or len(self.ids), self.sampling.sample_size
        rule = self.plan.lot_rule
        if needed is None:
            yield Message("reason.no_plan", inspected=len(self.ids), size=size)
        elif len(self.ids) < needed:
            yield Message(
                "reason.small_sample",
                inspected=len(self.ids),
                needed=needed,
                size=size,
                basis=self.sampling.basis,
                more=needed - len(self.ids),
            )
        if rule and not self.sampling.named and size > rule.largest_lot:
            yield Message("reason.large_lot", clause=rule.clause, most=rule.largest_lot, size=size)

    def _undecided(self, failed: int) -> Iterator[Message]:
        undecided = self.verdicts == UNDECIDED
        if not undecided.any() or failed + undecided.sum() <= self.sampling.accept:
            return
        for measured in self.measured:
            if parts := chosen(self.ids, undecided & (measured.verdict == UNDECIDED) & measured.counts):
                yield Message(
                    "reason.undecided", name=measured.name, parts=parts, n=len(parts), u=measured.uncertainty
                )
        for position in self.positions:
            open_ = undecided & (position.complex == UNDECIDED)
            torn = (
                (position.gauge != NONE)
                & (position.pattern.referee is None)
                & (position.pattern.dependent | (position.gauge == FAIL))
            )
            for key, which in (("gauges_disagree", open_ & torn), ("undecided", open_ & ~torn)):
                if parts := chosen(self.ids, which):
                    yield Message(
                        f"reason.{key}",
                        name=position.pattern.position,
                        parts=parts,
                        n=len(parts),
                        u=position.uncertainty,
                    )

    def _causes(self) -> Iterator[Message]:
        """The commonest first."""
        causes = [self._cause(m) for m in self.measured if not m.pattern and m.failed.any()]
        for position in self.positions:
            name, failed = position.pattern.position, position.verdict == FAIL
            by_margin = failed & (position.computed == FAIL)
            for key, which in (
                ("margin", by_margin),
                ("gauge", failed & ~by_margin & (position.complex == FAIL)),
                ("element", failed & (position.complex == NONE)),
            ):
                if parts := chosen(self.ids, which):
                    margin = float(position.margin[which].min())
                    shown = round(margin, 4) or margin
                    causes.append(
                        Message(
                            f"reason.fails_{key}",
                            name=name,
                            parts=parts,
                            n=len(parts),
                            margin=shown,
                            clause=ARBITRATION,
                        )
                    )
        yield from sorted(causes, key=lambda cause: -int(str(cause.values["n"])))

    def _cause(self, measured: Measured) -> Message:
        parts = chosen(self.ids, measured.failed)
        room = np.where(measured.failed, limits.room(measured.value, measured.lower, measured.upper), np.nan)
        if not (room < 0).any():
            key = (
                "reason.file_fails"
                if measured.size.basis == "file" or measured.size.numeric
                else "reason.no_go"
            )
            return Message(key, name=measured.name, parts=parts, n=len(parts))
        worst = int(np.nanargmin(room))
        value, (lower, upper) = float(measured.value[worst]), measured.limits_at(worst)
        above = upper is not None and value > upper
        limit = upper if above else lower
        shown = round(value, 6) if round(value, 6) != round(limit or 0.0, 6) else value
        return Message(
            "reason.above" if above else "reason.below",
            name=measured.name,
            parts=parts,
            n=len(parts),
            value=shown,
            limit=limit,
            unit=measured.size.unit,
        )

    def _arbitrations(self) -> Iterator[Message]:
        for position in self.positions:
            for key, verdict in (("saved", PASS), ("condemned", FAIL)):
                if parts := chosen(self.ids, position.arbitrated & (position.complex == verdict)):
                    yield Message(
                        f"reason.{key}",
                        name=position.pattern.position,
                        parts=parts,
                        n=len(parts),
                        clause=ARBITRATION,
                    )

    def _scope(self) -> Iterator[Message]:
        inspected, needed = len(self.ids), self.sampling.sample_size
        if self.lot_size is None:
            yield Message("reason.only_measured", inspected=inspected)
        elif needed is not None and inspected > needed and self.sampling.named:
            yield Message(
                "reason.larger_sample", inspected=inspected, needed=needed, accept=self.sampling.accept
            )
