"""Müller and Watson (2009): the power and size bounds of Tables 1 and 2, beside a run of ours."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from ..errors import DataError
from ..links import Link
from ..lowfreq.bounds import PANELS, TREND_NAMES, Run, TrendBounds, stored_run
from ..lowfreq.bounds.problem import DRAWS, Trend
from ..lowfreq.bounds.tables import Column, Q, Result, columns
from ._shown import PAPERS_TABLES
from .rows import Row, as_printed, compare, published, shown_in

PAPER = "Müller and Watson (2009)"
SLIPS = (
    "Lemma 2 defines its test by integrals that contain the test itself. It should reject where "
    "h ≥ λ1 ∫f dΛ0 + λ2 ∫f dΛL.",
    "Section 5.4 speaks of a test with “a size of at least 0.64”, where power is meant.",
    "Table 1 heads its second column H_B, which the text calls H_L.",
    "Appendix A.4 gives Σ*k the order k²q. It is the covariance of 2kq variables.",
    "Appendix A.5 inverts the ratio of determinants in the divergence and does not halve nq. It should be "
    "½[ln(det Σ0 / det Σ1) + tr(Σ0⁻¹Σ1) − nq].",
    "Appendix A.6 lets C run from −3 to e⁷. With the sign of equation (11) nearly all of those trends would be "
    "explosive, so the grid is presumably one of −C.",
)

#: How far off a number may be to count as close. The paper does not print the nulls that its searches found.
TOLERANCES = {"power": 0.03, "size": 0.05}
_MARKS = {"close": " †", "differs": " *"}
_UNEXPLAINED = (
    "The cause is unknown. A plain simulation without reweighting gives the same bound as ours. The paper's simulation "
    "error may explain part of the gap."
)
_CAUSES = {
    (Column("1B", 7, 0, 1), "ltu"): _UNEXPLAINED,
    (Column("1B", 7, 0, 1), "i1"): _UNEXPLAINED,
    (Column("1B", 7, 0.9, 0), "i1 size unr"): (
        "Probably simulation error, magnified: here the size bound moves about four times as far as the power bound "
        "that it starts from. Starting from the printed power closes only about a quarter of the gap."
    ),
    (Column("1C", 10, 0.5, 0), "stat"): (
        "Probably the paper's search stopped at a more distant null. The divergence has many local minima here, and "
        "the poorer ones give higher bounds. Any null gives a valid bound, so the lower one is the tighter."
    ),
}


@dataclass(frozen=True)
class _Entry:
    column: Column
    trend: Trend
    bound: str
    error: float
    row: Row


def rows() -> list[Row]:
    """Every entry of Tables 1 and 2, from the stored run."""
    return [entry.row for entry in _entries(stored_run(), tuple(PANELS))]


def table(panel: str, run: Run | None = None) -> pd.DataFrame:
    """One of `PANELS` in the paper's layout. A cell reads "ours (published)"; † is only close, and * differs."""
    lines: dict[tuple[str, str], dict[str, str]] = {}
    for entry in _entries(run or stored_run(), [panel]):
        row, mark = entry.row, _MARKS.get(entry.row.status, "")
        line = lines.setdefault((TREND_NAMES[entry.trend], entry.bound), {})
        line[entry.column.label] = f"{row.computed:.3f} ({row.printed}){mark}"
    return pd.DataFrame([{"Trend assumed": trend, "Bound": bound, **line} for (trend, bound), line in lines.items()])


def entries(panels: Sequence[str] = tuple(PANELS), run: Run | None = None) -> pd.DataFrame:
    """One row for each published number, with ours, its standard error and the verdict."""
    return pd.DataFrame(
        {
            "Table": entry.column.panel,
            "Alternative": entry.column.label,
            "Trend assumed": TREND_NAMES[entry.trend],
            "Bound": entry.bound,
            "Published": entry.row.published,
            "Ours": entry.row.computed,
            "Standard error": entry.error,
            "Difference": (entry.row.computed or 0.0) - entry.row.published,
            "Status": entry.row.status,
            "Reason": entry.row.reason,
            "As printed": entry.row.printed,
        }
        for entry in _entries(run or stored_run(), panels)
    )


