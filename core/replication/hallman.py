"""Hallman (1990): Tables 1 to 5, Figures 1 and 2 and the paper's conclusions, beside ours."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .. import text
from ..additive import (
    AdditiveFit,
    ace,
    avas,
    paper_verdict,
    procedure_table,
    transformed_cointegration,
    without_waiting,
)
from ..examples import Loader, example_frame
from .hallman_tables import stored_tables, with_published
from .rows import Finding, GalleryItem, Link, Row, compare, published

if TYPE_CHECKING:
    import plotly.graph_objects as go

PAPER = "Hallman (1990)"
CITATION = (
    "Hallman, J. J. (1990). Cointegration and Transformed Series. Federal Reserve Bank of Cleveland Working Paper 9014."
)
SLIPS = (
    "The recommended critical values come from walks without drift. Both applications drift, and there those values "
    "reject for nearly any pair of unrelated series.",
    "The text says that every simulated transform was monotone, but the fixed-window rows of Tables 1 and 2 agree only "
    "with free transforms. They are recomputed that way, and the supersmoother's rows with monotone ones.",
    "Section III updates AVAS's θ to θ + g(θ). The update is the composition g(θ).",
    "M2 rises in every quarter, so it has no rank ADF statistic. Table 5 prints .00.",
    "Equation (5) omits the coefficients of the lagged differences. It also has no constant, yet the rank ADF "
    "statistics of Tables 4 and 5 were computed with one.",
    "The OLS row of Table 2(c) disagrees in its lower tail with the same statistic in Table 3(b).",
)

_FITS = {"ace": ace, "avas": avas}
_ROLES = ("y", "x", "residual")
_STOPPING = "implementations of ACE and AVAS stop at different points"
_DIVIDEND = "Likely the data: our dividend is rebuilt from a rounded yield, so it is rougher than the paper's."
#: Numbers that the revisions explain, with what the data as known in 1990Q2 give.
_VINTAGE = {
    ("OLS", "y", "Rank ADF"): 0.70,
    ("ACE", "y", "Rank ADF"): 0.70,
    ("AVAS", "y", "Rank ADF"): 0.70,
    ("OLS", "residual", "ADF"): -3.32,
    ("OLS", "residual", "Rank ADF"): -3.50,
}


def published_residual(example: str, method: str) -> dict[str, str] | None:
    """The printed "ADF", "Rank ADF", "DW" and "R²" of an example's "ols", "ace" or "avas" fit, if there are any."""
    # Table 5 runs OLS on the logarithms, and the other two on the levels.
    if method == "ols":
        example = {"gnp-m2-logs": "gnp-m2", "gnp-m2": ""}.get(example, example)
    procedure = published("hallman")["applications"].get(example, {}).get(method.upper())
    return dict(procedure["residual"]) if procedure else None


def rows() -> list[Row]:
    """Tables 4 and 5 computed now, then Tables 1 to 3 from the stored run."""
    with without_waiting():
        return [*_application_rows(4, "stocks"), *_application_rows(5, "gnp-m2"), *_simulated_rows()]


def gallery(load: Loader = example_frame) -> list[GalleryItem]:
    """Figures 1(a) to 1(g) and 2(a) to 2(h)."""
    panels: list[tuple[str, str, str, str, int | str]] = [
        ("1(a)", "Stock prices and dividends, with the OLS line", "stocks", "ace", "scatter"),
        ("1(b)", "ACE transform of stock prices", "stocks", "ace", 0),
        ("1(c)", "ACE transform of dividends", "stocks", "ace", 1),
        ("1(d)", "AVAS transform of stock prices", "stocks", "avas", 0),
        ("1(e)", "AVAS transform of dividends", "stocks", "avas", 1),
        ("1(f)", "ACE residual of prices and dividends", "stocks", "ace", "residual"),
        ("1(g)", "AVAS residual of prices and dividends", "stocks", "avas", "residual"),
    ]
    letters = iter("abcdefgh")
    panels += [
        (f"2({next(letters)})", f"{method.upper()} transform of {prefix}{name}", example, method, position)
        for example, prefix in (("gnp-m2-logs", "log "), ("gnp-m2", ""))
        for method in _FITS
        for name, position in (("M2", 1), ("GNP", 0))
    ]
    return [
        GalleryItem(PAPER, f"Figure {number}", caption, partial(_draw, load, key, method, what), _link(key, method))
        for number, caption, key, method, what in panels
    ]


