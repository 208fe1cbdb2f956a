"""What follows from the fitted model: theories, forecasts, responses, diagnostics and the table."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from statsmodels.tsa.ar_model import AutoReg

from core import DataError, dataset, error_correction
from core.correction._diagnostics import enough_lags
from core.simulate.processes import autoregression
from scripts import correction_accuracy as study

RNG = np.random.default_rng
DATA = pd.DataFrame(study.tied(RNG(0), 0.8, 2000), pd.period_range("1850-01", periods=2000, freq="M"), ["y", "x"])


def test_a_theory_has_its_own_gap():
    shiller = dataset("log:SP_PRICE", "log:SP_DIVIDEND")
    theory, ratio = error_correction(shiller, beta=1), shiller.iloc[:, 0] - shiller.iloc[:, 1]
    assert theory.deviations.iloc[:, 0].tolist() == approx((ratio - ratio.mean()).tolist())
    assert theory.latest_gaps.iloc[0] == approx((ratio.iloc[-1] - ratio.mean()) / ratio.std())
    assert "If it holds" in theory.summary() and error_correction(shiller).restriction is None


def test_a_false_theory_is_rejected_and_an_empty_one_has_no_test():
    assert "The data reject the theory" in error_correction(DATA, beta=1.2).summary()
    free = error_correction(DATA, beta="?")
    assert free.restriction.df == 0 and free.vectors.to_numpy() == approx(error_correction(DATA).vectors.to_numpy())


def test_one_known_relation_among_two():
    z = study.two_pairs(RNG(1), 0.5)
    result = error_correction(z, beta=[[1, -1, 0, 0]], rank=2)
    assert result.restriction.df == 2 and not result.restriction.rejects
    assert np.abs(result.vectors.iloc[:, 1]).tolist() == approx([0, 0, 1, 1], abs=0.1)
    with pytest.raises(DataError, match="does not tell the relations apart"):
        error_correction(z, beta="1, ?, ?, ?", rank=2)
    with pytest.raises(DataError, match="repeat each other"):
        error_correction(z, beta="1, -1, 0, 0; 2, -2, 0, 0")


def test_who_does_not_adjust():
    result = error_correction(DATA)
    assert result.no_adjustment("y").rejects and not result.no_adjustment("x").rejects
    assert result.no_adjustment("x").plot().data
    for names, message in ((["x", "y"], "must adjust"), (["w"], "y and x")):
        with pytest.raises(DataError, match=message):
            result.no_adjustment(*names)


def test_a_single_series_is_an_autoregression():
    gap = (DATA["y"] - DATA["x"]).rename("ratio")
    result, peer = error_correction(gap, lags=0), AutoReg(gap.to_numpy(), 1).fit()
    assert result.half_life == approx(np.log(0.5) / np.log(peer.params[1]))
    assert result.half_life_interval[0] < 3.1 < result.half_life_interval[1] < 4
    assert result.forecast(3, replications=19).mean["ratio"].tolist() == approx(peer.forecast(3).tolist())
    assert "ratio returns to a usual level" in result.summary()
    assert "If x returns" in error_correction(DATA["x"]).summary()


def test_bands_have_the_widths_of_the_true_model():
    result = error_correction(DATA, lags=0)
    ahead, steps = result.forecast(9, replications=599), np.arange(1, 10)
    gap = np.sqrt(np.cumsum(0.8 ** (2 * steps - 2)))
    assert (ahead.upper - ahead.lower)["x"].to_numpy() == approx(3.29 * np.sqrt(steps), rel=0.13)
    assert (ahead.gap_upper - ahead.gap_lower).iloc[:, 0].to_numpy() == approx(3.29 * gap, rel=0.13)
    assert ahead.mean.index[0] == DATA.index[-1] + 1 and ahead.plot(series="Relation 1").data

    found = result.impulse_responses(6, order=["x", "y"], replications=199)
    assert found.responses["y", "y"].to_numpy() == approx(0.8 ** np.arange(7), abs=0.1)
    assert found.responses.loc[0, ("y", "x")] == 0 and "order x, y" in found.summary() and found.plot().data
    # The first response is a standard deviation, whose error is 1 / √(2n).
    assert (found.upper - found.lower).loc[0, ("x", "x")] == approx(3.29 / np.sqrt(4000), rel=0.2)


def test_a_shorter_forecast_begins_a_longer_one_at_any_rank():
    for rank in range(3):
        result = error_correction(DATA[:100], rank=rank)
        assert result.forecast(2, replications=29).upper.to_numpy() == approx(
            result.forecast(5, replications=29).upper[:2].to_numpy()
        )


def test_refusals():
    outside = RNG(2).standard_normal(100)
    with pytest.raises(DataError, match="next 3 values of exog"):
        error_correction(DATA[:100], exog=outside, rank=1).forecast(3)
    with pytest.raises(DataError, match="name each series once"):
        error_correction(DATA[:100]).impulse_responses(3, order=["x", "x"])


def test_more_lags_cure_autocorrelation():
    z = autoregression(RNG(4).standard_normal((300, 2)), 0.6).cumsum(axis=0)
    short, enough = (error_correction(z, lags=lags, rank=0) for lags in (0, 1))
    assert short.residual_tests().loc["Autocorrelation", "p-value"] < 0.001
    assert (enough_lags(short._equations, ()), enough_lags(enough._equations, ())) == (1, None)


def test_the_table_holds_the_whole_model():
    result = error_correction(DATA[:200].rename(columns={"y": "=y_1"}), beta=1, dummies="impulse:1860-01", lags=1)
    rows = {(row["Part"], row["Item"]): row for row in csv.DictReader(io.StringIO(result.to_csv()))}
    assert float(rows["Loadings (α)", "'=y_1"]["Standard error"]) == result.loading_errors.iloc[0, 0]
    assert float(rows["Half-life", "In months"]["Value"]) == result.half_life
    assert float(rows["Theory", "Likelihood ratio, χ²(1)"]["p-value"]) == result.restriction.pvalue
    assert {("Model", "Impulse at 1860-01"), ("Model", "Observations, 1850-03 to 1866-08")} <= rows.keys()
    assert {"Rank tests", "Residuals", "Relation (β)"} <= {part for part, _ in rows}
    assert r"y\_1" in result.to_latex() and "nan" not in result.to_latex()
