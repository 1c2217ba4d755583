"""The keys of the embedding JSON, and what may be said of one vertex or edge."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple, TypeVar

from rectvis.formats.colours import web_colour
from rectvis.formats.json_text import require_shallow
from rectvis.formats.limits import LARGEST_LENGTH
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError
from rectvis.model.style import PLAIN, Style

T = TypeVar("T")

FORMAT, VERSION = "rectvis-embedding", 1
BACK = "back"

#: Spelled out, so that a change to `Style` cannot change the stored format unnoticed.
_KIND_OF_STYLE_KEY = {
    **dict.fromkeys(["label", "link", "tooltip"], "text"),
    **dict.fromkeys(["width", "height", "font_size", "line_width"], "a length in points"),
    **dict.fromkeys(["stroke", "fill", "text_colour"], "a colour"),
    **dict.fromkeys(["rounded", "source_arrow", "target_arrow"], "true or false"),
    "dash": '"dashed" or "dotted"',
}
TOP_KEYS = frozenset(
    ["format", "version", "rotation", "crossings", "outer", "inside", "edges", "vertices",
     "directed", "attributes", "comment"]
)  # fmt: skip
VERTEX_KEYS = frozenset([*_KIND_OF_STYLE_KEY, "attributes"])
EDGE_KEYS = VERTEX_KEYS | {"source", "target", "leaves"}

_TYPE_NAMES = {dict: "an object", list: "a list", bool: "true or false"}


class Details(NamedTuple):
    """Of the vertices, or of the edges, by place."""

    styles: dict[int, Style]
    attributes: dict[int, Mapping[str, Any]]


def expect(value: Any, kind: type[T], what: str) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be {_TYPE_NAMES[kind]}, but is {excerpt(value)}")
    return value


def require_keys(item: Any, known: Collection[str], what: str) -> None:
    for key in expect(item, dict, what):
        if key not in known:
            close = difflib.get_close_matches(key.lower()[:50], sorted(known), 1)
            way_on = f'did you mean "{close[0]}"?' if close else 'put it in "attributes"'
            raise InputError(f"{what} has the unknown key {excerpt(key)}; {way_on}")


def read_details(item: dict[str, Any], place: int, details: Details, what: str) -> None:
    keys = [key for key in item if key in _KIND_OF_STYLE_KEY and item[key] is not None]
    fields = {key: _style_value(key, item[key], what) for key in keys}
    if (style := Style(**fields)) != PLAIN:
        details.styles[place] = style
    if attributes := expect(item.get("attributes", {}), dict, f'"attributes" of {what}'):
        require_shallow(attributes)
        details.attributes[place] = attributes


def written_details(style: Style, attributes: Mapping[str, Any] | None) -> dict[str, Any]:
    fields = {key: getattr(style, key) for key in _KIND_OF_STYLE_KEY}
    item = {key: value for key, value in fields.items() if value != getattr(PLAIN, key)}
    return {**item, "attributes": dict(attributes)} if attributes else item


def _style_value(key: str, value: Any, what: str) -> Any:
    kind = _KIND_OF_STYLE_KEY[key]
    match kind, value:
        case "text", str():
            return value
        case "true or false", bool():
            return value
        case "a length in points", int() | float() if 0 < value <= LARGEST_LENGTH:
            return float(value)
        case "a colour", str() if web_colour(value):
            return web_colour(value)
        case _, "dashed" | "dotted" if key == "dash":
            return value
    raise InputError(f'"{key}" of {what} must be {kind}, but is {excerpt(value)}')
