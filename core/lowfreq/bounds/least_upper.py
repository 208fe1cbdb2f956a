"""The approximate least upper bound on power, for r = k = 1 and I(1) or local-to-unity trends (appendix A.6).

A mixture Λ of nulls is improved until its likelihood ratio test, made just strict enough to lose ε of its power, has
the right size on a grid of nulls. The least upper bound then lies between the powers of the two tests. Rejection
probabilities come from one importance sample, so only rejected draws are evaluated under each null of the grid.
"""

from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product
from typing import Literal, TypeAlias

import numpy as np
from scipy.special import expit

from ..._inputs import Array, require_choice
from ...errors import DataError
from ...results import Result
from ...simulate.runner import Progress, replicate
from .covariance import alternative_covariance, local_to_unity, null_covariance
from .density import Invariant
from .divergence import fit_null
from .lemmas import BATCH, LEVEL, Bound, best_test, upper_power
from .problem import DRAWS, TREND_NAMES, checked_alternative, checked_draws

#: A null as (C, R).
Point: TypeAlias = tuple[float, float]

#: The models with few enough parameters for this algorithm.
PARAMETRIC: tuple[Literal["ltu", "i1"], ...] = ("ltu", "i1")
EPSILON = 0.025
_THRESHOLD, _SHARPNESS, _FIRST_POINTS = 0.048, 25, 25
_ROUNDS, _ADDED = 15, 6
_FLOOR = 1e-12
#: Half the paper's grid: under the null, changing the sign of X turns R into -R, and tests ignore that sign.
_R_GRID = np.linspace(0, 0.99, 34)
_C_GRID = np.concatenate([np.arange(3, -0.25, -0.5), -np.exp(np.linspace(-1, 7, 41))])
#: The sample's size as a multiple of `draws`, and the part of it that comes from the alternative.
_MULTIPLE, _SHARE = 8, 1 / 8


@dataclass(frozen=True)
class LeastUpperBound(Result):
    """An upper bound on power, with a test that comes within 0.025 of it."""

    _figure = "bounds.power_bound_figure"

    trend: Literal["ltu", "i1"]
    power: float
    #: The simulation standard error.
    error: float
    #: The power of the stricter test, and its largest size over the paper's fine grid, both on fresh draws.
    #: A size above 0.05 means that the search ran out of rounds: the bound holds, but may be looser than 0.025.
    attained_power: float
    largest_size: float
    size_error: float
    #: The approximately least favourable distribution, as (C, |R|, probability). Negative C reverts to the mean.
    mixture: tuple[tuple[float, float, float], ...]

    def summary(self) -> str:
        nulls = f"a mixture of {len(self.mixture)} nulls" if len(self.mixture) > 1 else "a single null"
        return (
            f"{TREND_NAMES[self.trend]} trends: power at most {self.power:.3f} (standard error {self.error:.4f}), "
            f"from {nulls}.\nA test with power {self.attained_power:.3f} has size "
            f"{self.largest_size:.3f} (standard error {self.size_error:.4f}) over the grid of nulls."
        )


def least_upper_bound(
    B: float,
    R: float,
    *,
    trend: Literal["ltu", "i1"] = "i1",
    q: int = 12,
    seed: int = 0,
    draws: int = DRAWS,
    progress: Progress | None = None,
) -> LeastUpperBound:
    """Tighten `power_bound` by mixing nulls, for one vector and one trend.

    Parameters
    ----------
    B : float
        The alternative: the error-correction term holds B/T times an I(1) trend.
    R : float
        The long-run correlation of that trend's shocks with the noise.
    trend : {"ltu", "i1"}
        The trend model that the null allows: local-to-unity or I(1).
    q : int
        The number of cosines, at most 40.
    seed : int
        The seed of the draws.
    draws : int
        The importance sample has eight times this many draws.
    progress : callable, optional
        Called with (steps finished, most steps needed).

    Returns
    -------
    LeastUpperBound

    Examples
    --------
    >>> from longrunlab import core
    >>> bound = core.lowfreq.bounds.least_upper_bound(7, 0.5, q=6, draws=500)
    >>> bound.attained_power < bound.power
    True
    """
    require_choice("trend", trend, PARAMETRIC)
    alternative, (draws, seed) = checked_alternative(B, R, q), checked_draws(draws, seed)
    if alternative.B.size > 1:
        raise DataError("The least upper bound needs one cointegrating vector and one trend. Give B and R as numbers.")
    report = progress or (lambda finished, total: None)
    truth = Invariant(alternative_covariance(alternative), 1, 1)
    diffusions = _C_GRID if trend == "ltu" else np.zeros(1)
    # Nulls grow more distinct as R nears 1, so the sample needs more of them there.
    anchors = _grid(diffusions[::4], np.array([0, 0.5, 0.8, 0.92])) + _grid(diffusions[::2], np.array([0.97, 0.99]))
    coarse, fine = _grid(diffusions[::3], _R_GRID[::3]), _grid(diffusions, _R_GRID)
    sample = _Sample(truth, anchors, draws, [seed, 0])

    closest = fit_null(alternative, trend)
    spread = [fine[i] for i in np.linspace(0, len(fine) - 1, _FIRST_POINTS).astype(int)]
    points = sorted({*spread, *_grid(np.zeros(1) if closest.C is None else closest.C, abs(np.asarray(closest.R)))})
    for step in range(1, _ROUNDS + 1):
        nulls = np.array([sample.weights(point) for point in points])
        masses = _least_favourable(sample.alternative, nulls)
        mixture = {point: float(mass) for point, mass in zip(points, masses, strict=True) if mass}
        rejects = sample.stricter_test(masses @ nulls)[1]
        worst = _violations(coarse, sample.sizes(rejects, coarse), points)
        worst = worst or _violations(fine, sample.sizes(rejects, fine), points)
        if not worst or step == _ROUNDS:
            # The final check, on fresh draws. If it fails, the search goes on with them.
            sample = _Sample(truth, anchors, draws, [seed, step])
            bound, rejects = sample.stricter_test(np.sum([p * sample.weights(at) for at, p in mixture.items()], axis=0))
            sizes = sample.sizes(rejects, fine)
            if sizes.max() <= LEVEL:
                break
            worst = _violations(fine, sizes, points)
        report(step, _ROUNDS + 1)
        # Points without mass are dropped only once, since dropping them in every round can cycle.
        points = (list(mixture) if step == 1 else points) + worst[:_ADDED]

    size_error = float(np.sqrt(len(rejects)) * np.std(rejects * sample.weights(fine[sizes.argmax()])))
    support = tuple(sorted((*point, mass) for point, mass in mixture.items()))
    report(_ROUNDS + 1, _ROUNDS + 1)
    attained = bound.value - EPSILON
    return LeastUpperBound(trend, bound.value, bound.error(1), attained, float(sizes.max()), size_error, support)


