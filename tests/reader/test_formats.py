"""Stata, Parquet and gretl files, and the Table that reading gives."""

import gzip
import io
import struct

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from core._inputs import periods
from core.data.reader import limits, read_table
from core.errors import DataError

from .test_files import zipped

VALUES = {"x": [50.97, 1.234, np.nan, 2e-7], "M1": [1501.0, 1502, 1503, 1504]}


def stata(frame, **options):
    frame.to_stata(buffer := io.BytesIO(), write_index=False, **options)
    return buffer.getvalue()


def parquet(**columns):
    pq.write_table(pa.table(columns), buffer := io.BytesIO(), store_schema=False)
    return buffer.getvalue()


def gdt(root, rows=None, names=tuple(VALUES), doctype='SYSTEM "gretldata.dtd"', after=""):
    rows = rows or [f"<obs>{x} {m} </obs>".replace("nan", "NA") for x, m in zip(*VALUES.values(), strict=True)]
    variables = "".join(f'<variable name="{name}"/>' for name in names)
    return (
        f'<?xml version="1.0"?>\n<!DOCTYPE gretldata {doctype}>\n<gretldata {root}><variables>{variables}</variables>'
        f'<observations count="{len(rows)}">{"".join(rows)}</observations>{after}</gretldata>'
    ).encode()


ANNUAL = 'type="time-series" frequency="1" startobs="1990"'


def check(raw, span):
    data = read_table(raw).data
    assert (periods.span(data.index), list(data)) == (span, list(VALUES))
    np.testing.assert_array_equal(data.to_numpy().T, list(VALUES.values()))


@pytest.mark.parametrize(("version", "byteorder"), [(114, "<"), (114, ">"), (117, "<"), (118, ">"), (119, "<")])
@pytest.mark.parametrize(
    ("code", "rule", "span"),
    [("td", "D", "2000-01-01 to 2000-01-04"), ("tq", "QS", "2000Q1 to 2000Q4"), ("th", "6MS", "2000H1 to 2001H2")],
)
def test_stata_dates_and_single_precision(code, rule, span, version, byteorder):
    frame = pd.DataFrame(VALUES, dtype="float32").assign(when=pd.date_range("2000", periods=4, freq=rule))
    check(stata(frame, convert_dates={"when": code}, version=version, byteorder=byteorder), span)


def test_stata_dates_that_count_leap_seconds():
    frame = pd.DataFrame(VALUES).assign(time=pd.date_range("2000", periods=4))
    check(stata(frame, convert_dates={"time": "tc"}).replace(b"%tc", b"%tC"), "2000-01-01 to 2000-01-04")


def test_a_stata_panel_with_labelled_codes_and_long_texts():
    frame = pd.DataFrame({"land": [1, 1, 2, 2], "year": [2000, 2001] * 2, "x": [0, 1, 2, 3], "memo": "long"})
    labels = {"land": {1: "Peru", 2: "Chad"}, "x": {0: "none"}}
    table = read_table(stata(frame, version=118, value_labels=labels, convert_strl=["memo"]))
    assert table.data.to_dict("list") == {"Peru": [0, 1], "Chad": [2, 3]} and "'memo'" in table.notes[0]


@pytest.mark.parametrize(
    ("index", "span"),
    [
        (pd.period_range("2000", periods=4, freq="Q"), "2000Q1 to 2000Q4"),
        (pd.period_range("2000-01-07", periods=4, freq="W-FRI"), "2000-01-07 to 2000-01-28"),
        (pd.period_range("2000", periods=4, freq="6M"), "2000H1 to 2001H2"),
        (pd.date_range("2000", periods=4, freq="MS", tz="Asia/Tokyo"), "2000-01 to 2000-04"),
        (pd.date_range("2000", periods=4, freq="MS", tz="Europe/Paris").tz_convert("UTC"), "2000-01 to 2000-04"),
        (pd.Index(pd.date_range("2000", periods=4, freq="YS").date), "2000 to 2003"),
        (pd.RangeIndex(2000, 2004, name="year"), "2000 to 2003"),
        (pd.Index([3, 5, 6, 9]), "row 1 to row 4"),
    ],
)
def test_parquet_indexes(index, span):
    check(pd.DataFrame(VALUES, index).to_parquet(), span)


