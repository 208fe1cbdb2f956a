"""Long tables: which columns say to what series a row belongs."""

import unicodedata
from collections import Counter
from collections.abc import Callable

import numpy as np
import pandas as pd

from ..._inputs.arrays import Ints
from ..._inputs.parsing import vocabulary
from ..._inputs.parsing.vocabulary import says
from .numbers import WHOLE, Numbers
from .sheet import filled_down, texts


def find(
    numbers: Numbers,
    rows: Ints,
    when: Ints,
    headings: list[str],
    values: list[int],
    others: list[int],
    timed: bool = False,
) -> tuple[list[int], Ints, list[str]]:
    """The key columns, each row's series as a number, and the series' names.

    `when` identifies the rows' dates. Keys are sought from left to right among the text columns `others`, then among
    the whole-number columns of `values`, and a column is taken if it tells apart rows with the same date. Rows
    that are `timed` within the day share dates anyway, so there only a heading makes a number a key.
    """
    when = pd.factorize(when)[0]
    if timed:
        values = [column for column in values[:-1] if says(vocabulary.IDENTIFIER, headings[column])] + values[-1:]
    found = _search(numbers, rows, when, headings, values, others, _one_spelling)
    if found[0] and (told_apart := _crossed(found[1], when).max()) + 1 < len(rows):
        exact = _search(numbers, rows, when, headings, values, others, list)
        return exact if _crossed(exact[1], when).max() > told_apart else found
    return found


def _one_spelling(cells: list[str]) -> list[str]:
    """Keys that differ only in case, Unicode form or a final point take their commonest spelling."""
    usual: dict[str, str] = {}
    spelling = {
        text: usual.setdefault(unicodedata.normalize("NFKC", text).casefold().rstrip("."), text)
        for text, _ in Counter(cells).most_common()
    }
    return [spelling[text] for text in cells]


def _search(
    numbers: Numbers,
    rows: Ints,
    when: Ints,
    headings: list[str],
    values: list[int],
    others: list[int],
    spell: Callable[[list[str]], list[str]],
) -> tuple[list[int], Ints, list[str]]:
    series = np.zeros(len(rows), dtype=np.int64)
    told_apart = when.max() + 1
    is_long = told_apart <= 0.8 * len(rows)
    chosen: dict[int, list[str]] = {}
    has_value = any(says(vocabulary.VALUE, headings[column]) for column in values)
    codes = [
        column
        for column in (values[:-1][:20] if is_long else [])
        if says(vocabulary.IDENTIFIER, headings[column]) or (numbers.kinds[rows, column] == WHOLE).all()
    ]
    for column in others + codes:
        named = says(vocabulary.IDENTIFIER, headings[column])
        if says(vocabulary.FLAG, headings[column]) or says(vocabulary.VALUE, headings[column]):
            continue
        if not (is_long or (named and has_value) or says(vocabulary.SERIES, headings[column])) or (
            told_apart == len(rows) and (not named or column in codes)
        ):
            continue
        cells = spell(texts(numbers.cells[rows, column]))
        if cells[0] and 2 * cells.count("") > len(cells):
            cells = filled_down(cells)
        finer = _crossed(series, pd.factorize(np.array(cells, dtype=object))[0])
        count = _crossed(finer, when).max() + 1
        if column in codes:
            # A numeric code must leave series of some length that fill their dates, as a column of values would not.
            takes = count > told_apart and (named or (finer.max() + 1) * (when.max() + 1) <= 1.5 * len(rows))
        else:
            # A column of remarks would leave a series for nearly every row.
            takes = (count > told_apart or (named and finer.max() > series.max())) and finer.max() + 1 <= 0.75 * len(
                rows
            )
        if takes:
            series, told_apart, chosen[column] = finer, count, cells
    first_rows = np.unique(series, return_index=True)[1].tolist()
    labelled = {
        column: f"{headings[column]} " if column in codes and (numbers.kinds[rows, column] >= WHOLE).all() else ""
        for column in chosen
    }
    names = [" ".join(labelled[key] + cells[row] for key, cells in chosen.items() if cells[row]) for row in first_rows]
    return list(chosen), series, names


def _crossed(first: Ints, second: Ints) -> Ints:
    return pd.factorize(first * (second.max() + 1) + second)[0]


def attributes(numbers: Numbers, rows: Ints, series: Ints, headings: list[str], values: list[int]) -> list[int]:
    """The numeric columns that only describe a series: constant codes, and any constant beside a "value" column."""
    rest = [column for column in values if not says(vocabulary.VALUE, headings[column])]
    if len(rest) == len(values):
        rest = [column for column in values[:-1] if says(vocabulary.IDENTIFIER, headings[column])]
    varies = pd.DataFrame(numbers.values[:, rest][rows]).groupby(series).nunique().max() > 1
    return [column for column, changes in zip(rest, varies, strict=True) if not changes]
