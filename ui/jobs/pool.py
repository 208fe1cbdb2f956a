"""Worker processes that compute a job for as long as somebody waits for it.

The executors of `concurrent.futures` and loky can neither stop nor pause one call that has begun, so these are plain
subprocesses. A worker reports five times a second, and is told to go on, to stop, or to do a more urgent job first.
"""

import math
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from pathlib import Path
from subprocess import PIPE, Popen
from typing import Any
from weakref import WeakValueDictionary

import cloudpickle

from .worker import prepare

#: A job gives way to those of a lower priority number. After `_TURN` seconds, a page's job gives way to others' too.
PAGE, POSITIONS, SIMULATION, WARM_UP = range(4)
_TURN = 1.5
_MAIN = f"import sys; sys.path.insert(0, {str(Path(__file__).parents[2])!a}); import ui.jobs.worker as w; w.main()"
_ONE_THREAD_AND_HEAP = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}
#: Oldest first. A job and its data go with the last visitor who holds it.
_JOBS: WeakValueDictionary[Hashable, "Job"] = WeakValueDictionary()
_CHANGED = threading.Condition()
#: One for each worker. With none, as under AppTest, pages compute for themselves.
WORKERS: list[threading.Thread] = []


class Job:
    """`wanted` has the priority of each who waits for it. It is `lost` if its worker died."""

    def __init__(self, call: Callable[[], object]) -> None:
        self.call, self.progress, self.taken, self.lost = cloudpickle.dumps(call), (0, 0), False, False
        self.outcome: Future[Any] = Future()
        self.wanted: list[int] = []

    def priority(self) -> float:
        return min(self.wanted, default=math.inf)


def start(workers: int) -> None:
    for _ in range(workers):
        WORKERS.append(threading.Thread(target=_keep_worker, daemon=True))
        WORKERS[-1].start()


def job_named(name: Hashable, call: Callable[[], object]) -> Job:
    with _CHANGED:
        if (job := _JOBS.get(name)) is None or job.lost:
            job = _JOBS[name] = Job(call)
        return job


@contextmanager
def wanting(job: Job, priority: int) -> Iterator[Job]:
    """The job is queued when the first such block begins, and stopped when the last one ends."""
    with _CHANGED:
        job.wanted.append(priority)
        _CHANGED.notify_all()
    try:
        yield job
    finally:
        job.wanted.remove(priority)


def _take(before: float, timeout: float | None) -> Any:
    """The most urgent job that no worker has, if its priority is lower than `before`."""
    with _CHANGED:
        queue = _CHANGED.wait_for(lambda: [j for j in _JOBS.values() if not j.taken and j.priority() < before], timeout)
        if job := min(queue, key=Job.priority, default=None):
            job.taken = True
        return job


def _keep_worker() -> None:
    """A worker has a process group of its own, since Ctrl-C is for the server."""
    command, env = [sys.executable, "-P", "-c", _MAIN], os.environ | _ONE_THREAD_AND_HEAP
    while True:
        first = Job(prepare)
        with suppress(EOFError, OSError), Popen(command, stdin=PIPE, stdout=PIPE, env=env, process_group=0) as worker:
            with wanting(first, PAGE - 1):
                _run(worker, first)
            while True:
                _run(worker, _take(math.inf, None))
        if first.lost or not first.taken:  # It died as it started, and another would fare no better.
            return WORKERS.remove(threading.current_thread())


def _run(worker: Any, job: Job) -> None:
    order: bytes | bool = job.call
    began = time.monotonic()
    try:
        while True:
            pickle.dump(order, worker.stdin)
            worker.stdin.flush()
            kind, value = pickle.load(worker.stdout)
            if kind == "stopped":
                return
            if kind != "progress":
                return job.outcome.set_result(value) if kind == "result" else job.outcome.set_exception(value)
            job.progress, order = value, False
            had_turn = job.priority() == PAGE and time.monotonic() - began > _TURN
            while job.wanted and (urgent := _take(POSITIONS if had_turn else job.priority(), 0)):
                _run(worker, urgent)
            order = bool(job.wanted)
    except Exception as error:
        # A job that had not arrived, was giving way or had been told to stop is not to blame, and may start again.
        if order is True or (order and not isinstance(error, OSError)):
            print(f"A worker was lost ({error!r}).", file=sys.stderr)
            job.lost = True
            job.outcome.set_exception(error)
        raise EOFError from error
    finally:
        with _CHANGED:
            job.progress, job.taken = (0, 0), job.outcome.done()
            _CHANGED.notify_all()
