"""The search for a shift, and Gregory and Hansen's statistic, against regressions run one date at a time."""

import tracemalloc
from functools import partial

import numpy as np
import pandas as pd
import pytest
from statsmodels.api import OLS
from statsmodels.tsa.stattools import adfuller

import core
from core.breaks import find_break, gregory_hansen, prepared
from core.breaks._search import break_if_any
from core.simulate.runner import pausing
from scripts.break_accuracy import DESIGNS, measure, shifted

MONTHS = pd.period_range("1990-01", periods=240, freq="M")


def planted(seed=0, row=130, **design):
    values = shifted(np.random.default_rng(seed), row, **{"root": 0.5, "size": 3} | design)
    return pd.DataFrame(values, MONTHS, list("yxwvut")[: values.shape[1]])


def regression(values, row, kind):
    step, right = (np.arange(len(values)) >= row)[:, None], values[:, 1:]
    columns = [np.ones_like(step), step, right, *([step * right] if kind == "slopes" else [])]
    return OLS(values[:, 0], np.hstack(columns).astype(float)).fit()


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize(
    ("kind", "count", "lags"), [("level", 2, 0), ("level", 4, 3), ("slopes", 2, 5), ("slopes", 3, 1)]
)
def test_gregory_hansen_equals_statsmodels_at_every_date(kind, count, lags):
    data = planted(count=count).iloc[80:180]
    residuals = [regression(data.to_numpy(), row, kind).resid for row in range(15, 86)]
    expected = [adfuller(each, maxlag=lags, autolag=None, regression="n")[0] for each in residuals]
    test = gregory_hansen(data, kind=kind, lags=lags)
    np.testing.assert_allclose(test.path, expected, rtol=1e-6)
    assert test.stat == pytest.approx(min(expected)) and test.date == data.index[15 + np.argmin(expected)]


@pytest.mark.parametrize("kind", ["level", "slopes"])
def test_the_published_critical_value_has_about_its_size(kind):
    rng = np.random.default_rng(1)
    tests = [gregory_hansen(rng.standard_normal((400, 2)).cumsum(axis=0), kind=kind, lags=0) for _ in range(150)]
    assert 0.04 <= np.mean([test.stat < test.critical_values[0.1] for test in tests]) <= 0.18
    assert gregory_hansen(planted(count=6), kind=kind).critical_values == {}


@pytest.mark.parametrize(("kind", "design"), [("level", {"count": 3}), ("slopes", {"count": 3, "slope": 1})])
def test_the_date_and_the_relations_are_those_of_least_squares(kind, design):
    data = planted(**design)
    result, fits = find_break(data, replications=99), [regression(data.to_numpy(), row, kind) for row in range(36, 205)]
    best = int(np.argmin([fit.ssr for fit in fits]))
    assert (result.found, result.kind, result.date) == (True, kind, MONTHS[36 + best])
    assert result.date_interval[0] <= MONTHS[130] <= result.date_interval[1]
    np.testing.assert_allclose(result.gap, fits[best].resid, atol=1e-9)
    assert result.after.constant - result.before.constant == pytest.approx(fits[best].params[1])
    np.testing.assert_allclose(result.before.slopes, fits[best].params[2:4])


def test_units_and_the_order_of_the_other_series_do_not_matter():
    data = planted(3, count=3, size=1)
    first, second = (find_break(z, replications=99) for z in (data, (data * [-1e150, 1e-150, 3])[["y", "w", "x"]]))
    assert (first.row_interval, first.tie_pvalue) == (second.row_interval, second.tie_pvalue)
    assert first.shift_pvalue == second.shift_pvalue and second.shift == pytest.approx(-1e150 * first.shift)


def test_seasons_and_an_outlier_do_not_hide_or_move_the_break():
    data = planted()
    clean = find_break(data, replications=99)
    data["y"] += np.tile([9, -9, 4, 0, -4, 0], 40)
    data.iloc[60, 1] += 200
    result = find_break(data, replications=99)
    assert result.found and abs(result.row - clean.row) <= 2 and result.adjusted == ("y",)
    assert "passes over" in result.notes()[0] and "1995-01" in result.notes()[0]


