"""Recompute Müller and Watson's power and size bounds (Tables 1 and 2)."""

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module
from pathlib import Path

from ..errors import DataError

_PANELS = {"1": ("1A", "1B", "1C"), "1A": ("1A",), "1B": ("1B",), "1C": ("1C",), "2": ("2",)}
_WAIT_SECONDS = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--tables", nargs="+", type=str.upper, choices=_PANELS, default=["1", "2"], metavar="TABLE",
        help="1 or 2, or a panel of Table 1: 1A, 1B or 1C (default: all)",
    )  # fmt: skip
    parser.add_argument(
        "-o", "--output", type=Path, default=Path("bounds.json"), metavar="FILE",
        help="saved after each column, and resumed if it exists (default: %(default)s)",
    )  # fmt: skip
    parser.add_argument("--seed", type=int, default=0, help="seed of the draws (default: %(default)s)")
    parser.add_argument("--draws", type=int, default=20_000, help="draws from each distribution (default: %(default)s)")
    parser.add_argument("--jobs", type=int, default=1, help="local processes; -1 for every core (default: 1)")
    parser.add_argument(
        "--dask-scheduler", metavar="ADDRESS",
        help="run instead on every worker of a Dask cluster, such as tcp://127.0.0.1:8786 (needs longrunlab[dask])",
    )  # fmt: skip
    parser.add_argument("--quiet", action="store_true", help="print no progress")


def run(options: argparse.Namespace) -> int:
    from ..lowfreq.bounds import simulate_tables
    from ..replication.bounds import report

    panels = [panel for table in options.tables for panel in _PANELS[table]]
    started = time.monotonic()

    def progress(finished: int, total: int) -> None:
        elapsed = time.monotonic() - started
        print(f"{finished} of {total} columns saved in {options.output} ({elapsed:.0f} s)", file=sys.stderr, flush=True)

    on_cluster = options.dask_scheduler is not None
    try:
        with _dask_back_end(options.dask_scheduler, simulate_tables.__module__) if on_cluster else nullcontext():
            result = simulate_tables(
                options.output,
                panels=panels,
                seed=options.seed,
                draws=options.draws,
                jobs=-1 if on_cluster else options.jobs,
                progress=None if options.quiet else progress,
            )
    except KeyboardInterrupt:
        print("Stopped. Run the same command again to resume.", file=sys.stderr)
        raise
    print(report(result, panels))
    return 0


@contextmanager
def _dask_back_end(address: str, module: str) -> Iterator[None]:
    """Send joblib's tasks to a running cluster, after checking that its workers can import `module`."""
    try:
        from distributed import Client
    except ImportError:
        raise DataError("--dask-scheduler needs Dask. Install it with: pip install 'longrunlab[dask]'") from None
    from joblib import parallel_config
    from joblib._dask import DaskDistributedBackend

    class OnWorkers(DaskDistributedBackend):
        def effective_n_jobs(self, n_jobs: int) -> int:
            # Told of a single thread, joblib would bypass the cluster and compute here.
            return max(2, super().effective_n_jobs(n_jobs))

    def load(name: str) -> None:
        import_module(name)

    if not address.strip():
        raise DataError("--dask-scheduler is empty. Give the scheduler's address, such as tcp://127.0.0.1:8786.")
    try:
        client = Client(address, timeout=_WAIT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise DataError(f"No Dask scheduler answers at {address} ({error}). Check the address, or start one.") from None
    with client:
        try:
            client.submit(int, pure=False).result(timeout=_WAIT_SECONDS)
            client.run(load, module)
        except TimeoutError:
            raise DataError(f"The Dask scheduler at {address} has no free worker. Start one and try again.") from None
        except ImportError as error:
            raise DataError(
                f"A Dask worker cannot import {module} ({error}). Install Long Run Lab there in the same way as here."
            ) from None
        with parallel_config(backend=OnWorkers(client=client)):
            yield
