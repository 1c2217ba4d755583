"""Find the crossings of straight lines, by halving a rectangle until few lines pass each cell.

Cells are visited depth first and none is kept. The upper half of a cell comes before the lower, so
a ray that goes straight down from a point meets its cells in order.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch import limits
from rectvis.support.arrays import Floats, FloatTable, Ints, IntTable
from rectvis.support.kernel import helper, kernel

LEAF = 20
"""Lines in a cell that is not halved, apart from those at one vertex. All pairs are compared."""

STEPS_FOR_A_LINE, STEPS_FOR_A_CROSSING = 1_500, 300
"""The work allowed. Many long lines side by side take more, and suit the general index better."""

DEEPEST = 120
"""Halvings, which leave a cell smaller than a float can tell."""

STACKED = 8
"""Room for the lines of all cells that wait, as a multiple of all lines."""

UNCLEAR, FULL = -1, -2
"""In place of a number of crossings."""

_ROUNDING = 1e-14
"""More than the error of a height, where all coordinates are of size 2 at most."""


class Bounds(NamedTuple):
    """A rectangle, without its right and its top side."""

    left: float
    bottom: float
    right: float
    top: float


class Survey(NamedTuple):
    edges: IntTable  #: by crossing: its two lines; the second heads to the right of the first
    shares: FloatTable  #: by crossing: how far along each line it is, from 0 to 1
    sines: Floats  #: by crossing: of its angle
    floor: Ints  #: by eye: the first line straight under it, or -1
    floor_share: Floats  #: by eye: how far along that line


def survey(
    lines: FloatTable, ends: IntTable, eyes: FloatTable, strip: Bounds, clearance: float
) -> Survey | None:
    """What lies in a strip of the drawing's full height. `eyes` are vertices to look down from.

    None if a line comes within `clearance` of the end of one with which it shares no vertex, or
    if there is too much to do.
    """
    room, count = len(lines), FULL
    while count == FULL:
        found = Survey(
            np.empty((room, 2), np.int32), np.empty((room, 2)), np.empty(room),
            np.full(len(eyes), -1, np.int32), np.zeros(len(eyes)),
        )  # fmt: skip
        count = _search(lines, ends, eyes, strip, clearance, found)
        if count == UNCLEAR or (count == FULL and room >= limits.MOST_CROSSINGS):
            return None
        room = min(8 * room, limits.MOST_CROSSINGS)
    return Survey(found.edges[:count], found.shares[:count], found.sines[:count], *found[3:])


@kernel
def _search(
    lines: FloatTable,
    ends: IntTable,
    eyes: FloatTable,
    strip: Bounds,
    clearance: float,
    found: Survey,
) -> int:
    """Fills `found`, and gives the number of crossings."""
    # By cell on the stack: its sides, and where its runs of lines and of eyes begin.
    sides, first = np.empty((DEEPEST + 1, 4)), np.zeros((DEEPEST + 2, 2), np.int64)
    passing = np.empty(STACKED * len(lines) + DEEPEST * LEAF, np.int32)
    looking = np.empty((DEEPEST + 1) * len(eyes), np.int32)
    sides[0, 0], sides[0, 1], sides[0, 2], sides[0, 3] = strip
    for line in range(len(lines)):
        if _passes(lines, line, strip, clearance):
            passing[first[1, 0]] = line
            first[1, 0] += 1
    for eye in range(len(eyes)):
        if strip.left <= eyes[eye, 0] < strip.right:
            looking[first[1, 1]] = eye
            first[1, 1] += 1

    depth, count, steps = 0, 0, 0
    while depth >= 0:
        cell = Bounds(sides[depth, 0], sides[depth, 1], sides[depth, 2], sides[depth, 3])
        here = passing[first[depth, 0] : first[depth + 1, 0]]
        watching = looking[first[depth, 1] : first[depth + 1, 1]]
        few = _hub_last(ends, here)
        steps += (len(here) + len(watching)) if few > LEAF else (few + len(watching)) * len(here)
        if steps > STEPS_FOR_A_LINE * len(lines) + STEPS_FOR_A_CROSSING * count:
            return UNCLEAR
        if few <= LEAF:
            count = _compare(lines, ends, here, few, cell, clearance, found, count)
            if count < 0:
                return count
            if not _look_down(lines, here, eyes, watching, cell, found):
                return UNCLEAR
            depth -= 1
            continue
        if depth == DEEPEST or first[depth + 1, 0] + 2 * len(here) > len(passing):
            return UNCLEAR
        lower, upper = _halves(cell)
        low, high = _split_lines(
            lines, passing[first[depth, 0] :], len(here), lower, upper, clearance
        )
        first[depth + 1, 0], first[depth + 2, 0] = first[depth, 0] + low, first[depth, 0] + high
        low, high = _split_eyes(
            eyes, looking[first[depth, 1] :], len(watching), lower, upper, found
        )
        first[depth + 1, 1], first[depth + 2, 1] = first[depth, 1] + low, first[depth, 1] + high
        sides[depth, 0], sides[depth, 1], sides[depth, 2], sides[depth, 3] = lower
        depth += 1
        sides[depth, 0], sides[depth, 1], sides[depth, 2], sides[depth, 3] = upper
    return count


@helper
def _halves(cell: Bounds) -> tuple[Bounds, Bounds]:
    """Across its longer side: the left or lower half, and the other."""
    left, bottom, right, top = cell
    if right - left > top - bottom:
        middle = (left + right) / 2
        return Bounds(left, bottom, middle, top), Bounds(middle, bottom, right, top)
    middle = (bottom + top) / 2
    return Bounds(left, bottom, right, middle), Bounds(left, middle, right, top)


@helper
def _passes(lines: FloatTable, line: int, cell: Bounds, clearance: float) -> bool:
    """Whether the line meets the cell once that has grown by `clearance`."""
    x, y, to_x, to_y = lines[line, 0], lines[line, 1], lines[line, 2], lines[line, 3]
    # Doubled: from the middle of the cell to that of the line, and the reach of each.
    across, up = x + to_x - cell.left - cell.right, y + to_y - cell.bottom - cell.top
    width, height = cell.right - cell.left + 2 * clearance, cell.top - cell.bottom + 2 * clearance
    dx, dy = to_x - x, to_y - y
    return bool(
        (abs(across) <= width + abs(dx))
        & (abs(up) <= height + abs(dy))
        & (abs(dx * up - dy * across) <= abs(dx) * height + abs(dy) * width)
    )


@helper
def _split_lines(
    lines: FloatTable, run: Ints, size: int, lower: Bounds, upper: Bounds, clearance: float
) -> tuple[int, int]:
    """Replace the first `size` of `run` by those of each half. Gives where each half's end."""
    low, high = 0, size
    for place in range(size):
        run[low] = run[high] = line = run[place]
        low += _passes(lines, line, lower, clearance)
        high += _passes(lines, line, upper, clearance)
    return low, _close_up(run, low, size, high)


