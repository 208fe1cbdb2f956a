"""A report as a short Python script beside its data."""

import io
import zipfile

import pandas as pd

from .. import __version__
from ..errors import DataError, InfeasibleError
from ..registry import PAGES
from ..reports.base import Report
from . import document, tables


def to_script(report: Report) -> str:
    """Source that reads data.csv and prints the report's numbers. Names enter it only as string literals.

    Parameters
    ----------
    report : Report
        A method's report.

    Examples
    --------
    >>> from longrunlab.core.data.align import assemble
    >>> from longrunlab.core.examples import EXAMPLES
    >>> from longrunlab.core.export import script
    >>> from longrunlab.core.reports import report_for
    >>> report = report_for("cotrend")(assemble(EXAMPLES["funds-rate"].selection), {})
    >>> "core.cotrend(data" in script.to_script(report)
    True
    """
    lines = [
        f'"""{PAGES[report.page].title}, from Long Run Lab {__version__}. The sources are in sources.csv."""',
        "",
        "import sys",
        "from pathlib import Path",
        "",
        "import pandas as pd",
        "",
        "from longrunlab import core",
        "",
        "# Redirected output on Windows would otherwise use a code page that has no Greek letters.",
        'if hasattr(sys.stdout, "reconfigure"):',
        '    sys.stdout.reconfigure(encoding="utf-8")',
        "",
        "# The series are already transformed, aligned and cut to the sample.",
        'path = Path(__file__).with_name("data.csv")',
        'data = pd.read_csv(path, index_col=0, encoding="utf-8", dtype=str).astype(float)  # Exact to the last digit.',
        f"data.columns = {list(report.frame.columns)!r}",
        *_dates(report.frame.index),
        *(f"print({sentence!r})" for sentence in _about_the_data(report)),
        "",
        "try:",
        *(f"    {line}".rstrip() for line in _body(report)),
        "except (core.DataError, core.InfeasibleError) as error:",
        '    sys.exit(f"No result. {error}")',
    ]
    return "\n".join(lines) + "\n"


def _about_the_data(report: Report) -> list[str]:
    """Where data.csv came from, and all that was done to it."""
    return [document.source_line(report), *report.data.warnings, *document.assumptions(report)]


def _body(report: Report) -> list[str]:
    try:
        return "\n".join(report.script()).split("\n")
    except (DataError, InfeasibleError) as error:  # These lines depend on a result that the page lacks too.
        return [f"raise core.{'DataError' if isinstance(error, DataError) else 'InfeasibleError'}({str(error)!r})"]


def _dates(index: pd.Index) -> list[str]:
    if not isinstance(index, pd.PeriodIndex):
        return []
    if index.freq.n > 1:
        # pandas cannot parse a label such as 2020H1. A sample at such a frequency has no holes.
        first = str(index[0].asfreq("D", how="start"))
        return [f"data.index = pd.period_range({first!r}, periods=len(data), freq={index.freqstr!r})"]
    return [f"data.index = pd.PeriodIndex(data.index.astype(str), freq={index.freqstr!r})"]


def to_bundle(report: Report) -> bytes:
    """A zip file of reproduce.py, data.csv and sources.csv.

    Parameters
    ----------
    report : Report
        A method's report.

    Examples
    --------
    >>> from longrunlab.core.data.align import assemble
    >>> from longrunlab.core.examples import EXAMPLES
    >>> from longrunlab.core.export import script
    >>> from longrunlab.core.reports import report_for
    >>> report = report_for("cotrend")(assemble(EXAMPLES["funds-rate"].selection), {})
    >>> script.to_bundle(report)[:2]
    b'PK'
    """
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as bundle:
        bundle.writestr("reproduce.py", to_script(report))
        bundle.writestr("data.csv", tables.tidy_csv(report.frame))
        bundle.writestr("sources.csv", tables.to_csv(report.data.source_table()))
    return out.getvalue()
