"""Turn outwards the face that leaves the fewest configurations, in each component and block."""

from __future__ import annotations

import numpy as np

from rectvis.embed.reroute.chords import distinct_pairs, places_in_faces
from rectvis.embed.reroute.curves import configurations_by_outside
from rectvis.model.embedding import Embedding, faces_of
from rectvis.support.arrays import Ints, inverse, least_in_groups, next_in_group
from rectvis.support.groups import connected_groups


def best_outside(embedding: Embedding, count_b: bool = True) -> Embedding:
    """Components come to lie side by side. Of equal faces the outer one wins, then the longest."""
    faces = faces_of(embedding)
    component = embedding.component[embedding.origin[faces.dart]]
    inner = faces.of_dart[embedding.outer[component]] != np.arange(len(faces.dart))
    cost = configurations_by_outside(embedding, count_b)[faces.dart]
    best = least_in_groups(component, cost, inner, -np.bincount(faces.of_dart))
    outer = embedding.outer.copy()
    outer[component[best]] = faces.dart[best]
    return embedding._replace(outer=outer, host=np.full_like(outer, -1))


def rehang_blocks(embedding: Embedding, count_b: bool = True) -> Embedding:
    """Make the blocks at each cut vertex meet in the face that each would best have outside.

    The darts of one block at one vertex are a *fan*. Other blocks' curves do not part them, so
    the differences of cost within a fan are due to its own block.
    """
    origin, darts = embedding.origin, np.arange(len(embedding.origin), dtype=np.int32)
    in_fan = _apart(embedding)
    before = inverse(in_fan, len(origin))
    meets_other = embedding.next_around[before] != darts
    if not meets_other.any():
        return embedding
    fan, _ = connected_groups(len(origin), np.column_stack([darts, in_fan]).ravel())
    opening = least_in_groups(fan, configurations_by_outside(embedding, count_b), ~meets_other)
    opening = opening[np.argsort(origin[opening], kind="stable")]
    in_fan[before[opening]] = opening[next_in_group(origin[opening])]
    return embedding._replace(next_around=in_fan, host=np.full_like(embedding.host, -1))


def _apart(embedding: Embedding) -> Ints:
    """By dart: the next clockwise in its fan. A face that returns to a vertex closes there."""
    _, visit = distinct_pairs(faces_of(embedding).of_dart, embedding.origin)
    angles = np.flatnonzero(embedding.origin < embedding.vertex_count)
    angles = angles[np.lexsort((places_in_faces(embedding)[angles], visit[angles]))]
    before = inverse(embedding.next_around, len(visit))
    in_fan = embedding.next_around.copy()
    in_fan[before[angles[next_in_group(visit[angles])]]] = angles
    return in_fan
