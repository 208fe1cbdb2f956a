"""Aoki (1987): every number of sections 4 and 5, computed by the recipe inferred from them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from .._inputs import Array
from ..examples import Loader, example_frame
from ..links import Link
from ..statespace import Attempt, Model, Settings, common_factors, implied_shares, realise, try_two_step
from ..statespace.system import state_covariance
from ._shown import EACH_STEP, variances
from .rows import Measured, published, shown_in
from .vintages import stored_vintages

GNP = Settings(2, 1, 7, 4)
ONE_FACTOR = Settings(1, 1, 1, 2)
#: K for each of M1 and the CPI alone, and for step two after two factors. The paper states none of the three.
_INFERRED_LAGS = 3
TWO_FACTORS = Settings(1, 2, _INFERRED_LAGS, 2)

_RECIPE = "The last observation is left out of the autocovariances"
_WITH_LAGS = f"{_RECIPE}; K = {_INFERRED_LAGS}"
_ABOUT_ZERO = "; autocorrelations are about zero"
_APPROXIMATE = "Probably the data: the old CPI is approximate, and the paper does not say which vintage it used."
_STEP_TWO = "Real GNP, step two"
#: The tab and the table that show a published quantity. The rest are among each step's numbers.
_MATRICES = {"A": "A: dynamics", "coupling": "A: dynamics", "B": "B: gains", "C": "C: loadings"}
_PLACES = {
    **{key: ("Dynamics", title) for key, title in _MATRICES.items()},
    **dict.fromkeys(("b", "c", "modal B", "modal C"), ("Factors", "Modal form")),
    **dict.fromkeys(("theta", "theta_six_lags"), ("Random walk", "Random-walk share")),
}

Values = Mapping[str, tuple[str, Array | float | None]]


def measure(load: Loader = example_frame) -> list[Measured]:
    """Every number of sections 4 and 5, on the data that `load` gives."""
    money = load("m1-cpi")
    return [*_gnp(load("real-gnp")), *_singles(money), *_one_factor(money), *_two_factors(load("m1-cpi-two"))]


def trend_model(frame: pd.DataFrame, settings: Settings) -> Model:
    """Step one, by the recipe."""
    return realise(frame, lags=settings.trend_lags, order=settings.trend_order, drop_last=True)


def both_steps(frame: pd.DataFrame, settings: Settings) -> Attempt:
    """Both steps, by the recipe."""
    return try_two_step(frame, **settings.as_dict(), drop_last=True)


def theta_evidence() -> str:
    """Why the published θ is probably the paper's error, from the stored values."""
    printed = published("aoki")["gnp_cycle"]
    seven, six = (stored_vintages().find("real-gnp", f"{_STEP_TWO}: θ as printed, K = {lags}") for lags in (7, 6))
    said = f"θ = {printed['theta']} is probably the paper's error."
    if not (seven and six):
        return said
    return (
        f"{said} On {seven.data}, the model with K = 7 gives every other number printed for it, but its θ by the "
        f"printed formula is {seven.value:.3f}. With K = 6 the formula gives {six.value:.4f}, near the printed "
        f"{printed['theta_six_lags']}."
    )


def gain_evidence() -> str:
    """Why the second row of step two's B is a misprint, from the published matrices alone."""
    A, B, C = (np.array(published("aoki")["two_factor_cycle"][name], float) for name in "ABC")
    row = ", ".join(f"{entry:g}" for entry in B[1]).replace("-", "−")
    return (
        f"The row ({row}) of B in step two for M1 and the CPI is a misprint. With it the paper's own filter explodes: "
        f"A − BC has an eigenvalue of modulus {np.abs(np.linalg.eigvals(A - B @ C)).max():.2f}, and needs all below 1."
    )


def _link(example: str, settings: Settings) -> Link:
    return Link("statespace", example, settings.as_dict())


def _scalar_values(model: Model) -> Values:
    return {
        "rho": ("ρ", model.A.item()),
        "b": ("b", model.B.item()),
        "c": ("c", model.C.item()),
        "autocorrelation": ("first autocorrelation of u", model.autocorrelations(1, demean=False).iloc[0, 0]),
    }


def _gnp(frame: pd.DataFrame) -> Iterator[Measured]:
    trend, link = trend_model(frame, GNP), _link("real-gnp", GNP)
    ratio = trend.singular_values[1] / trend.singular_values[0]
    values: Values = {
        "variance": ("variance", variances(frame, drop_last=True).item()),
        **_scalar_values(trend),
        "delta": ("Δ (printed as Eu²)", trend.innovation_cov.item()),
        "singular_ratio_appendix": ("σ2/σ1 (appendix)", ratio),
        "singular_ratio_text": ("σ2/σ1 (section 4)", ratio),
    }
    misprint = {"σ2/σ1 (section 4)": "Probably a misprint: the appendix gives 2.4e-4 for the same ratio."}
    yield from _entries("gnp", "Real GNP", values, link, causes=misprint)
    doubt = {"θ as printed, K = 7": theta_evidence()}
    yield from _entries("gnp_cycle", _STEP_TWO, _cycle_values(both_steps(frame, GNP).cycle), link, causes=doubt)

    settings = replace(GNP, cycle_lags=6)
    six = both_steps(frame, settings).cycle
    values = {"theta_six_lags": ("θ as printed, K = 6", implied_shares(six).theta_printed.item() if six else None)}
    cause = "" if six else "Step two has no valid model at K = 6 on the bundled data."
    yield from _entries("gnp_cycle", _STEP_TWO, values, _link("real-gnp", settings), cause)


