"""The clockwise order of everything on the rim of each spot's disc, which fixes the drawing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from rectvis.embed.sketch import limits
from rectvis.embed.sketch.lanes import choose_lanes
from rectvis.embed.sketch.ports import Ports, passing
from rectvis.model.arrays import Flags, Ints, ints, inverse, starts_of


def order_rims(ports: Ports, spot_of_vertex: Ints) -> Ints:
    """All ports and vertices, spot by spot and then clockwise from straight down.

    Vertex v has the number that follows the ports by v, and comes just before its own ports.
    """
    count = len(ports.spot)
    spot = np.append(ports.spot, spot_of_vertex)
    crowded = _crowded_spots(ports, spot_of_vertex)

    # A vertex has one seat for all its ports; a port at a link has a seat of its own.
    at_link = np.flatnonzero(ports.vertex < 0)
    at_link = at_link[np.lexsort((choose_lanes(ports)[at_link], ports.heading[at_link]))]
    seated = np.append(count + np.arange(len(spot_of_vertex)), at_link)
    seated = ints(seated[np.argsort(spot[seated], kind="stable")])
    holder = ints(np.where(ports.vertex < 0, np.arange(count), count + ports.vertex))
    if crowded.any():
        first_seat = starts_of(np.bincount(spot[seated]))
        visits = np.flatnonzero(crowded[ports.spot[::2]])
        visits = visits[np.argsort(ports.spot[2 * visits], kind="stable")]
        spots, first = np.unique(ports.spot[2 * visits], return_index=True)
        for here, chords in zip(
            spots, np.split(holder.reshape(-1, 2)[visits], first[1:]), strict=True
        ):
            rim = seated[first_seat[here] : first_seat[here + 1]]
            rim[:] = _seat_vertices(rim, chords, count)
    seat = inverse(seated, len(spot))

    # The chords of one vertex fan out without crossing, and a loop closes at once.
    port = np.arange(count)
    own, far = seat[holder], seat[holder[port ^ 1]]
    fan = (own - far) % len(spot)
    among_parallel = np.where(own <= far, port, -port)
    before = np.full(len(spot_of_vertex), -1)
    keys = np.append(among_parallel, before), np.append(fan, before), np.append(own, seat[count:])
    return ints(np.lexsort(keys))


def _crowded_spots(ports: Ports, spot_of_vertex: Ints) -> Flags:
    """By spot: whether it matters where its vertices sit."""
    size = 1 + max(ports.spot.max(initial=0), spot_of_vertex.max())
    passes = np.bincount(ports.spot[::2][passing(ports)], minlength=size)
    degree = np.bincount(ports.vertex[ports.vertex >= 0], minlength=len(spot_of_vertex))
    vertices = np.bincount(spot_of_vertex[degree > 0], minlength=size)
    crowded = (vertices > 0) & (vertices + passes > 1)
    edge_ends = np.bincount(spot_of_vertex, degree, minlength=size)
    if (edge_ends * (vertices + passes))[crowded].sum() > limits.MOST_CROWDING:
        raise limits.too_crowded()
    return crowded


def _seat_vertices(rim: Ints, chords: Ints, first_vertex: int) -> Ints:
    """Move each vertex in turn to the gap where its chords cross the fewest others."""
    by_number = np.argsort(rim)
    chords = by_number[np.searchsorted(rim, chords, sorter=by_number)]
    vertices = rim >= first_vertex
    # By item: its place among those that have a seat so far, or -1.
    seat = np.where(vertices, -1, np.cumsum(~vertices) - 1)
    for vertex in _depth_first(chords, vertices):
        seats = seat[chords]
        targets = np.sort(seats[:, ::-1][(chords == vertex) & (seats[:, ::-1] >= 0)])
        low, high = np.sort(seats[seats.min(axis=1) >= 0], axis=1).T
        inside = np.searchsorted(targets, high) - np.searchsorted(targets, low, "right")
        outside = (
            np.searchsorted(targets, low) + len(targets) - np.searchsorted(targets, high, "right")
        )
        # Gap g lies before seat g. From within a chord, the targets outside it cost a crossing.
        size = seat.max() + 2
        change = np.bincount(low + 1, outside - inside, size)
        change -= np.bincount(high + 1, outside - inside, size)
        gap = np.cumsum(change).argmin()
        seat[seat >= gap] += 1
        seat[vertex] = gap
    return rim[np.argsort(seat, kind="stable")]


def _depth_first(chords: Ints, vertices: Flags) -> Iterator[int]:
    """The vertices that have chords, each after a neighbour if it can be."""
    neighbours = defaultdict(list)
    for a, b in chords[vertices[chords].all(axis=1)].tolist():
        neighbours[a].append(b)
        neighbours[b].append(a)
    stack, seen = chords[vertices[chords]].tolist()[::-1], set()
    while stack:
        vertex = stack.pop()
        if vertex not in seen:
            seen.add(vertex)
            stack += neighbours[vertex]
            yield vertex
