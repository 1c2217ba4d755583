"""Take a problem apart into its components, and put their drawings together."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rectvis.compact.candidate import Candidate
from rectvis.compact.lines import GridLines, lines_of
from rectvis.compact.packing import ALONE
from rectvis.compact.points import component_of_lines
from rectvis.compact.problem import RIGHT, TOP, Problem, Soft, Spaces
from rectvis.model.embedding import Embedding, faces_of
from rectvis.model.shape import Shape
from rectvis.shape.constraints import Constraints
from rectvis.support.arrays import Ints, grouped, ints, starts_of


class Component(NamedTuple):
    """All that is asked of the drawing of one component that has edges."""

    problem: Problem
    constraints: Constraints
    soft: Soft


class _Grouped(NamedTuple):
    """Items of one kind, in order of component and otherwise as they were."""

    start: Ints  #: by component, and one more
    items: Ints
    local: Ints  #: by item: its number within its component

    def of(self, component: int) -> Ints:
        return self.items[self.start[component] : self.start[component + 1]]


class Split:
    def __init__(self, problem: Problem, constraints: Constraints, soft: Soft) -> None:
        embedding = problem.embedding
        self._problem, self._constraints, self._soft = problem, constraints, soft
        of_dart = embedding.component[embedding.origin]
        of_edge = of_dart[2 * embedding.first_piece[:-1]]
        of_vertex = embedding.component[: embedding.vertex_count]
        of_anchor = np.append(of_vertex.repeat(4), of_edge.repeat(2))
        # A soft separation between two components goes to a group after the last.
        joint = of_anchor[soft.low] == of_anchor[soft.high]
        of_soft = np.where(joint, of_anchor[soft.low], len(embedding.outer))
        kinds = embedding.component, of_dart, of_edge, of_dart[problem.spaces.dart]
        self._nodes, self._darts, self._edges, self._spaces, self._anchors, self._softs = (
            _by_component(kind, len(embedding.outer)) for kind in (*kinds, of_anchor, of_soft)
        )

    def component(self, number: int) -> Component:
        """A component that has edges, with its nests at their present sizes."""
        problem, whole = self._problem, self._problem.embedding
        nodes, darts = self._nodes.of(number), self._darts.of(number)
        edges, vertices = self._edges.of(number), nodes[nodes < whole.vertex_count]
        embedding = Embedding(
            len(vertices),
            len(nodes),
            self._nodes.local[whole.origin[darts]],
            self._darts.local[whole.next_around[darts]],
            starts_of(whole.first_piece[edges + 1] - whole.first_piece[edges]),
            np.zeros(len(nodes), np.int32),
            self._darts.local[whole.outer[[number]]],
            ints([-1]),
        )
        corners, bends, direction = problem.shape
        spaces = Spaces(*(column[self._spaces.of(number)] for column in problem.spaces))
        own = Problem(
            embedding,
            faces_of(embedding),
            Shape(corners[darts], bends[darts[::2] >> 1], direction[darts]),
            problem.boxes[vertices],
            problem.arrows[edges] if len(problem.arrows) else problem.arrows,
            spaces._replace(dart=self._darts.local[spaces.dart], owner=0 * spaces.owner),
            ALONE,
            problem.lone_labels[:0],
        )
        allowed, border, preference, sketched = self._constraints
        soft = Soft(*(ints(column)[self._softs.of(number)] for column in self._soft))
        soft = soft._replace(low=self._anchors.local[soft.low], high=self._anchors.local[soft.high])
        return Component(
            own, Constraints(allowed[darts], border[edges], preference[edges], sketched), soft
        )

    def merged(self, drawn: Mapping[int, Candidate]) -> tuple[GridLines, Ints]:
        """The lines of all components, and their coordinates. Those not drawn are lone boxes."""
        problem = self._problem
        corners, bends, direction = shape = Shape(*(array.copy() for array in problem.shape))
        for number, candidate in drawn.items():
            darts = self._darts.of(number)
            corners[darts], bends[darts[::2] >> 1], direction[darts] = candidate.shape
        lines = lines_of(problem._replace(shape=shape))
        coordinate = np.zeros(len(lines.direction), np.int32)
        coordinate[lines.first_side[:-1] + RIGHT] = problem.boxes[:, 0]
        coordinate[lines.first_side[:-1] + TOP] = problem.boxes[:, 1]
        of_line = component_of_lines(problem.embedding, problem.spaces, lines)
        owned = _by_component(of_line, len(problem.embedding.outer))
        for number, candidate in drawn.items():
            own = owned.of(number)
            coordinate[own], lines.direction[own] = candidate.coordinate, candidate.lines.direction
            lines.tail[own], lines.head[own] = own[candidate.lines.tail], own[candidate.lines.head]
        return lines, coordinate


def _by_component(component: Ints, count: int) -> _Grouped:
    start, items = grouped(component, count)
    local = np.empty_like(items)
    local[items] = np.arange(len(items)) - start[component[items]]
    return _Grouped(start, items, local)
