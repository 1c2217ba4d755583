"""The places where a lifted vertex or label may go, given the rotations and what is allowed."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate
from rectvis.compact.cost import Objective
from rectvis.compact.lines import GridLines, ends_of, first_wall
from rectvis.compact.split import Component
from rectvis.compact.tuning import KINK_COST
from rectvis.model.embedding import edge_of_dart
from rectvis.support.arrays import Ints, ints, inverse
from rectvis.support.kernel import helper
from rectvis.trees.pendant import Pendants, turns_needed
from rectvis.trees.placements import Placement
from rectvis.trees.tuning import (
    CELLS,
    CROWDING_COST,
    NOISE,
    TIE_RANK,
)


class Rotations(NamedTuple):
    """What reattaching needs to know of a problem."""

    origin: Ints  #: by dart
    following: Ints  #: by dart: the next clockwise
    previous: Ints
    end: Ints  #: by dart that leaves a vertex: 2 * its edge + the end that it is at
    space_end: Ints  #: `Spaces.end`


class Stretch(NamedTuple):
    """A part of a line on which a pendant may go."""

    base: int
    away: int  #: the direction from the base
    low: int  #: the lines that bound it
    high: int
    cost: float


@helper
def _wide(number: int) -> int:
    """In 64 bits. In machine code an array's item stays narrow, but a tuple needs one type."""
    return int(np.int64(number))


@helper
def _stretch(base: int, away: int, low: int, high: int, cost: float) -> Stretch:
    return Stretch(_wide(base), _wide(away), _wide(low), _wide(high), cost)


def rotations_of(component: Component) -> Rotations:
    embedding = component.problem.embedding
    following, darts = embedding.next_around, len(embedding.origin)
    end = ints(2 * edge_of_dart(embedding) + (np.arange(darts) & 1))
    previous, space_end = inverse(following, darts), component.problem.spaces.end
    return Rotations(embedding.origin, following, previous, end, space_end)


@helper
def run_of(lines: GridLines, rotations: Rotations, dart: int) -> int:
    """The run by which a dart leaves its vertex."""
    end = rotations.end[dart]
    return int(lines.first_run[(end + 1) >> 1] - (end & 1))


@helper
def beside_edge(
    candidate: Candidate, rotations: Rotations, pendants: Pendants, label: int
) -> list[Stretch]:
    lines, edge = candidate.lines, pendants.edge[label]
    first, last = int(lines.first_run[edge]), int(lines.first_run[edge + 1] - 1)
    end = rotations.space_end[pendants.space[label]]
    stretches = []
    for run in range(last if end == 1 else first, (first if end == 0 else last) + 1):
        low, high = ends_of(lines, run)
        for turn in (1, 3):
            stretches.append(_stretch(run, int(lines.direction[run] + turn) & 3, low, high, 0.0))
    return stretches


@helper
def round_parent(
    candidate: Candidate, objective: Objective, rotations: Rotations, pendants: Pendants, child: int
) -> list[Stretch]:
    """The sides on which the child may go, if its absent siblings are to find theirs too."""
    lines, dart, around = candidate.lines, int(pendants.dart[child]), rotations.following
    earlier, earlier_steps = _next_present(candidate, rotations, rotations.previous, dart)
    later, later_steps = _next_present(candidate, rotations, around, dart)
    spans = _spans(candidate, rotations, earlier, later)
    steps, last = earlier_steps + later_steps, len(spans) - 1
    stretches = []
    for corners, (side, low, high) in enumerate(spans):
        away = int(lines.direction[side] + 1) & 3
        fits = turns_needed(around, pendants.allowed, dart, later, away) <= (
            4 if later == dart else last - corners
        )
        if later != dart:
            fits &= turns_needed(around, pendants.allowed, earlier, dart, away + corners) <= corners
        if fits and pendants.allowed[dart] >> away & 1:
            cost = CROWDING_COST * (corners - last * earlier_steps / steps) ** 2
            cost *= math.sqrt(steps - 1)
            if steps == 2 and last == 4:  # It continues a chain.
                cost += KINK_COST * objective.pitch * (corners - 2) ** 2
            to_target = away ^ (2 * (dart & 1))
            cost += objective.turn_cost[pendants.edge[child], to_target]
            stretches.append(_stretch(side, away, low, high, cost + NOISE * TIE_RANK[to_target]))
    return stretches


