"""Each spot, magnified, is a small disc that the edges enter and leave.

Visit i is a chord of its disc between two *gates* on the rim: gate 2i faces the edge's source and
gate 2i + 1 its target. Vertices sit on the rim too, so the first and last gate of an edge are at a
vertex, and every other gate is at a link.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch.arrangement import Arrangement, Links
from rectvis.support.arrays import Flags, Ints, ints, inverse


class Gates(NamedTuple):
    """All by gate. The other end of a gate's chord is `gate ^ 1`."""

    spot: Ints
    vertex: Ints  #: the vertex that it is at, or -1
    across: Ints  #: the gate at the other end of its step, or -1 at a vertex
    #: The place of its link's end among all of them, spot by spot and then clockwise from straight
    #: down; -1 at a vertex.
    heading: Ints


def gates_of(arrangement: Arrangement, links: Links, ends: Ints) -> Gates:
    points, spot = arrangement.points, np.repeat(arrangement.spot, 2)
    vertex, across, heading = np.full((3, len(spot)), -1, np.int32)
    vertex[2 * arrangement.first_visit[:-1]], vertex[2 * arrangement.first_visit[1:] - 1] = ends.T
    out = 2 * np.flatnonzero(links.of_visit >= 0) + 1
    across[out], across[out + 1] = out + 1, out

    # No link comes near the end of another, so their angles differ by far more than rounding.
    here, there = np.append(links.left, links.right), np.append(links.right, links.left)
    x, y = points.take(there, axis=1) - points.take(here, axis=1)
    rank = inverse(ints(np.lexsort((np.arctan2(x, y), here))), len(here))
    link, leftwards = links.of_visit[out // 2], spot[out] > spot[out + 1]
    heading[out] = rank[link + len(links.left) * leftwards]
    heading[out + 1] = rank[link + len(links.left) * ~leftwards]
    return Gates(spot, vertex, across, heading)


def passing(gates: Gates) -> Flags:
    """By visit: whether the edge goes on both ways."""
    return (gates.vertex[::2] < 0) & (gates.vertex[1::2] < 0)
