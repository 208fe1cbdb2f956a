"""What a method's page says about its data, whatever the settings: both parts of the answer in one line."""

import streamlit as st

from core import links
from core.data.selection import Selection
from core.errors import DataError
from core.judgement import Verdict
from core.reports import report_for
from core.reports.base import Report
from core.reports.memo import Memo

from ..jobs import work
from ..jobs.pool import HEADLINE, PAGE
from ..layout.escape import plain
from ..layout.frame import contained
from ..layout.menu import script_of
from ..selection.choice import Choice

_CSS = """
.st-key-verdict-line { gap: 0 .6rem; min-height: 1.6rem; }
.st-key-verdict-line > * { flex: 0 1 auto; width: auto; max-width: 100%; }
.st-key-verdict-line :is([data-testid="stMarkdownContainer"], p, a, [data-testid="stElementContainer"]) { margin: 0; }
.st-key-verdict-line a { padding-block: 0; line-height: 1.5; }
.st-key-verdict-line a p { color: #2385c6; text-decoration: underline; }
"""


def show(report: Report, choice: Choice, memo: Memo) -> None:
    """Call it outside the sliders' fragment, so that a move leaves it alone."""
    if report.shows_verdict:
        st.html(f"<style>{_CSS}</style>")
        # The verdict's arrival redraws the whole page if the finding depends on it, and otherwise this line alone.
        draw = _line if report.needs_verdict else st.fragment(_line)
        draw(report, choice, memo)


def link(page: str, label: str, choice: Choice, **settings: str) -> None:
    """A link to another page that keeps the data. Without settings, a visitor's own series need no query."""
    query = data_query(page, choice) | settings if choice.example or settings else None
    st.page_link(script_of(page), label=label, query_params=query)


def data_query(page: str, choice: Choice) -> dict[str, list[str]]:
    """The parameters that open these data on another page, which may not offer the example."""
    kind = report_for(page)
    if choice.example in kind.examples():
        return choice.query()
    query = links.selection_query(choice.selection, Selection(())) if choice.example else choice.query()
    return query | {key: [str(value)] for key, value in kind.fresh_settings().items()}


def verdict(report: Report, memo: Memo) -> Verdict | DataError | None:
    """The verdict or why there is none; None while a worker computes it. Call it once in a rerun."""
    priority = HEADLINE if report.leads_with_verdict else PAGE
    return work.result(*report.verdict_task(), "Testing the gap", memo=memo, priority=priority)


def _line(report: Report, choice: Choice, memo: Memo) -> None:
    with st.container(key="verdict-line", horizontal=True, vertical_alignment="center"), contained():
        if correlation := report.correlation_line():
            st.markdown(plain(correlation), width="content")
        found = verdict(report, memo)
        if isinstance(found, DataError):
            st.caption(plain(f"No verdict. {found}"), width="content")
        elif found is not None:
            st.markdown(plain(found.short), width="content")
            link("compare", "See why", choice)
