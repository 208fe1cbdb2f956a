"""The series as both tests take them, and a straight relation among them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, Data, checks
from .._profile import Profile, profile

MAX_SERIES = 6


@dataclass(frozen=True, eq=False)
class Relation:
    """left = constant + Σ slope × series. `slopes` is indexed by the series' names."""

    left: str
    constant: float
    slopes: pd.Series

    def fitted(self, data: pd.DataFrame) -> pd.Series:
        """What the relation gives for the left-hand series.

        Parameters
        ----------
        data : DataFrame
            With a column for each series on the right.

        Returns
        -------
        Series
        """
        return self.constant + data[self.slopes.index] @ self.slopes

    def __str__(self) -> str:
        right = text.combination(self.slopes, self.slopes.index, 3)
        return f"{self.left} = {right} {'−' if self.constant < 0 else '+'} {text.number(abs(self.constant), 3)}"

    def __repr__(self) -> str:
        return f"<Relation: {self}>"

    def as_dict(self) -> dict[str, object]:
        """The coefficients, for JSON."""
        return {"left": self.left, "constant": self.constant, "slopes": self.slopes.to_dict()}


@dataclass(frozen=True, eq=False)
class Sample:
    """`data` are the series in their own units, less their seasons."""

    data: pd.DataFrame
    profile: Profile

    @property
    def adjusted(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.profile if each.season)

    def without_outliers(self) -> pd.DataFrame:
        """Each row with an outlier is interpolated in every series, since tied series may share it."""
        wild = self.data.index.isin([outlier.date for outlier in self.profile.outliers])
        rows = np.arange(len(wild))
        return self.data.apply(lambda series: np.interp(rows, rows[~wild], series[~wild])) if wild.any() else self.data


def checked(z: Data, purpose: str, rows_each: int, at_least: int) -> pd.DataFrame:
    frame = checks.as_frame(z)
    checks.require_count(frame, 2, MAX_SERIES, purpose)
    needed = max(at_least, rows_each * frame.shape[1])
    checks.require_length(frame, needed, purpose, "fewer series" if needed > at_least else "")
    checks.require_independent(frame)
    return frame


def sample_of(frame: pd.DataFrame) -> Sample:
    facts = profile(frame)
    return Sample(pd.DataFrame({each.name: each.adjusted for each in facts}, frame.index), facts)


def prepared(z: Data) -> pd.DataFrame:
    """The series as the dashboard passes them to `relation_held` and `find_break`.

    Those that grow exponentially are taken in logs and renamed, and seasonal patterns are removed.

    Parameters
    ----------
    z : array or DataFrame
        Series in columns, oldest row first.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> from longrunlab import core
    >>> list(core.breaks.prepared(core.dataset("GDP", "M2SL")))
    ['log GDP', 'log M2']
    """
    return in_logs_where_needed(profile(checks.as_frame(z)))


def in_logs_where_needed(facts: Profile) -> pd.DataFrame:
    """The profile's values under their labels: the form in which the dashboard passes series to both tests."""
    labels = checks.distinct([each.label for each in facts])
    return pd.DataFrame(facts.values.T, facts.series[0].index, labels)


def standardised(data: pd.DataFrame) -> Array:
    """(series, n), each with mean 0 and variance 1."""
    return np.ascontiguousarray(checks.standardise(data.to_numpy()).T)


def least_squares(data: pd.DataFrame, *extra: Array) -> tuple[Relation, Array]:
    """The first series' regression on a constant, the others and any `extra` columns, with those columns' weights."""
    values = np.column_stack([data.to_numpy(), *extra])
    sizes = np.abs(values).max(axis=0)
    sizes[sizes == 0] = 1
    scaled = values / sizes
    means = scaled.mean(axis=0)
    weights = np.linalg.lstsq(scaled[:, 1:] - means[1:], scaled[:, 0] - means[0], rcond=1e-12)[0]
    constant = float(sizes[0] * (means[0] - weights @ means[1:]))
    weights, count = weights * sizes[0] / sizes[1:], data.shape[1] - 1
    return Relation(data.columns[0], constant, pd.Series(weights[:count], data.columns[1:])), weights[count:]


def gap_size(gap: float, left: str) -> str:
    """A gap without its sign: in percent if the left-hand series is a logarithm, and else in its units."""
    if left.startswith("log ") and abs(gap) < 5:
        return f"{text.number(abs(100 * np.expm1(gap)), 2)}%"
    return text.number(abs(gap), 3 if abs(gap) >= 1 else 2)
