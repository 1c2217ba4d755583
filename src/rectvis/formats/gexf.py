"""GEXF, the format of Gephi. Its y is up, and its nodes are points: their sizes are relative."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from rectvis.formats.attributes import dash_of, edge_style, position, typed, vertex_style
from rectvis.formats.builder import Builder, CompoundNode, box_of
from rectvis.formats.colours import from_bytes
from rectvis.formats.xml_tree import parse_xml, required
from rectvis.model.graph import Graph
from rectvis.model.style import Style

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}
_STRUCTURE = {"source", "target", "pid", "type"}


class _Columns(NamedTuple):
    """The attributes that are declared for nodes, or for edges."""

    declared: dict[str, tuple[str, str]]  #: by id: title and type
    defaults: dict[str, Any]


def read(text: str) -> Iterator[Graph]:
    for graph in parse_xml(text, "gexf").findall("graph")[:1]:
        default_type = graph.get("defaultedgetype", "undirected")
        edges = graph.findall(".//edges/edge")
        types = [edge.get("type", default_type) for edge in edges]
        builder = Builder(directed="directed" in (types or [default_type]))
        nodes = graph.findall(".//nodes/node")
        parents = _parents(builder, nodes)
        holders = {*parents.values(), *(parent.get("for") for parent in graph.iter("parent"))}
        joined = {edge.get(end) for edge in edges for end in ("source", "target")}
        groups: dict[Hashable, CompoundNode] = {}
        columns, filled = _columns(graph, "node"), set(parents.values())
        for node in nodes:
            name, attributes = required(node, "id"), _attributes(builder, node, columns)
            if name in filled:
                groups[name] = CompoundNode(Style(node.get("label"), stroke=_colour(builder, node)))
            if name in joined or name not in holders:
                _add_node(builder, node, attributes)
        columns = _columns(graph, "edge")
        for edge, kind in zip(edges, types, strict=True):
            _add_edge(builder, edge, _attributes(builder, edge, columns), kind)
        builder.nest(groups, parents)
        yield builder.graph()


def _parents(builder: Builder, nodes: list[Element]) -> dict[Hashable, Hashable]:
    """<parents> may name several for one node, so it makes no clusters."""
    parents: dict[Hashable, Hashable] = {}
    for node in nodes:
        if "pid" in node.attrib:
            parents[node.get("id")] = node.get("pid")
        parents |= {inner.get("id"): node.get("id") for inner in node.iterfind("nodes/node")}
        if node.find("parents") is not None:
            builder.ignore("the hierarchy of <parents>")
    return parents


def _columns(graph: Element, of: str) -> _Columns:
    columns = _Columns({}, {})
    for column in graph.iterfind(f"attributes[@class='{of}']/attribute"):
        id = required(column, "id")
        title, kind = columns.declared[id] = column.get("title", id), column.get("type", "string")
        if (default := column.findtext("default")) is not None:
            columns.defaults[title] = typed(default, kind)
    return columns


def _attributes(builder: Builder, item: Element, columns: _Columns) -> dict[str, Any]:
    if not _TIMES.isdisjoint(item.keys()) or item.find("spells") is not None:
        builder.ignore("changes over time")
    attributes = columns.defaults | {k: v for k, v in item.items() if k not in _STRUCTURE}
    if "weight" in item.attrib:
        attributes["weight"] = typed(attributes["weight"], "double")
    for value in item.iterfind("attvalues/attvalue"):
        id = value.get("id") or required(value, "for")  # GEXF 1.0 says `id`.
        title, kind = columns.declared.get(id, (id, "string"))
        attributes[title] = typed(value.get("value", ""), kind)
    return attributes


def _add_node(builder: Builder, node: Element, attributes: dict[str, Any]) -> None:
    name = required(node, "id")
    if attributes["id"] == name:
        del attributes["id"]
    style = vertex_style(builder, attributes, name)
    style = style._replace(fill=_colour(builder, node) or style.fill)
    if (place := node.find("position")) is not None:
        builder.vertex(name, attributes, style, box_of(f"vertex {name}", *map(place.get, "xy")))
    else:
        builder.vertex(name, attributes, style, position(name, attributes))


def _add_edge(builder: Builder, edge: Element, attributes: dict[str, Any], kind: str) -> None:
    style = edge_style(builder, attributes)
    thickness, shape = (
        next((part.get("value") for part in edge.iterfind(tag)), None)
        for tag in ("thickness", "shape")
    )
    style = style._replace(
        stroke=_colour(builder, edge) or style.stroke,
        line_width=builder.length(thickness) or style.line_width,
        dash=dash_of(shape) or style.dash,
    )
    if kind == "mutual":
        style = style._replace(source_arrow=True, target_arrow=True)
    elif kind != "directed" and builder.directed:
        style = style._replace(target_arrow=False)
    builder.edge(required(edge, "source"), required(edge, "target"), attributes, style)


def _colour(builder: Builder, item: Element) -> str | None:
    colour = item.find("color")
    if colour is None:
        return None
    return builder.colour(colour.get("hex")) or from_bytes(
        *map(colour.get, "rgb"), colour.get("a", 1)
    )
