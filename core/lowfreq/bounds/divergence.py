"""The null that is hardest to tell from the alternative, by Kullback-Leibler divergence (section 5.3.2, A.5).

K(Σ1, Σ0) = ½ [ln(det Σ0 / det Σ1) + tr(Σ0⁻¹Σ1) - nq] is minimised over the trend model, over R, and over the
transformations of (Y, X) that an invariant test ignores. Any null gives a valid bound, so a search that misses the
global minimum can loosen a bound but not falsify it.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri

from ..._inputs import Array
from ...results import Result
from .covariance import alternative_covariance, null_covariance
from .families import Diagonal, Family, Integrated, LocalToUnity, Stationary
from .problem import TREND_NAMES, Alternative, Trend

#: Each model's family, and the number of starting points for each trend.
_SEARCHES: dict[Trend, tuple[Callable[[int, int], Family], int]] = {
    "g": (Diagonal, 4),
    "diag": (Diagonal, 4),
    "stat": (Stationary, 8),
    "ltu": (LocalToUnity, 4),
    "i1": (Integrated, 2),
}
_SCOUTING_STEPS, _FINALISTS, _FINAL_STEPS = 40, 2, 600
#: |R| = 1 is outside every model.
_LARGEST_R = 0.9999
#: What the search sees where Σ0 is numerically singular.
_WALL = 1e6


@dataclass(frozen=True, eq=False)
class Null(Result):
    """One distribution that a trend model allows when B = 0, and its divergence from the alternative."""

    _figure = "bounds.null_figure"

    trend: Trend
    #: Σ(Y,X), with the identity as its Y block. (nq, nq).
    covariance: Array
    divergence: float
    #: The correlation of noise and trend shocks, (r, k); None in the unrestricted model.
    R: Array | None = None
    #: The diffusion matrix of local-to-unity trends, (k, k); None in the other models.
    C: Array | None = None

    def summary(self) -> str:
        lines = [f"{TREND_NAMES[self.trend]} trends: the closest null has divergence {self.divergence:.4f}"]
        fitted = {"R": self.R, "C": self.C}
        return "\n".join(lines + [f"{name} = {v.round(3).tolist()}" for name, v in fitted.items() if v is not None])


def fit_null(alternative: Alternative, trend: Trend) -> Null:
    """Solve problem (29). Every start gets a few steps, and the best are followed to the end."""
    model = alternative.same_as(trend)
    if model == "unr":
        return _unrestricted(alternative, trend)
    make, starts = _SEARCHES[model]
    family = make(alternative.q, alternative.k)
    objective = Divergence(alternative, family)
    # The starts are fixed, so the null depends on the problem alone and not on a simulation's seed.
    rng = np.random.default_rng(0)
    points = [objective.start(rng, (-1) ** i) for i in range(starts * (alternative.r + alternative.k - 1))]
    scouted = sorted((_descend(objective, point, _SCOUTING_STEPS) for point in points), key=lambda found: found[0])
    finals = [_descend(objective, point, _FINAL_STEPS) for _, point in scouted[:_FINALISTS]]
    value, point = min(finals, key=lambda found: found[0])
    _, rho, theta = objective.split(point)
    R = _correlation(rho)
    covariance = null_covariance(*family.moments(theta)[:2], R)
    C = family.diffusion(theta) if isinstance(family, LocalToUnity) else None
    return Null(trend, covariance, max(value, 0.0), R, C)


class Divergence:
    """K and its gradient at a point (T, ρ, θ). T is the inverse of the paper's γ, and ρ sets R."""

    def __init__(self, alternative: Alternative, family: Family) -> None:
        self.r, self.k, self.q, self.family = alternative.r, alternative.k, alternative.q, family
        self.n = self.r + self.k
        self.free = np.ones((self.n, self.n), dtype=bool)
        self.free[: self.r, self.r :] = False
        # Columns of Y are standardised once, so that the entries of T are of order one whatever B is.
        covariance = alternative_covariance(alternative)
        scale = np.eye(self.n)
        scale[: self.r, : self.r] = _whitener(covariance, self.r, self.q)
        self.root = np.kron(scale, np.eye(self.q)) @ np.linalg.cholesky(covariance)
        self.constant = np.log(np.diag(self.root)).sum() + self.n * self.q / 2

    def start(self, rng: np.random.Generator, sign: int) -> Array:
        """A random point, at which the first entry of R has the given sign."""
        transform = np.eye(self.n)
        if self.k == 2:
            angle = rng.uniform(0, np.pi)
            transform[-2:, -2:] = [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
        rho = rng.standard_normal(self.r * self.k)
        rho *= sign * np.sign(rho[0]) * rng.uniform(0.1, 0.6) / np.linalg.norm(rho)
        return np.concatenate([transform[self.free], rho, self.family.start(rng)])

    def split(self, point: Array) -> tuple[Array, Array, Array]:
        first = np.count_nonzero(self.free)
        second = first + self.r * self.k
        transform = np.zeros((self.n, self.n))
        transform[self.free] = point[:first]
        return transform, point[first:second].reshape(self.r, self.k), point[second:]

    def __call__(self, point: Array) -> tuple[float, Array]:
        with np.errstate(all="ignore"):
            try:
                value, gradient = self._evaluate(point)
            except np.linalg.LinAlgError:
                return _WALL, np.zeros_like(point)
        return (value, gradient) if value < _WALL and np.isfinite(gradient).all() else (_WALL, np.zeros_like(point))

    def _evaluate(self, point: Array) -> tuple[float, Array]:
        r, k, q, n = self.r, self.k, self.q, self.n
        transform, rho, theta = self.split(point)
        R = _correlation(rho)
        loading, variance, pullback = self.family.moments(theta)
        factor, failed = dpotrf(null_covariance(loading, variance, R), lower=True)
        if failed:
            raise np.linalg.LinAlgError
        inverse = dtrtri(factor, lower=True)[0]
        whitened = inverse @ (transform @ self.root.reshape(n, -1)).reshape(n * q, n * q)
        log_ratio = np.log(factor.diagonal()).sum() - q * np.log(abs(np.linalg.det(transform)))
        value = log_ratio + np.vdot(whitened, whitened) / 2 - self.constant

        solved = inverse.T @ whitened
        on_transform = solved.reshape(n, -1) @ self.root.reshape(n, -1).T - q * np.linalg.inv(transform).T
        on_trends = (inverse.T[r * q :] @ inverse - solved[r * q :] @ solved.T) / 2
        on_cross = 2 * on_trends[:, : r * q].reshape(k * q, r, q)
        on_R = np.einsum("iaj,ibj->ab", on_cross, loading.reshape(k * q, k, q))
        shrink = 2 / (1 + np.vdot(rho, rho))
        on_rho = _LARGEST_R * shrink * (on_R - shrink * np.vdot(rho, on_R) * rho)
        on_theta = pullback((R.T @ on_cross).reshape(k * q, k * q), on_trends[:, r * q :])
        return float(value), np.concatenate([on_transform[self.free], on_rho.ravel(), on_theta])


def _correlation(rho: Array) -> Array:
    """Maps any ρ into the unit ball, and reaches its edge at |ρ| = 1, since the minimum often lies there."""
    return _LARGEST_R * 2 * rho / (1 + np.vdot(rho, rho))


def _descend(objective: Divergence, point: Array, steps: int) -> tuple[float, Array]:
    from scipy.optimize import minimize

    options = {"maxiter": steps, "maxcor": 30, "ftol": 1e-10, "gtol": 1e-6}
    found = minimize(objective, point, jac=True, method="L-BFGS-B", options=options)
    return float(found.fun), found.x


def _whitener(covariance: Array, r: int, q: int) -> Array:
    """The lower triangular r × r matrix that gives the columns of Y identity covariance, on average over its rows."""
    average = np.einsum("aibi->ab", covariance[: r * q, : r * q].reshape(r, q, r, q)) / q
    return np.linalg.inv(np.linalg.cholesky(average))


def _unrestricted(alternative: Alternative, trend: Trend) -> Null:
    """By Lemma 3 only Y's distribution is restricted, so the null copies the alternative's law of X given Y."""
    r, q = alternative.r, alternative.q
    covariance = alternative_covariance(alternative)
    factor = np.linalg.cholesky(covariance)
    standardised = np.kron(_whitener(covariance, r, q), np.eye(q)) @ factor[: r * q, : r * q]
    factor[r * q :, : r * q] = factor[r * q :, : r * q] @ np.linalg.inv(standardised)
    factor[: r * q, : r * q] = np.eye(r * q)
    return Null(trend, factor @ factor.T, max(-float(np.log(standardised.diagonal()).sum()), 0.0))
