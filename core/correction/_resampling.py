"""The model as a vector autoregression in levels: fitting it given β, simulating it, and the wild bootstrap."""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from .._inputs import Array
from ..classic.trace import Regression, triangle
from ..simulate.runner import replicate
from . import dynamics

#: Doubles in one batch's regressors.
_BATCH = 1_500_000


@dataclass(frozen=True, eq=False)
class Equations:
    """Least squares given β. A row a series: `coefficients` is [α, Γ1, Γ2, ...], `terms` is for the free terms."""

    model: Regression
    vectors: Array
    coefficients: Array
    terms: Array
    #: At every date that is used. They are 0 where an impulse has absorbed them.
    residuals: Array

    @classmethod
    def fitted(cls, model: Regression, vectors: Array, weights: Array | float = 1) -> "Equations":
        free, lagged, levels, changes = model.blocks()
        design = np.hstack([free, levels @ vectors, *lagged])
        factor, width = triangle(np.hstack([design, changes]) * weights), design.shape[1]
        solved = np.linalg.solve(factor[:width, :width], factor[:width, width:]).T.astype(float)
        residuals = (changes - design @ solved.T) * model.kept[:, None]
        return cls(model, vectors, solved[:, free.shape[1] :], solved[:, : free.shape[1]], residuals)

    @property
    def impact(self) -> Array:
        """αβ′."""
        return self.coefficients[:, : self.vectors.shape[1]] @ self.vectors.T

    @property
    def autoregression(self) -> Array:
        return in_levels(self.impact, self.coefficients[:, self.vectors.shape[1] :])

    @property
    def shocks(self) -> Array:
        """The residuals, centred, and enlarged by as much as fitting shrank them."""
        kept = self.model.kept
        fitted = self.coefficients.shape[1] + self.terms.shape[1] - len(self.model.freed)
        centred = (self.residuals - self.residuals[kept].mean(axis=0)) * kept[:, None]
        return centred * np.sqrt(kept.sum() / (kept.sum() - fitted))

    @property
    def blows_up(self) -> bool:
        """Whether a shock would grow a thousandfold within the sample."""
        count = self.model.values.shape[1]
        root = dynamics.largest_root(self.vectors[:count], self.coefficients) if self.coefficients.size else 0
        return root > 1e3 ** (1 / self.model.nobs)

    def simulate(self, shocks: Array) -> Array:
        """Samples from the actual first values on. Both arrays have shape (dates, series, draws)."""
        model, count = self.model, self.model.values.shape[1]
        first = model.lags + 1
        drive = (
            model.free_terms[first:] @ self.terms.T + model.levels[first - 1 : -1, count:] @ self.impact[:, count:].T
        )
        paths = np.empty((len(model.values), *shocks.shape[1:]))
        paths[:first], paths[first:] = model.values[:first, :, None], drive[..., None] + shocks
        matrix, stacked = self.autoregression, paths.reshape(-1, shocks.shape[2])
        for row in range(first, len(paths)):
            paths[row] += matrix @ stacked[(row - first) * count : row * count]
        return paths


def in_levels(impact: Array, momentum: Array) -> Array:
    """[Ap, ..., A1] of z(t) = Σ Ai z(t-i) + ..., from αβ′ and [Γ1, Γ2, ...], for one model or a stack."""
    count = impact.shape[-2]
    first = -np.eye(count) - impact[..., :count]
    blocks = np.concatenate([first, momentum, np.zeros_like(first)], axis=-1).reshape(*first.shape[:-1], -1, count)
    return np.diff(blocks, axis=-2)[..., ::-1, :].reshape(*first.shape[:-1], -1)


