"""Turn edges until boxes can be small and each face's opposite sides want the same length.

Edges that cross, directly or through others, form a *bundle* that can only turn as a whole. To
turn it left, each of its ends takes the corner on its left round to its right. A border bends
instead of joining bundles. The search is simulated annealing, on an energy that stands in for the
cost of the finished drawing.
"""

from __future__ import annotations

from random import Random
from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, Faces, edge_of_dart, of_twins
from rectvis.model.shape import Shape
from rectvis.shape.constraints import Constraints
from rectvis.shape.tuning import (
    ANGLE_ENERGY,
    FLAT_ENERGY,
    HUB_DEGREE,
    IMBALANCE_ENERGY,
    MOST_BUNDLES,
    STRETCH_ENERGY,
    SWELL_ENERGY,
)
from rectvis.support.arrays import Floats, FloatTable, Ints, grouped, ints, inverse
from rectvis.support.chance import fractions
from rectvis.support.groups import connected_groups
from rectvis.support.kernel import helper, kernel


class _Darts(NamedTuple):
    """Each array is by dart."""

    vertex: Ints  #: that it leaves, or -1 at a crossing
    following: Ints  #: clockwise
    previous: Ints
    face: Ints
    allowed: Ints


class _Bundles(NamedTuple):
    of_dart: Ints
    start: Ints  #: by bundle, and one more: its run in `darts`
    darts: Ints
    movable: Ints  #: the bundles that a move may begin with


class _Lengths(NamedTuple):
    """In pitches: the mean size of a box and its gap."""

    stiffness: Floats  #: by face: the energy of an imbalance of one pitch
    reach: FloatTable  #: by dart and axis: the length that its half of the piece wants
    breadth: Floats  #: by axis: what an edge along it takes of the side that it ends on
    spare: FloatTable  #: by vertex and axis: the room for edges along it on each side
    box: FloatTable  #: by vertex and axis: its least size


class Landscape(NamedTuple):
    """All that annealing knows of an embedding, whatever its shape."""

    darts: _Darts
    bundles: _Bundles
    lengths: _Lengths


class _State(NamedTuple):
    shape: Shape
    leaving: FloatTable  #: by dart and direction: an energy
    imbalance: FloatTable  #: by face and axis: how far its walk is from closing
    stretch: FloatTable  #: by vertex and direction: by how much the edges on that side overfill it
    turning: Ints  #: the bundles in the present move
    joined: Ints  #: by bundle: the last move that it was in


def landscape_of(
    embedding: Embedding, faces: Faces, constraints: Constraints, boxes: Ints, beside: FloatTable
) -> Landscape:
    """`beside` is by dart and axis: the length that labels on its left take."""
    origin, following, face = embedding.origin, embedding.next_around, faces.of_dart
    every, on_border = np.arange(len(face)), constraints.border[edge_of_dart(embedding)]
    vertex = ints(np.where(origin < embedding.vertex_count, origin, -1))
    darts = _Darts(vertex, following, inverse(following, len(face)), face, constraints.allowed)
    pairs = [every, every ^ ~on_border, every, np.where(vertex < 0, following, every)]
    bundle, _ = connected_groups(len(face), ints(np.column_stack(pairs).ravel()))
    # A bridge has one face on both sides, so nothing but a crowded end would ever cool it.
    on_cycle, at_hub = face != of_twins(face), np.bincount(origin)[origin] >= HUB_DEGREE
    movable = ints(np.flatnonzero(np.bincount(bundle, on_cycle | at_hub)))

    size = np.ones((embedding.node_count, 2))
    size[: len(boxes)] += boxes
    usual = size[: len(boxes)].mean(axis=0)
    lengths = size[origin] / 2 + beside, usual[::-1], (size + usual - 3)[:, ::-1], size
    stiffness = IMBALANCE_ENERGY / (1 + np.bincount(face, on_cycle))
    in_pitches = (np.ascontiguousarray(length / usual.mean()) for length in lengths)
    return Landscape(
        darts, _Bundles(bundle, *grouped(bundle), movable), _Lengths(stiffness, *in_pitches)
    )


def annealed(
    landscape: Landscape,
    shape: Shape,
    leaving: FloatTable,
    sweeps: int,
    heat: float,
    random: Random,
) -> Shape:
    """`leaving` gives, by dart and direction, an energy for leaving that way."""
    shape = Shape(*(array.copy() for array in shape))
    chance = fractions(random, 2 * sweeps * len(landscape.bundles.movable))
    _anneal(landscape, shape, leaving, float(heat), chance)
    return shape


