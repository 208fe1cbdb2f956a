"""Bounds on the power and size of tests of a cointegrating vector (Müller and Watson 2009, sections 4 and 5)."""

from .cell import PowerBound, SizeBound, TrendBounds, closest_null, power_bound, trend_bounds
from .density import invariant_log_density
from .divergence import Null
from .least_upper import LeastUpperBound, least_upper_bound
from .problem import TREND_NAMES
from .simulation import simulate_tables
from .store import Run, read_run, stored_bounds, stored_run
from .tables import PANELS

__all__ = [
    "PANELS",
    "TREND_NAMES",
    "LeastUpperBound",
    "Null",
    "PowerBound",
    "Run",
    "SizeBound",
    "TrendBounds",
    "closest_null",
    "invariant_log_density",
    "least_upper_bound",
    "power_bound",
    "read_run",
    "simulate_tables",
    "stored_bounds",
    "stored_run",
    "trend_bounds",
]
