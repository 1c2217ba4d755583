"""GraphML with the geometry, styles and groups of the editor yEd, whose y points down."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rectvis.formats.dot.markup import html
from rectvis.model.arrows import arrow_parts
from rectvis.model.label import Record, Run, Text
from rectvis.model.layout import SOURCE_LABEL, TARGET_LABEL
from rectvis.model.stored import vertex_ids
from rectvis.render.backends.diagram import (
    PlacedCluster,
    PlacedEdge,
    PlacedLabel,
    PlacedVertex,
    groups,
    links,
    nodes,
    title_of,
    vertex_keys,
)
from rectvis.render.colours import is_clear
from rectvis.render.markup import encoded
from rectvis.render.paths import number
from rectvis.render.scene import Look, Scene
from rectvis.support.curves import Box, clamped
from rectvis.text.escaping import ALIGN_WORDS, attributes, escape
from rectvis.text.figures import peripheries_of
from rectvis.text.lines import spelt_out
from rectvis.text.tables import as_table

# yEd's HTML takes one colour, so this finds the others.
_GRADIENT = re.compile(r'(?:(?<=bgcolor="#\w{6})|(?<=bgcolor="#\w{8}))[:;][^"]*')

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="description" for="graph" attr.name="Description" attr.type="string"/>"""

# yEd's nearest shape to each of ours. The others are rectangles.
_SHAPES = {
    **dict.fromkeys(["ellipse", "oval", "egg", "circle", "doublecircle", "Mcircle"], "ellipse"),
    **dict.fromkeys(["octagon", "doubleoctagon", "tripleoctagon", "septagon"], "octagon"),
    **{name: name for name in ("diamond", "hexagon", "parallelogram", "triangle")},
    "point": "ellipse", "Mdiamond": "diamond", "invtriangle": "triangle2", "star": "star5",
    "trapezium": "trapezoid", "invtrapezium": "trapezoid2", "box3d": "rectangle3d",
    "rarrow": "fatarrow", "larrow": "fatarrow2", "stadium": "roundrectangle",
}  # fmt: skip
# By the parts of an arrowhead, of which the first alone counts if the whole is not here.
_ARROWS = {
    "normal": "delta", "onormal": "white_delta", "vee": "plain", "ovee": "plain",
    "diamond": "diamond", "odiamond": "white_diamond", "dot": "circle", "box": "diamond",
    "odot": "transparent_circle", "obox": "white_diamond", "tee": "t_shape", "curve": "convex",
    "icurve": "concave", "crow": "crows_foot_many", "ocrow": "crows_foot_many",
    "nonetee": "crows_foot_one", "teetee": "crows_foot_one_mandatory",
    "crowtee": "crows_foot_many_mandatory", "teeodot": "crows_foot_one_optional",
    "crowodot": "crows_foot_many_optional", "noneodot": "crows_foot_optional",
    "cross": "skewed_dash",
}  # fmt: skip
_FONTS = {"sans": "Dialog", "serif": "Serif", "monospace": "Monospaced"}
_PLACEMENTS = {SOURCE_LABEL: "source", TARGET_LABEL: "target"}


def write_graphml(scene: Scene) -> bytes:
    return encoded(_elements(scene))


