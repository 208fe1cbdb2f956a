"""A table as CSV, LaTeX or HTML."""

import csv
import html
import io
import re
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from .. import text
from .._inputs import periods
from . import latex

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
#: Marks a cell that is too short to be worth wrapping.
_SHORT = ' class="s"'


def to_csv(frame: pd.DataFrame) -> str:
    """Numbers at full precision. Text that a spreadsheet would run as a formula gets a leading apostrophe.

    Parameters
    ----------
    frame : DataFrame
        The table. Its index is written unless it merely counts rows.

    Examples
    --------
    >>> import pandas as pd
    >>> from longrunlab.core.export import tables
    >>> tables.to_csv(pd.DataFrame({"=x": [0.5]})).split()
    ["'=x", '0.5']
    """
    flat = _flat(frame)
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_csv_cell, flat.columns))
    writer.writerows(zip(*(map(_csv_cell, column.tolist()) for _, column in flat.items()), strict=True))
    return out.getvalue()


def tidy_csv(frame: pd.DataFrame) -> str:
    """Series as the file reader gives them: a date or row column, then one column a series.

    Parameters
    ----------
    frame : DataFrame
        Series on a ``PeriodIndex``, or undated.

    Examples
    --------
    >>> from longrunlab import core
    >>> from longrunlab.core.export import tables
    >>> tables.tidy_csv(core.load("GDP").to_frame("GDP")).split()[0]
    'date,GDP'
    """
    return to_csv(frame.rename_axis("date" if isinstance(frame.index, pd.PeriodIndex) else "row"))


def to_latex(frame: pd.DataFrame, caption: str = "") -> str:
    r"""A table that pdflatex fits on a page of the ``article`` class. Its first line names the packages that it needs.

    Parameters
    ----------
    frame : DataFrame
        The table.
    caption : str, optional
        Plain text.

    Examples
    --------
    >>> import pandas as pd
    >>> from longrunlab.core.export import tables
    >>> print(tables.to_latex(pd.DataFrame({"π": [0.5]}), "Inflation").splitlines()[0])
    % Needs \usepackage{booktabs}
    """
    header, rows, numeric = _formatted(frame)
    return latex.table(header, rows, numeric, len(header) - frame.shape[1], caption)


def to_html(frame: pd.DataFrame, markup: Mapping[str, Callable[[str], str]] | None = None) -> str:
    """An HTML table of class "lrl".

    Parameters
    ----------
    frame : DataFrame
        The table.
    markup : mapping, optional
        For a heading, a function that builds, and escapes, its cells.

    Examples
    --------
    >>> import pandas as pd
    >>> from longrunlab.core.export import tables
    >>> "a &lt; b" in tables.to_html(pd.DataFrame({"a < b": [1]}))
    True
    """
    header, rows, numeric = _formatted(frame)
    builders = [(markup or {}).get(name, html.escape) for name in header]
    styles = [' class="n"' if right else "" for right in numeric]
    head = "".join(f"<th{style}>{html.escape(name)}</th>" for name, style in zip(header, styles, strict=True))

    def cell(content: str, column: int) -> str:
        style = styles[column] or (_SHORT if len(content) < 20 else "")
        return f'<td{style} data-label="{html.escape(header[column])}">{builders[column](content)}</td>'

    body = "".join(f"<tr>{''.join(map(cell, row, range(len(row))))}</tr>" for row in rows)
    return (
        f'<div class="lrl-scroll"><table class="lrl"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'
    )


TABLE_CSS = """
.lrl-scroll { overflow-x: auto; }
table.lrl { border-collapse: collapse; font-size: .95rem; font-variant-numeric: tabular-nums; }
table.lrl th, table.lrl td { padding: .3rem .75rem; text-align: left; vertical-align: top;
  border-bottom: 1px solid rgba(128, 128, 128, .3); }
table.lrl th { border-bottom-width: 2px; vertical-align: bottom; }
table.lrl .n { text-align: right; min-width: 5.2rem; }
table.lrl td:not([class]) { min-width: 11rem; }
table.lrl td.n, table.lrl td.s { white-space: nowrap; }
/* On a phone no number may lie off screen: cells wrap, and a row of four or more becomes a card of labelled cells. */
@media (max-width: 640px) {
  table.lrl :is(th, td, td.n, td.s, td:not([class]), .n) { min-width: 0 !important; padding-inline: .4rem; }
  table.lrl td.s, table.lrl td:not([class]) { white-space: normal; overflow-wrap: anywhere; }
  table.lrl:has(th:nth-child(4)) {
    width: 100%;
    thead, td:empty { display: none; }
    tr { display: flex; flex-wrap: wrap; padding-block: .3rem; border-bottom: 1px solid rgba(128, 128, 128, .4); }
    td { border: 0; padding-block: .15rem; text-align: left; }
    td:not([class]), td:first-child { flex-basis: 100%; }
    td:first-child { font-weight: 600; }
    td::before { content: attr(data-label); display: block; font-size: .8rem; font-weight: 400; opacity: .75; }
  }
}
"""


def file_name(title: str, extension: str) -> str:
    """A short, safe file name for a title.

    Parameters
    ----------
    title : str
        Any text.
    extension : str
        Without the dot.

    Examples
    --------
    >>> from longrunlab.core.export import tables
    >>> tables.file_name("Table 3: power", "tex")
    'table-3-power.tex'
    """
    return f"{re.sub('[^a-z0-9]+', '-', title.lower()).strip('-')[:60] or 'export'}.{extension}"


def _flat(frame: pd.DataFrame) -> pd.DataFrame:
    """Text headings, with the index as the first columns unless it merely counts rows."""
    columns = [" ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name) for name in frame.columns]
    flat = frame.set_axis(columns, axis=1).reset_index(drop=True)
    index = frame.index
    if isinstance(index, pd.RangeIndex) and index.name is None:
        return flat
    for level in reversed(range(index.nlevels)):
        values = index.get_level_values(level)
        shown = periods.labels(values) if isinstance(values, pd.PeriodIndex) else values
        flat.insert(0, str(values.name or ""), shown, allow_duplicates=True)
    return flat


def _csv_cell(value: object) -> str:
    if isinstance(value, float):
        return "" if np.isnan(value) else repr(float(value))
    if isinstance(value, str):
        plain_number = re.fullmatch(r"-[\d.]+(e[-+]?\d+)?", value)
        return "'" + value if value.lstrip(" ").startswith(_FORMULA_START) and not plain_number else value
    return "" if value is None or value is pd.NA else str(value)


def _formatted(frame: pd.DataFrame) -> tuple[list[str], list[list[str]], list[bool]]:
    flat = _flat(frame)
    labels = flat.shape[1] - frame.shape[1]
    columns = [[_shown(value, name) for value in column.tolist()] for name, column in flat.items()]
    numeric = [i >= labels and pd.api.types.is_numeric_dtype(kind) for i, kind in enumerate(flat.dtypes)]
    return list(flat.columns), [list(row) for row in zip(*columns, strict=True)], numeric


def _shown(value: object, heading: str) -> str:
    if value is None or value is pd.NA or (isinstance(value, float) and np.isnan(value)):
        return ""
    if isinstance(value, float):
        return text.pvalue(value) if heading.endswith("p-value") else text.number(value, 5 if heading in _FINE else 4)
    return str(value)


#: Columns that are compared digit by digit.
_FINE = {"Published", "Ours", "R²"}
