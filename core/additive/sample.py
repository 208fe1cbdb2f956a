"""The checked data and settings of an additive model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inputs import (
    Array,
    Data,
    names,
    paired,
    periods,
    require_between,
    require_choice,
    require_independent,
    require_length,
    require_whole,
)
from ..errors import DataError
from .batch import Method, Settings, Shape, rescale

MAX_REGRESSORS = 5
MIN_WINDOW = 2
#: Observations needed for each variable, y included.
MIN_OBSERVATIONS = 10
SHAPES: tuple[Shape, ...] = ("free", "monotone", "linear")


@dataclass(frozen=True, eq=False)
class Sample:
    """`values` has a row for each of `names`, y's first, and a column for each date of `index`."""

    values: Array
    index: pd.Index
    names: tuple[str, ...]

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.values.T, index=self.index, columns=list(self.names))

    def logarithm(self, position: int) -> Array:
        row = self.values[position]
        if row.min() <= 0:
            raise DataError(
                f"{self.names[position]} is {row.min():g} at {periods.label(self.index[row.argmin()])}, "
                "so it has no logarithm. Keep it in levels."
            )
        return np.log(row)

    def logarithms(self) -> "Sample":
        rows = [self.logarithm(position) for position in range(len(self.names))]
        return Sample(np.array(rows), self.index, tuple(f"log {name}" for name in self.names))


def as_sample(y: Data, x: Data) -> Sample:
    """y and x, checked."""
    if sample := _plainly_sound(y, x):
        return sample
    left, right = paired(y, x)
    if right.shape[1] > MAX_REGRESSORS:
        raise DataError(f"At most {MAX_REGRESSORS} regressors fit, not {right.shape[1]} ({names(right)}). Remove some.")
    frame = pd.concat([left, right], axis=1)
    remedy = "fewer regressors" if right.shape[1] > 1 else ""
    require_length(frame, MIN_OBSERVATIONS * frame.shape[1], "estimating the transforms", remedy)
    require_independent(frame)
    return Sample(np.array(frame.to_numpy().T, order="C"), frame.index, tuple(frame.columns))


def as_settings(
    sample: Sample,
    method: Method,
    window: int | None,
    monotone: bool,
    shapes: Sequence[Shape] | None,
    bass: int,
    tolerance: float = Settings.tolerance,
    max_iterations: int = Settings.max_iterations,
) -> Settings:
    """The options of a fit, checked. With `monotone`, every variable that is not linear is monotone."""
    require_choice("method", method, ("ace", "avas"))
    require_choice("monotone", monotone, (False, True))
    if shapes is None:
        shapes = [SHAPES[0]] * len(sample.names)
    if isinstance(shapes, str) or not isinstance(shapes, Sequence) or len(shapes) != len(sample.names):
        raise DataError(f"shapes must list one shape for each of {', '.join(sample.names)}, not {shapes!r}.")
    for name, shape in zip(sample.names, shapes, strict=True):
        require_choice(f"The shape of {name}", shape, SHAPES)
    return Settings(
        method,
        None if window is None else require_whole("window (None for the supersmoother)", window, MIN_WINDOW),
        tuple("monotone" if monotone and shape == "free" else shape for shape in shapes),
        require_whole("bass", bass, 0, 10),
        require_between("tolerance", tolerance, 0, 1),
        require_whole("max_iterations", max_iterations, 1, 10_000),
    )


def checked_lags(sample: Sample, lags: int) -> int:
    """The lags of an ADF regression that the sample is long enough for."""
    lags = require_whole("lags", lags, 0)
    require_length(sample.frame(), 2 * lags + 8, f"an ADF test with {lags} lags", "fewer lags")
    return lags


def _plainly_sound(y: Data, x: Data) -> Sample | None:
    """Float data that pass every check by a wide margin, else None. The full checks cost more than a fit does."""
    if type(y) is np.ndarray and type(x) is np.ndarray and y.ndim == 1 and x.ndim in (1, 2):
        left, right, index = y, x, pd.RangeIndex(len(y))
        count = 1 if x.ndim == 1 else x.shape[1]
        labels = ["y", *(["x"] if count == 1 else (f"x{i + 1}" for i in range(count)))]
    elif isinstance(y, pd.Series) and isinstance(x, pd.Series | pd.DataFrame) and _same_even_index(y.index, x.index):
        left, right, index = y.to_numpy(), x.to_numpy(), y.index
        labels = [y.name, *([x.name] if isinstance(x, pd.Series) else x.columns.tolist())]
    else:
        return None
    if not (
        left.dtype == right.dtype == float
        and 2 <= len(labels) <= 1 + MAX_REGRESSORS
        and len(left) == len(right) >= MIN_OBSERVATIONS * len(labels)
        and all(isinstance(label, str) for label in labels)
        and len(set(labels)) == len(labels)
    ):
        return None
    values = np.vstack([left, right.T])
    if not np.isfinite(values).all():
        return None
    scaled = rescale(values)
    scaled -= scaled[:, :1]
    scaled -= scaled.mean(axis=1, keepdims=True)
    return (
        Sample(values, index, tuple(labels)) if np.linalg.eigvalsh(scaled @ scaled.T)[0] > 1e-10 * len(left) else None
    )


def _same_even_index(left: pd.Index, right: pd.Index) -> bool:
    if isinstance(left, pd.RangeIndex):
        return left.step > 0 and left.equals(right)
    return isinstance(left, pd.PeriodIndex) and bool((np.diff(left.asi8) == 1).all()) and left.equals(right)
