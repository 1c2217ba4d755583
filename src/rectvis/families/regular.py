"""Kites in regular patterns. Their sides form no triangle, so there is no T-configuration."""

from __future__ import annotations

import math

import numpy as np
from numpy.random import Generator

from rectvis.families.mesh import as_graph, best_copies, keeping, mesh_of, rows, with_kites
from rectvis.model.graph import Graph

_CELL = 60.0


def kite_grid(n: int, _: Generator) -> Graph:
    height = math.isqrt(n)
    grid = rows(0, height, n // height)
    cells = np.dstack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]]).reshape(-1, 4)
    border = np.concatenate([grid[:-1, 0], grid[-1, :-1], grid[:0:-1, -1], grid[0, :0:-1]])
    y, x = np.divmod(grid.ravel(), grid.shape[1])
    embedding = with_kites(mesh_of(cells, [border]), rows(0, len(cells)), cells.size)
    return as_graph(embedding, _CELL * np.column_stack([x, y]))


def two_hubs(n: int, _: Generator) -> Graph:
    """Vertices 2, 3, ... are a path. Three in a row make a kite, with hubs 0 and 1 by turns."""
    first = np.arange(2, n - 2)
    kites = np.column_stack([first % 2, first, first + 1, first + 2])
    kites[1::2] = kites[1::2, ::-1]
    end = [n - 2, n - 1] if n % 2 == 0 else [n - 1, n - 2]
    border = [0, *end, 1, 3, 2]
    return as_graph(with_kites(mesh_of(kites, [border]), rows(0, len(kites)), kites.size))


def separating_pair(n: int, _: Generator) -> Graph:
    """Kites on both sides of the edge 0-1, each with a copy of that edge, which is then removed.

    Every crossing lies between its other two ends and the edge 0-1, so there is no B or W.
    """
    far = np.arange(2, n - 1, 2)
    kites = np.column_stack([np.zeros_like(far), np.ones_like(far), far, far + 1])
    left, right = kites[: len(far) // 2, ::-1], kites[len(far) // 2 :]
    # The faces to the right of each copy, then those to the left. A gap is a kite's mirror image.
    to_right = np.concatenate([left[1:, ::-1], right])
    to_left = np.concatenate([left, right[:-1, ::-1]])
    border = [*right[-1, :1:-1], 1, *left[0, 1::-1], 0]
    mesh = mesh_of(to_right, to_left[::-1], [border])
    faces = rows(0, 2 * len(to_right))
    kite_sides = np.concatenate([faces[len(left) - 1 : len(to_right)], faces[-len(left) :]])
    embedding = with_kites(mesh, kite_sides, faces.size)
    rank = np.ones(embedding.edge_count)
    rank[np.searchsorted(mesh.edges, kite_sides[0, 0])] = 0
    return as_graph(keeping(embedding, best_copies(embedding, rank)))
