"""How often the two tests of a break are right and wrong, as the Markdown table of docs/breaks.md.

Run ``python -m scripts.break_accuracy``. With ``--fred-md FILE``, a monthly FRED-MD file from the St. Louis Fed, it
also tries real series. It exits with status 1 if a design misses its requirement.
"""

import argparse
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from core._inputs import Array
from core.breaks import find_break, prepared, relation_held
from core.simulate.runner import replicate
from scripts.verdict_accuracy import Rng, noise, real_designs, tied, walks

N = 240
TIME = np.arange(N)[:, None]
#: The percentages: the test after the true date rejects; a break is found; it is found within 12 rows of that date;
#: and, of those found, the interval covers that date.
COLUMNS = {"rejected": "After a date, p ≤ 0.05", "found": "Found", "near": "Within 12 rows", "covered": "Date covered"}
RARE = {"rejected": (0, 8), "found": (0, 8)}
RARELY_FOUND = {"found": (0, 8)}
COVERED = {"covered": (85, 100)}


@dataclass(frozen=True)
class Design:
    """`draw` gives (n, series) data from the first row of any new relation. `required` bounds some percentages."""

    draw: Callable[[Rng, int], Array | pd.DataFrame]
    required: dict[str, tuple[int, int]]
    shifts: bool = False
    #: A design that lies close to its bound gets so many times the draws.
    repeats: int = 1


def stable(draw: Callable[[Rng], Array | pd.DataFrame], required: dict[str, tuple[int, int]] = RARE) -> Design:
    return Design(lambda rng, _: draw(rng), required)


def shifted(rng: Rng, row: int, root: float, size: float, slope: float = 0, count: int = 2, drift: float = 0) -> Array:
    """A tie whose level shifts by `size` standard deviations of its gap, and whose first slope changes by `slope`."""
    x = walks(rng, N, count - 1, drift)
    change = size / np.sqrt(1 - root**2) + slope * (x[:, :1] - x[row, 0])
    return np.hstack([x.sum(axis=1, keepdims=True) + noise(rng, root, N) + np.where(row <= TIME, change, 0), x])


def becomes_a_walk(rng: Rng, row: int) -> Array:
    x, gap = walks(rng, N, 1), noise(rng, 0.5, N)
    gap[row:] = gap[row - 1] + walks(rng, N - row, 1)
    return np.hstack([x + gap, x])


def feedback(rng: Rng) -> Array:
    """The gap is a moving average, and shares its shocks with the other series."""
    shocks = rng.standard_normal((N + 1, 1))
    x = (0.7 * shocks[1:] + 0.7 * rng.standard_normal((N, 1))).cumsum(axis=0)
    return np.hstack([x + shocks[1:] + 0.6 * shocks[:-1] + noise(rng, 0.8, N), x])


def with_outlier(rng: Rng) -> Array:
    data = walks(rng, N)
    data[rng.integers(N), 0] += 60
    return data


def seasonal(rng: Rng) -> Array:
    return walks(rng, N) + 3 * rng.standard_normal((12, 2))[TIME.ravel() % 12]


def calmer(rng: Rng) -> Array:
    x = walks(rng, N, 1)
    return np.hstack([x + np.where(TIME < 0.3 * N, 3, 1) * noise(rng, 0.5, N), x])


def own_shift(rng: Rng, row: int) -> Array:
    return np.hstack([noise(rng, 0.5, N) + np.where(row <= TIME, 5, 0), walks(rng, N, 1)])


def shift(required: dict[str, tuple[int, int]], **design: float) -> Design:
    return Design(partial(shifted, **design), required | COVERED, shifts=True)  # type: ignore[arg-type]


