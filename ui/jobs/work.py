"""What a page calls for a result that takes more than a moment."""

import pickle
import secrets
from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path
from typing import TypeVar
from weakref import WeakValueDictionary

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.reports.memo import Memo
from core.simulate.runner import Progress, checkpoint

from .pool import PAGE, SIMULATION, WORKERS, job_named

T = TypeVar("T")
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
#: By URL. Only sessions hold them.
TICKETS: WeakValueDictionary[str, "Ticket"] = WeakValueDictionary()


class Ticket:
    """A visitor's claim on a job. Those who have the data (`memo`) and the settings (`key`) in common share it."""

    def __init__(self, memo: Memo, key: Hashable, call: Callable[[], object], priority: int, session: str) -> None:
        self.memo, self.key, self.priority, self.session = memo, key, priority, session
        self.job, self.url = job_named((memo.shared or memo, key), call), f"_jobs/{secrets.token_urlsafe(16)}"
        TICKETS[self.url] = self


def result(
    key: Hashable, call: Callable[[], T], label: str, *, memo: Memo | None = None, priority: int = PAGE
) -> T | None:
    """What `memo` holds under `key`. If nothing, None, and the page or fragment is drawn again when `call()` has ended.

    `call` is pickled and runs in a worker; what it raises is raised here. `label` is shown meanwhile, with a bar if the
    call's `progress` is `checkpoint`. A new key stops the label's old job. Without a `memo`, the session keeps it.
    """
    memo = memo or st.session_state.setdefault("results", Memo())
    if key in memo:
        drop(label)
        return memo.get(key, call)
    held, requested = ticket(label, memo, key, call, priority), priority == SIMULATION
    data = {"name": label, "label": "Simulating" if requested else label, "url": held.url, "lasting": requested}
    if not WORKERS:
        with st.spinner(str(data["label"])):
            return memo.get(key, pickle.loads(held.job.call))
    if held.job.lost:
        st.error("The process that was computing this stopped, perhaps for lack of memory. Another has replaced it.")
        st.button("Try again", key=f"retry.{label}")
    elif held.job.outcome.done():
        return memo.get(key, held.job.outcome.result)
    else:
        component = st.components.v2.component("job", js=_SCRIPT, isolate_styles=False)
        component(data=data, key=f"job.{label}", on_done_change=lambda: None, width="content")
        if requested:
            st.button("Stop", key=f"stop.{label}", on_click=drop, args=[label])
    return None


def on_request(
    name: str,
    button: str,
    settings: Hashable,
    compute: Callable[[Progress], T],
    place: DeltaGenerator | None = None,
    memo: Memo | None = None,
) -> T | None:
    """Like `result`, but the job waits for a button, and goes on while the visitor looks at another tab or page."""
    key = settings if memo else (name, "requested", settings)
    memo, held = memo or st.session_state.setdefault("results", Memo()), st.session_state.get(f"ticket.{name}")
    asked = held and (held.memo, held.key) == (memo, key)
    if (place or st).button(button, type="primary", key=f"start.{name}") or asked or key in memo:
        return result(key, partial(compute, checkpoint), name, memo=memo, priority=SIMULATION)
    if held and not held.job.outcome.done():
        st.caption("The simulation was stopped, because its settings changed.")
    drop(name)
    return None


def ticket(name: str, memo: Memo, key: Hashable, call: Callable[[], object], priority: int) -> Ticket:
    """The visitor's ticket of this name. One for other data or settings is replaced."""
    held = st.session_state.get(f"ticket.{name}")
    if held is None or (held.memo, held.key) != (memo, key) or st.session_state.get(f"retry.{name}"):
        drop(name)
        session = getattr(get_script_run_ctx(), "session_id", "")
        held = st.session_state[f"ticket.{name}"] = Ticket(memo, key, call, priority, session)
    return held


def drop(name: str) -> None:
    if held := st.session_state.pop(f"ticket.{name}", None):
        del TICKETS[held.url]
