"""The snapshot against values calculated independently, and against the paper's tables."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import core
from core.cotrending import coefficient_set, critical_value, restriction_test, var_response
from core.examples import example_frame
from core.replication import bierens
from core.replication.rows import published


@pytest.fixture(scope="module")
def result():
    return core.cotrend(example_frame("funds-rate"))


def test_inflation_and_the_funds_rate(result):
    assert (result.nobs, result.window, result.rank) == (486, 22, 1)
    assert result.data.corr().iloc[0, 1] == approx(0.7735, abs=5e-5)
    assert result.eigenvalues == approx([0.009138, 0.044764], abs=5e-7)
    assert result.statistics == approx([0.20144, 0.98684], abs=5e-6)
    assert result.vectors.ravel() == approx([1, -0.75458], abs=5e-6)
    assert result.generalized_vectors == approx(np.array([[1, -0.03585], [-0.72272, 1]]), abs=5e-6)
    assert result.equations() == ["trend in CPI inflation = 0.7546 × trend in Funds rate"]
    assert restriction_test(result, [1, -1]).stat == approx(0.3654, abs=5e-5)


@pytest.mark.parametrize(("column", "limits"), [(1, (0.455, 0.985)), (2, (0.329, 1.105))])
def test_sets_at_the_papers_critical_values(result, column, limits):
    critical = float(published("bierens")["quantiles"]["c"][0][column])
    assert coefficient_set(result, critical=critical).intervals[0] == approx(limits, abs=1e-3)


def test_the_other_systems():
    assert core.cotrend(example_frame("t-bill")).vectors[1, 0] == approx(-0.895, abs=5e-4)
    oil = core.cotrend(example_frame("oil"))
    assert oil.statistics == approx([0.04538, 0.21500, 1.29600], abs=5e-6)
    assert oil.vectors == approx(np.array([[1, 0], [0, 1], [-0.43011, -0.45929]]), abs=5e-6)
    assert restriction_test(oil, [-1, 1, 0]).stat == approx(0.3654, abs=5e-5)


def test_the_price_puzzle():
    prices = core.load("CPIAUCSL")
    data = pd.concat([core.load("FEDFUNDS"), 100 * (prices / prices.shift(12) - 1)], axis=1, sort=True)
    plain, detrended = (var_response(data["1954-07":"1994-12"], polynomials=order) for order in (0, 20))
    assert plain.response.max() == approx(0.39, abs=0.01)
    assert abs(plain.response.argmax() - 12) <= 2
    assert plain.first_negative == 33
    assert np.abs(detrended.response).max() < 0.13
    assert (detrended.significance["p-value"] < 0.05).all()


@pytest.mark.parametrize(
    ("trend", "r", "quantiles"),
    [
        ("c", 1, (0.241, 0.347, 0.459)),
        ("c", 2, (0.400, 0.538, 0.679)),
        ("c", 5, (0.815, 1.012, 1.194)),
        ("ct", 1, (0.0915, 0.119, 0.148)),
        ("ct", 5, (0.240, 0.288, 0.333)),
    ],
)
def test_quantiles_against_100000_independent_draws(trend, r, quantiles):
    assert [critical_value(r, size, trend) for size in (0.2, 0.1, 0.05)] == approx(quantiles, rel=0.01)


def test_tables_1_and_2_agree_within_simulation_error():
    rows = [row for row in bierens.rows() if row.simulated]
    assert len(rows) == 30
    assert {row.status for row in rows} == {"matches"}