def _cycle_values(cycle: Model | None) -> Values:
    labels = {
        "first_real": "larger real eigenvalue",
        "second_real": "smaller real eigenvalue",
        "pair_real": "complex pair, real part",
        "pair_imaginary": "complex pair, imaginary part",
        "innovation_variance": "innovation variance",
        "first_autocorrelation": "first autocorrelation of e",
        "second_autocorrelation": "second autocorrelation of e",
        "theta": "θ as printed, K = 7",
    }
    ours: list[float | None] = [None] * len(labels)
    if cycle:
        roots = cycle.eigenvalues
        real, pair = np.sort(roots[roots.imag == 0].real), roots[roots.imag.argmax()]
        # The paper has two real eigenvalues and a pair. Other data need not.
        ours[:4] = [real[1], real[0], pair.real, pair.imag] if len(real) == 2 else ours[:4]
        correlations = cycle.autocorrelations(2, demean=False).iloc[:, 0]
        ours[4:] = [cycle.innovation_cov.item(), *correlations, implied_shares(cycle).theta_printed.item()]
    return {key: (label, value) for (key, label), value in zip(labels.items(), ours, strict=True)}


def _singles(money: pd.DataFrame) -> Iterator[Measured]:
    for group, title, ref, column in (("cpi", "CPI", "CPIAUCSL", 1), ("m1", "M1", "M1SL", 0)):
        values = _scalar_values(realise(money.iloc[:, column], lags=_INFERRED_LAGS, order=1, drop_last=True))
        settings = {"series": f"log:{ref}", "trend_lags": _INFERRED_LAGS, "cycle_order": 1, "drop_last": 1}
        link = Link("statespace", "m1-cpi", settings)
        title = f"{title} alone, K = {_INFERRED_LAGS}"
        yield from _entries(group, title, values, link, _APPROXIMATE, recipe=_WITH_LAGS)


def _one_factor(money: pd.DataFrame) -> Iterator[Measured]:
    model = trend_model(money, ONE_FACTOR)
    ratio = model.C[1, 0] / model.C[0, 0]
    values = {
        "rho": ("ρ", model.A.item()),
        "B": ("B", model.B),
        "C": ("C", model.C),
        "ratio": ("ratio of loadings", ratio),
        "ratio_abstract": ("ratio of loadings (abstract)", ratio),
    }
    causes = {"ratio of loadings (abstract)": "The paper's own loadings give 1.15, as its text says."}
    return _entries("one_factor", "M1 and CPI, one factor", values, _link("m1-cpi", ONE_FACTOR), _APPROXIMATE, causes)


def _two_factors(money: pd.DataFrame) -> Iterator[Measured]:
    model, link, title = trend_model(money, TWO_FACTORS), _link("m1-cpi-two", TWO_FACTORS), "M1 and CPI, two factors"
    values: Values = {
        **{name: (name, getattr(model, name)) for name in "ABC"},
        "state_variances": ("magnitude (read as the state's variance) of factor ", np.diag(state_covariance(model))),
        "trace": ("trace of A", np.trace(model.A)),
        "determinant": ("determinant of A", np.linalg.det(model.A)),
    }
    yield from _entries("two_factors", title, values, link, _APPROXIMATE)

    if modal := common_factors(model).modal:
        values = {
            "eigenvalues": ("eigenvalue ", np.diag(modal.A)),
            "B": ("B", modal.B),
            "C": ("C", modal.C),
            "ratios": ("ratio of loadings of factor ", modal.C[1] / modal.C[0]),
        }
        errata = {
            "B[2,2]": "A lost minus sign in the paper: its own two-factor model implies −32.11.",
            "C[1,2]": "Probably a misprint: the paper's own two-factor model implies about 0.216.",
            "ratio of loadings of factor [2]": "The paper divides by the misprinted loading 0.262.",
        }
        yield from _entries("modal", "M1 and CPI, modal form", values, link, _APPROXIMATE, errata)

    if cycle := both_steps(money, TWO_FACTORS).cycle:
        values = {
            "implied_eigenvalues": ("eigenvalue (of the printed A) ", np.sort(cycle.eigenvalues.real)[::-1]),
            **{name: (name, getattr(cycle, name)) for name in "ABC"},
            "coupling": ("joint matrix, block B₁C₂", model.B @ cycle.C),
        }
        errata = dict.fromkeys(("B[2,1]", "B[2,2]"), gain_evidence())
        yield from _entries("two_factor_cycle", f"{title}, step two", values, link, _APPROXIMATE, errata, _WITH_LAGS)


def _entries(
    group: str,
    title: str,
    values: Values,
    link: Link,
    cause: str = "",
    causes: Mapping[str, str] | None = None,
    recipe: str = _RECIPE,
) -> Iterator[Measured]:
    """Each entry of each published number, vector or matrix of one group. `causes` overrides `cause` by item."""
    for key, (label, ours) in values.items():
        view = shown_in(link, *_PLACES.get(f"{group} {key}", _PLACES.get(key, ("Dynamics", EACH_STEP))))
        for place, printed in np.ndenumerate(np.array(published("aoki")[group][key])):
            item = label + (f"[{','.join(str(i + 1) for i in place)}]" if place else "")
            value = None if ours is None else np.asarray(ours)[place].item()
            whole = recipe + _ABOUT_ZERO if "autocorrelation" in key else recipe
            yield Measured(f"{title}: {item}", str(printed), value, view, (causes or {}).get(item, cause), whole)
