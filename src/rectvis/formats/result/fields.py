"""Take typed values out of parsed JSON, naming the place of any that is not there."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from rectvis.model.errors import InputError
from rectvis.model.stored import FARTHEST
from rectvis.verifier.report import Unsound

Kinds = tuple[type, ...]

NULL = type(None)
LIST: Kinds = (list, tuple)

_NAMES = {
    str: "a string", int: "an integer", bool: "true or false", list: "a list",
    dict: "an object", NULL: "null",
}  # fmt: skip


class Entry(NamedTuple):
    """A vertex, an edge, a cluster or a row, as the file has it."""

    number: int
    fields: Mapping[str, Any]
    at: str  #: its place in the file, to go before the name of a field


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


def points(runs: Sequence[Sequence[Any]], width: int, name: Callable[[int], str]) -> Any:
    """The runs of points end to end, as rows of 64-bit integers."""
    rows = list(chain.from_iterable(runs))
    if set(map(type, rows)) <= set(LIST) and set(map(len, rows)) <= {width}:
        numbers = list(chain.from_iterable(rows))
        plain = set(map(type, numbers)) <= {int}
        if plain and min(numbers, default=0) > -FARTHEST and max(numbers, default=0) < FARTHEST:
            return np.array(numbers, np.int64).reshape(-1, width)
    for number, run in enumerate(runs):
        for point in run:
            if not (type(point) in LIST and len(point) == width and all(map(_is_whole, point))):
                raise Unsound(
                    f"{name(number)} has {point!r:.60}, which is not {width} integers below 2^53"
                )
    return np.array(rows, np.int64)


def _is_whole(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < FARTHEST and value == int(value)
