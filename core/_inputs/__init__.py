"""What a method is given: containers, dates and frequencies, and the checks that every method runs first."""

from .arrays import Array
from .checks import (
    Data,
    as_frame,
    as_series,
    distinct,
    names,
    paired,
    require_between,
    require_choice,
    require_independent,
    require_length,
    require_whole,
    standardise,
)

__all__ = [
    "Array",
    "Data",
    "as_frame",
    "as_series",
    "distinct",
    "names",
    "paired",
    "require_between",
    "require_choice",
    "require_independent",
    "require_length",
    "require_whole",
    "standardise",
]
