"""Screening: which of many series move with one target, allowing for how many were tried."""

from ._estimate import screen
from ._result import Screen

__all__ = ["Screen", "screen"]
