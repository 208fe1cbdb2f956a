"""Linear systems in innovation form: their roots, responses and Kalman filter."""

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from .._inputs import Array, require_whole
from ..errors import InfeasibleError
from ..text import number

Roots = npt.NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class System:
    """``x(t+1) = A x(t) + B e(t)``, ``y(t) = C x(t) + e(t)``, with ``cov e = innovation_cov``.

    For n states and p series, A is n × n, B is n × p, C is p × n and the covariance is p × p.
    """

    A: Array
    B: Array
    C: Array
    innovation_cov: Array

    @property
    def order(self) -> int:
        """n, the dimension of the state."""
        return len(self.A)

    @property
    def eigenvalues(self) -> Roots:
        """The eigenvalues of A, largest modulus first."""
        return roots(self.A)

    def impulse_responses(self, horizon: int = 40, *, orthogonal: bool = False) -> Array:
        """``[h, i, j]`` is the response of series i, h periods after a unit innovation in series j: ``C A^(h-1) B``.

        With `orthogonal`, shocks are uncorrelated and of one standard deviation (Cholesky, in the series' order).
        """
        responses, state = [np.eye(len(self.C))], self.B
        for _ in range(require_whole("horizon", horizon, 0, 100_000)):
            responses.append(self.C @ state)
            state = self.A @ state
        return np.array(responses) @ np.linalg.cholesky(self.innovation_cov) if orthogonal else np.array(responses)


def roots(matrix: Array) -> Roots:
    """Eigenvalues by falling modulus; of a complex pair, the one above the real axis comes first."""
    values = np.linalg.eigvals(matrix).astype(complex)
    return values[np.lexsort((-values.imag, -np.abs(values)))]


def roots_text(values: Roots) -> str:
    """``0.9273, 0.6436 ± 0.4712i``: each complex pair is written once."""
    upper = values[values.imag >= 0]
    return ", ".join(number(z.real) + (f" ± {number(z.imag)}i" if z.imag else "") for z in upper)


def state_covariance(system: System) -> Array:
    """The solution of ``X = A X A' + B Δ B'``, which exists for a stable A."""
    if abs(system.eigenvalues[0]) >= 1:
        raise InfeasibleError(f"The system is unstable: its eigenvalues are {roots_text(system.eigenvalues)}.")
    noise = system.B @ system.innovation_cov @ system.B.T
    operator = np.eye(noise.size) - np.kron(system.A, system.A)
    return np.asarray(np.linalg.solve(operator, noise.ravel()), float).reshape(noise.shape)


def filter_states(system: System, values: Array) -> Array:
    """The states (T × n) of ``x(t+1) = (A - BC) x(t) + B y(t)`` from ``x(0) = 0``.

    Each pass doubles the number of past observations that a state sums, until the rest carry no weight.
    """
    states = np.zeros((len(values), system.order))
    states[1:] = values[:-1] @ system.B.T
    power, span = system.A - system.B @ system.C, 1
    while span < len(values) and np.abs(power).max() > 1e-30:
        states[span:] += states[:-span] @ power.T
        power, span = power @ power, 2 * span
    return states
