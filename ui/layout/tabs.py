"""A row of tabs. Unlike `st.tabs` it wraps on a phone, and costs the browser nothing when a slider moves."""

from collections.abc import Callable, Sequence
from pathlib import Path

import streamlit as st

CSS = """
.lrl-tabs { display: flex; flex-wrap: wrap; gap: 0 1.1rem; box-shadow: inset 0 -2px rgba(128, 128, 128, .2); }
.lrl-tabs button { padding: .5rem 0; border: 0; border-bottom: 2px solid transparent; background: none; color: inherit;
  font-size: .95rem; cursor: pointer; }
.lrl-tabs button:hover, .lrl-tabs [aria-selected="true"] { color: var(--st-primary-color); }
.lrl-tabs button[aria-selected="true"] { border-color: currentColor; }
"""
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def show(names: Sequence[str], current: str, key: str, switch: Callable[[str], None]) -> None:
    """`switch` gets the pressed tab's name before the page reruns."""

    def pressed() -> None:
        st.session_state["by_widget"] = True
        if st.session_state[key].pressed in names:
            switch(st.session_state[key].pressed)

    component = st.components.v2.component("tabs", js=_SCRIPT, isolate_styles=False)
    component(data={"names": list(names), "open": current}, key=key, on_pressed_change=pressed)
