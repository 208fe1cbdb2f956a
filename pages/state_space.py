"""Aoki's two-step state-space model."""

import streamlit as st

from core.reports.statespace import StatespaceReport
from ui.layout import frame
from ui.layout.escape import plain
from ui.views.method import MethodPage


def offer_feasible_settings(report: StatespaceReport) -> None:
    attempt = report.attempt
    if attempt.failed is None:
        return
    advice = "The nearest settings that work:" if attempt.nearest else "No settings nearby work. Try other data."
    st.warning(plain(f"{attempt.reason} {advice}"))
    with st.container(horizontal=True):
        for settings in attempt.nearest:
            st.button(plain(f"Use {settings}"), on_click=page.controls.update, args=(settings.as_dict(),))


with frame.page("statespace"):
    page = MethodPage(StatespaceReport)
    controls = page.controls

    def sliders() -> None:
        controls.show("trend_lags", "trend_order", "cycle_lags", "cycle_order")
        if page.data.frame.shape[1] > 1:
            controls.show("standardise", "focus")
        controls.folded("The paper's convention", "drop_last")

    page.show(
        sliders,
        under_headline=offer_feasible_settings,
        above={"Dynamics": lambda: controls.show("horizon"), "Sensitivity": lambda: controls.row("model", "measure")},
    )
