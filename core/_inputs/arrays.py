"""Names for the kinds of array in annotations, and the factor from which regressions are read."""

from typing import TypeAlias

import numpy as np
import numpy.typing as npt

Array: TypeAlias = npt.NDArray[np.float64]
Ints: TypeAlias = npt.NDArray[np.int64]
Mask: TypeAlias = npt.NDArray[np.bool_]

#: Rows that are factorised at once. They fit in the processor's cache, which halves a long sample's time.
_ROWS = 4000


def r_factor(design: Array) -> Array:
    """R of the QR factorisation, up to the signs of its rows."""
    factor = design[:0]
    for start in range(0, len(design), _ROWS):
        factor = np.asarray(np.linalg.qr(np.vstack([factor, design[start : start + _ROWS]]), mode="r"))
    return factor
