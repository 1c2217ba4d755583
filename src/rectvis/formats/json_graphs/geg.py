"""GEG: node-link JSON with positions whose y is down, and SVG paths for edges."""

from __future__ import annotations

from typing import Any

from rectvis.formats.attributes import edge_style, position, vertex_style
from rectvis.formats.builder import box_of
from rectvis.formats.curves import svg_route
from rectvis.formats.json_graphs.items import (
    builder_for,
    is_from_networkx,
    nodes_and_edges,
    take_ends,
    take_name,
)
from rectvis.model.graph import Graph


def fits(data: Any) -> bool:
    nodes, edges = nodes_and_edges(data)
    drawn = any(isinstance(node.get("position"), list) for node in nodes) or any(
        isinstance(path := edge.get("path"), str) and path[:1] == "M" and path[-1].isdigit()
        for edge in edges
    )
    return drawn and not is_from_networkx(data)


def read(data: Any, _: str) -> Graph:
    nodes, edges = nodes_and_edges(data)
    builder = builder_for(data, y_down=True)
    for number, node in enumerate(nodes, 1):
        name = str(take_name(node, "id", f"node {number}"))
        if box := position(name, node):
            size = node.get("width", 0), node.get("height", 0)
            box = box_of(f"vertex {name}", box.x, box.y, *size)
        builder.vertex(name, node, vertex_style(builder, node, name), box)
    for number, edge in enumerate(edges, 1):
        source, target = map(str, take_ends(edge, number))
        route = svg_route(str(edge["path"]), f"edge {source}–{target}") if edge.get("path") else ()
        route = builder.from_source(source, target, route)
        builder.edge(source, target, edge, edge_style(builder, edge), route)
    return builder.graph()
