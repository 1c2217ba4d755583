"""Put lifted pendant trees and labels back into a candidate, where there is space."""

from __future__ import annotations

import math
from random import Random

import numpy as np

from rectvis.compact.candidate import Candidate, with_lines
from rectvis.compact.cost import Objective
from rectvis.compact.lines import GridLines
from rectvis.compact.one_dimensional import clearances, compacted
from rectvis.compact.split import Component
from rectvis.support.arrays import Flags, Floats, Ints, ints
from rectvis.support.chance import fractions
from rectvis.support.kernel import helper, kernel
from rectvis.trees.pendant import Pendants, first_line
from rectvis.trees.placements import Placement, estimate, free_space_of
from rectvis.trees.stretches import (
    Rotations,
    beside_edge,
    cells_on,
    placement_at,
    round_parent,
    run_of,
)
from rectvis.trees.tuning import (
    LARGEST_BATCH,
    NOISE,
    SMALLEST_BATCH,
)

_CHANCES = 61
"""Random numbers for one batch, which are used round and round."""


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
    old, free_space = candidate.lines, free_space_of(candidate, objective, before, after)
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
            stretches = beside_edge(candidate, rotations, pendants, pendant)
        else:
            stretches = round_parent(candidate, objective, rotations, pendants, pendant)
        for stretch in stretches:
            for cell in cells_on(candidate, rotations, pendants, pendant, stretch):
                placement = placement_at(pendants, pendant, stretch, cell)
                draws += 1
                cost = stretch.cost + NOISE * chance[draws % len(chance)]
                cost += estimate(free_space, placement, axis, trial) if cost < least else 0.0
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
        while other != dart and not candidate.present[run_of(candidate.lines, rotations, other)]:
            claimed[other], other = True, around[other]
    return True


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
