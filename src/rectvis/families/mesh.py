"""Plane graphs given by their faces, and 1-plane graphs made of them by crossing diagonals."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding, edge_ends
from rectvis.model.graph import Graph
from rectvis.model.regions import restrict
from rectvis.model.sketch import straight_lines
from rectvis.support.arrays import Flags, Floats, Ints, ints, inverse, unordered_keys


class PlaneGraph(NamedTuple):
    """A connected plane graph. Each edge has two *sides*, and each side a face on its left."""

    tail: Ints  #: by side: the vertex that it leaves
    across: Ints  #: by side: the other side of its edge
    following: Ints  #: by side: the next one in its face

    @property
    def vertex_count(self) -> int:
        return int(self.tail.max()) + 1

    @property
    def edges(self) -> Ints:
        """By edge: the lower of its sides."""
        return ints(np.flatnonzero(np.arange(len(self.across)) < self.across))


def mesh_of(*groups: ArrayLike) -> PlaneGraph:
    """A mesh from groups of equally long faces, each a row of vertices with the face on the left.

    Sides are numbered as their tails are listed. Among parallel edges, the first side from a to b
    goes with the last from b to a, and so on inwards.
    """
    tails, followers, size = [], [], 0
    for faces in map(ints, groups):
        tails.append(faces.ravel())
        followers.append(np.roll(rows(size, *faces.shape), -1, axis=1).ravel())
        size += faces.size
    tail, following = np.concatenate(tails), np.concatenate(followers)
    head = tail[following]
    up, down = np.flatnonzero(tail < head), np.flatnonzero(tail > head)[::-1]
    key = unordered_keys(tail, head)
    up, down = up[np.argsort(key[up], kind="stable")], down[np.argsort(key[down], kind="stable")]
    across = np.empty_like(tail)
    across[up], across[down] = down, up
    return PlaneGraph(tail, across, following)


def rows(first: int, count: int, length: int = 4) -> Ints:
    """The sides of `count` faces that were listed in a row, from side `first` on."""
    return np.arange(first, first + count * length, dtype=np.int32).reshape(count, length)


def with_kites(mesh: PlaneGraph, kites: Ints, outer: int) -> Embedding:
    """Draw both diagonals in each kite: the four sides of a face, or of two triangles together.

    The face on the left of side `outer` goes outside. The uncrossed edges come first, then the
    two diagonals of each kite in turn.
    """
    n, count = mesh.vertex_count, len(kites)
    stays = np.ones(len(mesh.tail), np.bool_)
    stays[mesh.following[kites]] = False  # The edge between two triangles returns as a diagonal.
    stays[kites] = True
    uncrossed = mesh.edges[stays[mesh.edges]]
    sides = ints(np.column_stack([uncrossed, mesh.across[uncrossed]]).ravel())
    dart = inverse(sides, len(mesh.tail))

    # By kite and corner: the dart from that corner to the crossing.
    spoke = len(sides) + 2 * rows(0, count)
    origin = np.concatenate([mesh.tail[sides], np.empty(8 * count, np.int32)])
    origin[spoke], origin[spoke + 1] = mesh.tail[kites], n + rows(0, count, 1)
    next_around = np.empty_like(origin)
    next_around[: len(sides)] = dart[mesh.following[mesh.across[sides]]]
    next_around[dart[kites] ^ 1] = np.roll(spoke, -1, axis=1)
    next_around[spoke + 1] = np.roll(spoke, 1, axis=1) + 1
    next_around[spoke] = dart[kites]
    leaving = np.concatenate([np.arange(0, len(sides), 2), spoke[:, :2].ravel()])
    return assemble(n, origin, next_around, leaving, [dart[outer]])


def best_copies(embedding: Embedding, rank: ArrayLike) -> Flags:
    """By edge: whether it is no loop and has the least rank of the edges between its ends."""
    source, target = edge_ends(embedding).T
    order = np.argsort(np.asarray(rank), kind="stable")
    _, first = np.unique(unordered_keys(source, target)[order], return_index=True)
    best = np.zeros(len(order), np.bool_)
    best[order[first]] = True
    return best & (source != target)


def keeping(embedding: Embedding, edges: Flags) -> Embedding:
    return restrict(embedding, edges, all_vertices=True).embedding


def as_graph(embedding: Embedding, centres: Floats | None = None) -> Graph:
    """The graph on the vertices 0, 1, ..., with a straight-line sketch if `centres` are given."""
    sketch = None if centres is None else straight_lines(centres, embedding.edge_count)
    return Graph(
        range(embedding.vertex_count), edge_ends(embedding), sketch=sketch, embedding=embedding
    )


def shuffled(embedding: Embedding, rng: Generator, centres: Floats | None = None) -> Graph:
    """As `as_graph`, with vertices, crossings, edges and the ends of each in random order."""
    n, first_piece = embedding.vertex_count, embedding.first_piece
    number = ints(np.append(rng.permutation(n), n + rng.permutation(embedding.crossing_count)))
    backwards = rng.random(embedding.edge_count) < 0.5
    leaving = rng.permutation(np.where(backwards, 2 * first_piece[1:] - 1, 2 * first_piece[:-1]))
    host = embedding.host[embedding.component[:n]]
    renumbered = assemble(
        n,
        number[embedding.origin],
        embedding.next_around,
        leaving,
        embedding.outer[embedding.outer >= 0],
        np.column_stack([number[:n], host])[host >= 0],
    )
    return as_graph(renumbered, None if centres is None else centres[inverse(number[:n], n)])
