"""JSON text to values, with errors that name the line."""

from __future__ import annotations

import gc
import json
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import orjson

from rectvis.formats.limits import DEEPEST_NESTING, require_depth
from rectvis.formats.text import excerpt
from rectvis.model.errors import InputError

JsonObject = dict[str, Any]

_LETTER_CLASSES = bytes(
    ord("0" if letter.isdigit() else "." if letter in b'."' else " ")
    for letter in (bytes([code]) for code in range(256))
)
_LONG_INTEGER = b" " + b"0" * 19
"""In letter classes: one that may not fit 64 bits, which orjson would round to a float."""


def parse_json(text: str) -> Any:
    if _LONG_INTEGER in text.encode(errors="replace").translate(_LETTER_CLASSES):
        return _parse_slowly(text)
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError as error:
        if "depth" in error.msg or "recursion" in error.msg:
            require_depth(DEEPEST_NESTING + 1)
        # Python writes NaN and Infinity, which are not JSON. They are harmless in an attribute,
        # and a coordinate is refused later under its vertex's name.
        if "infinity" in error.msg or text[error.pos :].lstrip("-").startswith(("NaN", "Inf")):
            return _parse_slowly(text)
        raise _syntax_error(error) from None


def with_long_integers(value: Any) -> Any:
    """A copy in which each integer past 64 bits, which orjson refuses to write, is ready text."""
    if isinstance(value, dict):
        return {
            str(key) if type(key) is int else key: with_long_integers(item)
            for key, item in value.items()
        }
    if isinstance(value, list | tuple):
        return list(map(with_long_integers, value))
    return orjson.Fragment(str(value)) if type(value) is int and abs(value) >= 2**63 else value


def refuse_repeated_keys(text: str) -> None:
    """A parser keeps only the last value of a key that is given twice."""
    _parse_slowly(text, object_pairs_hook=_without_repeats)


def require_shallow(value: Any) -> None:
    """For values that are kept as they are, and so will be pickled and written recursively."""
    level, depth = [value], 0
    while level := [item for item in level if isinstance(item, list | dict)]:
        require_depth(depth := depth + 1)
        level = [v for item in level for v in (item.values() if isinstance(item, dict) else item)]


@contextmanager
def no_cycle_collection() -> Iterator[None]:
    """While millions of lists are made, the collector would walk them again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _parse_slowly(text: str, **options: Any) -> Any:
    try:
        value = json.loads(text, **options)
        json.dumps(value, ensure_ascii=False).encode()  # Fails on half a surrogate pair.
    except json.JSONDecodeError as error:
        raise _syntax_error(error) from None
    except RecursionError:
        require_depth(DEEPEST_NESTING + 1)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"this is not valid JSON: {error}") from None
    return value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        key, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        raise InputError(f"the key {excerpt(key)} is given twice in one object")
    return result


def _syntax_error(error: json.JSONDecodeError) -> InputError:
    if "end of data" in error.msg or error.pos >= len(error.doc.rstrip()):
        return InputError(f"the JSON stops unfinished on line {error.lineno}; is it cut short?")
    if "after document" in error.msg and error.doc[error.pos : error.pos + 1] == "{":
        return InputError(f"line {error.lineno} begins a second JSON object; give one at a time")
    return InputError(f"line {error.lineno}, column {error.colno} is not valid JSON: {error.msg}")
