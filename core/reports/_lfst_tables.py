"""The low-frequency page's two tables with one number a cell, at full precision."""

import math
from statistics import NormalDist
from typing import Any

import pandas as pd

from ..classic.dols import Dols
from ..lowfreq import Lfst, LfstSet


def exact_coefficients(test: Lfst, fit: Dols) -> pd.DataFrame:
    """The rows of `lowfreq.coefficient_table`."""
    rows: list[dict[str, Any]] = [
        {"Item": f"DOLS b{i}: {name}", "Value": value, "Standard error": error}
        for i, (name, value, error) in enumerate(zip(fit.params.index, fit.params, fit.std_errors, strict=True), 1)
    ]
    if test.beta is not None and not test.estimated:
        wald = fit.wald(test.beta)
        rows.append({"Item": f"DOLS Wald statistic, χ²({wald.df})", "Value": wald.stat, "p-value": wald.pvalue})
    name = "Smallest LFST statistic" if test.estimated else "LFST statistic"
    rows.append({"Item": f"{name}, q = {test.q}", "Value": test.stat, "p-value": test.pvalue})
    return pd.DataFrame(rows)


def exact_projections(region: LfstSet, fit: Dols) -> pd.DataFrame:
    """The sets of `lowfreq.projection_table`, a row for each piece. An empty set has a row without ends."""
    level, joint = f"{100 * region.level:g}%", fit.confidence_set(region.level)
    reach = -NormalDist().inv_cdf((1 - region.level) / 2)
    rows = []
    for i, (name, value, error) in enumerate(zip(region.names, fit.params, fit.std_errors, strict=True), 1):
        sets = {f"LFST {level} set": region.intervals(i), f"DOLS {level} set": joint.intervals(i)}
        if len(region.free) > 1:
            sets[f"DOLS {level} interval, one at a time"] = ((value - reach * error, value + reach * error),)
        for kind, pieces in sets.items():
            rows += [(f"b{i}: {name}", kind, *ends, value, error) for ends in pieces or [(math.nan, math.nan)]]
    return pd.DataFrame(rows, columns=["Coefficient", "Set", "Lower", "Upper", "DOLS estimate", "DOLS standard error"])
