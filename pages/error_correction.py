"""Johansen's error-correction model."""

from core.reports.error_correction import ErrorCorrectionReport
from ui.layout import frame
from ui.views.method import MethodPage

with frame.page("error-correction"):
    page = MethodPage(ErrorCorrectionReport)
    page.show(lambda: page.controls.show("lags", "trend", "seasonal", "rank"))
