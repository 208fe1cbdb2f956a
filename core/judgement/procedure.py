"""The verdict's steps: is there a trend, are the series closer than look-alikes, is every combination unstable?"""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from .. import lowfreq
from .._inputs import Array, Data, blocks, checks
from .._profile import Profile, profile
from .._profile.changes import is_noisy, jump_of
from .._profile.unit_roots import MIN_OBSERVATIONS, hugs_a_line
from ..additive.batch import rescale
from ..classic import cointegration
from ..errors import DataError
from ..simulate.lookalikes import Walks, shuffle_cycles, undo_logs
from ..simulate.runner import checked_replications
from . import screening
from ._power import power
from .closeness import Fits, NullDistribution
from .relation import Relation, curved_relation, straight_relation
from .result import SIZE, Verdict

MAX_SERIES = 6
#: Look-alikes whose deviations are kept for the picture.
_SHOWN = 3
_MAX_ORDER = 12
#: With a p-value this low the series are not called apart, whatever LFST says: the two tests then disagree.
_NEARLY = 0.10
#: The level of the test that a series is stationary by itself, which rejects too readily.
_ALONE = 0.01


def verdict(z: Data, *, replications: int = 499, seed: int = 0, max_rows: int | None = None) -> Verdict:
    """Does the gap between these series close in the long run? For how closely they move, see `long_run_correlation`.

    The answer is "no-trend" if a series looks stationary; "together" (the gap closes) if the series stay closer to a
    straight or curved relation than unrelated look-alikes do, at 5%; "apart" (the gap persists) if LFST rejects every
    straight combination and the classic tests do not all find one; and otherwise "undecided".
    It does not depend on the series' order or units.

    Parameters
    ----------
    z : array or DataFrame
        2 to 6 series in columns, oldest row first. At least 30 observations, and 10 for each series.
    replications : int
        The number of look-alikes. More give a more precise p-value.
    seed : int
        The same seed gives the same look-alikes.
    max_rows : int or None
        Longer series are tested on the means of blocks of rows, which is quicker and costs little power. At least 100.

    Returns
    -------
    Verdict
        With `answer`, `sentence`, `pvalue`, `shape` and, for "together", the `model` with the half-life.

    Examples
    --------
    >>> from longrunlab import core
    >>> result = core.verdict(core.dataset("GS10", "TB3MS"))
    >>> result.answer, result.shape
    ('together', 'straight')
    """
    frame = _checked(z)
    replications, seed = checked_replications(replications, 19), checks.require_whole("seed", seed, 0)
    most = None if max_rows is None else checks.require_whole("max_rows", max_rows, 100)
    facts = profile(frame)
    start = Verdict(
        "no-trend",
        frame,
        replications,
        seed,
        stationary=facts.without_trend,
        logged=tuple(each.name for each in facts if each.logs),
        adjusted=tuple(each.name for each in facts if each.season),
        mixed=tuple(name for name in facts.without_trend if name not in facts.stationary),
        outliers=facts.outliers,
        block=blocks.block_length(len(frame), most),
    )
    if start.stationary:
        return start
    prepared = screening.Prepared.of(facts)
    found = _among_lookalikes(start, replace(prepared, values=blocks.block_means(prepared.values, start.block)))
    return _unless_stationary_alone(found, facts) if found.answer == "together" else found


