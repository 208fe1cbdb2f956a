"""Müller and Watson (2009): Tables 3 to 5, Figures 1 and 2, and the conclusions of section 7."""

import json
import math
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._inputs import periods
from ..classic.dols import Dols, dols
from ..examples import Loader, example_frame
from ..links import Link
from ..lowfreq import Lfst, LfstSet, coefficient_table, critical_value_table, lfst, lfst_confidence_set, power_table
from ..lowfreq.cosines import q_for_period
from ..simulate.runner import Progress
from ..text import p_equals
from ._shown import PAPERS_TABLES
from .rows import Finding, GalleryItem, Measured, Row, compare, judged, published, shown_in
from .vintages import Vintages

if TYPE_CHECKING:
    import plotly.graph_objects as go

PAPER = "Müller and Watson (2009)"
CITATION = (
    "Müller, U. K. and M. W. Watson (2009). Low-Frequency Robust Cointegration Testing. "
    "NBER Working Paper 15292, National Bureau of Economic Research."
)
SLIPS = (
    "Figure 1's title gives n the wrong sign: the series is w − p − y + n.",
    "Section 7 writes labour productivity as y + n, where y − n is meant.",
    "Table 4, panel B, prints an envelope of 0.68 for ‖B‖ = 20 and R = 0. By Corollary 1 it equals the entries for "
    "ω = ±1, which are 0.64.",
    "Table 4's note credits all of panel B's envelope to ξ(B). At ω = 0 with R ≠ 0, SR′ is not symmetric, so those "
    "entries need the general density of Theorem 2(a).",
    "Table 3's note gives D the diagonal d1 to dk, where d1 to dq is meant.",
)
STORED_RUN = Path(__file__).parent / "stored" / "mueller_watson.json"

_SECTORS = {"non-farm": "Non-farm business", "corporations": "Non-financial corporations"}
_BETA, _CONSTRAINT, _YEARS = "1, 1, -1", "b2 = -b3", 8
_TERMS = ("prices", "output", "hours")

_MIXED = "The old data mix two releases of 2009"
_REVISIONS = "Probably revisions. No true vintage of the paper's series was found, so this is not proved."


def rows(vintages: Vintages | None = None) -> list[Row]:
    """Table 5 computed from the snapshot, then Tables 3 and 4 from the stored run."""
    return [*judged(PAPER, measure(), vintages), *_table3_rows(_stored("table3")), *_table4_rows(_stored("table4"))]


def measure(load: Loader = example_frame) -> list[Measured]:
    """Table 5, on the data that `load` gives."""
    return [found for key in _SECTORS for found in _table5_numbers(key, load(key))]


def stored_settings() -> tuple[int, int]:
    """The replications and the seed of the stored run of Tables 3 and 4."""
    return _run()["replications"], _run()["seed"]


def table3(*, replications: int | None = None, seed: int = 0, progress: Progress | None = None) -> pd.DataFrame:
    """Critical values beside the published ones: the stored run, or a new one if `replications` is given."""
    cells = (
        _stored("table3")
        if replications is None
        else critical_value_table(replications=replications, seed=seed, progress=progress)
    )
    labels = {"q": cells["q"], "r": cells["r"], "Size": cells["size"].map("{:.0%}".format)}
    return _beside(labels, cells, list(_table3_rows(cells)))


def table4(*, replications: int | None = None, seed: int = 0, progress: Progress | None = None) -> pd.DataFrame:
    """Power beside the published values: the stored run, or a new one if `replications` is given."""
    cells = (
        _stored("table4")
        if replications is None
        else power_table(replications=replications, seed=seed, progress=progress)
    )
    labels = {
        "Panel": cells["r"].map({1: "A: r = 1", 2: "B: r = 2, k = 1"}),
        "Test": cells["test"].replace("envelope", "Y-only envelope"),
        "‖B‖": cells["B"],
        "‖R‖": cells["R"],
        "ω": cells["omega"].astype(str).where(cells["R"] > 0, ""),
    }
    return _beside(labels, cells, list(_table4_rows(cells)))


