"""Random points in a square, joined by straight lines."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from rectvis.families.mesh import PlaneGraph, mesh_of, shuffled, with_kites
from rectvis.families.triangles import (
    apex,
    flip,
    harmless,
    pair_triangles,
    quadrangles,
    split_triangle,
    with_room,
)
from rectvis.model.graph import Graph
from rectvis.support.arrays import Flags, Floats, FloatTable
from rectvis.support.kernel import helper, kernel

_SPACING = 60.0  # The square has this much width and height for each point.
_CORNERS = [[0, 0], [1, 0], [1, 1], [0, 1]]


def delaunay(n: int, rng: Generator) -> Graph:
    """Straight lines rule out B and W, and `harmless` rules out T."""
    points = np.vstack([_CORNERS, _coarse_to_fine(rng.random((n - 4, 2)))])
    mesh = with_room(mesh_of([[3, 2, 1, 0]], [[0, 1, 2], [2, 3, 0]]), n - 4)
    _triangulate(mesh, points)
    kites = pair_triangles(mesh, harmless(mesh, range(4)) & _convex(mesh, points), 0.5, rng)
    return shuffled(with_kites(mesh, kites, 0), rng, _SPACING * np.sqrt(n) * points)


def _coarse_to_fine(points: FloatTable) -> Floats:
    """In rounds that double in size, each to and fro across the square.

    So a point is near the one before it, and yet as cheap to insert as one chosen at random.
    """
    _, level = np.frexp(np.arange(len(points)))
    strip = np.floor(points[:, 1] * 2 ** (level // 2) / 2)
    return points[np.lexsort((np.where(strip % 2, -1, 1) * points[:, 0], strip, level))]


@kernel
def _triangulate(mesh: PlaneGraph, points: FloatTable) -> None:
    """Lawson's algorithm. The first four sides are those outside the square."""
    tail, across, following = mesh
    doubtful = np.empty(len(points) + 3, np.int32)
    side = 4
    for vertex in range(4, len(points)):
        passed = 0
        while passed < 3:
            if _turn(points, tail[side], tail[following[side]], vertex) < 0:
                side, passed = across[side], 0
            side, passed = following[side], passed + 1
        for i in range(3):
            doubtful[i] = side = following[side]
        split_triangle(mesh, side, vertex, len(tail) - 6 * (len(points) - vertex))
        size = 3
        while size:
            size -= 1
            side = doubtful[size]
            beyond = across[side]
            if beyond >= 4 and _in_circle(
                points, tail[beyond], tail[side], apex(mesh, beyond), vertex
            ):
                doubtful[size], doubtful[size + 1] = following[beyond], following[following[beyond]]
                size += 2
                flip(mesh, side)


@helper
def _turn(points: FloatTable, a: int, b: int, c: int) -> float:
    """Twice the area of a triangle; negative if it runs clockwise."""
    x, y = points[c, 0], points[c, 1]
    return (points[a, 0] - x) * (points[b, 1] - y) - (points[a, 1] - y) * (points[b, 0] - x)


@helper
def _in_circle(points: FloatTable, a: int, b: int, c: int, inner: int) -> bool:
    total = 0.0
    for _ in range(3):
        x, y = points[a, 0] - points[inner, 0], points[a, 1] - points[inner, 1]
        total += (x * x + y * y) * _turn(points, b, c, inner)
        a, b, c = b, c, a
    return total > 0


def _convex(mesh: PlaneGraph, points: FloatTable) -> Flags:
    """By edge: whether the line between the far corners of its two triangles crosses it."""
    head, left, tail, right = mesh.tail[quadrangles(mesh, mesh.edges)].T
    z = points[:, 0] + 1j * points[:, 1]
    along = np.conj(z[left] - z[right])
    return (along * (z[tail] - z[right])).imag * (along * (z[head] - z[right])).imag < 0
