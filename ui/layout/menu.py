"""The menu. The open page's section is spelt out, and any other section folds into one entry."""

from itertools import groupby

import streamlit as st

from core.registry import PAGES

CSS = """
.st-key-menu { gap: .3rem .4rem; border-bottom: 1px solid rgba(128, 128, 128, .3); padding-bottom: .4rem; }
.st-key-menu [data-testid="stPopoverButton"] { min-height: 2rem; padding-inline: .35rem; }
.st-key-open-section { gap: .3rem 0; border-radius: .5rem; padding: .25rem .2rem .25rem .6rem;
  box-shadow: inset 0 0 0 1px rgba(128, 128, 128, .3); }
.st-key-open-section :is([data-testid="stCaptionContainer"], [data-testid="stCaptionContainer"] p) { margin: 0; }
.st-key-open-section [data-testid="stCaptionContainer"] { padding-right: .4rem; font-size: .8rem; }
[data-testid="stPopoverBody"]:has([data-testid="stPageLink"]) { min-width: 0; padding: .8rem; }
@media (min-width: 769px) {
  .st-key-menu { padding-right: 4.5rem; }
  .st-key-menu a { padding-inline: .35rem; }
  .stApp:has([data-testid="stExpandSidebarButton"]) .st-key-menu { padding-left: 1.5rem; }
}
"""


def script_of(page: str) -> str:
    return f"pages/{PAGES[page].path}.py" if PAGES[page].path else "app.py"


def show(current: str) -> None:
    with st.container(key="menu", horizontal=True, vertical_alignment="center"):
        for section, keys in groupby(PAGES, lambda key: PAGES[key].section):
            if not section:
                place = st.container(horizontal=True, width="content")
            elif section == PAGES[current].section:
                place = st.container(key="open-section", horizontal=True, vertical_alignment="center", width="content")
                place.caption(section, width="content")
            else:
                place = st.popover(section, type="tertiary")
            for key in keys:
                place.page_link(script_of(key), label=PAGES[key].menu)
