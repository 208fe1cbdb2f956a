"""Tests of given co-trending vectors (Theorem 3), and the confidence set that inverts them."""

from dataclasses import dataclass, field

import numpy as np
import numpy.typing as npt

from .. import text
from .._inputs import checks
from ..errors import DataError
from ..geometry.quadric import Quadric
from ..geometry.sets import interval_text
from ..results import HypothesisTest, Result, as_coverage
from . import null
from .result import Cotrending


@dataclass(frozen=True)
class Restriction(HypothesisTest):
    """The test that each of `combinations` is free of nonlinear trend."""

    _figure = "results.restriction_figure"

    combinations: tuple[str, ...]
    stat: float
    pvalue: float
    nobs: int = 0
    trend: null.Trend = "c"

    @property
    def null_hypothesis(self) -> str:
        return (
            f"{' and '.join(self.combinations)} {'has' if len(self.combinations) == 1 else 'have'} no nonlinear trend"
        )

    def summary(self) -> str:
        return (
            f"Test of given co-trending vectors\nNull: {self.null_hypothesis}.\n"
            f"Statistic {text.number(self.stat)}, {text.p_equals(self.pvalue)}\n{self._decision()}"
        )


@dataclass(frozen=True)
class CoefficientSet(Result):
    """The values of a for which `left` - a × `right` passes the test, as up to two closed intervals.

    `kind` is "interval", "two rays", "everything" or "empty" (or, on a knife's edge, "ray" or "point").
    """

    _figure = "results.coefficient_set_figure"

    left: str
    right: str
    level: float
    kind: str
    intervals: tuple[tuple[float, float], ...]
    #: The test whose p-values define the set; None with other weights free or another critical value.
    source: Cotrending | None = field(default=None, compare=False)

    def contains(self, a: float) -> bool:
        return any(low <= a <= high for low, high in self.intervals)

    def __str__(self) -> str:
        return interval_text(self.intervals)

    def _brief(self) -> str:
        return f"level={self.level:g}, coefficient on {self.right}: {self}"

    def summary(self) -> str:
        meaning = {
            "empty": "every value is rejected, which is evidence against a shared trend in this form",
            "everything": "no value is rejected, so the data say nothing about it",
            "two rays": f"it is unbounded, since the test cannot rule out that {self.right} has no nonlinear trend",
        }.get(self.kind, "these are the values that the test does not reject")
        return f"The {100 * self.level:g}% set for the coefficient on {self.right} is {self}: {meaning}."


def restriction_test(result: Cotrending, H: npt.ArrayLike) -> Restriction:
    """Test that given combinations of the series are all free of nonlinear trend (Theorem 3).

    Parameters
    ----------
    result : Cotrending
        A result of `cotrend`.
    H : array_like
        One vector of k weights, or a k × s matrix with a vector in each column.

    Returns
    -------
    Restriction

    Examples
    --------
    >>> from longrunlab import core
    >>> data = core.dataset("yoy:CPIAUCNS", "FEDFUNDS", start="1954-07", end=1994)
    >>> core.cotrending.restriction_test(core.cotrend(data), [1, -1])
    <Restriction: stat=0.3654, pvalue=0.08936, nobs=486>
    """
    k = len(result.names)
    matrix = np.asarray(H, dtype=float)
    matrix = matrix[:, None] if matrix.ndim == 1 else matrix
    if matrix.ndim != 2 or len(matrix) != k or not matrix.size or not np.isfinite(matrix).all():
        raise DataError(f"Each vector of H needs {k} finite numbers, one for each of {checks.names(result.data)}.")
    scaled = matrix * (result.scale / result.scale.max())[:, None]
    lengths = np.abs(scaled).max(axis=0)
    if not lengths.all() or np.linalg.matrix_rank(scaled / lengths, tol=1e-12) < matrix.shape[1]:
        raise DataError("The vectors of H are zero or linearly dependent. Remove or change one of them.")
    basis = np.linalg.qr(scaled / lengths)[0]
    whiten = np.linalg.inv(np.linalg.cholesky(basis.T @ result.m2 @ basis))
    stat = result.factor * float(np.linalg.eigvalsh(whiten @ basis.T @ result.m1 @ basis @ whiten.T)[-1])
    combinations = tuple(text.combination(vector, result.names) for vector in matrix.T)
    return Restriction(combinations, stat, null.pvalue(stat, matrix.shape[1], result.trend), result.nobs, result.trend)


