"""The verdict on the lot, and its reasons."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from qc.core.arrays import Bools, Codes, chosen
from qc.judge.causes import in_dispute, of_dispute, of_failing
from qc.judge.holes import has_two_gauges
from qc.plan import Plan
from qc.result import FAIL, NONE, PASS, UNDECIDED, LotVerdict, Measured, Position, Sampling
from qc.standards.tcvn3209.delta import ARBITRATION
from qc.wording import Message

_MARGIN_DECIMALS = 4
"""A reason shows so many decimals, unless that would hide the fault."""


class Outcome(NamedTuple):
    """A lot's verdict, and why."""

    verdict: LotVerdict
    reasons: list[Message]
    moot_holds: list[Message]
    """What would have held a lot that is rejected anyway."""


@dataclass(frozen=True, kw_only=True)
class Decision:
    """The parts' verdicts against the sampling plan."""

    plan: Plan
    lot_size: int | None
    sampling: Sampling
    ids: list[str]
    verdicts: Codes
    looked_at: Bools
    measured: list[Measured]
    positions: list[Position]

    def decide(self, obstacles: list[Message]) -> Outcome:
        """Reject if too many parts fail; else hold if there is any obstacle; else accept."""
        failed = chosen(self.ids, self.verdicts == FAIL)
        accept = self.sampling.accept
        counts = {"n": len(failed), "inspected": len(self.ids), "accept": accept, "parts": failed}
        holds = [*self._sample_too_small(), *obstacles]
        notes = [*self._arbitrations(), *self._scope()]
        if self._undecided_could_reject(len(failed)):
            holds += [*self._undecided(), *self._disputes()]
        else:
            notes = [*self._disputes(), *notes]
        if len(failed) > accept:
            return Outcome("reject", [Message("reason.reject", **counts), *self._causes(), *notes], holds)

        reasons = []
        if failed:
            reasons += [Message("reason.remove", **counts), *self._causes()]
        if holds:
            return Outcome("hold", [*holds, *reasons, *notes], [])

        reasons += self._on_parts("reason.set_aside", self.verdicts == UNDECIDED, accept=accept)
        if not reasons:
            reasons.append(Message("reason.accept", **counts))
        return Outcome("accept", [*reasons, *notes], [])

    @property
    def _sampled(self) -> int:
        """A part that was only looked at can fail, but it is not of the sample."""
        return len(self.ids) - int(self.looked_at.sum())

    def _on_parts(self, key: str, which: Bools, **values: object) -> Iterator[Message]:
        """A message that lists these parts, if there are any."""
        if parts := chosen(self.ids, which):
            yield Message(key, parts=parts, n=len(parts), **values)

    def _sample_too_small(self) -> Iterator[Message]:
        inspected, needed = self._sampled, self.sampling.sample_size
        size = self.lot_size or len(self.ids)
        if needed is None:
            yield Message("reason.no_plan", inspected=inspected, size=size)
        elif inspected < needed:
            yield Message(
                "reason.small_sample",
                inspected=inspected,
                needed=needed,
                size=size,
                basis=self.sampling.basis,
                more=needed - inspected,
            )
        rule = self.plan.lot_rule
        if rule and not self.sampling.named and size > rule.largest_lot:
            yield Message("reason.large_lot", clause=rule.clause, most=rule.largest_lot, size=size)

    def _undecided_could_reject(self, failed: int) -> bool:
        """Undecided parts hold a lot only if it would be rejected were they all to fail."""
        undecided = int((self.verdicts == UNDECIDED).sum())
        return undecided > 0 and failed + undecided > self.sampling.accept

    def _disputes(self) -> Iterator[Message]:
        for row in self.measured:
            yield from of_dispute(row, self.ids)

    def _undecided(self) -> Iterator[Message]:
        undecided = self.verdicts == UNDECIDED
        for row in self.measured:
            in_guard_band = undecided & (row.verdict == UNDECIDED) & row.counts & ~in_dispute(row)
            yield from self._on_parts("reason.undecided", in_guard_band, name=row.name, u=row.uncertainty)
        for position in self.positions:
            pattern = position.pattern
            unsettled = undecided & (position.complex == UNDECIDED)
            disputed = has_two_gauges(position) & (pattern.referee is None)
            values = {"name": pattern.position, "u": position.uncertainty}
            yield from self._on_parts("reason.gauges_disagree", unsettled & disputed, **values)
            yield from self._on_parts("reason.undecided", unsettled & ~disputed, **values)

    def _causes(self) -> list[Message]:
        """Why parts fail, the commonest cause first."""
        causes: list[Message] = []
        for row in self.measured:
            if not row.pattern and row.failed.any():
                causes += of_failing(row, self.ids)
        for position in self.positions:
            causes += self._causes_in_position(position)
        return sorted(causes, key=lambda cause: -int(str(cause.values["n"])))

    def _causes_in_position(self, position: Position) -> Iterator[Message]:
        failed = position.verdict == FAIL
        by_margin = failed & (position.computed == FAIL)
        causes = {
            "reason.fails_margin": by_margin,
            "reason.fails_gauge": failed & ~by_margin & (position.complex == FAIL),
            "reason.fails_element": failed & (position.complex == NONE),
        }
        for key, which in causes.items():
            if which.any():
                margin = float(position.margin[which].min())
                shown = round(margin, _MARGIN_DECIMALS) or margin
                name = position.pattern.position
                yield from self._on_parts(key, which, name=name, margin=shown, clause=ARBITRATION)

    def _arbitrations(self) -> Iterator[Message]:
        for position in self.positions:
            for key, verdict in (("reason.saved", PASS), ("reason.condemned", FAIL)):
                overruled = position.arbitrated & (position.complex == verdict)
                yield from self._on_parts(key, overruled, name=position.pattern.position, clause=ARBITRATION)
            if band := position.widest_band:
                u = position.pattern.distance_uncertainty
                yield Message("holes.from_distances", name=position.pattern.position, u=u, band=band)

    def _scope(self) -> Iterator[Message]:
        inspected, needed = self._sampled, self.sampling.sample_size
        looked_at = len(self.ids) - inspected
        if looked_at:
            yield Message("reason.looked_at", measured=inspected, n=looked_at)
        if self.lot_size is None:
            key = "reason.only_inspected" if looked_at else "reason.only_measured"
            yield Message(key, inspected=len(self.ids))
        elif needed is not None and needed < inspected < self.lot_size and self.sampling.named:
            yield Message(
                "reason.larger_sample", inspected=inspected, needed=needed, accept=self.sampling.accept
            )
