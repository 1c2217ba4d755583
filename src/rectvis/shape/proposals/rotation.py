"""The best shape under convex costs, found as a rotation of each dart of a given shape.

Any two shapes of an embedding differ by a whole number of left turns for each dart. An angle's
corners and a piece's bends change by the difference of two of those numbers, and the allowed
directions bound each number. So the search is one for potentials under difference constraints.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, edge_of_dart
from rectvis.model.shape import Shape
from rectvis.shape.constraints import ANY, Constraints, preference_by_dart
from rectvis.shape.tuning import ANGLE_COST, PREFERENCE_COST
from rectvis.support.arrays import Flags, Floats, Ints, IntTable, Longs, ints
from rectvis.support.groups import connected_groups
from rectvis.support.kernel import helper, kernel
from rectvis.support.potentials import HARD, NO_LIMIT, minimize, separate

_ROWS_PER_DART = 8
"""Four for its angle, one for its piece, two bounds and one for its preference."""


class _Costs(NamedTuple):
    """An angle's first corner costs `first_corner` less `flat`, each further one `rise` more."""

    first_corner: Ints  #: by dart
    flat: int
    rise: int
    preference: IntTable  #: by dart and direction
    bend: int


def straightened(embedding: Embedding, shape: Shape, constraints: Constraints) -> Shape:
    """A shape with the fewest bends, borders aside. The given one must meet the constraints."""
    darts = len(embedding.origin)
    bends_alone = _Costs(np.zeros(darts, np.int32), 0, 0, np.zeros((darts, 4), np.int32), 1)
    return _cheapest(embedding, shape, constraints, bends_alone)


def nearest(
    embedding: Embedding, shape: Shape, constraints: Constraints, target: Floats, flat_cost: int = 0
) -> Shape:
    """The shape whose corners differ least, in squares, from `target`, which is by dart.

    It has no more bends than the given one, and the same reflex corners.
    """
    first_corner = ints(np.rint(ANGLE_COST * (1 - 2 * target)))
    preference = ints(np.rint(PREFERENCE_COST * preference_by_dart(embedding, constraints)))
    # No saving on all the angles together may pay for one more bend.
    saving = abs(first_corner).sum() + preference.sum() + len(target) * (flat_cost + 8 * ANGLE_COST)
    costs = _Costs(first_corner, flat_cost, 2 * ANGLE_COST, preference, min(int(saving), HARD - 1))
    return _cheapest(embedding, shape, constraints, costs)


def _cheapest(embedding: Embedding, shape: Shape, constraints: Constraints, costs: _Costs) -> Shape:
    darts, following = np.arange(len(embedding.origin), dtype=np.int32), embedding.next_around
    on_border = constraints.border[edge_of_dart(embedding)]
    # Darts that must turn alike share an unknown. One more stands for the compass.
    rigid = (embedding.origin >= embedding.vertex_count) | (shape.corners[following] < 0)
    straight = ~on_border & (not shape.bends[~on_border[::2]].any())
    pairs = [darts, np.where(rigid, following, darts), darts, darts ^ straight]
    unknown, count = connected_groups(len(darts), np.column_stack(pairs).ravel())

    pull, turns = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int32)
    rows = _separations(following, shape, constraints.allowed, on_border, costs, unknown, pull)
    minimize(rows, pull, turns, NO_LIMIT)
    return rotated(embedding, shape, turns[unknown] - turns[count])


def rotated(embedding: Embedding, shape: Shape, left: Ints) -> Shape:
    """With each dart turned left so many times."""
    corners = shape.corners - left
    corners[embedding.next_around] += left
    return Shape(corners, shape.bends + left[1::2] - left[::2], (shape.direction + left) & 3)


@kernel
def _separations(
    following: Ints,
    shape: Shape,
    allowed: Ints,
    on_border: Flags,
    costs: _Costs,
    unknown: Ints,
    pull: Longs,
) -> IntTable:
    """The constraints between the unknowns. Their linear costs go into `pull`."""
    rows = np.empty((_ROWS_PER_DART * len(following), 4), np.int32)
    count = 0
    for dart in range(len(following)):
        own, after, twin = unknown[dart], unknown[following[dart]], unknown[dart ^ 1]
        if own != after:  # The angle on its right gains own - after corners.
            corners = shape.corners[following[dart]]
            count = separate(rows, count, after, own, -corners, HARD)
            pull[own] -= costs.first_corner[following[dart]] - costs.flat
            pull[after] += costs.first_corner[following[dart]] - costs.flat
            for most in range(1, 4 if costs.rise else 0):
                price = costs.rise + (costs.flat if most == 1 else 0)
                count = separate(rows, count, own, after, corners - most, price)
        if own != twin and not (on_border[dart] and dart & 1):  # It gains twin - own left bends.
            bends = -shape.bends[dart >> 1] if dart & 1 else shape.bends[dart >> 1]
            count = separate(rows, count, twin, own, bends, HARD if on_border[dart] else costs.bend)
        if allowed[dart] != ANY:
            cost = costs.preference[dart]
            count = _bound(rows, count, pull, own, shape.direction[dart], allowed[dart], cost)
    return rows[:count]


@helper
def _bound(
    rows: IntTable, count: int, pull: Longs, own: int, direction: int, mask: int, cost: Ints
) -> int:
    """Keep a dart within its mask, where `cost` is by direction. A cost counts as far as convex."""
    compass, least, most = len(pull) - 1, 0, 0
    while mask >> ((direction + least - 1) & 3) & 1:
        least -= 1
    while mask >> ((direction + most + 1) & 3) & 1:
        most += 1
    count = separate(rows, count, compass, own, least, HARD)
    count = separate(rows, count, own, compass, -most, HARD)
    if most > least:
        slope = cost[(direction + least + 1) & 3] - cost[(direction + least) & 3]
        pull[own] -= slope
        pull[compass] += slope
        last_slope = cost[(direction + most) & 3] - cost[(direction + most - 1) & 3]
        if last_slope > slope:
            count = separate(rows, count, own, compass, 1 - most, last_slope - slope)
    return count
