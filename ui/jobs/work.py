"""Work that takes more than a moment: a button, a progress bar, and a queue shared by all visitors."""

import math
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.simulate.runner import Progress, pausing

from .background import await_lull

T = TypeVar("T")

#: One long simulation at a time leaves the server free to answer sliders.
_TURN = threading.Lock()
#: Seconds before a progress bar appears, and between its updates.
_PATIENCE = 0.4


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A callback that shows a bar once the work proves slow. Drawing it also lets a full rerun stop the work."""
    slot, last = st.empty(), time.monotonic()

    def update(finished: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > _PATIENCE:
            slot.progress(min(finished / total, 1.0), f"{label}: {finished:,} of {total:,}")
            last = time.monotonic()

    yield update
    last = math.inf  # A download may compute more later, outside any rerun.
    slot.empty()


def on_request(
    name: str, button: str, settings: Hashable, compute: Callable[[Progress], T], place: DeltaGenerator | None = None
) -> T | None:
    """Run `compute` when the button is pressed. Its result stays until `settings` change; each name keeps one."""
    kept = st.session_state.get(f"work.{name}")
    if (place or st).button(button, type="primary", key=f"start.{name}"):
        waiting = st.empty()
        while not _TURN.acquire(timeout=_PATIENCE):
            waiting.info("Another visitor's simulation is running. Yours starts when it ends.")
        try:
            waiting.empty()
            with progress_bar("Simulating") as progress, pausing(await_lull):
                kept = st.session_state[f"work.{name}"] = (settings, compute(progress))
        finally:
            _TURN.release()
    return kept[1] if kept and kept[0] == settings else None


def is_poll() -> bool:
    """Whether the browser, by itself, has just asked for the verdict or for a slider's positions."""
    polls = {"verdict-poll": "asked", "live-feed": "wanted"}
    return any(st.session_state.get(key, {}).get(event) for key, event in polls.items())


def catch_up() -> None:
    """For a fragment that polls: rerun the page if a widget's change came with the poll.

    A browser sends all that happens in one instant as a rerun of a single fragment, which would swallow the change.
    """
    if st.session_state.get("by_widget"):
        st.rerun()


def rerun_when(ready: Callable[[], bool], *, seconds: float = 120) -> None:
    """Rerun the page once background work is done."""
    slot, deadline = st.empty(), time.monotonic() + seconds
    while time.monotonic() < deadline:
        if ready():
            st.rerun()
        time.sleep(0.1)
        slot.empty()  # Sending anything lets Streamlit stop this run when the visitor changes the data or leaves.
