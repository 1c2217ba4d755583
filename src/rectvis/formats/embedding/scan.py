"""Take the lists of names of a large embedding straight from its bytes into arrays.

A JSON parser would make an object of each of many millions of names, and a dictionary of them
misses the cache several times for each. This takes only the usual form: no tags, and no escapes
in names. Whatever else it meets, a fault too, it leaves to the parser.

A name is held as one number, a *word*. Up to nine ASCII letters are packed into it. For any other
name the word is `~place`, where its text begins at `place` and runs to the next quote.
"""

from __future__ import annotations

import functools
import re
from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import (
    Bytes,
    Ints,
    Longs,
    LongTable,
    gather_runs,
    ints,
    inverse,
    starts_of,
)
from rectvis.support.kernel import helper, kernel
from rectvis.support.threads import side_by_side

_AFTER_KEY = re.compile(rb"[ \t\r\n]*+:[ \t\r\n]*+")
_KEY = re.compile(rb'[ \t\r\n]*+[{,][ \t\r\n]*+"(\w++)"' + _AFTER_KEY.pattern)
_EMPTY = {b"rotation": b"{}", b"crossings": b"[]", b"edges": b"[]"}
_QUOTE, _BACKSLASH, _COMMA, _COLON, _ZERO, _NINE = b'"\\,:09'
_OPEN, _CLOSE, _OPEN_OBJECT, _CLOSE_OBJECT = b"[]{}"
_MOST_LETTERS = 9
_PRIME = 2**31 - 1
_SCATTER = 1_103_515_245
_STRETCH = 1 << 18
"""Bytes that fit the cache."""
_BATCH = 1024
"""Names that are looked up together, so that their cache misses overlap."""


class Scanned(NamedTuple):
    rest: bytes  #: the file, with the values that were taken left empty
    names: list[str]  #: by node: the vertices and then the crossings
    crossing_count: int
    degree: Ints  #: by node
    neighbours: Ints  #: by mention
    ends: Ints | None  #: by edge, if "edges" was taken


class _Lists(NamedTuple):
    """As words."""

    keys: Longs  #: by list, where they are the values of an object
    lengths: Ints
    items: Longs


def scan(data: bytes) -> Scanned | None:
    if not data[-_STRETCH:].rstrip().endswith(b"}"):  # It ends every loop that is not in a string.
        return None
    text = np.frombuffer(data, np.uint8)
    commas = _commas(text)
    rest, found = _split(data, text, commas + 1)
    if b"rotation" not in found:
        return None
    keys, degree, _ = found[b"rotation"]
    table = np.full((max(256, 1 << (2 * len(keys)).bit_length()), 2), -1, np.int64)
    if not np.array_equal(_look_up(text, table, keys, True), np.arange(len(keys))):
        return None

    def nodes(key: bytes) -> Ints:
        return _look_up(text, table, found[key].items, False) if key in found else ints([])

    crossings = nodes(b"crossings")
    is_vertex = np.ones(len(keys), np.bool_)
    is_vertex[crossings] = False
    order = ints(np.concatenate([np.flatnonzero(is_vertex), crossings]))
    if len(order) != len(keys) or crossings.min(initial=0) < 0:
        return None
    try:
        named, neighbours = side_by_side(
            commas,
            lambda: (_spelled(text, keys[order]).tobytes().decode().split("\0"), nodes(b"edges")),
            lambda: nodes(b"rotation"),
        )
    except UnicodeDecodeError:
        return None
    names, ends = named
    if min(neighbours.min(initial=0), ends.min(initial=0)) < 0:
        return None
    if (np.diff(order) != 1).any():
        place = inverse(order, len(order))
        neighbours = place[neighbours[gather_runs(starts_of(degree), order)[1]]]
        degree, ends = degree[order], place[ends]
    names.pop()
    edges = ends.reshape(-1, 2) if b"edges" in found else None
    return Scanned(rest, names, len(crossings), degree, neighbours, edges)


