"""Recomputing the vintage values from a folder. The bundled series stand in for old data, under the files' names."""

import hashlib
import json
import os
from pathlib import Path

import numpy as np
import pytest

import core
from core.cli import main
from core.replication import old_data, scorecard
from core.replication.vintages import stored_vintages

GNP = "ROUTPUT_86Q3.csv"


def write(series, path):
    series.rename("value").set_axis(series.index.to_timestamp()).to_csv(path, index_label="date")


def replicate(capsys, folder, *more):
    status = main(["replicate", "--vintages", str(folder), *more])
    return status, *capsys.readouterr()


def test_the_bundled_data_under_the_old_names_give_our_own_values(tmp_path):
    series = {files[0]: core.load(ref) for old in old_data.OLD_DATA.values() for ref, files in old.series.items()}
    series["OPHNFB_200903.csv"] = core.load("OUTNFB") / core.load("HOANBS")
    for name, values in series.items():
        write(np.log(values) if "_LOG_" in name else values, tmp_path / name)
    fresh, stored = old_data.recompute(tmp_path), stored_vintages()
    assert [(old.example, old.item, old.printed, old.data) for old in fresh.values] == [
        (old.example, old.item, old.printed, old.data) for old in stored.values
    ]
    assert list(fresh.checksums) == list(stored.checksums) == old_data.FILES
    assert fresh.checksums[GNP] == hashlib.sha256((tmp_path / GNP).read_bytes()).hexdigest()
    for row in (row for paper in scorecard.PAPERS for row in scorecard.rows(paper, fresh)):
        assert row.status != "data revised"
        if row.link.example in old_data.OLD_DATA and not row.simulated:
            assert row.vintage == (row.computed and pytest.approx(row.computed, rel=1e-5))


def test_a_folder_with_one_example_says_what_is_missing_and_borrows_nothing(tmp_path, capsys):
    write(core.load("GNPC96"), tmp_path / GNP)
    status, out, err = replicate(capsys, tmp_path, "--json", "--paper", "aoki")
    assert status == 0 and "M1_84Q4.csv" in err and f"another layout: {GNP}" in err
    assert {row["item"][:8] for row in json.loads(out) if row["vintage"] is not None} == {"Real GNP"}


@pytest.mark.parametrize(
    ("series", "complaint"),
    [
        (None, "holds no example's old data"),
        (core.load("GNPC96")[:"1980"], "cover only 1947Q1 to 1980Q4"),
        (core.load("GNPC96").drop("1960Q1"), "no value at 1960Q1"),
        (core.load("CPIAUCSL"), "is monthly, and must be quarterly"),
    ],
)
def test_unfit_data_are_refused(tmp_path, capsys, series, complaint):
    if series is not None:
        write(series, tmp_path / GNP)
    status, out, err = replicate(capsys, tmp_path)
    assert (status, out) == (2, "") and complaint in err


def test_a_file_of_many_vintages_and_a_missing_folder_are_refused(tmp_path, capsys):
    core.load("GNPC96").to_frame().assign(later=core.load("GNP")).to_csv(tmp_path / GNP)
    assert "holds 2 series" in replicate(capsys, tmp_path)[2]
    assert "is not a folder" in replicate(capsys, tmp_path / "nowhere")[2]


@pytest.mark.parametrize(
    ("item", "reference", "digit"),
    [
        ("Real GNP: b", 2.873, 1e-3),
        ("Real GNP, step two: larger real eigenvalue", 0.9682, 1e-4),
        ("Real GNP, step two: first autocorrelation of e", 1.92e-4, 1e-6),
        ("Real GNP, step two: θ as printed, K = 7", 0.165, 1e-3),
        ("CPI alone, K = 3: b", 4.671, 1e-3),
        ("M1 and CPI, two factors, step two: eigenvalue (of the printed A) [2]", -0.071, 1e-3),
        ("Table 5, OLS, Residual: ADF", -3.372, 1e-3),
        ("Table 5, ACE, Residual: DW", 0.971, 1e-3),
        ("Table 5, AVAS, Residual: Rank ADF", -5.31, 1e-2),
        ("Table 5, non-farm business: DOLS Wald statistic", 36.7, 0.1),
        ("Table 5, non-financial corporations: LFST p-value", 0.238, 1e-3),
    ],
)
def test_stored_values_against_independent_calculations(item, reference, digit):
    (value,) = (old.value for old in stored_vintages().values if old.item == item)
    assert value == pytest.approx(reference, abs=0.6 * digit)


@pytest.mark.skipif("LONGRUNLAB_TEST_DATA" not in os.environ, reason="needs the old data")
def test_the_old_data_give_the_stored_values():
    fresh, stored = old_data.recompute(Path(os.environ["LONGRUNLAB_TEST_DATA"]) / "vintages"), stored_vintages()
    assert fresh.checksums == stored.checksums
    assert [old.value for old in fresh.values] == pytest.approx([old.value for old in stored.values], rel=1e-5)
