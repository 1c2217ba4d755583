"""Take a plan apart into its components."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.compact.plan import Plan, Rooms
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


class Parts:
    def __init__(self, plan: Plan) -> None:
        embedding = plan.embedding
        of_dart = embedding.component[embedding.origin]
        self._plan = plan
        self.nodes, self.darts, self.edges, self.rooms = (
            by_component(component, len(embedding.outer))
            for component in (
                embedding.component,
                of_dart,
                of_dart[2 * embedding.first_piece[:-1]],
                of_dart[plan.rooms.dart],
            )
        )

    def plan(self, component: int) -> Plan:
        """The plan of a component that has edges, with its rooms at their present sizes."""
        plan, whole = self._plan, self._plan.embedding
        nodes, darts = self.nodes.of(component), self.darts.of(component)
        edges, rooms = self.edges.of(component), self.rooms.of(component)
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
        return Plan(
            embedding,
            faces_of(embedding),
            Shape(plan.shape.corners[darts], plan.shape.bends[darts[::2] >> 1]),
            plan.heading[darts],
            plan.boxes[vertices],
            Rooms(self.darts.local[plan.rooms.dart[rooms]], plan.rooms.size[rooms]),
        )


def by_component(component: Ints, count: int) -> Grouped:
    start, items = grouped(component, count)
    local = np.empty_like(items)
    local[items] = np.arange(len(items)) - start[component[items]]
    return Grouped(start, items, local)
