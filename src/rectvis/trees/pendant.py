"""The parts of a component that hang on it by one line, and so can move on their own."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate
from rectvis.model.embedding import edge_ends, edge_of_dart, twin
from rectvis.support.arrays import Flags

HUB_DEGREE = 8
"""The edges of a vertex with so many are placed all at once, with the shape, not one by one."""


class Pendant(NamedTuple):
    """A label, or a vertex of a pendant tree with the edge from its parent."""

    lines: list[int]  #: a label's walls; or the edge's run and the vertex's sides
    edge: int
    dart: int  #: from the parent to the vertex; -1 for a label
    anchor: int  #: a line of the edge or parent that it hangs on
    space: tuple[tuple[int, int], ...]  #: by the axis on which it sticks out: depth and breadth
    children: list[Pendant]
    load: int  #: the number of pendants in its subtree


def pendants_of(candidate: Candidate, most_levels: int) -> list[Pendant]:
    """The labels, and the outermost levels of the pendant trees."""
    problem, lines = candidate.problem, candidate.lines
    edge_of = edge_of_dart(problem.embedding)
    # An edge with a nest stays as it is, or its label might be seated in the nest.
    free = np.ones(problem.embedding.edge_count, np.bool_)
    free[edge_of[problem.spaces.dart[: candidate.objective.nests]]] = False
    labels = {
        edge: _label(candidate, space, edge)
        for space, edge in enumerate(edge_of[problem.spaces.dart].tolist())
        if free[edge]
    }
    ends = edge_ends(problem.embedding)
    free &= (np.diff(problem.embedding.first_piece) == 1) & (np.diff(lines.first_run) == 1)
    free &= np.bincount(ends.ravel())[ends].max(axis=1) < HUB_DEGREE

    found = list(labels.values())
    children: dict[int, list[Pendant]] = {}
    for dart in _peel(candidate, free[edge_of], most_levels):
        parent, vertex = (
            int(problem.embedding.origin[dart]),
            int(problem.embedding.origin[twin(dart)]),
        )
        edge, side = int(edge_of[dart]), int(lines.first_side[vertex])
        below = children.pop(vertex, []) + ([labels[edge]] if edge in labels else [])
        width, height = problem.boxes[vertex].tolist()
        wide, high = (size + 1 for size in labels[edge].space[0]) if edge in labels else (0, 0)
        space = (width + wide + 1, max(height, high)), (height + high + 1, max(width, wide))
        own = [int(lines.first_run[edge]), *range(side, side + 4)]
        load = 1 + sum(pendant.load for pendant in below)
        found.append(Pendant(own, edge, dart, lines.first_side[parent], space, below, load))
        children.setdefault(parent, []).append(found[-1])
    return found


def _label(candidate: Candidate, space: int, edge: int) -> Pendant:
    wall = int(candidate.lines.first_run[-1]) + 3 * space
    width, height = candidate.problem.spaces.size[space].tolist()
    space = (width, height), (height, width)
    return Pendant(
        [wall, wall + 1, wall + 2], edge, -1, candidate.lines.first_run[edge], space, [], 1
    )


def _peel(candidate: Candidate, movable: Flags, most_levels: int) -> list[int]:
    """Darts from parents to children, found by removing leaves level by level."""
    embedding = candidate.problem.embedding
    origin, left = embedding.origin, np.ones(len(movable), np.bool_)
    rectangular = np.zeros(embedding.node_count, np.bool_)
    rectangular[: embedding.vertex_count] = np.diff(candidate.lines.first_side) == 4
    darts: list[int] = []
    for _ in range(most_levels):
        leaf = (np.bincount(origin[left], minlength=embedding.node_count) == 1) & rectangular
        upward = np.flatnonzero(left & movable & leaf[origin])
        # The last edge of a tree has a leaf at each end. Its source stays.
        upward = upward[~leaf[origin[upward ^ 1]] | (upward & 1 == 1)]
        if not upward.size:
            break
        left[upward] = left[upward ^ 1] = False
        darts += (upward ^ 1).tolist()
    return darts


def family(pendant: Pendant) -> list[Pendant]:
    """A pendant and all that hangs on it."""
    members = [pendant]
    for member in members:
        members += member.children
    return members
