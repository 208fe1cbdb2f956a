"""The confidence set that inverts LFST: (1, -β)' Z' diag(1 - c d) Z (1, -β) ≤ 0, with Z the transforms of (y, x)."""

from dataclasses import dataclass

import numpy as np

from .._cosines import cosine_transform
from .._inputs import Array, Data
from ..geometry.constraints import ConstraintsLike
from ..geometry.design import design
from ..geometry.quadric import Quadric
from ..geometry.sets import ConfidenceSet
from ..results import as_coverage
from .cosines import checked_q, require_low_frequencies
from .exact import checked_b, lfst_critical_value, lfst_pvalue, local_level_variances


@dataclass(frozen=True, eq=False)
class LfstSet(ConfidenceSet):
    """The coefficients that LFST does not reject."""

    method = "LFST"
    q: int
    b: float
    critical_value: float
    #: The p-value at `estimate`. The set is empty when it is below 1 - level.
    best_pvalue: float

    def _accepts(self, beta: Array) -> bool:
        free = [i - 1 for i in self.free]
        point = np.append(1, np.linalg.solve(self.quadric.axes[free], (beta - self.quadric.origin)[free]))
        point /= np.abs(point).max()
        return bool(point @ self.quadric.form @ point <= 0)

    def _profile(self, steps: Array, rotation: Array) -> Array:
        # The form is I - cW in orthonormal coordinates where LFST = 1 / v'Wv, so the least LFST is an eigenvalue.
        size = len(rotation)
        spans = np.tile(np.eye(size)[:, 1:], (len(steps), 1, 1))
        spans[:, :2, 0] = np.column_stack([np.ones_like(steps), steps]) / np.hypot(1, steps)[:, None]
        spans = rotation @ spans
        lowest = np.linalg.eigvalsh(spans.mT @ self.quadric.form @ spans)[:, 0]
        return np.array([lfst_pvalue(self.critical_value / (1 - value), q=self.q, b=self.b) for value in lowest])


def lfst_confidence_set(
    y: Data, x: Data, *, q: int = 12, level: float = 0.95, b: float | None = None, constraints: ConstraintsLike = None
) -> LfstSet:
    """Every β for which LFST does not reject that ``y - x @ β`` is I(0), in closed form.

    Parameters
    ----------
    y : array_like, Series or DataFrame
        The left-hand series, oldest first.
    x : array_like, Series or DataFrame
        The k regressors, a column each, on the dates of `y`.
    q : int
        The number of cosines. Cycles of 2 × span / q and longer are used.
    level : float
        The set's confidence level.
    b : float, optional
        The alternative that the test is tuned to; 10 by default.
    constraints : str or (R, c), optional
        Linear equations in the coefficients b1 to bk, such as ``"b1 = 1; b2 + b3 = 0"``, or a pair for Rβ = c.

    Returns
    -------
    LfstSet
        It may be empty or unbounded: see `kind`, `intervals` and `contains`.

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.dataset("GS10", "TB3MS", start=1960, end=2019)
    >>> y, x = rates.iloc[:, 0], rates.iloc[:, 1]
    >>> core.lfst_confidence_set(y, x)
    <LfstSet: level=0.95, kind='interval', b1 in [0.8387, 1.166]>
    """
    problem = design(y, x, constraints)
    m = len(problem.constraints.free)
    q, b, level = checked_q(q, problem.frame, m), checked_b(b), as_coverage(level)
    transform = cosine_transform(problem.columns, q)
    require_low_frequencies(problem.frame, transform)
    # With Z = QR, the transform of y - xβ is proportional to Q (-u, 1), where θ = R₁₁⁻¹ (R₁₂ + R₂₂ u).
    basis, triangle = np.linalg.qr(transform)
    solved = problem.axes @ np.linalg.inv(triangle[:m, :m])
    origin, axes = problem.constraints.offset + solved @ triangle[:m, m], solved * triangle[m, m]
    basis = np.column_stack([basis[:, m], -basis[:, :m]])
    weighted = basis.T / local_level_variances(q, b) @ basis
    critical = lfst_critical_value(q=q, b=b, size=1 - level)
    values, vectors = np.linalg.eigh(weighted)
    best = vectors[:, -1]
    return LfstSet(
        level=level,
        names=problem.regressors,
        constraints=problem.constraints,
        quadric=Quadric(origin, axes, np.eye(m + 1) - critical * weighted),
        estimate=origin + axes @ best[1:] / (best[0] or np.finfo(float).eps),
        q=q,
        b=b,
        critical_value=critical,
        best_pvalue=lfst_pvalue(1 / values[-1], q=q, b=b),
    )
