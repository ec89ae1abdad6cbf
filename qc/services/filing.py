"""Where a judged lot belongs among the records."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from qc.plan import Lab
from qc.records import standing
from qc.records.history import LotHistory
from qc.records.identity import Identity, has_the_same, identify
from qc.records.reader import Reader
from qc.records.record import File, InspectionRecord, Role, Verdict
from qc.records.store import Store, is_there
from qc.records.submission import Submission
from qc.records.switching import State
from qc.result import Result
from qc.services import comparing, stored_options
from qc.services.judging import Options
from qc.standing import Claim, Standing

_NOT_OF_THE_LOT = {"reason": "", "version": ""}
"""Options that may differ between two runs of a batch, without changing any lot."""


class Filing:
    """Asks the records about one lot, before the store is locked and again under the lock."""

    def __init__(
        self, result: Result, options: Options, lab: Lab, claim: Claim, *, is_short: bool = False
    ) -> None:
        self._claim, self._compare = claim, comparing.Comparer(result)
        spec = File(Role.SPEC, result.plan.file, result.plan.content)
        inputs = [File(Role.INPUT, PurePath(file.path).as_posix(), file.content) for file in result.inputs]
        self.lot = Submission(
            lot=result.lot.id,
            supplier=result.lot.supplier,
            part=result.plan.part.number,
            date=result.lot.date,
            verdict=Verdict(result.verdict),
            options=stored_options.to_store(options, result.lot, lab, claim, is_short),
            files=[spec, *inputs],
            is_named=result.lot.is_named,
            is_tightened=result.plan.acceptance.severity == "tightened",
            instruments=[instrument.id for instrument in result.lot.calibrated],
            limits={row.name: (row.size.lower, row.size.upper) for row in result.measured if not row.pattern},
            readings_digest=comparing.digest(result),
        )

    def identity(self, reader: Reader, *, may_have_grown: bool = False) -> Identity:
        """In a file that `may_have_grown` by other lots, a lot that is itself unchanged is a repeat."""
        identity = identify(reader, self.lot, self._claim, self._compare)
        earlier = identity.revises
        if not may_have_grown or earlier is None or identity.repeats:
            return identity
        if any(self._is_unchanged(reader, own) for own in self._may_be_repeated(earlier)):
            return replace(identity, repeats=earlier.latest)
        return identity

    def standing(self, reader: Reader, identity: Identity) -> Standing:
        """If it were recorded now."""
        return standing.standing_of(reader, self.lot, identity, self._claim.reason, self._compare)

    def _may_be_repeated(self, lot: LotHistory) -> list[InspectionRecord]:
        """The records that a growing file may only be repeating.

        Its old rows must neither bring back a void record nor overturn a later reject. Given a reason, the
        lot is judged again, unless it stands unchanged on record and only its file has grown.
        """
        if self._claim.reason:
            has_grown = lot.inspections and not has_the_same(Role.INPUT, lot.latest, self.lot)
            return [lot.latest] if has_grown else []
        is_rejected = bool(lot.inspections) and lot.latest.verdict is Verdict.REJECT
        return [
            own for own in lot.all_inspections if is_rejected or own is lot.latest or own.number in lot.voids
        ]

    def _is_unchanged(self, reader: Reader, earlier: InspectionRecord) -> bool:
        lot = self.lot
        if earlier.options | _NOT_OF_THE_LOT != lot.options | _NOT_OF_THE_LOT:
            return False
        if not has_the_same(Role.SPEC, earlier, lot):
            return False
        if earlier.readings_digest:
            return earlier.readings_digest == lot.readings_digest
        found = self._compare(reader, earlier)
        return found.is_known and not found.changed and not found.added and earlier.verdict is lot.verdict


def severity_due(result: Result, options: Options, db: str, claim: Claim) -> str | None:
    """What the records make of a spec's "auto"; None for a lot without a supplier."""
    if not result.lot.supplier:
        return None
    filing = Filing(result, options, Lab(), claim)
    return _severity(db, result.lot.supplier, result.plan.part.number, filing.identity)


def severity_of_the_next_lot(db: str, supplier: str, part: str) -> str:
    """The same, before the lot is measured."""
    return _severity(db, supplier, part, lambda _: Identity())


def _severity(db: str, supplier: str, part: str, identity: Callable[[Reader], Identity]) -> str:
    if not is_there(db):
        return "normal"
    with Store(db) as store, store.reading() as reader:
        states = {standing.state_before(reader, supplier, part, identity(reader))}
        for other in standing.names_like(reader, supplier):  # a missing accent is no way to an easier plan
            states.add(standing.state_before(reader, other, part, Identity()))
    return "normal" if states == {State.NORMAL} else "tightened"
