"""The JSON of graphology, which Sigma.js and Gephi Lite use."""

from __future__ import annotations

from typing import Any

from rectvis.formats.attributes import edge_style, position, vertex_style
from rectvis.formats.builder import Builder
from rectvis.formats.json_graphs.items import inner, is_true, objects, take_ends, take_name
from rectvis.formats.json_text import require_shallow
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph

_NODE_KEYS = {"key", "attributes"}
_OPTIONS = {"type", "multi", "allowSelfLoops"}


def fits(data: Any) -> bool:
    """Its nodes have nothing but a `key` and `attributes`."""
    if not isinstance(data, dict) or "nodes" not in data or "links" in data:
        return False
    nodes, options = objects(data, "nodes"), data.get("options")
    marked = isinstance(options, dict) and bool(options.keys() & _OPTIONS)
    marked = marked or any("attributes" in item for item in nodes + objects(data, "edges"))
    return marked and all("key" in node and node.keys() <= _NODE_KEYS for node in nodes)


def read(data: Any, _: str) -> Graph:
    require_shallow(data)
    kind, edges = inner(data, "options", "the graph").get("type", "mixed"), objects(data, "edges")
    if kind not in ("directed", "undirected", "mixed"):
        raise InputError(f'"type" must be directed, undirected or mixed, but is {excerpt(kind)}')
    pointed = [kind != "undirected" and not is_true(edge.get("undirected")) for edge in edges]
    builder = Builder(directed=kind == "directed" or any(pointed))
    builder.attributes = inner(data, "attributes", "the graph")
    for number, node in enumerate(objects(data, "nodes"), 1):
        name = str(take_name(node, "key", f"node {number}"))
        given = inner(node, "attributes", f"node {number}")
        builder.vertex(name, given, vertex_style(builder, given, name), position(name, given))
    for number, (edge, has_arrow) in enumerate(zip(edges, pointed, strict=True), 1):
        source, target = map(str, take_ends(edge, number))
        given = inner(edge, "attributes", f"edge {number}")
        style = edge_style(builder, given)
        if builder.directed and not has_arrow:
            style = style._replace(target_arrow=False)
        builder.edge(
            source, target, {"key": edge["key"], **given} if "key" in edge else given, style
        )
    return builder.graph()
