"""Turn edges until boxes can be small and each face's opposite sides want the same length.

Edges that cross, directly or through others, form a *bundle* that can only turn as a whole. To
turn it left, each of its ends takes the corner on its left round to its right. The search is
simulated annealing, on an energy that stands in for the cost of the finished drawing.
"""

from __future__ import annotations

from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.compact.problem import Problem
from rectvis.model.embedding import of_twins
from rectvis.shape.proposals.nearest import fractions
from rectvis.support.arrays import Floats, Ints, grouped, ints, inverse
from rectvis.support.groups import connected_groups
from rectvis.support.kernel import helper, kernel
from rectvis.trees.pendant import HUB_DEGREE

# Lengths are in pitches: the mean size of a box and its gap.
ANGLE_ENERGY = 0.15
"""Times the square of the corners in an angle."""
FLAT_ENERGY = 3.0
"""For an angle without corners."""
STRETCH_ENERGY = 2.0
"""Times the length by which the edges on its sides stretch a box."""
SWELL_ENERGY = 2.0
"""Times the product of its stretches along both axes."""
IMBALANCE_ENERGY = 1.0
MOST_BUNDLES = 8
"""The most bundles that turn in one move."""


class _Angles(NamedTuple):
    """Each array is by dart."""

    vertex: Ints  #: that it leaves, or -1 at a crossing
    following: Ints  #: clockwise
    previous: Ints
    face: Ints
    corners: Ints
    direction: Ints


class _Bundles(NamedTuple):
    of_dart: Ints
    start: Ints  #: by bundle, and one more: its run in `darts`
    darts: Ints
    turning: Ints  #: those in the present move
    joined: Ints  #: by bundle: the last move that it was in


class _Energies(NamedTuple):
    """These are tables, flattened."""

    leaving: Floats  #: by dart and direction: an energy
    stiffness: Floats  #: by face: the energy of an imbalance of one pitch
    reach: Floats  #: by dart and axis: the length that its half of the piece wants
    breadth: Floats  #: by axis: what an edge along it takes of the side that it ends on
    imbalance: Floats  #: by face and axis: how far its walk is from closing at those lengths
    stretch: Floats  #: by vertex and direction: by how much the edges on that side overfill it


def annealed(
    problem: Problem, leaving: Floats, sweeps: int, heat: float, random: Random
) -> Problem:
    """`leaving` gives, by dart and direction, an energy for leaving that way."""
    embedding, face = problem.embedding, problem.faces.of_dart
    angles = _Angles(
        ints(np.where(embedding.origin < embedding.vertex_count, embedding.origin, -1)),
        embedding.next_around,
        inverse(embedding.next_around, len(face)),
        face,
        problem.shape.corners.copy(),
        problem.direction.copy(),
    )
    bundles = _bundles(angles)
    # A bridge has one face on both sides, so nothing but a crowded end would ever cool it.
    at_hub = np.bincount(embedding.origin)[embedding.origin] >= HUB_DEGREE
    movable = np.flatnonzero(np.bincount(bundles.of_dart, at_hub | (face != of_twins(face))))
    steps = sweeps * len(movable)
    moves = ints(2 * movable[ints(fractions(random, steps) * len(movable))])
    moves += fractions(random, steps) < 0.5
    allowance = -np.linspace(heat, 0, steps) * np.log1p(-fractions(random, steps))
    _anneal(angles, bundles, _energies(problem, leaving), moves, allowance.round(3) + 1e-6)
    return problem._replace(
        shape=problem.shape._replace(corners=angles.corners), direction=angles.direction
    )


