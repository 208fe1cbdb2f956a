"""The numbers of a fitted error-correction model."""

from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from .._inputs import Array, periods, require_whole
from .._profile import Profile, profile
from ..caching import cached_property
from ..classic.trace import Regression
from ..errors import DataError
from ..results import HypothesisTest
from . import checks, dynamics, interval

SIZE = 0.05
_HORIZON = 2400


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
        return self._model.pvalues

    @property
    def stat(self) -> float:
        return float(self.trace[0])

    @property
    def pvalue(self) -> float:
        return float(self.pvalues[0])

    @property
    def tested_rank(self) -> int:
        return first_not_rejected(self.pvalues)

    @property
    def corrects(self) -> bool:
        """Whether there is both a relation and a common trend. Only then has a gap a half-life."""
        return 0 < self.rank < self.data.shape[1]

    @cached_property
    def half_life(self) -> float | None:
        """The observations that a gap in the first relation takes to halve, from rest. None at rank 0 or full rank."""
        if not self.corrects:
            return None
        return float(dynamics.half_lives(self._series_vectors, self._coefficients[None], _HORIZON)[0])

    @cached_property
    def half_life_interval(self) -> tuple[float, float] | None:
        """A 90% interval for `half_life`, widened if need be to hold it. The upper end may be infinite."""
        if self.half_life is None:
            return None
        ends = interval.half_life_interval(
            self._model, self._vectors, self._coefficients, selected=not self.assumed, seed=self.seed
        )
        return min(*ends, self.half_life), max(*ends, self.half_life)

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
        names = self.data.columns if self.corrects else self.data.columns[:0]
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
        return self.corrects and len(self.maybe_stationary) < self.rank

    @property
    def explosive(self) -> bool:
        """Whether the fitted relations or changes grow without bound."""
        return self.rank > 0 and dynamics.largest_root(self._series_vectors, self._coefficients) > 1

    @property
    def omits_seasons(self) -> bool:
        """Whether monthly or quarterly series are seasonal, and have no dummies."""
        return self.seasons == 1 and needs_seasonal_dummies(self._profile)

    def closing(self, horizon: int) -> tuple[pd.Series, pd.DataFrame]:
        """The path from a gap of 1 in the first relation, with the series at rest and any other gaps closed.

        Parameters
        ----------
        horizon : int
            The number of observations to follow.

        Returns
        -------
        gap : Series
            What is left of the gap, from period 0.
        closed : DataFrame
            The share that each series has closed. With `gap`, each row sums to 1.
        """
        if not self.corrects:
            raise DataError(f"At rank {self.rank} there is no gap to close. Assume another rank.")
        path = dynamics.steps(self._series_vectors, self._coefficients[None])
        changes = [step[0] for _, step in islice(path, require_whole("horizon", horizon, 1))]
        moved = np.cumsum([np.zeros(self.data.shape[1]), *changes], axis=0)
        closed = pd.DataFrame(-moved * self._series_vectors[:, 0], columns=self.data.columns)
        return 1 - closed.sum(axis=1), closed

    def rank_table(self) -> pd.DataFrame:
        """The trace test of every rank."""
        columns = {"Eigenvalue": self.eigenvalues, "Trace": self.trace, "p-value": self.pvalues}
        columns["Uncorrected p-value"] = self._model.limit_pvalues(self.trace)
        return pd.DataFrame(columns).rename_axis("Rank at most")

    @cached_property
    def _profile(self) -> Profile:
        return profile(self.data)

    @property
    def _series_vectors(self) -> Array:
        return self._vectors[: self.data.shape[1]]


def seasons_of(index: pd.Index) -> int:
    """12 for months, 4 for quarters, and otherwise 1."""
    return {"monthly": 12, "quarterly": 4}.get(periods.frequency(index), 1)


def needs_seasonal_dummies(facts: Profile) -> bool:
    return any(each.season and seasons_of(each.index) > 1 for each in facts)


def first_not_rejected(pvalues: Array) -> int:
    """The rank that the sequence of 5% tests chooses."""
    return int(np.argmax(np.append(pvalues, 1) > SIZE))
