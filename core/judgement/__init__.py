"""One answer to "do these series move together in the long run?", and checks of each series on its own."""

from .procedure import MAX_SERIES, verdict
from .result import Answer, Verdict

__all__ = ["MAX_SERIES", "Answer", "Verdict", "verdict"]
