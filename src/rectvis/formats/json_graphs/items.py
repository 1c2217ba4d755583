"""What all JSON lists of nodes and edges have in common."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from rectvis.formats.builder import Builder
from rectvis.formats.json_text import JsonObject, require_shallow
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError


def nodes_and_edges(data: Any) -> tuple[list[JsonObject], list[JsonObject]]:
    if not isinstance(data, dict) or "nodes" not in data:
        raise InputError(
            'this JSON is not a graph: it should be an object with "nodes" and "edges" or '
            '"links", with "elements", or with "rotation". For many graphs, put one on each line'
        )
    keys = [key for key in ("edges", "links") if key in data]
    if len(keys) != 1:
        raise InputError('beside "nodes" there must be either "edges" or "links"')
    return objects(data, "nodes"), objects(data, keys[0])


def objects(data: JsonObject, key: str) -> list[JsonObject]:
    """The list under a key. One that is absent is empty."""
    items = data.get(key, [])
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f'"{key}" must be a list of objects')
    return items


def inner(item: JsonObject, key: str, owner: str) -> JsonObject:
    """The object under a key. One that is absent is empty."""
    value = item.get(key)
    if not isinstance(value, dict | None):
        raise InputError(f'"{key}" of {owner} must be an object, but is {excerpt(value)}')
    return value or {}


def is_true(value: Any) -> bool:
    return value in (True, "true")


def is_from_networkx(data: JsonObject) -> bool:
    """It always writes this key, and nothing else does."""
    return "multigraph" in data


def builder_for(data: JsonObject, y_down: bool) -> Builder:
    require_shallow(data)
    attributes = data["graph"] if isinstance(data.get("graph"), dict) else {}
    builder = Builder(
        directed=is_true(data.get("directed", attributes.get("directed"))), y_down=y_down
    )
    builder.attributes = attributes
    return builder


def take_ends(edge: JsonObject, number: int) -> tuple[Hashable, Hashable]:
    owner = f"edge {number}"
    return take_name(edge, "source", owner), take_name(edge, "target", owner)


def take_name(item: JsonObject, key: str, owner: str) -> Hashable:
    """Removes it, so that the attributes remain."""
    value = item.pop(key, None)
    if isinstance(value, dict):  # D3 replaces a link's ends by the nodes themselves.
        value = next((value[key] for key in ("id", "key", "index", "name") if key in value), None)
    if value is None:
        raise InputError(f'{owner} has no "{key}"')
    return _hashable(value, owner)


def _hashable(value: Any, owner: str) -> Hashable:
    if isinstance(value, dict):
        raise InputError(f"{owner} has {excerpt(value)} for a name")
    return tuple(_hashable(part, owner) for part in value) if isinstance(value, list) else value
