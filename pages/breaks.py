"""Did the relation hold after a date, and when did it break?"""

from dataclasses import replace

import pandas as pd
import streamlit as st

from core import links
from core._inputs import periods
from core.data.selection import Selection
from core.errors import DataError
from core.registry import METHODS
from core.reports import report_for
from core.reports._breaks import HELD, ROLLING, SEARCH, BreaksReport
from ui.jobs import work
from ui.layout import frame
from ui.layout.escape import plain
from ui.layout.menu import script_of
from ui.settings.controls import bound, with_folded
from ui.views.method import MethodPage

_CSS = """
[class*="st-key-stretch-"] { gap: 0 .2rem; }
[class*="st-key-stretch-"] :is([data-testid="stMarkdownContainer"], p, a, .stElementContainer) { margin: 0; }
[class*="st-key-stretch-"] a p { color: #2385c6; text-decoration: underline; }
"""


def sliders() -> None:
    if not controls.specs["date"].stops:
        return
    if controls.tab != SEARCH:
        if controls.tab != ROLLING:
            controls.show("date")
            exact_date()
        controls.show("beta")
    controls.folded("Simulation", "seed")


def exact_date() -> None:
    """The slider stops at round dates only."""

    def typed(date: str) -> None:
        try:
            controls.update({"date": controls.specs["date"].parse(date)})
        except DataError as error:
            st.session_state["breaks.refused"] = str(error)

    st.text_input("Or type a date", max_chars=40, **bound("breaks.typed", str(controls["date"]), typed))
    if refused := st.session_state.pop("breaks.refused", ""):
        st.warning(plain(refused))


def start_slow_work(report: BreaksReport) -> None:
    """The open tab's result leads the page."""
    report.tab = controls.tab
    if controls.tab == SEARCH:
        work.result(*report.search_task(), "Searching for a break", memo=page.memo)
    elif controls.tab == ROLLING:
        work.result(*report.windows_task(), "Testing each window", memo=page.memo)


def window_settings() -> None:
    def tests() -> None:
        controls.row("alpha", "q", "auto_lags", *(["lags"] if controls["auto_lags"] == "no" else []))

    controls.row("windows", "share")
    with_folded("The tests' settings", "breaks.tests", tests)


def after_the_date(report: BreaksReport) -> None:
    try:
        first_later = report.frame.index[report.carried.count]
    except DataError:
        return  # The headline gives the reason.
    onward(first_later)


def after_the_search(report: BreaksReport) -> None:
    if report.search_task()[0] in page.memo and report.search.found:
        onward(report.search.date)


def onward(date: pd.Period | int) -> None:
    """Links to each stretch on every other page, and to the model with a shift. `date` starts the later stretch."""
    index, selection = page.data.frame.index, page.picker.selection
    before, label = index[: index.get_loc(date)], periods.label(date)
    stretches = {
        f"Open {periods.span(before)} in": replace(selection, end=periods.label(before[-1])),
        f"Open {periods.span(index[len(before) :])} in": replace(selection, start=label),
    }
    st.html(f"<style>{_CSS}</style>")
    with st.container(gap=None):
        for side, (words, stretch) in enumerate(stretches.items()):
            with st.container(key=f"stretch-{side}", horizontal=True, vertical_alignment="center"):
                st.markdown(plain(words), width="content")
                for key, other in METHODS.items():
                    if key != "breaks":
                        link(key, other.menu, stretch)
        with st.container(key="stretch-both", horizontal=True, vertical_alignment="center"):
            st.markdown("Or fit", width="content")
            words = plain(f"the error-correction model with a shift in the level from {label}")
            link("error-correction", words, selection, dummies=f"step:{label}")


def link(key: str, label: str, selection: Selection, **settings: str) -> None:
    readings = {name: texts for name, texts in page.picker.query().items() if name == "read"}
    query = links.selection_query(selection, Selection(())) | readings | report_for(key).fresh_settings() | settings
    st.page_link(script_of(key), label=label, query_params=query)


with frame.page("breaks"):
    page = MethodPage(BreaksReport)
    controls = page.controls
    page.show(
        sliders,
        under_headline=start_slow_work,
        above={ROLLING: window_settings},
        below={HELD: after_the_date, SEARCH: after_the_search},
    )