def batch_size(model: Regression) -> int:
    """The samples to simulate at once. Each date is a step of a loop, so even long samples go many together."""
    return min(max(_at_once(model), min(_BATCH * 2 // model.values.size, 100), 8), 200)


def _at_once(model: Regression) -> int:
    return max(_BATCH // (model.nobs * (model.nobs - model.dof + model.values.shape[1])), 1)


def factors(model: Regression, paths: Array) -> Array:
    """For each sample, the triangular factor of [free terms but impulses, lagged changes, levels, changes]."""
    step = _at_once(model)
    return np.concatenate([_factors(model, paths[..., i : i + step]) for i in range(0, paths.shape[2], step)])


def _factors(model: Regression, paths: Array) -> Array:
    z, lags = np.ascontiguousarray(paths.T), model.lags
    changes, count = np.diff(z), z.shape[1]
    free = model.free_terms[lags + 1 :, : model.free_terms.shape[1] - len(model.freed)]
    free, restricted = (
        np.broadcast_to(each.T, (len(z), *each.T.shape)) for each in (free, model.levels[lags:-1, count:])
    )
    now, *lagged = (changes[..., lags - i : changes.shape[2] - i] for i in range(lags + 1))
    design = np.concatenate([free, *lagged, z[..., lags:-1], restricted, now], axis=1)
    design[..., np.flatnonzero(~model.kept)] = 0
    moments = design @ design.mT
    try:
        factor = np.linalg.cholesky(moments).mT
        if (factor.diagonal(0, 1, 2) ** 2 > 1e-10 * moments.diagonal(0, 1, 2)).all():
            return factor
    except np.linalg.LinAlgError:
        pass
    # Cross products lose half the digits, which a very tight relation cannot spare.
    return np.asarray(np.linalg.qr(design.mT, mode="r"))


def reduced_rank(factor: Array, width: int, count: int, space: Array | None = None) -> tuple[Array, Array]:
    """`trace.canonical` for a stack of `factors` with `width` levels, among the combinations in `space`."""
    corner = factor[:, -width - count :, -width - count :]
    space = np.eye(width) if space is None else space
    basis, upper = np.linalg.qr(corner[..., :width] @ space)
    directions, correlations, _ = np.linalg.svd(basis.mT @ np.linalg.qr(corner[..., width:]).Q, full_matrices=False)
    return np.minimum(correlations**2, 1 - 1e-16), space @ np.linalg.solve(upper, directions)


@dataclass(frozen=True, eq=False)
class RankTests:
    """The p-values of each rank, worked out when first asked for: from tables, or from `draws` bootstrap samples.

    The bootstrap is the wild one of Cavaliere, Rahbek and Taylor (2014): the model of the rank under test, driven by
    its own residuals with random signs. So each date keeps its volatility, and each dummy its place.
    """

    model: Regression
    draws: int = 0
    seed: int = 0
    _known: dict[int, Array] = field(default_factory=dict)

    def of(self, rank: int) -> Array:
        """Those of the trace test and of the largest-eigenvalue test."""
        model = self.model
        if not self.draws:
            return np.array([model.pvalues[rank], model.max_eigen_pvalues[rank]])
        if rank not in self._known:
            draw = partial(_statistics, model, _null_model(model, rank))
            stats = replicate(draw, self.draws, seed=[self.seed, rank], batch=batch_size(model))
            beyond = np.sum(stats >= [model.trace[rank], model.max_eigen[rank]], axis=0)
            self._known[rank] = (1 + beyond) / (1 + self.draws)
        return self._known[rank]

    def all(self) -> Array:
        """A row a rank."""
        return np.array([self.of(rank) for rank in range(self.model.values.shape[1])])

    def choose(self, least: int, most: int, size: float) -> int:
        """The first rank from `least` that the trace test does not reject, or else `most`."""
        return next((rank for rank in range(least, most) if self.of(rank)[0] > size), most)


def _null_model(model: Regression, rank: int) -> Equations:
    # A fitted drift that is mere noise would give the samples a trend, and the test another law.
    trend = {"c": "c" if model.drift else "rc", "ct": "rt"}.get(model.trend, model.trend)
    simpler = model if trend == model.trend else replace(model, trend=trend)
    # Unweighted, the lags would fit the noise of a turbulent stretch, and leave its residuals too small.
    fitted = Equations.fitted(simpler, simpler.canonical[1][:, :rank], 1 / model.volatility)
    if not fitted.blows_up:
        return fitted
    # The test's limit law does not depend on the dynamics, so any stable ones of this rank will do.
    coefficients = np.zeros_like(fitted.coefficients)
    coefficients[:, :rank] = -0.5 * np.linalg.pinv(fitted.vectors[: len(coefficients)]).T
    return replace(fitted, coefficients=coefficients)


def _statistics(model: Regression, null: Equations, rng: np.random.Generator, draws: int) -> Array:
    signs = rng.integers(0, 2, (model.nobs, 1, draws), dtype=np.int8) * 2.0 - 1
    factor = factors(model, null.simulate(null.shocks[..., None] * signs))
    eigenvalues = reduced_rank(factor, model.levels.shape[1], model.values.shape[1])[0]
    stats = -model.nobs * np.log1p(-eigenvalues[:, null.vectors.shape[1] :])
    return np.column_stack([stats.sum(axis=1), stats[:, 0]])
