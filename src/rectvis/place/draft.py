"""A drawing of one component while it is being improved, and what it costs."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rectvis.model.arrays import Flags, Floats, Ints, ints
from rectvis.place.bearings import Bearings
from rectvis.place.dissect import dissect
from rectvis.place.fast import longest_paths
from rectvis.place.forces import Orders
from rectvis.place.lines import Lines, lines_of
from rectvis.place.packing import PAGE, Nesting
from rectvis.place.plan import Plan
from rectvis.place.walks import walks_of

# Costs of one unit. A box grows to shorten two edges, but not to shorten one.
EDGE_COST = 8
SIDE_COST = 4
BOX_AREA_COST = 2
THICKEST = 64
"""Boxes count as no thicker than this."""
PRESSURE = 6.0
"""The cost of a unit of the drawing's width, over the square root of the area that it must fill."""
UNLIKE_COST = 3 * EDGE_COST
"""For an edge that is a quarter turn from how it was sketched, times the size of a box."""
FILLED = 0.8
"""The share of its page that boxes and labels, with their gaps, can hope to fill."""
FEW = 6
"""So few boxes are not worth folding: their page has room for all of them in one row."""


class Goal(NamedTuple):
    """What stays the same for all drafts of a component."""

    pressure: tuple[int, int]  #: the cost of a unit of width, and of height
    page: tuple[float, float]  #: the width and height that it will need at least
    unlike: Floats  #: by edge and heading: the cost of leaving the source that way
    nests: int  #: how many of the rooms, the first ones, hold components


class Draft(NamedTuple):
    plan: Plan  #: its shape and headings are those that the draft began with
    goal: Goal
    lines: Lines
    coordinate: Ints  #: by line
    present: Flags  #: by line: false while it is lifted out of the drawing
    boxes: Orders  #: those that give vertices their sizes


def goal_for(plan: Plan, nests: int, bearings: Bearings | None) -> Goal:
    """Width and height are charged so that, of drawings of equal area, a page costs least."""
    area = sum(np.prod(size + 1.0, axis=1).sum() for size in (plan.boxes, plan.rooms.size))
    pressure = PRESSURE * math.sqrt(area)
    height = math.sqrt(area / FILLED / PAGE * (FEW if len(plan.boxes) <= FEW else 1))
    unlike = np.zeros((plan.embedding.edge_count, 4))
    if bearings:
        unlike = np.round(UNLIKE_COST * (plan.boxes.mean() + 1) * bearings.misfits())
    return Goal((int(pressure), int(PAGE * pressure)), (PAGE * height, height), unlike, nests)


def first_draft(plan: Plan, goal: Goal) -> Draft:
    """The fast compaction of a connected plan."""
    lines = lines_of(plan)
    orders, sizes = dissect(plan, lines, walks_of(plan, lines))
    boxes = Orders(*orders[2 * len(plan.rooms.dart) : sizes].T.copy())
    alone = Nesting(ints([]), ints([0, 1]), ints([0]))
    coordinate, _ = longest_paths(orders, len(lines.heading), alone, plan.rooms.size)
    return Draft(plan, goal, lines, coordinate, np.ones(len(coordinate), np.bool_), boxes)


def placed_along(draft: Draft, axis: int) -> Flags:
    """By line: whether it is present and its coordinate is on this axis."""
    return draft.present & (draft.lines.heading & 1 != axis)


def size_of(draft: Draft) -> tuple[int, int]:
    width, height = (int(np.ptp(draft.coordinate[placed_along(draft, axis)])) for axis in (0, 1))
    return width, height


def ends_of(draft: Draft, line: NDArray[np.integer]) -> tuple[Ints, Ints]:
    """The lines on which these lines end, the lower first."""
    tail, head = draft.lines.tail[line], draft.lines.head[line]
    forwards = draft.lines.heading[line] < 2
    return np.where(forwards, tail, head), np.where(forwards, head, tail)


def lengths(draft: Draft) -> Ints:
    return np.abs(draft.coordinate[draft.lines.head] - draft.coordinate[draft.lines.tail])


def length_costs(draft: Draft) -> Ints:
    """By line: the cost of a unit of its length. The thicker a box, the dearer it is to stretch."""
    lines = draft.lines
    cost = np.full(len(lines.heading), SIDE_COST, np.int32)
    cost[lines.first_run[0] : lines.first_run[-1]] = EDGE_COST
    sides = slice(lines.first_run[0])
    cost[sides] += BOX_AREA_COST * np.minimum(lengths(draft)[lines.head[sides]], THICKEST) // 4
    return cost * draft.present


def cost_of(draft: Draft) -> float:
    runs = draft.lines.first_run[:-1]
    drawn = draft.present[runs]
    unlike = draft.goal.unlike[drawn, draft.lines.heading[runs[drawn]]]
    length = (length_costs(draft) * lengths(draft).astype(np.int64)).sum()
    return float(np.dot(draft.goal.pressure, size_of(draft)) + length + unlike.sum())
