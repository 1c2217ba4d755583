"""The lists of vertices and edges as JSON text, straight from their arrays."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rectvis.support.arrays import IntTable, Longs, LongTable, longs
from rectvis.support.kernel import helper, kernel
from rectvis.support.threads import side_by_side

Bytes = NDArray[np.uint8]

_OPEN, _CLOSE, _COMMA, _MINUS, _ZERO, _QUOTE, _BACKSLASH, _END = b'[],-0"\\}'

_AT_A_TIME = 1 << 16
"""JsonRows that are written together, so that memory holds little besides the text."""


class Snippets(NamedTuple):
    """Short texts end to end."""

    start: Longs  #: by text, and one more
    letters: Bytes


class JsonRows(NamedTuple):
    """JSON objects, each with its own number if there is a key for it, some ids, and points."""

    keys: Snippets  #: what precedes each value; the first opens the line
    names: IntTable  #: by row: the vertices whose ids it has
    start: Longs  #: by row, and one more: its run in `points`. A row with none is left out
    points: LongTable
    optional: Snippets  #: by row: any further fields, each after a comma


def listed_strings(text: bytes, count: int) -> Snippets:
    """The items of a JSON list of strings with no white space, each with the byte after it."""
    letters = np.frombuffer(text, np.uint8)
    return Snippets(_string_starts(letters, count), letters)


def rows_text(
    keys: Sequence[str],
    names: IntTable,
    ids: Snippets,
    start: NDArray[np.integer],
    points: NDArray[np.integer],
    optional: Mapping[int, bytes],
) -> list[bytes | memoryview]:
    """The parts of a JSON list with a line for each row. The arguments are as in `JsonRows`."""
    first_key, *others = keys
    openings = [f',\n  {{"{first_key}":'.encode(), *(f',"{key}":'.encode() for key in others)]
    key_texts = _texts(dict(enumerate(openings)), len(keys))
    further = _texts(optional, len(names))

    def text_of(firsts: Iterable[int]) -> list[memoryview]:
        parts = []
        for first in firsts:
            some, bounds = slice(first, first + _AT_A_TIME), slice(first, first + _AT_A_TIME + 1)
            runs = longs(start[bounds])
            own = longs(points[runs[0] : runs[-1]])
            more = Snippets(further.start[bounds], further.letters)
            rows = JsonRows(key_texts, names[some], runs - runs[0], own, more)
            parts.append(_write(rows, ids, first, _digits(own)).data)
        return parts

    firsts = range(0, len(names), _AT_A_TIME)
    halves = firsts[: len(firsts) // 2], firsts[len(firsts) // 2 :]
    early, late = side_by_side(
        len(points), partial(text_of, halves[0]), partial(text_of, halves[1])
    )
    parts = [part for part in early + late if len(part)]
    return [b"[", *(part[1:] for part in parts[:1]), *parts[1:], b"]"]


def _texts(some: Mapping[int, bytes], count: int) -> Snippets:
    places, start = sorted(some), np.zeros(count + 1, np.int64)
    start[1:][places] = [len(some[place]) for place in places]
    return Snippets(
        start.cumsum(), np.frombuffer(b"".join(map(some.__getitem__, places)), np.uint8)
    )


def _digits(numbers: LongTable) -> int:
    return max(len(str(numbers.min(initial=0))), len(str(numbers.max(initial=0))))


@kernel
def _string_starts(letters: Bytes, count: int) -> Longs:
    start, place = np.ones(count + 1, np.int64), 1
    for item in range(count):
        place += 1
        while letters[place] != _QUOTE:
            place += 2 if letters[place] == _BACKSLASH else 1
        start[item + 1] = place = place + 2
    return start


@kernel
def _write(rows: JsonRows, ids: Snippets, first: int, digits: int) -> Bytes:
    """`first` is the number of the first row, and no coordinate has more than `digits`."""
    count, columns = rows.names.shape
    numbered = len(rows.keys.start) - 2 - columns
    size = count * (len(rows.keys.letters) + 16) + len(rows.points) * (2 * digits + 4)
    size += rows.optional.start[count] - rows.optional.start[0]
    for row in range(count):
        for vertex in rows.names[row]:
            size += ids.start[vertex + 1] - ids.start[vertex]
    text, at = np.empty(size, np.uint8), 0
    for row in range(count):
        if rows.start[row] == rows.start[row + 1]:
            continue
        if numbered:
            at = _number(text, _copy(text, at, rows.keys, 0), first + row)
        for column in range(columns):
            at = _copy(text, at, rows.keys, numbered + column)
            at = _copy(text, at, ids, rows.names[row, column]) - 1
        at = _copy(text, at, rows.keys, numbered + columns)
        for point in range(rows.start[row], rows.start[row + 1]):
            text[at], text[at + 1] = _COMMA if point > rows.start[row] else _OPEN, _OPEN
            at = _number(text, at + 2, rows.points[point, 0])
            text[at] = _COMMA
            at = _number(text, at + 1, rows.points[point, 1]) + 1
            text[at - 1] = _CLOSE
        text[at] = _CLOSE
        at = _copy(text, at + 1, rows.optional, row) + 1
        text[at - 1] = _END
    return text[:at]


@helper
def _copy(text: Bytes, at: int, texts: Snippets, which: int) -> int:
    for place in range(texts.start[which], texts.start[which + 1]):
        text[at] = texts.letters[place]
        at += 1
    return at


@helper
def _number(text: Bytes, at: int, value: int) -> int:
    if value < 0:
        text[at], at, value = _MINUS, at + 1, -value
    stop, power = at + 1, 10
    while power <= value:
        stop, power = stop + 1, 10 * power
    for place in range(stop - 1, at - 1, -1):
        text[place] = _ZERO + value % 10
        value //= 10
    return stop
