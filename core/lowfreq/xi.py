"""ξ(b) of Corollary 1: the best test from Y alone when there are more vectors than common trends (r > k).

Let σ be the r eigenvalues of Y'Y relative to Y'(I + b²D)⁻¹Y. The last r - k columns of ω integrate out, and

    ξ(b) / ξ(0) = (Π σ)^(k/2) × E[det(H' diag(σ) H)^((q - r)/2)],

where H is a uniformly random r × k matrix with orthonormal columns.
"""

import math
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import combinations

import numpy as np

from .._inputs import Array, require_whole
from ..errors import DataError
from ..results import HypothesisTest
from ..simulate.runner import Progress, replicate
from ..text import counted, number, p_equals
from .cosines import orthonormal_transform
from .exact import local_level_variances
from .simulated import checked_draws, simulated_critical_value, simulated_pvalue
from .statistic import Lfst

_FRAMES = 400
_SUBSETS = 1_000
_BATCH = 500


@dataclass(frozen=True)
class Xi(HypothesisTest):
    """`stat` and `critical_value` are on the scale of log(ξ(b) / ξ(0)), since ξ itself overflows at large q."""

    _figure = "results.xi_figure"

    stat: float
    pvalue: float
    pvalue_error: float
    critical_value: float
    level: float
    q: int
    b: float
    r: int
    k: int
    replications: int
    #: False if the expectation in ξ is an average over fixed random H. The p-value is valid either way.
    exact_statistic: bool
    nobs: int = 0
    null_hypothesis: str = "The error-correction terms are I(0)."
    #: The statistic's simulated values under the null, sorted.
    draws: Array | None = field(default=None, compare=False)

    @property
    def rejects(self) -> bool:  # type: ignore[override]
        """The decision at the test's own `level`."""
        return bool(self.stat > self.critical_value)

    def summary(self) -> str:
        return (
            f"ξ test of {self.r} vectors against {counted(self.k, 'common trend')}, q = {self.q}, "
            f"b = {number(self.b)}\nNull: {self.null_hypothesis}\n"
            f"log ξ(b)/ξ(0): {number(self.stat)}, {p_equals(self.pvalue)} "
            f"(simulated, standard error {self.pvalue_error:.2g})\n{self._decision(1 - self.level)}"
        )


def xi_test(test: Lfst, *, k: int | None = None, replications: int = 5_000, progress: Progress | None = None) -> Xi:
    """The ξ test of the same terms, with the same q, b, level and seed. It needs more vectors than common trends.

    Parameters
    ----------
    test : Lfst
        A result of `lfst`.
    k : int, optional
        The number of common trends; the test's own by default.
    replications : int
        The number of simulated draws.
    progress : callable, optional
        Called with (finished, total) as the work advances.

    Returns
    -------
    Xi

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS", "FEDFUNDS", start=1960, end=2019)
    >>> spreads = core.lfst(rates.iloc[:, 0], rates.iloc[:, 1:], beta="1, -1, 0; 0, 1, -1")
    >>> xi = core.lowfreq.xi_test(spreads, replications=500)
    >>> xi.r, xi.k
    (2, 1)
    """
    k = test.k if k is None else require_whole("k", k, 1)
    if k is None:
        raise DataError("ξ needs the number of common trends. Pass k, or give lfst the series and the vectors.")
    if not 0 < k < test.r:
        raise DataError(
            f"ξ needs more vectors than common trends, and at least one trend; here r = {test.r} and k = {k}. Use LFST."
        )
    if math.comb(test.r, k) > _SUBSETS:
        raise DataError(f"ξ is too costly for r = {test.r} and k = {k}. Use LFST, or fewer series.")
    replications, seed = checked_draws(replications, test.seed)
    q, r, b = test.q, test.r, test.b
    stat = float(log_xi(orthonormal_transform(test.terms, q)[np.newaxis], k, b)[0])
    draws = (
        _null_draws(q, r, k, b, replications, seed, progress) if progress else _cached(q, r, k, b, replications, seed)
    )
    pvalue, error = simulated_pvalue(stat, draws)
    critical = simulated_critical_value(draws, 1 - test.level)
    settings = test.level, q, b, r, k, replications
    return Xi(stat, pvalue, error, critical, *settings, k in (1, r - 1), test.nobs, test.null_hypothesis, draws.copy())


