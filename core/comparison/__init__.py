"""The same series through all four methods and three classic tests."""

from .methods import METHODS, Method, Options, Outcome, run_method
from .rolling import rolling_pvalues
from .verdicts import Comparison, compare

__all__ = ["METHODS", "Comparison", "Method", "Options", "Outcome", "compare", "rolling_pvalues", "run_method"]
