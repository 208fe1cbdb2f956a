"""The two-part answer, with all four methods and three classic tests on the same series."""

import streamlit as st

from core import text
from core.judgement import Verdict
from core.reports.compare import TESTS, CompareReport
from ui.jobs import work
from ui.layout import frame
from ui.layout.escape import plain
from ui.settings.controls import with_folded
from ui.views import verdict_line
from ui.views.method import MethodPage


def test_settings() -> None:
    controls.row("alpha", "beta", "method")
    controls.row("auto_lags", *(["lags"] if controls["auto_lags"] == "no" else []))


def above_tests() -> None:
    with_folded("The tests' settings. The verdict does not depend on them", "compare.folded", test_settings)
    work.result(*page.report().outcome_task("hallman"), "Running the tests", memo=page.memo)


def next_step(report: CompareReport) -> None:
    """Where the gap closes, who closes it; without a trend in one of several series, the rest on their own."""
    found = verdict_line.verdict(report, page.memo)
    if not isinstance(found, Verdict):
        return
    if found.answer == "together":
        verdict_line.link("error-correction", "Which series adjusts, and what follows?", page.picker)
    picks = zip(page.picker.selection.picks, report.frame.columns, strict=True)
    rest = [pick.ref for pick, name in picks if name not in found.stationary]
    if found.stationary and len(rest) > 1 and st.button(plain(f"Go on without {text.listed(found.stationary)}")):
        page.picker.choose(rest)
        st.rerun()


with frame.page("compare"):
    page = MethodPage(CompareReport)
    controls = page.controls
    page.show(lambda: controls.show("q"), under_headline=next_step, above={TESTS: above_tests})
