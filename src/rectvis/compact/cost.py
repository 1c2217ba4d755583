"""What a drawing of one component costs."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate, length_of, size_of
from rectvis.compact.problem import Problem
from rectvis.compact.tuning import (
    BOX_AREA_COST,
    FEW,
    FILLED,
    KINK_COST,
    PAGE,
    PRESSURE,
    THICKEST,
    TURN_COST,
)
from rectvis.model.embedding import edge_ends, face_walk, of_twins
from rectvis.support.arrays import Floats, FloatTable, Ints, IntTable, grouped, ints
from rectvis.support.kernel import helper, kernel
from rectvis.support.potentials import GAP, HIGH, LOW, PRICE


class Objective(NamedTuple):
    """What stays the same for all candidates of a component."""

    pressure: Ints  #: by axis: the cost of a unit of the drawing's extent
    page: Floats  #: by axis: the extent that the drawing will need at least
    #: By axis: the extent of its longest face as a ring of boxes. A smaller drawing would have to
    #: wind that face into a maze, so it is charged as if it had this extent.
    ring: Floats
    turn_cost: FloatTable  #: by edge and direction from source to target
    #: A row for each *link*, a vertex of degree 2: itself, its least width and height, and its two
    #: ends of edges as 2 * edge + end.
    links: IntTable
    pitch: float  #: the mean size of a box and its gap


class Ring(NamedTuple):
    """The longest inner face, less its bridges."""

    darts: Ints  #: those that leave boxes, in order
    boxes: Floats  #: by axis: how many of them lie along it, if the face is to look like a page


def longest_ring(problem: Problem) -> Ring:
    embedding, face = problem.embedding, problem.faces.of_dart
    counts = (face != of_twins(face)) & (embedding.origin < embedding.vertex_count)
    counts &= face != face[embedding.outer[0]]
    walk = face_walk(embedding, problem.faces.dart[np.bincount(face, counts).argmax()])
    darts = walk[counts[walk]]
    shares = (PAGE, 1) / (problem.boxes.mean(axis=0) + 1)
    return Ring(darts, len(darts) / 2 * shares / shares.sum())


def objective_for(problem: Problem, preference: FloatTable, ring: Ring) -> Objective:
    """Width and height are charged so that, of drawings of equal area, a page costs least."""
    boxes = problem.boxes
    area = sum((size + 1.0).prod(axis=1).sum() for size in (boxes, problem.spaces.size))
    pressure = PRESSURE * math.sqrt(area)
    height = math.sqrt(area / FILLED / PAGE * (FEW if len(boxes) <= FEW else 1))
    pitches = boxes.mean(axis=0) + 1
    start, ends = grouped(edge_ends(problem.embedding).ravel())
    link = np.flatnonzero(start[1:] - start[:-1] == 2)
    return Objective(
        pressure=ints([pressure, PAGE * pressure]),
        page=np.array([PAGE * height, height]),
        ring=np.rint((ring.boxes + 1) * pitches),
        turn_cost=np.rint(TURN_COST * pitches.mean() * preference),
        links=ints(np.column_stack([link, boxes[link], ends[start[link]], ends[start[link] + 1]])),
        pitch=float(pitches.mean()),
    )


@helper
def unit_cost(candidate: Candidate, line: int) -> int:
    """Of a line's length. The thicker a box, the dearer it is to stretch."""
    cost = int(candidate.length_cost[line])
    if line < candidate.lines.first_run[0]:
        cost += BOX_AREA_COST * min(length_of(candidate, candidate.lines.head[line]), THICKEST) // 4
    return cost


@kernel
def cost_of(candidate: Candidate, objective: Objective) -> float:
    """Its extent, lengths, unwanted directions, kinks, and the soft separations that it misses."""
    _, lines, coordinate, present, rows, _ = candidate
    width, height = size_of(candidate)
    cost = objective.pressure[0] * max(float(width), objective.ring[0])
    cost += objective.pressure[1] * max(float(height), objective.ring[1])
    for line in range(len(present)):
        if present[line]:
            cost += unit_cost(candidate, line) * length_of(candidate, line)
    for edge in range(len(lines.first_run) - 1):
        for end in range(2):
            run = lines.first_run[edge + end] - end
            if present[run]:
                cost += objective.turn_cost[edge, lines.direction[run]] / 2
    for row in range(len(rows)):
        low, high = rows[row, LOW], rows[row, HIGH]
        if present[low] and present[high]:
            missed = coordinate[low] + rows[row, GAP] - coordinate[high]
            cost += float(max(missed, 0)) * rows[row, PRICE]
    return float(cost + KINK_COST * _kinks(candidate, objective))


@helper
def _kinks(candidate: Candidate, objective: Objective) -> float:
    """How far chains are from straight, in units.

    A link counts a pitch times the square of its quarter turns, and the units that it is stretched.
    """
    lines, links, kinks = candidate.lines, objective.links, 0.0
    for link in range(len(links)):
        one, other = links[link, 3], links[link, 4]
        one_run = lines.first_run[(one + 1) >> 1] - (one & 1)
        other_run = lines.first_run[(other + 1) >> 1] - (other & 1)
        if candidate.present[one_run] and candidate.present[other_run]:
            apart = lines.direction[one_run] - lines.direction[other_run] + 2 * (one - other)
            side = lines.first_side[links[link, 0]]
            size = length_of(candidate, side) + length_of(candidate, side + 1)
            stretch = size - links[link, 1] - links[link, 2]
            kinks += objective.pitch * ((apart & 3) - 2) ** 2 + stretch
    return kinks