@kernel
def _anneal(
    landscape: Landscape, shape: Shape, leaving: FloatTable, heat: float, chance: Floats
) -> None:
    """Each step takes two numbers of `chance`: one for its move, one for the rise that it bears."""
    darts, bundles, lengths = landscape
    state = _State(
        shape,
        leaving,
        np.zeros((len(lengths.stiffness), 2)),
        np.zeros((len(lengths.spare), 4)),
        np.empty(MOST_BUNDLES, np.int32),
        np.full(len(bundles.start), -1, np.int32),
    )
    for dart, direction in enumerate(shape.direction):
        axis = direction & 1
        shift = lengths.reach[dart, axis] * (1 - (direction & 2))
        state.imbalance[darts.face[dart], axis] += shift
        state.imbalance[darts.face[dart ^ 1], axis] -= shift
        if darts.vertex[dart] >= 0:
            state.stretch[darts.vertex[dart], direction] += lengths.breadth[axis]
    for vertex in range(len(lengths.spare)):
        for direction in range(4):
            state.stretch[vertex, direction] -= lengths.spare[vertex, direction & 1]

    steps = len(chance) // 2
    for step in range(steps):
        move = int(2 * len(bundles.movable) * chance[2 * step])
        first, sign = bundles.movable[move >> 1], 1 - 2 * (move & 1)
        state.turning[0], state.joined[first] = first, step
        count = _gather(darts, bundles, state, sign, step)
        # Nearly the usual exponential, in arithmetic that is the same on every machine.
        luck = chance[2 * step + 1]
        borne = heat * (1 - step / steps) * luck / (1 - 0.75 * luck) + 1e-6
        if count and _turn(landscape, state, count, sign) > borne:
            _turn(landscape, state, count, -sign)


@helper
def _gather(darts: _Darts, bundles: _Bundles, state: _State, sign: int, step: int) -> int:
    """Add the bundles that must turn with the first. Gives their number, or 0 if they cannot."""
    corners, bends, direction = state.shape
    count, done = 1, 0
    while done < count:
        for at in range(bundles.start[state.turning[done]], bundles.start[state.turning[done] + 1]):
            dart = bundles.darts[at]
            if not darts.allowed[dart] >> ((direction[dart] + sign) & 3) & 1:
                return 0
            on_left, on_right = corners[dart], corners[darts.following[dart]]
            at_box, bends_left = darts.vertex[dart] >= 0, (sign > 0) == (dart & 1 == 1)
            for other, dragged in (
                (darts.previous[dart], at_box and on_left < int(sign > 0)),
                (darts.following[dart], at_box and on_right < int(sign < 0)),
                (np.int32(dart ^ 1), bends_left and bends[dart >> 1] == 0),
            ):
                if dragged and state.joined[bundles.of_dart[other]] != step:
                    if count == MOST_BUNDLES:
                        return 0
                    state.turning[count] = bundles.of_dart[other]
                    state.joined[bundles.of_dart[other]] = step
                    count += 1
        done += 1
    return count


@helper
def _turn(landscape: Landscape, state: _State, count: int, sign: int) -> float:
    """Turn the gathered bundles, to the left if the sign is 1. Gives the rise in energy."""
    darts, bundles, (stiffness, reach, breadth, _, box) = landscape
    (corners, bends, direction), leaving, imbalance, stretch, turning, _ = state
    rise = 0.0
    for gathered in range(count):
        for at in range(bundles.start[turning[gathered]], bundles.start[turning[gathered] + 1]):
            dart = bundles.darts[at]
            old, vertex = direction[dart], darts.vertex[dart]
            direction[dart] = new = (old + sign) & 3
            bends[dart >> 1] += sign if dart & 1 else -sign
            left, right = darts.face[dart], darts.face[dart ^ 1]
            for way in (old ^ 2, new):
                axis = way & 1
                shift = reach[dart, axis] * (1 - (way & 2))
                rise += stiffness[left] * shift * (shift + 2 * imbalance[left, axis])
                imbalance[left, axis] += shift
                rise += stiffness[right] * shift * (shift - 2 * imbalance[right, axis])
                imbalance[right, axis] -= shift
            if vertex >= 0:
                rise += leaving[dart, new] - leaving[dart, old]
                rise += _add_corner(corners, dart, -sign)
                rise += _add_corner(corners, darts.following[dart], sign)
                rise -= _box_energy(stretch, box, vertex)
                stretch[vertex, old] -= breadth[old & 1]
                stretch[vertex, new] += breadth[new & 1]
                rise += _box_energy(stretch, box, vertex)
    return rise


@helper
def _add_corner(corners: Ints, dart: int, change: int) -> float:
    old = corners[dart]
    corners[dart] = new = old + change
    flat = FLAT_ENERGY if new == 0 else -FLAT_ENERGY if old == 0 else 0.0
    return ANGLE_ENERGY * change * (old + new) + flat


@helper
def _box_energy(stretch: FloatTable, box: FloatTable, vertex: int) -> float:
    higher = max(0.0, stretch[vertex, 0], stretch[vertex, 2])
    wider = max(0.0, stretch[vertex, 1], stretch[vertex, 3])
    added = higher * box[vertex, 0] + wider * box[vertex, 1]
    return STRETCH_ENERGY * added + SWELL_ENERGY * higher * wider
