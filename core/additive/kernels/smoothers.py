"""Running-line smoothers of y on a sorted x, in O(n).

The line fitted to a window, evaluated at x(j), is a(j) Σ y + b(j) Σ (x − pivot) y. The weights depend on x alone, so
they are computed once, as a `plan`, and serve every iteration of ACE or AVAS.
"""

from .arrays import Matrix, Vector

#: Friedman's (1984) three spans, as shares of the sample.
TWEETER, MIDRANGE, WOOFER = 0.05, 0.2, 0.5
#: A plan's rows for one span are a, b and 1 / (1 − leverage); the supersmoother has three spans.
PLAN_ROWS = 9
SMOOTHER_WORK_ROWS = 8


def window_sums(x: Vector, y: Vector, half: int, edge: int, recentre: float, level: Vector, cross: Vector) -> None:
    """Σ u and Σ (x − pivot) u over each window j ± half, where u = y − recentre × pivot.

    Consecutive windows share a pivot that lies in all of them, and are summed outwards from it. Nothing is ever
    subtracted from a running sum, so an outlier costs no accuracy outside its own windows. The first and last
    `edge` points reuse the nearest window; with ``edge = 0`` the windows are cut short at the ends instead.
    """
    n = len(x)
    start, stop = edge, n - edge
    while start < stop:
        end = start + 2 * half + 1 if start + 2 * half + 1 < stop else stop
        i = start + half if start + half < n else n - 1
        pivot = x[i]
        shift = recentre * pivot
        total = moment = 0.0
        while i >= 0 and i >= start - half:
            total += y[i] - shift
            moment += (x[i] - pivot) * (y[i] - shift)
            if i + half < end:
                level[i + half], cross[i + half] = total, moment
            i -= 1
        for j in range(start, half if half < end else end):
            level[j], cross[j] = total, moment
        total = moment = 0.0
        for j in range(start + 1, end):
            i = j + half
            if i < n:
                total += y[i] - shift
                moment += (x[i] - pivot) * (y[i] - shift)
            level[j] += total
            cross[j] += moment
        start = end
    for j in range(edge):
        level[j], cross[j] = level[edge], cross[edge]
        level[stop + j], cross[stop + j] = level[stop - 1], cross[stop - 1]


def plan_line(x: Vector, half: int, edge: int, floor: float, plan: Matrix) -> None:
    """The weights of one running line. A window whose Σ (x − mean)² is at most `floor` gets a flat line."""
    n = len(x)
    first, second, inflation = plan[0], plan[1], plan[2]
    window_sums(x, x, half, edge, 1.0, first, second)
    start = edge
    for j in range(n):
        if start + 2 * half < j < n - edge:
            start = j
        pivot = x[start + half if start + half < n else n - 1]
        count = 2 * half + 1 if edge else (j + half + 1 if j + half < n else n) - (j - half if j > half else 0)
        share = 1.0 / count
        mean = first[j] * share
        spread = second[j] - first[j] * mean
        distance = x[j] - pivot - mean
        gain = distance / spread if spread > floor else 0.0
        first[j], second[j] = share - gain * mean, gain
        slack = 1.0 - share - gain * distance
        inflation[j] = 1.0 / slack if slack > 1e-12 else 0.0


def running_line(x: Vector, y: Vector, half: int, edge: int, plan: Matrix, out: Vector, spare: Vector) -> None:
    """Each window's least-squares line at its own point."""
    window_sums(x, y, half, edge, 0.0, out, spare)
    first, second = plan[0], plan[1]
    for j in range(len(x)):
        out[j] = first[j] * out[j] + second[j] * spare[j]


def average_ties(x: Vector, y: Vector, tied: bool) -> None:
    """Replace y by its mean over each run of equal x, if x has any."""
    start = 0
    total = 0.0
    for j in range(len(x) if tied else 0):
        total += y[j]
        if j + 1 == len(x) or x[j + 1] != x[j]:
            for i in range(start, j + 1):
                y[i] = total / (j + 1 - start)
            start, total = j + 1, 0.0


def has_ties(x: Vector) -> bool:
    repeats = 0
    for j in range(len(x) - 1):
        repeats += x[j] == x[j + 1]
    return repeats > 0


def half_width(span: int, n: int) -> int:
    """Points on each side for the supersmoother's span number 0, 1 or 2."""
    half = int(0.5 * (TWEETER if span == 0 else MIDRANGE if span == 1 else WOOFER) * n + 0.5)
    return half if half > 2 else 2


