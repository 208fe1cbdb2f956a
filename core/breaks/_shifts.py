"""Least squares with one shift, at every date at once. Running sums keep time and memory linear in the sample.

A shift's row is the first of the new relation.
"""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import numpy.typing as npt

from .._inputs import Array
from ..caching import cached_property

#: The constant shifts, or the constant and the slopes do.
Kind: TypeAlias = Literal["level", "slopes"]
KINDS: tuple[Kind, ...] = ("level", "slopes")
Rows: TypeAlias = npt.NDArray[np.intp]

#: The share of the sample at each end in which no shift is sought, as in Gregory and Hansen (1996).
TRIM = 0.15
#: The least sample, and the least for each series.
MIN_ROWS, ROWS_EACH = 40, 15
#: A regressor with less variation than this on one side of a date, such as a pegged rate, is left out there.
TINY = 1e-11


def candidates(n: int) -> slice:
    """The rows at which a shift is sought."""
    first = math.ceil(TRIM * n - 1e-9)
    return slice(first, n - first + 1)


@dataclass(frozen=True, eq=False)
class Regressors:
    """An orthonormal `basis`, (count, terms, n), of a constant and the right-hand series. A count of 1 serves all."""

    basis: Array

    @classmethod
    def of(cls, right: Array) -> "Regressors":
        """From (count, series, n) values."""
        count, width, n = right.shape
        basis = np.empty((count, width + 1, n))
        basis[:, 0] = n**-0.5
        for term in range(1, width + 1):
            rest = cls(basis[:, :term]).residuals(right[:, term - 1])
            basis[:, term] = rest / np.maximum(np.linalg.norm(rest, axis=1, keepdims=True), 1e-150)
        return cls(basis)

    def residuals(self, left: Array) -> Array:
        """The gaps of (count, n) left-hand series without any shift."""
        return left - ((self.basis @ left[..., None]).mT @ self.basis)[:, 0]

    def gains(self, gaps: Array, kind: Kind) -> Array:
        """(count, candidate): by how much a shift there lowers the sum of squares of these `residuals`."""
        if kind == "level":
            return _before(gaps) ** 2 * self._step_precision
        total = np.zeros(())
        scores = [_before(self.basis[:, term] * gaps) for term in range(self.basis.shape[1])]
        # The scores after a date are minus those before it, since residuals are orthogonal to the basis.
        for multipliers, precisions in self._sides:
            net: list[Array] = []
            for score, row, precision in zip(scores, multipliers, precisions, strict=True):
                net.append(score - sum(multiplier * earlier for multiplier, earlier in zip(row, net, strict=True)))
                total = total + net[-1] ** 2 * precision
        return total

    def shifted(self, gaps: Array, kind: Kind, rows: Rows) -> Array:
        """The gaps that remain of these `residuals` when each gets a shift at its own row."""
        after = (np.arange(gaps.shape[1]) >= rows[:, None]).astype(float)
        if kind == "level":
            step = self.residuals(after)
            return gaps - step * (np.vecdot(step, gaps) / np.maximum(np.vecdot(step, step), TINY))[:, None]
        later = self.basis * after[:, None]
        moments, scores, identity = later @ later.mT, later @ gaps[..., None], np.eye(later.shape[1])
        second = np.linalg.solve(moments + TINY * identity, scores)
        first = np.linalg.solve((1 + TINY) * identity - moments, -scores)
        return gaps - (first.mT @ self.basis + (second - first).mT @ later)[:, 0]

    def best(self, gaps: Array, kind: Kind) -> tuple[Rows, Array]:
        """The row of each of these `residuals`' best shift, and the gaps that remain."""
        rows = candidates(gaps.shape[1]).start + self.gains(gaps, kind).argmax(axis=1)
        return rows, self.shifted(gaps, kind, rows)

    @cached_property
    def _step_precision(self) -> Array:
        """1 ÷ the sum of squares of each date's step, net of the regressors."""
        n = self.basis.shape[-1]
        return _reciprocal(np.arange(n + 1)[candidates(n)] - np.sum(_before(self.basis) ** 2, axis=1), n * TINY)

    @cached_property
    def _sides(self) -> list[tuple[list[list[Array]], list[Array]]]:
        """The factors of the basis's cross-products before each date, and after it."""
        terms = range(self.basis.shape[1])
        before = [[_before(self.basis[:, i] * self.basis[:, j]) for j in range(i + 1)] for i in terms]
        after = [[float(i == j) - before[i][j] for j in range(i + 1)] for i in terms]
        return [_factor(before), _factor(after)]


def _before(values: Array) -> Array:
    """The sums along the last axis of the rows before each candidate."""
    rows = candidates(values.shape[-1])
    return values[..., : rows.stop - 1].cumsum(axis=-1)[..., rows.start - 1 :]


def _factor(lower: list[list[Array]]) -> tuple[list[list[Array]], list[Array]]:
    """L below its diagonal, and 1 ÷ D, of L D L′. Each entry is an array, far quicker than a solve for each."""
    multipliers: list[list[Array]] = []
    precisions: list[Array] = []
    for row in lower:
        net: list[Array] = []
        for entry, earlier in zip(row, multipliers, strict=False):
            net.append(entry - sum(a * b for a, b in zip(net, earlier, strict=True)))
        multipliers.append([entry * precision for entry, precision in zip(net, precisions, strict=True)])
        precisions.append(_reciprocal(row[-1] - sum(a * b for a, b in zip(net, multipliers[-1], strict=True)), TINY))
    return multipliers, precisions


def _reciprocal(values: Array, least: float) -> Array:
    return np.divide(1, values, out=np.zeros_like(values), where=values > least)
