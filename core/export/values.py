"""Results as strict JSON values."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..reports._breaks_date import Row
from ..results import Decision


def jsonable(value: Any) -> Any:
    """Arrays become lists and complex numbers [real, imaginary]. JSON lacks infinity, which becomes "inf" or "-inf".

    Parameters
    ----------
    value : object
        Numbers, arrays, and lists or mappings of them.

    Examples
    --------
    >>> from longrunlab.core.export.values import jsonable
    >>> jsonable({"set": (0.5, float("inf"))})
    {'set': [0.5, 'inf']}
    """
    if isinstance(value, Decision):
        return bool(value)
    if isinstance(value, Row):
        return str(value)
    if isinstance(value, np.ndarray | np.generic):
        return jsonable(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
