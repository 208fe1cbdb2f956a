"""Work that nobody is waiting for yet, and that therefore gives way to visitors."""

import importlib
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

#: Seconds of rest for each second that the server's other threads have just worked.
_DEFERENCE = 4
#: An answer that has taken so many seconds is a long job itself, and holds up nothing any more.
_URGENT = 4
#: When each thread began the page or the move that a visitor is waiting for.
_ANSWERS: dict[int, float] = {}
#: When the latest answers began. So many within `_CROWDED` seconds come from a class, not from one visitor.
_LATEST: deque[float] = deque(maxlen=6)
_CROWDED = 3


@contextmanager
def answering() -> Iterator[None]:
    """Mark work that a visitor is waiting for."""
    if (thread := threading.get_ident()) not in _ANSWERS:
        _ANSWERS[thread] = time.monotonic()
        _LATEST.append(_ANSWERS[thread])
    try:
        yield
    finally:
        _ANSWERS.pop(thread, None)


def poll_pause() -> int:
    """The least milliseconds that a browser should leave between polls. A class's would cost more than its answers."""
    crowded = len(_LATEST) == _LATEST.maxlen and time.monotonic() - _LATEST[0] < _CROWDED
    return 1000 * _CROWDED * crowded


def await_lull(longest: float = 3) -> None:
    """Wait until no visitor is being answered, `longest` seconds at most. The caller counts as an answer no longer."""
    _ANSWERS.pop(threading.get_ident(), None)
    deadline = time.monotonic() + longest
    while time.monotonic() < min(deadline, max(_ANSWERS.copy().values(), default=-_URGENT) + _URGENT):
        time.sleep(0.02)


def courtesy(longest: float) -> Callable[[], None]:
    """A function for a thread to call between its steps. It rests while the server is busy, `longest` seconds at most.

    Python runs one thread at a time, so a thread that never rested would double every visitor's wait.
    """

    def others() -> float:
        return time.process_time() - time.thread_time()

    last = others()

    def give_way() -> None:
        nonlocal last
        deadline = time.monotonic() + longest
        while (rest := min(_DEFERENCE * (others() - last), deadline - time.monotonic())) > 0.005:
            last = others()
            time.sleep(rest)
        last = others()

    return give_way


def import_in_turn() -> None:
    """From now on, let one thread at a time import new modules.

    Python locks each module apart. Two threads that enter one package by different doors can then deadlock, which
    Python ends by raising an error or by handing one of them a half-made module.
    """
    machinery = vars(importlib)["_bootstrap"]
    load, turn = machinery._find_and_load, threading.RLock()

    def load_in_turn(name: str, *arguments: Any) -> Any:
        if name in sys.modules:
            return load(name, *arguments)
        with turn:
            return load(name, *arguments)

    machinery._find_and_load = load_in_turn
