"""Shapes that are worth drawing: fresh ones, and changes to the best so far."""

from __future__ import annotations

from random import Random

import numpy as np

from rectvis.compact.candidate import Candidate, ends_of, placed_along
from rectvis.compact.one_dimensional import clearances
from rectvis.compact.problem import Problem
from rectvis.model.embedding import Embedding, edge_ends, edge_of_dart
from rectvis.shape.preferred import Preferred, turned_towards
from rectvis.shape.proposals.anneal import annealed
from rectvis.shape.proposals.nearest import evened, fractions, resembling
from rectvis.support.arrays import Floats, Ints, ints

FRESH_SWEEPS, FRESH_HEAT = 8, 1.0
RELIEF_SWEEPS, RELIEF_HEAT = 3, 0.05
HIERARCHY_WEIGHT, CYCLE_WEIGHT = 2.0, 0.5
"""Of the direction of reading: for an edge on no directed cycle, and for one on some."""
BANNED = 2
"""The edges that one relief picks to turn."""

# Energies of a dart's direction, for `annealed`.
UNLIKE_ENERGY = 2.5
"""For a quarter turn away from its bearing."""
HABIT_ENERGY = 0.7
"""For any change."""
TAUT_ENERGY = 1.2
"""For leaving, along some axis, a vertex that has no slack on that axis."""
BANNED_ENERGY = 8.0
"""For staying as it is, where it has been picked to turn."""


def by_hierarchy(preferred: Preferred, embedding: Embedding) -> Preferred:
    """Weigh the direction of reading: much where it shows what comes first, little on a cycle."""
    import rustworkx

    ends = edge_ends(embedding)
    digraph: rustworkx.PyDiGraph[None, None] = rustworkx.PyDiGraph()
    digraph.extend_from_edge_list(list(map(tuple, ends.tolist())))
    group = np.empty(embedding.vertex_count, np.int32)
    for members in rustworkx.strongly_connected_components(digraph):
        group[members] = members[0]
    source, target = group[ends].T
    # A plain cycle must go up as far as it goes down, and is best left a ring.
    tangled = np.bincount(source, source == target)[source] > np.bincount(group)[source]
    weight = np.where(source == target, CYCLE_WEIGHT * tangled, HIERARCHY_WEIGHT)
    return preferred._replace(vectors=preferred.vectors * weight[:, None])


def fresh(problem: Problem, preferred: Preferred | None, attempt: int, random: Random) -> Problem:
    if preferred and preferred.sketched:
        x, y = preferred.vectors[edge_of_dart(problem.embedding)].T
        problem = resembling(
            problem, np.arctan2(y, x) / (np.pi / 2) + 2 * (np.arange(len(x)) & 1), random
        )
    else:
        problem = evened(problem, attempt % 2 == 0, random)
    if preferred:
        problem = problem._replace(
            direction=turned_towards(preferred, problem.embedding, problem.direction)
        )
    heat = FRESH_HEAT if attempt else 0  # Heat would put kinks into a regular graph.
    return annealed(problem, _unlike(problem, preferred), FRESH_SWEEPS, heat, random)


def relieved(
    candidate: Candidate, preferred: Preferred | None, axis: int, random: Random
) -> Problem:
    """Turn a few of the edges that hold the drawing apart on this axis, and let others adapt."""
    problem, lines = candidate.problem, candidate.lines
    energy = _unlike(problem, preferred)
    energy[np.arange(len(energy)), problem.direction] -= HABIT_ENERGY
    darts = np.flatnonzero(problem.embedding.origin < len(problem.boxes))
    both = [clearances(candidate, along) for along in (0, 1)]
    for along, (before, after) in enumerate(both):
        span = np.maximum.reduceat((before + after)[: lines.first_run[0]], lines.first_side[:-1])
        taut = TAUT_ENERGY * 0.625 ** (span.max() - span)
        energy[darts, along::2] += taut[problem.embedding.origin[darts], None]
    banned = (
        2 * problem.embedding.first_piece[_tautest(candidate, axis, *both[axis], random)[:BANNED]]
    )
    energy[banned, problem.direction[banned]] += BANNED_ENERGY
    return annealed(problem, energy, RELIEF_SWEEPS, RELIEF_HEAT, random)


def _tautest(candidate: Candidate, axis: int, before: Ints, after: Ints, random: Random) -> Ints:
    """The uncrossed edges along an axis, roughly by the length of the longest path through them."""
    runs = candidate.lines.first_run[:-1]
    uncrossed = np.diff(candidate.problem.embedding.first_piece) == 1
    edges = np.flatnonzero(uncrossed & placed_along(candidate, 1 - axis)[runs])
    low, high = ends_of(candidate, runs[edges])
    shortness = 3 * fractions(random, len(edges)) - before[low] - after[high]
    return ints(edges[np.argsort(shortness, kind="stable")])


def _unlike(problem: Problem, preferred: Preferred | None) -> Floats:
    edge = edge_of_dart(problem.embedding)[:, None]
    if preferred is None:
        return np.zeros((len(edge), 4))
    backwards = 2 * (np.arange(len(edge))[:, None] & 1)
    return UNLIKE_ENERGY * preferred.misfits()[edge, np.arange(4) ^ backwards]
