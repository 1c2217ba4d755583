"""The keys of the embedding JSON, and what may be said of one vertex or edge."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

from rectvis.formats.embedding import structure
from rectvis.formats.embedding.looks import STYLE_KEYS, read_style, refuse, written
from rectvis.formats.json_text import require_shallow
from rectvis.model.style import PLAIN, Style

T = TypeVar("T")

FORMAT, VERSION = "rectvis-embedding", 1
BACK = "back"

TOP_KEYS = frozenset(
    ["format", "version", "rotation", "crossings", "outer", "inside", "edges", "vertices",
     "directed", "attributes", "comment", "picture", "sketch", *structure.TOP_KEYS]
)  # fmt: skip
VERTEX_KEYS = frozenset([*STYLE_KEYS, *structure.VERTEX_KEYS, "attributes"])
EDGE_KEYS = frozenset(
    [*STYLE_KEYS, *structure.EDGE_KEYS, "attributes", "source", "target", "leaves"]
)

_TYPE_NAMES = {dict: "an object", list: "a list", bool: "true or false"}


class Details(NamedTuple):
    """Of the vertices, or of the edges, by place."""

    styles: dict[int, Style]
    attributes: dict[int, Mapping[str, Any]]


def expect(value: Any, kind: type[T], what: str) -> T:
    return value if isinstance(value, kind) else refuse(value, what, _TYPE_NAMES[kind])


def read_details(item: dict[str, Any], place: int, details: Details, what: str) -> None:
    if (style := read_style(item, what)) != PLAIN:
        details.styles[place] = style
    if attributes := expect(item.get("attributes", {}), dict, f'"attributes" of {what}'):
        require_shallow(attributes)
        details.attributes[place] = attributes


def written_details(style: Style, attributes: Mapping[str, Any] | None) -> dict[str, Any]:
    item: dict[str, Any] = {} if style is PLAIN else written(style)
    return {**item, "attributes": dict(attributes)} if attributes else item
