"""Put lifted pendant trees and labels back into a candidate, where there is space."""

from __future__ import annotations

import math
from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate, with_lines
from rectvis.compact.cost import Objective
from rectvis.compact.lines import GridLines, ends_of, first_wall
from rectvis.compact.one_dimensional import clearances, compacted
from rectvis.compact.split import Component
from rectvis.compact.tuning import KINK_COST
from rectvis.model.embedding import edge_of_dart
from rectvis.support.arrays import Flags, Floats, Ints, ints, inverse
from rectvis.support.chance import fractions
from rectvis.support.kernel import helper, kernel
from rectvis.trees.pendant import Pendants, first_line, turns_needed
from rectvis.trees.placements import Placement, estimate, survey_of
from rectvis.trees.tuning import (
    CELLS,
    CROWDING_COST,
    LARGEST_BATCH,
    NOISE,
    SMALLEST_BATCH,
    TIE_RANK,
)

_CHANCES = 61
"""Random numbers for one batch, which are used round and round."""


class Rotations(NamedTuple):
    """What reattaching needs to know of a problem."""

    origin: Ints  #: by dart
    following: Ints  #: by dart: the next clockwise
    previous: Ints
    end: Ints  #: by dart that leaves a vertex: 2 * its edge + the end that it is at
    space_end: Ints  #: `Spaces.end`


class _Stretch(NamedTuple):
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
def _stretch(base: int, away: int, low: int, high: int, cost: float) -> _Stretch:
    return _Stretch(_wide(base), _wide(away), _wide(low), _wide(high), cost)


def rotations_of(component: Component) -> Rotations:
    embedding = component.problem.embedding
    following, darts = embedding.next_around, len(embedding.origin)
    end = ints(2 * edge_of_dart(embedding) + (np.arange(darts) & 1))
    previous, space_end = inverse(following, darts), component.problem.spaces.end
    return Rotations(embedding.origin, following, previous, end, space_end)


