"""Recomputing Tables 1 and 2 column by column, into a file from which the work can resume."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ..._inputs import require_whole
from ...errors import DataError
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
    """Compute the columns of Tables 1 and 2 that a file lacks, saving after each.

    A column depends only on `seed` and `draws`: not on `jobs`, the other panels or any interruption.

    Parameters
    ----------
    path : str or path
        The JSON file to write or resume.
    panels : sequence of str
        Some of "1A", "1B", "1C" and "2".
    seed : int
        The seed of the draws.
    draws : int
        The number of draws from each distribution.
    jobs : int
        The number of processes; -1 uses every core. The result does not depend on it.
    progress : callable, optional
        Called with (finished, total) as the work advances.

    Returns
    -------
    Run
        All that the file then holds.

    Examples
    --------
    >>> from longrunlab import core
    >>> import shutil, tempfile
    >>> bounds = core.lowfreq.bounds
    >>> with tempfile.TemporaryDirectory() as folder:  # resume a run that is already complete
    ...     run = bounds.simulate_tables(shutil.copy(bounds.store.STORED, folder), panels=["1A"])
    >>> run.seed, run.draws
    (0, 20000)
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
