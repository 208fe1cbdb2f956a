"""A worker process. It reads pickled calls from the server, and writes back their progress and their outcomes."""

import os
import pickle
import signal
import sys
import threading
import time
import traceback
from contextvars import Context, ContextVar
from queue import SimpleQueue
from typing import Any

import cloudpickle

from core.additive.kernels import compiler
from core.errors import DataError, InfeasibleError
from core.simulate.runner import Progress, pausing

#: Seconds between a job's reports. At each one the server may stop the job, or put a more urgent one before it.
_INTERVAL = 0.2
_INBOX: SimpleQueue[bytes | bool] = SimpleQueue()
_PROGRESS: ContextVar[Progress] = ContextVar("progress", default=lambda finished, total: None)


class _Stopped(BaseException):
    """Not an `Exception`, so that no handler in the job swallows it."""


def progress(finished: int, total: int) -> None:
    """Give this to a job's call as its `progress`, and the visitor sees a bar."""
    _PROGRESS.get()(finished, total)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, whose end is also the worker's.
    sys.stdout = sys.stderr
    threading.Thread(target=_listen, daemon=True).start()
    if sys.platform != "win32":
        os.nice(5)  # Pages and sliders go first.
    compiler.kernels()
    _send("ready", None)
    _obey()


def _listen() -> None:
    """The pipe closes however the server ends, even by a kill."""
    try:
        while True:
            _INBOX.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _send(kind: str, value: Any) -> None:
    assert sys.__stdout__
    sys.__stdout__.buffer.write(cloudpickle.dumps((kind, value)))
    sys.__stdout__.flush()


def _obey() -> bool:
    """Run the calls that the server sends, until it says whether an interrupted job goes on."""
    while isinstance(message := _INBOX.get(), bytes):
        Context().run(_run, message)
    return message


def _run(call: bytes) -> None:
    counts: tuple[int, ...] = (0, 0)
    due = time.monotonic() + _INTERVAL

    def report(*latest: int) -> None:
        nonlocal counts, due
        counts = latest or counts
        if time.monotonic() > due:
            _send("progress", counts)
            if not _obey():
                raise _Stopped
            due = time.monotonic() + _INTERVAL

    _PROGRESS.set(report)
    try:
        with pausing(report):
            _send("result", pickle.loads(call)())
    except _Stopped:
        _send("stopped", None)
    except (DataError, InfeasibleError) as error:
        _send("error", error)
    except Exception:
        _send("error", RuntimeError(traceback.format_exc()))
