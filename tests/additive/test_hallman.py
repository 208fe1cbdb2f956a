from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core.additive import (
    ace,
    paper_verdict,
    procedure_table,
    transformed_cointegration,
    window_sensitivity,
)
from core.additive.paper_rule import LINEAR_CRITICAL_VALUES
from core.data import snapshot
from core.data.align import assemble
from core.examples import EXAMPLES, example_frame
from core.figures import additive as figures
from core.replication import hallman
from core.replication.hallman_tables import beside_published, recomputed_tables, stored_tables, with_published
from core.replication.rows import published

#: R², ADF, rank ADF and DW of the OLS, ACE and AVAS residuals, from R's acepack 1.4.1 on the data of `acepack_pair`.
REFERENCE = {
    "stocks": [(0.8501, -2.19, -1.97, 0.036), (0.977, -5.45, -5.30, 0.231), (0.965, -5.24, -5.03, 0.150)],
    "gnp-m2": [(0.99855, -3.79, -3.88, 0.154), (0.99959, -4.76, -4.94, 0.71), (0.99982, -5.38, -5.34, 0.88)],
}


def pair(example):
    frame = example_frame(example)
    return frame.iloc[:, 0], frame.iloc[:, 1]


def acepack_pair(example):
    """Quarterly means of M2, and the stock series with the close of November 1989, as their source has it."""
    frame = assemble(replace(EXAMPLES[example].selection, aggregate="mean")).frame.copy()
    if example == "stocks":
        frame.loc["1989-11"] *= 345.99 / 340.2
    return frame.iloc[:, 0], frame.iloc[:, 1]


@pytest.mark.parametrize("example", ["stocks", "gnp-m2"])
def test_reference_values(example):
    table = procedure_table(*acepack_pair(example), ols_logs=example != "stocks")
    ours = table.loc[table["Series"] == "Residual", ["R²", "ADF", "Rank ADF", "DW"]].to_numpy()
    assert (np.abs(ours - REFERENCE[example]) <= [5e-4 if example == "stocks" else 1e-5, 0.01, 0.01, 0.005]).all()


def test_the_options_for_ace_alone_leave_avas_as_it_is():
    y, x = pair("stocks")
    table = procedure_table(y, x, ace_shapes=["monotone"] * 2, ace_bass=0)
    pd.testing.assert_frame_equal(table[:6], procedure_table(y, x, monotone=True, bass=0)[:6])
    pd.testing.assert_frame_equal(table[6:], procedure_table(y, x)[6:])


def test_november_1989_is_a_monthly_average_and_the_manifest_says_so():
    price, dividend = pair("stocks")
    assert (price["1989-11"], dividend["1989-11"]) == pytest.approx((340.2, 340.2 * 0.0339))
    assert all("345.99" in snapshot.manifest()[key]["correction"] for key in ("SP_PRICE", "SP_DIVIDEND"))


def test_m2_at_the_end_of_each_quarter_falls_once():
    changes = pair("gnp-m2")[1].diff()
    assert changes[changes < 0].index.astype(str).tolist() == ["1970Q1"]


def test_a_rising_series_has_no_rank_adf_and_the_table_says_so():
    row = procedure_table(*acepack_pair("gnp-m2")).iloc[1]
    assert np.isnan(row["Rank ADF"]) and "M2 rises in every period" in row["Note"]


def test_sensitivity_runs_from_a_tight_fit_to_least_squares():
    y, x = pair("stocks")
    table = window_sensitivity(y, x)
    assert table["R²"].is_monotonic_decreasing
    assert table["R²"].iloc[-1] == pytest.approx(y.corr(x) ** 2)
    tested = window_sensitivity(y, x, windows=[30], replications=39)
    assert tested.loc[30, "p-value"] == transformed_cointegration(y, x, window=30, replications=39).pvalue


