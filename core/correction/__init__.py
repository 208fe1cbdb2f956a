"""The vector error-correction model: how many relations tie the series, who adjusts to a gap, and how fast."""

from .model import ErrorCorrection, error_correction

__all__ = ["ErrorCorrection", "error_correction"]
