"""What it would cost to put a lifted vertex or label back at some place.

A *placement* is a unit cell beside a line. No line passes through a cell, so something tiny always
fits there, and the next two compactions push the drawing apart until it has its size.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate
from rectvis.compact.cost import Objective
from rectvis.compact.lines import ends_of
from rectvis.support.arrays import Floats, Ints, IntTable
from rectvis.support.kernel import helper
from rectvis.trees.tuning import PUSH_COST, SLACK, SLACK_COST

_FAR = 2**29
"""Beyond any coordinate."""

# The columns of `FreeSpace.spans`.
_AT, _FROM, _TO, _BEFORE, _AFTER = range(5)


class Placement(NamedTuple):
    base: int  #: the line that it is beside
    away: int  #: the direction from the base
    cell: int  #: the lesser of its coordinates along the base
    low: int  #: the line on which its free stretch of the base begins
    high: int  #: the line on which that ends
    depth: int  #: the size of what is to go there, away from the base
    breadth: int  #: the same along the base
    contact: int  #: how much of the breadth must lie on the stretch: all, or 0 for an edge's end


class FreeSpace(NamedTuple):
    """The room that a candidate has."""

    coordinate: Ints
    before: Ints  #: `clearances`
    after: Ints
    #: For each line that is present, first those whose coordinate is x: that coordinate, those of
    #: its ends, and its clearances.
    spans: IntTable
    start: Ints  #: by axis, and one more: its run in `spans`
    extent: Floats  #: by axis: that up to which the drawing grows for free
    pressure: Ints


@helper
def free_space_of(
    candidate: Candidate, objective: Objective, before: Ints, after: Ints
) -> FreeSpace:
    coordinate, extent = candidate.coordinate, objective.page.copy()
    spans, start = np.empty((len(coordinate), 5), np.int32), np.zeros(3, np.int32)
    count = 0
    for axis in range(2):
        for line in range(len(coordinate)):
            if candidate.present[line] and candidate.lines.direction[line] & 1 != axis:
                low, high = ends_of(candidate.lines, line)
                spans[count, _AT] = coordinate[line]
                spans[count, _FROM], spans[count, _TO] = coordinate[low], coordinate[high]
                spans[count, _BEFORE], spans[count, _AFTER] = before[line], after[line]
                extent[axis] = max(extent[axis], before[line] + after[line])
                count += 1
        start[axis + 1] = count
    return FreeSpace(coordinate, before, after, spans, start, extent, objective.pressure)


@helper
def estimate(free_space: FreeSpace, placement: Placement, first_axis: int, taken: Floats) -> float:
    """The cost of a placement. `taken` receives its left, bottom, right and top.

    The estimate follows the two compactions: in the first, what is placed there is still thin.
    """
    coordinate, before, after, spans, start, extent, pressure = free_space
    outward, low, high = placement.away & 1, placement.low, placement.high
    taken[outward] = coordinate[placement.base] + (0.5 if placement.away < 2 else -0.5)
    taken[1 - outward] = placement.cell + 0.5
    taken[2], taken[3] = taken[0], taken[1]
    cost = 0.0
    for axis in (first_axis, 1 - first_axis):
        # What is level with it on either side: the nearest coordinates, and the longest paths.
        middle, level_from, level_to = taken[axis], taken[1 - axis], taken[3 - axis]
        behind, ahead, path_behind, path_ahead = -_FAR, _FAR, -1, -1
        for row in range(start[axis], start[axis + 1]):
            if spans[row, _FROM] <= level_to and spans[row, _TO] >= level_from:
                if spans[row, _AT] > middle:
                    ahead = min(ahead, int(spans[row, _AT]))
                    path_ahead = max(path_ahead, int(spans[row, _AFTER]))
                else:
                    behind = max(behind, int(spans[row, _AT]))
                    path_behind = max(path_behind, int(spans[row, _BEFORE]))
        path = _through(placement, axis, path_behind, path_ahead, before[low], after[high])
        growth = path - extent[axis]
        push = _through(placement, axis, behind, -ahead, coordinate[low], -coordinate[high])
        cost += pressure[axis] * (max(growth, 0.0) + SLACK_COST * max(growth + SLACK, 0.0))
        cost += PUSH_COST * max(push, 0)

        size = 1 + (placement.depth if outward == axis else placement.breadth)
        taken[axis] = max(min(middle - size / 2, ahead - 0.5 - size), behind + 0.5)
        taken[2 + axis] = min(taken[axis] + size, ahead - 0.5)
    return cost


@helper
def _through(
    placement: Placement, axis: int, behind: int, ahead: int, to_low: int, from_high: int
) -> int:
    """The longest path through a placement, given those to and from what bounds it."""
    if placement.away & 1 == axis:
        return behind + ahead + placement.depth + 1
    overhang = int(placement.contact == 0)
    on_stretch = max(behind + overhang, int(to_low)) + max(ahead + overhang, int(from_high))
    return max(on_stretch + placement.contact, behind + ahead + placement.breadth) + 2
