"""GraphML with the geometry and styles of the editor yEd, whose y points down."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from rectvis.render.backends.diagram import Label, Link, Node, links, nodes, vertex_keys
from rectvis.render.markup import attributes, encoded, escape
from rectvis.render.paths import number
from rectvis.render.scene import Look, Scene
from rectvis.support.arrays import Floats
from rectvis.text.fonts import text_sizes

_DOWN = np.array([1, -1])

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="description" for="graph" attr.name="Description" attr.type="string"/>"""


def write_graphml(scene: Scene) -> bytes:
    return encoded(_elements(scene))


def _elements(scene: Scene) -> Iterator[str]:
    ids = vertex_keys(scene.graph)
    top_left = np.array([0, scene.size[1]])
    yield _HEAD
    for kind in "node", "edge":
        for name in "url", "description":
            yield f'<key id="{kind}-{name}" for="{kind}" attr.name="{name}" attr.type="string"/>'
        yield f'<key id="{kind}-graphics" for="{kind}" yfiles.type="{kind}graphics"/>'
    yield f'<graph id="G" edgedefault="{"directed" if scene.graph.directed else "undirected"}">'
    if scene.description:
        yield f'<data key="description">{escape(scene.description)}</data>'
    boxes = nodes(scene, "GraphML can only hold as boxes")
    for name, node in zip(ids, boxes, strict=True):
        graphics = f"<y:ShapeNode>{''.join(_node(node, top_left))}</y:ShapeNode>"
        yield _item("node", {"id": name}, node.look, graphics)
    for link in links(scene):
        parts = _edge(link, np.array([boxes[link.source].box, boxes[link.target].box]), top_left)
        graphics = f"<y:PolyLineEdge>{''.join(parts)}</y:PolyLineEdge>"
        ends = {"source": ids[link.source], "target": ids[link.target]}
        yield _item("edge", ends, link.look, graphics)
    yield "</graph>"
    yield "</graphml>"


def _item(kind: str, identity: dict[str, str], look: Look, graphics: str) -> str:
    texts = {"url": look.link, "description": look.tooltip}
    data = {key: escape(text) for key, text in texts.items() if text} | {"graphics": graphics}
    content = "".join(f'<data key="{kind}-{key}">{value}</data>' for key, value in data.items())
    return f"<{kind}{attributes(identity)}>{content}</{kind}>"


def _node(node: Node, top_left: Floats) -> Iterator[str]:
    corner = np.array([node.box[0, 0], node.box[1, 1]])
    width, height = map(number, node.size.tolist())
    yield f'<y:Geometry{_offset(corner, top_left)} width="{width}" height="{height}"/>'
    yield f'<y:Fill color="{node.look.fill}" transparent="false"/>'
    yield f"<y:BorderStyle{_pen(node.look)}/>"
    if node.label:
        yield _label("NodeLabel", node.label, corner if node.label_is_beside else None)
    shape = "ellipse" if node.is_dot else "roundrectangle" if node.look.radius else "rectangle"
    yield f'<y:Shape type="{shape}"/>'


def _edge(link: Link, boxes: Floats, top_left: Floats) -> Iterator[str]:
    """An edge is docked where it meets its box, so that it stays straight when both are moved."""
    centres = boxes.mean(axis=1)
    # The end of an edge on a polygon may be away from the box, and is then a bend.
    off_box = np.abs(np.clip(link.tips, boxes[:, 0], boxes[:, 1]) - link.tips).max(axis=1) > 1e-6
    docks = np.where(off_box[:, None], centres, link.tips)
    yield f"<y:Path{_offset(docks[0], centres[0], 's')}{_offset(docks[1], centres[1], 't')}>"
    route = np.vstack([link.tips[0], link.line[1:-1], link.tips[1]])
    for bend in route[1 - off_box[0] : len(route) - 1 + off_box[1]]:
        yield f"<y:Point{_offset(bend, top_left)}/>"
    yield f"</y:Path><y:LineStyle{_pen(link.look)}/>"
    source, target = ("delta" if arrow else "none" for arrow in link.arrows)
    yield f'<y:Arrows source="{source}" target="{target}"/>'
    if link.label:
        yield _label("EdgeLabel", link.label, docks[0])
    yield '<y:BendStyle smoothed="false"/>'


def _label(tag: str, label: Label, origin: Floats | None) -> str:
    """In the middle of its node, or else placed by its upper left corner from `origin`."""
    if origin is None:
        place = ' modelName="internal" modelPosition="c"'
    else:
        size = text_sizes([label.text])[0] * label.look.font_size
        corner = label.centre - _DOWN * size / 2
        place = f' modelName="free" modelPosition="anywhere"{_offset(corner, origin)}'
    font = f'fontFamily="Dialog" fontSize="{max(1, int(label.look.font_size))}"'
    text = label.text
    if text.lower().startswith("<html>"):  # yEd would take it for markup.
        text = f"<html>{escape(text).replace(chr(10), '<br>')}</html>"
    colour = f'textColor="{label.look.text_colour}"'
    return f'<y:{tag} alignment="center" {font} {colour}{place}>{escape(text)}</y:{tag}>'


def _pen(look: Look) -> str:
    return f' color="{look.stroke}" type="{look.dash or "line"}" width="{number(look.line_width)}"'


def _offset(point: Floats, origin: Floats, prefix: str = "") -> str:
    x, y = map(number, ((point - origin) * _DOWN).tolist())
    return f' {prefix}x="{x}" {prefix}y="{y}"'
