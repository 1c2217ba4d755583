"""A spatial index that proposes which segments and points to compare.

The plane is cut into cells: along a segment that spans a cell, where many do, and else by a
vertical line. Boxes round the segments would all overlap in a star or among long slanted edges;
these cuts part them, in about n log n + c steps. Many cells are cut at once, depth first, and
none is kept, so memory stays flat.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch.grid import cross, dot
from rectvis.support.arrays import Flags, Floats, Ints, Longs, gather_runs, ints, owners, starts_of

LEAF = 12
"""In a cell with at most this many segments, all pairs are proposed."""

SPANNING = 0.1
"""The share of a cell's segments that must span it for a cut along one of them."""

BATCH = 30_000
"""Cells are cut together up to this many fragments, which fit the processor's cache."""

Pairs = tuple[Ints, Ints]


class Segments(NamedTuple):
    """All by segment."""

    left: Longs  #: its left end
    span: Longs  #: the vector to its right end
    length: Floats

    @classmethod
    def between(cls, points: Longs, left: Ints, right: Ints) -> Segments:
        start = points.take(left, axis=1)
        span = points.take(right, axis=1) - start
        return cls(start, span, np.sqrt((span.astype(float) ** 2).sum(axis=0)))

    def take(self, chosen: Ints) -> Segments:
        return Segments(self.left.take(chosen, 1), self.span.take(chosen, 1), self.length[chosen])

    def offset(self, points: Longs) -> Floats:
        """How far each point is above the line of its segment, with an exact sign."""
        return cross(self.span, points - self.left) / self.length


class Proposals(NamedTuple):
    segments: Pairs  #: two segments that may cross
    points: Pairs  #: a point, and a segment that may be near it or the first beneath it


class _Cells(NamedTuple):
    """A fragment is the part of a segment in one cell. Both kinds of item are sorted by cell."""

    cell: Ints  #: by fragment
    segment: Ints  #: by fragment
    low: Longs  #: by fragment: its least x
    high: Longs  #: by fragment: its greatest x
    point_cell: Ints  #: by copy of a point; a point near a cut is copied to both sides
    point: Ints  #: by copy of a point


def proposals(segments: Segments, points: Longs, reach: float) -> Iterator[Proposals]:
    """Pairs, some more than once, that include each point with each segment within `reach`.

    They include all segments that cross, except that a pair may be missing where one of the two
    overlaps a third segment, or all three cross at one x to within rounding.
    """
    count, point_count = len(segments.length), points.shape[1]
    low = segments.left[0]
    whole = _Cells(
        np.zeros(count, np.int32), np.arange(count, dtype=np.int32), low, low + segments.span[0],
        np.zeros(point_count, np.int32), np.arange(point_count, dtype=np.int32),
    )  # fmt: skip
    stack = [whole]
    while stack:
        cells = stack.pop()
        if len(cells.cell) == 0:
            continue
        sizes = np.bincount(cells.cell, minlength=cells.point_cell.max(initial=0) + 1)
        small, large = (sizes > 0) & (sizes <= LEAF), sizes > LEAF
        if len(cells.cell) + len(cells.point) > BATCH and np.count_nonzero(sizes) > 1:
            early = np.cumsum(sizes > 0) <= np.count_nonzero(sizes) // 2
            stack += [_only(cells, ~early & (sizes > 0)), _only(cells, early & (sizes > 0))]
            continue
        if small.any():
            yield _all_pairs(_only(cells, small))
        if large.any():
            found, halves = _cut(_only(cells, large), segments, points, reach)
            stack.append(halves)
            yield found


def _only(cells: _Cells, kept: Flags) -> _Cells:
    """The kept cells, numbered from 0 and with their items in order."""
    number = np.cumsum(kept, dtype=np.int32) - 1

    def items(cell: Ints, *columns: np.ndarray) -> list[np.ndarray]:
        chosen = np.flatnonzero(kept[cell])
        chosen = chosen[np.argsort(cell[chosen], kind="stable")]
        return [number[cell[chosen]], *(column[chosen] for column in columns)]

    return _Cells(*items(*cells[:4]), *items(*cells[4:]))


def _all_pairs(cells: _Cells) -> Proposals:
    first = starts_of(np.bincount(cells.cell))
    runs, other = gather_runs(first, cells.cell)
    one = owners(runs)
    meet = (one < other) & (cells.low[one] <= cells.high[other])
    meet &= cells.low[other] <= cells.high[one]
    runs, beside = gather_runs(first, cells.point_cell)
    return Proposals(
        (cells.segment[one[meet]], cells.segment[other[meet]]),
        (cells.point[owners(runs)], cells.segment[beside]),
    )


