"""Free-form attributes that have the names of Graphviz, and so its meanings.

These are the ones that `attributes.py` has no meaning of its own for.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

from rectvis.formats.builder import Attributes, Builder
from rectvis.formats.colours import graphviz_colour, web_colour
from rectvis.formats.dot.looks import DotLooks
from rectvis.formats.dot.syntax import Html
from rectvis.formats.shapes import shape_fields
from rectvis.model.style import PLAIN, Style
from rectvis.model.wording import as_text

_SHARED = {"style", "fontname", "xlabel", "gradientangle", "colorscheme"}
_OF_VERTICES = _SHARED | {"shape", "sides", "skew", "distortion", "orientation", "regular",
                          "peripheries", "margin", "fixedsize", "labelloc", "image"}  # fmt: skip
_OF_EDGES = _SHARED | {"arrowhead", "arrowtail", "arrowsize", "headlabel", "taillabel",
                       "labelfontname", "labelfontsize", "labelfontcolor"}  # fmt: skip
_OF_GRAPHS = {"label", "labelloc", "labeljust", "bgcolor", "fontname", "fontsize", "fontcolor"}
_COLOURS = "color", "fillcolor", "fontcolor"
_LABELS = "label", "xlabel", "headlabel", "taillabel"
_DIR = {
    (False, True): "forward",
    (True, False): "back",
    (True, True): "both",
    (False, False): "none",
}

#: In DOT's angle brackets, with an element in it; or a table, as PyGraphviz hands it over.
_HTML = re.compile(
    r"<((?=[^<>]*+<).*(?:</\w+>|/>)[^<>]*+)>|(\s*<table\b.*)", re.DOTALL | re.IGNORECASE
)
_ESCAPED = re.compile(r"\\N|.*\\[lrn]", re.DOTALL)


def is_markup(label: Any, shape: Any = None) -> bool:
    """Any other label is plain text, in which a backslash or a `<` means itself."""
    if not isinstance(label, str):
        return False
    label = _unquoted(label)
    is_record = isinstance(shape, str) and _unquoted(shape).lower() in ("record", "mrecord")
    return is_record or bool(_HTML.fullmatch(label) or _ESCAPED.fullmatch(label))


def texts(attributes: Attributes, keys: Collection[str] | None = None) -> dict[str, str]:
    """Those that are single values, as DOT's parser would give them."""
    found = {}
    for key, value in attributes.items():
        if (keys is None or key in keys) and (
            isinstance(value, str) or hasattr(value, "__float__")
        ):
            text = _unquoted(as_text(value))
            html = key in _LABELS and _HTML.fullmatch(text)
            found[key] = Html(html[1] or html[2]) if html else text
    return found


def vertex_style(builder: Builder, given: dict[str, Any], name: str) -> Style:
    """`given` has its keys in lower case, and loses the values that only Graphviz understands."""
    own = _taken(given, _OF_VERTICES)
    if not own:
        return PLAIN
    if "fillcolor" in own:
        own["style"] = own.get("style", "") + ",filled"
    shape = shape_fields(builder, own.pop("shape", ""))
    own["shape"] = shape.get("shape", "")
    style = DotLooks(builder, own, {"N": name}, f"vertex {name}").node(_is_sideways(builder))
    if "label" not in own and style.shape != "point":
        style = style._replace(label=None, rich_label=None)
    return style._replace(**{key: value for key, value in shape.items() if key != "shape"})


def edge_style(
    builder: Builder, given: dict[str, Any], source_arrow: bool, target_arrow: bool | None
) -> Style:
    """As `vertex_style`, with the arrows that are known to be there."""
    own = _taken(given, _OF_EDGES)
    if not own and target_arrow is None:
        return PLAIN
    if target_arrow is not None:
        own["dir"] = _DIR[source_arrow, target_arrow]
    return DotLooks(builder, own, {}, "an edge").edge()


def graph_style(builder: Builder, attributes: Attributes) -> Style:
    own = texts(attributes, _OF_GRAPHS)
    if "label" in own and not is_markup(attributes["label"]):
        own["label"] = own["label"].replace("\\", "\\\\")
    return DotLooks(builder, own, {}, "the graph").graph()


def _taken(given: dict[str, Any], keys: set[str]) -> dict[str, str]:
    own = {} if keys.isdisjoint(given) else texts(given, keys)
    if is_markup(given.get("label"), given.get("shape")):
        own |= texts({"label": given.pop("label")})
    for key in _COLOURS:
        value = given.get(key)
        if value is not None and ("colorscheme" in own or isinstance(value, str)):
            text = _unquoted(as_text(value))
            if web_colour(text):
                given[key] = text
            elif graphviz_colour(text, own.get("colorscheme", "")):
                own[key] = text
                del given[key]
    return own


def _is_sideways(builder: Builder) -> bool:
    return builder.structure.direction in ("left", "right")


def _unquoted(text: str) -> str:
    """pydot leaves the quotes on."""
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text
