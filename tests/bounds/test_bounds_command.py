"""`longrunlab simulate`: resuming, refusing, and the same file from any number of workers."""

import json
import socket
import sys
from pathlib import Path

import pytest

from core.cli import main
from core.cli import simulate as command
from core.errors import DataError
from core.lowfreq.bounds import read_run, simulate_tables, stored_run
from core.lowfreq.bounds.store import Run, write_run
from core.lowfreq.bounds.tables import columns

SETTINGS = ["--tables", "1a", "--seed", "3", "--draws", "500"]
LAST = columns(["1A"])[-2:]


def nearly_finished(path):
    """A file that lacks only two columns. The others are borrowed, which also shows that they are left alone."""
    write_run(Run(3, 500, {column: stored_run().results[column] for column in columns(["1A"])[:-2]}), path)
    return path


def simulate(path, *words):
    return main(["simulate", "--output", str(path), *SETTINGS, *words])


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    """The finished file of a run that was interrupted after one column and then resumed."""
    path = nearly_finished(tmp_path_factory.mktemp("serial") / "run.json")

    def interrupt(finished, total):
        if finished == 9:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        simulate_tables(path, panels=["1A"], seed=3, draws=500, progress=interrupt)
    assert len(read_run(path).results) == 9
    calls = []
    simulate_tables(path, panels=["1A"], seed=3, draws=500, progress=lambda *call: calls.append(call))
    assert calls == [(9, 10), (10, 10)]
    return path


def test_resuming_computes_only_what_is_missing(serial, capsys):
    results, before = read_run(serial).results, serial.read_bytes()
    assert [result.draws for result in results.values()] == [20_000] * 8 + [500] * 2
    assert {results[column].seed for column in LAST} == {3}
    assert simulate(serial) == 0
    printed = capsys.readouterr()
    assert "10 of 10 columns" in printed.err
    assert "Table 1, panel A" in printed.out
    assert "(0.36)" in printed.out
    assert serial.read_bytes() == before
    assert list(serial.parent.iterdir()) == [serial]


def test_two_processes_write_the_same_file(serial, tmp_path):
    assert simulate(nearly_finished(tmp_path / "run.json"), "--jobs", "2") == 0
    assert (tmp_path / "run.json").read_bytes() == serial.read_bytes()


def local_cluster(workers):
    distributed = pytest.importorskip("distributed")
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


def test_a_dask_worker_does_the_work_and_writes_the_same_file(serial, tmp_path, monkeypatch):
    # The worker is another process, so only work done here would meet this.
    monkeypatch.setattr("core.lowfreq.bounds.tables.trend_bounds", None)
    monkeypatch.setenv("PYTHONPATH", str(Path(command.__file__).parents[2]))
    # A single thread is the hard case: joblib would rather compute in the caller.
    with local_cluster(1) as cluster, cluster.get_client() as client:
        assert simulate(nearly_finished(tmp_path / "run.json"), "--dask-scheduler", cluster.scheduler_address) == 0
        (log,) = client.run(lambda dask_worker: [entry[:2] for entry in dask_worker.state.log]).values()
        with (
            pytest.raises(DataError, match="worker cannot import"),
            command._dask_back_end(cluster.scheduler_address, "core.not_installed"),
        ):
            pass
    assert sum(event == "put-in-memory" and not key.startswith("int-") for key, event in log) == 2
    assert (tmp_path / "run.json").read_bytes() == serial.read_bytes()


def test_a_cluster_without_workers_is_reported(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(command, "_WAIT_SECONDS", 1)
    with local_cluster(0) as cluster:
        assert simulate(tmp_path / "run.json", "--dask-scheduler", cluster.scheduler_address) == 2
    assert "no free worker" in capsys.readouterr().err


def test_a_silent_scheduler_is_reported(tmp_path, monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr(command, "_WAIT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        assert simulate(tmp_path / "run.json", "--dask-scheduler", f"tcp://127.0.0.1:{reserved.getsockname()[1]}") == 2
    assert "No Dask scheduler answers" in capsys.readouterr().err


def test_without_dask_the_extra_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert simulate(tmp_path / "run.json", "--dask-scheduler", "unused") == 2
    assert "longrunlab[dask]" in capsys.readouterr().err


@pytest.mark.parametrize("words", [("--seed", "4"), ("--draws", "600")])
def test_seeds_and_draw_counts_are_never_mixed(tmp_path, capsys, words):
    path = nearly_finished(tmp_path / "run.json")
    before = path.read_bytes()
    assert simulate(path, *words) == 2
    assert "seed 3 and 500 draws" in capsys.readouterr().err
    assert path.read_bytes() == before


@pytest.mark.parametrize("content", [b"", b"date,value\n", b"[1]", b'{"format": 2}', b"\xff\xfe\x00"])
def test_another_file_is_never_overwritten(tmp_path, capsys, content):
    (tmp_path / "notes").write_bytes(content)
    assert simulate(tmp_path / "notes") == 2
    assert "is not a run" in capsys.readouterr().err
    assert (tmp_path / "notes").read_bytes() == content


@pytest.mark.parametrize(
    "damage",
    [
        lambda column: column.pop("sizes"),
        lambda column: column["powers"].pop(),
        lambda column: column["powers"][0].update(power="high"),
        lambda column: column["powers"][0].update(power=float("nan")),
        lambda column: column["sizes"][0].update(actual="i2"),
    ],
)
def test_a_damaged_run_is_refused(tmp_path, damage):
    path = nearly_finished(tmp_path / "run.json")
    content = json.loads(path.read_text())
    damage(next(iter(content["columns"].values())))
    path.write_text(json.dumps(content))
    with pytest.raises(DataError, match="is not a run"):
        read_run(path)


@pytest.mark.parametrize(
    ("name", "words", "message"),
    [
        ("missing/run.json", (), "cannot be written"),
        (".", (), "cannot be read"),
        ("run.json", ("--jobs", "0"), "jobs must be"),
        ("run.json", ("--draws", "0"), "draws must be"),
        ("run.json", ("--seed", "-1"), "seed must be"),
    ],
)
def test_bad_options_fail_before_any_work(tmp_path, capsys, name, words, message):
    assert simulate(tmp_path / name, *words) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_failed_write_keeps_the_last_version(tmp_path, monkeypatch):
    path = nearly_finished(tmp_path / "run.json")
    before = path.read_bytes()

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(DataError, match="No space"):
        write_run(stored_run(), path)
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]
