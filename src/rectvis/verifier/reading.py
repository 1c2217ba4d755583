"""Check what depends on the way that a diagram reads: direction, rows and the order of edges."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from rectvis.model.options import Direction
from rectvis.model.structure import Row
from rectvis.model.wording import edge_name, listing, vertex_name
from rectvis.support.arrays import Flags, Longs, grouped
from rectvis.verifier.figures import Figures, ancestry
from rectvis.verifier.report import forbid, require

_TURNS: dict[Direction, list[list[int]]] = {
    "down": [[1, 0], [0, -1]],
    "up": [[1, 0], [0, 1]],
    "right": [[0, 1], [-1, 0]],
    "left": [[0, -1], [-1, 0]],
}
"""From x, y to *across*, which grows with input order, and *along*, which grows as one reads."""

ACROSS, ALONG = range(2)


def _turned(boxes: Longs, direction: Direction | None) -> tuple[Longs, Longs]:
    """By box: its least across and along, and its greatest. With no direction one reads down."""
    corners = boxes.reshape(-1, 2, 2) @ np.array(_TURNS[direction or "down"])
    return corners.min(axis=1), corners.max(axis=1)


class ReadingOrder:
    """The direction in force at each cluster and edge, and the edges that are exempt."""

    def __init__(self, figures: Figures) -> None:
        self.figures, structure = figures, figures.structure
        #: By cluster, and last for none.
        self.direction = [structure.direction] * (len(structure.clusters) + 1)
        for place, cluster in enumerate(structure.clusters):
            self.direction[place] = cluster.direction or self.direction[cluster.parent]

    @cached_property
    def _edge_direction(self) -> list[Direction | None]:
        """That of the innermost cluster with both ends in it. A border is not in its cluster."""
        figures, structure = self.figures, self.figures.structure
        parent = np.array([cluster.parent for cluster in structure.clusters] + [-1])
        stops = figures.cluster_ends
        homes = np.where(stops < 0, figures.home[figures.graph.ends], parent[stops])
        pairs = list(map(tuple, homes.tolist()))
        found = {}
        for one, other in set(pairs):
            shared = set(ancestry(structure, one)).intersection(ancestry(structure, other))
            found[one, other] = self.direction[max(shared, default=-1)]
        return [found[pair] for pair in pairs]

    @cached_property
    def _bound(self) -> Flags:
        """By edge: whether it is drawn, constrained, and on no directed cycle.

        Each row counts as one vertex, and an edge to or from a cluster as one to or from each
        vertex in it.
        """
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        figures, structure = self.figures, self.figures.structure
        n, count = len(figures.boxes), len(structure.clusters)
        # Besides the vertices, each cluster has a node to leave it by and one to enter it by.
        first = np.array([n, n + count])
        stops = figures.cluster_ends
        edges = np.where(stops < 0, figures.graph.ends, first + stops)
        arcs = []
        for place, cluster in enumerate(structure.clusters):
            way_out, way_in = first + place
            arcs += [(vertex, way_out) for vertex in cluster.vertices]
            arcs += [(way_in, vertex) for vertex in cluster.vertices]
            if cluster.parent >= 0:
                arcs += [(way_out, n + cluster.parent), (n + count + cluster.parent, way_in)]
        for row in structure.rows:
            arcs += zip(row.vertices, row.vertices[1:] + row.vertices[:1], strict=True)
        tails, heads = np.vstack((edges, np.array(arcs, np.int64).reshape(-1, 2))).T
        matrix = coo_array((np.ones(len(tails)), (tails, heads)), (n + 2 * count,) * 2)
        component = connected_components(matrix, connection="strong")[1]
        bound: Flags = figures.is_drawn & (component[edges[:, 0]] != component[edges[:, 1]])
        bound[list(structure.unconstrained)] = False
        return bound

    def require_direction(self) -> None:
        figures = self.figures
        stops, n = figures.cluster_ends, len(figures.boxes)
        boxes = np.vstack((figures.boxes, figures.cluster_boxes))
        sources, targets = np.where(stops < 0, figures.graph.ends, n + stops).T
        against = np.zeros(len(sources), np.bool_)
        for direction in set(self.direction) - {None}:
            low, high = _turned(boxes, direction)
            holds = np.array([own == direction for own in self._edge_direction], np.bool_)
            against |= holds & (high[targets, ALONG] < low[sources, ALONG])
        if against.any():
            forbid(
                against & self._bound,
                lambda e: (
                    f"edge {edge_name(figures.graph, e)} points against the direction "
                    f"`{self._edge_direction[e]}`"
                ),
            )

    def require_row(self, row: Row) -> None:
        figures, members = self.figures, list(row.vertices)
        if not members:
            return
        name = f"the row of {listing([vertex_name(figures.graph, v) for v in members])}"
        direction = self.direction[row.cluster]
        low, high = _turned(figures.boxes[members], direction)
        first, last = low[:, ALONG].max(), high[:, ALONG].min()
        require(first <= last, f"no line across `{direction or 'down'}` meets all of {name}")
        if row.rank == "same":
            return
        others = figures.within(row.cluster)[figures.home]
        others[members] = False
        low, high = (corner[:, ALONG] for corner in _turned(figures.boxes, direction))
        wrong, how = {
            "min": (high < first, "lies before"),
            "max": (low > last, "lies after"),
            "source": (low <= first, "does not lie after"),
            "sink": (high >= last, "does not lie before"),
        }[row.rank]
        forbid(
            others & wrong,
            lambda v: f"{vertex_name(figures.graph, v)} {how} {name}, whose rank is `{row.rank}`",
        )

    def require_ordering(self) -> None:
        figures = self.figures
        at_vertex = [grouped(column, len(figures.boxes)) for column in figures.graph.ends.T]
        for vertex, which in figures.structure.ordering.items():
            end, direction = int(which == "in"), self.direction[figures.home[vertex]]
            start, by_vertex = at_vertex[end]
            edges = [
                edge
                for edge in by_vertex[start[vertex] : start[vertex + 1]].tolist()
                if self._bound[edge]
                and figures.cluster_ends[edge, end] < 0
                and self._edge_direction[edge] == direction
            ]
            require(
                self._in_order(vertex, edges, end, direction),
                f"the edges {'into' if end else 'out of'} {vertex_name(figures.graph, vertex)} "
                "are not in input order",
            )

    def _in_order(self, vertex: int, edges: list[int], end: int, way: Direction | None) -> bool:
        """Walk round the box from some point of its back, which faces away from these edges."""
        (low,), (high,) = _turned(self.figures.boxes[vertex], way)
        back, forwards = (high[ALONG], -1) if end else (low[ALONG], 1)
        met = []
        for edge in edges:
            across, along = np.array(self.figures.end_point(edge, end)) @ _TURNS[way or "down"]
            if along == back:
                met.append((0, -across, edge))
            elif across == low[ACROSS]:
                met.append((1, forwards * along, edge))
            elif across == high[ACROSS]:
                met.append((3, -forwards * along, edge))
            else:
                met.append((2, across, edge))
        order, on_back = [edge for *_, edge in sorted(met)], sum(side == 0 for side, *_ in met)
        return any(order[cut:] + order[:cut] == edges for cut in range(on_back + 1))
