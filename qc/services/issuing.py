"""Issuing a lot's report. There is never a record without its report."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePath

from qc.core.errors import InputError, refusal
from qc.core.files import Json, safe_name, write_beside
from qc.plan import Lab
from qc.records.reader import Reader
from qc.records.record import File, InspectionRecord, Role
from qc.records.store import Store
from qc.records.summary import summary_of
from qc.report import document
from qc.report.pdf.lot import LotReport
from qc.result import Result
from qc.services.filing import Filing
from qc.services.judging import Options
from qc.standing import Claim, Link, Standing
from qc.wording import Voice


@dataclass(frozen=True)
class Destination:
    """Where a report and its record go, and who issues them."""

    out: Path
    db: str
    """The store's path or URL. The store is made if it is not there."""
    lab: Lab
    claim: Claim = field(default_factory=Claim)
    is_short: bool = False
    """The report is only its first page."""
    is_of_a_batch: bool = False
    demands_reason: bool = False
    """No verdict may be reversed without one."""


@dataclass(frozen=True)
class Issued:
    """A report that is on record."""

    outline: Json
    """Its document; the parts may lack their results."""
    stored: bytes
    """The whole of it."""
    paths: list[Path]
    """The PDF and the JSON."""
    repeated: bool
    """The very same inspection was already the lot's latest record."""

    def document(self) -> Json:
        """With every reading."""
        return dict(json.loads(self.stored))


def issue(
    result: Result, options: Options, to: Destination, await_turn: Callable[[], None] = lambda: None
) -> Issued:
    """Record a judged lot and write its report; on `InputError`, neither is left.

    `await_turn` is called once the slow work is done, before anything is stored.
    """
    new_files: list[Path] = []
    try:
        with Store(to.db, create=True) as store:
            return _issue(store, result, options, to, await_turn, new_files)
    except InputError as error:
        for path in new_files:
            path.unlink(missing_ok=True)
        if error.key == "records.reversal_needs_reason":
            raise
        raise refusal(None, "records.not_recorded", error=error, lot=result.lot.id) from None


class _Draft:
    """A report that is laid out, and lacks only its place in the chain."""

    def __init__(self, result: Result, standing: Standing, to: Destination, lang: str) -> None:
        if to.demands_reason and standing.is_reversed_by(result.verdict) and not to.claim.reason.strip():
            raise refusal(None, "records.reversal_needs_reason")
        self.standing = standing
        self._report = LotReport(result, standing, to.lab, lang, is_short=to.is_short)
        self._result = result
        self._outline = document.outline(result, lang, standing, self._report.warnings)
        self.stem = safe_name(result.lot.id)
        if standing.revision > 1:
            self.stem += f"_r{standing.revision}"

    def finish(self, place: Link) -> tuple[Json, list[File]]:
        """The document's outline, and the files that are issued."""
        content = self._outline | {"record": document.record(self.standing, place)}
        whole = File(Role.JSON, f"{self.stem}.json", document.as_bytes(content, self._result))
        return content, [File(Role.PDF, f"{self.stem}.pdf", self._report.finish(place, whole.sha256)), whole]


def _issue(
    store: Store,
    result: Result,
    options: Options,
    to: Destination,
    await_turn: Callable[[], None],
    new_files: list[Path],
) -> Issued:
    """Each file that it makes is added to `new_files`, to be removed if the commit fails."""
    filing = Filing(result, options, to.lab, to.claim, is_short=to.is_short)

    # The slow layout comes before the lock, so that other benches hardly wait.
    with store.reading() as reader:
        identity = filing.identity(reader, may_have_grown=to.is_of_a_batch)
        if identity.repeats:
            return _reissued(reader, identity.repeats, to.out)
        standing = filing.standing(reader, identity)
    draft = _Draft(result, standing, to, options.lang)
    await_turn()

    # Another bench may have recorded this lot meanwhile, or one that changes the switching state.
    with store.writing() as writer:
        identity = filing.identity(writer, may_have_grown=to.is_of_a_batch)
        if identity.repeats:
            return _reissued(writer, identity.repeats, to.out)
        standing = filing.standing(writer, identity)
        if standing != draft.standing:
            draft = _Draft(result, standing, to, options.lang)

        head = writer.head()
        content, reports = draft.finish(Link(number=head.number + 1, previous=head.hash))
        earlier = identity.revises.latest if identity.revises else None
        added = writer.add_inspection(filing.lot, summary_of(content), reports, earlier)
        if identity.misfiled:
            reason = Voice(options.lang)("identity.misfiled_reason", number=added.number)
            writer.add_void(identity.misfiled, result.lot.inspector or "lotqc", reason)
        # The files come before the commit, so that there is never a record without its report.
        paths, made = write_beside(to.out, draft.stem, _by_suffix(reports))
        new_files += made
    return Issued(outline=content, stored=reports[1].content, paths=paths, repeated=False)


def _reissued(reader: Reader, inspection: InspectionRecord, out: Path) -> Issued:
    """Put the stored report back, if it is not there."""
    reports = reader.files(inspection, Role.PDF, Role.JSON)
    paths, _ = write_beside(out, safe_name(PurePath(reports[0].name).stem), _by_suffix(reports))
    return Issued(outline=reader.document(inspection), stored=reports[1].content, paths=paths, repeated=True)


def _by_suffix(reports: Sequence[File]) -> dict[str, bytes]:
    return {f".{file.role}": file.content for file in reports}