@helper
def _split_eyes(
    eyes: FloatTable, run: Ints, size: int, lower: Bounds, upper: Bounds, found: Survey
) -> tuple[int, int]:
    """As `_split_lines`, for the rays that have met nothing yet."""
    low, high = 0, size
    for place in range(size):
        run[low] = run[high] = eye = run[place]
        if found.floor[eye] < 0:
            low += eyes[eye, 0] < lower.right
            high += eyes[eye, 0] >= upper.left and eyes[eye, 1] >= upper.bottom
    return low, _close_up(run, low, size, high)


@helper
def _close_up(run: Ints, to: int, first: int, stop: int) -> int:
    for place in range(first, stop):
        run[to + place - first] = run[place]
    return to + stop - first


@helper
def _hub_last(ends: IntTable, here: Ints) -> int:
    """Move the lines at some vertex to the end, if few others remain. Gives how many remain.

    No cell parts the lines at one vertex, and they need no comparing.
    """
    if len(here) <= LEAF:
        return len(here)
    for end in range(2):
        hub, others = ends[here[len(here) // 2], end], 0
        for line in here:
            others += ends[line, 0] != hub and ends[line, 1] != hub
            if others > LEAF:
                break
        if others <= LEAF:
            others = 0
            for place in range(len(here)):
                if ends[here[place], 0] != hub and ends[here[place], 1] != hub:
                    here[others], here[place] = here[place], here[others]
                    others += 1
            return others
    return len(here)


@helper
def _compare(
    lines: FloatTable,
    ends: IntTable,
    here: Ints,
    few: int,
    cell: Bounds,
    clearance: float,
    found: Survey,
    count: int,
) -> int:
    """Add the crossings that lie in the cell. Gives their new number."""
    for place in range(few):
        one = here[place]
        a, b = ends[one, 0], ends[one, 1]
        for other in here[place + 1 :]:
            c, d = ends[other, 0], ends[other, 1]
            if _may_meet(lines, one, other, clearance) & (a != c) & (a != d) & (b != c) & (b != d):
                count = _meet(
                    lines, min(one, other), max(one, other), cell, clearance, found, count
                )
                if count < 0:
                    return count
    return count


@helper
def _may_meet(lines: FloatTable, one: int, other: int, clearance: float) -> bool:
    left, right = min(lines[one, 0], lines[one, 2]), max(lines[one, 0], lines[one, 2])
    bottom, top = min(lines[one, 1], lines[one, 3]), max(lines[one, 1], lines[one, 3])
    return _passes(lines, other, Bounds(left, bottom, right, top), clearance)


@helper
def _meet(
    lines: FloatTable,
    one: int,
    other: int,
    cell: Bounds,
    clearance: float,
    found: Survey,
    count: int,
) -> int:
    start, end = _offset(lines, other, one, 0), _offset(lines, other, one, 2)
    other_start, other_end = _offset(lines, one, other, 0), _offset(lines, one, other, 2)
    length, other_length = _length(lines, one), _length(lines, other)
    if (
        min(abs(start), abs(end)) <= clearance * other_length
        or min(abs(other_start), abs(other_end)) <= clearance * length
    ):
        # An end is in line with the other, so they touch or else do not meet at all.
        for column in (0, 2):
            if _near(lines, one, other, column, clearance) or _near(
                lines, other, one, column, clearance
            ):
                return UNCLEAR
    if (start < 0) == (end < 0) or (other_start < 0) == (other_end < 0):
        return count
    share = start / (start - end)
    x = lines[one, 0] + share * (lines[one, 2] - lines[one, 0])
    y = lines[one, 1] + share * (lines[one, 3] - lines[one, 1])
    sine = abs(start - end) / (length * other_length)
    if sine <= clearance:  # They lie in one line, and rounding gave the signs.
        return count if _beyond(lines, one, other) else UNCLEAR
    if not (cell.left <= x < cell.right and cell.bottom <= y < cell.top):
        return count
    if count == len(found.sines):
        return FULL
    swap = int(other_start < 0)
    found.edges[count, swap], found.edges[count, 1 - swap] = one, other
    found.shares[count, swap] = share
    found.shares[count, 1 - swap] = other_start / (other_start - other_end)
    found.sines[count] = sine
    return count + 1


@helper
def _length(lines: FloatTable, line: int) -> float:
    dx, dy = lines[line, 2] - lines[line, 0], lines[line, 3] - lines[line, 1]
    return math.sqrt(dx * dx + dy * dy)


@helper
def _offset(lines: FloatTable, line: int, other: int, column: int) -> float:
    """How far the end of `other` in this column is to the left of a line, times its length."""
    x, y = lines[other, column] - lines[line, 0], lines[other, column + 1] - lines[line, 1]
    return float((lines[line, 2] - lines[line, 0]) * y - (lines[line, 3] - lines[line, 1]) * x)


@helper
def _along(lines: FloatTable, line: int, other: int, column: int) -> float:
    """The share of a line that comes before its point nearest to that end of `other`."""
    x, y = lines[other, column] - lines[line, 0], lines[other, column + 1] - lines[line, 1]
    dx, dy = lines[line, 2] - lines[line, 0], lines[line, 3] - lines[line, 1]
    return min(max((x * dx + y * dy) / (dx * dx + dy * dy), 0.0), 1.0) if dx or dy else 0.0


@helper
def _near(lines: FloatTable, line: int, other: int, column: int, clearance: float) -> bool:
    share = _along(lines, line, other, column)
    x = lines[other, column] - lines[line, 0] - share * (lines[line, 2] - lines[line, 0])
    y = lines[other, column + 1] - lines[line, 1] - share * (lines[line, 3] - lines[line, 1])
    return bool(x * x + y * y <= clearance * clearance)


@helper
def _beyond(lines: FloatTable, line: int, other: int) -> bool:
    """Whether all of `other` lies past one end of a line."""
    share = _along(lines, line, other, 0)
    return share == _along(lines, line, other, 2) and (share == 0 or share == 1)


@helper
def _look_down(
    lines: FloatTable, here: Ints, eyes: FloatTable, watching: Ints, cell: Bounds, found: Survey
) -> bool:
    """Note the first line that each ray meets in the cell. False if two lines tie."""
    for eye in watching:
        if found.floor[eye] >= 0:
            continue
        x, y, best, second = eyes[eye, 0], eyes[eye, 1], -math.inf, -math.inf
        floor, floor_share = -1, 0.0
        for line in here:
            from_x, to_x = lines[line, 0], lines[line, 2]
            own = (from_x == x and lines[line, 1] == y) or (to_x == x and lines[line, 3] == y)
            if (from_x < x) != (to_x < x) and not own:
                share = (x - from_x) / (to_x - from_x)
                height = lines[line, 1] + share * (lines[line, 3] - lines[line, 1])
                if height < y:
                    second = max(second, min(best, height))
                    if height > best:
                        best, floor, floor_share = height, line, share
        if best >= cell.bottom:
            if best - second <= _ROUNDING:
                return False
            found.floor[eye], found.floor_share[eye] = floor, floor_share
    return True
