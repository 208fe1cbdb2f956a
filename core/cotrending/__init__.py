"""Bierens (1999): nonparametric tests for common nonlinear trends, and the price puzzle."""

from .null import critical_value, pvalue
from .puzzle import VarResponse, chebyshev, nonlinear_trends, var_response
from .rank import MAX_SERIES, alpha_sensitivity, cotrend
from .restrictions import CoefficientSet, Restriction, coefficient_pvalues, coefficient_set, restriction_test
from .result import Cotrending
from .simulated import SimulatedNull, simulated_null

__all__ = [
    "MAX_SERIES",
    "CoefficientSet",
    "Cotrending",
    "Restriction",
    "SimulatedNull",
    "VarResponse",
    "alpha_sensitivity",
    "chebyshev",
    "coefficient_pvalues",
    "coefficient_set",
    "cotrend",
    "critical_value",
    "nonlinear_trends",
    "pvalue",
    "restriction_test",
    "simulated_null",
    "var_response",
]
