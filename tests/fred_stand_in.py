"""A loopback stand-in for FRED's API and its keyless download, with scripted faults. Its numbers are made up.

with StandIn() as fred:                        # LONGRUNLAB_FRED_URL = fred.url, and KEY is registered
    fred.add("X", ["2020-01-01", "2020-02-01"], [1.5, None])
    fred.fail(error(500), times=2)             # or fred.fail(hang), until fred.recover()
"""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.etree.ElementTree import Element, SubElement, tostring

import pandas as pd

KEY = "abcdefghijklmnopqrstuvwxyz123456"
OTHER_KEY = "654321zyxwvutsrqponmlkjihgfedcba"
_NOT_ARCHIVED = "Bad Request.  The series does not exist in ALFRED but may exist in FRED."
_FREQUENCIES = {"D": "Daily", "W": "Weekly", "M": "Monthly", "Q": "Quarterly", "A": "Annual"}


@dataclass(frozen=True)
class Request:
    path: str
    query: dict
    agent: str
    time: float


def stamps(start, count, freq):
    """`count` ISO dates at a pandas frequency."""
    return pd.date_range(start, periods=count, freq=freq).strftime("%Y-%m-%d").tolist()


def answer(body, status=200, headers=None):
    """A fault: this reply. ``{url}`` in a text body echoes the request, key and all."""
    return lambda handler: handler.send(
        status, body.replace("{url}", handler.path.replace("&", "&amp;")) if isinstance(body, str) else body, headers
    )


def error(status, message="Something went wrong.", headers=None):
    """A fault: an error in FRED's XML."""
    return answer(f'<?xml version="1.0"?><error code="{status}" message="{message}"/>', status, headers)


def hang(handler):
    """A fault: no reply."""
    handler.server.closing.wait(60)


def drop(handler):
    """A fault: the connection closes without a reply."""


def drip(start=b"HTTP/1.0 200 OK\r\n\r\n"):
    """A fault: `start`, then a byte every 20 ms for as long as the client listens."""

    def fault(handler):
        handler.wfile.write(start)
        while not handler.server.closing.wait(0.02):
            handler.wfile.write(b"x")

    return fault


class StandIn(ThreadingHTTPServer):
    """Serves on a free port of 127.0.0.1 inside a ``with`` block. `requests` lists what it was asked.

    It starts with GDP (quarterly, with a vintage from 1996-01-19), and CPIAUCSL and UNRATE (monthly to 2025-12,
    without October 2025). With `tls`, an SSL context, it serves HTTPS.
    """

    request_queue_size = 64

    def __init__(self, *, api_path="/fred", csv_path="/graph/fredgraph.csv", page=100_000, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.api_path, self.csv_path, self.page = api_path, csv_path, page
        self.keys = {KEY, OTHER_KEY}
        self.series, self.requests, self.faults = {}, [], []
        self.lock, self.closing = threading.Lock(), threading.Event()
        gdp = [250 * 1.015**i + i * i % 7 for i in range(316)]
        about = {"title": "Gross Domestic Product", "units": "Billions of Dollars", "frequency": "Q"}
        self.add("GDP", stamps("1947", 316, "QS"), gdp, **about)
        self.add("GDP", stamps("1947", 195, "QS"), [0.9 * x for x in gdp[:195]], vintage="1996-01-19", **about)
        for name, title, units, value in (
            ("CPIAUCSL", "Consumer Price Index", "Index", lambda i: 24 * 1.003**i + i * i % 11 / 50),
            ("UNRATE", "Unemployment Rate", "Percent", lambda i: 4 + abs(i % 96 - 48) / 16 + i * i % 13 / 40),
        ):
            values = [None if i == 933 else value(i) for i in range(936)]
            self.add(name, stamps("1948", 936, "MS"), values, title=title, units=units)

    def add(self, series_id, dates, values, *, title="Test series", units="Index", frequency="M", vintage=None):
        """Serve a series (None is a missing value), or its version from the `vintage` date on."""
        facts = {
            "id": series_id,
            "title": title,
            "units": units,
            "frequency": _FREQUENCIES.get(frequency, frequency),
            "frequency_short": frequency,
            "seasonal_adjustment": "Seasonally Adjusted",
            "observation_start": dates[0] if dates else "",
            "observation_end": dates[-1] if dates else "",
        }
        self.series.setdefault(series_id, {})[vintage] = (facts, list(zip(dates, values, strict=True)))

    def fail(self, fault, *, times=float("inf"), when=lambda request: True):
        """Meet the next `times` requests for which `when` holds with a fault."""
        self.faults.append([fault, times, when])

    def recover(self):
        self.faults.clear()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def send(self, status, body, headers=None):
        body = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self):
        parts = urlsplit(self.path)
        request = Request(parts.path, dict(parse_qsl(parts.query)), self.headers["User-Agent"], time.monotonic())
        with self.server.lock:
            self.server.requests.append(request)
            script = next((script for script in self.server.faults if script[1] > 0 and script[2](request)), None)
            if script:
                script[1] -= 1
        with suppress(OSError):
            (script[0] if script else self._route(request))(self)

    do_CONNECT = do_GET  # So that a stand-in can play a proxy, with faults as its answers.

    def _route(self, request):
        fred, query = self.server, request.query
        if request.path == fred.csv_path and query.get("id") in fred.series:
            _, rows = fred.series[query["id"]][None]
            lines = [f"{date},{'' if value is None else value}\n" for date, value in rows]
            return answer(f"observation_date,{query['id']}\n" + "".join(lines))
        if request.path not in (
            f"{fred.api_path}/series{end}" for end in ("", "/observations", "/search", "/vintagedates")
        ):
            return answer("<!DOCTYPE html><html><body>Page not found<br></body></html>", 404)
        if query.get("api_key") not in fred.keys:
            return error(400, "Bad Request.  The value for variable api_key is not registered.")
        if request.path.endswith("/search"):
            words = query["search_text"].lower().split()
            every = [versions[None][0] for versions in fred.series.values()]
            found = [facts for facts in every if all(w in f"{facts['id']} {facts['title']}".lower() for w in words)]
            return _listing("seriess", "series", found[: int(query.get("limit", 1000))], len(found))
        if query.get("series_id") not in fred.series:
            return error(400, "Bad Request.  The series does not exist.")
        versions, vintage = fred.series[query["series_id"]], query.get("realtime_start")
        if request.path.endswith("/vintagedates"):
            days = "".join(f"<vintage_date>{day}</vintage_date>" for day in sorted(filter(None, versions)))
            return answer(f"<vintage_dates>{days}</vintage_dates>") if days else error(400, _NOT_ARCHIVED)
        if vintage and not (vintage := max((day for day in versions if day and day <= vintage), default=None)):
            return error(400, _NOT_ARCHIVED)
        facts, rows = versions[vintage]
        if request.path.endswith("/series"):
            return _listing("seriess", "series", [facts], 1)
        page = rows[int(query.get("offset", 0)) :][: min(fred.page, int(query.get("limit", fred.page)))]
        items = [{"date": date, "value": "." if value is None else str(value)} for date, value in page]
        return _listing("observations", "observation", items, len(rows))


def _listing(tag, item_tag, items, count):
    root = Element(tag, count=str(count))
    for item in items:
        SubElement(root, item_tag, item)
    return answer(tostring(root, encoding="utf-8", xml_declaration=True))