def test_a_shift_without_any_noise_is_found_exactly():
    x = planted()["x"]
    result = find_break(pd.DataFrame({"y": x + 2 * (x.index >= MONTHS[100]), "x": x}), replications=99)
    assert result.found and result.date_interval == (MONTHS[100], MONTHS[100]) and result.shift == pytest.approx(2)
    assert "exact" in result.summary()


def test_a_series_that_is_pegged_for_years_is_no_obstacle():
    data = planted()
    pegged = data["x"].where(data.index > MONTHS[60], data["x"].iloc[60])
    result = find_break(pd.DataFrame({"y": data["y"] - data["x"] + pegged, "x": pegged}), replications=99)
    assert result.found and abs(result.row - 130) <= 3 and np.isfinite(result.gregory_hansen["slopes"].path).all()


def test_a_series_own_shift_is_no_broken_relation():
    result = find_break(
        DESIGNS["A series' own shift beside a walk"].draw(np.random.default_rng(0), 100), replications=99
    )
    assert max(result.tie_pvalue, result.shift_pvalue) <= 0.05 and not result.found
    assert "shifts by itself" in result.sentence


def test_a_tie_that_ends_is_not_said_to_close_around_a_shift():
    rng = np.random.default_rng(0)
    x, gap = rng.standard_normal(240).cumsum(), rng.standard_normal(240)
    gap[160:] = 12 + gap[160:].cumsum() / 3
    ended, began = (find_break(np.column_stack([x + gap, x])[::step], replications=99) for step in (1, -1))
    assert ended.found and "close only before" in ended.short and "close only after" in began.short


def test_the_sentence_gives_a_shift_in_logs_in_percent():
    data = np.exp(planted(drift=1, size=6) / 50)
    result = find_break(prepared(data), replications=99)
    assert result.short == "The gap closes around a level that shifted in 2000."
    assert f"y lies {100 * np.expm1(result.shift):.2g}% higher" in result.sentence


def test_size_power_and_coverage():
    stable, moved = (
        measure(DESIGNS[name], 40, 39, (0,)) for name in ("Stable tie, AR(0.9) gap", "AR(0.8), shifted by 4 sd")
    )
    assert max(stable.values()) <= 12.5 and min(moved.values()) >= 75


def test_giving_up_early_changes_no_answer_and_spares_most_batches():
    found, spared = [], []
    for seed in range(24):
        data, whole, quick = planted(seed, size=seed % 4, root=0.8), [], []
        with pausing(partial(whole.append, 1)):
            search = find_break(data)
        with pausing(partial(quick.append, 1)):
            short = break_if_any(data, replications=499, seed=0, max_rows=None)
        assert (short and short.as_dict()) == (search.as_dict() if search.found else None)
        found.append(search.found)
        spared.append(len(quick) < len(whole) / 2)
    assert sum(found) >= 3 and sum(spared) >= 12


def test_memory_is_linear_and_the_search_can_be_stopped():
    def peak(n):
        data = np.random.default_rng(0).standard_normal((n, 2)).cumsum(axis=0)
        tracemalloc.start()
        find_break(data, replications=19).summary()
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(12_000) < 12_000**2 / 5  # An n × n matrix of bytes would be five times as large.

    def stop():
        raise InterruptedError

    with pausing(stop), pytest.raises(InterruptedError):
        find_break(planted())


def test_a_long_sample_in_blocks_has_the_verdicts_date():
    rng = np.random.default_rng(0)
    x = rng.standard_normal(1000).cumsum()
    data = pd.DataFrame({"y": x + rng.standard_normal(1000) + 12 * (np.arange(1000) >= 600), "x": x})
    ours, answer = (call(data, replications=39, max_rows=250) for call in (find_break, core.verdict))
    assert (ours.block, ours.date) == (4, 603) and ours.as_dict() == answer.shift.as_dict()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (planted().head(39), "needs at least 40"),
        (planted()[["y"]], "2 to 6 series"),
        (planted()[["y", "y"]], "collinear"),
    ],
)
def test_bad_input(data, message):
    with pytest.raises(core.DataError, match=message):
        find_break(data)
