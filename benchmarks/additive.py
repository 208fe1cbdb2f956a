"""ACE, AVAS and their bootstrap beside R's acepack, on the same data: ``python -m benchmarks.additive``.

Both use the supersmoother with bass 5 and a tolerance of 0.01. Times are the least CPU time of several rounds. Ours
include the input checks, and the bootstrap's include resampling and the ADF regressions, which acepack's loop omits.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from core._inputs import Array
from core.additive import ace, avas, transformed_cointegration
from core.additive.null import fit_walks
from core.additive.sample import as_sample

ROUNDS = 5


def ours(call: Callable[[], object], repeats: int) -> float:
    call()
    return min(timeit.repeat(call, timer=time.process_time, number=repeats, repeat=ROUNDS)) / repeats


def acepack(method: str, samples: Array, repeats: int) -> float:
    """Seconds for one loop over (replication, 2, n) `samples`."""
    with tempfile.TemporaryDirectory() as folder:
        samples.tofile(Path(folder) / "samples")
        program = f"""
            library(acepack); a <- array(readBin("samples", "double", {samples.size}), c{samples.shape[::-1]})
            loop <- function() for (k in 1:{repeats}) for (r in 1:{len(samples)}) {method}(a[, 2, r], a[, 1, r])
            cat(min(replicate({ROUNDS}, sum(system.time(loop())[1:2]))))"""
        done = subprocess.run(["Rscript", "-e", program], cwd=folder, capture_output=True, text=True, check=True)
    return float(done.stdout) / repeats


def compilation() -> tuple[float, float]:
    """CPU seconds to get the compiled kernels, Numba's import included: with an empty cache, then with a full one."""
    program = (
        "import time; from core.additive.kernels.compiler import kernels; "
        "start = time.process_time(); kernels(); print(time.process_time() - start)"
    )
    with tempfile.TemporaryDirectory() as folder:
        env = {**os.environ, "NUMBA_CACHE_DIR": folder}
        cold, warm = (float(subprocess.check_output([sys.executable, "-c", program], env=env)) for _ in range(2))
    return cold, warm


def walks(n: int) -> Array:
    x, u = np.cumsum(0.3 + np.random.default_rng(0).normal(size=(2, n)), axis=1)
    return np.array([3 * x + u, x])


def report(case: str, mine: float, theirs: float, target: float) -> None:
    verdict = "met" if theirs / mine >= target else "MISSED"
    print(
        f"{case:<30} {1000 * mine:8.2f} ms, acepack {1000 * theirs:8.2f} ms: "
        f"{theirs / mine:5.1f} times as fast (target {target:g}, {verdict})"
    )


def main() -> None:
    if not shutil.which("Rscript"):
        sys.exit("This benchmark needs Rscript and the acepack package (Debian: r-cran-acepack).")
    small, large = walks(400), walks(10_000)
    dates = pd.period_range("1957-01", periods=400, freq="M")
    y, x = pd.Series(small[0], dates, name="y"), pd.Series(small[1], dates, name="x")
    resampled = fit_walks(as_sample(y, x), None).draw(np.random.default_rng(0), 999)
    for method, fit in (("ace", ace), ("avas", avas)):
        report(f"{method.upper()}, n = 400", ours(partial(fit, y, x), 200), acepack(method, small[None], 200), 1)
        bootstrap = partial(transformed_cointegration, y, x, method="ace" if fit is ace else "avas")
        report(f"{method.upper()}, 999 bootstrap fits", ours(bootstrap, 1), acepack(method, resampled, 1), 2)
    report("AVAS, n = 10,000", ours(partial(avas, *large), 5), acepack("avas", large[None], 1), 5)
    huge = walks(100_000)
    print(f"AVAS, n = 100,000: {1000 * ours(partial(avas, *huge), 1):.0f} ms")
    print("Compilation: {:.1f} s cold, {:.1f} s from the cache".format(*compilation()))


if __name__ == "__main__":
    main()
