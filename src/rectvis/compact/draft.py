"""A drawing of one component while it is being improved, and what it costs."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rectvis.compact.bearings import Bearings
from rectvis.compact.dissect import dissection_of
from rectvis.compact.fast import longest_paths
from rectvis.compact.forces import Orders
from rectvis.compact.lines import Lines, lines_of
from rectvis.compact.packing import PAGE, Nesting
from rectvis.compact.plan import Plan
from rectvis.model.embedding import Embedding, edge_ends, face_walk, of_twins
from rectvis.support.arrays import Flags, Floats, Ints, grouped, ints

# Costs of one unit. A thin box grows to shorten two edges, but not to shorten one.
EDGE_COST = 8
SIDE_COST = 2
BOX_AREA_COST = 6
THICKEST = 64
"""Boxes count as no thicker than this."""
PRESSURE = 6.0
"""The cost of a unit of the drawing's width, over the square root of the area that it must fill."""
UNLIKE_COST = 7 * EDGE_COST
"""For an edge that is a quarter turn from how it was sketched, times the size of a box."""
KINK_COST = 3 * EDGE_COST
"""For a chain that turns at a box, times the size of a box. The eye follows a straight one."""
FILLED = 0.8
"""The share of its page that boxes and labels, with their gaps, can hope to fill."""
FEW = 6
"""So few boxes are not worth folding: their page has room for all of them in one row."""


class Goal(NamedTuple):
    """What stays the same for all drafts of a component."""

    pressure: tuple[int, int]  #: the cost of a unit of width, and of height
    page: tuple[float, float]  #: the width and height that it will need at least
    ring: Floats  #: the width and height that its longest face needs to be a plain ring
    unlike: Floats  #: by edge and heading: the cost of leaving the source that way
    links: Ints  #: by *link*, a vertex of degree 2: its two places in the flattened `edge_ends`
    kink: int  #: the cost of a link that turns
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
    pitch = plan.boxes.mean() + 1
    misfits = bearings.misfits() if bearings else np.zeros((plan.embedding.edge_count, 4))
    return Goal(
        pressure=(int(pressure), int(PAGE * pressure)),
        page=(PAGE * height, height),
        ring=np.round((longest_ring(plan)[1] + 1) * (plan.boxes.mean(axis=0) + 1)),
        unlike=np.round(UNLIKE_COST * pitch * misfits),
        links=_links(plan.embedding),
        kink=int(KINK_COST * pitch),
        nests=nests,
    )


def longest_ring(plan: Plan) -> tuple[Ints, Floats]:
    """The darts from boxes round the longest inner face, less bridges, in order.

    Also how many of them lie across and how many down, if that face is to look like a page.
    """
    embedding, face = plan.embedding, plan.faces.of_dart
    counts = (face != of_twins(face)) & (embedding.origin < embedding.vertex_count)
    counts &= face != face[embedding.outer[0]]
    walk = face_walk(embedding, plan.faces.dart[np.bincount(face, counts).argmax()])
    darts = walk[counts[walk]]
    shares = (PAGE, 1) / (plan.boxes.mean(axis=0) + 1)
    return darts, len(darts) / 2 * shares / shares.sum()


def _links(embedding: Embedding) -> Ints:
    start, ends = grouped(edge_ends(embedding).ravel())
    return ends[start[:-1][np.diff(start) == 2, None] + np.arange(2)]


def first_draft(plan: Plan, goal: Goal) -> Draft:
    """The fast compaction of a connected plan."""
    lines = lines_of(plan)
    dissection = dissection_of(plan, lines)
    of_boxes = slice(2 * len(plan.rooms.dart), None)
    low, high = dissection.sizes[of_boxes].T.copy()
    boxes = Orders(low, high, dissection.gap[of_boxes])
    alone = Nesting(ints([]), ints([0, 1]), ints([0]))
    coordinate, _ = longest_paths(dissection, lines.heading, alone, plan.rooms.size)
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
    """Nothing is gained by being smaller than the goal's ring: that would take a maze."""
    runs = draft.lines.first_run[:-1]
    drawn = draft.present[runs]
    unlike = draft.goal.unlike[drawn, draft.lines.heading[runs[drawn]]]
    length = (length_costs(draft) * lengths(draft).astype(np.int64)).sum()
    extent = np.dot(draft.goal.pressure, np.maximum(size_of(draft), draft.goal.ring))
    return float(extent + length + unlike.sum() + draft.goal.kink * _kinks(draft))


def _kinks(draft: Draft) -> int:
    """How far chains are from straight.

    A link counts its quarter turns, squared, and the boxes' worth by which it is stretched.
    """
    lines, (edge, at_target) = draft.lines, np.divmod(draft.goal.links, 2)
    run = lines.first_run[edge + at_target] - at_target
    one, other = (lines.heading[run] ^ (2 * at_target)).T
    turns = (one - other) % 4 - 2
    vertex, boxes = edge_ends(draft.plan.embedding).take(draft.goal.links[:, 0]), draft.plan.boxes
    size = lengths(draft)[lines.first_side[vertex, None] + np.arange(2)]
    stretch = (size - boxes[vertex]).sum(axis=1) / (boxes.mean() + 1)
    return int(((turns**2 + stretch) * draft.present[run].all(axis=1)).sum())
