"""Stata and Parquet files as sheets. Their columns have types, but their layout is found as in any other file."""

import io
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..._inputs.parsing import vocabulary
from ..._inputs.parsing.options import Reading, listed
from ..._inputs.parsing.vocabulary import says
from ...errors import DataError
from . import limits
from .sheet import TYPED, Sheet, as_cells

#: Releases 102 to 115 open with their number, the byte order and a 1; later ones with a tag.
STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01[\x00-\x08]")
PARQUET = re.compile(rb"PAR1[\x00-\x1f]")
_STATA_HEADER = re.compile(rb"<byteorder>([LM])SF</byteorder><K>(.{2,4}?)</K><N>(.{4,8}?)</N>", re.DOTALL)
_LONG_TEXT = 32_768  # Stata's code for the type strL
#: A label is cut to this length, since it is repeated in every row that it applies to.
_LONGEST_LABEL = 200


def stata(raw: bytes, reading: Reading) -> Sheet:
    with _guarded("Stata"):
        rows, columns, long_texts = _stata_shape(raw)
        limits.check_cells(rows, columns)
        # pandas leaves two kinds of date as numbers: those that count leap seconds, and left-aligned ones.
        end = raw.index(b"</formats>") if raw.startswith(b"<") else 111 + 85 * columns
        raw = re.sub(rb"%-([td][ -~]*)", rb"%\1" + b"\0", raw[:end]).replace(b"%tC", b"%tc") + raw[end:]
        with pd.read_stata(io.BytesIO(raw), iterator=True) as reader:
            names = list(reader.variable_labels())
            left_out = {names[column] for column in long_texts}
            names = [name for name in names if name not in left_out]
            frame = reader.read(convert_categoricals=False, columns=names if left_out else None)
            labelled = bool(reader.value_labels())
        if labelled:
            _label(frame, raw)
    if left_out:
        reading.note(f"Columns left out, as they hold long texts: {listed(sorted(left_out))}.")
    return from_frame(frame)


def _stata_shape(raw: bytes) -> tuple[int, int, list[int]]:
    """Rows and columns as the header gives them, and the columns of long texts, which may expand without bound."""
    if header := _STATA_HEADER.search(raw[:200]):
        little = header[1] == b"L"
        columns, rows = (int.from_bytes(header[part], "little" if little else "big") for part in (2, 3))
        limits.check_shape(rows, columns)
        types = np.frombuffer(raw, "<u2" if little else ">u2", columns, raw.index(b"<variable_types>") + 16)
        return rows, columns, np.flatnonzero(types == _LONG_TEXT).tolist()
    columns, rows = struct.unpack_from(f"{'>' if raw[1] == 1 else '<'}H{'H' if raw[0] == 102 else 'I'}", raw, 4)
    return rows, columns, []


def _label(frame: pd.DataFrame, raw: bytes) -> None:
    """Codes give way to their labels, such as countries' names, in the columns where every value has one."""
    try:
        labelled = pd.read_stata(io.BytesIO(raw), columns=list(frame), order_categoricals=False)
    except ValueError:  # two codes share a label
        return
    for name, column in labelled.items():
        if isinstance(column.dtype, pd.CategoricalDtype) and all(isinstance(v, str) for v in column.cat.categories):
            frame[name] = column


