"""Other shapes for the same embedding, with as many bends and the same reflex corners."""

from __future__ import annotations

from random import Random

import numpy as np

from rectvis.compact.candidate import Candidate, longest_ring, size_of
from rectvis.compact.packing import PAGE
from rectvis.compact.problem import Problem
from rectvis.model.shape import Shape
from rectvis.shape.directions import directions_of
from rectvis.shape.network import cheapest_flow, corner_network
from rectvis.support.arrays import Floats, ints, inverse

SCALE = 8
"""Flows have whole costs. This many stand for an angle that is a quarter turn from its wish."""
FLAT_COST = 2 * SCALE
"""For two edges on one side, which stretch their box."""
BAR_DEGREE = 5
LONG_RING = 8
"""From so many boxes on, the longest face is given the corners of a page."""


def evened(problem: Problem, bars: bool, random: Random) -> Problem:
    """Each vertex's corners spread evenly between its edges. Ties are broken by chance.

    A long face turns at four boxes only, as a ring does.
    With `bars`, a vertex of many edges has them on two opposite sides instead, and stays thin.
    """
    origin, next_around = problem.embedding.origin, problem.embedding.next_around
    wished = fractions(random, len(origin)) / 4
    ring, (across, _) = longest_ring(problem)
    if len(ring) >= LONG_RING:
        half = len(ring) // 2
        wished[np.delete(ring, [0, round(across), half, (half + round(across)) % len(ring)])] += 2
    degree = np.bincount(origin)
    a_dart = np.zeros(len(degree), np.int32)
    shuffled = np.argsort(wished, kind="stable")
    a_dart[origin[shuffled]] = shuffled
    for vertex in np.flatnonzero(degree >= BAR_DEGREE) if bars else ():
        dart = a_dart[vertex]
        for step in range(degree[vertex] // 2 + 2):
            wished[dart] += step % (degree[vertex] // 2) < 2
            dart = next_around[dart]
    return _nearest(problem, wished, FLAT_COST)


def resembling(problem: Problem, direction: Floats, random: Random) -> Problem:
    """Angles as near as can be to those between these directions, by dart in quarter turns."""
    previous = inverse(problem.embedding.next_around, len(direction))
    # Two edges that leave almost alike may seem to be in the wrong order.
    angle = (direction[previous] - direction + 0.5) % 4 - 0.5
    return _nearest(problem, angle + fractions(random, len(angle)) / 4, 0)


def folded(candidate: Candidate) -> Problem:
    """A long, thin drawing laid to and fro, in as many rows as make a page."""
    problem, lines = candidate.problem, candidate.lines
    size = size_of(candidate)
    axis = int(size[1] > size[0])
    length, thickness = size[axis] + 1, max(size[1 - axis], float(problem.boxes.mean())) + 1
    rows = max(2, round((length / thickness / PAGE) ** 0.5))

    run, coordinate = np.repeat(lines.run, 2), candidate.coordinate
    middle = (coordinate[lines.tail[run]] + coordinate[lines.head[run]]) / 2
    along = np.where(lines.direction[run] & 1 == axis, middle, coordinate[run])
    # By dart: its left turns. They fall from 2 to 0 across odd folds, and rise across even ones.
    fold = np.clip(np.round(along / length * rows), 1, rows - 1)
    past = np.clip(np.round((along - fold * length / rows) / thickness), -1, 1)
    turn = 1 + np.where(fold % 2, -past, past)
    previous = inverse(problem.embedding.next_around, len(turn))
    problem = _nearest(problem, problem.shape.corners + turn[previous] - turn, 0)
    upright = 2 * np.count_nonzero(
        (problem.direction ^ candidate.problem.direction ^ axis) & 1
    ) > len(turn)
    return problem._replace(direction=(problem.direction + int(upright)) & 3)


def fractions(random: Random, count: int) -> Floats:
    """Random numbers from 0 up to 1."""
    return np.frombuffer(random.randbytes(2 * count), "<u2") / 2**16


def _nearest(problem: Problem, wished: Floats, flat_cost: int) -> Problem:
    """The shape whose angles differ least, in squares, from those wished for by dart."""
    network = corner_network(problem.embedding, problem.faces)
    reflex = np.minimum(problem.shape.corners, 0)
    supply = network.supply + np.bincount(network.face_node, reflex, len(network.supply))
    supply -= np.bincount(network.corner_arcs.tails, reflex[network.angles], len(supply))
    arcs = network.corner_arcs._replace(capacity=ints(reflex[network.angles] == 0))
    first = ints(np.round(SCALE * (1 - 2 * wished[network.angles])))
    groups = [arcs._replace(cost=first - flat_cost)]
    groups += [arcs._replace(cost=first + 2 * SCALE * held) for held in (1, 2, 3)]
    groups[3] = groups[3]._replace(capacity=arcs.capacity * (1 - reflex.sum()))
    if bends := int(np.abs(problem.shape.bends).sum()):
        # No saving on angles may pay for one more bend.
        dear = 32 * SCALE * problem.embedding.vertex_count
        groups.append(network.bend_arcs(ints(np.arange(len(reflex))))._replace(cost=dear))
    flows = cheapest_flow(ints(supply), *groups)
    turns = flows[4][::2] - flows[4][1::2] if bends else problem.shape.bends
    shape = Shape(network.by_dart(np.sum(flows[:4], axis=0)) + reflex, turns)
    return problem._replace(shape=shape, direction=directions_of(problem.embedding, shape))
