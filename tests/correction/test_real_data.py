"""Outliers, dummies, changing volatility and the order of the series. scripts/correction_accuracy.py has the rates."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from core import DataError, dataset, error_correction
from core.classic._dummies import as_dummy, read_dummies
from core.correction import _interpretation as words
from scripts import correction_accuracy as study

MONTHS = pd.period_range("2000-01", periods=240, freq="M")


def samples(make, count):
    return [make(np.random.default_rng(seed)) for seed in range(count)]


def tied(root=0.9, seed=0):
    return pd.DataFrame(study.tied(np.random.default_rng(seed), root), MONTHS, ["y", "x"])


def test_a_slow_recovery_is_taken_along():
    z = study.walks(np.random.default_rng(0))
    z[60:63] -= np.array([[15], [7], [3]])
    assert error_correction(z, outliers="auto").outliers[:2] == [60, 61]


def test_a_shared_dip_is_no_relation():
    data = samples(study.dipped, 25)
    plain, auto = (np.mean([error_correction(z, outliers=each).rank > 0 for z in data]) for each in (None, "auto"))
    assert plain > 0.3 and auto <= 0.16


@pytest.mark.parametrize("lags", [None, 3])
@pytest.mark.parametrize("rows", [[0], [100], [239], [30, 120, 122]])
def test_bad_values_are_named_and_their_size_then_has_no_effect(rows, lags):
    fits = []
    for size in (80, 1e5):
        data = tied()
        data.iloc[rows, 0] += size
        fits.append(error_correction(data, rank=1, lags=lags, outliers="auto"))
        assert set(MONTHS[rows]) <= set(fits[-1].outliers) and str(MONTHS[rows[0]]) in fits[-1].summary()
    assert fits[0].half_life == approx(fits[1].half_life, rel=1e-5)
    assert fits[0].half_life == approx(error_correction(tied(), rank=1, lags=lags).half_life, rel=0.25)
    assert ("forecast starts from it" in fits[0].summary()) == (rows == [239])


def test_clean_and_turbulent_data_keep_every_date():
    assert not error_correction(tied(), outliers="auto").outliers
    assert not error_correction(dataset("GS10", "TB3MS"), outliers="auto").outliers
    assert pd.Period("2020Q2") in error_correction(dataset("log:PCECC96", "log:DPIC96"), outliers="auto").outliers


def test_a_step_recovers_the_relation():
    data = tied(0.5)
    data.loc["2010-01":, "y"] += 12
    result = error_correction(data, dummies="step:2010-01", bootstrap=99)
    assert result.rank == 1 and result.vectors.loc["step 2010-01"].iloc[0] == approx(-12, abs=1)
    assert result.half_life == approx(1, abs=0.3) and "from 2010-01 on" in words.equation(result)
    assert result.forecast(40, replications=19).gap.iloc[-1, 0] == approx(0, abs=0.1)
    assert error_correction(data, dummies="step:2010-01").bootstrap == 399


@pytest.mark.parametrize(
    "dummies",
    [
        "step:2010, impulse:2015Q2",
        ["Step 2010-01", "2015-04", "2015-05..2015-06"],
        {"steps": pd.Period("2010-01"), "impulse": "2015-04, 2015-05; 2015-06"},
    ],
)
def test_ways_to_write_dummies(dummies):
    found = read_dummies(dummies, MONTHS)
    assert (found.steps, found.impulses) == ((120,), (183, 184, 185))


def test_a_zero_one_series_is_recognised_and_read_back():
    spells = pd.Series(np.isin(range(240), [5, 6, 7, 100]), MONTHS, float, "slump")
    assert as_dummy(spells) == "during:2000-06..2000-08|2008-05"
    assert as_dummy(1.0 * (spells.cumsum() > 3)) == "step:2008-05"
    assert as_dummy(spells) in error_correction(tied().assign(slump=spells), lags=0, outliers="auto").summary()
    with pytest.raises(DataError, match="slump holds only 0 and 1"):
        error_correction(tied().assign(slump=spells), outliers="auto")
    as_exog, as_dummies = (error_correction(tied(), rank=1, **{key: spells}) for key in ("exog", "dummies"))
    assert as_exog.trace == approx(as_dummies.trace)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dummies": "jump:2010"}, "must begin with"),
        ({"dummies": "step:soon"}, "cannot be read"),
        ({"dummies": "impulse:1990"}, "no observation at 1990"),
        ({"dummies": "step:2000-01"}, "on each side of"),
        ({"dummies": "step:2019-11", "lags": 3}, "cannot be told from"),
        ({"dummies": "impulse:2000..2019"}, "too few observations"),
        ({"dummies": "step:2010", "bootstrap": False}, "Use the bootstrap"),
        ({"outliers": "yes"}, "outliers must be"),
        ({"exog": np.arange(9.0)}, "exog covers"),
        ({"exog": tied()["x"].shift(1, freq="M")}, "exog covers"),
        ({"beta": "1, 2, 3"}, "beta"),
        ({"beta": "?, ?"}, "one weight that is fixed"),
        ({"beta": "b2 = 1"}, "beta: .* names b2"),
        ({"beta": 1, "rank": 0}, "the rank must be 1"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(DataError, match=message):
        error_correction(tied(), **options)


def test_the_bootstrap_holds_its_size_when_volatility_falls():
    data = samples(lambda rng: study.walks(rng, 100, volatility=np.where(np.arange(100) < 20, 5, 1)), 40)
    tables, wild = (np.mean([error_correction(z, bootstrap=each).rejects_at() for z in data]) for each in (0, 59))
    assert tables > 0.25 and wild <= 0.15


def test_the_bootstrap_agrees_with_the_tables_on_steady_data_in_any_units():
    z = study.walks(np.random.default_rng(3), 150, 3)
    tables, wild, mixed = (
        error_correction(*each[:1], bootstrap=each[1]) for each in ((z, 0), (z, 499), (z * 1e90, 499))
    )
    assert wild.pvalues[:2] == approx(tables.pvalues[:2], abs=0.06) and mixed.pvalues == approx(wild.pvalues)
    assert wild.max_eigen_pvalues[:2] == approx(tables.max_eigen_pvalues[:2], abs=0.06)


def test_two_pairs_each_get_their_relation_and_half_life():
    rng = np.random.default_rng(0)
    z = pd.DataFrame(np.hstack([study.tied(rng, 0.5, 3000), study.tied(rng, 0.9, 3000)]), columns=list("abcd"))
    result = error_correction(z, rank=2)
    assert result.normalised_on == ["a", "c"] and result.half_lives.tolist() == approx([1, 6.58], rel=0.15)
    assert "that of a and b" in result.summary() and "Relation 2 is c =" in result.summary()
    assert result.closing(7, relation=1)[0][7] == approx(0.9**7, rel=0.15)


def test_no_wild_coefficient_for_rates_beside_prices():
    result = error_correction(dataset("FEDFUNDS", "TB3MS", "log:CPIAUCSL", "log:CPIAUCNS"), rank=2)
    assert result.vectors.abs().max(axis=None) < 2 and result.half_life < 12


def test_a_walk_beside_a_pair_is_not_normalised_on():
    data = tied(0.5)
    data.insert(0, "walk", study.walks(np.random.default_rng(5), 240, 1))
    assert words.equation(error_correction(data, rank=1)).startswith("y = ")


def test_smooth_series_are_named():
    rng = np.random.default_rng(0)
    assert "interpolated" in error_correction(study.interpolated(rng)).summary()
    assert "I(2)" in error_correction(study.walks(rng, 200).cumsum(axis=0)).summary()


def test_weekday_half_lives_are_in_trading_days_everywhere():
    result = error_correction(tied(0.8).set_axis(pd.bdate_range("2020-01-06", periods=240)), rank=1)
    assert result.half_life_unit == "trading days" and f"in {result.half_life:.2g} trading days" in result.summary()
    assert "NaN" not in result.summary() + result._repr_html_()
    assert result.forecast(6, replications=19).mean.index.day_of_week.tolist() == [0, 1, 2, 3, 4, 0]
