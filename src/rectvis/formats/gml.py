"""GML, with the graphics that yEd and OGDF put in it, whose y is down."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from rectvis.formats import limits, yed
from rectvis.formats.attributes import arrows, dash_of, edge_style, overlaid, position, vertex_style
from rectvis.formats.builder import Box, Builder, Point, Route, box_of, coordinate
from rectvis.formats.markup import without_entities
from rectvis.formats.text import excerpt, line_at
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.model.style import Style

_SPACE = r"(?:\s+|\#[^\n]*)*+"
_PAIR = re.compile(
    rf"""{_SPACE}(?: (?P<close>\]) | (?P<end>\Z) | (?P<key>[^\W\d][\w.-]*+){_SPACE}
    (?: (?P<open>\[) | "(?P<text>[^"]*+)" | (?P<word>[^\s\[\]"]++) ) | (?P<other>\S+) )""",
    re.VERBOSE,
)
_NAME_KEYS = ("id", "source", "target")
_GRAPHICS = ("graphics", "LabelGraphics", "edgeAnchor")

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
        groups = {str(_value(node, "gid")) for node in nodes if "gid" in node}
        if groups or "rootcluster" in top:
            builder.ignore("groups")
        for number, node in enumerate(nodes, 1):
            name = _name(node, "id", f"node {number}")
            if name in joined or name not in groups:
                _add_node(builder, name, node, name in groups)
        for edge, (source, target) in zip(edges, ends, strict=True):
            _add_edge(builder, source, target, edge, by_yed)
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


def _add_node(builder: Builder, name: str, node: Section, is_group: bool) -> None:
    attributes, graphics = _plain(node, "id", *_GRAPHICS), _section(node, "graphics")
    shape = str(_value(graphics, "type", "rectangle")).lower()
    yed.note_shape(builder, shape)
    size = (0, 0) if is_group else (_value(graphics, "w", 0), _value(graphics, "h", 0))
    if "x" in graphics or "y" in graphics:
        box: Box | None = box_of(f"vertex {name}", *(_value(graphics, k) for k in "xy"), *size)
    else:
        box = position(name, attributes)
    drawn = _text_style(builder, node)._replace(
        width=builder.length(size[0]),
        height=builder.length(size[1]),
        fill=builder.colour(_value(graphics, "fill")) if _value(graphics, "hasFill", 1) else None,
        stroke=builder.colour(_value(graphics, "outline")),
        line_width=builder.length(_value(graphics, "outlineWidth")),
        dash=dash_of(_value(graphics, "outlineStyle")),
        rounded=shape == "roundrectangle",
    )
    builder.vertex(name, attributes, overlaid(vertex_style(builder, attributes), drawn), box)


def _add_edge(builder: Builder, source: str, target: str, edge: Section, by_yed: bool) -> None:
    attributes, graphics = _plain(edge, "source", "target", *_GRAPHICS), _section(edge, "graphics")
    drawn = _text_style(builder, edge)._replace(
        stroke=builder.colour(_value(graphics, "fill")),
        line_width=builder.length(_value(graphics, "width")),
        dash=dash_of(_value(graphics, "style")),
    )
    heads = _value(graphics, "sourceArrow"), _value(graphics, "targetArrow")
    if "arrow" in graphics:
        source_arrow, target_arrow = arrows(_value(graphics, "arrow"))
        drawn = drawn._replace(source_arrow=source_arrow, target_arrow=target_arrow)
    elif any(heads) or (by_yed and graphics):  # yEd calls every graph directed.
        drawn = yed.with_arrows(builder, drawn, *heads)
    route: Route = ()
    if source in builder.boxes and target in builder.boxes:
        points = _points(edge, builder.boxes[source], builder.boxes[target], f"{source}–{target}")
        route = yed.curve(str(_value(graphics, "type")), points) if points else ()
    style = overlaid(edge_style(builder, attributes), drawn)
    builder.edge(source, target, attributes, style, route)


def _points(edge: Section, start: Box, end: Box, name: str) -> list[Point]:
    """`Line` holds the bends, and often the ends too. An anchor is a port, in half sizes."""

    def pair(section: Section, suffix: str, default: float | None) -> Point:
        x, y = (coordinate(_value(section, k + suffix, default), f"edge {name}") for k in "xy")
        return x, y

    def port(box: Box, suffix: str) -> Point:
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


def _text_style(builder: Builder, item: Section) -> Style:
    """A label that yEd hides is still the best name that there is, so it is kept."""
    labels = [label for label in _sections(item, "LabelGraphics") if "text" in label]
    texts = [_value(label, "text") for label in labels] or item.get("label", [])
    font = labels[0] if labels else {}
    return Style(
        label="\n".join(yed.label_text(str(text)) for text in texts) if texts else None,
        text_colour=builder.colour(_value(font, "color")),
        font_size=builder.length(_value(font, "fontSize")),
    )
