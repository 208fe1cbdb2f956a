"""Containers, encodings, limits, and files that are no tables."""

import datetime
import gzip
import io
import struct
import zipfile

import openpyxl
import pandas as pd
import pytest

from core.data.reader import MAX_BYTES, MAX_COLUMNS, MAX_ROWS, read_table
from core.errors import DataError

CSV = "date,Größe\n2020-01,1.5\n2020-02,2.5\n"
READ = {"Größe": [1.5, 2.5]}


def saved(book):
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_sources(tmp_path):
    path = tmp_path / "misnamed.xlsx"
    path.write_bytes(raw := CSV.encode())
    for source in (
        path,
        str(path),
        raw,
        io.BytesIO(raw),
        gzip.compress(raw),
        zipped({"a.csv": raw, "b.txt": "Read me"}),
    ):
        assert read_table(source).data.to_dict("list") == READ
    assert read_table(raw).summary().startswith("1 series, monthly, 2020-01 to 2020-02")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(encoding, end):
    assert read_table(CSV.replace("\n", end).encode(encoding)).data.to_dict("list") == READ


@pytest.mark.parametrize(
    ("name", "encoding"), [("東京市場のドル円スポット、月中平均", "cp932"), ("Индекс потребительских цен", "cp1251")]
)
def test_other_scripts(name, encoding):
    raw = CSV.replace("Größe", name).encode(encoding)
    assert list(read_table(raw).data) == list(read_table(raw, encoding=encoding).data) == [name]


def test_a_stray_byte_does_not_change_the_encoding():
    table = read_table(("Größe, Höhe, Länge, Fläche, Stück".encode() + b"\xe9\n\n") + CSV.encode())
    assert table.data.to_dict("list") == READ and "but for 1 byte" in table.notes[0]


def test_spaces_within_cells_do_not_outweigh_the_separator():
    rows = "".join(f"size {size} 000 to 99 000\t{year}\t{size}\n" for size in (1, 2) for year in (2000, 2001))
    assert read_table(f"class\tyear\tx\n{rows}".encode()).data.shape == (2, 2)


def test_spreadsheet_habits():
    in_quotes = "".join(f'"{line}"\n' for line in CSV.splitlines())
    one_column = saved(workbook(Sheet=[[line] for line in CSV.splitlines()]))
    for raw in (("sep=;\n" + CSV.replace(",", ";")).encode(), in_quotes.encode(), one_column):
        assert read_table(raw).data.to_dict("list") == READ


