"""What the records say of a lot before it is recorded: its past, and how its supplier is to be inspected."""

import sys
from collections.abc import Iterator
from dataclasses import replace

from qc.core.numbers import plain
from qc.records import switching
from qc.records.history import LotHistory
from qc.records.identity import Compare, Comparison, Identity, has_the_same
from qc.records.reader import Reader
from qc.records.record import InspectionRecord, Role, Verdict
from qc.records.submission import Submission
from qc.records.switching import Decision, State
from qc.standing import Standing
from qc.wording import Figure, Message

_CLAIM = {"reason": "", "new_lot": False}
"""Options that say nothing of the lot itself."""
_NOT_YET_RECORDED = sys.maxsize
"""In place of a new lot's number, so that it comes last among the lots of its day."""


def standing_of(
    reader: Reader, lot: Submission, identity: Identity, reason: str, compare: Compare
) -> Standing:
    """The lot's standing, if it were recorded now. `reason` is why it is judged again, if it is."""
    standing = Standing(
        switching=_state_with(reader, lot, identity).value,
        warnings=(*identity.warnings, *look_alikes(reader, lot.supplier)),
    )
    if identity.revises is None:
        return standing
    earlier = identity.revises.latest
    standing = replace(
        standing,
        revision=identity.revises.last.revision + 1,
        replaces=earlier.number,
        reason=reason,
        changes=_changes(earlier, lot),
        history=identity.revises.events(),
        warnings=(*_against_the_past(identity.revises, lot), *standing.warnings),
    )
    if "readings" not in standing.changes:
        return standing
    comparison = compare(reader, earlier)
    return replace(
        standing,
        changed_readings=comparison.changed,
        added_readings=comparison.added,
        warnings=(*_of_failed_parts(identity.revises, comparison), *standing.warnings),
    )


def state_before(reader: Reader, supplier: str, part: str, identity: Identity) -> State:
    """How a lot is to be inspected. One that is judged again goes by the lots before it."""
    lots = switching.by_lot(reader.decisions(supplier, part, also_lot=_NOT_YET_RECORDED))
    if identity.revises:
        lots = [lot for lot in lots if lot.first < identity.revises.last.first]
    return switching.last_switch(lots).state


def names_like(reader: Reader, supplier: str) -> list[str]:
    """Those of other suppliers, which differ only in accents or punctuation."""
    merged = reader.merged_suppliers()
    return [other for other in reader.suppliers() if merged.look_alike(supplier, other)]


def look_alikes(reader: Reader, supplier: str) -> list[Message]:
    """A warning for each of them."""
    return [
        Message("identity.look_alike", name=supplier, other=other) for other in names_like(reader, supplier)
    ]


def _against_the_past(history: LotHistory, lot: Submission) -> Iterator[Message]:
    """What could make a revision look better than its lot is."""
    earlier = history.latest
    if not history.inspections:
        return
    if earlier.verdict is Verdict.REJECT and lot.verdict is not Verdict.REJECT:
        yield Message("identity.reverses", number=earlier.number)
    for size in earlier.summary.statistics:
        if lot.limits.get(size.name, (size.lower, size.upper)) != (size.lower, size.upper):
            was = [Figure(plain(limit)) if limit is not None else "–" for limit in (size.lower, size.upper)]
            yield Message(
                "identity.other_limits", name=size.name, lower=was[0], upper=was[1], number=earlier.number
            )
    for instrument in earlier.options.get("calibrated", ()):
        is_dropped = instrument["id"] not in lot.instruments and has_the_same(Role.INPUT, earlier, lot)
        if is_dropped and instrument["calibration_due"] < earlier.date.isoformat():
            yield Message("identity.overdue_dropped", id=instrument["id"], number=earlier.number)


def _of_failed_parts(history: LotHistory, comparison: Comparison) -> Iterator[Message]:
    for key, parts in (("failed_and_gone", comparison.failed_and_gone), ("now_pass", comparison.now_pass)):
        if parts and history.inspections:
            yield Message(f"identity.{key}", parts=parts, n=len(parts), number=history.latest.number)


def _changes(earlier: InspectionRecord, lot: Submission) -> tuple[str, ...]:
    changes = []
    if not has_the_same(Role.SPEC, earlier, lot):
        changes.append("spec")
    if not has_the_same(Role.INPUT, earlier, lot):
        changes.append("readings")
    # Something differs, or it would be no revision. A file's new name counts among the options.
    if earlier.options | _CLAIM != lot.options | _CLAIM or not changes:
        changes.append("options")
    return tuple(changes)


def _state_with(reader: Reader, lot: Submission, identity: Identity) -> State:
    """The state once this lot is counted too."""
    supplier = lot.supplier or (identity.revises.supplier if identity.revises else "")
    if not supplier:
        return State.NORMAL
    first = identity.revises.last.first if identity.revises else _NOT_YET_RECORDED
    decisions = list(reader.decisions(supplier, lot.part, also_lot=first))
    if misfiled := identity.misfiled:  # it is about to be voided, and this lot takes its place
        decisions = [own for own in decisions if own.number != misfiled.number]
    if lot.verdict is not Verdict.HOLD:
        decisions.append(Decision(lot.date, first, lot.verdict is Verdict.ACCEPT, lot.is_tightened))
    return switching.last_switch(switching.by_lot(decisions)).state
