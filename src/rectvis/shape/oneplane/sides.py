"""The sides of all crossings, grouped by the two vertices that they join.

A *side* is a path a, p, b through a crossing p that turns there, with the other ends of the two
crossing edges on its left. It is named by its dart from p to b. Each crossing has four.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.embedding import Embedding, twin
from rectvis.model.kernel import helper, kernel
from rectvis.shape.oneplane.areas import dart_areas
from rectvis.shape.oneplane.buckets import first_alike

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


def sides_of(embedding: Embedding) -> Sides:
    area = dart_areas(embedding.next_around, embedding.outer[embedding.outer >= 0])
    planarization = embedding.origin, embedding.next_around, embedding.first_piece
    return Sides(*_link_up(embedding.vertex_count, *planarization, area))


@kernel(work=lambda vertex_count, origin, *_: vertex_count + len(origin))
def _link_up(
    vertex_count: int, origin: Ints, next_around: Ints, first_piece: Ints, dart_area: Ints
) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    sides, ends = _sides_then_edges(origin, next_around, first_piece)
    link_of = first_alike(vertex_count, ends)
    link_origin = np.empty(2 * len(sides), np.int32)
    widest, area = np.empty_like(link_origin), np.empty_like(link_origin)
    count = 0
    for item, side in enumerate(sides):
        if link_of[item] == item:
            for way in range(2):
                link_origin[2 * count + way] = ends[2 * item + way]
                widest[2 * count + way], area[2 * count + way] = -1, NO_AREA
            link_of[item] = count
            count += 1
        else:
            link_of[item] = link_of[link_of[item]]
        dart = 2 * link_of[item] + (ends[2 * item] != link_origin[2 * link_of[item]])
        side_area = dart_area[side] - dart_area[next_around[side]]
        if side_area > area[dart]:
            widest[dart], area[dart] = side, side_area

    link_edge, edge_area = np.full(count, -1, np.int32), np.zeros(count, np.int32)
    for edge in range(len(first_piece) - 1):
        item = len(sides) + edge
        if link_of[item] < len(sides):
            link = link_of[link_of[item]]
            link_edge[link] = edge
            for piece in range(first_piece[edge], first_piece[edge + 1]):
                edge_area[link] += dart_area[2 * piece + (ends[2 * item] != link_origin[2 * link])]
    return link_origin[: 2 * count], widest[: 2 * count], area[: 2 * count], link_edge, edge_area


@helper
def _sides_then_edges(origin: Ints, next_around: Ints, first_piece: Ints) -> tuple[Ints, Ints]:
    """All sides; and the two ends of each of them, followed by the two ends of each edge."""
    edge_count = len(first_piece) - 1
    sides = np.empty(len(origin) - 2 * edge_count, np.int32)
    ends = np.empty(2 * (len(sides) + edge_count), np.int32)
    count = 0
    for edge in range(edge_count):
        leaving, arriving = 2 * first_piece[edge], 2 * first_piece[edge + 1] - 1
        ends[2 * (len(sides) + edge)] = origin[leaving]
        ends[2 * (len(sides) + edge) + 1] = origin[arriving]
        for side in range(leaving + 1, arriving):
            sides[count] = side
            ends[2 * count] = origin[twin(next_around[side])]
            ends[2 * count + 1] = origin[twin(side)]
            count += 1
    return sides, ends
