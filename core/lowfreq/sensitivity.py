"""How a test's p-value depends on q, and its power on the alternative."""

from functools import partial

import numpy as np
import pandas as pd

from .._cosines import cosine_transform
from .._inputs import require_whole, standardise
from ..errors import DataError
from ..simulate.runner import replicate
from .cosines import q_range, shortest_period
from .exact import lfst_power, lfst_pvalue
from .favourable import least_direction
from .simulated import BATCH, draw_null, lfst_of, simulated_pvalue
from .statistic import Lfst

_MOST_POINTS = 60


def pvalue_over_q(test: Lfst, *, max_q: int | None = None) -> pd.DataFrame:
    """The same test at up to 60 values of q, its own among them.

    A q at which the terms have no variation along the cosines is left out. An estimated combination is estimated again
    at each q.

    Parameters
    ----------
    test : Lfst
        A result of `lfst`.
    max_q : int, optional
        By default the larger of 40 and twice the test's q, but at most a third of the sample.

    Returns
    -------
    pandas.DataFrame
        By q: LFST, p-value, Standard error and Shortest period.

    Examples
    --------
    >>> from longrunlab import core
    >>> test = core.lfst(core.load("UNRATE"))
    >>> core.lowfreq.pvalue_over_q(test, max_q=20).shape
    (19, 4)
    """
    index = test.terms.index
    low, high = q_range(index, test.r)
    top = min(max(40, 2 * test.q), test.nobs // 3) if max_q is None else require_whole("max_q", max_q, low)
    top = max(min(top, high), test.q)
    transform = cosine_transform(standardise((test.terms if test.series is None else test.series).to_numpy()), top)
    grid = {test.q, *np.linspace(low, top, _MOST_POINTS - 1).round().astype(int).tolist()}
    qs = sorted(q for q in grid if np.linalg.matrix_rank(transform[:q], tol=1e-11) == transform.shape[1])
    bases = [np.linalg.qr(transform[:q]).Q for q in qs]
    if test.estimated:
        bases = [basis @ least_direction(basis, test.b)[:, np.newaxis] for basis in bases]
    stats = [lfst_of(basis[..., np.newaxis], [len(basis)], test.b)[0, 0] for basis in bases]
    if test.r == 1:
        pvalues = [(lfst_pvalue(stat, q=q, b=test.b), 0.0) for stat, q in zip(stats, qs, strict=True)]
    else:
        draws = replicate(partial(draw_null, qs=qs, r=test.r, b=test.b), test.replications, seed=test.seed, batch=BATCH)
        pvalues = [simulated_pvalue(stat, column) for stat, column in zip(stats, draws.T, strict=True)]
    return pd.DataFrame(
        np.column_stack([stats, pvalues, [shortest_period(index, q) for q in qs]]),
        index=pd.Index(qs, name="q"),
        columns=["LFST", "p-value", "Standard error", f"Shortest period ({test.period_unit})"],
    )


def power_curve(test: Lfst) -> pd.DataFrame:
    """Exact power for B from 0 to 40, at the test's q, b and level, beside the envelope: the power with b = B.

    It is the power against a hypothesised vector. The test of an estimated combination has less.

    Parameters
    ----------
    test : Lfst
        A result of `lfst`.

    Returns
    -------
    pandas.DataFrame
        By B: Power and Envelope.

    Examples
    --------
    >>> from longrunlab import core
    >>> curve = core.lowfreq.power_curve(core.lfst(core.load("UNRATE")))
    >>> curve.loc[[0, 7], "Power"].round(2).tolist()
    [0.05, 0.36]
    """
    if test.r > 1:
        raise DataError(f"The exact power curve is for one vector, not {test.r}. Test a single vector.")
    size = 1 - test.level
    grid = np.concatenate([np.arange(0.0, 16), np.arange(16.0, 41, 2)])
    powers = [[lfst_power(B, q=test.q, b=b, size=size) for b in (test.b, B or test.b)] for B in grid]
    return pd.DataFrame(powers, index=pd.Index(grid, name="B"), columns=["Power", "Envelope"])
