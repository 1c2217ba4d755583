"""Lift pendant trees and labels out of a draft, and grow them again where there is space."""

from __future__ import annotations

import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.compact.draft import EDGE_COST, Draft
from rectvis.compact.reshape import fractions
from rectvis.compact.seats import Seats, seat_costs
from rectvis.compact.squeeze import settle
from rectvis.compact.twigs import Twig
from rectvis.model.embedding import edge_of_dart
from rectvis.support.arrays import Floats, Ints, ints, inverse, least_in_groups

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
"""By an edge's heading: where all else is equal, it is horizontal and reads from the left."""


class _Fans(NamedTuple):
    """Each array is by dart, for those that leave vertices."""

    next: Ints  #: clockwise
    previous: Ints
    run: Ints  #: the one that ends at the vertex


class _Stretch(NamedTuple):
    """A part of a line on which a twig may sit."""

    base: int
    heading: int  #: away from the base
    ends: tuple[int, int]  #: the lines that bound it
    cost: float


def lifted(draft: Draft, twigs: list[Twig]) -> Draft:
    present = draft.present.copy()
    present[[line for twig in twigs for line in twig.lines]] = False
    return draft._replace(present=present)


def regrow(draft: Draft, waiting: list[Twig], random: Random) -> Draft:
    """Seat the twigs that wait, a batch at a time and the heaviest first."""
    embedding = draft.plan.embedding
    edge = edge_of_dart(embedding)
    backwards = np.arange(len(edge)) & 1
    run = draft.lines.first_run[edge + backwards] - backwards
    fans = _Fans(embedding.next_around, inverse(embedding.next_around, len(edge)), ints(run))
    waiting = sorted(waiting, key=lambda twig: -twig.load * (1 + random.random()))
    batch = min(max(SMALLEST_BATCH, len(waiting) // 8), LARGEST_BATCH)
    while waiting:
        axis = random.getrandbits(1)
        ready = _ready(draft, fans, waiting, 2 * batch)
        seats, owner, cost = _seats(draft, fans, ready)
        estimate, taken = seat_costs(draft, seats, axis)
        cost += estimate + NOISE * fractions(random, len(cost))
        chosen = _apart(cost, owner, taken)[:batch]
        draft = settle(_seated(draft, [ready[at] for at in owner[chosen]], seats, chosen), axis, 2)
        waiting = [twig for twig in waiting if not draft.present[twig.lines[0]]]
    return draft


def _ready(draft: Draft, fans: _Fans, waiting: list[Twig], most: int) -> list[Twig]:
    """The first twigs that have something to hang on, one for each angle of a parent."""
    ready: dict[object, Twig] = {}
    for twig in waiting:
        if draft.present[twig.anchor] and len(ready) < most:
            angle = twig.dart < 0 or _next_present(draft, fans, twig, fans.previous)[:2]
            ready.setdefault((twig.anchor, angle), twig)
    return list(ready.values())


def _seats(draft: Draft, fans: _Fans, ready: list[Twig]) -> tuple[Seats, Ints, Floats]:
    """The seats to try, and by seat: its twig's place in `ready`, and the cost of its heading."""
    rows, costs = [], []
    coordinate = draft.coordinate
    for owner, twig in enumerate(ready):
        stretches = _beside_edge(draft, twig) if twig.dart < 0 else _round_vertex(draft, fans, twig)
        for base, heading, ends, cost in stretches:
            low, high = sorted(ends, key=coordinate.__getitem__)
            first, cells = int(coordinate[low]), int(coordinate[high] - coordinate[low])
            depth, breadth = twig.space[heading & 1]
            contact = breadth if twig.dart < 0 else 0
            tried = min(cells, CELLS)
            for step in range(tried):
                cell = first + step * (cells - 1) // max(tried - 1, 1)
                rows.append((owner, base, heading, cell, low, high, depth, breadth, contact))
                costs.append(cost)
    owners, *columns = ints(rows).T
    return Seats(*columns), owners, np.array(costs, float)


def _beside_edge(draft: Draft, label: Twig) -> Iterator[_Stretch]:
    lines = draft.lines
    for run in range(lines.first_run[label.edge], lines.first_run[label.edge + 1]):
        ends = lines.tail[run], lines.head[run]
        for turn in (1, 3):
            yield _Stretch(run, (lines.heading[run] + turn) & 3, ends, 0)


def _round_vertex(draft: Draft, fans: _Fans, twig: Twig) -> Iterator[_Stretch]:
    """The sides of the parent between the two edges that the twig's edge must lie between."""
    lines = draft.lines
    run, side, earlier = _next_present(draft, fans, twig, fans.previous)
    last_run, last_side, later = _next_present(draft, fans, twig, fans.next)
    if run < 0:  # The parent has no edge yet.
        side, run = lines.head[twig.anchor], twig.anchor
        last_side, last_run = twig.anchor, side
    spans = []
    while side != last_side or not _clockwise(draft, side, run, last_run):
        spans.append((side, (run, lines.head[side])))
        side, run = lines.head[side], side
    spans.append((side, (run, last_run)))
    share = (len(spans) - 1) * earlier / (earlier + later)
    for corners, (side, ends) in enumerate(spans):
        heading = (lines.heading[side] + 1) & 3
        cost = CROWDING_COST * (corners - share) ** 2 * math.sqrt(earlier + later - 1)
        if earlier + later == 2 and len(spans) == 5:  # It continues a chain.
            cost += draft.goal.kink * (corners - 2) ** 2
        to_target = heading ^ (2 * (twig.dart & 1))
        cost += draft.goal.unlike[twig.edge, to_target] + NOISE * TIE_RANK[to_target]
        yield _Stretch(side, heading, ends, cost)


def _next_present(draft: Draft, fans: _Fans, twig: Twig, around: Ints) -> tuple[int, int, int]:
    """The run and side of the nearest edge that is present, and how many edges away it is."""
    lines = draft.lines
    dart, steps = around[twig.dart], 1
    while dart != twig.dart:
        run = fans.run[dart]
        if draft.present[run]:
            return run, (lines.head if dart & 1 else lines.tail)[run], steps
        dart, steps = around[dart], steps + 1
    return -1, -1, steps


def _clockwise(draft: Draft, side: int, first: int, second: int) -> bool:
    """Whether a side meets one line strictly before another."""
    ahead = draft.coordinate[second] - draft.coordinate[first]
    return bool(ahead > 0 if draft.lines.heading[side] < 2 else ahead < 0)


def _apart(cost: Floats, owner: Ints, taken: Floats) -> Ints:
    """The best seat of each twig, unless it could interfere with that of an earlier twig."""
    best = least_in_groups(owner, cost)
    low, high = taken[:, 0, best] - 1, taken[:, 1, best] + 1
    clash = ((low[:, :, None] < high[:, None]) & (high[:, :, None] > low[:, None])).all(axis=0)
    return ints(best[~np.tril(clash, -1).any(axis=1)])


def _seated(draft: Draft, twigs: list[Twig], seats: Seats, chosen: Ints) -> Draft:
    """Magnify the draft four times, and put each twig into the middle of its cell."""
    lines, present = draft.lines, draft.present.copy()
    coordinate = 4 * draft.coordinate * present
    heading, tail, head = lines.heading.copy(), lines.tail.copy(), lines.head.copy()
    for twig, seat in zip(twigs, chosen, strict=True):
        base, away = seats.base[seat], seats.heading[seat]
        middle = [4 * seats.cell[seat] + 2] * 2
        middle[away & 1] = coordinate[base] + (2 if away < 2 else -2)
        present[twig.lines] = True
        if twig.dart < 0:
            boundary = twig.lines
            heading[boundary] = (away - np.arange(3)) & 3
            tail[boundary[0]] = head[boundary[2]] = base
        else:
            run, *boundary = twig.lines
            facing = next(side for side in boundary if heading[side] == (away + 1) & 3)
            coordinate[run] = middle[~away & 1]
            heading[run] = away ^ (2 * (twig.dart & 1))
            tail[run], head[run] = (facing, base) if twig.dart & 1 else (base, facing)
        for line in boundary:  # Clockwise, so the outside is on the left.
            outward = (heading[line] + 1) & 3
            coordinate[line] = middle[outward & 1] + (1 if outward < 2 else -1)
    lines = lines._replace(heading=heading, tail=tail, head=head)
    return draft._replace(lines=lines, coordinate=coordinate, present=present)
