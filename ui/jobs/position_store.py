"""Live sliders' positions: computed by one background thread, and shared by the visitors who share the data."""

import logging
import secrets
import threading
import time
from collections import OrderedDict
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary, finalize

from core.reports.base import Report
from core.reports.memo import Memo
from core.reports.positions import LIVE, pack

from .background import await_lull

#: The most that the positions of all visitors may take.
MAX_BYTES = 64_000_000
#: Work stops when no browser has asked for it for this many seconds.
_FORGOTTEN = 8
#: Positions that need more seconds of processor time than this are given up.
_BUDGET = 15


@dataclass
class _Job:
    asked: float = field(default_factory=time.monotonic)
    packed: str | None = None


class PositionStore:
    """Holds packed positions by token. The least recently wanted go first, and all go with their data."""

    def __init__(self, max_bytes: int = MAX_BYTES) -> None:
        self._max_bytes = max_bytes
        self._jobs: OrderedDict[str, _Job] = OrderedDict()
        self._names: WeakKeyDictionary[Memo, str] = WeakKeyDictionary()
        # A finaliser may run in a thread that holds the lock.
        self._lock = threading.RLock()
        self._worker = ThreadPoolExecutor(1, "longrunlab-positions")

    def token(self, report: Report, memo: Memo) -> str:
        """A name for the data, which `memo` stands for, and for every setting but the slider's own."""
        memo = memo.shared or memo
        with self._lock:
            if memo not in self._names:
                self._names[memo] = secrets.token_hex(8)
                finalize(memo, self._forget, self._names[memo])
        others = {key: value for key, value in report.values.items() if key != LIVE[report.page]}
        return f"{self._names[memo]} {report.page} {report.example} {sorted(others.items())}"

    def request(self, token: str, report: Report) -> str | None:
        """The positions, or None while they are being computed, or "" if they cannot be. It never waits."""
        with self._lock:
            if (job := self._jobs.get(token)) is None:
                job = self._jobs[token] = _Job()
                self._worker.submit(self._run, token, job, report)
            job.asked = time.monotonic()
            self._jobs.move_to_end(token)
            return job.packed

    def _run(self, token: str, job: _Job, report: Report) -> None:
        start = time.thread_time()

        def between() -> None:
            if time.monotonic() - job.asked > _FORGOTTEN or not threading.main_thread().is_alive():
                raise CancelledError
            if time.thread_time() - start > _BUDGET:
                raise TimeoutError
            await_lull()

        try:
            job.packed = pack(report, between=between)
        except CancelledError:
            self._forget(token)
        except TimeoutError:
            job.packed = ""
        except Exception:
            logging.getLogger("longrunlab").exception("Unexpected error in a slider's positions")
            job.packed = ""
        with self._lock:
            while sum(len(kept.packed or "") + 1000 for kept in list(self._jobs.values())) > self._max_bytes:
                self._jobs.popitem(last=False)

    def _forget(self, prefix: str) -> None:
        with self._lock:
            for token in list(self._jobs):
                if token.startswith(prefix):
                    self._jobs.pop(token, None)


STORE = PositionStore()
