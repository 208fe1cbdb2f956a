"""What the server runs beside the pages: the workers, the route to their jobs, and the warm-up."""

import os
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Thread

import streamlit as st
from starlette.routing import Route

from core.settings import Setting

from .jobs import pool, tickets, warm_up, worker

_BASE = f"/{st.get_option('server.baseUrlPath').strip('/')}/".replace("//", "/")
ROUTES = [Route(_BASE + "_jobs/{token}", tickets.route)]
_WORKERS = Setting("LONGRUNLAB_WORKERS", "Workers", min(os.cpu_count() or 1, 2), "", 0, 64)


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    with pool.running(_WORKERS.parse(os.environ.get(_WORKERS.key) or str(_WORKERS.default))):
        worker.import_libraries("ui.views.method", "arch.unitroot")
        if pool.WORKERS and os.environ.get("LONGRUNLAB_WARM_UP") != "0":
            Thread(target=warm_up.examples, daemon=True).start()
        if not st.get_option("server.headless"):  # Streamlit opens no browser for an `st.App`.
            url = f"http://{st.get_option('server.address')}:{st.get_option('server.port')}{_BASE}"
            Thread(target=webbrowser.open, args=[url.replace("0.0.0.0", "127.0.0.1")], daemon=True).start()
        yield
