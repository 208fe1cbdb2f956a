"""Tables side by side, other languages and scripts, typos, and the question about unread dates. All are made up."""

import calendar
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from babel.dates import format_date

from core._inputs import periods
from core._inputs.parsing import stamps
from core.data.reader import Typo, limits, read_table
from core.errors import DataError

from .test_formats import gdt, parquet, stata
from .test_misreads import question, shape, text

MONTHS = pd.period_range("2011-01", periods=48, freq="M")
QUARTERS = pd.period_range("2011Q1", periods=16, freq="Q")
YEARS = range(2011, 2015)
GRID = np.arange(48).reshape(4, 12) + 0.5
#: Each is a table, with its series' name and dates. The values count up from 0.5.
TABLES = {
    "months": ([["month", "m"], *zip(MONTHS, GRID.flat, strict=True)], "m", MONTHS),
    "parts": ([["Year", "Month", "p"], *zip(MONTHS.year, MONTHS.month, GRID.flat, strict=True)], "p", MONTHS),
    "days": ([["date", "d"], *zip(QUARTERS.asfreq("D", "start"), GRID.flat, strict=False)], "d", QUARTERS),
    "ends": ([["date", "e"], *zip(QUARTERS.asfreq("D", "end"), GRID.flat, strict=False)], "e", QUARTERS),
    "quarters": ([["quarter", "q"], *zip(QUARTERS, GRID.flat, strict=False)], "q", QUARTERS),
    "years": ([["Year", "y"], *zip(YEARS, GRID.flat, strict=False)], "y", MONTHS[::12].asfreq("Y")),
    "grid": ([["Year", *calendar.month_abbr[1:]], *([year, *GRID[year - 2011]] for year in YEARS)], "Value", MONTHS),
    "turned": ([["", *YEARS], *([calendar.month_abbr[m + 1], *GRID[:, m]] for m in range(12))], "Value", MONTHS),
}


def beside(left, right, spacers):
    frames = [pd.DataFrame(left, dtype=object), *[pd.DataFrame([""])] * spacers, pd.DataFrame(right, dtype=object)]
    return pd.concat(frames, axis=1).to_csv(header=False, index=False).encode()


@pytest.mark.parametrize("spacers", [0, 1])
@pytest.mark.parametrize("left", ["months", "parts", "days", "years", "grid"])
@pytest.mark.parametrize("right", TABLES)
def test_tables_side_by_side_keep_their_own_dates_and_frequency(left, right, spacers):
    table = read_table(beside(TABLES[left][0], TABLES[right][0], spacers))
    assert table.data.shape[1] == 2
    for _, name, dates in (TABLES[left], TABLES[right]):
        series = table.series(name)
        assert series.index.equals(dates) and series.tolist() == GRID.ravel()[: len(dates)].tolist()


def test_a_frequency_picks_one_of_the_tables_side_by_side():
    raw = beside(TABLES["parts"][0], TABLES["days"][0], 1)
    assert shape(read_table(raw, frequency="quarterly")) == ("2011Q1 to 2014Q4", ["d"])


@pytest.mark.parametrize(
    "language", ["id", "tr", "hr", "pl", "cs", "el", "uk", "hu", "ro", "fi", "lt", "vi", "ko", "ar"]
)
@pytest.mark.parametrize("pattern", ["LLLL y", "d MMM y", "y LLL"])
def test_months_in_other_languages(language, pattern):
    if (language, pattern) in {("vi", "d MMM y"), ("ko", "d MMM y")}:
        pattern = "y MMM d"
    rows = [(format_date(month.start_time, pattern, language), month.ordinal) for month in MONTHS[23::-1]]
    data = read_table(text("when,x", rows)).data
    assert data.index.equals(MONTHS[:24]) and data["x"].tolist() == MONTHS[:24].asi8.tolist()


@pytest.mark.parametrize(("language", "encoding"), [("tr", "cp1254"), ("pl", "cp1250"), ("fr", "cp1252")])
def test_month_names_show_the_code_page(language, encoding):
    rows = [(format_date(month.start_time, "LLLL y", language), 1.5) for month in MONTHS]
    assert read_table(text("when,x", rows).decode().encode(encoding)).data.index.equals(MONTHS)