def differences(panels: Sequence[str] = tuple(PANELS), run: Run | None = None) -> pd.DataFrame:
    """The `entries` that lie further from the published value than `TOLERANCES` allows."""
    every = entries(panels, run)
    return every[every["Status"] == "differs"].drop(columns="Status").reset_index(drop=True)


def report(run: Run, panels: Sequence[str] = tuple(PANELS)) -> str:
    """The panels and their larger differences as plain text."""
    parts = [f"5% tests, q = {Q}, seed {run.seed}, {run.draws:,} draws. Each cell: ours (published)."]
    for panel in filter(panels.__contains__, PANELS):
        wide = table(panel, run).set_index(["Trend assumed", "Bound"])
        # Four columns at a time fit a terminal.
        blocks = [wide.iloc[:, start : start + 4].to_string() for start in range(0, wide.shape[1], 4)]
        parts += [PANELS[panel], *blocks]
    larger = as_printed(differences(panels, run))
    limits = " or ".join(f"{width:g} in {kind}" for kind, width in TOLERANCES.items())
    statuses = entries(panels, run)["Status"]
    parts.append(
        f"{(statuses == 'matches').sum()} entries match within three simulation standard errors and rounding, and "
        f"{(statuses == 'close').sum()} more are close (marked †).\n"
        f"{len(larger)} of {len(statuses)} entries differ by more than {limits} (marked *)."
    )
    for reason, group in larger.groupby("Reason", sort=False):
        parts.append(f"{group.drop(columns='Reason').to_string(index=False, float_format='%.3f')}\n{reason}")
    return "\n\n".join(parts)


def _entries(run: Run, panels: Sequence[str]) -> Iterator[_Entry]:
    columns(panels)
    # The paper's own simulation error is taken to be ours, rescaled to its number of draws.
    both = math.sqrt(1 + run.draws / int(published("mueller_watson_bounds")["replications"]))
    for panel in filter(panels.__contains__, PANELS):
        printed = published("mueller_watson_bounds")[panel]
        for position, column in enumerate(columns([panel])):
            if column not in run.results:
                raise DataError(f"The run lacks part of {PANELS[panel]}. Resume it with 'longrunlab simulate'.")
            settings = {"B": column.B, "R": column.R * column.omega, "q": Q} if column.scalar else {}
            link = shown_in(Link("bounds", settings=settings), PAPERS_TABLES, PANELS[panel].partition(" (")[0])
            for key, trend, bound, value, error in _numbers(run.results[column]):
                kind, text = "size" if " size " in key else "power", printed[key][position]
                row = compare(
                    PAPER,
                    f"Table {panel}, {column.label}, {TREND_NAMES[trend]} assumed: {bound[0].lower()}{bound[1:]}",
                    text,
                    value,
                    link,
                    error=both * error,
                    tolerance=(TOLERANCES[kind], "each search may find another null"),
                    cause=_cause(column, key, run.draws),
                )
                yield _Entry(column, trend, bound, error, row)


def _numbers(result: Result) -> Iterator[tuple[str, Trend, str, float, float]]:
    """A column from the top: each number's key in the published file, trend, heading, value and standard error."""
    if isinstance(result, TrendBounds):
        for power in result.powers:
            yield power.trend, power.trend, "Power", power.power, power.error
            for size in result.sizes:
                if size.trend == power.trend:
                    heading = f"Size if {TREND_NAMES[size.actual]}"
                    yield f"{size.trend} size {size.actual}", size.trend, heading, size.size, size.error
    else:
        for closest, least in zip(result.closest, result.least, strict=True):
            yield f"{closest.trend} KLIC", closest.trend, "Power, closest null (KLIC)", closest.power, closest.error
            yield f"{least.trend} LUB", least.trend, "Power, least upper bound (LUB)", least.power, least.error


def _cause(column: Column, key: str, draws: int) -> str:
    """Empty where nothing is known, which `compare` then says."""
    few = f"This run has only {draws:,} draws, so simulation error may be the cause." if draws < DRAWS else ""
    return _CAUSES.get((column, key), few)
