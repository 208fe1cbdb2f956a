"""The tests on moving or growing windows, to show when a relation broke down."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .._inputs import Data, checks
from .methods import METHODS, Options, run_method

WINDOWS = 25
MIN_WINDOW = 40


def rolling_pvalues(z: Data, window: int, *, expanding: bool = False, options: Options | None = None) -> pd.DataFrame:
    """p-values by window end, a column for each test but the bootstrap; NaN where a test could not run.

    Up to 25 windows hold `window` observations, or start with that many and grow. LFST's q is scaled to each window,
    so that it keeps the same shortest period.
    """
    frame, options = checks.as_frame(z), options or Options()
    checks.require_length(frame, MIN_WINDOW + 10, "a rolling comparison")
    window = checks.require_whole("window", window, MIN_WINDOW, len(frame))
    ends = np.unique(np.linspace(window, len(frame), WINDOWS).round().astype(int))
    keys = [key for key in METHODS if key != "hallman"]
    rows = []
    for finished, end in enumerate(ends, 1):
        part = frame.iloc[0 if expanding else end - window : end]
        scaled = replace(options, q=max(round(options.q * len(part) / len(frame)), frame.shape[1] + 3))
        rows.append([run_method(key, part, scaled).pvalue for key in keys])
        if options.progress:
            options.progress(finished, len(ends))
    return pd.DataFrame(rows, frame.index[ends - 1], [METHODS[key].name for key in keys], dtype=float)