def test_a_file_in_english_loads_no_other_language():
    code = "import sys, core; core.read_table(b'Month,GDP,DGS10,CPI\\nJan 2020,1,2,3\\nFeb 2020,2,3,4'); "
    subprocess.run([sys.executable, "-c", code + "sys.exit('babel' in sys.modules)"], check=True)


@pytest.mark.parametrize("cell", ["2025:02qr", "2025:02qp", "2025 IIp", "2025Q2r", "2025年第2季度", "2025年二季度"])
def test_a_quarter_with_a_flag_or_in_chinese(cell):
    assert stamps.parse(cell)[:3] == ("Q", 2025, 2)


@pytest.mark.parametrize(
    "form", ["Rs {}", "Rs.{}", "Rp{}", "RM {}", "KSh {}", "{} Kč", "CAD {}", "{}元", "₦{}", "R {}"]
)
def test_currencies(form):
    rows = [(year, form.format(value)) for year, value in zip(YEARS, ("33.49", "1.5", "40.25", "7.1"), strict=True)]
    assert read_table(text("year,price", rows)).data["price"].tolist() == [33.49, 1.5, 40.25, 7.1]


@pytest.mark.parametrize(
    ("encoding", "header", "form"),
    [
        ("gb18030", "时间,存量", "{}年{}月"),
        ("gb18030", "统计期,货币供应量", "{}-{}"),
        ("cp950", "時間,貨幣", "{}年{}月份"),
        ("cp932", "年月,物価", "{}年{}月"),
        ("cp949", "시점,물가", "{}년 {}월"),
    ],
)
def test_east_asian_files_newest_first(encoding, header, form):
    rows = [(form.format(month.year, month.month), month.ordinal) for month in MONTHS[::-1]]
    table = read_table(text(header, rows).decode().encode(encoding))
    assert shape(table) == ("2011-01 to 2014-12", [header.split(",")[1]]) and table.data.iloc[0, 0] == MONTHS[0].ordinal


@pytest.mark.parametrize("mark", ",;\t")
def test_prose_in_label_columns_does_not_make_spaces_the_separator(mark):
    prose = "from 9 Mar 2015 to 27 Oct 2018 the 6 day rate and 12 day rate " * 3
    rows = [["Area", "Method", *map(str, MONTHS)], *([f"Z{n}", prose, *[""] * 44, *"1234"] for n in range(30))]
    table = read_table("\n".join(["Rates", *map(mark.join, rows)]).encode())
    assert shape(table) == ("2014-09 to 2014-12", [f"Z{n}" for n in range(30)])


@pytest.mark.parametrize("groups", ["Month,Farm,,,,Ship,,", ",,Farm,,,,Ship,", ",,,Farm,,,,Ship"])
@pytest.mark.parametrize("gap", [0, 2])
def test_a_heading_anywhere_over_its_group(groups, gap):
    header = "\n".join(["New credit", "", groups, *[",,,,,,,"] * gap, ",High,,Low,,High,,Low"])
    table = read_table(text(header, [(month, 1.5, "", 2, "", 3, "", 4) for month in MONTHS]))
    assert list(table.data) == ["Farm High", "Farm Low", "Ship High", "Ship Low"]


@pytest.mark.parametrize(("freq", "span"), [("Q-MAR", "1999Q2 to 2000Q1"), ("Q-SEP", "1999Q4 to 2000Q3")])
def test_fiscal_quarters_in_parquet(freq, span):
    frame = pd.DataFrame({"x": [1.5, 2, 3, 4]}, pd.period_range(pd.Period("2000Q1", freq), periods=4))
    table = read_table(frame.to_parquet())
    assert shape(table) == (span, ["x"]) and "Fiscal" in table.notes[0]


