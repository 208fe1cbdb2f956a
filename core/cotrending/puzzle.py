"""The price puzzle (section 9): a VAR's impulse response, without and with Chebyshev time polynomials.

statsmodels gives the same numbers, but builds the covariance of every response at every horizon, which is too slow
for a slider at 36 lags. Only the one response that is drawn is computed here.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, Data, checks
from ..errors import DataError
from ..results import Result


@dataclass(frozen=True, eq=False)
class VarResponse(Result):
    """The response at horizons 0, 1, ... to a one-standard-deviation shock, with delta-method standard errors.

    `significance` holds each equation's F test of the polynomials; it has no rows when there are none.
    """

    _figure = "results.response_figure"

    shock: str
    responder: str
    lags: int
    polynomials: int
    response: Array
    errors: Array
    significance: pd.DataFrame

    @property
    def first_negative(self) -> int | None:
        """The first horizon after impact with a negative response."""
        negative = np.flatnonzero(self.response[1:] < 0)
        return int(negative[0]) + 1 if len(negative) else None

    def summary(self) -> str:
        peak = int(np.abs(self.response).argmax())
        return (
            f"Response of {self.responder} to {self.shock} in a VAR({self.lags}) with {self.polynomials} time "
            f"polynomials: largest {text.number(self.response[peak], 3)} "
            f"(standard error {text.number(self.errors[peak], 2)}) after {peak} periods."
        )


def chebyshev(nobs: int, order: int) -> Array:
    """P(j, t) = √2 cos(jπ(t - ½)/n) for j = 1..order, as an n × order matrix with orthonormal columns under 1/n.

    Parameters
    ----------
    nobs : int
        The number of observations, n.
    order : int
        The number of polynomials.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from longrunlab import core
    >>> core.cotrending.chebyshev(2, 1).round(6).tolist()
    [[1.0], [-1.0]]
    """
    return np.sqrt(2) * np.cos(np.pi * np.outer(np.arange(nobs) + 0.5, np.arange(1, order + 1)) / nobs)


def nonlinear_trends(z: Data, *, polynomials: int = 20) -> pd.DataFrame:
    """Each series' projection on a constant and the first Chebyshev polynomials.

    Parameters
    ----------
    z : array_like, Series or DataFrame
        The series, a column each, oldest first.
    polynomials : int
        The number of polynomials. More let the trend bend faster.

    Returns
    -------
    pandas.DataFrame

    Examples
    --------
    >>> from longrunlab import core
    >>> core.cotrending.nonlinear_trends(core.load("UNRATE").loc["1960":"2019"], polynomials=10).shape
    (720, 1)
    """
    frame = checks.as_frame(z)
    basis = chebyshev(len(frame), checks.require_whole("polynomials", polynomials, 0, len(frame) - 1))
    values = frame.to_numpy()
    return pd.DataFrame(values.mean(axis=0) + basis @ (basis.T @ values) / len(frame), frame.index, frame.columns)


def var_response(z: Data, *, lags: int = 36, polynomials: int = 0, horizon: int = 60) -> VarResponse:
    """The orthogonalised response of the last series of `z` to a shock in the first, which is ordered first.

    Parameters
    ----------
    z : array_like, Series or DataFrame
        The series, a column each, oldest first.
    lags : int
        The order of the VAR.
    polynomials : int
        The number of Chebyshev time polynomials in each equation.
    horizon : int
        The last period after the shock.

    Returns
    -------
    VarResponse

    Examples
    --------
    >>> from longrunlab import core
    >>> data = core.dataset("FEDFUNDS", "yoy:CPIAUCNS", start="1954-07", end=1994)
    >>> len(core.cotrending.var_response(data, lags=12, polynomials=20, horizon=24).response)
    25
    """
    frame = checks.as_frame(z)
    lags = checks.require_whole("lags", lags, 1)
    polynomials = checks.require_whole("polynomials", polynomials, 0)
    horizon = checks.require_whole("horizon", horizon, 1, 1000)
    n, k = frame.shape
    model = f"a VAR with {lags} lags and {polynomials} polynomials"
    checks.require_length(frame, (k + 1) * lags + polynomials + k + 10, model, "fewer lags or polynomials")
    checks.require_independent(frame)

    values = checks.standardise(frame.to_numpy())
    past = [values[lags - lag : n - lag] for lag in range(1, lags + 1)]
    design = np.column_stack([np.ones(n - lags), *past, chebyshev(n, polynomials)[lags:], values[lags:]])
    triangle = np.asarray(np.linalg.qr(design, mode="r"))
    if np.abs(np.diag(triangle)).min() < 1e-9 * np.sqrt(n):
        raise DataError(
            f"In {model}, the regressors for {checks.names(frame)} are collinear or fit exactly. "
            "Use fewer lags or polynomials."
        )
    width = design.shape[1] - k
    freedom = n - lags - width
    inverse = np.linalg.inv(triangle[:width, :width])[1 : 1 + k * lags]
    slopes = (inverse @ triangle[:width, width:]).T
    covariance = triangle[width:, width:].T @ triangle[width:, width:] / freedom

    with np.errstate(over="ignore", invalid="ignore"):
        response, variance = _response(slopes, inverse, covariance, n - lags, horizon)
    if not np.isfinite(variance).all():
        raise DataError(f"For {checks.names(frame)}, {model} explodes. Use fewer lags or a shorter horizon.")
    unit = np.ptp(frame.iloc[:, -1].to_numpy()) / np.ptp(values[:, -1])
    explained = np.sum(triangle[width - polynomials : width, width:] ** 2, axis=0)
    tests = _f_tests(explained / np.diag(covariance), polynomials, freedom, frame.columns)
    shock, responder = frame.columns[0], frame.columns[-1]
    return VarResponse(shock, responder, lags, polynomials, unit * response, unit * np.sqrt(variance), tests)


def _response(slopes: Array, inverse: Array, covariance: Array, nobs: int, horizon: int) -> tuple[Array, Array]:
    """θ(h) = e_k' Φ(h) Σ e_1 / √σ11 and its variance.

    `slopes` is (A1 ... Ap), and cov(vec slopes') = Σ ⊗ inverse inverse'. The derivative of θ(h) by A(l)[a, b] is the
    convolution Σ Φ(m)[k, a] · (Φ(h-l-m) Σ e_1 / √σ11)[b].
    """
    k = len(covariance)
    lags = slopes.shape[1] // k
    stacked = np.vstack([np.eye(k), np.zeros(((lags - 1) * k, k))])
    moving_average = np.empty((horizon + 1, k, k))
    for h in range(horizon + 1):
        moving_average[h] = stacked[:k]
        stacked = np.vstack([slopes @ stacked, stacked[:-k]])
    row = moving_average[:, -1]
    paths = moving_average @ covariance[:, 0] / np.sqrt(covariance[0, 0])
    response = paths[:, -1]

    convolved = np.zeros((horizon + lags + 1, k, k))
    for h in range(horizon + 1):
        convolved[lags + h] = row[: h + 1].T @ paths[h::-1]
    steps = lags + np.arange(horizon + 1)[:, None] - np.arange(1, lags + 1)
    gradient = convolved[steps].transpose(0, 2, 1, 3).reshape(horizon + 1, k, lags * k) @ inverse
    from_slopes = np.einsum("haw,ab,hbw->h", gradient, covariance, gradient, optimize=True)
    # The delta method on Σ, whose estimate is Wishart, reduces to this for a shock that is ordered first.
    from_covariance = (np.einsum("ha,ab,hb->h", row, covariance, row) - response**2 / 2) / nobs
    return response, from_slopes + from_covariance


def _f_tests(wald: Array, polynomials: int, freedom: int, names: pd.Index) -> pd.DataFrame:
    from scipy.special import fdtrc

    statistic = wald / max(polynomials, 1)
    columns = {"F statistic": statistic, "p-value": fdtrc(max(polynomials, 1), freedom, statistic)}
    return pd.DataFrame(columns, names.rename("Equation")).iloc[: len(names) if polynomials else 0]