def _bundles(angles: _Angles) -> _Bundles:
    crossed = np.flatnonzero(angles.vertex < 0)
    pairs = np.column_stack([crossed, angles.following[crossed]]) >> 1
    of_piece, count = connected_groups(len(angles.vertex) // 2, ints(pairs.ravel()))
    of_dart = np.repeat(of_piece, 2)
    return _Bundles(
        of_dart,
        *grouped(of_dart),
        np.empty(MOST_BUNDLES, np.int32),
        np.full(count, -1, np.int32),
    )


def _energies(problem: Problem, leaving: Floats) -> _Energies:
    origin, face, direction = problem.embedding.origin, problem.faces.of_dart, problem.direction
    darts, axis = np.arange(len(face)), direction & 1
    usual = problem.boxes.mean(axis=0) + 1
    size = np.ones((problem.embedding.node_count, 2))
    size[: len(problem.boxes)] = problem.boxes + 1
    pitch = usual.mean()

    reach = size[origin] / 2
    np.add.at(reach, problem.spaces.dart, problem.spaces.size + 1)
    step = reach[darts, axis] * (1 - (direction & 2))
    imbalance = np.zeros((len(problem.faces.dart), 2))
    np.add.at(imbalance, (face, axis), step)
    np.add.at(imbalance, (of_twins(face), axis), -step)
    stiffness = IMBALANCE_ENERGY / (1 + np.bincount(face, face != of_twins(face)))

    stretch = np.tile(3 - (size + usual)[:, ::-1], 2)
    np.add.at(stretch, (origin, direction), usual[1 - axis])
    lengths = (table.ravel() / pitch for table in (reach, usual[::-1], imbalance, stretch))
    return _Energies(leaving.ravel(), stiffness, *lengths)


@kernel(in_place=True)
def _anneal(
    angles: _Angles, bundles: _Bundles, energies: _Energies, moves: Ints, allowance: Floats
) -> None:
    """A move is twice a bundle, plus one for a turn to the right."""
    for step in range(len(moves)):
        bundles.turning[0], sign = moves[step] >> 1, -1 if moves[step] & 1 else 1
        bundles.joined[moves[step] >> 1] = step
        count = _gather(angles, bundles, sign, step)
        if count and _turn(angles, bundles, energies, count, sign) > allowance[step]:
            _turn(angles, bundles, energies, count, -sign)


@helper
def _gather(angles: _Angles, bundles: _Bundles, sign: int, step: int) -> int:
    """Add the bundles that must turn with the first. Gives their number, or 0 if too many."""
    vertex, following, previous, _, corners, _ = angles
    of_dart, start, darts, turning, joined = bundles
    count, done = 1, 0
    while done < count:
        for at in range(start[turning[done]], start[turning[done] + 1]):
            dart = darts[at]
            if vertex[dart] < 0:
                continue
            for other, angle, loses in (
                (previous[dart], corners[dart], sign > 0),
                (following[dart], corners[following[dart]], sign < 0),
            ):
                if (angle < 0 or (loses and angle == 0)) and joined[of_dart[other]] != step:
                    if count == MOST_BUNDLES:
                        return 0
                    joined[of_dart[other]], turning[count] = step, of_dart[other]
                    count += 1
        done += 1
    return count


@helper
def _turn(angles: _Angles, bundles: _Bundles, energies: _Energies, count: int, sign: int) -> float:
    """Turn the gathered bundles, to the left if the sign is 1. Gives the rise in energy."""
    vertex, following, _, face, corners, direction = angles
    leaving, stiffness, reach, breadth, imbalance, stretch = energies
    rise = 0.0
    for gathered in range(count):
        bundle = bundles.turning[gathered]
        for at in range(bundles.start[bundle], bundles.start[bundle + 1]):
            dart = bundles.darts[at]
            old = direction[dart]
            direction[dart] = new = (old + sign) & 3
            left, right = face[dart], face[dart ^ 1]
            for way in (old ^ 2, new):
                axis = way & 1
                shift = reach[2 * dart + axis] * (1 - (way & 2))
                rise += stiffness[left] * shift * (shift + 2 * imbalance[2 * left + axis])
                imbalance[2 * left + axis] += shift
                rise += stiffness[right] * shift * (shift - 2 * imbalance[2 * right + axis])
                imbalance[2 * right + axis] -= shift
            if vertex[dart] >= 0:
                rise += leaving[4 * dart + new] - leaving[4 * dart + old]
                rise += _add_corner(corners, dart, -sign)
                rise += _add_corner(corners, following[dart], sign)
                rise -= _box_energy(stretch, 4 * vertex[dart])
                stretch[4 * vertex[dart] + old] -= breadth[old & 1]
                stretch[4 * vertex[dart] + new] += breadth[new & 1]
                rise += _box_energy(stretch, 4 * vertex[dart])
    return rise


@helper
def _add_corner(corners: Ints, dart: int, change: int) -> float:
    old = corners[dart]
    corners[dart] = new = old + change
    flat = FLAT_ENERGY if new == 0 else -FLAT_ENERGY if old == 0 else 0.0
    return ANGLE_ENERGY * change * (old + new) + flat


@helper
def _box_energy(stretch: Floats, at: int) -> float:
    higher = max(0.0, stretch[at], stretch[at + 2])
    wider = max(0.0, stretch[at + 1], stretch[at + 3])
    return STRETCH_ENERGY * (higher + wider) + SWELL_ENERGY * higher * wider
