"""Bounds on the power and size of tests of a cointegrating vector (Müller and Watson 2009, sections 4 and 5)."""

from .cell import PowerBound, SizeBound, TrendBounds, closest_null, power_bound, trend_bounds
from .density import invariant_log_density
from .divergence import Null
from .problem import TREND_NAMES

__all__ = [
    "TREND_NAMES",
    "Null",
    "PowerBound",
    "SizeBound",
    "TrendBounds",
    "closest_null",
    "invariant_log_density",
    "power_bound",
    "trend_bounds",
]
