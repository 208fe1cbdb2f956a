import numpy as np
import pandas as pd
import pytest
from pytest import approx

import core
from core import DataError, GapError
from core._inputs import as_frame, as_series, paired, periods
from core.data import snapshot
from core.data.align import assemble
from core.data.catalog import Catalog, MissingFileError
from core.data.selection import Pick, Selection
from core.data.source import Sourced


def series(values, start="2020-01", freq="M"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq=freq), dtype=float)


def trading_days(start, end, without=()):
    days = pd.bdate_range(start, end).to_period("D").drop(pd.PeriodIndex(without, freq="D"))
    return pd.Series(np.arange(1.0, len(days) + 1), days)


def build(transform="level", options=None, **named):
    selection = Selection(tuple(Pick(name, transform) for name in named), **(options or {}))
    return assemble(selection, lambda ref: Sourced(named[ref], ref, ref, "", "test", "today"))


@pytest.mark.parametrize("key", snapshot.manifest())
def test_snapshot_files_match_their_manifest(key):
    table = pd.read_csv(snapshot.FOLDER / f"{key}.csv")
    loaded = core.load(key.lower())
    assert loaded.index.astype(str).tolist() == table["date"].tolist()
    assert loaded.tolist() == table["value"].tolist()
    assert {"title", "units", "frequency", "agency", "as_of", "copy"} <= snapshot.manifest()[key].keys()


def test_snapshot_has_hallmans_january_1967():
    assert [core.load(key)["1967-01"] for key in ("SP_PRICE", "SP_DIVIDEND")] == approx([84.45, 2.96], abs=0.005)


@pytest.mark.parametrize(
    ("transform", "expected"),
    [("level", 32), ("log", np.log(32)), ("diff", 16), ("logdiff", np.log(2)), ("yoy", 1500)],
)
def test_transforms_come_before_the_sample_is_cut(transform, expected):
    data = build(transform, {"start": "2021Q2"}, a=series(2.0 ** np.arange(8), "2020Q1", "Q")).frame
    assert (str(data.index[0]), data.iloc[0, 0]) == ("2021Q2", approx(expected))


@pytest.mark.parametrize(("how", "expected"), [("mean", [4, 7]), ("last", [5, 8]), ("sum", [12, 21])])
def test_mixed_frequencies_leave_out_incomplete_periods(how, expected):
    data = build(options={"aggregate": how}, m=series(range(1, 11), "2020-02"), q=series([1, 2, 3, 4], "2020Q1", "Q"))
    assert data.frame.index.astype(str).tolist() == ["2020Q2", "2020Q3"]
    assert data.frame["m"].tolist() == expected
    assert "2 incomplete" in data.notes[0]


@pytest.mark.parametrize(
    ("frequency", "rule"), [("weekly", "W-FRI"), ("monthly", "ME"), ("quarterly", "QE"), ("annual", "YE")]
)
@pytest.mark.parametrize("how", ["mean", "last"])
def test_a_chosen_frequency_agrees_with_resampling(frequency, rule, how):
    days = trading_days("2018-01-01", "2021-12-31", ["2019-07-04"])
    data = build("log", {"frequency": frequency, "aggregate": how}, a=days)
    assert data.frame.iloc[:, 0].tolist() == approx(np.log(days.to_timestamp().resample(rule).agg(how)).tolist())
    assert data.notes == (f"a: daily values turned {frequency} by their {how}.",)


def test_a_frequency_can_only_be_lowered():
    quarters = series([1, 2, 3, 4], "2020Q1", "Q")
    assert build(options={"frequency": "quarterly"}, q=quarters).notes == ()
    with pytest.raises(DataError, match="q is quarterly, so it cannot be made monthly"):
        build(options={"frequency": "monthly"}, m=series(range(12)), q=quarters)
    with pytest.raises(DataError, match="b has no dates, so it cannot be made annual"):
        build(options={"frequency": "annual"}, b=pd.Series([1.0, 2.0]))


def test_month_start_and_month_end_stamps_match():
    values = np.random.default_rng(0).standard_normal((2, 60)).cumsum(axis=1)
    first, last = (
        pd.Series(v, pd.date_range("2000", periods=60, freq=f)) for v, f in zip(values, ("MS", "ME"), strict=True)
    )
    left, right = paired(first, last)
    assert left.index.equals(right.index) and left.index.freqstr == "M"


