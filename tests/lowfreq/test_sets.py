import numpy as np
import pytest
from matplotlib.path import Path
from scipy.signal import lfilter

from core.classic.dols import dols
from core.errors import DataError
from core.figures.lowfreq import sets_figure
from core.geometry.constraints import read_constraints
from core.geometry.outline import outline
from core.geometry.quadric import Quadric
from core.geometry.sets import interval_text
from core.lowfreq import lfst, lfst_confidence_set, projection_table

INF = np.inf


def sample(seed, k):
    """Series that are white noise, nearly so, or random walks, so that every shape of set turns up."""
    rng = np.random.default_rng(seed)
    z = rng.normal(size=(120, k + 1)) + rng.normal(size=(120, k + 1)).cumsum(axis=0) * rng.choice([0, 0.1, 2], k + 1)
    return z[:, 0] + z[:, 1:].sum(axis=1), z[:, 1:]


@pytest.mark.parametrize(
    ("k", "kinds"),
    [
        (1, {"interval", "two rays", "empty", "everything"}),
        (2, {"ellipse", "hyperbola", "outside ellipse", "empty", "everything"}),
        (3, {"ellipsoid", "hyperboloid", "outside ellipsoid"}),
    ],
)
def test_a_point_is_in_the_set_exactly_when_the_test_accepts_it(k, kinds):
    seen, rng = set(), np.random.default_rng(k)
    for seed in range(60):
        y, x = sample(seed, k)
        region = lfst_confidence_set(y, x, level=0.8)
        seen.add(region.kind)
        for beta in 1 + rng.standard_cauchy((5, k)) * rng.choice([0.05, 1]):
            accepted = lfst(y - x @ beta).pvalue >= 0.2
            assert region.contains(beta) == accepted
            if accepted or k == 1:
                assert any(low <= beta[0] <= high for low, high in region.intervals(1)) == accepted
        ends = [end for span in region.intervals(k) for end in span if np.isfinite(end)]
        assert not ends or region.profile(ends, k) == pytest.approx(0.2)
        assert lfst(y, x, beta=region.estimate).pvalue == pytest.approx(region.best_pvalue)
        assert (region.kind == "empty") == (region.best_pvalue < 0.2)
    assert seen >= kinds


def test_projection_is_the_shadow_of_the_set():
    rng = np.random.default_rng(0)
    x = rng.normal(size=(300, 2)).cumsum(axis=0).cumsum(axis=0) / 100
    region = lfst_confidence_set(x.sum(axis=1) + rng.normal(size=300), x)
    assert region.kind == "ellipse"
    ((low, high),), ((bottom, top),) = region.intervals(1), region.intervals("x2")
    for b1, inside in ((low - 1e-4, False), (low + 1e-4, True), (high - 1e-4, True), (high + 1e-4, False)):
        assert any(region.contains([b1, b2]) for b2 in np.linspace(bottom, top, 300)) == inside


@pytest.mark.parametrize("polynomial", [[1, -1], [1, -0.95], [1, -2, 1]], ids=["I(1)", "local to unity", "I(2)"])
def test_coverage_whatever_the_trend(polynomial):
    covered = []
    for shock, other in np.random.default_rng(5).standard_normal((500, 2, 200)):
        x = lfilter([1], polynomial, shock)
        covered.append(lfst_confidence_set(x + 0.9 * shock + np.sqrt(0.19) * other, x).contains(1))
    assert np.mean(covered) == pytest.approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / 500))


