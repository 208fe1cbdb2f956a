"""Spellings of dates and numbers, and the questions asked where a file has two readings."""

import datetime
import pickle

import numpy as np
import pandas as pd
import pytest

from core.data.reader import OPTIONS, AmbiguousFileError, read_table
from core.errors import DataError


def dated(labels, heading="date", **options):
    lines = [f"{heading};x", *(f"{label};{row}.5" for row, label in enumerate(labels))]
    return read_table("\n".join(lines).encode(), **options)


def valued(cells, separator=";", **options):
    lines = [f"year{separator}x", *(f'{2000 + row}{separator}"{cell}"' for row, cell in enumerate(cells))]
    return read_table("\n".join(lines).encode(), **options)


def serial(period):
    return (period.start_time.date() - datetime.date(1899, 12, 30)).days


MONTHLY = [
    *("%Y-%m-%d", "%Y-%m", "%Y:%m", "%YM%m", "%Y-M%m", "%b %Y", "%Y %b", "%Y%m", "%Y.%m", "%m/%Y", "%B %Y", "%b-%y"),
    *("%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%y", "%d-%b-%y", "%Y/%m/%d 00:00", "%Y-%m-%dT12:00:00Z", "%y-%b"),
    *("%d%b%Y", "%A, %B %d, %Y", "%Y-%m*", "%b %Y (p)", "%Y年%m月", "%m.%Y"),
    lambda p: f"{p.month}/1/{p.year % 100}",
    lambda p: f"01/{p.month:02}/{p.year}",
    lambda p: f"{p.year}m{p.month}",
    lambda p: f"{p.year}:{p.month}",
    lambda p: f"{p.year}.{p.month}",
    lambda p: f"{p.year + p.month / 100:g}",
    lambda p: f"{p.year + (p.month - 1) / 12:.3f}",
    lambda p: f"{p.year + (p.month - 0.5) / 12:.2f}",
    serial,
]
QUARTERLY = [
    *("%YQ%q", "%Y-Q%q", "%Y:Q%q", "Q%q %Y", "%qQ%y", "%Y:%q", "%Y:0%q", "%Y.%q", "%Y%q", "%Y-T%q", "%YK%q", "%Y0%q"),
    *("%q. Quartal %Y", "%b-%Y", "%Y-%m-%d", "Q%q-%y"),
    lambda p: f"{p.year} {['I', 'II', 'III', 'IV'][p.quarter - 1]}",
    lambda p: f"{p.year + (p.quarter - 1) / 4:g}",
    lambda p: f"{p.month - 2}/1/{p.year}",
    serial,
]
ANNUAL = [
    "%Y",
    "%Y.0",
    "FY%Y",
    "%Y-12-31",
    "1/1/%y",
    "%Y [YR%Y]",
    "%Y¹",
    lambda p: f"{p.year}/{(p.year + 1) % 100}",
    serial,
]


@pytest.mark.parametrize("heading", ["date", ""])
@pytest.mark.parametrize(
    ("freq", "form"),
    [(freq, form) for freq, forms in zip("MQY", (MONTHLY, QUARTERLY, ANNUAL), strict=True) for form in forms],
)
def test_date_spelling(freq, form, heading):
    index = pd.period_range("1959", periods=26, freq=freq)
    labels = [form(period) if callable(form) else period.strftime(form) for period in index]
    assert dated(labels, heading).data.index.equals(index)


@pytest.mark.parametrize(
    "months",
    [
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "Jän Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        "ene feb mar abr may jun jul ago sep oct nov dic",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "jan fev mar abr mai jun jul ago set out nov dez",
        "januari februari maart april mei juni juli augustus september oktober november december",
        "sty lut mar kwi maj cze lip sie wrz paź listopad gru",
    ],
)
def test_month_names(months):
    labels = [f"{month} 2020" for month in months.split()]
    assert dated(labels).data.index.equals(pd.period_range("2020-01", "2020-12", freq="M"))


def test_two_digit_years_over_more_than_a_century():
    index = pd.period_range("1913", "2020", freq="Y")
    assert dated(index.strftime("1/1/%y")).data.index.equals(index)


