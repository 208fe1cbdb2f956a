"""What the server runs beside the pages: the workers, the route to their jobs, and the warm-up."""

import asyncio
import inspect
import json
import os
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Thread

import streamlit as st
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route
from streamlit.runtime import get_instance

from core import additive
from core.settings import Setting

from .jobs import pool, warm_up, worker
from .jobs.work import TICKETS, Ticket

_BASE = f"/{st.get_option('server.baseUrlPath').strip('/')}/".replace("//", "/")
_WORKERS = Setting("LONGRUNLAB_WORKERS", "Workers", min(os.cpu_count() or 1, 2), "", 0, 64)


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    with pool.running(_WORKERS.parse(os.environ.get(_WORKERS.key) or str(_WORKERS.default))):
        worker.import_libraries("ui.views.method", "streamlit.emojis", without=["polars"])
        inspect.stack()  # Streamlit does so for the first visitor, and a first call takes 0.3 s.
        additive.warm_up()
        if pool.WORKERS and os.environ.get("LONGRUNLAB_WARM_UP") != "0":
            Thread(target=warm_up.examples, daemon=True).start()
        if not st.get_option("server.headless"):  # Streamlit opens no browser for an `st.App`.
            url = f"http://{st.get_option('server.address')}:{st.get_option('server.port')}{_BASE}"
            Thread(target=webbrowser.open, args=[url.replace("0.0.0.0", "127.0.0.1")], daemon=True).start()
        yield


async def route(request: Request) -> Response:
    """Server-sent events: the progress, then "done", which carries the result if it is a slider's positions."""
    if (ticket := TICKETS.get(f"_jobs/{request.path_params['token']}")) is None or not pool.WORKERS:
        return Response(status_code=404)
    headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}  # nginx would hold the events back.
    return StreamingResponse(_events(ticket), media_type="text/event-stream", headers=headers)


async def _events(ticket: Ticket) -> AsyncIterator[str]:
    """Starlette cancels this when the browser hangs up. It ends with the session too, so that the server can stop."""
    job, ended = ticket.job, asyncio.wrap_future(ticket.job.outcome)
    ended.add_done_callback(asyncio.Future.exception)  # The page reports a failure, so asyncio need not log it.
    with pool.wanting(job, ticket.priority):
        while not job.outcome.done():
            if not (pool.WORKERS and ticket.url in TICKETS and get_instance().is_active_session(ticket.session)):
                return
            yield f"data: {json.dumps([job.taken, *job.progress])}\n\n"
            await asyncio.wait([ended], timeout=0.25 if job.taken else 1)  # A queue's chatter would slow the pages.
    sent = ticket.priority == pool.POSITIONS and not job.outcome.exception()
    yield f"event: done\ndata: {job.outcome.result() if sent else ''}\n\n"


ROUTES = [Route(_BASE + "_jobs/{token}", route)]
