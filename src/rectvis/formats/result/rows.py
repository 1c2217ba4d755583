"""The lists of vertices and edges as JSON text, straight from their arrays."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rectvis.support.arrays import Bytes, Ints, IntTable, Longs, LongTable, longs
from rectvis.support.kernel import helper, kernel

_OPEN, _CLOSE, _COMMA, _MINUS, _ZERO, _QUOTE, _BACKSLASH, _END = b'[],-0"\\}'

_AT_A_TIME, _AHEAD = 1 << 14, 4
"""Rows in a part of the text, which then fits the cache; and parts that are made in advance."""


class Snippets(NamedTuple):
    """Short texts end to end."""

    start: Longs  #: by text, and one more
    letters: Bytes


class JsonRows(NamedTuple):
    """JSON objects, each with its own number if there is a key for it, some ids, and points."""

    keys: Snippets  #: what precedes each value; the first opens the line
    ids: Snippets  #: row by row, the same number for each
    start: Longs  #: by row, and one more: its run in `points`. A row with none is left out
    points: LongTable
    optional: Snippets  #: by row: any further fields, each after a comma


def listed_strings(text: bytes, count: int) -> Snippets:
    """The items of a JSON list of strings with no white space, each with the byte after it."""
    letters = np.frombuffer(text, np.uint8)
    # NumPy asks for huge pages, which makes its copies quicker to read in random order.
    return Snippets(_string_starts(letters, count).copy(), letters.copy())


def rows_text(
    keys: Sequence[str],
    names: IntTable,
    ids: Snippets,
    start: NDArray[np.integer],
    points: NDArray[np.integer],
    optional: Mapping[int, bytes],
) -> Iterator[bytes | memoryview]:
    """The parts of a JSON list with a line for each row.

    `names` has the vertices whose ids each row gives. The rest is as in `JsonRows`.
    """
    first_key, *others = keys
    openings = [f',\n  {{"{first_key}":'.encode(), *(f',"{key}":'.encode() for key in others)]
    key_texts = _texts(dict(enumerate(openings)), len(keys))
    further = _texts(optional, len(names))

    def text_of(first: int) -> memoryview:
        some, bounds = slice(first, first + _AT_A_TIME), slice(first, first + _AT_A_TIME + 1)
        runs = longs(start[bounds])
        own = longs(points[runs[0] : runs[-1]])
        more = Snippets(further.start[bounds], further.letters)
        rows = JsonRows(key_texts, _gathered(ids, names[some].ravel()), runs - runs[0], own, more)
        return _write(rows, first, _digits(own)).data

    yield b"["
    parts = filter(len, _ahead(text_of, range(0, len(names), _AT_A_TIME)))
    yield next(parts, b"")[1:]  # The first row has no comma before it.
    yield from parts
    yield b"]"


def _ahead(make: Callable[[int], memoryview], items: range) -> Iterator[memoryview]:
    """As `map`. Other threads make the next few while the caller writes one out."""
    if len(items) < _AHEAD:
        yield from map(make, items)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(2) as pool:
        coming = deque(pool.submit(make, item) for item in items[:_AHEAD])
        for item in items[_AHEAD:]:
            yield coming.popleft().result()
            coming.append(pool.submit(make, item))
        yield from (part.result() for part in coming)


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
def _gathered(ids: Snippets, vertices: Ints) -> Snippets:
    """Their ids, without the byte after each. In short loops, so that cache misses overlap."""
    source, start = np.empty(len(vertices), np.int64), np.zeros(len(vertices) + 1, np.int64)
    for item in range(len(vertices)):
        source[item] = ids.start[vertices[item]]
        start[item + 1] = ids.start[vertices[item] + 1]
    for item in range(len(vertices)):
        start[item + 1] += start[item] - source[item] - 1
    letters = np.empty(start[-1], np.uint8)
    for item in range(len(vertices)):
        letters[start[item]] = ids.letters[source[item]]
    for item in range(len(vertices)):
        at, first = np.uint64(start[item]), np.uint64(source[item])
        for place in range(1, start[item + 1] - start[item]):
            letters[at + np.uint64(place)] = ids.letters[first + np.uint64(place)]
    return Snippets(start, letters)


@kernel
def _write(rows: JsonRows, first: int, digits: int) -> Bytes:
    """`first` is the number of the first row, and no coordinate has more than `digits`."""
    count = len(rows.start) - 1
    columns = (len(rows.ids.start) - 1) // count
    numbered = len(rows.keys.start) - 2 - columns
    size = count * (len(rows.keys.letters) + 16) + len(rows.points) * (2 * digits + 4)
    size += len(rows.ids.letters) + rows.optional.start[count] - rows.optional.start[0]
    text, at = np.empty(size, np.uint8), 0
    for row in range(count):
        if rows.start[row] == rows.start[row + 1]:
            continue
        if numbered:
            at = _number(text, _copy(text, at, rows.keys, 0), first + row)
        for column in range(columns):
            at = _copy(text, at, rows.keys, numbered + column)
            at = _copy(text, at, rows.ids, row * columns + column)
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
    first, size = texts.start[which], texts.start[which + 1] - texts.start[which]
    for place in range(size):
        # Unsigned indices spare the test for a negative one.
        text[np.uint64(at + place)] = texts.letters[np.uint64(first + place)]
    return int(at + size)


@helper
def _number(text: Bytes, at: int, value: int) -> int:
    if value < 0:
        text[at], at, value = _MINUS, at + 1, -value
    stop, power = at + 1, 10
    while power <= value:
        stop, power = stop + 1, 10 * power
    rest, ten = np.uint64(value), np.uint64(10)
    for place in range(stop - 1, at - 1, -1):
        text[np.uint64(place)] = np.uint64(_ZERO) + rest % ten
        rest //= ten
    return stop