@helper
def _next_present(
    candidate: Candidate, rotations: Rotations, around: Ints, dart: int
) -> tuple[int, int]:
    """The nearest dart that is present, or else this one, and how many darts away it is."""
    other, steps = int(around[dart]), 1
    while other != dart and not candidate.present[run_of(candidate.lines, rotations, other)]:
        other, steps = int(around[other]), steps + 1
    return other, steps


@helper
def _spans(
    candidate: Candidate, rotations: Rotations, earlier: int, later: int
) -> list[tuple[int, int, int]]:
    """A vertex's sides, clockwise between two darts, each with its lower and its upper bound."""
    lines, coordinate = candidate.lines, candidate.coordinate
    begin, end = run_of(lines, rotations, earlier), run_of(lines, rotations, later)
    if candidate.present[begin]:
        side = int(lines.head[begin] if earlier & 1 else lines.tail[begin])
        last_side = int(lines.head[end] if later & 1 else lines.tail[end])
    else:  # The vertex has no edge yet.
        begin = last_side = int(lines.first_side[rotations.origin[earlier]])
        side = end = int(lines.head[begin])
    spans = []
    while True:
        forwards = lines.direction[side] < 2
        ahead = (coordinate[end] - coordinate[begin]) * (1 if forwards else -1)
        is_last = side == last_side and ahead > 0
        stop = end if is_last else int(lines.head[side])
        spans.append((side, begin, stop) if forwards else (side, stop, begin))
        if is_last:
            return spans
        side, begin = stop, side


@helper
def cells_on(
    candidate: Candidate, rotations: Rotations, pendants: Pendants, pendant: int, stretch: Stretch
) -> list[int]:
    """The cells to try: some that are evenly spread, or the one next to an end label's box."""
    lines, coordinate = candidate.lines, candidate.coordinate
    first, last = int(coordinate[stretch.low]), int(coordinate[stretch.high] - 1)
    if pendants.at_end[pendant]:
        end = rotations.space_end[pendants.space[pendant]]
        first = last = first if (lines.direction[stretch.base] < 2) == (end == 0) else last
    tried = min(last - first + 1, CELLS)
    cells = [first + step * (last - first) // max(tried - 1, 1) for step in range(tried)]
    for space in range(len(rotations.space_end) if pendants.dart[pendant] < 0 else 0):
        wall = first_wall(lines, space)
        same_side = lines.tail[wall] == stretch.base and lines.direction[wall] == stretch.away
        if same_side and candidate.present[wall]:
            # A space takes its own cells, and an end label those between it and its box too.
            low, high = ends_of(lines, wall + 1)
            if rotations.space_end[space] >= 0:
                at_low = (lines.direction[stretch.base] < 2) == (rotations.space_end[space] == 0)
                low, high = (stretch.low, high) if at_low else (low, stretch.high)
            cells = [cell for cell in cells if not coordinate[low] <= cell < coordinate[high]]
    return cells


@helper
def placement_at(pendants: Pendants, pendant: int, stretch: Stretch, cell: int) -> Placement:
    size, outward = pendants.size, stretch.away & 1
    depth, breadth = int(size[pendant, outward]), int(size[pendant, 1 - outward])
    contact = breadth
    if pendants.dart[pendant] >= 0:
        depth += int(size[pendant, 2 + outward]) + 1
        breadth, contact = max(breadth, int(size[pendant, 3 - outward])), 0
    base, away, low, high, _ = stretch
    return Placement(
        base, away, _wide(cell), low, high, _wide(depth), _wide(breadth), _wide(contact)
    )
