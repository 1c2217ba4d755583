"""Families made from random triangulations."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from rectvis.families.mesh import best_copies, keeping, mesh_of, rows, shuffled, with_kites
from rectvis.families.triangles import grow, harmless, pair_triangles, wheel
from rectvis.model.embedding import faces_of, is_crossed
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph

SIMPLE = (0.0, 0.3, 0.7)
"""Odds for `grow` that give separating triangles at many depths and no parallel edges."""


def random_1_plane(n: int, rng: Generator) -> Graph:
    """Every 1-plane graph is part of a triangulation with kites and parallel edges.

    How many there are of each, and how much is kept, depends on the seed and not on n.
    """
    odds, paired, lost = rng.dirichlet([1, 1, 2]).tolist(), rng.uniform(0.2, 1), 0.7 * rng.random()
    mesh = grow(wheel(3), 0, n, odds, rng)
    kites = pair_triangles(mesh, np.ones(len(mesh.edges), np.bool_), paired, rng)
    outer = rng.choice(np.union1d(kites, mesh.across[kites]))
    embedding = with_kites(mesh, kites, outer)
    kept = best_copies(embedding, rng.random(embedding.edge_count))
    # Crossings are spared more often, since they are what can go wrong.
    loss = lost * np.where(is_crossed(embedding), 0.2, 1)
    return shuffled(keeping(embedding, kept & (rng.random(len(kept)) >= loss)), rng)


def low_connectivity(n: int, rng: Generator) -> Graph:
    """Part of a 3-connected graph with an RVR: its kites are whole, and none is in a T."""
    mesh = grow(wheel(3), 3, n, SIMPLE, rng)
    embedding = with_kites(mesh, pair_triangles(mesh, harmless(mesh, range(3)), 1, rng), 0)
    crossed = is_crossed(embedding)
    kept = best_copies(embedding, crossed) & (
        rng.random(len(crossed)) < np.where(crossed, 0.9, 0.4)
    )
    return shuffled(keeping(embedding, kept), rng)


def optimal(n: int, rng: Generator) -> Graph:
    """The vertices and faces of a 3-connected plane graph, with a kite for each of its edges."""
    if n == 9:
        raise OptionError("no optimal 1-planar graph has 9 vertices; n must be 8, or 10 or more")
    # There must be n - 2 edges. A wheel has two for each spoke, and each new vertex adds three.
    spokes = next(s for s in (3, 4, 5) if (n - 2 - 2 * s) % 3 == 0)
    size = spokes + 1 + (n - 2 - 2 * spokes) // 3
    plane = with_kites(grow(wheel(spokes), spokes, size, SIMPLE, rng), rows(0, 0), 0)
    vertex, face = plane.origin, size + faces_of(plane).of_dart
    mesh = mesh_of(np.column_stack([vertex[::2], face[1::2], vertex[1::2], face[::2]]))
    return shuffled(with_kites(mesh, rows(0, n - 2), int(rng.integers(4 * (n - 2)))), rng)
