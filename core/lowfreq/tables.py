"""LFST beside DOLS, as tables of text for any data."""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import TYPE_CHECKING

import pandas as pd

from ..geometry.sets import interval_text, signed
from ..text import number, pvalue
from .inversion import LfstSet
from .statistic import Lfst

if TYPE_CHECKING:
    from ..classic.dols import Dols


def coefficient_table(test: Lfst, fit: "Dols | None" = None) -> pd.DataFrame:
    """The layout of Table 5: DOLS coefficients, then both tests of the hypothesis. The columns are Item and Value.

    The paper's `fit` has no constraints. The Wald row needs one hypothesised vector that satisfies any that it has.

    Parameters
    ----------
    test : Lfst
        A result of `lfst`.
    fit : Dols, optional
        A result of `dols` on the same series.

    Returns
    -------
    pandas.DataFrame

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS", start=1960, end=2019)
    >>> y, x = rates.iloc[:, 0], rates.iloc[:, 1]
    >>> core.lowfreq.coefficient_table(core.lfst(y, x), core.dols(y, x)).shape
    (3, 2)
    """
    rows = []
    if fit is not None:
        coefficients = zip(_labels(fit.params.index), fit.params, fit.std_errors, strict=True)
        rows += [(f"DOLS {label} (standard error)", _estimate(value, error)) for label, value, error in coefficients]
        if test.beta is not None and not test.estimated and fit.constraints.hold_at(test.beta):
            wald = fit.wald(test.beta)
            rows.append((f"DOLS Wald statistic, χ²({wald.df}) (p-value)", f"{wald.stat:,.2f} ({pvalue(wald.pvalue)})"))
    name = "Smallest LFST statistic" if test.estimated else "LFST statistic"
    rows.append((f"{name}, q = {test.q} (p-value)", f"{test.stat:.3f} ({pvalue(test.pvalue)})"))
    return pd.DataFrame(rows, columns=["Item", "Value"])


def projection_table(region: LfstSet, fit: "Dols | None" = None) -> pd.DataFrame:
    """Each coefficient's projected LFST set, beside the projected DOLS set and the usual one-at-a-time interval.

    Parameters
    ----------
    region : LfstSet
        A result of `lfst_confidence_set`.
    fit : Dols, optional
        A result of `dols` on the same series, with the same constraints.

    Returns
    -------
    pandas.DataFrame
        A row of text per coefficient.

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS", start=1960, end=2019)
    >>> y, x = rates.iloc[:, 0], rates.iloc[:, 1]
    >>> core.lowfreq.projection_table(core.lfst_confidence_set(y, x), core.dols(y, x)).shape
    (1, 4)
    """
    level, numbers = f"{100 * region.level:g}%", range(1, len(region.names) + 1)
    columns = {
        "Coefficient": _labels(region.names),
        f"LFST {level} set": [interval_text(region.intervals(i)) for i in numbers],
    }
    if fit is not None:
        joint = fit.confidence_set(region.level)
        region.require_comparable(joint)
        reach = -NormalDist().inv_cdf((1 - region.level) / 2)
        pairs = list(zip(fit.params, fit.std_errors, strict=True))
        columns[f"DOLS {level} set"] = [interval_text(joint.intervals(i)) for i in numbers]
        columns["DOLS estimate (standard error)"] = [_estimate(value, error) for value, error in pairs]
        if len(region.free) > 1:
            columns[f"DOLS {level} interval, one at a time"] = [
                interval_text(((value - reach * error, value + reach * error),)) for value, error in pairs
            ]
    return pd.DataFrame(columns)


def _labels(names: "Sequence[str] | pd.Index") -> list[str]:
    return [f"b{i}: {name}" for i, name in enumerate(names, 1)]


def _estimate(value: float, error: float) -> str:
    """A coefficient and its standard error, both to the error's second digit."""
    if not error:
        return f"{signed(value)} (fixed)"
    decimals = max(0, 1 - math.floor(math.log10(error)))
    if decimals > 9 or error > 1e9:
        return f"{signed(value, 6)} ({number(error, 2)})"
    return f"{value:,.{decimals}f} ({error:,.{decimals}f})".replace("-", "−")
