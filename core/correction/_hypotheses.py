"""Likelihood-ratio tests of a theory of β, and of series that do not adjust. Both take the rank as known."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import text
from ..errors import DataError
from ..results import HypothesisTest
from ._fit import Fit
from ._relations import maximise, misfit, net_of, restrictions


@dataclass(frozen=True)
class LikelihoodRatio(HypothesisTest):
    """A statistic that is χ²(df) under the null in large samples. With no degrees of freedom, nothing is restricted."""

    stat: float
    df: int
    nobs: int
    null_hypothesis: str
    _figure = "results.likelihood_ratio_figure"

    @property
    def pvalue(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.df, self.stat)) if self.df else 1.0

    @property
    def outcome(self) -> str:
        """``χ²(1) = 0.0432, p = 0.835``."""
        return f"χ²({self.df}) = {text.number(self.stat, 3)}, {text.p_equals(self.pvalue)}"

    def summary(self) -> str:
        return f"Likelihood-ratio test: {self.outcome}\nNull: {self.null_hypothesis}\n{self._decision()}"


def theory_test(fit: Fit) -> LikelihoodRatio:
    """The fitted vectors against free ones."""
    levels, changes = fit._model.partialled
    loss = misfit(levels @ fit._vectors, changes) - misfit(levels @ fit._model.canonical[1][:, : fit.rank], changes)
    df = restrictions(fit._vectors, fit._relations)
    return LikelihoodRatio(max(fit.nobs * loss, 0) if df else 0.0, df, fit.nobs, "The coefficients are the theory's.")


def no_adjustment_test(fit: Fit, series: Sequence[str]) -> LikelihoodRatio:
    """Zero loadings for these series. Under the null their changes can be taken as given, and β is estimated again."""
    names = list(fit.data.columns)
    chosen = list(dict.fromkeys(map(str, series)))
    if not chosen or not set(chosen) <= set(names):
        raise DataError(f"Name one or more of the series: {text.listed(names)}.")
    if not fit.rank:
        raise DataError("At rank 0 there is no gap to adjust to. Assume another rank.")
    if len(names) - len(chosen) < fit.rank:
        raise DataError(f"At rank {fit.rank}, at least {fit.rank} of the series must adjust. Name fewer.")
    levels, changes = fit._model.partialled
    given = changes[:, [names.index(name) for name in chosen]]
    own_levels, rest = net_of(given, levels), net_of(given, changes[:, [name not in chosen for name in names]])
    vectors = maximise(own_levels, rest, fit.rank, fit._theory)
    restricted = 2 * np.log(np.linalg.svdvals(given)).sum() + misfit(own_levels @ vectors, rest)
    stat = max(fit.nobs * float(restricted - misfit(levels @ fit._vectors, changes)), 0)
    null = f"{text.agreeing(chosen, 'does', 'do')} not adjust to {'the' if fit.rank == 1 else 'any'} gap."
    return LikelihoodRatio(stat, fit.rank * len(chosen), fit.nobs, null)