def test_weekends_and_holidays_are_no_gaps():
    a = trading_days("2021-01-04", "2021-03-15", ["2021-01-18", "2021-02-15"])
    b = trading_days("2021-01-04", "2021-03-15", ["2021-02-01"])
    data = build("diff", a=a, b=b)
    assert len(data.frame) == len(a) - 2 and data.frame.notna().all().all()
    assert data.frame.loc["2021-01-19"].tolist() == [1, 2]
    monthly = build(a=a, m=series([1, 2, 3], "2021-01")).frame
    assert monthly.index.astype(str).tolist() == ["2021-01", "2021-02"]


def test_a_weeks_market_closure_is_no_gap_but_is_noted():
    a = trading_days("2019-01-04", "2019-06-28", pd.bdate_range("2019-04-29", "2019-05-06").astype(str))
    data = build(a=a)
    assert len(data.frame) == len(a) and "between 2019-04-26 and 2019-05-07" in data.notes[0]
    assert as_frame(a.to_timestamp()).index.equals(a.index)


def stamped(stamps):
    return pd.Series(np.arange(1.0, len(stamps) + 1), stamps, name="a")


@pytest.mark.parametrize(
    ("rule", "name", "first", "per_year"),
    [
        ("6MS", "half-yearly", "2000H1", 2),
        ("2QE-DEC", "half-yearly", "2000H1", 2),
        ("2W-WED", "fortnightly", "2000-01-05", 26.09),
        ("4W-FRI", "4-weekly", "2000-01-07", 13.04),
        ("2MS", "2-monthly", "2000-01", 6),
        ("5YS", "5-yearly", "2000", 0.2),
    ],
)
def test_even_spacing_is_a_frequency_in_which_a_hole_is_still_a_gap(rule, name, first, per_year):
    whole = stamped(pd.date_range("2000", periods=30, freq=rule))
    a = as_series(whole)
    assert (periods.frequency(a.index), periods.labels(a.index)[0]) == (name, first)
    assert periods.periods_per_year(a.index) == approx(per_year, abs=0.005)
    bounds = {"start": periods.label(a.index[3]), "end": periods.label(a.index[8])}
    assert build(options=bounds, a=a).frame["a"].tolist() == [4, 5, 6, 7, 8, 9]
    with pytest.raises(GapError):
        as_frame(whole.drop(whole.index[7]))
    assert build(options={"gaps": "interpolate"}, a=a.drop(a.index[7])).frame["a"].equals(a)


def test_half_years_join_faster_and_slower_series():
    halves = as_series(stamped(pd.to_datetime(["2020-06-30", "2020-12-31", "2021-06-30", "2021-12-31"])))
    assert build(h=halves, m=series(range(1, 25))).frame["m"].tolist() == [3.5, 9.5, 15.5, 21.5]
    assert build(options={"frequency": "annual"}, h=halves).frame["h"].tolist() == [1.5, 3.5]
    assert build("yoy", h=halves).frame.iloc[:, 0].tolist() == [200, 100]
    assert periods.periods_per_year(as_frame(halves.set_axis(halves.index.asfreq("Q"))).index) == 2


def test_dates_twice_a_month_are_no_gaps():
    assert len(as_frame(stamped(pd.date_range("2000", periods=30, freq="SMS")))) == 30


@pytest.mark.parametrize("zone", ["Europe/London", "Europe/Berlin", "Asia/Tokyo", "Pacific/Auckland", "America/Lima"])
@pytest.mark.parametrize(("rule", "freq"), [("MS", "M"), ("QS", "Q"), ("B", "D")])
def test_local_midnights_held_in_utc_keep_their_dates(zone, rule, freq):
    local = pd.date_range("2015", periods=120, freq=rule)
    assert periods.to_periods(local.tz_localize(zone).tz_convert("UTC")).equals(local.to_period(freq))


