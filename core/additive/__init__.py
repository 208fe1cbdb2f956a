"""Cointegration among transformed series (Hallman 1990): ACE, AVAS and tests of their residuals."""

from .batch import Method, Shape
from .bootstrap import TransformedCointegration, transformed_cointegration
from .diagnostics import procedure_table, window_sensitivity
from .fit import AdditiveFit, Transform, ace, avas
from .kernels.compiler import is_ready, warm_up, without_waiting
from .paper_rule import PaperVerdict, paper_verdict
from .percentiles import PercentileTables, percentile_tables
from .sample import MAX_REGRESSORS, MIN_WINDOW, SHAPES
from .smoothing import smooth

__all__ = [
    "MAX_REGRESSORS",
    "MIN_WINDOW",
    "SHAPES",
    "AdditiveFit",
    "Method",
    "PaperVerdict",
    "PercentileTables",
    "Shape",
    "Transform",
    "TransformedCointegration",
    "ace",
    "avas",
    "is_ready",
    "paper_verdict",
    "percentile_tables",
    "procedure_table",
    "smooth",
    "transformed_cointegration",
    "warm_up",
    "window_sensitivity",
    "without_waiting",
]