def plan_smoother(x: Vector, window: int, plan: Matrix) -> None:
    """The plan of the fixed-window smoother, or of the supersmoother if `window` is 0."""
    n = len(x)
    if window:
        plan_line(x, window, 0, 0.0, plan)
        return
    # Friedman treats x as constant in a window where it varies by under a thousandth of its interquartile range.
    low, high = n // 4 - 1, 3 * (n // 4) - 1
    while x[high] <= x[low] and high - low < n - 1:
        low, high = low - (low > 0), high + (high < n - 1)
    scale = 1e-3 * (x[high] - x[low])
    for span in range(3):
        half = half_width(span, n)
        plan_line(x, half, half, scale * scale, plan[3 * span :])


def smooth(x: Vector, y: Vector, window: int, bass: int, tied: bool, plan: Matrix, out: Vector, work: Matrix) -> None:
    """Hallman's fixed-window smoother, or Friedman's supersmoother if `window` is 0. Overwrites y at ties.

    The supersmoother fits three spans, picks at each point the one whose smoothed leave-one-out error is least,
    smooths those picks, interpolates between the fits, and smooths the result with the shortest span.
    A `bass` from 1 to 10 moves each pick towards the longest span by (least error / its error) ** (10 − bass).
    """
    n = len(x)
    spare, error, local, least, best = work[3], work[4], work[5], work[6], work[7]
    average_ties(x, y, tied)
    if window:
        running_line(x, y, window, 0, plan, out, spare)
        average_ties(x, out, tied)
        return
    short, middle, middle_plan = half_width(0, n), half_width(1, n), plan[3:]
    for span in range(3):
        half, fit, inflation = half_width(span, n), work[span], plan[3 * span + 2]
        running_line(x, y, half, half, plan[3 * span :], fit, spare)
        previous = 0.0
        for j in range(n):
            if inflation[j] > 0.0:
                previous = abs(y[j] - fit[j]) * inflation[j]
            error[j] = previous
        average_ties(x, fit, tied)
        running_line(x, error, middle, middle, middle_plan, local, spare)
        average_ties(x, local, tied)
        share = TWEETER if span == 0 else MIDRANGE if span == 1 else WOOFER
        for j in range(n):
            if span == 0 or local[j] < least[j]:
                least[j], best[j] = local[j], share
    for j in range(n if bass else 0):
        if 0.0 < least[j] < local[j]:
            ratio, pull = least[j] / local[j], 1.0
            for _ in range(10 - bass):
                pull *= ratio
            best[j] += (WOOFER - best[j]) * pull
    running_line(x, best, middle, middle, middle_plan, local, spare)
    average_ties(x, local, tied)
    tweeter, midrange, woofer = work[0], work[1], work[2]
    for j in range(n):
        above = local[j] - MIDRANGE
        weight = above * (1.0 / (WOOFER - MIDRANGE) if above >= 0.0 else 1.0 / (TWEETER - MIDRANGE))
        other = woofer[j] if above >= 0.0 else tweeter[j]
        best[j] = midrange[j] + (weight if weight < 1.0 else 1.0) * (other - midrange[j])
    running_line(x, best, short, short, plan, out, spare)
    average_ties(x, out, tied)


def make_monotone(y: Vector, work: Matrix) -> None:
    """Replace y by the nearest rising or falling sequence, by pooling adjacent violators."""
    n = len(y)
    best_score, best_sign, best_pools = -1.0, 1.0, 0
    kept = 0
    for direction in range(2):
        sign = 1.0 - 2.0 * direction
        totals, counts = work[2 * direction], work[2 * direction + 1]
        pools = 0
        for j in range(n):
            total, count = sign * y[j], 1.0
            while pools and totals[pools - 1] * count > total * counts[pools - 1]:
                pools -= 1
                total += totals[pools]
                count += counts[pools]
            totals[pools], counts[pools] = total, count
            pools += 1
        if pools == n:
            return
        # A projection is nearer to y the longer it is.
        score = 0.0
        for pool in range(pools):
            score += totals[pool] * totals[pool] / counts[pool]
        if score > best_score:
            best_score, best_sign, best_pools, kept = score, sign, pools, 2 * direction
    start = 0
    for pool in range(best_pools):
        size = int(work[kept + 1, pool])
        for j in range(start, start + size):
            y[j] = best_sign * work[kept, pool] / size
        start += size
