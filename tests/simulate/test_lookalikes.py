import numpy as np
import pytest
from pytest import approx
from scipy.fft import dct

from core.simulate.lookalikes import Walks, shuffle_cycles
from core.simulate.processes import autoregression


@pytest.fixture(params=[0.5, 0.98])
def walks(request):
    shocks = np.random.default_rng(0).standard_normal((150, 3)) @ [[1, 0.5, 0], [0, 1, 0.3], [0, 0, 1]]
    return Walks.fit(autoregression(shocks, request.param).cumsum(axis=0).T + 7, [False] * 3)


def test_paths_obey_the_autoregression(walks):
    class Unflipped:
        def choice(self, _, shape):
            return np.ones(shape)

    order = len(walks.slopes)
    changes = np.diff(walks.draw_wild(Unflipped(), 1)[0]) - walks.drift[:, None]
    past = sum(walks.slopes[lag] @ changes[:, order - 1 - lag : -1 - lag] for lag in range(order))
    assert order and approx(walks.shocks, abs=1e-9) == (changes[:, order:] - past).T
    assert changes[:, :order] == approx((np.diff(walks.levels) - walks.drift[:, None])[:, :order])


def test_wild_draws_keep_each_dates_volatility():
    scale = np.where(np.arange(300) < 100, 5, 1)
    walks = Walks.fit((scale * np.random.default_rng(1).standard_normal((2, 300))).cumsum(axis=1), [False] * 2)
    wild, mixed = (np.diff(draw(np.random.default_rng(2), 50)) for draw in (walks.draw_wild, walks.draw))
    assert wild[..., :99].std() / wild[..., 100:].std() == approx(5, rel=0.2)
    assert mixed[..., :99].std() / mixed[..., 100:].std() == approx(1, rel=0.1)


def test_shuffled_cycles_keep_their_strengths_and_lose_their_tie():
    rng = np.random.default_rng(3)
    time = np.arange(200)
    series = 0.3 * time + rng.standard_normal(200)
    line = np.polyval(np.polyfit(time, series, 1), time)
    drawn = shuffle_cycles(np.array([series, 2 * series]), rng, 40)
    assert np.abs(dct(drawn[0, 0] - line)) == approx(np.abs(dct(series - line)), abs=1e-8)
    assert np.mean([np.corrcoef(a - line, b - 2 * line)[0, 1] for a, b in drawn]) == approx(0, abs=0.06)
