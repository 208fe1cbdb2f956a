"""A visitor's claim on a job, and the route at which their browser waits for it."""

import asyncio
import json
import secrets
from collections.abc import AsyncIterator, Callable, Hashable
from weakref import WeakValueDictionary

from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from streamlit.runtime import get_instance

from core.reports.memo import Memo

from . import pool

#: By URL. Only sessions hold them.
TICKETS: WeakValueDictionary[str, "Ticket"] = WeakValueDictionary()


class Ticket:
    """`memo` stands for the data and `key` for the settings. Visitors who have both in common share the job."""

    def __init__(self, memo: Memo, key: Hashable, call: Callable[[], object], priority: int, session: str) -> None:
        self.memo, self.key, self.priority, self.session = memo, key, priority, session
        self.job, self.url = pool.job_named((memo.shared or memo, key), call), f"_jobs/{secrets.token_urlsafe(16)}"
        TICKETS[self.url] = self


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
