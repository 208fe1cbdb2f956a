"""Hypothesised cointegrating vectors, as typed or as numbers, and the error-correction terms that they imply."""

import re
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._inputs import Array, distinct
from ..errors import DataError
from ..text import combination, counted, parse_vectors

Beta: TypeAlias = "str | npt.ArrayLike | None"
Choice: TypeAlias = str | int | Sequence[str | int] | None


def read_vectors(beta: Beta, k: int) -> Array:
    """Vectors over (y, x), one a row: k coefficients give the one vector (1, -β), and nothing gives β = 1."""
    if beta is None or (isinstance(beta, str) and not beta.strip()):
        rows = np.ones((1, k))
    elif isinstance(beta, str):
        rows = _typed(beta, k)
    else:
        rows = real_matrix(beta, "beta")
    if rows.shape == (1, k):
        return np.concatenate([[[1.0]], 0.0 - rows], axis=1)
    if rows.shape[1] != k + 1:
        raise DataError(
            f"beta must hold {counted(k, 'coefficient')}, or one row of {k + 1} weights per vector, "
            f"not shape {rows.shape}."
        )
    if not rows.any(axis=1).all():
        raise DataError("beta has a vector of zeros. Give at least one series a weight.")
    if len(rows) > k + 1:
        raise DataError(f"beta has {len(rows)} vectors for {k + 1} series. Remove some.")
    return rows


def coefficients_of(vectors: Array) -> Array | None:
    """The β of y - xβ, if there is one vector and it gives y a weight."""
    return 0.0 - vectors[0, 1:] / vectors[0, 0] if len(vectors) == 1 and abs(vectors[0, 0]) > 1e-100 else None


def read_coefficients(beta: Beta, k: int) -> Array:
    """The k coefficients of y - xβ."""
    coefficients = coefficients_of(read_vectors(beta, k))
    if coefficients is None:
        raise DataError(
            f"One vector with a weight on the first series is needed here. Give {counted(k, 'coefficient')}."
        )
    return coefficients


def error_correction(frame: pd.DataFrame, vectors: Array) -> pd.DataFrame:
    """One column per vector, named by its formula."""
    values = frame.to_numpy()
    labels = distinct([combination(vector, frame.columns) for vector in vectors])
    with np.errstate(over="ignore", invalid="ignore"):
        terms = values @ vectors.T
        rounding = 8 * np.finfo(float).eps * np.abs(values).max(axis=0) @ np.abs(vectors.T)
        flat = np.ptp(terms, axis=0) <= rounding
    if not np.isfinite(terms).all():
        raise DataError("beta times the series is too large to compute. Rescale the series, or use smaller weights.")
    if flat.any():
        raise DataError(
            f"{labels[flat.argmax()]} is constant: the series are collinear, so there is nothing to test. "
            "Change beta, or remove a series."
        )
    return pd.DataFrame(terms, index=frame.index, columns=labels)


def positions(choice: Choice, labels: Sequence[str], what: str) -> tuple[int, ...]:
    """Positions from 0 of regressors given by number from 1 (``"1, 3"``, ``"b1"``, ``[1, 3]``) or by name."""
    items: list[str | int]
    if isinstance(choice, str):
        words = re.split(r"[,;\s]+", choice.strip())
        numbers = [re.fullmatch(r"b?([0-9]{1,6})", word) for word in words if word]
        items = [int(match[1]) for match in numbers if match] if all(numbers) else [choice]
    else:
        items = [] if choice is None else np.atleast_1d(np.asarray(choice, dtype=object)).tolist()
    found = []
    for item in items:
        if isinstance(item, str) and item in labels:
            found.append(labels.index(item))
        elif isinstance(item, int | np.integer) and not isinstance(item, bool) and 1 <= item <= len(labels):
            found.append(int(item) - 1)
        else:
            raise DataError(f"{what}: {item!r} is not a regressor. Give numbers from 1 to {len(labels)}, or names.")
    return tuple(dict.fromkeys(found))


def real_matrix(values: npt.ArrayLike, what: str) -> Array:
    """Finite numbers as a matrix with at least one row."""
    try:
        matrix = np.array(values, dtype=float, ndmin=2) if not np.iscomplexobj(values) else np.empty(0)
    except (TypeError, ValueError, OverflowError):
        matrix = np.empty(0)
    if matrix.ndim != 2 or not matrix.size or not (np.abs(matrix) < 1e100).all():
        raise DataError(f"{what} must be a list or matrix of finite real numbers.")
    return matrix


def _typed(text: str, k: int) -> Array:
    lines = [line for line in re.split(r"[;\n]", text) if line.strip()]
    if len(lines) != 1 or len(re.findall(r"[^,\s()\[\]]+", lines[0])) != k + 1:
        return parse_vectors(text, k if len(lines) <= 1 else k + 1, "beta")
    if len(lines[0].split()) == k and re.search(r"\d,\d", text):
        raise DataError(
            f"beta: '{text.strip()}' could hold a decimal comma. Use a point for decimals, and a space after a comma."
        )
    return parse_vectors(text, k + 1, "beta")
