"""One fitted state-space model: the system, its states and residuals, and their tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inputs import (
    Array,
    Data,
    as_frame,
    names,
    periods,
    require_choice,
    require_independent,
    require_length,
    require_whole,
)
from ..errors import DataError, InfeasibleError
from ..results import Result
from ..text import number
from .hankel import Failure, Hankel
from .system import System, filter_states, roots_text

MIN_LENGTH = 20
LAGS_LIMIT, ORDER_LIMIT = 60, 24


@dataclass(frozen=True, eq=False)
class Model(System, Result):
    """A system fitted to ``y - mean`` with K = `lags`.

    `states` and `residuals` come from the Kalman filter, started at a zero state. They begin at the second date,
    because the first residual is only the start-up error.
    """

    lags: int
    singular_values: Array
    mean: Array
    states: pd.DataFrame
    residuals: pd.DataFrame
    drop_last: bool = False
    _figure = "statespace.residuals"

    def autocorrelations(self, lags: int = 20, *, demean: bool = True) -> pd.DataFrame:
        """The residuals' autocorrelations, a row per lag from 1 (as far as the sample allows), a column per series.

        With `demean` false they are taken about zero, as Aoki's are. A model fitted with `drop_last` leaves out its
        last residual.
        """
        values = self.residuals.to_numpy()
        centred = (values - values.mean(axis=0) if demean else values)[: -1 if self.drop_last else None]
        steps = pd.RangeIndex(1, min(require_whole("lags", lags, 1), len(centred) - 1) + 1, name="Lag")
        products = np.array([(centred[k:] * centred[:-k]).sum(axis=0) for k in steps])
        return pd.DataFrame(products / (centred**2).sum(axis=0), steps, self.residuals.columns)

    def tables(self) -> dict[str, pd.DataFrame]:
        """A, B, C and Δ with labelled rows and columns, by title."""
        return system_tables(self, list(self.states.columns), list(self.residuals.columns))

    def summary(self) -> str:
        """The settings, eigenvalues and innovation variances in a few lines."""
        variances = zip(self.residuals.columns, np.diag(self.innovation_cov), strict=True)
        return (
            f"State-space model with K = {self.lags}, n = {self.order}\n"
            f"  Eigenvalues: {roots_text(self.eigenvalues)}\n"
            f"  Innovation variance: {', '.join(f'{number(value)} ({name})' for name, value in variances)}"
        )


def realise(y: Data, *, lags: int = 2, order: int = 1, standardise: bool = False, drop_last: bool = False) -> Model:
    """Fit one state-space model by the singular value decomposition of the data's Hankel matrix.

    Parameters
    ----------
    y : Series, DataFrame or array
        One or several series. They are demeaned, and no logs are taken.
    lags, order : int
        K, the past and future values in the Hankel matrix, and n, the number of states.
    standardise, drop_last : bool
        As in `two_step`.

    Returns
    -------
    Model
        A, B, C, the innovation covariance, the states and the residuals.

    Raises
    ------
    InfeasibleError
        If no valid model exists. The message names the nearest settings that work.

    Examples
    --------
    >>> from longrunlab import core
    >>> core.statespace.realise(core.load("UNRATE"), lags=2, order=1).order
    1
    """
    frame = checked(y, standardise, drop_last)
    lags, order = require_whole("lags", lags, 1, LAGS_LIMIT), require_whole("order", order, 1, ORDER_LIMIT)
    hankel = Hankel(frame.to_numpy(), standardise, drop_last)
    system = hankel.solve(lags, order)
    if isinstance(system, Failure):
        nearest = next(hankel.working(lags, order), None)
        remedy = f"Try lags={nearest[0]}, order={nearest[1].order}." if nearest else "Try another sample or transform."
        raise InfeasibleError(
            f"{names(frame)} cannot be fitted with K = {lags}, n = {order}: {system.reason}. {remedy}"
        )
    return fitted(frame, hankel, lags, system, "State")


def checked(y: Data, standardise: bool = False, drop_last: bool = False) -> pd.DataFrame:
    """The data as a frame whose variances can be computed and inverted."""
    require_choice("standardise", standardise, (False, True))
    require_choice("drop_last", drop_last, (False, True))
    frame = as_frame(y, "y")
    require_length(frame, max(MIN_LENGTH, 3 * frame.shape[1]), "a state-space model")
    size = np.abs(frame.to_numpy()).max(axis=0)
    if (extreme := (size > 1e100) | (size < 1e-100)).any():
        raise DataError(
            f"{frame.columns[extreme.argmax()]} is of size {size[extreme.argmax()]:.0e} over "
            f"{periods.span(frame.index)}, too extreme for its variance to be stored. Change its units."
        )
    require_independent(frame, "ct")
    return frame


def fitted(frame: pd.DataFrame, hankel: Hankel, lags: int, system: System, state_name: str) -> Model:
    """Run the filter of `system` over the data behind `hankel`."""
    states = filter_states(system, hankel.centred)
    residuals = hankel.centred - states @ system.C.T
    return Model(
        system.A,
        system.B,
        system.C,
        system.innovation_cov,
        lags,
        hankel.singular_values(lags),
        hankel.mean,
        pd.DataFrame(states[1:], frame.index[1:], [f"{state_name} {i + 1}" for i in range(system.order)]),
        pd.DataFrame(residuals[1:], frame.index[1:], frame.columns),
        hankel.drop_last,
    )


def system_tables(system: System, states: list[str], series: list[str]) -> dict[str, pd.DataFrame]:
    """A system's four matrices as labelled tables, by title."""
    return {
        "A: dynamics": pd.DataFrame(system.A, states, states),
        "B: gains": pd.DataFrame(system.B, states, series),
        "C: loadings": pd.DataFrame(system.C, series, states),
        "Δ: innovation covariance": pd.DataFrame(system.innovation_cov, series, series),
    }
