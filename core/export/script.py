"""A report as a short Python script beside its data."""

import io
import zipfile

import pandas as pd

from .. import __version__
from ..links import PAGES
from ..reports.base import Report
from . import tables


def to_script(report: Report) -> str:
    """Source that reads data.csv and prints the report's numbers. Names enter it only as string literals."""
    index = report.frame.index
    dates = []
    if isinstance(index, pd.PeriodIndex):
        dates = [f"data.index = pd.PeriodIndex(data.index.astype(str), freq={index.freqstr!r})"]
    lines = [
        f'"""{PAGES[report.page].title}, from Long Run Lab {__version__}. The sources are in sources.csv."""',
        "",
        "from pathlib import Path",
        "",
        "import pandas as pd",
        "",
        "from longrunlab import core",
        "",
        "# The series are already transformed, aligned and cut to the sample.",
        'data = pd.read_csv(Path(__file__).with_name("data.csv"), index_col=0)',
        f"data.columns = {list(report.frame.columns)!r}",
        *dates,
        "",
        *report.script(),
    ]
    return "\n".join(lines) + "\n"


def to_bundle(report: Report) -> bytes:
    """A zip file of reproduce.py, data.csv and sources.csv."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as bundle:
        bundle.writestr("reproduce.py", to_script(report))
        bundle.writestr("data.csv", tables.tidy_csv(report.frame))
        bundle.writestr("sources.csv", tables.to_csv(report.data.source_table()))
    return out.getvalue()
