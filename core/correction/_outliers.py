"""The dates that would sway the model, found from the residuals of the model of full rank.

Outliers hide each other, so the worst few dates are all set aside, and then taken back until each that is left stands
out from the rest. A turbulent stretch is spared: its dates do not stand out from their neighbours.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._inputs import Array
from ..classic.trace import Regression, triangle

#: The most outliers, and the factor by which so many may shrink each other's distances.
_MOST, _HIDDEN = 8, 2
#: The chance that Gaussian shocks give any outlier at all, and that the date after an outlier is taken along with it.
_FALSE_ALARM, _FALSE_SEQUEL = 0.001, 0.03
#: The neighbours on each side, and how far their variance may exceed the sample's before it counts instead.
_NEIGHBOURS, _CALM = 10, 2
#: A recovery is followed for so many dates, while the series stand so many standard deviations from where they were.
_LONGEST_RECOVERY, _AWAY = 3, 2


def with_outliers(model: Regression) -> Regression:
    """The model with any further outliers among its dummies."""
    free, lagged, levels, changes = model.blocks()
    design = np.hstack([free[:, : free.shape[1] - len(model.freed)], *lagged, levels, changes])
    found: list[int] = []
    wider, distances = model, _distances(model, design)
    # Each outlier costs lags + 2 dates.
    for _ in range(min(_MOST, int(model.kept.sum()) // (5 * (model.lags + 2)))):
        worst = int(np.argmax(distances * wider.kept))
        if distances[worst] < (_sequel(wider) if found else _threshold(model) / _HIDDEN):
            break
        row = _source(wider, worst + model.lags + 1)
        if not (wider := _adding(model, [*found, row])).has_room:
            break
        try:
            distances = _distances(wider, design)
        except ArithmeticError:  # A series that moves only then, such as a dummy.
            break
        found.append(row)
    while found != (standing := _standing_out(model, found, distances)):
        found = standing
        distances = _distances(_adding(model, found), design)
    whole = _adding(model, [*found, *(row for first in found for row in _recovery(model, first))])
    return whole if whole.has_room else _adding(model, found)


def _adding(model: Regression, rows: list[int]) -> Regression:
    if not rows:
        return model
    return replace(model, dummies=replace(model.dummies, outliers=tuple(sorted({*model.dummies.outliers, *rows}))))


def _distances(model: Regression, design: Array) -> Array:
    """Each date's squared Mahalanobis distance from a fit that leaves it out."""
    count = model.values.shape[1]
    squares = (design @ np.linalg.inv(triangle(design[model.kept]))) ** 2
    leverage, residual = squares[:, :-count].sum(axis=1), squares[:, -count:].sum(axis=1)
    share = residual / np.where(model.kept, np.maximum(1 - leverage - residual, 1e-12), 1 + leverage)
    return (model.kept.sum() - design.shape[1] + count) * share


def _source(model: Regression, row: int) -> int:
    """The row of the value that spoils the equation at `row`."""
    first = model.lags + 1
    if row - first - 1 in model.dummies.outliers and row - first not in model.dummies.outliers:
        return row - first
    if row > first:
        return row
    # The first values have no equation of their own.
    start = model.values[: first + 5]
    return int(np.abs(start - np.median(start, axis=0))[: first + 1].max(axis=1).argmax())


def _standing_out(model: Regression, rows: list[int], distances: Array) -> list[int]:
    """Those of the rows that are outliers, by the `distances` with all of them set aside."""
    clean, count, first = _adding(model, rows), model.values.shape[1], model.lags + 1
    unclaimed = model.kept.copy()
    standing: list[int] = []
    for row in rows:
        reach = np.arange(max(row - first, 0), min(row + 1, len(unclaimed)))
        own, unclaimed[reach] = reach[unclaimed[reach]], False
        if not len(own):
            continue
        worst = own[distances[own].argmax()]
        sides = (slice(max(worst - _NEIGHBOURS, 0), worst), slice(worst, worst + _NEIGHBOURS + 1))
        local = [distances[side][clean.kept[side]].mean() / count for side in sides if clean.kept[side].any()]
        turbulence = max([1, *(each for each in local if each > _CALM)])
        follows = row - 1 in (*model.dummies.outliers, *standing)
        if distances[worst] >= (_sequel(model) if follows else turbulence * _threshold(model)):
            standing.append(row)
    return standing


def _recovery(model: Regression, first: int) -> Iterator[int]:
    """The dates after an outlier at which the series are on their way back from it, and still clearly not there."""
    if not first:
        return
    changes = np.diff(model.values, axis=0)
    usual = np.median(changes, axis=0)
    along = (changes - usual) @ (changes[first - 1] - usual)
    spread = np.quantile(np.abs(along), 0.68)
    away = np.cumsum(along[first - 1 : first + _LONGEST_RECOVERY])
    for steps in range(1, len(away)):
        if not _AWAY * spread * np.sqrt(steps + 1) < away[steps] < away[steps - 1] - _AWAY * spread / steps:
            return
        yield first + steps


def _sequel(model: Regression) -> float:
    """The distance from which the date after an outlier is taken along with it."""
    from scipy.special import chdtri

    return float(chdtri(model.values.shape[1], _FALSE_SEQUEL))


def _threshold(model: Regression) -> float:
    """Too far for a Gaussian shock, and far enough to matter: a distance d moves estimates by about d / √n errors."""
    from scipy.special import fdtri

    count, dof = model.values.shape[1], model.dof
    rare = count * dof / (dof - count) * fdtri(count, dof - count, 1 - _FALSE_ALARM / model.nobs)
    return float(max(rare, 2 * np.sqrt(model.nobs)))
