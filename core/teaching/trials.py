"""Each test's verdict on one simulated draw, and its rejection rate over many."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from .. import additive, judgement
from .._inputs import Array, require_choice
from ..caching import cached_property
from ..classic.dickey_fuller import adf
from ..classic.dols import dols
from ..comparison.methods import METHODS, SIZE, Options, run_method
from ..errors import DataError, InfeasibleError
from ..simulate._scenarios import SCENARIOS, Design, simulate
from ..simulate.runner import Progress, replicate
from ._regression import regress

#: With 99 bootstrap samples a 5% test has exactly the level that it has with more, and only a little less power.
BOOTSTRAP = 99
#: The verdict on a single draw has its usual number of look-alikes.
LOOKALIKES = 499
_METHOD_KEYS = {"LFST": "lfst", "Bierens": "bierens"} | {
    METHODS[key].name: key for key in ("engle-granger", "phillips-ouliaris", "johansen")
}
#: The tests that are run unless others are named. "OLS t test on changes" and "ADF on x" can be named too.
USUAL = ("OLS t test", "DOLS", *_METHOD_KEYS, "ACE, bootstrap", "ACE, paper's rule", "The verdict")
_NO_TIE = {"closes": False, "wanders": True, "no trend": True}
_TRUTH = {True: "true", False: "false", None: "does not apply"}


@dataclass(frozen=True)
class Trial:
    """`rejects` is None if the test could not run. Hallman's rule has a critical value but no p-value."""

    pvalue: float | None
    rejects: bool | None


def nulls(design: Design, tests: Sequence[str] = USUAL) -> pd.DataFrame:
    """Each test's null hypothesis, and whether it is true in this design."""
    facts = SCENARIOS[design.scenario]
    no_linear, no_transformed = (
        None if fact is None else not fact for fact in (facts.cointegrated, facts.transformable)
    )
    unit_root = {"stationary": False, "break": None, "near-unit": design.c == 0}.get(design.scenario, True)
    rows = {
        **dict.fromkeys(("OLS t test", "OLS t test on changes"), ("y is unrelated to x", not facts.related)),
        "ADF on x": ("x has a unit root", unit_root),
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
    for name in tests:
        require_choice("test", name, tuple(rows))
    table = [(rows[name][0], _TRUTH[rows[name][1]]) for name in tests]
    return pd.DataFrame(table, pd.Index(tests, name="Test"), ["Null hypothesis", "The null is"])


def verdicts(
    design: Design, seed: int = 0, *, found: judgement.Verdict | None = None, tests: Sequence[str] = USUAL
) -> pd.DataFrame:
    """The tests on the draw that `simulate(design, seed)` gives. `found` is its verdict, if the caller has it."""
    table, draw = nulls(design, tests), _Draw(simulate(design, seed), seed, LOOKALIKES, found)
    trials = [draw.trial(name) for name in tests]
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
    design: Design,
    *,
    draws: int = 200,
    seed: int = 0,
    jobs: int = 1,
    progress: Progress | None = None,
    tests: Sequence[str] = USUAL,
) -> pd.DataFrame:
    """The percentage of draws in which each 5% test rejects, with Wilson's 95% interval."""
    table = nulls(design, tests)
    rejected = replicate(partial(_rejections, design, tests), draws, seed=seed, batch=5, jobs=jobs, progress=progress)
    count = np.isfinite(rejected).sum(axis=0)
    hits, z = np.nansum(rejected, axis=0), 1.96
    rate = np.divide(hits, count, out=np.full(len(count), np.nan), where=count > 0)
    centre, half = (hits + z**2 / 2) / (count + z**2), z * np.sqrt(hits * (1 - rate) + z**2 / 4) / (count + z**2)
    low, high = np.clip(centre - half, 0, rate), np.clip(centre + half, rate, 1)
    percent = {"Rejected, %": rate, "95% interval from": low, "to": high}
    return table.assign(**{name: (100 * value).round(1) for name, value in percent.items()}, Draws=count)


def _rejections(design: Design, tests: Sequence[str], rng: np.random.Generator, count: int) -> Array:
    draws = [_Draw(simulate(design, rng), int(rng.integers(2**31))) for _ in range(count)]
    return np.array([[draw.trial(name).rejects for name in tests] for draw in draws], dtype=float)


@dataclass
class _Draw:
    frame: pd.DataFrame
    seed: int
    lookalikes: int = BOOTSTRAP
    found: judgement.Verdict | None = None

    def trial(self, name: str) -> Trial:
        try:
            if name == "ACE, paper's rule":
                return Trial(None, self._ace.paper.rejects)
            if name == "The verdict":
                found = self.found or judgement.verdict(self.frame, replications=self.lookalikes, seed=self.seed)
                return Trial(None if found.stationary else found.pvalue, found.answer == "together")
            pvalue = self._pvalue(name)
        except (DataError, InfeasibleError):
            pvalue = None
        return Trial(pvalue, None if pvalue is None else bool(pvalue <= SIZE))

    def _pvalue(self, name: str) -> float | None:
        y, x = self.frame.iloc[:, 0], self.frame.iloc[:, 1]
        if name == "OLS t test":
            return regress(self.frame).pvalue
        if name == "OLS t test on changes":
            return regress(self.frame.diff().iloc[1:]).pvalue
        if name == "ADF on x":
            return adf(x).pvalue
        if name == "DOLS":
            reach = round(len(y) ** (1 / 3) / 2)
            return dols(y, x, leads=reach, lags=reach, hac_lags=2 * reach, errors="adaptive").wald([1]).pvalue
        if name == "ACE, bootstrap":
            return self._ace.pvalue
        return run_method(_METHOD_KEYS[name], self.frame, Options(beta="1")).pvalue

    @cached_property
    def _ace(self) -> additive.TransformedCointegration:
        """Monotone, the case for which the paper's rule was made."""
        y, x = self.frame.iloc[:, 0], self.frame.iloc[:, 1]
        return additive.transformed_cointegration(y, x, monotone=True, replications=BOOTSTRAP, seed=self.seed)
