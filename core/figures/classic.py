"""Figures of the classic tests."""

import plotly.graph_objects as go

from ..classic._ardl import ArdlBounds
from ..classic._unit_roots import TESTS, UnitRoots
from ..classic.cointegration import CointegrationTest
from ..classic.pretests import Pretests
from ..errors import DataError
from .chart import COLOURS, bars, chart, line


def tested_gap(test: CointegrationTest) -> go.Figure:
    """The combination whose stability a classic test judged."""
    if test.gap is None:
        raise DataError("This result holds no series to draw. Run the test on data.")
    title = f"The combination that the {test.method} test judges"
    return chart([line(test.gap.index, test.gap)], title=title, y="Standard deviations", hlines={0: ""})


def pretest_pvalues(tests: Pretests) -> go.Figure:
    """Each series' three p-values."""
    nulls = {"ADF p-value": "ADF (null: unit root)", "PP p-value": "Phillips-Perron (null: unit root)"}
    nulls["KPSS p-value"] = "KPSS (null: stationary)"
    table = tests.table
    traces = [bars(table.index, table[key], name, colour=COLOURS[i]) for i, (key, name) in enumerate(nulls.items())]
    return chart(traces, title="Unit-root and stationarity tests", y="p-value", hlines={0.05: "5%"})


def unit_root_pvalues(tests: UnitRoots) -> go.Figure:
    """The four p-values of each series' levels."""
    pvalues = tests.table["Levels, p-value"]
    traces = []
    for colour, test in zip(COLOURS, TESTS, strict=False):
        each, null = pvalues.xs(test, level="Test"), "stationary" if test == "KPSS" else "unit root"
        traces.append(bars(each.index, each, f"{test} (null: {null})", colour=colour))
    return chart(traces, title="Tests of the levels", y="p-value", hlines={0.05: "5%"})


def ardl_gap(test: ArdlBounds) -> go.Figure:
    """How far the left-hand series stands from the level that the long-run coefficients imply."""
    title = "The gap that the ARDL model implies"
    return chart([line(test.gap.index, test.gap)], title=title, y=f"In units of {test.gap.name}", hlines={0: ""})
