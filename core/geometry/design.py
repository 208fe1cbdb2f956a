"""The regression y = xβ + error in standard units, with the constraints substituted in."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inputs import Array, Data, names, paired, require_independent, require_length, standardise
from ..errors import DataError
from .constraints import Constraints, ConstraintsLike, read_constraints


@dataclass(frozen=True, eq=False)
class Design:
    """y - xβ is proportional to columns @ (-θ, 1) plus a constant, where β = constraints.offset + axes @ θ."""

    #: y, then the k regressors.
    frame: pd.DataFrame
    constraints: Constraints
    #: The m free regressors, then the left-hand side, each with mean 0 and variance 1. (T, m + 1).
    columns: Array
    #: (k, m).
    axes: Array

    @property
    def regressors(self) -> tuple[str, ...]:
        return tuple(self.frame.columns[1:])


def joined(y: Data, x: Data) -> pd.DataFrame:
    """y and x, checked, in one frame with y first."""
    left, right = paired(y, x)
    values = np.column_stack([left.to_numpy(), right.to_numpy()])
    return pd.DataFrame(values, index=right.index, columns=[left.name, *right.columns])


def design(y: Data, x: Data, constraints: ConstraintsLike) -> Design:
    """Check the data and the constraints, and remove the series' units."""
    frame = joined(y, x)
    require_length(frame, frame.shape[1] + 2, f"a relation among {frame.shape[1]} series")
    require_independent(frame)
    solved = read_constraints(constraints, frame.shape[1] - 1)
    values = frame.to_numpy()
    with np.errstate(all="ignore"):
        values = values - values[0]
        raw = np.column_stack([values[:, 1:] @ solved.basis, values[:, 0] - values[:, 1:] @ solved.offset])
        columns = standardise(raw)
        scales = np.ptp(raw, axis=0) / np.ptp(columns, axis=0)
        ratios = scales[-1] / scales[:-1]
    if not (np.isfinite(columns).all() and ((ratios > 1e-90) & (ratios < 1e90)).all()):
        raise DataError(f"The sizes of {names(frame)} are too far apart to compute coefficients. Rescale them.")
    return Design(frame, solved, columns, solved.basis * ratios)