class _Sample:
    """Draws from a mixture of the alternative and of nulls that cover the grid, with weights for any null."""

    def __init__(self, truth: Invariant, anchors: list[Point], draws: int, seed: list[int]) -> None:
        self._trend = lru_cache(maxsize=64)(lambda C: local_to_unity(truth.q, np.array([[C]])))
        laws = [truth, *map(self._law, anchors)]
        shares = np.array([_SHARE] + [(1 - _SHARE) / len(anchors)] * len(anchors))
        rows = replicate(partial(_draw_mixture, laws, shares), _MULTIPLE * draws, seed=seed, batch=2 * BATCH)
        self.values = rows[:, 1:].T.reshape(2, truth.q, -1).copy()
        self.scale = rows[:, 0] * len(rows)
        self.alternative = self._normalised(truth)

    def weights(self, point: Point) -> Array:
        return self._normalised(self._law(point))

    def stricter_test(self, null: Array) -> tuple[Bound, Array]:
        """Steps (a) and (b) of SR3: the power bound from this mixture, and the test that has ε less power."""
        bound = upper_power(self.alternative, null)
        return bound, best_test(self.alternative, null, self.alternative, bound.value - EPSILON).rejects

    def sizes(self, rejects: Array, points: list[Point]) -> Array:
        """Step (c) of SR3: the test's rejection probability under each null."""
        kept = np.flatnonzero(rejects)
        values, chances = self.values.take(kept, axis=-1), rejects[kept] / self.scale[kept]
        return np.array([chances @ np.exp(self._law(point).log_density(values)) for point in points])

    def _normalised(self, law: Invariant) -> Array:
        weights = np.exp(law.log_density(self.values)) / self.scale + 1e-200
        return weights / weights.sum()

    def _law(self, point: Point) -> Invariant:
        C, R = point
        loading, variance = self._trend(C)
        return Invariant(null_covariance(loading, variance, np.array([[R]])), 1, 1)


def _violations(grid: list[Point], sizes: Array, known: list[Point]) -> list[Point]:
    """The new nulls under which a test's size is too close to the level or above it, the worst first."""
    return [grid[i] for i in np.argsort(-sizes) if sizes[i] > _THRESHOLD and grid[i] not in known]


def _draw_mixture(laws: list[Invariant], shares: Array, rng: np.random.Generator, count: int) -> Array:
    """Rows of the mixture's density, then the draw."""
    counts = rng.multinomial(count, shares)
    values = np.concatenate([law.draw(rng, number) for law, number in zip(laws, counts, strict=True)], axis=-1)
    density = shares @ np.exp([law.log_density(values) for law in laws])
    return np.column_stack([density, values.reshape(-1, count).T])


def _least_favourable(alternative: Array, nulls: Array) -> Array:
    """SR1: masses p on the nulls for which the smoothed test 1[h > cv Σ p f] satisfies conditions (31).

    With μ = cv × p these are the first-order conditions of a convex problem: minimise E (h - Σ μ f)⁺ + α Σ μ, μ ≥ 0.
    """
    from scipy.optimize import minimize

    scale = best_test(alternative, nulls.mean(axis=0), nulls.mean(axis=0), LEVEL).critical_value

    def dual(mu: Array) -> tuple[float, Array]:
        slack = _SHARPNESS * (1 - scale * (mu @ nulls) / alternative)
        value = alternative @ (np.logaddexp(0, slack) - _SHARPNESS) / (_SHARPNESS * scale) + LEVEL * mu.sum()
        return float(value), LEVEL - nulls @ expit(slack)

    count = len(nulls)
    options = {"maxiter": 200, "gtol": 1e-4, "ftol": 1e-13}
    bounds = [(_FLOOR, None)] * count
    found = minimize(dual, np.full(count, 1 / count), jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    # Even a mass of 1e-6 can control the size under a distant null, so only those at the floor count as zero.
    masses = np.where(found.x > _FLOOR, found.x, 0) if found.x.max() > _FLOOR else found.x
    return masses / masses.sum()


def _grid(diffusions: Array, correlations: Array) -> list[Point]:
    return list(product(*((values.ravel().round(4) + 0.0).tolist() for values in (diffusions, correlations))))