def test_gretl_half_years_and_daily_panels():
    halves = read_table(gdt('type="time-series" frequency="special:2" startobs="1990:2"'))
    assert periods.span(halves.data.index) == "1990H2 to 1992H1"
    friday = pd.Timestamp("1990-01-05").toordinal()
    info = f'<panel-info time-frequency="5" time-start="{friday}"/>'
    panel = read_table(gdt('type="stacked-time-series" frequency="2" startobs="1:1"', after=info))
    assert periods.labels(panel.data.index) == ["1990-01-05", "1990-01-08"] and panel.data.shape[1] == 4


@pytest.mark.parametrize("form", [b"%-d\0", b"%d\0\0", b"%-td"])
def test_stata_days_in_each_spelling(form):
    frame = pd.DataFrame({"t": pd.date_range("1987-05-19", periods=3), "x": [1.5, 2, 3]})
    raw = stata(frame, convert_dates={"t": "td"}).replace(b"%td\0", form)
    assert shape(read_table(raw)) == ("1987-05-19 to 1987-05-21", ["x"])


def test_a_parquet_file_just_past_the_limit_is_refused_unread(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 3000)
    assert len(read_table(parquet(**{f"x{n}": np.arange(300) + 0.5 for n in range(10)})).data) == 300
    monkeypatch.setattr(pd, "read_parquet", None)
    with pytest.raises(DataError, match="301 rows by 10 columns"):
        read_table(io.BytesIO(parquet(**{f"x{n}": np.arange(301) + 0.5 for n in range(10)})))


@pytest.mark.parametrize(
    ("heading", "form"),
    [
        ("", "Baisakh {1} of {0}/x"),
        ("kipindi", "{0} mwezi wa {1}"),
        ("期", "民國{2}年{1}月"),
        ("x1", "Per{1}_{0}x"),
        ("date", "{2}.{1:02}"),
        ("d", "{2}M{1:02}"),
        ("Period", "{1}{0}"),
        ("wakati", "R{1}.{1}.1"),
    ],
)
def test_unread_dates_are_asked_about(heading, form):
    raw = text(f"{heading},y", [(form.format(m.year, m.month, m.year - 1911), 1.5) for m in MONTHS[::-1]])
    asked = question(raw)
    assert "cannot be read as a date" in str(asked) and (asked.option, list(asked.choices)) == (
        "frequency",
        ["undated"],
    )
    assert len(read_table(raw, frequency="undated").data) == 48


def test_a_grid_of_days_by_months_is_asked_about():
    header = "Crowns per mark\n2019\nDay," + ",".join(calendar.month_abbr[1:])
    assert "days by months" in str(question(text(header, [(day, *GRID[0]) for day in range(1, 29)])))


@pytest.mark.parametrize("label", ["firm {}", "Q{}", "A{}B", "{}"])
def test_labels_that_are_no_dates_raise_no_question(label):
    raw = text("id,y,z", [(label.format(n), n / 7, 2000 + n / 3) for n in (3, 1, 4, 2, 9, 12)])
    assert len(read_table(raw).data) == 6


@pytest.mark.parametrize(
    ("raw", "column", "date"),
    [
        (b"date,a,b\n2020Q3,1,2\n2020Q2,3,12O.5\n2020Q1,5,closed\n2019Q4,5,6\n2019Q3,5,6", "b", pd.Period("2020Q2")),
        (b"name,2020-01,2020-02,2020-03\na,1.5,2,3\nb,4,12O.5,6", "b", pd.Period("2020-02")),
        (b"year,country,value\n2020,A,1\n2020,B,2\n2021,A,3\n2021,B,12O.5", "B", pd.Period("2021")),
        (b"year,Q1,Q2,Q3,Q4\n2020,1,2,3,4\n2021,5,6,12O.5,8", "Value", pd.Period("2021Q3")),
        (b"a,b\n1.5,2\n12O.5,4\n5,6", "a", 2),
    ],
)
def test_a_typo_is_named_with_its_column_and_date(raw, column, date):
    table = read_table(raw)
    assert table.typos == (Typo(column, date, "12O.5"),)
    assert f"'12O.5' under '{column}' at {periods.label(date)} is not a number" in table.notes[-1]
