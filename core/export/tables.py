"""A table as CSV, LaTeX or HTML."""

import csv
import html
import io
import re
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from .. import periods, text

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
#: Marks a cell that is too short to be worth wrapping.
_SHORT = ' class="s"'
_LATEX = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", "\n": " ", "\r": " "},
    **{"−": "$-$", "×": r"$\times$", "±": r"$\pm$", "∞": r"$\infty$", "≤": r"$\le$", "≥": r"$\ge$", "∪": r"$\cup$"},
    **{"²": "$^2$", "′": "$'$", "√": r"$\surd$", "‖": r"$\|$", "Δ": r"$\Delta$", "Σ": r"$\Sigma$", "Λ": r"$\Lambda$"},
    **{
        letter: f"$\\{name}$"
        for letter, name in zip(
            "αβγθλξρστφχωΠΦ",
            "alpha beta gamma theta lambda xi rho sigma tau phi chi omega Pi Phi".split(),  # noqa: SIM905
            strict=True,
        )
    },
}


def to_csv(frame: pd.DataFrame) -> str:
    """Numbers at full precision. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    flat = _flat(frame)
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_csv_cell, flat.columns))
    writer.writerows(zip(*(map(_csv_cell, column.tolist()) for _, column in flat.items()), strict=True))
    return out.getvalue()


def tidy_csv(frame: pd.DataFrame) -> str:
    """Series as the file reader gives them: a date or row column, then one column a series."""
    return to_csv(frame.rename_axis("date" if isinstance(frame.index, pd.PeriodIndex) else "row"))


def to_latex(frame: pd.DataFrame, caption: str = "") -> str:
    """A table environment that needs the booktabs package."""
    header, rows, numeric = _formatted(frame)
    lines = [" & ".join(map(latex_text, row)) + r" \\" for row in (header, *rows)]
    alignment = "".join("r" if right else "l" for right in numeric)
    body = [r"\toprule", lines[0], r"\midrule", *lines[1:], r"\bottomrule"]
    head = [
        r"\begin{table}",
        r"\centering",
        rf"\caption{{{latex_text(caption)}}}",
        rf"\begin{{tabular}}{{{alignment}}}",
    ]
    return "\n".join([*head, *body, r"\end{tabular}", r"\end{table}", ""])


def to_html(frame: pd.DataFrame, markup: Mapping[str, Callable[[str], str]] | None = None) -> str:
    """An HTML table of class "lrl". `markup` maps a heading to a function that builds, and escapes, its cells."""
    header, rows, numeric = _formatted(frame)
    builders = [(markup or {}).get(name, html.escape) for name in header]
    styles = [' class="n"' if right else "" for right in numeric]
    head = "".join(f"<th{style}>{html.escape(name)}</th>" for name, style in zip(header, styles, strict=True))
    body = "".join(
        "<tr>"
        + "".join(
            f"<td{style or _SHORT * (len(cell) < 20)}>{build(cell)}</td>"
            for cell, style, build in zip(row, styles, builders, strict=True)
        )
        + "</tr>"
        for row in rows
    )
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
"""


def latex_text(value: str) -> str:
    return "".join(_LATEX.get(sign, sign) for sign in value)


def file_name(title: str, extension: str) -> str:
    """A short, safe file name for a title."""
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
