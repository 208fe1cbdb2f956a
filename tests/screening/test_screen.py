"""A screen's rows, its rule, and its command and exports."""

import io
import json
import runpy
import zipfile

import joblib
import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.multitest import multipletests

import core
from core.cli import main
from core.data.align import assemble
from core.data.catalog import Catalog
from core.data.selection import Pick, Selection
from core.export._screen import to_bundle
from core.reports._screen import ScreenReport
from core.screening._candidates import from_catalog
from core.screening._result import benjamini_hochberg

NUMBERS = ["correlation", "low", "high", "pvalue"]


def panel(unrelated=3, rows=240):
    steps = np.random.default_rng(3).standard_normal((rows, unrelated + 3))
    walks = steps.cumsum(axis=0)
    columns = {"y": walks[:, 0], "tied": walks[:, 0] + steps[:, 1], "against": 0.15 * walks[:, 2] - walks[:, 0]}
    columns |= {f"x{i}": walks[:, 3 + i] for i in range(unrelated)}
    return pd.DataFrame(columns, pd.period_range("1980-01", periods=rows, freq="M"))


def numbers_of(pair):
    alone = core.long_run_correlation(pair)
    return [alone.correlation, *alone.interval, alone.pvalue]


@pytest.fixture(scope="module")
def result():
    return core.screen(panel(), "y")


def test_the_related_are_found_with_the_numbers_of_their_own_pair(result):
    assert result.found == ("tied", "against") and result.tried == 5
    assert result.sentence.startswith("2 of the 5 series tried are found to move with or against y. The clearest is")
    for name, row in result.table.iterrows():
        assert list(row[NUMBERS]) == numbers_of(panel()[["y", name]])


@pytest.mark.parametrize("fdr", [0.01, 0.1, 0.25])
def test_the_rule_is_that_of_statsmodels(fdr):
    pvalues = (np.random.default_rng(0).random(300) ** 3).round(3)
    rejected, adjusted, *_ = multipletests(pvalues, fdr, "fdr_bh")
    np.testing.assert_allclose(benjamini_hochberg(pvalues), adjusted)
    assert list(benjamini_hochberg(pvalues) <= fdr) == list(rejected)


def test_one_tie_would_be_found_among_thousands(result):
    assert result.table.pvalue["tied"] < 0.1 / 5000


def test_a_series_that_passes_alone_need_not_be_found():
    table = core.screen(panel(40).drop(columns=["tied", "against"]), "y").table
    assert (table.pvalue <= 0.1).any() and not table.found.any()


def test_each_pair_uses_its_own_dates_and_frequency():
    data = panel()
    quarters = data["tied"].groupby(data.index.asfreq("Q")).mean()
    data["late"], data["holed"] = data["tied"]["1985":], data["tied"].drop(pd.Period("1995-06"))
    data["quarterly"] = quarters.set_axis(quarters.index.asfreq("M", "end"))
    table = core.screen(data, "y").table
    assert list(table.loc["late", NUMBERS]) == numbers_of(data.loc["1985":, ["y", "late"]])
    assert list(table.loc["holed", NUMBERS]) == numbers_of(data.loc[:"1995-05", ["y", "holed"]])
    assert "no value at 1995-06" in table.note["holed"] and list(table.index[table.broken]) == ["holed"]
    assert list(table.loc["quarterly", ["start", "end", "nobs"]]) == ["1980Q1", "1999Q4", 80]
    apart = core.screen({"y": data["y"], "quarterly": quarters}, "y").table
    assert apart.correlation["quarterly"] == table.correlation["quarterly"]


def test_unusable_series_are_listed_and_not_counted(result):
    data = panel()
    faults = {
        "constant": 1.0,
        "no values": np.nan,
        "not real numbers": "word",
        "collinear": 2 * data["y"],
        "observations": data["x0"].head(10),
        "infinite": data["x0"].where(data.index != "1990-01", np.inf),
        "same amount": np.arange(240.0),
    }
    found = core.screen(data.assign(**{f"bad{i}": each for i, each in enumerate(faults.values())}), "y")
    assert all(words in found.skipped[f"bad{i}"] for i, words in enumerate(faults))
    pd.testing.assert_frame_equal(found.table.iloc[:5], result.table)
    assert len(found.table) == 12 and not found.table.found.iloc[5:].any()
    nothing = core.screen(data[["y"]].assign(flat=1.0), "y")
    assert "No series could be tried" in nothing.summary() and nothing.verdicts().empty and nothing.plot()


