"""What every result offers: a short `repr`, a view for notebooks, its figure, and for a test its decision."""

import re
from collections.abc import Callable, Iterable
from html import escape
from importlib import import_module
from itertools import groupby
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias

import pandas as pd

from ._inputs import require_between
from .errors import warn
from .text import number

if TYPE_CHECKING:
    import plotly.graph_objects as go

#: Lines of text, or a table.
Part: TypeAlias = str | pd.DataFrame

_REPR_WIDTH = 200


class Result:
    """The base of the frozen results.

    A subclass names its figure in `_figure`. It writes `summary`, or `_parts` if the summary holds tables.
    """

    #: ``module.function`` under `core.figures`. The function takes the result.
    _figure: ClassVar[str]

    def __init_subclass__(cls) -> None:
        # `dataclass` would write a repr that lists every array, unless the class itself has one.
        if "__repr__" not in vars(cls):
            cls.__repr__ = Result.__repr__  # type: ignore[method-assign]

    def summary(self) -> str:
        """The result as text."""
        if type(self)._parts is Result._parts:
            raise NotImplementedError(f"{type(self).__name__} must define summary or _parts.")
        texts = (part if isinstance(part, str) else part.to_string(float_format=number) for part in self._parts())
        return "\n".join(filter(None, texts))

    def plot(self, **options: Any) -> "go.Figure":
        """The result's main figure, as the dashboard draws it, with its title.

        Parameters
        ----------
        **options
            Passed on to the function in `core.figures` that draws it.

        Returns
        -------
        plotly.graph_objects.Figure
        """
        module, _, name = self._figure.rpartition(".")
        figures, notebook = (import_module(f".figures.{each}", __package__) for each in (module, "notebook"))
        return notebook.titled(getattr(figures, name)(self, **options))

    def _parts(self) -> Iterable[Part]:
        """The summary, piece by piece. Its first line is the heading."""
        return [self.summary()]

    def _brief(self) -> str:
        """What `repr` shows after the class's name."""
        return self.summary().partition("\n")[0]

    def __repr__(self) -> str:
        brief = self._brief()
        return f"<{type(self).__name__}: {brief if len(brief) <= _REPR_WIDTH else brief[: _REPR_WIDTH - 1] + '…'}>"

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        first, *rest = self._parts()
        heading, _, below = first.partition("\n") if isinstance(first, str) else ("", "", first)
        body = "".join(map(_html, [below, *rest]))
        # The classes keep Jupyter from reading the dollar signs in series' names as mathematics.
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="max-width:54em;padding:0 0.9em;'
            f'border-left:3px solid #8888"><p style="margin:0.3em 0"><b>{escape(heading)}</b></p>{body}</div>'
        )


def _html(part: Part) -> str:
    if not isinstance(part, str):
        return part.rename_axis(index=None, columns=part.index.name).to_html(float_format=number, border=0)
    pieces = []
    # Lines that are indented or set in columns keep their spacing.
    for aligned, lines in groupby(filter(None, part.splitlines()), lambda line: bool(re.search(r"^ |  ", line))):
        if aligned:
            pieces.append('<pre style="margin:0.3em 0;overflow-x:auto">' + escape("\n".join(lines)) + "</pre>")
        else:
            pieces += [f'<p style="margin:0.3em 0">{escape(line)}</p>' for line in lines]
    return "".join(pieces)


class Decision(int):
    """Whether a test rejects: true or false as it stands, and callable, with or without another size.

    Python allows no subclass of `bool`. This one compares, prints and pickles as a `bool` does, but ``is True``, a
    NumPy mask and `json.dumps` need ``bool(decision)``, or the plain `bool` that a call returns.
    """

    _at: Callable[[float], bool]

    def __new__(cls, rejects: bool, at: Callable[[float], bool]) -> Self:
        decision = super().__new__(cls, bool(rejects))
        decision._at = at
        return decision

    def __call__(self, level: float | None = None) -> bool:
        return bool(self) if level is None else self._at(as_size(level, "level"))

    def __repr__(self) -> str:
        return repr(bool(self))

    def __reduce__(self) -> tuple[type[bool], tuple[int]]:
        return bool, (int(self),)

    def __and__(self, other: Any) -> Any:
        return bool(self) & other

    def __or__(self, other: Any) -> Any:
        return bool(self) | other

    def __xor__(self, other: Any) -> Any:
        return bool(self) ^ other

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__


class HypothesisTest(Result):
    """A result with `stat`, `pvalue`, `nobs` and `null_hypothesis`, each a field or a property."""

    if TYPE_CHECKING:
        # Declared for type checkers only: a real annotation or property here would interfere with dataclass fields.
        def __getattr__(self, name: str) -> Any: ...

    def rejects_at(self, size: float = 0.05) -> bool:
        """Whether the null hypothesis is rejected. Not rejecting it is no evidence that it is true.

        Parameters
        ----------
        size : float
            How often the test may reject a true null: 0.05 is a 5% test.

        Returns
        -------
        bool
        """
        return bool(self.pvalue <= as_size(size))

    @property
    def rejects(self) -> Decision:
        """The decision at 5%. ``if test.rejects``, ``test.rejects()`` and ``test.rejects(0.1)`` all work."""
        return Decision(self.rejects_at(), self.rejects_at)

    def _decision(self, size: float = 0.05) -> str:
        """`rejects` as a sentence for the summary."""
        if self.rejects:
            return f"The null is rejected at {100 * size:g}%."
        return f"The null is not rejected at {100 * size:g}%, which does not show that it is true."

    def _brief(self) -> str:
        return f"stat={self.stat:.4g}, pvalue={self.pvalue:.4g}, nobs={self.nobs}"


def as_size(value: float, name: str = "size") -> float:
    """A test's size, such as 0.05. A value above one half is read as a confidence level, with a warning."""
    size = require_between(name, value, 0, 1)
    return size if size <= 0.5 else _other_side(name, size, "a confidence level", 1 - size)


def as_level(value: float) -> float:
    """A test's confidence level, such as 0.95. A value below one half is read as a size, with a warning."""
    level = require_between("level", value, 0, 1)
    return level if level >= 0.5 else _other_side("level", level, "a test's size", level)


def as_coverage(value: float) -> float:
    """A confidence set's level. One below one half has a meaning, so it is kept, with a warning."""
    level = require_between("level", value, 0, 1)
    if level < 0.5:
        warn(
            f"level={level:g} gives a {100 * level:g}% confidence set. For the values that a {100 * level:g}% test "
            f"does not reject, pass level={1 - level:g}."
        )
    return level


def _other_side(name: str, value: float, resembles: str, size: float) -> float:
    warn(
        f"{name}={value:g} looks like {resembles}, so it is read as a {100 * size:g}% test. Pass {name}={1 - value:g}."
    )
    return round(1 - value, 15)