def test_units_and_a_shared_trend_cost_no_accuracy():
    rng = np.random.default_rng(1)
    x = rng.normal(size=(300, 2)).cumsum(axis=0)
    y = x @ [1, 2] + rng.normal(size=300)
    plain, rescaled = lfst_confidence_set(y, x), lfst_confidence_set(y * 1e9, x * [1e-20, 1e25])
    assert np.array(rescaled.intervals(1)) == pytest.approx(np.array(plain.intervals(1)) * 1e29, rel=1e-9)
    assert np.array(rescaled.intervals(2)) * 1e16 == pytest.approx(np.array(plain.intervals(2)), rel=1e-9)
    # Adding a multiple of x1 to x2 and to y leaves the coefficient of x2 as it was.
    steep = np.c_[x[:, 0] + 1e4 * np.arange(300), x[:, 1]]
    apart = lfst_confidence_set(y - x[:, 0], steep)
    shared = lfst_confidence_set(y - x[:, 0] + 3 * steep[:, 0], steep @ [[1, 1], [0, 1]])
    assert (apart.kind, shared.kind) == ("ellipse", "ellipse")
    assert np.array(shared.intervals(2)) == pytest.approx(np.array(apart.intervals(2)), rel=1e-7)


def test_constraints_are_a_substitution():
    rng = np.random.default_rng(2)
    x = rng.normal(size=(200, 3)).cumsum(axis=0)
    y = x @ [1, 2, -2] + rng.normal(size=200)
    direct = lfst_confidence_set(y - x[:, 0], x[:, 1] - x[:, 2])
    for constraints in ("b1 = 1; b2 + b3 = 0", ([[1, 0, 0], [0, 2, 2]], [1, 0])):
        region = lfst_confidence_set(y, x, constraints=constraints)
        assert (region.kind, region.free, region.intervals(1)) == ("interval", (2,), ((1, 1),))
        assert np.array(region.intervals(2)) == pytest.approx(np.array(direct.intervals(1)))
        assert region.contains([1, 2, -2])
        assert not region.contains([1, 2, -2.001])
    assert "break the constraints" in region.describe(beta=[1, 1, 1])
    table = projection_table(region, dols(y, x, constraints=constraints))
    assert table.iloc[0].tolist() == ["b1: x1", "{1}", "{1}", "1 (fixed)"]
    with pytest.raises(DataError, match="same ones"):
        projection_table(region, dols(y, x))


@pytest.mark.parametrize(
    ("text", "solved"),
    [
        ("", ""),
        ("b2 = -b3", "b3 = −b2"),
        ("β2 == −β_3;\n b2+b3=0", "b3 = −b2"),
        ("b1 = b2 = 1", "b1 = 1; b2 = 1"),
        ("2b1 - (b2 + 1)/2 = 1e-1, B3 = .5", "b2 = 4 × b1 − 1.2; b3 = 0.5"),
        ("0.1*b1 + 0.2*b1 = b2; b2 = 0.3*b1", "b2 = 0.3 × b1"),
        ("b1 + b2 + b3 = 1; 3(b1 - b2) = 0", "b2 = b1; b3 = −2 × b1 + 1"),
    ],
)
def test_typed_constraints(text, solved):
    assert str(read_constraints(text, 3)) == solved


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        ("b1", "no equals sign"),
        ("b4 = 1", "names b4"),
        ("b1 * b2 = 1", "not linear"),
        ("1 / b1 = 2", "not linear"),
        ("b1 = 1 / 0", "divides by zero"),
        ("b1 = 0,5", "cannot be read"),
        ("b1 = 1 2", "cannot be read"),
        ("b1 >= 1", "cannot be read"),
        ("b1 =", "cannot be read"),
        ("b1 = abs(2)", "cannot be read"),
        ("(b1 = 1", "unclosed"),
        ("(" * 500 + "b1 = 1", "nested"),
        ("b1 = 1; b1 = 2", "contradict"),
        ("b1 = b2 = b3 = 1", "fix every"),
        (([1, 0], [1]), "3 column"),
        (np.eye(3), "a pair"),
    ],
)
def test_bad_constraints(constraints, message):
    with pytest.raises(DataError, match=message):
        read_constraints(constraints, 3)


