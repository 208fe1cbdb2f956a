"""The ready-made data sets: the papers' own, and a few more to explore."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import pandas as pd

from ._inputs import periods
from .data.align import assemble
from .data.catalog import Catalog
from .data.selection import Pick, Selection
from .data.update import from_fred
from .errors import DataError

#: Gives an example's frame by its key, over the paper's sample or an extended one.
Loader: TypeAlias = Callable[[str], pd.DataFrame]


@dataclass(frozen=True)
class Example:
    """A selection, the method page that it belongs to, and the settings with which it opens there."""

    page: str
    title: str
    selection: Selection
    settings: Mapping[str, object] = field(default_factory=dict)
    in_paper: bool = True


def _logs(*pairs: tuple[str, str]) -> tuple[Pick, ...]:
    return tuple(Pick(ref, "log", label) for ref, label in pairs)


_INFLATION = Pick("CPIAUCNS", "yoy", "CPI inflation")
_FUNDS_RATE = Pick("FEDFUNDS", label="Funds rate")
_T_BILL = Pick("TB3MS", label="T-bill rate")
_FUEL = Pick("PPIENG", "yoy", "Fuel inflation")
_BIERENS = ("1954-07", "1994-12")
_LABOUR = ("Wages", "Prices", "Output", "Hours")
_LABOUR_SHARE = {"beta": "1, 1, -1", "constraints": "b2 = -b3", "i2": "1"}
_CORPORATIONS = _logs(*zip(("PRS88003103", "PRS88003143", "PRS88003043", "PRS88003033"), _LABOUR, strict=True))
_NON_FARM = _logs(*zip(("COMPNFB", "IPDNBS", "OUTNFB", "HOANBS"), _LABOUR, strict=True))
_MONEY_PRICES = Selection(_logs(("M1SL", ""), ("CPIAUCSL", "")), "1975-01", "1984-09")
# The papers do not state these choices. They are inferred from the published numbers (docs/replication.md).
_AOKI = {"drop_last": 1}
_HALLMAN = {"shapes": "paper", "ace_bass": 0}
_GNP_M2 = ("1959Q1", "1989Q4", "last")

#: The first example of each page is the one that it opens on.
EXAMPLES: dict[str, Example] = {
    "funds-rate": Example(
        "cotrend", "Inflation and the funds rate", Selection((_INFLATION, _FUNDS_RATE), *_BIERENS), {"h": "1, -1"}
    ),
    "t-bill": Example(
        "cotrend", "Inflation and the T-bill rate", Selection((_INFLATION, _T_BILL), *_BIERENS), {"h": "1, -1"}
    ),
    "oil": Example(
        "cotrend",
        "Inflation, funds rate and fuel prices",
        Selection((_INFLATION, _FUNDS_RATE, _FUEL), *_BIERENS),
        {"h": "1, -1, 0"},
    ),
    "corporations": Example(
        "lfst", "Labour's share: corporations", Selection(_CORPORATIONS, "1958Q1", "2008Q4"), {**_LABOUR_SHARE, "q": 12}
    ),
    "non-farm": Example(
        "lfst", "Labour's share: non-farm", Selection(_NON_FARM, "1947Q1", "2008Q4"), {**_LABOUR_SHARE, "q": 15}
    ),
    "consumption": Example(
        "lfst",
        "Consumption and income",
        Selection(_logs(("PCECC96", "log consumption"), ("DPIC96", "log income")), "1947Q1", "2019Q4"),
        {"beta": "1", "q": 18, "errors": "adaptive"},
        in_paper=False,
    ),
    "term-spread": Example(
        "lfst",
        "The term spread",
        Selection((Pick("GS10", label="10-year yield"), _T_BILL), "1953-04", "2022-09"),
        {"beta": "1", "q": 17, "errors": "adaptive"},
        in_paper=False,
    ),
    "velocity": Example(
        "lfst",
        "M2 velocity",
        Selection(_logs(("GDP", ""), ("M2SL", "")), "1959Q1", "2019Q4"),
        {"beta": "1", "q": 15, "errors": "adaptive"},
        in_paper=False,
    ),
    "consumption-2020": Example(
        "breaks",
        "Consumption and income in 2020",
        Selection(_logs(("PCECC96", "log consumption"), ("DPIC96", "log income")), "1960Q1", snapshot="latest"),
        {"date": "2019Q4"},
        in_paper=False,
    ),
    "fisher": Example(
        "breaks",
        "The Fisher effect around 1980",
        Selection((_T_BILL, Pick("CPIAUCSL", "yoy", "CPI inflation")), "1953-01", "2000-12"),
        # The Federal Reserve changed its procedures in October 1979.
        {"date": "1979-09"},
        in_paper=False,
    ),
    "velocity-1989": Example(
        "breaks",
        "M2's velocity after 1989",
        Selection(_logs(("GDP", ""), ("M2SL", "")), "1959Q1", "2019Q4"),
        {"date": "1989Q4", "beta": "1"},
        in_paper=False,
    ),
    "spread-2007": Example(
        "breaks",
        "The term spread after 2007",
        Selection((Pick("GS10", label="10-year yield"), _T_BILL), snapshot="latest"),
        {"date": "2007-12", "beta": "1"},
        in_paper=False,
    ),
    "stocks": Example(
        "transformed",
        "Stock prices and dividends",
        Selection((Pick("SP_PRICE"), Pick("SP_DIVIDEND")), "1957-01", "1990-02"),
        _HALLMAN,
    ),
    "gnp-m2": Example("transformed", "GNP and M2, levels", Selection((Pick("GNP"), Pick("M2SL")), *_GNP_M2), _HALLMAN),
    "gnp-m2-logs": Example(
        "transformed", "GNP and M2, logs", Selection(_logs(("GNP", ""), ("M2SL", "")), *_GNP_M2), _HALLMAN
    ),
    "real-gnp": Example(
        "statespace",
        "Real GNP",
        Selection(_logs(("GNPC96", "")), "1947Q1", "1986Q2"),
        {"trend_lags": 2, "trend_order": 1, "cycle_lags": 7, "cycle_order": 4, **_AOKI},
    ),
    "m1-cpi": Example(
        "statespace",
        "M1 and CPI, one factor",
        _MONEY_PRICES,
        {"trend_lags": 1, "trend_order": 1, "cycle_lags": 1, "cycle_order": 2, **_AOKI},
    ),
    "m1-cpi-two": Example(
        "statespace",
        "M1 and CPI, two factors",
        _MONEY_PRICES,
        {"trend_lags": 1, "trend_order": 2, "cycle_lags": 3, "cycle_order": 2, **_AOKI},
    ),
}

#: The day as of which FRED is asked for an example's data. No paper states one. Bierens's is the date of his paper; the
#: others fall soon after the last date of the sample was published.
PAPER_DAYS = {
    **dict.fromkeys(("funds-rate", "t-bill", "oil"), "1999-02-17"),
    "non-farm": "2009-03-15",
    "corporations": "2009-05-15",
    **dict.fromkeys(("gnp-m2", "gnp-m2-logs"), "1990-02-15"),
    "real-gnp": "1986-08-15",
    **dict.fromkeys(("m1-cpi", "m1-cpi-two"), "1984-11-15"),
}


def example_frame(key: str) -> pd.DataFrame:
    """An example's data from the snapshot, over the paper's sample."""
    return assemble(EXAMPLES[key].selection).frame


def extended(key: str, *, live: bool = False) -> Selection:
    """An example's selection with no end date; `live` takes each series that FRED has from there."""
    selection = EXAMPLES[key].selection
    picks = tuple(
        replace(pick, ref=f"fred:{pick.ref}") if live and not pick.ref.startswith("SP_") else pick
        for pick in selection.picks
    )
    return replace(selection, picks=picks, end="", gaps="longest")