def table5(load: Loader = example_frame) -> pd.DataFrame:
    """Table 5 for both sectors, as text: each sector's published column, then ours."""
    items = [f"DOLS {term} (standard error)" for term in _TERMS]
    columns = {"Item": [*items, "DOLS Wald statistic (p-value)", "LFST statistic (p-value)"]}
    for key, sector in _SECTORS.items():
        frame, printed = load(key), published("mueller_watson")["table5"][key]
        pairs = zip(printed["coefficients"], printed["errors"], strict=True)
        columns[f"{sector}, published"] = [
            *(f"{value.replace('-', '−')} ({error})" for value, error in pairs),
            f"{printed['wald']} (< {printed['wald_pvalue_below']})",
            f"not printed ({printed['lfst_pvalue']})",
        ]
        columns[f"{sector}, ours"] = list(coefficient_table(_test(frame), _dols(frame))["Value"])
    return pd.DataFrame(columns)


def gallery(load: Loader = example_frame) -> list[GalleryItem]:
    """Figures 1 and 2."""
    first = "The error-correction term w − p − y + n of each sector, less its mean."
    second = "95% confidence sets for the corporations, with the coefficients of output and hours equal and opposite."
    return [
        GalleryItem(PAPER, "Figure 1", first, partial(_figure1, load), _link("non-farm")),
        GalleryItem(PAPER, "Figure 2", second, partial(_figure2, load), _link("corporations", _CONSTRAINT)),
    ]


def findings(load: Loader = example_frame) -> list[Finding]:
    """Section 7's conclusions at the 5% level. On any sample, q keeps the periods of eight years and longer."""
    found = []
    for key, rejected in (("non-farm", True), ("corporations", False)):
        frame, sector = load(key), _SECTORS[key].lower()
        test, wald, sample = _test(frame), _dols(frame).wald(_BETA), periods.span(frame.index)
        claim = f"LFST {'rejects' if rejected else 'does not reject'} that labour's share is I(0) for {sector}."
        evidence = f"LFST = {test.stat:.2f} with q = {test.q}, {p_equals(test.pvalue)}, {sample}."
        found.append(Finding(PAPER, claim, key, test.rejects == rejected, evidence))
        claim = f"DOLS rejects the coefficients (1, 1, −1) for {sector}."
        evidence = f"Wald statistic {wald.stat:.1f}, {p_equals(wald.pvalue)}, {sample}."
        found.append(Finding(PAPER, claim, key, wald.pvalue < 0.05, evidence))
    frame = load("corporations")
    sets = _region(frame), _dols(frame, _CONSTRAINT).confidence_set()
    claim = "For corporations, the LFST set holds the coefficients (1, 1) and the DOLS ellipse does not."
    holds = sets[0].contains(_BETA) and not sets[1].contains(_BETA)
    return [*found, Finding(PAPER, claim, "corporations", holds, " ".join(each.describe(beta=_BETA) for each in sets))]


def _test(frame: pd.DataFrame) -> Lfst:
    return lfst(frame.iloc[:, 0], frame.iloc[:, 1:], beta=_BETA, q=q_for_period(frame.index, _YEARS))


def _region(frame: pd.DataFrame) -> LfstSet:
    q = q_for_period(frame.index, _YEARS)
    return lfst_confidence_set(frame.iloc[:, 0], frame.iloc[:, 1:], q=q, constraints=_CONSTRAINT)


def _dols(frame: pd.DataFrame, constraints: str = "") -> Dols:
    return dols(frame.iloc[:, 0], frame.iloc[:, 1:], i2=1, constraints=constraints)


def _link(key: str, constraints: str = "") -> Link:
    q = int(published("mueller_watson")["table5"][key]["q"])
    return Link("lfst", key, {"beta": _BETA, "q": q, "i2": "1", "constraints": constraints})


def _figure1(load: Loader) -> "go.Figure":
    from ..figures.lowfreq import terms_figure

    return terms_figure({_SECTORS[key]: _test(load(key)) for key in reversed(_SECTORS)}, units="logs")


