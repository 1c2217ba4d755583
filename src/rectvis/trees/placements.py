"""Where a lifted vertex or label could go back into a candidate, and what that would cost.

A *seat* is a unit cell beside a line. No line passes through a cell, so something tiny always fits
there, and the next two squeezes push the drawing apart until it has its size.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import EDGE_COST, Candidate, placed_along
from rectvis.compact.one_dimensional import clearances
from rectvis.support.arrays import Floats, Ints

FAR = 2**29
"""Beyond any coordinate."""
PUSH_COST = 2.0 * EDGE_COST
"""Per unit by which the neighbours must move, even if the drawing does not grow."""
SLACK_COST, SLACK = 0.08, 6
"""The share of the pressure that is charged for using up the last few units of slack."""


class Placements(NamedTuple):
    """Each array is by seat."""

    base: Ints  #: the line that it is beside
    direction: Ints  #: away from the base
    cell: Ints  #: the lesser of its coordinates along the base
    low: Ints  #: the line on which its free stretch of the base begins
    high: Ints  #: the line on which that ends
    depth: Ints  #: the size of what is to sit there, away from the base
    breadth: Ints  #: the same along the base
    contact: Ints  #: how much of the breadth must lie on the stretch: all, or 0 for an edge's end


def seat_costs(candidate: Candidate, seats: Placements, first_axis: int) -> tuple[Floats, Floats]:
    """By seat: an estimate of its cost. By axis and seat: the interval that it would take.

    The estimate follows the two squeezes: in the first, what sits there is still thin.
    """
    outward = seats.direction & 1
    sign = 1 - (seats.direction & 2)
    foot = candidate.coordinate[seats.base]
    middle = [np.where(outward == axis, foot + sign / 2, seats.cell + 0.5) for axis in (0, 1)]
    taken = np.array([[centre, centre] for centre in middle])
    cost = np.zeros(len(foot))
    for axis in (first_axis, 1 - first_axis):
        before, after = clearances(candidate, axis)
        extent = max((before + after).max(), candidate.objective.page[axis])
        here = candidate.coordinate
        below, above = _bounds(candidate, axis, middle[axis], taken[1 - axis], (before, after))
        growth = _needed(seats, axis, below[0], above[0], before, after) - extent
        push = _needed(seats, axis, below[1], above[1], here, -here)
        cost += candidate.objective.pressure[axis] * (
            growth.clip(0) + SLACK_COST * (growth + SLACK).clip(0)
        )
        cost += PUSH_COST * push.clip(0)

        size = np.where(outward == axis, seats.depth, seats.breadth) + 1
        start = np.minimum(middle[axis] - size / 2, -above[1] - 0.5 - size).clip(below[1] + 0.5)
        taken[axis] = start, np.minimum(start + size, -above[1] - 0.5)
    return cost, taken


def _bounds(
    candidate: Candidate, axis: int, middle: Floats, rows: Floats, clearance: tuple[Ints, Ints]
) -> tuple[Ints, Ints]:
    """What lies before each seat in its rows, and what lies after.

    Each is given twice: as the greatest clearance, and as the nearest coordinate, negated after.
    """
    lines, coordinate = candidate.lines, candidate.coordinate
    line = np.flatnonzero(placed_along(candidate, axis))
    first, last = np.sort([coordinate[lines.tail[line]], coordinate[lines.head[line]]], axis=0)
    seat, at = np.nonzero((first <= rows[1][:, None]) & (last >= rows[0][:, None]))
    line = line[at]
    after = coordinate[line] > middle[seat]
    slot = seat + after * len(middle)
    bounds = np.full((2, 2 * len(middle)), [[-1], [-FAR]], np.int32)
    np.maximum.at(bounds[0], slot, np.where(after, clearance[1][line], clearance[0][line]))
    np.maximum.at(bounds[1], slot, np.where(after, -coordinate[line], coordinate[line]))
    return bounds[:, : len(middle)], bounds[:, len(middle) :]


def _needed(
    seats: Placements, axis: int, below: Ints, above: Ints, before: Ints, after: Ints
) -> Ints:
    """The length of the longest path through each seat, from the lengths on either side."""
    overhang = seats.contact == 0
    held = np.maximum(below + overhang, before[seats.low])
    held += np.maximum(above + overhang, after[seats.high]) + seats.contact
    sideways = np.maximum(held, below + above + seats.breadth) + 2
    return np.where(seats.direction & 1 == axis, below + above + seats.depth + 1, sideways)
