"""Johansen's error-correction model."""

import streamlit as st

from core.reports.error_correction import ErrorCorrectionReport
from ui.layout import frame
from ui.views.method import MethodPage


def next_step(report: ErrorCorrectionReport) -> None:
    if report.found is not None and not report.shows_gap and not report.result.assumed:
        st.button("Assume one relation", on_click=page.controls.update, args=[{"rank": "1"}])


with frame.page("error-correction"):
    page = MethodPage(ErrorCorrectionReport)
    page.show(lambda: page.controls.show("lags", "trend", "seasonal", "rank"), under_headline=next_step)
