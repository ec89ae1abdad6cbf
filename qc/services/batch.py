"""The job of judging many lots at once, on all cores. They are recorded in the order of their files."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import PurePath

from qc.core.errors import InputError, as_refusal, refusal
from qc.core.text import some
from qc.judge.matching import hints
from qc.plan import Plan
from qc.readings.inputs import unread
from qc.readings.table import Table
from qc.report.outcomes import Batch, Outcome, outcome_of
from qc.services.batch_lots import BatchLot, held_for, lots_of
from qc.services.files import BatchFiles, LotFiles, ReadingsFile, RefusedFiles, SpecFile
from qc.services.issuing import Destination, issue
from qc.services.judging import Options, judge_tables, read_tables
from qc.services.severity import Past, as_due
from qc.services.workers import Turns, Workers

Progress = Callable[[int, int], None]
"""It is told how many outcomes are known, and how many there will be."""


@dataclass(frozen=True, kw_only=True)
class _Job:
    plan: Plan
    options: Options
    to: Destination | None
    past: Past | None
    turns: Turns


def batch(
    spec: SpecFile,
    batch_files: BatchFiles,
    options: Options,
    to: Destination | None = None,
    past: Past | None = None,
    *,
    cores: int | None = None,
    progress: Progress = lambda done, total: None,
) -> Batch:
    """Judge every lot; a bad file does not stop the rest. Without a destination nothing is written."""
    if to:
        to, past = replace(to, is_of_a_batch=True), Past(db=to.db, claim=to.claim)
    job = _Job(plan=spec.plan(), options=options, to=to, past=past, turns=Turns())
    with Workers(job, cores) as workers:
        try:
            lots, refused = _read_lots(workers, job, batch_files)
            outcomes = [_outcome_of_refused(files) for files in refused]
            total = len(refused) + len(lots)
            progress(len(outcomes), total)
            for outcome in workers.map(_judge_in_turn, lots):
                outcomes.append(outcome)
                progress(len(outcomes), total)
        finally:
            job.turns.stop()
    return Batch(outcomes=outcomes, warnings=batch_files.warnings)


def _read_lots(
    workers: Workers[_Job], job: _Job, batch_files: BatchFiles
) -> tuple[list[BatchLot], list[RefusedFiles]]:
    tables: list[Table] = []
    refused = list(batch_files.refused)
    for read in workers.map(_read_set, batch_files.sets):
        if isinstance(read, RefusedFiles):
            refused.append(read)
        else:
            tables += read
    lots = lots_of(tables, list(chain(*batch_files.sets)), job.options.supplier)
    return held_for(refused, lots, hints(job.plan)), refused


def _read_set(job: _Job, files: Sequence[ReadingsFile]) -> list[Table] | RefusedFiles:
    try:
        return read_tables(job.plan, LotFiles(files))
    except Exception as error:
        refused = RefusedFiles(names=[file.name for file in files], error=as_refusal(error))
    if len(files) > 1:
        return refused
    return replace(refused, content=files[0].content)


def _outcome_of_refused(files: RefusedFiles) -> Outcome:
    return Outcome(lot=PurePath(files.names[0]).stem, files=list(files.names), error=files.error)


def _judge_in_turn(job: _Job, lot: BatchLot) -> Outcome:
    files = unread.paths_read(lot.tables)
    try:
        return _judge(job, lot, files)
    except Exception as error:
        return Outcome(lot=lot.name, files=files, error=_naming(files, as_refusal(error)))
    finally:
        job.turns.end(lot.number)


def _judge(job: _Job, lot: BatchLot, files: list[str]) -> Outcome:
    options = replace(job.options, lot=lot.given_id, lot_is_a_path=not lot.tables[0].lot)
    if job.plan.acceptance.follows_records:  # its plan depends on the lots before it
        job.turns.wait_for(lot.number)
    result, options = as_due(
        partial(judge_tables, job.plan, lot.tables, folder=lot.folder), options, job.past
    )
    outcome = outcome_of(result, files, options.lang)
    if job.to is None:
        return outcome
    issued = issue(result, options, job.to, partial(job.turns.wait_for, lot.number))
    return replace(
        outcome,
        verdict=issued.outline["verdict"],  # of a lot that was not recorded again, the record's
        reasons=issued.outline["reasons"],
        inspected=issued.outline["lot"]["inspected"],
        nonconforming=issued.outline["lot"]["nonconforming"],
        record=issued.outline["record"]["number"],
        report=str(issued.paths[0]),
        warnings=issued.outline["warnings"],
    )


def _naming(files: list[str], error: InputError) -> InputError:
    """Among many lots, an error must say whose it is."""
    if error.place and any(file in error.place.file for file in files):
        return error
    return refusal(None, "error.within", place=some(files), error=error)
