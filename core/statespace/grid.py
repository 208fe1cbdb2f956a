"""One model refitted over a grid of K and n."""

from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np
import pandas as pd

from .._inputs import require_choice, require_whole
from ..errors import InfeasibleError
from ..results import Result
from .hankel import MAX_LAGS, MAX_ORDER, Failure, Hankel
from .model import LAGS_LIMIT, ORDER_LIMIT
from .shares import SHARE_LABELS, implied_shares
from .twostep import Attempt, TwoStep, position

Refitted = Literal["cycle", "growth", "trend"]

#: What can be mapped, and its label. The trend model has only the last two.
MEASURES = {**SHARE_LABELS, "innovation_variance": "Innovation variance", "largest_root": "Largest eigenvalue modulus"}
MODEL_LABELS = {"cycle": "step-two model", "growth": "model of the growth rate", "trend": "step-one model"}
STATUS_LABELS = {
    "unstable": "Unstable",
    "riccati": "No Riccati solution",
    "rank": "n above the Hankel rank",
    "short": "Sample too short",
}


@dataclass(frozen=True, eq=False)
class Sensitivity(Result):
    """Results by n (rows) and K (columns). `current` is the (K, n) of the fit that the grid was made from.

    `status` is "ok" or a `Failure.cause`. ``values[measure]`` has shape (n, K, series), and is NaN exactly where
    the status is not "ok".
    """

    model: Refitted
    series: tuple[str, ...]
    current: tuple[int, int]
    status: pd.DataFrame
    values: dict[str, np.ndarray]
    _figure = "statespace.heat_map"

    def table(self, measure: str = "theta_printed", series: str | None = None) -> pd.DataFrame:
        """One measure for one series (the first by default), laid out like `status`."""
        require_choice("measure", measure, tuple(self.values))
        cells = self.values[measure][:, :, position(pd.Index(self.series), series)]
        return pd.DataFrame(cells, self.status.index, self.status.columns)

    def summary(self) -> str:
        """How many cells work, and why the others do not."""
        cells = self.status.to_numpy()
        counts = [f"{label}: {count}." for cause, label in STATUS_LABELS.items() if (count := (cells == cause).sum())]
        head = f"The {MODEL_LABELS[self.model]} exists at {(cells == 'ok').sum()} of {cells.size} settings of K and n."
        return " ".join([head, *counts])


def sensitivity(
    fit: TwoStep | Attempt, *, model: Refitted = "cycle", max_lags: int = MAX_LAGS, max_order: int = MAX_ORDER
) -> Sensitivity:
    """Refit step two (given step one), the growth rate or step one at every K and n up to these limits.

    Parameters
    ----------
    fit : TwoStep or Attempt
        Supplies the data and the options.
    model : {"cycle", "growth", "trend"}
        The model to refit. Only "cycle" needs step one to have worked, and raises `InfeasibleError` otherwise.
    max_lags, max_order : int
        The largest K and n.

    Returns
    -------
    Sensitivity

    Examples
    --------
    >>> from longrunlab import core
    >>> attempt = core.statespace.try_two_step(core.load("UNRATE"))
    >>> core.statespace.sensitivity(attempt, model="growth", max_lags=4, max_order=2).table("theta").shape
    (2, 4)
    """
    require_choice("model", model, tuple(MODEL_LABELS))
    lags = pd.RangeIndex(1, require_whole("max_lags", max_lags, 1, LAGS_LIMIT) + 1, name="K")
    orders = pd.RangeIndex(1, require_whole("max_order", max_order, 1, ORDER_LIMIT) + 1, name="n")
    settings, data = fit.settings, fit.data.to_numpy()
    current, measures = (settings.cycle_lags, settings.cycle_order), list(MEASURES)
    if model == "trend":
        current = settings.trend_lags, settings.trend_order
        measures = [measure for measure in MEASURES if measure not in SHARE_LABELS]
    elif model == "growth":
        data = np.diff(data, axis=0)
    elif fit.trend:
        data = fit.trend.residuals.to_numpy()
    else:
        raise InfeasibleError("Step two cannot be mapped while step one fails. Change trend_lags or trend_order.")

    hankel = Hankel(data, fit.standardise, fit.drop_last)
    status = np.full((len(orders), len(lags)), "ok", dtype=object)
    values = {measure: np.full((*status.shape, data.shape[1]), np.nan) for measure in measures}
    for n, k in product(orders, lags):
        system = hankel.solve(k, n)
        if isinstance(system, Failure):
            status[n - 1, k - 1] = system.cause
            continue
        found = {"innovation_variance": np.diag(system.innovation_cov), "largest_root": abs(system.eigenvalues[0])}
        found |= {} if model == "trend" else vars(implied_shares(system))
        for measure in measures:
            values[measure][n - 1, k - 1] = found[measure]
    return Sensitivity(model, tuple(fit.data.columns), current, pd.DataFrame(status, orders, lags), values)
