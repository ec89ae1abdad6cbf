"""What the records say of a lot before it is recorded: which record it replaces, and the switching state."""

import sys
from collections.abc import Iterable

from qc.records import switching
from qc.records.history import lot_histories
from qc.records.reader import Reader
from qc.records.record import File, InspectionRecord, ListedFile, Role, Verdict
from qc.records.schema import key
from qc.records.selection import Filter
from qc.records.submission import Submission
from qc.records.switching import Decision, State
from qc.result import Standing

_NOT_YET_RECORDED = sys.maxsize
"""In place of a new lot's number, so that it comes last among the lots of its day."""


def earlier_inspection(reader: Reader, lot: Submission) -> InspectionRecord | None:
    """The lot's last inspection. A lot that has never had a supplier may be the same as one with."""
    namesakes = lot_histories(reader.whole_lots(Filter(part=lot.part, lot=lot.lot)))
    by_supplier = {namesake.supplier_key: namesake.latest for namesake in namesakes}
    if key(lot.supplier) in by_supplier:
        return by_supplier[key(lot.supplier)]
    if "" in by_supplier:
        return by_supplier[""]
    if not lot.supplier and len(namesakes) == 1:
        return namesakes[0].latest
    return None


def standing_of(reader: Reader, lot: Submission, earlier: InspectionRecord | None, reason: str) -> Standing:
    """The lot's standing, if it were recorded now. `reason` is why it is judged again, if it is."""
    state = _switching_state(reader, lot, earlier)
    if earlier is None:
        return Standing(switching=state.value)
    return Standing(
        revision=earlier.revision + 1,
        replaces=earlier.number,
        reason=reason,
        changes=_changes(earlier, lot),
        switching=state.value,
    )


def _changes(earlier: InspectionRecord, lot: Submission) -> tuple[str, ...]:
    changes = []
    if _digests(earlier.files, Role.SPEC) != _digests(lot.files, Role.SPEC):
        changes.append("spec")
    if _digests(earlier.files, Role.INPUT) != _digests(lot.files, Role.INPUT):
        changes.append("readings")
    # Something differs, or it would be no revision. A file's new name counts among the options.
    if earlier.options != lot.options or not changes:
        changes.append("options")
    return tuple(changes)


def _digests(files: Iterable[File | ListedFile], role: Role) -> list[str]:
    return sorted(file.sha256 for file in files if file.role is role)


def _switching_state(reader: Reader, lot: Submission, earlier: InspectionRecord | None) -> State:
    """The state once this lot is counted too. Each lot counts by its first decision."""
    if not lot.supplier:
        return State.NORMAL

    first = earlier.first if earlier else _NOT_YET_RECORDED
    by_lot: dict[int, Decision] = {}
    for decision in reader.decisions(lot.supplier, lot.part, also_lot=first):
        by_lot.setdefault(decision.first, decision)
    if lot.verdict is not Verdict.HOLD:
        by_lot.setdefault(first, Decision(date=lot.date, first=first, accepted=lot.verdict is Verdict.ACCEPT))

    return switching.last_switch(decision.accepted for decision in sorted(by_lot.values())).state