def parquet(raw: bytes, reading: Reading) -> Sheet:
    import pyarrow.parquet as pq

    with _guarded("Parquet"):
        file = pq.ParquetFile(io.BytesIO(raw))
        groups = [file.metadata.row_group(number) for number in range(file.num_row_groups)]
        limits.check_cells(max(file.metadata.num_rows, sum(group.num_rows for group in groups)), len(file.schema))
        chunks = [group.column(number) for group in groups for number in range(group.num_columns)]
        limits.check_unpacked(sum(chunk.total_uncompressed_size for chunk in chunks))
        plain = [field.name for field in file.schema_arrow if not field.type.num_fields]
        # A text is stored once and may fill every row, so its size shows only while reading. No text is longer than
        # its chunk, which bounds the size of a batch.
        worded = [chunk for chunk in chunks if "BYTE_ARRAY" in chunk.physical_type and chunk.path_in_schema in plain]
        longest, total = max((chunk.total_uncompressed_size for chunk in worded), default=0), 0
        if longest * len(worded) * file.metadata.num_rows > limits.MAX_UNPACKED:
            for name in {chunk.path_in_schema for chunk in worded}:
                for batch in file.iter_batches(min(65_536, limits.MAX_UNPACKED // longest), columns=[name]):
                    limits.check_unpacked(total := total + batch.nbytes)
        frame = pd.read_parquet(io.BytesIO(raw), columns=plain)
        if nested := [name for name in file.schema_arrow.names if name not in plain]:
            reading.note(f"Columns left out, as they hold lists or records: {listed(nested)}.")
        if isinstance(frame.columns, pd.MultiIndex):
            frame.columns = [" ".join(map(str, name)).strip() for name in frame.columns]
        # Without a name, an index of numbers only counts the rows, unless they are years.
        if any(frame.index.names) or frame.index.dtype.kind != "i" or frame.index.min() >= 1000:
            names = [name or "" for name in frame.index.names]
            frame = pd.concat(
                [frame.index.to_frame(False).set_axis(names, axis=1), frame.reset_index(drop=True)], axis=1
            )
        if any(map(_is_fiscal, frame.dtypes)):
            reading.note("Fiscal quarters and years were dated by the calendar period in which they end.")
        return from_frame(frame)


def _is_fiscal(dtype: object) -> bool:
    """pandas' 2000Q1 of a year that ends in March is April to June 1999."""
    return isinstance(dtype, pd.PeriodDtype) and bool(re.search("[QY]-(?!DEC)", dtype.name))


@contextmanager
def _guarded(kind: str) -> Iterator[None]:
    try:
        yield
    except DataError:
        raise
    except Exception:  # a damaged file fails in these libraries with any kind of error
        raise DataError(f"The {kind} file is damaged, or of a version that cannot be read. Save it as CSV.") from None


def from_frame(frame: pd.DataFrame) -> Sheet:
    """A header row and the values as text. The column of dates with most distinct values is announced as the dates."""
    names = [str(name).strip() for name in frame.columns]
    columns = [frame.iloc[:, position] for position in range(len(names))]
    dated = [position for position, column in enumerate(columns) if _holds_dates(column)]
    if dated:
        own = max(dated, key=lambda position: (says(vocabulary.TIME, names[position]), columns[position].nunique()))
        if columns[own].nunique() > 1:
            del names[own]
            names.insert(0, "date")
            columns.insert(0, columns.pop(own))
    cells = np.empty((len(frame) + 1, len(names)), dtype=np.dtypes.StringDType())
    cells[0] = as_cells(names)
    for position, column in enumerate(columns):
        cells[1:, position] = as_cells(_texts(column))
    return Sheet(cells, np.zeros(len(cells), dtype=np.int64), headed=True)


def _holds_dates(column: pd.Series) -> bool:
    return pd.api.types.infer_dtype(column.iloc[:100]) in ("datetime64", "datetime", "date", "period")


def _texts(column: pd.Series) -> list[str]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        labels = [text[:_LONGEST_LABEL] for text in _texts(column.cat.categories.to_series())]
        return np.array([*labels, ""], dtype=object)[column.cat.codes].tolist()
    if isinstance(column.dtype, pd.PeriodDtype):
        if _is_fiscal(column.dtype):
            column = column.dt.asfreq("Q" if "Q-" in column.dtype.name else "Y", "end")
        elif "W-" in column.dtype.name:
            column = column.dt.end_time.dt.normalize()
    elif column.dtype.kind in "iufb" or pd.api.types.infer_dtype(column.iloc[:100]) == "decimal":
        values = pa.array(column.astype("Int8") if column.dtype.kind == "b" else column, from_pandas=True)
        # Arrow writes the shortest digits that identify a number, so single precision gives 50.97, not 50.970001.
        texts = pc.binary_join_element_wise("", values.cast(pa.string()), TYPED)
        return pc.if_else(pc.ends_with(texts, "inf"), "#NUM!", texts).fill_null("").to_pylist()
    return [text.strip() for text in column.astype(object if column.dtype == object else str).fillna("").map(str)]
