"""A bar for work that a page does in its own thread."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from core.simulate.runner import Progress

#: Seconds before the bar appears, and between its updates.
_PATIENCE = 0.4


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """It appears once the work proves slow. Drawing it also lets a full rerun stop the work."""
    slot, last = st.empty(), time.monotonic()

    def update(finished: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > _PATIENCE:
            slot.progress(min(finished / total, 1.0), f"{label}: {finished:,} of {total:,}")
            last = time.monotonic()

    yield update
    last = math.inf  # A download may compute more later, outside any rerun.
    slot.empty()
