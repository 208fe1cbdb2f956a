"""Linear constraints Rβ = c on the coefficients, typed as equations or given as matrices."""

import re
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import numpy.typing as npt

from .._inputs import Array
from ..errors import DataError
from ..text import combination, counted, number
from .hypothesis import real_matrix

ConstraintsLike: TypeAlias = "str | tuple[npt.ArrayLike, npt.ArrayLike] | None"

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_TOKEN = re.compile(rf"b[0-9]+|{_NUMBER}|\S")
_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "β": "b", "_": None})
_LONGEST = 2000
_DEEPEST = 20


@dataclass(frozen=True, eq=False)
class Constraints:
    """The solutions β = offset + basis θ, where θ holds the coefficients numbered `free` (from 1). basis is (k, m)."""

    offset: Array
    basis: Array
    free: tuple[int, ...]

    def hold_at(self, beta: Array) -> bool:
        """Whether the k coefficients satisfy the constraints, up to rounding."""
        theta = beta[[i - 1 for i in self.free]]
        size = np.abs(self.offset) + np.abs(self.basis) @ np.abs(theta)
        return bool((np.abs(self.offset + self.basis @ theta - beta) <= 1e-9 * size).all())

    def __str__(self) -> str:
        """The solved equations, such as ``b3 = −b2``; empty without constraints."""
        equations = []
        for i, (constant, weights) in enumerate(zip(self.offset, self.basis, strict=True), 1):
            if i not in self.free:
                right = combination(weights, [f"b{j}" for j in self.free])
                if right == "0":
                    right = number(constant).replace("-", "−")
                elif constant:
                    right += f" {'−' if constant < 0 else '+'} {number(abs(constant))}"
                equations.append(f"b{i} = {right}")
        return "; ".join(equations)


def read_constraints(constraints: ConstraintsLike, k: int, *, may_fix_all: bool = False) -> Constraints:
    """Solve text such as ``b1 = 1; b2 + b3 = 0``, or a pair (R, c) of shapes (p, k) and (p,)."""
    if constraints is None or isinstance(constraints, str):
        return _solve(_equations(constraints or "", k), k, may_fix_all)
    if not isinstance(constraints, tuple | list) or len(constraints) != 2:
        raise DataError("constraints must be text such as 'b2 = -b3', or a pair (R, c) that stands for R @ beta = c.")
    left, right = real_matrix(constraints[0], "constraints: R"), real_matrix(constraints[1], "constraints: c").ravel()
    if left.shape != (len(right), k):
        raise DataError(
            f"constraints: R must have {counted(k, 'column')} and a row per value of c, not shape {left.shape}."
        )
    return _solve(list(np.column_stack([-right, left])), k, may_fix_all)


def _equations(text: str, k: int) -> list[Array]:
    """Each equation as a form a, meaning a[0] + a[1:] @ β = 0."""
    if len(text) > _LONGEST:
        raise DataError(f"constraints: the text is longer than {_LONGEST} characters. Shorten it.")
    forms = []
    for part in filter(str.strip, re.split(r"[;\n]|,(?![0-9])", text)):
        first, *others = (_Expression(side, part.strip(), k).read() for side in re.split("==?", part))
        if not others:
            raise DataError(f"constraints: '{part.strip()}' has no equals sign. Write it like b2 = -b3.")
        forms += [_difference(first, other) for other in others]
    return forms


class _Expression:
    """A recursive-descent reader of one side of an equation. Values are forms: (constant, weights of b1..bk)."""

    def __init__(self, text: str, equation: str, k: int) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text.lower().translate(_SIGNS)))]
        self.equation, self.k = equation, k

    def read(self) -> Array:
        with np.errstate(all="ignore"):
            form = self._sum(0)
        if self.tokens[-1]:
            raise self._error("cannot be read")
        if not (np.abs(form) < 1e100).all():
            raise self._error("divides by zero or holds too large a number")
        return form

    def _sum(self, depth: int) -> Array:
        form = self._product(depth)
        while self.tokens[-1] in ("+", "-"):
            form = _difference(form, -self._product(depth))
        return form

    def _product(self, depth: int) -> Array:
        form = self._factor(depth)
        while self.tokens[-1].startswith(("*", "/", "(", "b")):
            divide = self.tokens[-1] in ("*", "/") and self.tokens.pop() == "/"
            other = self._factor(depth)
            if not other[1:].any():
                form = form / other[0] if divide else form * other[0]
            elif divide or form[1:].any():
                raise self._error("is not linear")
            else:
                form = form[0] * other
        return form

    def _factor(self, depth: int) -> Array:
        token, form = self.tokens.pop(), np.zeros(self.k + 1)
        if depth > _DEEPEST:
            raise self._error("is nested too deeply")
        if token in ("+", "-"):
            return self._factor(depth + 1) * (-1 if token == "-" else 1)
        if token == "(":
            form = self._sum(depth + 1)
            if self.tokens.pop() != ")":
                raise self._error("has an unclosed bracket")
        elif re.fullmatch("b[0-9]+", token):
            if not 1 <= int(token[1:]) <= self.k:
                raise self._error(f"names {token}, but there {'is 1 regressor' if self.k == 1 else f'are {self.k}'}")
            form[int(token[1:])] = 1
        elif re.fullmatch(_NUMBER, token):
            form[0] = float(token)
        else:
            raise self._error("cannot be read")
        return form

    def _error(self, fault: str) -> DataError:
        known, example = ("b1", "b1 = 1") if self.k == 1 else (f"b1 to b{self.k}", "b1 + 0.5*b2 = 1")
        return DataError(f"constraints: '{self.equation}' {fault}. Write linear equations in {known}, like {example}.")


def _difference(left: Array, right: Array) -> Array:
    """left - right, with what is only rounding error set to zero."""
    return np.where(np.abs(left - right) < 1e-12 * np.abs(left), 0.0, left - right)


def _solve(forms: list[Array], k: int, may_fix_all: bool) -> Constraints:
    """Gauss-Jordan elimination from the last coefficient back, so that the first ones stay free."""
    solved: dict[int, Array] = {}
    with np.errstate(all="ignore"):
        for column in range(k, 0, -1):
            shares = [abs(form[column]) / np.abs(form[1:]).max() if form[column] else 0 for form in forms]
            if any(shares):
                pivot = forms.pop(int(np.argmax(shares)))
                pivot = pivot / pivot[column]
                forms = [_difference(form, form[column] * pivot) for form in forms]
                solved = {i: _difference(form, form[column] * pivot) for i, form in solved.items()} | {column: pivot}
    if any(form[0] for form in forms):
        raise DataError("The constraints contradict each other: no coefficients satisfy them all. Remove one.")
    free = [i for i in range(1, k + 1) if i not in solved]
    if not free and not may_fix_all:
        raise DataError("The constraints fix every coefficient. Remove one, or test those values as beta.")
    solution = np.array([0.0 - solved[i] if i in solved else np.eye(k + 1)[i] for i in range(1, k + 1)])
    if not (np.abs(solution) < 1e100).all():
        raise DataError("The constraints imply coefficients too large to compute. Use less extreme numbers.")
    return Constraints(solution[:, 0], solution[:, free], tuple(free))
