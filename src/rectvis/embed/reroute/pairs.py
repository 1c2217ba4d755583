"""Reorder and flip the parts that hang between two ends of a crossing.

The faces that have both vertices a < b are *cuts*. Clockwise round a, part i lies between cut i
and the next; an edge a-b is a part by itself. A part whose first side is a kite side *points*
clockwise, since that is where the crossing's other ends lie; one whose last side is, the other
way. There is no B or W on a and b if all parts point to the outside and away from the edge.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.reroute.chords import distinct_pairs, places_in_cycles, shared_faces, with_chords
from rectvis.embed.reroute.curves import KiteSides, kite_sides, spread
from rectvis.model.embedding import Embedding, faces_of
from rectvis.model.regions import restrict
from rectvis.support.arrays import Flags, Ints, ints, inverse, least_in_groups, next_in_group
from rectvis.support.groups import connected_groups


class Parts(NamedTuple):
    """By part, pair after pair and clockwise round a."""

    pair: Ints  #: numbered from 0
    angles: Ints  #: those of a and b in the cut before it
    points: Ints  #: 1 clockwise, -1 counter-clockwise; 0 if neither or both


def arrange_pairs(embedding: Embedding) -> Embedding:
    """The part that holds the outer face stays. The others all come to point one way."""
    sides = kite_sides(embedding)
    parts = _parts(embedding, sides)
    if not len(parts.pair):
        return embedding
    # Two copies of a-b in each cut give each part a frame, which no other pair's part shares.
    framed = with_chords(embedding, np.repeat(parts.angles, 2, axis=0))
    first = len(embedding.origin) + 4 * np.arange(len(parts.pair), dtype=np.int32) + 2
    last = first[next_in_group(parts.pair)] - 2

    depth = spread(framed, np.ones(len(framed.origin), np.int64))
    outermost = least_in_groups(parts.pair, np.minimum(depth[first + 1], depth[last]))
    moves = np.ones(len(parts.pair), np.bool_)
    moves[outermost] = False
    way = _ways(embedding, sides, parts, outermost)[parts.pair]
    order = np.lexsort((way * abs(parts.points), moves, parts.pair))
    flipped = moves & (parts.points == -way)
    arranged = _relink(framed, first[order], last[order], flipped[order], parts.pair)
    real = np.arange(framed.edge_count) < embedding.edge_count
    return restrict(arranged, real, all_vertices=True).embedding


def _parts(embedding: Embedding, sides: KiteSides) -> Parts:
    pairs, pair_of_arc = distinct_pairs(*np.sort(sides.arcs, axis=1).T)
    pair, at_a, at_b = shared_faces(embedding, pairs)
    order = np.lexsort((places_in_cycles(embedding.next_around)[at_a], pair))
    pair, angles = pair[order], np.column_stack([at_a, at_b])[order]

    face = faces_of(embedding).of_dart
    _, cut = distinct_pairs(
        np.append(pair, pair_of_arc[sides.arc]), face[np.append(angles[:, 0], sides.dart)]
    )
    cut_of_side = inverse(cut[: len(pair)], len(pair))[cut[len(pair) :]]
    from_a = (sides.arcs[:, 0] < sides.arcs[:, 1])[sides.arc]
    starts, ends = (np.bincount(cut_of_side[s], minlength=len(pair)) for s in (from_a, ~from_a))
    points = starts - ends[next_in_group(pair)]

    # Beside one part and a bare edge there is nothing to arrange.
    bare = embedding.origin[angles[:, 0] ^ 1] == pairs[pair, 1]
    separates = (np.bincount(pair) > 2) | (np.bincount(pair, ~bare) > 1)
    kept = separates[pair]
    return Parts(ints(np.cumsum(separates) - 1)[pair[kept]], angles[kept], ints(points[kept]))


def _ways(embedding: Embedding, sides: KiteSides, parts: Parts, outermost: Ints) -> Ints:
    """By pair: the way that closes fewer T's, or else the outermost part's, or else most parts'."""
    a, b = embedding.origin[parts.angles[outermost]].T
    fewer = np.sign(sides.two_step_walks(a, b) - sides.two_step_walks(b, a))
    most = np.where(np.bincount(parts.pair, parts.points) < 0, -1, 1)
    return ints(np.sign(4 * fewer + 2 * parts.points[outermost] + most))


def _relink(framed: Embedding, first: Ints, last: Ints, flipped: Flags, pair: Ints) -> Embedding:
    """Join the parts in the given order. `first` and `last` are their frames' darts at a.

    Dart d has two *flanks*, 2d on its left and 2d + 1 on its right, and an angle links two flanks.
    In these terms a flip changes four links, however large the part and however many flips nest.
    Which flank is now the right one is settled for all darts at the end.
    """
    darts = np.arange(len(framed.origin), dtype=np.int32)
    link = np.empty(2 * len(darts), np.int32)
    link[2 * darts + 1], link[2 * framed.next_around] = 2 * framed.next_around, 2 * darts + 1
    at_a = 2 * first, 2 * last + 1
    at_b = 2 * (first + 1) + 1, 2 * (last + 1)
    for start, end in (at_a, at_b):
        start, end = np.where(flipped, [end, start], [start, end])
        start = start[next_in_group(pair)]
        link[end], link[start] = start, end

    flanks = np.arange(len(link), dtype=np.int32)
    alike, count = connected_groups(
        len(link), np.column_stack([flanks, link ^ 1, flanks, flanks ^ 2]).ravel()
    )
    is_right = np.zeros(count, np.bool_)
    is_right[alike[2 * framed.outer[framed.outer >= 0] + 1]] = True
    return framed._replace(
        next_around=link[is_right[alike]] >> 1, host=np.full_like(framed.host, -1)
    )
