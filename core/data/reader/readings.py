"""The safety net: a reading that spoils the table loses to a plainer one, or the user is asked.

Each guess that restructures a sheet is recorded in `Reading.guesses`. If the result has a fault, the sheet is read
again without one guess at a time.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._inputs import periods
from ..._inputs.parsing.options import FREQUENCY_NAMES, AmbiguousFileError, NoTableError, Reading, listed, quoted
from ..._inputs.parsing.vocabulary import DAY, SURELY_TIME, says
from ...errors import DataError
from . import axis, layout, timeline, undated
from .sheet import Sheet

#: A table with values at a smaller share of its dates is mostly gaps.
_FILLED = 0.6
#: Losing this many rows of numbers, and this share of them, needs the user's consent.
_MANY_ROWS, _MANY_SHARE = 5, 0.25


def best(sheet: Sheet, reading: Reading) -> pd.DataFrame:
    """The series on a sheet. A frequency that the user has chosen settles any doubt."""
    first = reading.again()
    data = _read(sheet, first)
    fault = "" if reading.frequency else _fault(data, first)
    for guess, wording in first.guesses.items() if fault else ():
        plainer = replace(reading.again(), barred=reading.barred | {guess})
        try:
            data = best(sheet, plainer)
        except DataError:
            continue
        reading.notes.extend([f"{wording} would {fault}, so it was not done.", *plainer.notes])
        reading.typos.extend(plainer.typos)
        return data
    if fault and _drops_many(first):
        kind = periods.frequency(data.index)
        kind = kind if kind in FREQUENCY_NAMES.values() else FREQUENCY_NAMES[data.index.freq.base.name[0]]
        raise AmbiguousFileError(
            f"{len(first.dropped):,} rows have numbers but no date that can be read: {listed(first.dropped)}. "
            "Give every row a date, or choose what to do.",
            "frequency",
            {kind: "Leave those rows out", "undated": "Keep all rows, without dates"},
        )
    reading.notes.extend(first.notes)
    reading.typos.extend(first.typos)
    return data


def _read(sheet: Sheet, reading: Reading) -> pd.DataFrame:
    if not sheet.cells.size:
        raise NoTableError
    if reading.frequency != "undated" and not undated.is_numbered(sheet):
        found, turned = axis.find(sheet.cells, reading)
        if found and (found.heading or not found.numeric or sheet.start is None):
            try:
                blocks = layout.blocks(sheet, found, turned, reading)
            except NoTableError:
                if says(DAY, found.heading):
                    undated.ask_about_header(sheet, axis.HEAD_ROWS)
                raise
            if found.guessed:
                reading.guesses["parts"] = f"Reading cells such as {quoted(found.guessed)} as parts of the year"
            if found.numeric and not says(SURELY_TIME, found.heading):
                row = int(np.argmax(found.dates.found))
                reading.guesses["numbers"] = f"Reading numbers such as {quoted(found.labels[row])} as dates"
                if found.yearly and row and found.labels[row - 1] and not (found.heading or turned):
                    reading.note(
                        f"The column {quoted(found.labels[row - 1])} counts like years and was read as the dates. "
                        "If it is a series, set the frequency to undated."
                    )
            return timeline.frame(blocks, reading)
    return undated.frame(sheet, reading)


def _fault(data: pd.DataFrame, reading: Reading) -> str:
    """What is wrong with a reading, to follow "would"; empty if nothing is."""
    if not isinstance(data.index, pd.PeriodIndex):
        return ""
    if _drops_many(reading):
        return f"drop {len(reading.dropped):,} rows"
    if reading.swallowed:
        return f"drop the columns {listed(reading.swallowed)}"
    if not reading.guesses:
        return ""
    seen = data.notna().to_numpy()
    if "keys" not in reading.guesses:
        seen = seen.any(axis=1, keepdims=True)
    ordinals = data.index.asi8 // data.index.freq.n
    spans = ordinals[::-1][seen[::-1].argmax(axis=0)] - ordinals[seen.argmax(axis=0)] + 1
    open_share = 5 / 7 if periods.frequency(data.index) == "daily" else 1
    return "leave mostly gaps" if seen.sum() < _FILLED * open_share * spans.sum() else ""


def _drops_many(reading: Reading) -> bool:
    return len(reading.dropped) >= max(_MANY_ROWS, _MANY_SHARE * (len(reading.dropped) + sum(reading.kept)))
