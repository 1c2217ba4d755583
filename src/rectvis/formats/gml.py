"""GML, with the graphics that yEd and OGDF put in it, whose y is down."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from typing import Any

from rectvis.formats import graphviz_names, limits, yed
from rectvis.formats.attributes import arrows, dash_of, edge_style, overlaid, position, vertex_style
from rectvis.formats.builder import (
    Builder,
    CompoundNode,
    Point,
    Route,
    SketchedBox,
    box_of,
    coordinate,
)
from rectvis.formats.shapes import shape_fields
from rectvis.formats.text import excerpt, line_at
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.paint import CLEAR
from rectvis.model.style import Style
from rectvis.text.markup.escapes import without_entities

_SPACE = r"(?:\s+|\#[^\n]*)*+"
_PAIR = re.compile(
    rf"""{_SPACE}(?: (?P<close>\]) | (?P<end>\Z) | (?P<key>[^\W\d][\w.-]*+){_SPACE}
    (?: (?P<open>\[) | "(?P<text>[^"]*+)" | (?P<word>[^\s\[\]"]++) ) | (?P<other>\S+) )""",
    re.VERBOSE,
)
_NAME_KEYS = ("id", "source", "target")
_GRAPHICS = ("graphics", "LabelGraphics", "edgeAnchor")
_AS_IN_GRAPHML = {"color": "textColor", "fontName": "fontFamily", "model": "modelName",
                  "anchor": "modelPosition", "position": "modelPosition"}  # fmt: skip

Section = dict[str, list[Any]]
"""By key: its values in order. A value is a number, a text or a section."""


def read(text: str) -> Iterator[Graph]:
    top = _parse(text)
    by_yed = "yfiles" in str(_value(top, "Creator")).lower()
    for graph in _sections(top, "graph"):
        builder = Builder(directed=_value(graph, "directed") in (1, "true"))
        builder.attributes = _plain(graph, "node", "edge", "directed")
        nodes, edges = _sections(graph, "node"), _sections(graph, "edge")
        builder.y_down = any("x" in _section(node, "graphics") for node in nodes)
        ends = [
            (_name(edge, "source", f"edge {number}"), _name(edge, "target", f"edge {number}"))
            for number, edge in enumerate(edges, 1)
        ]
        joined = {name for pair in ends for name in pair}
        names = [_name(node, "id", f"node {number}") for number, node in enumerate(nodes, 1)]
        parents: dict[Hashable, Hashable] = {
            name: str(_value(node, "gid"))
            for name, node in zip(names, nodes, strict=True)
            if "gid" in node
        }
        holders, groups = set(parents.values()), dict[Hashable, CompoundNode]()
        for name, node in zip(names, nodes, strict=True):
            attributes = _plain(node, "id", *_GRAPHICS)
            style, box = _node(builder, name, node, attributes)
            if name in holders:
                groups[name] = yed.group(style, box)
                style, box = yed.stand_in(style, box)
            if name in joined or name not in holders:
                builder.vertex(name, attributes, style, box)
        for edge, (source, target) in zip(edges, ends, strict=True):
            _add_edge(builder, source, target, edge, by_yed)
        builder.nest(groups, parents)
        _add_clusters(builder, _section(top, "rootcluster"), -1)
        yield builder.graph()


def _parse(text: str) -> Section:
    stack: list[Section] = [{}]
    for pair in _PAIR.finditer(text):
        kind, key = pair.lastgroup, pair["key"]
        if kind == "open":
            limits.require_depth(len(stack))
            stack.append({})
            stack[-2].setdefault(key, []).append(stack[-1])
        elif kind == "text":
            stack[-1].setdefault(key, []).append(without_entities(pair[kind]))
        elif kind == "word":
            value = pair[kind] if key in _NAME_KEYS else _number(pair[kind])
            if value is None:
                line = line_at(text, pair.end())
                raise InputError(f"line {line}: {key} has no value, or one that needs quotes")
            stack[-1].setdefault(key, []).append(value)
        elif kind == "close" and len(stack) > 1:
            stack.pop()
        elif kind != "end":
            rest = text[pair.start(kind or 0) :]
            if "]" not in rest and len(stack) > 1:
                break
            raise InputError(
                f"line {line_at(text, len(text) - len(rest))}: expected a key and its value, "
                f"but found {excerpt(rest[:80].partition(chr(10))[0])}"
            )
    if len(stack) > 1:
        raise InputError("the file ends before every [ is closed; is it cut short?")
    return stack[0]


def _number(word: str) -> float | None:
    for kind in int, float, {"true": 1, "false": 0}.__getitem__:
        try:
            return kind(word.lower())
        except (ValueError, KeyError):
            continue
    return None


def _value(section: Section, key: str, default: Any = None) -> Any:
    return section.get(key, [default])[0]


def _sections(section: Section, key: str) -> list[Section]:
    found = section.get(key, [])
    if not all(isinstance(value, dict) for value in found):
        raise InputError(f"{key} must be followed by a list in [ ]")
    return found


def _section(section: Section, key: str) -> Section:
    return next(iter(_sections(section, key)), {})


def _name(section: Section, key: str, owner: str) -> str:
    names = section.get(key, [])
    if len(names) != 1 or not isinstance(names[0], str):
        raise InputError(f"{owner} must have one {key}")
    return names[0]


def _plain(section: Section, *left_out: str) -> dict[str, Any]:
    """As attributes: a key that is repeated gives a list."""
    plain = {}
    for key in [key for key in section if key not in left_out]:
        values = [_plain(value) if isinstance(value, dict) else value for value in section[key]]
        plain[key] = values if len(values) > 1 else values[0]
    return plain


def _add_clusters(builder: Builder, section: Section, number: int) -> None:
    """As OGDF writes them, after the graph."""
    for member in map(str, section.get("vertex", [])):
        name = member if member in builder.places else member.removeprefix("v")
        if name not in builder.places:
            raise InputError(f"a cluster holds {excerpt(member)}, which is not among the nodes")
        if number >= 0:
            builder.structure.put(name, number)
    for inner in _sections(section, "cluster"):
        graphics = _section(inner, "graphics")
        fill, stroke = (builder.colour(_value(graphics, key)) for key in ("fill", "color"))
        style = Style(str(_value(inner, "label", "")) or None, fill=fill, stroke=stroke)
        name = str(_value(inner, "id", "cluster"))
        _add_clusters(builder, inner, builder.structure.cluster(name, number, style))


def _node(
    builder: Builder, name: str, node: Section, attributes: dict[str, Any]
) -> tuple[Style, SketchedBox | None]:
    graphics = _section(node, "graphics")
    size = _value(graphics, "w", 0), _value(graphics, "h", 0)
    if "x" in graphics or "y" in graphics:
        x, y = _value(graphics, "x"), _value(graphics, "y")
        box: SketchedBox | None = box_of(f"vertex {name}", x, y, *size)
    else:
        box = position(name, attributes)
    shape = str(_value(graphics, "customconfiguration") or _value(graphics, "type", ""))
    if "image" in graphics:
        builder.ignore("images")
    fills = [_value(graphics, key) for key in ("fill", "fill2")]
    outline = builder.colour(_value(graphics, "outline"))
    drawn = yed.with_node_labels(_labels(builder, node))._replace(
        **shape_fields(builder, shape),
        **(yed.fill_fields(builder, *fills) if _value(graphics, "hasFill", 1) else {}),
        width=builder.length(size[0]),
        height=builder.length(size[1]),
        stroke=outline if _value(graphics, "hasOutline", 1) else CLEAR,
        line_width=builder.length(
            _value(graphics, "outlineWidth") or _value(graphics, "lineWidth")
        ),
        dash=dash_of(_value(graphics, "outlineStyle") or _value(graphics, "stipple")),
    )
    return overlaid(vertex_style(builder, attributes, name), drawn), box


def _add_edge(builder: Builder, source: str, target: str, edge: Section, by_yed: bool) -> None:
    attributes, graphics = _plain(edge, "source", "target", *_GRAPHICS), _section(edge, "graphics")
    labels = _labels(builder, edge)
    drawn = yed.with_edge_labels(labels)._replace(
        stroke=builder.colour(_value(graphics, "fill")),
        line_width=builder.length(_value(graphics, "width") or _value(graphics, "lineWidth")),
        dash=dash_of(_value(graphics, "style") or _value(graphics, "stipple")),
    )
    heads = _value(graphics, "sourceArrow"), _value(graphics, "targetArrow")
    if "arrow" in graphics and not any(heads):
        source_arrow, target_arrow = arrows(_value(graphics, "arrow"))
        drawn = drawn._replace(source_arrow=source_arrow, target_arrow=target_arrow)
    elif any(heads) or (by_yed and graphics):  # yEd calls every graph directed.
        drawn = yed.with_arrows(builder, drawn, *heads)
    route: Route = ()
    if source in builder.boxes and target in builder.boxes:
        points = _points(edge, builder.boxes[source], builder.boxes[target], f"{source}–{target}")
        route = yed.curve(str(_value(graphics, "type")), points) if points else ()
    style = overlaid(edge_style(builder, attributes), drawn)
    if labels:  # yEd repeats the first as `label`, even if it stands at an end.
        style = style._replace(label=drawn.label)
    builder.edge(source, target, attributes, style, route)


def _points(edge: Section, start: SketchedBox, end: SketchedBox, name: str) -> list[Point]:
    """`Line` holds the bends, and often the ends too. An anchor is a port, in half sizes."""

    def pair(section: Section, suffix: str, default: float | None) -> Point:
        x, y = (coordinate(_value(section, k + suffix, default), f"edge {name}") for k in "xy")
        return x, y

    def port(box: SketchedBox, suffix: str) -> Point:
        x, y = pair(anchor, suffix, 0)
        return box.x + x * box.width / 2, box.y + y * box.height / 2

    anchor, line = _section(edge, "edgeAnchor"), _section(_section(edge, "graphics"), "Line")
    bends = [pair(point, "", None) for point in _sections(line, "point")]
    if not bends and not anchor:
        return []
    if bends and bends[0] == start[:2]:
        del bends[0]
    if bends and bends[-1] == end[:2]:
        del bends[-1]
    return [port(start, "Source"), *bends, port(end, "Target")]


def _labels(builder: Builder, item: Section) -> list[yed.YedLabel]:
    """A label that yEd hides is still the best name that there is, so it is kept."""
    labels = []
    for label in _sections(item, "LabelGraphics"):
        if "text" in label:
            given = {_AS_IN_GRAPHML.get(key, key): str(label[key][0]) for key in label}
            labels.append(yed.label(builder, given["text"], given))
    if labels or graphviz_names.is_markup(_value(item, "label"), _value(item, "shape")):
        return labels
    return [yed.label(builder, str(text), {}) for text in item.get("label", [])]
