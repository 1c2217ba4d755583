"""Take a problem apart into its components."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.problem import Problem, Spaces
from rectvis.model.embedding import Embedding, faces_of
from rectvis.model.shape import Shape
from rectvis.support.arrays import Ints, grouped, ints, starts_of


class Grouped(NamedTuple):
    """Items of one kind, in order of component and otherwise as they were."""

    start: Ints  #: by component, and one more
    items: Ints
    local: Ints  #: by item: its number within its component

    def of(self, component: int) -> Ints:
        return self.items[self.start[component] : self.start[component + 1]]


class Split:
    def __init__(self, problem: Problem) -> None:
        embedding = problem.embedding
        of_dart = embedding.component[embedding.origin]
        self._plan = problem
        self.nodes, self.darts, self.edges, self.spaces = (
            by_component(component, len(embedding.outer))
            for component in (
                embedding.component,
                of_dart,
                of_dart[2 * embedding.first_piece[:-1]],
                of_dart[problem.spaces.dart],
            )
        )

    def problem(self, component: int) -> Problem:
        """The problem of a component that has edges, with its spaces at their present sizes."""
        problem, whole = self._plan, self._plan.embedding
        nodes, darts = self.nodes.of(component), self.darts.of(component)
        edges, spaces = self.edges.of(component), self.spaces.of(component)
        vertices = nodes[nodes < whole.vertex_count]
        embedding = Embedding(
            len(vertices),
            len(nodes),
            self.nodes.local[whole.origin[darts]],
            self.darts.local[whole.next_around[darts]],
            starts_of(whole.first_piece[edges + 1] - whole.first_piece[edges]),
            np.zeros(len(nodes), np.int32),
            self.darts.local[whole.outer[[component]]],
            ints([-1]),
        )
        return Problem(
            embedding,
            faces_of(embedding),
            Shape(problem.shape.corners[darts], problem.shape.bends[darts[::2] >> 1]),
            problem.direction[darts],
            problem.boxes[vertices],
            Spaces(self.darts.local[problem.spaces.dart[spaces]], problem.spaces.size[spaces]),
        )


def by_component(component: Ints, count: int) -> Grouped:
    start, items = grouped(component, count)
    local = np.empty_like(items)
    local[items] = np.arange(len(items)) - start[component[items]]
    return Grouped(start, items, local)
