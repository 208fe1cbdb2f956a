"""Coefficients that a theory imposes, as typed or as numbers."""

import re
from dataclasses import dataclass

import numpy as np

from .._inputs import Array
from ..errors import DataError
from ..geometry.constraints import read_constraints
from ..geometry.hypothesis import Beta, read_vectors

_FREE = re.compile(r"(?<![^\s,;(\[])(\?|\*|free|nan|none)(?![^\s,;)\]])", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Relation:
    """The weights `fixed` + `free` θ, for any θ. The series at `leading` has a weight of 1."""

    leading: int
    fixed: Array
    free: Array

    @classmethod
    def of(cls, fixed: Array, free: Array) -> "Relation":
        known = np.flatnonzero((fixed != 0) & ~free.any(axis=1))
        if not len(known):
            raise DataError("beta: each relation needs one weight that is fixed and not 0, such as a 1.")
        return cls(int(known[0]), fixed / fixed[known[0]], free)

    @property
    def span(self) -> Array:
        return np.column_stack([self.fixed, self.free])

    def rescaled(self, scale: Array, terms: int) -> "Relation":
        """For series that are divided by `scale`, and followed by so many `terms` with free weights."""
        with np.errstate(over="ignore"):
            fixed, free = self.fixed * (scale / scale[self.leading]), self.free * scale[:, None]
        if not np.abs(fixed).max() < 1e12:
            raise DataError("beta gives the series weights too far apart in size. Check its numbers and their units.")
        count, width = free.shape
        wider = np.zeros((count + terms, width + terms))
        wider[:count, :width], wider[count:, width:] = free / np.abs(free).max(axis=0), np.eye(terms)
        return Relation(self.leading, np.append(fixed, np.zeros(terms)), wider)


def read_theory(beta: Beta, count: int) -> list[Relation]:
    """The relations among `count` series that `beta` imposes: none if it is empty."""
    if beta is None or (isinstance(beta, str) and not beta.strip()):
        return []
    if count == 1:
        raise DataError("beta weighs several series against each other, and there is only one. Remove it.")
    if isinstance(beta, str) and "=" in beta:
        try:
            solved = read_constraints(beta, count - 1, may_fix_all=True)
        except DataError as error:
            raise DataError(str(error).replace("constraints:", "beta:")) from None
        return [Relation.of(np.append(1, 0.0 - solved.offset), np.pad(-solved.basis, ((1, 0), (0, 0))))]
    # A weight is free if it follows the number that stands in for the marks.
    one, two = (read_vectors(_filled(beta, number), count - 1) for number in (1, 2))
    if len(one) >= count:
        raise DataError(f"beta has {len(one)} relations, which leaves {count} series no common trend. Remove some.")
    return [
        Relation.of(np.where(free, 0, row), np.eye(count)[:, free]) for row, free in zip(one, one != two, strict=True)
    ]


def _filled(beta: Beta, number: int) -> Beta:
    if isinstance(beta, str):
        return _FREE.sub(str(number), beta)

    def fill(weight: object) -> object:
        free = weight is None or weight != weight or (isinstance(weight, str) and _FREE.fullmatch(weight))
        return number if free else weight

    try:
        return np.array(np.frompyfunc(fill, 1, 1)(np.array(beta, dtype=object))).tolist()
    except (TypeError, ValueError):
        raise DataError("beta must be a list or matrix of numbers, with None for a free one.") from None
