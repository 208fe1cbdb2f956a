"""The facts about each series, each worked out when it is first asked for."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, periods, standardise
from ..caching import cached_property
from . import changes, growth, seasons, unit_roots


@dataclass(frozen=True)
class Outlier:
    """A `value` far from the `usual` one around it."""

    series: str
    date: pd.Period | int
    value: float
    usual: float

    @property
    def sentence(self) -> str:
        return (
            f"{self.series} is {text.number(self.value, 5)} at {periods.label(self.date)}, far from the values around "
            f"it (about {text.number(self.usual, 3)})."
        )


@dataclass(frozen=True, eq=False)
class SeriesProfile:
    """One series without gaps. `beside_logs` says that another series of its frame is taken in logs."""

    name: str
    given: Array
    index: pd.Index
    beside_logs: bool = False

    @cached_property
    def outliers(self) -> tuple[Outlier, ...]:
        return tuple(Outlier(self.name, self.index[row], self.given[row], usual) for row, usual in self._usual.items())

    @property
    def is_dummy(self) -> bool:
        return bool(np.isin(self.given, (0, 1)).all())

    @cached_property
    def exponential(self) -> bool:
        """Whether the series calls for logs by itself."""
        return self._can_be_logged and growth.needs_logs(self._cleaned)

    @cached_property
    def logs(self) -> bool:
        """A log beside the level of another growing series would be no better than two levels, so that one follows."""
        if self.exponential:
            return True
        return self.beside_logs and self._can_be_logged and growth.rises_by(np.log(self._cleaned), 1.2)

    @property
    def in_logs(self) -> bool:
        """Whether `values` are logarithms, taken here or, going by the name, before."""
        return self.logs or self.name.startswith("log ")

    @property
    def label(self) -> str:
        """The name of `values`."""
        return f"log {self.name}" if self.logs else self.name

    @cached_property
    def season(self) -> int:
        """The length of the seasonal cycle, or 0."""
        return seasons.season_of(self._logged(self._cleaned), self.index)

    @cached_property
    def values(self) -> Array:
        """The series in logs if `logs`, and less its seasonal pattern. Outliers stay."""
        return seasons.without_season(self._logged(self.given), self.season)

    @property
    def adjusted(self) -> Array:
        """The series in its own units, less its seasonal pattern."""
        if not self.season:
            return self.given
        return np.exp(self.values) if self.logs else self.values

    @cached_property
    def drifts(self) -> bool:
        return growth.drift_sign(self._judged) != 0

    @cached_property
    def stationarity(self) -> unit_roots.Stationarity:
        found = unit_roots.stationarity(self._judged)
        return "unclear" if found == "stationary" and self.drifts else found

    @cached_property
    def returns(self) -> bool:
        """Whether the series is stationary, or unclear only because KPSS rejects that."""
        if self.drifts or self.stationarity != "unclear":
            return self.stationarity == "stationary"
        return unit_roots.returns_to_mean(self._judged)

    @property
    def clearly_wanders(self) -> bool:
        """Whether the series has a unit root and no drift, and KPSS rejects stationarity even at 1%."""
        wanders = self.stationarity == "unit root" and not self.drifts
        return wanders and unit_roots.kpss_statistic(self._judged) > unit_roots.KPSS_1

    @cached_property
    def passes_for_stationary(self) -> bool:
        """Whether a test of a gap could mistake this series for one, if only because of its outliers."""
        return self.returns or (bool(self.outliers) and unit_roots.returns_to_mean(self.values))

    @cached_property
    def trend_stationary(self) -> bool:
        return not self.returns and unit_roots.hugs_a_line(self._judged, unit_roots.ADF_TREND_5)

    @cached_property
    def twice_integrated(self) -> bool:
        """Whether even the changes look like a unit-root process."""
        steps = np.diff(self._judged)
        if len(steps) < unit_roots.MIN_OBSERVATIONS or np.ptp(steps) <= 1e-9 * np.abs(steps).max():
            return False
        # KPSS misses one walk in five. Changes that stay this close to the last mislead tests as a walk does.
        sticky = np.sum(np.diff(standardise(steps)) ** 2) < min(20, len(steps) / 4)
        return not unit_roots.rejects_unit_root(steps) if sticky else unit_roots.stationarity(steps) == "unit root"

    @cached_property
    def interpolated(self) -> bool:
        return changes.is_interpolated(self.given)

    @cached_property
    def volatility(self) -> tuple[str, float] | None:
        """The date at which the changes' typical size shifts, and the size after ÷ before. Tests see no logs."""
        shift = changes.volatility_shift(self.adjusted)
        return shift and (periods.label(self.index[shift[0]]), shift[1])

    @property
    def _can_be_logged(self) -> bool:
        return not self.name.startswith("log ") and bool(self.given.min() > 0)

    @cached_property
    def _usual(self) -> dict[int, float]:
        # A step that is large in the units of today may be ordinary in proportion, so logs have a say.
        found = changes.outliers(self.given)
        if self.given.min() > 0 and growth.rises_by(logs := np.log(self.given), 2):
            found = {row: float(np.exp(usual)) for row, usual in changes.outliers(logs).items()}
        return found

    @cached_property
    def _cleaned(self) -> Array:
        """One wrong value must not decide what kind of series this is."""
        cleaned = self.given.copy()
        cleaned[list(self._usual)] = list(self._usual.values())
        return cleaned

    @cached_property
    def _judged(self) -> Array:
        return seasons.without_season(self._logged(self._cleaned), self.season) if self._usual else self.values

    def _logged(self, values: Array) -> Array:
        return np.log(values) if self.logs else values


