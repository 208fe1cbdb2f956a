"""Recomputing Tables 1 and 2 column by column, into a file from which the work can resume."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ...errors import DataError
from ...inputs import require_whole
from ...simulate.runner import Progress, run_tasks
from .problem import DRAWS, checked_draws
from .store import Run, read_run, write_run
from .tables import PANELS, Column, Result, columns


def simulate_tables(
    path: str | os.PathLike[str],
    *,
    panels: Sequence[str] = tuple(PANELS),
    seed: int = 0,
    draws: int = DRAWS,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Run:
    """Compute the columns of `panels` that the file lacks, saving after each. Returns all that the file then holds.

    A column depends only on `seed` and `draws`: not on `jobs`, the other panels or any interruption.
    """
    path, wanted, (draws, seed) = Path(path), columns(panels), checked_draws(draws, seed)
    if require_whole("jobs", jobs, -1) == 0:
        raise DataError("jobs must be positive, or -1 for every core.")
    results: dict[Column, Result] = {}
    if os.path.exists(path):
        earlier = read_run(path)
        if (earlier.seed, earlier.draws) != (seed, draws):
            raise DataError(
                f"{path} holds a run with seed {earlier.seed} and {earlier.draws} draws, not seed {seed} and {draws} "
                "draws. Resume it with its own settings, or choose another file."
            )
        results.update(earlier.results)
    else:
        write_run(Run(seed, draws, results), path)
    missing = [column for column in wanted if column not in results]
    report = progress or (lambda finished, total: None)
    finished = len(wanted) - len(missing)
    report(finished, len(wanted))
    tasks = [partial(column.compute, seed, draws) for column in missing]
    for column, result in zip(missing, run_tasks(tasks, jobs=jobs), strict=True):
        results[column] = result
        write_run(Run(seed, draws, results), path)
        finished += 1
        report(finished, len(wanted))
    return read_run(path)