@pytest.mark.parametrize(
    ("text", "index"),
    [
        ("Year,Month,x\n2019,11,1\n2019,12,2\n2020,1,3\n", "2019-11 2019-12 2020-01"),
        ("month,year,x\nNov,2019,1\nDec,2019,2\nJan,2020,3\n", "2019-11 2019-12 2020-01"),
        ("year,quarter,x\n2019,3,1\n,4,2\n2020,1,3\n", "2019Q3 2019Q4 2020Q1"),
        ("year,month,day,x\n2019,12,30,1\n2019,12,31,2\n2020,1,2,3\n", "2019-12-30 2019-12-31 2020-01-02"),
        ("day,month,year,x\n30,12,2019,1\n31,12,2019,2\n2,1,2020,3\n", "2019-12-30 2019-12-31 2020-01-02"),
        ("x,date\n1,2019-11\n2,2019-12\n3,2020-01\n", "2019-11 2019-12 2020-01"),
        ("year,month,date,x\n2019,11,2019-11,1\n2019,12,2019-12,2\n2020,1,2020-01,3\n", "2019-11 2019-12 2020-01"),
        ("timestamp,x\n1577923200,1\n1578009600,2\n1578268800,3\n", "2020-01-02 2020-01-03 2020-01-06"),
    ],
)
def test_date_columns(text, index):
    data = read_table(text.encode()).data
    assert [str(period) for period in data.index] == index.split()
    assert data.to_dict("list") == {"x": [1, 2, 3]}


def test_weeks_end_on_their_own_weekday_despite_a_holiday():
    index = dated(["2020-03-27", "2020-04-03", "2020-04-09", "2020-04-17"]).data.index
    assert index.equals(pd.period_range("2020-03-27", periods=4, freq="W-FRI"))
    assert dated(["2020-W52", "2020-W53", "2021-W01"]).data.index.equals(
        pd.period_range("2020-12-27", periods=3, freq="W")
    )


def test_gaps_are_kept_and_noted():
    table = dated(["2020-01-01", "2020-02-01", "2020-03-01", "2020-05-01"])
    assert table.data["x"]["2020-05"] == 3.5
    assert any("between 2020-03 and 2020-05" in note for note in table.notes)


def test_a_quarterly_series_in_a_monthly_table():
    text = "date,m,q\n" + "".join(f"2020-{month:02}-01,1,{month if month % 3 == 1 else ''}\n" for month in range(1, 13))
    table = read_table(text.encode())
    assert table.series("q").index.equals(pd.period_range("2020Q1", periods=4, freq="Q"))
    assert table.series("m").index.freqstr == "M"


def test_ambiguous_date_order_is_asked():
    labels = ["01/01/2020", "01/02/2020", "01/03/2020"]
    with pytest.raises(AmbiguousFileError, match="2020-01-02 or 2020-02-01") as caught:
        dated(labels)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.option == "date_order"
    assert {order: dated(labels, date_order=order).data.index.freqstr for order in error.choices} == {
        "mdy": "D",
        "dmy": "M",
    }


@pytest.mark.parametrize(("rule", "kept"), [("first", 1.5), ("last", 2.5), ("mean", 2)])
def test_repeated_dates_are_asked(rule, kept):
    labels = ["2020-01", "2020-02", "2020-02"]
    with pytest.raises(AmbiguousFileError, match=r"2020-02 repeats .*1\.5 and 2\.5") as caught:
        dated(labels)
    assert caught.value.choices == OPTIONS["duplicates"][1]
    assert dated(labels, duplicates=rule).data["x"].tolist() == [0.5, kept]


def test_identical_repeats_are_merged():
    assert read_table(b"year,x\n2000,1\n2001,2\n2001,2\n").data["x"].tolist() == [1, 2]


@pytest.mark.parametrize("bad", ["2020-02-30", "2020-13-01", "20x0-02-01"])
def test_an_impossible_date_is_named(bad):
    with pytest.raises(DataError, match=f"Row 3: '{bad}'"):
        dated(["2020-01-01", bad, "2020-03-01", "2020-04-01"])


