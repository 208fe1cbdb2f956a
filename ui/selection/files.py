"""One visitor's uploaded files: their bytes, how each is read, and the limits on them."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from core import text
from core.data import reader
from core.errors import DataError

MAX_FILES = 10
#: For all of one visitor's files together, counting both their bytes and their values.
MAX_MEMORY = 150_000_000


@dataclass
class Upload:
    """A file's bytes are kept so that it can be read again with other `options`.

    `room` and `adds` are how it was to be put to use, which has to wait if there is a question about it.
    """

    name: str
    content: bytes = field(repr=False)
    room: int
    adds: bool
    options: dict[str, str] = field(default_factory=dict)
    table: reader.Table | None = None
    error: DataError | None = None

    @property
    def memory(self) -> int:
        return len(self.content) + (8 * self.table.data.size if self.table else 0)

    @property
    def reading(self) -> dict[str, str]:
        """The options with which the same file would give the same table. The sheet is named even if detected."""
        if self.table and self.table.sheet and len(self.table.sheets) > 1:
            return self.options | {"sheet": self.table.sheet}
        return self.options


@dataclass
class Files:
    uploads: dict[str, Upload] = field(default_factory=dict)
    #: How a link says that files yet to be uploaded are to be read.
    awaited: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def tables(self) -> dict[str, reader.Table]:
        return {name: upload.table for name, upload in self.uploads.items() if upload.table}

    @property
    def unread(self) -> set[str]:
        return {name for name, upload in self.uploads.items() if upload.error}

    def data(self, name: str) -> pd.DataFrame | None:
        return self.tables[name].data if name in self.tables else None

    def reading(self, name: str) -> dict[str, str]:
        return self.uploads[name].reading if name in self.uploads else self.awaited.get(name, {})

    def add(self, name: str, content: bytes, room: int, adds: bool) -> list[str]:
        """Read a file as its earlier version was read. Returns what the visitor should be told."""
        if len(self.uploads.keys() | {name}) > MAX_FILES:
            raise DataError(f"{name} was not added: at most {MAX_FILES} files are kept. Remove one first.")
        said = [f"{name} replaces the earlier file of that name."] if name in self.uploads else []
        options = self.reading(name)
        self.awaited.pop(name, None)
        upload = self.uploads[name] = Upload(name, content, room, adds)
        self.read(name, options)
        if not options or not upload.content:
            return said
        if upload.error and not isinstance(upload.error, reader.AmbiguousFileError):
            self.read(name, {})
            if upload.table or isinstance(upload.error, reader.AmbiguousFileError):
                return [*said, f"{name} cannot be read as before ({_spelt(options)}), so it was read afresh."]
            upload.options = options  # The fault is the file's, and its next version may suit them again.
            return said
        return [*said, f"{name} is read as before ({_spelt(options)})."]

    def read(self, name: str, options: Mapping[str, str]) -> None:
        upload = self.uploads[name]
        upload.options = {option: value for option, value in options.items() if value}
        try:
            upload.table, upload.error = reader.read_table(upload.content, name=name, **upload.options), None
        except DataError as error:
            # A copy has no traceback and no cause, whose frames would hold the file's text.
            upload.table, upload.error = None, copy.copy(error)
        self._keep_within_cap(upload)

    def _keep_within_cap(self, newest: Upload) -> None:
        """Unreadable files give up their bytes first, oldest first. If that cannot be enough, the newest is refused."""
        uploads = list(self.uploads.values())
        if sum(upload.memory for upload in uploads if upload.table) > MAX_MEMORY:
            newest.content, newest.table = b"", None
            newest.error = DataError(
                f"With {newest.name}, your files exceed {MAX_MEMORY // 10**6} MB. Remove one and upload it again."
            )
        for upload in uploads:
            if upload.error and upload.content and sum(other.memory for other in uploads) > MAX_MEMORY:
                upload.content = b""
                upload.error = DataError(f"{upload.error} The file was not kept, to save memory: upload it again.")


def _spelt(options: Mapping[str, str]) -> str:
    labels = reader.OPTIONS
    return text.listed(
        [f"{labels[key][0].lower()}: {labels[key][1].get(value, value)}" for key, value in options.items()]
    )
