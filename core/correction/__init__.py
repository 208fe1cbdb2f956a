"""The vector error-correction model: how many relations tie the series, who adjusts to a gap, and how fast."""

from .estimate import error_correction
from .model import ErrorCorrection

__all__ = ["ErrorCorrection", "error_correction"]
