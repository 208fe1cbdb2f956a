"""Numbers as readers expect to see them, and vectors as they type them."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import numpy.typing as npt

from .errors import DataError


def number(value: float, digits: int = 4) -> str:
    """`digits` significant digits; whole numbers up to a billion in full."""
    if 10**digits <= abs(value) < 1e9:
        return f"{value:,.0f}"
    return f"{value + 0.0:.{digits}g}".replace("inf", "∞")


def with_range(value: float, low: float, high: float) -> str:
    """``0.98 (0.8 to 1.2)``, to two or three digits unless the ends need more to differ."""
    digits = next((digits for digits in range(2, 6) if high - low >= abs(value) * 10.0 ** (1 - digits)), 6)
    shown = [number(each, max(digits, 3) if abs(each) >= 1 else digits) for each in (value, low, high)]
    return "{} ({} to {})".format(*(re.sub("^-", "−", each) for each in shown))


def pvalue(value: float) -> str:
    """``0.206``, ``0.0004`` or ``< 0.0001``."""
    return "< 0.0001" if value < 0.0001 else f"{value:.4f}" if value < 0.01 else f"{value:.3f}"


def p_equals(value: float) -> str:
    """``p = 0.206`` or ``p < 0.0001``."""
    shown = pvalue(value)
    return f"p {shown}" if shown.startswith("<") else f"p = {shown}"


def counted(count: int, noun: str) -> str:
    """``1 vector`` or ``2 vectors``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[object]) -> str:
    """``a, b and c``."""
    words = [str(item) for item in items]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def agreeing(names: Sequence[str], singular: str, plural: str) -> str:
    """The names with their verb: ``a looks`` or ``a and b look``."""
    return f"{listed(names)} {singular if len(names) == 1 else plural}"


def combination(weights: Iterable[float], labels: Iterable[str], digits: int = 4) -> str:
    """A linear combination in words: ``a − 0.75 × b``. Zero weights are left out."""
    text = ""
    for weight, name in zip(weights, labels, strict=True):
        if weight:
            size = number(abs(weight), digits)
            sign = (" − " if weight < 0 else " + ") if text else ("−" if weight < 0 else "")
            text += sign + (name if size == "1" else f"{size} × {name}")
    return text or "0"


def parse_vectors(text: str, length: int, what: str) -> npt.NDArray[np.float64]:
    """Vectors typed as ``1, -1, 0; 0, 1, -1``, one a row. Semicolons or lines separate the rows."""
    rows = []
    for part in filter(str.strip, re.split(r"[;\n]", text.replace("−", "-"))):
        words = [word for word in re.split(r"[,\s]+", part.strip().strip("()[]")) if word]
        try:
            row = [float(word) for word in words]
        except ValueError:
            row = [np.nan]
        if not all(abs(value) < 1e100 for value in row):
            raise DataError(f"{what}: '{part.strip()}' is not a list of numbers. Write it like 1, -0.5.")
        if len(row) != length:
            raise DataError(
                f"{what}: '{part.strip()}' has {counted(len(row), 'number')}, but needs {length}. "
                "Separate numbers with commas, and use a point for decimals."
            )
        rows.append(row)
    if not rows:
        raise DataError(f"{what} is empty. Type {counted(length, 'number')}, separated by commas.")
    return np.array(rows)
