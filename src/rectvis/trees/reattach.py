"""Lift pendant trees and labels out of a candidate, and grow them again where there is space."""

from __future__ import annotations

import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import EDGE_COST, Candidate
from rectvis.compact.one_dimensional import compacted
from rectvis.model.embedding import edge_of_dart
from rectvis.shape.proposals.nearest import fractions
from rectvis.support.arrays import Floats, Ints, ints, inverse, least_in_groups
from rectvis.trees.pendant import Pendant
from rectvis.trees.placements import Placements, seat_costs

SMALLEST_BATCH, LARGEST_BATCH = 5, 150
"""Twigs are seated so many at a time, and each batch costs two squeezes."""
CELLS = 6
"""The most seats that are tried on one stretch of a line."""
CROWDING_COST = 1.5 * EDGE_COST
"""For an edge that leaves its vertex a quarter turn away from its even share. It counts for
more where other edges wait for the same angle."""
NOISE = 0.4 * EDGE_COST
"""Chance breaks ties up to this cost."""
TIE_RANK = 0, 2, 1, 2
"""By an edge's direction: where all else is equal, it is horizontal and reads from the left."""


class _Fans(NamedTuple):
    """Each array is by dart, for those that leave vertices."""

    next: Ints  #: clockwise
    previous: Ints
    run: Ints  #: the one that ends at the vertex


class _Stretch(NamedTuple):
    """A part of a line on which a pendant may sit."""

    base: int
    direction: int  #: away from the base
    ends: tuple[int, int]  #: the lines that bound it
    cost: float


def lifted(candidate: Candidate, pendants: list[Pendant]) -> Candidate:
    present = candidate.present.copy()
    present[[line for pendant in pendants for line in pendant.lines]] = False
    return candidate._replace(present=present)


