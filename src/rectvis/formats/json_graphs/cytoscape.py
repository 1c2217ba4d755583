"""The JSON of Cytoscape.js, which Cytoscape and NetworkX write too."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from rectvis.formats.attributes import edge_style, point_box, position, vertex_style
from rectvis.formats.builder import Builder, CompoundNode
from rectvis.formats.json_graphs.items import (
    inner,
    is_from_networkx,
    is_true,
    objects,
    take_ends,
    take_name,
)
from rectvis.formats.json_text import JsonObject, require_shallow
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.style import Style


def fits(data: Any) -> bool:
    """Each element has its id, or its ends, within `data`."""
    if isinstance(data, dict) and "nodes" not in data:
        return "elements" in data
    items = data.get("nodes") if isinstance(data, dict) else data
    first = items[0] if isinstance(items, list) and items else None
    if not isinstance(first, dict) or not isinstance(first.get("data"), dict):
        return False
    return bool(first["data"].keys() & {"id", "source"}) and not first.keys() & {
        "id",
        "key",
        "name",
    }


def read(data: Any, _: str) -> Graph:
    require_shallow(data)
    top = data if isinstance(data, dict) else {"elements": data}
    nodes, edges = _elements(top)
    builder = Builder(directed=_is_directed(top), y_down=any("position" in n for n in nodes))
    builder.attributes = _graph_attributes(top.get("data"))
    of_nodes = [inner(node, "data", f"node {number}") for number, node in enumerate(nodes, 1)]
    of_edges = [inner(edge, "data", f"edge {number}") for number, edge in enumerate(edges, 1)]

    # NetworkX puts the node itself under `value`, and that is what its edges name.
    by_value = is_from_networkx(top) and all("value" in given for given in of_nodes)
    spelled = (lambda name: name) if by_value else str
    names: list[Hashable] = [
        spelled(take_name(given, "value" if by_value else "id", f"node {number}"))
        for number, given in enumerate(of_nodes, 1)
    ]
    ends = [tuple(map(spelled, take_ends(given, n))) for n, given in enumerate(of_edges, 1)]
    parents = {} if by_value else _parents(names, of_nodes)  # There it may mean anything.
    holders, joined = set(parents.values()), {end for pair in ends for end in pair}

    groups = {}
    for name, node, given in zip(names, nodes, of_nodes, strict=True):
        style, place = vertex_style(builder, given, name), node.get("position")
        if name in holders:
            groups[name] = CompoundNode(Style(style.label, stroke=style.stroke, fill=style.fill))
        if name in joined or name not in holders:
            box = point_box(name, place) if place else position(name, given)
            builder.vertex(name, given, style, box)
    for (source, target), given in zip(ends, of_edges, strict=True):
        builder.edge(source, target, given, edge_style(builder, given))
    builder.nest(groups, parents)
    return builder.graph()


def _elements(top: JsonObject) -> tuple[list[JsonObject], list[JsonObject]]:
    """Nodes and edges come in two lists, or in one."""
    holder = top.get("elements", top)
    if isinstance(holder, dict):
        if holder and not holder.keys() & {"nodes", "edges"}:
            raise InputError('"elements" must have "nodes" and "edges", or be a list')
        return objects(holder, "nodes"), objects(holder, "edges")
    nodes: list[JsonObject] = []
    edges: list[JsonObject] = []
    for number, element in enumerate(objects(top, "elements"), 1):
        has_ends = inner(element, "data", f"element {number}").keys() >= {"source", "target"}
        is_edge = element.get("group", "edges" if has_ends else "nodes") == "edges"
        (edges if is_edge else nodes).append(element)
    return nodes, edges


def _is_directed(top: JsonObject) -> bool:
    """Cytoscape.js has no such flag, but its style sheet may put arrowheads on the edges."""
    if "directed" in top:
        return is_true(top["directed"])
    rules = top["style"] if isinstance(top.get("style"), list) else []
    sheets = [rule.get(key) for rule in rules if isinstance(rule, dict) for key in ("style", "css")]
    return any(
        isinstance(sheet, dict) and sheet.get("target-arrow-shape", "none") != "none"
        for sheet in sheets
    )


def _graph_attributes(given: Any) -> JsonObject:
    """NetworkX writes a list of pairs."""
    if isinstance(given, list):
        return {
            str(pair[0]): pair[1] for pair in given if isinstance(pair, list) and len(pair) == 2
        }
    return given if isinstance(given, dict) else {}


def _parents(names: list[Hashable], nodes: list[JsonObject]) -> dict[Hashable, Hashable]:
    """By node that is in a compound node: that."""
    known, parents = set(names), dict[Hashable, Hashable]()
    for name, given in zip(names, nodes, strict=True):
        if (parent := given.get("parent")) not in (None, ""):
            if str(parent) not in known:
                raise InputError(f"the parent of {name} is {excerpt(parent)}, which is no node")
            parents[name] = str(parent)
    return parents
