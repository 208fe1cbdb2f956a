"""The deterministic terms that the error-correction model and the bounds test share."""

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, checks, periods
from ..errors import DataError
from .trace import POWERS, Regression

#: Each case of deterministic terms: its name, and what it assumes.
TRENDS = {
    "n": ("No constant", "The series do not drift, and a gap closes towards exactly zero."),
    "rc": ("Restricted constant", "The series do not drift, and a relation has a level of its own."),
    "c": ("Constant", "The series may drift, and a relation cancels the drift and has a level of its own."),
    "rt": ("Restricted trend", "The series may drift, and a relation may itself follow a straight line over time."),
    "ct": ("Constant and trend", "The drift itself may change steadily, and a relation may follow a straight line."),
}


def seasons_of(index: pd.Index) -> int:
    """12 for months, 4 for quarters, and otherwise 1."""
    return {"monthly": 12, "quarterly": 4}.get(periods.frequency(index), 1)


def count_seasons(frame: pd.DataFrame, seasonal: bool | int) -> int:
    """The number of seasons that `seasonal` asks for, or 1."""
    if not isinstance(seasonal, bool | np.bool_):
        return checks.require_whole("seasonal, if not True or False,", seasonal, 2)
    if seasonal and seasons_of(frame.index) == 1:
        raise DataError(
            f"Seasonal dummies need monthly or quarterly series, and these are {periods.frequency(frame.index)}. "
            "Do without the dummies or, in Python, give the number of seasons, as in seasonal=4."
        )
    return seasons_of(frame.index) if seasonal else 1


def restricted_names(model: Regression, index: pd.Index) -> list[str]:
    """The names of the terms that enter the relations only."""
    powers = [("constant", "trend")[power] for power in POWERS[model.trend][1]]
    return powers + [f"step {periods.label(index[row])}" for row in model.dummies.steps]


def restricted_units(model: Regression) -> Array:
    """What turns their coefficients into ones per period."""
    powers = [1 / (len(model.values) - 1) ** power for power in POWERS[model.trend][1]]
    return np.array(powers + [1.0] * len(model.dummies.steps))


def require_room(model: Regression) -> Regression:
    """Refuse dummies that use up the sample, or that repeat each other."""
    if model.has_room:
        return model
    lags = text.counted(model.lags, "lag")
    if model.dof < model.values.shape[1] + 10:
        raise DataError(f"The dummies and {lags} leave too few observations. Remove some, or choose a longer sample.")
    raise DataError(
        f"With {lags}, a dummy or outside series cannot be told from the other terms. A step needs more than "
        f"{model.lags + 1} observations between it and the next step or either end of the sample. Remove one, or use "
        "fewer lags."
    )
