"""How the input asks for a vertex or an edge to look, in one vocabulary for every format."""

from __future__ import annotations

from typing import Literal, NamedTuple


class Style(NamedTuple):
    """None leaves the choice to the picture. Lengths are in points, colours `#rrggbb[aa]`."""

    label: str | None = None  #: plain text with "\n" between lines; a vertex shows its name if None
    width: float | None = None  #: least size of a vertex
    height: float | None = None
    stroke: str | None = None
    fill: str | None = None
    text_colour: str | None = None
    font_size: float | None = None
    line_width: float | None = None
    dash: Literal["dashed", "dotted"] | None = None
    rounded: bool = False
    source_arrow: bool = False
    target_arrow: bool | None = None  #: None: as the graph is directed or not
    link: str | None = None  #: as given, so not yet known to be safe
    tooltip: str | None = None
    invisible: bool = False


PLAIN = Style()
