"""The iterations of ACE (Breiman and Friedman 1985) and AVAS (Tibshirani 1988).

Arrays have a row for each variable: y in row 0, then the regressors.
"""

from .arrays import IntMatrix, IntStack, IntVector, Matrix, Stack, Vector
from .regression import centre, dot, eliminate, standardise
from .smoothers import SMOOTHER_WORK_ROWS, has_ties, make_monotone, plan_smoother, smooth
from .variance import VARIANCE_WORK_ROWS, stabilise

FREE, MONOTONE, LINEAR = 0, 1, 2
WORK_ROWS = 3 + max(SMOOTHER_WORK_ROWS, VARIANCE_WORK_ROWS)
MAX_SWEEPS = 20


def start_linear(data: Matrix, transforms: Matrix, fitted: Vector, gram: Matrix) -> None:
    """Start from the standardised y and its least-squares regression on x."""
    width, n = data.shape
    last = width - 1
    for v in range(width):
        for j in range(n):
            transforms[v, j] = data[v, j] - data[v, 0]
        standardise(transforms[v])
    for i in range(width):
        for k in range(i, width):
            gram[i, k] = dot(transforms[i + 1 if i < last else 0], transforms[k + 1 if k < last else 0])
    eliminate(gram)
    for j in range(n):
        fitted[j] = 0.0
    for back in range(last):
        i = last - 1 - back
        slope = gram[i, last] / gram[i, i] if gram[i, i] > 0.0 else 0.0
        for k in range(i):
            gram[k, last] -= slope * gram[k, i]
        for j in range(n):
            transforms[i + 1, j] *= slope
            fitted[j] += transforms[i + 1, j]


def has_settled(history: Vector, iterations: int, tolerance: float) -> bool:
    """Whether the last three R² lie within `tolerance` of each other."""
    if iterations < 3:
        return False
    a, b, c = history[iterations - 3], history[iterations - 2], history[iterations - 1]
    return abs(a - b) <= tolerance and abs(b - c) <= tolerance and abs(a - c) <= tolerance


def alternate(
    data: Stack,
    order: IntStack,
    shapes: IntVector,
    window: int,
    bass: int,
    avas: bool,
    tolerance: float,
    transforms: Stack,
    history: Matrix,
    iterations: IntVector,
    ordered: Matrix,
    plans: Stack,
    gram: Matrix,
    indices: IntMatrix,
    work: Matrix,
) -> None:
    """Fit θ(y) = Σ φ(x) + e to each sample of `data`, whose rows `order` sorts.

    Each sample fills its part of `transforms`, `history` (R² by iteration) and `iterations` (the number used, or 0 if
    θ collapsed to a constant). The later arguments are scratch space. This is one long function because Numba
    optimises a kernel afresh inside each of its callers, so another layer would add a fifth to the compilation.
    """
    count, width, n = data.shape
    fitted, target, new, rest = work[0], work[1], work[2], work[3:]
    by_fit, tied = indices[0], indices[2]
    for r in range(count):
        for v in range(width):
            for j in range(n):
                ordered[v, j] = data[r, v, order[r, v, j]]
            tied[v] = has_ties(ordered[v])
            if v or not avas:
                plan_smoother(ordered[v], n if shapes[v] == LINEAR else window, plans[v])
        for j in range(n):
            by_fit[j] = order[r, 1, j]
        start_linear(data[r], transforms[r], fitted, gram)

        # One pass of this loop smooths against one variable. Backfitting sweeps over the regressors until R² stops
        # rising. ACE then turns to y (v = 0); AVAS stabilises the variance instead, and backfits again.
        theta = transforms[r, 0]
        v, sweeps, done, span, rsquared, before, counting = 1, 0, 0, 0, 0.0, 0.0, not avas
        while True:
            rows, current = order[r, v], transforms[r, v]
            for j in range(n):
                i = rows[j]
                target[j] = theta[i] - fitted[i] + current[i] if v else fitted[i]
            smooth(ordered[v], target, n if shapes[v] == LINEAR else window, bass, tied[v] > 0, plans[v], new, rest)
            if shapes[v] == MONOTONE:
                make_monotone(new, rest)
            if v:
                centre(new)
            elif standardise(new) < 1e-12:
                done = 0
                break
            for j in range(n):
                i = rows[j]
                target[j] = theta[i] - fitted[i] + current[i] - new[j] if v else new[j] - fitted[i]
            score = 1.0 - dot(target, target) / n
            # A smoother is no projection, so ACE keeps a new φ only if it fits better.
            if avas or v == 0 or score > rsquared:
                rsquared = score
                for j in range(n):
                    i = rows[j]
                    if v:
                        fitted[i] += new[j] - current[i]
                    current[i] = new[j]
            if 0 < v < width - 1:
                v += 1
                continue
            if v:
                sweeps += 1
                again = width > 2 and abs(rsquared - before) > tolerance and sweeps < MAX_SWEEPS
                before = rsquared
                if again or not avas:
                    v = 1 if again else 0
                    continue
            if counting:
                history[r, done] = rsquared
                done += 1
                if done == history.shape[1] or has_settled(history[r], done, tolerance):
                    break
            if avas and shapes[0] != LINEAR:
                span = stabilise(theta, fitted, span, order[r, 0], by_fit, indices[1], rest)
                standardise(theta)
            v, sweeps, before, counting = 1, 0, rsquared, True
        iterations[r] = done