def _figure2(load: Loader) -> "go.Figure":
    from ..figures.lowfreq import sets_figure

    frame = load("corporations")
    return sets_figure(_region(frame), _dols(frame, _CONSTRAINT).confidence_set(), beta=_BETA)


def _table5_numbers(key: str, frame: pd.DataFrame) -> Iterator[Measured]:
    printed, link = published("mueller_watson")["table5"][key], shown_in(_link(key), "Coefficients", "DOLS estimates")
    test, fit = _test(frame), _dols(frame)
    wald, prefix = fit.wald(_BETA), f"Table 5, {_SECTORS[key].lower()}: "
    items = [f"DOLS {quantity} of {term}" for quantity in ("coefficient", "standard error") for term in _TERMS]
    for item, text, value in zip(
        [*items, "DOLS Wald statistic", "LFST p-value", "q for periods above eight years"],
        [*printed["coefficients"], *printed["errors"], printed["wald"], printed["lfst_pvalue"], printed["q"]],
        [*fit.params, *fit.std_errors, wald.stat, test.pvalue, test.q],
        strict=True,
    ):
        yield Measured(
            prefix + item, text, value, link, _REVISIONS, _MIXED * (key == "non-farm" and text != printed["q"])
        )
    yield Measured(prefix + "DOLS Wald p-value", printed["wald_pvalue_below"], wald.pvalue, link, below=True)


def _table3_rows(cells: pd.DataFrame) -> Iterator[Row]:
    for cell in cells.to_dict("records"):
        q, r, size = cell["q"], cell["r"], cell["size"]
        printed = published("mueller_watson")["table3"][str(q)][str(r)][f"{size:g}"]
        item = f"Table 3: {size:.0%} critical value, q = {q}, r = {r}"
        link = shown_in(Link("lfst", "corporations"), PAPERS_TABLES, "Table 3")
        yield compare(PAPER, item, printed, cell["value"], link, error=_error(cell, 3))


def _table4_rows(cells: pd.DataFrame) -> Iterator[Row]:
    keys = ("r", "test", "B", "R", "omega")
    printed = {tuple(cell[key] for key in keys): cell["power"] for cell in published("mueller_watson")["table4"]}
    for cell in cells.to_dict("records"):
        r, test, B, R, omega = place = tuple(cell[key] for key in keys)
        item = f"Table 4{'AB'[r - 1]}: {'power of LFST' if test == 'LFST' else 'Y-only envelope'}, ‖B‖ = {B}"
        if r == 2 and test == "envelope":
            item += f", ‖R‖ = {R:g}" + (f", ω = {omega}" if R else "")
        misprint = "Probably a misprint: by Corollary 1 it equals the entries for ω = ±1, printed as 0.64."
        cause = misprint if place == (2, "envelope", 20, 0, 0) else ""
        link = shown_in(Link("lfst", "corporations"), PAPERS_TABLES, "Table 4")
        yield compare(PAPER, item, printed[place], cell["value"], link, error=_error(cell, 4), cause=cause)


def _error(cell: dict[Any, Any], table: int) -> float:
    """The standard error of the difference between our cell and the paper's simulated one."""
    theirs = cell["spread"] / math.sqrt(published("mueller_watson")["replications"][f"table{table}"])
    return math.hypot(cell["error"], theirs)


def _beside(labels: dict[str, pd.Series], cells: pd.DataFrame, compared: list[Row]) -> pd.DataFrame:
    return pd.DataFrame(labels).assign(
        **{
            "Published": [row.published for row in compared],
            "Ours": cells["value"].round(3),
            "Standard error": cells["error"].round(4),
            "Status": [row.status for row in compared],
            "As printed": [row.printed for row in compared],
        }
    )


def _stored(table: str) -> pd.DataFrame:
    return pd.DataFrame(_run()[table])


@cache
def _run() -> Any:
    return json.loads(STORED_RUN.read_text(encoding="utf-8"))
