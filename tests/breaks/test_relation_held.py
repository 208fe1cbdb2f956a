"""A relation carried past a date, against closed forms and a plain simulation that fits every sample again."""

import numpy as np
import pandas as pd
import pytest

import core
from core.breaks import relation_held
from core.breaks._carried import Carried, Fan
from core.breaks._gaps import Autoregression
from scripts.break_accuracy import becomes_a_walk, shifted

MONTHS = pd.period_range("1990-01", periods=240, freq="M")


def planted(seed=0, **design):
    values = shifted(np.random.default_rng(seed), 150, **{"root": 0.5, "size": 0} | design)
    return pd.DataFrame(values, MONTHS, list("yxw")[: values.shape[1]])


def test_the_relation_ignores_the_later_data():
    data = planted(count=3, size=6)
    result = relation_held(data, "1999", replications=99)
    design = np.column_stack([np.ones(240), data.iloc[:, 1:]])
    np.testing.assert_allclose(result.gap, data["y"] - design @ np.linalg.lstsq(design[:120], data["y"][:120])[0])
    assert result.date == MONTHS[119] and result.band.index.equals(MONTHS[120:])
    assert result.rejects and abs((result.left_at - MONTHS[150]).n) <= 1 and f"From {result.left_at}" in result.sentence
    pd.testing.assert_frame_equal(relation_held(planted(count=3), "1999", replications=19).band, result.band)


def test_the_fans_spread_is_that_of_samples_fitted_again():
    data, weights = planted(), np.array([1.2, -0.3])
    fan = Fan(Carried.fit(data, 100, None), Autoregression(weights, np.zeros(2), np.ones(98)))
    gaps = np.random.default_rng(0).standard_normal((440, 4000))
    for t in range(2, 440):
        gaps[t] += weights @ gaps[[t - 1, t - 2]]
    design, gaps = np.column_stack([np.ones(240), data["x"]]), gaps[200:]
    fitted = gaps - design @ np.linalg.lstsq(design[:100], gaps[:100])[0]
    expected = fitted.copy()
    for t in range(100, 240):
        expected[t] = weights @ expected[[t - 1, t - 2]]
    np.testing.assert_allclose(fan._spread, (fitted - expected)[100:].std(axis=1), rtol=0.05)


def test_a_walks_fan_widens_with_the_root_of_time_and_little_can_surprise():
    x, walk = np.random.default_rng(2).standard_normal((2, 240)).cumsum(axis=1)
    result = relation_held(np.column_stack([2 * x + walk, x]), 119, beta=2, replications=99)
    assert (result.root, result.lags, result.weak, result.rejects()) == (1, 0, True, False)
    np.testing.assert_allclose(result.band["expected"], result.gap[119])
    reach = result.band["upper"] - result.band["expected"]
    np.testing.assert_allclose(reach, 1.98 * np.diff(walk[:120]).std(ddof=2) * np.sqrt(np.arange(1, 121)), rtol=0.01)
    assert "little could surprise" in result.sentence


def test_size_power_and_the_bands_coverage():
    stable = [relation_held(planted(seed, root=0.8), "2001", replications=39) for seed in range(60)]
    inside = [each.gap[each.band.index].between(each.band["lower"], each.band["upper"]).mean() for each in stable]
    assert np.mean([each.rejects() for each in stable]) <= 0.1 and 0.94 <= np.mean(inside) < 0.995
    loosened = [becomes_a_walk(np.random.default_rng(seed), 120) for seed in range(20)]
    assert np.mean([relation_held(data, 119, replications=39).rejects() for data in loosened]) >= 0.85


def test_units_do_not_matter():
    first, second = (relation_held(z, "2001", replications=99) for z in (planted(), planted() * [1e160, -1e-100]))
    assert first.pvalue == second.pvalue and first.root == pytest.approx(second.root) and not second.weak
    np.testing.assert_allclose(second.band, 1e160 * first.band, rtol=1e-6, atol=1e150)


@pytest.mark.parametrize("date", [1999, "1999Q4", "1999-12", pd.Period("1999Q4"), pd.Timestamp("1999-12-01")])
def test_a_date_means_its_end(date):
    assert relation_held(planted(), date, replications=19).date == MONTHS[119]


def test_a_fiscal_quarter_is_read_as_it_is_printed():
    fiscal = planted().set_axis(pd.period_range("1960Q1", periods=240, freq="Q-MAR"))
    assert str(relation_held(fiscal, "1990Q2", replications=19).date) == "1990Q2"


def test_without_dates_it_is_a_rows_label():
    years = planted().set_axis(range(1701, 1941))
    assert [relation_held(years, date, replications=19).band.index[0] for date in (1800, "row 1800")] == [1801, 1801]


@pytest.mark.parametrize(
    ("date", "fault"),
    [
        ("1980", "outside the sample"),
        ("2010-01", "outside the sample"),
        ("1991-11", "too few observations before"),
        ("2009-09", "too few observations after"),
        *((date, "cannot be read") for date in ("soon", 120, 1999.5, None)),
    ],
)
def test_a_bad_date_is_told_the_dates_allowed(date, fault):
    with pytest.raises(core.DataError, match=f"{fault}.*Choose one from 1991-12 to 2009-08"):
        relation_held(planted(), date)


@pytest.mark.parametrize("beta", [[1, 2], "1, 2", np.nan, "one", {"x": 1}])
def test_bad_coefficients(beta):
    with pytest.raises(core.DataError, match="beta"):
        relation_held(planted(), "1999", beta=beta)


def test_an_earlier_stretch_without_variation_is_refused():
    data = planted()
    data.loc[:"1995", "y"] = data["x"] + 1
    for beta, message in ((None, "collinear"), (1, "constant over 1990-01 to 1995-12")):
        with pytest.raises(core.DataError, match=message):
            relation_held(data, "1995", beta=beta)
