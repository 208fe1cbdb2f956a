"""The unit-root table of a paper: four tests of each series, in levels and in changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from .. import text
from .._inputs import Array, Data, checks
from .._profile import SeriesProfile, profile
from ..errors import DataError
from ..results import Part, Result
from .cointegration import READING
from .dickey_fuller import adf
from .pretests import _aic_lags, _bandwidth, _kpss, _most_lags, _phillips_perron

Terms: TypeAlias = Literal["c", "ct"]

TESTS = ("ADF", "DF-GLS", "Phillips-Perron", "KPSS")
NULLS = (
    "The null of ADF, DF-GLS and Phillips-Perron is a unit root; that of KPSS is stationarity. The lags of "
    "Phillips-Perron and KPSS are those of a Bartlett kernel."
)
#: Elliott, Rothenberg and Stock (1996) detrend under the root 1 + c / n.
_LOCAL = {"c": -7.0, "ct": -13.5}
_COLUMNS = [f"{form}{part}" for form in ("Levels", "Changes") for part in ("", ", lags", ", p-value")]


@dataclass(frozen=True, eq=False)
class UnitRoots(Result):
    """`table` has a row for each series and test. `trends` gives the terms in each series' tests of its levels.

    `readings` is what each series looks like by the one rule that all pages share, and `notes` says so in a sentence a
    series, with the reason wherever the table suggests otherwise.
    """

    table: pd.DataFrame
    trends: pd.Series
    readings: pd.Series
    notes: tuple[str, ...]
    automatic_lags: bool
    _figure = "classic.unit_root_pvalues"

    @property
    def specification(self) -> str:
        trending = list(self.trends.index[self.trends == "ct"])
        terms = "All tests have a constant"
        if trending:
            terms += f", and those of the levels of {text.listed(trending)} a trend too"
        chosen = " The lags of ADF and DF-GLS minimise AIC." if self.automatic_lags else ""
        return f"{terms}. {NULLS}{chosen}"

    def _brief(self) -> str:
        return ", ".join(f"{name}: {reading}" for name, reading in self.readings.items())

    def _parts(self) -> Iterator[Part]:
        yield "\n".join(["Unit-root tests", *self.notes])
        yield self.table.reset_index("Test")
        yield self.specification


def unit_roots(z: Data, *, trend: Terms | None = None, lags: int | None = None) -> UnitRoots:
    """ADF, DF-GLS, Phillips-Perron and KPSS tests of each series' levels and changes, with the lags used.

    Parameters
    ----------
    z : DataFrame, Series or array
        The series, one a column.
    trend : {"c", "ct"} or None
        A constant, or a constant and a trend, in the tests of the levels. None adds the trend for a series that
        drifts. The changes always get a constant.
    lags : int or None
        Lagged differences in ADF and DF-GLS. None chooses them by AIC.

    Returns
    -------
    UnitRoots

    Examples
    --------
    >>> from longrunlab import core
    >>> core.unit_roots(core.dataset("log:GDPC1", end=2019)).readings.tolist()
    ['unit root']
    """
    with READING:
        frame = checks.as_frame(z)
    checks.require_choice("trend", trend, (None, "c", "ct"))
    lags = None if lags is None else checks.require_whole("lags", lags, 0)
    checks.require_length(frame, max(21, 2 * (lags or 0) + 12), "a unit-root table", "fewer lags" if lags else "")
    facts = profile(frame)
    readings = facts.table()["Looks like"]
    trends: dict[str, Terms] = {each.name: trend or ("ct" if each.drifts else "c") for each in facts}
    blocks, notes = [], []
    for each in facts:
        checks.require_independent(frame[[each.name]], "ct")
        levels = checks.standardise(each.given)
        of_changes = _four_tests(each.name, np.diff(levels), "c", lags)
        blocks.append(np.hstack([_four_tests(each.name, levels, trends[each.name], lags), of_changes]))
        notes.append(_note(each, readings[each.name], blocks[-1], trends[each.name]))
    index = pd.MultiIndex.from_product([frame.columns, TESTS], names=["Series", "Test"])
    table = pd.DataFrame(np.vstack(blocks), index, _COLUMNS).astype(dict.fromkeys(_COLUMNS[1::3], int))
    return UnitRoots(table, pd.Series(trends), readings, tuple(notes), lags is None)


def _four_tests(name: str, values: Array, trend: Terms, lags: int | None) -> Array:
    """A row a test: the statistic, its lags and its p-value."""
    from arch.unitroot.unitroot import mackinnonp
    from arch.utility.exceptions import InfeasibleTestException

    length = len(values)
    terms = np.linspace(0, 1, length)[:, None] ** np.arange(len(trend))
    both = np.column_stack([terms, values])
    both[1:] -= (1 + _LOCAL[trend] / length) * both[:-1]
    detrended = values - terms @ np.linalg.lstsq(both[:, :-1], both[:, -1])[0]
    try:
        # DF-GLS chooses its lags after least-squares detrending, as in `arch`.
        plain = values - terms @ np.linalg.lstsq(terms, values)[0]
        own = _aic_lags(values, trend, _most_lags(length)) if lags is None else lags
        gls = _aic_lags(plain, "n", _most_lags(length)) if lags is None else lags
        rows: list[tuple[float, int, Literal["adf-t", "dfgls"]]] = [
            (adf(values, lags=own, trend=trend).stat, own, "adf-t"),
            (adf(detrended, lags=gls, trend="n").stat, gls, "dfgls"),
            (_phillips_perron(values, trend), _bandwidth(length), "adf-t"),
        ]
        tests = [(stat, used, mackinnonp(stat, regression=trend, dist_type=law)) for stat, used, law in rows]
        return np.array([*tests, _kpss(values, trend)], dtype=float)
    except (InfeasibleTestException, ValueError, ArithmeticError) as error:
        raise DataError(f"{name} is too regular for a unit-root test. Remove it or change the sample.") from error


def _note(each: SeriesProfile, reading: str, tests: Array, trend: str) -> str:
    """The reading, how the table's tests vote, and why the two may differ."""
    # A test sides with stationarity if it rejects a unit root or, being KPSS, does not reject.
    levels, changes = (int(np.sum((tests[:, column] <= 0.05) != [False, False, False, True])) for column in (2, 5))
    looks = {"unit root": "I(1)", "unclear": "unclear"}.get(reading, reading)
    sentence = (
        f"{each.name} {'is' if reading == 'unclear' else 'looks'} {looks}. At 5%, {levels} of the 4 tests "
        f"{'sides' if levels == 1 else 'side'} with stationarity{' around a trend' if trend == 'ct' else ''} in its "
        f"levels, and {changes} in its changes."
    )
    agrees = {
        "unit root": levels <= 2 <= changes,
        "I(2)": levels <= 2 and changes <= 2,
        "unclear": 0 < levels < 4,
    }.get(reading, levels >= 2)
    if agrees:
        return sentence
    removed = [words for words, done in (("its seasons", each.season), ("its outliers", each.outliers)) if done]
    form = ["in logs"] if each.logs else []
    form += [f"without {text.listed(removed)}"] if removed else []
    if form:
        return f"{sentence} The reading differs because it takes the series {text.listed(form)}."
    if len(each.given) < 30:
        return f"{sentence} The sample is too short for a reading."
    return f"{sentence} The reading, which every page shares, uses fixed lags and also a test of the slowest cycles."
