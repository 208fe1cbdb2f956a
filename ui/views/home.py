"""The home page's parts. They compute nothing and load no chart library, which keeps its first view quick."""

import html
import json
from functools import cache
from pathlib import Path
from urllib.parse import quote

import streamlit as st

from core import links
from core.data.selection import Selection
from core.questions import QUESTIONS, SETTINGS
from core.registry import PAGES

from ..layout.escape import plain
from ..layout.frame import contained
from ..layout.menu import script_of
from ..selection import fred_panel, uploads
from ..selection.visitor import Visitor
from ..settings.controls import Controls

#: The most series that the Answer page takes.
_ROOM = 6
CSS = """
.st-key-questions { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .6rem;
  align-items: stretch; }
.st-key-questions > * { width: auto; }
[data-testid="stHorizontalBlock"]:has(> [data-testid="stColumn"]) { gap: .6rem; }
[class*="st-key-card-"] { position: relative; gap: .2rem; padding: .5rem .7rem; }
[class*="st-key-card-"]:hover { border-color: #1380c4; }
[class*="st-key-card-"] * { position: static; margin-block: 0; }
[class*="st-key-card-"] a { padding: 0; background: none; }
[class*="st-key-card-"] a * { white-space: normal; line-height: 1.4; }
[class*="st-key-card-"] a::after { content: ""; position: absolute; inset: 0; z-index: 1; }
[class*="st-key-card-"] p { font-size: .9rem; line-height: 1.35; }
[class*="st-key-card-"] a p { font-size: 1rem; color: #2385c6; }
[class*="st-key-card-"] img { display: block; width: 100%; height: 5rem; }
[class*="st-key-card-"] .lrl-term { position: relative; z-index: 2; }
[data-testid="stForm"] [data-testid="stVerticalBlock"] { gap: .4rem; }
h3 { padding: .2rem 0 .8rem !important; }
"""


def ready_questions() -> None:
    st.markdown(
        "Each answer has two parts: **how closely** the long swings go together, and **whether the gap** between the "
        "series closes."
    )
    with st.container(key="questions"):
        for number, question in enumerate(QUESTIONS):
            with st.container(key=f"card-question-{number}", border=True, height="stretch"):
                query = links.selection_query(question.selection, Selection(())) | SETTINGS
                st.page_link(script_of("compare"), label=f"**{question.title}**", query_params=query)
                st.markdown(question.asks)


def own_series() -> None:
    """Three ways to name two series, each of which leads straight to the answer."""
    visitor = Visitor.current()
    fred_panel.use_configured_key(visitor)
    for column, way in zip(st.columns(3), (_pick, _fetch, _upload), strict=True):
        with column, contained():
            way(visitor)
    uploads.questions(visitor)


def page_cards(keys: list[str]) -> None:
    for column, key in zip(st.columns(len(keys)), keys, strict=True):
        page = PAGES[key]
        with column, st.container(key=f"card-{key}", border=True, height="stretch"):
            st.page_link(script_of(key), label=f"**{page.title}**")
            if picture := _pictures().get(key):
                source, title = quote(picture["svg"]), html.escape(picture["title"])
                st.html(f'<img src="data:image/svg+xml,{source}" alt="{title}">')
            st.markdown(page.asks)
            if picture:
                st.caption(plain(f"{page.paper}. Shown: {picture['data']}."))


def picture_credits() -> None:
    for key, picture in _pictures().items():
        st.caption(plain(f"{PAGES[key].title}. {picture['title']}. {picture['credit']}"))


@cache
def _pictures() -> dict[str, dict[str, str]]:
    return json.loads(Path(__file__).with_name("home_pictures.json").read_text(encoding="utf-8"))


def _pick(visitor: Visitor) -> None:
    options, current = visitor.on_offer(), [*visitor.refs, None, None]
    with st.form("pair", border=False):
        refs = [
            st.selectbox(
                label,
                options,
                index=options.index(ref) if ref in options else None,
                format_func=visitor.describe,
                placeholder=label,
                label_visibility="collapsed",
            )
            for label, ref in zip(("First series", "Second series"), current, strict=False)
        ]
        if st.form_submit_button("Get the answer", type="primary"):
            _start(visitor, [ref for ref in refs if ref], "snapshot", "Pick two different series.")


def _fetch(visitor: Visitor) -> None:
    with st.form("ids", border=False):
        typed = st.text_input("Or type two FRED series ids", placeholder="GS10, TB3MS", max_chars=200)
        if st.form_submit_button("Fetch from FRED"):
            refs = [f"fred:{series_id}" for series_id in fred_panel.ids_in(typed)]
            with st.spinner("Asking FRED"):
                for ref in refs:
                    visitor.fetch(ref)
            _start(visitor, refs, "fred", "Type two different ids, separated by a comma.")


def _upload(visitor: Visitor) -> None:
    uploads.drop_zone(visitor, _ROOM, "Or upload CSV, Excel, Stata or other data files", adds=False)
    st.caption("One file with two series or more, or two files with one each.")
    # A file is read when it is dropped, or when a question about it is settled.
    read = st.session_state.pop("file_read", None)
    if read is None or st.session_state["arrived"]:
        return
    if read and len(visitor.refs) > 1:
        _go(visitor, "upload")
    said = visitor.notice[1] if visitor.notice[0] == visitor.in_use else ""
    if read:
        said += " That is one series. Upload another, or pick the second from the list."
    if said:
        st.info(plain(said.strip()))


def _start(visitor: Visitor, refs: list[str], panel: str, too_few: str) -> None:
    if len(set(refs)) < 2:
        st.info(too_few)
    else:
        visitor.start(refs)
        _go(visitor, panel)


def _go(visitor: Visitor, panel: str) -> None:
    visitor.panel, Controls.of("compare").tab = panel, ""
    st.switch_page(script_of("compare"))
