"""How much of a series' movement is a random walk: Aoki's θ, Cochrane's ratio and the variance ratio."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inputs import Array, Data, as_frame, require_independent, require_length, require_whole, standardise
from ..results import Result
from ..text import number
from .hankel import Failure, Hankel
from .model import Model, fitted
from .system import System, state_covariance
from .twostep import Attempt, TwoStep, position

#: The fields of `Shares`, and how each is labelled.
SHARE_LABELS = {"theta_printed": "θ as printed", "theta": "θ by its definition", "cochrane": "Cochrane's ratio"}


@dataclass(frozen=True, eq=False)
class Shares(Result):
    """Three measures of the random walk in y, when a system describes Δy. Each has one entry per series."""

    theta_printed: Array
    theta: Array
    cochrane: Array
    _figure = "statespace.shares_figure"

    def summary(self) -> str:
        """Each measure, for each series in turn."""
        return "; ".join(
            f"{label}: {', '.join(map(number, getattr(self, field)))}" for field, label in SHARE_LABELS.items()
        )


@dataclass(frozen=True, eq=False)
class VarianceRatio(Result):
    """Cochrane's nonparametric ratio and its standard error: a row per horizon from 1, a column per series."""

    ratios: pd.DataFrame
    errors: pd.DataFrame
    _figure = "statespace.variance_ratios"

    @property
    def horizon(self) -> int:
        """The longest horizon k."""
        return len(self.ratios)

    def summary(self) -> str:
        """The ratio at the longest horizon."""
        parts = zip(self.ratios.columns, self.ratios.iloc[-1], self.errors.iloc[-1], strict=True)
        values = ", ".join(f"{name} {number(ratio, 3)} (standard error {number(se, 2)})" for name, ratio, se in parts)
        return f"Variance ratio at horizon {self.horizon}: {values}"


@dataclass(frozen=True, eq=False)
class RandomWalkShares(Result):
    """The shares the paper's way (`paper`, from `cycle_model`) and from a model of the growth rate (`growth`).

    Either is None when its model does not exist. `notes` says so, and says when the growth model had to take other
    settings than step two.
    """

    cycle_model: Model | None
    paper: Shares | None
    growth_model: Model | None
    growth: Shares | None
    variance_ratio: VarianceRatio
    notes: tuple[str, ...]
    _figure = "statespace.variance_ratios"

    def table(self, series: str | None = None) -> pd.DataFrame:
        """Every share that exists for one series (the first by default): Computed on, Measure, Value."""
        ratio = self.variance_ratio
        i = position(ratio.ratios.columns, series)
        sources = (
            ("Step-two model, as in the paper", self.cycle_model, self.paper),
            ("Model of the growth rate", self.growth_model, self.growth),
        )
        rows = [
            (f"{title} (K = {model.lags}, n = {model.order})", label, getattr(shares, field)[i])
            for title, model, shares in sources
            if model and shares
            for field, label in SHARE_LABELS.items()
        ]
        label = f"Variance ratio (standard error {number(ratio.errors.iloc[-1, i], 2)})"
        rows.append((f"The data, with no model (horizon {ratio.horizon})", label, ratio.ratios.iloc[-1, i]))
        return pd.DataFrame(rows, columns=["Computed on", "Measure", "Value"])

    def summary(self) -> str:
        """Each series' table, then the notes."""
        tables = [
            f"Random-walk share of {name}\n{self.table(name).to_string(index=False, float_format=number)}"
            for name in self.variance_ratio.ratios.columns
        ]
        return "\n".join([*tables, *self.notes])


def implied_shares(system: System) -> Shares:
    """The shares of y when ``Δy = C x + e`` follows this stable system.

    For one series, with ``A(1) = 1 + Cψ``, ``ψ = (I - A)⁻¹B``, ``X = AXA' + BB'`` and ``Z = AZA' + ψψ'``:

    - θ as printed is ``A(1)² / (A(1)² + (Cψ)² + CAZA'C')``;
    - θ by its definition is ``A(1)² / (A(1)² + CXC')``;
    - Cochrane's ratio is ``A(1)² / (1 + CXC')``.

    For several series each has its own random walk, its row of ``A(1) e``, and the same definitions apply.

    Parameters
    ----------
    system : System
        A stable model of the changes, such as ``realise(y.diff().dropna())``.

    Returns
    -------
    Shares

    Examples
    --------
    >>> import numpy as np
    >>> from longrunlab import core
    >>> half, one = np.array([[0.5]]), np.eye(1)
    >>> core.statespace.implied_shares(core.statespace.System(half, one, half, one)).theta.round(3).item()
    0.923
    """
    A, B, C, delta = system.A, system.B, system.C, system.innovation_cov
    state = state_covariance(system)
    summed = np.linalg.solve(np.eye(system.order) - A.T, C.T).T  # C (I - A)⁻¹
    later = summed @ B
    total = np.eye(len(C)) + later
    walk, predictable = _variances(total, delta), _variances(C, state)
    # The part of a series' own innovation that its random walk does not explain; zero for one series.
    explained = np.divide(np.diag(total @ delta), np.sqrt(walk), out=np.sqrt(np.diag(delta)), where=walk > 0) ** 2
    unexplained = np.maximum(np.diag(delta) - explained, 0)
    return Shares(
        theta_printed=walk / (walk + _variances(later, delta) + _variances(summed @ A, state)),
        theta=walk / (walk + predictable + unexplained),
        cochrane=walk / (np.diag(delta) + predictable),
    )


