"""What the LFST and DOLS confidence sets share: membership, projections, and a reading in words."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import numpy.typing as npt

from .._inputs import Array
from ..errors import DataError
from ..results import Result
from ..text import number
from .constraints import Constraints
from .hypothesis import Beta, Choice, positions, read_coefficients, real_matrix
from .quadric import Kind, Quadric

Intervals = tuple[tuple[float, float], ...]

_SHAPES: dict[Kind, str] = {
    "point": "a single point",
    "interval": "an interval",
    "ray": "a ray",
    "two rays": "two rays",
    "ellipse": "an ellipse",
    "outside ellipse": "everything outside an ellipse",
    "hyperbola": "an unbounded region with a hyperbola as its edge",
    "parabola": "an unbounded region with a parabola as its edge",
    "half-plane": "a half-plane",
    "strip": "an endless strip",
    "outside strip": "everything outside a strip",
    "ellipsoid": "an ellipsoid",
    "outside ellipsoid": "everything outside an ellipsoid",
    "hyperboloid": "an unbounded region with a hyperboloid as its edge",
    "unbounded": "an unbounded region",
}


@dataclass(frozen=True, eq=False)
class ConfidenceSet(Result, ABC):
    """The coefficients β of y - xβ that a test accepts. Coefficients are chosen by number from 1, or by name."""

    _figure = "lowfreq.sets_figure"

    method: ClassVar[str]
    level: float
    names: tuple[str, ...]
    constraints: Constraints
    quadric: Quadric
    #: The coefficients with the highest p-value, (k,).
    estimate: Array

    @property
    def kind(self) -> Kind:
        """The shape, in the space of the free coefficients."""
        return self.quadric.kind

    @property
    def bounded(self) -> bool:
        return self.quadric.bounded

    @property
    def centre(self) -> Array | None:
        """The k coefficients at the middle of a bounded set that is not empty."""
        return self.quadric.centre if self.bounded and self.kind != "empty" else None

    @property
    def free(self) -> tuple[int, ...]:
        """The numbers of the coefficients that the constraints leave free."""
        return self.constraints.free

    def contains(self, beta: Beta) -> bool:
        """Whether the k coefficients satisfy the constraints and the test accepts them."""
        point = read_coefficients(beta, len(self.names))
        return self.constraints.hold_at(point) and self._accepts(point)

    def intervals(self, coefficient: int | str = 1) -> Intervals:
        """The projection on one coefficient: up to two (low, high) pairs, whose ends may be infinite."""
        return self.quadric.intervals(self._position(coefficient))

    def profile(self, values: npt.ArrayLike, coefficient: int | str = 1) -> Array:
        """The highest p-value over the other coefficients, at each of the `values` of one that is not fixed."""
        row = self._position(coefficient)
        rotation, axes = self.quadric.rotated([row])
        if not axes.size:
            raise DataError(f"The constraints fix b{row + 1}. Choose another coefficient.")
        return self._profile((real_matrix(values, "values").ravel() - self.quadric.origin[row]) / axes[0, 0], rotation)

    def describe(self, coefficients: Choice = None, *, beta: Beta = None) -> str:
        """The set, or its projection on some coefficients, in words; with `beta`, whether the whole set holds it."""
        chosen = positions(coefficients, self.names, "coefficients") or tuple(i - 1 for i in self.free)
        shadow = self.quadric.project(chosen)
        subject = f"The {100 * self.level:g}% {self.method} set"
        if shadow.dimension < self.quadric.dimension and self.kind != "empty":
            subject += f", projected on {' and '.join(f'b{i + 1}' for i in chosen)},"
        if shadow.kind == "empty":
            scope = "that satisfy the constraints " if str(self.constraints) else ""
            return (
                f"{subject} is empty: the test rejects all coefficients {scope}at this level. Either there is no such "
                "cointegrating relation, or departures from it die out too slowly to pass as I(0)."
            )
        if shadow.kind == "everything":
            text = f"{subject} covers everything: the data rule out no value at this level."
        else:
            ranges = [(i, self.quadric.intervals(i)) for i in chosen]
            limits = [f"b{i + 1} ({self.names[i]}) in {interval_text(spans)}" for i, spans in ranges if _binds(spans)]
            text = f"{subject} is {_SHAPES[shadow.kind]}" + (f", with {' and '.join(limits)}." if limits else ".")
        if not shadow.bounded:
            text += (
                " It has no bounds because some combination of the regressors is itself not rejected as I(0), "
                "and so neither is any large multiple of it."
            )
        return text if beta is None else f"{text} {self._verdict(read_coefficients(beta, len(self.names)))}"

    def summary(self) -> str:
        lines = [f"{self.method} confidence set for the coefficients of {', '.join(self.names)}", self.describe()]
        lines += [f"  b{i} ({name}): {interval_text(self.intervals(i))}" for i, name in enumerate(self.names, 1)]
        return "\n".join(lines + ([f"Constraints: {self.constraints}"] if str(self.constraints) else []))

    def _brief(self) -> str:
        spans = ", ".join(f"b{i} in {interval_text(self.intervals(i))}" for i in self.free)
        return f"level={self.level:g}, kind={self.kind!r}" + (
            "" if self.kind in ("empty", "everything") else f", {spans}"
        )

    def require_comparable(self, other: "ConfidenceSet") -> None:
        """Refuse to set another set beside this one unless it has the same regressors and constraints."""
        if (self.names, str(self.constraints)) != (other.names, str(other.constraints)):
            raise DataError(
                f"The {self.method} and {other.method} sets differ in their regressors or constraints. "
                "Compute both with the same ones."
            )

    def _verdict(self, beta: Array) -> str:
        if not self.constraints.hold_at(beta):
            return f"The hypothesised coefficients break the constraints ({self.constraints})."
        whole = "the set" if len(self.free) == 1 else "the joint set"
        return f"The hypothesised coefficients lie {'inside' if self._accepts(beta) else 'outside'} {whole}."

    def _position(self, coefficient: int | str) -> int:
        found = positions(coefficient, self.names, "coefficient")
        if len(found) != 1:
            raise DataError(f"coefficient must name one regressor, not {coefficient!r}.")
        return found[0]

    @abstractmethod
    def _accepts(self, beta: Array) -> bool:
        """Whether the test accepts coefficients that satisfy the constraints."""

    @abstractmethod
    def _profile(self, steps: Array, rotation: Array) -> Array:
        """The highest p-value among the points (1, u) = rotation @ (1, step, anything), for each step."""


def interval_text(intervals: Intervals) -> str:
    """``[0.9, 1.2]``, ``(−∞, 1] or [3, ∞)``, ``any value`` or ``empty``, with digits enough to tell the ends apart."""
    if not _binds(intervals):
        return "any value"
    ends = {end for pair in intervals for end in pair if math.isfinite(end)}
    spread = (max(ends) - min(ends)) / max(map(abs, ends)) if len(ends) > 1 else 1.0
    digits = int(np.clip(2 - math.floor(math.log10(spread)), 4, 16))
    parts = []
    for low, high in intervals:
        opening, closing = "(" if math.isinf(low) else "[", ")" if math.isinf(high) else "]"
        both = f"{opening}{signed(low, digits)}, {signed(high, digits)}{closing}"
        parts.append(f"{{{signed(low)}}}" if low == high else both)
    return " or ".join(parts) or "empty"


def signed(value: float, digits: int = 4) -> str:
    """A number with a true minus sign."""
    return ("−" if value < 0 else "") + number(abs(value), digits)


def _binds(intervals: Intervals) -> bool:
    return intervals != ((-math.inf, math.inf),)
