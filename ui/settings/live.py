"""A slider whose charts and key numbers follow it in the browser. Streamlit's own says nothing until it is released."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from core.reports.base import Report
from core.reports.memo import Memo
from core.reports.positions import LIVE, can_follow, stops
from core.settings import Setting

from ..jobs import work
from ..jobs.background import poll_pause
from ..jobs.position_store import STORE
from ..layout.escape import plain

SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
CSS = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")


def announce(report: Report, memo: Memo) -> None:
    """Name the positions that suit this rerun. The slider passes the name on, so that older ones go at once."""
    st.session_state["live.token"] = STORE.token(report, memo) if can_follow(report) else ""


def slider(page: str, spec: Setting, value: Any, update: Callable[[Mapping[str, Any]], object]) -> None:
    """`update` gets the setting at which the slider was released, before the page reruns."""
    key, token = f"live.{page}", st.session_state["live.token"]
    # A link may name a value between two stops.
    labels = dict(sorted(({value: spec.shown(value)} | stops(spec)).items()))

    def moved() -> None:
        move = st.session_state[key].moved
        st.session_state["by_widget"], st.session_state["live.seen"] = True, move["serial"]
        update({spec.key: spec.fit(move["value"])})

    with st.container(key=f"{page}.{spec.key}", gap=None):
        st.html(f"<style>{CSS}</style>")
        st.markdown(f":small[{plain(spec.label)}]", help=plain(spec.help))
        data = {"label": spec.label, "stops": list(labels.items()), "value": value, "token": token}
        _component(data=data, key=key, on_moved_change=moved)


def feed(report: Report, *, first_tab: bool) -> None:
    """Tell the slider that the page has caught up, and send it the positions while the first tab is open."""
    if report.page not in LIVE:
        return
    token = st.session_state["live.token"] if first_tab else ""
    seen = st.session_state.get("live.seen", 0)

    # As a fragment, the browser's requests rerun nothing else. Each returns at once, so no move waits behind one.
    @st.fragment
    def answer() -> None:
        work.catch_up()
        wanted = st.session_state.pop("live.wanted", False)
        packed = STORE.request(token, report) if wanted and token else None
        data = {"token": "" if packed == "" else token, "seen": seen, "positions": packed, "pause": poll_pause()}
        _component(data=data, key="live-feed", on_wanted_change=lambda: st.session_state.update({"live.wanted": True}))

    with st.container(key="live-end"):
        answer()


def _component(**arguments: Any) -> None:
    st.components.v2.component("live", js=SCRIPT, isolate_styles=False)(**arguments)
