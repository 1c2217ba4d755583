"""From the lines of sight that a construction lays down to an embedding and its angles."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding, faces_of
from rectvis.model.shape import Angles, inner_needs, straight
from rectvis.support.arrays import Ints, Longs, ints, longs, next_in_group, starts_of
from rectvis.support.kernel import kernel

X, Y = 0, 1
NORTH, EAST, SOUTH, WEST = range(4)


class Sightlines(NamedTuple):
    """An RVR. A vertex's box is the least that holds its centre and meets its edges' lanes."""

    centre: Longs  #: by vertex: x and y
    across: Longs  #: by edge: the axis on which it stays put; X for a vertical edge
    lane: Longs  #: by edge: its coordinate on that axis. Parallel edges may share one


def planarize(
    ends: Ints, lines: Sightlines, most_crossings: int
) -> tuple[Embedding, Angles] | None:
    """For a connected graph. None if there are too many crossings."""
    vertex_count, edges, along = len(lines.centre), np.arange(len(ends)), 1 - lines.across
    lane = lines.lane * len(ends) + edges  # Each edge gets a line of its own.
    low, high = lines.centre * len(ends), lines.centre * len(ends)
    for vertex in ends.T:
        np.minimum.at(low, (vertex, lines.across), lane)
        np.maximum.at(high, (vertex, lines.across), lane)
    start, stop = high[ends.T, along].min(axis=0), low[ends.T, along].max(axis=0)
    ascends = low[ends[:, 0], along] < low[ends[:, 1], along]
    heading = np.where(along == Y, NORTH, EAST) + np.where(ascends, 0, 2)

    level, upright = np.flatnonzero(along == X), np.flatnonzero(along == Y)
    upright = upright[np.argsort(lane[upright])]
    first = np.searchsorted(lane[upright], start[level], "right")
    crossings = _crossings(
        longs(level), longs(upright), longs(first), lane, start, stop, most_crossings
    )
    if len(crossings) > 2 * most_crossings:
        return None

    # Each crossing is passed twice: by its level edge, and by its upright one.
    position = lane[crossings.reshape(-1, 2)[:, ::-1].ravel()]
    passage = np.argsort(np.lexsort((np.where(ascends[crossings], position, -position), crossings)))
    darts = 2 * starts_of(np.bincount(crossings, minlength=len(ends)) + 1)
    origin, next_around, corners = np.zeros((3, darts[-1]), np.int32)
    node, onward = np.arange(len(crossings)) // 2, 2 * (passage + crossings + 1)
    compass = np.empty((len(crossings) // 2, 4), np.int32)
    compass[node, heading[crossings]], compass[node, heading[crossings] ^ 2] = onward, onward - 1
    origin[compass] = vertex_count + np.arange(len(compass))[:, None]
    next_around[compass] = np.roll(compass, -1, axis=1)

    # Clockwise round a box, lanes rise on its north and west sides and fall on the other two.
    leaving = np.column_stack([darts[:-1], darts[1:] - 1]).ravel()
    side, vertex = np.column_stack([heading, heading ^ 2]).ravel(), ends.ravel()
    rising = np.where((side == NORTH) | (side == WEST), 1, -1)
    order = np.lexsort((rising * lane.repeat(2), side, vertex))
    place = next_in_group(ints(vertex[order]))
    following, wraps = order[place], place <= np.arange(len(place))
    origin[leaving] = vertex
    next_around[leaving[order]] = leaving[following]
    corners[leaving[following]] = side[following] - side[order] + 4 * wraps

    # The darts already run edge by edge, so they keep their numbers.
    embedding = assemble(vertex_count, origin, next_around, leaving[::2])
    faces = faces_of(embedding)
    is_outer = np.bincount(faces.of_dart, corners) > inner_needs(embedding, faces)
    return embedding._replace(outer=faces.dart[is_outer]), straight(corners)


@kernel
def _crossings(
    level: Longs, upright: Longs, first: Longs, lane: Longs, start: Longs, stop: Longs, most: int
) -> Ints:
    """The two edges of each crossing, the level one first. Gives up after one more than `most`.

    `upright` edges are sorted by lane, and `first` is by level edge: the first beyond its start.
    """
    pairs, size = np.empty(2 * min(most + 1, len(level) * len(upright)), np.int32), 0
    for i in range(len(level)):
        edge, place = level[i], first[i]
        while place < len(upright) and lane[upright[place]] < stop[edge] and size < len(pairs):
            if start[upright[place]] < lane[edge] < stop[upright[place]]:
                pairs[size], pairs[size + 1] = edge, upright[place]
                size += 2
            place += 1
    return pairs[:size].copy()
