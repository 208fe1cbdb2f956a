"""The home page's ready questions. Each opens the Answer page on bundled series; none states its answer."""

from dataclasses import dataclass

from .data.selection import Pick, Selection


@dataclass(frozen=True)
class Question:
    title: str
    asks: str
    selection: Selection


def _log(ref: str, name: str) -> Pick:
    return Pick(ref, "log", f"log {name}")


def _latest(*picks: Pick, start: str = "") -> Selection:
    return Selection(picks, start, snapshot="latest")


#: A question opens with the settings that the Answer page gives to series picked by hand.
SETTINGS = {"auto_lags": ["yes"]}
_T_BILL = Pick("TB3MS", label="T-bill rate")

#: Each takes the newest snapshot, and every date that its series share.
QUESTIONS = (
    Question(
        "The Fisher effect",
        "Do interest rates follow inflation?",
        # Until 1951 the Federal Reserve held rates down, and price controls lasted into 1953.
        _latest(_T_BILL, Pick("CPIAUCSL", "yoy", "CPI inflation"), start="1953-01"),
    ),
    Question(
        "The term spread", "Are long rates tied to short rates?", _latest(Pick("GS10", label="10-year yield"), _T_BILL)
    ),
    Question(
        "Consumption and income",
        "Does spending keep pace with income?",
        _latest(_log("PCECC96", "consumption"), _log("DPIC96", "income")),
    ),
    Question(
        "Money and prices", "Does the price level follow M2?", _latest(_log("CPIAUCSL", "CPI"), _log("M2SL", "M2"))
    ),
    Question(
        "Labour's share",
        "Do real wages keep pace with productivity?",
        # Deflated by the sector's own prices, the real wage over productivity is labour's share.
        _latest(_log("(COMPNFB / IPDNBS)", "real wage"), _log("OPHNFB", "productivity")),
    ),
    Question(
        "A spurious pair",
        "Fuel prices and dividends both rose. Are they tied?",
        _latest(_log("PPIENG", "fuel prices"), _log("SP_DIVIDEND", "dividends")),
    ),
)
