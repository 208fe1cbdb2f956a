"""Containers other than pandas' own, as pandas objects: polars, pyarrow, dicts, and masked or structured arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..errors import DataError
from .dating import holds_dates


def to_pandas(data: Any, name: str) -> Any:
    """A Series or DataFrame for any container with names or dates, and plain values as they are.

    These containers have no index, so a column of dates becomes one. Masked values become NaN.
    """
    if isinstance(data, pd.Series | pd.DataFrame):
        return data
    if isinstance(data, Mapping):
        data = _from_mapping(data, name)
    elif isinstance(data, np.ndarray) and data.dtype.names:
        data = _from_mapping({field: data[field] for field in data.dtype.names}, name)
    elif hasattr(data, "to_pandas"):
        data = data.to_pandas()
    elif hasattr(data, "collect"):
        raise DataError(f"{name} is a lazy frame, which holds no values yet. Call its collect() first.")
    else:
        return _unmasked(data)
    if isinstance(data, pd.Series):
        return data.rename(None) if data.name == "" else data
    return _dated(data) if isinstance(data, pd.DataFrame) and is_numbered(data) else data


def is_numbered(data: pd.Series | pd.DataFrame) -> bool:
    """Whether the index only counts the rows from 0."""
    return isinstance(data.index, pd.RangeIndex) and data.index.equals(pd.RangeIndex(len(data)))


def _unmasked(values: Any) -> Any:
    if isinstance(values, list | tuple) and any(isinstance(row, np.ma.MaskedArray) for row in values):
        return [_unmasked(row) for row in values]
    if isinstance(values, np.ma.MaskedArray) and values.dtype.kind in "biufO":
        return np.where(np.ma.getmaskarray(values), np.nan, values.data)
    return values


def _from_mapping(data: Mapping[Any, Any], name: str) -> pd.Series | pd.DataFrame:
    if data and all(np.isscalar(value) or value is None for value in data.values()):
        return pd.Series(dict(data))
    columns = {key: to_pandas(values, str(key)) for key, values in data.items()}
    for key, values in columns.items():
        if np.asarray(values, dtype=object).ndim != 1:
            raise DataError(f"{name}[{key!r}] is not one series. Give each key one value per date.")
    # A column converted from another library has only row numbers, which must not be matched against dates.
    columns = {
        key: values.array
        if isinstance(values, pd.Series) and not isinstance(data[key], pd.Series | Mapping)
        else values
        for key, values in columns.items()
    }
    if len({len(values) for values in columns.values()}) > 1:
        lengths = ", ".join(f"{key} has {len(values)}" for key, values in columns.items())
        raise DataError(f"The series in {name} differ in length: {lengths}. Cut them to the same dates.")
    indexes = [values.index for values in columns.values() if isinstance(values, pd.Series)]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise DataError(f"The series in {name} have different dates. Cut them to the same dates.")
    return pd.DataFrame(columns)


def _dated(frame: pd.DataFrame) -> pd.DataFrame:
    dated = [column for column, values in frame.items() if holds_dates(values)]
    if len(dated) > 1:
        raise DataError(f"Several columns hold dates ({', '.join(map(str, dated))}). Keep one of them.")
    return frame.set_index(dated) if dated and frame.shape[1] > 1 else frame
