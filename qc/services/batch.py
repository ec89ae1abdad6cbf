"""Many lots at once, on all cores. They are recorded in the order of their files."""

import multiprocessing
import os
import signal
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from pathlib import Path, PurePath
from typing import Any, NamedTuple, TypeVar

from qc import readings
from qc.core.errors import described, refusal
from qc.core.text import caseless, some
from qc.judge.matching import hints
from qc.plan import Plan
from qc.readings import inputs
from qc.readings.inputs import unread
from qc.readings.inputs.unreadable import Unreadable
from qc.readings.table import Table
from qc.report import sentences
from qc.services.issuing import Destination, issue
from qc.services.judging import Options, judge_tables, name_of
from qc.wording import Voice

T = TypeVar("T")

_MOST_WORKERS = 61
"""The most that Windows can wait for."""


@dataclass(frozen=True)
class Outcome:
    """What became of one lot, or of files that could not be read."""

    lot: str
    files: list[str]
    verdict: str = "error"
    inspected: int | None = None
    nonconforming: int | None = None
    supplier: str | None = None
    record: int | None = None
    report: str | None = None
    reasons: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Job:
    plan: Plan
    options: Options
    to: Destination | None
    turn: Any
    """The number of the lot that may be recorded now. It has no lock, which a killed worker could keep."""
    stopped: Any


class _Lot(NamedTuple):
    name: str | None
    """In place of the name that its files would give it."""
    tables: list[Table]


_job_of_this_process: _Job
"""Set only in a worker process, which serves one batch. Its shared values cannot travel with each task."""


def run(
    plan: Plan,
    paths: Sequence[Path],
    options: Options,
    to: Destination | None,
    jobs: int | None,
    started: Callable[[int], None],
) -> Iterator[Outcome]:
    """Without a destination nothing is written. `started` is told how many outcomes there will be."""
    listing = inputs.for_a_batch(paths)
    context = multiprocessing.get_context("spawn" if os.name == "nt" else None)
    job = _Job(plan, options, to, context.RawValue("i", 0), context.RawValue("b", 0))
    workers = min(jobs or os.cpu_count() or 1, _MOST_WORKERS)
    pool: Executor
    if workers > 1:
        pool = ProcessPoolExecutor(workers, context, _start_worker, (job,))
        read, judge = partial(_in_worker, _read), partial(_in_worker, _judge)
    else:
        pool = ThreadPoolExecutor(1)
        read, judge = partial(_read, job), partial(_judge, job)

    try:
        tables = []
        failures = [_failure([path], error, options) for path, error in listing.failures.items()]
        for found in pool.map(read, inputs.lots_of_files(listing.files)):
            if isinstance(found, Outcome):
                failures.append(found)
            else:
                tables += found
        lots = _held_for(failures, _lots(tables, options), plan)

        started(len(failures) + len(lots))
        # These are of no one lot, so they stand in no report.
        warnings = [Voice(options.lang)(warning) for warning in listing.warnings]
        for outcome in chain(failures, pool.map(judge, range(len(lots)), lots)):
            yield replace(outcome, warnings=[*outcome.warnings, *warnings])
    finally:
        job.stopped.value = 1
        pool.shutdown(cancel_futures=True)


def _start_worker(job: _Job) -> None:
    """A worker process ends with the command, and only then."""
    global _job_of_this_process
    _job_of_this_process = job
    if parent := multiprocessing.parent_process():
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=lambda: (parent.join(), os._exit(2)), daemon=True).start()  # type: ignore[func-returns-value]


def _in_worker(task: Callable[..., T], *arguments: object) -> T:
    return task(_job_of_this_process, *arguments)


def _read(job: _Job, files: list[Path]) -> list[Table] | Outcome:
    try:
        return readings.read(inputs.sources(files), hints(job.plan))
    except Exception as error:
        return _failure(files, error, job.options)


def _failure(files: list[Path], error: Exception, options: Options) -> Outcome:
    return Outcome(files[0].stem, list(map(str, files)), reasons=[described(error, options.lang)])


def _held_for(failures: list[Outcome], lots: list[_Lot], plan: Plan) -> list[_Lot]:
    """The lots, each with the list of the unreadable files that it may have lost."""
    spec_hints = hints(plan)
    unreadables = [Unreadable.of(failure.files, spec_hints) for failure in failures]
    for lot in lots:
        if not any(table.parts for table in lot.tables):  # cut off before its first reading, perhaps
            unreadables.append(Unreadable(unread.paths_read(lot.tables)))
    held = []
    for lot in lots:
        lost = [file for unreadable in unreadables for file in unreadable.lost_by(lot.tables)]
        held.append(lot._replace(tables=unread.held_for(lost, lot.tables)))
    return held


def _lots(tables: list[Table], options: Options) -> list[_Lot]:
    """Files that name the same lot are one lot, unless their suppliers differ. Nameless ones go by path."""
    suppliers = [
        caseless(options.supplier or next((fact.text for fact in table.facts if fact.key == "supplier"), ""))
        for table in tables
    ]
    named: dict[str, set[str]] = {}
    for table, supplier in zip(tables, suppliers, strict=True):
        named.setdefault(caseless(table.lot), set()).update(filter(None, [supplier]))
    groups: dict[object, list[Table]] = {}
    for at, (table, supplier) in enumerate(zip(tables, suppliers, strict=True)):
        lot = caseless(table.lot)
        groups.setdefault((lot, supplier if len(named[lot]) > 1 else "") if lot else at, []).append(table)
    names = Counter(caseless(name_of(own[0])) for own in groups.values())
    return [
        _Lot(None if own[0].lot or names[caseless(name_of(own[0]))] == 1 else _by_path(own[0]), own)
        for own in groups.values()
    ]


def _by_path(table: Table) -> str:
    return "/".join(PurePath(table.sources[0].path).parts[-3:])


def _judge(job: _Job, number: int, lot: _Lot) -> Outcome:
    name, tables = lot
    files = unread.paths_read(tables)

    def await_turn() -> None:
        while job.turn.value < number:
            if job.stopped.value:
                raise refusal(None, "lots.batch_stopped")
            time.sleep(0.002)

    try:
        options = replace(job.options, lot=name or tables[0].lot or None)
        return _outcome(job, options, tables, await_turn)
    except Exception as error:
        message = described(error, job.options.lang)
        named = message if any(file in message for file in files) else f"{some(files)}: {message}"
        return Outcome(name or name_of(tables[0]), files, reasons=[named])
    finally:
        await_turn()
        job.turn.value = number + 1


def _outcome(job: _Job, options: Options, tables: list[Table], await_turn: Callable[[], None]) -> Outcome:
    result, voice = judge_tables(job.plan, tables, options), Voice(options.lang)
    reasons, warnings = (
        sentences.told(result, voice, messages) for messages in (result.reasons, result.warnings)
    )
    found = Outcome(
        lot=result.lot.id,
        files=unread.paths_read(tables),
        verdict=result.verdict,
        inspected=len(result.parts),
        nonconforming=result.nonconforming,
        supplier=result.lot.supplier or None,
        reasons=reasons,
        warnings=warnings,
    )
    if job.to is None:
        return found
    issued = issue(result, options, job.to, await_turn)
    return replace(
        found,
        record=issued.document["record"]["number"],
        report=str(issued.paths[0]),
        warnings=issued.document["warnings"],
    )
