"""A test for cointegration among transformed series, with a p-value matched to the data."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from .. import text
from .._inputs import Array, Data, require_whole
from ..errors import InfeasibleError
from ..results import HypothesisTest, as_size
from ..simulate.lookalikes import Walks
from ..simulate.runner import Progress, checked_replications, replicate
from .batch import Method, Settings, Shape, adf_batch, residual_batch
from .fit import AdditiveFit, fit_sample
from .null import fit_walks
from .paper_rule import PaperVerdict, paper_verdict
from .sample import as_sample, as_settings, checked_lags

#: Values in one batch of samples. It bounds memory, and the time between two progress reports.
_BATCH_VALUES = 100_000


@dataclass(frozen=True, eq=False)
class TransformedCointegration(HypothesisTest):
    """`stat` is the residual's ADF statistic, and `draws` holds the same statistic in samples without cointegration.

    `logs` says which series were resampled in logs, `order` is that of the VAR in their differences, and `drifts` are
    their mean changes in standard deviations of the changes. Each lists y first.
    """

    stat: float
    pvalue: float
    lags: int
    seed: int
    logs: tuple[bool, ...]
    order: int
    drifts: tuple[float, ...]
    paper: PaperVerdict
    fit: AdditiveFit = field(repr=False)
    draws: Array = field(repr=False)
    null_hypothesis = "The series are not cointegrated, even after transformation."
    _figure = "additive.bootstrap_figure"

    @property
    def nobs(self) -> int:
        return len(self.fit.resid)

    @property
    def replications(self) -> int:
        """Bootstrap samples that gave a statistic."""
        return len(self.draws)

    @property
    def pvalue_error(self) -> float:
        """The p-value's simulation standard error."""
        return float(np.sqrt(self.pvalue * (1 - self.pvalue) / self.replications))

    @property
    def paper_size(self) -> float | None:
        """How often the paper's 5% rule rejects in the bootstrap samples, which are not cointegrated."""
        return None if self.paper.critical_value is None else float(np.mean(self.draws < self.paper.critical_value))

    def critical_value(self, level: float = 0.05) -> float:
        """The test rejects when `stat` is below this. It is −∞ if the replications are too few for the level."""
        rank = int(as_size(level, "level") * (self.replications + 1) + 1e-9)
        return float(np.sort(self.draws)[min(rank, self.replications) - 1]) if rank else -np.inf

    def resampling(self) -> str:
        """One sentence on how the bootstrap samples were built."""
        series = [str(self.fit.y.name), *self.fit.x.columns]
        parts = [f"{name} in {'logs' if log else 'levels'}" for name, log in zip(series, self.logs, strict=True)]
        memory = f"through a VAR({self.order})" if self.order else "as serially uncorrelated"
        return (
            f"{self.replications} samples without cointegration were rebuilt from the changes of {', '.join(parts)}, "
            f"resampled jointly {memory}, and refitted with the same settings."
        )

    def disagreement(self) -> str:
        """Why the bootstrap and the paper's rule reach different verdicts at 5%. Empty if they do not."""
        if self.paper.rejects is None or self.paper.rejects == self.rejects_at():
            return ""
        evidence = (
            f"In samples built like these data but without cointegration, the paper's critical value of "
            f"{self.paper.critical_value:.2f} rejects {self.paper_size:.1%} of the time instead of 5%; the value that "
            f"fits these data is {self.critical_value():.2f}."
        )
        if self.paper_size is not None and abs(self.paper_size - 0.05) < 0.02:
            return f"This is a borderline case: the statistic falls between two similar critical values. {evidence}"
        if not self.paper.rejects:
            return (
                f"The bootstrap finds cointegration and the paper's rule does not. {evidence} The paper's value is "
                "deliberately cautious, and too strict here. Prefer the bootstrap."
            )
        drift = max(map(abs, self.drifts))
        if drift >= 0.1:
            size = f", by up to {drift:.2g} standard deviations a period" if drift < 100 else ""
            cause = (
                f"The paper simulated walks without drift, but these series drift{size}. A trending series stands in "
                "for time, so flexible transforms can bend it to follow almost any other."
            )
        else:
            cause = (
                "The paper's value comes from one design: 100 observations of closely correlated walks. In others, "
                "flexible transforms more often make unrelated series leave a residual that looks stationary."
            )
        advice = " A wide fixed window gives the test more power." if self.fit.window is None else ""
        return (
            f"The paper's rule finds cointegration and the bootstrap does not. {evidence} {cause} Prefer the "
            f"bootstrap. It does not show that there is no relation, only that this fit is no evidence of one.{advice}"
        )

    def summary(self) -> str:
        lines = [
            self.fit.summary(),
            f"Null: {self.null_hypothesis}",
            f"Residual ADF({self.lags}): {self.stat:.3f}, bootstrap {text.p_equals(self.pvalue)}, "
            f"5% critical value {self.critical_value():.2f}",
            self._decision(),
            self.resampling(),
            self.paper.summary(),
            self.disagreement(),
        ]
        return "\n".join(filter(None, lines))


