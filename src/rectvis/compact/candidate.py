"""A drawing of one component while it is being improved, and what it costs."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rectvis.compact.fast import longest_paths
from rectvis.compact.lines import GridLines, lines_of
from rectvis.compact.packing import PAGE, Nesting
from rectvis.compact.problem import Problem
from rectvis.compact.refinement import refinement_of
from rectvis.model.embedding import Embedding, edge_ends, face_walk, of_twins
from rectvis.shape.preferred import Preferred
from rectvis.support.arrays import Flags, Floats, Ints, grouped, ints
from rectvis.support.potentials import Separations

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
"""So few boxes are not worth folding: their page has space for all of them in one row."""


class Objective(NamedTuple):
    """What stays the same for all candidates of a component."""

    pressure: tuple[int, int]  #: the cost of a unit of width, and of height
    page: tuple[float, float]  #: the width and height that it will need at least
    ring: Floats  #: the width and height that its longest face needs to be a plain ring
    unlike: Floats  #: by edge and direction: the cost of leaving the source that way
    links: Ints  #: by *link*, a vertex of degree 2: its two places in the flattened `edge_ends`
    kink: int  #: the cost of a link that turns
    nests: int  #: how many of the spaces, the first ones, hold components


class Candidate(NamedTuple):
    problem: Problem  #: its shape and directions are those that the candidate began with
    objective: Objective
    lines: GridLines
    coordinate: Ints  #: by line
    present: Flags  #: by line: false while it is lifted out of the drawing
    boxes: Separations  #: those that give vertices their sizes


def objective_for(problem: Problem, nests: int, preferred: Preferred | None) -> Objective:
    """Width and height are charged so that, of drawings of equal area, a page costs least."""
    area = sum(np.prod(size + 1.0, axis=1).sum() for size in (problem.boxes, problem.spaces.size))
    pressure = PRESSURE * math.sqrt(area)
    height = math.sqrt(area / FILLED / PAGE * (FEW if len(problem.boxes) <= FEW else 1))
    pitch = problem.boxes.mean() + 1
    misfits = preferred.misfits() if preferred else np.zeros((problem.embedding.edge_count, 4))
    return Objective(
        pressure=(int(pressure), int(PAGE * pressure)),
        page=(PAGE * height, height),
        ring=np.round((longest_ring(problem)[1] + 1) * (problem.boxes.mean(axis=0) + 1)),
        unlike=np.round(UNLIKE_COST * pitch * misfits),
        links=_links(problem.embedding),
        kink=int(KINK_COST * pitch),
        nests=nests,
    )


def longest_ring(problem: Problem) -> tuple[Ints, Floats]:
    """The darts from boxes round the longest inner face, less bridges, in order.

    Also how many of them lie across and how many down, if that face is to look like a page.
    """
    embedding, face = problem.embedding, problem.faces.of_dart
    counts = (face != of_twins(face)) & (embedding.origin < embedding.vertex_count)
    counts &= face != face[embedding.outer[0]]
    walk = face_walk(embedding, problem.faces.dart[np.bincount(face, counts).argmax()])
    darts = walk[counts[walk]]
    shares = (PAGE, 1) / (problem.boxes.mean(axis=0) + 1)
    return darts, len(darts) / 2 * shares / shares.sum()


def _links(embedding: Embedding) -> Ints:
    start, ends = grouped(edge_ends(embedding).ravel())
    return ends[start[:-1][np.diff(start) == 2, None] + np.arange(2)]


def first_candidate(problem: Problem, objective: Objective) -> Candidate:
    """The fast compaction of a connected problem."""
    lines = lines_of(problem)
    refinement = refinement_of(problem, lines)
    of_boxes = slice(2 * len(problem.spaces.dart), None)
    low, high = refinement.sizes[of_boxes].T.copy()
    boxes = Separations(low, high, refinement.gap[of_boxes])
    alone = Nesting(ints([]), ints([0, 1]), ints([0]))
    coordinate, _ = longest_paths(refinement, lines.direction, alone, problem.spaces.size)
    return Candidate(
        problem, objective, lines, coordinate, np.ones(len(coordinate), np.bool_), boxes
    )


def placed_along(candidate: Candidate, axis: int) -> Flags:
    """By line: whether it is present and its coordinate is on this axis."""
    return candidate.present & (candidate.lines.direction & 1 != axis)


def size_of(candidate: Candidate) -> tuple[int, int]:
    width, height = (
        int(np.ptp(candidate.coordinate[placed_along(candidate, axis)])) for axis in (0, 1)
    )
    return width, height


def ends_of(candidate: Candidate, line: NDArray[np.integer]) -> tuple[Ints, Ints]:
    """The lines on which these lines end, the lower first."""
    tail, head = candidate.lines.tail[line], candidate.lines.head[line]
    forwards = candidate.lines.direction[line] < 2
    return np.where(forwards, tail, head), np.where(forwards, head, tail)


def lengths(candidate: Candidate) -> Ints:
    return np.abs(
        candidate.coordinate[candidate.lines.head] - candidate.coordinate[candidate.lines.tail]
    )


def length_costs(candidate: Candidate) -> Ints:
    """By line: the cost of a unit of its length. The thicker a box, the dearer it is to stretch."""
    lines = candidate.lines
    cost = np.full(len(lines.direction), SIDE_COST, np.int32)
    cost[lines.first_run[0] : lines.first_run[-1]] = EDGE_COST
    sides = slice(lines.first_run[0])
    cost[sides] += BOX_AREA_COST * np.minimum(lengths(candidate)[lines.head[sides]], THICKEST) // 4
    return cost * candidate.present


def cost_of(candidate: Candidate) -> float:
    """Nothing is gained by being smaller than the objective's ring: that would take a maze."""
    runs = candidate.lines.first_run[:-1]
    drawn = candidate.present[runs]
    unlike = candidate.objective.unlike[drawn, candidate.lines.direction[runs[drawn]]]
    length = (length_costs(candidate) * lengths(candidate).astype(np.int64)).sum()
    extent = np.dot(
        candidate.objective.pressure, np.maximum(size_of(candidate), candidate.objective.ring)
    )
    return float(extent + length + unlike.sum() + candidate.objective.kink * _kinks(candidate))


def _kinks(candidate: Candidate) -> int:
    """How far chains are from straight.

    A link counts its quarter turns, squared, and the boxes' worth by which it is stretched.
    """
    lines, (edge, at_target) = candidate.lines, np.divmod(candidate.objective.links, 2)
    run = lines.first_run[edge + at_target] - at_target
    one, other = (lines.direction[run] ^ (2 * at_target)).T
    turns = (one - other) % 4 - 2
    vertex, boxes = (
        edge_ends(candidate.problem.embedding).take(candidate.objective.links[:, 0]),
        candidate.problem.boxes,
    )
    size = lengths(candidate)[lines.first_side[vertex, None] + np.arange(2)]
    stretch = (size - boxes[vertex]).sum(axis=1) / (boxes.mean() + 1)
    return int(((turns**2 + stretch) * candidate.present[run].all(axis=1)).sum())
