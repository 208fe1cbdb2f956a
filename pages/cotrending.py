"""Bierens's co-trending test."""

from core.reports.cotrend import CotrendReport
from ui.layout import frame
from ui.views import simulated_tables
from ui.views.method import MethodPage

with frame.page("cotrend"):
    page = MethodPage(CotrendReport)
    controls = page.controls

    def sliders() -> None:
        controls.show("alpha", "trend", "level")
        controls.folded("Simulated p-values", "seed")

    def puzzle_controls() -> None:
        controls.row("shock", "response")
        controls.row("lags", "polynomials", "horizon")

    page.show(
        sliders,
        above={
            "Vectors": lambda: controls.row("h", "left", "right"),
            "Price puzzle": puzzle_controls,
        },
        extra={"The paper's tables": simulated_tables.bierens_tables},
    )
