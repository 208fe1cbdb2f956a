"""Each method behind one signature, with the direction of its null hypothesis."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from .. import additive, lowfreq, text
from .._inputs import checks
from ..classic import cointegration
from ..cotrending import cotrend
from ..errors import DataError, InfeasibleError
from ..lowfreq.cosines import MAX_Q
from ..simulate.runner import Progress, checked_replications
from ..statespace._interpretation import count_trends

SIZE = 0.05


@dataclass(frozen=True)
class Options:
    """An empty `beta` lets LFST look for the best coefficients. `method` is "ace" or "avas". `lags` may be None."""

    alpha: float = 0.5
    q: int = 12
    beta: str = ""
    method: additive.Method = "ace"
    lags: int | None = 4
    replications: int = 499
    seed: int = 0
    progress: Progress | None = None

    def __post_init__(self) -> None:
        checks.require_between("alpha", self.alpha, 0, 1)
        checks.require_whole("q", self.q, 2, MAX_Q)
        checks.require_choice("method", self.method, ("ace", "avas"))
        checks.require_whole("lags (None to choose them)", 0 if self.lags is None else self.lags, 0)
        checked_replications(self.replications, 19)
        checks.require_whole("seed", self.seed, 0)
        if not isinstance(self.beta, str):
            raise DataError(f"beta must be text such as '1, -0.5', not {self.beta!r}.")


@dataclass(frozen=True)
class Outcome:
    """One method's answer. `together` says whether it points to a long-run relation, and is None if it cannot say."""

    method: str
    null_hypothesis: str
    stat: float | None
    pvalue: float | None
    together: bool | None
    verdict: str
    detail: str = ""


@dataclass(frozen=True)
class Method:
    """A test. `assumes_relation` is true if its null is that a relation exists, so that a small p-value is against."""

    name: str
    null_hypothesis: str
    assumes_relation: bool
    test: Callable[[pd.DataFrame, Options], tuple[float, float, str]]


def _bierens(frame: pd.DataFrame, options: Options) -> tuple[float, float, str]:
    result = cotrend(frame, alpha=options.alpha)
    return result.statistics[0], result.pvalues[0], f"α = {options.alpha:g}, demeaned"


def _lfst(frame: pd.DataFrame, options: Options) -> tuple[float, float, str]:
    y, x = frame.iloc[:, 0], frame.iloc[:, 1:]
    result = lowfreq.lfst(y, x, beta=options.beta.strip() or "estimate", q=options.q)
    if result.estimated and not lowfreq.can_reject(frame.shape[1], options.q):
        raise DataError(
            f"With {frame.shape[1]} series and q = {options.q}, some combination always passes. Raise q, or give "
            "the coefficients."
        )
    which = ", the most favourable combination" * result.estimated
    return result.stat, result.pvalue, f"q = {options.q}, {'; '.join(result.terms.columns)}{which}"


def _hallman(frame: pd.DataFrame, options: Options) -> tuple[float, float, str]:
    lags = options.lags if options.lags is not None else cointegration.engle_granger(frame, lags=None).lags or 0
    result = additive.transformed_cointegration(
        frame.iloc[:, 0],
        frame.iloc[:, 1:],
        method=options.method,
        lags=lags,
        replications=options.replications,
        seed=options.seed,
        progress=options.progress,
    )
    detail = f"{options.method.upper()}, {text.counted(lags, 'lag')}, {result.replications} bootstrap samples"
    return result.stat, result.pvalue, detail


def _classic(test: cointegration.CointegrationTest) -> tuple[float, float, str]:
    return test.stat, test.pvalue, test.detail


_NONE = "No cointegration"
#: Quickest to start first: the later ones compile or import something.
METHODS = {
    "bierens": Method("Bierens", "A co-trending vector exists", True, _bierens),
    "lfst": Method("Müller-Watson LFST", "The combination is I(0)", True, _lfst),
    "hallman": Method("Hallman", "No cointegration, even after transforms", False, _hallman),
    "engle-granger": Method(
        "Engle-Granger", _NONE, False, lambda z, o: _classic(cointegration.engle_granger(z, lags=o.lags))
    ),
    "phillips-ouliaris": Method(
        "Phillips-Ouliaris", _NONE, False, lambda z, _: _classic(cointegration.phillips_ouliaris(z))
    ),
    "johansen": Method("Johansen", _NONE, False, lambda z, o: _classic(cointegration.johansen(z, lags=o.lags))),
}
_VERDICTS = {
    (True, True): "Rejected: evidence against a relation",
    (True, False): "Not rejected, which does not show a relation",
    (False, True): "Rejected: evidence of a relation",
    (False, False): "Not rejected, which does not rule a relation out",
}


def run_method(key: str, frame: pd.DataFrame, options: Options) -> Outcome:
    """One of `METHODS`, or "aoki". A method that cannot run gives its reason as the verdict."""
    if key == "aoki":
        return _aoki(frame)
    method = METHODS[key]
    try:
        stat, pvalue, detail = method.test(frame, options)
    except (DataError, InfeasibleError) as error:
        return Outcome(method.name, method.null_hypothesis, None, None, None, f"Could not run. {error}")
    rejected = bool(pvalue <= SIZE)
    verdict = _VERDICTS[method.assumes_relation, rejected]
    together = rejected != method.assumes_relation
    return Outcome(method.name, method.null_hypothesis, float(stat), float(pvalue), together, verdict, detail)


def _aoki(frame: pd.DataFrame) -> Outcome:
    name, null = "Aoki", "None: it describes, and has no p-value"
    try:
        reading = count_trends(frame)
    except (DataError, InfeasibleError) as error:
        return Outcome(name, null, None, None, None, f"Could not run. {error}")
    smallest = float(reading.ratios[-1])
    detail = f"smallest singular value ÷ largest = {text.number(smallest, 2)}"
    return Outcome(name, null, smallest, None, reading.relations > 0, reading.sentence, detail)
