import inspect

import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

import core
from core.cli import main
from core.errors import DataError
from core.registry import METHODS
from core.reports import report_for
from core.simulate.processes import autoregression
from core.simulate.runner import MAX_REPLICATIONS, pausing, replicate


def normals(rng, count):
    return rng.standard_normal((count, 2))


def test_the_result_does_not_depend_on_the_workers():
    seen = []
    alone = replicate(normals, 250, seed=3, progress=lambda *state: seen.append(state))
    assert seen == [(100, 250), (200, 250), (250, 250)]
    assert np.array_equal(alone, replicate(normals, 250, seed=3, jobs=3, prefer="threads"))
    assert len(np.unique(alone)) == 500 and not np.array_equal(alone, replicate(normals, 250, seed=4))


def test_batch_i_gets_child_i_of_the_seed():
    children = np.random.SeedSequence([3]).spawn(2)
    expected = np.concatenate([normals(np.random.default_rng(child), 100) for child in children])
    assert np.array_equal(replicate(normals, 200, seed=3), expected)


def test_too_many_replications_are_refused_before_any_draw():
    assert len(replicate(lambda rng, count: np.zeros(1), MAX_REPLICATIONS, batch=MAX_REPLICATIONS)) == 1
    with pytest.raises(DataError, match="replications must be a whole number from 1 to 10000000"):
        replicate(lambda rng, count: pytest.fail("It began."), MAX_REPLICATIONS + 1)


def test_every_public_function_refuses_a_billion_replications():
    z = np.random.default_rng(0).normal(size=(100, 3)).cumsum(axis=0)
    given = {"z": z, "y": z[:, 0], "x": z[:, 1], "date": 50, "result": core.cotrend(z)}
    given["test"] = core.lfst(z[:, 0], z[:, 1:], beta="1, -1, 0; 0, 1, -1", replications=100)
    refused = []
    for module in (core, core.additive, core.cotrending, core.lowfreq):
        for function in filter(inspect.isfunction, (getattr(module, name) for name in module.__all__)):
            parameters = inspect.signature(function).parameters
            if "replications" in parameters or function is core.compare:
                needed = {name: given[name] for name, p in parameters.items() if name in given and p.default is p.empty}
                with pytest.raises(DataError, match=r"replications must be .* to 10{6,7}, not"):
                    function(**needed, replications=10**9)
                refused.append(function.__name__)
    assert {"verdict", "compare", "lfst", "simulated_null", "percentile_tables"} < set(refused)


def test_a_command_or_a_link_cannot_ask_for_a_billion_replications(capsys):
    assert main(["verdict", "GS10", "TB3MS", "--replications", "1000000000"]) == 2
    assert "to 10000000" in capsys.readouterr().err
    for spec in (spec for page in METHODS for spec in report_for(page).settings if spec.key == "replications"):
        with pytest.raises(DataError, match=r"to \d{3,4}, not"):
            spec.parse("1000000000")


def test_a_simulation_pauses_after_inner_batches_too_and_draws_the_same():
    def outer(rng, count):
        return rng.random(count) + replicate(lambda inner, size: inner.random(size), 30, batch=10).sum()

    pauses = []
    with pausing(lambda: pauses.append(1)):
        paused = replicate(outer, 4, batch=2)
    assert (paused == replicate(outer, 4, batch=2)).all()
    assert len(pauses) == 2 * (3 + 1)


def test_autoregression_against_a_linear_filter():
    shocks = np.random.default_rng(0).standard_normal((37, 2))
    for root in (0, -0.5, 0.9, 1):
        assert autoregression(shocks, root) == approx(lfilter([1], [1, -root], shocks, axis=0))
