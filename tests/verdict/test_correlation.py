"""The long-run correlation: against direct calculations, simulated coverage, and its invariances."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.fft import dct

from core import DataError, dataset, long_run_correlation
from scripts import correlation_accuracy as study
from scripts.verdict_accuracy import noise, seasons, walks


def test_with_many_cosines_white_noise_gets_its_ordinary_correlation_and_slope():
    z = study.correlated(np.random.default_rng(0).standard_normal((400, 2)), 0.7) * [3, 1]
    transforms = dct(z, axis=0)[1:101]
    moments = transforms.T @ transforms
    result = long_run_correlation(z, q=100)
    assert result.correlation == approx(moments[0, 1] / np.sqrt(moments[0, 0] * moments[1, 1]), abs=0.04)
    assert result.slope == approx(moments[0, 1] / moments[1, 1], rel=0.07) and not result.changes


def test_intervals_cover_and_a_strong_correlation_is_found():
    rng = np.random.default_rng(1)
    unrelated = [long_run_correlation(walks(rng, drift=drift)) for drift in [0, 0.5] * 75]
    assert np.mean([result.shown for result in unrelated]) <= 0.14
    related = [long_run_correlation(study.correlated(walks(rng), 0.9)) for _ in range(60)]
    assert np.mean([result.interval[0] < 0.9 < result.interval[1] for result in related]) >= 0.8
    assert np.mean([result.pvalue <= 0.05 for result in related]) >= 0.8


@pytest.mark.parametrize("seed", range(4))
def test_order_units_and_sign_do_what_they_should(seed):
    z = study.correlated(walks(np.random.default_rng(seed), drift=0.4 * (seed % 2)), 0.6) - 500
    base, swapped, scaled = (long_run_correlation(each) for each in (z, z[:, ::-1], z * [1e120, 1e-120]))
    assert swapped.correlation == approx(base.correlation, abs=0.02)
    assert scaled.interval == approx(base.interval, abs=0.02) and scaled.slope == approx(1e240 * base.slope, rel=0.03)
    flipped = long_run_correlation(np.column_stack([z[:, 0], -1e4 - z[:, 1]]))
    assert flipped.correlation == approx(-base.correlation, abs=0.02)


def test_the_pvalue_is_where_the_interval_holds_zero():
    z = dataset("TB3MS", "yoy:CPIAUCSL", start=1953)
    pvalue = long_run_correlation(z).pvalue
    assert long_run_correlation(z, level=1 - pvalue).interval[0] == approx(0, abs=0.03)


def test_changes_are_taken_if_either_series_drifts():
    rng = np.random.default_rng(2)
    z = np.hstack([walks(rng, k=1, drift=1), noise(rng, 0.5)])
    assert long_run_correlation(z).changes and not long_run_correlation(z, changes=False).changes


def test_an_interval_that_holds_zero_is_worded_as_not_knowing():
    result = long_run_correlation(dataset("log:PPIENG", "log:SP_DIVIDEND"))
    assert result.interval[0] < 0 < result.interval[1] and result.sentence.startswith("The data cannot tell.")


def test_three_series_give_each_pair_as_if_alone():
    data = dataset("GS10", "TB3MS", "log:CPIAUCSL")
    result = long_run_correlation(data)
    for names, pair in result.pairs.items():
        assert long_run_correlation(data[list(names)]).interval == pair.interval
        assert result.correlation.loc[names[::-1]] == pair.correlation
    assert len(result.table) == 3


def test_seasons_are_removed_and_named():
    rng = np.random.default_rng(3)
    plain = pd.DataFrame(
        study.correlated(walks(rng), 0.9), pd.period_range("1970Q1", periods=200, freq="Q"), ["a", "b"]
    )
    seasonal = long_run_correlation(plain + 5 * seasons(rng, 4))
    assert seasonal.adjusted == ("a", "b")
    assert seasonal.correlation == approx(long_run_correlation(plain).correlation, abs=0.01)


@pytest.mark.parametrize(
    ("change", "options", "cause"),
    [
        (lambda z: z[:, :1], {}, "Add another"),
        (lambda z: z[:15], {}, "at least 20"),
        (lambda z: z[:, [0, 0]] * [1, 2], {}, "collinear"),
        (lambda z: np.column_stack([z[:, 0], np.arange(200) - 50.0]), {}, "no swings"),
        (lambda z: z, {"q": 2}, "q"),
        (lambda z: z, {"changes": "yes"}, "changes"),
    ],
)
def test_bad_input_names_its_cause(change, options, cause):
    with pytest.raises(DataError, match=cause):
        long_run_correlation(change(walks(np.random.default_rng(0))), **options)
