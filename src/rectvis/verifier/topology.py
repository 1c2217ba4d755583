"""The verifier's own picture of an embedding, in a form that can be cut down and compared."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rectvis.model.embedding import Embedding
from rectvis.support.arrays import Ints, ints, inverse, owners, starts_of
from rectvis.support.groups import connected_groups


class Topology(NamedTuple):
    """Darts are numbered as in `Embedding`, so one drawing has one `next_around`.

    *Places* are the darts, then the vertices, then the outside. A dart's place is the face on
    its left. A vertex is a place if it is isolated; any other has a region to itself.
    """

    vertex_count: int
    vertex: Ints  #: by dart: the vertex that it leaves, or -1 for a crossing
    next_around: Ints
    first_piece: Ints
    region: Ints  #: by place: the connected area of the plane that it is in

    @property
    def edge_of_dart(self) -> Ints:
        return owners(2 * self.first_piece)

    @property
    def crossing_count(self) -> int:
        return int(np.count_nonzero(self.vertex < 0)) // 4

    @property
    def ends(self) -> Ints:
        return self.vertex[end_darts(self.first_piece)]


def end_darts(first_piece: Ints) -> Ints:
    """By edge: the darts by which it leaves its source and its target."""
    return np.column_stack((2 * first_piece[:-1], 2 * first_piece[1:] - 1))


def groups(size: int, *links: tuple[ArrayLike, ArrayLike]) -> Ints:
    """By number below `size`: its group, once each link's two arrays are joined item by item."""
    return connected_groups(size, ints(np.vstack([np.column_stack(x) for x in links])).ravel())[0]


def face_links(next_around: Ints) -> tuple[Ints, Ints]:
    """The face to the right of a dart is the one to the left of the next dart clockwise."""
    return np.arange(len(next_around), dtype=np.int32) ^ 1, next_around


def topology_of(embedding: Embedding) -> Topology:
    n, darts = embedding.vertex_count, len(embedding.origin)
    outside = darts + n
    place = embedding.outer.copy()
    isolated = np.flatnonzero(place[embedding.component[:n]] < 0)
    place[embedding.component[isolated]] = darts + isolated
    around = np.where(embedding.host < 0, outside, embedding.host)
    region = groups(outside + 1, face_links(embedding.next_around), (place, around))
    vertex = ints(np.where(embedding.origin < n, embedding.origin, -1))
    return Topology(n, vertex, embedding.next_around, embedding.first_piece, region)


def part_of(topology: Topology, edges: Ints, vertices: Ints) -> Topology:
    """What is left when all is rubbed out but these edges, ascending, and these vertices."""
    edge, darts = topology.edge_of_dart, len(topology.vertex)
    kept = (inverse(edges, len(topology.first_piece) - 1) >= 0)[edge]
    stays = kept & ((topology.vertex >= 0) | kept[topology.next_around])
    old = np.flatnonzero(stays)

    # Each round doubles the run of lost darts that one step passes over.
    onward = np.where(stays, np.arange(darts), topology.next_around)
    while not stays[following := onward[topology.next_around[old]]].all():
        onward = onward[onward]

    bare = np.ones(topology.vertex_count + 1, np.bool_)
    bare[topology.vertex[old]] = bare[-1] = False
    lost, freed = np.flatnonzero(~kept), np.flatnonzero(bare[topology.vertex])
    region = topology.region
    merged = groups(
        len(region),
        (region[lost], region[lost ^ 1]),
        (region[freed], region[darts + topology.vertex[freed]]),
    )
    pieces = np.bincount(edge[old], minlength=len(topology.first_piece))[edges] // 2
    return Topology(
        len(vertices),
        inverse(vertices, topology.vertex_count + 1)[topology.vertex[old]],
        inverse(ints(old), darts)[following],
        starts_of(pieces),
        merged[region[np.concatenate((old, darts + vertices, [-1]))]],
    )


def difference(
    one: Topology,
    other: Topology,
    vertex_name: Callable[[int], str],
    edge_name: Callable[[int], str],
    *,
    on_sphere: bool,
) -> str | None:
    """How one embedding of a graph differs from another, if it does."""
    crossed, crossed_there = np.diff(one.first_piece) - 1, np.diff(other.first_piece) - 1
    for e in np.flatnonzero(crossed != crossed_there)[:1]:
        return f"edge {edge_name(e)} has {crossed[e]} crossing(s) instead of {crossed_there[e]}"
    edge = one.edge_of_dart
    for dart in np.flatnonzero(one.next_around != other.next_around)[:1]:
        if np.array_equal(one.next_around[other.next_around], np.arange(len(edge))):
            return "it is the mirror image"
        if one.vertex[dart] >= 0:
            return f"the edges around {vertex_name(one.vertex[dart])} are in another order"
        return f"edge {edge_name(edge[dart])} is crossed by other edges, or in another way or order"
    for place in _regrouped(one.region[:-1], other.region[:-1])[:1]:
        if place >= len(edge):
            return f"vertex {vertex_name(place - len(edge))} lies in another face"
        return f"the parts are nested differently beside edge {edge_name(edge[place])}"
    if not on_sphere and len(_regrouped(one.region, other.region)):
        return "another face is outside"
    return None


def _regrouped(one: Ints, other: Ints) -> Ints:
    """The items whose group starts with another item in one labelling than in the other."""

    def leaders(label: Ints) -> Ints:
        first = np.full(label.max(initial=0) + 1, len(label), np.int32)
        np.minimum.at(first, label, np.arange(len(label), dtype=np.int32))
        return first[label]

    return ints(np.flatnonzero(leaders(one) != leaders(other)))