def test_parquet_columns_of_other_types():
    table = read_table(parquet(year=[2000, 2001], x=[1, None], y=[np.inf, 2], on=[True, False], many=[[1], [2]]))
    np.testing.assert_array_equal(table.data.to_numpy(), [[1, np.nan, 1], [np.nan, 2, 0]])
    assert "'many'" in table.notes[0]


@pytest.mark.parametrize(
    ("frequency", "start", "span"),
    [
        (1, "1990", "1990 to 1993"),
        (4, "1990:3", "1990Q3 to 1991Q2"),
        (12, "1990.10", "1990-10 to 1991-01"),
        (52, "1990/01/05", "1990-01-05 to 1990-01-26"),
        (5, "1990-01-04", "1990-01-04 to 1990-01-09"),
        (10, "1900", "1900 to 1930"),
    ],
)
def test_gretl_calendars(frequency, start, span):
    raw = gdt(f'type="time-series" frequency="{frequency}" startobs="{start}"')
    check(raw, span)
    check(gzip.compress(raw), span)


def test_a_gretl_panel():
    after = (
        '<string-tables><valstrings owner="firm">"A &amp; B" "C"</valstrings></string-tables>'
        '<panel-info group-names="firm" time-frequency="1" time-start="1935"/>'
    )
    rows = [f"<obs>{row // 2 + 1} {row}</obs>" for row in range(4)]
    data = read_table(gdt('type="stacked-time-series" frequency="2"', rows, ("firm", "x"), after=after)).data
    assert data.to_dict("list") == {"A & B": [0, 1], "C": [2, 3]} and periods.span(data.index) == "1935 to 1936"


def test_an_archive_of_data_files_and_others():
    raw = zipped({"code/run.do": "use a", "a.dta": stata(pd.DataFrame(VALUES)), "b.gdt": gzip.compress(gdt(ANNUAL))})
    assert read_table(raw).sheets == ("a.dta", "b.gdt")
    check(raw, "1990 to 1993")


def test_files_that_would_expand_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED", 2**20)
    many_rows = bytearray(stata(pd.DataFrame(VALUES)))
    struct.pack_into("<I", many_rows, 6, 10**9)
    one_text = pa.DictionaryArray.from_arrays(np.zeros(20, dtype=np.int32), ["a" * 2**16])
    for raw, cause in (
        (bytes(many_rows), "25,000,000 cells"),
        (parquet(x=pa.nulls(2_600_000, pa.int8())), "25,000,000 cells"),
        (parquet(x=one_text), "once unpacked"),
        (gdt(ANNUAL).replace(b'count="4"', b'count="9999999"'), "25,000,000 cells"),
        (gdt(ANNUAL, ["<obs>&a; &a;</obs>"], doctype='[<!ENTITY a "1">]'), "XML entities"),
        (gdt(ANNUAL, ["<obs>" * 20]), "damaged"),
        (gdt(ANNUAL, ["<obs>1</obs>"]), "one value for each"),
    ):
        with pytest.raises(DataError, match=cause):
            read_table(raw)


@pytest.mark.filterwarnings("ignore::UnicodeWarning", "ignore::pandas.errors.CategoricalConversionWarning")
@pytest.mark.parametrize("kind", ["stata", "parquet", "gretl"])
def test_damage_gives_a_table_or_a_data_error(kind):
    frame, rng = pd.DataFrame(VALUES).assign(year=range(1990, 1994)), np.random.default_rng(0)
    whole = {"stata": stata(frame), "parquet": frame.to_parquet(), "gretl": gdt(ANNUAL)}[kind]
    with pytest.raises(DataError, match="damaged"):
        read_table(whole[:-30])
    for _ in range(20):
        raw = bytearray(whole)
        raw[rng.integers(len(raw))] = rng.integers(256)
        try:
            data = read_table(bytes(raw)).data
        except DataError:
            continue
        assert data.index.is_unique and not np.isinf(data.to_numpy()).any()


def test_a_table_shows_and_plots_itself():
    table = read_table(b"year,<b>x</b>,y\n2000,1,2\n2001,3,4\n")
    assert repr(table) == "<Table: 2 series, annual, 2000 to 2001 (2 rows): '<b>x</b>', 'y'>"
    assert "<b>x" not in table._repr_html_()
    assert [list(trace.y) for trace in table.plot().data] == [[1, 3], [2, 4]]
    assert len(table.plot(columns="y").data) == 1
