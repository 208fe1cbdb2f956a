"""A screen as a Python script beside its data."""

import io
import zipfile

import pandas as pd

from .. import __version__
from .._inputs import periods
from ..reports._screen import ScreenReport
from . import document, tables


def to_bundle(report: ScreenReport) -> bytes:
    """A zip file of reproduce.py and pairs.csv. Names enter the script only as string literals."""
    result, parts, pairs = report.result, [], []
    for number, name in enumerate(result.table.index[: result.tried]):
        frame = result.pair(name)
        index = frame.index
        calendar = index.freqstr if isinstance(index, pd.PeriodIndex) else None
        # A period's first day is read back at any frequency, which its label, such as 2020H1, is not.
        dates = periods.labels(index.asfreq("D", how="start")) if calendar else index
        values = frame.set_axis(["target", "other"], axis=1).reset_index(drop=True)
        parts.append(values.assign(pair=number, date=dates)[["pair", "date", "target", "other"]])
        pairs.append(f"    {(name, list(frame.columns), calendar)!r},")
    lines = [
        f'"""Screen, from Long Run Lab {__version__}. pairs.csv has each pair, transformed, aligned and cut."""',
        "",
        "import sys",
        "from pathlib import Path",
        "",
        "import pandas as pd",
        "from scipy.stats import false_discovery_control",
        "",
        "from longrunlab import core",
        "",
        "# Redirected output on Windows would otherwise use a code page that has no Greek letters.",
        'if hasattr(sys.stdout, "reconfigure"):',
        '    sys.stdout.reconfigure(encoding="utf-8")',
        "",
        "# Each pair's name, columns and frequency.",
        "pairs = [",
        *pairs,
        "]",
        'rows = pd.read_csv(Path(__file__).with_name("pairs.csv"), dtype=str)  # Exact to the last digit.',
        "data = {}",
        'for (name, columns, frequency), (_, pair) in zip(pairs, rows.groupby("pair", sort=False)):',
        '    dates = pd.PeriodIndex(pair["date"], freq=frequency) if frequency else None',
        '    data[name] = pd.DataFrame(pair[["target", "other"]].astype(float).to_numpy(), dates, columns)',
        "",
        f"print({f'{document.source_line(report)} {report.credit()}'!r})",
        *report.script(),
    ]
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as bundle:
        bundle.writestr("reproduce.py", "\n".join(lines) + "\n")
        bundle.writestr("pairs.csv", tables.to_csv(pd.concat(parts, ignore_index=True)))
    return out.getvalue()
