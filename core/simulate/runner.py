"""The one runner for every Monte Carlo loop: the result depends on the seed and never on the number of workers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, TypeAlias, TypeVar

import numpy as np

from .._inputs import Array, require_whole
from ..errors import DataError

T = TypeVar("T")

#: Called with (finished, total) in the caller's thread.
Progress: TypeAlias = Callable[[int, int], None]
Prefer: TypeAlias = Literal["threads", "processes"]

#: At this many, a p-value's simulation error is at most 0.00016. More is likelier a slip than a need.
MAX_REPLICATIONS = 10_000_000

_PAUSE: ContextVar[Callable[..., None]] = ContextVar("pause", default=lambda *_: None)


@contextmanager
def pausing(pause: Callable[[], None]) -> Iterator[None]:
    """Call `pause` at this thread's checkpoints. One follows every batch, in a simulation within another too."""
    token = _PAUSE.set(pause)
    try:
        yield
    finally:
        _PAUSE.reset(token)


def checked_replications(replications: object, least: int = 1) -> int:
    """For a caller that has work to do before it calls `replicate`, which checks the same."""
    return require_whole("replications", replications, least, MAX_REPLICATIONS)


def checkpoint(*counts: int) -> None:
    """A point in long work at which `pausing` may hold it up or end it. As a `Progress`, it passes the counts on."""
    _PAUSE.get()(*counts)


def run_tasks(tasks: Iterable[Callable[[], T]], *, jobs: int = 1, prefer: Prefer = "processes") -> Iterator[T]:
    """The tasks' results, in order, as they finish. ``jobs=-1`` uses every core.

    With several jobs the tasks go to joblib, so an enclosing ``joblib.parallel_config`` picks the back end.
    """
    if require_whole("jobs", jobs, -1) == 0:
        raise DataError("jobs must be positive, or -1 for every core.")
    if jobs == 1:
        yield from (task() for task in tasks)
        return
    import joblib

    yield from joblib.Parallel(n_jobs=jobs, prefer=prefer, return_as="generator")(
        joblib.delayed(task)() for task in tasks
    )


def replicate(
    draw: Callable[[np.random.Generator, int], Array],
    replications: int,
    *,
    seed: int | Sequence[int] = 0,
    batch: int = 100,
    jobs: int = 1,
    prefer: Prefer = "processes",
    progress: Progress | None = None,
) -> Array:
    """Stack ``draw(rng, count)``, which returns one row per replication, over batches of size `batch`.

    Batch i always gets child i of ``SeedSequence(seed)``. The batch size is therefore part of the seed.
    """
    replications = checked_replications(replications)
    entropy = [require_whole("seed", part, 0) for part in (seed if isinstance(seed, Sequence) else [seed])]
    counts = [min(batch, replications - start) for start in range(0, replications, batch)]
    parent = np.random.SeedSequence(entropy)
    tasks = (_Batch(draw, parent.spawn(1)[0], count) for count in counts)
    parts, finished = [], 0
    for part, count in zip(run_tasks(tasks, jobs=jobs, prefer=prefer), counts, strict=True):
        parts.append(part)
        finished += count
        if progress:
            progress(finished, replications)
        checkpoint()
    return np.concatenate(parts)


class _Batch:
    def __init__(
        self, draw: Callable[[np.random.Generator, int], Array], seed: np.random.SeedSequence, count: int
    ) -> None:
        self.draw, self.seed, self.count = draw, seed, count

    def __call__(self) -> Array:
        return self.draw(np.random.default_rng(self.seed), self.count)
