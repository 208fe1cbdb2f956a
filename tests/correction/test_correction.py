import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.signal import lfilter

from core import DataError, error_correction, johansen
from core.cli import main
from core.correction import _interpretation as reading
from core.correction.dynamics import half_lives


def tied(root=0.8, length=300, seed=0, freq="M"):
    """y = 2 x + 5 + an AR(1), so y alone adjusts."""
    shocks = np.random.default_rng(seed).standard_normal((2, length))
    x = shocks[0].cumsum()
    index = pd.period_range("1990-01-01", periods=length, freq=freq) if freq else None
    return pd.DataFrame({"y": 2 * x + 5 + lfilter([1], [1, -root], shocks[1]), "x": x}, index)


def noise(series, seed=0):
    return np.random.default_rng(seed).standard_normal((300, series))


def test_a_known_model_is_recovered():
    result = error_correction(data := tied(length=5000), trend="rc")
    assert (result.rank, result.lags, result.adjuster) == (1, 0, "y")
    assert result.vectors.iloc[:, 0].to_dict() == approx({"y": 1, "x": -2, "constant": -5}, rel=0.03)
    assert result.loadings.iloc[:, 0].tolist() == approx([-0.2, 0], abs=0.02)
    assert result.deviations.to_numpy() == approx(data.assign(constant=1).to_numpy() @ result.vectors.to_numpy())
    root = 1 + result.vectors.iloc[:2, 0] @ result.loadings.iloc[:, 0]
    assert result.half_life == approx(np.log(0.5) / np.log(root))
    assert error_correction(data).pvalue == johansen(data, lags=None).pvalue


def test_half_lives_of_an_ar1_within_and_beyond_the_horizon():
    roots = np.array([0.3, 0.9, 0.9999, 1, 50])
    lives = half_lives(np.ones((1, 1)), (roots - 1)[:, None, None], 144)
    assert lives == approx([*np.log(0.5) / np.log(roots[:3]), np.inf, np.inf])


@pytest.mark.parametrize("trend", reading.TRENDS)
def test_units_and_order_do_not_matter(trend):
    data = tied()
    result, other = (error_correction(z, trend=trend, rank=1) for z in (data, (data * [1e150, -1e-100])[["x", "y"]]))
    assert (*other.trace, other.half_life) == approx((*result.trace, result.half_life))
    assert other.half_life_interval == approx(result.half_life_interval, rel=0.05)
    assert other.vectors.iloc[1, 0] * 1e250 == approx(-1 / result.vectors.iloc[1, 0])


@pytest.mark.parametrize("root", [0.5, 0.9, 0.97])
def test_coverage(root):
    fits = (error_correction(tied(root, 200, seed, None), rank=1) for seed in range(60))
    low, high = np.array([fit.half_life_interval for fit in fits]).T
    truth = np.log(0.5) / np.log(root)
    # Within 2.5 standard errors of 90%. scripts/half_life_coverage.py measures it closely.
    assert np.mean((low <= truth) & (truth <= high)) >= 0.8
    assert np.isinf(np.median(high)) if root == 0.97 else np.median(low) > truth / 3


def test_a_relation_found_by_luck_gets_no_upper_end():
    fits = (error_correction(noise(2, seed).cumsum(0), lags=0) for seed in range(200))
    uppers = [fit.half_life_interval[1] for fit in fits if fit.rank == 1]
    assert len(uppers) > 4 and np.isinf(uppers).mean() >= 0.8


def test_no_half_life_without_a_gap():
    walks, stationary = error_correction(noise(2).cumsum(0)), error_correction(noise(2))
    for result in (walks, stationary):
        assert result.half_life is None and result.half_life_interval is None and len(result.plot().data) == 2
    assert "no relation to correct towards" in walks.summary() and "does not show" in walks.summary()
    assert walks.vectors.shape == (2, 0) and stationary.rank == 2 and "look stationary. Each" in stationary.summary()
    slowing = np.log(np.arange(50, 350))[:, None] + 0.002 * noise(2)
    assert "that result misleads" in error_correction(slowing).summary()


