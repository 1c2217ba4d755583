"""DOT with every position given, for `neato -n2` to draw as it is."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

import numpy as np

from rectvis.formats.dot.write import identifier
from rectvis.render.backends.diagram import Label, Link, Node, links, nodes, vertex_keys
from rectvis.render.markup import encoded
from rectvis.render.paths import coordinates, number
from rectvis.render.scene import Look, Scene, Shapes
from rectvis.support.arrays import Floats

_INCH = 72
_ARROW_LENGTH = 10  # Graphviz's, at arrowsize 1.
_PART = re.compile(r"(?:\\.|.){1,2000}")

Settings = dict[str, str]


def write_dot(scene: Scene) -> bytes:
    return encoded(_statements(scene))


def _statements(scene: Scene) -> Iterator[str]:
    directed = scene.graph.directed
    ids = list(map(identifier, vertex_keys(scene.graph)))
    yield "digraph {" if directed else "graph {"
    yield f"  graph {_listed(_graph(scene))}"
    yield '  node [shape=box, fixedsize=true, margin=0, fontname="Helvetica"]'
    yield '  edge [fontname="Helvetica"]'
    for name, node in zip(ids, nodes(scene, "DOT can only paint behind nodes"), strict=True):
        yield f"  {name} {_listed(_node(node))}"
    for link in links(scene):
        ends = f"{ids[link.source]} {'->' if directed else '--'} {ids[link.target]}"
        yield f"  {ends} {_listed(_edge(link, directed))}"
    yield "}"


def _graph(scene: Scene) -> Settings:
    settings = {"bb": f"0,0,{_point(np.array(scene.size))}", "notranslate": "true"}
    if scene.caption.strings:
        look = scene.caption.looks.of(0)
        lines = [" ", *scene.caption.strings[0].split("\n")]
        settings |= {
            "label": "".join(f"{_text(line)}\\l" for line in lines),
            "labeljust": "l",
            "fontname": "Helvetica",
            "fontsize": number(look.font_size),
        }
    elif scene.description:
        settings["comment"] = _text(scene.description)
    if painted := [*_painted(scene.vertices, boxes=False), *_painted(scene.marks, boxes=True)]:
        settings["_background"] = " ".join(painted)
    return settings


def _painted(shapes: Shapes, boxes: bool) -> Iterator[str]:
    """Polygons, or else boxes as rings, in the operations of xdot."""
    for path in np.flatnonzero((np.diff(shapes.paths.start) == 2) == boxes).tolist():
        look, points = shapes.looks.of(path), shapes.paths.path(path)
        for operation, colour in ("c", look.stroke), ("C", look.fill):
            if colour:
                yield f"{operation} {len(colour)} -{colour}"
        if boxes:
            yield f"e {_point(points.mean(axis=0))},{look.radius},{look.radius}".replace(",", " ")
        else:
            yield f"P {len(points)} {' '.join(coordinates(points))}".replace(",", " ")


def _node(node: Node) -> Settings:
    look = node.look
    width, height = (number(side / _INCH, 6) for side in node.size)
    settings = {"pos": _point(node.centre), "width": width, "height": height, "label": ""}
    if node.label:
        settings |= _label(node.label, "xlabel" if node.label_is_beside else "label")
    if node.label and node.label_is_beside:
        settings["xlp"] = _point(node.label.centre)
    if node.polygon is not None:
        return settings | {"shape": "none"} | _reference(look)
    if node.is_dot:
        settings["shape"] = "circle"
    styles = ["filled", "rounded" if look.radius and not node.is_dot else None, look.dash]
    settings |= {"style": ",".join(filter(None, styles)), "fillcolor": look.fill or "none"}
    return settings | _pen(look)


def _edge(link: Link, directed: bool) -> Settings:
    # A straight piece is a Bézier curve whose control points lie at its thirds.
    line, shares = link.line, np.array([[0], [1 / 3], [2 / 3]])
    spline = line[:-1, None] + shares * np.diff(line, axis=0)[:, None]
    tips = [f"{'se'[end]},{_point(link.tips[end])}" for end in np.flatnonzero(link.arrows)]
    points = coordinates(np.vstack([*spline, line[-1]]))
    settings = {"pos": " ".join([*tips, *points])}
    at_source, at_target = link.arrows.tolist()
    if (at_source, at_target) != (False, directed):
        settings["dir"] = ("none", "forward", "back", "both")[2 * at_source + at_target]
    if tips:
        length = np.hypot(*(link.tips - line[[0, -1]]).T).max()
        settings["arrowsize"] = number(length / _ARROW_LENGTH)
    if link.label:
        settings |= _label(link.label, "label") | {"lp": _point(link.label.centre)}
    if link.look.dash:
        settings["style"] = link.look.dash
    return settings | _pen(link.look)


def _label(label: Label, key: str) -> Settings:
    font = {"fontsize": number(label.look.font_size), "fontcolor": label.look.text_colour}
    return {key: _text(label.text), **font}


def _pen(look: Look) -> Settings:
    return {"color": look.stroke or "none", "penwidth": number(look.line_width), **_reference(look)}


def _reference(look: Look) -> Settings:
    settings = {"URL": look.link, "tooltip": look.tooltip and _text(look.tooltip)}
    return {key: value for key, value in settings.items() if value}


def _point(point: Floats) -> str:
    return ",".join(map(number, point.tolist()))


def _listed(settings: Mapping[str, str]) -> str:
    return "[" + ", ".join(f'{key}="{_in_parts(value)}"' for key, value in settings.items()) + "]"


def _in_parts(value: str) -> str:
    """Graphviz reads at most 16 kB in one string, but joins strings that have a plus between."""
    return '" + "'.join(_PART.findall(value)) if len(value) > 2000 else value


def _text(text: str) -> str:
    """For between quotes, where Graphviz expands backslashes and character entities."""
    text = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return re.sub(r"&(?=#?\w+;)", "&amp;", text)