def _cut(
    cells: _Cells, segments: Segments, points: Longs, reach: float
) -> tuple[Proposals, _Cells]:
    """Cut each cell c into 2c, below or to the left, and 2c + 1."""
    cell, segment, low, high, point_cell, point = cells
    knife, wall = _choose_cuts(cells, segments)

    # A fragment is in the half `before` up to x = `at`, and in the half `after` from there.
    at = wall[cell]
    before, after = np.zeros(len(cell), np.bool_), np.ones(len(cell), np.bool_)
    sliced = np.flatnonzero(knife[cell] >= 0)
    cut, knives = segments.take(segment[sliced]), segments.take(knife[cell[sliced]])
    at[sliced], before[sliced], after[sliced] = _sides(cut, knives, reach)
    stays = segment != knife[cell]
    first, second = np.flatnonzero(stays & (low < at)), np.flatnonzero(stays & (at < high))
    crossed = sliced[(before != after)[sliced]]

    distance = (points[0, point] - wall[point_cell]).astype(float)
    beside = np.flatnonzero(knife[point_cell] >= 0)
    point_knife = knife[point_cell[beside]]
    distance[beside] = segments.take(point_knife).offset(points.take(point[beside], axis=1))
    under, over = distance <= 2 * reach, distance >= -2 * reach

    halves = _Cells(
        np.append(2 * cell[first] + before[first], 2 * cell[second] + after[second]),
        np.append(segment[first], segment[second]),
        np.append(low[first], np.maximum(low, at)[second]),
        np.append(np.minimum(high, at)[first], high[second]),
        np.append(2 * point_cell[under], 2 * point_cell[over] + 1),
        np.append(point[under], point[over]),
    )
    found = Proposals((segment[crossed], knife[cell[crossed]]), (point[beside], point_knife))
    return found, halves


def _choose_cuts(cells: _Cells, segments: Segments) -> tuple[Ints, Longs]:
    """By cell: the *knife*, a segment to cut along or -1; and the *wall*, the x to cut at else."""
    cell, segment, low, high = cells[:4]
    first = starts_of(np.bincount(cell))[:-1]
    least, most = np.minimum.reduceat(low, first)[cell], np.maximum.reduceat(high, first)[cell]
    left = segments.left[0, segment]
    right = left + segments.span[0, segment]
    inner_left, inner_right = left > least, right < most

    # Of the spanning segments take any, but not by input order, which may be sorted.
    lot = np.where(inner_left | inner_right, -1, (segment * np.int64(2_654_435_761)) % 2**31)
    drawn = np.maximum.reduceat(lot << 31 | segment, first)
    # A few spanning segments may all lie at one side, and cutting along them would gain nothing.
    enough = np.add.reduceat(lot >= 0, first) >= SPANNING * np.bincount(cell)
    knife = np.where(enough, drawn % 2**31, -1).astype(np.int32)

    ends = np.add.reduceat(inner_left.astype(float) + inner_right, first)
    total = np.add.reduceat(
        ((left - least) * inner_left + (right - least) * inner_right) * 1.0, first
    )
    wall = least[first] + np.rint(total / np.maximum(ends, 1)).astype(np.int64)
    return knife, np.clip(wall, least[first] + 1, most[first] - 1)


def _sides(cut: Segments, knife: Segments, reach: float) -> tuple[Longs, Flags, Flags]:
    """The x where each segment passes its knife's line, and if it is above before and after."""
    start, end = knife.offset(cut.left), knife.offset(cut.left + cut.span)
    before, after = np.where(start == 0, end, start) > 0, np.where(end == 0, start, end) > 0

    # A segment that overlaps its knife crosses it by rounding alone. It goes whole to either half.
    close = np.flatnonzero(np.maximum(np.abs(start), np.abs(end)) < reach / 2)
    one, other = cut.take(ints(close)), knife.take(ints(close))
    ends = [dot(tip - other.left, other.span) for tip in (one.left, one.left + one.span)]
    close = close[(np.maximum(*ends) > 0) & (np.minimum(*ends) < dot(other.span, other.span))]
    before[close] = after[close] = np.arange(len(close)) % 2 == 0

    share = np.divide(start, start - end, out=np.zeros(len(start)), where=before != after)
    return cut.left[0] + np.rint(share * cut.span[0]).astype(np.int64), before, after
