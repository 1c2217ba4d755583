"""A graph as DOT, with its looks and structure but without positions."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from rectvis.formats.dot.looks import INCH
from rectvis.formats.dot.markup import (
    NOT_IN_GRAPHVIZ,
    RANKDIRS,
    colour_list,
    dot_label,
    dot_text,
    font_name,
    listed,
)
from rectvis.formats.dot.syntax import Html
from rectvis.formats.text import excerpt
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph
from rectvis.model.label import Record
from rectvis.model.stored import vertex_ids
from rectvis.model.structure import ANYWHERE, Structure
from rectvis.model.style import PLAIN, Style
from rectvis.text.escaping import safe_link

_UNQUOTABLE = re.compile(r'(?<!\\)(?:\\\\)*+\\(?:["\n]|\Z)')

Assignments = dict[str, str | float | None]
"""Texts are ready to stand between quotes. What is None is left out."""


def write(graph: Graph) -> bytes:
    ids = [identifier(name) for name in vertex_ids(graph.vertices)]
    keyword, arrow = ("digraph", "->") if graph.directed else ("graph", "--")
    structure = graph.structure
    nodes, edges = list(ids), [f"{ids[a]} {arrow} {ids[b]}" for a, b in graph.ends.tolist()]
    for vertex in {*graph.vertex_styles, *structure.ordering}:
        looks = _node(graph.vertex_styles.get(vertex, PLAIN), structure)
        nodes[vertex] += _listed(looks | {"ordering": structure.ordering.get(vertex)})
    for edge in {*graph.edge_styles, *structure.ends, *structure.unconstrained}:
        looks = _edge(graph.edge_styles.get(edge, PLAIN), graph.directed)
        edges[edge] += _listed(looks | _ends(structure, edge))
    whole = _title(graph.style) | {
        "bgcolor": _fill(graph.style),
        "rankdir": structure.direction and RANKDIRS[structure.direction],
        "compound": "true" if structure.clusters else None,
        "newrank": "true" if structure.clusters and structure.rows else None,
    }
    lines = [f"{keyword} {{", *nodes, *_subgraphs(structure, ids), *edges, *_own(whole), "}\n"]
    return "\n".join(lines).encode()


def identifier(name: str) -> str:
    """A name as DOT spells it. In quotes, a backslash cannot come last, or before a quote."""
    if "\\" not in name or not _UNQUOTABLE.search(name):
        return '"' + name.replace('"', '\\"') + '"'
    if "<" in name or ">" in name:
        raise OptionError(f"DOT cannot spell the name {excerpt(name)}, because of its backslash")
    return f"<{name}>"


def _listed(settings: Mapping[str, str | float | None]) -> str:
    given = {
        k: v if isinstance(v, str) else f"{v:.12g}" for k, v in settings.items() if v is not None
    }
    return f" {listed(given)}" if given else ""


def _own(settings: Assignments) -> list[str]:
    """Those of a graph or cluster. They come last, so that no subgraph inherits them."""
    return [f"graph{text}"] if (text := _listed(settings)) else []


def _subgraphs(structure: Structure, ids: list[str]) -> Iterator[str]:
    inner: dict[int, list[int]] = {}
    for number, cluster in enumerate(structure.clusters):
        inner.setdefault(cluster.parent, []).append(number)

    def body(number: int, members: set[int]) -> Iterator[str]:
        """It adds its vertices to `members`, at any depth."""
        for one in inner.get(number, []):
            cluster = structure.clusters[one]
            own = set(cluster.vertices)
            yield f"subgraph {identifier(cluster.id)} {{"
            yield from (ids[vertex] for vertex in cluster.vertices)
            yield from body(one, own)
            margin = cluster.style.margin
            yield from _own(_title(cluster.style) | _area(cluster.style) | {
                "cluster": None if cluster.id.startswith("cluster") else "true",
                "rankdir": cluster.direction and RANKDIRS[cluster.direction],
                "margin": margin and margin[0],
            })  # fmt: skip
            yield "}"
            members |= own
        for row in list(rows):
            # Within a cluster, a row would draw into it those of its vertices that are not there.
            if number < 0 or (row.cluster == number and members.issuperset(row.vertices)):
                rows.remove(row)
                yield f"{{rank={row.rank} {' '.join(ids[vertex] for vertex in row.vertices)}}}"

    rows = list(structure.rows)
    return body(-1, set())


def _node(style: Style, structure: Structure) -> Assignments:
    shape = NOT_IN_GRAPHVIZ.get(style.shape or "", style.shape)
    if isinstance(style.rich_label, Record) and shape != "Mrecord":
        shape = "record"
    return {
        **_label("label", style, structure.direction in ("left", "right")),
        **_label("xlabel", style.outside_label),
        **_font(style),
        **_area(style._replace(rounded=style.rounded or style.shape == "stadium")),
        **(style.polygon._asdict() if style.polygon else {}),
        "shape": shape,
        "orientation": style.orientation or None,
        "regular": "true" if style.regular else None,
        "width": style.width and style.width / INCH,
        "height": style.height and style.height / INCH,
        "fixedsize": "true" if style.fixed_size else None,
        "margin": style.margin and ",".join(f"{side / INCH:.12g}" for side in style.margin),
        "labelloc": style.vertical_align and style.vertical_align[0],
    }


def _edge(style: Style, directed: bool) -> Assignments:
    at_target = directed if style.target_arrow is None else style.target_arrow
    direction = ("none", "forward", "back", "both")[2 * style.source_arrow + at_target]
    heads = {"arrowtail": style.source_head, "arrowhead": style.target_head}
    end_font = _font(style.target_label or style.source_label or PLAIN)
    return {
        **_label("label", style),
        **_label("xlabel", style.outside_label),
        **_label("taillabel", style.source_label),
        **_label("headlabel", style.target_label),
        **_font(style),
        **{f"label{key}": value for key, value in end_font.items()},
        **_line(style, "tapered" * style.tapered),
        **({"color": colour_list(style.paint)} if style.paint else {}),
        **{key: head.replace("cross", "tee") for key, head in heads.items() if head != "normal"},
        "fillcolor": style.fill,
        "dir": None if (style.source_arrow, at_target) == (False, directed) else direction,
        "arrowsize": None if style.arrow_size == 1 else style.arrow_size,
    }


def _ends(structure: Structure, edge: int) -> Assignments:
    settings: Assignments = {"constraint": "false" if edge in structure.unconstrained else None}
    for side, end in zip(("tail", "head"), structure.ends.get(edge, (ANYWHERE,) * 2), strict=True):
        port = ":".join(filter(None, [end.cell, end.compass]))
        settings[f"{side}port"] = port.replace('"', '\\"') or None
        if end.cluster >= 0:
            name = identifier(structure.clusters[end.cluster].id)
            settings[f"l{side}"] = Html(name[1:-1]) if name[0] == "<" else name[1:-1]
    return settings


def _title(style: Style) -> Assignments:
    sides = {"labeljust": style.align, "labelloc": style.vertical_align}
    return {**_label("label", style), **_font(style), **{k: v and v[0] for k, v in sides.items()}}


def _label(key: str, style: Style | None, sideways: bool = False) -> Assignments:
    if style is None or style.label is None:
        return {}
    return {
        key: dot_label(style.rich_label, sideways) if style.rich_label else dot_text(style.label)
    }


def _font(style: Style) -> Assignments:
    name = font_name(style) if style.font or style.bold or style.italic else None
    return {"fontname": name, "fontsize": style.font_size, "fontcolor": style.text_colour}


def _fill(style: Style) -> str | None:
    return colour_list(style.paint) if style.paint else style.fill


def _area(style: Style) -> Assignments:
    kind = style.paint.kind if style.paint and style.paint.kind != "linear" else "filled"
    words = kind * bool(style.fill), "rounded" * style.rounded, "diagonals" * style.diagonals
    return _line(style, *words) | {
        "fillcolor": _fill(style),
        "gradientangle": (style.paint and style.paint.angle) or None,
        "peripheries": style.peripheries,
    }


def _line(style: Style, *words: str) -> Assignments:
    """With the link, which whatever has a line may have."""
    texts = {"target": style.link_target, "tooltip": style.tooltip}
    link = style.link and safe_link(style.link)
    return {
        "style": ",".join(filter(None, [*words, style.dash, "invis" * style.invisible])) or None,
        "color": style.stroke,
        "penwidth": style.line_width,
        "URL": link.replace('"', "%22") if link else None,
        **{key: dot_text(text) for key, text in texts.items() if text},
    }
