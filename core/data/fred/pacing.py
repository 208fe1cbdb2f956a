"""When a request may be sent: the rate limit, and the memory of recent failures.

Both are kept by lane. Each key has its own, and all keyless callers share one, as FRED sees them as one.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from weakref import WeakValueDictionary

from .errors import LATE, Queued, Throttled, Unavailable

_LONGEST_PAUSE = 300.0
_MOST_FAILURES = 256


@dataclass(frozen=True)
class Timing:
    """The client's limits, in seconds.

    `deadline` covers all the requests, waits and retries of one call. At most two requests start in any `window`.
    A 429 or 5xx is retried `retries` times, after `backoff`, then twice that. A failure is remembered for `memory`.
    """

    deadline: float = 8.0
    window: float = 1.05
    retries: int = 2
    backoff: float = 0.5
    memory: float = 30.0


class Lane:
    """One caller's standing with one server.

    Failures in a row share one deadline: what each wastes is taken from the next, until none is left and requests
    fail at once. So a page of many series waits no longer than a page of one, while a single broken series does not
    cut off the rest. A success, or a quiet spell of `Timing.memory`, restores the full deadline.
    """

    def __init__(self, timing: Timing) -> None:
        self.timing = timing
        self._lock = threading.Lock()
        self._starts = deque([-float("inf")] * 2, maxlen=2)
        self._subjects: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._failures: dict[str, tuple[float, tuple[str, str]]] = {}
        self._wasted = 0.0
        self._until = 0.0
        self._reason = ("", "")

    def wait_turn(self, deadline: float) -> None:
        """Sleep until the rate limit allows a request, unless that would leave too little time for it."""
        with self._lock:
            now = time.monotonic()
            start = max(now, self._starts[0] + self.timing.window)
            if start > now and start > deadline - self.timing.window:
                raise Queued
            self._starts.append(start)
        time.sleep(start - now)

    @contextmanager
    def alone(self, subject: str, deadline: float) -> Iterator[None]:
        """Let one thread at a time fetch `subject`, so that the others find it in the cache."""
        with self._lock:
            lock = self._subjects.setdefault(subject, threading.Lock())
        if not lock.acquire(timeout=max(deadline - time.monotonic(), 0)):
            raise Unavailable(LATE)
        try:
            yield
        finally:
            lock.release()

    @contextmanager
    def attempt(self, subject: str, began: float, *, insist: bool) -> Iterator[float]:
        """Give the deadline of a call that `began`, and note how it ends. `insist` ignores past failures."""
        allowance = self.timing.deadline if insist else self._allowance(subject)
        try:
            yield began + allowance
        except Queued:
            raise
        except Unavailable as error:
            self._note(subject, error, time.monotonic() - began)
            raise
        with self._lock:
            self._until = 0.0
            self._failures.pop(subject, None)

    def _allowance(self, subject: str) -> float:
        with self._lock:
            now = time.monotonic()
            until, reason = self._failures.get(subject, (0.0, ("", "")))
            if now < until:
                raise Unavailable(*reason)
            left = self.timing.deadline - (self._wasted if now < self._until else 0.0)
            if left < self.timing.deadline / 4:
                raise Unavailable(*self._reason)
            return left

    def _note(self, subject: str, error: Unavailable, seconds: float) -> None:
        with self._lock:
            now = time.monotonic()
            pause = self.timing.memory
            if isinstance(error, Throttled):
                seconds, pause = self.timing.deadline, max(pause, min(error.seconds, _LONGEST_PAUSE))
            self._wasted = seconds + (self._wasted if now < self._until else 0.0)
            # Only the words are kept, because the error's traceback holds the key.
            self._until, self._reason = max(self._until, now + pause), (str(error), error.remedy)
            self._failures[subject] = (now + self.timing.memory, self._reason)
            if len(self._failures) > _MOST_FAILURES:
                del self._failures[next(iter(self._failures))]


_LANES_LOCK = threading.Lock()


def lane(server: str, caller: str, timing: Timing) -> Lane:
    """The lane that all clients with this server and key digest share."""
    with _LANES_LOCK:
        return _lane(server, caller, timing)


@lru_cache(maxsize=1024)
def _lane(server: str, caller: str, timing: Timing) -> Lane:
    return Lane(timing)
