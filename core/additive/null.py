"""The bootstrap's model of a sample without cointegration."""

from collections.abc import Sequence

import numpy as np

from .._profile.growth import grows_exponentially
from ..errors import DataError
from ..simulate.lookalikes import Walks
from .batch import rescale
from .sample import Sample


def fit_walks(sample: Sample, logs: bool | Sequence[bool] | None) -> Walks:
    """Estimate `Walks`. With ``logs=None``, a series is taken in logs if it grows exponentially."""
    chosen = _choose_logs(sample, logs)
    levels = np.array([sample.logarithm(v) if log else rescale(sample.values[v]) for v, log in enumerate(chosen)])
    return Walks.fit(levels, chosen)


def _choose_logs(sample: Sample, logs: bool | Sequence[bool] | None) -> tuple[bool, ...]:
    if logs is None:
        return tuple(grows_exponentially(row) for row in sample.values)
    chosen = tuple(logs) if isinstance(logs, Sequence) else (logs,) * len(sample.names)
    if len(chosen) != len(sample.names) or any(log not in (False, True) for log in chosen):
        raise DataError(f"logs must be None, True, False or one of those two for each of {', '.join(sample.names)}.")
    return tuple(map(bool, chosen))
