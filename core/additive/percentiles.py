"""The Monte Carlo experiments behind Tables 1 to 3: residual ADF statistics of walks that are not cointegrated."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from .._inputs import Array, require_choice, require_whole
from ..results import Result
from ..simulate.runner import Progress, checked_replications, replicate
from .batch import Settings, Shape, adf_batch, least_squares, residual_batch

OBSERVATIONS, LAGS = 100, 4
BETAS = {"β = 0": 0.0, "β = 0.333": 1 / 3, "β = 3": 3.0}
WINDOWS = tuple(range(9, 50, 5))
REGRESSORS = (1, 2, 3, 4)
PERCENTILES: tuple[int, ...] = (5, 10, 20, 50, 80, 90, 95)
LINEAR_PERCENTILES = (1, *PERCENTILES, 99)


@dataclass(frozen=True, eq=False)
class PercentileTables(Result):
    """`cells` has a row per number: Table, Panel, Row, Percentile, Value and its simulation standard Error.

    As in the paper, the statistics' sign is reversed, so the 95th percentile is the 5% critical value.
    """

    replications: int
    seed: int
    monotone: bool | None
    bass: int
    cells: pd.DataFrame = field(repr=False)
    ace_bass: int | None = None
    _figure = "additive.percentile_figure"

    def summary(self) -> str:
        shapes = {
            True: "monotone transforms",
            False: "free transforms",
            None: "transforms that are free for fixed windows and monotone for the supersmoother",
        }
        return (
            f"Tables 1 to 3 from {self.replications:,} draws of {OBSERVATIONS} observations, with seed {self.seed} and "
            f"{shapes[self.monotone]}." + ("" if self.ace_bass is None else f" ACE has a bass of {self.ace_bass}.")
        )


def percentile_tables(
    *,
    replications: int = 1000,
    monotone: bool | None = None,
    bass: int = Settings.bass,
    ace_bass: int | None = None,
    seed: int = 0,
    jobs: int = 1,
    progress: Progress | None = None,
) -> PercentileTables:
    """Recompute Tables 1 (ADF), 2 (rank ADF) and 3 (both, after OLS on one to four independent walks).

    In Tables 1 and 2, x and u are independent Gaussian walks and y = β x + u. All rows share the same draws.

    Parameters
    ----------
    replications : int
        Draws, at least 100.
    monotone : bool, optional
        Makes all transforms monotone, or all free. The paper says that every transform was monotone, but its
        fixed-window rows agree only with free ones. So by default those are free and the supersmoother's monotone.
    bass : int
        As in `ace`.
    ace_bass : int, optional
        Replaces `bass` for ACE alone. The paper's numbers point to 0.
    seed, jobs : int
        The result depends on the seed, and never on the number of threads.
    progress : callable, optional
        Called with the draws done and their total.

    Returns
    -------
    PercentileTables

    Examples
    --------
    >>> from longrunlab import core
    >>> len(core.additive.percentile_tables(replications=100).cells)
    548
    """
    replications, seed = checked_replications(replications, 100), require_whole("seed", seed, 0)
    require_choice("monotone", monotone, (None, False, True))
    bass = require_whole("bass", bass, 0, 10)
    fits = _fits(monotone, bass, bass if ace_bass is None else require_whole("ace_bass", ace_bass, 0, 10))
    draws = replicate(partial(_draw, fits), replications, seed=seed, jobs=jobs, prefer="threads", progress=progress)
    # A monotone fit can collapse to a constant, and then has no statistic.
    columns = [[column[np.isfinite(column)] for column in pair] for pair in draws.transpose(1, 2, 0)]
    cells = []
    for kind, statistic in enumerate(("ADF", "Rank ADF")):
        places = [(kind + 1, panel, row, PERCENTILES) for panel, row in fits]
        places += [(3, statistic, f"{k} regressor{'s' * (k > 1)}", LINEAR_PERCENTILES) for k in REGRESSORS]
        for (table, panel, row, percentiles), pair in zip(places, columns, strict=True):
            cells += [(table, panel, row, percent, *_percentile(-pair[kind], percent)) for percent in percentiles]
    frame = pd.DataFrame(cells, columns=["Table", "Panel", "Row", "Percentile", "Value", "Error"])
    ordered = frame.sort_values("Table", kind="stable", ignore_index=True)
    return PercentileTables(replications, seed, monotone, bass, ordered, ace_bass)


def _fits(monotone: bool | None, bass: int, ace_bass: int) -> dict[tuple[str, str], Settings]:
    fixed: Shape = "monotone" if monotone else "free"
    variable: Shape = fixed if monotone is not None else "monotone"
    rows = {f"ACE, window {window}": Settings("ace", window, (fixed, fixed)) for window in WINDOWS}
    rows["ACE, supersmoother"] = Settings("ace", None, (variable, variable), ace_bass)
    rows["AVAS, supersmoother"] = Settings("avas", None, (variable, variable), bass)
    fits = {(panel, row): settings for panel in BETAS for row, settings in rows.items()}
    return {**fits, ("β = 3", "OLS"): least_squares(2)}


def _draw(fits: dict[tuple[str, str], Settings], rng: np.random.Generator, count: int) -> Array:
    """(count, row, 2): the ADF and rank ADF statistics of every fit, then of every OLS regression of Table 3."""
    walks = rng.normal(size=(count, 1 + max(REGRESSORS), OBSERVATIONS)).cumsum(axis=2)
    u, x = walks[:, 0], walks[:, 1]
    residuals = [residual_batch(np.stack([BETAS[panel] * x + u, x], 1), fit) for (panel, _), fit in fits.items()]
    residuals += [residual_batch(walks[:, : k + 1], least_squares(k + 1)) for k in REGRESSORS]
    stacked = np.stack(residuals, axis=1).reshape(-1, OBSERVATIONS)
    ranks = np.where(np.isnan(stacked), np.nan, stacked.argsort().argsort())
    return np.column_stack([adf_batch(stacked, LAGS), adf_batch(ranks, LAGS)]).reshape(count, -1, 2)


def _percentile(draws: Array, percent: int) -> tuple[float, float]:
    """A sample percentile and its standard error, read from the width of its 95% interval of order statistics."""
    p = percent / 100
    spread = float(np.sqrt(p * (1 - p) / len(draws)))
    below, above = max(p - 1.96 * spread, 0), min(p + 1.96 * spread, 1)
    low, value, high = np.quantile(draws, [below, p, above])
    return float(value), float((high - low) / (above - below) * spread)