def _split(data: bytes, text: Bytes, most: int) -> tuple[bytes, dict[bytes, _Lists]]:
    """The rest, and by key the lists that were taken. Only "edges" may be left behind alone."""
    value_at = functools.cache(functools.partial(_value, text, most))

    def read_ahead(name: bytes, place: int) -> None:
        """Only the walk below can tell whether this is a key of the outermost object."""
        if colon := _AFTER_KEY.match(data, place + len(name) + 2):
            value_at(name, colon.end())

    side_by_side(
        most,
        lambda: read_ahead(b"rotation", data.find(b'"rotation"')),
        lambda: read_ahead(b"edges", data.rfind(b'"edges"')),
    )
    found: dict[bytes, _Lists] = {}
    pieces, copied, at = [], 0, 0
    while key := _KEY.match(data, at):
        name, start, at = key[1], key.end(), -1
        if name in _EMPTY and name not in found:
            at, lists = value_at(name, start)
            if at >= 0 and (name != b"edges" or (lists.lengths == 2).all()):
                found[name] = lists
                pieces += [data[copied:start], _EMPTY[name]]
                copied = at
            elif name != b"edges":
                return data, {}
        at = at if at >= 0 else _after_value(text, start)
    if data[at:].strip() != b"}":  # A key with an escape in it might be one of ours.
        return data, {}
    return b"".join([*pieces, data[copied:]]), found


def _value(text: Bytes, most: int, name: bytes, start: int) -> tuple[int, _Lists]:
    """The end of that key's value or -1, and its lists, which have no more than `most` items."""
    keys, items = np.empty(most, np.int64), np.empty(most, np.int64)
    lengths = np.empty(most, np.int32)
    if name == b"crossings":
        count, (end, size) = 0, _one_list(text, start, items)
    else:
        end, count, size = _many_lists(text, start, name == b"rotation", keys, lengths, items)
    return end, _Lists(keys[:count], lengths[:count], items[:size])


def _commas(text: Bytes) -> int:
    """Several times as quick as `bytes.count`."""
    stretches = (text[at : at + _STRETCH] for at in range(0, len(text), _STRETCH))
    return sum(int(np.count_nonzero(stretch == _COMMA)) for stretch in stretches)


@kernel
def _many_lists(
    text: Bytes, at: int, keyed: bool, keys: Longs, lengths: Ints, items: Longs
) -> tuple[int, int, int]:
    """An object or a list of lists of names. Gives its end or -1, and the lists and names in it."""
    if text[at] != (_OPEN_OBJECT if keyed else _OPEN):
        return -1, 0, 0
    count, size = 0, 0
    while True:
        at = _after_space(text, at + 1)
        if keyed:
            if text[at] != _QUOTE:
                return -1, 0, 0
            at, keys[count] = _name(text, at)
            if at < 0 or text[at] != _COLON:
                return -1, 0, 0
            at = _after_space(text, at + 1)
        at, end = _names(text, at, items, size)
        if at < 0:
            return -1, 0, 0
        lengths[count] = end - size
        count, size = count + 1, end
        at = _after_space(text, at)
        if text[at] != _COMMA:
            closed = text[at] == (_CLOSE_OBJECT if keyed else _CLOSE)
            return at + 1 if closed else -1, count, size


@kernel
def _one_list(text: Bytes, at: int, items: Longs) -> tuple[int, int]:
    return _names(text, at, items, 0)


@helper
def _names(text: Bytes, at: int, items: Longs, size: int) -> tuple[int, int]:
    """Add a list's names to the first `size` items. Gives its end or -1, and the new size."""
    if text[at] != _OPEN:
        return -1, size
    at = _after_space(text, at + 1)
    if text[at] == _CLOSE:
        return at + 1, size
    while True:
        at, items[size] = _name(text, at)
        size += 1
        if at < 0 or text[at] != _COMMA:
            return at + 1 if at >= 0 and text[at] == _CLOSE else -1, size
        at = _after_space(text, at + 1)


