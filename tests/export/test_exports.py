import base64
import csv
import io
import json
import re
from html.parser import HTMLParser
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from core import read_table
from core.export import document, images, script, tables
from core.figures import chart
from core.registry import METHODS
from core.replication import scorecard
from core.reports import report_for
from tests.hostile_names import HOSTILE, hostile_data, hostile_report
from ui.exports import slide


class Parsed(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text, self.sources = set(), "", []
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.mark.filterwarnings("ignore:Glyph")  # pytest discards the exporter's own filter.
@pytest.mark.parametrize("page", METHODS)
def test_the_html_report_is_self_contained_and_keeps_names_as_text(page):
    report = hostile_report(page)
    parsed = Parsed(document.to_html(report))
    assert not parsed.tags & {"b", "i", "script", "link"}
    assert all(
        text in parsed.text for text in [*report.frame, "<i>.csv", report.citation, report.finding(), "Settings"]
    )
    assert parsed.sources and all(source.startswith("data:image/svg+xml;base64,") for source in parsed.sources)
    drawings = [ElementTree.fromstring(base64.b64decode(source.split(",")[1])) for source in parsed.sources]
    labels = " ".join(text for drawing in drawings for text in drawing.itertext())
    assert all(name in labels for name in report.frame)
    assert "<i>.csv: The rows were put in order of date" in parsed.text.partition("What was assumed")[2]


def test_csv_guards_formulas_and_keeps_full_precision():
    frame = pd.DataFrame({"=1+1": [-1 / 3, np.nan], "@x": ["+cmd", "-2.5"]}, pd.Index(["-a", "b"], name="+i"))
    assert list(csv.reader(io.StringIO(tables.to_csv(frame)))) == [
        ["'+i", "'=1+1", "'@x"],
        ["'-a", repr(-1 / 3), "'+cmd"],
        ["b", "", "-2.5"],
    ]


@pytest.mark.parametrize("freq", ["D", "W-WED", "M", "Q", "Y", None])
def test_tidy_csv_reads_back(freq):
    index = pd.period_range("1900-01-03", periods=40, freq=freq) if freq else pd.RangeIndex(1, 41)
    frame = pd.DataFrame(np.random.default_rng(0).standard_normal((40, 5)), index, HOSTILE)
    again = read_table(tables.tidy_csv(frame).encode()).data
    pd.testing.assert_frame_equal(again, frame, check_names=False, check_index_type=False, check_exact=True)


@pytest.mark.parametrize("freq", ["D", "W-WED", "2W-FRI", "M", "6M", "Q-MAR", "Y", "5Y"])
def test_the_script_restores_the_dates(freq, tmp_path):
    frame = pd.DataFrame({"π": np.arange(30.0)}, pd.period_range("1900-01-03", periods=30, freq=freq))
    (tmp_path / "data.csv").write_text(tables.tidy_csv(frame), encoding="utf-8")
    names = {"__file__": str(tmp_path / "reproduce.py")}
    report = SimpleNamespace(page="cotrend", frame=frame, script=lambda: ["pass"], data=hostile_data(1))
    exec(script.to_script(report), names)
    pd.testing.assert_frame_equal(names["data"], frame, check_names=False)


def test_thinning_keeps_spikes_and_ends():
    values = np.zeros(100_000)
    values[[31_415, 77_777]] = 9, -4
    trace = chart.line(np.arange(100_000), values)
    assert len(trace["x"]) <= chart.MAX_POINTS + 2
    assert {0, 31_415, 77_777, 99_999} <= set(trace["x"])


@pytest.mark.parametrize(("paper", "count"), [("bierens", 6), ("mueller-watson", 2), ("hallman", 15), ("aoki", 3)])
def test_every_figure_of_each_paper_can_be_saved(paper, count):
    gallery = scorecard.PAPERS[paper].gallery()
    assert len({item.number for item in gallery}) == count
    for item in gallery:
        assert ElementTree.fromstring(images.to_image(item.draw(), "svg")).tag.endswith("svg")


def test_a_heat_maps_legend_is_saved_below_its_cells():
    traces = [chart.heatmap([1, 2], [1, 2], [[0, 1], [2, 3]]), chart.points([1], [1], "Infeasible")]
    drawing = ElementTree.fromstring(images.to_image(chart.chart(traces, title="", x="Lags"), "svg"))
    depth = {text.text: float(text.get("y", 0)) for text in drawing.iter("{http://www.w3.org/2000/svg}text")}
    assert depth["Infeasible"] > depth["Lags"]


def test_named_ticks_are_saved():
    figure = chart.chart([chart.points([1, 2], [0, -1])], title="")
    figure.layout.yaxis.update(tickvals=[0, -1], ticktext=["R&amp;D", "Oil"])
    assert {"R&D", "Oil"} <= set(ElementTree.fromstring(images.to_image(figure, "svg")).itertext())


def test_a_slide_opens_at_the_pages_value_between_two_stops(monkeypatch):
    monkeypatch.setattr("core.reports.positions.stops", lambda spec: {98: "98", 103: "103"})
    page = slide.to_html(report_for("transformed")(hostile_data(2), {"window": 100}))
    data = json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])
    nodes = json.loads(data["positions"])
    assert data["value"] == 100
    assert [stop for stop, _ in data["stops"]] == [nodes[nodes[at]["value"]] for at in nodes[-1]] == [98, 100, 103]
