"""The stored run beside the paper, and its figures."""

from dataclasses import replace

import numpy as np
import pytest

from core.errors import DataError
from core.figures import bounds as figures
from core.lowfreq.bounds import PANELS, Run, stored_bounds, stored_run, trend_bounds
from core.lowfreq.bounds.store import STORED, write_run
from core.lowfreq.bounds.tables import columns
from core.replication import bounds
from core.reports.bounds import finding


def test_the_stored_run_is_complete_and_survives_rewriting(tmp_path):
    assert list(stored_run().results) == columns()
    assert (stored_run().seed, stored_run().draws) == (0, 20_000)
    write_run(stored_run(), tmp_path / "run.json")
    assert (tmp_path / "run.json").read_text() == STORED.read_text()


def test_every_published_number_has_a_row():
    rows = bounds.rows()
    assert len({row.item for row in rows}) == len(rows) == 10 * 10 + 2 * 15 * 14 + 4 * 10
    assert all(row.simulated and row.link.page == "bounds" for row in rows)
    scalar = [row.link.settings for row in rows if "B" in row.link.settings]
    assert len(scalar) == 140 and all(stored_bounds(each["B"], each["R"], q=each["q"]) for each in scalar)


def test_panel_a_is_within_the_tolerances():
    entries = bounds.entries(["1A"])
    gaps = entries["Difference"].abs().groupby(entries["Bound"] == "Power").max()
    assert gaps[True] <= 0.03
    assert gaps[False] <= 0.05


def test_entries_line_up_with_the_numbers_quoted_in_section_5_4():
    printed = bounds.entries(["1A"]).set_index(["Alternative", "Trend assumed", "Bound"])["Published"].to_dict()
    assert printed["B = 7, R = 0", "Stationary", "Power"] == 0.41
    assert printed["B = 7, R = 0", "I(1)", "Size if Unrestricted"] == 0.12
    assert printed["B = 7, R = 0.9", "I(1)", "Size if Local-to-unity"] == 0.50
    assert printed["B = 7, R = 0.9", "Local-to-unity", "Power"] == 0.67


def test_every_larger_difference_is_listed_and_marked():
    entries, listed = bounds.entries(), bounds.differences()
    allowed = np.where(entries["Bound"].str.startswith("Size"), 0.05, 0.03)
    assert list(listed["Ours"]) == list(entries["Ours"][entries["Difference"].abs() > allowed])
    assert sum(bounds.table(panel).to_csv().count("*") for panel in PANELS) == len(listed)
    close = entries[entries["Status"] == "close"]
    assert sum(bounds.table(panel).to_csv().count("†") for panel in PANELS) == len(close) > 0
    assert (close["Difference"].abs() > 3 * close["Standard error"] + 0.005).all()
    report = bounds.report(stored_run())
    assert all(reason in report for reason in listed["Reason"])


def test_tables_have_the_papers_layout():
    assert [bounds.table(panel).shape for panel in PANELS] == [(10, 12), (15, 16), (15, 16), (4, 12)]
    with pytest.raises(DataError, match="panel must be"):
        bounds.table("3")
    with pytest.raises(DataError, match="Resume"):
        bounds.table("2", Run(0, 500, {}))


def test_lfst_nearly_reaches_the_unrestricted_bound_and_no_bound_is_below_it():
    for column in columns(["1A", "1B"]):
        result = stored_run().results[column]
        assert result.power("unr").power - result.lfst_power < 0.04
        assert all(bound.power > result.tuned_power - 3 * bound.error for bound in result.powers)


def test_least_upper_bounds_are_tighter_and_their_tests_hold_their_size():
    for column in columns(["2"]):
        result = stored_run().results[column]
        for closest, least in zip(result.closest, result.least, strict=True):
            assert least.power < closest.power + 3 * np.hypot(least.error, closest.error)
            assert least.largest_size <= 0.05


@pytest.mark.parametrize("settings", [(7, 0.9), ([[7, 0]], [[0, 0.9]]), ([[10], [0]], [[0], [0.9]])])
def test_figures_show_the_results_numbers(settings):
    result = stored_bounds(*settings)
    assert list(figures.power_figure(result).data[-1]["y"]) == [bound.power for bound in result.powers]
    drawn = [size for trace in figures.size_figure(result).data for size in trace["y"]]
    assert sorted(drawn) == sorted(bound.size for bound in result.sizes)
    last = figures.tradeoff_figure(result).data[-1]
    assert (last["x"][0], last["y"][0]) == (result.size("i1").power, result.size("i1").size)


def test_the_figure_over_r_needs_comparable_results():
    results = [stored_bounds(7, R) for R in (0.9, -0.5, 0)]
    curve = figures.correlation_figure(results, 0.5).data[-1]
    assert list(curve["x"]) == [-0.5, 0, 0.9]
    assert curve["y"][-1] == results[0].power("i1").power
    for bad in ([], [results[0], replace(results[1], q=8)]):
        with pytest.raises(DataError, match="same B and q"):
            figures.correlation_figure(bad)


@pytest.mark.parametrize(("B", "costly"), [(1, False), (7, True)])
def test_only_a_size_above_the_nominal_one_is_called_a_cost(B, costly):
    result = stored_bounds(B, 0) or trend_bounds(B, 0, draws=1000)
    assert (result.size("i1").size > 0.06) == costly
    assert ("rejects a true null" in finding(result), "no cost" in finding(result)) == (costly, not costly)
