"""The search for one shift: is there a tie once it is allowed for, and does the tie need it?"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._inputs import Array, Data, blocks, require_whole
from ..simulate.runner import checked_replications
from ._break import COVERAGE, SIZE, Break
from ._gaps import choose_lags, reversion
from ._ranks import CannotReject, Simulation, shift_ranks, tie_ranks
from ._sample import Relation, Sample, checked, least_squares, sample_of, standardised
from ._shifts import KINDS, MIN_ROWS, ROWS_EACH, Kind, Regressors, candidates

#: A gap whose sum of squares is this small a share of the left-hand series' is rounding error.
_EXACT = 1e-16


def find_break(z: Data, *, replications: int = 499, seed: int = 0, max_rows: int | None = None) -> Break:
    """Search for one shift, at an unknown date, in the relation of the first series to the others.

    The shift is in the level, or in the slopes as well, and lies in the middle 70% of the sample. It is found only if
    two tests reject at 5%, one of no tie at all and one of a tie that never shifted, and if the other series help to
    explain the first. Seasonal patterns are removed and outliers passed over, but no logs are taken.

    Parameters
    ----------
    z : array or DataFrame
        2 to 6 series in columns, oldest row first. At least 40 observations, and 15 for each series.
    replications : int
        The number of simulated samples for each test.
    seed : int
        The same seed gives the same samples.
    max_rows : int or None
        Longer series are searched as the means of at most this many blocks of rows, each dated at its end.

    Returns
    -------
    Break
        With `found`, `date`, `date_interval`, `kind`, `before`, `after`, `gap` and `gregory_hansen`.

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("FEDFUNDS", "TB3MS", start=1985, end=2019)
    >>> rates.loc["2008":, "Federal funds rate"] += 2
    >>> result = core.find_break(rates)
    >>> result.found, str(result.date)
    (True, '2008-01')
    """
    return _in_blocks(z, replications, seed, max_rows, give_up=False)


def break_if_any(z: Data, *, replications: int, seed: int, max_rows: int | None) -> Break | None:
    """What `find_break` gives, if that is found. It is much quicker, as it stops once a test can no longer reject."""
    try:
        search = _in_blocks(z, replications, seed, max_rows, give_up=True)
    except CannotReject:
        return None
    return search if search.found else None


def _in_blocks(z: Data, replications: int, seed: int, max_rows: int | None, *, give_up: bool) -> Break:
    frame = checked(z, "the search for a break", ROWS_EACH, MIN_ROWS)
    replications, seed = checked_replications(replications, 19), require_whole("seed", seed, 0)
    if max_rows is not None:
        max_rows = require_whole("max_rows", max_rows, 200)
    block = blocks.block_length(len(frame), max_rows)
    found = _search(sample_of(blocks.frame_of_means(frame, block)), Simulation(replications, seed, give_up))
    if block == 1:
        return found
    dates = blocks.block_ends(frame.index, block)
    outliers = tuple(replace(outlier, date=dates[outlier.date]) for outlier in found.outliers)
    return replace(
        found, data=found.data.set_axis(dates), gap=found.gap.set_axis(dates), outliers=outliers, block=block
    )


def _search(sample: Sample, simulation: Simulation) -> Break:
    data = sample.without_outliers()
    values = standardised(data)
    regressors = Regressors.of(values[None, 1:])
    plain = regressors.residuals(values[:1])
    fits = {kind: _Fit.best(regressors, plain, kind) for kind in KINDS}
    exact = [fit for fit in fits.values() if fit.squares < _EXACT * len(data)]
    if exact:
        fit, rows = exact[0], (exact[0].row, exact[0].row)
        tie_pvalue = shift_pvalue = 1 / (simulation.replications + 1)
    else:
        shifts = shift_ranks(regressors, plain, choose_lags(fits["level"].gap), simulation)
        ties = tie_ranks(values, simulation)
        tie_pvalue, shift_pvalue = max(each.pvalue for each in ties), shifts.pvalue
        level_suffices = max(each.alone[0] for each in [*ties, shifts]) <= SIZE or max(tie_pvalue, shift_pvalue) > SIZE
        fit = fits["level" if level_suffices and not _slopes_differ(fits, len(values) - 1) else "slopes"]
        rows = _date_interval(regressors, plain, fit)
    before, after = _relations(data, fit)
    fitted = np.where(np.arange(len(data)) < fit.row, before.fitted(sample.data), after.fitted(sample.data))
    return Break(
        row=fit.row,
        row_interval=rows,
        kind=fit.kind,
        before=before,
        after=after,
        gap=(sample.data.iloc[:, 0] - fitted).rename("Gap"),
        tie_pvalue=tie_pvalue,
        shift_pvalue=shift_pvalue,
        others_matter=_others_matter(values, fit),
        data=sample.data,
        adjusted=sample.adjusted,
        outliers=sample.profile.outliers,
        replications=simulation.replications,
        seed=simulation.seed,
    )


@dataclass(frozen=True, eq=False)
class _Fit:
    """The best shift of one kind in the standardised data, and the gap that remains."""

    kind: Kind
    row: int
    gap: Array

    @classmethod
    def best(cls, regressors: Regressors, plain: Array, kind: Kind) -> "_Fit":
        rows, gaps = regressors.best(plain, kind)
        return cls(kind, int(rows[0]), gaps[0])

    @property
    def squares(self) -> float:
        return float(self.gap @ self.gap)

    @property
    def long_run_variance(self) -> float:
        return float(reversion(self.gap[None], choose_lags(self.gap)).long_run_variance[0])


def _slopes_differ(fits: dict[Kind, _Fit], count: int) -> bool:
    """Whether so many further slopes earn their place, by Schwarz's criterion with one more for the freer date."""
    gain = (fits["level"].squares - fits["slopes"].squares) / fits["slopes"].long_run_variance
    return bool(gain > (count + 1) * np.log(len(fits["level"].gap)))


def _others_matter(values: Array, fit: _Fit) -> bool:
    """Whether the relation fits clearly better than a shift in the first series' own mean, which needs no tie."""
    alone = Regressors.of(values[None, :0])
    own = _Fit.best(alone, alone.residuals(values[:1]), "level")
    slopes = (len(values) - 1) * (1 if fit.kind == "level" else 2)
    gain = own.squares - fit.squares
    return bool(gain > max((slopes + 2) * np.log(len(fit.gap)) * fit.long_run_variance, _EXACT * len(fit.gap)))


def _date_interval(regressors: Regressors, plain: Array, fit: _Fit) -> tuple[int, int]:
    """The first and last rows that a likelihood-ratio test does not reject as the shift's.

    For a small shift the ratio is the larger of two exponential variables with mean 2. A large shift is dated more
    sharply than that allows, which leaves room for one that takes some periods.
    """
    gains = regressors.gains(plain, fit.kind)[0]
    allowed = -2 * np.log(1 - np.sqrt(COVERAGE)) * fit.long_run_variance
    near = candidates(len(fit.gap)).start + np.flatnonzero(gains.max() - gains <= allowed)
    return int(near[0]), int(near[-1])


def _relations(data: pd.DataFrame, fit: _Fit) -> tuple[Relation, Relation]:
    if fit.kind == "slopes":
        return least_squares(data.iloc[: fit.row])[0], least_squares(data.iloc[fit.row :])[0]
    before, (shift,) = least_squares(data, (np.arange(len(data)) >= fit.row).astype(float))
    return before, replace(before, constant=before.constant + float(shift))
