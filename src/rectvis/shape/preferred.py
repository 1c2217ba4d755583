"""The directions that edges should take: those of a sketch, or the direction of reading."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding
from rectvis.model.shape import EAST, SOUTH, Shape
from rectvis.shape.directions import turned
from rectvis.shape.tuning import READING
from rectvis.support.arrays import Flags, FloatTable, Ints, ints

COMPASS = np.array([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]])
"""By direction: its unit vector."""

_SAMPLE = 50_000


def sample_step(embedding: Embedding) -> int:
    """To turn large components, one edge in so many is enough."""
    return 1 + embedding.edge_count // (_SAMPLE * len(embedding.outer) + 1)


def preference_of(
    embedding: Embedding, centres: FloatTable | None, way: int | None, step: int = 1
) -> FloatTable | None:
    """`Constraints.preference`, for one edge in `step`.

    Edges should point as they do between the centres. Without those they should point this way,
    or else right or down.
    """
    if centres is None:
        if way is None:
            return None
        vector = READING[0] * COMPASS[way] + READING[1] * COMPASS[EAST if way & 1 else SOUTH]
        return _misfits(vector[None]) * ~_on_plain_cycle(embedding, step)[:, None]
    source = embedding.origin[2 * embedding.first_piece[:-1:step]]
    target = embedding.origin[2 * embedding.first_piece[1::step] - 1]
    vectors = centres.take(target, axis=0) - centres.take(source, axis=0)
    return _misfits(vectors / np.maximum(np.hypot(*vectors.T), np.finfo(float).tiny)[:, None])


def _on_plain_cycle(embedding: Embedding, step: int) -> Flags:
    """Whether an edge's component is one directed cycle, which goes as far up as it goes down."""
    origin, component = embedding.origin, embedding.component
    of_edge = component[origin[2 * embedding.first_piece[:-1:step]]]
    if step > 1:
        return np.zeros(len(of_edge), np.bool_)
    out, into = (np.bincount(origin[end::2], minlength=len(component)) for end in (0, 1))
    return np.bincount(component, (out != 1) | (into != 1))[of_edge] == 0


def _misfits(vectors: FloatTable) -> FloatTable:
    fit = np.hstack([vectors, -vectors])
    return fit.max(axis=1, keepdims=True) - fit


def turned_towards(
    embedding: Embedding,
    shape: Shape,
    preference: FloatTable,
    allowed: Ints | None = None,
    step: int = 1,
) -> Shape:
    """Turn each component the allowed way that suits its edges best.

    `preference` is of one edge in `step`.
    """
    count, component = len(embedding.outer), embedding.component
    leaving = 2 * embedding.first_piece[:-1:step]
    of_edge, edges = component[embedding.origin[leaving]], np.arange(len(leaving))
    cost = np.zeros((4, count))
    for turn in range(4):
        misfit = preference[edges, (shape.direction[leaving] + turn) & 3]
        cost[turn] = np.bincount(of_edge, misfit, count)
        if allowed is not None:
            barred = allowed >> ((shape.direction + turn) & 3) & 1 == 0
            cost[turn, component[embedding.origin[barred]]] = np.inf
    best = ints(cost.argmin(axis=0))
    return turned(shape, int(best[0]) if count == 1 else best[component][embedding.origin])