@dataclass(frozen=True, eq=False)
class Profile:
    """The series of one frame, in its order."""

    series: tuple[SeriesProfile, ...]

    def __iter__(self) -> Iterator[SeriesProfile]:
        return iter(self.series)

    def __getitem__(self, name: str) -> SeriesProfile:
        return {each.name: each for each in self}[name]

    @property
    def values(self) -> Array:
        """(series, n): each in logs where called for, and less its seasonal pattern."""
        return np.array([each.values for each in self])

    @property
    def outliers(self) -> tuple[Outlier, ...]:
        return tuple(outlier for each in self for outlier in each.outliers)

    @property
    def stationary(self) -> tuple[str, ...]:
        return tuple(each.name for each in self if each.stationarity == "stationary")

    @property
    def without_trend(self) -> tuple[str, ...]:
        """The series that show no trend to share.

        One whose tests are mixed is given the benefit of the doubt if another series clearly wanders without drifting,
        since that is a trend which it could share.
        """
        if any(each.clearly_wanders for each in self):
            return self.stationary
        return tuple(each.name for each in self if each.returns)

    def table(self) -> pd.DataFrame:
        """The facts in words, a row a series."""
        rows = [(_kind(each), ", ".join(_remarks(each)) or "none") for each in self]
        return pd.DataFrame(rows, pd.Index([each.name for each in self], name="Series"), ["Looks like", "Features"])


def profile(frame: pd.DataFrame) -> Profile:
    """The profile of a frame from `as_frame`."""
    return together(*each_alone(frame))


def each_alone(frame: pd.DataFrame) -> list[SeriesProfile]:
    """The profile that each series of a frame would have on its own."""
    return [SeriesProfile(str(name), row, frame.index) for name, row in zip(frame, frame.to_numpy().T, strict=True)]


def together(*alone: SeriesProfile) -> Profile:
    """Series that are analysed side by side, from their profiles on their own."""
    if not any(each.exponential for each in alone):
        return Profile(alone)
    return Profile(
        tuple(each if each.exponential else SeriesProfile(each.name, each.given, each.index, True) for each in alone)
    )


def _kind(each: SeriesProfile) -> str:
    if each.trend_stationary and each.drifts:
        return "trend-stationary"
    if each.stationarity == "unit root":
        return "I(2)" if each.twice_integrated else "unit root"
    return each.stationarity


def _remarks(each: SeriesProfile) -> Iterator[str]:
    if each.exponential:
        yield "grows exponentially"
    elif each.drifts:
        yield "drifts"
    if each.season:
        yield "seasonal"
    if each.interpolated:
        yield "interpolated"
    if each.volatility:
        yield f"volatility {'rises' if each.volatility[1] > 1 else 'falls'} at {each.volatility[0]}"
    if each.outliers:
        yield f"outlier at {text.listed(periods.label(outlier.date) for outlier in each.outliers)}"
