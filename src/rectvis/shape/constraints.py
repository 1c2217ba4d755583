"""What every shape of an embedding must respect, and what it should."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, edge_of_dart
from rectvis.support.arrays import Flags, FloatTable, Ints, IntTable, ints

ANY = 0b1111
"""A *mask* has bit d set if it allows direction d. Those directions follow each other."""


class Constraints(NamedTuple):
    allowed: Ints  #: by dart: a mask of the directions in which it may leave its node
    #: By edge: whether it is the border of a cluster, which bends for free but only to the right.
    border: Flags
    #: By edge and direction from source to target: 0 for the best, about 1 for one to avoid.
    preference: FloatTable
    sketched: bool = False  #: whether the preferences come from one drawing


def allowed_directions(
    embedding: Embedding, along: Ints | None = None, leaving: IntTable | None = None
) -> Ints:
    """`Constraints.allowed`. Every limit on a direction reaches the shapes through here.

    along: by edge, a mask for all its runs, as they go from source to target.
    leaving: by edge, a mask for the side of its source, and one for the side of its target.
        It outranks `along` where the two have no direction in common.
    """
    allowed = np.full(len(embedding.origin), ANY, np.int32)
    if along is not None:
        allowed = ints(along[edge_of_dart(embedding)])
        allowed[1::2] = (allowed[1::2] << 2 | allowed[1::2] >> 2) & ANY
    if leaving is not None:
        darts = np.column_stack([2 * embedding.first_piece[:-1], 2 * embedding.first_piece[1:] - 1])
        both = allowed[darts] & leaving
        allowed[darts] = np.where(both, both, leaving)
    return allowed


def unconstrained(embedding: Embedding) -> Constraints:
    edges = embedding.edge_count
    return Constraints(
        allowed_directions(embedding), np.zeros(edges, np.bool_), np.zeros((edges, 4))
    )


def is_allowed(allowed: Ints, direction: Ints) -> bool:
    return bool((allowed >> direction & 1).all())


def preference_by_dart(embedding: Embedding, constraints: Constraints) -> FloatTable:
    """By dart and the direction in which it leaves. An edge counts at its two ends only."""
    by_dart = np.zeros((len(embedding.origin), 4))
    by_dart[2 * embedding.first_piece[:-1]] = constraints.preference
    by_dart[2 * embedding.first_piece[1:] - 1] = constraints.preference[:, [2, 3, 0, 1]]
    return by_dart
