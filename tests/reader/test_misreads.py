"""Tables that resemble another layout, and the safety net for those that no rule foresees. The numbers are made up."""

import calendar
import datetime

import numpy as np
import pandas as pd
import pytest

from core._inputs import periods
from core.data.reader import AmbiguousFileError, read_table
from core.errors import DataError

from .test_publishers import workbook

MONTHS = calendar.month_abbr[1:]
APRIL_ON = MONTHS[3:] + MONTHS[:3]
GDP = [1501, 1515, 1529, 1545, 1556, 1573, 1585, 1598]


def text(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def shape(table):
    return periods.span(table.data.index), list(table.data)


def question(raw):
    with pytest.raises(AmbiguousFileError) as caught:
        read_table(raw)
    return caught.value


@pytest.mark.parametrize("layout", ["wide", "long", "turned"])
@pytest.mark.parametrize(
    "names", ["M1 M2 M3", "m0 m1 m2 m3 m4", "M3 M6 M9 M12", "3M 6M 9M 12M", "Q1 Q2 Q3 Q4 Q5", "MAR AGO SET", "S1 S2"]
)
def test_names_that_resemble_parts_of_a_year(names, layout):
    frame = pd.DataFrame(1.5, pd.Index(range(1990, 1996), name="year"), names.split()).cumsum(axis=1).cumsum()
    forms = {"wide": frame, "turned": frame.T, "long": frame.rename_axis(columns="what").stack().rename("value")}
    data = read_table(forms[layout].to_csv().encode()).data.rename(columns=lambda name: name.removeprefix("what "))
    assert data.to_dict("list") == frame.to_dict("list") and periods.span(data.index) == "1990 to 1995"


def test_twelve_coded_months_are_still_months():
    rows = [[year, *range(12)] for year in (2000, 2001)]
    header = "year," + ",".join(f"M{month}" for month in range(1, 13))
    assert shape(read_table(text(header, rows))) == ("2000-01 to 2001-12", ["Value"])


def test_a_reading_that_swallows_columns_loses():
    table = read_table(text("year,T1,T2,T3,T4,a,b,c,d", [[year, *range(8)] for year in (2000, 2001)]))
    assert table.data.shape == (2, 8) and "would drop the columns 'a'" in table.notes[0]


@pytest.mark.parametrize("form", ["{}", "({})", "${}", "{}*", "{}.0"])
@pytest.mark.parametrize("heading", ["GDP", "Q", "AR", "data", "Time"])
def test_values_are_not_taken_for_years(heading, form):
    rows = [[f"Q{row % 4 + 1}", form.format(value), row / 2] for row, value in enumerate(GDP)]
    for raw in (text(f"Quarter,{heading},r", rows), text(f"{heading},r", [row[1:] for row in rows])):
        table = read_table(raw)
        assert shape(table) == ("row 1 to row 8", [heading, "r"]) and table.data[heading].abs().tolist() == GDP


@pytest.mark.parametrize("values", [range(1500, 1600, 10), range(1900, 1970, 7), range(1501, 1511)])
def test_evenly_rising_values_are_not_taken_for_years(values):
    assert read_table(text("GDP,x", [[value, 1.5] for value in values])).data["GDP"].tolist() == list(values)


def test_years_under_an_unknown_heading_get_a_note():
    table = read_table(text("Mwaka,x", [[year, 1.5] for year in range(1990, 2000)]))
    assert shape(table) == ("1990 to 1999", ["x"]) and "'Mwaka' counts like years" in table.notes[0]


@pytest.mark.parametrize(("first", "value"), [("2.0E+00", 2), ("inf", np.nan), ("about 2", np.nan)])
def test_an_odd_first_value_is_no_date_or_name(first, value):
    data = read_table(text("GDP,Rate", [[1501, first], [1515, "2.3E+00"], [1529, "2.6E+00"]])).data
    np.testing.assert_array_equal(data["Rate"], [value, 2.3, 2.6])


def test_sparse_years_under_their_heading_are_years():
    table = read_table(text("Year,x", [[year, 1] for year in (1500, 1600, 1700, 1820, 1870, 1913)]))
    assert shape(table) == ("1500 to 1913", ["x"])


def test_a_few_names_with_years_do_not_turn_the_table():
    table = read_table(text("a,b,d1982,d1983", [[1.5, 2.5, 0, 1], [2.5, 3.5, 1, 1], [3.5, 1.5, 0, 0]]))
    assert shape(table) == ("row 1 to row 3", ["a", "b", "d1982", "d1983"])


def test_a_label_that_comes_and_goes_is_no_key():
    table = read_table(text("year,state,value", [[2000 + row, ("boom", "bust")[row % 2], row] for row in range(12)]))
    assert table.data["value"].tolist() == list(range(12)) and "mostly gaps" in table.notes[0]


def test_dropping_many_rows_needs_consent():
    raw = text("year,x", [[2000 + row // 4 if row % 4 == 0 else "", row] for row in range(16)])
    error = question(raw)
    assert "12 rows have numbers but no date" in str(error)
    assert {choice: len(read_table(raw, frequency=choice).data) for choice in error.choices} == {
        "annual": 4,
        "undated": 16,
    }


def test_an_unreadable_part_of_the_date_needs_consent():
    raw = text(
        "Year,Month,x", [[year, month, 1.5] for year in (2000, 2001) for month in ("Chaitra", "Baisakh", "Poush")]
    )
    assert list(question(raw).choices) == ["annual", "undated"]
    assert list(read_table(raw, frequency="annual").data) == ["Chaitra", "Baisakh", "Poush"]


def fiscal(years, layout):
    cells = [(year, month, 12 * row + i) for row, year in enumerate(years) for i, month in enumerate(APRIL_ON)]
    if layout in ("wide", "turned"):
        frame = pd.DataFrame(np.arange(12 * len(years)).reshape(-1, 12), pd.Index(years, name="Year"), APRIL_ON)
        return (frame if layout == "wide" else frame.T).to_csv().encode()
    if layout == "numbered":
        cells = [(year, MONTHS.index(month) + 1, value) for year, month, value in cells]
    if layout == "written once":
        cells = [(year if month == "Apr" else "", month, value) for year, month, value in cells]
    return text("Year,Month,x", cells[::-1] if layout == "newest first" else cells)


@pytest.mark.parametrize("layout", ["long", "numbered", "written once", "newest first", "wide", "turned"])
@pytest.mark.parametrize("years", [["2015-16", "2016-17"], ["FY2015/2016", "FY2016/2017"], ["2016", "2017"]])
def test_fiscal_years_are_put_on_the_calendar(years, layout):
    raw, options = fiscal(years, layout), {}
    if years[0] == "2016":
        assert question(raw).option == "fiscal_year"
        assert periods.span(read_table(raw, fiscal_year="start").data.index) == "2016-04 to 2018-03"
        options = {"fiscal_year": "end"}
    data = read_table(raw, **options).data
    assert periods.span(data.index) == "2015-04 to 2017-03" and data.iloc[:, 0].tolist() == list(range(24))


def test_fiscal_quarters_keep_their_numbers_with_a_note():
    table = read_table(text("Year,Quarter,x", [[y, f"Q{q}", q] for y in ("2015-16", "2016-17") for q in range(1, 5)]))
    assert shape(table) == ("2015Q1 to 2016Q4", ["x"]) and any("may not line up" in note for note in table.notes)


@pytest.mark.parametrize(
    "top",
    [
        "/*made up, in crowns\nfirst second third\nfourth line here\nand a fifth\n*/\na b c",
        "/* one line */\na b c",
        "# made up data\n# in three words\n# third such line\n# and a fourth\na b c",
        "% made up, in 1980, 3\na b c",
        "# Made-up data for a test\n# a b c",
        "Made up data\nin three words\nthird such line\nand a fourth\na b c",
    ],
)
def test_comments_are_not_names(top):
    assert read_table(f"{top}\n1 2 3\n4 5 6\n".encode()).data.to_dict("list") == {"a": [1, 4], "b": [2, 5], "c": [3, 6]}


def test_names_that_start_like_comments_and_comments_that_declare_a_code():
    assert list(read_table(b"% change,b\n1.5,2\n2.5,3\n").data) == ["% change", "b"]
    assert list(read_table(b"#,year,b\n1,2000,2\n2,2001,3\n").data) == ["b"]
    assert read_table(b"# missing: -999\nyear,x\n2000,1\n2001,-999\n2002,3\n").data["x"].isna().sum() == 1


@pytest.mark.parametrize(
    ("start", "span"),
    [
        ("1980 Q4", "1980Q4 to 1981Q1"),
        ("1980 M12", "1980-12 to 1981-01"),
        ("1980.4", "1980Q4 to 1981Q1"),
        ("1980.04", "1980-04 to 1980-05"),
        ("1980 H2", "1980H2 to 1981H1"),
        ("1980", "1980 to 1981"),
    ],
)
def test_a_declared_start_dates_the_rows(start, span):
    for top in (f"/* x */\n<{start}>\ngdp r", f"Title\n/* x\ny z */\ngdp r\n<{start}>"):
        assert shape(read_table(f"{top}\n1501 2\n1502 5\n".encode())) == (span, ["gdp", "r"])


@pytest.mark.parametrize("unit", ["2010=100", "(%)", "Percent", "in Mio. EUR", "USD millions", "[bn]", "£m"])
@pytest.mark.parametrize("form", ["Region,North\nGoods,Food\nPeriod\n,{}", ",Food\nYear,{}", "Year,Food\n,{}"])
def test_a_unit_is_not_a_name(form, unit):
    assert list(read_table(f"{form.format(unit)}\n2000,1.5\n2001,2.5\n".encode()).data) == ["Food"]


def test_a_name_may_look_like_a_unit():
    for name in ("Index", "CPI (2010=100)", "GDP millions", "(1) GDP (real)"):
        assert list(read_table(f"Region,North\nYear,{name}\n2000,1.5\n2001,2.5\n".encode()).data) == [name]


@pytest.mark.parametrize("header", ["r5,r10", "p1,p2", "3M,6M", "Bill,r5", "3M,1Y"])
def test_names_that_resemble_numbers(header):
    for first in ("date,", ","):
        table = read_table(text(first + header, [["2000Q1", 1.5, 2], ["2000Q2", 2.5, 3]]))
        assert (list(table.data), table.notes) == (header.split(","), ())
    table = read_table(text(header, [[1.5, 2], [2.5, 3]]))
    assert shape(table) == ("row 1 to row 2", header.split(",")) and len(table.notes) == 1


def test_repeated_names_are_told_apart():
    table = read_table(b"year,x,x,x (2)\n2000,1,2,3\n2001,4,5,6\n")
    assert list(table.data) == ["x", "x (3)", "x (2)"] and "same name" in table.notes[0]
    rows = "".join(f"{year},1\n" for year in range(2000, 2006))
    stack = "".join(f"\nPortfolios\n{what}\nWhere t is a year\n,a\n{rows}" for what in ("Mean", "Size", "Age"))
    assert list(read_table(stack.encode()).data) == ["a", "a (Size)", "a (Age)"]


@pytest.mark.parametrize(
    ("codes", "span"),
    [("Q01 Q02 Q03 Q04 Q05", "2000Q1 to 2001Q4"), ("S01 S02 S03", "2000H1 to 2001H2"), ("A01", "2000 to 2001")],
)
def test_the_annual_rows_of_the_bls(codes, span):
    rows = [["ZZ1", year, code, row + 0.5] for year in (2000, 2001) for row, code in enumerate(codes.split())]
    raw = text("series_id,year,period,value", rows)
    assert shape(read_table(raw)) == (span, ["value"])
    assert read_table(raw, frequency="annual").data["value"].tolist() == [rows[-1][-1]] * 2


def test_early_years_are_left_out_but_a_slip_is_refused():
    years = {"A": (2000, 2001), "B": (-5000, 1, 730, 800, 900, 950, 2000, 2001)}
    table = read_table(text("Entity,Year,x", [[key, year, 1.5] for key in years for year in years[key]]))
    assert shape(table) == ("2000 to 2001", ["A", "B"]) and any("6 rows with a year before" in n for n in table.notes)
    with pytest.raises(DataError, match="'199' cannot be read"):
        read_table(text("Year,x", [[year, 1] for year in (1988, 1989, 199, 1991)]))


@pytest.mark.parametrize(
    ("labels", "span"),
    [
        ("2019H2|2020H1|2020H2", "2019H2 to 2020H2"),
        ("2019-S2|2020-S1", "2019H2 to 2020H1"),
        ("2H19|1H20", "2019H2 to 2020H1"),
        ("2019-06-30|2019-12-31|2020-06-30|2020-12-31", "2019H1 to 2020H2"),
        ("2019Q1|2019Q3|2020Q1|2020Q3", "2019H1 to 2020H2"),
        ("2020-01-03|2020-01-17|2020-01-30|2020-02-14|2020-02-28", "2020-01-03 to 2020-02-28"),
        ("1950|1955|1960|1965", "1950 to 1965"),
        ("1994/ 7- 9.|10-12.|1995/ 1- 3.|4- 6.", "1994Q3 to 1995Q2"),
        ("Oct-Dec 1994|Jan-Mar 1995", "1994Q4 to 1995Q1"),
        ("2020-02-01T00:00Z|2020-03-01T00:00Z|2020-03-31T23:00Z|2020-04-30T23:00Z", "2020-02 to 2020-05"),
        ("2019-12-31 15:00+00:00|2020-01-31 15:00+00:00|2020-02-29 15:00+00:00", "2020-01 to 2020-03"),
        ("1577833200|1580511600|1583017200|1585692000", "2020-01 to 2020-04"),
        ("2020-01-31 16:00|2020-02-29 16:00|2020-03-31 16:00", "2020-01 to 2020-03"),
    ],
)
def test_calendars_without_gaps(labels, span):
    index = read_table(text("date,x", [[label, 1.5] for label in labels.split("|")])).data.index
    assert periods.span(index) == span and not len(periods.breaks(index, strict=True))


def test_stray_weekdays_do_not_move_the_other_weeks():
    days = pd.date_range("2020-01-02", periods=30, freq="W-THU").tolist()
    days[5] += pd.Timedelta(days=2)
    assert read_table(text("date,x", [[day.date(), 1] for day in days])).data.index.freqstr == "W-THU"


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("heading", "form"),
    [
        ("time", "%Y-%m-%d %H:%M:%S"),
        ("time", "%m/%d/%Y %I:%M %p"),
        ("Date,Time", "%Y-%m-%d,%H:%M"),
        ("Date,Hour", "%Y-%m-%d,%H"),
        ("year,month,day,hour", "%Y,%m,%d,%H"),
        ("timestamp", lambda hour: int(hour.timestamp())),
        ("date", lambda hour: (hour - datetime.datetime(1899, 12, 30)) / datetime.timedelta(days=1)),
        ("time", "xlsx"),
    ],
)
def test_hourly_rows_offer_the_days_mean_or_last_value(heading, form, order):
    hours = pd.date_range("2020-01-13", periods=72, freq="h")
    spell = form if callable(form) else lambda hour: hour if form == "xlsx" else hour.strftime(form)
    rows = [[spell(hour), hour.hour % 6, row] for row, hour in enumerate(hours)][::order]
    raw = workbook([[heading, "wind", "x"], *rows]) if form == "xlsx" else text(f"{heading},wind,x", rows)
    error = question(raw)
    assert "several rows a day" in str(error)
    assert {how: read_table(raw, duplicates=how).data["x"].tolist() for how in error.choices} == {
        "mean": [11.5, 35.5, 59.5],
        "last": [23, 47, 71],
    }


def test_days_merged_into_weeks_end_on_friday():
    raw = text("date,x", [[day.date(), day.day] for day in pd.bdate_range("2020-01-06", periods=10)])
    data = read_table(raw, frequency="weekly", duplicates="last").data
    assert (periods.span(data.index), data["x"].tolist()) == ("2020-01-10 to 2020-01-17", [10, 17])


def test_rows_twice_a_month_offer_the_months_mean():
    raw = text("date,x", [[day.date(), day.day] for day in pd.date_range("2020", periods=8, freq="SMS")])
    assert "several rows a month" in str(question(raw))
    assert read_table(raw, duplicates="mean").data["x"].tolist() == [8] * 4
