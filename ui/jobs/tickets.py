"""A visitor's claim on a job, and the route at which their browser waits for it."""

import asyncio
import json
import secrets
import threading
from collections.abc import AsyncIterator, Callable, Hashable
from weakref import WeakValueDictionary

import cloudpickle
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse

from core.reports.memo import Memo

from .pool import POOL, POSITIONS, Job, WorkerLost

PATH = "_jobs"
#: Only sessions hold tickets, and tickets hold jobs, so a job and its data go with the last visitor who has them.
_TICKETS: WeakValueDictionary[str, "Ticket"] = WeakValueDictionary()
_JOBS: WeakValueDictionary[Hashable, Job] = WeakValueDictionary()
_LOCK = threading.Lock()


class Ticket:
    """`memo` stands for the data and `key` for the settings. Visitors who have both in common share the job."""

    def __init__(self, memo: Memo, key: Hashable, call: Callable[[], object], priority: int) -> None:
        self.memo, self.key, self.priority, self.token = memo, key, priority, secrets.token_urlsafe(16)
        self.url = f"{PATH}/{self.token}"
        with _LOCK:
            job = _JOBS.get(name := (memo.shared or memo, key))
            if job is None or (job.outcome.done() and isinstance(job.outcome.exception(), WorkerLost)):
                job = _JOBS[name] = Job(cloudpickle.dumps(call))
            self.job, _TICKETS[self.token] = job, self

    def revoke(self) -> None:
        _TICKETS.pop(self.token, None)


async def route(request: Request) -> Response:
    """Server-sent events: the progress, then "done", which carries the result if it is a slider's positions."""
    if (ticket := _TICKETS.get(request.path_params["token"])) is None:
        return Response(status_code=404)
    headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}  # nginx would hold the events back.
    return StreamingResponse(_events(ticket), media_type="text/event-stream", headers=headers)


async def _events(ticket: Ticket) -> AsyncIterator[str]:
    """Starlette cancels this when the browser hangs up."""
    job, ended = ticket.job, asyncio.wrap_future(ticket.job.outcome)
    ended.add_done_callback(asyncio.Future.exception)  # The page reports a failure, so asyncio need not log it.
    with POOL.wanting(job, ticket.priority):
        while not job.outcome.done():
            if ticket.token not in _TICKETS or not POOL.size:
                return
            yield f"data: {json.dumps([job.taken, *job.progress])}\n\n"
            await asyncio.wait([ended], timeout=0.25)
    sent = ticket.priority == POSITIONS and not job.outcome.exception()
    yield f"event: done\ndata: {job.outcome.result() if sent else ''}\n\n"
