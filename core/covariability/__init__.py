"""Long-run correlation: how closely the long swings of series go together, whether or not they have unit roots."""

from ._estimate import long_run_correlation
from ._result import LongRunCorrelation, LongRunCorrelations

__all__ = ["LongRunCorrelation", "LongRunCorrelations", "long_run_correlation"]
