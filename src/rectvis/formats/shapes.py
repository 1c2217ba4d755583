"""The names that yEd, OGDF and Matplotlib give to shapes, in the terms of Graphviz."""

from __future__ import annotations

import re
from typing import Any

from rectvis.formats.builder import Builder
from rectvis.formats.text import excerpt
from rectvis.model.style import SHAPES, Polygon

_BOX: dict[str, Any] = {}
_ROUNDED: dict[str, Any] = {"rounded": True}
_LEANING_LEFT: dict[str, Any] = {"shape": "polygon", "polygon": Polygon(4, skew=-0.6)}
#: By Graphviz's name: other names, in lower case and without punctuation.
_OTHER_NAMES = {
    "box3d": "rectangle3d",
    "circle": "o disc start2 onpagereference event",
    "cylinder": "database barrel",
    "diamond": "d rhomb rhombus decision relationship gateway",
    "ellipse": "start1 attribute usecase",
    "hexagon": "h hexagon2 hexagonstanding preparation",
    "invhouse": "offpagereference",
    "invtrapezium": "trapezoid2 trapez2 invtrapeze manualoperation",
    "invtriangle": "v triangle2",
    "larrow": "fatarrow2",
    "note": "umlnote document card annotation artifact",
    "parallelogram": "data shearedrectangle",
    "pentagon": "p",
    "rarrow": "fatarrow",
    "square": "s",
    "star": "star5 star6 star8 star5up",
    "trapezium": "trapezoid trapez trapeze",
}
_FIELDS: dict[str, dict[str, Any]] = {
    **{shape.lower(): {"shape": shape} for shape in SHAPES},
    **{name: {"shape": shape} for shape, names in _OTHER_NAMES.items() for name in names.split()},
    **dict.fromkeys(["", "rectangle", "rect", "process", "bigentity", "smallentity"], _BOX),
    **dict.fromkeys(["roundrectangle", "roundedrect", "rounded", "pill", "activity"], _ROUNDED),
    **dict.fromkeys(["bevelnode", "bevelnode2", "bevelnode3", "shinyplatenode"], _ROUNDED),
    **dict.fromkeys(["shinyplatenode2", "shinyplatenode3", "flowchartterminator"], _ROUNDED),
    **dict.fromkeys(["parallelogram2", "invparallelogram", "shearedrectangle2"], _LEANING_LEFT),
    "trianglepointingleft": {"shape": "triangle", "orientation": 90.0},
    "trianglepointingright": {"shape": "triangle", "orientation": 270.0},
    "predefinedprocess": {"peripheries": 2},
}


def shape_fields(builder: Builder, name: str) -> dict[str, Any]:
    """Fields of a `Style`. The name may be one of yEd's, such as `com.yworks.flowchart.data`."""
    *family, last = name.lower().replace(".withshadow", "").split(".")
    word = re.sub("[^a-z0-9]|withshadow", "", last)
    for key in "".join(family[-1:]) + word, word:
        if key in _FIELDS:
            return _FIELDS[key]
    builder.ignore(f"the shape {excerpt(name)}")
    return _BOX
