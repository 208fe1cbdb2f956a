"""Simulate the quantiles behind the co-trending p-values: python -m scripts.cotrend_quantiles

∫ W W' = Σ ξ(j) ξ(j)' / u(j)² with independent standard normal vectors ξ(j). The terms after the first 100 are
replaced by their mean; their standard deviation is under 1e-4.
"""

import json
from functools import partial

import numpy as np

from core._inputs import Array
from core.cotrending import null
from core.simulate.runner import replicate

SEED, DRAWS, TERMS = 1999, 500_000, 100
#: E ∫ W² for each kind of bridge.
MEANS: dict[null.Trend, float] = {"c": 1 / 6, "ct": 1 / 15}


def largest_eigenvalues(trend: null.Trend, rng: np.random.Generator, count: int) -> Array:
    """One row a draw, one column for each r = 1, ..., 12."""
    scales = 1 / null.frequencies(trend, TERMS)
    terms = rng.standard_normal((count, null.MAX_RANK, TERMS)) * scales
    moments = terms @ terms.transpose(0, 2, 1)
    largest = [np.linalg.eigvalsh(moments[:, :r, :r])[:, -1] for r in range(1, null.MAX_RANK + 1)]
    return np.column_stack(largest) + MEANS[trend] - np.sum(scales**2)


def main() -> None:
    log_odds = np.linspace(9.4, -9.4, 95).round(1)
    table: dict[str, object] = {"seed": SEED, "draws": DRAWS, "upper_tail_log_odds": log_odds.tolist()}
    for trend in MEANS:
        draws = replicate(partial(largest_eigenvalues, trend), DRAWS, seed=SEED, batch=2000)
        quantiles = np.quantile(draws, 1 / (1 + np.exp(log_odds)), axis=0).round(5)
        table[trend] = {r + 1: column.tolist() for r, column in enumerate(quantiles.T)}
    null.TABLE.write_text(json.dumps(table, separators=(",", ":")).replace("],", "],\n") + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
