"""Points on a fine integer grid, and the one exact predicate that all others come from."""

from __future__ import annotations

from itertools import product

import numpy as np

from rectvis.support.arrays import Floats, Ints, Longs, ints, inverse

SIZE = 2.0**49
"""Grid units to one unit of a sketch that is scaled to lie within -1 and 1."""

# Turned by an angle that no author uses, a drawing has next to no points above one another.
_COSINE, _SINE = 0.8775825618903728, 0.479425538604203


def turned(points: Floats) -> Floats:
    """Two rows, x and y, as all arrays of grid points and vectors have."""
    x, y = points.T
    return np.array([x * _COSINE - y * _SINE, x * _SINE + y * _COSINE])


def to_grid(points: Floats) -> Longs:
    return np.rint(turned(points) * SIZE).astype(np.int64)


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
    """Merge points within `reach` on both axes into the earlier: what is left, and where each went.

    What is left has strictly ascending x, so no segment between two of its points is vertical.
    """
    numbers = np.arange(points.shape[1], dtype=np.int32)
    into, left = numbers.copy(), ints(np.argsort(points[0]))
    # Two points that are this close share a square in one of four staggered grids.
    half = int(reach) + 1
    for shift in product((0, half), repeat=2):
        close = np.diff(points[0, left]) <= reach
        rivals = np.sort(left[np.append(close, False) | np.append(False, close)])
        squares = (points.take(rivals, axis=1) + np.array(shift)[:, None]) // (2 * half)
        order = np.lexsort(squares)
        square = np.cumsum(np.diff(squares[:, order], prepend=0).any(axis=0))
        _merge_in_squares(points, reach, rivals[order], ints(square), into)
        left = left[into[left] == left]
    while (into[into] != into).any():
        into = into[into]

    left = left[np.lexsort((left, points[0, left]))]
    merged, steps = points.take(left, axis=1), numbers[: len(left)]
    merged[0] = np.maximum.accumulate(merged[0] - steps) + steps
    return merged, inverse(left, len(into))[into]


def _merge_in_squares(points: Longs, reach: float, rivals: Ints, square: Ints, into: Ints) -> None:
    """The first point of each square takes in those near it; then the first of the others."""
    while len(rivals):
        first = rivals[np.searchsorted(square, square)]
        near = np.abs(points.take(rivals, axis=1) - points.take(first, axis=1)).max(axis=0) <= reach
        into[rivals[near]] = first[near]
        rivals, square = rivals[~near], square[~near]