def _elements(scene: Scene) -> Iterator[str]:
    graph, top_left = scene.result.graph, 1j * scene.size[1]
    every_node, every_group = nodes(scene, "GraphML can only hold as boxes"), groups(scene)
    ids = vertex_keys(graph)
    group_ids = _group_ids(every_group, ids)
    default = f'edgedefault="{"directed" if graph.directed else "undirected"}"'

    def members(vertices: list[int], inner: list[int]) -> Iterator[str]:
        for vertex in vertices:
            node = every_node[vertex]
            graphics = f"<y:ShapeNode>{''.join(_node(node, top_left))}</y:ShapeNode>"
            yield _opened("node", {"id": ids[vertex]}, node.look, graphics) + "</node>"
        for item in inner:
            group, identity = (
                every_group[item],
                {"id": group_ids[item], "yfiles.foldertype": "group"},
            )
            yield _opened("node", identity, group.look, "".join(_group(group, top_left)))
            yield f'<graph id="{escape(group_ids[item])}:" {default}>'
            yield from members(list(group.cluster.vertices), group.inner)
            yield "</graph></node>"

    yield _HEAD
    for kind in "node", "edge":
        for name in "url", "description":
            yield f'<key id="{kind}-{name}" for="{kind}" attr.name="{name}" attr.type="string"/>'
        yield f'<key id="{kind}-graphics" for="{kind}" yfiles.type="{kind}graphics"/>'
    yield f'<graph id="G" {default}>'
    title = title_of(scene)
    if description := "\n".join(filter(None, [title and title.text, scene.description])):
        yield f'<data key="description">{escape(description)}</data>'
    grouped = {vertex for group in every_group for vertex in group.cluster.vertices}
    yield from members(
        [vertex for vertex in range(len(ids)) if vertex not in grouped],
        [item for item, group in enumerate(every_group) if group.cluster.parent < 0],
    )
    for link in links(scene):
        (source, start), (target, stop) = (
            (group_ids[end.cluster], every_group[end.cluster].box)
            if 0 <= end.cluster < len(every_group)
            else (ids[vertex], every_node[vertex].box)
            for vertex, end in zip((link.source, link.target), link.ends, strict=True)
        )
        graphics = f"<y:PolyLineEdge>{''.join(_edge(link, start, stop, top_left))}</y:PolyLineEdge>"
        yield _opened("edge", {"source": source, "target": target}, link.look, graphics) + "</edge>"
    yield "</graph>"
    yield "</graphml>"


def _group_ids(every_group: list[PlacedCluster], taken: list[str]) -> list[str]:
    """Groups are nodes, so they must not have the id of a vertex."""
    ids = vertex_ids([spelt_out(group.cluster.id) for group in every_group])
    while not set(ids).isdisjoint(taken if ids else ()):
        ids = [f"group {name}" for name in ids]
    return ids


def _opened(kind: str, identity: dict[str, str], look: Look, graphics: str) -> str:
    texts = {"url": look.link, "description": look.tooltip}
    data = {key: escape(text) for key, text in texts.items() if text} | {"graphics": graphics}
    content = "".join(f'<data key="{kind}-{key}">{value}</data>' for key, value in data.items())
    return f"<{kind}{attributes(identity)}>{content}"


def _node(node: PlacedVertex, top_left: complex) -> Iterator[str]:
    style, look = node.style, node.look
    if style.invisible or not peripheries_of(style):
        look = look._replace(stroke=None, fill=None if style.invisible else look.fill)
    yield from _area(node.box, look, top_left)
    for label in filter(None, [node.label, node.outside_label]):
        yield "" if style.invisible else _label("NodeLabel", label, _corner(node.box))
    usual = "ellipse" if node.is_dot else "roundrectangle" if look.radius else "rectangle"
    yield f'<y:Shape type="{usual if node.polygon else _SHAPES.get(style.shape or "", usual)}"/>'


def _group(group: PlacedCluster, top_left: complex) -> Iterator[str]:
    look = Look() if group.cluster.style.invisible else group.look
    yield '<y:ProxyAutoBoundsNode><y:Realizers active="0"><y:GroupNode>'
    yield from _area(group.box, look, top_left)
    if group.title:
        yield _label("NodeLabel", group.title, _corner(group.box))
    yield f'<y:Shape type="{"roundrectangle" if look.radius else "rectangle"}"/>'
    yield '<y:State closed="false"/></y:GroupNode></y:Realizers></y:ProxyAutoBoundsNode>'


def _area(box: Box, look: Look, top_left: complex) -> Iterator[str]:
    size = f'width="{number(box.size.real)}" height="{number(box.size.imag)}"'
    yield f"<y:Geometry{_offset(_corner(box), top_left)} {size}/>"
    yield f'<y:Fill{_colour(look.fill)} transparent="false"/>'
    yield f"<y:BorderStyle{_pen(look)}/>"


