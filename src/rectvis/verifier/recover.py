"""From the crossings and edge ends found in a drawing to its embedding."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.errors import LimitError
from rectvis.model.layout import Layout
from rectvis.support.arrays import Ints, Longs, ints, starts_of
from rectvis.verifier.figures import text_boxes
from rectvis.verifier.report import require
from rectvis.verifier.topology import Topology, end_darts, face_links, groups

MOST_CROSSINGS = 20_000_000


def drawn_edges(layout: Layout) -> Ints:
    return ints(np.flatnonzero(np.diff(layout.route_start)))


def all_points(layout: Layout) -> Longs:
    """Those of outlines, then of edges, then two corners of each box of text and each cluster."""
    boxes = np.vstack((text_boxes(layout), layout.cluster_boxes)).reshape(-1, 2)
    return np.vstack((layout.outline_points, layout.route_points, boxes), dtype=np.int64)


class Rotation(NamedTuple):
    """A `Topology` that lacks its regions."""

    vertex: Ints
    next_around: Ints
    first_piece: Ints

    def topology(self, vertex_count: int, spare: int, links: tuple[Longs, Longs]) -> Topology:
        """Join the linked places. `spare` places before the outside serve as links only."""
        last = len(self.vertex) + vertex_count
        region = groups(last + spare + 1, face_links(self.next_around), links)
        return Topology(vertex_count, *self, np.append(region[:last], region[-1]))


def rotation_of(ends: Ints, round_vertices: Longs, passed: Ints, crossings: Longs) -> Rotation:
    """Number the darts of a drawing and link them clockwise.

    A *passage* is one edge's way through a crossing; they are numbered along edge after edge.

    ends: by drawn edge, its source and target.
    round_vertices: places in `ends.ravel()`, vertex by vertex and counter-clockwise.
    passed: by passage, its edge.
    crossings: pairs of passages, of which the second heads to the right of the first.
    """
    first_piece = starts_of(np.bincount(passed, minlength=len(ends)) + 1)
    vertex = np.full(2 * first_piece[-1], -1, np.int32)
    next_around = np.empty_like(vertex)

    darts = end_darts(first_piece).ravel()[round_vertices]
    vertex[darts] = at = ends.ravel()[round_vertices]
    before = np.arange(len(darts)) - 1
    opens = np.flatnonzero(np.diff(at, prepend=-1))
    before[opens] = np.append(opens[1:], len(darts))[: len(opens)] - 1
    next_around[darts] = darts[before]

    back = 2 * (crossings + passed[crossings]) + 1
    clockwise = np.hstack((back + 1, back))
    next_around[clockwise] = np.roll(clockwise, -1, axis=1)
    return Rotation(vertex, next_around, first_piece)


def crossing_budget(stated: object, segments: int) -> int:
    """How many crossings to look for. A small file can hold more than fit in memory."""
    return min(max(stated if isinstance(stated, int) else 0, 0) + segments, MOST_CROSSINGS) + 1000


def refuse_crossings(budget: int, stated: object) -> None:
    """End a check that has spent its budget."""
    problem = f"lines meet over {budget:,} times, but stats.crossings is {stated}"
    require(budget > MOST_CROSSINGS, problem)
    raise LimitError(f"the drawing has over {MOST_CROSSINGS:,} crossings, too many to verify")
