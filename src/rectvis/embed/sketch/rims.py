"""The clockwise order of everything on the rim of each spot's disc, which fixes the drawing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from rectvis.embed.sketch import limits
from rectvis.embed.sketch.gates import Gates, passing
from rectvis.embed.sketch.lanes import choose_lanes
from rectvis.support.arrays import Flags, Floats, Ints, grouped, ints, inverse


def order_rims(gates: Gates, spot_of_vertex: Ints) -> Ints:
    """All gates and vertices, spot by spot and then clockwise from straight down.

    Vertex v has the number that follows the gates by v, and comes just before its own gates.
    """
    count = len(gates.spot)
    crowded = _crowded_spots(gates, spot_of_vertex)
    # A vertex holds one seat for all its gates; a gate at a link holds its own.
    holder = ints(np.where(gates.vertex < 0, np.arange(count), count + gates.vertex))
    seat = np.zeros(count + len(spot_of_vertex), np.int32)
    # Lanes and the seats of vertices on one spot depend on each other, which takes a second go.
    for _ in range(2 if np.bincount(spot_of_vertex).max() > 1 else 1):
        lane = choose_lanes(gates, seat[holder])
        seat = _seats(gates, spot_of_vertex, lane, holder.reshape(-1, 2), crowded)

    # The chords of one vertex fan out without crossing, and a loop closes at once.
    gate = np.arange(count)
    own, far = seat[holder], seat[holder[gate ^ 1]]
    fan = (own - far) % len(seat)
    among_parallel = np.where(own <= far, gate, -gate)
    before = np.full(len(spot_of_vertex), -1)
    keys = np.append(among_parallel, before), np.append(fan, before), np.append(own, seat[count:])
    return ints(np.lexsort(keys))


def _seats(gates: Gates, spot_of_vertex: Ints, lane: Ints, chords: Ints, crowded: Flags) -> Ints:
    """By holder: its place on the rims. `chords` has the two holders of each visit."""
    count, spot = len(gates.spot), np.append(gates.spot, spot_of_vertex)
    at_link = np.flatnonzero(gates.vertex < 0)
    at_link = at_link[np.lexsort((lane[at_link], gates.heading[at_link]))]
    holders = np.append(count + np.arange(len(spot_of_vertex)), at_link)
    first_seat, by_spot = grouped(spot[holders])
    seated = ints(holders[by_spot])

    visits = np.flatnonzero(crowded[gates.spot[::2]])
    visits = visits[np.argsort(gates.spot[2 * visits], kind="stable")]
    spots, first = np.unique(gates.spot[2 * visits], return_index=True)
    for here, on_spot in zip(spots, np.split(chords[visits], first)[1:], strict=True):
        rim = seated[first_seat[here] : first_seat[here + 1]]
        rim[:] = _seat_vertices(rim, on_spot, count)
    return inverse(seated, len(spot))


def _crowded_spots(gates: Gates, spot_of_vertex: Ints) -> Flags:
    """By spot: whether it matters where its vertices sit."""
    size = 1 + max(gates.spot.max(initial=0), spot_of_vertex.max())
    passes = np.bincount(gates.spot[::2][passing(gates)], minlength=size)
    degree = np.bincount(gates.vertex[gates.vertex >= 0], minlength=len(spot_of_vertex))
    vertices = np.bincount(spot_of_vertex[degree > 0], minlength=size)
    crowded = (vertices > 0) & (vertices + passes > 1)
    edge_ends = np.bincount(spot_of_vertex, degree, minlength=size)
    if (edge_ends * (vertices + passes))[crowded].sum() > limits.MOST_CROWDING:
        raise limits.too_crowded()
    return crowded


def _seat_vertices(rim: Ints, chords: Ints, first_vertex: int) -> Ints:
    """Move each vertex in turn to the gap where its chords cross the fewest others."""
    by_number = np.argsort(rim)
    chords = ints(by_number[np.searchsorted(rim, chords, sorter=by_number)])
    vertices = rim >= first_vertex
    # By item: its place among those that have a seat so far, or -1.
    seat = ints(np.where(vertices, -1, np.cumsum(~vertices) - 1))
    turns, gap = list(_depth_first(chords, vertices)), 0
    # Once all are seated, the early ones choose again.
    for vertex in turns + turns[:-1]:
        if seat[vertex] >= 0:
            seat[seat > seat[vertex]] -= 1
            seat[vertex] = -1
        cost = _gap_costs(seat, chords, vertex)
        # Of equal gaps take the one opposite the last vertex, so that the two have lanes to trade.
        best = np.flatnonzero(cost == cost.min())
        gap = best[np.abs((best - gap) % len(cost) - len(cost) / 2).argmin()]
        seat[seat >= gap] += 1
        seat[vertex] = gap
    return rim[np.argsort(seat, kind="stable")]


def _gap_costs(seat: Ints, chords: Ints, vertex: int) -> Floats:
    """By seat: how many more crossings the vertex makes just before it than before seat 0."""
    seats = seat[chords]
    targets = np.sort(seats[(chords[:, ::-1] == vertex) & (seats >= 0)])
    low, high = np.sort(seats[seats.min(axis=1) >= 0], axis=1).T
    below, up_to = (
        partial(np.searchsorted, targets),
        partial(np.searchsorted, targets, side="right"),
    )
    # From within a chord the targets outside it cost a crossing, instead of those inside.
    change = (below(low) + len(targets) - up_to(high)) - (below(high) - up_to(low))
    size = seat.max() + 2
    cost = np.cumsum(
        np.bincount(low + 1, change, size) - np.bincount(high + 1, change, size), dtype=float
    )
    # Beside a target, the vertex is least in the way of those still to come.
    cost[np.append(targets, targets + 1)] -= 0.5
    return cost


def _depth_first(chords: Ints, vertices: Flags) -> Iterator[int]:
    """The vertices that have chords, each after a neighbour if it can be."""
    neighbours = defaultdict(list)
    for a, b in chords[vertices[chords].all(axis=1)].tolist():
        neighbours[a].append(b)
        neighbours[b].append(a)
    # The stack is read from its end, so those with a way out of the spot come first.
    leading_out = chords[~vertices[chords].all(axis=1)]
    stack, seen = [*neighbours, *leading_out[vertices[leading_out]].tolist()], set()
    while stack:
        vertex = stack.pop()
        if vertex not in seen:
            seen.add(vertex)
            stack += neighbours[vertex]
            yield vertex
