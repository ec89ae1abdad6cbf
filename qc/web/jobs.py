"""Long work is done in other processes, so that the server's own stays free for the benches."""

import importlib
import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import ParamSpec, TypeVar

from qc.core.errors import as_refusal, refusal
from qc.services.workers import tie_to_parent

Arguments = ParamSpec("Arguments")
Done = TypeVar("Done")

_WORKERS = 3
"""So that one large lot keeps no small one waiting. Each is started only when it is needed."""
_NICENESS = 10


class Jobs:
    """Does each in the thread that asks."""

    def run(self, job: Callable[Arguments, Done], *given: Arguments.args, **named: Arguments.kwargs) -> Done:
        """Waits for it."""
        return job(*given, **named)


class JobsInProcesses(Jobs):
    """A job, its arguments and its result must be fit to pickle."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pool = _new_pool()

    def run(self, job: Callable[Arguments, Done], *given: Arguments.args, **named: Arguments.kwargs) -> Done:
        """A worker that dies, as for want of memory, fails only the jobs that were under way."""
        pool = self._pool
        try:
            return pool.submit(_done, job, given, named).result()
        except BrokenExecutor:
            with self._lock:
                if self._pool is pool:
                    self._pool = _new_pool()
            raise refusal(None, "page_error.job_died") from None


def _new_pool() -> ProcessPoolExecutor:
    pool = ProcessPoolExecutor(_WORKERS, multiprocessing.get_context("spawn"), initializer=_start)
    pool.submit(int)  # the first worker loads while nobody waits for it
    return pool


def _start() -> None:
    tie_to_parent()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    importlib.import_module("qc.services.web.results")


def _done(job: Callable[..., Done], given: tuple[object, ...], named: dict[str, object]) -> Done:
    try:
        return job(*given, **named)
    except Exception as error:
        raise as_refusal(error) from None
