"""Johansen's error-correction model."""

from dataclasses import replace

import streamlit as st

from core import links, text
from core.data.selection import Selection
from core.reports.blocks import Table
from core.reports.error_correction import ErrorCorrectionReport
from ui.exports import export_tab
from ui.jobs import work
from ui.layout import frame
from ui.layout.escape import plain
from ui.layout.menu import script_of
from ui.views.method import MethodPage


def settings() -> None:
    several = ["rank", "beta"] if page.data.frame.shape[1] > 1 else []
    page.controls.show("lags", "trend", *several, "dummies")
    page.controls.folded("Seasons, outliers and p-values", "seasonal", "outliers", "bootstrap", "seed")


def next_steps(report: ErrorCorrectionReport) -> None:
    with st.container(horizontal=True):
        for position, dummy in report.dummies_on_offer().items():
            if report.frame.shape[1] > 1 and st.button(plain(f"Use {report.frame.columns[position]} as a dummy")):
                use_as_dummy(position, dummy)
        if report.needs_bootstrap:
            work.result(*report.bootstrap_task(), "Testing the rank", memo=page.memo)
        for label, changes in report.remedies().items():
            st.button(plain(label), on_click=page.controls.update, args=[changes])


def use_as_dummy(position: int, dummy: str) -> None:
    """Other series would void the dummies, so both change at once, as by a link."""
    chosen = page.picker.selection
    rest = replace(chosen, picks=chosen.picks[:position] + chosen.picks[position + 1 :])
    dummies = ", ".join(filter(None, [page.controls["dummies"].strip(), dummy]))
    kept = {key: [str(page.controls[key])] for key in ("lags", "trend", "seasonal", "outliers", "bootstrap")}
    query = links.selection_query(rest, Selection(())) | kept | {"dummies": [dummies]}
    st.switch_page(script_of("error-correction"), query_params=query)


def more_lags() -> None:
    if (lags := page.report().enough_lags()) is not None:
        st.button(f"Use {text.counted(lags, 'lag')}", on_click=page.controls.update, args=[{"lags": str(lags)}])


def table_files() -> None:
    for table in page.report().sections()["For a paper"]():
        if isinstance(table, Table):
            export_tab.table_files(table, "paper")


with frame.page("error-correction"):
    page = MethodPage(ErrorCorrectionReport)
    above = {
        "Residuals": more_lags,
        "Forecast": lambda: page.controls.show("horizon"),
        "Shocks": lambda: page.controls.row("horizon", "order"),
        "For a paper": table_files,
    }
    page.show(settings, above=above, under_headline=next_steps)
