"""The model behind a tie's relation and half-life."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from .._profile import profile
from ..additive.batch import fit_batch
from ..correction import ErrorCorrection
from ..correction._preferred import preferred_model
from ..errors import DataError
from .closeness import Fits, curve_settings
from .relation import curved_relation


def model_of(data: pd.DataFrame, logged: Collection[str] = ()) -> ErrorCorrection | None:
    """The model of tied series, with those named in `logged` in logs. None if it cannot be fitted."""
    columns = [np.log(series).rename(f"log {name}") if name in logged else series for name, series in data.items()]
    try:
        return preferred_model(pd.concat(columns, axis=1))
    except DataError:
        return None


def straightened(data: pd.DataFrame, fit: str) -> pd.DataFrame:
    """Each series after the transform that ACE finds for this curved fit."""
    values = profile(data).values
    order = list(curved_relation(fit, values, Fits((), 2)).members)
    transforms = fit_batch(values[None, order], curve_settings(fit, *values.shape))[0][0]
    return pd.DataFrame(transforms[np.argsort(order)].T, data.index, data.columns)
