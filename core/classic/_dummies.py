"""Dummies at named dates, and other regressors from outside the system."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .._inputs import Array, Data, checks, periods
from ..errors import DataError

DummiesLike: TypeAlias = "str | Iterable[Any] | Mapping[str, Any] | pd.Series | pd.DataFrame | None"

KINDS = ("step", "impulse", "outlier", "during")
_FORM = "Write it like step:1980-11, impulse:2020Q2."


@dataclass(frozen=True, eq=False)
class Dummies:
    """Dates are rows of the sample.

    An impulse frees one date. A step shifts the relations' level from its date on, and frees the dates at which the
    jump is among the changes (Johansen, Mosconi and Nielsen 2000). An outlier frees every date at which its value
    enters an equation. `regressors` enter every equation as they are: first any 0/1 spells, then `exog`.
    """

    impulses: tuple[int, ...] = ()
    steps: tuple[int, ...] = ()
    outliers: tuple[int, ...] = ()
    regressors: pd.DataFrame | None = None
    #: How many of the regressors are 0/1 spells, which are 0 in a forecast.
    spells: int = 0

    def freed(self, lags: int, length: int) -> list[int]:
        """The rows after the lags that have a dummy of their own, and so no say in any other coefficient."""
        rows = set(self.impulses)
        rows.update(row + lag for row in self.steps for lag in range(lags + 1))
        rows.update(row + lag for row in self.outliers for lag in range(lags + 2))
        return sorted(row for row in rows if lags < row < length)

    def shifts(self, length: int) -> Array:
        """A column a step: 0 before its date, and 1 from then on."""
        return (np.arange(length)[:, None] >= np.array(self.steps)).astype(float)

    def outside(self, length: int) -> Array:
        """The regressors, each over its largest size."""
        if self.regressors is None:
            return np.empty((length, 0))
        values = self.regressors.to_numpy()
        return values / np.abs(values).max(axis=0)

    @property
    def move_the_limit(self) -> bool:
        """Whether the tables of the rank tests no longer hold. A few impulses leave them alone."""
        return bool(self.steps) or self.regressors is not None


def read_dummies(dummies: DummiesLike, index: pd.Index, exog: "Data | None" = None) -> Dummies:
    """Dummies such as ``"step:1980-11, impulse:2020Q2"``, and any outside series, on the rows of `index`."""
    rows: dict[str, set[int]] = {kind: set() for kind in KINDS}
    spells: dict[str, np.ndarray] = {}
    for kind, dates in _entries(dummies, index):
        covered = [row for part in dates.split("|") for row in _rows(part, index, kind)]
        if kind == "during":
            spells[f"during {dates.replace('..', ' to ').replace('|', ', ')}"] = np.isin(range(len(index)), covered)
        else:
            rows[kind].update(covered)
    regressors = [pd.DataFrame(spells, index, dtype=float)] if spells else []
    if exog is not None:
        regressors.append(_on_dates(exog, index, "exog"))
    joined = pd.concat(regressors, axis=1) if regressors else None
    if joined is not None:
        joined.columns = checks.distinct(list(joined.columns))
    impulses, steps, outliers = (tuple(sorted(rows[kind])) for kind in ("impulse", "step", "outlier"))
    return Dummies(impulses, steps, outliers, joined, len(spells))


def as_dummy(series: pd.Series) -> str:
    """A 0/1 series as `read_dummies` reads it: a step, an impulse, or the spells during which it is 1."""
    values, dates = series.to_numpy(), [_typed(stamp) for stamp in series.index]
    if not np.isin(values, (0, 1)).all():
        raise DataError(f"dummies: {series.name} holds values other than 0 and 1. Pass it as exog.")
    changes = np.flatnonzero(np.diff(values)) + 1
    if values.sum() == 1:
        return f"impulse:{dates[values.argmax()]}"
    if len(changes) == 1:
        return f"step:{dates[changes[0]]}"
    runs = [(first, end - 1) for first, end in pairwise([0, *changes, len(values)]) if values[first]]
    return "during:" + "|".join(dates[first] + (f"..{dates[last]}" if last > first else "") for first, last in runs)


def _entries(dummies: DummiesLike, index: pd.Index) -> Iterator[tuple[str, str]]:
    """Each dummy's kind and its dates as text. A date by itself is an impulse."""
    if dummies is None:
        return
    if isinstance(dummies, pd.Series | pd.DataFrame):
        dummies = [as_dummy(column) for _, column in _on_dates(dummies, index, "dummies").items()]
    elif isinstance(dummies, Mapping):
        dummies = [f"{kind}:{date}" for kind, dates in dummies.items() for date in _separate(dates)]
    for entry in _separate(dummies):
        named = re.fullmatch(r"(?!row\b)([A-Za-z]+?)s?\s*[: ]\s*(.*)", entry)
        kind, dates = (named[1].lower(), named[2]) if named else ("impulse", entry)
        if kind not in KINDS:
            raise DataError(f"dummies: '{entry[:40]}' must begin with one of {', '.join(KINDS)}. {_FORM}")
        yield kind, dates


