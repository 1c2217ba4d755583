"""Turn edges until each face's opposite sides want about the same length.

Edges that cross, directly or through others, form a *bundle* that can only turn as a whole. To
turn it left, each of its ends takes the corner on its left round to its right. The search is
simulated annealing, on an energy that stands in for the cost of the finished drawing.
"""

from __future__ import annotations

from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.model.arrays import Floats, Ints, ints, inverse, starts_of
from rectvis.model.embedding import twin
from rectvis.model.groups import connected_groups
from rectvis.model.kernel import helper, kernel
from rectvis.place.plan import Plan
from rectvis.place.reshape import fractions

FLAT_ENERGY = 6.0
"""Of an angle without corners. An angle's energy also grows with the square of its corners."""
ANGLE_ENERGY = 0.15
IMBALANCE_ENERGY = 1.0
MOST_BUNDLES = 8
"""The most bundles that turn in one move."""


class _Bundles(NamedTuple):
    of_dart: Ints
    start: Ints  #: by bundle, and one more: its run in `darts`
    darts: Ints
    previous_around: Ints  #: by dart


class _Energies(NamedTuple):
    reach: Floats  #: by dart and axis: the length that its half of the piece wants
    stiffness: Floats  #: by face: the energy of an imbalance of one unit
    imbalance: Floats  #: by face and axis: how far its walk is from closing at those lengths
    directions: Floats  #: by dart and heading


def annealed(plan: Plan, directions: Floats, sweeps: int, heat: float, random: Random) -> Plan:
    """`directions` gives, by dart and heading, an energy for leaving that way."""
    bundles = _bundles(plan)
    # A bridge has the same face on both sides, so nothing would ever cool it.
    face = plan.faces.of_dart
    movable = bundles.of_dart[::2][face[::2] != face[1::2]]
    movable = np.flatnonzero(np.bincount(movable))
    steps = sweeps * len(movable)
    moves = ints(2 * movable[ints(fractions(random, steps) * len(movable))])
    moves += fractions(random, steps) < 0.5
    allowance = -np.linspace(heat, 0, steps) * np.log1p(-fractions(random, steps))
    shape = plan.shape._replace(corners=plan.shape.corners.copy())
    plan = plan._replace(shape=shape, heading=plan.heading.copy())
    _anneal(plan, bundles, _energies(plan, directions), moves, allowance.round(3))
    return plan


def _bundles(plan: Plan) -> _Bundles:
    embedding = plan.embedding
    crossed = np.flatnonzero(embedding.origin >= embedding.vertex_count)
    pairs = np.column_stack([crossed, embedding.next_around[crossed]]) >> 1
    of_piece, _ = connected_groups(len(plan.shape.bends), ints(pairs.ravel()))
    of_dart = np.repeat(of_piece, 2)
    return _Bundles(
        of_dart,
        starts_of(np.bincount(of_dart)),
        ints(np.argsort(of_dart, kind="stable")),
        inverse(embedding.next_around, len(of_dart)),
    )


def _energies(plan: Plan, directions: Floats) -> _Energies:
    embedding, face = plan.embedding, plan.faces.of_dart
    size = np.zeros((embedding.node_count, 2))
    size[: embedding.vertex_count] = plan.boxes
    reach = (size[embedding.origin] + 1) / 2
    np.add.at(reach, plan.rooms.dart, plan.rooms.size + 1)
    reach /= plan.boxes.mean() + 1
    darts, axis = np.arange(len(face)), plan.heading & 1
    step = reach[darts, axis] * (1 - (plan.heading & 2))
    imbalance = np.zeros((len(plan.faces.dart), 2))
    np.add.at(imbalance, (face, axis), step)
    np.add.at(imbalance, (face[darts ^ 1], axis), -step)
    stiffness = IMBALANCE_ENERGY / (1 + np.bincount(face, face != face[darts ^ 1]))
    return _Energies(reach, stiffness, imbalance, directions)


@kernel
def _anneal(
    plan: Plan, bundles: _Bundles, energies: _Energies, moves: Ints, allowance: Floats
) -> None:
    """A move is twice a bundle, plus one for a turn to the right."""
    turning = np.empty(MOST_BUNDLES, np.int32)
    joined = np.full(len(bundles.start), -1, np.int32)
    for step in range(len(moves)):
        turning[0], sign = moves[step] >> 1, -1 if moves[step] & 1 else 1
        joined[turning[0]] = step
        count = _gather(plan, bundles, turning, sign, joined)
        if _turn(plan, bundles, energies, turning[:count], sign) > allowance[step] + 1e-6:
            _turn(plan, bundles, energies, turning[:count], -sign)


@helper
def _gather(plan: Plan, bundles: _Bundles, turning: Ints, sign: int, joined: Ints) -> int:
    """Add the bundles that must turn with the first. Gives their number, or 0 if too many."""
    origin, next_around = plan.embedding.origin, plan.embedding.next_around
    corners = plan.shape.corners
    of_dart, start, darts, previous_around = bundles
    mark, count, done = joined[turning[0]], 1, 0
    while done < count:
        for dart in darts[start[turning[done]] : start[turning[done] + 1]]:
            if origin[dart] >= plan.embedding.vertex_count:
                continue
            following = next_around[dart]
            for other, angle, loses in (
                (previous_around[dart], corners[dart], sign > 0),
                (following, corners[following], sign < 0),
            ):
                if (angle < 0 or (loses and angle == 0)) and joined[of_dart[other]] != mark:
                    if count == MOST_BUNDLES:
                        return 0
                    joined[of_dart[other]], turning[count] = mark, of_dart[other]
                    count += 1
        done += 1
    return count


@helper
def _turn(plan: Plan, bundles: _Bundles, energies: _Energies, turning: Ints, sign: int) -> float:
    """Turn these bundles, to the left if the sign is 1. Gives the rise in energy."""
    origin, next_around = plan.embedding.origin, plan.embedding.next_around
    corners, heading, face = plan.shape.corners, plan.heading, plan.faces.of_dart
    reach, stiffness, imbalance, directions = energies
    rise = 0.0
    for bundle in turning:
        for dart in bundles.darts[bundles.start[bundle] : bundles.start[bundle + 1]]:
            old = int(heading[dart])
            heading[dart] = new = (old + sign) & 3
            rise += directions[dart, new] - directions[dart, old]
            left, right = face[dart], face[twin(dart)]
            for way in (old ^ 2, new):
                axis = way & 1
                shift = reach[dart, axis] * (1 - (way & 2))
                rise += stiffness[left] * shift * (shift + 2 * imbalance[left, axis])
                imbalance[left, axis] += shift
                rise += stiffness[right] * shift * (shift - 2 * imbalance[right, axis])
                imbalance[right, axis] -= shift
            if origin[dart] < plan.embedding.vertex_count:
                rise += _add_corner(corners, dart, -sign)
                rise += _add_corner(corners, next_around[dart], sign)
    return rise


@helper
def _add_corner(corners: Ints, dart: int, change: int) -> float:
    old = int(corners[dart])
    corners[dart] = new = old + change
    return ANGLE_ENERGY * (new * new - old * old) + FLAT_ENERGY * (int(new == 0) - int(old == 0))
