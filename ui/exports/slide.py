"""A page's first figures with their live slider, as one HTML file that needs no network."""

import base64
import json
from html import escape
from pathlib import Path
from string import Template

from plotly.offline import get_plotlyjs

from core.export import document
from core.registry import PAGES
from core.reports.base import Report
from core.reports.blocks import Note
from core.reports.positions import LIVE, pack, stops_with

from ..layout import chart
from ..settings import live


def to_html(report: Report) -> str:
    """The slider starts at the report's setting. The dashboard's own scripts draw everything."""
    key = LIVE[report.page]
    spec, value = report.specs[key], report.values[key]
    labels = stops_with(spec, value)
    data = {
        "label": spec.label,
        "stops": list(labels.items()),
        "value": value,
        "positions": pack(report, values=labels),
    }
    usual = report.fitted_settings(report.data.frame)
    changed = [
        f"{other.label}: {other.shown(report.values[name])}."
        for name, other in report.specs.items()
        if name != key and report.values[name] not in ("", usual[name].default)
    ]
    notes = [
        *document.top_warnings(report),
        " ".join([document.source_line(report), *changed]),
        f"Method: {report.citation}",
        *(block.text for block in document.provenance(report) if isinstance(block, Note)),
    ]
    return Template(Path(__file__).with_suffix(".html").read_text(encoding="utf-8")).substitute(
        title=escape(f"{PAGES[report.page].title}: {', '.join(map(str, report.frame.columns))}"),
        label=escape(spec.label),
        notes="".join(f"<p>{escape(note)}</p>" for note in notes),
        css=chart.CSS + live.CSS,
        # With no "<" in it, no name can end the script element.
        data=json.dumps(data).replace("<", "\\u003c"),
        plotly=get_plotlyjs(),
        chart=base64.b64encode(chart.SCRIPT.encode()).decode(),
        live=base64.b64encode(live.SCRIPT.encode()).decode(),
    )
