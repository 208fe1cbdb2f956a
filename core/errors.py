"""The errors that the package raises on purpose. Each message names the cause and what to change."""


class DataError(ValueError):
    """The data or a setting cannot be used as given."""


class GapError(DataError):
    """A series lacks observations in the middle of the sample."""


class InfeasibleError(ValueError):
    """A model cannot be fitted with these settings."""
