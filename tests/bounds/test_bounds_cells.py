"""Whole cells against the published tables, the stored run and plain simulation."""

import numpy as np
import pytest

import core
from core.errors import DataError
from core.lowfreq.bounds import closest_null, least_upper_bound, power_bound, stored_bounds, trend_bounds
from core.lowfreq.bounds.covariance import alternative_covariance
from core.lowfreq.bounds.density import Invariant
from core.lowfreq.bounds.problem import checked_alternative

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("B", "R", "trend", "printed"),
    [(7, 0, "i1", 0.50), (7, 0.5, "i1", 0.65), (7, 0.9, "i1", 0.95), (7, 0.9, "ltu", 0.67), (14, 0, "unr", 0.64)],
)
def test_published_power_bounds(B, R, trend, printed):
    assert core.power_bound(B, R, trend=trend).power == pytest.approx(printed, abs=0.03)


@pytest.mark.parametrize(
    ("B", "R", "trend", "printed"), [([[7, 0]], [[0, 0.9]], "i1", 0.86), ([[10], [0]], [[0], [0.9]], "unr", 0.69)]
)
def test_published_power_bounds_with_three_series(B, R, trend, printed):
    assert power_bound(B, R, trend=trend, draws=4000).power == pytest.approx(printed, abs=0.03)


def test_a_fresh_cell_reproduces_the_stored_one_and_reports_progress():
    calls = []
    fresh, stored = trend_bounds(7, 0.9, progress=lambda *call: calls.append(call)), stored_bounds(7, 0.9)
    assert calls == sorted(calls)
    assert calls[-1] == (100, 100)
    assert (fresh.B, fresh.R, fresh.q, fresh.draws, fresh.seed) == (stored.B, stored.R, 12, stored.draws, stored.seed)
    # Another linear algebra library may end the search at a slightly different null.
    assert [b.power for b in fresh.powers] == pytest.approx([b.power for b in stored.powers], abs=0.003)
    assert [b.size for b in fresh.sizes] == pytest.approx([b.size for b in stored.sizes], abs=0.01)
    assert fresh.size("i1", "ltu").size == pytest.approx(0.50, abs=0.05)
    assert fresh.lfst_power == pytest.approx(0.3612, abs=1e-4)


def test_pooled_draws_agree_with_a_plain_simulation():
    rng, count = np.random.default_rng(0), 40_000
    truth = Invariant(alternative_covariance(checked_alternative(10, 0.5, 8)), 1, 1)
    null = Invariant(closest_null(10, 0.5, q=8).covariance, 1, 1)
    samples = null.draw(rng, count), truth.draw(rng, count)
    under_null, under_truth = (truth.log_density(sample) - null.log_density(sample) for sample in samples)
    plain = np.mean(under_truth > np.quantile(under_null, 0.95))
    assert power_bound(10, 0.5, q=8).power == pytest.approx(plain, abs=0.015)


@pytest.mark.parametrize(("B", "R", "q"), [(0, 0, 4), (1, -0.95, 6), (30, 0.95, 24)])
def test_bounds_are_coherent_at_the_extremes(B, R, q):
    result = trend_bounds(B, R, q=q, draws=1000)
    for bound in result.powers:
        assert result.lfst_power - 4 * bound.error - 1e-6 <= bound.power <= 1
    assert all(0 <= bound.size <= 1 and 0 <= bound.error < 0.03 for bound in result.sizes)
    assert result.power_table().shape == (4, 4)
    assert result.size_table().shape == (6, 5)
    assert "LFST" in result.summary()


def test_signs_and_rotations_do_not_matter():
    assert power_bound(-7, -0.5).power == pytest.approx(power_bound(7, 0.5).power, abs=0.01)
    turned = closest_null([[4.2, 5.6]], [[-0.4, 0.3]], q=6).divergence
    assert turned == pytest.approx(closest_null([[7, 0]], [[0, 0.5]], q=6).divergence, abs=1e-6)


def test_the_seed_decides_the_draws():
    first, again, other = (power_bound(7, 0.5, draws=500, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_models_that_coincide_share_a_bound():
    result = stored_bounds(7, 0.5)
    assert result.power("diag") is result.power("g") is result.power("unr")
    with pytest.raises(DataError, match="wider"):
        result.size("stat", "i1")


def test_the_stored_run_answers_only_at_its_own_settings():
    assert stored_bounds(14, -0.9 + 1e-16).R == -0.9
    assert stored_bounds([[10], [0]], [[0], [0.5]]).lfst_power is None
    assert stored_bounds(8, 0.5) is stored_bounds(7, 0.4) is stored_bounds(7, 0.5, q=13) is None


def test_the_least_upper_bound_comes_with_a_valid_test():
    result = least_upper_bound(7, 0.9, draws=2000)
    assert result.power == pytest.approx(0.94, abs=0.03)
    assert result.power < stored_bounds(7, 0.9).power("i1").power
    assert result.attained_power == pytest.approx(result.power - 0.025)
    assert 0.02 < result.largest_size < 0.05
    assert sum(mass for *_, mass in result.mixture) == pytest.approx(1)


def test_a_mixture_tightens_the_local_to_unity_bound(monkeypatch):
    monkeypatch.setattr("core.lowfreq.bounds.least_upper._R_GRID", np.array([0, 0.6, 0.9, 0.96]))
    mixed, single = least_upper_bound(14, 0.9, trend="ltu", draws=500), stored_bounds(14, 0.9).power("ltu")
    assert len(mixed.mixture) > 1
    assert mixed.power == pytest.approx(0.82, abs=0.03)
    assert mixed.power < single.power


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"B": np.nan}, "B must be at most"),
        ({"B": 1e300}, "B must be at most"),
        ({"B": "7"}, "B must be a number"),
        ({"B": [[1, 2], [3]]}, "B must be a number"),
        ({"B": np.eye(2)}, "B must be a number"),
        ({"R": -1}, "R must be at most"),
        ({"R": None}, "R must be a number"),
        ({"B": [[7, 0]]}, "same shape"),
        ({"B": [[7, 0]], "R": [[0.8, 0.8]]}, "R must be at most"),
        ({"trend": "i2"}, "trend must be one of"),
        ({"q": 3}, "q must be"),
        ({"q": 41}, "q must be"),
        ({"draws": 10}, "draws must be"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(DataError, match=message):
        power_bound(**{"B": 7, "R": 0.5} | settings)


def test_the_least_upper_bound_refuses_large_models():
    with pytest.raises(DataError, match="trend must be"):
        least_upper_bound(7, 0.5, trend="stat")
    with pytest.raises(DataError, match="one trend"):
        least_upper_bound([[7, 0]], [[0, 0]])
