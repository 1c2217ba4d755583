"""DOT with every position given, for `neato -n2` to draw as it is."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

from rectvis.formats.dot.markup import (
    NOT_IN_GRAPHVIZ,
    RANKDIRS,
    colour_list,
    dot_label,
    dot_text,
    font_name,
    listed,
)
from rectvis.formats.dot.write import identifier
from rectvis.model.label import Record, Table
from rectvis.model.layout import EDGE_LABEL, SOURCE_LABEL, TARGET_LABEL
from rectvis.model.style import Style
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
from rectvis.render.colours import PAPER, is_clear
from rectvis.render.lettering import MAIN_LABEL
from rectvis.render.markup import encoded
from rectvis.render.paths import as_complex, number
from rectvis.render.scene import Look, Scene
from rectvis.support.curves import Box
from rectvis.text.figures import peripheries_of
from rectvis.text.lines import spelt_out
from rectvis.text.measure import PERIPHERY_GAP, fills_its_box, fit_of

_INCH = 72
_ARROW_SIZE = 0.82  # Our arrowhead's length, to that of Graphviz.
# In Graphviz these are as high as wide, and those on the right may be long.
_OBLONG = {
    **dict.fromkeys(["circle", "doublecircle", "Mcircle", "point"], "ellipse"),
    **dict.fromkeys(["square", "Msquare"], "box"),
}
# By kind of label: its attribute, and that of its position.
_EDGE_LABELS = {
    SOURCE_LABEL: ("taillabel", "tail_lp"),
    TARGET_LABEL: ("headlabel", "head_lp"),
    EDGE_LABEL: ("xlabel", "xlp"),
    MAIN_LABEL: ("label", "lp"),
}

Settings = dict[str, str]


def write_dot(scene: Scene) -> bytes:
    return encoded(_statements(scene))


def _statements(scene: Scene) -> Iterator[str]:
    graph, direction = scene.result.graph, scene.result.structure.direction
    ids, arrow = list(map(identifier, vertex_keys(graph))), "->" if graph.directed else "--"
    every_node, every_group = nodes(scene, "DOT can only paint behind nodes"), groups(scene)
    names = _cluster_names(every_group)

    def subgraph(item: int) -> Iterator[str]:
        group = every_group[item]
        yield f'subgraph "{names[item]}" {{'
        yield from (f"  {ids[vertex]}" for vertex in group.cluster.vertices)
        yield from (f"  {line}" for inner in group.inner for line in subgraph(inner))
        yield f"  graph {listed(_cluster(group))}"  # Last, so that those within inherit nothing.
        yield "}"

    yield "digraph {" if graph.directed else "graph {"
    yield '  node [shape=box, fixedsize=true, margin=0, fontname="Helvetica"]'
    yield '  edge [fontname="Helvetica"]'
    for name, node in zip(ids, every_node, strict=True):
        yield f"  {name} {listed(_node(node, direction in ('left', 'right')))}"
    for item, group in enumerate(every_group):
        yield from (f"  {line}" for line in (subgraph(item) if group.cluster.parent < 0 else ()))
    for link in links(scene):
        settings = _edge(link, graph.directed) | _ends(link, names)
        yield f"  {ids[link.source]} {arrow} {ids[link.target]} {listed(settings)}"
    # Last, so that no cluster inherits them.
    yield f"  graph {listed(_graph(scene, every_node))}"
    yield "}"


def _cluster_names(every_group: list[PlacedCluster]) -> list[str]:
    ids = [re.sub(r'["\\\n]', "_", spelt_out(group.cluster.id)) for group in every_group]
    names = [name if name.startswith("cluster") else f"cluster_{name}" for name in ids]
    return names if len(set(names)) == len(names) else [f"cluster_{i}" for i in range(len(ids))]


def _graph(scene: Scene, every_node: list[PlacedVertex]) -> Settings:
    style, structure = scene.result.graph.style, scene.result.structure
    settings = {"bb": f"0,0,{_point(complex(*scene.size))}", "notranslate": "true"}
    if structure.direction:
        settings["rankdir"] = RANKDIRS[structure.direction]
    if structure.clusters:
        settings["compound"] = "true"
    if scene.background != PAPER:
        settings["bgcolor"] = colour_list(style.paint) if style.paint else scene.background
    if title := title_of(scene):
        settings |= _title(title)
    if scene.caption.strings and not title:
        lines = [" ", *scene.caption.strings[0].split("\n")]
        settings |= {
            "label": "".join(f"{dot_text(line)}\\l" for line in lines),
            "labeljust": "l",
            "fontname": "Helvetica",
            "fontsize": number(scene.caption.looks.of(0).font_size),
        }
    elif scene.description:
        settings["comment"] = dot_text(scene.description)
    if painted := list(_painted(scene, every_node)):
        settings["_background"] = " ".join(painted).replace(",", " ")
    return settings


def _painted(scene: Scene, every_node: list[PlacedVertex]) -> Iterator[str]:
    """Polygons and the rings of a witness, in the operations of xdot."""
    for node in every_node:
        if node.polygon and not node.style.invisible:
            yield from _xdot_colours(node.look)
            yield f"P {len(node.polygon)} {' '.join(map(_point, node.polygon))}"
    for points, _, _, place in scene.marks.each():
        ring = Box(*as_complex(points).tolist())
        yield from _xdot_colours(scene.marks.looks.table[place])
        yield f"e {_point(ring.centre)} {_point(ring.size / 2)}"


def _xdot_colours(look: Look) -> Iterator[str]:
    pairs = ("c", look.stroke), ("C", look.fill)
    return (f"{operation} {len(colour)} -{colour}" for operation, colour in pairs if colour)


def _cluster(group: PlacedCluster) -> Settings:
    settings = {"bb": ",".join(map(_point, group.box)), **_area(group.cluster.style, group.look)}
    return settings | (_title(group.title) if group.title else {})


def _title(title: PlacedLabel) -> Settings:
    sides = {"labeljust": title.style.align or "c", "labelloc": title.style.vertical_align or "t"}
    return _label(title, "label", "lp") | {key: side[0] for key, side in sides.items()}


def _node(node: PlacedVertex, sideways: bool) -> Settings:
    style, size, label = node.style, node.box.size, node.label
    rings = 2 * PERIPHERY_GAP * max(peripheries_of(style) - 1, 0)  # They are added to the size.
    width, height = (number(max(side - rings, 1) / _INCH, 6) for side in (size.real, size.imag))
    settings = {"pos": _point(node.box.centre), "width": width, "height": height, "label": ""}
    if node.outside_label:
        settings |= _label(node.outside_label, "xlabel", "xlp")
    if label and label.box:
        if node.outside_label:  # A node has only one xlabel.
            text = f"{label.text}\n{node.outside_label.text}"
            label = label._replace(text=text, style=style._replace(rich_label=None))
        settings |= _label(label, "xlabel", "xlp")
    elif label:
        settings |= _label(label._replace(style=_filling(style, size)), "label", "", sideways)
    if style.rich_label and not isinstance(style.rich_label, Table):
        settings["margin"] = "0.05,0"  # For lines that are flush left or right.
    if node.polygon is not None:
        return settings | {"shape": "none"} | _reference(node.look)
    if node.is_dot:
        return settings | {"shape": "circle"} | _area(style, node.look._replace(radius=0))
    return settings | _figure(style, size) | _area(style, node.look)


def _filling(style: Style, size: complex) -> Style:
    """Graphviz does not stretch a table to its node."""
    table = style.rich_label
    if not isinstance(table, Table) or not fills_its_box(style, fit_of(style, "").block):
        return style
    frame = table.frame._replace(width=int(size.real), height=int(size.imag))
    return style._replace(rich_label=table._replace(frame=frame))


def _figure(style: Style, size: complex) -> Settings:
    shape, peripheries = NOT_IN_GRAPHVIZ.get(style.shape or "", style.shape), style.peripheries
    if isinstance(style.rich_label, Record):
        shape = "Mrecord" if style.rounded else "record"
    elif shape == "plain":  # It would shrink to its text.
        shape = "none"
    elif abs(size.real - size.imag) > 1e-6 and shape in _OBLONG:
        peripheries = 2 if shape == "doublecircle" and peripheries is None else peripheries
        shape = _OBLONG[shape]
    given = {"shape": shape, "peripheries": peripheries, "orientation": style.orientation or None}
    given |= style.polygon._asdict() if style.polygon else {}
    return {key: str(value) for key, value in given.items() if value is not None}


def _area(style: Style, look: Look) -> Settings:
    paint, filled = style.paint, look.fill and not is_clear(look.fill)
    words = [
        (paint.kind == "linear" if paint else filled) and "filled",
        paint and paint.kind != "linear" and paint.kind,
        (look.radius or style.shape == "stadium") and "rounded",
        style.diagonals and "diagonals",
        style.invisible and "invis",
        look.dash,
    ]
    settings = {"style": ",".join(str(word) for word in words if word)}
    if paint:
        settings |= {"fillcolor": colour_list(paint), "gradientangle": str(round(paint.angle))}
    elif filled:
        settings["fillcolor"] = str(look.fill)
    return settings | _pen(look)


def _edge(link: PlacedEdge, directed: bool) -> Settings:
    style = link.style
    if not link.line:
        return {"style": "invis"}
    # A straight piece is a Bézier curve whose control points lie at its thirds.
    spline = [a + (b - a) * i / 3 for a, b in itertools.pairwise(link.line) for i in range(3)]
    at_source, at_target = link.arrows
    tips = [f"s,{_point(link.tips[0])}"] * at_source + [f"e,{_point(link.tips[1])}"] * at_target
    settings = {"pos": " ".join([*tips, *map(_point, [*spline, link.line[-1]])])}
    if (at_source, at_target) != (False, directed):
        settings["dir"] = ("none", "forward", "back", "both")[2 * at_source + at_target]
    if tips:
        settings["arrowsize"] = number(_ARROW_SIZE * style.arrow_size)
    for key, head in ("arrowtail", style.source_head), ("arrowhead", style.target_head):
        if head != "normal":
            settings[key] = head.replace("cross", "tee")
    for kind, (key, position) in _EDGE_LABELS.items():
        if kind in link.labels:
            settings |= _label(link.labels[kind], key, position)
    words = link.look.dash, style.tapered and "tapered", style.invisible and "invis"
    if any(words):
        settings["style"] = ",".join(word for word in words if word)
    colours = {"color": style.paint and colour_list(style.paint), "fillcolor": style.fill}
    return settings | _pen(link.look) | {key: value for key, value in colours.items() if value}


def _ends(link: PlacedEdge, cluster_names: list[str]) -> Settings:
    settings = {}
    for name, end in zip(("tail", "head"), link.ends, strict=True):
        if port := ":".join(filter(None, [end.cell, end.compass])):
            settings[f"{name}port"] = dot_text(port)
        if 0 <= end.cluster < len(cluster_names):
            settings[f"l{name}"] = cluster_names[end.cluster]
    return settings


def _label(label: PlacedLabel, key: str, position: str, sideways: bool = False) -> Settings:
    style, look = label.style, label.look
    font = {"fontsize": number(look.font_size), "fontcolor": look.text_colour}
    font["fontname"] = font_name(style)
    if key in ("headlabel", "taillabel"):
        font = {f"label{name}": value for name, value in font.items()}
    # Only a node's own label can be a record.
    rich = None if position and isinstance(style.rich_label, Record) else style.rich_label
    text = dot_label(rich, sideways) if rich else dot_text(label.text)
    return {key: text, **font} | ({position: _point(label.box.centre)} if label.box else {})


def _pen(look: Look) -> Settings:
    return {"color": look.stroke or "none", "penwidth": number(look.line_width), **_reference(look)}


def _reference(look: Look) -> Settings:
    texts = {"target": look.link_target, "tooltip": look.tooltip}
    settings = {key: dot_text(text) for key, text in texts.items() if text}
    return {"URL": look.link, **settings} if look.link else settings


def _point(point: complex) -> str:
    return f"{number(point.real)},{number(point.imag)}"
