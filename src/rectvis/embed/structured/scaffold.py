"""A graph's structure, as more vertices and edges.

- A cluster's border is a loop, clockwise from a *corner* vertex that holds its title.
- An edge that ends on a cluster goes on across the border, to a *terminal* vertex of its own.
- The members of a row are joined by unpainted lines across the direction of reading.
- A row that is to come first has an invisible edge, a *hint*, to every other source.

An edge from a cluster to itself is a loop at its corner.
The graph's own vertices and edges keep their numbers.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from rectvis.embed.structured.cycles import strong_components
from rectvis.embed.structured.mesh.tables import BORDER, DRAWN, HINT, NONE, ROW
from rectvis.model.graph import Graph
from rectvis.model.shape import COMPASS_OF, EAST, SOUTH, WEST
from rectvis.model.structure import Row, Structure
from rectvis.model.style import PLAIN


class Scaffold:
    def __init__(self, graph: Graph, structure: Structure, follows_arrows: bool) -> None:
        self.graph, self.structure, self.follows_arrows = graph, structure, follows_arrows
        #: By cluster, and last for none: the clusters round it and itself, from the outside in.
        self.chain: list[tuple[int, ...]] = [()] * (len(structure.clusters) + 1)
        #: The same: the direction that is named there, or None.
        self.named = [COMPASS_OF.get(structure.direction or "")] * len(self.chain)
        self.home = [NONE] * len(graph.vertices)  #: by vertex: the cluster that directly holds it
        for place, cluster in enumerate(structure.clusters):
            self.chain[place] = (*self.chain[cluster.parent], place)
            own = cluster.direction
            self.named[place] = COMPASS_OF[own] if own else self.named[cluster.parent]
            for vertex in cluster.vertices:
                self.home[vertex] = place

        self.ends: list[list[int]] = graph.ends.tolist()
        hidden = {edge for edge, style in graph.edge_styles.items() if style.invisible}
        self.kind = [HINT if edge in hidden else DRAWN for edge in range(len(self.ends))]
        #: By edge: the cluster whose direction it follows.
        self.scope = [self.shared(self.home[a], self.home[b]) for a, b in self.ends]
        self.first_corner, self.first_border = len(self.home), len(self.ends)
        for cluster in structure.clusters:
            self.home.append(cluster.parent)
            self._add(len(self.home) - 1, len(self.home) - 1, BORDER, cluster.parent)
        #: By half, 2e or 2e + 1, that ends on a cluster: that cluster.
        self.stops: dict[int, int] = {}
        for edge, (source, target) in structure.ends.items():
            if max(source.cluster, target.cluster) >= 0:
                self._add_terminals(edge, source.cluster, target.cluster)
        #: By row: its lines. Each drawing decides which members they join.
        self.lines = [
            [self._add(*pair, ROW, row.cluster) for pair in pairwise(row.vertices)]
            for row in structure.rows
        ]
        self.first_rank_hint = len(self.ends)
        self.lateness = [0] * len(self.home)  #: by vertex: -1 in a row that is first, 1 if last
        for row in structure.rows:
            if row.rank != "same" and row.vertices:
                self._add_rank_hints(row)

    def shared(self, one: int, other: int) -> int:
        """The innermost cluster that is or holds both of these."""
        if one == other:
            return one
        pairs = zip(self.chain[one], self.chain[other], strict=False)
        return max((a for a, b in pairs if a == b), default=NONE)

    def borders_between(self, one: int, other: int) -> set[int]:
        """The clusters that hold just one of two vertices."""
        return set(self.chain[self.home[one]]) ^ set(self.chain[self.home[other]])

    def way(self, cluster: int) -> int:
        """The direction of reading there."""
        named = self.named[cluster]
        return SOUTH if named is None else named

    def bound_edges(self, rows: Sequence[Row]) -> list[bool]:
        """By edge of the graph: whether it is constrained, and on no directed cycle.

        A row counts as one vertex. An edge of a cluster counts as one of each vertex in it.
        """
        ends, clusters = self.graph.ends.tolist(), len(self.structure.clusters)
        way_out, way_in = self.first_corner, self.first_corner + clusters
        for edge, pair in self.structure.ends.items():
            for at, first in enumerate((way_out, way_in)):
                if pair[at].cluster >= 0:
                    ends[edge][at] = first + pair[at].cluster
        arcs = [*ends, *_round(rows)]
        for vertex, home in enumerate(self.home[:way_in]):
            if home != NONE:
                arcs += (
                    (vertex, way_out + home),
                    (way_in + home, vertex + clusters * (vertex >= way_out)),
                )
        component, free = strong_components(way_in + clusters, arcs), self.structure.unconstrained
        return [component[a] != component[b] and e not in free for e, (a, b) in enumerate(ends)]

    def is_corner(self, vertex: int) -> bool:
        return 0 <= vertex - self.first_corner < len(self.structure.clusters)

    def title_is_below(self, cluster: int) -> bool:
        return self.structure.clusters[cluster].style.vertical_align == "bottom"

    def border_starts(self, cluster: int) -> int:
        """Which way it leaves its corner: along the title, so the members lie under or over it."""
        return WEST if self.title_is_below(cluster) else EAST

    def is_painted(self, vertex: int) -> bool:
        style = self.graph.vertex_styles.get(vertex, PLAIN)
        return vertex < self.first_corner and not style.invisible

    def _add(self, source: int, target: int, kind: int, scope: int) -> int:
        self.ends.append([source, target])
        self.kind.append(kind)
        self.scope.append(scope)
        return len(self.ends) - 1

    def _add_terminals(self, edge: int, *stops: int) -> None:
        """A terminal lies on the other side of the border from the edge's other end."""
        clusters = self.structure.clusters
        beside = [
            self.home[vertex] if stop < 0 else clusters[stop].parent
            for vertex, stop in zip(self.ends[edge], stops, strict=True)
        ]
        self.scope[edge] = self.shared(*beside)
        for end, stop in enumerate(stops):
            if stop >= 0:
                self.stops[2 * edge + end], self.ends[edge][end] = stop, len(self.home)
                self.home.append(beside[end] if stop in self.chain[beside[1 - end]] else stop)
        if stops[0] == stops[1]:  # A loop of a cluster is one of its corner.
            del self.home[-2:], self.stops[2 * edge], self.stops[2 * edge + 1]
            self.ends[edge] = [self.first_corner + stops[0]] * 2

    def _add_rank_hints(self, row: Row) -> None:
        """Every vertex follows a source, or a cycle that nothing leads to."""
        step = 1 if row.rank in ("min", "source") else -1
        for vertex in row.vertices if row.cluster == NONE else ():
            self.lateness[vertex] = -step
        among = [row.cluster == NONE or row.cluster in self.chain[home] for home in self.home]
        arcs = [
            ends[::step]
            for edge, ends in enumerate(self.ends[: self.first_border])
            if among[ends[0]] and among[ends[1]] and edge not in self.structure.unconstrained
        ]
        arcs += map(list, _round(self.structure.rows))
        component = strong_components(len(among), arcs)
        met = {component[b] for a, b in arcs if component[a] != component[b]}
        met.add(component[row.vertices[0]])
        for vertex in range(self.first_corner):
            if among[vertex] and component[vertex] not in met:
                met.add(component[vertex])
                source, target = (row.vertices[0], vertex)[::step]
                self._add(source, target, HINT, row.cluster)


def _round(rows: Sequence[Row]) -> list[tuple[int, int]]:
    """Arcs that make a cycle of each row."""
    return [arc for row in rows for arc in pairwise((*row.vertices, *row.vertices[:1]))]
