"""The error-correction model's times, beside statsmodels' VECM on the same data: python -m benchmarks.correction"""

from functools import partial

import numpy as np
from statsmodels.tsa.vector_ar.vecm import VECM

from core._inputs import Array
from core.correction import error_correction
from scripts.correction_accuracy import tied

from .lowfreq import best_time


def times(data: Array) -> list[float]:
    """statsmodels' fit; ours; ours with the search for outliers; the bootstrap of both ranks; a forecast."""
    fit = partial(error_correction, data, lags=2, rank=1)
    calls = (
        lambda: VECM(data, k_ar_diff=2, deterministic="co").fit(),
        fit,
        partial(fit, outliers="auto"),
        lambda: fit(bootstrap=True).pvalues,
        lambda: fit().forecast(12),
    )
    return [best_time(call, 3) for call in calls]


def main() -> None:
    print("| n | statsmodels | Fit | With outliers | Bootstrap | Forecast |\n|---|---|---|---|---|---|")
    for n in (200, 800, 3000):
        peer, *ours = times(tied(np.random.default_rng(0), 0.9, n))
        print(f"| {n:,} | {peer:.1f} ms |", " | ".join(f"{each:.0f} ms ({each / peer:.1f}×)" for each in ours), "|")


if __name__ == "__main__":
    main()
