"""Whether a series drifts, and whether it is better seen in logs."""

import numpy as np

from .._inputs import Array

#: Drift is steady if the mean change has this t ratio, computed from the means of so many blocks.
_STEADY, _BLOCKS = 2.5, 10


def drift_sign(values: Array) -> int:
    """1 for a series that rises steadily, -1 for one that falls steadily, and otherwise 0."""
    if len(values) <= _BLOCKS:
        return 0
    means = np.array([block.mean() for block in np.array_split(np.diff(values / np.abs(values).max()), _BLOCKS)])
    return int(np.sign(means.mean())) if abs(means.mean()) * np.sqrt(_BLOCKS) > _STEADY * means.std(ddof=1) else 0


def needs_logs(values: Array) -> bool:
    """A series that does not even double is so nearly a linear function of its logarithm that logs change nothing."""
    return bool(values.max() / 2 > values.min()) and (grows_exponentially(values) or _straighter_in_logs(values))


def _straighter_in_logs(values: Array) -> bool:
    """For growth whose volatility falls, as that of US output did: the sizes of its changes then speak for levels."""
    if values.min() <= 0 or drift_sign(logs := np.log(values)) <= 0 or not rises_by(logs, 3):
        return False
    _, level, logged = np.corrcoef([np.arange(len(values)), values / values.max(), logs])[0]
    return bool(logged > level)


def grows_exponentially(values: Array) -> bool:
    """Whether a positive series grows steadily, and its log changes fit an AR(1) better (Box and Cox 1964).

    Without steady growth interest rates would qualify, and their look-alikes would explode.
    """
    if values.min() <= 0 or len(values) <= _BLOCKS:
        return False
    scaled = values / values.max()
    logged = np.log(values) - np.log(values.max())
    if drift_sign(logged) <= 0:
        return False

    def deviation(levels: Array) -> float:
        changes = np.diff(levels)
        design = np.column_stack([np.ones(len(changes) - 1), changes[:-1]])
        return float(np.std(changes[1:] - design @ np.linalg.lstsq(design, changes[1:])[0]))

    # The geometric mean is the Jacobian that puts the two likelihoods on one scale.
    return bool(deviation(logged) * np.exp(logged[2:].mean()) < deviation(scaled))


def rises_by(logs: Array, factor: float) -> bool:
    """Whether a series in logs keeps near a rising line, and its last tenth is at least `factor` times its first."""
    tenth = max(len(logs) // 10, 1)
    if logs[-tenth:].mean() - logs[:tenth].mean() < np.log(factor):
        return False
    return bool(np.corrcoef(np.arange(len(logs)), logs)[0, 1] > 0.85)
