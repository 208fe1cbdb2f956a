"""What every page shares: menu, title, styling, and the guarantee that no traceback is shown."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from core.errors import DataError, InfeasibleError
from core.export.tables import TABLE_CSS
from core.registry import PAGES

from . import chart, glossary, menu, tabs
from .escape import plain

UNEXPECTED = "Something unexpected went wrong here. Try other settings or data; the server's log has the details."

#: A Material icon in its place would be fetched from Google.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32" fill="none" stroke-width="3.5">'
    '<path stroke="#1380c4" d="M2 19l9-9 7 5L30 3"/><path stroke="#e08a00" d="M2 29l9-9 7 5 12-12"/></svg>'
)

_CSS = """
[data-testid="stMainBlockContainer"] { padding: 3rem clamp(1rem, 3vw, 3rem) 4rem; max-width: 110rem; }
[data-testid="stHeader"] { height: 2.6rem; min-height: 2.6rem; }
[data-testid="stSidebarHeader"] { height: 2rem; margin-bottom: 0; }
[data-testid="stSidebarUserContent"] [data-testid="stVerticalBlock"] { gap: .7rem; }
[data-testid="stCaptionContainer"] { opacity: .8; }
.st-key-source button { padding-inline: .55rem; }
table.lrl a { color: #2385c6; }
.st-key-under-headline [data-testid="stPageLink"] p { color: #2385c6; text-decoration: underline; }
h1 { padding: 0 !important; }
.st-key-heading { gap: .3rem 1.2rem; align-items: baseline; }
.st-key-heading > :has(p) { min-width: min(22rem, 100%); }
.st-key-heading :is([data-testid="stMarkdownContainer"], [data-testid="stCaptionContainer"], p) { margin-bottom: 0; }
.st-key-shortcuts { gap: 0 1rem; }
.st-key-shortcuts button { min-height: 1.7rem; }
[class*="st-key-offer-"] > :first-child { flex: 1 1 20rem; }
[data-testid="stFileUploaderDropzone"] { flex-flow: row; align-items: center; gap: .8rem; padding: .4rem;
  height: auto; }
[data-testid="stAlertContainer"] { padding: .35rem .8rem; }
[data-testid="stAlertContainer"] p { font-size: .95rem; line-height: 1.35; }
[class*="st-key-offer-"] button { min-height: 2rem; padding-block: 0; }
.st-key-finding p { font-size: 1.1rem; line-height: 1.4; border-left: 4px solid #1380c4; padding-left: .9rem; }
dl.lrl-numbers { padding: 0; display: flex; flex-wrap: wrap; gap: .3rem 1.6rem; margin: 0; }
.lrl-numbers dt { font-size: .9rem; font-weight: 400; }
.lrl-numbers dd { margin: 0; font-size: 1.5rem; line-height: 1.25; font-variant-numeric: tabular-nums; }
.lrl-numbers dd:has(small) { display: flex; flex-wrap: wrap; align-items: baseline; column-gap: .4rem; }
.lrl-numbers small { font-size: .85rem; opacity: .75; }
.lrl-job { font-size: .875rem; opacity: .75; }
.lrl-job progress { display: block; width: min(20rem, 70vw); accent-color: #1380c4; }
.katex-display { overflow: auto hidden; padding: .2rem 0; }
/* Where there is room for one row of key numbers, a long note goes under its number instead. */
@media (min-width: 1280px) {
  dl.lrl-numbers { flex-wrap: nowrap; }
  .lrl-numbers :is(dt, dd) { white-space: nowrap; }
  .lrl-numbers small { white-space: normal; }
}
/* On a phone the sidebar is a sheet over the foot of the page, so that a chart stays in view while a slider moves. */
@media (max-width: 768px) {
  [data-testid="stSidebar"] { position: fixed !important; inset: auto 0 0 0; height: 42dvh !important; }
  [data-testid="stSidebar"][data-collapsed="false"] { width: 100% !important; max-width: none;
    box-shadow: 0 -2px 12px rgba(0, 0, 0, .35); }
  [data-testid="stSidebarHeader"] { position: sticky; top: 0; z-index: 9; }
  [data-testid="stSidebarContent"], [data-testid="stSidebarHeader"] { background: inherit; }
  [data-testid="stSidebarCollapseButton"] button { rotate: -90deg; }
  .stApp:has([data-testid="stSidebar"][data-collapsed="false"]) [data-testid="stMainBlockContainer"] {
    padding-bottom: 46dvh; }
  [data-testid="stExpandSidebarButton"] { width: auto; }
  [data-testid="stExpandSidebarButton"]::after { content: "Settings"; padding-inline: .3rem; font-size: .9rem; }
}
/* On a wide screen the menu shares the header's row, which leaves a projector room for the charts. */
@media (min-width: 769px) {
  [data-testid="stHeader"] { background: none; }
  [data-testid="stHeader"], [data-testid="stHeader"] * { pointer-events: none; }
  [data-testid="stHeader"] button { pointer-events: auto; }
  [data-testid="stMainBlockContainer"] { padding-top: .6rem; }
  [data-testid="stMainBlockContainer"] > [data-testid="stVerticalBlock"] { gap: .6rem; }
}
"""


@contextmanager
def page(key: str, *, sidebar: bool = True) -> Iterator[None]:
    """Frame a page. A cold deep link runs only the page's own script, so each page does this itself."""
    title = PAGES[key].title
    st.set_page_config(
        page_title=title if key == "home" else f"{title} · Long Run Lab",
        page_icon=_ICON,
        layout="wide",
        initial_sidebar_state=330 if sidebar else "collapsed",
    )
    st.session_state["arrived"] = st.session_state.get("page") != key
    st.session_state["page"] = key
    if st.session_state["arrived"]:
        st.session_state.pop("written", None)
    st.html(f"<style>{_CSS}{menu.CSS}{TABLE_CSS}{chart.CSS}{tabs.CSS}{glossary.CSS}</style>")
    menu.show(key)
    with st.container(key="heading", horizontal=True, vertical_alignment="bottom"):
        st.title(title, anchor=False, width="content")
        if key == "home":
            st.markdown("Do these economic series move together in the long run?")
        elif PAGES[key].report or key == "screen":
            st.caption(PAGES[key].asks)
        glossary.install()
    with contained():
        yield


@contextmanager
def contained() -> Iterator[None]:
    """Turn a failure into a message where it happened, so that the rest of the page goes on."""
    try:
        yield
    except (DataError, InfeasibleError) as error:
        st.error(plain(error))
    except Exception:
        logging.getLogger("longrunlab").exception("Unexpected error on a page")
        st.error(UNEXPECTED)
