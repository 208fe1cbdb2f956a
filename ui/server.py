"""What the server runs beside the pages: the workers, the route to their jobs, and the warm-up."""

import os
import signal
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from types import FrameType

import streamlit as st
from starlette.routing import Route

from .jobs import tickets, warm_up
from .jobs.pool import POOL


def routes() -> list[Route]:
    return [Route(f"{_base()}{tickets.PATH}/{{token}}", tickets.route)]


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    POOL.start(_workers())
    if POOL.size and os.environ.get("LONGRUNLAB_WARM_UP") != "0":
        warm_up.import_libraries()
        threading.Thread(target=warm_up.examples, name="longrunlab-warm-up", daemon=True).start()
    if threading.current_thread() is threading.main_thread():
        _close_pool_on(signal.SIGINT)
        _close_pool_on(signal.SIGTERM)
    if not st.get_option("server.headless"):  # Streamlit opens no browser for an `st.App`.
        host = st.get_option("server.address").replace("0.0.0.0", "127.0.0.1")
        url = f"http://{host}:{st.get_option('server.port')}{_base()}"
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    yield
    POOL.close()


def _close_pool_on(number: signal.Signals) -> None:
    """The server ends only after its last response, and one that waits for a job would hold it up."""
    stop_server = signal.getsignal(number)

    def stop(received: int, frame: FrameType | None) -> None:
        POOL.close()
        if callable(stop_server):
            stop_server(received, frame)

    signal.signal(number, stop)


def _base() -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}/".replace("//", "/")


def _workers() -> int:
    text = os.environ.get("LONGRUNLAB_WORKERS") or str(min(os.cpu_count() or 1, 2))
    if not text.isdecimal() or int(text) > 64:
        raise ValueError(f"LONGRUNLAB_WORKERS must be a whole number from 0 to 64, not '{text}'.")
    return int(text)
