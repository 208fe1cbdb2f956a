"""The errors that the package raises on purpose. Each message names the cause and what to change."""

import inspect
import warnings
from pathlib import Path


class DataError(ValueError):
    """The data or a setting cannot be used as given."""


class GapError(DataError):
    """A series lacks observations in the middle of the sample."""


class InfeasibleError(ValueError):
    """A model cannot be fitted with these settings."""


def warn(message: str) -> None:
    """Warn at the caller's own line, however deep in the package the cause was found."""
    frame, depth = inspect.currentframe(), 1
    while frame and Path(frame.f_code.co_filename).is_relative_to(Path(__file__).parent):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, stacklevel=depth)