# Each form is over (1, x, y), with its projection on x.
CONICS = [
    ("ellipse", np.diag([-4, 1, 2]), [(-2, 2)]),
    ("outside ellipse", np.diag([4, -1, -2]), [(-INF, INF)]),
    ("hyperbola", np.diag([1, -1, 1]), [(-INF, -1), (1, INF)]),
    ("hyperbola", np.diag([-1, -1, 1]), [(-INF, INF)]),
    ("hyperbola", np.diag([0, -1, 1]), [(-INF, INF)]),
    ("hyperbola", [[1, 0, 0], [0, 0, 1], [0, 1, 0]], [(-INF, INF)]),
    ("parabola", [[1, -0.5, 0], [-0.5, 0, 0], [0, 0, 1]], [(1, INF)]),
    ("parabola", [[0, 0, 1], [0, -1, 0], [1, 0, 0]], [(-INF, INF)]),
    ("half-plane", [[2, 1, 0], [1, 0, 0], [0, 0, 0]], [(-INF, -1)]),
    ("strip", np.diag([-1, 1, 0]), [(-1, 1)]),
    ("outside strip", np.diag([1, -1, 0]), [(-INF, -1), (1, INF)]),
    ("point", np.diag([0, 1, 1]), [(0, 0)]),
    ("empty", np.diag([1, 1, 0]), []),
    ("everything", np.diag([-1, -1, 0]), [(-INF, INF)]),
]


@pytest.mark.parametrize(("kind", "form", "shadow"), CONICS)
@pytest.mark.parametrize("axes", [np.eye(2), np.array([[1, 0.6], [-0.8, 1]])], ids=["upright", "sheared"])
def test_every_conic_is_named_projected_and_traced(kind, form, shadow, axes):
    form = np.array(form, dtype=float)
    assert np.ravel(Quadric(np.zeros(2), np.eye(2), form).intervals(0)) == pytest.approx(np.ravel(shadow))
    shape = Quadric(np.array([0.5, -0.25]), axes, form)
    assert shape.kind == kind
    traced = outline(shape, np.array([[-4.0, 4], [-4, 4]]))

    def height(points):
        u = np.c_[np.ones(len(points)), np.linalg.solve(axes, (points - shape.origin).T).T]
        return np.sum(u @ form * u, axis=1)

    points = np.random.default_rng(0).uniform(-4, 4, (1000, 2))
    points = points[np.abs(height(points)) > 0.01]
    painted = sum((Path(area).contains_points(points) for area in traced.areas), np.zeros(len(points)))
    assert (painted == (height(points) <= 0)).all()
    assert all(np.abs(height(edge)).max() < 1e-5 for edge in traced.edges)


def test_interval_text():
    assert interval_text(((-INF, -1.5), (2, INF))) == "(−∞, −1.5] or [2, ∞)"
    assert interval_text(((1.0000012, 1.0000034),)) == "[1.0000012, 1.0000034]"
    assert (interval_text(()), interval_text(((-INF, INF),))) == ("empty", "any value")


@pytest.mark.parametrize(("k", "constraints"), [(1, ""), (2, ""), (3, ""), (3, "b1 = 1; b2 = b3")])
def test_every_shape_is_drawn_and_worded(k, constraints):
    drawn = set()
    for seed in range(60):
        y, x = sample(seed, k)
        region = lfst_confidence_set(y, x, level=0.8, constraints=constraints)
        if region.kind in drawn:
            continue
        drawn.add(region.kind)
        assert ("no bounds" in region.describe()) == (not region.bounded)
        usual = dols(y, x, constraints=constraints).confidence_set(0.8)
        for chosen in (None, 1, (k, 1), (k, max(k - 1, 1))):
            figure = sets_figure(region, usual, beta=np.ones(k), coefficients=chosen)
            low, high = figure.layout.xaxis.range
            assert -INF < low < 1 < high < INF
            legend = [trace.name for trace in figure.data]
            assert ("LFST 80% set (empty)" in legend) == (region.kind == "empty")
            assert {"DOLS 80% set", "Hypothesis"} <= set(legend)
    assert len(drawn) >= 3
