"""A worker process. It reads pickled calls from the server, and writes back their progress and their outcomes."""

import gc
import os
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from importlib import import_module
from traceback import format_exc
from typing import Any

import cloudpickle

from core.additive.kernels import compiler
from core.errors import DataError, InfeasibleError
from core.registry import METHODS
from core.reports import report_for
from core.simulate.runner import pausing

#: Seconds between a job's reports, and those that it gets to stop. After them the whole worker ends, and is replaced.
_INTERVAL, _GRACE = 0.2, 0.7


def import_libraries(*more: str) -> None:
    """For the time before any work: two threads that enter one package by different doors can deadlock."""
    for name in ("numba", "scipy.signal", "statsmodels.tsa.adfvalues", *more):
        import_module(name)
    for page in METHODS:
        report_for(page)
    gc.freeze()  # Their objects live for ever, and each full collection would scan them.


def prepare() -> None:
    import_libraries()
    compiler.kernels()


def main() -> None:
    pipe, sys.stdout = sys.stdout.buffer, sys.stderr
    if sys.platform != "win32":
        os.nice(5)  # Pages and sliders go first.
    try:
        while True:
            _attend(pickle.load(sys.stdin.buffer), pipe)
    finally:
        os._exit(0)  # The pipes close however the server ends, even by a kill.


def _attend(call: bytes, pipe: Any) -> None:
    """The job runs in a thread, which is held or ended at its checkpoints while this one talks to the server."""
    counts, order, going = (0, 0), True, threading.Lock()

    def checkpoint(*latest: Any) -> None:
        nonlocal counts
        with going:
            counts = latest or counts
        if not order:
            raise SystemExit

    def compute() -> bytes:
        try:
            with pausing(checkpoint):
                return cloudpickle.dumps(("result", pickle.loads(call)()))
        except (DataError, InfeasibleError) as error:
            return cloudpickle.dumps(("error", error))
        except Exception:
            return pickle.dumps(("error", RuntimeError(format_exc())))

    def send(message: bytes) -> None:
        pipe.write(message)
        pipe.flush()

    outcome = ThreadPoolExecutor(1).submit(compute)
    while order and not wait([outcome], _INTERVAL).done:
        send(pickle.dumps(("progress", counts)))
        order = pickle.load(sys.stdin.buffer)
        with going:  # Also between two urgent jobs, or this one would slip in a whole step.
            while isinstance(order, bytes):
                _attend(order, pipe)
                order = pickle.load(sys.stdin.buffer)
    send(pickle.dumps(("stopped", None)) if outcome.exception(_GRACE) else outcome.result())
