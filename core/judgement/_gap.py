"""What follows from a verdict: a tie's model and curves, or else the search for a break."""

import math
from collections.abc import Collection

import numpy as np
import pandas as pd

from .._inputs import standardise
from .._profile import profile
from ..additive.batch import fit_batch
from ..breaks import Break, prepared
from ..breaks._search import break_if_any
from ..correction import ErrorCorrection
from ..correction._preferred import preferred_model
from ..errors import DataError
from .closeness import Fits, curve_settings
from .relation import curved_relation

#: A model's gap may be so many times as wide as that of least squares.
_WIDER = 1.5


def model_of(data: pd.DataFrame, logged: Collection[str] = ()) -> ErrorCorrection | None:
    """The model of tied series, with those named in `logged` in logs. None if it fails, or misses the tie."""
    columns = [np.log(series).rename(f"log {name}") if name in logged else series for name, series in data.items()]
    try:
        model = preferred_model(pd.concat(columns, axis=1))
    except DataError:
        return None
    return None if model.rank == 1 and _misses_the_tie(model) else model


def _misses_the_tie(model: ErrorCorrection) -> bool:
    """When growth slows, the likeliest relation is the one that predicts the slowing, and its gap never returns."""
    left = model.data.columns.get_loc(model.normalised_on[0])
    size = np.abs(model.data.to_numpy()[:, left]).max()
    scale = (model.data.to_numpy()[:, left] / size).std()
    values = standardise(model.data.to_numpy())
    others = np.delete(values, left, axis=1)
    least = (values[:, left] - others @ np.linalg.lstsq(others, values[:, left])[0]).std()
    return bool((model.deviations.iloc[:, 0] / size).std() / scale > _WIDER * least)


def straightened(data: pd.DataFrame, fit: str) -> pd.DataFrame:
    """Each series after the transform that ACE finds for this curved fit."""
    values = profile(data).values
    order = list(curved_relation(fit, values, Fits((), 2)).members)
    transforms = fit_batch(values[None, order], curve_settings(fit, *values.shape))[0][0]
    return pd.DataFrame(transforms[np.argsort(order)].T, data.index, data.columns)


def break_in(data: pd.DataFrame, replications: int, seed: int, block: int) -> Break | None:
    """The break, if one is found in the series or in their means over each `block` of rows."""
    most = max(math.ceil(len(data) / block), 200)
    try:
        return break_if_any(prepared(data), replications=replications, seed=seed, max_rows=most)
    except DataError:
        return None
