"""The variance-stabilising step of AVAS (Tibshirani 1988)."""

import math

from .arrays import IntVector, Matrix, Vector
from .regression import centre
from .smoothers import average_ties, has_ties, plan_line, running_line

VARIANCE_WORK_ROWS = 9


def sort_by(key: Vector, order: IntVector, spare: IntVector) -> None:
    """Merge-sort `order` by `key`. Stretches that are in order already cost one comparison."""
    n = len(order)
    width = 1
    while width < n:
        middle = width
        while middle < n:
            if key[order[middle - 1]] > key[order[middle]]:
                start, end = middle - width, middle + width if middle + width < n else n
                for i in range(start, middle):
                    spare[i] = order[i]
                left, right = start, middle
                while left < middle:
                    target = left + right - middle
                    if right < end and key[order[right]] < key[spare[left]]:
                        order[target] = order[right]
                        right += 1
                    else:
                        order[target] = spare[left]
                        left += 1
            middle += 2 * width
        width *= 2


def smooth_broadly(x: Vector, y: Vector, span: int, out: Vector, work: Matrix) -> int:
    """A running line over `span` tenths of the points, where 8 stands for all of them. Returns the span.

    A span of 0 tries 3 to 8, and takes the widest whose leave-one-out error is within 1% of the least.
    """
    n = len(x)
    fit, spare, pooled, plan, inflation = work[0], work[1], work[2], work[3:], work[5]
    tied = has_ties(x)
    for j in range(n):
        pooled[j] = y[j]
    average_ties(x, pooled, tied)
    least = math.inf
    for tenths in range(span if span else 3, span + 1 if span else 9):
        half = n * tenths // 20 if tenths < 8 else n
        plan_line(x, half, 0, 1e-20, plan)
        running_line(x, pooled, half, 0, plan, fit, spare)
        # As in acepack, the line through all points treats y's mean of 0 as known, which favours it slightly.
        known = 1.0 / (n - 1) if tenths == 8 else 0.0
        score = 0.0
        for j in range(n):
            error = (y[j] - fit[j]) * inflation[j] - known * y[j]
            score += error * error
        least = score if score < least else least
        if score <= 1.01 * least:
            span = tenths
            for j in range(n):
                out[j] = fit[j]
    average_ties(x, out, tied)
    return span


def stabilise(
    theta: Vector, fitted: Vector, span: int, by_theta: IntVector, by_fit: IntVector, spare: IntVector, work: Matrix
) -> int:
    """Replace θ by g(θ), where g(t) = ∫ du / s(u) and log s(u) smooths log |θ − fitted| against the fitted values u.

    The integral is by trapezoids, and s is constant beyond the fitted values' range. `span` is passed to
    `smooth_broadly` and returned, so that the first iteration's choice serves the later ones.
    """
    n = len(theta)
    u, size, slope = work[0], work[1], work[2]
    sort_by(fitted, by_fit, spare)
    for j in range(n):
        u[j] = fitted[by_fit[j]]
        gap = abs(theta[by_fit[j]] - u[j])
        size[j] = math.log(gap if gap > 1e-10 else 1e-10)
    centre(size)
    span = smooth_broadly(u, size, span, slope, work[3:])
    for j in range(n):
        slope[j] = math.exp(-slope[j])
    k = 0
    area = 0.0
    for j in range(n):
        t = theta[by_theta[j]]
        while k + 1 < n and u[k + 1] <= t:
            area += 0.5 * (slope[k] + slope[k + 1]) * (u[k + 1] - u[k])
            k += 1
        step, height = t - u[k], slope[k]
        if step > 0.0 and k + 1 < n:
            height += 0.5 * (slope[k + 1] - slope[k]) * step / (u[k + 1] - u[k])
        theta[by_theta[j]] = area + step * height
    return span
