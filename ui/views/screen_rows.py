"""A screen's chart and tables, in which a series' name opens its pair's Answer."""

import html
from functools import partial
from pathlib import Path

import streamlit as st

from core.figures._screen import ranking
from core.reports._screen import ScreenReport
from core.reports.blocks import Table

from ..layout import chart, render
from ..layout.escape import plain
from ..settings.controls import bound

#: A longer table is cut short, and can be searched.
_MOST_ROWS = 200
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_CSS = """
.st-key-screen-chart .lrl-chart .cartesianlayer .ytick text { fill: #2385c6 !important; text-decoration: underline;
  cursor: pointer; pointer-events: all; }
.st-key-screen-open { display: none; }
"""


def listen(report: ScreenReport) -> None:
    """Have a press on a name open its pair."""
    st.html(f"<style>{_CSS}</style>")
    component = st.components.v2.component("screen_rows", js=_SCRIPT, isolate_styles=False)
    component(data={"charted": list(map(report.link, report.result.leading.index))}, key="screen-open")


def show_ranking(report: ScreenReport) -> None:
    if report.result.tried:
        with st.container(key="screen-chart"):
            chart.show(ranking(report.result), "screen.ranking")
        show_table(report, report.listing())
    render.blocks(report.unusable(), "screen.unusable")


def show_table(report: ScreenReport, table: Table) -> None:
    rows = table.frame
    st.caption(plain(f"Press a name for that pair's answer. {table.note}"))
    if len(rows) > _MOST_ROWS:
        state = st.session_state
        words = state.get("screen_words", "")
        options = bound("screen.words", words, lambda value: state.update(screen_words=value))
        st.text_input(f"The table stops at {_MOST_ROWS} rows. Find others by name", max_chars=200, **options)
        rows = rows[rows.index.str.contains(words.strip(), case=False, regex=False)].iloc[:_MOST_ROWS]
    render.table(rows, table.title, {"Series": partial(_anchor, report)})


def _anchor(report: ScreenReport, name: str) -> str:
    return f'<a class="lrl-open" href="{html.escape(report.link(name))}">{html.escape(name)}</a>'
