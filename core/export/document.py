"""A report as one self-contained HTML file, or as text for a terminal."""

import base64
from collections.abc import Iterator
from datetime import date
from html import escape

import plotly.graph_objects as go

from .. import __version__, periods, text
from ..figures.chart import title_of
from ..links import PAGES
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
    parts = [f"<h1>{title}</h1>", f'<p class="finding">{escape(report.finding())}</p>', "<ul>"]
    parts += [f"<li>{escape(line)}</li>" for line in _key_numbers(report)] + ["</ul>"]
    parts += [_html(Caution(warning)) for warning in report.data.warnings]
    for heading, section in report.sections().items():
        parts += [f"<h2>{escape(heading)}</h2>", *map(_html, guarded(section))]
    parts += ["<h2>Data, settings and citation</h2>", *map(_html, provenance(report))]
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{title}: Long Run Lab</title>'
        f'<meta name="viewport" content="width=device-width"><style>{_CSS}{tables.TABLE_CSS}</style></head><body>\n'
        + "\n".join(parts)
        + "\n</body></html>\n"
    )


def to_text(report: Report) -> str:
    """The finding, the key numbers, the first section's tables and the sources."""
    lines = [report.finding(), "", *_key_numbers(report)]
    for block in [*guarded(next(iter(report.sections().values()))), *map(Caution, report.data.warnings)]:
        if isinstance(block, Table):
            lines += ["", block.title, block.frame.to_string(float_format=text.number, na_rep="")]
        elif isinstance(block, Caution):
            lines += ["", f"Warning: {block.text}"]
    return "\n".join([*lines, "", source_line(report), *report.data.notes])


def source_line(report: Report) -> str:
    return f"{periods.span(report.frame.index)}. {report.data.credit()}"


def provenance(report: Report) -> Iterator[Block]:
    sample = f"Sample: {periods.span(report.frame.index)}, {len(report.frame):,} observations."
    yield Table("Data", report.data.source_table(), " ".join([sample, *report.data.notes]))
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
