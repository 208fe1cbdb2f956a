"""Low-frequency inference on cointegrating vectors that is robust to the trends (Müller and Watson 2009)."""

from .cosines import period_unit, q_for_period, q_range, shortest_period
from .exact import lfst_critical_value, lfst_power, lfst_pvalue
from .inversion import LfstSet, lfst_confidence_set
from .sets import ConfidenceSet
from .statistic import Lfst, lfst

__all__ = [
    "ConfidenceSet",
    "Lfst",
    "LfstSet",
    "lfst",
    "lfst_confidence_set",
    "lfst_critical_value",
    "lfst_power",
    "lfst_pvalue",
    "period_unit",
    "q_for_period",
    "q_range",
    "shortest_period",
]
