"""Workers that serve one job, and take turns where the order matters."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextvars import ContextVar
from functools import partial
from multiprocessing.process import BaseProcess
from typing import Any, Generic, Self, TypeVar

from qc.core.errors import refusal

Job = TypeVar("Job")
Task = TypeVar("Task")
Done = TypeVar("Done")

_MOST_WORKERS = 61
"""The most that Windows can wait for."""
_SECONDS_BETWEEN_LOOKS = 0.002
_STATUS_OF_AN_ORPHAN = 2

_own_job: ContextVar[Any] = ContextVar("the job of this worker")
"""Each worker has its own, from its start to its end. A job's turns cannot travel with each task."""


class Turns:
    """Lets numbered tasks do their last step in order. It has no lock, which a killed worker could keep."""

    def __init__(self) -> None:
        self._current = multiprocessing.RawValue("i", 0)
        self._is_stopped = multiprocessing.RawValue("b", False)

    def wait_for(self, number: int) -> None:
        """Return once every earlier task has ended its turn."""
        while self._current.value < number:
            if self._is_stopped.value:
                raise refusal(None, "lots.batch_stopped")
            time.sleep(_SECONDS_BETWEEN_LOOKS)

    def end(self, number: int) -> None:
        """Every task must do so, whether or not it needed its turn."""
        self.wait_for(number)
        self._current.value = number + 1

    def stop(self) -> None:
        """Release all who wait."""
        self._is_stopped.value = True


class Workers(Generic[Job]):
    """A process for each core, or as many as `count` says. A single worker is a thread."""

    def __init__(self, job: Job, count: int | None) -> None:
        count = min(count or os.cpu_count() or 1, _MOST_WORKERS)
        self._pool: Executor
        if count == 1:
            self._pool = ThreadPoolExecutor(1, initializer=_own_job.set, initargs=(job,))
        else:
            context = multiprocessing.get_context(_start_method())
            self._pool = ProcessPoolExecutor(count, context, initializer=_start_process, initargs=(job,))

    def map(self, work: Callable[[Job, Task], Done], tasks: Iterable[Task]) -> Iterator[Done]:
        """What `work` gives for each task, in their order."""
        return self._pool.map(partial(_with_own_job, work), tasks)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)


def _start_method() -> str | None:
    """A fork would copy the locks that other threads hold, and nobody would ever release them."""
    if threading.active_count() > 1:
        return "spawn"
    return None


def _start_process(job: object) -> None:
    _own_job.set(job)
    tie_to_parent()


def tie_to_parent() -> None:
    """A worker process ends with its parent, and only then."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(multiprocessing.parent_process(),), daemon=True).start()


def _end_with(parent: BaseProcess) -> None:
    parent.join()
    os._exit(_STATUS_OF_AN_ORPHAN)


def _with_own_job(work: Callable[[Any, Task], Done], task: Task) -> Done:
    return work(_own_job.get(), task)
