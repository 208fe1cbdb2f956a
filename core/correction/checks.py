"""Likelihood-ratio tests of what a relation is made of, and of seasons that the model leaves out."""

from dataclasses import replace

import numpy as np

from .._inputs import Array
from ..classic.trace import Regression, canonical


def alone_pvalue(model: Regression, rank: int, position: int) -> float:
    """The null is that one series, with any restricted term, is a relation by itself.

    With a restricted term and several relations, the term's coefficient is fitted first and then held.
    """
    levels, changes = model.partialled
    count = changes.shape[1]
    own = levels[:, [position, *range(count, levels.shape[1])]]
    eigenvalues, vectors = canonical(own, changes)
    # The eigenvectors are scaled so that this combination has length 1.
    known = own @ vectors[:, :1]
    rest = canonical(*(part - known @ (known.T @ part) for part in (np.delete(levels, position, axis=1), changes)))[0]
    return _pvalue(model, np.append(eigenvalues[0], rest[: rank - 1]), count - rank)


def absent_pvalue(model: Regression, rank: int, position: int) -> float:
    """The null is that one series enters no relation."""
    levels, changes = model.partialled
    return _pvalue(model, canonical(np.delete(levels, position, axis=1), changes)[0][:rank], rank)


def seasons_pvalue(model: Regression, seasons: int) -> float:
    """The null is that seasonal dummies add nothing to the unrestricted model. Bartlett's factor corrects the size."""
    from scipy.special import chdtrc

    seasonal, count = replace(model, seasons=seasons), model.values.shape[1]
    without, with_dummies = (np.log(np.abs(np.diag(m.partialled[1][-count:]))).sum() for m in (model, seasonal))
    factor = seasonal.dof - (count - seasons + 2) / 2
    return float(chdtrc(count * (seasons - 1), max(2 * factor * (without - with_dummies), 0)))


def _pvalue(model: Regression, restricted: Array, restrictions: int) -> float:
    from scipy.special import chdtrc

    loss = np.sum(np.log1p(-restricted) - np.log1p(-model.canonical[0][: len(restricted)]))
    return float(chdtrc(restrictions, max(model.dof * loss, 0)))
