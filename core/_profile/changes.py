"""What a series' changes reveal: outliers, jumps, noise, interpolation and shifts in volatility."""

from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._inputs import Array, standardise
from .unit_roots import MIN_OBSERVATIONS

_REVERSAL, _VOLATILITY_RATIO = -0.3, 2.0
#: An outlier lies so many typical changes from its neighbours, and its square is this share of all the other squared
#: changes. The second condition spares a turbulent stretch, and values too small to sway a result.
_OUTLIER_SIZE, _OUTLIER_SHARE = 10.0, 0.25
#: The rows between the points of a slower series, and the largest ratio of its quiet changes to its loud ones.
_SLOWER, _QUIET = (2, 3, 4, 5, 12), 0.25


def outliers(values: Array) -> dict[int, float]:
    """The rows whose values stand far from their neighbours, each with the median of the five rows around it."""
    if len(values) < 20:
        return {}
    scale = np.abs(values).max()
    z = values / scale
    usual = np.median(sliding_window_view(np.pad(z, 2, mode="reflect"), 5), axis=1)
    # 1.645 turns the 90% quantile into a normal standard deviation. A lower quantile is 0 for a rate that is set.
    typical = np.quantile(np.abs(np.diff(z)), 0.9) / 1.645
    distance = np.abs(z - usual)
    far = distance > _OUTLIER_SIZE * typical
    if typical < 1e-12 or not far.any():
        return {}
    rest = np.sum(np.diff(np.where(far, usual, z)) ** 2)
    return {int(row): float(usual[row] * scale) for row in np.flatnonzero(far & (distance**2 > _OUTLIER_SHARE * rest))}


def is_interpolated(values: Array) -> bool:
    """Whether the news arrives only every few rows, as when a slower series is held, joined by lines or splined.

    Then the first, second or fourth differences are large at one place in the cycle, and near zero at most others.
    """
    if len(values) < MIN_OBSERVATIONS:
        return False
    scaled = values / np.abs(values).max()
    for order, period in product((1, 2, 4), _SLOWER):
        changes = np.diff(scaled, order)
        if (count := len(changes) // period) < 4:
            continue
        cycles = changes[: count * period].reshape(count, period)
        # Seasons move each place's centre, not its spread.
        sizes = np.abs(cycles - np.median(cycles, axis=0))
        quiet, loud = np.sort(sizes.mean(axis=0))[: period // 2].mean(), np.median(sizes, axis=0).max()
        # A few cycles can differ that much by chance.
        if loud > 1e-12 and quiet < _QUIET * min(count / 16, 1) * loud:
            return True
    return False


def is_noisy(values: Array) -> bool:
    """Whether much of each change is undone in the next period, as when noise lies on a smooth trend."""
    changes = standardise(np.diff(values / np.abs(values).max()))
    return bool(np.mean(changes[1:] * changes[:-1]) < _REVERSAL)


def jump_of(values: Array) -> int | None:
    """The row at which the series jumps, if it is stationary noise around one level shift; else None."""
    z, n = standardise(values), len(values)
    rows = np.arange(1, n)
    explained = z.cumsum()[:-1] ** 2 / (rows * (n - rows))
    at, lag = int(explained.argmax()), max(n // 25, 2)
    # Over a long lag, stationary noise changes with twice its own variance. Any further trend raises the ratio.
    noise_only = 1 - explained[at] < 0.6 * np.var(z[lag:] - z[:-lag])
    return at + 1 if noise_only and explained[at] > np.corrcoef(z, np.arange(n))[0, 1] ** 2 else None


def volatility_shift(values: Array) -> tuple[int, float] | None:
    """The row at which the typical size of the changes shifts, and the size after ÷ the size before; or None.

    The split lies in the middle 70% of the sample. The largest 2% of the changes are capped, so that a few outliers
    or a level shift do not count.
    """
    changes = np.diff(values / np.abs(values).max())
    n = len(changes)
    sizes = np.abs(changes - np.median(changes))
    if n < MIN_OBSERVATIONS or (cap := np.quantile(sizes, 0.98)) < 1e-12:
        return None
    totals = np.maximum(np.minimum(sizes, cap), 1e-3 * cap).cumsum()
    rows = np.arange(int(0.15 * n), int(0.85 * n))
    before, after = totals[rows - 1] / rows, (totals[-1] - totals[rows - 1]) / (n - rows)
    # Twice the log likelihood ratio of two Laplace scales against one.
    gain = 2 * (n * np.log(totals[-1] / n) - rows * np.log(before) - (n - rows) * np.log(after))
    best = int(gain.argmax())
    ratio = float(after[best] / before[best])
    return (int(rows[best]), ratio) if gain[best] > 12 and max(ratio, 1 / ratio) >= _VOLATILITY_RATIO else None
