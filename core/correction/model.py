"""A fitted error-correction model, as users get it."""

from collections.abc import Iterator
from dataclasses import dataclass

from .._inputs import names
from ..results import Part
from . import _interpretation as words
from ._fit import Fit


@dataclass(frozen=True, eq=False)
class ErrorCorrection(Fit):
    """A fitted model Δz(t) = α β′ z(t-1) + Σ Γ(i) Δz(t-i) + deterministic terms + e(t).

    As a test, it is the trace test of rank 0.

    Attributes
    ----------
    trace, pvalues, eigenvalues : ndarray
        Entry r belongs to the null that the rank is at most r.
    rank : int
        The rank of the fitted model. `assumed` says whether it was given, and `tested_rank` is the tests' choice.
    vectors, vector_errors : DataFrame
        β and its standard errors: a column a relation, a row a series, and last any restricted "constant" or "trend".
        The first `rank` rows are the identity matrix.
    loadings, loading_errors : DataFrame
        α and its standard errors: a column a relation, a row a series.
    deviations : DataFrame
        Each relation's gap at each date, net of the unrestricted deterministic terms.
    """

    _figure = "error_correction.main_figure"

    def _parts(self) -> Iterator[Part]:
        yield f"Error-correction model of {names(self.data)}\n{words.specification(self)}"
        yield words.finding(self)
        yield self.rank_table()
        if self.rank:
            yield words.with_errors(self.vectors, self.vector_errors, "Vectors")
            yield words.with_errors(self.loadings, self.loading_errors, "Loadings")
        yield from words.cautions(self)

    def _brief(self) -> str:
        rank = f"{self.rank} (assumed)" if self.assumed else self.rank
        life = "" if self.half_life is None else f", half_life={self.half_life:.3g}"
        return f"rank={rank}{life}, lags={self.lags}, {super()._brief()}"