def variance_ratio(y: Data, *, horizon: int | None = None) -> VarianceRatio:
    """``var(y(t) - y(t-k)) / (k var Δy)`` for k = 1 to `horizon`, which is 20 or a quarter of a short sample.

    The variances use overlapping differences about the mean growth, with the small-sample correction of Cochrane
    (1988) and Lo and MacKinlay (1988). The standard error is Bartlett's, ``ratio × √(4k / 3T)``, and zero at k = 1.

    Parameters
    ----------
    y : Series, DataFrame or array
        One or several series, in levels.
    horizon : int, optional
        The longest k, at most half the sample.

    Returns
    -------
    VarianceRatio

    Examples
    --------
    >>> from longrunlab import core
    >>> core.statespace.variance_ratio(core.load("UNRATE"), horizon=12).ratios.shape
    (12, 1)
    """
    frame = as_frame(y, "y")
    require_length(frame, 8, "the variance ratio")
    for name in frame.columns:
        require_independent(frame[[name]], "ct")
    count = len(frame) - 1
    longest = min(20, len(frame) // 4) if horizon is None else require_whole("horizon", horizon, 1, count // 2)
    values = standardise(frame.to_numpy())
    values = np.ascontiguousarray((values - np.outer(np.arange(count + 1), values[-1] - values[0]) / count).T)
    steps = np.arange(1, longest + 1)
    squares = np.array([((values[:, k:] - values[:, :-k]) ** 2).sum(axis=1) for k in steps])
    variances = squares / (steps * (count - steps + 1) * (1 - steps / count))[:, None]
    ratios = variances / variances[0]
    errors = ratios * np.where(steps > 1, np.sqrt(4 * steps / (3 * count)), 0)[:, None]
    index = pd.Index(steps, name="Horizon")
    return VarianceRatio(pd.DataFrame(ratios, index, frame.columns), pd.DataFrame(errors, index, frame.columns))


def random_walk_shares(fit: TwoStep | Attempt, *, horizon: int | None = None) -> RandomWalkShares:
    """The shares both ways, beside the variance ratio at `horizon`.

    The paper applies its formulas to the step-two model, although they are derived for a model of Δy. That model is
    fitted here too, with the K and n of step two or else the nearest that work. A failed step raises nothing.

    Parameters
    ----------
    fit : TwoStep or Attempt
        Supplies the data, the options and step two.
    horizon : int, optional
        As in `variance_ratio`.

    Returns
    -------
    RandomWalkShares

    Examples
    --------
    >>> from longrunlab import core
    >>> shares = core.statespace.random_walk_shares(core.statespace.try_two_step(core.load("UNRATE")))
    >>> list(shares.table().columns)
    ['Computed on', 'Measure', 'Value']
    """
    lags, order = fit.settings.cycle_lags, fit.settings.cycle_order
    notes = [] if fit.cycle else ["There is no step-two model at these settings, so no share the paper's way."]
    changes = fit.data.diff().iloc[1:]
    hankel = Hankel(changes.to_numpy(), fit.standardise, fit.drop_last)
    outcome = hankel.solve(lags, order)
    found = next(hankel.working(lags, order), None) if isinstance(outcome, Failure) else (lags, outcome)
    growth = fitted(changes, hankel, *found, "State") if found else None
    if isinstance(outcome, Failure):
        remedy = (
            f"The nearest settings that work are used: K = {growth.lags}, n = {growth.order}."
            if growth
            else "No nearby settings work either."
        )
        notes.append(f"The growth rate cannot be fitted with K = {lags}, n = {order}: {outcome.reason}. {remedy}")
    return RandomWalkShares(
        fit.cycle,
        implied_shares(fit.cycle) if fit.cycle else None,
        growth,
        implied_shares(growth) if growth else None,
        variance_ratio(fit.data, horizon=horizon),
        tuple(notes),
    )


def _variances(weights: Array, covariance: Array) -> Array:
    """The diagonal of ``weights @ covariance @ weights.T``, which rounding must not make negative."""
    return np.maximum(((weights @ covariance) * weights).sum(axis=1), 0)
