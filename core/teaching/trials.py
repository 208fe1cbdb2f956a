"""Each test's verdict on one simulated draw, and its rejection rate over many."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import stdtr

from .. import additive, judgement
from .._inputs import Array
from ..classic.dols import dols
from ..comparison.methods import METHODS, SIZE, Options, run_method
from ..errors import DataError, InfeasibleError
from ..simulate._scenarios import SCENARIOS, Design, simulate
from ..simulate.runner import Progress, replicate

#: With 99 bootstrap samples a 5% test has exactly the level that it has with more, and only a little less power.
BOOTSTRAP = 99
#: The verdict on a single draw has its usual number of look-alikes.
LOOKALIKES = 499
_NO_TIE = {"closes": False, "wanders": True, "no trend": True}
_TRUTH = {True: "true", False: "false", None: "does not apply"}


@dataclass(frozen=True)
class Trial:
    """`rejects` is None if the test could not run. Hallman's rule has a critical value but no p-value."""

    pvalue: float | None
    rejects: bool | None


def nulls(design: Design) -> pd.DataFrame:
    """Each test's null hypothesis, and whether it is true in this design."""
    facts = SCENARIOS[design.scenario]
    no_linear, no_transformed = (
        None if fact is None else not fact for fact in (facts.cointegrated, facts.transformable)
    )
    rows = {
        "OLS t test": ("y is unrelated to x", not facts.related),
        "DOLS": ("The slope is 1", (facts.stable and facts.related) or None),
        "LFST": ("y − x is I(0)", facts.stable),
        "Bierens": (METHODS["bierens"].null_hypothesis, facts.stable),
        **{
            METHODS[key].name: (METHODS[key].null_hypothesis, no_linear)
            for key in ("engle-granger", "phillips-ouliaris", "johansen")
        },
        "ACE, bootstrap": (METHODS["hallman"].null_hypothesis, no_transformed),
        "ACE, paper's rule": (METHODS["hallman"].null_hypothesis, no_transformed),
        "The verdict": ("Nothing ties the series together", _NO_TIE.get(facts.gap)),
    }
    table = [(null, _TRUTH[truth]) for null, truth in rows.values()]
    return pd.DataFrame(table, pd.Index(rows, name="Test"), ["Null hypothesis", "The null is"])


def verdicts(design: Design, seed: int = 0, *, found: judgement.Verdict | None = None) -> pd.DataFrame:
    """The tests on the draw that `simulate(design, seed)` gives. `found` is its verdict, if the caller has it."""
    table, trials = nulls(design), list(_trials(simulate(design, seed), seed, LOOKALIKES, found))
    table["p-value"] = np.array([trial.pvalue for trial in trials], dtype=float)
    table["At 5%"] = [{True: "rejected", False: "not rejected", None: "could not run"}[t.rejects] for t in trials]
    mistakes: dict[tuple[str, bool | None], str] = {
        ("true", True): "✗ false rejection",
        ("false", False): "✗ missed",
        ("true", False): "✓",
        ("false", True): "✓",
    }
    table["Right?"] = [
        mistakes.get(pair, "") for pair in zip(table["The null is"], [t.rejects for t in trials], strict=True)
    ]
    return table


def rejection_rates(
    design: Design, *, draws: int = 200, seed: int = 0, jobs: int = 1, progress: Progress | None = None
) -> pd.DataFrame:
    """The percentage of draws in which each 5% test rejects, with Wilson's 95% interval."""
    rejected = replicate(partial(_rejections, design), draws, seed=seed, batch=5, jobs=jobs, progress=progress)
    count = np.isfinite(rejected).sum(axis=0)
    hits, z = np.nansum(rejected, axis=0), 1.96
    rate = np.divide(hits, count, out=np.full(len(count), np.nan), where=count > 0)
    centre, half = (hits + z**2 / 2) / (count + z**2), z * np.sqrt(hits * (1 - rate) + z**2 / 4) / (count + z**2)
    low, high = np.clip(centre - half, 0, rate), np.clip(centre + half, rate, 1)
    percent = {"Rejected, %": rate, "95% interval from": low, "to": high}
    return nulls(design).assign(**{name: (100 * value).round(1) for name, value in percent.items()}, Draws=count)


def _rejections(design: Design, rng: np.random.Generator, count: int) -> Array:
    draws = [_trials(simulate(design, rng), int(rng.integers(2**31))) for _ in range(count)]
    return np.array([[trial.rejects for trial in draw] for draw in draws], dtype=float)


def _trials(
    frame: pd.DataFrame, seed: int, lookalikes: int = BOOTSTRAP, found: judgement.Verdict | None = None
) -> Iterator[Trial]:
    """In the order of `nulls`. ACE is monotone, the case for which the paper's rule was made."""
    y, x, n = frame.iloc[:, 0], frame.iloc[:, 1], len(frame)
    correlation = np.corrcoef(y, x)[0, 1]
    yield _judged(2 * stdtr(n - 2, -abs(correlation) * np.sqrt((n - 2) / (1 - correlation**2))))
    try:
        reach = round(n ** (1 / 3) / 2)
        yield _judged(dols(y, x, leads=reach, lags=reach, hac_lags=2 * reach).wald([1]).pvalue)
    except DataError:
        yield _judged(None)
    for key in ("lfst", "bierens", "engle-granger", "phillips-ouliaris", "johansen"):
        yield _judged(run_method(key, frame, Options(beta="1")).pvalue)
    try:
        test = additive.transformed_cointegration(y, x, monotone=True, replications=BOOTSTRAP, seed=seed)
        yield from (_judged(test.pvalue), Trial(None, test.paper.rejects))
    except (DataError, InfeasibleError):
        yield from (_judged(None), _judged(None))
    try:
        found = found or judgement.verdict(frame, replications=lookalikes, seed=seed)
        yield Trial(None if found.stationary else found.pvalue, found.answer == "together")
    except DataError:
        yield _judged(None)


def _judged(pvalue: float | None) -> Trial:
    return Trial(pvalue, None if pvalue is None else bool(pvalue <= SIZE))
