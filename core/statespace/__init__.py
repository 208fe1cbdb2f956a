"""Aoki (1987): state-space trends and cycles, common factors and the random-walk share."""

from ._interpretation import TrendCount, count_trends
from .factors import CommonFactors, ModalForm, common_factors
from .grid import MEASURES, Sensitivity, sensitivity
from .hankel import MAX_LAGS, MAX_ORDER, Failure
from .model import Model, realise
from .shares import RandomWalkShares, Shares, VarianceRatio, implied_shares, random_walk_shares, variance_ratio
from .system import System
from .twostep import Attempt, Settings, TwoStep, try_two_step, two_step

__all__ = [
    "MAX_LAGS",
    "MAX_ORDER",
    "MEASURES",
    "Attempt",
    "CommonFactors",
    "Failure",
    "ModalForm",
    "Model",
    "RandomWalkShares",
    "Sensitivity",
    "Settings",
    "Shares",
    "System",
    "TrendCount",
    "TwoStep",
    "VarianceRatio",
    "common_factors",
    "count_trends",
    "implied_shares",
    "random_walk_shares",
    "realise",
    "sensitivity",
    "try_two_step",
    "two_step",
    "variance_ratio",
]
