"""Grow random triangulations, and pair their triangles into kites."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from rectvis.families.mesh import PlaneGraph, mesh_of
from rectvis.support.arrays import Flags, Ints, ints
from rectvis.support.kernel import helper, kernel


def wheel(spokes: int) -> PlaneGraph:
    """The first sides are those of the face beyond the rim."""
    rim = np.arange(spokes)
    return mesh_of([rim[::-1]], np.column_stack([rim, np.roll(rim, -1), np.full(spokes, spokes)]))


def grow(
    start: PlaneGraph, fixed: int, n: int, odds: Sequence[float], rng: Generator
) -> PlaneGraph:
    """Add vertices at random until there are n. The faces of the first `fixed` sides stay.

    All other faces must be triangles. `odds` are the chances of three kinds of new vertex: one of
    degree 2 between two copies of an edge, one of degree 3 in a triangle, and one of degree 4 on
    an edge. The last two keep a mesh simple and 3-connected, the last one 4-connected.
    """
    added = n - start.vertex_count
    places = rng.integers(fixed, len(start.tail) + 6 * np.arange(added))
    degrees = 2 + rng.choice(3, added, p=odds)
    mesh = with_room(start, added)
    _insert_vertices(mesh, fixed, start.vertex_count, ints(places), ints(degrees))
    return mesh


def with_room(mesh: PlaneGraph, vertices: int) -> PlaneGraph:
    """With six unset sides for each vertex to come."""
    return PlaneGraph(*(np.append(array, np.zeros(6 * vertices, np.int32)) for array in mesh))


@kernel
def _insert_vertices(mesh: PlaneGraph, fixed: int, first: int, places: Ints, degrees: Ints) -> None:
    for i in range(len(places)):
        side, free = places[i], len(mesh.tail) - 6 * (len(places) - i)
        beyond = mesh.across[side]
        distinct = apex(mesh, side) != apex(mesh, beyond)
        split_triangle(mesh, side, first + i, free)
        if degrees[i] == 2:
            flip(mesh, free)
        elif degrees[i] == 4 and beyond >= fixed and distinct:
            flip(mesh, side)


@helper
def apex(mesh: PlaneGraph, side: int) -> int:
    """The third vertex of a side's triangle."""
    return mesh.tail[mesh.following[mesh.following[side]]]


@helper
def split_triangle(mesh: PlaneGraph, side: int, vertex: int, free: int) -> None:
    """Put a new vertex in a side's triangle, with the six sides from `free` on."""
    tail, across, following = mesh
    for corner in range(3):
        inwards, outwards = free + 2 * corner, free + 2 * corner + 1
        after = following[side]
        tail[inwards], tail[outwards] = tail[after], vertex
        across[inwards] = free + (2 * corner + 3) % 6
        across[outwards] = free + (2 * corner + 4) % 6
        _close(following, side, inwards, outwards)
        side = after


@helper
def _close(following: Ints, a: int, b: int, c: int) -> None:
    following[a], following[b], following[c] = b, c, a


@helper
def flip(mesh: PlaneGraph, side: int) -> None:
    """Replace an edge between two triangles by their other diagonal."""
    tail, across, following = mesh
    other = across[side]
    a, c = following[side], following[other]
    b, d = following[a], following[c]
    tail[side], tail[other] = tail[d], tail[b]
    _close(following, side, b, c)
    _close(following, other, d, a)


def quadrangles(mesh: PlaneGraph, sides: Ints) -> Ints:
    """By side: the four sides round the two triangles at its edge."""
    left, right = mesh.following[sides], mesh.following[mesh.across[sides]]
    return np.column_stack([left, mesh.following[left], right, mesh.following[right]])


def pair_triangles(mesh: PlaneGraph, usable: Flags, share: float, rng: Generator) -> Ints:
    """Kites that do not overlap. Tries a random `share` of the edges that are `usable`."""
    edges = mesh.edges[usable]
    tried = rng.permutation(edges)[: round(share * len(edges))]
    return quadrangles(mesh, tried[_first_come(mesh, tried)])


@kernel
def _first_come(mesh: PlaneGraph, sides: Ints) -> Flags:
    taken = np.zeros(len(mesh.tail), np.bool_)
    chosen = np.zeros(len(sides), np.bool_)
    for i in range(len(sides)):
        left, right = sides[i], mesh.across[sides[i]]
        if not taken[left] and not taken[right]:
            chosen[i] = True
            for _ in range(2):
                left, right = mesh.following[left], mesh.following[right]
                taken[left] = taken[right] = True
    return chosen


def harmless(mesh: PlaneGraph, closed: ArrayLike) -> Flags:
    """By edge of a simple mesh: whether a kite across it is sure to be in no T-configuration.

    `closed` lists the sides of the faces that get no kite: the outer one, and any that is no
    triangle. A T needs kites on all three edges of a triangle that is no inner face, so one edge of
    each such triangle is kept free of kites: the one from its highest vertex to its lowest.
    """
    from scipy.sparse import csr_array

    edges, n = mesh.edges, mesh.vertex_count
    tail, head = mesh.tail, mesh.tail[mesh.following]
    high, low = np.maximum(tail, head)[edges], np.minimum(tail, head)[edges]
    downhill = csr_array((np.ones(len(edges), np.int32), (high, low)), shape=(n, n))
    triangles = (downhill @ downhill)[high, low]

    third = head[mesh.following]
    free = np.ones(len(tail), np.bool_)
    free[ints(closed)] = False
    spans_face = free & ((tail < third) == (third < head))
    barred = edges[triangles > ints(spans_face[edges]) + spans_face[mesh.across[edges]]]
    free[barred] = free[mesh.across[barred]] = False
    return np.logical_and.reduce(free[quadrangles(mesh, edges)], axis=1)
