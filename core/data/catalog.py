"""The series that one user can refer to: the snapshot, FRED, and the files that they have read."""

from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from ..errors import DataError
from . import _combination, _simulated
from .snapshot import FIRST, LATEST, is_bundled, manifest, sourced
from .source import Sourced
from .transforms import transformed_name

if TYPE_CHECKING:
    from .fred import FredClient
    from .reader import Table

#: Downloads that a catalogue holds in memory; the oldest gives way.
MAX_DOWNLOADS = 24


class MissingFileError(DataError):
    """A reference names a file that this user has not supplied."""


class MissingColumnError(DataError):
    """The reference `ref` names a series that its file does not have."""

    ref = ""


def file_ref(file: str, column: str) -> str:
    """The reference to a file's series.

    Parameters
    ----------
    file, column : str
        The names of the file and of the series.

    Examples
    --------
    >>> file_ref("prices.csv", "wheat")
    'file:prices.csv#wheat'
    """
    return f"file:{file}#{column}"


def file_of(ref: str) -> str | None:
    """The file's name in a ``file:`` reference, or None for another kind.

    Parameters
    ----------
    ref : str

    Examples
    --------
    >>> file_of("file:prices.csv#wheat"), file_of("GDP")
    ('prices.csv', None)
    """
    return ref.removeprefix("file:").partition("#")[0] if ref.startswith("file:") else None


@dataclass
class Catalog:
    """Resolves references. A ``file:`` reference is looked up among `files` and never opens a path.

    `snapshot` is the one whose series are on offer, and which stands in when FRED fails.
    """

    key: str = field(default="", repr=False)
    cache: bool = True
    files: dict[str, "Table"] = field(default_factory=dict)
    downloads: dict[str, Sourced] = field(default_factory=dict)
    snapshot: str = FIRST

    def client(self) -> "FredClient":
        from .fred import FredClient

        return FredClient(self.key or None, cache=self.cache, snapshot=self.snapshot)

    def resolve(self, ref: str) -> Sourced:
        if (file := file_of(ref)) is not None:
            return self._column(file, ref.partition("#")[2])
        if ref.startswith("fred:"):
            return self.downloads.get(ref) or self.download(ref)
        if ref.startswith(_simulated.PREFIX):
            return _simulated.sourced(ref)
        return sourced(ref)

    def download(self, ref: str, *, refresh: bool = False) -> Sourced:
        """Fetch ``fred:ID`` or ``fred:ID@VINTAGE``. A snapshot never takes the place of a download that is held."""
        source = self.ask(ref, refresh=refresh)
        self.keep({ref: self.downloads.get(ref, source) if source.snapshot else source})
        return self.downloads[ref]

    def ask(self, ref: str, *, refresh: bool = False) -> Sourced:
        """What FRED, or whatever stands in for it, gives for a reference. It is not held."""
        series_id, _, vintage = ref.removeprefix("fred:").partition("@")
        return self.client().series(series_id, vintage=vintage or None, refresh=refresh)

    def keep(self, downloads: dict[str, Sourced]) -> None:
        """Hold these downloads, by their references."""
        older = [item for item in self.downloads.items() if item[0] not in downloads]
        self.downloads = dict([*older, *downloads.items()][-MAX_DOWNLOADS:])

    def refs(self) -> list[str]:
        """Everything at hand, the user's own series first."""
        columns = [file_ref(file, column) for file, table in self.files.items() for column in table.data]
        return [*columns, *self.downloads, *manifest(self.snapshot)]

    def _column(self, file: str, column: str) -> Sourced:
        if file not in self.files:
            raise MissingFileError(f"These settings use the file {file}, which a link cannot carry. Upload it.")
        if column not in self.files[file].data:
            columns = ", ".join(self.files[file].data.columns[:12])
            error = MissingColumnError(f"{file} has no series '{column}'. Choose among its series: {columns}.")
            error.ref = file_ref(file, column)
            raise error
        # Files often share a column name such as "value", which would leave a chart's lines indistinguishable.
        shared = sum(column in table.data for table in self.files.values()) > 1
        name = f"{column} ({file})" if shared else column
        table = self.files[file]
        assumed = tuple(f"{file}: {note}" for note in table.notes)
        origin = f"Your file {file}" + (f", sheet {table.sheet}" if table.sheet and len(table.sheets) > 1 else "")
        typos = tuple((typo.date, f"In {file}, {typo}") for typo in table.typos if typo.column == column)
        read = f"read on {date.today()}"
        return Sourced(table.series(column), name, column, "", origin, read, assumed=assumed, typos=typos)


def describe(ref: str) -> str:
    """A reference as a menu shows it.

    Parameters
    ----------
    ref : str

    Examples
    --------
    >>> describe("fred:GDP@1996-01-19")
    'GDP as of 1996-01-19 (FRED)'
    """
    if (file := file_of(ref)) is not None:
        return f"{ref.partition('#')[2]} ({file})"
    if ref.startswith("fred:"):
        return f"{ref.removeprefix('fred:').replace('@', ' as of ')} (FRED)"
    if ref.startswith(_simulated.PREFIX):
        return _simulated.describe(ref)
    if found := _combination.of(ref):
        left, right = (transformed_name(describe(part), transform) for transform, part in (found.left, found.right))
        return f"{left} {_combination.OPERATORS[found.operator][0]} {right}"
    return f"{manifest(LATEST)[ref]['name']} ({ref})" if is_bundled(ref) else ref
