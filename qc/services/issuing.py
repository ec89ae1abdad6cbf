"""Issuing a lot's report: the files and the record are made together, or not at all."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path, PurePath

from sqlalchemy import Connection, RowMapping

import qc
from qc.core.errors import InputError
from qc.core.files import Json, json_bytes, safe_name, sha256, write_beside
from qc.plan import Lab
from qc.records import queries, store
from qc.records.database import Database
from qc.records.store import File, Submission
from qc.report import document
from qc.report.pdf.lot import LotReport
from qc.result import Result, Standing
from qc.services.judging import Options


@dataclass(frozen=True)
class Destination:
    out: Path
    db: str
    lab: Lab
    reason: str = ""
    """Why a lot is judged again."""


@dataclass(frozen=True)
class Issued:
    document: Json
    paths: list[Path]
    repeated: bool
    """The very same inspection was already the lot's latest record."""


def issue(
    result: Result, options: Options, to: Destination, await_turn: Callable[[], None] = lambda: None
) -> Issued:
    """`await_turn` is called once the slow work is done, before anything is stored."""
    made: list[Path] = []
    try:
        with Database(to.db, create=True) as database:
            return _issue(database, result, options, to, await_turn, made)
    except InputError as error:
        for path in made:
            path.unlink(missing_ok=True)
        raise InputError(
            f"{error}. Lot {result.lot.id} was judged, but it was NOT recorded and no report was issued; "
            "run the command again when this is mended"
        ) from None


def _issue(
    database: Database,
    result: Result,
    options: Options,
    to: Destination,
    await_turn: Callable[[], None],
    made: list[Path],
) -> Issued:
    lot = _submission(result, options, to)
    # The report is laid out before the lock is taken, and again only if the standing has changed.
    with database.reading() as connection:
        earlier = store.latest(connection, lot)
        if earlier and earlier["fingerprint"] == lot.fingerprint:
            return _again(connection, earlier, to.out)
        expected = store.standing(connection, lot, earlier, to.reason)
    report, content = _drafted(result, expected, to.lab, options.lang)
    await_turn()
    with database.writing() as connection:
        earlier = store.latest(connection, lot)
        if earlier and earlier["fingerprint"] == lot.fingerprint:
            return _again(connection, earlier, to.out)
        standing = store.standing(connection, lot, earlier, to.reason)
        if standing != expected:
            report, content = _drafted(result, standing, to.lab, options.lang)
        place = store.next_place(connection)
        content["record"] = document.record(standing, place)
        stem = safe_name(result.lot.id) + (f"_r{standing.revision}" if standing.revision > 1 else "")
        contents = {"pdf": report.finish(place), "json": json_bytes(content)}
        reports = [File(role, f"{stem}.{role}", data) for role, data in contents.items()]
        store.add_inspection(connection, lot, earlier, place, content, reports)
        # The files come before the commit, so that there is never a record without its report.
        paths, new = write_beside(to.out, stem, {f".{role}": data for role, data in contents.items()})
        made += new
    return Issued(content, paths, repeated=False)


def _drafted(result: Result, standing: Standing, lab: Lab, lang: str) -> tuple[LotReport, Json]:
    report = LotReport(result, standing, lab, lang)
    return report, document.document(result, lang, standing, report.warnings)


def _submission(result: Result, options: Options, to: Destination) -> Submission:
    lab = asdict(to.lab) | {"logo": to.lab.logo and sha256(to.lab.logo)}
    del lab["lang"]  # the options have the language that was used
    given = asdict(options) | {"date": options.date and options.date.isoformat()}
    given |= {
        "lab": lab | {"instruments": list(to.lab.instruments)},
        "reason": to.reason,
        "version": qc.__version__,
    }
    files = [File("spec", result.plan.file, result.plan.content)]
    files += [File("input", PurePath(file.path).as_posix(), file.content) for file in result.inputs]
    return Submission(
        result.lot.id,
        result.lot.supplier,
        result.plan.part.number,
        result.lot.date,
        result.verdict,
        given,
        files,
    )


def _again(connection: Connection, row: RowMapping, out: Path) -> Issued:
    """Put the stored report back, if it is not there."""
    reports = queries.stored(connection, row, "pdf", "json")
    paths, _ = write_beside(
        out, safe_name(PurePath(reports[0].name).stem), {f".{f.role}": f.content for f in reports}
    )
    return Issued(queries.document(connection, row), paths, repeated=True)
