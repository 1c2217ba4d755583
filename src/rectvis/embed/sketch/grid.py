"""Points on a fine integer grid, and the one exact predicate that all others come from."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rectvis.model.arrays import Floats, Ints, ints

Longs = NDArray[np.int64]

SIZE = 2.0**49
"""Grid units to one unit of a sketch that is scaled to lie within -1 and 1."""

# Turned by an angle that no author uses, a drawing has next to no points above one another.
_COSINE, _SINE = 0.8775825618903728, 0.479425538604203


def to_grid(points: Floats) -> Longs:
    """Two rows, x and y, as all arrays of grid points and vectors have."""
    x, y = points.T * SIZE
    return np.rint([x * _COSINE - y * _SINE, x * _SINE + y * _COSINE]).astype(np.int64)


def from_grid(points: Longs) -> Floats:
    x, y = points / SIZE
    return np.stack([x * _COSINE + y * _SINE, y * _COSINE - x * _SINE], axis=1)


def cross(u: Longs, v: Longs) -> Floats:
    """Positive where v points to the left of u. The sign is exact, the value all but exact."""
    # Integers wrap round, so they give the product modulo 2^64, and floats give the rest.
    low = (u[0] * v[1] - u[1] * v[0]).astype(float)
    rough = u[0].astype(float) * v[1] - u[1].astype(float) * v[0]
    return low + np.rint((rough - low) * 2.0**-64) * 2.0**64


def dot(u: Longs, v: Longs) -> Floats:
    return u[0].astype(float) * v[0] + u[1].astype(float) * v[1]


def merge_close(points: Longs, reach: float) -> tuple[Longs, Ints]:
    """Merge points within `reach` into the first of them: what is left, and where each went.

    What is left has strictly ascending x, so no segment between two of its points is vertical.
    """
    x, y = points
    by_x = np.argsort(x, kind="stable")
    column = np.empty(len(x), np.int64)
    column[by_x] = np.cumsum(np.diff(x[by_x], prepend=x[by_x[0]]) > reach)
    order = by_x[np.lexsort((y[by_x], column[by_x]))]
    begins = np.append(True, (np.diff(column[order]) > 0) | (np.diff(y[order]) > reach))
    first = np.minimum.reduceat(order, np.flatnonzero(begins))
    ascending = np.argsort(x[first], kind="stable")
    rank = np.empty_like(ascending)
    rank[ascending] = steps = np.arange(len(first))
    merged = points.take(first[ascending], axis=1)
    merged[0] = np.maximum.accumulate(merged[0] - steps) + steps
    went = np.empty(len(x), np.int32)
    went[order] = rank[np.cumsum(begins) - 1]
    return merged, ints(went)
