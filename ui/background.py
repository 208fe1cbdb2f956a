"""Work that nobody is waiting for yet, and that therefore gives way to visitors."""

import importlib
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

#: Seconds of rest for each second that the server's other threads have just worked.
_DEFERENCE = 4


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
