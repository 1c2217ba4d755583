"""What the attributes and subgraphs of Graphviz say about the arrangement."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Literal, get_args

from rectvis.formats.builder import Builder, SketchedBox, coordinate
from rectvis.formats.dot.looks import DotLooks, is_true
from rectvis.formats.dot.syntax import Document, Scope
from rectvis.formats.text import excerpt
from rectvis.model.label import Label, ports_of
from rectvis.model.options import Direction
from rectvis.model.structure import ANYWHERE, CompassPoint, End, Rank
from rectvis.model.wording import as_text

_DIRECTIONS: dict[str, Direction] = {
    "TB": "down",
    "TD": "down",
    "BT": "up",
    "LR": "right",
    "RL": "left",
}
_RANKS: dict[str, Rank] = {rank: rank for rank in get_args(Rank)}
_ORDERINGS: dict[str, Literal["out", "in"]] = {"out": "out", "in": "in"}
#: The centre and `_` leave the side open.
_COMPASS: dict[str, CompassPoint | None] = {
    **{point: point for point in get_args(CompassPoint)},
    **dict.fromkeys(["c", "_", ""]),
}
_CORNERS = re.compile(",".join([r"\s*[-+.0-9eE]+\s*"] * 4))


def direction_of(builder: Builder, given: Mapping[str, str]) -> Direction | None:
    name = given.get("rankdir", "").strip()
    if name and name.upper() not in _DIRECTIONS:
        builder.ignore(f"rankdir={excerpt(name)} (it is not TB, BT, LR or RL)")
    return _DIRECTIONS.get(name.upper())


def is_constraint(given: Mapping[str, str]) -> bool:
    return not given.get("constraint") or is_true(given["constraint"])


def note_ordering(builder: Builder, given: Mapping[str, str], vertices: Iterable[Hashable]) -> None:
    """As in dot, a graph's `ordering` overrules that of its subgraphs and nodes."""
    if ordering := _ORDERINGS.get(given.get("ordering", "")):
        for vertex in vertices:
            builder.structure.ordering.setdefault(vertex, ordering)


def read_subgraphs(builder: Builder, document: Document) -> dict[str, int]:
    """Note clusters, rows and orderings. Gives the numbers of the clusters by name."""
    root, structure = document.root.defaults["graph"], builder.structure
    has_clusters = root.get("clusterrank") not in ("none", "global")
    order = (
        {name: place for place, name in enumerate(document.nodes)} if document.root.inner else {}
    )
    numbers: dict[str, int] = {}

    def visit(scope: Scope, cluster: int) -> None:
        own, given = scope.defaults["graph"], scope.graph_attributes()
        members = sorted(scope.members, key=order.__getitem__)
        is_cluster = scope.name.lower().startswith("cluster") or is_true(given.get("cluster", ""))
        if rank := _RANKS.get((own if is_cluster else given).get("rank", "").strip().lower()):
            structure.row(members, rank, cluster)
        note_ordering(builder, given, members)
        if is_cluster and has_clusters and members:
            if "margin" not in own:  # That of the whole graph is another thing, and in inches.
                given.pop("margin", None)
            name = scope.name or "cluster"
            style = DotLooks(builder, given, {"G": scope.name}, f"cluster {name}").cluster()
            cluster = structure.cluster(name, cluster, style, direction_of(builder, own))
            numbers.setdefault(scope.name, cluster)
            if _CORNERS.fullmatch(own.get("bb", "")):
                left, low, right, high = (coordinate(z, name) for z in own["bb"].split(","))
                centre = (left + right) / 2, (low + high) / 2
                builder.cluster_boxes[cluster] = SketchedBox(
                    *centre, abs(right - left), abs(high - low)
                )
            for member in members:
                structure.put(member, cluster)
        for inner in scope.inner:
            visit(inner, cluster)

    note_ordering(builder, root, document.nodes)
    for scope in document.root.inner:
        visit(scope, -1)
    return numbers


class Ends:
    """Finds the cell, the side and the cluster that each end of an edge names."""

    def __init__(self, builder: Builder, clusters: Mapping[str, int] | None) -> None:
        """`clusters` is None where `lhead` and `ltail` do not count."""
        self._builder, self._clusters = builder, clusters
        self._cells: dict[Hashable, dict[str, str]] = {}  #: by vertex, then by how a port spells it

    def note_cells(self, vertex: Hashable, label: Label | None) -> None:
        if label is None:
            return
        cells = self._cells[vertex] = {name: name for name in ports_of(label)}
        for name in list(cells):  # Failing a better match, the case of letters does not matter.
            cells.setdefault(name.lower(), name)

    def of(self, tail: Hashable, head: Hashable, given: Mapping[str, str]) -> tuple[End, End]:
        return self._end(tail, "tail", given), self._end(head, "head", given)

    def _end(self, vertex: Hashable, which: str, given: Mapping[str, str]) -> End:
        port, cluster = given.get(f"{which}port"), given.get(f"l{which}")
        end = self._port(vertex, str(port)) if port else ANYWHERE
        if not cluster or self._clusters is None:
            return end
        if cluster not in self._clusters:
            self._builder.ignore(f"l{which}={excerpt(str(cluster))} (there is no such cluster)")
        return end._replace(cluster=self._clusters.get(cluster, -1))

    def _port(self, vertex: Hashable, port: str) -> End:
        """A name is a cell if there is such a cell, and else a compass point."""
        cells = self._cells.get(vertex, {})
        name, colon, point = port.rpartition(":")
        if port in cells or not colon:
            name, point = port, ""
        cell = cells.get(name) or cells.get(name.lower())
        if cell is None and not point and name in _COMPASS:
            name, point = "", name
        if (name and cell is None) or point not in _COMPASS:
            self._builder.ignore(f"the port {excerpt(port)} that {as_text(vertex)} does not have")
        return End(port, cell, _COMPASS.get(point))
