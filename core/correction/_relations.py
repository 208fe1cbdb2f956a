"""Estimating β, freely or under a theory, and choosing the series on which it is normalised.

`levels` and `changes` are a regression's `partialled` matrices.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from .._inputs import Array
from ..classic.trace import Regression, canonical
from ..errors import DataError
from ._theory import Relation

_ROUNDS, _CONVERGED = 2000, 1e-13


def estimate(model: Regression, rank: int, theory: Sequence[Relation]) -> tuple[Array, list[Relation]]:
    """β, and what is fixed and free in each of its columns."""
    if not theory:
        vectors = model.canonical[1][:, :rank]
        return _normalised(vectors, _leading(model, vectors))
    count, given = model.values.shape[1], len(theory)
    vectors = maximise(*model.partialled, rank, theory)
    weights = np.array([vectors[relation.leading, i] for i, relation in enumerate(theory)])
    vectors[:, :given] /= weights
    if any(_movable(vectors, relation.free) < relation.free.shape[1] for relation in theory):
        raise DataError(
            f"At rank {rank}, beta does not tell the relations apart: one could take on a part of another. Fix more "
            "of each one's weights, such as a 0 for a series that it leaves out."
        )
    if rank == given:
        return vectors, list(theory)
    # The other relations leave out as many series as the theory has relations.
    taken = max(combinations(range(count), given), key=lambda rows: _volume(vectors[:count, :given], rows))
    rest = combinations([row for row in range(count) if row not in taken], rank - given)
    others, relations = _normalised(
        vectors, max((taken + rows for rows in rest), key=lambda rows: _volume(vectors, rows))
    )
    return np.hstack([vectors[:, :given], others[:, given:]]), [*theory, *relations[given:]]


def maximise(levels: Array, changes: Array, rank: int, theory: Sequence[Relation]) -> Array:
    """The likeliest vectors, at any scale: each in turn given the others, until the fit stops improving."""
    unrestricted = canonical(levels, changes)[1][:, :rank]
    if not theory:
        return unrestricted
    given, vectors = len(theory), np.zeros((levels.shape[1], rank))
    if np.linalg.matrix_rank(np.column_stack([_generic(relation, i) for i, relation in enumerate(theory)])) < given:
        raise DataError("beta's relations repeat each other. Remove one.")
    for i, relation in enumerate(theory):
        vectors[:, [i]] = _best(levels, levels @ unrestricted, relation.span, vectors[:, :i], 1)
    before = np.inf
    for _ in range(_ROUNDS):
        if rank > given:
            beyond = np.linalg.svd(vectors[:, :given])[0][:, given:]
            vectors[:, given:] = _best(levels, changes, beyond, vectors[:, :given], rank - given)
        for i, relation in enumerate(theory):
            vectors[:, [i]] = _best(levels, changes, relation.span, np.delete(vectors, i, axis=1), 1)
        if before - (now := misfit(levels @ vectors, changes)) < _CONVERGED:
            break
        before = now
    return vectors


def misfit(regressors: Array, changes: Array) -> float:
    """The log determinant of the residuals' cross products. Times the observations, a difference is an LR statistic."""
    return 2 * float(np.log(np.linalg.svdvals(net_of(regressors, changes))).sum())


def net_of(regressors: Array, values: Array) -> Array:
    basis = np.linalg.qr(regressors).Q
    return values - basis @ (basis.T @ values)


def restrictions(vectors: Array, relations: Sequence[Relation]) -> int:
    """The degrees of freedom of the test against free vectors of the same rank."""
    return sum(len(vectors) - vectors.shape[1] - relation.free.shape[1] for relation in relations)


