"""What runs in a worker process. Each job has a thread, and all but the latest to advance wait at a checkpoint."""

import gc
import os
import pickle
import signal
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from importlib import import_module
from multiprocessing import connection
from threading import Event, Thread
from typing import Any, cast

import cloudpickle

from core.additive.kernels import compiler
from core.registry import METHODS
from core.reports import report_for
from core.simulate.runner import pausing

#: One thread and one heap for each worker, and no import from the working folder.
ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1", "PYTHONSAFEPATH": "1"}
#: Seconds in a slice, and those that a job gets to stop. After them the whole worker ends, and is replaced.
_SLICE, _GRACE = 0.1, 0.7
_RUNS: dict[int, "_Run"] = {}


class _Run:
    def __init__(self, call: bytes) -> None:
        self.progress: tuple[int, ...] = (0, 0)
        self.turn, self.stopped = Event(), False
        self.outcome = ThreadPoolExecutor(1).submit(self._compute, call)

    def _compute(self, call: bytes) -> bytes:
        with pausing(self._checkpoint):
            return cloudpickle.dumps(pickle.loads(call)())

    def _checkpoint(self, *counts: int) -> None:
        self.progress = counts or self.progress
        self.turn.wait()
        if self.stopped:
            raise SystemExit


def advance(number: int, call: bytes) -> tuple[tuple[int, ...], bytes | None]:
    """Begin a job, or with no `call` go on with it. Returns its progress, and its pickled result once it has one."""
    for run in _RUNS.values():
        run.turn.clear()
    run = _RUNS[number] = _Run(call) if call else _RUNS[number]
    run.turn.set()
    result = _RUNS.pop(number).outcome.result() if wait([run.outcome], _SLICE).done else None
    return run.progress, result


def stop(number: int) -> None:
    if run := _RUNS.pop(number, None):
        run.stopped = True
        run.turn.set()
        if not wait([run.outcome], _GRACE).done:
            os._exit(1)


def begin(lifeline: connection.Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server.
    Thread(target=lambda: (connection.wait([lifeline]), os._exit(0)), daemon=True).start()
    if sys.platform != "win32":
        os.nice(5)  # Pages and sliders go first.


def prepare() -> None:
    import_libraries(without=["matplotlib", "polars"])
    compiler.kernels()


def import_libraries(*more: str, without: list[str]) -> None:
    """For the time before any work: two threads that enter one package by different doors can deadlock."""
    sys.modules.update(dict.fromkeys(without, cast(Any, None)))  # arch and statsmodels would load them for nothing.
    for name in ("numba", "scipy.signal", "statsmodels.tsa.adfvalues", "arch.unitroot", *more):
        import_module(name)
    for page in METHODS:
        report_for(page)
    gc.freeze()  # Their objects live for ever, and each full collection would scan them.
