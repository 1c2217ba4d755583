"""Collect clusters, rows and the like as a reader meets them, and make a sound `Structure`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

from rectvis.formats import limits
from rectvis.formats.text import excerpt
from rectvis.model.options import Direction
from rectvis.model.structure import Cluster, End, Rank, Row, Structure
from rectvis.model.style import PLAIN, Style
from rectvis.model.wording import as_text, listing
from rectvis.support.arrays import Ints

#: Which rank a row keeps when it is merged with another: the later one here.
_RANKS: tuple[Rank, ...] = "same", "max", "sink", "min", "source"

Places = Mapping[Any, int] | range
"""By name: the place of each vertex. A range if they are named by their places."""


class StructureBuilder:
    """Vertices are given by name, and need only be known at the end. Clusters have numbers."""

    def __init__(self, warnings: list[str]) -> None:
        self.direction: Direction | None = None
        self.ordering: dict[Any, Literal["out", "in"]] = {}
        self.ends: dict[int, tuple[End, End]] = {}  #: by edge
        self.unconstrained: set[int] = set()
        self.clusters: list[Cluster] = []  #: by number, without their vertices
        self.cluster_of: dict[Any, int] = {}  #: by vertex: the innermost
        self._rows: list[tuple[list[Any], Rank, int]] = []
        self._torn: dict[Hashable, None] = {}  #: vertices that two clusters claim
        self._warnings = warnings

    def cluster(
        self, name: str, parent: int = -1, style: Style = PLAIN, direction: Direction | None = None
    ) -> int:
        """Start a cluster, and give its number. If it stays without vertices, it is dropped."""
        limits.require_depth(len(self.lineage(parent)))
        self.clusters.append(Cluster(name, parent, (), style, direction))
        return len(self.clusters) - 1

    def put(self, vertex: Hashable, cluster: int) -> None:
        """Of nested clusters the innermost gets the vertex, and of others the first."""
        home = self.cluster_of.get(vertex, -1)
        if home < 0 or home in self.lineage(cluster):
            self.cluster_of[vertex] = cluster
        elif cluster >= 0 and cluster not in self.lineage(home):
            self._torn[vertex] = None

    def holds(self, cluster: int, vertex: Hashable) -> bool:
        return cluster in self.lineage(self.cluster_of.get(vertex, -1))

    def lineage(self, cluster: int) -> list[int]:
        """It and those round it, from the inside out."""
        found = []
        while cluster >= 0:
            found.append(cluster)
            cluster = self.clusters[cluster].parent
        return found

    def member(self, cluster: int) -> Hashable | None:
        """A vertex in it at any depth, to stand for it as the end of an edge."""
        return next((v for v in self.cluster_of if self.holds(cluster, v)), None)

    def row(self, vertices: Iterable[Hashable], rank: Rank = "same", cluster: int = -1) -> None:
        """Rows that share a vertex become one."""
        self._rows.append((list(vertices), rank, cluster))

    def finished(self, places: Places, edge_ends: Ints) -> Structure:
        if self._torn:
            self._warnings.append(
                "a vertex can be in only one of two clusters that are not nested, so these stay in "
                f"their first: {listing([as_text(name) for name in self._torn], 5)}"
            )
        clusters, place_of = self._filled_clusters(places)
        names = list(places) if self.ends else []
        ends = {}
        for edge, (source, target) in self.ends.items():
            a, b = edge_ends[edge]
            ends[edge] = (
                self._end(source, names[a], place_of),
                self._end(target, names[b], place_of),
            )
        return Structure(
            self.direction,
            clusters,
            self._merged_rows(places, place_of),
            {places[name]: order for name, order in self.ordering.items()},
            {edge: pair for edge, pair in ends.items() if pair != (End(), End())},
            frozenset(self.unconstrained),
        )

    def _filled_clusters(self, places: Places) -> tuple[tuple[Cluster, ...], dict[int, int]]:
        """Those that hold a vertex, and by number the place of each among them."""
        members: dict[int, list[int]] = {}
        for vertex, number in self.cluster_of.items():
            members.setdefault(number, []).append(places[vertex])
        filled = sorted({outer for number in members for outer in self.lineage(number)})
        place_of = {-1: -1} | {number: place for place, number in enumerate(filled)}
        clusters = []
        uses: dict[str, int] = {}
        taken = {cluster.id for cluster in self.clusters}
        for number in filled:
            cluster = self.clusters[number]
            name = cluster.id
            while cluster.id in uses and name in taken:
                uses[cluster.id] += 1
                name = f"{cluster.id} ({uses[cluster.id]})"
            uses.setdefault(cluster.id, 1)
            vertices = tuple(sorted(members.get(number, ())))
            parent = place_of[cluster.parent]
            clusters.append(cluster._replace(id=name, parent=parent, vertices=vertices))
        return tuple(clusters), place_of

    def _end(self, end: End, vertex: Hashable, place_of: Mapping[int, int]) -> End:
        if end.cluster < 0:
            return end
        if self.holds(end.cluster, vertex):
            return end._replace(cluster=place_of[end.cluster])
        self._warnings.append(
            f"an edge is to end on the cluster {excerpt(self.clusters[end.cluster].id)}, but its "
            f"vertex {excerpt(vertex)} is not in it, so it ends on the vertex"
        )
        return end._replace(cluster=-1)

    def _merged_rows(self, places: Places, place_of: Mapping[int, int]) -> tuple[Row, ...]:
        leader = list(range(len(self._rows)))  # A union-find forest of rows.

        def root(row: int) -> int:
            while leader[row] != row:
                leader[row] = leader[leader[row]]
                row = leader[row]
            return row

        first_row: dict[int, int] = {}
        for row, (names, _, _) in enumerate(self._rows):
            for name in names:
                a, b = sorted([root(row), root(first_row.setdefault(places[name], row))])
                leader[b] = a
        members: dict[int, list[int]] = {}
        for vertex in sorted(first_row):
            members.setdefault(root(first_row[vertex]), []).append(vertex)
        asked: dict[int, list[tuple[Rank, int]]] = {}
        for row, (_, rank, cluster) in enumerate(self._rows):
            filled = next((place_of[c] for c in self.lineage(cluster) if c in place_of), -1)
            asked.setdefault(root(row), []).append((rank, filled))
        rows = []
        for row in sorted(members):
            rank, cluster = max(asked[row], key=lambda wish: (_RANKS.index(wish[0]), -wish[1]))
            ranks = {wish for wish, _ in asked[row]}
            if ranks & {"min", "source"} and ranks & {"max", "sink"}:
                named = next(iter(self._rows[row][0]))
                self._warnings.append(
                    f"the row of {as_text(named)} cannot be both first and last, "
                    f"so its rank is {rank}"
                )
            if len(members[row]) > 1 or rank != "same":
                rows.append(Row(tuple(members[row]), rank, cluster))
        return tuple(rows)
