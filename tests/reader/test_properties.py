"""Seeded: a random table written in a random dialect reads back, and a damaged file never crashes the reader."""

import csv
import io

import numpy as np
import pandas as pd
import pytest

from core._inputs import periods
from core.data.reader import read_table
from core.errors import DataError

NAMES = ["=1+1", "<b>x</b>", "a_b & 5%", "$x$", '"); print(1', "-x", "@y", "GDP, real", "a;b", "Größe", "NA", "x", "10"]
FORMS = {
    "D": ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %b %Y", "%Y%m%d"],
    "W-WED": ["%Y-%m-%d", "%m/%d/%Y"],
    "M": ["%Y-%m", "%YM%m", "%b %Y", "%Y%m", "%d/%m/%Y", "%Y:%m"],
    "Q": ["%YQ%q", "Q%q %Y", "%Y-%m-%d"],
    "Y": ["%Y", "%Y-%m-%d"],
}


def random_table(rng):
    freq = str(rng.choice(list(FORMS)))
    index = pd.period_range(str(rng.integers(1880, 1990)), periods=rng.integers(20, 60), freq=freq, name="date")
    names = rng.choice(NAMES, rng.integers(1, 6), replace=False).tolist()
    values = (rng.normal(size=(len(index), len(names))) * 10.0 ** rng.integers(0, 7, len(names))).round(2)
    values[1:-1][rng.random(values[1:-1].shape) < 0.1] = np.nan
    return pd.DataFrame(values, index, names), freq


def written(rows, delimiter=",", **dialect):
    csv.writer(buffer := io.StringIO(), delimiter=delimiter, **dialect).writerows(rows)
    return buffer.getvalue()


def in_dialect(frame, freq, rng):
    def pick(*choices):
        return choices[rng.integers(len(choices))]

    marks = str.maketrans(dict(zip(",.", pick(("", "."), (",", "."), ("", ","), (".", ","), (" ", ",")), strict=True)))
    absent, form = pick("", ".", "NA", "#N/A", ":"), pick(*FORMS[freq])
    body = [
        [date.strftime(form), *(absent if np.isnan(value) else f"{value:,.2f}".translate(marks) for value in row)]
        for date, row in zip(frame.index, frame.to_numpy(), strict=True)
    ][:: pick(1, -1)]
    rows = [[pick("Date", "period", "TIME"), *frame.columns], *body]
    layout = pick("wide", "wide", "long", "turned")
    if layout == "long":
        rows = [["series", "date", "value"]]
        rows += [[name, row[0], row[column]] for column, name in enumerate(frame.columns, 1) for row in body]
    elif layout == "turned":
        rows = [list(row) for row in zip(*rows, strict=True)]
    above = pick(
        [], [["Table 1: Output, 1950-2020"], []], [["Source:", "Statistics office"], ["Updated", "2024-01-05"], []]
    )
    below = pick([], [[], ["Note: figures for 2020 are provisional."]])
    text = written(above + rows + below, pick(",", ";", "\t", "|"), quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
    return text.encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252")), layout


@pytest.mark.parametrize("seed", range(80))
def test_any_dialect_reads_back(seed):
    rng = np.random.default_rng(seed)
    frame, freq = random_table(rng)
    raw, layout = in_dialect(frame, freq, rng)
    if layout == "long" and frame.shape[1] == 1:
        frame.columns = ["value"]
    pd.testing.assert_frame_equal(read_table(raw).data, frame, check_exact=True)


@pytest.mark.parametrize("seed", range(24))
def test_tidy_csv_reads_back(seed):
    rng = np.random.default_rng(seed)
    frame = random_table(rng)[0] / 7
    if seed % 3 == 0:
        frame.index = pd.RangeIndex(1, len(frame) + 1, name="row")
    label = str if seed % 6 == 0 else periods.label
    header = [frame.index.name, *("'" + name if name[0] in "=+-@" else name for name in frame.columns)]
    body = [[label(date), *("" if np.isnan(value) else value for value in row)] for date, *row in frame.itertuples()]
    pd.testing.assert_frame_equal(read_table(written([header, *body]).encode()).data, frame, check_exact=True)


LOOKALIKES = ["M1", "M2", "M3", "Q", "r5", "p1", "3M", "6M", "AR", "MAR", "S1", "Index", "GDP", "Price"]


@pytest.mark.parametrize("seed", range(40))
def test_no_series_vanishes_whatever_it_resembles(seed):
    """Names like months and numbers, and values like years, in any order, with dates or without."""
    rng = np.random.default_rng(seed)
    names, count = rng.choice(LOOKALIKES, rng.integers(2, 6), replace=False).tolist(), rng.integers(8, 40)
    values = rng.integers(1200, 2100, len(names)) + rng.integers(-3, 25, (count, len(names))).cumsum(axis=0)
    dated = seed % 2 == 0
    index = pd.period_range("1960", periods=count, freq="Y", name="year") if dated else None
    data = read_table(pd.DataFrame(values, index, names).to_csv(index=dated).encode()).data
    assert list(data) == names and isinstance(data.index, pd.PeriodIndex) == dated
    np.testing.assert_array_equal(data.to_numpy(), values)


@pytest.mark.parametrize("seed", range(16))
def test_parquet_and_stata_agree_with_the_table_written(seed):
    frame, freq = random_table(np.random.default_rng(seed))
    pd.testing.assert_frame_equal(read_table(frame.to_parquet()).data, frame, check_exact=True)
    frame.columns = [f"v_{number}" for number in range(frame.shape[1])]
    stamps = frame.to_timestamp(how="end" if freq == "W-WED" else "start")
    stamps.to_stata(buffer := io.BytesIO(), convert_dates={"date": "td"})
    pd.testing.assert_frame_equal(read_table(buffer).data, frame, check_exact=True)


@pytest.mark.parametrize("seed", range(16))
def test_a_file_and_a_pandas_index_get_the_same_periods(seed):
    rng = np.random.default_rng(seed)
    rule = ["B", "W-TUE", "2W-FRI", "MS", "2MS", "QS", "6MS", "5YS"][seed % 8]
    stamps = pd.date_range(str(rng.integers(1981, 2000)), periods=rng.integers(9, 30), freq=rule, name="date")
    if seed >= 8:
        stamps = stamps.tz_localize(str(rng.choice(["Europe/London", "Europe/Paris", "America/Chicago"]))).tz_convert(
            "UTC"
        )
    index = read_table(pd.Series(1.5, stamps, name="x").to_csv().encode()).data.index
    assert index.equals(periods.to_periods(stamps)) and not len(periods.breaks(index, strict=True))
    again = written([["date", "x"], *([label, 1.5] for label in periods.labels(index))])
    assert read_table(again.encode()).data.index.equals(index)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_damage_gives_a_table_or_a_data_error(seed):
    rng = np.random.default_rng(seed)
    for _ in range(8):
        raw = bytearray(in_dialect(*random_table(rng), rng)[0][: rng.integers(1, 900)])
        for position in rng.integers(len(raw), size=rng.integers(12)):
            raw[position] = rng.choice(list(b'0123456789,;."-\n Q'))
        try:
            data = read_table(bytes(raw)).data
        except DataError:
            continue
        assert data.index.is_unique and data.index.is_monotonic_increasing and data.columns.is_unique
        assert data.notna().any().all() and not np.isinf(data.to_numpy()).any()