def test_an_assumed_rank_is_labelled():
    summary = error_correction(noise(2).cumsum(0), rank=1).summary()
    assert "If one relation holds, as assumed" in summary and "the trace tests choose rank 0" in summary


def test_a_stationary_series_is_not_called_a_tie():
    data = pd.DataFrame({"walk": noise(1, 1).cumsum(), "calm": noise(1)[:, 0]})
    summary = error_correction(data).summary()
    assert "calm may be stationary by itself" in summary and "walk may enter no relation" in summary
    assert "mostly through" not in summary
    assert "by itself" not in error_correction(tied()).summary()
    assert "Not every relation" in error_correction(tied(seed=3).assign(calm=noise(1, 9))).summary()


def test_several_relations_name_the_one_that_is_timed():
    data = tied().assign(w=lambda frame: frame["x"] + noise(1, 5)[:, 0])[["y", "w", "x"]]
    assert "A gap in the first relation, that of y and x," in reading.finding(error_correction(data))


def test_a_series_outside_the_relation_is_not_said_to_move_the_gap():
    data = tied()
    follower = ((data["y"] - 2 * data["x"] - 5).shift(fill_value=0) * 0.3 + noise(1, 4)[:, 0]).cumsum()
    words = reading.responses(error_correction(data.assign(w=follower), rank=1))
    assert "narrowed by y." in words and "response from w, with no clear effect" in words


def test_shared_adjustment_names_no_adjuster():
    def shared(seed):
        trend, shocks = noise(2, seed).T
        gap = lfilter([1], [1, -0.7], shocks)
        return np.column_stack([trend.cumsum() + gap, trend.cumsum() - gap])

    assert np.mean([error_correction(shared(seed), rank=1).adjuster is None for seed in range(100)]) >= 0.8


@pytest.mark.parametrize(
    ("freq", "root", "words"),
    [
        ("M", 0.8, "months"),
        ("Q", 0.8, "months"),
        ("Y", 0.8, "years"),
        ("D", 0.8, "days"),
        (None, 0.8, "periods"),
        ("Q", 0, "within a quarter"),
    ],
)
def test_time_units(freq, root, words):
    result = error_correction(tied(root, freq=freq))
    assert words in reading.finding(result) and "mostly through y" in reading.finding(result)
    if freq == "Q" and root:
        assert f"in {3 * result.half_life:.2g} months" in reading.finding(result)


def test_seasons_are_noticed_and_removed():
    data = tied(freq="Q")
    seasonal = data.assign(y=data["y"] + np.tile([3, 0, -1, -2], 75))
    assert error_correction(seasonal).omits_seasons and not error_correction(data).omits_seasons
    with_dummies, plain = (error_correction(z, seasonal=True) for z in (seasonal, data))
    assert with_dummies.deviations.to_numpy() == approx(plain.deviations.to_numpy(), abs=1e-6)
    assert error_correction(seasonal.to_numpy(), seasonal=4).trace == approx(with_dummies.trace)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"trend": "t"}, "trend must be one of"),
        ({"lags": -1}, "lags must be"),
        ({"lags": 200}, "fewer lags"),
        ({"rank": 3}, "from 0 to 2"),
        ({"seasonal": True}, "these are undated"),
        ({"seasonal": "yes"}, "seasonal"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_settings(options, message):
    with pytest.raises(DataError, match=message):
        error_correction(tied(freq=None), **options)


def test_a_very_tight_spread_keeps_its_half_life():
    data = tied()
    tight = data.assign(y=data["x"] + 1e-4 * (data["y"] - 2 * data["x"]))
    assert error_correction(tight).half_life == approx(error_correction(data).half_life, rel=1e-4)


def test_the_command(capsys):
    assert main(["error-correction", "--lags", "0", "--trend", "rc", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["rank"], answer["lags"]) == (1, 0) and "constant" in answer["vectors"][0]
    assert answer["half_life_interval"][0] < answer["half_life"] < float(answer["half_life_interval"][1])