def stability_q(count: int, n: int) -> int:
    """LFST's q for so many series and rows. With a fixed q, some combination of many series always looks stable."""
    return min(6 * count, max(12, n // 4))


def _unless_stationary_alone(tied: Verdict, facts: Profile) -> Verdict:
    """A series that may return to its average by itself would pass for a gap that closes, whatever the others do."""
    suspects = [each.name for each in facts if each.passes_for_stationary and each.name in tied.members]
    if suspects and tied.model is not None:
        alone = tied.model.membership.iloc[:, 0].set_axis(tied.data.columns)
        suspects = [name for name in suspects if alone[name] > _ALONE]
    return replace(tied, answer="undecided", maybe_alone=tuple(suspects)) if suspects else tied


def _checked(z: Data) -> pd.DataFrame:
    frame = checks.as_frame(z)
    checks.require_count(frame, 2, MAX_SERIES, "the verdict")
    count = frame.shape[1]
    needed = max(MIN_OBSERVATIONS, 10 * count)
    checks.require_length(frame, needed, "the verdict", "fewer series" if count > 3 else "")
    checks.require_independent(frame)
    checks.require_independent(frame, "ct")
    return frame


def _among_lookalikes(start: Verdict, prepared: screening.Prepared) -> Verdict:
    """Steps two to four."""
    values, raw, logs = prepared.values, prepared.raw, prepared.logs
    names, index, seed = start.data.columns, blocks.block_ends(start.data.index, start.block), start.seed
    levels = np.where(np.array(logs)[:, None], values, rescale(values))
    walks = Walks.fit(levels, logs, _MAX_ORDER)
    draws = {Fits(logs, max(2, len(walks.slopes))): walks.draw_wild}
    # Walks stray further than noise on a smooth trend does, so they alone would make it look tied to anything.
    lined = tuple(name for name, row in zip(names, values, strict=True) if hugs_a_line(row))
    if (lined or any(map(is_noisy, values))) and not _jump_together(values):
        draws[Fits(logs, 0)] = partial(shuffle_cycles, levels)
    nulls = [
        NullDistribution(fits, fits.simulate(draw, levels.shape, start.replications, (seed, i)))
        for i, (fits, draw) in enumerate(draws.items())
    ]
    observed = [null.fits.statistics(levels[None])[0] for null in nulls]
    if not np.isfinite(observed[0]).any():
        raise DataError(f"{checks.names(start.data)} change too rarely or too regularly for a verdict. Try others.")
    pvalues = [float(null.pvalues(own[None])[0]) for null, own in zip(nulls, observed, strict=True)]
    deciding = int(np.argmax(pvalues))
    fits, pvalue = nulls[0].fits, pvalues[deciding]

    fit = nulls[0].best_fit(observed[0], SIZE) if pvalue <= SIZE else "logs" if any(logs) else "straight"
    shown, labels = (raw, names) if fit == "straight" else (values, names.where(~np.array(logs), "log " + names))
    if "curve" in fit:
        relation = curved_relation(fit, levels, fits)
    elif pvalue <= SIZE:
        relation = straight_relation(fit, rescale(shown), fits.lags, seed)
    else:
        relation = Relation(fit, tuple(range(len(names))))

    samples = np.concatenate([levels[None], list(draws.values())[deciding](np.random.default_rng(seed), _SHOWN)])
    deviations = relation.deviations(undo_logs(samples, logs) if fit == "straight" else samples)
    result = replace(
        start,
        answer="together",
        pvalue=pvalue,
        stat=float(observed[0][fits.names.index(fit)]),
        relation=relation.equation(shown, names if relation.curved else labels),
        shape="straight" if fit == "straight" else "curved",
        in_logs=fit == "logs",
        fit=fit,
        members=tuple(names[sorted(relation.members)]),
        near_a_line=lined if len(nulls) > 1 else (),
        deviation=pd.Series(deviations[0], index, name="Deviation"),
        lookalikes=pd.DataFrame(deviations[1:].T, index, [f"Simulated {i + 1}" for i in range(_SHOWN)]),
    )
    if pvalue <= SIZE:
        return result
    stability = _best_stability([values, raw] if any(logs) else [values])
    if stability is not None and stability <= SIZE and pvalue > _NEARLY and not _classic_tie(start, values):
        return replace(result, answer="apart", stability_pvalue=stability)
    slopes = relation.coefficients(levels)[1]
    reach = power(walks, slopes, nulls, start.data.index, min(100, start.replications // 4), seed)
    return replace(result, answer="undecided", stability_pvalue=stability, reach=reach)


def _classic_tie(start: Verdict, values: Array) -> bool:
    """Whether Johansen, Engle-Granger and Phillips-Ouliaris all find a relation, with some series on the left."""
    if all(jump_of(row) is not None for row in values):
        return False  # They take the noise around each jump for a gap that closes.
    frame = blocks.frame_of_means(start.data, start.block)
    orders = [frame[np.roll(frame.columns, shift)] for shift in range(frame.shape[1])]
    try:
        return any(
            cointegration.engle_granger(each, lags=lags).pvalue <= SIZE
            and cointegration.phillips_ouliaris(each).pvalue <= SIZE
            for lags in (None, 4)
            if cointegration.johansen(frame, lags=lags).pvalue <= SIZE
            for each in orders
        )
    except DataError:
        return False


def _jump_together(values: Array) -> bool:
    """Whether each series is noise around a jump at one date. Shuffled cycles would smear that date, and so miss it."""
    rows = [row for row in map(jump_of, values) if row is not None]
    return len(rows) == len(values) and max(rows) - min(rows) <= values.shape[1] / 100


def _best_stability(versions: list[Array]) -> float | None:
    """LFST's p-value for the most favourable combination of any version of the data; None if it could not reject."""
    count, n = versions[0].shape
    q = stability_q(count, n)
    if not lowfreq.can_reject(count, q):
        return None
    try:
        columns = (checks.standardise(values.T) for values in versions)
        return max(lowfreq.lfst(z[:, 0], z[:, 1:], beta="estimate", q=q).pvalue for z in columns)
    except DataError:
        return None
