"""Graphs as JSON lists of nodes and edges: GEG, and the node-link form of NetworkX and D3."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import orjson

from rectvis.formats.attributes import edge_style, position, vertex_style
from rectvis.formats.builder import Builder, box_of
from rectvis.formats.curves import svg_route
from rectvis.formats.embedding.read import read as read_embedding
from rectvis.formats.json_text import require_shallow
from rectvis.formats.networkx import has_parallel_edges
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.stored import vertex_ids

Items = list[dict[str, Any]]


def read_any(data: Any, text: str) -> Graph:
    """Whichever kind of JSON graph the keys show."""
    if isinstance(data, dict):
        if data.get("format") == "rectvis-result":
            raise InputError(
                "this is a result, not a graph. `rectvis verify` checks it; to draw again, give "
                "the file that it was made from"
            )
        if "rotation" in data or data.get("format") == "rectvis-embedding":
            return read_embedding(data, text)
    nodes, edges = _lists(data)
    drawn = any(isinstance(node.get("position"), list) for node in nodes) or any(
        isinstance(path := edge.get("path"), str) and path[:1] == "M" and path[-1].isdigit()
        for edge in edges
    )
    # NetworkX always writes `multigraph`, and its y is up.
    return (read_geg if drawn and "multigraph" not in data else read_node_link)(data, text)


def read_geg(data: Any, _: str) -> Graph:
    nodes, edges = _lists(data)
    builder = _builder(data, y_down=True)
    for number, node in enumerate(nodes, 1):
        name = str(_take_name(node, "id", f"node {number}"))
        if box := position(name, node):
            size = node.get("width", 0), node.get("height", 0)
            box = box_of(f"vertex {name}", box.x, box.y, *size)
        builder.vertex(name, node, vertex_style(builder, node), box)
    for number, edge in enumerate(edges, 1):
        source, target = map(str, _take_ends(edge, number))
        route = svg_route(str(edge["path"]), f"edge {source}–{target}") if edge.get("path") else ()
        route = builder.from_source(source, target, route)
        builder.edge(source, target, edge, edge_style(builder, edge), route)
    return builder.graph()


def read_node_link(data: Any, _: str) -> Graph:
    nodes, edges = _lists(data)
    builder = _builder(data, y_down=False)
    ends = [_take_ends(edge, number) for number, edge in enumerate(edges, 1)]
    # Older D3 files have no ids: their links count places in the list of nodes.
    key = next((key for key in ("id", "key", "name") if nodes and key in nodes[0]), None)
    names = [
        _take_name(node, key, f"node {place + 1}") if key else place
        for place, node in enumerate(nodes)
    ]
    for name, node in zip(names, nodes, strict=True):
        builder.vertex(name, node, vertex_style(builder, node), position(name, node))
    by_place = all(isinstance(name, str) and not name.isdigit() for name in names)
    spelled = dict(enumerate(names)) if by_place else {}
    known = spelled | {str(name): name for name in names} | {name: name for name in names}
    for pair, edge in zip(ends, edges, strict=True):
        source, target = (known.get(end, known.get(str(end), end)) for end in pair)
        builder.edge(source, target, edge, edge_style(builder, edge))
    return builder.graph()


def write_node_link(graph: Graph) -> bytes:
    ids = vertex_ids(graph.vertices)
    data = {
        "directed": graph.directed,
        "multigraph": has_parallel_edges(graph),
        "graph": {},
        "nodes": [{"id": name} for name in ids],
        "edges": [{"source": ids[a], "target": ids[b]} for a, b in graph.ends.tolist()],
    }
    return orjson.dumps(data, option=orjson.OPT_APPEND_NEWLINE)


def _lists(data: Any) -> tuple[Items, Items]:
    if not isinstance(data, dict) or "nodes" not in data:
        raise InputError(
            'this JSON is not a graph: it should be an object with "nodes" and "edges" or '
            '"links", or with "rotation". For many graphs, put one on each line'
        )
    keys = [key for key in ("edges", "links") if key in data]
    if len(keys) != 1:
        raise InputError('beside "nodes" there must be either "edges" or "links"')
    for key in "nodes", *keys:
        if not isinstance(data[key], list) or not all(isinstance(i, dict) for i in data[key]):
            raise InputError(f'"{key}" must be a list of objects')
    return data["nodes"], data[keys[0]]


def _builder(data: dict[str, Any], y_down: bool) -> Builder:
    require_shallow(data)
    attributes = data["graph"] if isinstance(data.get("graph"), dict) else {}
    directed = data.get("directed", attributes.get("directed")) in (True, "true")
    builder = Builder(directed=directed, y_down=y_down)
    builder.attributes = attributes
    return builder


def _take_ends(edge: dict[str, Any], number: int) -> tuple[Hashable, Hashable]:
    owner = f"edge {number}"
    return _take_name(edge, "source", owner), _take_name(edge, "target", owner)


def _take_name(item: dict[str, Any], key: str, owner: str) -> Hashable:
    value = item.pop(key, None)
    if isinstance(value, dict):  # D3 replaces a link's ends by the nodes themselves.
        value = value.get("id", value.get("index"))
    if value is None:
        raise InputError(f'{owner} has no "{key}"')
    return _hashable(value, owner)


def _hashable(value: Any, owner: str) -> Hashable:
    if isinstance(value, dict):
        raise InputError(f"{owner} has {excerpt(value)} for a name")
    return tuple(_hashable(part, owner) for part in value) if isinstance(value, list) else value
