"""Low-frequency inference on cointegrating vectors that is robust to the trends (Müller and Watson 2009)."""

from ..geometry.sets import ConfidenceSet
from .cosines import period_unit, q_for_period, q_range, shortest_period
from .exact import lfst_critical_value, lfst_power, lfst_pvalue
from .experiments import critical_value_table, power_table
from .favourable import can_reject
from .inversion import LfstSet, lfst_confidence_set
from .sensitivity import power_curve, pvalue_over_q
from .statistic import Lfst, lfst
from .tables import coefficient_table, projection_table
from .xi import Xi, xi_test

__all__ = [
    "ConfidenceSet",
    "Lfst",
    "LfstSet",
    "Xi",
    "can_reject",
    "coefficient_table",
    "critical_value_table",
    "lfst",
    "lfst_confidence_set",
    "lfst_critical_value",
    "lfst_power",
    "lfst_pvalue",
    "period_unit",
    "power_curve",
    "power_table",
    "projection_table",
    "pvalue_over_q",
    "q_for_period",
    "q_range",
    "shortest_period",
    "xi_test",
]
