"""The closed curves of B-, W- and T-configurations, on the sphere.

Walk from one end of a crossing to the next end clockwise, by way of the crossing: that is a
*kite side*, and the crossing's other ends are on its right. A closed walk of two or three kite
sides, or of a kite side and an edge, is a configuration if the outer face is on its left.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.reroute.chords import distinct_pairs, look_up, shared_columns
from rectvis.model.embedding import (
    Embedding,
    edge_ends,
    edge_of_dart,
    faces_of,
    next_in_face,
    of_twins,
    twin,
)
from rectvis.support.arrays import Ints, Longs, ints, pair_keys
from rectvis.support.kernel import kernel


class KiteSides(NamedTuple):
    dart: Ints  #: by side: its first dart, which ends at the crossing
    arc: Ints  #: by side: its row in `arcs`
    arcs: Ints  #: the distinct pairs of first and last vertex, ascending

    def find(self, a: Ints, b: Ints) -> Ints:
        """The row in `arcs` of the arc from each a to its b, or -1."""
        return look_up(pair_keys(*self.arcs.T), pair_keys(a, b))

    def two_step_walks(self, a: Ints, b: Ints) -> Longs:
        """How many walks of two kite sides go from each a to its b."""
        copies = np.tile(np.bincount(self.arc), 2)
        tail, head = self.arcs.T
        row, column = np.append(2 * tail, 2 * head + 1), np.append(head, tail)
        via = shared_columns(row, column, np.column_stack([2 * a, 2 * b + 1]))
        walks = np.zeros(len(a), np.int64)
        np.add.at(walks, via.query, copies[via.first] * copies[via.second])
        return walks


def kite_sides(embedding: Embedding) -> KiteSides:
    origin = embedding.origin
    outwards = np.flatnonzero(origin >= embedding.vertex_count)
    first, last = origin[outwards ^ 1], origin[embedding.next_around[outwards] ^ 1]
    proper = first != last
    arcs, arc = distinct_pairs(first[proper], last[proper])
    return KiteSides(ints(outwards[proper] ^ 1), arc, arcs)


def configurations_by_outside(embedding: Embedding, count_b: bool) -> Longs:
    """By dart: how many more configurations there are with its face outside than there are now.

    To cross a dart from right to left is to get on the left of each curve that runs along it. A B
    whose edge is crossed may count more than once; `uncross` leaves none.
    """
    sides = kite_sides(embedding)
    tail, head = sides.arcs.T
    copies = np.append(np.bincount(sides.arc), 0)  # So an arc that is not found has none.
    on_arc = copies[sides.find(head, tail)] + sides.two_step_walks(head, tail)
    curves = np.zeros(len(embedding.origin), np.int64)
    if count_b:
        # By edge: the arcs that close it, from target to source and from source to target.
        ends = edge_ends(embedding)
        closing = sides.find(ends[:, ::-1].ravel(), ends.ravel())
        curves += copies[closing].reshape(-1, 2)[edge_of_dart(embedding)[::2]].ravel()
        on_arc += np.bincount(closing[closing >= 0], minlength=len(on_arc))
    curves[sides.dart] += on_arc[sides.arc]
    curves[embedding.next_around[sides.dart ^ 1]] += on_arc[sides.arc]
    return spread(embedding, of_twins(curves) - curves)


def spread(embedding: Embedding, steps: Longs) -> Longs:
    """By dart: the sum of `steps` on a shortest way to its face from the outer one.

    steps: by dart, what is added on crossing it from left to right.
    """
    face = faces_of(embedding).of_dart
    return _breadth_first(embedding.next_around, face, embedding.outer, steps)[face]


@kernel
def _breadth_first(next_around: Ints, face: Ints, outer: Ints, steps: Longs) -> Longs:
    total = np.zeros(len(face), np.int64)
    seen = np.zeros(len(face), np.bool_)
    queue = np.empty(len(face), np.int32)
    size = 0
    for dart in outer:
        if dart >= 0:
            seen[face[dart]] = True
            queue[size] = dart
            size += 1
    done = 0
    while done < size:
        dart = queue[done]
        while True:
            beyond = face[twin(dart)]
            if not seen[beyond]:
                seen[beyond] = True
                total[beyond] = total[face[dart]] + steps[dart]
                queue[size] = twin(dart)
                size += 1
            dart = next_in_face(next_around, dart)
            if dart == queue[done]:
                break
        done += 1
    return total
