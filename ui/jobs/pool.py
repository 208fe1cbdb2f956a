"""Worker processes that compute a job for as long as somebody waits for it.

`concurrent.futures` can neither stop a call that has begun nor put another before it, so the workers are subprocesses.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

#: Priorities. A job gives way to a more urgent one at its next report, and goes on afterwards.
PAGE, POSITIONS, SIMULATION, WARM_UP = range(4)
#: After so many seconds, a page's job gives way to other pages' jobs too.
_TURN = 1.5
#: A job that nobody wants gets so many seconds to stop by itself. Then its worker is killed and replaced.
_GRACE = 0.7
_START = "import sys; sys.path.insert(0, sys.argv[1]); from ui.jobs.worker import main; main()"


class WorkerLost(Exception):
    """The process died while it computed the job."""


@dataclass(eq=False)
class Job:
    """`call` is pickled. `process` is set while a worker computes the job, and not while the job gives way."""

    call: bytes
    outcome: Future[Any] = field(default_factory=Future)
    progress: tuple[int, int] = (0, 0)
    taken: bool = False
    process: subprocess.Popen[bytes] | None = None


class Pool:
    def __init__(self) -> None:
        self.size = 0
        #: The priority of each who waits for a job, oldest job first.
        self._wanted: dict[Job, list[int]] = {}
        self._changed = threading.Condition()
        self._processes: set[subprocess.Popen[bytes]] = set()

    def start(self, size: int) -> None:
        self.size = size
        for _ in range(size):
            threading.Thread(target=self._keep_worker, name="longrunlab-worker", daemon=True).start()

    def close(self) -> None:
        with self._changed:
            self.size = 0
            self._changed.notify_all()
        for process in list(self._processes):
            process.kill()

    @contextmanager
    def wanting(self, job: Job, priority: int) -> Iterator[None]:
        """The job is queued when the first such block begins, and stopped when the last one ends."""
        with self._changed:
            self._wanted.setdefault(job, []).append(priority)
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                self._wanted[job].remove(priority)
                if not self._wanted[job]:
                    del self._wanted[job]
            if job.taken and not job.outcome.done():
                threading.Timer(_GRACE, self._kill_unless_wanted, [job]).start()

    def _kill_unless_wanted(self, job: Job) -> None:
        if job not in self._wanted and (process := job.process):
            job.process = None
            process.kill()

    def _take(self, before: int = WARM_UP + 1, *, wait: bool = False) -> Job | None:
        """The most urgent job that no worker has, if its priority is lower than `before`."""
        with self._changed:
            while self.size:
                queue = {job: min(its) for job, its in self._wanted.items() if not job.taken and min(its) < before}
                if job := min(queue, key=queue.__getitem__, default=None):
                    job.taken = True
                if job or not wait:
                    return job
                self._changed.wait()
        return None

    def _keep_worker(self) -> None:
        command = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2])]
        env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        while self.size:
            process, ready = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env), False
            self._processes.add(process)
            with suppress(EOFError, OSError, pickle.UnpicklingError), process:
                ready = _receive(process)[0] == "ready"
                while job := self._take(wait=True):
                    self._run(process, job)
            self._processes.remove(process)
            # If workers cannot start, each attempt waits for a job and answers it, so that nobody waits for ever.
            if not ready and (job := self._take(wait=True)):
                job.outcome.set_exception(WorkerLost())

    def _run(self, process: subprocess.Popen[bytes], job: Job) -> None:
        began = time.monotonic()
        try:
            _send(process, job.call)
            job.process = process
            while (message := _receive(process))[0] == "progress":
                job.process, job.progress = None, message[1]
                own = min(self._wanted.get(job) or [PAGE])
                while urgent := self._take(max(own, POSITIONS) if time.monotonic() - began > _TURN else own):
                    self._run(process, urgent)
                job.process = process
                _send(process, job in self._wanted)
            if message[0] == "result":
                job.outcome.set_result(message[1])
            elif message[0] == "error":
                job.outcome.set_exception(message[1])
        except Exception as error:
            if job.process and self.size:
                logging.getLogger("longrunlab").error("A worker was lost (%r), and is replaced.", error)
                job.outcome.set_exception(WorkerLost())
            raise EOFError from error
        finally:
            with self._changed:
                job.process, job.progress, job.taken = None, (0, 0), job.outcome.done()
                self._changed.notify_all()


def _send(process: subprocess.Popen[bytes], message: bytes | bool) -> None:
    assert process.stdin
    pickle.dump(message, process.stdin)
    process.stdin.flush()


def _receive(process: subprocess.Popen[bytes]) -> tuple[str, Any]:
    assert process.stdout
    return pickle.load(process.stdout)


POOL = Pool()
