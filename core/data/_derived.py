"""The values and the provenance of a series made of two others."""

import numpy as np
import pandas as pd

from .._inputs import periods
from ._combination import OPERATORS
from .source import Sourced

_APPLY = {"-": np.subtract, "+": np.add, "/": np.divide, "*": np.multiply}


def combine(pair: pd.DataFrame, operator: str, sources: tuple[Sourced, ...], units: tuple[str, ...]) -> Sourced:
    """The two aligned columns as one series. It has no value where the divisor is zero."""
    left, right = pair.iloc[:, 0], pair.iloc[:, 1]
    sign, words = OPERATORS[operator]
    # The brackets keep an equation true in which the series has a coefficient.
    name = f"({left.name} {sign} {right.name})"
    values = _APPLY[operator](left, right.mask(right == 0) if operator == "/" else right)
    origins, dates = [source.origin for source in sources], [source.as_of for source in sources]
    return Sourced(
        values.rename(name),
        name,
        f"{sources[0].title} {words} {sources[1].title}",
        _units(operator, units),
        " and ".join(dict.fromkeys(origins)),
        " and ".join(dict.fromkeys(dates)),
        tuple(warning for source in sources for warning in source.warnings),
        assumed=tuple(dict.fromkeys(note for source in sources for note in source.assumed)),
        typos=tuple(typo for source in sources for typo in source.typos),
        parts=sources,
    )


def zero_divisors(pair: pd.DataFrame, operator: str) -> dict[object, str]:
    """Each date at which a ratio does not exist, with the error for a sample that needs it."""
    if operator != "/":
        return {}
    left, right = pair.columns
    return {
        date: f"{right} is 0 at {periods.label(date)}, so {left} cannot be divided by it. Use their difference, or a "
        "sample without that date."
        for date in pair.index[pair[right] == 0]
    }


def _units(operator: str, units: tuple[str, ...]) -> str:
    if operator in "/*":
        return "ratio" if operator == "/" else "product"
    if all(each.startswith(("%", "Percent")) for each in units):
        return "% points"
    return units[0] if units[0] == units[1] else ""
