"""Least squares of one series on another, with the statistics that a first course reports."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtr


@dataclass(frozen=True, eq=False)
class Regression:
    """The t value uses the textbook standard error, which presumes uncorrelated residuals."""

    slope: float
    t: float
    rsquared: float
    durbin_watson: float
    residual: pd.Series

    @property
    def pvalue(self) -> float:
        return float(2 * stdtr(len(self.residual) - 2, -abs(self.t)))


def regress(pair: pd.DataFrame) -> Regression:
    """The first column on the second and a constant."""
    values = pair.to_numpy()
    y, x = (values - values.mean(axis=0)).T
    slope = x @ y / (x @ x)
    residual = y - slope * x
    squares = residual @ residual
    return Regression(
        slope=slope,
        t=slope * np.sqrt((len(y) - 2) * (x @ x) / squares),
        rsquared=1 - squares / (y @ y),
        durbin_watson=np.sum(np.diff(residual) ** 2) / squares,
        residual=pd.Series(residual, pair.index),
    )