def error_root(model: Regression, vectors: Array, relations: Sequence[Relation]) -> Array:
    """E, of shape (terms, rank, free weights), such that β's error is E N for standard normal N.

    The information in the free weights is that of (α′ Ω⁻¹ α) ⊗ (R′R), for their regressors R.
    """
    if not any(relation.free.size for relation in relations):
        return np.empty((*vectors.shape, 0))
    levels, changes = model.partialled
    loadings = np.linalg.lstsq(levels @ vectors, changes)[0]
    noise = np.linalg.qr(changes - levels @ vectors @ loadings, mode="r") / np.sqrt(model.kept.sum())
    whitened = np.linalg.solve(np.transpose(noise), loadings.T)
    blocks = [np.kron(whitened[:, [i]], levels @ relation.free) for i, relation in enumerate(relations)]
    root = np.linalg.inv(np.linalg.qr(np.hstack(blocks), mode="r"))
    parts = np.split(root, np.cumsum([block.shape[1] for block in blocks])[:-1])
    return np.stack([relation.free @ part for relation, part in zip(relations, parts, strict=True)], axis=1)


def _best(levels: Array, target: Array, span: Array, known: Array, count: int) -> Array:
    """The `count` vectors in `span` that say most about `target`, beyond what the `known` vectors say."""
    candidates, target = (net_of(levels @ known, each) for each in (levels @ span, target))
    # A direction that the known vectors already hold has nothing left to choose by.
    _, sizes, directions = np.linalg.svd(candidates, full_matrices=False)
    new = directions[sizes > 1e-11 * np.linalg.norm(levels @ span)].T
    basis, sizes, _ = np.linalg.svd(target, full_matrices=False)
    if new.shape[1] < count:
        raise DataError("beta's relations repeat each other. Remove one.")
    return span @ new @ canonical(candidates @ new, basis[:, sizes > 1e-11 * sizes[0]])[1][:, :count]


def _generic(relation: Relation, seed: int) -> Array:
    return relation.fixed + relation.free @ np.random.default_rng(seed).standard_normal(relation.free.shape[1])


def _movable(vectors: Array, free: Array) -> int:
    """In how many ways the free weights can change the space that the vectors span."""
    if not free.size:
        return 0
    return int(np.linalg.matrix_rank(net_of(vectors, free), tol=1e-9))


def _normalised(vectors: Array, leading: Sequence[int]) -> tuple[Array, list[Relation]]:
    """Each relation gives one of the `leading` series a weight of 1, and the others 0."""
    rows, identity = list(leading), np.eye(len(vectors))
    normalised = vectors @ np.linalg.inv(vectors[rows])
    normalised[rows] = np.eye(len(rows))
    return normalised, [Relation(row, identity[row], np.delete(identity, rows, axis=1)) for row in rows]


def _volume(vectors: Array, rows: Sequence[int]) -> float:
    """From 0, if some relation leaves out all of these series, to 1."""
    return abs(float(np.linalg.det(np.linalg.qr(vectors).Q[list(rows)])))


def _leading(model: Regression, vectors: Array) -> tuple[int, ...]:
    """The first series in the order given that identify the relations.

    Of two separate pairs a, b and c, d, no mix of the relations holds b without a, so normalising on a and b would
    divide by noise. A set is passed over if it carries far less of the relations than the best, and perhaps nothing.
    """
    count, rank = model.values.shape[1], vectors.shape[1]
    if count == 2 or rank in (0, count):
        return tuple(range(rank))
    volumes: dict[tuple[int, ...], float]
    volumes = {rows: _volume(vectors[:count], rows) for rows in combinations(range(count), rank)}
    best = max(volumes, key=volumes.__getitem__)
    safe, relations = _normalised(vectors, best)
    root = error_root(model, safe, relations)

    def identifies(rows: tuple[int, ...]) -> bool:
        share = volumes[rows] / volumes[best]
        if share > (0.2 if rank == 1 else 0.6):
            return True
        if share < (1e-9 if rank == 1 else 0.05):
            return False
        # The relative error of their block's determinant. Several relations are estimated less well than it says.
        error = np.linalg.norm(np.einsum("ji,ijk->k", np.linalg.inv(safe[list(rows)]), root[list(rows)]))
        return bool(error < (1 / 4 if rank == 1 else 1 / 6))

    return next(filter(identifies, volumes))
