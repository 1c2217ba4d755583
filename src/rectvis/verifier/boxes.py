"""Check how the boxes and lines of a drawing lie to each other, and recover its embedding."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.structure import Structure
from rectvis.model.wording import edge_name, vertex_name
from rectvis.support.arrays import Flags, Ints, Longs, ints
from rectvis.verifier.figures import cluster_ends
from rectvis.verifier.recover import crossing_budget, refuse_crossings, rotation_of
from rectvis.verifier.report import forbid
from rectvis.verifier.segments import EAST, WEST, DrawnSegments, segments_of
from rectvis.verifier.sweep import sweep
from rectvis.verifier.topology import Topology, end_darts


class _Contacts(NamedTuple):
    """Where lines rightly meet, as values of `Segments.position`."""

    ports: Longs  #: by drawn edge, source then target: its end on a side of the outline
    crossings: Longs  #: by crossing: it on two segments; the second heads right of the first
    crossed: Ints  #: by crossing: those segments


def topology_of_boxes(
    graph: Graph, layout: Layout, stated_crossings: object, structure: Structure | None = None
) -> Topology:
    """The embedding of the drawn edges, of which none may end on a cluster.

    Fails if the drawing breaks a rule. `structure` gives the titles their names.
    """
    segments = segments_of(graph, layout, structure or Structure())
    on_vertex = np.ones(2 * len(segments.drawn), np.bool_)
    return _recover(segments, *_survey(segments, on_vertex, stated_crossings))


def crossings_by_edge(
    graph: Graph, layout: Layout, stated_crossings: object, structure: Structure
) -> Longs:
    """How often each drawn edge is crossed. Fails if the drawing breaks a rule."""
    segments = segments_of(graph, layout, structure)
    on_vertex = cluster_ends(graph, structure)[segments.drawn].ravel() < 0
    crossed = _survey(segments, on_vertex, stated_crossings)[0].crossed.ravel()
    edges = segments.figure[crossed] - segments.closed_figures
    return np.bincount(edges, minlength=len(segments.drawn))


def _survey(
    segments: DrawnSegments, on_vertex: Flags, stated_crossings: object
) -> tuple[_Contacts, Longs, Ints]:
    """The contacts, the horizontal segments with open space under them, and `Swept.below`.

    `on_vertex` is by end of a drawn edge. Any other end must meet nothing.
    """
    low, high = np.minimum(segments.start, segments.end), np.maximum(segments.start, segments.end)
    for axis in (0, 1):
        _forbid_overlaps(segments, low, high, axis)
    budget = crossing_budget(stated_crossings, len(low))
    most = budget + 2 * len(segments.drawn)
    meetings, below = sweep(low, high, segments.follows, most)
    if len(meetings) == most:
        refuse_crossings(budget, stated_crossings)
    contacts = _contacts(segments, meetings, on_vertex)

    # An outline has its inside above its eastward sides and below its westward ones.
    closed = segments.figure < segments.closed_figures
    floor = closed & (segments.heading == EAST)
    looks_out = floor | (~closed & (segments.heading % 2 == 0))
    forbid(
        looks_out & (below >= 0) & floor[below],
        lambda s: f"{segments.name(s)} lies inside {segments.name(below[s])}",
    )
    return contacts, np.flatnonzero(looks_out), below


def _forbid_overlaps(segments: DrawnSegments, low: Ints, high: Ints, axis: int) -> None:
    """Two segments on one line never share a point, whatever they belong to."""
    chosen = np.flatnonzero(segments.heading % 2 == axis)
    line = low[chosen, 1 - axis].astype(np.int64) << 31
    order = np.argsort(line + low[chosen, axis])
    chosen, line = chosen[order], line[order]
    forbid(
        (line + high[chosen, axis])[:-1] >= (line + low[chosen, axis])[1:],
        lambda i: (
            f"{segments.name(chosen[i])} touches {segments.name(chosen[i + 1])} "
            f"on the line {'yx'[axis]} = {segments.true_start[chosen[i], 1 - axis]}"
        ),
    )


def _contacts(segments: DrawnSegments, meetings: Ints, on_vertex: Flags) -> _Contacts:
    """Every meeting must be a crossing of edges, or an edge's end on a side of its vertex."""
    graph, figure, heading = segments.graph, segments.figure, segments.heading
    pairs = np.sort(meetings, axis=1)
    # By meeting and segment: the coordinate that varies along the segment.
    axis = heading[pairs] % 2
    at = segments.start[pairs[:, ::-1], axis]
    at_start, at_end = at == segments.start[pairs, axis], at == segments.end[pairs, axis]
    within = ~(at_start | at_end)
    position = segments.position(pairs, 2 * at.astype(np.int64))
    one, other = pairs.T
    turn = (heading[other] - heading[one]) % 4
    edge = figure[other] - segments.closed_figures
    crossing = (figure[one] >= segments.closed_figures) & within.all(axis=1)

    leaves = at_start[:, 1] & (figure[other - 1] != figure[other]) & (turn == 3)
    arrives = at_end[:, 1] & (segments.follows[other] < 0) & (turn == 1)
    port = (leaves | arrives) & within[:, 0] & (edge >= 0)
    ends, end = graph.ends[segments.drawn].ravel(), 2 * edge + arrives
    port[port] = (ends[end[port]] == figure[one[port]]) & on_vertex[end[port]]
    forbid(~(crossing | port), lambda i: _describe_meeting(segments, *meetings[i]))

    ports = np.full(len(ends), np.iinfo(np.int64).min)
    ports[end[port]] = position[port, 0]
    forbid(
        on_vertex & (ports == np.iinfo(np.int64).min),
        lambda i: (
            f"edge {edge_name(graph, segments.drawn[i // 2])} does not end on the outline "
            f"of {vertex_name(graph, ends[i])}"
        ),
    )
    swap = crossing & (turn == 1)
    position[swap], pairs[swap] = position[swap, ::-1], pairs[swap, ::-1]
    return _Contacts(ports, position[crossing], pairs[crossing])


