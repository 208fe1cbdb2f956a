"""The page's URL: read on arrival and after Back or Forward, and rewritten whenever the settings change."""

import time
from urllib.parse import urlencode

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ..layout.escape import plain

#: For this many seconds after a change, the browser may still be sending the URL from before it.
_IN_FLIGHT = 1.0


def incoming() -> dict[str, list[str]]:
    """The query that the visitor has just navigated to; empty on a rerun that a widget caused."""
    state, query = st.session_state, _current()
    written, when = state.get("written", (query, 0))
    by_widget = forget_widget() or time.monotonic() - when < _IN_FLIGHT
    context = get_script_run_ctx()
    by_history = context is not None and context.is_history_navigation
    if not state["arrived"] and (query == written or (by_widget and not by_history)):
        return {}
    # So the next write mends an address that is bare or partly wrong. After Back, that replaces the history's entry.
    state.pop("written", None)
    # The values of the rerun before may still be on their way to the browser, which would report them as changes.
    resend_widgets()
    return query


def resend_widgets() -> None:
    """Make `controls.bound` send each widget's value when it is next drawn, whatever the browser last reported."""
    for key in [key for key in st.session_state if str(key).startswith("bound.")]:
        del st.session_state[key]


def forget_widget() -> bool:
    """Whether a widget caused this rerun. Asking clears the mark, so that it cannot outlast the rerun."""
    return bool(st.session_state.pop("by_widget", False))


def write(query: dict[str, list[str]]) -> None:
    """Each change adds an entry to the browser's history. Writing only changes keeps Back from being undone."""
    state = st.session_state
    if query != state.get("written", (None, 0))[0]:
        state["written"] = (query, time.monotonic() if query != _current() else 0)
        if query != _current():
            st.query_params.from_dict(query)


def _current() -> dict[str, list[str]]:
    return {key: st.query_params.get_all(key) for key in st.query_params}


def full(query: dict[str, list[str]]) -> str:
    """The absolute link to this page with `query`."""
    return f"{st.context.url or ''}?{urlencode(query, doseq=True, safe=':')}".removesuffix("?")


def report_problems(problems: list[str]) -> None:
    if problems:
        shown = " ".join(problems[:5])
        st.warning(plain(f"Part of this link could not be used, so defaults stand in. {shown}"))