@helper
def _name(text: Bytes, at: int) -> tuple[int, int]:
    """A text or a whole number. Gives the place of what follows it or -1, and its word."""
    word, start = 0, at
    if text[at] != _QUOTE:
        while _ZERO <= text[at] <= _NINE and at - start < _MOST_LETTERS:
            word = word << 7 | int(text[at])
            at += 1
        if at == start or (text[start] == _ZERO and at > start + 1):
            return -1, 0
        return _after_space(text, at), word
    at += 1
    while text[at] != _QUOTE:
        letter = int(text[at])
        if letter < 32 or letter == _BACKSLASH or at == len(text) - 1:
            return -1, 0
        fits = word >= 0 and letter < 128 and at - start <= _MOST_LETTERS
        word = word << 7 | letter if fits else -start - 2
        at += 1
    return _after_space(text, at + 1), word


@helper
def _after_space(text: Bytes, at: int) -> int:
    while text[at] == 32 or text[at] == 10 or text[at] == 13 or text[at] == 9:
        at += 1
    return at


@kernel
def _after_value(text: Bytes, at: int) -> int:
    """The comma or brace after any value, or the end. Whether it is valid is for the parser."""
    depth, quoted = 0, False
    while at < len(text):
        letter = text[at]
        if quoted:
            quoted = letter != _QUOTE
            at += 1 if letter == _BACKSLASH else 0
        elif letter == _QUOTE:
            quoted = True
        elif letter in (_OPEN, _OPEN_OBJECT):
            depth += 1
        elif letter in (_CLOSE, _CLOSE_OBJECT, _COMMA):
            if depth == 0:
                break
            depth -= 0 if letter == _COMMA else 1
        at += 1
    return at


@kernel
def _look_up(text: Bytes, table: LongTable, words: Longs, enter: bool) -> Ints:
    """By word: its place in the table. One that is not there gets -1, or is entered with its own.

    The table has open addressing. A row is a word and its place, or else negative.
    """
    places, mask = np.empty(len(words), np.int32), len(table) - 1
    item, row = np.empty(_BATCH, np.int64), np.empty(_BATCH, np.int64)
    for first in range(0, len(words), _BATCH):
        waiting, step = min(_BATCH, len(words) - first), 0
        for k in range(waiting):
            item[k], row[k] = first + k, _hash(text, int(words[first + k])) & mask
        while waiting:
            for k in range(waiting):  # No branch waits for these loads.
                places[item[k]] = table[row[k], 1]
            step += 1  # Triangular numbers reach every row, and soon leave a full stretch.
            count, waiting = waiting, 0
            for k in range(count):
                word, here = int(words[item[k]]), row[k]
                if table[here, 1] >= 0:
                    item[waiting], row[waiting] = item[k], (here + step * 17) & mask
                    waiting += int(not _same(text, int(table[here, 0]), word))
                elif enter:
                    table[here, 0], table[here, 1] = word, item[k]
                    places[item[k]] = item[k]
    return places


@helper
def _hash(text: Bytes, word: int) -> int:
    """Names that differ only in their last letter lie side by side, which spares the cache."""
    stem, last = word >> 7, word & 127
    if word < 0:
        stem, last, at = 0, 0, ~word
        while text[at] != _QUOTE:
            stem, last = (stem * 257 + last) % _PRIME, int(text[at])
            at += 1
    mixed = stem % _PRIME * _SCATTER
    return (mixed ^ mixed >> 29) + last


@helper
def _same(text: Bytes, word: int, other: int) -> bool:
    if word >= 0 or other >= 0:
        return word == other
    here, there = ~word, ~other
    while text[here] == text[there] and text[here] != _QUOTE:
        here, there = here + 1, there + 1
    return bool(text[here] == text[there])


@kernel
def _spelled(text: Bytes, words: Longs) -> Bytes:
    """The names, each with a zero byte after it."""
    letters = np.empty(len(text), np.uint8)
    size = 0
    for word in words:
        if word < 0:
            at = ~word
            while text[at] != _QUOTE:
                letters[size] = text[at]
                size, at = size + 1, at + 1
        else:
            for place in range(_MOST_LETTERS - 1, -1, -1):
                if word >> 7 * place:
                    letters[size] = word >> 7 * place & 127
                    size += 1
        letters[size] = 0
        size += 1
    return letters[:size]