def _describe_meeting(segments: DrawnSegments, across: int, upright: int) -> str:
    x, y = segments.true_start[upright, 0], segments.true_start[across, 1]
    one, other = segments.name(max(across, upright)), segments.name(min(across, upright))
    return f"{one} runs into {other} at ({x}, {y})"


def _recover(segments: DrawnSegments, contacts: _Contacts, lookers: Longs, below: Ints) -> Topology:
    """What is just under a horizontal segment is in one region with what is over the next down."""
    n, closed = len(segments.graph.vertices), segments.closed_figures
    ends = segments.graph.ends[segments.drawn]
    by_port, by_passage = np.argsort(contacts.ports), np.argsort(contacts.crossings.ravel())
    passed = ints(segments.figure[contacts.crossed.ravel()[by_passage]] - closed)
    rotation = rotation_of(ends, by_port, passed, np.argsort(by_passage).reshape(-1, 2))
    ports, passages = contacts.ports[by_port], contacts.crossings.ravel()[by_passage]
    port_dart = end_darts(rotation.first_piece).ravel()[by_port]
    first_port = np.searchsorted(ends.ravel()[by_port], np.arange(closed + 1))
    darts = len(rotation.vertex)

    def place_beside(segment: Ints | Longs, x: Longs, left_if: int) -> Longs:
        position, figure = segments.position(segment, 2 * x + 1), segments.figure[segment]
        # Label boxes count as isolated vertices.
        place = darts + figure.astype(np.int64)
        on_edge = figure >= closed
        piece = np.searchsorted(passages, position[on_edge]) + figure[on_edge] - closed
        place[on_edge] = 2 * piece + (segments.heading[segment[on_edge]] != left_if)
        ported = np.flatnonzero(~on_edge)
        ported = ported[first_port[figure[ported] + 1] > first_port[figure[ported]]]
        after, vertex = np.searchsorted(ports, position[ported]), figure[ported]
        after = np.where(after == first_port[vertex], first_port[vertex + 1], after)
        place[ported] = port_dart[after - 1]
        return place

    x = np.minimum(segments.start[lookers, 0], segments.end[lookers, 0]).astype(np.int64)
    seen, sees = below[lookers], below[lookers] >= 0
    over = np.full(len(lookers), darts + closed)
    over[sees] = place_beside(seen[sees], x[sees], EAST)
    return rotation.topology(n, closed - n, (place_beside(lookers, x, WEST), over))
