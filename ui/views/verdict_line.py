"""What a method page says about its data, whatever the settings: the verdict in one line, and any cautions."""

import html
from concurrent.futures import Future, ThreadPoolExecutor

import streamlit as st

from core import links
from core.data.selection import Selection
from core.errors import DataError
from core.judgement import Verdict
from core.reports import report_for
from core.reports.base import Report

from ..jobs import work
from ..jobs.background import await_lull, poll_pause
from ..layout.escape import plain
from ..layout.frame import contained
from ..layout.menu import script_of
from ..selection.choice import Choice

#: Verdicts are computed here, so that no chart or slider waits for one.
_WORKERS = ThreadPoolExecutor(2, "longrunlab-verdict")
#: While the verdict is pending, the browser asks again after a growing pause.
_POLL = """export default function ({ data, parentElement: box, setTriggerValue }) {
  // It repeats, since a rerun of the whole page, or of another fragment, can swallow a request.
  const ask = () => (box.isConnected ? setTriggerValue("asked", data.count) : clearInterval(box.timer));
  clearInterval(box.timer);
  box.timer = setInterval(ask, Math.max(Math.min(300 + 100 * data.count, 2000), data.pause));
}"""
_CSS = """
.st-key-about-data { gap: .1rem .6rem; }
.st-key-about-data > * { flex: 0 1 auto; width: auto; max-width: 100%; }
.st-key-about-data > :has(details[open]) { flex-basis: 100%; }
.st-key-verdict-line { gap: 0 .6rem; min-height: 1.6rem; }
.st-key-verdict-line :is([data-testid="stMarkdownContainer"], p, a, [data-testid="stElementContainer"]) { margin: 0; }
.st-key-verdict-line a { padding-block: 0; line-height: 1.5; }
.st-key-verdict-line a p { color: #2385c6; text-decoration: underline; }
.st-key-verdict-poll { display: none; }
.lrl-cautions { display: flex; flex-wrap: wrap; gap: .2rem .5rem; font-size: .95rem; }
.lrl-cautions details { background: rgba(255, 190, 0, .16); border-radius: .4rem; padding: 0 .6rem; }
.lrl-cautions details[open] { flex-basis: 100%; padding-block: .3rem; }
.lrl-cautions summary { cursor: pointer; }
"""


def show(report: Report, choice: Choice) -> None:
    """Draw the line and the cautions. Call it outside the sliders' fragment, so that a move leaves them alone."""
    st.html(f"<style>{_CSS}</style>")
    with st.container(key="about-data", horizontal=True, vertical_alignment="center"), contained():
        if report.shows_verdict:
            st.fragment(_line)(report, choice)
        if cautions := report.data_cautions():
            st.html(f'<div class="lrl-cautions" role="note">{"".join(map(_folded, cautions))}</div>')


def link(page: str, label: str, choice: Choice) -> None:
    """A link to another page that keeps the data. A visitor's own series follow them without a query."""
    query = None
    if choice.example:
        offered = choice.example in report_for(page).examples()
        query = choice.query() if offered else links.selection_query(choice.selection, Selection(()))
    st.page_link(script_of(page), label=label, query_params=query)


def _line(report: Report, choice: Choice) -> None:
    work.catch_up()
    with st.container(key="verdict-line", horizontal=True, vertical_alignment="center"), contained():
        try:
            found = report.verdict() if report.verdict_is_ready else _awaited(report)
        except DataError as error:
            st.caption(plain(f"No verdict. {error}"), width="content")
            return
        if found is None:
            st.caption("Working out the verdict…", width="content")
        else:
            st.markdown(f"**Verdict: {found.label.lower()}.** {plain(found.short)}", width="content")
            link("compare", "See why", choice)


def _awaited(report: Report) -> Verdict | None:
    """The verdict, if the work on it has ended. It starts when the browser first asks, which is after the charts."""
    state = st.session_state
    job: Future[Verdict] | None
    data, job, count = state.get("verdict.job", (None, None, 0))
    if data is not report.data:
        if job:
            job.cancel()
        job, count = None, 0
    if state.pop("verdict.asked", False):
        job, count = job or _WORKERS.submit(_in_a_lull, report), count + 1
    state["verdict.job"] = (report.data, job, count)
    if job and job.done():
        return job.result()
    poll = st.components.v2.component("verdict_poll", js=_POLL, isolate_styles=False)
    pace = {"count": count, "pause": poll_pause()}
    poll(data=pace, key="verdict-poll", on_asked_change=lambda: state.update({"verdict.asked": True}))
    return None


def _in_a_lull(report: Report) -> Verdict:
    await_lull()
    return report.verdict()


def _folded(caution: tuple[str, str]) -> str:
    fact, consequence = map(html.escape, caution)
    return f"<details><summary>⚠ {fact}</summary>{consequence}</details>"
