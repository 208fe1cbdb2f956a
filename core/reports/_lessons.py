"""What each step of a lesson shows: a few numbers, and at most two charts."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import pandas as pd

from .. import additive, cotrending, judgement, lowfreq, statespace, teaching, text
from .._inputs import periods
from ..breaks import find_break, relation_held
from ..caching import cached_property
from ..classic.cointegration import engle_granger
from ..classic.dickey_fuller import adf
from ..classic.dols import dols
from ..covariability._estimate import every_pair
from ..covariability._result import correlation_text
from ..data.align import Dataset, assemble
from ..data.selection import Selection
from ..figures import _teaching as figures
from ..figures import additive as additive_figures
from ..figures import comparison as comparison_figures
from ..figures import cotrending as cotrending_figures
from ..figures import lowfreq as lowfreq_figures
from ..figures import statespace as statespace_figures
from ..figures._breaks import held_gap, shifted_gap
from ..figures._swings import pair_swings
from ..figures.verdict import deviations
from ..simulate._scenarios import Design, shift_row
from ..teaching._regression import regress
from ..teaching._steps import Step, design_of
from .blocks import Block, KeyNumber, Note

Shown: TypeAlias = Iterator[KeyNumber | Block]


@dataclass
class Scene:
    """A step at some settings. Slow calls go through `run`, so that a page can send them to a worker."""

    step: Step
    values: Mapping[str, Any]
    run: Callable[[Callable[[], Any]], Any] = lambda call: call()

    @property
    def design(self) -> Design:
        return design_of(self.values)

    @property
    def selection(self) -> Selection | None:
        """The real data, if the step has any."""
        cases = list(self.step.cases.values())
        return cases[min(self.values["case"], len(cases) - 1)] if cases else None

    @cached_property
    def real(self) -> Dataset | None:
        return assemble(self.selection) if self.selection else None

    @cached_property
    def data(self) -> pd.DataFrame:
        data = self.real.frame if self.real else teaching.simulate(self.design, self.values["seed"])
        if self.step.control == "form" and self.values["form"] == "changes":
            return data.diff().iloc[1:].add_prefix("Change in ")
        return data

    def shown(self) -> tuple[list[KeyNumber], list[Block]]:
        parts = list(_VIEWS[self.step.view](self))
        return [p for p in parts if isinstance(p, KeyNumber)], [p for p in parts if not isinstance(p, KeyNumber)]


def _signed(value: float, decimals: int = 2) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")


def _decision(pvalue: float) -> str:
    return f"{'rejected' if pvalue <= 0.05 else 'not rejected'} ({text.p_equals(pvalue)})"


def _series(scene: Scene) -> Block:
    """Real series have their own units, so they are standardised to share an axis."""
    if scene.real and scene.data.shape[1] > 1:
        return cotrending_figures.standardised(scene.data)
    return figures.series(scene.data)


def _regression(scene: Scene) -> Shown:
    fit = regress(scene.data)
    yield KeyNumber("Slope", _signed(fit.slope))
    yield KeyNumber("t value", _signed(fit.t, 1))
    yield KeyNumber("R²", _signed(fit.rsquared))
    yield KeyNumber("Durbin-Watson", _signed(fit.durbin_watson))
    yield _series(scene)
    yield figures.fitted_line(scene.data, fit.residual)


def _rates(scene: Scene) -> Shown:
    options = {"draws": scene.values["draws"], "seed": scene.values["seed"], "tests": scene.step.tests}
    rates = scene.run(partial(teaching.rejection_rates, scene.design, **options))
    yield from (KeyNumber(f"{name} rejects", f"{rate:.0f}%") for name, rate in rates["Rejected, %"].items())
    yield comparison_figures.rejection_rates(rates)


def _tests(scene: Scene) -> Shown:
    table = teaching.verdicts(scene.design, scene.values["seed"], tests=scene.step.tests)
    for name, row in table.iterrows():
        yield KeyNumber(f"{name}: {row['Null hypothesis'].lower()}?", row["At 5%"])
    yield _series(scene)
    yield figures.fitted_line(scene.data, regress(scene.data).residual)


def _root(scene: Scene) -> Shown:
    series, design = scene.data.iloc[:, -1], scene.design
    roots = {"stationary": design.persistence, "near-unit": 1 - design.c / design.n, "break": design.persistence}
    if scene.real or scene.values["form"] == "changes":
        kind, root = "Estimated", regress(pd.concat([series, series.shift()], axis=1).iloc[1:]).slope
    else:
        kind, root = "True", roots.get(design.scenario, 1.0)
    yield KeyNumber(f"{kind} root", _signed(root, 3))
    half_life = math.log(0.5) / math.log(root) if 0.5 <= root < 1 else None
    yield KeyNumber("Half-life, periods", f"{half_life:.0f}" if half_life else "never" if root >= 1 else "under 1")
    yield KeyNumber("ADF: a unit root?", _decision(adf(series).pvalue))
    yield figures.series(series.to_frame())
    yield figures.fading(root, f"What is left of a shock, at the {kind.lower()} root")


def _gap(scene: Scene) -> Shown:
    fit = regress(scene.data)
    yield KeyNumber("Slope", _signed(fit.slope))
    yield KeyNumber("Engle-Granger: no cointegration?", _decision(engle_granger(scene.data).pvalue))
    yield _series(scene)
    yield figures.gap(fit.residual)


def _correction(scene: Scene) -> Shown:
    """Engle and Granger's second step: each series' change on the gap of the period before."""
    first = regress(scene.data)
    gap = first.residual.shift().rename("Gap in the period before")
    changes = scene.data.diff().add_prefix("Change in ")
    pairs = [pd.concat([changes[name], gap], axis=1).iloc[1:] for name in changes]
    y, x = map(regress, pairs)
    closed = first.slope * x.slope - y.slope
    yield KeyNumber("Share of the gap that y closes", _signed(-y.slope))
    yield KeyNumber("Share that x closes", _signed(first.slope * x.slope))
    yield KeyNumber("Half-life, periods", f"{math.log(0.5) / math.log(1 - closed):.1f}" if 0 < closed < 1 else "none")
    yield figures.fitted_line(pairs[0], y.residual, "How y answers a gap")
    yield figures.fitted_line(pairs[1], x.residual, "How x answers it")


def _swings(scene: Scene) -> Shown:
    result = every_pair(scene.data, q=scene.values["q"], changes=True).first
    yield KeyNumber("Ordinary correlation", correlation_text(scene.data.corr().to_numpy()[0, 1]))
    yield KeyNumber(f"Long-run correlation of the {result.subject}", result.size)
    yield KeyNumber("Shortest cycle kept", result.horizon)
    yield pair_swings(result)


def _worded_verdict(data: pd.DataFrame) -> tuple[judgement.Verdict, str]:
    """The sentence takes further fits, which belong in the worker too."""
    verdict = judgement.verdict(data)
    return verdict, verdict.sentence


def _answer(scene: Scene) -> Shown:
    swings, (verdict, sentence) = every_pair(scene.data).first, scene.run(partial(_worded_verdict, scene.data))
    yield KeyNumber("Do the long swings go together?", f"{swings.label}: {swings.size}")
    yield KeyNumber("Does the gap close?", verdict.label)
    yield pair_swings(swings)
    yield deviations(verdict)
    yield Note(sentence)


def _search(scene: Scene) -> Shown:
    result = scene.run(partial(find_break, scene.data))
    yield KeyNumber("A shift?", "found" if result.found else "not found")
    if result.found:
        yield KeyNumber("Its date, with a 90% range", "row {} ({} to {})".format(result.date, *result.date_interval))
    if scene.design.scenario == "shift":
        yield KeyNumber("The true date", periods.label(shift_row(scene.design, scene.values["seed"])))
    yield _series(scene)
    yield shifted_gap(result)
    yield Note(result.sentence)


def _held(scene: Scene) -> Shown:
    last_row = min(scene.values["row"], len(scene.data) - 10)
    fit = scene.step.settings["fits"][scene.values["case"]] if scene.real else {"date": last_row}
    result = relation_held(scene.data, **fit)
    yield KeyNumber(f"The gap after {periods.label(result.date)}", f"{result.label} ({text.p_equals(result.pvalue)})")
    yield _series(scene)
    yield held_gap(result)
    yield Note(result.sentence)


def _cotrend(scene: Scene) -> Shown:
    result = cotrending.cotrend(scene.data, alpha=scene.values["alpha"])
    yield KeyNumber("Window, observations", str(result.window))
    yield KeyNumber("Bierens: a shared trend?", _decision(result.pvalue))
    yield _series(scene)
    yield cotrending_figures.moving_averages(result)


def _trends(scene: Scene) -> Shown:
    trends = cotrending.nonlinear_trends(scene.data, polynomials=scene.values["polynomials"])
    for name, series in scene.data.items():
        yield KeyNumber(f"Share of {name} in its trend", f"{trends[name].var() / series.var():.0%}")
        yield cotrending_figures.fitted_trend(series, trends[name], "Percent")


def _puzzle(scene: Scene) -> Shown:
    counts = (0, scene.values["polynomials"])
    fits = [cotrending.var_response(scene.data.iloc[:, ::-1], polynomials=count) for count in counts]
    for label, fit in zip(("Mean response over two years", "With the polynomials"), fits, strict=True):
        yield KeyNumber(label, _signed(fit.response[:25].mean()))
    yield from cotrending_figures.responses(*fits, unit="Months")


def _sets(scene: Scene) -> Shown:
    """As in the paper's Figure 2."""
    y, x, beta, constraint = scene.data.iloc[:, 0], scene.data.iloc[:, 1:], "1, 1, -1", "b2 = -b3"
    test, fit = lowfreq.lfst(y, x, beta=beta, q=scene.values["q"]), dols(y, x, i2=1, constraints=constraint)
    yield KeyNumber("LFST: a stable share?", _decision(test.pvalue))
    yield KeyNumber("DOLS", _decision(fit.wald(beta).pvalue))
    region = lowfreq.lfst_confidence_set(y, x, q=test.q, constraints=constraint)
    yield lowfreq_figures.term_figure(test)
    yield lowfreq_figures.sets_figure(region, fit.confidence_set(), beta=beta)


