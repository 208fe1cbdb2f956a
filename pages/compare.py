"""All four methods and three classic tests on the same series."""

from core.reports.compare import CompareReport
from ui import frame
from ui.method import MethodPage

with frame.page("compare"):
    page = MethodPage(CompareReport, slow_headline=True)
    page.show(
        lambda: page.controls.show("alpha", "q", "beta", "method", "lags"),
        above={"Over time": lambda: page.controls.row("windows", "share")},
    )
