"""A screen's chart and tables, in which a series' name opens its pair's Answer."""

import html
from pathlib import Path

import streamlit as st

from core import links
from core.data.selection import Selection
from core.figures._screen import ranking
from core.reports._screen import ScreenReport
from core.reports.blocks import Table

from ..layout import chart, render
from ..layout.escape import plain
from ..layout.menu import script_of
from ..settings.controls import bound

#: A longer table is cut short, and can be searched.
_MOST_ROWS = 200
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_CSS = """
.lrl-open { padding: 0; border: 0; background: none; color: #2385c6; text-align: left; text-decoration: underline;
  cursor: pointer; }
.st-key-screen-chart .lrl-chart .cartesianlayer .ytick text { fill: #2385c6 !important; text-decoration: underline;
  cursor: pointer; pointer-events: all; }
.st-key-screen-open { display: none; }
"""


def pair_query(report: ScreenReport, name: str) -> dict[str, list[str]]:
    """The link to one pair, which says from how many it was picked."""
    selection, _ = report.candidates.pair(name)
    return links.selection_query(selection, Selection(())) | {"among": [str(report.result.tried)]}


def listen(report: ScreenReport) -> None:
    """Open the Answer for a name that was pressed."""
    st.html(f"<style>{_CSS}</style>")
    component = st.components.v2.component("screen_rows", js=_SCRIPT, isolate_styles=False)
    data = {"charted": list(report.result.leading.index)}
    name = component(data=data, key="screen-open", on_pressed_change=lambda: None).get("pressed")
    if isinstance(name, str) and name in report.candidates.picks:
        st.switch_page(script_of("compare"), query_params=pair_query(report, name))


def show_ranking(report: ScreenReport) -> None:
    render.blocks(report.cautions(), "screen.cautions")
    if report.result.tried:
        with st.container(key="screen-chart"):
            chart.show(ranking(report.result), "screen.ranking")
        show_table(report.listing())
    render.blocks(report.unusable(), "screen.unusable")


def show_table(table: Table) -> None:
    rows = table.frame
    st.caption(plain(f"Press a name for that pair's answer. {table.note}"))
    if len(rows) > _MOST_ROWS:
        state = st.session_state
        words = state.get("screen_words", "")
        options = bound("screen.words", words, lambda value: state.update(screen_words=value))
        st.text_input(f"The table shows the first {_MOST_ROWS} rows whose name holds", max_chars=200, **options)
        rows = rows[rows.index.str.contains(words.strip(), case=False, regex=False)].iloc[:_MOST_ROWS]
    render.table(rows, table.title, {"Series": _button})


def _button(name: str) -> str:
    return f'<button class="lrl-open" type="button">{html.escape(name)}</button>'
