"""Values from an independent calculation, on the snapshot and on the 1986Q3 vintage, and the scorecard."""

import os
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.data.align import assemble
from core.errors import InfeasibleError
from core.examples import EXAMPLES, example_frame, extended
from core.replication import aoki
from core.replication.rows import published
from core.statespace import common_factors, count_trends, implied_shares, realise, try_two_step, two_step


def assert_rounds_to(values, printed):
    for value, text in zip(np.hstack([np.ravel(part) for part in values]), printed.split(), strict=True):
        assert value == pytest.approx(float(text), abs=0.51 * 10.0 ** Decimal(text).as_tuple().exponent)


def check_gnp(y, step_one, step_two):
    fit = two_step(y)
    trend, cycle = fit.trend, fit.cycle
    ratio = trend.singular_values[1] / trend.singular_values[0]
    assert_rounds_to([fit.data.var(ddof=0), trend.A, trend.B, trend.C, trend.innovation_cov, ratio], step_one)
    roots = cycle.eigenvalues
    real, pair = roots[roots.imag == 0].real, roots[roots.imag > 0]
    assert_rounds_to([real, pair.real, pair.imag, cycle.innovation_cov, implied_shares(cycle).theta_printed], step_two)


@pytest.fixture
def vintage():
    folder = os.environ.get("LONGRUNLAB_TEST_DATA")
    if not folder:
        pytest.skip("LONGRUNLAB_TEST_DATA is not set")
    return np.log(pd.read_csv(Path(folder) / "vintages" / "ROUTPUT_86Q3.csv")[["value"]])


def test_gnp_on_the_snapshot():
    check_gnp(example_frame("real-gnp"), ".1691 .9795 2.538 .4074 .0062 2.2e-4", ".927 -.768 .644 .471 1.24e-4 .236")


def test_gnp_on_the_vintage(vintage):
    check_gnp(vintage, ".1314 .9789 2.858 .3590 .0050 2.0e-4", ".973 .487 .018 .804 1.10e-4 .137")
    assert try_two_step(vintage, cycle_lags=6).failure.cause == "unstable"


@pytest.mark.parametrize(("column", "expected"), [(0, ".9729 5.09 .2015"), (1, ".9788 4.46 .2296")])
def test_money_and_prices_alone(column, expected):
    model = realise(example_frame("m1-cpi").iloc[:, column])
    assert_rounds_to([model.A, model.B, model.C], expected)


def test_one_factor():
    model = realise(example_frame("m1-cpi"), lags=1, order=1)
    assert_rounds_to([model.A, model.B, model.C], ".9774 1.448 3.089 .2007 .2286")
    assert common_factors(model).equations == ("log CPI − 1.139 × log M1",)


def test_two_factors_and_their_unstable_second_step():
    settings = {"trend_lags": 1, "trend_order": 2, "cycle_lags": 1, "cycle_order": 2}
    attempt = try_two_step(example_frame("m1-cpi-two"), **settings)
    assert_rounds_to([attempt.trend.eigenvalues.real, attempt.failure.eigenvalues.real], ".9808 .9539 1.52 .939")
    assert common_factors(attempt.trend).lagged_relation == "y(t+2) − 1.935 × y(t+1) + 0.9356 × y(t)"
    with pytest.raises(InfeasibleError, match=r"unstable.*cycle_lags=2, cycle_order=2"):
        two_step(attempt.data, **settings)


def test_the_reading_warns_that_money_and_prices_leave_a_persistent_remainder():
    reading = count_trends(example_frame("m1-cpi"))
    assert (reading.trends, reading.relations) == (1, 1)
    assert "does not show cointegration" in reading.summary()


@pytest.mark.parametrize("key", [key for key, example in EXAMPLES.items() if example.page == "statespace"])
def test_every_preset_opens_on_settings_that_work(key):
    assert try_two_step(example_frame(key), **EXAMPLES[key].settings).failed is None


def test_the_scorecard_covers_every_published_number():
    rows = {row.item: row for row in aoki.rows()}
    assert len(rows) == sum(np.size(value) for group in published("aoki").values() for value in group.values())
    assert rows["Real GNP, step two: θ as printed, K = 7"].status == "differs"
    assert rows["Real GNP, step two: θ as printed, K = 6"].computed is None
    assert sum(row.status == "matches" for row in rows.values()) == 35
    assert sum(row.status == "data revised" for row in rows.values()) == 18


def test_the_evidence_against_the_published_theta_and_b():
    rows = [row for row in aoki.rows() if row.item.startswith("Real GNP, step two") and "θ" not in row.item]
    assert [row.status for row in rows] == ["data revised"] * 7
    assert "is 0.165. With K = 6 the formula gives 0.0432" in aoki.theta_evidence()
    assert "(−917.07, 49.55)" in aoki.gain_evidence() and "modulus 1.53" in aoki.gain_evidence()


def test_findings_and_gallery_on_both_samples():
    assert [finding.holds for finding in aoki.findings()] == [True, False, True, False, True]

    def load(key):
        return assemble(extended(key)).frame

    assert [finding.evidence for finding in aoki.findings(load)] != [finding.evidence for finding in aoki.findings()]
    assert [len(item.draw().data) for item in aoki.gallery(load)] == [1, 2, 2]
