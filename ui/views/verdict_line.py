"""What a method page says about its data, whatever the settings: the verdict in one line, and any cautions."""

import html

import streamlit as st

from core import links
from core.data.selection import Selection
from core.errors import DataError
from core.judgement import Verdict
from core.reports import report_for
from core.reports.base import Report
from core.reports.memo import Memo

from ..jobs import work
from ..layout.escape import plain
from ..layout.frame import contained
from ..layout.menu import script_of
from ..selection.choice import Choice

_CSS = """
.st-key-about-data { gap: .1rem .6rem; }
.st-key-about-data > * { flex: 0 1 auto; width: auto; max-width: 100%; }
.st-key-about-data > :has(details[open]) { flex-basis: 100%; }
.st-key-verdict-line { gap: 0 .6rem; min-height: 1.6rem; }
.st-key-verdict-line :is([data-testid="stMarkdownContainer"], p, a, [data-testid="stElementContainer"]) { margin: 0; }
.st-key-verdict-line a { padding-block: 0; line-height: 1.5; }
.st-key-verdict-line a p { color: #2385c6; text-decoration: underline; }
.lrl-cautions { display: flex; flex-wrap: wrap; gap: .2rem .5rem; font-size: .95rem; }
.lrl-cautions details { background: rgba(255, 190, 0, .16); border-radius: .4rem; padding: 0 .6rem; }
.lrl-cautions details[open] { flex-basis: 100%; padding-block: .3rem; }
.lrl-cautions summary { cursor: pointer; }
"""


def show(report: Report, choice: Choice, memo: Memo) -> None:
    """Draw the line and the cautions. Call it outside the sliders' fragment, so that a move leaves them alone."""
    st.html(f"<style>{_CSS}</style>")
    with st.container(key="about-data", horizontal=True, vertical_alignment="center"), contained():
        if report.shows_verdict:
            st.fragment(_line)(report, choice, memo)
        if cautions := report.data_cautions():
            st.html(f'<div class="lrl-cautions" role="note">{"".join(map(_folded, cautions))}</div>')


def link(page: str, label: str, choice: Choice) -> None:
    """A link to another page that keeps the data. A visitor's own series follow them without a query."""
    query = None
    if choice.example:
        offered = choice.example in report_for(page).examples()
        query = choice.query() if offered else links.selection_query(choice.selection, Selection(()))
    st.page_link(script_of(page), label=label, query_params=query)


def verdict(report: Report, memo: Memo) -> Verdict | None:
    """The verdict, or None while a worker computes it. Call it once in a rerun."""
    return work.result(*report.verdict_task(), "Working out the verdict", memo=memo)


def _line(report: Report, choice: Choice, memo: Memo) -> None:
    with st.container(key="verdict-line", horizontal=True, vertical_alignment="center"), contained():
        try:
            found = verdict(report, memo)
        except DataError as error:
            st.caption(plain(f"No verdict. {error}"), width="content")
            return
        if found is not None:
            st.markdown(f"**Verdict: {found.label.lower()}.** {plain(found.short)}", width="content")
            link("compare", "See why", choice)


def _folded(caution: tuple[str, str]) -> str:
    fact, consequence = map(html.escape, caution)
    return f"<details><summary>⚠ {fact}</summary>{consequence}</details>"
