"""Where the nodes and pieces of a triangulation, and of each of its blocks, are drawn."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, is_crossed, label_faces, next_in_face, twin
from rectvis.render.explain.spread import Points, heights, spread
from rectvis.shape.oneplane.four_blocks import Blocks, block_of_dart, frame_dart
from rectvis.shape.oneplane.plane import Plane
from rectvis.support.arrays import Floats, Ints, ints
from rectvis.support.groups import connected_groups

_CLEARANCE, _SHORTEST = 21.0, 42.0  # Pixels from a node to an edge, and to another node.
_LARGEST_RADIUS = 1600.0
_COMPASS = np.array([-1, -1j, 1, 1j])


class NodeLinkDiagram(NamedTuple):
    """Points are complex numbers, in pixels with y up."""

    at: dict[int, complex]  #: by node; a block's begin with West, South, East and North
    routes: dict[int, list[complex]]  #: by piece: the points along its even dart
    #: A helper in the outer face is not in `at`: it is drawn as a ring round all the rest.
    ring: tuple[int, list[complex]] | None = None

    def turned_like(self, centres: Floats) -> NodeLinkDiagram:
        """Rotated so that its vertices lie as nearly as can be like these."""
        vertices = [node for node in self.at if node < len(centres)]
        wanted = centres[vertices] @ (1, 1j)
        fit = np.vdot([self.at[vertex] for vertex in vertices], wanted - wanted.mean())
        turn = complex(np.exp(1j * np.angle(fit)))
        return NodeLinkDiagram(
            {node: turn * point for node, point in self.at.items()},
            {piece: [turn * point for point in route] for piece, route in self.routes.items()},
            self.ring and (self.ring[0], [turn * point for point in self.ring[1]]),
        )


def component_diagrams(embedding: Embedding, plane: Plane) -> list[NodeLinkDiagram]:
    component, _ = connected_groups(plane.node_count, plane.origin)
    face, lowest = label_faces(plane.next_around)
    corners = _triangles(plane.origin, plane.next_around, lowest)
    starts = 2 * embedding.first_piece[:-1][is_crossed(embedding)]
    lines = plane.origin[starts[:, None] + (0, 1, 3)]
    diagrams = []
    for outer in plane.outer.tolist():
        own = component == component[plane.origin[outer]]
        border, helper = _border(embedding, plane, outer)
        inner = own[corners[:, 0]] & (corners != helper).all(axis=1)
        inner[face[outer]] = False
        diagrams.append(_in_ring(plane, border, helper, corners[inner], lines[own[lines[:, 0]]]))
    return diagrams


def _border(embedding: Embedding, plane: Plane, outer: int) -> tuple[list[int], int]:
    """The nodes round a component, clockwise, and the helper that they surround, or -1."""
    origin, next_around = plane.origin, plane.next_around
    second = next_in_face(next_around, outer)
    third = next_in_face(next_around, second)
    if origin[third] < embedding.node_count:
        return origin[[outer, second, third]].tolist(), -1
    spokes = [third]
    while next_around[spokes[-1]] != third:
        spokes.append(next_around[spokes[-1]])
    # The outer face comes last, from the last node back to the first.
    return [int(origin[twin(spoke)]) for spoke in reversed(spokes)], int(origin[third])


def _in_ring(
    plane: Plane, border: list[int], helper: int, inner: Ints, lines: Ints
) -> NodeLinkDiagram:
    """Triangles between the border and a fixed circle let the border take any shape."""
    size = len(border)
    # The circle's points get numbers below 0: a port for each border node, and one between.
    angles = -np.pi / 2 - np.pi * np.arange(1, 2 * size + 1) / size
    here, ahead = np.array(border), np.roll(border, -1)
    port = -2 * size + 2 * np.arange(size)
    moat = [(here, ahead, port + 1), (here, port + 1, port), (ahead, np.roll(port, -1), port + 1)]
    triangles = np.vstack([inner, *map(np.column_stack, moat)])
    weights = np.where(np.arange(len(triangles)) < len(inner), 1, 0.1 if helper >= 0 else 0.01)
    nodes = np.unique(triangles)
    numbered = ints(np.searchsorted(nodes, triangles))
    points = spread(np.exp(1j * angles), numbered, weights, ints(np.searchsorted(nodes, lines)))
    radius = _radius(points[numbered[: len(inner)]], max(9 * size + 40, 50 * np.sqrt(len(inner))))
    at = dict(zip(nodes[2 * size :].tolist(), (radius * points[2 * size :]).tolist(), strict=True))

    ring_radius = radius + _CLEARANCE
    ports = dict(zip(border, (ring_radius * np.exp(1j * angles[::2])).tolist(), strict=True))
    routes = {
        piece: [at[a] if a in at else ports[b], at[b] if b in at else ports[a]]
        for piece, (a, b) in enumerate(plane.origin.reshape(-1, 2).tolist())
        if a in at or b in at
    }
    arc = ring_radius * np.exp(1j * np.linspace(angles[0], angles[-2], 90))
    return NodeLinkDiagram(at, routes, (helper, arc.tolist()) if helper >= 0 else None)


def _compass_nodes(blocks: Blocks, block: int, side: int) -> list[int]:
    """West, South, East and North of a block whose surround-edge is on this side."""
    west_east = frame_dart(blocks, block, side)
    south_west = next_in_face(blocks.next_around, next_in_face(blocks.next_around, west_east))
    darts = [west_east, south_west, twin(west_east), frame_dart(blocks, block, side + 2)]
    return blocks.origin[darts].tolist()


def block_diagram(blocks: Blocks, block: int, side: int) -> NodeLinkDiagram:
    """A diamond with the surround-edge round its bottom, as in the paper."""
    own = block_of_dart(blocks) == block
    face, lowest = label_faces(blocks.next_around)
    west_east = frame_dart(blocks, block, side)
    inner = own[lowest]
    inner[face[[west_east, twin(west_east)]]] = False
    corners = _triangles(blocks.origin, blocks.next_around, lowest[inner])
    nodes = list(dict.fromkeys([*_compass_nodes(blocks, block, side), *corners.ravel().tolist()]))
    numbered = ints([[nodes.index(node) for node in row] for row in corners.tolist()])
    points = spread(_COMPASS, numbered, np.ones(len(numbered)), numbered[:0])
    radius = _radius(points[numbered], 55)
    at = dict(zip(nodes, (radius * points).tolist(), strict=True))

    ends = blocks.origin.reshape(-1, 2).tolist()
    routes = {p: [at[ends[p][0]], at[ends[p][1]]] for p in np.flatnonzero(own[::2]).tolist()}
    below = -1j * (radius + 1.5 * _CLEARANCE)
    routes[west_east // 2] = [-radius, below - radius, below + radius, radius]
    return NodeLinkDiagram(at, routes)


def _triangles(origin: Ints, next_around: Ints, darts: Ints) -> Ints:
    second = next_around[darts ^ 1]
    return origin[np.column_stack([darts, second, second ^ 1])]


def _radius(corners: Points, least: float) -> float:
    """The scale at which these triangles are roomy."""
    lowest = heights(corners).min(initial=np.inf)
    shortest = abs(corners - np.roll(corners, 1, axis=1)).min(initial=np.inf)
    return min(max(least, _CLEARANCE / lowest, _SHORTEST / shortest), _LARGEST_RADIUS)
