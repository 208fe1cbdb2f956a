"""Gregory and Hansen's (1996) ADF* statistic: the lowest ADF statistic of the gap over the dates of one shift."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inputs import Array, Data, periods, require_choice, require_whole
from ..errors import DataError
from ..results import Result
from ..text import counted
from ._gaps import MAX_LAGS, choose_lags, reversion_from
from ._sample import checked, standardised
from ._shifts import KINDS, MIN_ROWS, ROWS_EACH, TINY, Kind, Regressors, Rows, candidates

MODELS = {"level": "Level shift (C)", "slopes": "Regime shift (C/S)"}
#: Their Table 1: asymptotic critical values at 1%, 5% and 10%, for one to four series on the right.
_CRITICAL = {
    "level": ((-5.13, -4.61, -4.34), (-5.44, -4.92, -4.69), (-5.77, -5.28, -5.02), (-6.05, -5.56, -5.31)),
    "slopes": ((-5.47, -4.95, -4.68), (-5.97, -5.50, -5.23), (-6.51, -6.00, -5.75), (-6.92, -6.41, -6.17)),
}
#: Dates whose cross-products are held at once.
_CHUNK = 2000


@dataclass(frozen=True, eq=False)
class GregoryHansen(Result):
    """`path` is the ADF statistic for a shift at each date, which is the first of the new relation.

    `critical_values` are the published ones by size. There are none for six series.
    """

    path: pd.Series
    kind: Kind
    lags: int
    nobs: int
    critical_values: dict[float, float]

    null_hypothesis = "The series are not cointegrated, with or without a shift."
    _figure = "_breaks.gregory_hansen_path"

    @property
    def stat(self) -> float:
        return float(self.path.min())

    @property
    def date(self) -> pd.Period | int:
        """Where the statistic is lowest. It estimates the shift's date less well than `find_break` does."""
        return self.path.index[self.path.argmin()]

    def summary(self) -> str:
        """The result as text."""
        critical = ", ".join(f"{value:.2f} ({size:.0%})" for size, value in self.critical_values.items())
        return (
            f"Gregory-Hansen ADF* = {self.stat:.3f} at {periods.label(self.date)}: {MODELS[self.kind]}, "
            f"{counted(self.lags, 'lag')}, {self.nobs} observations\nNull: {self.null_hypothesis}\n"
            f"Critical values: {critical or 'none are published for six series'}\n"
            "A relation that never shifted rejects too, so this is no test of a break."
        )


def gregory_hansen(z: Data, *, kind: Kind = "level", lags: int | None = None) -> GregoryHansen:
    """Gregory and Hansen's test of no cointegration, against cointegration with one shift at an unknown date.

    The first series is regressed on the others, exactly as given, with a shift at each date in the middle 70% of the
    sample. The statistic is the lowest ADF statistic of the residuals.

    Parameters
    ----------
    z : array or DataFrame
        2 to 6 series in columns, oldest row first. At least 40 observations, and 15 for each series.
    kind : {"level", "slopes"}
        Their model C, in which the constant shifts, or C/S, in which the slopes do too.
    lags : int or None
        Lagged changes in the ADF regression, the same at every date. None takes Hannan and Quinn's choice at the date
        that fits best.

    Returns
    -------
    GregoryHansen
        With `stat`, `date`, `critical_values` and `path`.

    Examples
    --------
    >>> from longrunlab import core
    >>> test = core.breaks.gregory_hansen(core.dataset("GS10", "TB3MS", end=2015), lags=2)
    >>> test.stat < test.critical_values[0.05]
    True
    """
    require_choice("kind", kind, KINDS)
    return of_checked(checked(z, "the Gregory-Hansen test", ROWS_EACH, MIN_ROWS), kind, lags)


