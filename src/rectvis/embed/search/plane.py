"""A planarization of links while it is put together from parts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rectvis.embed.search.mesh.state import ABSENT, CROSSING
from rectvis.embed.search.parts import Links
from rectvis.embed.search.planar import Pair, rotation, rotation_exposing
from rectvis.embed.search.tree import Branch
from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding
from rectvis.support.arrays import ints

_MOST_LINKS_ARRANGED = 400


class Plane(NamedTuple):
    origin: list[int]  #: by dart: a vertex, or CROSSING
    next_around: list[int]  #: by dart
    link: list[int]  #: by piece
    outer: list[int]  #: a dart of each outer face; none for a planar block, where any will do


def planar_plane(pairs: Sequence[Pair], branch: Branch, weight: list[int]) -> Plane:
    """A planar block, with its stem and as many heavy vertices as can be on one face."""
    own = [pairs[link] for link in branch.links]
    origin = [vertex for pair in own for vertex in pair]
    vertices = sorted(dict.fromkeys(origin), key=lambda v: (v != branch.stem, -weight[v]))
    if len(vertices) == 1:
        next_around = [1, 0]
    elif len(vertices) < len(own) <= _MOST_LINKS_ARRANGED:
        next_around = rotation_exposing(own, vertices)
    else:
        next_around = rotation(own)
    return Plane(origin, next_around, branch.links, [])


def embedding_of(plane: Plane, vertex_count: int, leaving: ArrayLike) -> Embedding:
    """Number the crossings by their lowest darts. `leaving` is as for `assemble`."""
    origin, next_around = ints(plane.origin), ints(plane.next_around)
    darts = lowest = ints(np.flatnonzero(origin == CROSSING))
    for _ in range(4):
        darts = next_around[darts]
        lowest = np.minimum(lowest, darts)
    origin[darts] = vertex_count + np.unique(lowest, return_inverse=True)[1]
    return assemble(vertex_count, origin, next_around, leaving, plane.outer)


def widen(plane: Plane, links: Links, sources: list[int]) -> tuple[Plane, list[int]]:
    """Lay each link's edges side by side, which adds no bend. A crossing becomes a grid.

    Gives also, by edge, the dart by which it leaves its source.
    """
    wide = Plane([], [], [], [])

    def new_dart(link: int) -> int:
        wide.origin.extend((CROSSING, CROSSING))
        wide.next_around.extend((ABSENT, ABSENT))
        wide.link.append(link)
        return len(wide.origin) - 2

    # By dart: its copies, from left to right.
    lanes: list[list[int]] = []
    for link in plane.link:
        copies = [new_dart(link) for _ in links.edges[link]]
        lanes += copies, [dart ^ 1 for dart in reversed(copies)]

    def cross(darts: list[int]) -> None:
        north, east, south, west = (lanes[dart] for dart in darts)
        down, across = plane.link[darts[0] >> 1], plane.link[darts[1] >> 1]
        above = list(north)
        for row, (rightmost, left) in enumerate(zip(east, reversed(west), strict=True), 1):
            for column, up in enumerate(above):
                right = rightmost if column == len(north) - 1 else new_dart(across)
                below = south[~column] if row == len(east) else new_dart(down)
                for dart, following in (up, right), (right, below), (below, left), (left, up):
                    wide.next_around[dart] = following
                left, above[column] = right ^ 1, below ^ 1

    leaving = [ABSENT] * len(sources)
    for dart, node in enumerate(plane.origin):
        own, following = lanes[dart], plane.next_around[dart]
        if node != CROSSING:
            link = plane.link[dart >> 1]
            edges = links.edges[link][:: 1 if node == links.pairs[link][0] else -1]
            for copy, after, edge in zip(own, [*own[1:], lanes[following][0]], edges, strict=True):
                wide.origin[copy], wide.next_around[copy] = node, after
                if sources[edge] == node:
                    leaving[edge] = copy
        elif wide.next_around[own[0]] == ABSENT:
            opposite = plane.next_around[following]
            cross([dart, following, opposite, plane.next_around[opposite]])
    wide.outer.extend(lanes[dart][0] for dart in plane.outer)
    return wide, leaving
