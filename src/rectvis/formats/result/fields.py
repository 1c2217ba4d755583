"""Take typed values out of parsed JSON, naming the place of any that is not there."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import Any

from rectvis.model.errors import InputError

Kinds = tuple[type, ...]

NULL = type(None)
LIST: Kinds = (list, tuple)

_NAMES = {
    str: "a string", int: "an integer", bool: "true or false", list: "a list",
    dict: "an object", NULL: "null",
}  # fmt: skip


def malformed(place: str, expected: str) -> InputError:
    return InputError(f"this is not a rectvis result: `{place}` must be {expected}")


def take(item: Mapping[str, Any], key: str, kinds: Kinds, within: str = "") -> Any:
    """A field that is absent counts as null."""
    value = item.get(key)
    if type(value) not in kinds:
        raise malformed(within + key, " or ".join(_NAMES[k] for k in kinds if k in _NAMES))
    return value


def choice(item: Mapping[str, Any], key: str, values: Sequence[Any], within: str = "") -> Any:
    value = item.get(key)
    if value not in values:
        raise malformed(within + key, "one of " + ", ".join(filter(None, values)))
    return value


def each(items: Sequence[Any], kinds: Kinds, place: str) -> Sequence[Any]:
    if not set(map(type, items)) <= set(kinds):
        for number, item in enumerate(items):
            take({f"{place}[{number}]": item}, f"{place}[{number}]", kinds)
    return items


def list_of(item: Mapping[str, Any], key: str, kinds: Kinds, within: str = "") -> Sequence[Any]:
    """A list whose items are of these kinds. One that is absent is empty."""
    return each(take(item, key, (*LIST, NULL), within) or (), kinds, within + key)


def column(items: Sequence[Mapping[str, Any]], key: str, kinds: Kinds, place: str) -> list[Any]:
    """One field of every item of a list."""
    try:
        values = list(map(itemgetter(key), items))
        if set(map(type, values)) <= set(kinds):
            return values
    except KeyError:
        pass
    return [take(item, key, kinds, f"{place}[{number}].") for number, item in enumerate(items)]
