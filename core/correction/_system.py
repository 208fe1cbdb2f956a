"""The series made ready for any rank: rescaled, with their dummies, their lags and the tests of each rank."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .._inputs import Array, Data, checks, periods
from .._profile import profile
from ..classic._dummies import Dummies, DummiesLike, as_dummy, read_dummies
from ..classic._terms import count_seasons, require_room
from ..classic.cointegration import checked
from ..classic.trace import POWERS, Regression
from ..errors import DataError
from ._outliers import with_outliers
from ._resampling import RankTests

Outliers: TypeAlias = str | Iterable[Any] | None

PURPOSE = "the error-correction model"


@dataclass(frozen=True, eq=False)
class Units:
    """The model's values are ``series / scale - origin``."""

    scale: Array
    origin: Array

    @classmethod
    def of(cls, frame: pd.DataFrame, trend: str) -> "Units":
        # Dividing first keeps the sums in range at extreme magnitudes.
        size = np.abs(frame.to_numpy()).max(axis=0)
        scale = (frame.to_numpy() / size).std(axis=0) * size
        return cls(scale, np.zeros(len(scale)) if trend == "n" else (frame.to_numpy() / scale).mean(axis=0))


@dataclass(frozen=True, eq=False)
class System:
    data: pd.DataFrame
    tests: RankTests
    automatic_lags: bool

    @property
    def model(self) -> Regression:
        return self.tests.model


def draws_for(length: int) -> int:
    """Bootstrap samples: fewer for a long sample, so that it stays quick."""
    return 399 if length <= 5000 else 99


def prepare(
    z: Data,
    *,
    lags: int | None = None,
    trend: str = "c",
    seasonal: bool | int = False,
    dummies: DummiesLike = None,
    exog: "Data | None" = None,
    outliers: Outliers = None,
    bootstrap: bool | int | None = None,
    seed: int = 0,
) -> System:
    """`error_correction` describes the arguments."""
    checks.require_choice("trend", trend, tuple(POWERS))
    seed, frame = checks.require_whole("seed", seed, 0), checks.as_frame(z)
    seasons, terms = count_seasons(frame, seasonal), read_dummies(dummies, frame.index, exog)
    search = isinstance(outliers, str) and outliers == "auto"
    if outliers is not None and not search:
        try:
            named = read_dummies({"outlier": outliers}, frame.index).outliers
        except DataError:
            raise DataError(f"outliers must be 'auto', or dates within {periods.span(frame.index)}.") from None
        terms = replace(terms, outliers=tuple(sorted({*terms.outliers, *named})))
    draws = _draws(bootstrap, terms, len(frame))
    choose = partial(Regression.with_chosen_lags, weighted=draws > 0) if lags is None else None
    with _blaming_dummies(frame), checked(frame, lags, PURPOSE, seasons, fewest_series=1):
        values = checks.standardise(frame.to_numpy())
        if trend == "n":
            values = values + Units.of(frame, "c").origin
        model = require_room(Regression(values, int(lags or 0), trend, seasons, terms))
        if search:
            model = _searched(model, choose)
        elif choose:
            model = choose(model)
        _ = model.canonical  # A singular design must show itself here, where it gets its message.
    return System(frame, RankTests(model, draws, seed), lags is None)


def dummy_series(frame: pd.DataFrame) -> list[str]:
    """A sentence on each series that belongs among the dummies."""
    return [
        f"{name} holds only 0 and 1. Remove it from the series, and give it as dummies: {as_dummy(frame[name])}."
        for name in (each.name for each in profile(frame) if each.is_dummy)
    ]


@contextmanager
def _blaming_dummies(frame: pd.DataFrame) -> Iterator[None]:
    """A 0/1 series often makes the design singular, and is then the cause to name."""
    try:
        yield
    except DataError as error:
        if isinstance(error.__cause__, ArithmeticError) and (sentences := dummy_series(frame)):
            raise DataError(" ".join(sentences)) from error
        raise


def _searched(model: Regression, choose: Callable[[Regression], Regression] | None) -> Regression:
    """Without lags a bad value touches the fewest dates, so it is dated best. Lags may then show others."""
    found = with_outliers(replace(model, lags=0))
    at_lags = choose(found) if choose else require_room(replace(found, lags=model.lags))
    wider = with_outliers(at_lags) if at_lags.lags else at_lags
    return choose(wider) if choose and wider is not at_lags else wider


def _draws(bootstrap: bool | int | None, terms: Dummies, length: int) -> int:
    if bootstrap is None:
        bootstrap = terms.move_the_limit
    if isinstance(bootstrap, bool | np.bool_):
        draws = draws_for(length) if bootstrap else 0
    else:
        draws = bootstrap and checks.require_whole("bootstrap, if not True or False,", bootstrap, 19, 99_999)
    if terms.steps and not draws:
        raise DataError("With a step, the tables of the rank tests do not hold. Use the bootstrap.")
    return draws
