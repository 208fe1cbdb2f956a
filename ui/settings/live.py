"""A slider whose charts and key numbers follow it in the browser. Streamlit's own says nothing until it is released."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from core.reports.base import Report
from core.reports.memo import Memo
from core.reports.positions import LIVE, can_follow, stops_with, task
from core.settings import Setting

from ..jobs import work
from ..jobs.pool import POSITIONS, WORKERS
from ..layout.escape import plain

SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
CSS = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")


def announce(report: Report, memo: Memo) -> None:
    """Name the positions that suit this rerun. The slider passes their URL on, so that older ones go at once."""
    if WORKERS and can_follow(report):
        st.session_state["live.url"] = work.ticket("positions", memo, *task(report), POSITIONS).url
    else:
        st.session_state["live.url"] = ""
        work.drop("positions")


def slider(page: str, spec: Setting, value: Any, update: Callable[[Mapping[str, Any]], object]) -> None:
    """`update` gets the setting at which the slider was released, before the page reruns."""
    key, url = f"live.{page}", st.session_state["live.url"]
    labels = stops_with(spec, value)

    def moved() -> None:
        move = st.session_state[key].moved
        st.session_state["by_widget"], st.session_state["live.seen"] = True, move["serial"]
        update({spec.key: spec.fit(move["value"])})

    with st.container(key=f"{page}.{spec.key}", gap=None):
        st.html(f"<style>{CSS}</style>")
        st.markdown(f":small[{plain(spec.label)}]", help=plain(spec.help))
        data = {"label": spec.label, "stops": list(labels.items()), "value": value, "url": url}
        _component(data=data, key=key, on_moved_change=moved)


def feed(report: Report, *, first_tab: bool) -> None:
    """Tell the slider that the page has caught up, and where to fetch its positions while the first tab is open."""
    if report.page in LIVE:
        data = {"url": st.session_state["live.url"] if first_tab else "", "seen": st.session_state.get("live.seen", 0)}
        with st.container(key="live-end"):
            _component(data=data, key="live-feed")


def _component(**arguments: Any) -> None:
    st.components.v2.component("live", js=SCRIPT, isolate_styles=False)(**arguments)
