"""Other shapes for the same embedding, with as many bends and the same reflex corners."""

from __future__ import annotations

from random import Random

import numpy as np

from rectvis.model.arrays import Floats, ints, inverse
from rectvis.model.shape import Shape
from rectvis.place.draft import Draft, size_of
from rectvis.place.headings import headings_of
from rectvis.place.packing import PAGE
from rectvis.place.plan import Plan
from rectvis.shape.network import cheapest_flow, corner_network

SCALE = 8
"""Flows have whole costs. This many stand for an angle that is a quarter turn from its wish."""
FLAT_COST = 2 * SCALE
"""For two edges on one side, which stretch their box."""


def evened(plan: Plan, random: Random) -> Plan:
    """Each vertex's corners spread evenly between its edges. Ties are broken by chance."""
    return _nearest(plan, 2 + fractions(random, len(plan.heading)) / 4, FLAT_COST)


def resembling(plan: Plan, direction: Floats, random: Random) -> Plan:
    """Angles as near as can be to those between these directions, by dart in quarter turns."""
    previous = inverse(plan.embedding.next_around, len(direction))
    # Two edges that leave almost alike may seem to be in the wrong order.
    angle = (direction[previous] - direction + 0.5) % 4 - 0.5
    return _nearest(plan, angle + fractions(random, len(angle)) / 4, 0)


def folded(draft: Draft) -> Plan:
    """A long, thin drawing laid to and fro, in as many rows as make a page."""
    plan, lines = draft.plan, draft.lines
    size = size_of(draft)
    axis = int(size[1] > size[0])
    thickness = size[1 - axis] + 1
    rows = max(2, round((size[axis] / thickness / PAGE) ** 0.5))

    pieces = np.arange(len(plan.heading)) >> 1
    ends = draft.coordinate[[lines.tail[lines.run], lines.head[lines.run]]]
    along = np.where(
        lines.heading[lines.run] & 1 == axis, ends.mean(0), draft.coordinate[lines.run]
    )
    # The drawing turns left twice between the first two rows, right twice before the next.
    place = along[pieces] / (size[axis] + 1) * rows
    fold = np.clip(np.round(place), 1, rows - 1)
    through = np.clip((place - fold) * size[axis] / rows / _pitch(plan, thickness), -1, 1)
    turn = 1 + np.where(fold % 2, 1, -1) * np.round(through)
    previous = inverse(plan.embedding.next_around, len(turn))
    return _nearest(plan, plan.shape.corners + turn[previous] - turn, 0)


def _pitch(plan: Plan, thickness: int) -> float:
    return max(thickness, float(plan.boxes.mean()) + 1)


def fractions(random: Random, count: int) -> Floats:
    """Random numbers from 0 up to 1."""
    return np.frombuffer(random.randbytes(2 * count), "<u2") / 2**16


def _nearest(plan: Plan, wished: Floats, flat_cost: int) -> Plan:
    """The shape whose angles differ least, in squares, from those wished for by dart."""
    network = corner_network(plan.embedding, plan.faces)
    reflex = np.minimum(plan.shape.corners, 0)
    supply = network.supply + np.bincount(network.face_node, reflex, len(network.supply))
    supply -= np.bincount(network.corner_arcs.tails, reflex[network.angles], len(supply))
    arcs = network.corner_arcs._replace(capacity=ints(reflex[network.angles] == 0))
    first = ints(np.round(SCALE * (1 - 2 * wished[network.angles])))
    groups = [arcs._replace(cost=first - flat_cost)]
    groups += [arcs._replace(cost=first + 2 * SCALE * held) for held in (1, 2, 3)]
    groups[3] = groups[3]._replace(capacity=arcs.capacity * (1 - reflex.sum()))
    if bends := int(np.abs(plan.shape.bends).sum()):
        # No saving on angles may pay for one more bend.
        dear = 32 * SCALE * plan.embedding.vertex_count
        groups.append(network.bend_arcs(ints(np.arange(len(reflex))))._replace(cost=dear))
    flows = cheapest_flow(ints(supply), *groups)
    turns = flows[4][::2] - flows[4][1::2] if bends else plan.shape.bends
    shape = Shape(network.by_dart(np.sum(flows[:4], axis=0)) + reflex, turns)
    return plan._replace(shape=shape, heading=headings_of(plan.embedding, shape))
