"""A RAC drawing as segments of any slope, and the rules that each edge and vertex keeps alone."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.errors import LimitError
from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.wording import edge_name, vertex_name
from rectvis.support.arrays import Ints, Longs, ints, owners
from rectvis.verifier.recover import all_points, drawn_edges
from rectvis.verifier.report import forbid

WIDEST = 2**25
"""Up to this width and height, products fit in 64 bits and slopes compare exactly as floats."""


class RacSegments(NamedTuple):
    """The segments of the drawn edges in order, then each vertex as a segment of no length."""

    graph: Graph
    drawn: Ints
    first: Ints  #: by drawn edge, and one more: its run of segments
    edge: Ints  #: by segment: its place in `drawn`, or -1 for a vertex
    start: Longs  #: by segment: x, y, counted from the drawing's lower left corner
    step: Longs  #: by segment: from its start to its end
    vertices: Ints  #: by segment: the vertices at its start and its end, or -1 for a bend

    def name(self, segment: int) -> str:
        if self.edge[segment] < 0:
            return f"vertex {vertex_name(self.graph, self.vertices[segment, 0])}"
        return f"edge {edge_name(self.graph, self.drawn[self.edge[segment]])}"


class Passages(NamedTuple):
    """By passage, as `rotation_of` numbers them:"""

    segment: Longs
    along: Longs  #: the scalar product of the segment's step and the way from its start


def cross(one: Longs, other: Longs) -> Longs:
    """Positive where `other` points to the left of `one`."""
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def rac_segments(graph: Graph, layout: Layout) -> tuple[RacSegments, Longs]:
    """Also the label boxes, in the same coordinates. Checks each edge by itself."""
    forbid(
        np.diff(layout.outline_start) != 1,
        lambda v: f"vertex {vertex_name(graph, v)} is not a single point",
    )
    forbid(
        np.diff(layout.route_start) > 4,
        lambda e: f"edge {edge_name(graph, e)} has more than two bends",
    )
    n, drawn = len(graph.vertices), drawn_edges(layout)
    points = all_points(layout)
    points -= points.min(axis=0, initial=np.iinfo(np.int64).max)
    if points.max(initial=0) >= WIDEST:
        raise LimitError(f"a RAC drawing over {WIDEST:,} units across is too large to verify")
    centres, route, labels = np.split(points, [n, n + len(layout.route_points)])
    ends = graph.ends[drawn]
    tips = np.column_stack((layout.route_start[drawn], layout.route_start[drawn + 1] - 1))
    forbid(
        (route[tips] != centres[ends]).any(axis=(1, 2)),
        lambda e: f"edge {edge_name(graph, drawn[e])} does not run from its source to its target",
    )
    vertex = np.full(len(route), -1, np.int32)
    vertex[tips] = ends
    begins = ints(np.delete(np.arange(len(route)), tips[:, 1]))
    first = ints(np.append(tips[:, 0] - np.arange(len(drawn)), len(begins)))
    tip_vertices = np.column_stack((vertex[begins], vertex[begins + 1]))
    lines = RacSegments(
        graph, drawn, first, np.append(owners(first), np.full(n, -1, np.int32)),
        np.vstack((route[begins], centres)),
        np.vstack((route[begins + 1] - route[begins], np.zeros_like(centres))),
        ints(np.vstack((tip_vertices, np.arange(n).repeat(2).reshape(-1, 2)))),
    )  # fmt: skip
    straight_on = (lines.vertices[:, 1] < 0) & (cross(lines.step, np.roll(lines.step, -1, 0)) == 0)
    forbid(
        straight_on | ((lines.edge >= 0) & ~lines.step.any(axis=1)),
        lambda s: f"{lines.name(s)} lists a point that is no bend",
    )
    return lines, labels.reshape(-1, 4)


def ends_round_vertices(lines: RacSegments) -> Longs:
    """The ends of edges, vertex by vertex, counter-clockwise from due east."""
    segment = np.column_stack((lines.first[:-1], lines.first[1:] - 1)).ravel()
    dx, dy = (lines.step[segment] * np.resize([1, -1], len(segment))[:, None]).T
    vertex = lines.graph.ends[lines.drawn].ravel()
    downwards = (dy < 0) | ((dy == 0) & (dx < 0))
    keys = np.stack((np.where(downwards, dx, -dx) / (abs(dx) + abs(dy)), downwards, vertex))
    order = np.lexsort(keys)
    forbid(
        ~np.diff(keys[:, order]).any(axis=0),
        lambda i: f"{lines.name(segment[order[i]])} overlaps {lines.name(segment[order[i + 1]])}",
    )
    return order
