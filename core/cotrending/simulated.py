"""The data-dependent null distribution of section 5.2."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from .._inputs import Array
from ..results import HypothesisTest, Part, as_size
from ..simulate.runner import Progress, replicate
from .null import Trend
from .rank import chosen_rank, remove_trend
from .result import Cotrending

#: Longer samples are simulated on this many points, as in the paper's own tables.
GRID = 500


@dataclass(frozen=True, eq=False)
class SimulatedNull(HypothesisTest):
    """p-values for r = 1..k that condition on the estimated trends, and their simulation standard errors.

    `stat`, `pvalue` and `null_hypothesis` are those of r = 1.
    """

    _figure = "results.simulated_null_figure"

    statistics: Array
    pvalues: Array
    errors: Array
    critical_values: Array
    replications: int
    seed: int
    nobs: int = 0
    null_hypothesis: str = "Some combination of the series has no nonlinear trend."

    @property
    def stat(self) -> float:
        return float(self.statistics[0])

    @property
    def pvalue(self) -> float:
        return float(self.pvalues[0])

    def rank(self, size: float = 0.05) -> int:
        """The last r before the first rejection."""
        return chosen_rank(self.pvalues, as_size(size))

    def table(self) -> pd.DataFrame:
        columns = {
            "Statistic": self.statistics,
            "5% critical value": self.critical_values,
            "p-value": self.pvalues,
            "Simulation error": self.errors,
        }
        return pd.DataFrame(columns, pd.RangeIndex(1, len(self.pvalues) + 1, name="Null: r vectors"))

    def _parts(self) -> Iterator[Part]:
        yield f"Simulated null, {self.replications} draws, seed {self.seed}"
        yield self.table()
        yield f"Null for r = 1: {self.null_hypothesis}\n{self._decision()}"


def simulated_null(
    result: Cotrending, *, replications: int = 2000, seed: int = 0, progress: Progress | None = None
) -> SimulatedNull:
    """p-values that condition on the estimated trends, which have far more power than the tabulated ones.

    r simulated bridges are regressed on the k - r estimated trends, and the statistic is the residuals' largest
    eigenvalue. The paper regresses on all k components of F̂. Under the null r of them are noise, and a regression
    takes no account of their being small, so only the k - r trending directions of Theorem 1 are used here.

    Parameters
    ----------
    result : Cotrending
        A result of `cotrend`.
    replications : int
        The number of simulated draws.
    seed : int
        The seed of the draws.
    progress : callable, optional
        Called with (finished, total) as the work advances.

    Returns
    -------
    SimulatedNull

    Examples
    --------
    >>> from longrunlab import core
    >>> data = core.dataset("yoy:CPIAUCNS", "FEDFUNDS", start="1954-07", end=1994)
    >>> core.cotrending.simulated_null(core.cotrend(data), replications=500).rank()
    0
    """
    points = min(result.nobs, GRID)
    rows = np.arange(1, points + 1) * result.nobs // points
    trends = np.linalg.qr(result.partial_sums[rows] @ result.directions[:, ::-1])[0]
    draws = replicate(partial(_draw, trends, result.trend), replications, seed=seed, progress=progress)
    pvalues = (1 + np.sum(draws >= result.statistics, axis=0)) / (1 + replications)
    errors = np.sqrt(pvalues * (1 - pvalues) / replications)
    critical = np.quantile(draws, 0.95, axis=0)
    return SimulatedNull(
        result.statistics, pvalues, errors, critical, replications, seed, result.nobs, result.null_hypothesis
    )


def _draw(trends: Array, trend: Trend, rng: np.random.Generator, count: int) -> Array:
    """`trends` has orthonormal columns, the most trending first."""
    points, k = trends.shape
    bridges = np.cumsum(remove_trend(rng.standard_normal((count, k, points)), trend, axis=2), axis=2) / points
    moments, loadings = bridges @ bridges.transpose(0, 2, 1), bridges @ trends
    largest = []
    for r in range(1, k + 1):
        explained = loadings[:, :r, : k - r]
        largest.append(np.linalg.eigvalsh(moments[:, :r, :r] - explained @ explained.transpose(0, 2, 1))[:, -1])
    return np.column_stack(largest)
