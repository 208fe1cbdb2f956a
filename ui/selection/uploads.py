"""Uploaded files: reading them, saying what was assumed, and asking where a file is ambiguous."""

import copy
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import pandas as pd
import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core._inputs import periods
from core.data import catalog, reader
from core.data.catalog import file_of, file_ref
from core.data.successor import successor
from core.errors import DataError

from ..layout.escape import plain
from ..settings.controls import bound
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


def unread() -> set[str]:
    """The names of the files that could not be read."""
    return {name for name, upload in all_uploads().items() if upload.error}


def drop_zone(visitor: Visitor, room: int, label: str = "CSV, text, Excel, Stata, Parquet or gretl") -> None:
    """It is emptied after each drop, since its files would not survive a page switch anyway."""
    key = f"drop.{st.session_state.setdefault('drops', 0)}"
    # The callback only marks the rerun: when reruns overlap, Streamlit can forget the key that holds the files.
    mark = partial(st.session_state.update, by_widget=True)
    if files := st.file_uploader(label, accept_multiple_files=True, key=key, on_change=mark):
        with st.spinner("Reading"):
            for file in files:
                _receive(visitor, file.name, file.getvalue(), room)
        st.session_state["drops"] += 1
        for file in files:
            _release(file.file_id)
        st.rerun()


def uploader(visitor: Visitor, room: int) -> None:
    """The drop zone, and under it the files."""
    drop_zone(visitor, room)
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


def replacements(visitor: Visitor, lost: str) -> None:
    """For a chosen series that its file does not have: buttons that take another in its place, or go on without it."""
    unused = [ref for ref in visitor.catalog.refs() if file_of(ref) == file_of(lost) and ref not in visitor.refs]
    with st.container(horizontal=True):
        for ref in unused[:_FEW]:
            st.button(
                plain(f"Use {_column(ref)} instead"), key=f"instead.{ref}", on_click=_replace, args=(visitor, lost, ref)
            )
        st.button("Go on without it", on_click=visitor.choose, args=([ref for ref in visitor.refs if ref != lost],))


def overrides(visitor: Visitor, upload: Upload) -> None:
    """Menus with which to overrule what the reader detected."""
    if not upload.content:
        return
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


def _receive(visitor: Visitor, name: str, content: bytes, room: int) -> None:
    # "#" separates a file's name from its column in a reference.
    name = name.replace("#", "_")
    if len(all_uploads().keys() | {name}) > MAX_FILES:
        st.toast(plain(f"{name} was not added: at most {MAX_FILES} files are kept. Remove one first."))
        return
    earlier = all_uploads().get(name)
    all_uploads()[name] = Upload(name, content, room, table=earlier.table if earlier else None)
    _read(visitor, all_uploads()[name])


def _release(file_id: str) -> None:
    """Streamlit keeps its own copy of every upload until the session ends, which no cap of ours would count."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def _set_option(visitor: Visitor, upload: Upload, option: str, value: str) -> None:
    upload.options = {key: chosen for key, chosen in (upload.options | {option: value}).items() if chosen}
    _read(visitor, upload)


def _read(visitor: Visitor, upload: Upload) -> None:
    visitor.catalog_changed()
    visitor.catalog.files.pop(upload.name, None)
    before = upload.table.data if upload.table else None
    try:
        upload.table, upload.error = reader.read_table(upload.content, name=upload.name, **upload.options), None
    except DataError as error:
        # A copy has no traceback and no cause, whose frames would hold the file's text.
        upload.table, upload.error = None, copy.copy(error)
    _keep_within_cap(upload)
    if upload.table:
        visitor.catalog.files[upload.name] = upload.table
        _pick_from(visitor, upload, before, upload.table.data)
        st.session_state["file_read"] = True


def _keep_within_cap(newest: Upload) -> None:
    """Unreadable files give up their bytes first, the oldest first. If that cannot be enough, the newest is refused."""
    uploads = list(all_uploads().values())
    if sum(upload.memory for upload in uploads if upload.table) > MAX_MEMORY:
        newest.content, newest.table = b"", None
        newest.error = DataError(
            f"With {newest.name}, your files exceed {MAX_MEMORY // 10**6} MB. Remove one and upload it again."
        )
    for upload in uploads:
        if upload.error and upload.content and sum(other.memory for other in uploads) > MAX_MEMORY:
            upload.content = b""
            upload.error = DataError(f"{upload.error} The file was not kept, to save memory: upload it again.")


def _pick_from(visitor: Visitor, upload: Upload, before: pd.DataFrame | None, after: pd.DataFrame) -> None:
    """Put a newly read file to use: supply the chosen series that it has, or else start with its first.

    A chosen series that the file has lost stays chosen, so that the page reports it and analyses nothing without it.
    """
    name, picks = upload.name, visitor.own.picks
    # A link may be waiting for this file under another name.
    wanted = [pick for pick in picks if file_of(pick.ref) not in {None, *visitor.catalog.files} - {name}]
    found = {pick: column for pick in wanted if (column := successor(_column(pick.ref), before, after))}
    if found:
        moved = [replace(pick, ref=file_ref(name, found[pick])) if pick in found else pick for pick in picks]
        visitor.own, visitor.on_own = replace(visitor.own, picks=tuple({p.ref: p for p in moved}.values())), True
        renamed = [
            f"'{new}' stands in for '{_column(old.ref)}'" for old, new in found.items() if new != _column(old.ref)
        ]
        if renamed:
            visitor.notice = (visitor.own, f"In {name}, {' and '.join(renamed)}: it is the same series, renamed.")
        return
    columns = list(after.columns)
    refs = [file_ref(name, column) for column in columns[: min(upload.room, _FEW) if len(columns) <= _FEW else 2]]
    waiting = {pick.ref for pick in wanted}
    in_use = visitor.refs
    visitor.choose([*(ref for ref in in_use if ref not in waiting and len(refs) == 1), *refs])
    if replaced := [catalog.describe(ref) for ref in in_use if ref not in visitor.refs]:
        visitor.notice = (visitor.own, f"The series of {name} take the place of {', '.join(replaced)}.")


def _column(ref: str) -> str:
    return ref.partition("#")[2]


def _replace(visitor: Visitor, lost: str, ref: str) -> None:
    picks = tuple(replace(pick, ref=ref, label="") if pick.ref == lost else pick for pick in visitor.own.picks)
    visitor.use(replace(visitor.own, picks=picks))


def _remove(visitor: Visitor, name: str) -> None:
    all_uploads().pop(name, None)
    visitor.catalog.files.pop(name, None)
    visitor.catalog_changed()
    if gone := [_column(pick.ref) for pick in visitor.own.picks if file_of(pick.ref) == name]:
        visitor.own = replace(visitor.own, picks=tuple(pick for pick in visitor.own.picks if file_of(pick.ref) != name))
        visitor.choices += 1
        visitor.notice = (visitor.own, f"{name} was removed, and with it {', '.join(gone)}.")
