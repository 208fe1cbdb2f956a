"""Hallman's simulated Tables 1 to 3: the stored run, and any run beside the published values."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._inputs import require_choice
from ..additive import PercentileTables, percentile_tables
from .rows import published

STORED = Path(__file__).parent / "stored" / "hallman.json"
#: The supersmoother's bass in the paper's ACE. The paper does not state it: it is inferred from its numbers.
ACE_BASS = 0

TITLES = {
    1: "ADF percentiles after ACE and AVAS",
    2: "Rank ADF percentiles after ACE and AVAS",
    3: "ADF and rank ADF percentiles after OLS",
}


def stored_tables(*, monotone: bool | None = None) -> PercentileTables:
    """The run made by scripts/hallman_tables.py. `monotone` is as in `percentile_tables`."""
    require_choice("monotone", monotone, (None, False, True))
    record = json.loads(STORED.read_text(encoding="utf-8"))
    run = next(run for run in record["runs"] if run["monotone"] == monotone)
    cells = _published_cells().drop(columns="Published").assign(Value=run["values"], Error=run["errors"])
    return PercentileTables(record["replications"], record["seed"], monotone, record["bass"], cells, record["ace_bass"])


def recomputed_tables(**options: Any) -> PercentileTables:
    """A new run by the stored run's recipe. The options are those of `percentile_tables`."""
    return percentile_tables(ace_bass=ACE_BASS, **options)


def with_published(tables: PercentileTables) -> pd.DataFrame:
    """`tables.cells`, plus the "Published" value (as printed) and the "Difference error".

    The latter is the standard error of ours less the paper's, whose own error is ours rescaled to its draw count.
    """
    cells = tables.cells.merge(_published_cells(), validate="1:1")
    draws = cells["Table"].astype(str).map(published("hallman")["draws"])
    return cells.assign(**{"Difference error": cells["Error"] * np.sqrt(1 + tables.replications / draws)})


def beside_published(tables: PercentileTables, number: int) -> pd.DataFrame:
    """Table `number` as text, laid out as in the paper. Each cell reads ``ours ± standard error (published)``."""
    require_choice("number", number, tuple(TITLES))
    cells = with_published(tables)
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for cell in cells[cells["Table"] == number].itertuples():
        row = rows.setdefault((cell.Panel, cell.Row), {"Panel": cell.Panel, "Fit": cell.Row})
        row[f"{cell.Percentile}%"] = f"{cell.Value:.2f} ± {cell.Error:.2f} ({cell.Published})"
    return pd.DataFrame(rows.values())


def _published_cells() -> pd.DataFrame:
    record = published("hallman")
    cells = [
        (int(table), panel, row, percentile, printed)
        for table, panels in record["tables"].items()
        for panel, rows in panels.items()
        for row, values in rows.items()
        for percentile, printed in zip(record["percentiles"][table], values, strict=True)
    ]
    return pd.DataFrame(cells, columns=["Table", "Panel", "Row", "Percentile", "Published"])
