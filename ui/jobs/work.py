"""What a page calls for a result that takes more than a moment."""

import math
import pickle
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.reports.memo import Memo
from core.simulate.runner import Progress

from .pool import PAGE, POOL, SIMULATION, WorkerLost
from .tickets import Ticket
from .worker import progress as progress

T = TypeVar("T")

#: Seconds before a progress bar appears, and between its updates.
_PATIENCE = 0.4
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def result(key: Hashable, call: Callable[[], T], label: str, *, memo: Memo | None = None) -> T | None:
    """What `memo` holds under `key`. If nothing, None, and the page or fragment is drawn again when `call()` has ended.

    `call` is pickled and runs in a worker; what it raises is raised here. `label` is shown meanwhile. A visitor has one
    job for each label, so a new key stops the old job. Without a `memo`, the result is kept in the visitor's session.
    """
    memo = memo or _own_memo()
    if key in memo:
        drop(label)
        return memo.get(key, call)
    return _collect(label, label, ticket(label, memo, key, call, PAGE))


def on_request(
    name: str,
    button: str,
    settings: Hashable,
    compute: Callable[[Progress], T],
    place: DeltaGenerator | None = None,
    memo: Memo | None = None,
) -> T | None:
    """Like `result`, but the job waits for a button, and goes on while the visitor looks at another tab or page."""
    memo, key = (memo, settings) if memo else (_own_memo(), (name, "requested", settings))
    held = st.session_state.get(f"ticket.{name}")
    if held and (held.memo, held.key) != (memo, key):
        if not held.job.outcome.done():
            st.caption("The simulation was stopped, because its settings changed.")
        drop(name)
    if (place or st).button(button, type="primary", key=f"start.{name}") and key not in memo:
        ticket(name, memo, key, partial(compute, progress), SIMULATION)
    if key in memo:
        return memo.get(key, partial(compute, progress))
    held = st.session_state.get(f"ticket.{name}")
    return _collect(name, "Simulating", held) if held else None


def ticket(name: str, memo: Memo, key: Hashable, call: Callable[[], object], priority: int) -> Ticket:
    """The visitor's ticket of this name. One for other data or settings is replaced."""
    held = st.session_state.get(f"ticket.{name}")
    if held is None or (held.memo, held.key) != (memo, key):
        drop(name)
        held = st.session_state[f"ticket.{name}"] = Ticket(memo, key, call, priority)
    return held


def drop(name: str) -> None:
    if held := st.session_state.pop(f"ticket.{name}", None):
        held.revoke()


def _own_memo() -> Memo:
    return st.session_state.setdefault("results", Memo())


def _collect(name: str, label: str, held: Ticket) -> Any:
    outcome, requested = held.job.outcome, held.priority == SIMULATION
    if not POOL.size:  # As under AppTest.
        with st.spinner(label):
            return held.memo.get(held.key, pickle.loads(held.job.call))
    if not outcome.done():
        data = {"name": name, "label": label, "url": held.url, "lasting": requested}
        component = st.components.v2.component("job", js=_SCRIPT, isolate_styles=False)
        component(data=data, key=f"job.{name}", on_done_change=lambda: None, width="content")
        if requested:
            st.button("Stop", key=f"stop.{name}", on_click=drop, args=[name])
    elif isinstance(outcome.exception(), WorkerLost):
        st.error("The process that was computing this stopped, perhaps for lack of memory. Another has replaced it.")
        st.button("Try again", key=f"retry.{name}", on_click=_retry, args=[name, held])
    else:
        return held.memo.get(held.key, outcome.result)
    return None


def _retry(name: str, held: Ticket) -> None:
    drop(name)
    ticket(name, held.memo, held.key, pickle.loads(held.job.call), held.priority)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """For work in the page's own thread: a bar once it proves slow. Drawing it also lets a full rerun stop the work."""
    slot, last = st.empty(), time.monotonic()

    def update(finished: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > _PATIENCE:
            slot.progress(min(finished / total, 1.0), f"{label}: {finished:,} of {total:,}")
            last = time.monotonic()

    yield update
    last = math.inf  # A download may compute more later, outside any rerun.
    slot.empty()
