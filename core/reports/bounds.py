"""What the "Why LFST" view says about one alternative."""

from collections.abc import Iterator

import numpy as np

from ..figures import bounds as figures
from ..lowfreq.bounds import TrendBounds, stored_bounds
from ..lowfreq.bounds.lemmas import LEVEL
from ..settings import SEED, Setting
from .blocks import Block, KeyNumber, Note, Table

_STORED_CORRELATIONS = (-0.9, -0.5, 0, 0.5, 0.9)
SETTINGS = (
    Setting("B", "B (how wrong the null is)", 7.0, "The weight, times T, of the trend left in the error.", 1, 30),
    Setting(
        "R",
        "R (long-run correlation)",
        0.9,
        "Between the error's noise and the trend's shocks. Its sign is taken relative to that of B.",
        -0.95,
        0.95,
        0.05,
    ),
    Setting("q", "q (number of cosines)", 12, "The paper's tables use 12.", 6, 24),
    SEED,
)


def finding(result: TrendBounds) -> str:
    cost = result.size("i1")
    # A 5% test may reject 5% of true nulls, so only a bound that is clearly higher is a cost.
    if cost.size - 2 * cost.error > LEVEL + 0.005:
        price = f"but a test that comes close then rejects a true null at least {cost.size:.0%} of the time under some "
        price += "other trend"
    else:
        price = f"and no cost in size is shown: the lower bound, {cost.size:.1%}, is not clearly above the nominal 5%"
    return (
        f"LFST detects this alternative {result.lfst_power:.0%} of the time, and no 5% test that is valid for every "
        f"trend can beat {result.power('unr').power:.0%}. Assuming an I(1) trend allows "
        f"{result.power('i1').power:.0%}, {price}."
    )


def numbers(result: TrendBounds) -> list[KeyNumber]:
    return [
        KeyNumber("LFST's power", f"{result.lfst_power:.2f}"),
        KeyNumber("Bound, any trend", f"{result.power('unr').power:.2f}"),
        KeyNumber("Bound, I(1) trend", f"{result.power('i1').power:.2f}"),
        KeyNumber("Its size if not I(1), at least", f"{result.size('i1').size:.2f}"),
    ]


def blocks(result: TrendBounds) -> Iterator[Block]:
    yield figures.power_figure(result)
    yield figures.size_figure(result)
    yield Table("Upper bounds on power", result.power_table().round(3))
    yield Table("Lower bounds on size, for tests within 0.03 of the power bound", result.size_table().round(3))
    yield figures.tradeoff_figure(result)
    stored = [found for R in _STORED_CORRELATIONS if (found := stored_bounds(result.B, R, q=result.q))]
    if stored:
        yield figures.correlation_figure(stored, float(np.ravel(result.R)[0]))
    yield Note(f"Simulated with {result.draws:,} draws and seed {result.seed}. LFST's power is exact.")