def of_checked(frame: pd.DataFrame, kind: Kind, lags: int | None) -> GregoryHansen:
    values, (n, width) = standardised(frame), frame.shape
    regressors, rows = Regressors.of(values[None, 1:]), candidates(n)
    plain = regressors.residuals(values[:1])
    best = regressors.best(plain, kind)[1][0]
    if best @ best < 1e-12 * (plain[0] @ plain[0]):
        raise DataError("With one shift the relation is exact, so its gap has no ADF statistic.")
    lags = choose_lags(best) if lags is None else require_whole("lags", lags, 0, min(2 * MAX_LAGS, rows.start - 2))
    terms = np.vstack([plain / np.linalg.norm(plain), regressors.basis[0]]).T
    path = pd.Series(_adf_path(terms, kind, lags), frame.index[rows], name="ADF")
    published = _CRITICAL[kind][width - 2] if width < 6 else ()
    return GregoryHansen(path, kind, lags, n, dict(zip((0.01, 0.05, 0.1), published, strict=False)))


def _adf_path(terms: Array, kind: Kind, lags: int) -> Array:
    """The ADF statistic at each candidate, from (n, 1 + regressors) `terms`.

    On either side of a date the gap is a weighted sum of the terms. So its products with its own past follow from
    running sums of the terms' products, and no date's gap is ever built.
    """
    n, order = len(terms), lags + 1
    rows = np.arange(n + 1)[candidates(n)]
    first, second = _weights(terms, rows, kind)
    products = np.column_stack([_lagged_products(terms, rows, first, second, lag) for lag in range(order + 1)])
    # From u(t), u(t−1), ... to the lagged changes, the lagged level and the change.
    identity = np.eye(order + 1)
    changes = identity[:-1] - identity[1:]
    to_design = np.vstack([changes[1:], identity[1], changes[0]])
    distance = np.abs(np.subtract.outer(np.arange(order + 1), np.arange(order + 1)))
    statistics = []
    for start in range(0, len(rows), _CHUNK):
        part = slice(start, start + _CHUNK)
        # Those products treat the gap as zero outside the sample. The regression leaves out the rows that reach there.
        head = np.pad(first[part] @ terms[:order].T, ((0, 0), (order, 0)))
        tail = np.pad(second[part] @ terms[-order:].T, ((0, 0), (0, order)))
        ends = np.stack([end[:, t : t + order + 1][:, ::-1] for end in (head, tail) for t in range(order)], axis=1)
        moments = products[part][:, distance] - ends.mT @ ends
        statistics.append(reversion_from(to_design @ moments @ to_design.T, n - order).adf)
    return np.concatenate(statistics)


def _weights(terms: Array, rows: Rows, kind: Kind) -> tuple[Array, Array]:
    """(candidate, term): the weights that give the gap before each date, and from it on."""
    plain, basis = terms[:, 0], terms[:, 1:]
    if kind == "level":
        steps = basis.cumsum(axis=0)[rows - 1]
        shift = plain.cumsum()[rows - 1] / np.maximum(rows - np.sum(steps**2, axis=1), TINY * len(terms))
        second = shift[:, None] * steps
        first = second.copy()
        first[:, 0] -= shift / basis[0, 0]
    else:
        moments = (basis[:, :, None] * basis[:, None]).cumsum(axis=0)[rows - 1]
        scores, identity = (basis * plain[:, None]).cumsum(axis=0)[rows - 1, :, None], np.eye(basis.shape[1])
        first = -np.linalg.solve(moments + TINY * identity, scores)[..., 0]
        second = np.linalg.solve((1 + TINY) * identity - moments, scores)[..., 0]
    return np.insert(first, 0, 1, axis=1), np.insert(second, 0, 1, axis=1)


def _lagged_products(terms: Array, rows: Rows, first: Array, second: Array, lag: int) -> Array:
    """Σ u(t) u(t + lag) for a shift at each of `rows`: the pairs before it, those after it, and those astride it."""
    sums = (terms[: len(terms) - lag, :, None] * terms[lag:, None]).cumsum(axis=0)
    total = np.einsum("ci,cij,cj->c", first, sums[rows - lag - 1], first)
    total += np.einsum("ci,cij,cj->c", second, sums[-1] - sums[rows - 1], second)
    return total + np.einsum("ci,cij,cj->c", first, sums[rows - 1] - sums[rows - lag - 1], second)
