"""Standard unit-root and cointegration tools that the four methods lean on or are compared with."""

from .dickey_fuller import DickeyFuller, adf, durbin_watson, rank_adf

__all__ = ["DickeyFuller", "adf", "durbin_watson", "rank_adf"]
