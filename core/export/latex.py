"""Laying out a table so that it fits a page of LaTeX's `article` class, at 10, 11 or 12 points.

In turn, until it fits: headings wrap, the type shrinks, text wraps, the type shrinks again, and the columns are dealt
into panels. A table too tall for a page becomes a longtable. Lengths are in points of the 10-point class.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .latex_text import LONGEST_WORD, is_transliterated, latex_text, word_widths

_TEXT_WIDTH = 345.0
#: Of 550, which leaves room for the caption and for the larger classes' taller lines.
_TALLEST_FLOAT = 390.0
#: The larger classes' type grows by 5% more than their text width.
_ALLOWANCE = 1.05
#: Ems. Text is not wrapped more tightly than this.
_PROSE = 5.5
_SPACE = 0.34


class _Size(NamedTuple):
    command: str
    em: float
    line: float
    padding: int


_SIZES = (_Size("", 10.0, 12.0, 6), _Size(r"\small", 9.25, 11.0, 4), _Size(r"\footnotesize", 8.5, 9.5, 3))
_SMALLEST = _Size(r"\scriptsize", 7.98, 8.0, 2)


@dataclass(frozen=True)
class _Column:
    """Widths are in ems: `least` wraps all that may wrap, `body` only the heading, and `whole` nothing."""

    heading: str
    cells: Sequence[str]
    numeric: bool
    least: float
    body: float
    whole: float

    @classmethod
    def measured(cls, heading: str, cells: Sequence[str], numeric: bool) -> "_Column":
        title, widest = _width(heading), max(map(_width, cells), default=0.0)
        head = max(_longest_word(heading), min(title / 3, LONGEST_WORD), 0.5)
        unbroken = max(map(_longest_word, cells), default=0.0)
        least = widest if numeric and widest < LONGEST_WORD else max(unbroken, min(widest, _PROSE))
        return cls(heading, cells, numeric, max(head, least), max(head, widest), max(head, widest, title))


@dataclass(frozen=True)
class _Panel:
    """Columns that stand side by side, and the ems that each is given."""

    columns: Sequence[_Column]
    widths: Sequence[float]
    size: _Size

    @classmethod
    def fitted(cls, columns: Sequence[_Column], size: _Size) -> "_Panel":
        """Spare room goes first to the cells that would wrap, and then to the headings."""
        widths = [column.least for column in columns]
        for wanted in ([column.body for column in columns], [column.whole for column in columns]):
            widths = _grown(widths, wanted, _room(len(columns), size))
        return cls(columns, widths, size)

    @property
    def wraps(self) -> bool:
        return any(width < column.body for column, width in zip(self.columns, self.widths, strict=True))

    def height(self) -> float:
        lines = [
            [
                math.ceil(1.3 * ems / width) if (ems := _width(cell)) > width else 1
                for cell in (each.heading, *each.cells)
            ]
            for each, width in zip(self.columns, self.widths, strict=True)
        ]
        return 25 + sum(max(row) * self.size.line + 3 * self.wraps for row in zip(*lines, strict=True))

    def source(self, *, fixed: bool = False) -> tuple[str, list[str], list[str]]:
        """The column specification, the heading between its rules, and the rows. `fixed` states every width."""
        kinds, headings, cells = [], [], []
        for column, width in zip(self.columns, self.widths, strict=True):
            length = rf"{width * self.size.em * _ALLOWANCE / _TEXT_WIDTH:.3f}\textwidth"
            ragged = r"\raggedleft" if column.numeric else r"\raggedright"
            wraps, folds = width < column.body, width < _width(column.heading)
            natural = "r" if column.numeric else "l"
            kinds.append(rf">{{{ragged}\arraybackslash}}p{{{length}}}" if wraps or fixed else natural)
            heading = latex_text(column.heading, breakable=folds)
            headings.append(rf"\parbox[b]{{{length}}}{{{ragged}\strut {heading}\strut}}" if folds else heading)
            cells.append([latex_text(cell, breakable=wraps) for cell in column.cells])
        end = r" \\ \addlinespace[3pt]" if self.wraps else r" \\"
        rows = [" & ".join(row) + end for row in zip(*cells, strict=True)]
        return f"@{{}}{''.join(kinds)}@{{}}", [r"\toprule", " & ".join(headings) + r" \\", r"\midrule"], rows


def table(
    header: Sequence[str], rows: Sequence[Sequence[str]], numeric: Sequence[bool], labels: int, caption: str
) -> str:
    """Formatted cells as LaTeX, under a comment that names the packages. The first `labels` columns name the rows."""
    columns = [_Column.measured(name, [row[i] for row in rows], numeric[i]) for i, name in enumerate(header)]
    panels = _panels(columns or [_Column.measured("", [], False)], labels)
    size = panels[0].size
    style = [rf"{size.command}\setlength{{\tabcolsep}}{{{size.padding}pt}}"] if size.command else []
    title = latex_text(caption, breakable=True)
    long = sum(panel.height() for panel in panels) + 12 * _width(caption) / 28 > _TALLEST_FLOAT
    packages = ["booktabs", *["array"] * (long or any(panel.wraps for panel in panels)), *["longtable"] * long]
    comments = [rf"% Needs \usepackage{{{', '.join(packages)}}}"]
    if any(map(is_transliterated, [caption, *header, *(cell for row in rows for cell in row)])):
        comments.append("% Characters for which pdflatex has no font are transliterated. The CSV export keeps them.")
    return "\n".join([*comments, *(_long if long else _float)(panels, title, style), ""])


def _float(panels: Sequence[_Panel], title: str, style: list[str]) -> list[str]:
    lines = [r"\begin{table}[htbp]", r"\centering", rf"\caption{{{title}}}", r"\smallskip", *style]
    for number, panel in enumerate(panels):
        kinds, head, rows = panel.source()
        lines += [r"\par\bigskip"] if number else []
        lines += [rf"\begin{{tabular}}{{{kinds}}}", *head, *rows, r"\bottomrule", r"\end{tabular}"]
    return [*lines, r"\end{table}"]


def _long(panels: Sequence[_Panel], title: str, style: list[str]) -> list[str]:
    lines = [r"\begingroup", *style]
    continued = r"\caption[]{(continued)} \\"
    for number, panel in enumerate(panels):
        # With natural widths, a longtable lines up only after several runs of LaTeX.
        kinds, head, rows = panel.source(fixed=True)
        lines += [r"\addtocounter{table}{-1}"] if number else []
        lines += [rf"\begin{{longtable}}{{{kinds}}}", continued if number else rf"\caption{{{title}}} \\"]
        lines += [*head, r"\endfirsthead", continued, *head, r"\endhead", r"\bottomrule", r"\endfoot"]
        lines += [*rows, r"\end{longtable}"]
    return [*lines, r"\endgroup"]


def _panels(columns: Sequence[_Column], labels: int) -> list[_Panel]:
    for size in _SIZES:
        if sum(column.body for column in columns) <= _room(len(columns), size):
            return [_Panel.fitted(columns, size)]

    for size in (_SIZES[-1], _SMALLEST):
        if _fit(columns, size):
            return [_Panel.fitted(columns, size)]
    size = _SIZES[-1]
    stub, rest = _stub(columns, labels, size)
    # The fewest panels of about equal numbers of columns. One column a panel always fits.
    for count in range(1, len(rest) + 1):
        groups = [[*stub, *rest[i * len(rest) // count : (i + 1) * len(rest) // count]] for i in range(count)]
        if all(_fit(group, size) for group in groups):
            break
    return [_Panel.fitted(group, size) for group in groups]


def _stub(columns: Sequence[_Column], labels: int, size: _Size) -> tuple[Sequence[_Column], Sequence[_Column]]:
    """What every panel repeats, and the rest: the first columns if they tell the rows apart, or else row numbers."""
    rows = len(columns[0].cells)
    for count in range(max(labels, 1), len(columns)):
        stub, rest = columns[:count], columns[count:]
        named = len(set(zip(*(column.cells for column in stub), strict=True))) == rows
        if named and (labels or not stub[0].numeric) and all(_fit([*stub, other], size) for other in rest):
            return stub, rest
    return [_Column.measured("Row", [str(row + 1) for row in range(rows)], True)], columns


def _fit(columns: Sequence[_Column], size: _Size) -> bool:
    return sum(column.least for column in columns) <= _room(len(columns), size)


def _room(count: int, size: _Size) -> float:
    """The ems that `count` columns may share. Half a point a column covers rounding."""
    return (_TEXT_WIDTH - 2 * size.padding * (count - 1) - count / 2) / (size.em * _ALLOWANCE)


def _grown(widths: list[float], wanted: list[float], room: float) -> list[float]:
    """Each width grown towards the one wanted. Room is shared equally among those that still need it."""
    grown, spare = list(widths), max(room - sum(widths), 0.0)
    for done, i in enumerate(sorted(range(len(widths)), key=lambda i: wanted[i] - widths[i])):
        grown[i] = min(wanted[i], widths[i] + spare / (len(widths) - done) + 1e-9)
        spare -= grown[i] - widths[i]
    return grown


def _width(text: str) -> float:
    words = word_widths(text)
    # TeX widens the space after punctuation.
    return sum(words) + _SPACE * max(len(words) - 1, 0) + 0.12 * sum(map(text.count, (". ", ": ", "? ", "! ")))


def _longest_word(text: str) -> float:
    return min(max(word_widths(text), default=0.0), LONGEST_WORD)