def log_xi(transforms: Array, k: int, b: float) -> Array:
    """log(ξ(b) / ξ(0)) for a stack of Y. (n, q, r) -> (n,)."""
    _, q, r = transforms.shape
    basis = np.linalg.qr(transforms).Q
    sigma = 1 / np.linalg.eigvalsh(basis.mT / local_level_variances(q, b) @ basis)
    log_product = np.log(sigma).sum(axis=1)
    if k == 1:
        moment = _log_sphere_moment(sigma, q - r)
    elif k == r - 1:
        # det(H'SH) = det(S) h'S⁻¹h, where h is the unit vector orthogonal to H.
        moment = (q - r) / 2 * log_product + _log_sphere_moment(1 / sigma, q - r)
    else:
        moment = _log_frame_average(sigma, k, q - r)
    return k / 2 * log_product + moment


def _null_draws(q: int, r: int, k: int, b: float, count: int, seed: int, progress: Progress | None = None) -> Array:
    draw = partial(_draw, q=q, r=r, k=k, b=b)
    return np.sort(replicate(draw, count, seed=seed, batch=_BATCH, progress=progress))


_cached = lru_cache(maxsize=16)(_null_draws)


def _draw(rng: np.random.Generator, count: int, *, q: int, r: int, k: int, b: float) -> Array:
    return log_xi(rng.standard_normal((count, q, r)), k, b)


def _log_sphere_moment(sigma: Array, power: int) -> Array:
    """log E[(h' diag(σ) h)^(power/2)] for h uniform on the sphere, from moments of Q = Σ σ χ²(1). (n, r) -> (n,)."""
    r, top = sigma.shape[1], sigma.max(axis=1)
    scaled, order = sigma.T / top, (power + 1) // 2
    if power % 2 == 0:
        moment = series_coefficient(scaled, order)
    else:
        # Q^-½ = (2/π)^½ ∫ exp(-u²Q/2) du over u > 0, and that factor only rescales each χ² variable.
        step, width = 0.25, 1 / math.sqrt(2 * order + r)
        nodes = np.arange(step / 2, 2.75 + 8 / order, step)
        shrink = 1 / (1 + scaled[..., None] * (width * np.sinh(nodes)) ** 2)
        integrand = np.sqrt(shrink.prod(axis=0)) * series_coefficient(scaled[..., None] * shrink, order)
        moment = integrand @ np.cosh(nodes) * (step * width * 2 / math.sqrt(math.pi))
    constant = math.lgamma(order + 1) + math.lgamma(r / 2) - math.lgamma((r + power) / 2)
    return np.log(moment) + constant + power / 2 * np.log(top)


def series_coefficient(sigma: Array, order: int) -> Array:
    """The coefficient of t^order in Π (1 - σt)^-½ over the first axis, which is E[Q^order] / (2^order order!)."""
    coefficient, sums = np.ones(sigma.shape[1:]), np.zeros_like(sigma)
    for n in range(1, order + 1):
        sums += coefficient
        sums *= sigma
        coefficient = sums.sum(axis=0) / (2 * n)
    return coefficient


def _log_frame_average(sigma: Array, k: int, power: int) -> Array:
    """log of the mean of det(H' diag(σ) H)^(power/2) over one fixed set of random H. (n, r) -> (n,)."""
    r = sigma.shape[1]
    frames = np.linalg.qr(np.random.default_rng(0).standard_normal((_FRAMES, r, k))).Q
    # By the Cauchy-Binet formula the determinant is a sum over the k-subsets of σ, weighted by squared minors of H.
    subsets = np.array(list(combinations(range(r), k)))
    logs = power / 2 * np.log(sigma[:, subsets].prod(axis=2) @ np.linalg.det(frames[:, subsets]).T ** 2)
    top = logs.max(axis=1)
    return top + np.log(np.exp(logs - top[:, None]).mean(axis=1))
