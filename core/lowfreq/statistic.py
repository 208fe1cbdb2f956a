"""The low-frequency stationarity test of hypothesised cointegrating vectors (Müller and Watson 2009, section 6)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._cosines import cosine_projection
from .._inputs import Array, Data, as_frame, names, periods, require_independent
from ..errors import DataError
from ..geometry.design import design, joined
from ..geometry.hypothesis import Beta, coefficients_of, error_correction, read_vectors
from ..results import HypothesisTest, as_level
from ..text import number, p_equals
from .cosines import checked_q, orthonormal_transform, period_unit, shortest_period
from .exact import checked_b, lfst_critical_value, lfst_pvalue
from .favourable import can_reject, most_favourable
from .simulated import REPLICATIONS, checked_draws, lfst_of, null_draws, simulated_critical_value, simulated_pvalue


@dataclass(frozen=True, eq=False)
class Lfst(HypothesisTest):
    """LFST(b) = det(Y'Y) / det(Y'(I + b²D)⁻¹Y), where Y holds the q cosine transforms of r error-correction terms."""

    _figure = "lowfreq.term_figure"

    stat: float
    pvalue: float
    #: The simulation standard error of the p-value; 0 for r = 1, where it is exact.
    pvalue_error: float
    critical_value: float
    level: float
    q: int
    b: float
    #: The error-correction terms, (T, r), each named by its formula.
    terms: pd.DataFrame
    #: The hypothesised vectors over (y, x), one a row; None if the terms were given directly.
    vectors: Array | None
    replications: int
    seed: int
    #: With ``beta="estimate"``, the series (y, x) whose most favourable combination is tested.
    series: pd.DataFrame | None = None

    @property
    def estimated(self) -> bool:
        """Whether the vector was chosen to make LFST smallest. The p-value is then an upper bound."""
        return self.series is not None

    @property
    def r(self) -> int:
        return self.terms.shape[1]

    @property
    def k(self) -> int | None:
        """The number of common trends under the null: series less vectors."""
        return None if self.vectors is None else self.vectors.shape[1] - self.r

    @property
    def beta(self) -> Array | None:
        """The hypothesis as the coefficients of y - xβ, where it can be written so."""
        return None if self.vectors is None else coefficients_of(self.vectors)

    @property
    def nobs(self) -> int:
        return len(self.terms)

    @property
    def rejects(self) -> bool:  # type: ignore[override]
        """The decision at the test's own `level`. It is a true `bool`, which callers may store as JSON."""
        return bool(self.stat > self.critical_value)

    @property
    def period(self) -> float:
        """The shortest period that the test looks at, in `period_unit`."""
        return shortest_period(self.terms.index, self.q)

    @property
    def period_unit(self) -> str:
        return period_unit(self.terms.index)

    @property
    def projection(self) -> pd.DataFrame:
        """The terms' fit on a constant and the q cosines: the part of them that the test sees."""
        fit = cosine_projection(self.terms.to_numpy(), self.q)
        return pd.DataFrame(fit, index=self.terms.index, columns=self.terms.columns)

    @property
    def null_hypothesis(self) -> str:
        if self.series is not None:
            return f"Some combination of {names(self.series)} is I(0)."
        return f"{names(self.terms)} {'is' if self.r == 1 else 'are'} I(0)."

    @property
    def caution(self) -> str:
        """Why the p-value may mislead at this q, or nothing."""
        if self.series is not None and not can_reject(k := self.series.shape[1], self.q, self.level, self.b):
            return (
                f"With {k} series and q = {self.q}, some combination passes the {100 * (1 - self.level):g}% test "
                "whatever the data, so this result says nothing. Raise q, use fewer series, or give the coefficients."
            )
        if 3 * self.q <= self.nobs:
            return ""
        return (
            f"q = {self.q} keeps cycles of only {number(2 * self.nobs / self.q, 2)} observations, which are not low "
            "frequencies: the test then rejects too often, even for white noise. Lower q."
        )

    def summary(self) -> str:
        source = f"simulated, standard error {self.pvalue_error:.2g}" if self.r > 1 else "exact"
        if self.estimated:
            source = "conservative: the highest over all coefficients"
        lines = [
            f"LFST test, {periods.span(self.terms.index)}, q = {self.q} (periods of {number(self.period, 3)} "
            f"{self.period_unit} and longer), b = {number(self.b)}",
            f"Null: {self.null_hypothesis}",
            self._choice(),
            f"Statistic: {self.stat:.4f}, {p_equals(self.pvalue)} ({source})",
            f"{100 * (1 - self.level):g}% critical value: {self.critical_value:.4f}",
            self._decision(1 - self.level),
            self.caution,
        ]
        return "\n".join(filter(None, lines))

    def _choice(self) -> str:
        if self.series is None:
            return ""
        unused = "" if self.beta is not None else f" It gives {self.series.columns[0]} no weight."
        return f"Estimated: the most favourable combination, with the smallest LFST, is {names(self.terms)}.{unused}"


