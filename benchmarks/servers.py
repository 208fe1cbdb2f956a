"""Running the dashboard from this checkout or another, and measuring all of its processes."""

import os
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import psutil

from scripts.harness import Server, serve
from ui.jobs.warm_up import DONE

#: Work that has not ended after so many seconds is reported as lasting that long.
PATIENCE = 60


@contextmanager
def serve_from(folder: Path, *, warm: bool = True) -> Iterator[Server]:
    started = time.monotonic()
    with serve(cwd=folder, env={"LONGRUNLAB_WARM_UP": "1", "PYTHONPATH": str(folder)}) as server:
        accepting = time.monotonic() - started
        while warm and os.environ.get("LONGRUNLAB_WORKERS") != "0" and DONE not in (log := server.log.read_text()):
            if "Traceback" in log:
                raise SystemExit(log)
            time.sleep(0.1)
        if warm:
            seconds_at_work(server)
        print(
            f"{folder}: accepts visitors after {accepting:.1f} s, measured from {time.monotonic() - started:.0f} s, "
            f"load average {psutil.getloadavg()[0]:.1f}",
            flush=True,
        )
        yield server


def _processes(server: Server) -> list[psutil.Process]:
    process = psutil.Process(server.pid)
    return [process, *process.children(recursive=True)]


def megabytes(server: Server) -> tuple[float, float]:
    """Each process's own memory plus the libraries that they share, once; and the sum of their resident sizes."""
    sizes = []
    for process in _processes(server):
        with suppress(psutil.Error):
            sizes.append(process.memory_full_info())
    once = sum(size.uss for size in sizes) + max(size.rss - size.uss for size in sizes)
    return once / 1e6, sum(size.rss for size in sizes) / 1e6


def processor_seconds(server: Server) -> float:
    """Children that have ended count too."""
    seconds = 0.0
    for process in _processes(server):
        with suppress(psutil.Error):
            seconds += sum(process.cpu_times()[:4])
    return seconds


def seconds_at_work(server: Server) -> float:
    """Until the first half second in which all processes together use under a fifth of a core."""
    began = time.monotonic()
    while (waited := time.monotonic() - began) < PATIENCE:
        used = processor_seconds(server)
        time.sleep(0.5)
        if processor_seconds(server) - used < 0.1:
            break
    return waited


def print_beside(*checkouts: Sequence[Mapping[str, float]]) -> None:
    """Each figure's median and range over the rounds, and the ratio to the peer if there is one."""
    names = ["Measure", "This checkout", "Peer", "Ratio"][: 2 * len(checkouts)]
    print(f"| {' | '.join(names)} |\n{'|---' * len(names)}|")
    for name in checkouts[0][0]:
        rounds = np.array([[figures[name] for figures in checkout] for checkout in checkouts], float)
        cells = [_with_range(values) for values in rounds]
        if len(rounds) > 1:
            ours, peers = np.median(rounds, axis=1)
            cells.append(f"{ours / peers:.2f}" if peers > 0 else "")
        print(f"| {name} | {' | '.join(cells)} |")


def _with_range(values: np.ndarray) -> str:
    middle, low, high = (f"{value:.{0 if value >= 100 else 2}f}" for value in np.quantile(values, [0.5, 0, 1]))
    return middle if low == high else f"{middle} ({low} to {high})"
