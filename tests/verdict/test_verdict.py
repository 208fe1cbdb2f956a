"""Invariances, the reported relation, and bad input."""

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF
from pytest import approx
from statsmodels.datasets import sunspots

from core import DataError, dataset, verdict
from core._profile.unit_roots import ADF_MAX_5
from core.additive.batch import adf_batch
from core.judgement.cautions import features
from core.judgement.closeness import Fits, NullDistribution
from scripts import verdict_accuracy as study


def named(values, index=None):
    return pd.DataFrame(values, index, list("abcdef")[: values.shape[1]])


def quick(data):
    return verdict(data, replications=99)


@pytest.mark.parametrize("seed", range(6))
def test_order_units_and_magnitude_change_nothing(seed):
    rng = np.random.default_rng(seed)
    data = [study.tied(rng, 0.85), study.walks(rng, k=3), study.moving_average_walks(rng, -0.7, 0.3) - 99][seed % 3]
    base = quick(data)
    for other in (data[:, ::-1], data * [1e150, 1e-150, 3][: data.shape[1]]):
        found = quick(other)
        assert found.answer == base.answer and found.pvalue == approx(base.pvalue, nan_ok=True)


def test_the_seed_decides_the_lookalikes():
    data = study.walks(np.random.default_rng(0), drift=0.2)
    first, again, other = (verdict(data, replications=99, seed=seed) for seed in (1, 1, 2))
    assert first.summary() == again.summary() and not first.lookalikes.equals(other.lookalikes)


def test_the_relation_is_ols_and_the_statistic_is_statsmodels():
    y, x = (study.tied(np.random.default_rng(1), 0.5) @ [[2, 0], [0, 1]] + [-5, 0]).T
    result = quick(named(np.column_stack([y, x])))
    slope, constant = np.polyfit(x, y, 1)
    assert (result.answer, result.shape) == ("together", "straight")
    assert result.relation == f"a = {slope:.3g} × b − {-constant:.3g}"
    gaps = [y - slope * x, x - np.polyfit(y, x, 1)[0] * y]
    assert np.corrcoef(result.deviation, gaps[0])[0, 1] == approx(1)
    both = [max(ADF(way, lags=2).stat for way in (gap, gap[::-1])) for gap in gaps]
    assert result.stat == approx(min(both))


def test_curves_are_called_curved():
    rng = np.random.default_rng(2)
    x = study.walks(rng, 400, 1)
    bent = quick(named(np.hstack([study.s_shape(x) + 0.2 * study.noise(rng, 0, 400), x])))
    assert (bent.answer, bent.curved) == ("together", True) and "f(" in bent.relation and "curve" in bent.sentence
    growing = quick(named(np.exp([0.04, 0.02] * study.tied(rng, 0.5, drift=0.5))))
    assert growing.in_logs and growing.relation.startswith("log a = 2 × log b")


def test_a_series_outside_the_relation_is_not_claimed():
    rng = np.random.default_rng(3)
    result = quick(named(np.hstack([study.walks(rng, k=1, drift=0.3), study.tied(rng, 0.3)])))
    assert result.members == ("b", "c") and result.sentence.startswith("The gap between b and c closes")
    assert "holds without a" in result.notes()[0]


def test_sunspots_have_no_trend_to_share_with_gnp():
    spots = sunspots.load_pandas().data.set_index("YEAR")["SUNACTIVITY"].loc[1947:2008]
    data = dataset("GNP", frequency="annual", start=1947, end=2008).assign(Sunspots=spots.to_numpy())
    result = verdict(data)
    assert (result.answer, result.stationary) == ("no-trend", ("Sunspots",))
    assert np.isnan(result.pvalue) and not result.rejects and "Sunspots looks stationary" in result.sentence


def test_an_undecided_answer_gives_its_power_in_calendar_time():
    index = pd.period_range("1970Q1", periods=200, freq="Q")
    results = (quick(named(study.walks(np.random.default_rng(seed)), index)) for seed in range(9))
    result = next(result for result in results if result.answer == "undecided")
    assert [(reach.half_life, reach.in_words) for reach in result.reach] == [(4, "1 year"), (16, "4 years")]
    assert "cannot tell" in result.sentence and "half in 1 year" in result.notes()[0]
    assert result.as_dict()["relation"] is None


