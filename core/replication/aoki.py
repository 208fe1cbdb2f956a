"""Aoki (1987): the published models of real GNP, M1 and the CPI beside ours."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..errors import InfeasibleError
from ..examples import Loader, example_frame
from ..links import Link
from ..statespace import Settings, common_factors, count_trends, implied_shares, two_step
from ..statespace.system import roots_text
from ..text import number
from .aoki_numbers import GNP, ONE_FACTOR, TWO_FACTORS, both_steps, measure, trend_model
from .rows import Finding, GalleryItem, Row, judged
from .vintages import Vintages

if TYPE_CHECKING:
    import plotly.graph_objects as go

PAPER = "Aoki (1987)"
CITATION = (
    "Aoki, M. (1987). Evidences of Unit Roots and Co-integration in the Time Series for US GNP, M1 and CPI. "
    "UCLA Working Paper 439, March 1987."
)
SLIPS = (
    "The printed formula for θ does not follow from its definition: it has F where differencing gives F − I. For AR(1) "
    "growth with coefficient 0.5 it gives 0.75, and the definition gives 0.923.",
    "The last formula for θ has S, which carries the innovation variance, where the lines around it call for Z.",
    "θ is derived for a model of the growth rate, but is computed from the model of the step-one residuals.",
    "σ2/σ1 for real GNP is 0.15e-4 in section 4 and 2.4e-4 in the appendix. The data are near the second.",
    "The 0.005 given as the variance of GNP's residuals is the model's Δ. The residuals vary far less.",
    "The combination that removes the common factor is 1.15 × M1 − CPI. The text and the abstract put the weight on "
    "the CPI, and the abstract makes it 1.13.",
    "The lagged relation ends in + 0.931 y(t), not − 0.931 y(t).",
    "In the modal form, the printed two-factor model implies −32.11 where 32.11 stands, and a loading near 0.216 where "
    "0.262 stands. The second factor's ratio is then near 0.97, not 0.80.",
    "The text swaps Figures 2 and 3. The captions are followed here.",
    "The abstract starts the GNP sample in 1974, and section 4 in 1947, which gives its numbers.",
)


def rows(vintages: Vintages | None = None) -> list[Row]:
    """Every number of sections 4 and 5 beside ours."""
    return judged(PAPER, measure(), vintages)


def gallery(load: Loader = example_frame) -> list[GalleryItem]:
    """Figures 1 to 3, numbered as their captions are."""
    figures = (
        ("Residuals of log real GNP from a scalar trend", "real-gnp", GNP),
        ("Residuals of log M1 and log CPI from a two-dimensional trend", "m1-cpi-two", TWO_FACTORS),
        ("Residuals of log M1 and log CPI from a scalar trend", "m1-cpi", ONE_FACTOR),
    )
    return [
        GalleryItem(
            PAPER,
            f"Figure {place}",
            f"{caption} (K = {settings.trend_lags}, n = {settings.trend_order})",
            partial(_draw, load, example, settings),
            Link("statespace", example, {"trend_lags": settings.trend_lags, "trend_order": settings.trend_order}),
        )
        for place, (caption, example, settings) in enumerate(figures, 1)
    ]


def findings(load: Loader = example_frame) -> list[Finding]:
    """The paper's conclusions, checked on the samples that `load` gives."""
    checks = (
        ("Real GNP has one dominant trend, with a root near one.", "real-gnp", _one_root),
        ("By the printed θ, real GNP is about 6% random walk or less.", "real-gnp", _small_walk),
        ("One common factor accounts for nearly all movement in M1 and the CPI.", "m1-cpi", _one_common_factor),
        ("M1 and the CPI are cointegrated: removing that factor leaves no trend.", "m1-cpi", _no_trend_left),
        ("The trend in M1 and the CPI is two-dimensional: a second factor fits better.", "m1-cpi-two", _second_factor),
    )
    results = []
    for claim, example, check in checks:
        try:
            holds, evidence = check(load(example))
        except InfeasibleError as error:
            holds, evidence = False, str(error)
        results.append(Finding(PAPER, claim, example, bool(holds), evidence))
    return results


def _draw(load: Loader, example: str, settings: Settings) -> "go.Figure":
    from ..figures.statespace import residuals

    return residuals(trend_model(load(example), settings))


def _one_root(frame: pd.DataFrame) -> tuple[bool, str]:
    model = trend_model(frame, GNP)
    ratio, root = model.singular_values[1] / model.singular_values[0], model.A.item()
    return ratio < 0.01 and root > 0.95, f"σ2/σ1 = {ratio:.1e} and ρ = {root:.4f} (needed: below 0.01, above 0.95)."


def _small_walk(frame: pd.DataFrame) -> tuple[bool, str]:
    attempt = both_steps(frame, GNP)
    settings = attempt.nearest[0] if attempt.nearest else GNP
    shares = implied_shares(two_step(frame, **settings.as_dict(), drop_last=True).cycle)
    printed, defined = shares.theta_printed.item(), shares.theta.item()
    moved = (
        "" if settings == GNP else f" The paper's settings fail here, so the nearest that work are used ({settings})."
    )
    return printed < 0.065, f"θ is {printed:.3f} by the printed formula and {defined:.3f} by its definition.{moved}"


def _one_common_factor(frame: pd.DataFrame) -> tuple[bool, str]:
    reading = count_trends(frame)
    ratio = f"σ2/σ1 of the standardised series is {reading.ratios[1]:.2%} (needed: below 1%)."
    return reading.ratios[1] < 0.01, ratio


def _no_trend_left(frame: pd.DataFrame) -> tuple[bool, str]:
    common = common_factors(trend_model(frame, ONE_FACTOR))
    reading = count_trends(common.combinations)
    return reading.trends == 0, (
        f"{common.equations[0]} has a first autocorrelation of {reading.persistence[0]:.3f} (needed: below "
        f"{reading.threshold:.3f}, a rule of thumb; the paper runs no test)."
    )


def _second_factor(frame: pd.DataFrame) -> tuple[bool, str]:
    one, two = trend_model(frame, ONE_FACTOR), trend_model(frame, TWO_FACTORS)
    before, after = (np.sqrt((model.residuals.to_numpy() ** 2).mean()) for model in (one, two))
    return after < before and abs(two.eigenvalues[-1]) > 0.9, (
        f"The eigenvalues are {roots_text(two.eigenvalues)} (needed: above 0.9), and the residuals' root mean square "
        f"goes from {number(before, 3)} to {number(after, 3)}."
    )
