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
from pathlib import Path, PurePath
from typing import Any

from qc import readings
from qc.errors import InputError, described
from qc.judge.matching import hints
from qc.plan import Plan
from qc.readings import inputs
from qc.readings.table import Table
from qc.report import sentences
from qc.text import caseless, some
from qc.wording import Voice
from qc.workflow.issuing import Destination, issue
from qc.workflow.judging import Options, judge_tables, name_of


@dataclass(frozen=True)
class Outcome:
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


_job: _Job


def run(
    plan: Plan,
    paths: Sequence[Path],
    options: Options,
    to: Destination | None,
    jobs: int | None,
    started: Callable[[int], None],
) -> Iterator[Outcome]:
    """Without a destination nothing is written. `started` is told how many outcomes there will be."""
    files = inputs.lots_of_files(inputs.listed(paths, deep=True))
    context = multiprocessing.get_context("spawn" if os.name == "nt" else None)
    job = _Job(plan, options, to, context.RawValue("i", 0), context.RawValue("b", 0))
    workers = min(jobs or os.cpu_count() or 1, 61)  # the most that Windows can wait for
    pool: Executor = (
        ProcessPoolExecutor(workers, context, _start, (job,))
        if workers > 1
        else ThreadPoolExecutor(1, "", _start, (job,))
    )
    try:
        read = list(pool.map(_read, files))
        lots = _lots([table for found in read if isinstance(found, list) for table in found], options)
        failures = [found for found in read if isinstance(found, Outcome)]
        started(len(failures) + len(lots))
        yield from failures
        yield from pool.map(_judge, range(len(lots)), lots)
    finally:
        job.stopped.value = 1
        pool.shutdown(cancel_futures=True)


def _start(job: _Job) -> None:
    global _job
    _job = job
    if parent := multiprocessing.parent_process():  # a worker ends with the command, and only then
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=lambda: (parent.join(), os._exit(2)), daemon=True).start()  # type: ignore[func-returns-value]


def _read(files: list[Path]) -> list[Table] | Outcome:
    try:
        return readings.read(inputs.sources(files), hints(_job.plan))
    except Exception as error:
        return Outcome(files[0].stem, list(map(str, files)), reasons=[described(error, _job.options.lang)])


def _lots(tables: list[Table], options: Options) -> list[tuple[str | None, list[Table]]]:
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
        (None if own[0].lot or names[caseless(name_of(own[0]))] == 1 else _by_path(own[0]), own)
        for own in groups.values()
    ]


def _by_path(table: Table) -> str:
    return "/".join(PurePath(table.sources[0].path).parts[-3:])


def _judge(number: int, lot: tuple[str | None, list[Table]]) -> Outcome:
    name, tables = lot
    files = list(dict.fromkeys(source.path for table in tables for source in table.sources))

    def await_turn() -> None:
        while _job.turn.value < number:
            if _job.stopped.value:
                raise InputError("the batch was stopped")
            time.sleep(0.002)

    try:
        return _outcome(replace(_job.options, lot=name or tables[0].lot or None), tables, files, await_turn)
    except Exception as error:
        message = described(error, _job.options.lang)
        named = message if any(file in message for file in files) else f"{some(files)}: {message}"
        return Outcome(name or name_of(tables[0]), files, reasons=[named])
    finally:
        await_turn()
        _job.turn.value = number + 1


def _outcome(
    options: Options, tables: list[Table], files: list[str], await_turn: Callable[[], None]
) -> Outcome:
    result, voice = judge_tables(_job.plan, tables, options), Voice(options.lang)
    reasons, warnings = (
        sentences.told(result, voice, messages) for messages in (result.reasons, result.warnings)
    )
    found = Outcome(
        result.lot.id,
        files,
        result.verdict,
        len(result.parts),
        result.nonconforming,
        result.lot.supplier or None,
        None,
        None,
        reasons,
        warnings,
    )
    if _job.to is None:
        return found
    issued = issue(result, options, _job.to, await_turn)
    return replace(
        found,
        record=issued.document["record"]["number"],
        report=str(issued.paths[0]),
        warnings=issued.document["warnings"],
    )