def lfst(
    y: Data,
    x: "Data | None" = None,
    *,
    beta: Beta = None,
    q: int = 12,
    b: float | None = None,
    level: float = 0.95,
    replications: int = REPLICATIONS,
    seed: int = 0,
) -> Lfst:
    """Test that a combination of series is stable in the long run, or I(0), whatever their trends are like.

    This is the low-frequency stationarity test of Müller and Watson (2009). The null is stability, so rejecting is
    evidence against cointegration, and not rejecting proves nothing.

    Parameters
    ----------
    y : array_like, Series or DataFrame
        The left-hand series, oldest first. Without `x`, its r columns are the error-correction terms themselves.
    x : array_like, Series or DataFrame, optional
        The k regressors, a column each, on the dates of `y`.
    beta : array_like or str, optional
        The k coefficients of ``y - x @ beta``, all ones by default; or r rows of k + 1 weights on (y, x), which in text
        are separated by semicolons. "estimate" tests the most favourable combination: the one with the smallest LFST.
    q : int
        The number of cosines. Cycles of 2 × span / q and longer are used.
    b : float, optional
        The alternative that the test is tuned to; 10/√r by default.
    level : float
        The confidence level of `critical_value` and `rejects`: 0.95 is a 5% test.
    replications : int
        The number of draws behind the p-value of several vectors.
    seed : int
        The seed of the draws.

    Returns
    -------
    Lfst
        The p-value is exact for one vector, an upper bound for an estimated one, and simulated for several.

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS", start=1960, end=2019)
    >>> y, x = rates.iloc[:, 0], rates.iloc[:, 1]
    >>> core.lfst(y, x, beta=1)
    <Lfst: stat=1.684, pvalue=0.1641, nobs=720>
    >>> core.lfst(y, x, beta="estimate").beta.round(2)
    array([0.98])
    """
    series = None
    if x is None:
        if beta is not None:
            raise DataError("beta needs regressors. Pass x, or leave beta out and pass the error-correction term as y.")
        terms, vectors = as_frame(y, "y"), None
    elif isinstance(beta, str) and beta.strip().lower() == "estimate":
        problem = design(y, x, None)
        series = problem.frame
        vectors = most_favourable(problem, checked_q(q, series, series.shape[1] - 1), checked_b(b))
        terms = error_correction(series, vectors)
    else:
        frame = joined(y, x)
        vectors = read_vectors(beta, frame.shape[1] - 1)
        terms = error_correction(frame, vectors)
    r = terms.shape[1]
    q, b, level = checked_q(q, terms, r), checked_b(b, r), as_level(level)
    replications, seed = checked_draws(replications, seed)
    if r > 1:
        require_independent(terms)
    stat = float(lfst_of(orthonormal_transform(terms, q)[..., np.newaxis], [q], b)[0, 0])
    if r == 1:
        pvalue, error, critical = lfst_pvalue(stat, q=q, b=b), 0.0, lfst_critical_value(q=q, b=b, size=1 - level)
    else:
        draws = null_draws(q, r, b, replications, seed)
        (pvalue, error), critical = simulated_pvalue(stat, draws), simulated_critical_value(draws, 1 - level)
    return Lfst(stat, pvalue, error, critical, level, q, b, terms, vectors, replications, seed, series)
