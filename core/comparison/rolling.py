"""The tests and the long-run correlation on moving or growing windows, to show when a relation changed."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .._inputs import Data, checks
from .._profile import Profile, SeriesProfile
from ..covariability._estimate import pair_correlation
from ..errors import DataError
from ..simulate.runner import checkpoint
from .methods import METHODS, Options, run_method

WINDOWS = 25
MIN_WINDOW = 40


def rolling_pvalues(z: Data, window: int, *, expanding: bool = False, options: Options | None = None) -> pd.DataFrame:
    """p-values by window end, a column for each test but the bootstrap; NaN where a test could not run.

    Up to 25 windows hold `window` observations, or start with that many and grow. LFST's q is scaled to each window,
    so that it keeps the same shortest period.
    """
    frame, options = checks.as_frame(z), options or Options()
    ends = _window_ends(frame, window)
    window = int(ends[0])
    keys = [key for key in METHODS if key != "hallman"]
    rows = []
    for finished, end in enumerate(ends, 1):
        part = frame.iloc[0 if expanding else end - window : end]
        scaled = replace(options, q=max(round(options.q * len(part) / len(frame)), frame.shape[1] + 3))
        rows.append([run_method(key, part, scaled).pvalue for key in keys])
        checkpoint()
        if options.progress:
            options.progress(finished, len(ends))
    return pd.DataFrame(rows, frame.index[ends - 1], [METHODS[key].name for key in keys], dtype=float)


def rolling_correlations(
    frame: pd.DataFrame, window: int, *, changes: bool, expanding: bool = False, seed: int = 0
) -> dict[str, pd.DataFrame]:
    """For each series after the first, the first one's long-run slope on it and their correlation, by window end.

    Each comes with the ends of its 90% interval, and is NaN where it cannot be computed. The series are taken as they
    are, and as `changes` or not, in every window alike.
    """
    ends = _window_ends(frame, window)
    parts = [frame.iloc[0 if expanding else end - window : end] for end in ends]
    columns = [f"{quantity}{end}" for quantity in ("Slope", "Correlation") for end in ("", " from", " to")]
    first, *others = frame.columns
    return {
        name: pd.DataFrame(
            [_estimates(part[[first, name]], changes, seed) for part in parts], frame.index[ends - 1], columns
        )
        for name in others
    }


def _estimates(pair: pd.DataFrame, changes: bool, seed: int) -> list[float]:
    checkpoint()
    try:
        # A centred series is never taken in logs, which one window might otherwise call for.
        centred = checks.as_frame(pair - pair.mean())
        profiles = tuple(SeriesProfile(name, centred[name].to_numpy(), centred.index) for name in centred)
        found = pair_correlation(Profile(profiles), changes=changes, seed=seed)
    except DataError:
        return [np.nan] * 6
    return [found.slope, *found.slope_interval, found.correlation, *found.interval]


def _window_ends(frame: pd.DataFrame, window: int) -> np.ndarray:
    checks.require_length(frame, MIN_WINDOW + 10, "a rolling comparison")
    window = checks.require_whole("window", window, MIN_WINDOW, len(frame))
    return np.unique(np.linspace(window, len(frame), WINDOWS).round().astype(int))
