"""Hallman (1990): Tables 1 to 5, Figures 1 and 2 and the paper's conclusions, beside ours."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import text
from ..additive import (
    AdditiveFit,
    Shape,
    ace,
    avas,
    paper_verdict,
    procedure_table,
    transformed_cointegration,
    without_waiting,
)
from ..examples import Loader, example_frame
from ..links import Link
from ._shown import PAPERS_TABLES
from .hallman_tables import ACE_BASS, stored_tables, with_published
from .rows import Finding, GalleryItem, Measured, Row, compare, judged, published, shown_in
from .vintages import Vintages

if TYPE_CHECKING:
    import plotly.graph_objects as go

PAPER = "Hallman (1990)"
CITATION = (
    "Hallman, J. J. (1990). Cointegration and Transformed Series. Federal Reserve Bank of Cleveland Working Paper 9014."
)
SLIPS = (
    "The text says that every simulated transform was monotone, but we can reproduce the fixed-window rows of Tables 1 "
    "and 2 only with free transforms. They are recomputed that way, and the supersmoother's rows with monotone ones.",
    "The OLS row of Table 2(c) disagrees in its lower tail with the same statistic in Table 3(b).",
    "Equation (5) omits the coefficients of the lagged differences.",
    "Section IV says that a series' mean is subtracted, or a constant included. The ADF statistics of the "
    "untransformed series in Tables 4 and 5 come out only with neither.",
    "In our copy, section III updates AVAS's θ to θ + g(θ). The update is g(θ), which gives Table 5's numbers. The "
    "plus may be an arrow that was misread in copying.",
    "A limit, not a misprint: the recommended critical values come from walks without drift. Both applications drift, "
    "and with drift those values reject unrelated series far more often than 5% of the time.",
)
#: The shapes in Tables 4 and 5. The paper does not state them: they are inferred from its numbers.
SHAPES: dict[str, Shape] = {"ace": "monotone", "avas": "free"}

_FITS = {"ace": ace, "avas": avas}
_ROLES = ("y", "x", "residual")
_RECIPES = {"ACE": f"monotone ACE with a bass of {ACE_BASS}", "AVAS": "free AVAS with a bass of 5"}
_DIVIDEND = (
    "Probably the data. The paper's dividend series was not found, and ours is price times a rounded yield: the paper "
    "quotes 7.56 for August 1982, where ours is {:.2f}."
)


def published_residual(example: str, method: str) -> dict[str, str] | None:
    """The printed "ADF", "Rank ADF", "DW" and "R²" of an example's "ols", "ace" or "avas" fit, if there are any."""
    # Table 5 runs OLS on the logarithms, and the other two on the levels.
    if method == "ols":
        example = {"gnp-m2-logs": "gnp-m2", "gnp-m2": ""}.get(example, example)
    procedure = published("hallman")["applications"].get(example, {}).get(method.upper())
    return dict(procedure["residual"]) if procedure else None


def rows(vintages: Vintages | None = None) -> list[Row]:
    """Tables 4 and 5 computed from the snapshot, then Tables 1 to 3 from the stored run."""
    return [*judged(PAPER, measure(), vintages), *_simulated_rows()]


def measure(load: Loader = example_frame) -> list[Measured]:
    """Tables 4 and 5, on the data that `load` gives."""
    with without_waiting():
        return [*_application(4, "stocks", load), *_application(5, "gnp-m2", load)]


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
            transformed_cointegration(frame.iloc[:, 0], frame.iloc[:, 1], method=m, **_options(m))
            for m in ("ace", "avas")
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


def _application(number: int, example: str, load: Loader) -> Iterator[Measured]:
    frame = load(example)
    y, x = frame.iloc[:, 0], frame.iloc[:, 1]
    table = procedure_table(y, x, ols_logs=number == 5, ace_shapes=[SHAPES["ace"]] * 2, ace_bass=ACE_BASS)
    cause = _DIVIDEND.format(x["1982-08"]) if example == "stocks" else ""
    for position, (_, ours) in enumerate(table.iterrows()):
        procedure, role = ours["Procedure"], _ROLES[position % len(_ROLES)]
        link = _link("gnp-m2-logs" if (number, procedure) == (5, "OLS") else example, procedure.lower())
        link = shown_in(link, "OLS, ACE, AVAS", "Unit-root statistics")
        for statistic, printed in published("hallman")["applications"][example][procedure][role].items():
            value = None if pd.isna(ours[statistic]) else ours[statistic]
            choices = (
                _RECIPES.get(procedure),
                number == 5 and (procedure, role) != ("OLS", "y") and "M2 in the last month of each quarter",
                procedure == "OLS" and role != "residual" and statistic == "ADF" and "no constant in the regression",
            )
            recipe = "; ".join(choice for choice in choices if choice)
            item = f"Table {number}, {procedure}, {ours['Series']}: {statistic}"
            yield Measured(
                item, printed, value, link, ours["Note"] if value is None else cause, recipe[:1].upper() + recipe[1:]
            )


def _simulated_rows() -> Iterator[Row]:
    for cell in with_published(stored_tables()).itertuples(index=False):
        table, panel, row, percentile, value, _, printed, error = cell
        method, _, smoother = row.lower().partition(", ")
        window = int(smoother.removeprefix("window ")) if smoother.startswith("window") else 0
        shape = " (free)" if window else " (monotone)" if smoother else ""
        erratum = "Probably an erratum: Table 3(b) reports the same statistic, and agrees with ours."
        cause = erratum if (table, row) == (2, "OLS") else ""
        if window:
            recipe = "Free transforms, where the text says monotone"
        else:
            recipe = f"A bass of {ACE_BASS}" if method == "ace" else ""
        item = f"Table {table}, {panel}, {row}{shape}: {percentile}%"
        link = shown_in(Link("transformed"), PAPERS_TABLES, f"Table {table}")
        yield compare(PAPER, item, printed, value, link, error=error, cause=cause, recipe=recipe)


def _link(example: str, method: str) -> Link:
    return Link("transformed", example, {"method": method if method in _FITS else "ace", "window": 0})


def _options(method: str) -> dict[str, Any]:
    return {"shapes": [SHAPES[method]] * 2} | ({"bass": ACE_BASS} if method == "ace" else {})


def _fit(load: Loader, example: str, method: str) -> AdditiveFit:
    frame = load(example)
    with without_waiting():
        return _FITS[method](frame.iloc[:, 0], frame.iloc[:, 1], **_options(method))


def _draw(load: Loader, example: str, method: str, what: int | str) -> "go.Figure":
    from ..figures import additive as figures

    fit = _fit(load, example, method)
    if isinstance(what, int):
        return figures.transform_figure(fit, what, logarithm=not example.endswith("logs"))
    return figures.scatter_figure(fit) if what == "scatter" else figures.residual_figure(fit)
