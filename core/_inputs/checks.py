"""Checks that every method runs first: arrays or data frames in, a clean float frame out."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from ..errors import DataError, GapError
from ..text import listed
from . import periods
from .arrays import Array
from .dating import GAP_REMEDY, dated_index, require_time_order
from .frames import is_numbered, to_pandas

Data: TypeAlias = "npt.ArrayLike | pd.Series | pd.DataFrame | Mapping[Any, Any]"


def as_frame(data: Data, name: str = "z") -> pd.DataFrame:
    """Finite, non-constant float columns with distinct text names, in time order and without gaps.

    Unnamed columns are called ``name``, or ``name1``, ``name2``, ... Dates in any form become periods.
    """
    frame = _to_floats(to_pandas(data, name), name)
    if frame.shape[1] == 0 or len(frame) < 2:
        raise DataError(f"{names(frame) or name} has {len(frame)} observations. Choose a longer sample.")
    subject = names(frame)
    if (index := dated_index(frame.index, subject)) is not frame.index:
        frame.index = index
    require_time_order(index, subject)
    values = frame.to_numpy()
    if not np.isfinite(values).all():
        row, column = np.argwhere(~np.isfinite(values))[0]
        series, date = frame.columns[column], periods.label(frame.index[row])
        if np.isnan(values[row, column]):
            raise GapError(f"{series} has no value at {date}. {GAP_REMEDY}")
        raise DataError(f"{series} is infinite at {date}. Correct the value or change the sample.")
    high, low = values.max(axis=0), values.min(axis=0)
    flat = high / 2 - low / 2 <= 4 * np.finfo(float).eps * np.maximum(np.abs(high), np.abs(low))
    if flat.any():
        raise DataError(
            f"{frame.columns[flat.argmax()]} is constant over {periods.span(frame.index)}. "
            "Remove it, or choose another sample or transform."
        )
    return frame


def as_series(data: Data, name: str = "z") -> pd.Series:
    """Like `as_frame`, for exactly one series."""
    frame = as_frame(data, name)
    if frame.shape[1] != 1:
        raise DataError(f"One series is needed here, not {frame.shape[1]} ({names(frame)}). Pass a single column.")
    return frame.iloc[:, 0]


def paired(y: Data, x: Data) -> tuple[pd.Series, pd.DataFrame]:
    """A left-hand series and its regressors on one index. Different dates or lengths are refused, never joined."""
    left, right = as_series(y, "y"), as_frame(x, "x")
    y_indexed, x_indexed = (
        isinstance(given, pd.Series | pd.DataFrame) or not is_numbered(read) for given, read in ((y, left), (x, right))
    )
    if len(left) != len(right) or (y_indexed and x_indexed and not left.index.equals(right.index)):
        raise DataError(
            f"{left.name} covers {periods.span(left.index)} ({len(left)} observations) but {names(right)} covers "
            f"{periods.span(right.index)} ({len(right)}). Cut them to the same dates."
        )
    index = left.index if y_indexed else right.index
    if left.name in right.columns:
        left = left.rename(f"{left.name} (left-hand side)")
    return left.set_axis(index), right.set_axis(index)


def names(data: pd.Series | pd.DataFrame) -> str:
    """The series' names as running text: ``a, b and c``."""
    return listed([data.name] if isinstance(data, pd.Series) else data.columns)


def require_length(data: pd.Series | pd.DataFrame, minimum: int, purpose: str, remedy: str = "") -> None:
    """Refuse a short sample. `purpose` is the sentence's subject; `remedy` continues "Choose a longer sample or"."""
    if len(data) < minimum:
        raise DataError(
            f"The sample of {names(data)} has {len(data)} observations, but {purpose} needs at least {minimum}. "
            f"Choose a longer sample{' or ' + remedy if remedy else ''}."
        )


def require_count(frame: pd.DataFrame, fewest: int, most: int, purpose: str) -> None:
    """Refuse too few or too many series. `purpose` is the sentence's subject."""
    if not fewest <= (count := frame.shape[1]) <= most:
        raise DataError(
            f"{purpose[0].upper()}{purpose[1:]} takes {fewest} to {most} series, not {count} ({names(frame)}). "
            + ("Add another." if count < fewest else "Remove some.")
        )


