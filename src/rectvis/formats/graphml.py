"""GraphML. What yEd adds to it is in `yed.py`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from rectvis.formats import yed
from rectvis.formats.attributes import edge_style, overlaid, position, typed, vertex_style
from rectvis.formats.builder import Builder, Route
from rectvis.formats.text import excerpt
from rectvis.formats.xml_tree import parse_xml, required
from rectvis.model.errors import InputError, OptionError
from rectvis.model.graph import Graph
from rectvis.verifier.stored import vertex_ids


class _Keys(NamedTuple):
    declared: dict[str, tuple[str, str]]  #: by id: the attribute's name and type
    defaults: dict[str, dict[str, Any]]  #: by tag of the element that they are for


def read(text: str) -> Iterator[Graph]:
    root = parse_xml(text, "graphml")
    keys = _keys(root)
    for graph in root.iterfind("graph"):
        yield _graph(graph, keys)


def write(graph: Graph) -> bytes:
    from xml.sax.saxutils import quoteattr

    ids = [quoteattr(name) for name in vertex_ids(graph.vertices)]
    if unfit := re.search(r"[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "".join(ids)):
        raise OptionError(f"a vertex's name holds {excerpt(unfit[0])}, which XML cannot")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        f'<graph edgedefault="{"directed" if graph.directed else "undirected"}">',
        *(f"<node id={name}/>" for name in ids),
        *(f"<edge source={ids[a]} target={ids[b]}/>" for a, b in graph.ends.tolist()),
        "</graph>\n</graphml>\n",
    ]
    return "\n".join(lines).encode()


def _keys(root: Element) -> _Keys:
    keys = _Keys({}, {"graph": {}, "node": {}, "edge": {}})
    for key in root.iterfind("key"):
        id = required(key, "id")
        name, kind = keys.declared[id] = key.get("attr.name", id), key.get("attr.type", "string")
        if (default := key.findtext("default", "")).strip():
            for tag, defaults in keys.defaults.items():
                if key.get("for", "all") in (tag, "all"):
                    defaults[name] = typed(default, kind)
    return keys


def _attributes(element: Element, keys: _Keys) -> dict[str, Any]:
    attributes = dict(keys.defaults[element.tag])
    for data in element:
        if data.tag == "data" and len(data) == 0:
            key = required(data, "key")
            name, kind = keys.declared.get(key, (key, "string"))
            attributes[name] = typed(data.text or "", kind)
    return attributes


def _graph(graph: Element, keys: _Keys) -> Graph:
    for tag, feature in ("hyperedge", "hyperedges"), ("locator", "parts kept in other files"):
        if next(graph.iter(tag), None) is not None:
            raise InputError(f"the graph has {feature} (<{tag}>), which cannot be drawn")
    builder = Builder(directed=graph.get("edgedefault") != "undirected")
    builder.attributes = _attributes(graph, keys)
    edges = list(_members(graph, "edge", builder.directed))
    joined = {required(edge, end) for edge, _ in edges for end in ("source", "target")}
    nodes = [(node, yed.graphics(node)) for node, _ in _members(graph, "node", True)]
    builder.y_down = any(graphics is not None for _, graphics in nodes)
    for node, graphics in nodes:
        name, is_group = required(node, "id"), node.find("graph/node") is not None
        if is_group:
            builder.ignore("groups")
        if not is_group or name in joined:
            _add_node(builder, name, _attributes(node, keys), graphics, is_group)
    for edge, directed in edges:
        _add_edge(builder, edge, _attributes(edge, keys), directed)
    return builder.graph()


def _members(graph: Element, tag: str, directed: bool) -> Iterator[tuple[Element, bool]]:
    """Nodes or edges at any depth, each with whether its graph is directed."""
    directed = graph.get("edgedefault", "directed" if directed else "undirected") != "undirected"
    for child in graph:
        if child.tag == tag:
            yield child, directed
        for inner in child:
            if inner.tag == "graph":
                yield from _members(inner, tag, directed)


def _add_node(
    builder: Builder, name: str, attributes: dict[str, Any], graphics: Element | None, group: bool
) -> None:
    style = vertex_style(builder, attributes)
    if graphics is None:
        box = position(name, attributes)
    else:
        drawn, box = yed.node(builder, name, graphics, group)
        style = overlaid(style, drawn)
    builder.vertex(name, attributes, style, box)


def _add_edge(builder: Builder, edge: Element, attributes: dict[str, Any], directed: bool) -> None:
    source, target = required(edge, "source"), required(edge, "target")
    if edge.get("sourceport") or edge.get("targetport"):
        builder.ignore("ports")
    style = edge_style(builder, attributes)
    directed = typed(edge.get("directed", str(directed)), "boolean") is True
    if directed != builder.directed and style.target_arrow is None:
        style = style._replace(target_arrow=directed)
    route: Route = ()
    if (graphics := yed.graphics(edge)) is not None:
        drawn, route = yed.edge(builder, source, target, graphics)
        style = overlaid(style, drawn)
    if "id" in edge.attrib:
        attributes.setdefault("id", edge.get("id"))
    builder.edge(source, target, attributes, style, route)
