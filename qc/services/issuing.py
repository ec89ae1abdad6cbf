"""Issuing a lot's report. There is never a record without its report."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path, PurePath

import qc
from qc.core.errors import InputError, refusal
from qc.core.files import Json, json_bytes, safe_name, sha256, write_beside
from qc.plan import Lab
from qc.records.reader import Reader
from qc.records.record import File, InspectionRecord, Role, Verdict
from qc.records.standing import earlier_inspection, standing_of
from qc.records.store import Store
from qc.records.submission import Submission
from qc.records.summary import summary_of
from qc.report import document
from qc.report.pdf.lot import LotReport
from qc.result import Place, Result, Standing
from qc.services.judging import Options


@dataclass(frozen=True)
class Destination:
    """Where a report and its record go, and who issues them."""

    out: Path
    db: str
    """The store's path or URL. The store is made if it is not there."""
    lab: Lab
    reason: str = ""
    """Why a lot is judged again."""


@dataclass(frozen=True)
class Issued:
    """A report that is on record."""

    document: Json
    paths: list[Path]
    """The PDF and the JSON."""
    repeated: bool
    """The very same inspection was already the lot's latest record."""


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
        raise refusal(None, "records.not_recorded", error=error, lot=result.lot.id) from None


class _Draft:
    """A report that is laid out, and lacks only its place in the chain."""

    def __init__(self, result: Result, standing: Standing, lab: Lab, lang: str) -> None:
        self.standing = standing
        self._report = LotReport(result, standing, lab, lang)
        self._document = document.document(result, lang, standing, self._report.warnings)
        self.stem = safe_name(result.lot.id)
        if standing.revision > 1:
            self.stem += f"_r{standing.revision}"

    def finish(self, place: Place) -> tuple[Json, list[File]]:
        """The document, and the files that are issued."""
        content = self._document | {"record": document.record(self.standing, place)}
        pdf = File(Role.PDF, f"{self.stem}.pdf", self._report.finish(place))
        return content, [pdf, File(Role.JSON, f"{self.stem}.json", json_bytes(content))]


def _issue(
    store: Store,
    result: Result,
    options: Options,
    to: Destination,
    await_turn: Callable[[], None],
    new_files: list[Path],
) -> Issued:
    """Each file that it makes is added to `new_files`, to be removed if the commit fails."""
    lot = _submission(result, options, to)

    # The slow layout comes before the lock, so that other benches hardly wait.
    with store.reading() as reader:
        earlier = earlier_inspection(reader, lot)
        if earlier and earlier.fingerprint == lot.fingerprint:
            return _reissued(reader, earlier, to.out)
        standing = standing_of(reader, lot, earlier, to.reason)
    draft = _Draft(result, standing, to.lab, options.lang)
    await_turn()

    # Another bench may have recorded this lot meanwhile, or one that changes the switching state.
    with store.writing() as writer:
        earlier = earlier_inspection(writer, lot)
        if earlier and earlier.fingerprint == lot.fingerprint:
            return _reissued(writer, earlier, to.out)
        standing = standing_of(writer, lot, earlier, to.reason)
        if standing != draft.standing:
            draft = _Draft(result, standing, to.lab, options.lang)

        head = writer.head()
        content, reports = draft.finish(Place(number=head.number + 1, previous=head.hash))
        writer.add_inspection(lot, summary_of(content), reports, earlier)
        # The files come before the commit, so that there is never a record without its report.
        paths, made = write_beside(to.out, draft.stem, _by_suffix(reports))
        new_files += made
    return Issued(document=content, paths=paths, repeated=False)


def _submission(result: Result, options: Options, to: Destination) -> Submission:
    spec = File(Role.SPEC, result.plan.file, result.plan.content)
    inputs = [File(Role.INPUT, PurePath(file.path).as_posix(), file.content) for file in result.inputs]
    return Submission(
        lot=result.lot.id,
        supplier=result.lot.supplier,
        part=result.plan.part.number,
        date=result.lot.date,
        verdict=Verdict(result.verdict),
        options=_stored_options(options, to),
        files=[spec, *inputs],
    )


def _stored_options(options: Options, to: Destination) -> Json:
    """All that decides a report, beside its files. A new key turns old records' repeats into revisions."""
    lab = asdict(to.lab)
    del lab["lang"]  # the options have the language that was used
    lab["logo"] = to.lab.logo and sha256(to.lab.logo)
    lab["instruments"] = list(to.lab.instruments)
    return asdict(options) | {
        "date": options.date and options.date.isoformat(),
        "lab": lab,
        "reason": to.reason,
        "version": qc.__version__,
    }


def _reissued(reader: Reader, inspection: InspectionRecord, out: Path) -> Issued:
    """Put the stored report back, if it is not there."""
    reports = reader.files(inspection, Role.PDF, Role.JSON)
    paths, _ = write_beside(out, safe_name(PurePath(reports[0].name).stem), _by_suffix(reports))
    return Issued(document=reader.document(inspection), paths=paths, repeated=True)


def _by_suffix(reports: Sequence[File]) -> dict[str, bytes]:
    return {f".{file.role}": file.content for file in reports}
