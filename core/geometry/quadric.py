"""The geometry of a set bounded by a quadric: its shape, its projections and where a line crosses it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._inputs import Array
from ..caching import cached_property

Kind = Literal[
    "empty", "everything", "point",
    "interval", "ray", "two rays",
    "ellipse", "outside ellipse", "hyperbola", "parabola", "half-plane", "strip", "outside strip",
    "ellipsoid", "outside ellipsoid", "hyperboloid", "unbounded",
]  # fmt: skip

#: Entries of `Quadric.form` are of order one, so anything smaller than this is rounding error.
_ZERO = 1e-12


@dataclass(frozen=True, eq=False)
class Quadric:
    """The points origin + axes @ u with (1, u)' form (1, u) ≤ 0. origin is (p,), axes (p, m), form (m + 1, m + 1).

    Units and near-collinearity live in `axes` alone and are never squared, so `form` stays well conditioned.
    With m < p the set lies in a plane or on a line, as it does under constraints.
    """

    origin: Array
    axes: Array
    form: Array

    @property
    def dimension(self) -> int:
        return self.axes.shape[1]

    @cached_property
    def kind(self) -> Kind:
        m = self.dimension
        if m == 0:
            return "point" if self.form[0, 0] <= _ZERO else "empty"
        curvatures, tilted, height = self._canonical()
        up, down = int((curvatures > 0).sum()), int((curvatures < 0).sum())
        size = min(m, 3) - 1
        names: tuple[Kind, Kind, Kind]
        if tilted:
            names = ("ray", "parabola" if up + down else "half-plane", "unbounded")
        elif not down and height > _ZERO:
            return "empty"
        elif not up and height <= _ZERO:
            return "everything"
        elif up == m:
            names = ("interval", "ellipse", "ellipsoid") if height < -_ZERO else ("point", "point", "point")
        elif down == m:
            names = ("two rays", "outside ellipse", "outside ellipsoid")
        elif up + down == m:
            return "hyperbola" if m == 2 else "hyperboloid"
        else:
            names = ("unbounded", "strip" if up else "outside strip", "unbounded")
        return names[size]

    @property
    def bounded(self) -> bool:
        return self.kind in ("empty", "point", "interval", "ellipse", "ellipsoid")

    @property
    def centre(self) -> Array:
        """The centre of symmetry; along a flat direction, the origin."""
        return self.origin - self.axes @ _inverse(self.form[1:, 1:]) @ self.form[1:, 0]

    def rotated(self, rows: Sequence[int]) -> tuple[Array, Array]:
        """A rotation of (1, u) after which only the first s of u move these coordinates, and their (rows, s) axes."""
        axes = self.axes[list(rows)]
        sizes = np.abs(axes).max(axis=1, initial=0, keepdims=True)
        _, singular, directions = np.linalg.svd(axes / np.where(sizes > 0, sizes, 1))
        rotation = np.eye(self.dimension + 1)
        rotation[1:, 1:] = directions.T
        return rotation, axes @ directions[: int((singular > 1e-13).sum())].T

    def project(self, rows: Sequence[int]) -> "Quadric":
        """The shadow on some coordinates: the form is minimised over the directions that leave them unchanged."""
        rotation, axes = self.rotated(rows)
        form, kept = rotation.T @ self.form @ rotation, axes.shape[1] + 1
        hidden, cross = form[kept:, kept:], form[kept:, :kept]
        solution = _inverse(hidden) @ cross
        bottomless = np.abs(hidden @ solution - cross) > 1e3 * _ZERO * (1 + np.abs(solution).max(initial=0))
        if (np.linalg.eigvalsh(hidden) < -_ZERO).any() or bottomless.any():
            return Quadric(self.origin[list(rows)], axes, -np.eye(kept))
        return Quadric(self.origin[list(rows)], axes, form[:kept, :kept] - cross.T @ solution)

    def intervals(self, row: int) -> tuple[tuple[float, float], ...]:
        """The values that one coordinate takes, as up to two closed intervals whose ends may be infinite."""
        line = self.project([row])
        if line.kind == "empty":
            return ()
        if line.kind == "everything":
            return ((-math.inf, math.inf),)
        if line.kind == "point":
            return ((float(line.centre[0]),) * 2,)
        step, (constant, slope, _, curvature) = line.axes[0, 0], line.form.ravel()
        if line.kind == "ray":
            end = float(line.origin[0] - step * constant / (2 * slope))
            return ((-math.inf, end),) if slope * step > 0 else ((end, math.inf),)
        low, high = sorted(float(line.origin[0] + step * root) for root in roots(curvature, slope, constant))
        return ((low, high),) if line.kind == "interval" else ((-math.inf, low), (high, math.inf))

    def _canonical(self) -> tuple[Array, bool, float]:
        """The principal curvatures, whether the form slopes along a flat direction, and its value at the centre."""
        curvatures, directions = np.linalg.eigh(self.form[1:, 1:])
        slopes = directions.T @ self.form[1:, 0]
        curved = np.abs(curvatures) > _ZERO
        height = self.form[0, 0] - np.sum(slopes[curved] ** 2 / curvatures[curved])
        return curvatures[curved], bool((np.abs(slopes[~curved]) > _ZERO).any()), float(height)


def roots(a: float, b: Array | float, c: Array | float) -> Array:
    """The roots of a t² + 2 b t + c, lower first and without cancellation; the vertex twice where there are none."""
    discriminant = b**2 - a * c
    far = -(b + np.copysign(np.sqrt(np.maximum(discriminant, 0)), b))
    return np.sort([far / a, np.where(discriminant > 0, c / np.where(far == 0, 1, far), far / a)], axis=0)


def _inverse(symmetric: Array) -> Array:
    """The inverse along the directions that are not flat."""
    values, vectors = np.linalg.eigh(symmetric)
    curved = np.abs(values) > _ZERO
    return vectors[:, curved] / values[curved] @ vectors[:, curved].T
