"""A box drawing as straight segments, and the rules that each outline and edge keeps alone."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.structure import Structure
from rectvis.model.wording import edge_name, vertex_name
from rectvis.support.arrays import Flags, Ints, Longs, ints, owners
from rectvis.verifier.figures import text_boxes, text_name
from rectvis.verifier.recover import drawn_edges
from rectvis.verifier.report import forbid

EAST, NORTH, WEST, SOUTH = range(4)


class DrawnSegments(NamedTuple):
    """The sides of outlines, then of label boxes, then the segments of edges, each in order.

    *Figures* are the vertices, then the label boxes, then the drawn edges. Coordinates are not
    the drawing's, but in the same order; a label box is a shade smaller, as it may touch things.
    """

    graph: Graph
    layout: Layout
    structure: Structure
    drawn: Ints  #: the edges that have a route
    closed_figures: int  #: the number of vertices and label boxes
    start: Ints  #: by segment: x, y
    end: Ints
    heading: Ints  #: by segment: EAST, NORTH, WEST or SOUTH
    figure: Ints  #: by segment
    follows: Ints  #: by segment: the next of its figure, or -1 at an edge's target
    true_start: Longs  #: by segment: `start` in the drawing's coordinates

    def name(self, segment: int) -> str:
        figure, n = self.figure[segment], len(self.graph.vertices)
        if figure < n:
            return f"the outline of {vertex_name(self.graph, figure)}"
        if figure < self.closed_figures:
            return text_name(self.graph, self.layout, self.structure, figure - n)
        return f"edge {edge_name(self.graph, self.drawn[figure - self.closed_figures])}"

    def where(self, segment: int) -> str:
        return "({}, {})".format(*self.true_start[segment])

    def position(self, segments: Ints | Longs, doubled: Longs) -> Longs:
        """Keys that order points by segment, then along it, from twice their x or their y."""
        along = np.where(self.heading[segments] < WEST, doubled, -doubled)
        return (segments.astype(np.int64) << 33) + along


def segments_of(graph: Graph, layout: Layout, structure: Structure) -> DrawnSegments:
    """Fails unless outlines are closed counter-clockwise chains and all lines are orthogonal."""
    _require_sizes(graph, layout)
    drawn = drawn_edges(layout)
    corners = text_boxes(layout)[:, [0, 1, 2, 1, 2, 3, 0, 3]].reshape(-1, 2)
    points = np.vstack((layout.outline_points, corners, layout.route_points)).astype(np.int64)
    sides = len(layout.outline_points) + len(corners)
    first = np.concatenate(
        (
            layout.outline_start[:-1],
            np.arange(len(layout.outline_points), sides, 4),
            sides + layout.route_start[drawn],
            [len(points)],
        )
    )
    closed = len(first) - 1 - len(drawn)
    after = np.arange(1, len(points) + 1, dtype=np.int32)
    after[first[1:] - 1] = np.append(first[:closed], np.full(len(drawn), -1))
    begins = np.flatnonzero(after >= 0)
    segment_from = np.where(after >= 0, np.cumsum(after >= 0) - 1, -1)

    grid = 3 * points
    inwards = np.tile([(1, 1), (-1, 1), (-1, -1), (1, -1)], (len(corners) // 4, 1))
    grid[sides - len(corners) : sides] += inwards
    small = np.column_stack((_small(grid[:, 0]), _small(grid[:, 1])))
    start, end = small[begins], small[after[begins]]
    dx, dy = (end - start).T
    segments = DrawnSegments(
        graph, layout, structure, drawn, closed, start, end, ints((dx == 0) + 2 * (dx + dy < 0)),
        owners(first)[begins], ints(segment_from[after[begins]]), points[begins],
    )  # fmt: skip
    _require_right_angles(segments, (dx == 0) == (dy == 0))
    return segments


def _small(values: Longs) -> Ints:
    """Numbers in the same order that fit in 30 bits."""
    if len(values) and np.ptp(values) < 2**30:
        return ints(values - values.min())
    return ints(np.unique(values, return_inverse=True)[1])


def _require_sizes(graph: Graph, layout: Layout) -> None:
    first = layout.outline_start[:-1]
    forbid(
        np.diff(layout.outline_start) < 4,
        lambda v: f"the outline of {vertex_name(graph, v)} has fewer than 4 corners",
    )
    points = layout.outline_points.astype(np.int64)
    size = np.maximum.reduceat(points, first) - np.minimum.reduceat(points, first)
    forbid(
        (size < 2).any(axis=1),
        lambda v: f"the box of {vertex_name(graph, v)} is smaller than 2 by 2",
    )


def _require_right_angles(segments: DrawnSegments, askew: Flags) -> None:
    name, where, follows = segments.name, segments.where, segments.follows
    forbid(askew, lambda s: f"{name(s)} does not run horizontally or vertically from {where(s)}")
    turn = (segments.heading[follows] - segments.heading) % 4
    forbid(
        (follows >= 0) & (turn % 2 == 0),
        lambda s: f"{name(s)} lists {where(follows[s])}, where it makes no right angle",
    )
    left_turns = np.bincount(segments.figure, 2 - turn)[: segments.closed_figures]
    forbid(
        left_turns != 4,
        lambda f: f"{name(int(segments.figure.searchsorted(f)))} does not run counter-clockwise",
    )
