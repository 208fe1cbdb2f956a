"""One description of each setting, from which its widget, its URL parameter and its command-line flag are made."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .errors import DataError

MAX_TEXT = 600


@dataclass(frozen=True)
class Setting:
    """A number in [low, high], one of `choices` (value: label), or free text. The default's type is the value's type.

    A `data_bound` setting refers to particular series, and returns to its default when they change. A page
    takes `fresh`, unless it is None, whenever the visitor picks series, and writes it in the address. So a better
    choice can stand in for the default while links and calls that omit the setting keep their meaning.
    """

    key: str
    label: str
    default: Any
    help: str
    low: float | None = None
    high: float | None = None
    step: float = 1
    choices: Mapping[Any, str] = field(default_factory=dict)
    data_bound: bool = False
    fresh: Any = None
    #: The values at which a live slider stops, each with its label, if not every step and its number.
    stops: Mapping[Any, str] = field(default_factory=dict)

    def parse(self, text: str, *, bounded: bool = True) -> Any:
        """The value that `text` spells. With `bounded` false, a number may lie outside the slider's range."""
        try:
            value = type(self.default)(text)
        except ValueError:
            value = None
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            raise DataError(f"{self.key} must be {self._allowed()}, not '{text[:40]}'.")
        if (bounded or self.choices) and self.fit(value) != value:
            raise DataError(f"{self.key} must be {self._allowed()}, not '{text[:40]}'.")
        return value

    def fit(self, value: Any) -> Any:
        """The nearest allowed value."""
        if self.choices:
            return value if value in self.choices else self.default
        if self.low is None or self.high is None:
            return value[:MAX_TEXT]
        return type(self.default)(min(max(value, self.low), self.high))

    def shown(self, value: Any) -> str:
        return self.choices.get(value, f"{value:g}" if isinstance(value, float) else str(value))

    def _allowed(self) -> str:
        if self.choices:
            return "one of " + ", ".join(map(str, self.choices))
        if self.low is None:
            return f"at most {MAX_TEXT} characters"
        return f"a {'whole ' if isinstance(self.default, int) else ''}number from {self.low:g} to {self.high:g}"


SEED = Setting("seed", "Seed", 0, "The same seed gives the same draws.", 0, 999_999)
