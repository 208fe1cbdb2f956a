"""The numbers of a fitted error-correction model."""

from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from .._inputs import Array, periods, require_whole
from .._profile import Profile, profile
from ..caching import cached_property
from ..classic._terms import seasons_of
from ..classic.trace import Regression
from ..errors import DataError
from ..results import HypothesisTest
from . import checks, dynamics, interval
from ._resampling import Equations, RankTests
from ._system import Units
from ._theory import Relation

SIZE = 0.05
_HORIZON = 2400
_UNITS = dict(zip(periods.DATED, ("day", "week", "month", "quarter", "year"), strict=True))


@dataclass(frozen=True, eq=False)
class Fit(HypothesisTest):
    """`model.ErrorCorrection` documents the fields, and adds the words."""

    data: pd.DataFrame
    rank: int
    assumed: bool
    automatic_lags: bool
    seed: int
    vectors: pd.DataFrame
    vector_errors: pd.DataFrame
    loadings: pd.DataFrame
    loading_errors: pd.DataFrame
    deviations: pd.DataFrame
    #: The regression, β and [α, Γ1, Γ2, ...] for the rescaled series.
    _model: Regression
    _vectors: Array
    _coefficients: Array
    #: Whether the caller knew of a tie from other evidence.
    known_tie: bool = False
    _bootstrap: RankTests | None = None
    #: What is fixed and free in each relation, and in those among them that a theory imposes.
    _relations: tuple[Relation, ...] = ()
    _theory: tuple[Relation, ...] = ()
    null_hypothesis = "The series are not cointegrated: the rank is 0."

    @property
    def lags(self) -> int:
        """The number of lagged differences."""
        return self._model.lags

    @property
    def trend(self) -> str:
        """The case of deterministic terms."""
        return self._model.trend

    @property
    def seasons(self) -> int:
        """The number of seasons that have dummies, or 1."""
        return self._model.seasons

    @property
    def nobs(self) -> int:
        """The observations that are left after the lags."""
        return self._model.nobs

    @property
    def bootstrap(self) -> int:
        """The samples behind the rank tests' p-values, or 0 if they come from tables."""
        return self._tests.draws

    @property
    def outliers(self) -> list[pd.Period | int]:
        """The dates that are neutralised, whether named or found."""
        return [self.data.index[row] for row in self._model.dummies.outliers]

    @property
    def normalised_on(self) -> list[str]:
        """For each relation, the series whose weight is 1."""
        return [self.data.columns[row] for row in self._leading]

    @property
    def residuals(self) -> pd.DataFrame:
        """Each equation's. They are 0 where an impulse absorbs them."""
        index = self.data.index[self.lags + 1 :]
        return pd.DataFrame(self._equations.residuals * self._units.scale, index, self.data.columns)

    @property
    def drift(self) -> bool:
        """Whether some series' mean change is significant at 1%."""
        return self._model.drift

    @property
    def eigenvalues(self) -> Array:
        return self._model.canonical[0]

    @property
    def trace(self) -> Array:
        return self._model.trace

    @property
    def pvalues(self) -> Array:
        return self._tests.all()[:, 0]

    @property
    def max_eigen(self) -> Array:
        return self._model.max_eigen

    @property
    def max_eigen_pvalues(self) -> Array:
        return self._tests.all()[:, 1]

    @property
    def stat(self) -> float:
        return float(self.trace[0])

    @property
    def pvalue(self) -> float:
        return float(self._tests.of(0)[0])

    @property
    def tested_rank(self) -> int:
        return self._tests.choose(0, self.data.shape[1], SIZE)

    @property
    def corrects(self) -> bool:
        """Whether a gap has a half-life: there is a relation and a common trend, or one series that is its own gap."""
        return 0 < self.rank < max(self.data.shape[1], 2)

    @property
    def half_life(self) -> float | None:
        """The observations that a gap in the first relation takes to halve, from rest. None at rank 0 or full rank."""
        return float(self.half_lives.iloc[0]) if self.corrects else None

    @cached_property
    def half_life_interval(self) -> tuple[float, float] | None:
        """A 90% interval for `half_life`, widened if need be to hold it. The upper end may be infinite."""
        return self._interval(0) if self.corrects else None

    @cached_property
    def half_lives(self) -> pd.Series:
        """Each relation's half-life, with the other gaps closed at the start."""
        names = self.vectors.columns if self.corrects else self.vectors.columns[:0]
        models = map(self._led_by, range(len(names)))
        lives = [dynamics.half_lives(each[: self.data.shape[1]], rest[None], _HORIZON)[0] for each, rest in models]
        return pd.Series(lives, names, dtype=float, name="Half-life")

    @cached_property
    def half_life_intervals(self) -> pd.DataFrame:
        """Their 90% intervals, a row a relation."""
        ends = [self._interval(i) if i else self.half_life_interval for i in range(len(self.half_lives))]
        return pd.DataFrame(ends, self.half_lives.index, ["Low", "High"], dtype=float)

    @property
    def half_life_unit(self) -> str:
        """What an observation is: "months", "trading days", "periods" and so on."""
        return f"{observation_unit(self.data.index)}s"

    @cached_property
    def adjuster(self) -> str | None:
        """The series that closes more of a gap in one period than all others together, with t ratios over 1.96."""
        if not self.tied:
            return None
        across, within = interval.covariance_roots(self._model, self._vectors)
        vector, loadings = self._vectors[: len(across), 0], self._coefficients[:, 0]
        best = int(np.argmin(vector * loadings))
        own = np.eye(len(vector))[best] * vector
        # The series must close the gap, and lead the others, and the gap as a whole must close.
        contrasts = np.array([own, 2 * own - vector, vector])
        errors = np.linalg.norm(contrasts @ across, axis=1) * np.linalg.norm(within[:, 0])
        return self.data.columns[best] if (contrasts @ loadings < -1.96 * errors).all() else None

    @cached_property
    def membership(self) -> pd.DataFrame:
        """For each series, p-values of the nulls that it is stationary by itself and that it enters no relation."""
        tests = {"Stationary by itself": checks.alone_pvalue, "In no relation": checks.absent_pvalue}
        names = self.data.columns if 0 < self.rank < self.data.shape[1] else self.data.columns[:0]
        rows = [[test(self._model, self.rank, i) for test in tests.values()] for i in range(len(names))]
        return pd.DataFrame(rows, names.rename("Series"), list(tests), dtype=float)

    @property
    def maybe_stationary(self) -> list[str]:
        """The series that do not drift, and whose being stationary by themselves is not rejected.

        The level is 1%, as this test rejects too readily.
        """
        if self.known_tie:
            return []
        alone = self.membership.iloc[:, 0]
        return [name for name, pvalue in alone.items() if pvalue > 0.01 and not self._profile[name].drifts]

    @property
    def drifting(self) -> list[str]:
        """The series that drift, and so cannot be stationary."""
        return [each.name for each in self._profile if each.drifts]

    @property
    def tied(self) -> bool:
        """Whether there are more relations than stationary series could account for."""
        return 0 < self.rank < self.data.shape[1] and len(self.maybe_stationary) < self.rank

    @property
    def explosive(self) -> bool:
        """Whether the fitted relations or changes grow without bound."""
        return self.rank > 0 and dynamics.largest_root(self._series_vectors, self._coefficients) > 1

    @property
    def omits_seasons(self) -> bool:
        """Whether monthly or quarterly series are seasonal, and have no dummies."""
        return self.seasons == 1 and needs_seasonal_dummies(self._profile)

    @property
    def latest_gaps(self) -> pd.Series:
        """Each relation's last gap over its standard deviation, outliers aside."""
        gaps = self.deviations / self.deviations.abs().max()
        return gaps.iloc[-1] / gaps.drop(self.outliers).std()

    def closing(self, horizon: int, relation: int = 0) -> tuple[pd.Series, pd.DataFrame]:
        """The path from a gap of 1 in one relation, with the series at rest and any other gaps closed.

        Parameters
        ----------
        horizon : int
            The number of observations to follow.
        relation : int
            Its position, from 0.

        Returns
        -------
        gap : Series
            What is left of the gap, from period 0.
        closed : DataFrame
            The share that each series has closed. With `gap`, each row sums to 1.
        """
        if not self.corrects:
            raise DataError(f"At rank {self.rank} there is no gap to close. Assume another rank.")
        vectors, coefficients = self._led_by(require_whole("relation", relation, 0, self.rank - 1))
        weights = vectors[: self.data.shape[1]]
        path = dynamics.steps(weights, coefficients[None])
        changes = [step[0] for _, step in islice(path, require_whole("horizon", horizon, 1))]
        moved = np.cumsum([np.zeros(self.data.shape[1]), *changes], axis=0)
        closed = pd.DataFrame(-moved * weights[:, 0], columns=self.data.columns)
        return 1 - closed.sum(axis=1), closed

    def rank_table(self) -> pd.DataFrame:
        """The trace and largest-eigenvalue tests of every rank. The uncorrected p-value is the trace's in the limit."""
        columns = {"Eigenvalue": self.eigenvalues, "Trace": self.trace, "p-value": self.pvalues}
        if not self._model.dummies.steps:
            columns["Uncorrected p-value"] = self._model.limit_pvalues(self.trace)
        columns |= {"Max-eigenvalue": self.max_eigen, "Its p-value": self.max_eigen_pvalues}
        return pd.DataFrame(columns).rename_axis("Rank at most")

    def _interval(self, position: int) -> tuple[float, float]:
        count, life = self.data.shape[1], float(self.half_lives.iloc[position])
        free = max(int(each.free[:count].any(axis=0).sum()) for each in self._relations) if self._theory else None
        ends = interval.half_life_interval(
            self._model, *self._led_by(position), selected=not self.assumed, seed=self.seed, estimated=free
        )
        return min(*ends, life), max(*ends, life)

    def _led_by(self, position: int) -> tuple[Array, Array]:
        """β and [α, Γ1, Γ2, ...] with this relation first."""
        order = np.arange(self._coefficients.shape[1])
        order[[0, position]] = position, 0
        return self._vectors[:, order[: self.rank]], self._coefficients[:, order]

    @cached_property
    def _tests(self) -> RankTests:
        return self._bootstrap or RankTests(self._model)

    @cached_property
    def _equations(self) -> Equations:
        return Equations.fitted(self._model, self._vectors)

    @cached_property
    def _units(self) -> Units:
        return Units.of(self.data, self.trend)

    @property
    def _leading(self) -> list[int]:
        return [relation.leading for relation in self._relations] or list(range(self.rank))

    @cached_property
    def _profile(self) -> Profile:
        return profile(self.data)

    @property
    def _series_vectors(self) -> Array:
        return self._vectors[: self.data.shape[1]]


def regular_part(model: Regression, vectors: Array) -> Array:
    """The gaps' coefficients on the regular terms. Outliers have no say in them."""
    terms, gaps = (
        np.delete(each, model.dummies.outliers, 0) for each in (model.regular_terms(), model.levels @ vectors)
    )
    return np.linalg.lstsq(terms, gaps)[0].astype(float)


def observation_unit(index: pd.Index) -> str:
    """The span from one observation to the next, as a noun."""
    if not isinstance(index, pd.PeriodIndex) or np.diff(index.asi8).min() > 1:
        return "period"
    unit = _UNITS.get(periods.frequency(index), "period")
    return "trading day" if unit == "day" and not periods.every_day(index) else unit


def needs_seasonal_dummies(facts: Profile) -> bool:
    return any(each.season and seasons_of(each.index) > 1 for each in facts)


def first_not_rejected(pvalues: Array) -> int:
    """The rank that the sequence of 5% tests chooses."""
    return int(np.argmax(np.append(pvalues, 1) > SIZE))
