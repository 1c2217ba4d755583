"""Many polylines in two arrays, and the geometry that pictures do on all of them at once."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import orjson
from numpy.typing import ArrayLike, NDArray

from rectvis.support.arrays import Flags, Floats, Ints, gather_runs, ints, owners, starts_of
from rectvis.support.curves import KAPPA

_CHUNK = 50_000


class Paths(NamedTuple):
    start: Ints  #: by path, and one more: its run in `points`
    points: Floats  #: x, y

    @classmethod
    def of(cls, points: Floats) -> Paths:
        """From an array by path, point and axis."""
        count, each, _ = points.shape
        return cls(each * np.arange(count + 1, dtype=np.int32), points.reshape(-1, 2))

    def path(self, index: int) -> Floats:
        return self.points[self.start[index] : self.start[index + 1]]

    def lengths(self) -> Ints:
        return self.start[1:] - self.start[:-1]

    def plus(self, other: Paths) -> Paths:
        start = np.append(self.start, other.start[1:] + self.start[-1])
        return Paths(start, np.vstack([self.points, other.points]))

    def take(self, chosen: Ints) -> Paths:
        start, old = gather_runs(self.start, chosen)
        return Paths(start, self.points.take(old, axis=0))

    def keeping(self, kept: Flags) -> Paths:
        """With only some of the points."""
        return Paths(starts_of(kept)[self.start], self.points[kept])

    def backwards(self) -> Paths:
        """The last path first, and each from its end to its beginning."""
        return Paths(ints(self.start[-1] - self.start[::-1]), self.points[::-1])

    def ends(self, inward: int = 0) -> Floats:
        """By path: its first and last points, or those so many steps from them."""
        return self.points.take(self.end_places(inward), axis=0)

    def end_places(self, inward: int = 0) -> Ints:
        return np.column_stack([self.start[:-1] + inward, self.start[1:] - 1 - inward])

    def bounds(self) -> Floats:
        """By path: the lower left and upper right of the box around it."""
        extremes = [f.reduceat(self.points, self.start[:-1]) for f in (np.minimum, np.maximum)]
        return np.stack(extremes, axis=1)

    def in_shapely(self) -> NDArray[np.object_]:
        import shapely

        return np.asarray(shapely.linestrings(self.points, indices=owners(self.start)), object)


def as_complex(points: Floats) -> NDArray[np.complex128]:
    """The same memory, if it is contiguous, with one number for each point."""
    return np.ascontiguousarray(points).view(np.complex128)[..., 0]


def as_pairs(points: ArrayLike) -> Floats:
    return np.ascontiguousarray(points, np.complex128)[..., None].view(np.float64)


def coordinates(points: Floats) -> Iterator[str]:
    """Each point as "x,y", to two places. A JSON writer does this ten times as fast as Python."""
    for first in range(0, len(points), _CHUNK):
        rounded = np.ascontiguousarray(np.round(points[first : first + _CHUNK], 2) + 0.0)
        text = orjson.dumps(rounded, option=orjson.OPT_SERIALIZE_NUMPY).decode()
        yield from text.replace(".0,", ",").replace(".0]", "]")[2:-2].split("],[")


def pieces(points: list[str], controls: list[bool]) -> Iterator[list[str]]:
    """After the first point of a path: the end of each straight piece, or a curve's three."""
    piece = []
    for point, is_control in zip(points[1:], controls[1:], strict=True):
        piece.append(point)
        if not is_control:
            yield piece
            piece = []


def number(value: float, places: int = 2) -> str:
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")


def boxes_around(centres: Floats, sizes: Floats | float) -> Floats:
    """By centre: lower left and upper right."""
    return np.stack([centres - sizes / 2, centres + sizes / 2], axis=-2)


def unit_vectors(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.hypot(vectors[..., :1], vectors[..., 1:]), 1e-9)


def clipped(paths: Paths, boxes: Floats) -> Paths:
    """Cut off what each path has in a box at its beginning, and in another at its end.

    `boxes` is by path and end. A path that never leaves a box stays as it is.
    """
    paths = _clipped_first(paths, boxes[:, 0])
    return _clipped_first(paths.backwards(), boxes[::-1, 1]).backwards()


def shortened(paths: Paths, lengths: Floats) -> Paths:
    """Cut these lengths, by path and end, off the paths; only roughly where they curve."""
    places = paths.end_places()
    points = as_complex(paths.points).copy()
    inward = points[paths.end_places(1)] - points[places]
    distance = np.abs(inward)
    if (lengths <= distance).all():  # As on the grid, no piece is cut off whole.
        points[places] += inward * (lengths / np.maximum(distance, 1e-9))
        return Paths(paths.start, as_pairs(points))
    ends = paths.ends()
    reach = lengths * np.abs(unit_vectors(paths.ends(1) - ends)).max(axis=2, initial=0)
    return clipped(paths, boxes_around(ends, 2 * reach[..., None]))


def _clipped_first(paths: Paths, boxes: Floats) -> Paths:
    owner, first = owners(paths.start), paths.start[:-1]
    inside = ((paths.points > boxes[owner, 0]) & (paths.points < boxes[owner, 1])).all(axis=1)
    outside = np.append(np.flatnonzero(~inside), len(inside))
    leaves = outside[np.searchsorted(outside, first)]
    cut = (first < leaves) & (leaves < paths.start[1:])
    last_in, step = paths.points[leaves[cut] - 1], np.diff(paths.points, axis=0)[leaves[cut] - 1]
    wall = np.where(step > 0, boxes[cut, 1], boxes[cut, 0])
    share = np.divide(wall - last_in, step, out=np.ones_like(step), where=step != 0)
    points = paths.points.copy()
    points[leaves[cut] - 1] = last_in + step * share.min(axis=1, keepdims=True)
    kept = np.arange(len(points)) >= np.where(cut, leaves - 1, first)[owner]
    return Paths(paths.start, points).keeping(kept)


def rounded_corners(boxes: Floats, radius: float) -> Floats:
    """By box, and by corner counter-clockwise: the four points of a cubic Bézier curve."""
    corners = boxes[:, [[1, 0], [1, 1], [0, 1], [0, 0]], [0, 1]]
    arriving = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
    leaving = np.roll(arriving, -1, axis=0)
    pull = 1 - KAPPA
    offsets = np.stack([-arriving, -pull * arriving, pull * leaving, leaving], axis=1)
    return corners[:, :, None] + radius * offsets
