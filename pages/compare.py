"""The two-part answer, with all four methods and three classic tests on the same series."""

import streamlit as st

from core import text
from core.judgement import Verdict
from core.reports._breaks import ROLLING, ROLLING_SETTINGS, SEARCH
from core.reports.compare import TESTS, CompareReport
from ui.jobs import work
from ui.layout import frame
from ui.layout.escape import plain
from ui.layout.menu import script_of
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
    elif found.shift:
        verdict_line.link("breaks", "See the break, and each side of it", page.picker, tab=SEARCH)
    elif found.answer != "no-trend":
        verdict_line.link("breaks", "Did a relation hold up to some date?", page.picker)
    picks = zip(page.picker.selection.picks, report.frame.columns, strict=True)
    rest = [pick.ref for pick, name in picks if name not in found.stationary]
    if found.stationary and len(rest) > 1 and st.button(plain(f"Go on without {text.listed(found.stationary)}")):
        page.picker.choose(rest)
        st.rerun()


def forward_to_breaks() -> None:
    """Saved links name a tab that this page had, and that the Breaks page has now."""
    kept = {key: str(value) for key, value in controls.chosen.items() if key in (*ROLLING_SETTINGS, "beta", "seed")}
    controls.tab = ""
    query = verdict_line.data_query("breaks", page.picker) | kept | {"tab": ROLLING}
    st.switch_page(script_of("breaks"), query_params=query)


with frame.page("compare"):
    page = MethodPage(CompareReport)
    controls = page.controls
    if controls.tab == ROLLING:
        forward_to_breaks()
    page.show(lambda: controls.show("q"), under_headline=next_step, above={TESTS: above_tests})