def test_the_dated_sheet_is_found_and_another_can_be_chosen():
    data = [["Date", "x"], [datetime.date(2020, 1, 31), 1.234], [datetime.datetime(2020, 2, 29), "2,5"]]
    raw = saved(workbook(Notes=[["About"]], Empty=[], Weights=[["w"], *[[0.5]] * 9], Data=data))
    table = read_table(raw)
    assert (table.sheet, table.sheets) == ("Data", ("Notes", "Empty", "Weights", "Data"))
    assert table.data["x"].tolist() == [1.234, 2.5]
    assert read_table(raw, sheet="Weights").data.shape == (9, 1)
    with pytest.raises(DataError, match="no sheet 'Other'"):
        read_table(raw, sheet="Other")


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"\n<!DOCTYPE html><html>404</html>", "web page"),
        (b'<?xml version="1.0"?>\n<Workbook><Table/></Workbook>', "XML spreadsheet.*save it as xlsx"),
        (b"<html><table>" + b"<tr><td>2020<td>1" * 9, "with a table in it.*save it as xlsx"),
        (b'<?xml version="1.0"?><message:GenericData/>', "is XML"),
        (b'{"observations": [1, 2]}', "JSON"),
        (bytes(range(256)) * 9, "binary"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(900), "damaged"),
        (b"\x1f\x8b\x08 cut short", "damaged"),
        (zipped({"word/document.xml": "<a/>"}), "no CSV file"),
        (b"Dear reader,\nthere is nothing here.\n", "No table"),
        (b"date,x\n", "No table"),
        (b"date,x\n2020-01,.\n2020-02,.\n", "no numbers"),
        (b'date,x\n2020-01,"1\n2020-02,2\n2020-03,3\n', "Line 2 has a quotation mark"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_file_and_cause(raw, cause):
    with pytest.raises(DataError, match=f"^mine.csv: .*{cause}"):
        read_table(raw, name="mine.csv")


@pytest.mark.parametrize("option", ["encoding", "separator", "decimal", "date_order", "duplicates", "frequency"])
def test_bad_options(option):
    with pytest.raises(DataError, match=option):
        read_table(CSV.encode(), **{option: "other"})


def test_bad_paths(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv"):
        with pytest.raises(DataError, match="cannot be opened"):
            read_table(path)


def test_size_limits():
    large = bytes(MAX_BYTES + 1)
    for raw in (large, gzip.compress(large, 1), zipped({"a.csv": large})):
        with pytest.raises(DataError, match="limit of 50 MB"):
            read_table(raw)
    book = bytearray(zipped({"xl/workbook.xml": ""}))
    struct.pack_into("<I", book, book.index(b"PK\x01\x02") + 24, 301 * 2**20)
    with pytest.raises(DataError, match="limit of 300 MB once unpacked"):
        read_table(bytes(book))


@pytest.mark.parametrize(
    ("first", "rest", "count"),
    [
        ("x", "1", MAX_ROWS + 100),
        ("1.5," * MAX_COLUMNS + "1", "1,2", 2),
        ("1.5 " * 30_000, "1 2", 1_000),
        ("a," * 999, "1,2", 26_000),
    ],
    ids=["long", "wide", "spaces", "sparse"],
)
def test_cells_are_limited(first, rest, count):
    with pytest.raises(DataError, match="limit of 25,000,000 cells"):
        read_table((f"{first}\n" + f"{rest}\n" * count).encode())


def test_rows_and_columns_have_no_limit_of_their_own():
    assert read_table(b"x\n" + b"1\n" * 210_000).data.shape == (210_000, 1)
    days = pd.period_range("2015", periods=2_100, freq="D")
    assert read_table(pd.DataFrame(1.5, ["a", "b"], days).to_csv().encode()).data.index.equals(days)


def test_an_understated_size_is_caught():
    raw = bytearray(zipped({"xl/workbook.xml": bytes(10**6)}))
    struct.pack_into("<I", raw, raw.index(b"PK\x01\x02") + 24, 10)
    with pytest.raises(DataError, match="damaged"):
        read_table(bytes(raw))


@pytest.mark.parametrize("address", ["XFD1048576", "ALL150000"])
def test_a_far_away_cell_is_refused_but_a_formatted_blank_is_not(address):
    book = workbook(Data=[["year", "x"], [2000, 1], [2001, 2]])
    book["Data"][address].number_format = "0.00"
    assert read_table(saved(book)).data.shape == (2, 1)
    book["Data"][address] = 1
    with pytest.raises(DataError, match="far-away"):
        read_table(saved(book))


def test_a_long_text_used_in_many_cells_counts_each_time():
    cells = "".join(f'<row r="{row}"><c r="A{row}" t="s"><v>0</v></c></row>' for row in range(1, 100))
    parts = {"xl/workbook.xml": "", "xl/sharedStrings.xml": f"<si><t>{'a' * 10**6}</t></si>"}
    with pytest.raises(DataError, match="once unpacked"):
        read_table(zipped(parts | {"xl/worksheets/sheet1.xml": f"<sheetData>{cells}</sheetData>"}))


def test_a_far_away_cell_in_an_xls_sheet_is_refused():
    dimensions = struct.pack("<HHIIHHH", 0x200, 14, 0, 65_536, 0, 256, 0)
    with pytest.raises(DataError, match="far-away"):
        read_table(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + dimensions)