def findings(load: Loader = example_frame) -> list[Finding]:
    """The paper's conclusions. Cointegration is judged twice: by the paper's rule, and by the bootstrap."""
    found = []
    for example, pair, claim, expected in (
        ("stocks", "Stock prices and dividends", "are not linearly cointegrated", False),
        ("gnp-m2-logs", "GNP and M2", "are cointegrated in logarithms", True),
    ):
        frame = load(example)
        verdict = paper_verdict(ace(frame.iloc[:, 0], frame.iloc[:, 1], shapes=("linear", "linear")))
        evidence = f"The OLS residual's ADF statistic is {verdict.stat:.2f}; the 5% value is {verdict.critical_value}."
        found.append(Finding(PAPER, f"{pair} {claim}.", example, verdict.rejects == expected, evidence))
    for example, pair in (("stocks", "Stock prices and dividends"), ("gnp-m2", "GNP and M2")):
        frame = load(example)
        first, second = (
            transformed_cointegration(frame.iloc[:, 0], frame.iloc[:, 1], method=m) for m in ("ace", "avas")
        )
        claim = f"{pair} are cointegrated after transformation"
        evidence = (
            f"ADF is {first.stat:.2f} after ACE and {second.stat:.2f} after AVAS; the paper's 5% value is "
            f"{first.paper.critical_value}."
        )
        holds = bool(first.paper.rejects and second.paper.rejects)
        found.append(Finding(PAPER, f"{claim}, by the paper's critical value.", example, holds, evidence))
        evidence = f"{text.p_equals(first.pvalue)} after ACE and {text.p_equals(second.pvalue)} after AVAS."
        holds = first.rejects() and second.rejects()
        found.append(Finding(PAPER, f"{claim}, by a bootstrap that allows for drift.", example, holds, evidence))
    return [*found, *_shape_findings(load)]


