"""Ways to generate a pair of series."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from .._inputs import checks
from ..errors import DataError
from .processes import autoregression, nonlinear_trend

DRIFT, BREAK_HEIGHT, SHOCK_CORRELATION = 1.0, 6.0, 0.9
Gap = Literal["closes", "wanders", "shifts", "no trend"]


@dataclass(frozen=True)
class Scenario:
    """What is true. None means that the data lie outside the model in which the question is asked.

    `related`: y depends on x. `stable`: y - x is stationary. `cointegrated`, `transformable`: the series are
    cointegrated as they are, or after transforms. `gap`: what becomes of the gap from the true relation.
    """

    title: str
    truth: str
    related: bool
    stable: bool
    cointegrated: bool | None
    transformable: bool | None
    gap: Gap = "closes"


SCENARIOS = {
    "walks": Scenario(
        "Unrelated random walks",
        "x and y are independent random walks, and y has noise on top.",
        *(False, False, False, False, "wanders"),
    ),
    "drift": Scenario(
        "Unrelated walks with drift",
        f"x and y are independent random walks that each drift up by {DRIFT:g} standard deviation a period.",
        *(False, False, False, False, "wanders"),
    ),
    "cointegration": Scenario(
        "Cointegration", "x is a random walk, and y = x + stationary noise.", True, True, True, True
    ),
    "near-unit": Scenario(
        "Near-unit root",
        f"x has the root 1 − c/n, and y = x + noise whose shocks have correlation {SHOCK_CORRELATION} with those of x.",
        *(True, True, None, None),
    ),
    "break": Scenario(
        "A shared break", "x and y are stationary noise around one common jump in the mean.", True, True, None, None
    ),
    "nonlinear": Scenario(
        "A nonlinear link",
        "x is a random walk, and log y is proportional to x + stationary noise.",
        *(True, False, False, True),
    ),
    "stationary": Scenario(
        "Unrelated stationary series",
        "x and y are independent, and each is stationary noise with no trend.",
        *(False, True, None, None, "no trend"),
    ),
    "correlated": Scenario(
        "Correlated random walks",
        f"x and y are random walks whose steps have correlation {SHOCK_CORRELATION}. Nothing else ties them.",
        *(True, False, False, False, "wanders"),
    ),
    "shift": Scenario(
        "A relation that shifts",
        f"x is a random walk, and y = x + stationary noise, plus {BREAK_HEIGHT:g} from some date on.",
        *(True, False, None, None, "shifts"),
    ),
}


@dataclass(frozen=True)
class Design:
    """The noise is an AR(1) with coefficient `persistence` and standard deviation `noise`. A walk's steps have 1."""

    scenario: str = "walks"
    n: int = 200
    persistence: float = 0.5
    noise: float = 1.0
    c: float = 15.0

    def __post_init__(self) -> None:
        checks.require_choice("scenario", self.scenario, tuple(SCENARIOS))
        checks.require_whole("n", self.n, 50)
        checks.require_between("persistence", self.persistence, -1, 1)
        checks.require_between("noise", self.noise, 0, np.inf)
        if not 0 <= self.c <= self.n:
            raise DataError(f"c must lie from 0 to the sample size, not {self.c!r}.")


def simulate(design: Design, seed: int | np.random.Generator = 0) -> pd.DataFrame:
    """One draw, in columns "Simulated y" and "Simulated x"."""
    n, scenario = design.n, design.scenario
    steps, other, shocks = _innovations(n, seed)

    def noise(innovations: checks.Array) -> checks.Array:
        # Scaling the first shock starts the process in its stationary distribution.
        scale = np.append(1, np.full(n - 1, np.sqrt(1 - design.persistence**2)))
        return design.noise * autoregression(innovations * scale, design.persistence)

    x = steps.cumsum()
    if scenario in ("walks", "drift"):
        trend = DRIFT * np.arange(n) if scenario == "drift" else 0
        x, y = x + trend, other.cumsum() + trend + noise(shocks)
    elif scenario == "correlated":
        y = _correlated(steps, other).cumsum()
    elif scenario == "shift":
        y = x + noise(shocks) + BREAK_HEIGHT * (np.arange(1, n + 1) >= _shift_row(other))
    elif scenario == "near-unit":
        x = autoregression(steps, 1 - design.c / n)
        y = x + noise(_correlated(steps, shocks))
    elif scenario in ("break", "stationary"):
        jump = BREAK_HEIGHT * nonlinear_trend("level shift", n) if scenario == "break" else 0
        x, y = jump + noise(other), jump + noise(shocks)
    else:
        y = x + noise(shocks)
        y = np.exp(3 * y / np.sqrt(n)) if scenario == "nonlinear" else y
    return pd.DataFrame({"Simulated y": y, "Simulated x": x}, pd.RangeIndex(1, n + 1, name="row"))


def shift_row(design: Design, seed: int) -> int:
    """In the scenario "shift", the first row of ``simulate(design, seed)`` at the new level."""
    return _shift_row(_innovations(design.n, seed)[1])


def _innovations(n: int, seed: int | np.random.Generator) -> checks.Array:
    """Saved links name a seed, so the order and number of these draws must never change."""
    return np.random.default_rng(seed).standard_normal((3, n))


def _correlated(first: checks.Array, second: checks.Array) -> checks.Array:
    return SHOCK_CORRELATION * first + np.sqrt(1 - SHOCK_CORRELATION**2) * second


def _shift_row(unused: checks.Array) -> int:
    """Uniform over the middle 40% of the sample, from a normal draw that the scenario does not otherwise use."""
    return round(len(unused) * (0.5 + 0.2 * math.erf(unused[0] / math.sqrt(2))))
