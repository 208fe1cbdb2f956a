"""A downloaded series, and the calendar that its dates imply."""

import re
import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..._inputs import periods
from .errors import FredError, Unreadable

_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
#: The usual number of days between observations, for each frequency that a ``PeriodIndex`` holds.
_STEPS = {"D": range(1, 5), "W": range(6, 9), "M": range(28, 32), "Q": range(89, 93), "Y": range(364, 368)}
_OTHER_STEPS = {"biweekly": range(13, 16), "semiannual": range(181, 185)}
_DECLARED = {"D": "D", "W": "W", "M": "M", "Q": "Q", "A": "Y"}


@dataclass(frozen=True)
class Record:
    """Floats on a ``PeriodIndex``, FRED's description of them, and the Unix time of the download.

    `weeks_in_doubt` marks a cached weekly series that does not say how its calendar was chosen.
    """

    series: pd.Series
    title: str
    units: str
    fetched: float
    weeks_in_doubt: bool = False

    @property
    def age(self) -> float:
        return time.time() - self.fetched


def dated(series_id: str, dates: Sequence[str], values: Sequence[float], declared: str = "") -> pd.Series:
    """Observations on the calendar that their spacing shows. FRED's `declared` code decides for a single one."""
    numbers = np.array(values, dtype=float)
    if np.isnan(numbers).all():
        raise FredError(f"FRED has no observations of {series_id}. Choose another series, or a later vintage.")
    if np.isinf(numbers).any() or not all(_DATE.fullmatch(date) for date in dates):
        raise Unreadable
    try:
        days, order = np.unique(np.array(dates, dtype="datetime64[D]"), return_index=True)
    except ValueError:
        raise Unreadable from None
    if len(days) < len(dates):
        raise Unreadable
    code = _frequency(series_id, days) if len(days) > 1 else _DECLARED.get(declared)
    if code is None:
        raise FredError(f"FRED has only one observation of {series_id}. Choose a longer series.")
    if code == "W":
        moves, code = periods.week_moves(days.astype(int))
        days = days + moves[days.astype(int) % 7]
    index = pd.DatetimeIndex(days, name="date").to_period(code)
    if not index.is_unique:
        raise _unsupported(series_id, "irregular")
    return pd.Series(numbers[order], index, name=series_id)


def _frequency(series_id: str, days: np.ndarray) -> str:
    usual = int(np.quantile(np.diff(days).astype(int), 0.5, method="lower"))
    for code, steps in _STEPS.items():
        if usual in steps:
            return code
    kinds = (kind for kind, steps in _OTHER_STEPS.items() if usual in steps)
    raise _unsupported(series_id, next(kinds, f"observed about every {usual:,} days"))


def _unsupported(series_id: str, kind: str) -> FredError:
    return FredError(f"{series_id} is {kind}. Choose a daily, weekly, monthly, quarterly or annual series.")
