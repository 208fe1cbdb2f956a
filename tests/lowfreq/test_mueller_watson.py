import numpy as np
import pytest

from core._cosines import cosine_transform
from core.classic.dols import dols
from core.data.align import assemble
from core.examples import EXAMPLES, example_frame, extended
from core.figures.chart import title_of
from core.figures.lowfreq import power_figure, pvalue_figure, term_figure
from core.lowfreq import coefficient_table, lfst, lfst_confidence_set, power_table, q_for_period
from core.lowfreq.experiments import alternative_covariance, log_likelihood_ratio
from core.lowfreq.xi import log_xi
from core.replication import mueller_watson

BETA = [1, 1, -1]


def split(frame):
    return frame.iloc[:, 0], frame.iloc[:, 1:]


@pytest.mark.parametrize(
    ("key", "q", "stat", "pvalue", "params", "wald"),
    [
        ("non-farm", 15, 2.8617, 0.0004, [1.021, 0.944, -0.985], 70.5),
        ("corporations", 12, 1.6298, 0.2063, [1.001, 0.707, -0.453], 157.1),
    ],
)
def test_reference_values(key, q, stat, pvalue, params, wald):
    y, x = split(example_frame(key))
    test, fit = lfst(y, x, beta=BETA, q=q), dols(y, x, i2=1)
    assert (test.stat, test.pvalue) == pytest.approx((stat, pvalue), abs=5e-5)
    assert fit.params.tolist() == pytest.approx(params, abs=5e-4)
    assert fit.wald(BETA).stat == pytest.approx(wald, abs=0.05)
    if key == "non-farm":
        assert fit.std_errors.tolist() == pytest.approx([0.018, 0.032, 0.085], abs=5e-4)
        assert coefficient_table(test, fit)["Value"][2] == "−0.985 (0.085)"


def test_figure_2():
    y, x = split(example_frame("corporations"))
    region = lfst_confidence_set(y, x, constraints="b2 = -b3")
    assert (region.kind, region.contains(BETA)) == ("ellipse", True)
    assert region.centre == pytest.approx([1.099, 0.799, -0.799], abs=5e-4)
    assert not dols(y, x, i2=1, constraints="b2 = -b3").confidence_set().contains(BETA)


@pytest.mark.parametrize("key", [key for key, example in EXAMPLES.items() if example.page == "lfst"])
def test_each_preset_keeps_eight_years_and_can_be_drawn(key):
    frame, settings = example_frame(key), EXAMPLES[key].settings
    assert q_for_period(frame.index, 8) == settings["q"]
    test = lfst(*split(frame), beta=settings.get("beta"), q=settings["q"])
    assert frame.columns[0] in title_of(term_figure(test))
    assert pvalue_figure(test).data[1].y[0] == pytest.approx(test.pvalue)
    assert power_figure(test).data[0].y[0] == pytest.approx(0.05)


def test_equation_26_against_simulated_series():
    B, R, rows = np.array([20.0, 0]), np.array([0.3, 0.8]), 200
    rng = np.random.default_rng(0)
    z = rng.standard_normal((rows, 10_000, 2))
    steps = z @ R + np.sqrt(1 - R @ R) * rng.standard_normal(z.shape[:2])
    y = z + (steps.cumsum(axis=0) - steps / 2)[..., None] * B / rows
    vec = np.concatenate([cosine_transform(y[..., i], 4) for i in range(2)]) * np.sqrt(rows)
    expected = alternative_covariance(B, R, 4)
    assert np.abs((np.cov(vec) - expected) / np.sqrt(np.outer(np.diag(expected), np.diag(expected)))).max() < 0.05


def test_theorem_2a_is_a_density_ratio_and_reduces_to_xi():
    y = np.random.default_rng(0).standard_normal((20_000, 12, 2))
    symmetric = alternative_covariance(np.array([10.0, 0]), np.array([0.9, 0]), 12)
    assert np.ptp(log_likelihood_ratio(y[:50], symmetric) - log_xi(y[:50], 1, 10)) < 1e-9
    ratio = np.exp(log_likelihood_ratio(y, alternative_covariance(np.array([3.0, 0]), np.array([0, 0.9]), 12)))
    assert ratio.mean() == pytest.approx(1, abs=3 * ratio.std() / np.sqrt(len(y)))


def test_stored_run_agrees_with_the_paper():
    table3, table4 = mueller_watson.table3(), mueller_watson.table4()
    assert (len(table3), len(table4)) == (195, 20)
    assert (table3["Ours"] / table3["Published"] - 1).abs().max() < 0.02
    assert table3.query("q == 12 and r == 2")["Ours"].tolist() == pytest.approx([2.91, 2.36, 2.14], abs=0.015)
    assert table4.query("Status != 'matches'")[["‖B‖", "‖R‖", "Published"]].to_numpy().tolist() == [[20, 0, 0.68]]


@pytest.mark.parametrize("table", [mueller_watson.table3, mueller_watson.table4])
def test_a_new_run_reports_progress_and_agrees_with_the_stored_one(table):
    calls = []
    fresh, stored = table(replications=4000, seed=3, progress=lambda *call: calls.append(call)), table()
    assert calls == sorted(calls)
    assert calls[-1][0] == calls[-1][1]
    assert ((fresh["Ours"] - stored["Ours"]).abs() <= 4.5 * fresh["Standard error"] + 0.001).all()


def test_the_seed_decides_a_run():
    first, again, other = (power_table(replications=200, seed=seed) for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)


def test_scorecard():
    rows = mueller_watson.rows()
    assert len({row.item for row in rows}) == len(rows) == 20 + 195 + 20
    status = {row.item: row.status for row in rows}
    assert status["Table 5, non-farm business: DOLS coefficient of prices"] == "data revised"
    assert status["Table 5, non-financial corporations: LFST p-value"] == "differs"
    assert mueller_watson.table5().iloc[-1, -2:].tolist() == ["not printed (0.282)", "1.630 (0.206)"]
    assert [len(item.draw().data) for item in mueller_watson.gallery()] == [2, 3]


def test_findings_hold_on_the_papers_sample_and_follow_a_longer_one():
    assert [finding.holds for finding in mueller_watson.findings()] == [True] * 5
    later = mueller_watson.findings(lambda key: assemble(extended(key)).frame)
    assert "q = 18" in later[0].evidence
