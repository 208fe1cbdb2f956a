"""One HTTP GET that is over by a deadline, whatever the server does.

A socket's timeout restarts with every byte and does not cover the name look-up. So the request runs in a thread, and
the caller, at the deadline, shuts its socket and leaves. urllib's errors can quote the URL, and with it the key: they
end in that thread, and only fixed phrases come out.
"""

import socket
import ssl
import threading
import time
import urllib.request
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC
from email.utils import parsedate_to_datetime
from http.client import HTTPConnection, HTTPResponse, HTTPSConnection
from typing import Any
from urllib.parse import urljoin, urlsplit

from .errors import Unavailable

USER_AGENT = "LongRunLab"
#: A full page of 100,000 observations takes about 10 MB.
LARGEST_REPLY = 32_000_000
_REDIRECTS = (301, 302, 303, 307, 308)
_MOST_REDIRECTS = 3
_LATE = "FRED did not answer in time"


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes = field(repr=False)
    retry_after: float = 0.0


def get(url: str, deadline: float) -> Reply:
    """The reply, of any status, by `deadline` on the monotonic clock. Raises `Unavailable` if there is none."""
    exchange = _Exchange(deadline)
    worker = threading.Thread(target=exchange.run, args=(url,), name="fred-request", daemon=True)
    worker.start()
    worker.join(max(deadline - time.monotonic(), 0))
    outcome = exchange.outcome
    exchange.hang_up()
    if isinstance(outcome, str):
        raise Unavailable(outcome)
    return outcome


class _Exchange(urllib.request.AbstractHTTPHandler):
    """A urllib handler that keeps hold of its sockets. `outcome` is the reply, or why there is none."""

    def __init__(self, deadline: float) -> None:
        super().__init__()
        self.deadline = deadline
        self.outcome: Reply | str = _LATE
        self.sockets: list[socket.socket] = []

    def run(self, url: str) -> None:
        try:
            self.outcome = self._follow(url)
        except Unavailable as error:
            self.outcome = str(error)
        except Exception as error:  # Anything uncaught would be printed, URL and all.
            cause = getattr(error, "reason", error)
            if isinstance(cause, ssl.SSLCertVerificationError):
                self.outcome = "FRED's certificate could not be verified"
            elif not isinstance(cause, TimeoutError):
                self.outcome = "The connection to FRED broke" if self.sockets else "FRED could not be reached"

    def hang_up(self) -> None:
        for connection in self.sockets:
            with suppress(OSError):
                socket.socket.shutdown(connection, socket.SHUT_RDWR)

    def http_open(self, request: urllib.request.Request) -> HTTPResponse:
        return self.do_open(self._watched(HTTPConnection), request)

    def https_open(self, request: urllib.request.Request) -> HTTPResponse:
        return self.do_open(self._watched(HTTPSConnection), request)

    http_request = https_request = urllib.request.AbstractHTTPHandler.do_request_

    def _watched(self, base: Any) -> Any:
        exchange = self

        class Watched(base):
            def connect(self) -> None:
                super().connect()
                exchange.sockets.append(self.sock)
                if time.monotonic() >= exchange.deadline:
                    raise TimeoutError

        return Watched

    def _follow(self, url: str) -> Reply:
        origin = urlsplit(url)
        opener = urllib.request.OpenerDirector()
        opener.addheaders = [("User-Agent", USER_AGENT), ("Accept", "*/*")]
        opener.add_handler(self)
        if origin.hostname not in ("localhost", "127.0.0.1", "::1"):
            opener.add_handler(urllib.request.ProxyHandler())
        for _ in range(_MOST_REDIRECTS + 1):
            with opener.open(url, timeout=max(self.deadline - time.monotonic(), 0.001)) as response:
                if response.status not in _REDIRECTS:
                    return _read(response)
                url = urljoin(url, response.headers.get("Location", ""))
            if urlsplit(url)[:2] != origin[:2]:
                break
        raise Unavailable("FRED redirected the request elsewhere")


def _read(response: HTTPResponse) -> Reply:
    body = response.read(LARGEST_REPLY + 1)
    if len(body) > LARGEST_REPLY:
        raise Unavailable("FRED's reply was too large")
    if response.length:
        raise Unavailable("FRED's reply was cut short")
    return Reply(response.status, body, _seconds(response.headers.get("Retry-After", "").strip()))


def _seconds(retry_after: str) -> float:
    """A Retry-After header, which holds seconds or a date."""
    try:
        if retry_after.replace(".", "", 1).isdigit():
            return float(retry_after)
        moment = parsedate_to_datetime(retry_after)
        return max(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() - time.time(), 0.0)
    except (ValueError, OverflowError):
        return 0.0
