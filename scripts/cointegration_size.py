"""How often the classic 5% tests reject on unrelated series: python -m scripts.cointegration_size

Each length starts from the shortest that the tests accept. docs/error-correction.md reports the ranges.
"""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import TypeAlias

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from core._inputs import Array
from core.classic import trace
from core.classic.cointegration import engle_granger, phillips_ouliaris
from core.simulate.runner import replicate

Test: TypeAlias = Callable[[Array, int | None], float]

SEED, DRAWS = 1988, 1000
SERIES, LAGS, STRETCHES = (2, 4, 6), (0, 1, 4, 12, None), (1, 2, 4)


def johansen_pvalue(trend: str, seasons: int, z: Array, lags: int | None) -> float:
    """What `johansen` and `error_correction` compute, without their checks of the input."""
    model = trace.Regression(z, lags or 0, trend, seasons)
    return (model.with_chosen_lags() if lags is None else model).pvalues[0]


def size(
    test: Test,
    series: int,
    length: int,
    lags: int | None,
    drift: float,
    momentum: float,
) -> float:
    def draw(rng: np.random.Generator, count: int) -> Array:
        changes = drift + lfilter([1], [1, -momentum], rng.standard_normal((count, length, series)), axis=1)
        return np.array([test(z, lags) for z in changes.cumsum(axis=1)])

    return 100 * np.mean(replicate(draw, DRAWS, seed=[SEED, series, length]) <= 0.05)


def show(
    name: str,
    test: Test,
    lags: tuple[int | None, ...] = LAGS,
    *,
    seasons: int = 1,
    drift: float = 0,
    momentum: float = 0,
) -> None:
    rows = {}
    for series, order in product(SERIES, lags):
        shortest = trace.needed(series, 1 if order is None else order, seasons)
        sizes = [size(test, series, shortest * stretch, order, drift, momentum) for stretch in STRETCHES]
        rows[f"{series} series, lags {order}, n = {shortest}"] = sizes
    table = pd.DataFrame(rows, [f"{stretch} n" for stretch in STRETCHES]).T
    print(f"{name}: {table.min(axis=None):.1f} to {table.max(axis=None):.1f}%\n{table.to_string()}\n", flush=True)


def main() -> None:
    johansen = partial(johansen_pvalue, "c", 1)
    tests: dict[str, Test] = {"Johansen": johansen, "Engle-Granger": lambda z, p: engle_granger(z, lags=p).pvalue}
    for name, test in tests.items():
        show(name, test)
        show(f"{name}, drift 0.5", test, (0, None), drift=0.5)
        show(f"{name}, changes AR(1) 0.5", test, (None,), momentum=0.5)
    for series, length in ((4, 55), (6, 100), (2, 80)):
        print(f"Johansen, {series} series, 4 lags, n = {length}: {size(johansen, series, length, 4, 0, 0):.1f}%")
    show("Phillips-Ouliaris", lambda z, _: phillips_ouliaris(z).pvalue, (0,))
    for trend, seasons in product(trace.POWERS, (1, 12)):
        show(f"Trace, {trend}, {seasons} seasons", partial(johansen_pvalue, trend, seasons), (0, None), seasons=seasons)


if __name__ == "__main__":
    main()
