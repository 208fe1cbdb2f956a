"""Uploaded files: reading them, saying what was assumed, and asking where a file is ambiguous."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import streamlit as st

from core import periods
from core.data import reader
from core.data.catalog import file_of, file_ref
from core.errors import DataError

from .controls import bound
from .escape import plain
from .visitor import Visitor

MAX_FILES = 10
#: For all of one visitor's files together, counting both their bytes and their values.
MAX_MEMORY = 150_000_000
#: A file with more series than this starts with its first two.
_FEW = 4


@dataclass
class Upload:
    """A file's bytes are kept so that it can be read again with other `options`."""

    name: str
    content: bytes = field(repr=False)
    room: int
    options: dict[str, str] = field(default_factory=dict)
    table: reader.Table | None = None
    error: DataError | None = None

    @property
    def memory(self) -> int:
        return len(self.content) + (8 * self.table.data.size if self.table else 0)


def all_uploads() -> dict[str, Upload]:
    return st.session_state.setdefault("uploads", {})


def uploader(visitor: Visitor, room: int) -> None:
    """The drop zone. It is emptied after each drop, since its files would not survive a page switch anyway."""
    key = f"drop.{st.session_state.setdefault('drops', 0)}"
    st.file_uploader(
        "CSV, TSV, text or Excel files",
        accept_multiple_files=True,
        key=key,
        on_change=_receive,
        args=(visitor, key, room),
    )
    for upload in all_uploads().values():
        with st.expander(plain(upload.name), icon=":material/table:" if upload.table else ":material/error:"):
            describe(upload)
            st.button("Remove", key=f"remove.{upload.name}", on_click=_remove, args=(visitor, upload.name))


def describe(upload: Upload) -> None:
    """What was read, and what was assumed."""
    if upload.table is None:
        st.caption(plain(upload.error))
        return
    data = upload.table.data
    st.caption(plain(f"{data.shape[1]:,} series, {periods.frequency(data.index)}, {periods.span(data.index)}."))
    if upload.table.notes:
        st.caption("\n".join(f"- {plain(note)}" for note in upload.table.notes))


def questions(visitor: Visitor) -> None:
    """Each file that could not be read, with one button for each way to settle an ambiguity."""
    for upload in list(all_uploads().values()):
        if upload.error is None:
            continue
        st.error(plain(upload.error))
        with st.container(horizontal=True):
            if isinstance(upload.error, reader.AmbiguousFileError):
                for value, label in upload.error.choices.items():
                    choice = (visitor, upload, upload.error.option, value)
                    st.button(plain(label), key=f"settle.{upload.name}.{value}", on_click=_set_option, args=choice)
            st.button("Remove this file", key=f"drop-file.{upload.name}", on_click=_remove, args=(visitor, upload.name))


def overrides(visitor: Visitor, upload: Upload) -> None:
    """Menus with which to overrule what the reader detected."""
    sheets = {name: name for name in upload.table.sheets} if upload.table else {}
    with st.container(horizontal=True):
        for option, (label, choices) in reader.OPTIONS.items():
            current = upload.options.get(option, "")
            menu = {"": "Detect"} | ({current: current} if current else {}) | (sheets if option == "sheet" else choices)
            if len(menu) > 1:
                st.selectbox(
                    label,
                    menu,
                    format_func=menu.__getitem__,
                    width=200,
                    **bound(
                        f"option.{upload.name}.{option}",
                        current,
                        lambda value, option=option: _set_option(visitor, upload, option, value),  # type: ignore[misc]
                    ),
                )


def notes_on(files: set[str | None]) -> Iterator[str]:
    """The reader's notes on these files."""
    for upload in all_uploads().values():
        if upload.name in files and upload.table:
            yield from (f"{upload.name}: {note}" for note in upload.table.notes)


def _receive(visitor: Visitor, key: str, room: int) -> None:
    for file in st.session_state[key] or ():
        # "#" parts a file's name from its column in a reference.
        name = file.name.replace("#", "_")
        if len(all_uploads().keys() | {name}) > MAX_FILES:
            st.toast(plain(f"{name} was not added: at most {MAX_FILES} files are kept. Remove one first."))
            continue
        all_uploads()[name] = Upload(name, file.getvalue(), room)
        _read(visitor, all_uploads()[name])
    st.session_state["drops"] += 1


def _set_option(visitor: Visitor, upload: Upload, option: str, value: str) -> None:
    upload.options = {key: chosen for key, chosen in (upload.options | {option: value}).items() if chosen}
    _read(visitor, upload)


def _read(visitor: Visitor, upload: Upload) -> None:
    visitor.catalog_changed()
    try:
        upload.table, upload.error = reader.read_table(upload.content, name=upload.name, **upload.options), None
        if sum(other.memory for other in all_uploads().values()) > MAX_MEMORY:
            upload.content = b""
            raise DataError(
                f"With {upload.name}, your files exceed {MAX_MEMORY // 10**6} MB. Remove one and upload it again."
            )
    except DataError as error:
        upload.table, upload.error = None, error.with_traceback(None)
        visitor.catalog.files.pop(upload.name, None)
        return
    visitor.catalog.files[upload.name] = upload.table
    _pick_from(visitor, upload.name, list(upload.table.data.columns), upload.room)


def _pick_from(visitor: Visitor, name: str, columns: list[str], room: int) -> None:
    """Put a newly read file to use: supply the series that a link was waiting for, or else start with its first."""
    picks = [
        replace(pick, ref=file_ref(name, column))
        if file_of(pick.ref) not in (None, *visitor.catalog.files) and (column := pick.ref.partition("#")[2]) in columns
        else pick
        for pick in visitor.own.picks
    ]
    at_hand = set(visitor.catalog.refs())
    usable = [pick for pick in picks if file_of(pick.ref) is None or pick.ref in at_hand]
    if any(file_of(pick.ref) == name for pick in usable):
        kept = [pick for pick in picks if pick in usable or file_of(pick.ref) != name]
        visitor.own = replace(visitor.own, picks=tuple({pick.ref: pick for pick in kept}.values()))
        return
    refs = [file_ref(name, column) for column in columns[: min(room, _FEW) if len(columns) <= _FEW else 2]]
    earlier = [] if visitor.borrowed or len(refs) > 1 else [pick.ref for pick in usable]
    visitor.choose([*earlier, *refs])


def _remove(visitor: Visitor, name: str) -> None:
    all_uploads().pop(name, None)
    visitor.catalog.files.pop(name, None)
    visitor.catalog_changed()
    visitor.own = replace(visitor.own, picks=tuple(pick for pick in visitor.own.picks if file_of(pick.ref) != name))
