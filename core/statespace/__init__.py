"""Aoki (1987): state-space trends and cycles, common factors and the random-walk share."""

from .hankel import MAX_LAGS, MAX_ORDER, Failure
from .model import Model, realise
from .system import System
from .twostep import Attempt, Settings, TwoStep, try_two_step, two_step

__all__ = [
    "MAX_LAGS",
    "MAX_ORDER",
    "Attempt",
    "Failure",
    "Model",
    "Settings",
    "System",
    "TwoStep",
    "realise",
    "try_two_step",
    "two_step",
]
