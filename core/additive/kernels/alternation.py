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
            transforms[v, j] = data[v, j]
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


def alternate(
    data: Matrix,
    order: IntMatrix,
    shapes: IntVector,
    window: int,
    avas: bool,
    tolerance: float,
    transforms: Matrix,
    history: Vector,
    ordered: Matrix,
    plans: Stack,
    gram: Matrix,
    indices: IntMatrix,
    work: Matrix,
) -> int:
    """Fit θ(y) = Σ φ(x) + e into `transforms`, and each iteration's R² into `history`. Returns the iterations used.

    It stops when the last three R² lie within `tolerance`, or `history` is full. It returns 0 if θ collapses to a
    constant. `order` sorts each row of `data`; the arguments after `history` are scratch space.
    """
    width, n = data.shape
    theta, fitted, target, new, rest = transforms[0], work[0], work[1], work[2], work[3:]
    by_fit, tied = indices[0], indices[2]
    for v in range(width):
        for j in range(n):
            ordered[v, j] = data[v, order[v, j]]
        tied[v] = has_ties(ordered[v])
        if v or not avas:
            plan_smoother(ordered[v], n if shapes[v] == LINEAR else window, plans[v])
    for j in range(n):
        by_fit[j] = order[1, j]
    start_linear(data, transforms, fitted, gram)

    # One pass of this loop smooths against one variable. Backfitting sweeps over the regressors until R² stops
    # rising. ACE then turns to y (v = 0); AVAS instead stabilises the variance, and ends its iteration on a backfit.
    v = 1
    sweeps = iterations = 0
    stabilised = False
    rsquared = before = 0.0
    while True:
        rows, current = order[v], transforms[v]
        for j in range(n):
            i = rows[j]
            target[j] = theta[i] - fitted[i] + current[i] if v else fitted[i]
        smooth(ordered[v], target, n if shapes[v] == LINEAR else window, tied[v] > 0, plans[v], new, rest)
        if shapes[v] == MONOTONE:
            make_monotone(new, rest)
        if v:
            centre(new)
        elif standardise(new) < 1e-12:
            return 0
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
            gain = abs(rsquared - before)
            before = rsquared
            if width > 2 and gain > tolerance and sweeps < MAX_SWEEPS:
                v = 1
                continue
            if not avas:
                v = 0
                continue
        if stabilised or not avas:
            history[iterations] = rsquared
            iterations += 1
            settled = iterations >= 3
            for back in range(3 if settled else 0):
                settled &= abs(history[iterations - 1 - back] - history[iterations - 1 - (back + 1) % 3]) <= tolerance
            if settled or iterations == len(history):
                return iterations
        if avas and shapes[0] != LINEAR:
            stabilise(theta, fitted, order[0], by_fit, indices[1], rest)
            if not standardise(theta) > 0.0:
                return 0
        v, sweeps, before, stabilised = 1, 0, rsquared, True


def alternate_many(
    data: Stack,
    order: IntStack,
    shapes: IntVector,
    window: int,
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
    """`alternate` for each sample of a batch."""
    for r in range(len(data)):
        iterations[r] = alternate(
            data[r], order[r], shapes, window, avas, tolerance, transforms[r], history[r],
            ordered, plans, gram, indices, work,
        )  # fmt: skip