def reattach(candidate: Candidate, waiting: list[Pendant], random: Random) -> Candidate:
    """Seat the pendants that wait, a batch at a time and the heaviest first."""
    embedding = candidate.problem.embedding
    edge = edge_of_dart(embedding)
    backwards = np.arange(len(edge)) & 1
    run = candidate.lines.first_run[edge + backwards] - backwards
    fans = _Fans(embedding.next_around, inverse(embedding.next_around, len(edge)), ints(run))
    waiting = sorted(waiting, key=lambda pendant: -pendant.load * (1 + random.random()))
    batch = min(max(SMALLEST_BATCH, len(waiting) // 8), LARGEST_BATCH)
    while waiting:
        axis = random.getrandbits(1)
        ready = _ready(candidate, fans, waiting, 2 * batch)
        seats, owner, cost = _seats(candidate, fans, ready)
        estimate, taken = seat_costs(candidate, seats, axis)
        cost += estimate + NOISE * fractions(random, len(cost))
        chosen = _apart(cost, owner, taken)[:batch]
        candidate = compacted(
            _seated(candidate, [ready[at] for at in owner[chosen]], seats, chosen), axis, 2
        )
        waiting = [pendant for pendant in waiting if not candidate.present[pendant.lines[0]]]
    return candidate


def _ready(candidate: Candidate, fans: _Fans, waiting: list[Pendant], most: int) -> list[Pendant]:
    """The first pendants that have something to hang on, one for each angle of a parent."""
    ready: dict[object, Pendant] = {}
    for pendant in waiting:
        if candidate.present[pendant.anchor] and len(ready) < most:
            angle = pendant.dart < 0 or _next_present(candidate, fans, pendant, fans.previous)[:2]
            ready.setdefault((pendant.anchor, angle), pendant)
    return list(ready.values())


def _seats(
    candidate: Candidate, fans: _Fans, ready: list[Pendant]
) -> tuple[Placements, Ints, Floats]:
    """The seats to try, and by seat: its pendant's place in `ready`, and the cost of its direction."""
    rows, costs = [], []
    coordinate = candidate.coordinate
    for owner, pendant in enumerate(ready):
        stretches = (
            _beside_edge(candidate, pendant)
            if pendant.dart < 0
            else _round_vertex(candidate, fans, pendant)
        )
        for base, direction, ends, cost in stretches:
            low, high = sorted(ends, key=coordinate.__getitem__)
            first, cells = int(coordinate[low]), int(coordinate[high] - coordinate[low])
            depth, breadth = pendant.space[direction & 1]
            contact = breadth if pendant.dart < 0 else 0
            tried = min(cells, CELLS)
            for step in range(tried):
                cell = first + step * (cells - 1) // max(tried - 1, 1)
                rows.append((owner, base, direction, cell, low, high, depth, breadth, contact))
                costs.append(cost)
    owners, *columns = ints(rows).T
    return Placements(*columns), owners, np.array(costs, float)


def _beside_edge(candidate: Candidate, label: Pendant) -> Iterator[_Stretch]:
    lines = candidate.lines
    for run in range(lines.first_run[label.edge], lines.first_run[label.edge + 1]):
        ends = lines.tail[run], lines.head[run]
        for turn in (1, 3):
            yield _Stretch(run, (lines.direction[run] + turn) & 3, ends, 0)


def _round_vertex(candidate: Candidate, fans: _Fans, pendant: Pendant) -> Iterator[_Stretch]:
    """The sides of the parent between the two edges that the pendant's edge must lie between."""
    lines = candidate.lines
    run, side, earlier = _next_present(candidate, fans, pendant, fans.previous)
    last_run, last_side, later = _next_present(candidate, fans, pendant, fans.next)
    if run < 0:  # The parent has no edge yet.
        side, run = lines.head[pendant.anchor], pendant.anchor
        last_side, last_run = pendant.anchor, side
    spans = []
    while side != last_side or not _clockwise(candidate, side, run, last_run):
        spans.append((side, (run, lines.head[side])))
        side, run = lines.head[side], side
    spans.append((side, (run, last_run)))
    share = (len(spans) - 1) * earlier / (earlier + later)
    for corners, (side, ends) in enumerate(spans):
        direction = (lines.direction[side] + 1) & 3
        cost = CROWDING_COST * (corners - share) ** 2 * math.sqrt(earlier + later - 1)
        if earlier + later == 2 and len(spans) == 5:  # It continues a chain.
            cost += candidate.objective.kink * (corners - 2) ** 2
        to_target = direction ^ (2 * (pendant.dart & 1))
        cost += candidate.objective.unlike[pendant.edge, to_target] + NOISE * TIE_RANK[to_target]
        yield _Stretch(side, direction, ends, cost)


def _next_present(
    candidate: Candidate, fans: _Fans, pendant: Pendant, around: Ints
) -> tuple[int, int, int]:
    """The run and side of the nearest edge that is present, and how many edges away it is."""
    lines = candidate.lines
    dart, steps = around[pendant.dart], 1
    while dart != pendant.dart:
        run = fans.run[dart]
        if candidate.present[run]:
            return run, (lines.head if dart & 1 else lines.tail)[run], steps
        dart, steps = around[dart], steps + 1
    return -1, -1, steps


def _clockwise(candidate: Candidate, side: int, first: int, second: int) -> bool:
    """Whether a side meets one line strictly before another."""
    ahead = candidate.coordinate[second] - candidate.coordinate[first]
    return bool(ahead > 0 if candidate.lines.direction[side] < 2 else ahead < 0)


def _apart(cost: Floats, owner: Ints, taken: Floats) -> Ints:
    """The best seat of each pendant, unless it could interfere with that of an earlier pendant."""
    best = least_in_groups(owner, cost)
    low, high = taken[:, 0, best] - 1, taken[:, 1, best] + 1
    clash = ((low[:, :, None] < high[:, None]) & (high[:, :, None] > low[:, None])).all(axis=0)
    return ints(best[~np.tril(clash, -1).any(axis=1)])


def _seated(
    candidate: Candidate, pendants: list[Pendant], seats: Placements, chosen: Ints
) -> Candidate:
    """Magnify the candidate four times, and put each pendant into the middle of its cell."""
    lines, present = candidate.lines, candidate.present.copy()
    coordinate = 4 * candidate.coordinate * present
    direction, tail, head = lines.direction.copy(), lines.tail.copy(), lines.head.copy()
    for pendant, seat in zip(pendants, chosen, strict=True):
        base, away = seats.base[seat], seats.direction[seat]
        middle = [4 * seats.cell[seat] + 2] * 2
        middle[away & 1] = coordinate[base] + (2 if away < 2 else -2)
        present[pendant.lines] = True
        if pendant.dart < 0:
            boundary = pendant.lines
            direction[boundary] = (away - np.arange(3)) & 3
            tail[boundary[0]] = head[boundary[2]] = base
        else:
            run, *boundary = pendant.lines
            facing = next(side for side in boundary if direction[side] == (away + 1) & 3)
            coordinate[run] = middle[~away & 1]
            direction[run] = away ^ (2 * (pendant.dart & 1))
            tail[run], head[run] = (facing, base) if pendant.dart & 1 else (base, facing)
        for line in boundary:  # Clockwise, so the outside is on the left.
            outward = (direction[line] + 1) & 3
            coordinate[line] = middle[outward & 1] + (1 if outward < 2 else -1)
    lines = lines._replace(direction=direction, tail=tail, head=head)
    return candidate._replace(lines=lines, coordinate=coordinate, present=present)
