"""Aoki (1987): the published models of real GNP, M1 and the CPI beside ours."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..errors import InfeasibleError
from ..examples import Loader, example_frame
from ..inputs import Array
from ..statespace import Model, Settings, common_factors, count_trends, implied_shares, realise, try_two_step, two_step
from ..statespace.system import roots_text, state_covariance
from ..text import number
from .rows import Finding, GalleryItem, Link, Row, compare, published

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
    "The abstract starts the GNP sample in 1974. It starts in 1947.",
)

_GNP = Settings(2, 1, 7, 4)
_ONE_FACTOR = Settings(1, 1, 1, 2)
_TWO_FACTORS = Settings(1, 2, 1, 2)

#: This code's results on the Philadelphia Fed's 1986Q3 vintage of real GNP, where they close at least four fifths of
#: the gap between the snapshot and the paper. The vintage is not shipped; a test recomputes these when it is at hand.
_ON_VINTAGE = {
    "variance": 0.1314,
    "b": 2.858,
    "c": 0.3590,
    "delta": 0.005015,
    "first_real": 0.9732,
    "second_real": 0.4865,
    "pair_real": 0.01789,
    "pair_imaginary": 0.8037,
    "innovation_variance": 1.096e-4,
}

_NO_VINTAGE = "Likely revisions to M1 and the CPI since 1987; no vintage was at hand to check."
_UNSTABLE = "Step two is unstable on today's data, with no valid B. " + _NO_VINTAGE
_NOISE = "Both are within sampling error of zero, and revisions likely move them. The 1986Q3 vintage gives {}."
_CAUSES = {
    "singular_ratio_appendix": "The 1986Q3 vintage gives 2.0e-4, so revisions do not explain it. The cause is unknown.",
    "singular_ratio_text": "Likely a misprint: the appendix gives 2.4e-4 for the same ratio.",
    "autocorrelation": (
        "The paper likely did not demean the residuals: measured about zero, this is 0.60 on the 1986Q3 vintage."
    ),
    "first_autocorrelation": _NOISE.format("0.0015"),
    "second_autocorrelation": _NOISE.format("0.023"),
    "theta": "Not reproduced, nor on the 1986Q3 vintage (0.137). θ swings with K and n. The cause is unknown.",
    "theta_six_lags": "Step two has no valid model at K = 6, n = 4, on the snapshot or on the 1986Q3 vintage.",
}


def rows() -> list[Row]:
    """Every number of sections 4 and 5 beside ours."""
    money = example_frame("m1-cpi")
    return [*_gnp_rows(), *_single_rows(money), *_one_factor_rows(money), *_two_factor_rows(money)]


def gallery(load: Loader = example_frame) -> list[GalleryItem]:
    """Figures 1 to 3, numbered as their captions are."""
    figures = (
        ("Residuals of log real GNP from a scalar trend", "real-gnp", _GNP),
        ("Residuals of log M1 and log CPI from a two-dimensional trend", "m1-cpi-two", _TWO_FACTORS),
        ("Residuals of log M1 and log CPI from a scalar trend", "m1-cpi", _ONE_FACTOR),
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


def _link(example: str, settings: Settings) -> Link:
    return Link("statespace", example, settings.as_dict())


def _trend(frame: pd.DataFrame, settings: Settings) -> Model:
    return realise(frame, lags=settings.trend_lags, order=settings.trend_order)


def _scalar_values(model: Model) -> dict[str, tuple[str, float | None]]:
    return {
        "rho": ("ρ", model.A.item()),
        "b": ("b", model.B.item()),
        "c": ("c", model.C.item()),
        "autocorrelation": ("first autocorrelation of u", model.autocorrelations(1).iloc[0, 0]),
    }


def _gnp_values(frame: pd.DataFrame) -> dict[str, tuple[str, float | None]]:
    """The label and our value of each published GNP number, by its key."""
    fit = two_step(frame, **_GNP.as_dict())
    six = try_two_step(frame, **replace(_GNP, cycle_lags=6).as_dict()).cycle
    ratio = fit.trend.singular_values[1] / fit.trend.singular_values[0]
    roots, correlations = fit.cycle.eigenvalues, fit.cycle.autocorrelations(2).iloc[:, 0]
    real, pair = np.sort(roots[roots.imag == 0].real), roots[roots.imag.argmax()]
    return {
        "variance": ("variance", frame.to_numpy().var()),
        **_scalar_values(fit.trend),
        "delta": ("Δ (printed as Eu²)", fit.trend.innovation_cov.item()),
        "singular_ratio_appendix": ("σ2/σ1 (appendix)", ratio),
        "singular_ratio_text": ("σ2/σ1 (section 4)", ratio),
        "first_real": ("larger real eigenvalue", real[-1]),
        "second_real": ("smaller real eigenvalue", real[0]),
        "pair_real": ("complex pair, real part", pair.real),
        "pair_imaginary": ("complex pair, imaginary part", pair.imag),
        "innovation_variance": ("innovation variance", fit.cycle.innovation_cov.item()),
        "first_autocorrelation": ("first autocorrelation of e", correlations[1]),
        "second_autocorrelation": ("second autocorrelation of e", correlations[2]),
        "theta": ("θ as printed, K = 7", implied_shares(fit.cycle).theta_printed.item()),
        "theta_six_lags": ("θ as printed, K = 6", implied_shares(six).theta_printed.item() if six else None),
    }


def _gnp_rows() -> Iterator[Row]:
    values = _gnp_values(example_frame("real-gnp"))
    for group, title in (("gnp", "Real GNP"), ("gnp_cycle", "Real GNP, step two")):
        for key, printed in published("aoki")[group].items():
            label, ours = values[key]
            link = _link("real-gnp", replace(_GNP, cycle_lags=6) if key == "theta_six_lags" else _GNP)
            revised = f"The 1986Q3 vintage of real GNP gives {_ON_VINTAGE[key]:g}." if key in _ON_VINTAGE else ""
            yield compare(PAPER, f"{title}: {label}", printed, ours, link, revised=revised, cause=_CAUSES.get(key, ""))


def _single_rows(money: pd.DataFrame) -> Iterator[Row]:
    link = Link("statespace", "m1-cpi")
    for group, title, column in (("cpi", "CPI", 1), ("m1", "M1", 0)):
        for key, (label, ours) in _scalar_values(realise(money.iloc[:, column], lags=2, order=1)).items():
            printed = published("aoki")[group][key]
            yield compare(PAPER, f"{title} alone, K = 2: {label}", printed, ours, link, cause=_NO_VINTAGE)


def _one_factor_rows(money: pd.DataFrame) -> Iterator[Row]:
    model = _trend(money, _ONE_FACTOR)
    ratio = model.C[1, 0] / model.C[0, 0]
    values = {
        "rho": ("ρ", model.A.item()),
        "B": ("B", model.B),
        "C": ("C", model.C),
        "ratio": ("ratio of loadings", ratio),
        "ratio_abstract": ("ratio of loadings (abstract)", ratio),
    }
    return _entries("one_factor", "M1 and CPI, one factor", values, _link("m1-cpi", _ONE_FACTOR), _NO_VINTAGE)


def _two_factor_rows(money: pd.DataFrame) -> Iterator[Row]:
    attempt = try_two_step(money, **_TWO_FACTORS.as_dict())
    model = _trend(money, _TWO_FACTORS)
    # The paper's step two fails on the snapshot, so the trend's rows open on the nearest one that works.
    link = _link("m1-cpi-two", attempt.nearest[0] if attempt.nearest else _TWO_FACTORS)
    values: dict[str, tuple[str, Array | float | None]] = {
        **{name: (name, getattr(model, name)) for name in "ABC"},
        "state_variances": ("magnitude (read as the state's variance) of factor ", np.diag(state_covariance(model))),
        "trace": ("trace of A", np.trace(model.A)),
        "determinant": ("determinant of A", np.linalg.det(model.A)),
    }
    yield from _entries("two_factors", "M1 and CPI, two factors", values, link, _NO_VINTAGE)

    if modal := common_factors(model).modal:
        values = {
            "eigenvalues": ("eigenvalue ", np.diag(modal.A)),
            "B": ("B", modal.B),
            "C": ("C", modal.C),
            "ratios": ("ratio of loadings of factor ", modal.C[1] / modal.C[0]),
        }
        slips = {
            "B[2,2]": "A lost minus sign in the paper: its own two-factor model implies −32.11.",
            "C[1,2]": "Likely transposed digits: the paper's own two-factor model implies about 0.216.",
            "ratio of loadings of factor [2]": "The paper divides by the misprinted loading 0.262.",
        }
        yield from _entries("modal", "M1 and CPI, modal form", values, link, _NO_VINTAGE, slips)

    if step := attempt.cycle or attempt.failure:
        roots = step.eigenvalues.real
        values = {
            "implied_eigenvalues": ("eigenvalue (of the printed A) ", roots[np.argsort(np.abs(roots - 1))]),
            "A": ("A", step.A),
            "B": ("B", attempt.cycle.B if attempt.cycle else None),
            "C": ("C", step.C),
            "coupling": ("joint matrix, block B₁C₂", None if step.C is None else model.B @ step.C),
        }
        link = _link("m1-cpi-two", _TWO_FACTORS)
        yield from _entries("two_factor_cycle", "M1 and CPI, two factors, step two", values, link, _UNSTABLE)


def _entries(
    group: str,
    title: str,
    values: Mapping[str, tuple[str, "Array | float | None"]],
    link: Link,
    cause: str,
    slips: Mapping[str, str] | None = None,
) -> Iterator[Row]:
    """A row for each entry of each published number, vector or matrix of one group."""
    for key, (label, ours) in values.items():
        for place, printed in np.ndenumerate(np.array(published("aoki")[group][key])):
            item = label + (f"[{','.join(str(i + 1) for i in place)}]" if place else "")
            value = None if ours is None else np.asarray(ours)[place].item()
            yield compare(PAPER, f"{title}: {item}", str(printed), value, link, cause=(slips or {}).get(item, cause))


def _draw(load: Loader, example: str, settings: Settings) -> "go.Figure":
    from ..figures.statespace import residuals

    return residuals(_trend(load(example), settings))


def _one_root(frame: pd.DataFrame) -> tuple[bool, str]:
    model = _trend(frame, _GNP)
    ratio, root = model.singular_values[1] / model.singular_values[0], model.A.item()
    return ratio < 0.01 and root > 0.95, f"σ2/σ1 = {ratio:.1e} and ρ = {root:.4f} (needed: below 0.01, above 0.95)."


def _small_walk(frame: pd.DataFrame) -> tuple[bool, str]:
    attempt = try_two_step(frame, **_GNP.as_dict())
    settings = attempt.nearest[0] if attempt.nearest else _GNP
    shares = implied_shares(two_step(frame, **settings.as_dict()).cycle)
    printed, defined = shares.theta_printed.item(), shares.theta.item()
    moved = (
        "" if settings == _GNP else f" The paper's settings fail here, so the nearest that work are used ({settings})."
    )
    return printed < 0.065, f"θ is {printed:.3f} by the printed formula and {defined:.3f} by its definition.{moved}"


def _one_common_factor(frame: pd.DataFrame) -> tuple[bool, str]:
    reading = count_trends(frame)
    ratio = f"σ2/σ1 of the standardised series is {reading.ratios[1]:.2%} (needed: below 1%)."
    return reading.ratios[1] < 0.01, ratio


def _no_trend_left(frame: pd.DataFrame) -> tuple[bool, str]:
    common = common_factors(_trend(frame, _ONE_FACTOR))
    reading = count_trends(common.combinations)
    return reading.trends == 0, (
        f"{common.equations[0]} has a first autocorrelation of {reading.persistence[0]:.3f} (needed: below "
        f"{reading.threshold:.3f}, a rule of thumb; the paper runs no test)."
    )


def _second_factor(frame: pd.DataFrame) -> tuple[bool, str]:
    one, two = _trend(frame, _ONE_FACTOR), _trend(frame, _TWO_FACTORS)
    before, after = (np.sqrt((model.residuals.to_numpy() ** 2).mean()) for model in (one, two))
    return after < before and abs(two.eigenvalues[-1]) > 0.9, (
        f"The eigenvalues are {roots_text(two.eigenvalues)} (needed: above 0.9), and the residuals' root mean square "
        f"goes from {number(before, 3)} to {number(after, 3)}."
    )
