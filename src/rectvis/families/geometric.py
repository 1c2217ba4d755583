"""Random points in a square, joined by straight lines."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from rectvis.families.mesh import Mesh, mesh_of, shuffled, with_kites
from rectvis.families.triangles import harmless, pair_triangles, quadrangles
from rectvis.model.arrays import Flags, Floats, Ints
from rectvis.model.graph import Graph

_SPACING = 60.0  # The square has this much width and height for each point, in points.


def delaunay(n: int, rng: Generator) -> Graph:
    """Straight lines rule out B and W, and `harmless` rules out T."""
    from scipy.spatial import Delaunay

    points = rng.random((n, 2)) * np.sqrt(n)
    # Strip by strip, so that the work before the shuffle stays in the cache.
    points = points[np.lexsort((points[:, 0], points[:, 1] // 16))]
    triangulation = Delaunay(points)
    hull = _clockwise(np.unique(triangulation.convex_hull), points)
    mesh = mesh_of([hull], triangulation.simplices)
    kites = pair_triangles(mesh, harmless(mesh, len(hull)) & _convex(mesh, points), 0.5, rng)
    return shuffled(with_kites(mesh, kites, 0), rng, _SPACING * points)


def _clockwise(hull: Ints, points: Floats) -> Ints:
    x, y = (points[hull] - points[hull].mean(axis=0)).T
    return hull[np.argsort(-np.arctan2(y, x))]


def _convex(mesh: Mesh, points: Floats) -> Flags:
    """By edge: whether the line between the far corners of its two triangles crosses it."""
    head, left, tail, right = mesh.tail[quadrangles(mesh, mesh.edges)].T
    z = points[:, 0] + 1j * points[:, 1]
    along = np.conj(z[left] - z[right])
    return (along * (z[tail] - z[right])).imag * (along * (z[head] - z[right])).imag < 0
