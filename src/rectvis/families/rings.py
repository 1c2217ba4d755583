"""Concentric triangles, with three quadrangles between each one and the next."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from rectvis.families.mesh import as_graph, mesh_of, rows, with_kites
from rectvis.model.embedding import Embedding
from rectvis.model.graph import Graph
from rectvis.support.arrays import Flags, Floats

_INNERMOST, _GAP = 40.0, 100.0


def k6_t(_: int, rng: Generator) -> Graph:
    return g_k(1, rng)


def k6_b(_: int, __: Generator) -> Graph:
    return as_graph(_rings(np.ones((1, 3), np.bool_), outer=3))


def g_k(k: int, _: Generator) -> Graph:
    """Two triangles with three kites between them are K6. Three edges join it to the next."""
    crossed = np.zeros((2 * k - 1, 3), np.bool_)
    crossed[::2] = True
    return as_graph(_rings(crossed), _centres(2 * k))


def nested_triangles(n: int, _: Generator) -> Graph:
    """One quadrangle of each three has no crossing, and so no triangle has a T."""
    crossed = np.arange(n // 3 - 1)[:, None] % 3 != np.arange(3)
    return as_graph(_rings(crossed), _centres(n // 3))


def _rings(crossed: Flags, outer: int = 0) -> Embedding:
    """`crossed`: by quadrangle, from the outside in. Its sides follow the outer triangle's."""
    ring = rows(0, len(crossed) + 1, 3)
    turned = np.roll(ring, -1, axis=1)
    quadrangles = np.dstack([ring[:-1], turned[:-1], turned[1:], ring[1:]]).reshape(-1, 4)
    mesh = mesh_of(ring[:1, ::-1], quadrangles, ring[-1:])
    return with_kites(mesh, rows(3, len(quadrangles))[crossed.ravel()], outer)


def _centres(count: int) -> Floats:
    corners = np.array([[0, 1], [-np.sqrt(0.75), -0.5], [np.sqrt(0.75), -0.5]])
    radii = _INNERMOST + _GAP * np.arange(count)[::-1]
    return (radii[:, None, None] * corners).reshape(-1, 2)