def _edge(link: PlacedEdge, start: Box, stop: Box, top_left: complex) -> Iterator[str]:
    """An edge is docked where it meets its box, so that it stays straight when both are moved."""
    docks, bends = [start.centre, stop.centre], link.line[1:-1]
    for end, (tip, box) in enumerate(zip(link.tips, (start, stop), strict=False)):
        # The end of an edge on a polygon may be away from the box, and is then a bend.
        if abs(clamped(tip, *box) - tip) > 1e-6:
            bends.insert(end * len(bends), tip)
        else:
            docks[end] = tip
    yield f"<y:Path{_offset(docks[0], start.centre, 's')}{_offset(docks[1], stop.centre, 't')}>"
    yield from (f"<y:Point{_offset(bend, top_left)}/>" for bend in bends)
    yield f"</y:Path><y:LineStyle{_pen(Look() if link.style.invisible else link.look)}/>"
    heads = zip((link.style.source_head, link.style.target_head), link.arrows, strict=True)
    source, target = (_arrow(name) if shown else "none" for name, shown in heads)
    yield f'<y:Arrows source="{source}" target="{target}"/>'
    for kind, label in link.labels.items():
        yield _label("EdgeLabel", label, docks[0], _PLACEMENTS.get(kind))
    yield '<y:BendStyle smoothed="false"/>'


def _arrow(name: str) -> str:
    parts = ["o" * part.hollow + part.shape for part in arrow_parts(name)]
    first = next(part for part in parts if "none" not in part)
    return _ARROWS.get("".join(parts)) or _ARROWS.get(first, "delta")


def _label(tag: str, label: PlacedLabel, origin: complex, placement: str | None = None) -> str:
    """In the middle of its node, or else placed by its upper left corner from `origin`."""
    style, (text, align) = label.style, _text(label)
    settings = {
        "alignment": ALIGN_WORDS[align],
        "fontFamily": _FONTS[style.font or "sans"],
        "fontSize": str(max(1, int(label.look.font_size))),
        "fontStyle": "bold" * style.bold + "italic" * style.italic or "plain",
        "textColor": label.look.text_colour,
        "modelName": "free" if label.box else "internal",
        "modelPosition": "anywhere" if label.box else "c",
    } | ({"preferredPlacement": placement} if placement else {})
    place = _offset(_corner(label.box), origin) if label.box else ""
    return f"<y:{tag}{attributes(settings)}{place}>{escape(text)}</y:{tag}>"


def _text(label: PlacedLabel) -> tuple[str, str]:
    """With the side that its lines are aligned to."""
    rich = label.style.rich_label
    if isinstance(rich, Record):
        return f"<html>{html(as_table(rich, Run(''), border=1))}</html>", "centre"
    lines = rich.lines if isinstance(rich, Text) else ()
    align = lines[0].align if lines else "centre"
    if rich and (not lines or any(run != Run(run.text) for line in lines for run in line.runs)):
        return f"<html>{_GRADIENT.sub('', html(rich))}</html>", align
    if label.text.lower().startswith("<html>"):  # yEd would take it for markup.
        return f"<html>{escape(label.text).replace(chr(10), '<br>')}</html>", align
    return label.text, align


def _pen(look: Look) -> str:
    return f'{_colour(look.stroke)} type="{look.dash or "line"}" width="{number(look.line_width)}"'


def _colour(colour: str | None) -> str:
    return f' color="{colour}"' if colour and not is_clear(colour) else ' hasColor="false"'


def _corner(box: Box) -> complex:
    return complex(box.low.real, box.high.imag)


def _offset(point: complex, origin: complex, prefix: str = "") -> str:
    way = point - origin
    return f' {prefix}x="{number(way.real)}" {prefix}y="{number(-way.imag)}"'