def of_the_day(key: str) -> Selection | None:
    """An example's selection, with each series as FRED knew it when the paper was written.

    Parameters
    ----------
    key : str
        A key of `EXAMPLES`.

    Returns
    -------
    Selection or None
        None if the example is in no paper, or FRED lacks its series.

    Examples
    --------
    >>> from longrunlab.core.examples import of_the_day
    >>> str(of_the_day("real-gnp").picks[0])
    'log:fred:GNPC96@1986-08-15'
    """
    if key not in PAPER_DAYS:
        return None
    selection = EXAMPLES[key].selection
    return replace(selection, picks=tuple(from_fred(pick, PAPER_DAYS[key]) for pick in selection.picks))


def fetch_of_the_day(key: str, catalog: Catalog) -> Selection:
    """`of_the_day`, once its series are downloaded and found to cover the paper's sample.

    Parameters
    ----------
    key : str
        A key of `PAPER_DAYS`.
    catalog : Catalog
        Holds a FRED key, and keeps the downloads.

    Returns
    -------
    Selection

    Raises
    ------
    DataError
        If FRED has no such vintage, or only part of one.

    Examples
    --------
    >>> from longrunlab.core.data.catalog import Catalog
    >>> from longrunlab.core.examples import fetch_of_the_day
    >>> fetch_of_the_day("real-gnp", Catalog())  # doctest: +SKIP
    """
    if (selection := of_the_day(key)) is None:
        raise DataError(f"FRED has no old data for '{key}'. Choose one of {', '.join(PAPER_DAYS)}.")
    found, sample = assemble(selection, catalog.resolve).frame.index, example_frame(key).index
    if not found.equals(sample):
        raise DataError(
            f"FRED's data of {PAPER_DAYS[key]} cover only {periods.span(found)}, and the paper's sample is "
            f"{periods.span(sample)}."
        )
    return selection


def is_papers(key: str, selection: Selection) -> bool:
    """Whether a selection is an example's own, as bundled or as of the paper's day."""
    return selection in (EXAMPLES[key].selection, of_the_day(key))
