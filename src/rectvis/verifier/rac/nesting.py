"""Which face of a RAC drawing each component lies in, by a ray down from its lowest corner."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
import shapely

from rectvis.support.arrays import Ints, Longs
from rectvis.verifier.rac.segments import Passages, RacSegments, cross
from rectvis.verifier.recover import Rotation
from rectvis.verifier.topology import end_darts


def lowest_corners(lines: RacSegments, component: Ints) -> Longs:
    """By component: a vertex, or a segment that starts at a bend, with nothing of it lower."""
    corners = np.flatnonzero((lines.edge < 0) | (lines.vertices[:, 0] < 0))
    source = lines.vertices[np.where(lines.edge[corners] < 0, corners, 0), 0]
    bends = lines.edge[corners] >= 0
    source[bends] = lines.vertices[lines.first[lines.edge[corners[bends]]], 0]
    order = np.lexsort((*lines.start[corners].T, component[source]))
    return corners[order[np.unique(component[source[order]], return_index=True)[1]]]


def places_under(
    lines: RacSegments, rotation: Rotation, round_vertices: Longs, passages: Passages, lowest: Longs
) -> Longs:
    """By component: its outer face, which is just under its lowest corner."""
    darts = end_darts(rotation.first_piece).ravel()[round_vertices]
    last = np.flatnonzero(np.diff(rotation.vertex[darts], append=-1))
    under_vertex = len(rotation.vertex) + np.arange(len(lines.graph.vertices))
    under_vertex[rotation.vertex[darts[last]]] = darts[last]
    piece = np.searchsorted(passages.segment, lowest) + lines.edge[lowest]
    under_bend = 2 * piece + (cross(lines.step[lowest - 1], lines.step[lowest]) > 0)
    return np.where(lines.edge[lowest] < 0, under_vertex[lines.vertices[lowest, 0]], under_bend)


def place_below(
    lines: RacSegments, tree: shapely.STRtree, passages: Passages, point: Longs, outside: int
) -> int:
    """The face over the first segment that a ray meets, going down from just right of a point."""
    x, y = point.tolist()
    near = tree.query(shapely.box(x, -1, x, y))
    start, step = lines.start[near], lines.step[near]
    spans = (start[:, 0] <= x) != (start[:, 0] + step[:, 0] <= x)
    below = spans & (np.sign(cross(step, point - start)) == np.sign(step[:, 0]))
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
