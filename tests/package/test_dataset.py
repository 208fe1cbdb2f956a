import numpy as np
import pytest
from pytest import approx

import core


def test_series_are_transformed_lowered_and_cut():
    data = core.dataset("log:gdp", "FEDFUNDS", start=1970, end="1979Q4")
    assert data.iloc[:, 0].to_numpy() == approx(np.log(core.load("GDP")["1970":"1979"]).to_numpy())
    assert data.iloc[:, 1].to_numpy() == approx(core.load("FEDFUNDS")["1970":"1979"].to_numpy().reshape(-1, 3).mean(1))
    assert "bundled snapshot" in data.attrs["source"]
    yearly = core.dataset("FEDFUNDS", start="1970", end="1979", frequency="annual", aggregate="last")
    assert yearly.iloc[:, 0].tolist() == core.load("FEDFUNDS")["1970":"1979"].tolist()[11::12]


def test_files_are_read_whole_or_by_column(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text("date,a,b\n2000Q1,1,5\n2000Q2,,7\n2000Q3,3,6\n2000Q4,5,9\n")
    assert core.dataset(f"diff:{path}#b", "GDP").iloc[:, 0].tolist() == [2, -1, 3]
    with pytest.raises(core.GapError):
        core.dataset(path)
    with pytest.warns(UserWarning, match="interpolated") as caught:
        assert core.dataset(path, gaps="interpolate")["a"].tolist() == [1, 2, 3, 5]
    assert caught[0].filename == __file__


def test_an_ambiguous_file_takes_the_reader_options(tmp_path):
    path = tmp_path / "days.csv"
    path.write_text("date,a\n01/01/2020,1\n01/02/2020,3\n01/03/2020,2\n")
    assert str(core.dataset(path, read_options={"date_order": "dmy"}).index[-1]) == "2020-03"
    assert str(core.dataset(path, read_options={"date_order": "mdy"}).index[-1]) == "2020-01-03"


@pytest.mark.parametrize(
    ("series", "cause"),
    [((), "No series"), ((["GDP"],), "not a list"), (("",), "not ''"), (("lg:GDP",), "one of these transforms")],
)
def test_the_cause_is_named(series, cause):
    with pytest.raises(core.DataError, match=cause):
        core.dataset(*series)
