"""Fetching series from FRED: by id, by search, at a vintage."""

import re
from collections.abc import Sequence
from datetime import date

import streamlit as st

from core.data import fred
from core.data.selection import MAX_PICKS
from core.errors import DataError
from core.text import counted

from ..layout.frame import contained
from ..settings.controls import bound
from .choice import Choice
from .visitor import Visitor


def notice() -> None:
    st.caption(f"{fred.NOTICE} [Terms of use]({fred.TERMS_URL})")


def use_configured_key(visitor: Visitor) -> None:
    """The key that the visitor typed, else the one in Streamlit's secrets; the client falls back to FRED_API_KEY."""
    secret = str(st.secrets.get("FRED_API_KEY", "")) if st.secrets.load_if_toml_exists() else ""
    visitor.catalog.key = st.session_state.get("typed_key") or secret


def adder(choice: Choice) -> None:
    """The sidebar's form, and under it the key, the vintage and the cache."""
    with (
        st.form("fred", border=False, clear_on_submit=True),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        ids = st.text_input("FRED series ids", placeholder="GS10, UNRATE", max_chars=200)
        submitted = st.form_submit_button("Add from FRED")
    with st.expander("Key, vintage and cache"):
        _options(choice)
        notice()
    if submitted:
        fetch(choice.visitor, ids_in(ids))


def ids_in(typed: str) -> list[str]:
    return re.findall(r"[^,;\s]+", typed.upper())[:MAX_PICKS]


def fetch(visitor: Visitor, ids: Sequence[str]) -> bool:
    """Download each id and add it to the visitor's series. Returns whether any arrived."""
    vintage = st.session_state.get("vintage")
    arrived = []
    for series_id in ids:
        ref = f"fred:{series_id}" + (f"@{vintage}" if vintage else "")
        with contained(), st.spinner("Asking FRED"):
            visitor.fetch(ref)
            arrived.append(ref)
    if arrived:
        visitor.choose([*visitor.refs, *arrived])
    return bool(arrived)


def search(visitor: Visitor) -> None:
    """Search by words, and add one of the results."""
    with st.form("search", border=False):
        words = st.text_input("Search FRED", placeholder="real disposable income", max_chars=200)
        if st.form_submit_button("Search"):
            st.session_state["found"] = None
            st.session_state["found"] = visitor.catalog.client().search(words)
    found = st.session_state.get("found")
    if found is None:
        return
    if found.empty:
        raise DataError("FRED has no series that match these words. Try fewer or other words.")
    st.dataframe(found.rename(columns=str.capitalize), hide_index=True)
    titles = dict(zip(found["id"], found["title"], strict=True))
    chosen = st.selectbox("Series to add", titles, format_func=lambda key: f"{key}: {titles[key]}")
    if st.button("Add this series") and fetch(visitor, [chosen]):
        visitor.panel = "fred"
        st.rerun()


def _options(choice: Choice) -> None:
    state, catalog = st.session_state, choice.visitor.catalog
    st.text_input(
        "Your FRED key",
        type="password",
        autocomplete="off",
        help="Optional. Search and vintages need one. It stays in this session's memory.",
        **bound("key_field", state.get("typed_key", ""), lambda key: state.update(typed_key=key.strip())),
    )
    vintage = bound("vintage_field", state.get("vintage"), lambda day: state.update(vintage=day))
    vintage["value"] = None  # With a date as its default, the field could not be emptied.
    st.date_input(
        "Add series as known on",
        min_value=date(1927, 1, 1),
        max_value="today",
        format="YYYY-MM-DD",
        help="Leave it empty for current data.",
        **vintage,
    )
    st.toggle("Keep downloads for a day", **bound("cache", catalog.cache, lambda on: setattr(catalog, "cache", on)))
    with st.container(horizontal=True):
        refresh, clear = st.button("Refresh"), st.button("Clear cache")
    if refresh:
        with st.spinner("Asking FRED"):
            choice.refresh()
    if clear:
        st.caption(f"Removed {counted(fred.clear_cache(), 'cached download')}.")
