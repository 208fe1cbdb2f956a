"""What a file is, judged by its content, and the named parts that it holds."""

import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import BinaryIO

from ..._inputs.parsing.options import Reading
from ...errors import DataError
from . import decoding, frames, gretl, limits, text, workbook
from .sheet import Sheet, texts

_FOREIGN = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF8": "an image",
    b"$FL2": "an SPSS file",
    b"RDX": "an R data file",
    b"ARROW1": "an Arrow file",
    b"MATLAB 5": "a MATLAB file",
    b"New MicroTSP": "an EViews workfile",
}
_TABLES = (".csv", ".tsv", ".txt", ".dat", ".dta", ".parquet", ".gdt")
_UNPACKING_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError, ValueError)


@dataclass(frozen=True)
class Book:
    """A file's sheets. A text file has one, without a name. `likely` leaves out hidden sheets."""

    names: tuple[str, ...]
    likely: tuple[str, ...]
    open: Callable[[str, Reading], Sheet]


def load(source: str | os.PathLike[str] | bytes | BinaryIO) -> bytes:
    """The file's bytes. No more than the limit is ever read."""
    if isinstance(source, bytes | bytearray | memoryview):
        raw = source
    elif isinstance(source, str | os.PathLike):
        try:
            limits.check_bytes(os.path.getsize(source))
            with open(source, "rb") as file:
                raw = file.read(limits.MAX_BYTES + 1)
        except DataError:
            raise
        except (OSError, ValueError) as error:
            raise DataError(
                f"The file cannot be opened ({getattr(error, 'strerror', error)}). Check the path."
            ) from None
    elif hasattr(source, "read"):
        if source.seekable():
            source.seek(0)
        raw = source.read(limits.MAX_BYTES + 1)
    else:
        raise DataError(f"Give a path, bytes or a binary file, not {type(source).__name__}.")
    limits.check_bytes(len(raw))
    return raw.encode() if isinstance(raw, str) else bytes(raw)


def open_book(raw: bytes) -> Book:
    raw = _unzipped(raw)
    for signature, kind in _FOREIGN.items():
        if raw.startswith(signature):
            raise DataError(f"The file is {kind}, which cannot be read as a table. {decoding.SAVE_AS}")
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        workbook.check_binary(raw)
        return _workbook(raw, len(raw))
    if raw.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _archive(raw)
    return Book((), ("",), lambda _, reading: _single(raw, reading))


def _unzipped(raw: bytes) -> bytes:
    if not raw.startswith(b"\x1f\x8b"):
        return raw
    try:
        raw = gzip.GzipFile(fileobj=io.BytesIO(raw)).read(limits.MAX_BYTES + 1)
    except _UNPACKING_ERRORS:
        raise DataError("The compressed file is damaged. Download it again.") from None
    limits.check_bytes(len(raw), " once unpacked")
    return raw


def _single(raw: bytes, reading: Reading) -> Sheet:
    """The sheet of a file that has just one."""
    for opening, read in ((frames.STATA, frames.stata), (frames.PARQUET, frames.parquet), (gretl.GRETL, gretl.sheet)):
        if opening.match(raw[:4096]):
            return read(raw, reading)
    return text.split(decoding.decode(raw, reading), reading)


def _workbook(raw: bytes, unpacked_size: int) -> Book:
    book = workbook.Workbook(raw, unpacked_size)

    def open_sheet(name: str, reading: Reading) -> Sheet:
        sheet = book.sheet(name)
        if sheet.cells.shape[1] == 1 and any(lines := texts(sheet.cells[:, 0])):
            pasted = sum(any(mark in line for mark in ",;\t") for line in lines) == sum(map(bool, lines))
            if pasted:  # a CSV file that was opened in one column
                return text.split("\n".join(lines), reading)
        return sheet

    return Book(book.names, book.visible or book.names, open_sheet)


def _archive(raw: bytes) -> Book:
    """An xlsx workbook, or zipped data files, which then count as sheets."""
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            entries = archive.infolist()
            is_workbook = "xl/workbook.xml" in archive.namelist()
            if not is_workbook:
                entries = [entry for entry in entries if _is_table(entry.filename)]
            size = sum(entry.file_size for entry in entries)
            limits.check_bytes(size, " once unpacked", limits.MAX_UNPACKED if is_workbook else limits.MAX_BYTES)
            parts = {}
            for entry in entries:
                with archive.open(entry) as part:
                    # Reading just past the declared size checks the checksum, which exposes an understated size.
                    parts[entry.filename] = part.read(entry.file_size + 1)
    except DataError:
        raise
    except _UNPACKING_ERRORS:
        raise DataError(workbook.DAMAGED) from None
    if is_workbook:
        workbook.check_xml(parts)
        return _workbook(raw, size)
    if not parts:
        raise DataError(f"The file is an archive or document with no CSV file or xlsx sheet in it. {decoding.SAVE_AS}")
    return Book(tuple(parts), tuple(parts), lambda name, reading: _single(_unzipped(parts[name]), reading))


def _is_table(name: str) -> bool:
    return name.lower().endswith(_TABLES) and not name.startswith("__MACOSX")
