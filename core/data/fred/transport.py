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
from http import HTTPStatus
from http.client import HTTPConnection, HTTPResponse, HTTPSConnection
from typing import Any
from urllib.parse import urljoin, urlsplit

import certifi

from . import diagnosis
from .errors import Unavailable

#: urllib's default. FRED is reported never to answer a request whose agent is a bare application name.
USER_AGENT = dict(urllib.request.OpenerDirector().addheaders)["User-agent"]
#: A full page of 100,000 observations takes about 10 MB.
LARGEST_REPLY = 32_000_000
_REDIRECTS = (301, 302, 303, 307, 308)
_MOST_REDIRECTS = 3
_NEVER_PROXIED = ("localhost", "127.0.0.1", "::1")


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
    outcome = exchange.outcome or exchange.explain(TimeoutError())
    exchange.hang_up()
    if isinstance(outcome, Unavailable):
        raise outcome
    return outcome


class _Exchange(urllib.request.AbstractHTTPHandler):
    """A urllib handler that keeps hold of its sockets. `outcome` is the reply, or why there is none."""

    def __init__(self, deadline: float) -> None:
        super().__init__()
        self.deadline = deadline
        self.outcome: Reply | Unavailable | None = None
        self.proxied = False
        self.sockets: list[socket.socket] = []

    def run(self, url: str) -> None:
        try:
            self.outcome = self._follow(url)
        except Unavailable as error:
            self.outcome = error
        except Exception as error:  # Anything uncaught would be printed, URL and all.
            self.outcome = self.explain(error)

    def explain(self, error: Exception) -> Unavailable:
        return diagnosis.explain(error, connected=bool(self.sockets), proxied=self.proxied)

    def hang_up(self) -> None:
        for connection in self.sockets:
            with suppress(OSError):
                socket.socket.shutdown(connection, socket.SHUT_RDWR)

    def http_open(self, request: urllib.request.Request) -> HTTPResponse:
        return self.do_open(self._watched(HTTPConnection), request)

    def https_open(self, request: urllib.request.Request) -> HTTPResponse:
        return self.do_open(self._watched(HTTPSConnection), request, context=_trust())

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
        opener.addheaders = [("User-Agent", USER_AGENT)]
        opener.add_handler(self)
        if origin.hostname not in _NEVER_PROXIED and origin.scheme in urllib.request.getproxies():
            self.proxied = not urllib.request.proxy_bypass(origin.netloc)
            opener.add_handler(urllib.request.ProxyHandler())
        for _ in range(_MOST_REDIRECTS + 1):
            with opener.open(url, timeout=max(self.deadline - time.monotonic(), 0.001)) as response:
                if response.status not in _REDIRECTS:
                    return _read(response)
                url = urljoin(url, response.headers.get("Location", ""))
            if urlsplit(url)[:2] != origin[:2]:
                break
        raise Unavailable("FRED redirected the request elsewhere")


def _trust() -> ssl.SSLContext:
    """The system's certificates, which hold an organisation's own, and certifi's: some macOS Pythons have none."""
    context = ssl.create_default_context()
    with suppress(OSError):
        context.load_verify_locations(certifi.where())
    context.set_alpn_protocols(["http/1.1"])  # As urllib does when it makes the context.
    return context


def _read(response: HTTPResponse) -> Reply:
    if response.status == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
        raise diagnosis.proxy_refusal(response.status)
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
