"""The requests of one call: throttled, retried on 429 and 5xx, and all within one deadline."""

import time
from dataclasses import dataclass

from . import transport
from .errors import Throttled, Unavailable
from .pacing import Lane
from .transport import Reply


@dataclass
class Call:
    """`roots` are the addresses at which the route may be; after a 404 the next is tried."""

    roots: list[str]
    lane: Lane
    deadline: float

    def get(self, path: str) -> Reply:
        """A reply that is FRED's last word (200, 400 or 404). Anything else raises `Unavailable`."""
        reply = self._retried(self.roots[0] + path)
        for root in self.roots[1:]:
            if reply.status == 404 and (other := self._retried(root + path)).status != 404:
                reply, self.roots = other, [root]
        if reply.status == 429:
            raise Throttled("FRED is limiting the rate of requests (HTTP 429)", reply.retry_after)
        if reply.status == 423:
            raise Unavailable("FRED has locked access for now (HTTP 423)")
        if reply.status not in (200, 400, 404):
            raise Unavailable(f"FRED answered with an error (HTTP {reply.status})")
        return reply

    def _retried(self, url: str) -> Reply:
        timing = self.lane.timing
        reply = self._send(url)
        for retry in range(timing.retries):
            pause = max(timing.backoff * 2**retry, reply.retry_after)
            passing = reply.status == 429 or reply.status >= 500
            if not passing or time.monotonic() + pause + 2 * timing.window >= self.deadline:
                break
            time.sleep(pause)
            reply = self._send(url)
        return reply

    def _send(self, url: str) -> Reply:
        self.lane.wait_turn(self.deadline)
        return transport.get(url, self.deadline)
