"""The trend model read as common factors: what removes them, and their modal form."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import qr

from .._inputs import Array
from ..results import Result
from ..text import combination, counted, number
from .model import Model, system_tables
from .system import System, roots_text

_WELL_CONDITIONED = 1e-3
_SINGULAR = 1e-10


@dataclass(frozen=True, eq=False)
class ModalForm(System, Result):
    """The trend model in coordinates where A is block diagonal, so that factors interact only through u.

    A real eigenvalue gives one factor, and a pair ``a ± bi`` gives two with the block ``[[a, b], [-b, a]]``. As in
    the paper, the factors are scaled so that they (of a pair, the first) add up to the first state.
    """

    factors: pd.DataFrame
    series: tuple[str, ...]
    _figure = "statespace.modal_figure"

    def summary(self) -> str:
        """The equations, one a line."""
        return "\n".join([f"Modal form with eigenvalues {roots_text(self.eigenvalues)}", *self.equations()])

    def equations(self) -> tuple[str, ...]:
        """The law of motion of each factor, then each demeaned series in terms of the factors."""
        factors, residuals = [f"f{i + 1}(t)" for i in range(self.order)], [f"u[{name}](t)" for name in self.series]
        motion = [
            f"f{i + 1}(t+1) = {combination([*self.A[i], *self.B[i]], factors + residuals)}" for i in range(self.order)
        ]
        rows = zip(self.series, self.C, residuals, strict=True)
        return (*motion, *(f"{name}(t) = {combination([*row, 1], [*factors, u])}" for name, row, u in rows))

    def modes(self) -> pd.DataFrame:
        """A row per real eigenvalue or complex pair: its factors, modulus, half-life and period, as text."""
        rows = []
        for i in np.flatnonzero(np.append(0, np.diag(self.A, -1)) == 0):
            root = complex(self.A[i, i], self.A[i, i + 1] if i + 1 < self.order else 0)
            rows.append(
                (
                    f"f{i + 1}, f{i + 2}" if root.imag else f"f{i + 1}",
                    roots_text(np.array([root])),
                    number(abs(root)),
                    number(np.log(0.5) / np.log(abs(root)) if root else 0, 3),
                    number(2 * np.pi / abs(np.angle(root)), 3) if np.angle(root) else "none",
                )
            )
        return pd.DataFrame(rows, columns=["Factor", "Eigenvalue", "Modulus", "Half-life (periods)", "Cycle (periods)"])

    def tables(self) -> dict[str, pd.DataFrame]:
        """A, B, C and Δ with labelled rows and columns, by title."""
        return system_tables(self, list(self.factors.columns), list(self.series))


@dataclass(frozen=True, eq=False)
class CommonFactors(Result):
    """A trend model's factors (T × n) and loadings (p × n), and the relations that remove them.

    Each row of `vectors` satisfies ``vector @ loadings = 0``; there are none unless the series outnumber the factors.
    `combinations` holds those combinations of the demeaned data. `polynomial` is ``det(zI - A)``, highest power first:
    as a filter on any one series it removes the factors too. `modal` is None only if A lacks n eigenvectors.
    """

    factors: pd.DataFrame
    loadings: pd.DataFrame
    vectors: pd.DataFrame
    equations: tuple[str, ...]
    combinations: pd.DataFrame
    polynomial: Array
    modal: ModalForm | None
    _figure = "statespace.common_figure"

    @property
    def lagged_relation(self) -> str:
        """The polynomial applied to y, as in ``y(t+2) − 1.935 × y(t+1) + 0.9356 × y(t)``."""
        leads = range(len(self.polynomial) - 1, -1, -1)
        return combination(self.polynomial, [f"y(t+{lead})" if lead else "y(t)" for lead in leads])

    def summary(self) -> str:
        """The relations and the modal form, one a line."""
        lines = [f"{counted(self.factors.shape[1], 'factor')} in {len(self.loadings)} series"]
        lines += [f"  Free of the factors: {equation}" for equation in self.equations]
        lines.append(f"  Free of the factors, with lags: {self.lagged_relation}")
        return "\n".join([*lines, *(f"  {line}" for line in (self.modal.equations() if self.modal else ()))])


def common_factors(trend: Model) -> CommonFactors:
    """Read a trend model as common factors. The relations that remove them are estimates, and no test.

    Parameters
    ----------
    trend : Model
        A fitted model, such as ``two_step(y).trend``.

    Returns
    -------
    CommonFactors

    Examples
    --------
    >>> from longrunlab import core
    >>> rates = core.load("GS10").to_frame().join(core.load("TB3MS")).dropna()
    >>> core.statespace.common_factors(core.statespace.realise(rates, lags=1)).vectors.shape
    (1, 2)
    """
    series = list(trend.residuals.columns)
    centred = trend.states.to_numpy() @ trend.C.T + trend.residuals.to_numpy()
    vectors, leading = _annihilators(trend.C, np.sqrt((centred**2).mean(axis=0)))
    equations = []
    for vector, lead in zip(vectors, leading, strict=True):
        order = [lead, *(i for i in range(len(series)) if i != lead)]
        equations.append(combination(vector[order], [series[i] for i in order]))
    return CommonFactors(
        factors=trend.states,
        loadings=pd.DataFrame(trend.C, series, trend.states.columns),
        vectors=pd.DataFrame(vectors, [f"Vector {i + 1}" for i in range(len(vectors))], series),
        equations=tuple(equations),
        combinations=pd.DataFrame(centred @ vectors.T, trend.states.index, equations),
        polynomial=np.poly(trend.A).real.astype(float),
        modal=_modal_form(trend),
    )


def _annihilators(loadings: Array, spread: Array) -> tuple[Array, list[int]]:
    """A basis of ``{β: β'C = 0}`` and, for each vector, the series that has weight 1 in it and 0 in the others.

    The first n series stand for the factors, unless they identify them badly; then pivoting picks better ones.
    """
    count, order = loadings.shape
    scaled = loadings / spread[:, None]
    basis, singular, _ = np.linalg.svd(scaled / np.linalg.norm(scaled, axis=0).clip(1e-300), full_matrices=False)
    rank = int((singular > _SINGULAR * singular[0]).sum()) if order < count else count
    basis, base = basis[:, :rank], np.arange(rank)
    if np.linalg.svd(basis[base], compute_uv=False)[-1] < _WELL_CONDITIONED:
        base = qr(basis.T, pivoting=True)[2][:rank]
    rest = [i for i in range(count) if i not in base]
    vectors = np.eye(count)[rest]
    vectors[:, base] = -np.linalg.solve(basis[base].T, basis[rest].T).T * spread[rest, None] / spread[base]
    return vectors, rest


def _modal_form(trend: Model) -> ModalForm | None:
    values, vectors = np.linalg.eig(trend.A)
    dynamics, columns = np.zeros_like(trend.A), list[Array]()
    for i in np.argsort(-np.abs(values), kind="stable"):
        root, vector, at = values[i], vectors[:, i], len(columns)
        if root.imag < 0:
            continue
        vector = vector / vector[0 if abs(vector[0]) > 1e-8 else np.abs(vector).argmax()]
        if root.imag:
            dynamics[at : at + 2, at : at + 2] = [[root.real, root.imag], [-root.imag, root.real]]
            columns += [vector.real, vector.imag]
        else:
            dynamics[at, at] = root.real
            columns.append(vector.real)
    basis = np.column_stack(columns)
    if np.linalg.svd(basis / np.linalg.norm(basis, axis=0), compute_uv=False)[-1] < _SINGULAR:
        return None
    inverse = np.linalg.inv(basis)
    labels = [f"f{i + 1}" for i in range(trend.order)]
    factors = pd.DataFrame(trend.states.to_numpy() @ inverse.T, trend.states.index, labels)
    series = tuple(trend.residuals.columns)
    return ModalForm(dynamics, inverse @ trend.B, trend.C @ basis, trend.innovation_cov, factors, series)