def require_independent(frame: pd.DataFrame, trend: Literal["c", "ct"] = "c") -> None:
    """Refuse series that are exact linear combinations of each other and a constant (and time, for "ct")."""
    scaled = standardise(frame.to_numpy()) / np.sqrt(len(frame))
    if trend == "ct":
        time = standardise(np.arange(len(frame), dtype=float)) / np.sqrt(len(frame))
        scaled = scaled - np.outer(time, time @ scaled)
    _, singular, directions = np.linalg.svd(np.linalg.qr(scaled, mode="r"))
    if len(singular) == frame.shape[1] and singular[-1] > 1e-7:
        return
    involved = frame.loc[:, np.abs(directions[-1]) > 1e-4]
    if involved.shape[1] == 1:
        raise DataError(f"{names(involved)} is a straight line, so nothing is left after detrending. Remove it.")
    raise DataError(f"{names(involved)} are collinear: one is a linear function of the rest. Remove one of them.")


def require_whole(name: str, value: object, low: int, high: int | None = None) -> int:
    """A setting that must be a whole number in ``[low, high]``."""
    whole = isinstance(value, int | np.integer) or (isinstance(value, float) and value.is_integer())
    number = int(value) if whole and isinstance(value, int | float | np.integer) else None
    if number is None or isinstance(value, bool) or number < low or (high is not None and number > high):
        allowed = f"of at least {low}" if high is None else f"from {low} to {high}"
        raise DataError(f"{name} must be a whole number {allowed}, not {value!r}.")
    return number


def require_between(name: str, value: float, low: float, high: float) -> float:
    """A setting that must lie strictly between `low` and `high`."""
    if not isinstance(value, int | float | np.number) or not low < value < high:
        raise DataError(f"{name} must lie strictly between {low:g} and {high:g}, not {value!r}.")
    return float(value)


def require_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    """A setting that must be one of `choices`."""
    if value not in choices:
        raise DataError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")


def standardise(values: Array) -> Array:
    """Columns with mean 0 and variance 1, without overflow or underflow at extreme magnitudes."""
    scaled = np.ldexp(values, -np.frexp(np.abs(values).max(axis=0))[1])
    centred = scaled - scaled.mean(axis=0)
    return centred / centred.std(axis=0)


def _to_floats(data: Data, name: str) -> pd.DataFrame:
    if isinstance(data, pd.Series):
        data = data.to_frame(name if data.name is None else data.name)
    if isinstance(data, pd.DataFrame) and _is_tidy(data):
        return data.copy(deep=False)
    if text := _non_numeric(data):
        raise DataError(f"{text} holds values that are not real numbers. Convert them, or make dates the index.")
    try:
        if not isinstance(data, pd.DataFrame) and np.asarray(data).dtype.kind in "cmM":
            raise TypeError
        values = data.to_numpy(float, na_value=np.nan) if isinstance(data, pd.DataFrame) else np.asarray(data, float)
    except (TypeError, ValueError):
        raise DataError(f"{name} holds values that are not real numbers. Convert them.") from None
    if values.ndim not in (1, 2):
        raise DataError(f"{name} must have a row per date and a column per series, not shape {values.shape}.")
    values = values[:, None] if values.ndim == 1 else values
    count = values.shape[1]
    if not isinstance(data, pd.DataFrame):
        return pd.DataFrame(values, columns=[name] if count == 1 else [f"{name}{i + 1}" for i in range(count)])
    return pd.DataFrame(values, index=data.index, columns=distinct([str(column) for column in data.columns]))


def _is_tidy(frame: pd.DataFrame) -> bool:
    """Whether there is nothing to convert. Methods check one frame several times, and rebuilding it is slow."""
    labels = frame.columns
    named = isinstance(labels.dtype, pd.StringDtype) and labels.name is None and labels.is_unique and not labels.hasnans
    return named and all(kind == np.float64 for kind in frame.dtypes.tolist())


def _non_numeric(data: Data) -> str:
    if not isinstance(data, pd.DataFrame):
        return ""
    numeric = pd.api.types.is_numeric_dtype
    return ", ".join(str(column) for column, kind in data.dtypes.items() if not numeric(kind) or kind.kind == "c")


def distinct(labels: list[str]) -> list[str]:
    """The labels, with repeats numbered: ``a``, ``a (2)``."""
    result: dict[str, None] = {}
    for text in labels:
        candidate, count = text, 1
        while candidate in result:
            count += 1
            candidate = f"{text} ({count})"
        result[candidate] = None
    return list(result)