def _shape_findings(load: Loader) -> Iterator[Finding]:
    by_ace, by_avas = (_fit(load, "gnp-m2", method).transform(0) for method in _FITS)
    logs = by_ace.log_correlation or 0.0, by_avas.log_correlation or 0.0
    yield Finding(
        PAPER,
        "On the levels of GNP and M2, AVAS finds the logarithm and ACE stays nearer a straight line.",
        "gnp-m2",
        logs[1] > max(0.99, by_avas.linear_correlation) and by_ace.linear_correlation > logs[0],
        f"θ's correlations with log GNP and with GNP are {logs[1]:.4f} and {by_avas.linear_correlation:.4f} for AVAS, "
        f"{logs[0]:.4f} and {by_ace.linear_correlation:.4f} for ACE.",
    )
    least = min(_fit(load, "gnp-m2-logs", m).transform(v).linear_correlation for m in _FITS for v in (0, 1))
    yield Finding(
        PAPER,
        "On the logarithms of GNP and M2, both methods' transforms are nearly linear.",
        "gnp-m2-logs",
        least > 0.99,
        f"Each transform's correlation with its series is at least {least:.4f}.",
    )
    resids = [_fit(load, "stocks", method).resid.to_numpy() for method in _FITS]
    ratios = [float(np.std(resid[len(resid) // 2 :]) / np.std(resid[: len(resid) // 2])) for resid in resids]
    yield Finding(
        PAPER,
        "The variance of the stock residual grows over time after ACE, and is steadier after AVAS.",
        "stocks",
        bool(np.log(ratios[0]) > abs(np.log(ratios[1]))),
        f"Its standard deviation in the second half is {ratios[0]:.2f} times that in the first after ACE, and "
        f"{ratios[1]:.2f} times after AVAS.",
    )


def _application_rows(number: int, example: str) -> Iterator[Row]:
    frame = example_frame(example)
    y, x = frame.iloc[:, 0], frame.iloc[:, 1]
    table = procedure_table(y, x, ols_logs=number == 5)
    for position, (_, ours) in enumerate(table.iterrows()):
        procedure, role = ours["Procedure"], _ROLES[position % len(_ROLES)]
        link = _link("gnp-m2-logs" if (number, procedure) == (5, "OLS") else example, procedure.lower())
        for statistic, printed in published("hallman")["applications"][example][procedure][role].items():
            computed = None if pd.isna(ours[statistic]) else ours[statistic]
            vintage = _VINTAGE.get((procedure, role, statistic)) if number == 5 else None
            yield compare(
                PAPER,
                f"Table {number}, {procedure}, {ours['Series']}: {statistic}",
                printed,
                computed,
                link,
                tolerance=_tolerance(procedure, role, statistic),
                revised="" if vintage is None else f"The data as known in 1990 give {vintage:.2f}.",
                cause=ours["Note"] if computed is None else _cause(example, procedure, role, statistic),
            )


def _tolerance(procedure: str, role: str, statistic: str) -> tuple[float, str] | None:
    """Wider for what depends on the iteration. The ranks of a rising transform do not."""
    if procedure == "OLS" or statistic == "DW" or (statistic == "Rank ADF" and role != "residual"):
        return None
    return (0.01 if statistic == "R²" else 0.4), _STOPPING


def _cause(example: str, procedure: str, role: str, statistic: str) -> str:
    if procedure == "OLS":
        return _DIVIDEND if example == "stocks" else ""
    if (role, statistic) == ("x", "Rank ADF"):
        return "Our free transform dips in places, which reorders the ranks. The paper's was likely monotone."
    if procedure == "ACE":
        return "Likely the smoother: ours has acepack's bass of 5, and with bass=0 this number comes closer."
    return "Likely small differences in the data, which AVAS's variance estimate magnifies."


def _simulated_rows() -> Iterator[Row]:
    for cell in with_published(stored_tables()).itertuples(index=False):
        table, panel, row, percentile, value, _, printed, error = cell
        method, _, smoother = row.lower().partition(", ")
        window = int(smoother.removeprefix("window ")) if smoother.startswith("window") else 0
        shape = " (free)" if window else " (monotone)" if smoother else ""
        causes = {
            "OLS": "Likely a slip: Table 3(b) reports the same statistic, and agrees with ours." if table == 2 else "",
            "ACE, supersmoother": "Likely the smoother: ours has acepack's bass of 5, and bass=0 comes closer.",
        }
        item = f"Table {table}, {panel}, {row}{shape}: {percentile}%"
        link = _link("", method, window)
        yield compare(PAPER, item, printed, value, link, error=error, cause=causes.get(row, ""))


def _link(example: str, method: str, window: int = 0) -> Link:
    return Link("transformed", example, {"method": method if method in _FITS else "ace", "window": window})


def _fit(load: Loader, example: str, method: str) -> AdditiveFit:
    frame = load(example)
    with without_waiting():
        return _FITS[method](frame.iloc[:, 0], frame.iloc[:, 1])


def _draw(load: Loader, example: str, method: str, what: int | str) -> "go.Figure":
    from ..figures import additive as figures

    fit = _fit(load, example, method)
    if isinstance(what, int):
        return figures.transform_figure(fit, what, logarithm=not example.endswith("logs"))
    return figures.scatter_figure(fit) if what == "scatter" else figures.residual_figure(fit)
