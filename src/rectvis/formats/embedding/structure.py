"""A `Structure` as JSON. Vertices are given by name, and clusters by id."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, get_args

from rectvis.formats.embedding.looks import (
    FLAG,
    STYLE_KEYS,
    TEXT,
    Reader,
    list_of,
    one_of,
    read_style,
    refuse,
    require_keys,
    written,
)
from rectvis.formats.embedding.sketch import read_cluster_box
from rectvis.formats.structure import StructureBuilder
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.options import Direction
from rectvis.model.structure import ANYWHERE, CompassPoint, End, Rank, Structure
from rectvis.support.arrays import Ints

_DIRECTION, _RANK = one_of(*get_args(Direction)), one_of(*get_args(Rank))
_ORDERING, _COMPASS = one_of("out", "in"), one_of(*get_args(CompassPoint))
_SIDES = "source", "target"
_CLUSTER_KEYS = {*STYLE_KEYS, "id", "parent", "vertices", "direction", "box"}

TOP_KEYS = {"direction", "clusters", "rows"}
VERTEX_KEYS = {"ordering"}
EDGE_KEYS = {"constraint", *(f"{side}_{part}" for side in _SIDES for part in End._fields)}

Json = dict[str, Any]


class StructureReader:
    def __init__(self, data: Json, vertex: Callable[[Any, str], int], warnings: list[str]) -> None:
        """`vertex` gives the place of a name."""
        self._made, self._vertices = StructureBuilder(warnings), list_of(vertex)
        self._numbers: dict[str, int] = {}
        self._made.direction = _optional(data, "direction", _DIRECTION, "the embedding")
        _optional(data, "clusters", list_of(self._read_cluster), "the embedding")
        _optional(data, "rows", list_of(self._read_row), "the embedding")

    def read_vertex(self, item: Json, vertex: int, what: str) -> None:
        if ordering := _optional(item, "ordering", _ORDERING, what):
            self._made.ordering[vertex] = ordering

    def read_edge(self, item: Json, edge: int, ends: Sequence[int], what: str) -> None:
        if EDGE_KEYS.isdisjoint(item):
            return
        if _optional(item, "constraint", FLAG, what) is False:
            self._made.unconstrained.add(edge)
        source, target = (self._end(item, *end, what) for end in zip(_SIDES, ends, strict=True))
        self._made.ends[edge] = source, target

    def finished(self, vertex_count: int, ends: Ints) -> Structure:
        return self._made.finished(range(vertex_count), ends)

    def _read_cluster(self, item: Any, what: str) -> None:
        require_keys(item, _CLUSTER_KEYS, what)
        name = TEXT(item.get("id"), f'"id" of {what}')
        if name in self._numbers:
            raise InputError(f"there are two clusters with the id {excerpt(name)}")
        what = f"cluster {name}"
        parent = self._cluster(item, "parent", what)
        direction = _optional(item, "direction", _DIRECTION, what)
        self._numbers[name] = self._made.cluster(name, parent, read_style(item, what), direction)
        box = _optional(item, "box", read_cluster_box, what)
        self._made.clusters[-1] = self._made.clusters[-1]._replace(box=box)
        for place, vertex in enumerate(_optional(item, "vertices", self._vertices, what) or ()):
            if vertex in self._made.cluster_of:
                raise InputError(f"vertex {item['vertices'][place]} is in two clusters")
            self._made.put(vertex, self._numbers[name])

    def _read_row(self, item: Any, what: str) -> None:
        require_keys(item, ("vertices", "rank", "cluster"), what)
        vertices = self._vertices(item.get("vertices"), f'"vertices" of {what}')
        rank: Rank = _optional(item, "rank", _RANK, what) or "same"
        self._made.row(vertices, rank, self._cluster(item, "cluster", what))

    def _end(self, item: Json, side: str, vertex: int, what: str) -> End:
        cluster = self._cluster(item, f"{side}_cluster", what)
        if cluster >= 0 and not self._made.holds(cluster, vertex):
            refuse(item[f"{side}_cluster"], f'"{side}_cluster" of {what}', f"round its {side}")
        port, cell = (_optional(item, f"{side}_{part}", TEXT, what) for part in ("port", "cell"))
        return End(port, cell, _optional(item, f"{side}_compass", _COMPASS, what), cluster)

    def _cluster(self, item: Json, key: str, what: str) -> int:
        name = _optional(item, key, TEXT, what)
        if name is not None and name not in self._numbers:
            refuse(name, f'"{key}" of {what}', "the id of a cluster that is listed before")
        return self._numbers.get(name, -1)


def written_structure(structure: Structure, names: Sequence[str]) -> Json:
    """The keys at the top."""
    ids = [cluster.id for cluster in structure.clusters] + [None]
    clusters = [
        _given(id=one.id, parent=ids[one.parent], direction=one.direction, box=one.box)
        | {"vertices": [names[vertex] for vertex in one.vertices]}
        | written(one.style)
        for one in structure.clusters
    ]
    rows = [
        _given(vertices=[names[v] for v in row.vertices], rank=row.rank, cluster=ids[row.cluster])
        for row in structure.rows
    ]
    return _given(direction=structure.direction, clusters=clusters or None, rows=rows or None)


def written_of_vertex(structure: Structure, vertex: int) -> Json:
    return _given(ordering=structure.ordering.get(vertex))


def written_of_edge(structure: Structure, edge: int) -> Json:
    item: Json = {"constraint": False} if edge in structure.unconstrained else {}
    for side, end in zip(_SIDES, structure.ends.get(edge, (ANYWHERE, ANYWHERE)), strict=True):
        parts = written(end)
        if end.cluster >= 0:
            parts["cluster"] = structure.clusters[end.cluster].id
        item |= {f"{side}_{key}": value for key, value in parts.items()}
    return item


def _optional(item: Mapping[str, Any], key: str, read: Reader, what: str) -> Any:
    return None if item.get(key) is None else read(item[key], f'"{key}" of {what}')


def _given(**values: Any) -> Json:
    return {key: value for key, value in values.items() if value is not None}
