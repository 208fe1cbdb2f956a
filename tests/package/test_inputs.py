"""Every way of holding a series gives the same answer, or an error that names the cause."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pytest import approx

import core
from core import DataError, GapError
from core._inputs import as_frame, paired

A, B = np.random.default_rng(0).standard_normal((2, 80)).cumsum(axis=1)
MONTHS = pd.period_range("1990-01", periods=80, freq="M")
QUARTERS = pd.period_range("1990Q1", periods=80, freq="Q")
STAMPS = MONTHS.to_timestamp()
FORMATS = ["%Y-%m-%d", "%Y-%m", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%b %Y", "%b-%y", "%YM%m", "%d %B %Y", "%Y:%m"]
MONTHLY = {
    **{form: STAMPS.strftime(form) for form in FORMATS},
    "periods": MONTHS,
    "stamps": STAMPS,
    "zoned": STAMPS.tz_localize("Asia/Tokyo"),
    "date objects": pd.Index(STAMPS.date),
    "period objects": MONTHS.astype(object),
    "categories": pd.CategoricalIndex(STAMPS.strftime("%b %Y")),
    "arrow": pd.Index(STAMPS.date, dtype=pd.ArrowDtype(pa.date32())),
}
OTHERS = {
    "1990Q1": QUARTERS.astype(str),
    "Q1 1990": QUARTERS.strftime("Q%q %Y"),
    "years": pd.Index(list(range(1940, 2020))),
    "range of years": pd.RangeIndex(1940, 2020),
    "years as text": pd.RangeIndex(1940, 2020).astype(str),
    "fractions": pd.Index(1990 + np.arange(80) / 4),
    "199001": STAMPS.strftime("%Y%m").astype(int),
    "19900101": STAMPS.strftime("%Y%m%d"),
    "days of one year": pd.bdate_range("2020", periods=80).strftime("%Y%m%d").astype(int),
    "Unix time": pd.Index(STAMPS.as_unit("s").asi8),
    "year and quarter": pd.MultiIndex.from_arrays([QUARTERS.year, QUARTERS.quarter]),
    "hours": pd.date_range("2020-03-13", periods=80, freq="h").astype(str),
    "clock": pd.date_range("2020-03-13", periods=80, freq="h").strftime("%m/%d/%Y %I:%M %p"),
    "elapsed": pd.to_timedelta(np.arange(80), unit="D"),
}
EVERY = MONTHLY | OTHERS


@pytest.mark.parametrize("form", MONTHLY)
def test_dates_in_any_form_become_periods_and_show_their_gaps(form):
    series = pd.Series(A, MONTHLY[form])
    assert as_frame(series).index.equals(MONTHS) and series.index.equals(MONTHLY[form])
    with pytest.raises(GapError, match="between 1990-05 and 1990-07"):
        as_frame(series.iloc[np.arange(80) != 5])


@pytest.mark.parametrize("form", EVERY)
def test_rows_out_of_time_order_are_refused(form):
    series = pd.Series(A, EVERY[form], name="a")
    assert core.adf(series).stat == core.adf(A).stat
    with pytest.raises(DataError, match="dates of a are out of order: they run newest first"):
        core.adf(series[::-1])
    with pytest.raises(DataError, match="out of order"):
        core.adf(series.sample(frac=1, random_state=0))


@pytest.mark.parametrize("form", ["range of years", "periods", "%b %Y"])
@pytest.mark.parametrize("method", ["ace", "lfst", "dols"])
def test_no_method_bypasses_the_check_of_order(method, form):
    y, x = (pd.Series(values, EVERY[form], name=name)[::-1] for name, values in (("a", A), ("b", B)))
    with pytest.raises(DataError, match="newest first"):
        getattr(core, method)(y, x)


def test_labels_that_are_not_dates_are_left_alone():
    # Reversing or sorting the rows of a file leaves its row numbers in any order.
    for index in (pd.RangeIndex(79, -1, -1), np.argsort(B), [f"obs {i}" for i in range(80)], list("ab") * 40):
        assert as_frame(pd.Series(A, index)).index.equals(pd.Index(index))


def test_doubtful_dates_are_named():
    with pytest.raises(DataError, match="'Total' is none"):
        as_frame(pd.Series(A, [*MONTHS.astype(str)[:-1], "Total"]))
    with pytest.raises(DataError, match="which number is the day"):
        as_frame(pd.Series(A[:10], [f"01/{i:02}/2020" for i in range(1, 11)]))
    with pytest.raises(DataError, match="Row 79 of z has no date"):
        as_frame(pd.Series(A, [*STAMPS[:-1], pd.NaT]))
    with pytest.raises(GapError, match="between 1939 and 1946"):
        as_frame(pd.Series(A, [*range(1900, 1940), *range(1946, 1986)]))


@pytest.mark.parametrize("method", ["ace", "lfst"])
def test_a_masked_value_is_a_gap(method):
    hidden = np.ma.masked_equal(np.where(np.arange(80) == 7, -999, A), -999)
    for y in (hidden, {"y": hidden}, list(hidden)):
        with pytest.raises(GapError, match="y has no value at row 7"):
            getattr(core, method)(y, B)
    assert as_frame(np.ma.masked_array(A)).equals(as_frame(A))


@pytest.mark.parametrize("make", [dict, pl.DataFrame, pa.table, lambda d: pd.DataFrame(d).to_records(index=False)])
@pytest.mark.parametrize("dates", [list(STAMPS.date), STAMPS.to_numpy(), list(STAMPS.strftime("%d/%m/%Y"))])
def test_a_column_of_dates_becomes_the_index(make, dates):
    frame = as_frame(make({"a": A, "when": dates, "b": B}))
    assert frame.equals(pd.DataFrame({"a": A, "b": B}, MONTHS))
    with pytest.raises(DataError, match="newest first"):
        as_frame(make({"when": dates[::-1], "a": A}))


def test_other_containers_keep_their_names_and_dates():
    assert core.cotrend({"a": A, "b": list(B)}).statistics == approx(core.cotrend(np.column_stack([A, B])).statistics)
    assert as_frame(pl.DataFrame({"Year": range(1940, 2020), "a": A})).columns.tolist() == ["a"]
    assert as_frame(dict(zip(STAMPS.date, A, strict=True))).index.equals(MONTHS)
    assert as_frame({"a": pd.Series(A, MONTHS), "b": pl.Series(B)})["b"].tolist() == B.tolist()
    assert [as_frame(one).columns[0] for one in (pl.Series("a", A), pl.Series(A), pa.array(A))] == ["a", "z", "z"]
    y, x = paired(pl.Series("a", A), pl.DataFrame({"date": STAMPS, "b": B}))
    assert y.index.equals(MONTHS) and x.columns.tolist() == ["b"]
    with pytest.raises(DataError, match="same dates"):
        paired(pl.DataFrame({"date": QUARTERS.to_timestamp(), "a": A}), pl.DataFrame({"date": STAMPS, "b": B}))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"a": A, "b": B[1:]}, "a has 80, b has 79"),
        ({"a": pd.Series(A, MONTHS), "b": pd.Series(B, MONTHS + 1)}, "different dates"),
        ({"a": A, "b": 1.0}, "'b'] is not one series"),
        (pl.DataFrame({"a": A, "country": ["US"] * 80}), "country holds values that are not real"),
        (pl.DataFrame({"a": A, "from": STAMPS, "to": STAMPS}), "Several columns hold dates"),
        (pl.DataFrame({"a": [1.0, None, 3.0]}), "a has no value at row 1"),
        (pl.DataFrame({"a": A}).lazy(), "collect"),
        (pd.DataFrame({"date": STAMPS, "a": A}), "make dates the index"),
        (pd.DataFrame({"a": A + 1j}), "not real numbers"),
        (STAMPS.to_numpy(), "not real numbers"),
        (pl.Series("when", STAMPS), "when holds values that are not real"),
    ],
)
def test_the_cause_is_named(data, cause):
    with pytest.raises(DataError, match=cause):
        as_frame(data)
