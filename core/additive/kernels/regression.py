"""Least squares for the starting fit and the ADF statistic, and the bootstrap's autoregression."""

import math

from .arrays import IntMatrix, Matrix, Stack, Vector


def dot(a: Vector, b: Vector) -> float:
    """Σ a b, as two sums that the processor adds side by side."""
    n = len(a)
    even, odd = a[n - 1] * b[n - 1] * (n % 2), 0.0
    for j in range(n // 2):
        even += a[2 * j] * b[2 * j]
        odd += a[2 * j + 1] * b[2 * j + 1]
    return even + odd


def centre(values: Vector) -> None:
    total = 0.0
    for j in range(len(values)):
        total += values[j]
    mean = total / len(values)
    for j in range(len(values)):
        values[j] -= mean


def standardise(values: Vector) -> float:
    """Give `values` mean 0 and variance 1, unless they are constant. Returns their former standard deviation."""
    centre(values)
    deviation = math.sqrt(dot(values, values) / len(values))
    scale = 1.0 / deviation if deviation > 0.0 else 0.0
    for j in range(len(values)):
        values[j] *= scale
    return deviation


def eliminate(gram: Matrix) -> None:
    """Gaussian elimination on the upper triangle of [X y]'[X y]. Regressors that add nothing get a zero pivot.

    Afterwards row i holds the cross-products net of regressors 0 to i − 1, and the corner the residual sum of squares.
    """
    size = len(gram)
    for i in range(size):
        before = gram[i, i]
        for k in range(i):
            factor = gram[k, i] / gram[k, k] if gram[k, k] > 0.0 else 0.0
            for j in range(i, size):
                gram[i, j] -= factor * gram[k, j]
        if gram[i, i] <= 1e-13 * before:
            gram[i, i] = 0.0


def adf_statistics(series: Matrix, out: Vector, design: Matrix, gram: Matrix) -> None:
    """The ADF t statistic, with a constant, of each row of `series`; NaN where there is none.

    `design` is (lags + 2, n − lags − 1) and `gram` is (lags + 2, lags + 2).
    """
    lags, rows = len(design) - 2, design.shape[1]
    for r in range(len(series)):
        z = series[r]
        for i in range(lags + 2):
            # The lagged changes come first, then the level, then the current change.
            column, earlier = design[i], z[i if i < lags else lags :]
            later = earlier[1:]
            for t in range(rows):
                column[t] = earlier[t] if i == lags else later[t] - earlier[t]
            centre(column)
            for k in range(i + 1):
                gram[k, i] = dot(design[k], column)
        eliminate(gram)
        scale = gram[lags, lags] * gram[lags + 1, lags + 1] / (rows - lags - 2)
        out[r] = gram[lags, lags + 1] / math.sqrt(scale) if scale > 0.0 else math.nan


def rebuild(slopes: Stack, shocks: Matrix, drift: Vector, picks: IntMatrix, paths: Stack) -> None:
    """Levels whose changes, net of `drift`, follow a vector autoregression driven by the picked shocks.

    `slopes` is (lag, equation, series), `shocks` (date, series), `picks` (replication, n) and `paths` (replication,
    series, n). Each path arrives holding its first lags + 1 values.
    """
    order, width = len(slopes), len(drift)
    for r in range(len(paths)):
        path = paths[r]
        for t in range(order + 1, path.shape[1]):
            for v in range(width):
                change = drift[v] + shocks[picks[r, t], v]
                for lag in range(order):
                    for w in range(width):
                        change += slopes[lag, v, w] * (path[w, t - lag - 1] - path[w, t - lag - 2] - drift[w])
                path[v, t] = path[v, t - 1] + change
