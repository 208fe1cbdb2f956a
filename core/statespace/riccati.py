"""From a model of the autocovariances to the innovation form."""

import numpy as np
from scipy.linalg import solve_discrete_are

from .._inputs import Array
from .system import System

_RESIDUAL_TOLERANCE = 1e-7
_SMALLEST_VARIANCE = 1e-12
# Denser at low frequencies, where the spectra of economic series change fastest.
_CIRCLE = np.exp(1j * np.pi * np.linspace(0, 1, 16) ** 2)[:, None, None]


def innovation_form(A: Array, C: Array, M: Array, variance: Array) -> System | None:
    """Solve ``Π = AΠA' + (M - AΠC') Δ⁻¹ (M - AΠC')'`` with ``Δ = Λ0 - CΠC'``; then ``B = (M - AΠC') Δ⁻¹``.

    A is stable and `variance` is Λ0. Returns None when there is no valid solution, which happens when the spectrum
    implied by ``Λ(k) = C A^(k-1) M`` is negative at some frequency. The solver can then still return a matrix, so
    the equation, the sign of Δ and the stability of the filter are all checked.
    """
    try:
        with np.errstate(all="ignore"):
            # In units where Λ0 = I, the tolerances mean the same for any data.
            root = np.linalg.cholesky(variance)
            whiten, identity = np.linalg.inv(root), np.eye(len(C))
            loadings, cross = whiten @ C, M @ whiten.T
            if _spectrum_turns_negative(A, loadings, cross):
                return None
            state = -solve_discrete_are(A.T, loadings.T, np.zeros_like(A), identity, s=cross)
            delta = identity - loadings @ state @ loadings.T
            gain = np.linalg.solve(delta, (cross - A @ state @ loadings.T).T).T
            residual = A @ state @ A.T + gain @ delta @ gain.T - state
            valid = (
                np.abs(residual).max() <= _RESIDUAL_TOLERANCE * np.abs(state).max()
                and np.linalg.eigvalsh(delta)[0] > _SMALLEST_VARIANCE
                and np.abs(np.linalg.eigvals(A - gain @ loadings)).max() < 1
            )
    except (np.linalg.LinAlgError, ValueError):
        return None
    if not valid:
        return None
    covariance = root @ delta @ root.T
    return System(A, gain @ whiten, C, (covariance + covariance.T) / 2)


def _spectrum_turns_negative(A: Array, C: Array, M: Array) -> bool:
    """A quick rejection, for Λ0 = I: ``I + G + G*``, with ``G = C (zI - A)⁻¹ M``, at a few points of the circle."""
    half = C @ np.linalg.solve(_CIRCLE * np.eye(len(A)) - A, M[None])
    return bool(np.linalg.eigvalsh(half + half.conj().swapaxes(1, 2)).min() < -1)
