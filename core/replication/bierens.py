"""Bierens (1999) replicated: sections 8 to 10, and the critical values of Tables 1 and 2."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from .. import text
from ..cotrending import VarResponse, coefficient_set, cotrend, critical_value, pvalue, restriction_test, var_response
from ..cotrending.null import Trend
from ..examples import Loader, example_frame
from ..figures import cotrending as figures
from ..links import Link
from ._shown import CORRELATIONS, DURATION, PAPERS_TABLES, significant_periods
from .rows import Finding, GalleryItem, Measured, Row, compare, judged, published, shown_in
from .vintages import Vintages

PAPER = "Bierens (1999)"
CITATION = (
    "Bierens, H. J. (1999). Nonparametric Nonlinear Co-Trending Analysis, With an Application to Interest and "
    "Inflation in the U.S. Working paper, Pennsylvania State University, version of 17 February 1999."
)
SLIPS = (
    "The eigenvector entry −0.772864 in equation (29) is probably a misprint of −0.722864.",
    "The eigenvalue problem in section 3 lacks its λ. Equation (19) is right.",
    "The test of a constant real rate is borderline at 10% in section 8, and section 10 calls its rejection at 10% "
    "slightly different. The two tests are algebraically the same.",
    "Section 5.2 simulates the null by regressing on all k components of F̂, and calls that consistent if k − 1 of them "
    "trend. The other is then noise, but a regressor all the same, and it lowers the critical values. The simulated "
    "null here uses only the directions that trend.",
)

_PUZZLE = Link("cotrend", "funds-rate", {"tab": "Price puzzle"})
_RANK_TESTS, _RELATIONS = ("Trends", "Rank tests"), ("Vectors", "Estimated relations")
_VECTORS = shown_in(Link("cotrend", "funds-rate"), "Vectors", "Generalized eigenvalues")
#: The tables of critical values, by the trend that is removed.
QUANTILE_TABLES: dict[Trend, str] = {
    "ct": "Table 1: critical values with a linear trend",
    "c": "Table 2: critical values without a trend",
}
_SHOCK = "An orthogonalised shock, and the band of two standard errors"
_GRID = "The paper searched a grid in steps of 0.1 and calls its limits approximate; ours solve the quadratic."


def rows(vintages: Vintages | None = None) -> list[Row]:
    """Sections 8 to 10 computed from the snapshot, then Tables 1 and 2."""
    return [*judged(PAPER, measure(), vintages), *_quantiles("ct"), *_quantiles("c")]


def measure(load: Loader = example_frame) -> list[Measured]:
    """The empirical numbers, on the data that `load` gives."""
    return [*_funds_rate(load), *_other_systems(load)]


def _funds_rate(load: Loader) -> Iterator[Measured]:
    paper, data, link = published("bierens")["funds-rate"], load("funds-rate"), Link("cotrend", "funds-rate")
    result = cotrend(data)
    tests, item = shown_in(link, *_RANK_TESTS), "Correlation of inflation and the funds rate"
    yield Measured(item, paper["correlation"], data.corr().iloc[0, 1], shown_in(link, "Series", CORRELATIONS))
    for i in range(2):
        yield Measured(f"Generalized eigenvalue {i + 1}", paper["eigenvalues"][i], result.eigenvalues[i], _VECTORS)
        yield Measured(f"Table 3: statistic for r = {i + 1}", paper["statistics"][i], result.statistics[i], tests)
    yield Measured("Table 3: co-trending vectors", paper["rank"], result.rank, tests)
    vectors = result.generalized_vectors
    misprint = "Probably a misprint of −0.722864."
    small = "The gap is 0.001 on a vector of length 1. Slightly different data are the likely cause."
    yield Measured("Equation (29): first eigenvector", paper["generalized"][0], vectors[1, 0], _VECTORS, cause=misprint)
    yield Measured("Equation (29): second eigenvector", paper["generalized"][1], vectors[0, 1], _VECTORS, cause=small)
    item = "Equation (30): inflation on the funds rate"
    yield Measured(item, paper["coefficients"][0], -result.vectors[1, 0], shown_in(link, *_RELATIONS))
    for level, limits in paper["sets"].items():
        (ours,) = coefficient_set(result, level=float(level)).intervals
        at = Link("cotrend", "funds-rate", {"tab": "Vectors", "level": level})
        for side, printed, limit in zip(("lower", "upper"), limits, ours, strict=True):
            yield Measured(f"{float(level):.0%} set for a: {side} limit", printed, limit, at, cause=_GRID)
    plain = _puzzle(data, 0)
    negative, duration = plain.first_negative, shown_in(link, "Price puzzle", DURATION)
    which = "The paper does not say which CPI or which band it means, and the month at which a curve crosses zero "
    which += "is sensitive to both. The cause is otherwise unknown."
    item = "Figure 4: months for which the lower band stays above zero"
    yield Measured(item, paper["significant_months"], significant_periods(plain), duration, which, _SHOCK)
    item = "Figure 4: last month before the response turns negative"
    yield Measured(item, paper["last_positive_month"], negative and negative - 1, duration, which, _SHOCK)


def _other_systems(load: Loader) -> Iterator[Measured]:
    paper = published("bierens")
    bill = -cotrend(load("t-bill")).estimate(1)[1, 0]
    rounded = 'The paper gives one figure, "about 0.88", for both the T-bill and the commercial paper rate.'
    link = shown_in(Link("cotrend", "t-bill"), *_RELATIONS)
    yield Measured("Inflation on the T-bill rate", paper["t-bill"]["coefficients"][0], bill, link, cause=rounded)
    oil, link = cotrend(load("oil")), shown_in(Link("cotrend", "oil"), *_RANK_TESTS)
    for r, (printed, ours) in enumerate(zip(paper["oil"]["statistics"], oil.statistics, strict=True), 1):
        yield Measured(f"Table 4: statistic for r = {r}", printed, ours, link)
    yield Measured("Table 4: co-trending vectors", paper["oil"]["rank"], oil.rank, link)
    for name, printed, ours in zip(oil.names, paper["oil"]["coefficients"], -oil.estimate(2)[2], strict=False):
        yield Measured(f"Equation (31): {name} on fuel inflation", printed, ours, shown_in(link, *_RELATIONS))


def quantile_table(trend: Trend) -> pd.DataFrame:
    """One of `QUANTILE_TABLES`. A cell reads "ours (published)"."""
    levels = published("bierens")["quantile_levels"]
    cells = [f"{row.computed:.4f} ({row.printed})" for row in _quantiles(trend)]
    table = pd.DataFrame(np.reshape(cells, (-1, len(levels))), columns=[f"{level:.0%} quantile" for level in levels])
    return table.set_axis(pd.RangeIndex(1, len(table) + 1, name="r"))


def _quantiles(trend: Trend) -> Iterator[Row]:
    paper, table = published("bierens"), QUANTILE_TABLES[trend].partition(":")[0]
    link = shown_in(Link("cotrend", "funds-rate", {"trend": trend}), PAPERS_TABLES, table)
    for r, printed_row in enumerate(paper["quantiles"][trend], 1):
        for level, printed in zip(paper["quantile_levels"], printed_row, strict=True):
            ours = critical_value(r, round(1 - level, 6), trend)
            density = (pvalue(0.98 * ours, r, trend) - pvalue(1.02 * ours, r, trend)) / (0.04 * ours)
            error = np.sqrt(level * (1 - level) / paper["quantile_draws"]) / density
            yield compare(PAPER, f"{table}: {level:.0%} quantile, r = {r}", printed, ours, link, error=error)


def _puzzle(data: pd.DataFrame, polynomials: int) -> VarResponse:
    return var_response(data.iloc[:, [1, 0]], polynomials=polynomials)


def gallery(load: Loader = example_frame) -> list[GalleryItem]:
    data, link, item = load("funds-rate"), Link("cotrend", "funds-rate"), partial(GalleryItem, PAPER)
    series = {"tab": "Series"}

    def response(which: int) -> "figures.go.Figure":
        return figures.responses(_puzzle(data, 0), _puzzle(data, 20), unit="Months")[which]

    return [
        item("1", "The data", lambda: figures.standardised(data), Link("cotrend", "funds-rate", series)),
        item("2", "Rescaled F̂", lambda: figures.partial_sums(cotrend(data)), link),
        item("3", "Rescaled F̂′", lambda: figures.moving_averages(cotrend(data)), link),
        item("4", "The price puzzle", lambda: response(0), _PUZZLE),
        item("5", "The price puzzle without the nonlinear trend", lambda: response(1), _PUZZLE),
        item(
            "6",
            "Fuel and CPI inflation",
            lambda: figures.standardised(load("oil").iloc[:, [0, 2]]),
            Link("cotrend", "oil", series),
        ),
    ]


def findings(load: Loader = example_frame) -> list[Finding]:
    data = load("funds-rate")
    found = []
    for key, rank, claim in (
        ("funds-rate", 1, "Inflation and the funds rate share one nonlinear trend."),
        ("t-bill", 1, "So do inflation and the T-bill rate."),
        ("oil", 2, "Inflation, the funds rate and fuel inflation share one nonlinear trend."),
    ):
        result = cotrend(load(key))
        vectors = text.counted(result.rank, "co-trending vector")
        evidence = f"{vectors} at 5%; for r = {rank}, {text.p_equals(result.pvalues[rank - 1])}"
        found.append(Finding(PAPER, claim, key, result.rank == rank, evidence))
    real = restriction_test(cotrend(data), [1, -1]).pvalue
    claim = "A constant expected real rate is not rejected at 5%."
    found.append(Finding(PAPER, claim, "funds-rate", real >= 0.05, text.p_equals(real)))
    plain, detrended = (float(_puzzle(data, order).response[:25].mean()) for order in (0, 20))
    claim = "Time polynomials remove most of the price puzzle."
    evidence = f"Mean response over two years: {plain:.2f} without them, {detrended:.2f} with them"
    return [*found, Finding(PAPER, claim, "funds-rate", abs(detrended) < plain / 2, evidence)]