def _separate(entries: Any) -> list[str]:
    """One entry or several, in a list or between commas, each as text."""
    items = [entries] if isinstance(entries, str) or not isinstance(entries, Iterable) else entries
    return [entry.strip() for item in items for entry in re.split(r"[,;\n]", _typed(item)) if entry.strip()]


def _typed(stamp: object) -> str:
    if isinstance(stamp, pd.Timestamp):
        return str(stamp.date()) if stamp == stamp.normalize() else str(stamp)
    return periods.label(stamp) if isinstance(stamp, pd.Period) else str(stamp)


def _rows(dates: str, index: pd.Index, kind: str) -> range:
    """The rows of a date or of ``first..last``. A year in monthly data is twelve rows, and as a step its first."""
    first, _, last = (part.strip() for part in dates.partition(".."))
    if last and kind == "step":
        raise DataError(f"dummies: a step has one date, not '{dates[:40]}'. For a spell, write during:{dates[:40]}.")
    try:
        if isinstance(index, pd.DatetimeIndex):
            low, high = (pd.Timestamp(date, tz=index.tz) for date in (first, last or first))
        else:
            low, high = periods.parse_bound(first, index, "start"), periods.parse_bound(last or first, index, "end")
        start, end = int(index.searchsorted(low)), int(index.searchsorted(high, side="right"))
    except (ValueError, TypeError):
        form = _FORM if isinstance(index, pd.PeriodIndex) else "These series are undated, so give a row, as in step:50."
        raise DataError(f"dummies: the date '{dates[:40]}' cannot be read. {form}") from None
    if kind == "step" and 0 < start < len(index):
        return range(start, start + 1)
    if kind == "step" or (start >= end and (kind != "during" or low > high)):
        where = "on each side of" if kind == "step" else "at"
        raise DataError(
            f"dummies: the sample, {periods.span(index)}, has no observation {where} {dates[:40]}. "
            f"Remove that {kind}, or change the sample."
        )
    return range(start, end)


def _on_dates(data: Data, index: pd.Index, name: str) -> pd.DataFrame:
    """Outside series on the sample's dates. Dated ones may cover more than the sample."""
    if isinstance(data, pd.Series | pd.DataFrame) and data.index.is_unique and index.isin(data.index).all():
        data = data.loc[index]
    frame = checks.as_frame(data, name)
    dated = isinstance(frame.index, pd.PeriodIndex) and isinstance(index, pd.PeriodIndex)
    if dated and index.isin(frame.index).all():
        return checks.as_frame(frame.loc[index], name)
    if len(frame) != len(index) or dated:
        raise DataError(
            f"{name} covers {periods.span(frame.index)} ({len(frame)} observations) but the series cover "
            f"{periods.span(index)} ({len(index)}). Give it a value at each of their dates."
        )
    return frame.set_axis(index)
