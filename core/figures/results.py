"""What `.plot()` draws for the results that have no figure of their own on a page."""

from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go
from scipy.special import chdtrc

from .. import cotrending, text
from ..classic.dickey_fuller import DickeyFuller
from ..classic.dols import Dols, Wald
from ..correction._hypotheses import LikelihoodRatio
from ..errors import DataError
from ..geometry.hypothesis import Choice
from ..lowfreq import Xi
from ..results import HypothesisTest
from . import chart, lowfreq
from . import cotrending as cotrending_figures


def dickey_fuller_figure(test: DickeyFuller) -> go.Figure:
    """The series that was tested, or its ranks."""
    if test.series is None:
        raise DataError("This result holds no series to draw. Get it from adf or rank_adf.")
    name = f"Rank of {test.name}" if test.on_ranks else test.name
    title = f"{name}: ADF statistic {test.stat:.2f}, {text.p_equals(test.pvalue)}"
    return chart.chart([chart.line(test.series.index, test.series)], title=title, y=name)


def dols_figure(fit: Dols, *, level: float = 0.95, coefficients: Choice = None) -> go.Figure:
    """The joint confidence set, on one or two coefficients."""
    return lowfreq.sets_figure(fit.confidence_set(level), coefficients=coefficients)


def wald_figure(test: Wald) -> go.Figure:
    reach = test.df + 5 * np.sqrt(2 * test.df)
    return _tail(test, "Wald statistic", lambda stat: chdtrc(test.df, stat), 0, reach)


def likelihood_ratio_figure(test: LikelihoodRatio) -> go.Figure:
    df = max(test.df, 1)
    return _tail(test, "Likelihood-ratio statistic", lambda stat: chdtrc(df, stat), 0, df + 5 * np.sqrt(2 * df))


def restriction_figure(test: cotrending.Restriction) -> go.Figure:
    r = len(test.combinations)
    reach = cotrending.critical_value(r, 0.002, test.trend)
    return _tail(test, "Co-trending statistic", lambda stat: cotrending.pvalue(stat, r, test.trend), 0, reach)


def xi_figure(test: Xi) -> go.Figure:
    if (draws := test.draws) is None:
        raise DataError("This result holds no simulated statistics to draw. Get it from xi_test.")
    return _tail(test, "log ξ(b)/ξ(0)", lambda stat: float(np.mean(draws >= stat)), draws[0], draws[-1])


def simulated_null_figure(result: cotrending.SimulatedNull) -> go.Figure:
    labels = [f"r = {r}" for r in range(1, len(result.statistics) + 1)]
    traces = [
        chart.bars(labels, result.statistics, "Statistic"),
        chart.bars(labels, result.critical_values, "Simulated 5% critical value", colour=chart.GREY),
    ]
    title = "Each statistic beside its critical value: a taller statistic rejects r co-trending vectors"
    return chart.chart(traces, title=title, x="Co-trending vectors under the null", y="Statistic")


def response_figure(result: cotrending.VarResponse, *, unit: str = "Periods") -> go.Figure:
    return cotrending_figures.responses(result, unit=unit)[0]


def coefficient_set_figure(region: cotrending.CoefficientSet) -> go.Figure:
    """The p-value of each coefficient, or the set alone if that curve does not define it."""
    if (result := region.source) is not None:
        sides = (result.names.index(name) for name in (region.left, region.right))
        return cotrending_figures.coefficient_curve(result, region, *sides)
    ends = [end for span in region.intervals for end in span if np.isfinite(end)] or [0.0]
    margin = np.ptp(ends) or max(abs(ends[0]), 1)
    window = (min(ends) - margin, max(ends) + margin)
    traces = [chart.band(np.clip(span, *window), [0, 0], [1, 1]) for span in region.intervals]
    title = f"The {100 * region.level:g}% set for a in {region.left} − a × {region.right}: {region}"
    figure = chart.chart(traces, title=title, x="Coefficient a", x_range=window, height=200)
    return figure.update_yaxes(visible=False)


def _tail(test: HypothesisTest, name: str, pvalue: Callable[[float], float], low: float, high: float) -> go.Figure:
    """The p-value of each value that the statistic could take, with the observed one marked."""
    grid = np.unique(np.append(np.linspace(low, high, 120), test.stat))
    observed = f"Observed: {text.number(test.stat)}, {text.p_equals(test.pvalue)}"
    traces = [
        chart.line(grid, [pvalue(stat) for stat in grid], "Chance of a larger value under the null"),
        chart.points([test.stat], [test.pvalue], observed, colour=chart.RED, symbol="diamond", size=13),
    ]
    title = f"{name} against its null distribution"
    return chart.chart(traces, title=title, x=name, y="p-value", hlines={0.05: "5%"}, y_range=(-0.04, 1.04))