def _ace(scene: Scene) -> Shown:
    y, x = scene.data.iloc[:, 0], scene.data.iloc[:, 1]
    # The real series are the paper's, so they get its bass.
    options: dict[str, Any] = {"monotone": True, "bass": 0 if scene.real else 5, "replications": 199}
    test = scene.run(partial(additive.transformed_cointegration, y, x, **options))
    yield KeyNumber("R²", f"{test.fit.rsquared:.4f}")
    yield KeyNumber("Paper's rule: no cointegration?", "rejected" if test.paper.rejects else "not rejected")
    yield KeyNumber("Bootstrap", _decision(test.pvalue))
    yield additive_figures.transform_figure(test.fit)
    yield additive_figures.residual_figure(test.fit)


def _count(scene: Scene) -> Shown:
    reading = statespace.count_trends(scene.data)
    yield KeyNumber("Second singular value ÷ first", f"{reading.ratios[1]:.3f}")
    yield KeyNumber("Trends counted", str(reading.trends))
    yield _series(scene)
    figure = statespace_figures.singular_values(reading.ratios, reading.trends, "Both series")
    # A fixed axis, in powers of ten, lets the eye compare one scenario with the next.
    yield figure.update_layout(yaxis={"range": [min(math.log10(reading.ratios[1]) - 0.2, -3), 0.2]})


def _share(scene: Scene) -> Shown:
    attempt = statespace.try_two_step(scene.data, cycle_lags=scene.values["lags"], drop_last=True)
    shares = statespace.random_walk_shares(attempt)
    yield KeyNumber("θ by the paper's formula", f"{shares.paper.theta_printed[0]:.3f}" if shares.paper else "no model")
    if shares.growth:
        yield KeyNumber("θ by its definition, on growth", f"{shares.growth.theta[0]:.3f}")
    yield statespace_figures.trend(attempt)
    yield statespace_figures.variance_ratios(shares)
    yield from map(Note, shares.notes)


_VIEWS: dict[str, Callable[[Scene], Shown]] = {
    view.__name__.removeprefix("_"): view
    for view in (
        *(_regression, _rates, _tests, _root, _gap, _correction, _swings, _answer, _search, _held),
        *(_cotrend, _trends, _puzzle, _sets, _ace, _count, _share),
    )
}
