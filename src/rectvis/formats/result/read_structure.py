"""Read what a drawing says of its clusters, rows, order and ports."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from rectvis.formats.result.fields import LIST, NULL, Entry, choice, list_of, points, take
from rectvis.formats.result.optional import ENDS
from rectvis.formats.result.ports import COMPASS_POINTS, implied_by
from rectvis.model.graph import Graph
from rectvis.model.layout import Layout, Rectangle
from rectvis.model.options import Direction
from rectvis.model.stored import FARTHEST
from rectvis.model.structure import ANYWHERE, Cluster, End, Rank, Row, Structure
from rectvis.model.style import Style
from rectvis.verifier.report import require

_DIRECTIONS = (None, *get_args(Direction))


def read_structure(
    data: Mapping[str, Any], graph: Graph, layout: Layout, vertices: list[Entry], edges: list[Entry]
) -> tuple[Structure, Layout]:
    """Also the layout with its clusters and cells. The items are those with optional fields."""
    listed = _parents_first(list_of(data, "clusters", (dict,)))
    rows = list_of(data, "rows", (dict,))
    names = _Names(graph.vertices if listed or rows else (), listed)
    cells = {vertex.number: _cells(vertex) for vertex in vertices if "ports" in vertex.fields}
    ordering = {v.number: choice(v.fields, "ordering", (None, "out", "in"), v.at) for v in vertices}
    ends = {}
    for edge in edges:
        source, target = (
            _end(edge, name, cells.get(vertex, {}), names)
            for name, vertex in zip(ENDS, graph.ends[edge.number].tolist(), strict=True)
        )
        if (source, target) != (ANYWHERE, ANYWHERE):
            ends[edge.number] = source, target
    structure = Structure(
        choice(data, "direction", _DIRECTIONS),
        tuple(_cluster(item, names) for item in listed),
        tuple(_row(Entry(i, row, f"rows[{i}]."), names) for i, row in enumerate(rows)),
        {vertex: which for vertex, which in ordering.items() if which},
        ends,
        frozenset(
            e.number for e in edges if take(e.fields, "constraint", (bool, NULL), e.at) is False
        ),
    )
    titles = [[take(c.fields, "label_box", (*LIST, NULL), c.at) or [0] * 4] for c in listed]
    return structure, layout._replace(
        cluster_boxes=points([[_box(item)] for item in listed], 4, str),
        title_boxes=points(titles, 4, lambda i: f"the title of cluster {listed[i].fields['id']}"),
        cells=cells,
    )


class _Names:
    """From the ids of vertices and clusters to their places."""

    def __init__(self, vertices: Sequence[Any], clusters: list[Entry]) -> None:
        self._vertex = {name: place for place, name in enumerate(vertices)}
        self._cluster = {item.fields["id"]: place for place, item in enumerate(clusters)}

    def vertices(self, item: Entry) -> list[int]:
        names = list_of(item.fields, "vertices", (str,), item.at)
        for name in names:
            require(name in self._vertex, f"`{item.at}vertices` lists {name}, which is no vertex")
        return [self._vertex[name] for name in names]

    def cluster(self, item: Entry, key: str) -> int:
        name = take(item.fields, key, (str, NULL), item.at)
        if name is None:
            return -1
        require(name in self._cluster, f"`{item.at}{key}` is {name}, which is no cluster")
        return self._cluster[name]


def _parents_first(clusters: Sequence[Mapping[str, Any]]) -> list[Entry]:
    """A file may list its clusters in any order."""
    waiting: dict[str, Entry] = {}
    for number, fields in enumerate(clusters):
        at = f"clusters[{number}]."
        name = take(fields, "id", (str,), at)
        take(fields, "parent", (str, NULL), at)
        require(name not in waiting, f"cluster {name} is listed twice")
        waiting[name] = Entry(number, fields, at)
    ordered: list[Entry] = []
    for name in list(waiting):
        chain: dict[str, Entry] = {}
        while name in waiting:
            chain[name] = waiting.pop(name)
            name = chain[name].fields.get("parent")
        require(name not in chain, f"cluster {name} is its own ancestor")
        ordered += reversed(chain.values())
    return ordered


def _cluster(item: Entry, names: _Names) -> Cluster:
    label = take(item.fields, "label", (str, NULL), item.at)
    invisible = bool(take(item.fields, "invisible", (bool, NULL), item.at))
    return Cluster(
        item.fields["id"],
        names.cluster(item, "parent"),
        tuple(sorted(names.vertices(item))),
        Style(label, invisible=invisible),
        choice(item.fields, "direction", _DIRECTIONS, item.at),
    )


def _box(cluster: Entry) -> list[int]:
    name = f"the outline of cluster {cluster.fields['id']}"
    corners = points([take(cluster.fields, "outline", LIST, cluster.at)], 2, lambda _: name)
    require(len(corners) == 4, f"{name} has {len(corners)} corners, not 4")
    (left, bottom), (right, top) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    rectangle = [[left, bottom], [right, bottom], [right, top], [left, top]]
    require(
        any(corners.tolist() == rectangle[i:] + rectangle[:i] for i in range(4)),
        f"{name} is not a rectangle that runs counter-clockwise",
    )
    return [left, bottom, right, top]


def _row(item: Entry, names: _Names) -> Row:
    rank: Rank = choice(item.fields, "rank", (None, *get_args(Rank)), item.at) or "same"
    return Row(tuple(names.vertices(item)), rank, names.cluster(item, "cluster"))


def _cells(vertex: Entry) -> dict[str, Rectangle]:
    named = take(vertex.fields, "ports", (dict, NULL), vertex.at) or {}
    for name in named:
        box = take(named, name, LIST, f"{vertex.at}ports.")
        require(
            len(box) == 4 and all(type(x) in (int, float) and abs(x) < FARTHEST for x in box),
            f"`{vertex.at}ports.{name}` is not 4 numbers below 2^53",
        )
    return {name: tuple(box) for name, box in named.items()}


def _end(edge: Entry, name: str, cells: Mapping[str, Rectangle], names: _Names) -> End:
    port = take(edge.fields, f"{name}_port", (str, NULL), edge.at)
    implied = {f"{name}_{key}": value for key, value in implied_by(port, cells).items()}
    fields = {**implied, **edge.fields}
    return End(
        port,
        take(fields, f"{name}_cell", (str, NULL), edge.at),
        choice(fields, f"{name}_compass", (None, *COMPASS_POINTS), edge.at),
        names.cluster(edge, f"{name}_cluster"),
    )
