"""Check a RAC drawing, whose segments may have any slope, and recover its embedding.

A spatial index proposes pairs of segments, and integer arithmetic judges them.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import shapely

from rectvis.model.arrays import Flags, Ints, ints, owners
from rectvis.model.errors import LimitError
from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.wording import edge_name, vertex_name
from rectvis.verifier.plane import Plane, end_darts, groups
from rectvis.verifier.recover import (
    Longs,
    Rotation,
    all_points,
    crossing_budget,
    drawn_edges,
    refuse_crossings,
    rotation_of,
)
from rectvis.verifier.report import forbid

WIDEST = 2**25
"""Up to this width and height, products fit in 64 bits and slopes compare exactly as floats."""

_PAIRS_AT_A_TIME = 2**22


class _Lines(NamedTuple):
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


class _Passages(NamedTuple):
    """By passage, as `rotation_of` numbers them:"""

    segment: Longs
    along: Longs  #: the scalar product of the segment's step and the way from its start


def plane_of_rac(graph: Graph, layout: Layout, stated_crossings: object) -> Plane:
    """The embedding of the drawn edges. Fails if the drawing breaks a rule."""
    lines, labels = _lines_of(graph, layout)
    round_vertices = _round_vertices(lines)
    shapes = shapely.linestrings(np.stack((lines.start, lines.start + lines.step), axis=1))
    shapes[lines.edge < 0] = shapely.points(lines.start[lines.edge < 0])
    tree = shapely.STRtree(shapes)
    crossed = _crossings(lines, tree, stated_crossings)
    _forbid_covered_labels(lines, layout.label_edges, labels, shapes)

    # At a right angle, any point of the other segment projects onto the crossing.
    along = (lines.step[crossed] * (lines.start[crossed[:, ::-1]] - lines.start[crossed])).sum(2)
    order = np.lexsort((along.ravel(), crossed.ravel()))
    passages = _Passages(crossed.ravel()[order], along.ravel()[order])
    ends, crossings = graph.ends[lines.drawn], np.argsort(order).reshape(-1, 2)
    rotation = rotation_of(ends, round_vertices, lines.edge[passages.segment], crossings)

    n = len(graph.vertices)
    component = groups(n, tuple(ends.T), tuple(ends[lines.edge[crossed], 0].T))
    lowest = _lowest_corners(lines, component)
    under = _places_under(lines, rotation, round_vertices, passages, lowest)
    outside = len(rotation.vertex) + n
    seen = [_place_below(lines, tree, passages, point, outside) for point in lines.start[lowest]]
    return rotation.plane(n, 0, (under, np.array(seen, np.int64)))


def _cross(one: Longs, other: Longs) -> Longs:
    """Positive where `other` points to the left of `one`."""
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def _lines_of(graph: Graph, layout: Layout) -> tuple[_Lines, Longs]:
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
    begins = np.delete(np.arange(len(route)), tips[:, 1])
    first = ints(np.append(tips[:, 0] - np.arange(len(drawn)), len(begins)))
    lines = _Lines(
        graph, drawn, first, np.append(owners(first), np.full(n, -1, np.int32)),
        np.vstack((route[begins], centres)),
        np.vstack((route[begins + 1] - route[begins], np.zeros_like(centres))),
        ints(np.vstack((vertex[begins[:, None] + [0, 1]], np.arange(n).repeat(2).reshape(-1, 2)))),
    )  # fmt: skip
    straight_on = (lines.vertices[:, 1] < 0) & (_cross(lines.step, np.roll(lines.step, -1, 0)) == 0)
    forbid(
        straight_on | ((lines.edge >= 0) & ~lines.step.any(axis=1)),
        lambda s: f"{lines.name(s)} lists a point that is no bend",
    )
    return lines, labels.reshape(-1, 4)


def _round_vertices(lines: _Lines) -> Longs:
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


def _near_pairs(tree: shapely.STRtree) -> Iterator[Longs]:
    """Pairs whose bounding boxes meet, a bounded number at a time."""
    shapes = tree.geometries
    step = max(4 * _PAIRS_AT_A_TIME // max(len(shapes), 1), 1)
    found, size = [np.empty((0, 2), np.int64)], 0
    for first in range(0, len(shapes), step):
        pairs = tree.query(shapes[first : first + step]).T + np.array([first, 0])
        found.append(pairs[pairs[:, 0] < pairs[:, 1]])
        size += len(found[-1])
        if size > _PAIRS_AT_A_TIME // 8:
            yield np.vstack(found)
            found, size = found[:1], 0
    yield np.vstack(found)


def _crossings(lines: _Lines, tree: shapely.STRtree, stated: object) -> Longs:
    """Pairs of segments, of which the second heads to the right of the first."""
    budget, found, count = crossing_budget(stated, len(lines.start)), [], 0
    for pairs in _near_pairs(tree):
        found.append(_crossings_among(lines, pairs[~_joined(lines, *pairs.T)]))
        count += len(found[-1])
        if count > budget:
            refuse_crossings(budget, stated)
    crossed = np.vstack(found)
    leftwards = _cross(lines.step[crossed[:, 0]], lines.step[crossed[:, 1]]) > 0
    return np.where(leftwards[:, None], crossed[:, ::-1], crossed)


def _joined(lines: _Lines, one: Longs, other: Longs) -> Flags:
    """Segments that share a bend or a vertex are already known to share nothing else."""
    ends, other_ends = lines.vertices[one], lines.vertices[other]
    shared = (ends >= 0) & ((ends == other_ends) | (ends == other_ends[:, ::-1]))
    return shared.any(axis=1) | ((other == one + 1) & (ends[:, 1] < 0))


def _crossings_among(lines: _Lines, pairs: Longs) -> Longs:
    start, step = lines.start[pairs], lines.step[pairs]
    to_other = start[:, ::-1] - start
    # By pair and segment: negative if the other's ends are on both sides of it, 0 if one is on it.
    sides = np.sign(_cross(step, to_other)) * np.sign(_cross(step, to_other + step[:, ::-1]))
    crossing = (sides < 0).all(axis=1)

    def both(i: int, verb: str) -> str:
        return f"{lines.name(pairs[i, 0])} {verb} {lines.name(pairs[i, 1])}"

    forbid((sides <= 0).all(axis=1) & ~crossing, lambda i: both(i, "touches"))
    askew = (step[:, 0] * step[:, 1]).sum(axis=1) != 0
    forbid(crossing & askew, lambda i: both(i, "makes no right angle with"))
    return pairs[crossing]


def _forbid_covered_labels(lines: _Lines, edges: Ints, labels: Longs, shapes: Longs) -> None:
    if not len(labels):
        return
    everything = np.concatenate((shapely.box(*labels.T), shapes))
    tree = shapely.STRtree(everything)

    def name(item: int) -> str:
        if item >= len(labels):
            return lines.name(item - len(labels))
        return f"the label of {edge_name(lines.graph, edges[item])}"

    for label, box in enumerate(everything[: len(labels)]):
        near = tree.query(box, "intersects")
        covered = (near != label) & ~shapely.touches(box, everything[near])
        forbid(covered, lambda i, a=label, b=near: f"{name(a)} overlaps {name(b[i])}")


def _lowest_corners(lines: _Lines, component: Ints) -> Longs:
    """By component: a vertex, or a segment that starts at a bend, with nothing of it lower."""
    corners = np.flatnonzero((lines.edge < 0) | (lines.vertices[:, 0] < 0))
    source = lines.vertices[np.where(lines.edge[corners] < 0, corners, 0), 0]
    bends = lines.edge[corners] >= 0
    source[bends] = lines.vertices[lines.first[lines.edge[corners[bends]]], 0]
    order = np.lexsort((*lines.start[corners].T, component[source]))
    return corners[order[np.unique(component[source[order]], return_index=True)[1]]]


def _places_under(
    lines: _Lines, rotation: Rotation, round_vertices: Longs, passages: _Passages, lowest: Longs
) -> Longs:
    """By component: its outer face, which is just under its lowest corner."""
    darts = end_darts(rotation.first_piece).ravel()[round_vertices]
    last = np.flatnonzero(np.diff(rotation.vertex[darts], append=-1))
    under_vertex = len(rotation.vertex) + np.arange(len(lines.graph.vertices))
    under_vertex[rotation.vertex[darts[last]]] = darts[last]
    piece = np.searchsorted(passages.segment, lowest) + lines.edge[lowest]
    under_bend = 2 * piece + (_cross(lines.step[lowest - 1], lines.step[lowest]) > 0)
    return np.where(lines.edge[lowest] < 0, under_vertex[lines.vertices[lowest, 0]], under_bend)


def _place_below(
    lines: _Lines, tree: shapely.STRtree, passages: _Passages, point: Longs, outside: int
) -> int:
    """The face over the first segment that a ray meets, going down from just right of a point."""
    x, y = point.tolist()
    near = tree.query(shapely.box(x, -1, x, y))
    start, step = lines.start[near], lines.step[near]
    spans = (start[:, 0] <= x) != (start[:, 0] + step[:, 0] <= x)
    below = spans & (np.sign(_cross(step, point - start)) == np.sign(step[:, 0]))
    if not below.any():
        return outside
    near, start, step = near[below], start[below], step[below]
    rough = start[:, 1] + (x - start[:, 0]) * step[:, 1] / step[:, 0]

    def height_and_slope(segment: int) -> tuple[Fraction, Fraction]:
        (from_x, from_y), (dx, dy) = lines.start[segment].tolist(), lines.step[segment].tolist()
        return from_y + Fraction((x - from_x) * dy, dx), Fraction(dy, dx)

    hit = max(near[rough > rough.max() - 1].tolist(), key=height_and_slope)
    dx, dy = lines.step[hit].tolist()
    # The ray is just past this point of an eastward segment, and just short of a westward one's.
    along = Fraction((x - int(lines.start[hit, 0])) * (dx * dx + dy * dy), dx)
    first, end = np.searchsorted(passages.segment, [hit, hit + 1])
    passed = sum(
        at < along or (at == along and dx > 0) for at in passages.along[first:end].tolist()
    )
    return int(2 * (first + passed + lines.edge[hit]) + (dx < 0))
