"""The home page's ready questions. Each opens the verdict on bundled series; none states its answer."""

from dataclasses import dataclass

from .data.selection import Pick, Selection


@dataclass(frozen=True)
class Question:
    title: str
    asks: str
    selection: Selection


def _logs(*pairs: tuple[str, str]) -> tuple[Pick, ...]:
    return tuple(Pick(ref, "log", f"log {name}") for ref, name in pairs)


#: A question opens with the settings that the Compare page gives to series picked by hand.
SETTINGS = {"auto_lags": ["yes"]}
_T_BILL = Pick("TB3MS", label="T-bill rate")

#: Samples are as long as the series allow, but those of quantities end before the pandemic's outliers.
QUESTIONS = (
    Question(
        "The Fisher effect",
        "Do interest rates follow inflation?",
        # Until 1951 the Federal Reserve held rates down, and price controls lasted into 1953.
        Selection((_T_BILL, Pick("CPIAUCSL", "yoy", "CPI inflation")), start="1953-01"),
    ),
    Question(
        "The term spread",
        "Are long rates tied to short rates?",
        Selection((Pick("GS10", label="10-year yield"), _T_BILL)),
    ),
    Question(
        "Consumption and income",
        "Does spending keep pace with income?",
        Selection(_logs(("PCECC96", "consumption"), ("DPIC96", "income")), end="2019Q4"),
    ),
    Question(
        "Money and prices",
        "Does the price level follow M2?",
        Selection(_logs(("CPIAUCSL", "CPI"), ("M2SL", "M2")), end="2019-12"),
    ),
    Question(
        "Labour's share",
        "Do wages track prices and productivity?",
        Selection(
            _logs(("COMPNFB", "wages"), ("IPDNBS", "prices"), ("OUTNFB", "output"), ("HOANBS", "hours")), end="2019Q4"
        ),
    ),
    Question(
        "A spurious pair",
        "Fuel prices and dividends both rose. Are they tied?",
        Selection(_logs(("PPIENG", "fuel prices"), ("SP_DIVIDEND", "dividends"))),
    ),
)