def test_the_stored_run_is_what_the_code_computes():
    fresh, stored = recomputed_tables(replications=400, seed=1).cells, stored_tables().cells
    pd.testing.assert_frame_equal(fresh.iloc[:, :4], stored.iloc[:, :4])
    # The stored run has 25 times the draws, so its errors are a fifth of the fresh ones.
    scores = (fresh["Value"] - stored["Value"]) / (5 * stored["Error"])
    assert 0.7 < scores.std() < 1.3 and abs(scores.mean()) < 0.7


def test_the_fixed_window_rows_agree_with_free_transforms_and_not_with_monotone_ones():
    def share_outside(monotone):
        cells = with_published(stored_tables(monotone=monotone))
        cells = cells[cells["Row"].str.contains("window") & (cells["Panel"] == "β = 0")]
        return ((cells["Value"] - cells["Published"].astype(float)).abs() > 3 * cells["Difference error"]).mean()

    assert share_outside(False) < 0.1 and share_outside(True) > 0.5
    assert [beside_published(stored_tables(), number).shape for number in (1, 2, 3)] == [(34, 9), (34, 9), (8, 11)]


def test_the_rules_critical_values_are_those_of_table_3():
    assert (
        tuple(-float(row[7]) for row in published("hallman")["tables"]["3"]["ADF"].values()) == LINEAR_CRITICAL_VALUES
    )


def test_scorecard():
    rows = hallman.rows()
    assert len({row.item for row in rows}) == len(rows) == 48 + 2 * 34 * 7 + 8 * 9
    assert all(row.status == "matches" for row in rows if row.item.endswith("R²") or row.item.startswith("Table 3"))
    assert all(row.computed is not None for row in rows)
    empirical = [row for row in rows if not row.simulated]
    assert [row.status for row in empirical[:24]].count("matches") == 13
    assert sum(row.status in ("matches", "data revised") for row in empirical[24:]) == 23
    assert [finding.holds for finding in hallman.findings()] == [True, True, True, False, True, False, True, True, True]
    assert hallman.published_residual("stocks", "avas")["R²"] == "0.963"
    assert hallman.published_residual("gnp-m2-logs", "ace") is hallman.published_residual("gnp-m2", "ols") is None


def test_figures_show_the_results():
    gallery = {item.number: item.draw() for item in hallman.gallery()}
    assert len(gallery) == 15
    transform, logarithm = gallery["Figure 2(h)"].data
    assert np.corrcoef(transform.y, np.log(transform.x))[0, 1] > 0.998
    assert np.abs(transform.y - logarithm.y).max() < 0.15
    observations, line = gallery["Figure 1(a)"].data
    np.testing.assert_allclose(line.y, np.polyval(np.polyfit(observations.x, observations.y, 1), line.x))

    y, x = pair("gnp-m2")
    test = transformed_cointegration(y, x, replications=99)
    histogram, observed, *_ = figures.bootstrap_figure(test).data
    assert histogram.y.sum() == pytest.approx(100) and observed.x[0] == test.stat
    np.testing.assert_array_equal(figures.fitted_figure(test.fit).data[1].y, test.fit.fitted)
    np.testing.assert_array_equal(figures.convergence_figure(test.fit).data[0].y, test.fit.history)
    assert [trace.name for trace in figures.sensitivity_figure(window_sensitivity(y, x)).data] == ["ADF", "Rank ADF"]
    assert len(figures.transform_figure(ace(y - y.mean(), x), 0).data) == 1


def test_results_draw_themselves():
    fit = ace(*pair("stocks"))
    np.testing.assert_array_equal(fit.plot().data[0].y, fit.transform(0).transformed)
    np.testing.assert_array_equal(fit.plot(position=1).data[0].y, fit.transform(1).plot().data[0].y)
    assert "R² = 0.9" in repr(fit) and "array(" not in repr(fit)
    assert paper_verdict(fit).plot().data[0].y[0] == paper_verdict(fit).stat
    assert [len(trace.y) for trace in stored_tables().plot(table=3).data] == [4, 4]