@pytest.mark.parametrize(("rule", "freq"), [("BME", "M"), ("B", "D")])
def test_closing_times_held_in_utc_keep_their_dates(rule, freq):
    local = pd.date_range("2015-01-01 16:00", periods=120, freq=rule)
    assert periods.to_periods(local.tz_localize("America/New_York").tz_convert("UTC")).equals(local.to_period(freq))


def test_series_with_one_name_are_told_apart():
    picks = (Pick("CPIAUCSL"), Pick("fred:CPIAUCSL@2020-01-01"), Pick("file:mine.csv#CPI"))
    data = assemble(Selection(picks), lambda ref: Sourced(series([1, 2]), "CPI", "CPI", "", "test", "today"))
    assert list(data.frame) == ["CPI (CPIAUCSL)", "CPI (FRED CPIAUCSL as of 2020-01-01)", "CPI (mine.csv)"]


def test_a_long_pause_in_daily_data_is_a_gap():
    a = trading_days("2021-01-04", "2021-06-30", pd.bdate_range("2021-03-01", "2021-03-19").astype(str))
    with pytest.raises(GapError, match="a has no value at 2021-03-01"):
        build(a=a)
    every_day = series(range(100), "2021-01-01", "D")
    with pytest.raises(GapError, match="2021-02-01"):
        build(a=every_day.drop(pd.Period("2021-02-01")))


@pytest.mark.parametrize("row_absent", [False, True])
def test_a_gap_is_never_closed_silently(row_absent):
    cpi = series([1, 2, 3, 4, 5, np.nan, 9, 10], "2025-05")
    cpi = cpi.dropna() if row_absent else cpi
    with pytest.raises(GapError, match=r"cpi has no value at 2025-10.*Interpolate"):
        build("diff", cpi=cpi)
    filled = build(options={"gaps": "interpolate"}, cpi=cpi)
    assert filled.frame.loc["2025-10", "cpi"] == 7 and "2025-10" in filled.warnings[0]
    stretch = build(options={"gaps": "longest"}, cpi=cpi)
    assert stretch.frame["cpi"].tolist() == [1, 2, 3, 4, 5] and "2025-05 to 2025-09" in stretch.warnings[0]
    assert len(build(options={"end": "2025-09"}, cpi=cpi).frame) == 5


def test_a_missing_month_makes_its_quarter_a_gap():
    with pytest.raises(GapError, match="m has no value at 2020Q2"):
        build(m=series([1, 2, 3, 4, np.nan, 6, 7, 8, 9]), q=series([1, 2, 3], "2020Q1", "Q"))


def test_a_log_of_a_negative_number_matters_only_inside_the_sample():
    balance = series([1, -2, 3, 4, 5])
    with pytest.raises(DataError, match=r"balance is -2 at 2020-02.*no logarithm.*level or difference"):
        build("log", balance=balance)
    with pytest.raises(DataError, match="-2 at 2020-02"):
        build("logdiff", {"start": "2020-03"}, balance=balance)
    assert len(build("log", {"start": "2020-03"}, balance=balance).frame) == 3


def test_series_that_cannot_be_joined():
    with pytest.raises(DataError, match="a covers 2020-01 to 2020-02; b covers 2021-01"):
        build(a=series([1, 2]), b=series([1, 2], "2021-01"))
    with pytest.raises(DataError, match="b has no dates"):
        build(a=series([1, 2]), b=pd.Series([1.0, 2.0]))
    with pytest.raises(DataError, match="'soon' cannot be read"):
        build(options={"start": "soon"}, a=series([1, 2]))


@pytest.mark.parametrize(
    ("transform", "start", "end", "warned"),
    [("log", "", "", True), ("log", "", "2020-04", False), ("log", "2020-05", "", False), ("yoy", "2021-01", "", True)],
)
def test_the_break_in_m1_is_flagged(transform, start, end, warned):
    data = assemble(Selection((Pick("M1SL", transform),), start, end))
    assert any("May 2020" in warning for warning in data.warnings) == warned


def test_a_file_reference_never_opens_a_path(tmp_path):
    (tmp_path / "x.csv").write_text("date,a\n2020,1\n2021,2\n")
    with pytest.raises(MissingFileError, match="Upload"):
        Catalog().resolve(f"file:{tmp_path / 'x.csv'}#a")
