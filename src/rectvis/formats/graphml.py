"""GraphML. What yEd adds to it is in `yed/`."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple, get_args
from xml.etree.ElementTree import Element

from rectvis.formats import yed
from rectvis.formats.attributes import bends, edge_style, overlaid, position, typed, vertex_style
from rectvis.formats.builder import Builder, CompoundNode, SketchedBox
from rectvis.formats.text import excerpt
from rectvis.formats.xml_tree import parse_xml, required
from rectvis.formats.yed import desktop
from rectvis.formats.yed.live import Live
from rectvis.model.errors import InputError, OptionError
from rectvis.model.graph import Graph
from rectvis.model.stored import vertex_ids
from rectvis.model.structure import ANYWHERE, CompassPoint, End
from rectvis.model.style import PLAIN, Style

_SIDES: dict[str, CompassPoint] = {
    **{point: point for point in get_args(CompassPoint)},
    "north": "n", "east": "e", "south": "s", "west": "w",
    "top": "n", "right": "e", "bottom": "s", "left": "w",
}  # fmt: skip


class _Keys(NamedTuple):
    declared: dict[str, tuple[str, str]]  #: by id: the attribute's name and type
    defaults: dict[str, dict[str, Any]]  #: by tag of the element that they are for


def read(text: str) -> Iterator[Graph]:
    root = parse_xml(text, "graphml")
    keys = _keys(root)
    live = Live(root)
    for graph in root.iterfind("graph"):
        yield _graph(graph, keys, live)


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


def _graph(graph: Element, keys: _Keys, live: Live) -> Graph:
    for tag, feature in ("hyperedge", "hyperedges"), ("locator", "parts kept in other files"):
        if next(graph.iter(tag), None) is not None:
            raise InputError(f"the graph has {feature} (<{tag}>), which cannot be drawn")
    builder = Builder(directed=graph.get("edgedefault") != "undirected")
    builder.attributes = _attributes(graph, keys)
    edges = list(_members(graph, "edge", builder.directed))
    joined = {required(edge, end) for edge, _ in edges for end in ("source", "target")}
    groups: dict[Hashable, CompoundNode] = {}
    parents: dict[Hashable, Hashable] = {}
    for node, _ in _members(graph, "node", True):
        name, attributes = required(node, "id"), _attributes(node, keys)
        members = node.findall("graph/node") if len(node) else []
        style, box = _node(builder, node, attributes, live)
        if members:
            parents |= {member.get("id"): name for member in members}
            groups[name] = yed.group(style, box)
            style, box = yed.stand_in(style, box)
        if name in joined or not members:
            builder.vertex(name, attributes, style, box)
    for edge, directed in edges:
        _add_edge(builder, edge, _attributes(edge, keys), directed, live)
    builder.nest(groups, parents)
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


def _node(
    builder: Builder, node: Element, attributes: dict[str, Any], live: Live
) -> tuple[Style, SketchedBox | None]:
    name = required(node, "id")
    style = vertex_style(builder, attributes, name)
    drawn, box = (
        desktop.node(builder, name, node) or live.node(builder, name, node) or (PLAIN, None)
    )
    builder.y_down |= box is not None
    return overlaid(style, drawn), box or position(name, attributes)


def _add_edge(
    builder: Builder, edge: Element, attributes: dict[str, Any], directed: bool, live: Live
) -> None:
    source, target = required(edge, "source"), required(edge, "target")
    style = edge_style(builder, attributes)
    directed = typed(edge.get("directed", str(directed)), "boolean") is True
    if directed != builder.directed and style.target_arrow is None:
        style = style._replace(target_arrow=directed)
    ends = ANYWHERE, ANYWHERE
    if graphics := desktop.edge(builder, source, target, edge) or live.edge(
        builder, source, target, edge
    ):
        drawn, route = graphics
        style = overlaid(style, drawn)
    else:
        route = bends(builder, source, target, attributes)
        ends = _end(builder, edge.get("sourceport")), _end(builder, edge.get("targetport"))
    if "id" in edge.attrib:
        attributes.setdefault("id", edge.get("id"))
    builder.edge(source, target, attributes, style, route, ends)


def _end(builder: Builder, port: str | None) -> End:
    """A port has no place in GraphML itself, but its name may be that of a side."""
    if not port:
        return ANYWHERE
    if port.lower() not in _SIDES:
        builder.ignore("ports that name no side")
    return End(port, compass=_SIDES.get(port.lower()))
