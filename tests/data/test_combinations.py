"""Series made of two others: their spelling, their values and their faults."""

import numpy as np
import pandas as pd
import pytest

import core
from core import links
from core.data.selection import Pick, Selection


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("GS10-TB3MS", "(GS10 - TB3MS)"),
        ("(GS10 − TB3MS)", "(GS10 - TB3MS)"),
        ("yoy:CPIAUCSL - TB3MS", "(yoy:CPIAUCSL - TB3MS)"),
        ("log:GDP - log:M2SL", "(log:GDP - log:M2SL)"),
        ("log:GDP/M2SL", "log:(GDP / M2SL)"),
        ("(log:GDP / M2SL)", "(log:GDP / M2SL)"),
        ("yoy:GDP / yoy:M2SL", "(yoy:GDP / yoy:M2SL)"),
        ("diff:(GS10 + TB3MS)", "diff:(GS10 + TB3MS)"),
        ("fred:GDP@1996-01-19-fred:GNP@1996-01-19", "(fred:GDP@1996-01-19 - fred:GNP@1996-01-19)"),
    ],
)
def test_spellings(typed, read):
    assert str(Pick.parse(typed)) == read and Pick.parse(read) == Pick.parse(typed)


@pytest.mark.parametrize("ref", ["fred:GDP@1996-01-19", "file:a-b.csv#GS10 - TB3MS", "file:x#a/b", "file:a-b"])
def test_a_reference_with_a_sign_in_it_stays_one_series(ref):
    assert Pick.parse(f"log:{ref}") == Pick(ref, "log")


def test_any_column_names_survive_a_link():
    rng, letters = np.random.default_rng(0), [*'ab "()-+*/:#|−', "log:", '" - "']
    for _ in range(300):
        left, right = (
            Pick("file:" + "".join(rng.choice(letters, 6)), str(rng.choice(["level", "yoy"]))) for _ in range(2)
        )
        selection = Selection((Pick.combining(left, str(rng.choice(list("-+*/"))), right),))
        query = links.selection_query(selection, Selection(()))
        assert links.read_selection(query, Selection(())) == (selection, [])
        assert selection.picks[0].parts == (left, right)


@pytest.mark.parametrize("text", ["GDP - GNP - M2SL", "GDP / 100", "GDP **2", "GDP -", "print(1) + GDP", "-GDP"])
def test_anything_else_is_refused(text):
    with pytest.raises(core.DataError, match="Combine exactly two series"):
        core.dataset(text)


def test_values_names_and_sources():
    wage, prices, bill, cpi = map(core.load, ("COMPNFB", "IPDNBS", "TB3MS", "CPIAUCSL"))
    for typed, expected in {
        "log:COMPNFB/IPDNBS": np.log(wage) - np.log(prices),
        "compnfb*ipdnbs": wage * prices,
        "COMPNFB + IPDNBS": wage + prices,
        "TB3MS - yoy:CPIAUCSL": (bill - 100 * cpi.pct_change(12)).dropna(),
    }.items():
        data = core.dataset(typed)
        pd.testing.assert_series_equal(data.iloc[:, 0], expected, check_names=False)
    assert data.columns[0] == "(3-month T-bill rate − CPI (% on year))"
    assert "Federal Reserve" in data.attrs["source"] and "Labor Statistics" in data.attrs["source"]


def test_real_wages_over_productivity_are_labours_share():
    """The Bureau's productivity is its output over its hours, to the rounding of the three."""
    data = core.dataset("OUTNFB / HOANBS", "OPHNFB", snapshot="latest")
    np.testing.assert_allclose(100 * data.iloc[:, 0], data.iloc[:, 1], rtol=2e-4)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "my-data.csv"
    columns = {"a": [1, 2, 3, 4, 5, 6], "b": [0, 2, 0, 8, 5, 3], "a - b": 7, "holed": [1, 1, None, 1, 1, 1]}
    pd.DataFrame(columns, pd.Index(range(2000, 2006), name="year")).to_csv(path)
    return path


def test_a_files_columns_combine_and_a_name_comes_before_a_sum(file):
    assert core.dataset(f"{file}#a - {file}#b").iloc[:, 0].tolist() == [1, 0, 3, -4, 0, 3]
    assert core.dataset(f"{file}#a - b").iloc[:, 0].tolist() == [7] * 6
    assert core.dataset(f"{file}#a - b * {file}#a").iloc[-1, 0] == 42
    assert core.dataset(f"GDP / {file}#a").iloc[0, 0] == pytest.approx(core.load("GDP")["2000Q1":"2000Q4"].mean())


@pytest.mark.parametrize("gaps", ["refuse", "interpolate", "longest"])
def test_division_by_zero_names_the_date_if_the_sample_needs_it(file, gaps):
    ratio = f"{file}#a / {file}#b"
    for typed, start, date in [(ratio, None, 2000), (ratio, 2001, 2002), (f"diff:({ratio})", 2003, 2002)]:
        with pytest.raises(core.DataError, match=f"b is 0 at {date}, so a cannot be divided"):
            core.dataset(typed, start=start, gaps=gaps)
    assert core.dataset(ratio, start=2003, gaps=gaps).iloc[:, 0].tolist() == [0.5, 1, 2]
    with pytest.raises(core.DataError, match="b is 0 at 2000, so it has no logarithm"):
        core.dataset(f"{file}#a - log:{file}#b", gaps=gaps)


def test_a_gap_in_a_part_is_a_gap(file):
    with pytest.raises(core.GapError, match="2002"):
        core.dataset(f"{file}#a + {file}#holed")
    with pytest.warns(UserWarning, match="holed: 1 missing value interpolated"):
        assert core.dataset(f"{file}#a + {file}#holed", gaps="interpolate").iloc[2, 0] == 4
