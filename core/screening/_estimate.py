"""From many series to a row for each."""

from collections.abc import Hashable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .._inputs import Data, as_frame, periods, require_between, require_whole
from .._profile import SeriesProfile, together
from ..covariability._estimate import MAX_Q, MIN_Q, pair_correlation
from ..errors import DataError
from ..simulate.runner import Progress, checkpoint, run_tasks
from ._candidates import Candidates, without_remedy
from ._columns import from_data
from ._result import Screen

#: A task takes about a fifth of a second.
_BATCH = 20
#: The row of a series that cannot be used. It also gives the columns' order and types.
_BLANK = {
    "correlation": np.nan,
    "low": np.nan,
    "high": np.nan,
    "pvalue": np.nan,
    "of": "",
    "start": "",
    "end": "",
    "nobs": 0,
    "broken": False,
    "note": "",
    "reason": "",
}


def screen(
    z: Data,
    target: str | int,
    *,
    fdr: float = 0.1,
    q: int = 12,
    seed: int = 0,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Screen:
    """Which of many series move with one of them in the long run, allowing for how many are tried.

    Each series gets its `long_run_correlation` with the target, over the longest unbroken stretch of the dates that the
    two share. Benjamini and Hochberg's rule then decides which are found. A series that cannot be used is listed with
    its reason.

    Parameters
    ----------
    z : DataFrame, array, dict of Series, or what `read_table` returns
        The series in columns, oldest row first. They may have missing values, and differ in span and frequency.
    target : str or int
        The name of one series, or else its position from 0.
    fdr : float
        The false discovery rate: the expected share of the series found that are unrelated to the target.
    q : int
        The number of cosines, from 4 to 100.
    seed : int
        The same seed gives the same posterior draws.
    jobs : int
        The number of processes, or -1 for every core. An enclosing ``joblib.parallel_config`` picks the back end.
    progress : callable, optional
        Called with the number of series finished and their total.

    Returns
    -------
    Screen
        Its `table` has a row for each other series, by name, with `correlation`, the 90% interval from `low` to
        `high`, `pvalue` and `found`. `verdicts()` asks whether the gaps of the pairs found close.

    Examples
    --------
    >>> from longrunlab import core
    >>> series = {name: core.load(name) for name in ("GS10", "TB3MS", "UNRATE", "GDPC1")}
    >>> result = core.screen(series, "GS10")
    >>> result.found, result.tried
    (('TB3MS',), 3)
    """
    fdr = checked_fdr(fdr)
    q, seed = require_whole("q", q, MIN_Q, MAX_Q), require_whole("seed", seed, 0)
    candidates = from_data(z, target)
    return Screen(candidates, correlations(candidates, q=q, seed=seed, jobs=jobs, progress=progress), fdr, q)


def checked_fdr(fdr: float) -> float:
    return require_between("fdr", fdr, 0, 1)


def correlations(
    candidates: Candidates, *, q: int = 12, seed: int = 0, jobs: int = 1, progress: Progress | None = None
) -> pd.DataFrame:
    """A row for each candidate. None depends on the other candidates, or on the false discovery rate."""
    candidates.alone()
    names, rows = list(candidates.picks), []
    batches = (candidates.only(names[start : start + _BATCH]) for start in range(0, len(names), _BATCH))
    for batch in run_tasks([partial(_rows, batch, q, seed) for batch in batches], jobs=jobs):
        rows += batch
        if progress:
            progress(len(rows), len(names))
        checkpoint()
    rows += [_BLANK | {"reason": without_remedy(reason)} for reason in candidates.unread.values()]
    return pd.DataFrame(rows, pd.Index([*names, *candidates.unread], name="series"), list(_BLANK))


def _rows(candidates: Candidates, q: int, seed: int) -> list[dict[str, Any]]:
    known: dict[Hashable, SeriesProfile] = {}
    return [_BLANK | _row(candidates, name, q, seed, known) for name in candidates.picks]


def _row(candidates: Candidates, name: str, q: int, seed: int, known: dict[Hashable, SeriesProfile]) -> dict[str, Any]:
    """`known` keeps the target's profiles, since most pairs share their dates."""
    try:
        selection, data = candidates.pair(name)
        frame = as_frame(data.frame)
        columns = zip(frame.columns, frame.to_numpy().T, strict=True)
        target, other = (SeriesProfile(label, values, frame.index) for label, values in columns)
        target = known.setdefault((target.name, frame.index[0], target.given.tobytes()), target)
        found = pair_correlation(together(target, other), q=q, seed=seed)
    except DataError as error:
        return {"reason": without_remedy(str(error))}
    index = data.frame.index
    return {
        "correlation": found.correlation,
        "low": found.interval[0],
        "high": found.interval[1],
        "pvalue": found.pvalue,
        "of": found.subject,
        "start": periods.label(index[0]),
        "end": periods.label(index[-1]),
        "nobs": len(index),
        "broken": selection.gaps != candidates.selection.gaps,
        "note": " ".join([*map(without_remedy, data.warnings), *(each.sentence for each in other.outliers)]),
    }
