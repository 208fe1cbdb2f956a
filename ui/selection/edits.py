"""How a selection follows a change of series, as pure functions. Each says what it did beyond what was asked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from core import text
from core.data import snapshot
from core.data.catalog import describe, file_of, file_ref
from core.data.selection import MAX_PICKS, Pick, Selection
from core.data.successor import successor

NOTHING = Selection(())
#: An upload of more series than this starts with two.
FEW = 4
_RULES = {
    "start": "the sample",
    "end": "the sample",
    "frequency": "the frequency",
    "aggregate": "the way to lower a frequency",
    "gaps": "the rule for gaps",
    "seasons": "the removal of seasons",
}


@dataclass
class Edit:
    """`same_series` is true while the series have only been renamed or read again, so that settings still apply."""

    selection: Selection
    said: list[str] = field(default_factory=list)
    same_series: bool = False
    #: An uploaded file of which some series were left out.
    wide_file: str = ""


def tidy(selection: Selection) -> Selection:
    """Without what bears on none of its series, so that equal links stand for equal selections."""
    refs = {pick.ref for pick in selection.picks}
    missing = tuple(entry for entry in selection.missing if entry.partition("|")[2] in refs)
    date = selection.snapshot if _bundled(selection) else snapshot.FIRST
    return replace(selection, missing=missing, snapshot=date)


def files_of(selection: Selection) -> list[str]:
    return list(dict.fromkeys(file for ref in selection.refs if (file := file_of(ref)) is not None))


def column_of(ref: str) -> str:
    return ref.partition("#")[2]


def with_series(before: Selection, picks: Sequence[Pick], *, whole_sample: bool = False, newest: bool = True) -> Edit:
    """Other series. While one of the old ones stays, so do the sample and the rules.

    A bundled series that is added brings the newest snapshot, unless `newest` is false and the old one has it.
    """
    picks, said = list({pick.ref: pick for pick in picks}.values()), []
    if len(picks) > MAX_PICKS:
        said.append(f"At most {MAX_PICKS} series can be chosen. Remove one to add another.")
    after = Selection(tuple(picks[:MAX_PICKS]), snapshot=before.snapshot)
    if set(before.refs) & set(after.refs):
        after = replace(before, picks=after.picks)
    if whole_sample:
        after = replace(after, start="", end="")
    if lapsed := [words for key, words in _RULES.items() if getattr(after, key) != getattr(before, key)]:
        said.append(f"For the new series, {text.agreeing(list(dict.fromkeys(lapsed)), 'was', 'were')} reset.")
    added, stay = _bundled(after) - _bundled(before), _bundled(after) & _bundled(before)
    if added and (newest or not added <= snapshot.manifest(before.snapshot).keys()):
        after = replace(after, snapshot=snapshot.LATEST)
    if stay and after.snapshot != before.snapshot:
        said.append(new_snapshot(before, after))
    return Edit(after, said)


def new_snapshot(before: Selection, after: Selection) -> str:
    return f"The bundled series are now those of {after.snapshot}, not {before.snapshot}, revisions included."


def with_files(
    own: Selection,
    in_use: bool,
    earlier: Mapping[str, pd.DataFrame | None],
    tables: Mapping[str, pd.DataFrame],
    room: int,
    adds: bool,
) -> Edit:
    """Put newly read files to use: they supply the chosen series that they have, or else bring their own.

    `earlier` has each new file's previous version, if any, and `tables` all the files. A single new series joins a
    single one in use, or with `adds` any number.
    """
    edit, named = Edit(own, same_series=True), files_of(own)
    # A file that the selection names has the first claim to its own series.
    unused = [
        name
        for name in sorted(earlier, key=lambda name: name not in named)
        if not _supply(edit, name, earlier[name], tables)
    ]
    if not unused:
        return edit
    supplied = earlier.keys() - set(unused)
    before = edit.selection if in_use or supplied else NOTHING
    new, left_out = _first_series({name: tables[name] for name in unused}, room)
    usable = [pick for pick in before.picks if {*map(file_of, pick.refs)} <= {None, *tables}]
    if len(new) == 1 and (adds or len(before.picks) == 1):
        kept = usable
    else:
        kept = [pick for pick in usable if {*map(file_of, pick.refs)} & supplied]
    changed = with_series(before, [*kept, *map(Pick, new)])
    changed.said[:0] = [*edit.said, *_replaced(before, changed.selection, unused)]
    if left_out:
        total = sum(tables[name].shape[1] for name in unused)
        used = text.agreeing([column_of(ref) for ref in new], "is", "are")
        changed.said.append(f"Of the {total:,} series in {text.listed(unused)}, only {used} used so far.")
        changed.wide_file = max(unused, key=lambda name: tables[name].shape[1])
    elif len(chosen := changed.selection.picks) > 2 and (kept or len(unused) > 1):
        changed.said.append(f"All {len(chosen)} are analysed together: {_described(chosen)}.")
    return changed


def _supply(edit: Edit, name: str, before: pd.DataFrame | None, tables: Mapping[str, pd.DataFrame]) -> bool:
    """Take from a file the chosen series that it has. Returns whether the selection now uses the file.

    A chosen series that it lacks stays chosen, so that the page asks, and analyses nothing without it.
    """
    named = files_of(edit.selection)
    # A link may be waiting for this file under another name.
    for file in [name] if name in named else [file for file in named if file not in tables]:
        moves: dict[str, str] = {}
        for ref in (ref for ref in edit.selection.refs if file_of(ref) == file):
            column = successor(column_of(ref), before, tables[name])
            if column and (new := file_ref(name, column)) not in {*moves.values(), *edit.selection.refs} - {ref}:
                moves[ref] = new
        if moves:
            edit.selection = edit.selection.moved(moves)
            if file != name:
                edit.said.append(f"{name} stands in for {file}.")
            columns = {column_of(old): column_of(new) for old, new in moves.items()}
            if renamed := [f"'{new}' stands in for '{old}'" for old, new in columns.items() if new != old]:
                edit.said.append(f"In {name}, {' and '.join(renamed)}: it is the same series, renamed.")
            return True
    if name in named and before is not None:
        _take_over(edit, name, tables[name])
    return name in named


def _take_over(edit: Edit, name: str, table: pd.DataFrame) -> None:
    """The file has none of its chosen series any more, so its first ones take their places."""
    before, columns, picks = edit.selection, (Pick(file_ref(name, column)) for column in table), []
    for pick in before.picks:
        if name not in map(file_of, pick.refs):
            picks.append(pick)
        elif column := next(columns, None):
            picks.append(column)
    changed = with_series(before, picks)
    edit.selection, edit.same_series = changed.selection, False
    edit.said += [*_replaced(before, changed.selection, [name]), *changed.said]


def _first_series(tables: Mapping[str, pd.DataFrame], room: int) -> tuple[list[str], bool]:
    """The references to start with, and whether any are left out."""
    refs = [[file_ref(name, column) for column in table] for name, table in tables.items()]
    if sum(map(len, refs)) <= min(room, FEW):
        return [ref for file in refs for ref in file], False
    return (refs[0][:2] if len(refs) == 1 else [file[0] for file in refs[: min(room, FEW)]]), True


def _replaced(before: Selection, after: Selection, files: Sequence[str]) -> list[str]:
    stay = {pick.ref for pick in after.picks}
    gone = [pick for pick in before.picks if pick.ref not in stay]
    return [f"The series of {text.listed(files)} take the place of {_described(gone)}."] if gone else []


def _described(picks: Sequence[Pick]) -> str:
    return text.listed([describe(pick.ref) for pick in picks])


def _bundled(selection: Selection) -> set[str]:
    return set(filter(snapshot.is_bundled, selection.refs))
