"""How the error-correction model, DOLS and the bounds test fare on known designs: python -m scripts.correction_accuracy

Name parts to run only those, such as ``outliers bootstrap``. docs/error-correction.md reports the results.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from core._inputs import Array
from core._profile import profile
from core.classic._ardl import ardl_bounds
from core.classic.dols import dols
from core.correction import error_correction
from core.simulate.processes import autoregression
from core.simulate.runner import replicate

Rng: TypeAlias = np.random.Generator
Sample: TypeAlias = Callable[[Rng], Array]
#: What is measured, and whether each thing happens in one sample.
Trials: TypeAlias = Iterator[tuple[str, Callable[[Rng], Sequence[Any]]]]

SEED, DRAWS, BURN_IN = 2020, 500, 300


def walks(rng: Rng, n: int = 120, k: int = 2, volatility: Array | float = 1) -> Array:
    return (rng.standard_normal((k, n)) * volatility).T.cumsum(axis=0)


def tied(rng: Rng, root: float, n: int = 240, drift: float = 0) -> Array:
    """y = x + an AR(1)."""
    x = (drift + rng.standard_normal(n)).cumsum()
    return np.column_stack([x + autoregression(rng.standard_normal(n + BURN_IN), root)[BURN_IN:], x])


def dipped(rng: Rng, shape: Sequence[float] = (15,)) -> Array:
    z, row = walks(rng), rng.integers(10, 110)
    z[row : row + len(shape)] -= np.array(shape)[:, None]
    return z


def mistyped(rng: Rng, size: float = 60) -> Array:
    z = tied(rng, 0.9)
    z[rng.integers(len(z)), rng.integers(2)] += size
    return z


def two_pairs(rng: Rng, root: float = 0.8) -> Array:
    return np.hstack([tied(rng, root), tied(rng, root)])


def interpolated(rng: Rng) -> Array:
    return np.column_stack([np.interp(range(241), range(0, 241, 3), each[::3]) for each in walks(rng, 241).T])


def covers(ends: Sequence[float] | None, root: float) -> bool:
    return ends is not None and ends[0] <= np.log(0.5) / np.log(root) <= ends[1]


def outliers() -> Trials:
    def false_rank(shape: Sequence[float], rng: Rng) -> list[bool]:
        z = dipped(rng, shape)
        return [error_correction(z, outliers=choice).rank > 0 for choice in (None, "auto")]

    def coverage(size: float, rng: Rng) -> list[bool]:
        z = mistyped(rng, size)
        return [covers(error_correction(z, rank=1, outliers=each).half_life_interval, 0.9) for each in (None, "auto")]

    for shape in ((15,), (15, 7, 3, 1), (15, 15, 15)):
        yield f"Walks share a dip of {shape}: rank above 0, plain and auto", partial(false_rank, shape)
    for size in (10, 60):
        yield f"One value off by {size}: half-life covered, plain and auto", partial(coverage, size)
    yield (
        "Clean data: any outlier found",
        lambda rng: [bool(error_correction(tied(rng, 0.9), outliers="auto").outliers)],
    )


def bootstrap() -> Trials:
    def rejects(sample: Sample, rank: int, dummies: str, rng: Rng) -> list[bool]:
        result = error_correction(sample(rng), dummies=dummies, outliers="auto", bootstrap=99, rank=0)
        return [result._model.pvalues[rank] <= 0.05, result._tests.of(rank)[0] <= 0.05]

    def scaled(n: int, share: float, ratio: float, k: int = 2) -> Sample:
        return partial(walks, n=n, k=k, volatility=np.where(np.arange(n) < share * n, ratio, 1))

    def one_relation(rng: Rng) -> Array:
        z = scaled(200, 0.25, 4, 3)(rng)
        return np.column_stack([z[:, 1] + autoregression(np.diff(z[:, 0], prepend=0), 0.5), z[:, 1:]])

    designs: dict[str, tuple[Sample, int, str]] = {
        "Steady walks": (walks, 0, ""),
        "Drifting walks": (lambda rng: walks(rng) + 0.5 * np.arange(120)[:, None], 0, ""),
        "Volatility falls 3:1 after a third, n = 200": (scaled(200, 1 / 3, 3), 0, ""),
        "Volatility falls 4:1 after a quarter, n = 200": (scaled(200, 0.25, 4), 0, ""),
        "Volatility falls 5:1 after a fifth, n = 100": (scaled(100, 0.2, 5), 0, ""),
        "Volatility falls 3:1 halfway, 4 series": (scaled(200, 0.5, 3, 4), 0, ""),
        "Volatility rises 4:1 in the last fifth": (scaled(200, 0.8, 0.25), 0, ""),
        "Volatility falls 4:1, true rank 1 of 3": (one_relation, 1, ""),
        "One step": (lambda rng: walks(rng) + 8 * (np.arange(120) >= 60)[:, None], 0, "step:60"),
        "Two steps, and volatility falls 4:1": (scaled(200, 0.25, 4), 0, "step:50, step:140"),
    }
    for name, design in designs.items():
        yield f"{name}: true rank rejected, tables and bootstrap", partial(rejects, *design)
    yield "Power against a gap of AR 0.85, tables and bootstrap", partial(rejects, partial(tied, root=0.85), 0, "")


def smooth_series() -> Trials:
    def named(sample: Sample, rng: Rng) -> list[bool]:
        z = sample(rng)
        seen = any(each.twice_integrated or each.interpolated for each in profile(pd.DataFrame(z)))
        return [seen, not seen and error_correction(z).rank > 0]

    designs: dict[str, Sample] = {
        "I(2) pair": lambda rng: walks(rng, 200).cumsum(axis=0),
        "Interpolated pair, rounded": lambda rng: interpolated(rng).round(1),
        "Walks": partial(walks, n=200),
    }
    for name, sample in designs.items():
        yield f"{name}: named, and a false rank without being named", partial(named, sample)


def relations() -> Trials:
    def order(root: float, rng: Rng) -> list[bool]:
        result = error_correction(two_pairs(rng, root), rank=2)
        return [
            result.normalised_on != ["z1", "z2"],
            *(covers(ends, root) for ends in result.half_life_intervals.values),
        ]

    def theory(root: float, rng: Rng) -> list[bool]:
        z = tied(rng, root)
        result, ratio = error_correction(z, beta=1), error_correction(z[:, 0] - z[:, 1])
        assert result.restriction
        tests = result.restriction, result.no_adjustment("z2")
        return [
            *(test.rejects_at() for test in tests),
            *(covers(each.half_life_interval, root) for each in (result, ratio)),
        ]

    def step(rng: Rng) -> list[bool]:
        z = tied(rng, 0.9) + np.outer(np.arange(240) >= 120, [8, 0])
        return [covers(error_correction(z, rank=1, dummies="step:120").half_life_interval, 0.9)]

    def residuals(rng: Rng) -> list[bool]:
        return list(error_correction(tied(rng, 0.8, 120), rank=1).residual_tests()["p-value"] <= 0.05)

    for root in (0.5, 0.9):
        yield f"Two pairs, AR {root}: normalised on both pairs, each half-life covered", partial(order, root)
    for root in (0.5, 0.9):
        yield (
            f"True theory, AR {root}: it and no adjustment rejected; its and a ratio's half-life covered",
            partial(theory, root),
        )
    yield "A step: half-life covered", step
    yield "White residuals: autocorrelation, normality and ARCH tests reject", residuals


def bands() -> Trials:
    def forecasts(root: float, n: int, rng: Rng) -> list[bool]:
        z = tied(rng, root, n + 12, drift=0.3)
        result = error_correction(z[:n], rank=1)
        ahead = result.forecast(12, replications=199)
        gaps = (
            z[n:] @ result.vectors.to_numpy() + (result.deviations - z[:n] @ result.vectors.to_numpy()).mean().iloc[0]
        )
        series = ((ahead.lower <= z[n:]) & (z[n:] <= ahead.upper)).to_numpy()
        return [series[0, 0], *series[-1], ((ahead.gap_lower <= gaps) & (gaps <= ahead.gap_upper)).iloc[-1, 0]]

    def responses(root: float, n: int, rng: Rng) -> list[bool]:
        found = error_correction(tied(rng, root, n), rank=1).impulse_responses(12, order=["z2", "z1"], replications=199)
        truths = {("z1", "z1"): root ** np.arange(13), ("z2", "z1"): np.ones(13), ("z1", "z2"): np.zeros(13)}
        inside = [(found.lower[key] <= truth) & (truth <= found.upper[key]) for key, truth in truths.items()]
        return [each[period] for each in inside for period in (1, 4, 12)]

    for root, n in ((0.5, 100), (0.9, 200)):
        yield f"90% forecast band, AR {root}, n = {n}: y at 1; y, x and the gap at 12", partial(forecasts, root, n)
        yield f"90% response band, AR {root}, n = {n}: three responses at 1, 4 and 12", partial(responses, root, n)


def single_equations() -> Trials:
    def dols_covers(n: int, root: float, rng: Rng) -> list[bool]:
        y, x = tied(rng, root, n).T
        return [dols(y, x).wald(1).pvalue > 0.05, dols(y, x, errors="adaptive").wald(1).pvalue > 0.05]

    def bounds(n: int, regressors: int, root: float, momentum: float, rng: Rng) -> list[bool]:
        y = autoregression(rng.standard_normal(n), momentum).cumsum()
        test = ardl_bounds(y, autoregression(rng.standard_normal((n, regressors)), root))
        return [test.rejects_at(), test.answer == "relation"]

    for n, root in ((1830, 0.975), (800, 0.93), (200, 0.8)):
        yield f"DOLS, n = {n}, AR {root}: 95% covers, Newey-West and adaptive", partial(dols_covers, n, root)
    for design in ((60, 1, 1, 0), (60, 1, 0.5, 0), (60, 1, 1, 0.5), (60, 3, 1, 0), (250, 1, 1, 0)):
        name = "Bounds test, n = {}, {} x of root {}, Δy AR {}: F rejects, and a relation is found".format(*design)
        yield name, partial(bounds, *design)
    yield "Bounds test, n = 120, a gap of AR 0.7: found", lambda rng: [ardl_bounds(*tied(rng, 0.7, 120).T).rejects_at()]


PARTS = (outliers, bootstrap, smooth_series, relations, bands, single_equations)


def shares(trial: Callable[[Rng], Sequence[Any]], draws: int = DRAWS) -> Array:
    """How often each thing happens, in %."""
    return 100 * replicate(lambda rng, count: np.array([trial(rng) for _ in range(count)]), draws, seed=SEED).mean(
        axis=0
    )


def main(names: Sequence[str]) -> None:
    for part in PARTS:
        if not names or part.__name__ in names:
            for name, trial in part():
                print(f"{name}:", ", ".join(f"{share:.1f}" for share in shares(trial)), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
