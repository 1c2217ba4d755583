"""Shapes that are worth drawing: fresh ones, and changes to the best so far."""

from __future__ import annotations

from random import Random

import numpy as np

from rectvis.compact.candidate import Candidate, size_of
from rectvis.compact.cost import Ring
from rectvis.compact.one_dimensional import clearances
from rectvis.compact.problem import LEFT, TOP
from rectvis.compact.split import Component
from rectvis.compact.tuning import PAGE
from rectvis.model.shape import Shape
from rectvis.pipeline.tuning import BANNED, MOST_GUIDED
from rectvis.shape import tuning
from rectvis.shape.constraints import ANY, is_allowed, preference_by_dart
from rectvis.shape.directions import turned
from rectvis.shape.preferred import turned_towards
from rectvis.shape.proposals import targets
from rectvis.shape.proposals.anneal import annealed, landscape_of
from rectvis.shape.proposals.rotation import nearest
from rectvis.support.arrays import Ints
from rectvis.support.chance import fractions


class Proposer:
    """Its shapes have the given one's bends and reflex corners, and keep to what is allowed."""

    def __init__(self, component: Component, ring: Ring, random: Random) -> None:
        problem, self._constraints, _ = component
        self._problem, self._embedding = problem, problem.embedding
        self._ring, self._random = ring, random
        self._tried: set[bytes] = set()
        beside = np.zeros((len(problem.embedding.origin), 2))
        np.add.at(beside, problem.spaces.dart, problem.spaces.size + 1)
        self._landscape = landscape_of(
            problem.embedding, problem.faces, self._constraints, problem.boxes, beside
        )
        preference = preference_by_dart(problem.embedding, self._constraints)
        self._leaving = tuning.PREFERENCE_ENERGY * preference

    def fresh(self, attempt: int) -> Shape:
        embedding, constraints, random = self._embedding, self._constraints, self._random
        if constraints.sketched:
            target, flat_cost = targets.as_sketched(embedding, constraints.preference, random), 0
        else:
            across, flat_cost = round(self._ring.boxes[0]), tuning.FLAT_COST
            target = targets.even(embedding, self._ring.darts, across, attempt % 2 == 0, random)
        shape = self._problem.shape
        # A shape that was found under constraints suits them, and is slow to even out if large.
        is_guided = not constraints.sketched and (constraints.allowed != ANY).any()
        if not is_guided or (attempt and embedding.node_count <= MOST_GUIDED):
            shape = nearest(embedding, shape, constraints, target, flat_cost)
        if constraints.preference.any():
            shape = turned_towards(embedding, shape, constraints.preference, constraints.allowed)
        heat = tuning.FRESH_HEAT if attempt else 0  # Heat would put kinks into a regular graph.
        return annealed(self._landscape, shape, self._leaving, tuning.FRESH_SWEEPS, heat, random)

    def relieved(self, candidate: Candidate, axis: int) -> Shape | None:
        """Turn a few edges that hold the drawing apart on this axis, and let others adapt."""
        lines, first_piece = candidate.lines, self._embedding.first_piece
        before, after = clearances(candidate)
        runs, darts = lines.first_run[:-1], 2 * first_piece[:-1]
        tail, head = lines.tail[runs], lines.head[runs]
        path = np.where(
            lines.direction[runs] < 2, before[tail] + after[head], before[head] + after[tail]
        )
        uncrossed = first_piece[1:] - first_piece[:-1] == 1
        edges = np.flatnonzero(
            uncrossed & candidate.present[runs] & (lines.direction[runs] & 1 == axis)
        )
        shortness = 3 * fractions(self._random, len(edges)) - path[edges]
        tautest = edges[shortness.argsort(kind="stable")[:BANNED]]
        return self._turning(candidate.shape, darts[tautest])

    def slimmed(self, candidate: Candidate) -> Shape | None:
        """Turn the edges on a side of a box that is far larger than it need be."""
        lines, at, boxes = candidate.lines, candidate.coordinate, self._problem.boxes
        sides = lines.first_side[:-1, None] + (TOP, LEFT)
        size = abs(at[lines.head[sides]] - at[lines.tail[sides]]) * candidate.present[sides]
        # By vertex and axis: the area that it owes to being stretched along that axis.
        excess = (size - boxes) * size[:, ::-1] * (boxes > 0)
        luck = fractions(self._random, excess.size)
        vertex, axis = divmod(int((excess.ravel() * luck * luck).argmax()), 2)
        direction = candidate.shape.direction
        darts = np.flatnonzero((self._embedding.origin == vertex) & (direction & 1 != axis))
        if excess[vertex, axis] <= 0 or not len(darts):
            return None
        side = direction[darts[self._random.randrange(len(darts))]]
        return self._turning(candidate.shape, darts[direction[darts] == side])

    def _turning(self, shape: Shape, banned: Ints) -> Shape | None:
        """A shape near this one in which these darts point elsewhere, or None if it is not new."""
        energy = self._leaving.copy()
        energy[np.arange(len(energy)), shape.direction] -= tuning.HABIT_ENERGY
        energy[banned, shape.direction[banned]] += tuning.BANNED_ENERGY
        sweeps, heat = tuning.RELIEF_SWEEPS, tuning.RELIEF_HEAT
        changed = annealed(self._landscape, shape, energy, sweeps, heat, self._random)
        self._tried.add(shape.direction.tobytes())
        if changed.direction.tobytes() in self._tried:
            return None
        self._tried.add(changed.direction.tobytes())
        return changed

    def folded(self, candidate: Candidate) -> Shape:
        """A long, thin drawing laid to and fro, in as many rows as make a page."""
        shape, lines, coordinate = candidate.shape, candidate.lines, candidate.coordinate
        size = size_of(candidate)
        axis = int(size[1] > size[0])
        thickness = max(size[1 - axis], float(self._problem.boxes.mean())) + 1
        rows = max(2, round(((size[axis] + 1) / thickness / PAGE) ** 0.5))
        row_length, run = (size[axis] + 1) / rows, lines.run.repeat(2)
        middle = (coordinate[lines.tail[run]] + coordinate[lines.head[run]]) / 2
        along = np.where(lines.direction[run] & 1 == axis, middle, coordinate[run]) / row_length
        target = targets.folded(self._embedding, shape, along, rows, thickness / row_length)
        folded = nearest(self._embedding, shape, self._constraints, target)
        upright = 2 * np.count_nonzero((folded.direction ^ shape.direction ^ axis) & 1) > len(run)
        return (self.on_its_side(folded) if upright else None) or folded

    def on_its_side(self, shape: Shape) -> Shape | None:
        shape = turned(shape, 1)
        return shape if is_allowed(self._constraints.allowed, shape.direction) else None
