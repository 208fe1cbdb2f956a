"""How often a screen finds anything among unrelated series, and what it finds among related ones, for docs/screen.md.

Run ``python -m scripts.screen_accuracy``. With ``--fred-md FILE``, a monthly FRED-MD file from the St. Louis Fed, it
also screens real series against the file's other thirty years. It exits with status 1 if a design misses its limit.
"""

import argparse
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import core
from core._inputs import Array
from core.simulate.runner import replicate, run_tasks

ROWS = 360
#: The most that chance finds may make up, in percent, at a false discovery rate of 10%.
LIMIT = 15
ERAS = (("1960", "1989"), ("1990", "2019"))


def walks(rng: np.random.Generator, count: int, related: int, common: float) -> Array:
    """The target, then `related` walks whose steps have a correlation of 0.9 with its own, then unrelated ones.

    Those share the part `common` of their steps' variance, as real series do.
    """
    steps = rng.standard_normal((ROWS, 1 + count))
    steps[:, 1 : 1 + related] = 0.9 * steps[:, :1] + np.sqrt(1 - 0.9**2) * steps[:, 1 : 1 + related]
    factor = rng.standard_normal((ROWS, 1))
    steps[:, 1 + related :] = np.sqrt(common) * factor + np.sqrt(1 - common) * steps[:, 1 + related :]
    return steps.cumsum(axis=0)


#: The number of candidates, how many of them are related, and the others' common share.
DESIGNS = {
    "120 unrelated walks": (120, 0, 0.0),
    "120 unrelated walks with a common factor": (120, 0, 0.7),
    "10 related walks among 120": (120, 10, 0.0),
}


def outcome(z: Array | pd.DataFrame, related: int = 0) -> tuple[float, float, float]:
    """The share of the finds that are false, that of the related found, and whether any unrelated has p ≤ 0.05."""
    table = core.screen(pd.DataFrame(z).set_axis(range(z.shape[1]), axis=1), 0).table
    true, found = table.index.astype(int) <= related, table["found"].to_numpy()
    power = found[true].mean() if related else np.nan
    return np.sum(found & ~true) / max(found.sum(), 1), power, float((table["pvalue"][~true] <= 0.05).any())


def simulated(design: tuple[int, int, float], rng: np.random.Generator, count: int) -> Array:
    return np.array([outcome(walks(rng, *design), design[1]) for _ in range(count)])


def eras_apart(data: pd.DataFrame, count: int, seed: int) -> list[Callable[[], tuple[float, float, float]]]:
    """Screens of one era's series, as they are in the file, against all of the other era's. No target is repeated."""
    eras = [data.loc[first:last].dropna(axis=1).to_numpy() for first, last in ERAS]
    targets = [(era, column) for era in (0, 1) for column in range(eras[era].shape[1])]
    chosen = [targets[each] for each in np.random.default_rng(seed).permutation(len(targets))[:count]]
    return [partial(outcome, np.column_stack([eras[era][:, column], eras[1 - era]])) for era, column in chosen]


def report(name: str, outcomes: Array) -> bool:
    """Print one row, and say whether it keeps the limit. With nothing related, a false share is a share of screens."""
    false, power, naive = 100 * outcomes.mean(axis=0)
    found = "" if np.isnan(power) else f"{power:.0f}%"
    print(f"| {name} | {len(outcomes)} | {false:.1f}% | {found} | {naive:.0f}% |", flush=True)
    return false <= LIMIT


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=100, help="screens of each simulated design; 0 for none")
    parser.add_argument("--targets", type=int, default=250, help="the most screens of real series")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--fred-md", type=Path, metavar="FILE")
    options = parser.parse_args()
    print("| Design | Screens | False discovery rate | Related found | Any unrelated p ≤ 0.05 |\n|---|---|---|---|---|")
    kept = []
    if options.fred_md:
        data = core.read_table(options.fred_md).data
        outcomes = run_tasks(eras_apart(data, options.targets, options.seed), jobs=options.jobs)
        kept.append(report("A FRED-MD series against the other thirty years", np.array(list(outcomes))))
    for row, (name, design) in enumerate(DESIGNS.items() if options.draws else ()):
        draw = partial(simulated, design)
        kept.append(report(name, replicate(draw, options.draws, seed=(options.seed, row), batch=5, jobs=options.jobs)))
    sys.exit(not all(kept))


if __name__ == "__main__":
    main()
