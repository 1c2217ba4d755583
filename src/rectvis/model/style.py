"""How the input asks for things to look, in one vocabulary for every format."""

from __future__ import annotations

from typing import NamedTuple

from rectvis.model.label import Align, Font, Label, VerticalAlign
from rectvis.model.paint import Dash, Paint

#: The node shapes of Graphviz, synonyms too, and last three that only Mermaid has.
SHAPES = frozenset(
    ["box", "rect", "rectangle", "square", "ellipse", "oval", "circle", "doublecircle", "egg",
     "point", "plaintext", "plain", "none", "underline", "record", "Mrecord", "polygon", "triangle",
     "invtriangle", "diamond", "trapezium", "invtrapezium", "parallelogram", "house", "invhouse",
     "pentagon", "hexagon", "septagon", "octagon", "doubleoctagon", "tripleoctagon", "star",
     "Mdiamond", "Msquare", "Mcircle", "cylinder", "note", "tab", "folder", "box3d", "component",
     "promoter", "cds", "terminator", "utr", "primersite", "restrictionsite", "fivepoverhang",
     "threepoverhang", "noverhang", "assembly", "signature", "insulator", "ribosite", "rnastab",
     "proteasesite", "proteinstab", "rpromoter", "lpromoter", "rarrow", "larrow",
     "stadium", "subroutine", "document"]
)  # fmt: skip


class Polygon(NamedTuple):
    """What the shape `polygon` is, in the terms of Graphviz."""

    sides: int = 4  #: from 3 to 120
    skew: float = 0.0  #: if positive, the top is moved to the right
    distortion: float = 0.0  #: if positive, the top is wider than the bottom


class Style(NamedTuple):
    """Of a vertex, an edge, a cluster, the whole picture, or a further label of one of them.

    None leaves the choice to the picture. Lengths are in points, colours `#rrggbb[aa]`.
    """

    label: str | None = None  #: plain text with "\n" between lines; a vertex shows its name if None
    width: float | None = None  #: least size of a vertex
    height: float | None = None
    stroke: str | None = None
    fill: str | None = None  #: of an edge: that of its arrowheads
    text_colour: str | None = None
    font_size: float | None = None
    line_width: float | None = None
    dash: Dash | None = None
    rounded: bool = False
    source_arrow: bool = False
    target_arrow: bool | None = None  #: None: as the graph is directed or not
    link: str | None = None  #: as given, so not yet known to be safe
    tooltip: str | None = None
    invisible: bool = False
    link_target: str | None = None  #: the window or frame that the link opens in
    paint: Paint | None = None  #: in place of `fill`, or of an edge's `stroke`: its first colour

    #: What is painted in place of `label`, which is then its plain text.
    rich_label: Label | None = None
    font: Font | None = None
    bold: bool = False  #: of the text
    italic: bool = False
    align: Align | None = None  #: where a title stands
    vertical_align: VerticalAlign | None = None  #: where a title stands, or a vertex's label
    outside_label: Style | None = None  #: stands beside the vertex or edge: `xlabel` in DOT

    shape: str | None = None  #: one of `SHAPES`. A box if None
    polygon: Polygon | None = None  #: only for the shape `polygon`
    orientation: float = 0.0  #: degrees by which a polygonal shape is turned anticlockwise
    regular: bool = False  #: as high as wide, where the layout allows
    peripheries: int | None = None  #: how many outlines; None for as many as the shape has
    diagonals: bool = False  #: short lines across the corners
    #: Room beside and above the label of a vertex, or round the members of a cluster.
    margin: tuple[float, float] | None = None
    fixed_size: bool = False  #: no more than `width` and `height` is wanted, if the label fits

    source_head: str = "normal"  #: what `source_arrow` draws; see `arrow_parts`
    target_head: str = "normal"
    arrow_size: float = 1.0  #: a factor
    tapered: bool = False  #: the line narrows towards its arrow
    source_label: Style | None = None  #: stands at that end: `taillabel` in DOT
    target_label: Style | None = None


PLAIN = Style()
