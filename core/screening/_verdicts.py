"""The verdict on each pair that a screen found, allowing for their number by Bonferroni's rule."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import pandas as pd

from ..errors import DataError
from ..judgement import verdict
from ..simulate.runner import Progress, checkpoint, run_tasks
from ._candidates import Candidates, without_remedy

#: Each further verdict makes all of them stricter and slower.
MOST_VERDICTS = 50
SIZE = 0.05
#: A pair with a p-value as low as the first gets enough look-alikes that the second number fall within the test's size.
_PROMISING, _WITHIN_SIZE = 0.02, 3
_BLANK = {"answer": "", "label": "", "pvalue": math.nan, "closes": False, "reason": ""}


def verdicts(
    candidates: Candidates,
    names: Sequence[str],
    options: Callable[[pd.DataFrame], dict[str, Any]],
    jobs: int = 1,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """`options` gives the arguments of `verdict` for a pair."""
    pairs = (candidates.pair(name)[1].frame for name in names)
    tasks = [partial(_row, pair, SIZE / len(names), options(pair)) for pair in pairs]
    rows = []
    for row in run_tasks(tasks, jobs=jobs):
        rows.append(_BLANK | row)
        if progress:
            progress(len(rows), len(names))
        checkpoint()
    return pd.DataFrame(rows, pd.Index(names, name="series"), list(_BLANK))


def _row(pair: pd.DataFrame, size: float, options: dict[str, Any]) -> dict[str, Any]:
    """The answer is the pair's own, as its page gives it. Only `closes` allows for the other pairs."""
    try:
        alone = verdict(pair, **options)
        pvalue, enough = alone.pvalue, math.ceil(_WITHIN_SIZE / size) - 1
        if enough > alone.replications and pvalue <= _PROMISING:
            pvalue = verdict(pair, **options | {"replications": enough}).pvalue
    except DataError as error:
        return {"reason": without_remedy(str(error))}
    closes = alone.answer == "together" and pvalue <= size
    return {"answer": alone.answer, "label": alone.label, "pvalue": pvalue, "closes": closes}
