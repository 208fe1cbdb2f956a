import numpy as np
from pytest import approx
from scipy.signal import lfilter

from core.simulate.processes import autoregression
from core.simulate.runner import replicate


def normals(rng, count):
    return rng.standard_normal((count, 2))


def test_the_result_does_not_depend_on_the_workers():
    seen = []
    alone = replicate(normals, 250, seed=3, progress=lambda *state: seen.append(state))
    assert seen == [(100, 250), (200, 250), (250, 250)]
    assert np.array_equal(alone, replicate(normals, 250, seed=3, jobs=3, prefer="threads"))
    assert len(np.unique(alone)) == 500 and not np.array_equal(alone, replicate(normals, 250, seed=4))


def test_autoregression_against_a_linear_filter():
    shocks = np.random.default_rng(0).standard_normal((37, 2))
    for root in (0, -0.5, 0.9, 1):
        assert autoregression(shocks, root) == approx(lfilter([1], [1, -root], shocks, axis=0))
