"""What every result offers: a short `repr`, a view for notebooks, and its figure."""

import warnings
from html import escape
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar

from .inputs import require_between

if TYPE_CHECKING:
    import plotly.graph_objects as go

_REPR_WIDTH = 200


class Result:
    """The base of the frozen results. A subclass writes `summary`, and names its figure in `_figure`."""

    #: ``module.function`` under `core.figures`. The function takes the result.
    _figure: ClassVar[str]

    def __init_subclass__(cls) -> None:
        # `dataclass` would write a repr that lists every array, unless the class itself has one.
        if "__repr__" not in vars(cls):
            cls.__repr__ = Result.__repr__  # type: ignore[method-assign]

    def summary(self) -> str:
        """The result as text."""
        raise NotImplementedError

    def plot(self, **options: Any) -> "go.Figure":
        """The plotly figure that the dashboard shows for this result."""
        module, _, name = self._figure.rpartition(".")
        return getattr(import_module(f".figures.{module}", __package__), name)(self, **options)

    def _brief(self) -> str:
        """What `repr` shows after the class's name."""
        return self.summary().partition("\n")[0]

    def __repr__(self) -> str:
        brief = self._brief()
        return f"<{type(self).__name__}: {brief if len(brief) <= _REPR_WIDTH else brief[: _REPR_WIDTH - 1] + '…'}>"

    def _repr_html_(self) -> str:
        return f'<pre style="white-space:pre-wrap">{escape(self.summary())}</pre>'


class HypothesisTest(Result):
    """A result with `stat`, `pvalue`, `nobs` and `null_hypothesis`, each a field or a property."""

    if TYPE_CHECKING:
        # Declared for type checkers only: a real annotation or property here would interfere with dataclass fields.
        def __getattr__(self, name: str) -> Any: ...

    def rejects_at(self, size: float = 0.05) -> bool:
        """Whether the null hypothesis is rejected by a test of this size, such as 0.05."""
        if require_between("size", size, 0, 1) > 0.5:
            warnings.warn(
                f"size={size:g} looks like a confidence level. For a {1 - size:.0%} test, pass size={1 - size:.2g}.",
                stacklevel=2,
            )
        return bool(self.pvalue <= size)

    def _brief(self) -> str:
        return f"stat={self.stat:.4g}, pvalue={self.pvalue:.4g}, nobs={self.nobs}"
