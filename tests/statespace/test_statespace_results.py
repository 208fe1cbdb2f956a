"""Every result shows itself briefly, and draws its own numbers."""

import numpy as np
import pytest

from core import statespace as ss
from core.examples import EXAMPLES, example_frame
from core.figures.chart import title_of

FRAME = example_frame("m1-cpi")


@pytest.mark.parametrize(
    ("make", "title"),
    [
        (lambda fit: fit, "log M1 and its trend"),
        (lambda fit: ss.try_two_step(FRAME, trend_lags=1, trend_order=3), "log M1"),
        (lambda fit: fit.trend, "Residuals of"),
        (lambda fit: ss.common_factors(fit.trend), "Factors of the modal form"),
        (lambda fit: ss.common_factors(fit.trend).modal, "Factors of the modal form"),
        (lambda fit: ss.sensitivity(fit, max_lags=2, max_order=2), "θ as printed"),
        (lambda fit: ss.sensitivity(fit, model="trend", max_lags=2, max_order=2), "Largest eigenvalue"),
        (lambda fit: ss.random_walk_shares(fit), "Variance ratio"),
        (lambda fit: ss.implied_shares(fit.cycle), "Measures of the random walk"),
        (lambda fit: ss.variance_ratio(FRAME), "Variance ratio"),
        (lambda fit: ss.count_trends(FRAME), "Trends in"),
    ],
)
def test_each_result_has_a_short_repr_and_a_figure(make, title):
    result = make(ss.two_step(FRAME, **EXAMPLES["m1-cpi"].settings))
    assert len(repr(result)) < 240 and "array(" not in repr(result)
    assert title_of(result.plot()).startswith(title)


def test_a_plot_takes_the_figures_options():
    figure = ss.two_step(FRAME, **EXAMPLES["m1-cpi"].settings).plot(series="log CPI")
    np.testing.assert_array_equal(figure.data[0].y, FRAME["log CPI"])
