"""Workers that compute a job while somebody waits for it, in slices, since an executor cannot stop or pause a call."""

import os
import pickle
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe
from threading import Condition, Thread, Timer, current_thread
from typing import Any
from weakref import WeakValueDictionary

import cloudpickle
from joblib.externals.loky.backend import get_context

from . import worker

#: Lower goes first. Jobs whose priorities differ only in the last digit take turns of `_TURN` slices.
HEADLINE, PAGE, POSITIONS, SIMULATION, WARM_UP = 0, 1, 10, 20, 30
_TURN = 15
#: Seconds for which the other workers and the warm-up leave the processor to the first visitor.
HEAD_START = 5
#: Oldest first. A job and its data go with the last visitor who holds it.
_JOBS: WeakValueDictionary[Hashable, "Job"] = WeakValueDictionary()
_CHANGED = Condition()
#: A thread for each worker. With none, as under AppTest, pages compute for themselves.
WORKERS: list[Thread] = []


class Job:
    """`wanted` has the priority of each who waits for it. It is `lost` if its worker died."""

    def __init__(self, call: Callable[[], object]) -> None:
        self.call, self.slices, self.taken, self.lost = cloudpickle.dumps(call), 0, False, False
        self.progress: tuple[int, ...] = (0, 0)
        self.outcome: Future[Any] = Future()
        self.wanted: list[int] = []

    def place(self) -> tuple[int, int, int]:
        """The lowest goes next. A job that nobody wants goes first, to be stopped."""
        return (priority := min(self.wanted, default=-1)) // 10, self.slices // _TURN, priority


@contextmanager
def running(workers: int) -> Iterator[None]:
    """The workers end when their lifeline closes, as it does even if this process is killed."""
    os.environ.update(worker.ENVIRONMENT)
    lifeline, held = Pipe(duplex=False)
    WORKERS[:] = threads = [Timer(HEAD_START if i else 0, _keep_worker, [lifeline]) for i in range(workers)]
    for thread in threads:
        thread.daemon = True
        thread.start()
    try:
        yield
    finally:
        with _CHANGED, held:
            WORKERS.clear()
            _CHANGED.notify_all()
        for thread in threads:
            thread.cancel()
            thread.join()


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


def _keep_worker(lifeline: Connection) -> None:
    """Each has an executor of its own, so that all of a job's slices reach one process."""
    begun: set[Job] = set()
    while WORKERS:
        # Python's own way to spawn would run the main module again, and under Streamlit that is somebody's page.
        with ProcessPoolExecutor(1, get_context("loky"), worker.begin, (lifeline,)) as executor:
            if (error := executor.submit(worker.prepare).exception()) and WORKERS:  # Another would fare no better.
                print(f"A worker could not start: {error!r}", flush=True)
                return WORKERS.remove(current_thread())
            with suppress(BrokenExecutor):
                while WORKERS:
                    _serve(executor, begun)
        for job in list(begun):
            _release(job, begun)


def _serve(executor: Executor, begun: set[Job]) -> None:
    """One slice of the most urgent job that this worker has `begun`, or that none has."""
    with _CHANGED:
        if not (queue := [job for job in _JOBS.values() if job in begun or (job.wanted and not job.taken)]):
            _CHANGED.wait(None if WORKERS else 0)
            return
        begun.add(job := min(queue, key=Job.place))
        job.taken = True
    if not job.wanted:
        executor.submit(worker.stop, id(job)).result()
        return _release(job, begun)
    answer = executor.submit(worker.advance, id(job), b"" if job.slices else job.call)
    try:
        job.slices += 1
        job.progress, outcome = answer.result()
        if outcome is not None:
            job.outcome.set_result(pickle.loads(outcome))
    except Exception as error:
        job.lost = isinstance(error, BrokenExecutor)
        job.outcome.set_exception(error)
    if job.outcome.done():
        _release(job, begun)


def _release(job: Job, begun: set[Job]) -> None:
    """Unless it has ended, the job starts again when it is next wanted."""
    with _CHANGED:
        begun.remove(job)
        job.progress, job.slices, job.taken = (0, 0), 0, job.outcome.done()
        _CHANGED.notify_all()