def test_order_units_containers_and_workers_change_nothing(result):
    data = panel()
    with joblib.parallel_config("threading"):
        other = core.screen((1e6 * data).iloc[:, ::-1].to_timestamp().reset_index(), "y", jobs=2)
    np.testing.assert_allclose(other.table[NUMBERS], result.table[NUMBERS], rtol=1e-6)
    np.testing.assert_allclose(core.screen(data.to_numpy(), 0).table[NUMBERS], result.table[NUMBERS])


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        (lambda data: data, {"target": "Tied"}, "no series called 'Tied'. Choose one such as tied"),
        (lambda data: data, {"fdr": 10}, "fdr must lie"),
        (lambda data: data[["y"]], {}, "needs other series"),
        (lambda data: data.assign(y=1.0), {}, "y is constant"),
        (lambda data: data.head(10), {}, "needs at least 20"),
        (lambda data: data.iloc[::-1], {}, "first"),
    ],
)
def test_a_fault_of_the_whole_screen_is_an_error(change, options, words):
    with pytest.raises(core.DataError, match=words):
        core.screen(change(panel()), **{"target": "y"} | options)


def test_verdicts_allow_for_their_number(result, monkeypatch):
    verdicts = result.verdicts()
    assert verdicts.closes.to_dict() == {"tied": True, "against": False}
    # With 5% ÷ 2 just below the least p-value of 499 look-alikes, more must be drawn.
    monkeypatch.setattr("core.screening._verdicts.SIZE", 0.0019)
    strict = result.verdicts(most=1)
    assert strict.closes["tied"] and strict.pvalue["tied"] < 0.0019 < verdicts.pvalue["tied"]


def test_the_command_takes_a_file(result, tmp_path, capsys):
    panel().to_csv(path := tmp_path / "many.csv", index_label="date")
    assert main(["screen", str(path), "--target", "y", "--json", "--csv", str(tmp_path / "out.csv")]) == 0
    assert json.loads(capsys.readouterr().out)["found"] == ["tied", "against"]
    np.testing.assert_allclose(pd.read_csv(tmp_path / "out.csv")[NUMBERS], result.table[NUMBERS], rtol=1e-6)
    assert main(["screen", f"{path}#y"]) == 0
    assert result.sentence in capsys.readouterr().out
    assert main(["screen", f"{path}#y", f"{path}#tied", "--verdicts"]) == 0
    assert "The gap is shown to close for 1 of the 1 pair found: tied." in capsys.readouterr().out
    assert main(["screen", str(path), "--target", "z"]) == 2


def test_links_and_the_exported_script_give_the_rows_numbers(tmp_path):
    catalog, name = Catalog(), "=a'\"<b>"
    catalog.files["f.csv"] = core.read_table(panel()[["x0"]].set_axis([name], axis=1).to_csv().encode())
    selection = Selection((Pick("CPIAUCSL", "yoy"),), start="1960-02", snapshot="latest")
    others = [Pick("TB3MS"), Pick("GDP", "log"), Pick("CPIAUCSL"), Pick(f"file:f.csv#{name}")]
    report = ScreenReport(from_catalog(catalog, selection, others), {})
    table = report.result.table
    assert set(table.index) == {"3-month T-bill rate", "log GDP", name}
    for each, row in table.iterrows():
        assert list(row[NUMBERS]) == numbers_of(assemble(report.candidates.pair(each)[0], catalog.resolve).frame)
    zipfile.ZipFile(io.BytesIO(to_bundle(report))).extractall(tmp_path)
    again = runpy.run_path(str(tmp_path / "reproduce.py"))["table"]
    pd.testing.assert_frame_equal(again, table[[*NUMBERS, "found"]], check_names=False)
