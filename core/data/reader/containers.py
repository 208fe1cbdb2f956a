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

from ...errors import DataError
from . import decoding, limits, text, workbook
from .options import Reading
from .sheet import Sheet, texts

_FOREIGN = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF8": "an image",
    b"PAR1": "a Parquet file",
    b"<stata_dta>": "a Stata file",
}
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
    if raw.startswith(b"\x1f\x8b"):
        try:
            raw = gzip.GzipFile(fileobj=io.BytesIO(raw)).read(limits.MAX_BYTES + 1)
        except _UNPACKING_ERRORS:
            raise DataError("The compressed file is damaged. Download it again.") from None
        limits.check_bytes(len(raw), " once unpacked")
    for signature, kind in _FOREIGN.items():
        if raw.startswith(signature):
            raise DataError(f"The file is {kind}, which cannot be read as a table. {decoding.SAVE_AS}")
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        workbook.check_binary(raw)
        return _workbook(raw, len(raw))
    if raw.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _archive(raw)
    return Book((), ("",), lambda _, reading: _text(raw, reading))


def _text(raw: bytes, reading: Reading) -> Sheet:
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
    """An xlsx workbook, or zipped text files, which then count as sheets."""
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            entries = archive.infolist()
            limits.check_bytes(sum(entry.file_size for entry in entries), " once unpacked")
            parts = {}
            for entry in entries:
                with archive.open(entry) as part:
                    # Reading just past the declared size checks the checksum, which exposes an understated size.
                    parts[entry.filename] = part.read(entry.file_size + 1)
    except DataError:
        raise
    except _UNPACKING_ERRORS:
        raise DataError(workbook.DAMAGED) from None
    if "xl/workbook.xml" in parts:
        workbook.check_xml(parts)
        return _workbook(raw, sum(map(len, parts.values())))
    tables = (".csv", ".tsv", ".txt", ".dat")
    names = tuple(name for name in parts if name.lower().endswith(tables) and not name.startswith("__MACOSX"))
    if not names:
        raise DataError(f"The file is an archive or document with no CSV file or xlsx sheet in it. {decoding.SAVE_AS}")
    return Book(names, names, lambda name, reading: _text(parts[name], reading))
