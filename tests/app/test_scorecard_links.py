"""Each row of the scorecard links to a tab, and a table there, that shows its number."""

import html
import re
from decimal import Decimal
from functools import cache

import pytest

from core import links
from core.data.align import assemble
from core.examples import EXAMPLES
from core.export import tables
from core.replication import scorecard
from core.reports import report_for
from core.reports.blocks import Table, guarded


def shows(words, row):
    """Whether some number in `words` is ours, rounded no further than the paper's or than four digits."""
    printed = row.printed.removeprefix("< ")
    if row.printed.startswith("<"):
        return any(row.computed < float(bound) <= float(printed) for bound in re.findall(r"< ([\d.]+)", words))
    coarsest = max(10.0 ** Decimal(printed).as_tuple().exponent, abs(row.computed) / 1000)
    words = re.sub("− ?", "-", words)
    for digits in re.findall(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?", words):
        miss = abs(float(digits) - row.computed)
        if miss <= 0.5001 * min(10.0 ** Decimal(digits).as_tuple().exponent, coarsest):
            return True
    return False


def cells(markup):
    return html.unescape(re.sub("<.*?>", " ", markup))


@cache
def tab_of(page, query):
    """The blocks that a link opens, less the table's name."""
    query = {key: [value] for key, value in query}
    example, kind = query["example"][0], report_for(page)
    data = assemble(links.read_selection(query, EXAMPLES[example].selection)[0])
    specs = kind.fitted_settings(data.frame, example)
    values = {key: spec.parse(query[key][0]) if key in query else spec.default for key, spec in specs.items()}
    return list(guarded(kind(data, values, example=example).sections()[query["tab"][0]]))


@pytest.mark.parametrize("paper", scorecard.PAPERS)
def test_an_empirical_rows_link_shows_its_number(paper):
    missing = []
    for row in (row for row in scorecard.rows(paper) if not row.simulated):
        query = links.link_query(row.link)
        title = query.pop("table", "")
        blocks = tab_of(row.link.page, tuple(query.items()))
        if row.computed is None:
            assert any("no step-two model" in getattr(block, "text", "") for block in blocks)
            continue
        if title:
            (table,) = (block for block in blocks if isinstance(block, Table) and block.title.startswith(title))
        words = cells(tables.to_html(table.frame)) if title else " ".join(b for b in blocks if isinstance(b, str))
        if not shows(words, row):
            missing.append((row.item, row.computed))
    assert not missing


@pytest.mark.parametrize("paper", ["bierens", "mueller-watson", "hallman"])
def test_a_simulated_rows_link_opens_its_table(visit, paper):
    views = {}
    for row in (row for row in scorecard.rows(paper) if row.simulated):
        views.setdefault((row.link.page, row.link.settings["table"]), []).append(row)
    for (page, title), rows in views.items():
        app = visit(page, **links.link_query(rows[-1].link))
        assert "could not be used" not in app.words and (page != "bounds" or not app.numbers)
        (table,) = (cells(each.proto.body) for each in app.get("html") if 'id="lrl-linked"' in each.proto.body)
        assert table.strip().startswith(title)
        assert not [row.item for row in rows if not shows(table, row) or row.printed not in table]


def test_published_values_keep_their_digits(visit):
    page = visit("replication", paper="mueller-watson")
    assert any(">0.020<" in each.proto.body for each in page.get("html"))
