"""Put edges that overlap side by side, in an order that makes few crossings.

Two edges on one link keep the order in which they part. So they cross at most once along a shared
stretch, and only if they part differently at its two ends. An edge that runs through a vertex
first picks the side on which it crosses fewer of the vertex's edges. Any order gives a true
drawing; these choices only make it a good one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.embed.sketch.gates import Gates, passing
from rectvis.support.arrays import Ints, ints, starts_of
from rectvis.support.kernel import helper, kernel

LEFT, RIGHT = -1, 1

ROUNDS = 3
"""How often each edge may think again about its sides."""


class _Choices(NamedTuple):
    """Both by gate, and 0 while open."""

    lane: Ints  #: its place among the gates at the same end of its link, ascending clockwise
    side: Ints  #: on which side of the spot's vertices an edge passes that leaves by this gate


class _Endings(NamedTuple):
    """The gates by which the edges that end on a spot leave it."""

    first: Ints  #: by spot, and one more
    gate: Ints


def choose_lanes(gates: Gates, seat: Ints) -> Ints:
    """By gate: a number that ascends clockwise among the gates with the same heading.

    seat: by gate, its place on the rims in an earlier attempt, or all 0. It settles the order of
        edges that never part but end at different vertices on one spot.
    """
    choices = _Choices(*np.zeros((2, len(gates.spot)), np.int32))
    out = ints(2 * np.flatnonzero(gates.across[1::2] >= 0) + 1)
    link = np.minimum(gates.heading[out], gates.heading[out + 1])
    beside = np.zeros(len(gates.spot), np.int32)
    beside[out] = np.bincount(link)[link] - 1
    shared = beside[out] > 0
    if not shared.any():
        return choices.lane

    ending = ints(np.flatnonzero(gates.vertex >= 0) ^ 1)
    ending = ending[gates.across[ending] >= 0]
    counts = np.bincount(gates.spot[ending], minlength=gates.spot.max() + 1)
    endings = _Endings(starts_of(counts), ending[np.argsort(gates.spot[ending], kind="stable")])
    first_gate = np.flatnonzero(gates.vertex >= 0)[::2]
    through_vertex = passing(gates) & (counts[gates.spot[::2]] > 0)
    torn = np.logical_or.reduceat(through_vertex, first_gate // 2)
    _choose_sides(gates, choices, endings, ints(first_gate[torn]), beside)

    # Links take their turn along the edges, so that the one behind is mostly in order already.
    out = out[shared]
    _, leader, bundle = np.unique(link[shared], return_index=True, return_inverse=True)
    leader = leader[bundle]
    strands = np.where(gates.spot[out] == gates.spot[out[leader]], out, out + 1)
    sizes = np.bincount(leader)
    strands = strands[np.argsort(leader, kind="stable")]
    _sort_bundles(gates, choices, seat, starts_of(sizes[sizes > 0]), ints(strands))
    return choices.lane


@helper
def _turn(gates: Gates, entry: int, way_out: int) -> int:
    """A number that ascends from the sharpest left turn to the sharpest right turn."""
    return (gates.heading[way_out] - gates.heading[entry]) % len(gates.heading)


@helper
def _parting(gates: Gates, choices: _Choices, one: int, other: int) -> int:
    """Two edges enter a spot side by side: on which side the first must be, or 0 for either."""
    while True:
        a, b = one ^ 1, other ^ 1
        if a == other:  # It is one edge, which turns back here.
            return 0
        side_a, side_b = choices.side[a], choices.side[b]
        if gates.across[a] < 0 or gates.across[b] < 0:
            return side_a - side_b
        if side_a * side_b < 0:
            return side_a
        if gates.heading[a] != gates.heading[b]:
            return LEFT if _turn(gates, one, a) < _turn(gates, other, b) else RIGHT
        if choices.lane[a] != 0:
            return LEFT if choices.lane[a] < choices.lane[b] else RIGHT
        one, other = gates.across[a], gates.across[b]


@helper
def _ending(gates: Gates, seat: Ints, one: int, other: int) -> int:
    """As `_parting`, for two edges that stay together, by the seats of the vertices they reach."""
    while gates.across[one ^ 1] >= 0 and gates.across[other ^ 1] >= 0:
        one, other = gates.across[one ^ 1], gates.across[other ^ 1]
    turn = (seat[one ^ 1] - seat[one]) % len(seat)
    other_turn = (seat[other ^ 1] - seat[one]) % len(seat)
    if gates.vertex[one ^ 1] == gates.vertex[other ^ 1]:
        return 0
    if turn == other_turn:
        return LEFT if gates.vertex[one ^ 1] < gates.vertex[other ^ 1] else RIGHT
    return LEFT if turn < other_turn else RIGHT


@helper
def _votes(gates: Gates, choices: _Choices, endings: _Endings, out: int) -> int:
    """Each edge that ends on the spot votes for the side on which a passing edge misses it."""
    across, heading, entry, votes = gates.across, gates.heading, out ^ 1, 0
    for place in range(endings.first[gates.spot[out]], endings.first[gates.spot[out] + 1]):
        gate = endings.gate[place]
        if heading[gate] == heading[out]:
            votes += _parting(gates, choices, across[out], across[gate])
        elif heading[gate] == heading[entry]:
            votes -= _parting(gates, choices, across[entry], across[gate])
        else:
            votes += RIGHT if _turn(gates, entry, gate) < _turn(gates, entry, out) else LEFT
    return votes


@kernel
def _choose_sides(
    gates: Gates, choices: _Choices, endings: _Endings, sources: Ints, beside: Ints
) -> None:
    """The best sides for one edge at a time, each given by its first gate.

    To change sides after leaving by a gate is to cross the edges `beside` it, so no more votes
    than that carry over from one spot to the next.
    """
    lean = np.zeros(len(beside), np.int32)
    for _ in range(ROUNDS):
        for source in sources:
            last = source + 1
            while gates.across[last] >= 0:
                last += 2
                choices.side[last - 1] = choices.side[last] = 0
            for out in range(source + 3, last, 2):
                carried = max(-beside[out - 2], min(beside[out - 2], lean[out - 2]))
                lean[out] = carried + _votes(gates, choices, endings, out)
            # Where nothing speaks for either side, all edges pass above.
            side = LEFT if gates.spot[source] < gates.spot[last] else RIGHT
            for out in range(last - 2, source + 1, -2):
                onwards = side * beside[out] if out + 2 < last else 0
                side = LEFT if 2 * (lean[out] + onwards) + side < 0 else RIGHT
                if endings.first[gates.spot[out]] < endings.first[gates.spot[out] + 1]:
                    choices.side[out], choices.side[out - 1] = side, -side


@kernel
def _sort_bundles(gates: Gates, choices: _Choices, seat: Ints, first: Ints, strands: Ints) -> None:
    """Binary insertion. A bundle lists the gates at one end of a link."""
    for bundle in range(len(first) - 1):
        for place in range(first[bundle] + 1, first[bundle + 1]):
            gate, low, high = strands[place], first[bundle], place
            while low < high:
                middle = (low + high) // 2
                other = strands[middle]
                ahead, other_ahead = gates.across[gate], gates.across[other]
                side = (
                    -_parting(gates, choices, gate, other)
                    or _parting(gates, choices, ahead, other_ahead)
                    or -_ending(gates, seat, gate, other)
                    or _ending(gates, seat, ahead, other_ahead)
                )
                if side == LEFT:
                    high = middle
                else:
                    low = middle + 1
            for later in range(place, low, -1):
                strands[later] = strands[later - 1]
            strands[low] = gate
        for place in range(first[bundle], first[bundle + 1]):
            choices.lane[strands[place]] = place + 1
            choices.lane[gates.across[strands[place]]] = -place - 1
