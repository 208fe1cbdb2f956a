import numpy as np
from pytest import approx
from scipy.signal import lfilter

from core.simulate.processes import autoregression
from core.simulate.runner import pausing, replicate


def normals(rng, count):
    return rng.standard_normal((count, 2))


def test_the_result_does_not_depend_on_the_workers():
    seen = []
    alone = replicate(normals, 250, seed=3, progress=lambda *state: seen.append(state))
    assert seen == [(100, 250), (200, 250), (250, 250)]
    assert np.array_equal(alone, replicate(normals, 250, seed=3, jobs=3, prefer="threads"))
    assert len(np.unique(alone)) == 500 and not np.array_equal(alone, replicate(normals, 250, seed=4))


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
