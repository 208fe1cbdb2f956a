"""The one model from which the Answer and the Error correction page both take the relation and the half-life."""

from typing import Any

import pandas as pd

from .._profile import profile
from ._fit import needs_seasonal_dummies
from .estimate import error_correction
from .model import ErrorCorrection


def preferred_options(frame: pd.DataFrame) -> dict[str, Any]:
    """Where the best settings for these series are not the defaults of `error_correction`.

    The bootstrap runs only when a rank is to be chosen, which it is not for a tied pair.
    """
    return {"seasonal": needs_seasonal_dummies(profile(frame)), "outliers": "auto", "bootstrap": True}


def preferred_model(frame: pd.DataFrame, *, tied: bool = True) -> ErrorCorrection:
    """The model with those settings and at least one relation. Without `tied`, one relation is merely assumed."""
    return error_correction(frame, rank=None if tied else 1, tied=tied, **preferred_options(frame))