DESIGNS = {
    **{f"Stable tie, AR({root}) gap": stable(partial(tied, root=root, n=N)) for root in (0.5, 0.9, 0.97)},
    "Stable tie, six series": stable(partial(shifted, row=0, root=0.7, size=0, count=6)),
    "Stable tie with drift": stable(partial(tied, root=0.7, n=N, drift=0.5)),
    "Stable tie with feedback": stable(feedback),
    "Stable tie, volatility falls 3:1": Design(lambda rng, _: calmer(rng), RARE, repeats=5),
    "Unrelated walks": stable(partial(walks, n=N)),
    "Walks with drift": stable(partial(walks, n=N, drift=0.5), RARELY_FOUND),
    "Walks with seasons": stable(seasonal),
    "Walks with an outlier": stable(with_outlier, RARELY_FOUND),
    "Walks, volatility rises 1:3": stable(partial(walks, n=N, scale=np.where(TIME < 0.7 * N, 1, 3)), RARELY_FOUND),
    "Two stationary AR(0.9)": stable(partial(noise, root=0.9, n=N, k=2)),
    "Trend-stationary beside a drifting walk": stable(
        lambda rng: np.hstack([0.1 * TIME + noise(rng, 0.5, N), walks(rng, N, 1, 0.5)]), RARELY_FOUND
    ),
    "A series' own shift beside a walk": Design(own_shift, RARELY_FOUND),
    "AR(0.5), shifted by 2 sd": shift({"rejected": (70, 100), "found": (85, 100)}, root=0.5, size=2),
    "AR(0.5), shifted by 1 sd": shift({}, root=0.5, size=1),
    "AR(0.8), shifted by 4 sd": shift({"near": (80, 100)}, root=0.8, size=4),
    "AR(0.5), slope from 1 to 1.5": shift({}, root=0.5, size=0, slope=0.5),
    "AR(0.5), four series, shifted by 3 sd": shift({}, root=0.5, size=3, count=4),
    "AR(0.5) that becomes a walk": Design(becomes_a_walk, {"rejected": (90, 100)}),
}


def outcomes(design: Design, replications: int, rng: Rng, count: int) -> Array:
    """(count, column). The date falls anywhere in the middle 40% of the sample."""
    rows = []
    for _ in range(count):
        row, seed = int(rng.integers(3 * N // 10, 7 * N // 10)), int(rng.integers(2**31))
        data = design.draw(rng, row)
        held = relation_held(data, row - 1, replications=replications, seed=seed)
        best = find_break(data, replications=replications, seed=seed)
        low, high = best.row_interval
        dated = [abs(best.row - row) <= 12, low <= row <= high]
        rows.append([held.rejects(), best.found, *(best.found and each for each in dated)])
    return np.array(rows, dtype=float)


def measure(design: Design, draws: int, replications: int, seed: tuple[int, ...], jobs: int = 1) -> dict[str, float]:
    counts = replicate(partial(outcomes, design, replications), draws, seed=seed, jobs=jobs).sum(axis=0)
    shares = (100 * counts / [draws, draws, draws, max(counts[1], 1)]).tolist()
    return dict(zip(COLUMNS, shares if design.shifts else shares[:2], strict=False))


def missed(design: Design, shares: dict[str, float]) -> list[str]:
    return [key for key, (low, high) in design.required.items() if not low <= shares[key] <= high]


def real(path: Path) -> dict[str, Design]:
    """Unrelated real series, with the file's logs, with none, and as the dashboard passes them."""
    (name, logged), (raw_name, raw) = real_designs(path)[0].items()
    as_on_a_page = stable(lambda rng: prepared(raw.draw(rng)), RARELY_FOUND)
    return {
        name: stable(logged.draw, RARELY_FOUND),
        raw_name: stable(raw.draw, RARELY_FOUND),
        f"{name}, as the dashboard passes them": as_on_a_page,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"draws": 300, "replications": 99, "seed": 1, "jobs": 1}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--fred-md", type=Path, metavar="FILE")
    parser.add_argument("--only", default="", metavar="TEXT", help="only the designs whose names hold this text")
    options = parser.parse_args()
    failed = False
    print(f"| Design | {' | '.join(COLUMNS.values())} | Missed |\n{'|---' * (len(COLUMNS) + 2)}|")
    for row, (name, design) in enumerate((DESIGNS | (real(options.fred_md) if options.fred_md else {})).items()):
        if options.only in name:
            draws = options.draws * design.repeats
            shares = measure(design, draws, options.replications, (options.seed, row), options.jobs)
            failed |= bool(misses := missed(design, shares))
            cells = " | ".join(f"{shares[key]:.1f}" if key in shares else "" for key in COLUMNS)
            print(f"| {name} | {cells} | {', '.join(misses)} |", flush=True)
    sys.exit(failed)


if __name__ == "__main__":
    main()
