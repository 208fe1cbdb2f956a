"""A report as one self-contained HTML file, or as text for a terminal."""

import base64
from collections.abc import Iterator
from datetime import date
from html import escape

import pandas as pd
import plotly.graph_objects as go

from .. import __version__, text
from .._inputs import periods
from ..errors import DataError, InfeasibleError
from ..figures.chart import title_of
from ..registry import PAGES
from ..reports.base import Report
from ..reports.blocks import Block, Caution, Note, Table, guarded
from . import images, tables

_CSS = """
body { font-family: system-ui, sans-serif; line-height: 1.5; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
img { max-width: 100%; }
.finding { font-size: 1.2rem; border-left: 4px solid #1380c4; padding-left: 1rem; }
.note { color: #555; font-size: .9rem; }
.caution { background: #fff4d6; padding: .6rem 1rem; }
"""


def to_html(report: Report) -> str:
    """Every section, then the sources, settings and citation. It holds no script and loads nothing."""
    title = escape(PAGES[report.page].title)
    parts = [f"<h1>{title}</h1>", *_headline(report)]
    parts += map(_html, [*filter(None, [verdict_line(report)]), *map(Caution, top_warnings(report))])
    for heading, section in report.sections().items():
        parts += [f"<h2>{escape(heading)}</h2>", *map(_html, guarded(section))]
    parts += ["<h2>Data, settings and citation</h2>", *map(_html, [*report.about_data(), *provenance(report)])]
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{title}: Long Run Lab</title>'
        f'<meta name="viewport" content="width=device-width"><style>{_CSS}{tables.TABLE_CSS}</style></head><body>\n'
        + "\n".join(parts)
        + "\n</body></html>\n"
    )


def _headline(report: Report) -> list[str]:
    try:
        finding, numbers = report.finding(), _key_numbers(report)
    except (DataError, InfeasibleError) as error:
        return [_html(Caution(str(error)))]
    return [f'<p class="finding">{escape(finding)}</p>', "<ul>", *(f"<li>{escape(n)}</li>" for n in numbers), "</ul>"]


def to_text(report: Report) -> str:
    """What the page's first tab says: the finding, the key numbers, every sentence and table, and the sources."""
    paragraphs = [report.finding(), "\n".join(_key_numbers(report)), verdict_line(report)]
    for block in [*map(Caution, top_warnings(report)), *report.printed_blocks(), *report.data_notes()]:
        if isinstance(block, Table):
            table = block.frame.to_string(float_format=text.number, na_rep="")
            paragraphs.append("\n".join(filter(None, [block.title, table, block.note])))
        elif isinstance(block, Note | Caution):
            paragraphs.append(f"Warning: {block.text}" if isinstance(block, Caution) else block.text)
        elif isinstance(block, str):
            paragraphs.append(block)
    return "\n\n".join(filter(None, [*paragraphs, "\n".join([source_line(report), *report.data.notes])]))


def top_warnings(report: Report) -> list[str]:
    """Everything that a page shows above its finding."""
    return [*report.data.warnings, *report.advice]


def cautions(report: Report) -> list[str]:
    """The warnings about the series and the result, as opposed to those about reading the data."""
    own = [block.text for block in report.printed_blocks() if isinstance(block, Caution)]
    return [*report.advice, *map(" ".join, report.data_cautions()), *own]


def verdict_line(report: Report) -> str:
    """Both parts of the answer, beside a method's own finding."""
    if not report.shows_verdict:
        return ""
    try:
        gap = report.verdict().short
    except DataError as error:
        gap = f"No verdict. {error}"
    return f"{report.correlation_line()} {gap}".strip()


def source_line(report: Report) -> str:
    return f"{periods.span(report.frame.index)}. {report.data.credit()}"


def assumptions(report: Report) -> list[str]:
    """What was assumed in reading the user's files, and in putting the series together."""
    from_files = [note for source in report.data.sources for note in source.assumed]
    return list(dict.fromkeys([*from_files, *report.data.notes]))


def provenance(report: Report) -> Iterator[Block]:
    sample = f"Sample: {periods.span(report.frame.index)}, {len(report.frame):,} observations."
    yield Table("Data", report.data.source_table(), sample)
    if assumed := assumptions(report):
        yield Table("What was assumed", pd.DataFrame({"In reading and joining the series": assumed}))
    yield Table("Settings", report.settings_table())
    yield f"Method: {report.citation}"
    yield f"Computed with Long Run Lab {__version__} on {date.today()}."
    if any("FRED" in source.origin for source in report.data.sources):
        from ..data.fred import NOTICE, TERMS_URL

        yield Note(f"{NOTICE} Terms: {TERMS_URL}")


def _key_numbers(report: Report) -> list[str]:
    return [
        f"{number.label}: {number.value}"
        + (f" (published: {'; '.join(filter(None, [number.published, number.why]))})" if number.published else "")
        for number in report.numbers()
    ]


def _html(block: Block) -> str:
    if isinstance(block, go.Figure):
        svg = base64.b64encode(images.to_image(block, "svg")).decode()
        return f'<p><img alt="{escape(title_of(block))}" src="data:image/svg+xml;base64,{svg}"></p>'
    if isinstance(block, Table):
        note = _html(Note(block.note)) if block.note else ""
        return f"<h3>{escape(block.title)}</h3>{tables.to_html(block.frame)}{note}"
    if isinstance(block, Note | Caution):
        return f'<p class="{type(block).__name__.lower()}">{escape(block.text)}</p>'
    return f"<p>{escape(block)}</p>"
