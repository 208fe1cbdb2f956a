"""Aoki's autocovariances, which leave out the last observation."""

import numpy as np
import pytest

from core.errors import DataError
from core.examples import example_frame
from core.statespace import random_walk_shares, realise, sensitivity, try_two_step, two_step


def first_order_root(values):
    """With K = n = 1 the root is Λ(2) / Λ(1)."""
    kept = (values - values.mean())[:-1]
    return (kept[2:] @ kept[:-2]) / (kept[1:] @ kept[:-1])


def test_both_steps_demean_over_all_dates_and_sum_over_all_but_the_last():
    y = example_frame("real-gnp").iloc[:, 0].to_numpy()
    fit = two_step(y, trend_lags=1, cycle_lags=1, cycle_order=1, drop_last=True)
    kept = (y - y.mean())[:-1]
    assert fit.trend.singular_values[0] == pytest.approx(kept[1:] @ kept[:-1] / len(y))
    assert fit.trend.A.item() == pytest.approx(first_order_root(y))
    assert fit.cycle.A.item() == pytest.approx(first_order_root(fit.trend.residuals.to_numpy().ravel()))
    assert len(fit.decomposition()) == len(y) - 2


def test_autocorrelations_about_zero():
    model = realise(example_frame("real-gnp"), drop_last=True)
    u = model.residuals.to_numpy().ravel()[:-1]
    assert model.autocorrelations(2, demean=False).iloc[1, 0] == pytest.approx(u[2:] @ u[:-2] / (u @ u))


def test_what_is_built_on_a_fit_keeps_the_option():
    y = example_frame("real-gnp")
    fit = two_step(y, drop_last=True)
    assert sensitivity(fit, max_lags=7, max_order=4).table("largest_root").loc[4, 7] == abs(fit.cycle.eigenvalues[0])
    assert random_walk_shares(fit).growth_model.drop_last
    for settings in try_two_step(y, trend_lags=1, trend_order=2, drop_last=True).nearest:
        assert two_step(y, **settings.as_dict(), drop_last=True).drop_last
    assert not np.allclose(fit.trend.B, two_step(y).trend.B)
    with pytest.raises(DataError, match="drop_last must be"):
        two_step(y, drop_last="yes")
