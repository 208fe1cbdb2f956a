"""The page's URL: read once on arrival, and rewritten whenever the settings change."""

from urllib.parse import urlencode

import streamlit as st

from .escape import plain


def incoming() -> dict[str, list[str]]:
    """The query with which the visitor has just arrived on this page; empty on every later rerun.

    Later reruns ignore the URL because the browser may still be sending the one from before the last change.
    """
    if not st.session_state["arrived"]:
        return {}
    return {key: st.query_params.get_all(key) for key in st.query_params}


def write(query: dict[str, list[str]]) -> None:
    if query != {key: st.query_params.get_all(key) for key in st.query_params}:
        st.query_params.from_dict(query)


def full(query: dict[str, list[str]]) -> str:
    """The absolute link to this page with `query`."""
    return f"{st.context.url or ''}?{urlencode(query, doseq=True, safe=':')}".removesuffix("?")


def report_problems(problems: list[str]) -> None:
    if problems:
        shown = " ".join(problems[:5])
        st.warning(plain(f"Part of this link could not be used, so defaults stand in. {shown}"))
