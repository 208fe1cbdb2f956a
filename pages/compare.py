"""The verdict, with all four methods and three classic tests on the same series."""

import streamlit as st

from core import text
from core.errors import DataError
from core.reports.compare import CompareReport
from ui.layout import frame
from ui.layout.escape import plain
from ui.views import verdict_line
from ui.views.method import MethodPage


def sliders() -> None:
    st.caption("These settings are for the table of tests. The verdict does not depend on them.")
    controls.show("alpha", "q", "beta", "method", "auto_lags", *["lags"] * (controls["auto_lags"] == "no"))


def next_step(report: CompareReport) -> None:
    """After "together", how fast; without a trend in one of several series, the rest on their own."""
    with st.spinner("Working out the verdict"):
        found = report.found
    if isinstance(found, DataError):
        return
    if found.answer == "together":
        verdict_line.link("error-correction", "How fast does a gap close, and which series adjusts?", page.picker)
    picks = zip(page.picker.selection.picks, report.frame.columns, strict=True)
    rest = [pick.ref for pick, name in picks if name not in found.stationary]
    if found.stationary and len(rest) > 1 and st.button(plain(f"Go on without {text.listed(found.stationary)}")):
        page.picker.choose(rest)
        st.rerun()


with frame.page("compare"):
    page = MethodPage(CompareReport)
    controls = page.controls
    page.show(sliders, under_headline=next_step, above={"Over time": lambda: controls.row("windows", "share")})
