"""The sides of all crossings, grouped by the two vertices that they join.

A *side* is a path a, p, b through a crossing p that turns there, with the other ends of the two
crossing edges on its left. It is named by its dart from p to b. Each crossing has four.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, twin
from rectvis.shape.oneplane.areas import dart_areas
from rectvis.shape.oneplane.buckets import degrees
from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper, kernel

NO_AREA = -(2**29)
"""Keeps any sum of three areas negative, and within 32 bits."""


class Sides(NamedTuple):
    """A simple planar graph with one *link* for each two vertices that a side joins.

    Link k has darts 2k and 2k + 1. Of the sides from one vertex to another, the *widest* lies
    furthest to the right: it has the greatest area, so a cycle that holds the crossing's other
    ends can always run along it.
    """

    origin: Ints  #: by dart of a link: the vertex that it leaves
    widest: Ints  #: by dart of a link: the widest side that runs the same way, or -1
    area: Ints  #: by dart of a link: the area of that side, or NO_AREA
    edge: Ints  #: by link: the edge of the graph, crossed or not, between its vertices, or -1
    edge_area: Ints  #: by link: the area of that edge, run like the link's even dart


class _Index(NamedTuple):
    """Each link is on a list at its vertex of lower degree, and is looked up there.

    That takes O(n) steps in all, since over the links of a planar graph the lower of the two
    degrees adds up to O(n).
    """

    degree: Ints  #: by node of the planarization
    first: Ints  #: by vertex: the dart that leaves it of the first link on its list, or -1
    following: Ints  #: by link: the same for the next link on that list


def sides_of(embedding: Embedding) -> Sides:
    n, origin, next_around = embedding.vertex_count, embedding.origin, embedding.next_around
    dart_area = dart_areas(next_around, embedding.outer[embedding.outer >= 0])
    room = 4 * embedding.crossing_count
    sides = Sides(*np.empty((3, 2 * room), np.int32), *np.empty((2, room), np.int32))
    degree = degrees(embedding.node_count, origin)
    index = _Index(degree, np.full(n, -1, np.int32), np.empty(room, np.int32))
    count = _link_sides(origin, next_around, dart_area, index, sides)
    _link_edges(origin, embedding.first_piece, dart_area, index, sides)
    return Sides(*(some[: 2 * count] for some in sides[:3]), *(some[:count] for some in sides[3:]))


@kernel
def _link_sides(
    origin: Ints, next_around: Ints, dart_area: Ints, index: _Index, sides: Sides
) -> int:
    """Gives the number of links."""
    count = 0
    for side in range(len(origin)):
        if origin[side] >= len(index.first):
            a, b = origin[twin(next_around[side])], origin[twin(side)]
            dart = _look_up(index, sides.origin, a, b)
            if dart < 0:
                dart = _add_link(index, sides, count, a, b)
                count += 1
            area = dart_area[side] - dart_area[next_around[side]]
            if area > sides.area[dart]:
                sides.widest[dart], sides.area[dart] = side, area
    return count


@kernel
def _link_edges(
    origin: Ints, first_piece: Ints, dart_area: Ints, index: _Index, sides: Sides
) -> None:
    for edge in range(len(first_piece) - 1):
        first, end = first_piece[edge], first_piece[edge + 1]
        dart = _look_up(index, sides.origin, origin[2 * first], origin[2 * end - 1])
        if dart >= 0:
            sides.edge[dart // 2] = edge
            for piece in range(first, end):
                sides.edge_area[dart // 2] += dart_area[2 * piece + dart % 2]


@helper
def _look_up(index: _Index, link_origin: Ints, a: int, b: int) -> int:
    """The dart from a to b, or -1."""
    way = _listed_at_second(index.degree, a, b)
    dart, other = index.first[b if way else a], a if way else b
    while dart >= 0:
        if link_origin[twin(dart)] == other:
            return dart ^ way
        dart = index.following[dart // 2]
    return -1


@helper
def _add_link(index: _Index, sides: Sides, link: int, a: int, b: int) -> int:
    """Gives its dart from a to b."""
    sides.origin[2 * link], sides.origin[2 * link + 1] = a, b
    sides.widest[2 * link] = sides.widest[2 * link + 1] = -1
    sides.area[2 * link] = sides.area[2 * link + 1] = NO_AREA
    sides.edge[link], sides.edge_area[link] = -1, 0
    listed = 2 * link + _listed_at_second(index.degree, a, b)
    index.following[link] = index.first[sides.origin[listed]]
    index.first[sides.origin[listed]] = listed
    return 2 * link


@helper
def _listed_at_second(degree: Ints, a: int, b: int) -> int:
    return int(degree[a] + int(a > b) > degree[b])
