"""The B-, W- and T-configurations, alone and planted in random graphs."""

from __future__ import annotations

import dataclasses
import string

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from rectvis.families.grown import SIMPLE
from rectvis.families.mesh import (
    PlaneGraph,
    as_graph,
    best_copies,
    keeping,
    mesh_of,
    rows,
    shuffled,
    with_kites,
)
from rectvis.families.triangles import grow, harmless, pair_triangles, quadrangles
from rectvis.model.embedding import Embedding, edge_ends, is_crossed
from rectvis.model.graph import Graph
from rectvis.model.sketch import Sketch
from rectvis.support.arrays import starts_of

_UNIT = 30.0


def b(_: int, __: Generator) -> Graph:
    embedding = with_kites(mesh_of([[0, 1, 2, 3], [3, 2, 1, 0]]), rows(0, 1), 0)
    kept = is_crossed(embedding)
    kept[0] = True
    centres = [[-3, 0], [3, 0], [1, -2], [-1, -2]]
    return _lettered(keeping(embedding, kept), centres, [[-3, -6], [3, -6]])


def w(_: int, __: Generator) -> Graph:
    kites = [[0, 1, 2, 3], [1, 0, 4, 5]]
    embedding = with_kites(mesh_of(kites, [[0, 3, 2, 1, 5, 4]]), rows(0, 2), 0)
    centres = [[-3, 0], [3, 0], [1, -2], [-1, -2], [-1, 2], [1, 2]]
    bends = [[-3, -6], [3, -6], [3, 6], [-3, 6]]
    return _lettered(keeping(embedding, is_crossed(embedding)), centres, bends)


def t(_: int, __: Generator) -> Graph:
    embedding = with_kites(_trillium(3), rows(0, 3), 12)
    # Each outer vertex has two inner ones near it, on either side of the way to the middle.
    turns = np.exp(2j * np.pi * np.arange(3) / 3)
    z = np.append(8j * turns, np.outer(turns, [0.8 + 3j, -0.8 + 3j]))
    return _lettered(keeping(embedding, is_crossed(embedding)), np.column_stack([z.real, z.imag]))


def _lettered(embedding: Embedding, centres: ArrayLike, bends: ArrayLike = ()) -> Graph:
    """With vertices a, b, c, ... and a sketch. Each of the last edges gets one of the `bends`."""
    graph = as_graph(embedding)
    at, via = _UNIT * np.asarray(centres, float), _UNIT * np.asarray(bends, float).reshape(-1, 2)
    bent = np.arange(len(graph.ends)) >= len(graph.ends) - len(via)
    source, target = graph.ends[bent].T
    points = np.hstack([at[source], via, at[target]]).reshape(-1, 2)
    sketch = Sketch(at, 0 * at, starts_of(3 * bent), points, np.zeros(len(points), np.bool_))
    return dataclasses.replace(
        graph, vertices=list(string.ascii_lowercase[: len(at)]), sketch=sketch
    )


def planted_t(n: int, rng: Generator) -> Graph:
    """The T has from three to six inner vertices."""
    return _planted(_trillium(int(rng.integers(min(3, n - 6) + 1))), 3, n, rng)


def planted_w(n: int, rng: Generator) -> Graph:
    """The W has three or four inner vertices."""
    if rng.random() < 0.5:
        kites, inside = [[0, 1, 3, 4], [1, 0, 3, 5]], [[0, 4, 3], [1, 5, 3]]
    else:
        kites, inside = [[0, 1, 3, 4], [1, 0, 6, 5]], [[0, 4, 6], [1, 5, 3], [3, 5, 6], [3, 6, 4]]
    return _planted(mesh_of(kites, [[1, 0, 2], [0, 1, 2]], inside), 2, n, rng)


def _trillium(split: int) -> PlaneGraph:
    """Three kites, then the triangle 0, 1, 2 round them, then triangles that fill the middle.

    Kites that meet at a corner share an inner vertex, except at the first `split` corners.
    """
    first = starts_of(1 + (np.arange(3) < split)) + 3
    early, late, corner = first[:-1], first[1:] - 1, np.arange(3)
    kites = np.column_stack([corner, np.roll(corner, -1), np.roll(early, -1), late])
    between = np.column_stack([corner, late, early])[:split]
    middle = [[3, v, v + 1] for v in range(4, first[-1] - 1)]
    return mesh_of(kites, [[2, 1, 0]], between, middle)


def _planted(start: PlaneGraph, count: int, n: int, rng: Generator) -> Graph:
    """Grow a graph round the first `count` faces, which are kites. The next face is outside."""
    fixed = 4 * count
    paired, lost = rng.random(), 0.5 * rng.random()  # First, so that they do not depend on n.
    mesh = grow(start, fixed, n, SIMPLE, rng)
    # No other kite joins two of the first vertices, so none doubles an edge of the planted ones.
    apart = (mesh.tail[quadrangles(mesh, mesh.edges)] < start.vertex_count).sum(axis=1) < 2
    closed = [*range(fixed + 1), mesh.following[fixed], mesh.following[mesh.following[fixed]]]
    others = pair_triangles(mesh, apart & harmless(mesh, closed), paired, rng)
    embedding = with_kites(mesh, np.concatenate([others, rows(0, count)]), fixed)
    planted = np.arange(embedding.edge_count) >= embedding.edge_count - 2 * count
    kept = best_copies(embedding, np.where(planted, -1, is_crossed(embedding)))
    kept &= planted | (rng.random(len(kept)) >= lost)
    if count == 2:  # An edge between the two outer vertices of a W would close a B.
        kept &= edge_ends(embedding).max(axis=1) > 1
    return shuffled(keeping(embedding, kept), rng)
