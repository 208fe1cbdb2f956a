"""A fitted error-correction model, as users get it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

import pandas as pd

from .. import text
from .._inputs import Data, names, require_whole
from ..caching import cached_property
from ..results import Part
from . import _diagnostics, _projections, _tables
from . import _interpretation as words
from ._fit import Fit
from ._hypotheses import LikelihoodRatio, no_adjustment_test, theory_test
from ._projections import Forecast, ImpulseResponses


@dataclass(frozen=True, eq=False)
class ErrorCorrection(Fit):
    """A fitted model Δz(t) = α β′ z(t-1) + Σ Γ(i) Δz(t-i) + deterministic terms + e(t).

    As a test, it is the trace test of rank 0.

    Attributes
    ----------
    trace, pvalues, max_eigen, max_eigen_pvalues, eigenvalues : ndarray
        Entry r belongs to the null that the rank is at most r.
    rank : int
        The rank of the fitted model. `assumed` says whether it was given, and `tested_rank` is the tests' choice.
    vectors, vector_errors : DataFrame
        β and its standard errors: a column a relation, a row a series, and last any restricted "constant", "trend" or
        steps. Each relation gives its series in `normalised_on` a weight of 1. A fixed weight has an error of 0.
    loadings, loading_errors : DataFrame
        α and its standard errors: a column a relation, a row a series.
    deviations : DataFrame
        Each relation's gap at each date, net of the free constant, trend and seasons.
    """

    _figure = "error_correction.main_figure"

    @cached_property
    def restriction(self) -> LikelihoodRatio | None:
        """The test of `beta` against free coefficients at the same rank. None without `beta`."""
        return theory_test(self) if self._theory else None

    def no_adjustment(self, *series: str) -> LikelihoodRatio:
        """The test that none of these series adjusts to a gap: that they are weakly exogenous.

        Parameters
        ----------
        *series : str
            Their names.
        """
        return no_adjustment_test(
            self, series[0] if len(series) == 1 and isinstance(series[0], list | tuple) else series
        )

    def adjustment_tests(self) -> pd.DataFrame:
        """`no_adjustment` for each series by itself."""
        tests = [self.no_adjustment(name) for name in self.data]
        rows = [(test.stat, test.df, test.pvalue) for test in tests]
        return pd.DataFrame(rows, self.data.columns.rename("Series"), ["χ²", "Degrees of freedom", "p-value"])

    @property
    def short_run(self) -> pd.DataFrame:
        """The coefficients of the lagged changes and the free terms: a row a term, a column an equation."""
        return _tables.short_run(self)[0]

    @property
    def short_run_errors(self) -> pd.DataFrame:
        return _tables.short_run(self)[1]

    def residual_tests(self, lags: int = _diagnostics.LAGS) -> pd.DataFrame:
        """Tests for autocorrelation, normality and ARCH, of all equations together.

        Parameters
        ----------
        lags : int
            The lags of the residuals in the first and the last.
        """
        return _diagnostics.residual_tests(self._equations, require_whole("lags", lags, 1))

    def forecast(
        self, horizon: int, *, level: float = 0.9, exog: "Data | None" = None, replications: int = _projections.DRAWS
    ) -> Forecast:
        """The series and their gaps over the next observations, with bands.

        Parameters
        ----------
        horizon : int
            The number of observations ahead.
        level : float
            The bands' coverage.
        exog : array_like, optional
            The future values of the model's `exog`, a row a date.
        replications : int
            The bootstrap samples behind the bands.
        """
        return _projections.forecast(self, horizon, level, exog, replications)

    def impulse_responses(
        self,
        horizon: int,
        *,
        order: Sequence[str] | None = None,
        level: float = 0.9,
        replications: int = _projections.DRAWS,
    ) -> ImpulseResponses:
        """Each series' path after a shock of one standard deviation to each, with pointwise bootstrap bands.

        Parameters
        ----------
        horizon : int
            The number of observations after the shock.
        order : sequence of str, optional
            The Cholesky order, by default that of the series. A shock moves no earlier series within its period.
        level : float
            The bands' coverage.
        replications : int
            The bootstrap samples behind the bands.
        """
        return _projections.impulse_responses(self, horizon, order, level, replications)

    def table(self) -> pd.DataFrame:
        """One table for a paper: sample, lags, terms, rank tests, coefficients, loadings, half-lives, diagnostics."""
        return _tables.for_a_paper(self, self.residual_tests(), gap=True)

    def to_latex(self) -> str:
        """`table` as LaTeX."""
        return str(_export().to_latex(self.table(), self.caption))

    def to_csv(self) -> str:
        """`table` as CSV, at full precision."""
        return str(_export().to_csv(self.table()))

    @property
    def caption(self) -> str:
        return f"Error-correction model of {names(self.data)}"

    def _parts(self) -> Iterator[Part]:
        yield f"{self.caption}\n{words.specification(self)}"
        yield words.finding(self)
        if self.corrects and (self.tied or self.assumed):
            yield from words.other_half_lives(self)
            yield f"half_life counts observations, here {self.half_life_unit}: {self.half_life:.3g}."
        yield self.rank_table()
        if self.rank:
            vectors = words.with_errors(self.vectors, self.vector_errors, "Vectors")
            yield vectors.map(lambda value: "fixed" if pd.isna(value) else text.number(value))
            yield words.with_errors(self.loadings, self.loading_errors, "Loadings")
        yield from words.cautions(self)

    def _brief(self) -> str:
        rank = f"{self.rank} (assumed)" if self.assumed else self.rank
        life = "" if self.half_life is None else f", half_life={self.half_life:.3g}"
        return f"rank={rank}{life}, lags={self.lags}, {super()._brief()}"


def _export() -> ModuleType:
    """Imported when called, as `plot` imports the figures: methods know nothing of files."""
    return import_module("..export.tables", __package__)
