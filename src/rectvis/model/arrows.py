"""Arrowheads, by the names that Graphviz gives them, such as `normal`, `odiamond` or `crowtee`."""

from __future__ import annotations

import re
from typing import NamedTuple

MOST_PARTS = 4
_PART = re.compile("(o?)([lr]?)(box|cross|crow|curve|icurve|diamond|dot|inv|none|normal|tee|vee)")
_OLD_NAMES = {"invempty": "oinv", "halfopen": "lvee", "open": "vee", "empty": "onormal",
              "ediamond": "odiamond"}  # fmt: skip
_OLD_NAME = re.compile("|".join(_OLD_NAMES))


class ArrowPart(NamedTuple):
    #: box, crow, curve, icurve, diamond, dot, inv, normal, tee, vee, Mermaid's cross, or none for
    #: a gap.
    shape: str
    hollow: bool = False
    #: "l" or "r" if only that half is drawn, as seen along the edge towards the vertex.
    side: str = ""


def arrow_parts(name: str) -> tuple[ArrowPart, ...]:
    """The first touches the vertex. There are none if this is not the name of an arrowhead."""
    name = _OLD_NAME.sub(lambda old: _OLD_NAMES[old[0]], name)
    found = _PART.findall(name)
    if "".join(map("".join, found)) != name:
        return ()
    return tuple(ArrowPart(shape, bool(o), side) for o, side, shape in found[:MOST_PARTS])