def test_unknown_dates_do_not_pass_for_row_numbers():
    labels = ["2020-Z2", "2020-Z1"]
    with pytest.raises(DataError, match="2020-Z2"):
        dated(labels)
    assert dated(labels, frequency="undated").data.index.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("cell", "value"),
    {
        **{"1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1\u202f234,5": 1234.5, "1'234.5": 1234.5},
        **{"1.234.567": 1234567, "12,34,567.5": 1234567.5, "−2.5": -2.5, "(2.5)": -2.5, "2.5-": -2.5, "+2,5": 2.5},
        **{"$(1,200.50)": -1200.5, "-$3.5": -3.5, "3,5 €": 3.5, "2.5%": 2.5, "2.5 p": 2.5, "2.5*": 2.5, "2.5 (1)": 2.5},
        **{"2.5[r]": 2.5, "r2.5": 2.5, "2.5²": 2.5, "1.5E-3": 0.0015, "1,5e3": 1500, ".5": 0.5, "0,125": 0.125},
        **dict.fromkeys(
            [".", "NA", "#N/A", "n.a.", "..", ":", "–", "NaN", "[x]", "inf", "1e999", "<5", "1.2.3"], np.nan
        ),
    }.items(),
)
def test_number_spelling(cell, value):
    np.testing.assert_array_equal(valued(["1", cell, "2"]).data["x"], [1, value, 2])


def test_thousands_follow_the_evidence():
    assert valued(["1.234", "999,5"]).data["x"].tolist() == [1234, 999.5]
    assert valued(["1.234", "999.5"]).data["x"].tolist() == [1.234, 999.5]
    assert valued(["987", "1,012"], ",").data["x"].tolist() == [987, 1012]


@pytest.mark.parametrize(
    ("cells", "separator"), [(["1.234", "2.345"], ";"), (["1,234", "2,345"], ","), (["1,234", "2,345"], "\t")]
)
def test_ambiguous_decimal_mark_is_asked(cells, separator):
    with pytest.raises(AmbiguousFileError) as caught:
        valued(cells, separator)
    assert {valued(cells, separator, decimal=mark).data["x"].iloc[0] for mark in caught.value.choices} == {1.234, 1234}


def test_text_among_numbers_is_noted():
    assert any("'1O2'" in note for note in valued(["101", "1O2", "103"]).notes)


def test_unquoted_commas_are_refused():
    with pytest.raises(DataError, match="Row 3 has 3 fields"):
        read_table(b"year,x\n2000,999.5\n2001,1,002.5\n")


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("x,y\n1.5,2\n2.5,NA\n3.5,4\n", {"x": [1.5, 2.5, 3.5], "y": [2, np.nan, 4]}),
        ("1.5 2\n2.5 3\n", {"Column 1": [1.5, 2.5], "Column 2": [2, 3]}),
        ("price\n1,5\n2,25\n", {"price": [1.5, 2.25]}),
        ("row,a,1\nrow 1,2000,5\nrow 2,2001,6\n", {"a": [2000, 2001], "1": [5, 6]}),
        ("row,a\nrow 1,1\nrow 2,\nrow 3,2\n", {"a": [1, np.nan, 2]}),
        ("a,b\n1500,1501\n1520,1534\n1527,1560\n", {"a": [1500, 1520, 1527], "b": [1501, 1534, 1560]}),
        ("t,y\n1,5\n2,6\n3,8\n", {"y": [5, 6, 8]}),
        (
            "A title\n\na,b\n1850,1999\n2010,1720\n1905,1800\nTotal,5519\n",
            {"a": [1850, 2010, 1905], "b": [1999, 1720, 1800]},
        ),
        ("a,b\n1950.31,1\n1951.72,2\n1949.05,3\n", {"a": [1950.31, 1951.72, 1949.05], "b": [1, 2, 3]}),
    ],
)
def test_files_without_dates(text, columns):
    expected = pd.DataFrame(columns, dtype=float)
    expected.index = pd.RangeIndex(1, len(expected) + 1, name="row")
    pd.testing.assert_frame_equal(read_table(text.encode()).data, expected)
