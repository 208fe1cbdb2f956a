"""The widgets for uploaded files: the drop zone, what was assumed, and the questions where a file is ambiguous."""

from collections.abc import Iterator
from functools import partial

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core._inputs import periods
from core.data import reader
from core.data.catalog import file_of

from ..layout.escape import plain
from ..settings.controls import bound
from .edits import FEW, column_of
from .files import Upload
from .visitor import Visitor


def all_uploads() -> dict[str, Upload]:
    return Visitor.current().files.uploads


def drop_zone(
    visitor: Visitor, room: int, label: str = "CSV, text, Excel, Stata, Parquet or gretl", *, adds: bool = True
) -> None:
    """It is emptied after each drop, since its files would not survive a page switch anyway."""
    key = f"drop.{st.session_state.setdefault('drops', 0)}"
    # The callback only marks the rerun: when reruns overlap, Streamlit can forget the key that holds the files.
    mark = partial(st.session_state.update, by_widget=True)
    if files := st.file_uploader(label, accept_multiple_files=True, key=key, on_change=mark):
        with st.spinner("Reading"):
            read = visitor.upload([(file.name, file.getvalue()) for file in files], room, adds=adds)
        st.session_state["file_read"] = bool(read)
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
            st.button("Remove", key=f"remove.{upload.name}", on_click=visitor.remove, args=(upload.name,))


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
                    choice = (visitor, upload.name, upload.error.option, value)
                    st.button(plain(label), key=f"settle.{upload.name}.{value}", on_click=_read_as, args=choice)
            st.button("Remove this file", key=f"drop-file.{upload.name}", on_click=visitor.remove, args=(upload.name,))


def replacements(visitor: Visitor, lost: str) -> None:
    """For a chosen series that its file does not have: buttons that take another in its place, or go on without it."""
    unused = [ref for ref in visitor.catalog.refs() if file_of(ref) == file_of(lost) and ref not in visitor.own.refs]
    with st.container(horizontal=True):
        for ref in unused[:FEW]:
            label = plain(f"Use {column_of(ref)} instead")
            st.button(label, key=f"instead.{ref}", on_click=visitor.substitute, args=(lost, ref))
        st.button("Go on without it", on_click=visitor.substitute, args=(lost, None))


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
                    format_func=menu.__getitem__,
                    width=200,
                    **bound(
                        f"option.{upload.name}.{option}",
                        current,
                        lambda value, option=option: _read_as(visitor, upload.name, option, value),  # type: ignore[misc]
                        among=menu,
                    ),
                )


def notes_on(files: set[str | None]) -> Iterator[str]:
    """The reader's notes on these files."""
    for upload in all_uploads().values():
        if upload.name in files and upload.table:
            yield from (f"{upload.name}: {note}" for note in upload.table.notes)


def _release(file_id: str) -> None:
    """Streamlit keeps its own copy of every upload until the session ends, which no cap of ours would count."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def _read_as(visitor: Visitor, name: str, option: str, value: str) -> None:
    st.session_state["file_read"] = name in visitor.files.uploads and visitor.read_as(name, option, value)
