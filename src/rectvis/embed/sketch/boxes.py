"""A vertex's box hides what happens inside it, so there all routes go straight to the centre."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch.contacts import find_contacts
from rectvis.embed.sketch.grid import merge_close, to_grid
from rectvis.embed.sketch.index import Segments
from rectvis.embed.sketch.reach import LEAST_REACH
from rectvis.embed.sketch.routes import Routes
from rectvis.model.sketch import Sketch
from rectvis.support.arrays import Flags, Floats, Ints, ints, owners, starts_of


def hide_in_boxes(routes: Routes, sketch: Sketch, ends: Ints) -> Routes:
    if len(ends) == 0 or not sketch.sizes.any():
        return routes
    return _lead_through_centres(_clip(routes, sketch, ends), sketch, ends)


def in_box(sketch: Sketch, vertex: Ints | int, points: Floats) -> Flags:
    within = np.abs(points - sketch.centres[vertex]) <= sketch.sizes[vertex] / 2
    return within[..., 0] & within[..., 1]


def _exit(sketch: Sketch, vertex: Ints | int, start: Floats, end: Floats) -> Floats:
    """The share of the way from `start` to `end` at which a line leaves the box."""
    way = end - start
    wall = sketch.centres[vertex] + np.sign(way) * sketch.sizes[vertex] / 2
    with np.errstate(over="ignore"):
        share = np.divide(wall - start, way, out=np.ones_like(way), where=way != 0)
    return share.min(axis=-1).clip(0, 1)


def _clip(routes: Routes, sketch: Sketch, ends: Ints) -> Routes:
    """Each route becomes: a centre, a *spoke* to the box, the visible part, a spoke, a centre."""
    start, points = routes
    edge, place = owners(start), np.arange(len(points))
    source, target = ends.T
    # The first point outside the source's box, and the last outside the target's.
    first = np.where(in_box(sketch, source[edge], points), start[edge + 1] - 1, place)
    last = np.where(in_box(sketch, target[edge], points), start[edge], place)
    first, last = np.minimum.reduceat(first, start[:-1]), np.maximum.reduceat(last, start[:-1])
    out = _exit(sketch, source, points[first - 1], points[first])
    back = _exit(sketch, target, points[last + 1], points[last])
    visible = first - 1 + out < last + 1 - back

    kept = visible[edge] & (first[edge] <= place) & (place <= last[edge])
    kept[start[:-1]] = kept[start[1:] - 1] = True
    leaves = points[first - 1] + out[:, None] * (points[first] - points[first - 1])
    enters = points[last + 1] + back[:, None] * (points[last] - points[last + 1])
    runs = starts_of(kept)[start]
    places = np.append(runs[:-1][visible] + 1, runs[1:][visible] - 1)
    clipped = np.insert(points[kept], places, np.vstack([leaves[visible], enters[visible]]), axis=0)
    return Routes(runs + 2 * starts_of(visible), clipped)


class _Detour(NamedTuple):
    """Places along the routes' points; a fraction is a share of the segment that follows."""

    enters: float
    leaves: float
    before: int  #: the last point before the box
    after: int  #: the first point after it
    vertex: int


def _lead_through_centres(routes: Routes, sketch: Sketch, ends: Ints) -> Routes:
    """An edge that runs under a box runs through its vertex, and may pass on either side."""
    start, points = routes
    detours = {_detour(routes, sketch, *pair) for pair in _under_boxes(routes, sketch, ends)}
    kept = np.ones(len(points), np.bool_)
    places, added, reached = [], [], 0.0
    for enters, leaves, before, after, vertex in sorted(filter(None, detours)):
        if enters >= reached:  # Where boxes overlap, the first one counts.
            reached = leaves
            kept[before + 1 : after] = False
            places += [after] * 3
            added += [_at(points, enters), sketch.centres[vertex], _at(points, leaves)]
    if not places:
        return routes
    kept = np.insert(kept, places, True)
    start = starts_of(kept)[start + np.searchsorted(places, start)]
    return Routes(start, np.insert(points, places, added, axis=0)[kept])


def _detour(routes: Routes, sketch: Sketch, place: int, vertex: int) -> _Detour | None:
    """The stretch in a box round one segment; None if the visible route begins or ends there."""
    start, points = routes
    edge = np.searchsorted(start, place, "right") - 1
    low, high = start[edge] + 1, start[edge + 1] - 2
    before, after = place, place + 1
    while before >= low and in_box(sketch, vertex, points[before]):
        before -= 1
    while after <= high and in_box(sketch, vertex, points[after]):
        after += 1
    if before < low or after > high:
        return None
    enters = before + 1 - float(_exit(sketch, vertex, points[before + 1], points[before]))
    leaves = after - 1 + float(_exit(sketch, vertex, points[after - 1], points[after]))
    return _Detour(enters, leaves, before, after, vertex)


def _at(points: Floats, position: float) -> Floats:
    place = int(position)
    return points[place] + (position - place) * (points[place + 1] - points[place])


def _under_boxes(routes: Routes, sketch: Sketch, ends: Ints) -> list[tuple[int, int]]:
    """Visible segments, by their first points, and vertices whose spokes or axes they cross.

    To cut a corner of a box, which may hold an ellipse, and cross nothing there does not count.
    """
    start, points = routes
    visible = np.diff(start) > 2
    steps = np.delete(np.arange(len(points)), start[1:] - 1)
    vertex = np.full(len(points), -1)
    vertex[start[:-1]], vertex[start[1:] - 2] = ends.T
    steps = steps[visible[owners(start)[steps]]]

    half = sketch.sizes / 2
    axes = np.vstack([half * [1, 0], half * [0, 1]])
    centres = np.tile(sketch.centres, (2, 1))
    tips = np.vstack([points[steps], centres - axes, points[steps + 1], centres + axes])
    box = np.append(vertex[steps], np.tile(np.arange(len(half)), 2))
    on_grid, spot = merge_close(to_grid(tips), 0)
    left, right = np.sort(spot.reshape(2, -1), axis=0)
    real = ints(np.flatnonzero(left < right))
    segments = Segments.between(on_grid, left[real], right[real])
    pairs = real[np.array(find_contacts(segments, on_grid[:, :0], LEAST_REACH).crossings)]
    step, probe = np.hstack([pairs, pairs[::-1]])
    under = (box[step] < 0) & (box[probe] >= 0)
    return sorted(set(zip(steps[step[under]].tolist(), box[probe[under]].tolist(), strict=True)))