def reattached(
    candidate: Candidate,
    component: Component,
    objective: Objective,
    rotations: Rotations,
    pendants: Pendants,
    wanted: Flags,
    random: Random,
) -> Candidate:
    """Put back the wanted pendants that are lifted, a batch at a time and the heaviest first."""
    weight = pendants.load * (1 + fractions(random, len(wanted)))
    waiting = _absent(candidate, pendants, wanted, ints(np.argsort(-weight, kind="stable")))
    batch = min(max(SMALLEST_BATCH, len(waiting) // 8), LARGEST_BATCH)
    while len(waiting):
        axis, chance = random.getrandbits(1), fractions(random, _CHANCES)
        before, after = clearances(candidate)
        lines, coordinate, present, waiting = _attach_batch(
            candidate, objective, rotations, pendants, waiting, batch, axis, before, after, chance
        )
        candidate = candidate._replace(coordinate=coordinate, present=present)
        candidate = with_lines(candidate, lines, component.problem, component.soft)
        candidate = compacted(candidate, objective.pressure, axis, 2)
    return candidate


@kernel
def _absent(candidate: Candidate, pendants: Pendants, wanted: Flags, some: Ints) -> Ints:
    absent, count = np.empty(len(some), np.int32), 0
    for pendant in some:
        line = first_line(candidate.lines, pendants, pendant)
        if wanted[pendant] and not candidate.present[line]:
            absent[count] = pendant
            count += 1
    return absent[:count]


@kernel
def _attach_batch(
    candidate: Candidate,
    objective: Objective,
    rotations: Rotations,
    pendants: Pendants,
    waiting: Ints,
    batch: int,
    axis: int,
    before: Ints,
    after: Ints,
    chance: Floats,
) -> tuple[GridLines, Ints, Flags, Ints]:
    """Magnify the drawing four times, and put some pendants into the middles of their best cells.

    One is passed over if it could interfere with an earlier one. Gives the new lines, coordinates
    and presence, and the pendants that still wait.
    """
    old, survey = candidate.lines, survey_of(candidate, objective, before, after)
    turning = old.direction.copy(), old.tail.copy(), old.head.copy()
    lines = GridLines(old.first_side, old.first_run, *turning, old.side, old.run)
    coordinate, present = candidate.coordinate.copy(), candidate.present.copy()
    for line in range(len(coordinate)):
        coordinate[line] = 4 * coordinate[line] if present[line] else 0
    taken, trial = np.empty((2 * batch, 4)), np.empty(4)
    claimed, left = np.zeros(len(rotations.origin), np.bool_), np.empty(len(waiting), np.int32)
    tried = placed = passed = draws = 0
    for pendant in waiting:
        left[passed] = pendant
        passed += 1
        is_open = tried < 2 * batch and placed < batch
        if pendants.at_end[pendant]:
            # It must grow along its edge first, or it could get between a box and another label.
            end = rotations.space_end[pendants.space[pendant]]
            is_open &= old.direction[old.first_run[pendants.edge[pendant] + end] - end] & 1 == axis
        if not (is_open and _claim(candidate, rotations, pendants, pendant, claimed)):
            continue
        least, best = math.inf, Placement(0, 0, 0, 0, 0, 0, 0, 0)
        if pendants.dart[pendant] < 0:
            stretches = _beside_edge(candidate, rotations, pendants, pendant)
        else:
            stretches = _round_parent(candidate, objective, rotations, pendants, pendant)
        for stretch in stretches:
            for cell in _cells(candidate, rotations, pendants, pendant, stretch):
                placement = _placement(pendants, pendant, stretch, cell)
                draws += 1
                cost = stretch.cost + NOISE * chance[draws % len(chance)]
                cost += estimate(survey, placement, axis, trial) if cost < least else 0.0
                if cost < least:
                    least, best = cost, placement
                    for side in range(4):
                        taken[tried, side] = trial[side]
        assert least < math.inf, "a pendant has no place to go"
        apart = True
        for other in range(tried):
            apart &= _is_apart(taken[tried], taken[other])
        tried += 1
        if apart:
            _attach(lines, coordinate, present, rotations.origin, pendants, pendant, best)
            placed, passed = placed + 1, passed - 1
    return lines, coordinate, present, left[:passed]


@helper
def _is_apart(one: Floats, other: Floats) -> bool:
    gap = max(one[0] - other[2], other[0] - one[2], one[1] - other[3], other[1] - one[3])
    return bool(gap >= 2)


@helper
def _claim(
    candidate: Candidate, rotations: Rotations, pendants: Pendants, pendant: int, claimed: Flags
) -> bool:
    """Whether it has something to hang on. A batch has one pendant for each angle of a parent."""
    above, dart = pendants.parent[pendant], pendants.dart[pendant]
    if above >= 0 and not candidate.present[first_line(candidate.lines, pendants, above)]:
        return False
    if dart < 0:
        return True
    if claimed[dart]:
        return False
    for around in (rotations.following, rotations.previous):
        other = around[dart]
        while other != dart and not candidate.present[_run_of(candidate.lines, rotations, other)]:
            claimed[other], other = True, around[other]
    return True


@helper
def _run_of(lines: GridLines, rotations: Rotations, dart: int) -> int:
    """The run by which a dart leaves its vertex."""
    end = rotations.end[dart]
    return int(lines.first_run[(end + 1) >> 1] - (end & 1))


@helper
def _beside_edge(
    candidate: Candidate, rotations: Rotations, pendants: Pendants, label: int
) -> list[_Stretch]:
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
def _round_parent(
    candidate: Candidate, objective: Objective, rotations: Rotations, pendants: Pendants, child: int
) -> list[_Stretch]:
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
    while other != dart and not candidate.present[_run_of(candidate.lines, rotations, other)]:
        other, steps = int(around[other]), steps + 1
    return other, steps


@helper
def _spans(
    candidate: Candidate, rotations: Rotations, earlier: int, later: int
) -> list[tuple[int, int, int]]:
    """A vertex's sides, clockwise between two darts, each with its lower and its upper bound."""
    lines, coordinate = candidate.lines, candidate.coordinate
    begin, end = _run_of(lines, rotations, earlier), _run_of(lines, rotations, later)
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
def _cells(
    candidate: Candidate, rotations: Rotations, pendants: Pendants, pendant: int, stretch: _Stretch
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
def _placement(pendants: Pendants, pendant: int, stretch: _Stretch, cell: int) -> Placement:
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


@helper
def _attach(
    lines: GridLines,
    coordinate: Ints,
    present: Flags,
    origin: Ints,
    pendants: Pendants,
    pendant: int,
    placement: Placement,
) -> None:
    """Make a pendant a square of 2 in the middle of its magnified cell."""
    base, away, dart = placement.base, placement.away, pendants.dart[pendant]
    along, out = 4 * placement.cell + 2, coordinate[base] + (2 if away < 2 else -2)
    first, count = first_line(lines, pendants, pendant), 3
    if dart < 0:
        for wall in range(3):
            lines.direction[first + wall] = (away - wall) & 3
        lines.tail[first] = lines.head[first + 2] = base
    else:
        run, first, count = first, int(lines.first_side[origin[dart ^ 1]]), 4
        facing = first + ((lines.direction[first] - away - 1) & 3)
        present[run], coordinate[run] = True, along
        lines.direction[run] = away ^ (2 * (dart & 1))
        lines.tail[run], lines.head[run] = (facing, base) if dart & 1 else (base, facing)
    for line in range(first, first + count):  # Clockwise, so the outside is on the left.
        outward = (lines.direction[line] + 1) & 3
        middle = out if outward & 1 == away & 1 else along
        present[line], coordinate[line] = True, middle + (1 if outward < 2 else -1)