def coefficient_set(
    result: Cotrending,
    left: int = 0,
    right: int = 1,
    *,
    level: float = 0.95,
    others_free: bool = False,
    critical: float | None = None,
) -> CoefficientSet:
    """The values of a for which the test does not reject that `left` - a × `right` is free of nonlinear trend.

    With θ = e(left) - a e(right), the set is the quadratic θ'(n^(1-α) M1 - c M2)θ ≤ 0.

    Parameters
    ----------
    result : Cotrending
        A result of `cotrend`.
    left : int
        The position, from 0, of the series with weight 1.
    right : int
        The position of the series with weight -a.
    level : float
        The set's confidence level.
    others_free : bool
        Whether further series may take any weight, which makes the set conservative. Otherwise they have none.
    critical : float, optional
        Replaces the exact critical value c, for instance by the paper's simulated one.

    Returns
    -------
    CoefficientSet

    Examples
    --------
    >>> from longrunlab import core
    >>> data = core.dataset("yoy:CPIAUCNS", "FEDFUNDS", start="1954-07", end=1994)
    >>> print(core.cotrending.coefficient_set(core.cotrend(data), level=0.9))
    [0.4597, 0.9808]
    """
    k = len(result.names)
    left, right = (checks.require_whole("A series' position", at, 0, k - 1) for at in (left, right))
    if left == right:
        raise DataError(f"{result.names[left]} is on both sides of the relation. Choose two different series.")
    size = 1 - as_coverage(level)
    source = result if critical is None and not (others_free and k > 2) else None
    critical = null.critical_value(1, size, result.trend) if critical is None else critical
    order = [left, right, *(i for i in range(k) if others_free and i not in (left, right))]
    trend, noise = (matrix[np.ix_(order, order)] for matrix in (result.factor * result.m1, critical * result.m2))
    sizes = np.sqrt(np.diag(trend + noise))
    units = result.scale[order] * sizes
    axes = np.diag(-units[0] / units[1:])
    line = Quadric(np.zeros(len(axes)), axes, (trend - noise) / np.outer(sizes, sizes)).project([0])
    return CoefficientSet(result.names[left], result.names[right], level, line.kind, line.intervals(0), source)


def coefficient_pvalues(result: Cotrending, values: npt.ArrayLike, left: int = 0, right: int = 1) -> checks.Array:
    """The test's p-value for `left` - a × `right` at each a in `values`.

    Parameters
    ----------
    result : Cotrending
        A result of `cotrend`.
    values : array_like
        The values of a.
    left : int
        The position, from 0, of the series with weight 1.
    right : int
        The position of the series with weight -a.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from longrunlab import core
    >>> data = core.dataset("yoy:CPIAUCNS", "FEDFUNDS", start="1954-07", end=1994)
    >>> core.cotrending.coefficient_pvalues(core.cotrend(data), [0.0, 1.0]).round(2)
    array([0.01, 0.09])
    """
    values = np.asarray(values, dtype=float).ravel()
    pair = np.ix_([left, right], [left, right])
    vectors = np.column_stack([np.ones(len(values)), -values * result.scale[right] / result.scale[left]])
    trend, noise = (np.sum(vectors @ matrix[pair] * vectors, axis=1) for matrix in (result.m1, result.m2))
    return np.array([null.pvalue(stat, 1, result.trend) for stat in result.factor * trend / noise])