def transformed_cointegration(
    y: Data,
    x: Data,
    *,
    method: Method = "ace",
    window: int | None = None,
    monotone: bool = False,
    shapes: Sequence[Shape] | None = None,
    bass: int = Settings.bass,
    lags: int = 4,
    logs: bool | Sequence[bool] | None = None,
    replications: int = 999,
    seed: int = 0,
    jobs: int = 1,
    progress: Progress | None = None,
) -> TransformedCointegration:
    """Fit ACE or AVAS, and compare the residual's ADF statistic with its bootstrap distribution under no cointegration.

    The p-value is (1 + the number of draws at or below the statistic) / (1 + replications).

    Parameters
    ----------
    y : array or Series
        The left-hand series.
    x : array, Series or DataFrame
        1 to 5 regressors, on the same dates.
    method : {"ace", "avas"}
        How the transforms are learnt.
    window : int, optional
        The smoother's half-width. By default, the supersmoother picks a width at each point.
    monotone : bool
        Keep every transform monotone.
    shapes : sequence of {"free", "monotone", "linear"}, optional
        One for each series, y's first.
    bass : int
        From 0 to 10. Higher makes the supersmoother smoother.
    lags : int
        Lagged differences in the ADF regression.
    logs : bool or sequence of bool, optional
        Whether to resample log differences, for all series or for each. By default, for those that grow exponentially.
    replications : int
        The number of bootstrap samples.
    seed : int
        The same seed gives the same samples.
    jobs : int
        Threads to use, or -1 for every core. The result does not depend on it.
    progress : callable, optional
        Called with the number of samples finished, and their total.

    Returns
    -------
    TransformedCointegration

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("FEDFUNDS", "TB3MS")
    >>> core.transformed_cointegration(rates.iloc[:, 0], rates.iloc[:, 1], window=200, replications=99).rejects_at(0.05)
    True
    """
    sample = as_sample(y, x)
    settings = as_settings(sample, method, window, monotone, shapes, bass)
    lags, replications = checked_lags(sample, lags), checked_replications(replications, 19)
    walks = fit_walks(sample, logs)
    fit = fit_sample(sample, settings)
    verdict = paper_verdict(fit, lags=lags)
    draws = replicate(
        partial(_statistics, walks, settings, lags),
        replications,
        seed=require_whole("seed", seed, 0),
        batch=max(1, _BATCH_VALUES // sample.values.size),
        jobs=jobs,
        prefer="threads",
        progress=progress,
    )
    draws = draws[np.isfinite(draws)]
    if len(draws) < max(19, 0.8 * replications):
        raise InfeasibleError(
            f"Only {len(draws)} of {replications} bootstrap samples of {', '.join(sample.names)} could be fitted, as "
            "the series change too rarely or too regularly. Choose a longer sample, fewer lags or other series."
        )
    pvalue = (1 + int(np.sum(draws <= verdict.stat))) / (1 + len(draws))
    drifts = walks.drift / np.maximum(np.diff(walks.levels).std(axis=1), 1e-16)
    return TransformedCointegration(
        verdict.stat, pvalue, lags, seed, walks.logs, len(walks.slopes), tuple(drifts.tolist()), verdict, fit, draws
    )


def _statistics(walks: Walks, settings: Settings, lags: int, rng: np.random.Generator, count: int) -> Array:
    return adf_batch(residual_batch(walks.draw(rng, count), settings), lags)
