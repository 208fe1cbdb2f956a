"""Cointegration among transformed series (Hallman 1990): ACE, AVAS and tests of their residuals."""

from .batch import Method, Shape
from .bootstrap import TransformedCointegration, transformed_cointegration
from .fit import AdditiveFit, ace, avas
from .kernels.compiler import is_ready, warm_up, without_waiting
from .paper_rule import PaperVerdict, paper_verdict
from .sample import MAX_REGRESSORS, SHAPES
from .smoothing import smooth

__all__ = [
    "MAX_REGRESSORS",
    "SHAPES",
    "AdditiveFit",
    "Method",
    "PaperVerdict",
    "Shape",
    "TransformedCointegration",
    "ace",
    "avas",
    "is_ready",
    "paper_verdict",
    "smooth",
    "transformed_cointegration",
    "warm_up",
    "without_waiting",
]
