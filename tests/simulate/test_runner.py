import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

import core
from core.errors import DataError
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
    y, x = np.random.default_rng(0).normal(size=(2, 100)).cumsum(axis=1)
    with pytest.raises(DataError, match="to 10000000"):
        core.transformed_cointegration(y, x, replications=10**9)
    with pytest.raises(DataError, match="to 10000000"):
        core.verdict(np.column_stack([y, x]), replications=10**9)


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
