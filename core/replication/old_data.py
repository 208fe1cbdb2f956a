"""Recomputing the examples from a folder of old data."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from .._inputs import periods
from ..data import snapshot
from ..data.align import assemble
from ..data.reader import read_table
from ..data.source import Sourced
from ..errors import DataError
from ..examples import EXAMPLES, example_frame
from .scorecard import PAPERS
from .vintages import OldValue, Vintages


@dataclass(frozen=True)
class OldData:
    """For each bundled series, the files whose product stands in for it. A name with ``_LOG_`` holds logarithms."""

    name: str
    series: Mapping[str, tuple[str, ...]]

    @property
    def files(self) -> list[str]:
        return sorted({file for files in self.series.values() for file in files})


_MONEY_PRICES = OldData("the data of late 1984", {"M1SL": ("M1_84Q4.csv",), "CPIAUCSL": ("CPIAUCSL_19841024.csv",)})
_GNP_M2 = OldData("the data of 1990Q1", {"GNP": ("NOUTPUT_90Q1.csv",), "M2SL": ("M2_90Q1.csv",)})

#: By example. No true vintage of Müller and Watson's series was found, so theirs are only the nearest.
OLD_DATA = {
    "non-farm": OldData(
        "the nearest data found (2009)",
        {
            "COMPNFB": ("COMPNFB_200903.csv",),
            "IPDNBS": ("IPDNBS_LOG_2009.csv",),
            "OUTNFB": ("OPHNFB_200903.csv", "HOANBS_LOG_2009.csv"),
            "HOANBS": ("HOANBS_LOG_2009.csv",),
        },
    ),
    "corporations": OldData(
        "the nearest data found (2011)",
        {pick.ref: (f"{pick.ref}_201104.csv",) for pick in EXAMPLES["corporations"].selection.picks},
    ),
    "gnp-m2": _GNP_M2,
    "gnp-m2-logs": _GNP_M2,
    "real-gnp": OldData("the data of 1986Q3", {"GNPC96": ("ROUTPUT_86Q3.csv",)}),
    "m1-cpi": _MONEY_PRICES,
    "m1-cpi-two": _MONEY_PRICES,
}
FILES = sorted({file for old in OLD_DATA.values() for file in old.files})


def recompute(folder: str | Path) -> Vintages:
    """The published items of every example whose old data are all in `folder`, by the code that computes ours.

    Parameters
    ----------
    folder : str or Path
        Holds some or all of `FILES`, each with a column of dates and one of values.

    Returns
    -------
    Vintages
        For `scorecard.rows`. `remarks` says how its files differ from those behind the stored values.

    Examples
    --------
    >>> from longrunlab.core.replication import old_data, scorecard
    >>> rows = scorecard.rows("aoki", old_data.recompute("vintages"))  # doctest: +SKIP
    """
    folder = Path(folder)
    at_hand = {key: old for key, old in OLD_DATA.items() if all((folder / file).is_file() for file in old.files)}
    if not at_hand:
        fault = "holds no example's old data in full" if folder.is_dir() else "is not a folder"
        raise DataError(f"{folder} {fault}. The files are {', '.join(FILES)}; docs/replication.md says where they are.")
    frames = {key: _frame(key, old, folder) for key, old in at_hand.items()}
    values = [
        OldValue(key, found.item, found.printed, _rounded(found.value), at_hand[key].name)
        for module in PAPERS.values()
        for found in module.measure(lambda key: frames[key] if key in frames else example_frame(key))
        if (key := found.link.example) in frames
    ]
    files = sorted({file for old in at_hand.values() for file in old.files})
    return Vintages(tuple(values), {file: hashlib.sha256((folder / file).read_bytes()).hexdigest() for file in files})


def remarks(fresh: Vintages, stored: Vintages) -> list[str]:
    """Sentences on which files went unused, and which are not those behind the stored values."""
    unused = [file for file in FILES if file not in fresh.checksums]
    other = [file for file, checksum in fresh.checksums.items() if checksum != stored.checksums.get(file)]
    said = [f"Files read: {len(fresh.checksums)}. With the stored checksum: {len(fresh.checksums) - len(other)}."]
    if other:
        said.append(f"Another checksum, so other values or another layout: {', '.join(other)}.")
    if unused:
        said.append(f"Missing, or of no use without one that is: {', '.join(unused)}. Their rows have no vintage.")
    return said


def _frame(key: str, old: OldData, folder: Path) -> pd.DataFrame:
    def resolve(ref: str) -> Sourced:
        # The bundled series' names stay, since the items are called by them.
        bundled = snapshot.sourced(ref)
        parts = [_read(folder / file, bundled.series.index) for file in old.series[ref]]
        return replace(bundled, series=pd.concat(parts, axis=1, sort=True).prod(axis=1, skipna=False).rename(ref))

    sample = example_frame(key).index
    try:
        frame = assemble(EXAMPLES[key].selection, resolve).frame
        if not frame.index.equals(sample):
            raise DataError(f"They cover only {periods.span(frame.index)}.")
    except DataError as error:
        raise DataError(f"The old data for {periods.span(sample)} ({', '.join(old.files)}) fail: {error}") from None
    return frame


def _read(path: Path, like: pd.Index) -> pd.Series:
    table = read_table(path)
    if table.data.shape[1] != 1:
        raise DataError(f"{path.name} holds {table.data.shape[1]} series. Keep only the vintage that it is named for.")
    series = table.series(table.data.columns[0])
    if (found := periods.frequency(series.index)) != (wanted := periods.frequency(like)):
        raise DataError(f"{path.name} is {found}, and must be {wanted}.")
    return series.apply(np.exp) if "_LOG_" in path.name else series


def _rounded(value: float | None) -> float | None:
    """To digits that every platform agrees on."""
    return None if value is None else float(f"{value:.7g}")