def test_the_picture_labels_what_is_simulated():
    names = [trace.name for trace in quick(study.tied(np.random.default_rng(1), 0.5)).plot().data]
    assert names[0] == "The data" and names[1].startswith("Simulated") and len(names) == 4


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "other",
    [
        lambda x: np.roll(x, 1),
        lambda x: (np.arange(len(x)) > 90) * 1.0,
        lambda x: np.round(x / 6),
        lambda x: x + 1e-5 * np.sin(np.arange(len(x)) ** 2),
        lambda x: np.arange(len(x)) ** 2.0,
        lambda x: np.arange(len(x)) % 4 * 1.0,
        lambda x: 1.03 ** np.arange(len(x)),
    ],
)
def test_odd_series_get_an_answer_or_a_reason(other):
    x = study.walks(np.random.default_rng(4), k=1, drift=0.1).ravel()
    try:
        result = quick(np.column_stack([other(x), x]))
    except DataError as error:
        assert "z1" in str(error)
    else:
        assert "nan" not in result.summary() and result.plot().data


@pytest.mark.parametrize(
    ("shape", "options", "cause"),
    [
        ((100, 1), {}, "Add another"),
        ((100, 7), {}, "Remove some"),
        ((29, 2), {}, "at least 30"),
        ((55, 6), {}, "at least 60"),
        ((100, 2), {"replications": 5}, "replications"),
        ((100, 2), {"seed": -1}, "seed"),
    ],
)
def test_bad_input_names_its_cause(shape, options, cause):
    with pytest.raises(DataError, match=cause):
        verdict(study.walks(np.random.default_rng(0), *shape), **options)


def test_the_critical_value_of_the_larger_adf_statistic():
    walks = np.random.default_rng(0).standard_normal((6000, 400)).cumsum(axis=1)
    larger = np.maximum(adf_batch(walks, 0), adf_batch(walks[:, ::-1], 0))
    assert np.quantile(larger, 0.05) == approx(ADF_MAX_5, abs=0.05)


def test_each_feature_is_found_in_its_series_alone():
    rng = np.random.default_rng(5)
    columns = [
        study.noise(rng, 0.5),
        0.2 * study.TIME + study.noise(rng, 0.5),
        study.walks(rng, k=1, drift=0.3) + study.seasons(rng, 12)[:, :1],
        study.walks(rng, k=1, drift=0.3, scale=np.where(study.TIME < 120, 1, 4)),
        study.walks(rng, k=1, drift=0.3),
    ]
    found = features(named(np.hstack(columns), pd.period_range("2000-01", periods=200, freq="M")))
    assert (found.stationary, found.near_a_line, found.seasonal) == (("a",), ("b",), ("c",))
    ((name, (date, ratio)),) = found.volatility.items()
    assert name == "d" and "2009-09" <= date <= "2010-05" and ratio == approx(4, rel=0.25)


def test_adjusted_data_are_not_called_seasonal():
    assert features(dataset("GDP", "M2SL", "UNRATE", "GS10")).seasonal == ()
    assert features(dataset("CPIAUCSL", "FEDFUNDS", "yoy:CPIAUCNS")).seasonal == ()


def test_a_tie_with_one_shift_is_told_as_such():
    data = dataset("FEDFUNDS", "TB3MS", start=1985, end=2019)
    data.loc["2008":, "Federal funds rate"] += 2
    result = quick(data)
    assert result.answer != "together" and result.short == "The gap closes around a level that shifted in 2008."
    assert result.as_dict()["break"]["date"] == "2008-01" and result.notes()[0].startswith("Without that break")


def test_a_long_sample_is_tested_on_block_means_and_says_so():
    rng = np.random.default_rng(6)
    data = named(study.tied(rng, 0.9, n=3001))
    result = verdict(data, replications=39, max_rows=300)
    assert (result.answer, result.block, len(result.deviation)) == ("together", 11, 272)
    assert any("means of every 11" in note for note in result.notes())
    assert result.half_life == approx(np.log(0.5) / np.log(0.9), rel=0.2)


@pytest.mark.parametrize("logs", [(False, False), (True, False)])
def test_sparing_the_curves_changes_no_rejection(logs):
    rng, fits = np.random.default_rng(0), Fits(logs, 2)
    null = NullDistribution(fits, fits.statistics(0.1 * rng.standard_normal((199, 2, 80)).cumsum(axis=-1)))
    samples = 0.1 * rng.standard_normal((300, 2, 80)).cumsum(axis=-1)
    samples[:, 1] = samples[:, 0] + rng.random((300, 1)) * samples[:, 1] + 0.1 * rng.standard_normal((300, 80))
    expected = null.pvalues(fits.statistics(samples)) <= 0.05
    assert 0.2 < expected.mean() < 0.8 and (null.rejects(samples, 0.05) == expected).all()
