"""The planar code of plantri: a count of vertices, then each one's clockwise neighbours and a 0.

Items are bytes, or after a leading 0 pairs of bytes. Vertices count from 1.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from rectvis.formats import limits
from rectvis.formats.files import Chunks
from rectvis.formats.repeats import match_repeats
from rectvis.formats.rotation import embed, pair_up
from rectvis.model.embedding import edge_ends
from rectvis.model.errors import InputError
from rectvis.model.graph import Graph
from rectvis.support.arrays import Ints, ints
from rectvis.support.kernel import kernel

_HEADER = re.compile(rb">>planar_code(?: (le|be))?<<")
_LOOK_AHEAD = 256
_AMBIGUOUS = (
    "planar code does not say how this graph's loops or parallel edges pair up, and several ways "
    "are plane. The answer is for one of them"
)


def split(chunks: Chunks) -> Iterator[bytes]:
    """Each graph's bytes, pairs of them in big-endian order. The last may be cut short."""
    data, start, order, ended = b"", 0, None, False
    while start < len(data) or not ended:
        end = None
        if ended or len(data) - start >= _LOOK_AHEAD:
            # Joined files have headers between graphs. No graph can begin like one, since its
            # third byte would name a vertex past the count.
            if header := _HEADER.match(data, start):
                start, order = header.end(), header[1]
                continue
            if data[start]:
                swap, end = False, _end(data, start + 1, data[start], rb"[^\0]*+\0")
            else:
                swap = order == b"le" if order else _looks_little_endian(data, start + 1)
                count = int.from_bytes(data[start + 1 : start + 3], "little" if swap else "big")
                end = _end(data, start + 3, count, rb"(?s:[^\0].|\0[^\0])*+\0\0")
        if end is not None:
            yield b"\0" + _pairs(data[start + 1 : end], "<").tobytes() if swap else data[start:end]
            start = end
        elif ended:
            yield data[start : start + 1]
            return
        else:
            data, ended = _topped_up(data[start:], chunks)
            start = 0


def read(data: bytes) -> Graph:
    items = ints(np.frombuffer(data, np.uint8) if data[0] else _pairs(data[1:], ">"))
    if len(items) == 0 or (items[0] and len(items) == 1):
        raise InputError("the planar code stops in the middle of this graph; is it cut short?")
    n = int(items[0])
    degree, neighbour, repeats, stray = _lists(items)
    if stray >= 0:
        raise InputError(f"a list names vertex {stray}, but there are only {n}")
    tag, ambiguous = match_repeats(degree, neighbour) if repeats else (None, False)
    embedding = embed(pair_up(degree, neighbour, _name, tag), n, _name)
    warnings = (_AMBIGUOUS,) if ambiguous else ()
    return Graph(range(1, n + 1), edge_ends(embedding), embedding=embedding, warnings=warnings)


def _name(vertex: int) -> str:
    return str(vertex + 1)


def _end(data: bytes, start: int, lists: int, one_list: bytes) -> int | None:
    match = re.compile(b"(?:%b){%d}+" % (one_list, lists)).match(data, start)
    return match.end() if match and start <= len(data) else None


def _topped_up(data: bytes, chunks: Chunks) -> tuple[bytes, bool]:
    """At least twice as much, so that a large graph is scanned few times; and whether it is all."""
    limits.require_bytes(len(data))
    parts, size = [data], len(data)
    for chunk in chunks:
        parts.append(chunk)
        if (size := size + len(chunk)) > 2 * len(data):
            return b"".join(parts), False
    return b"".join(parts), True


def _pairs(data: bytes, order: str) -> np.ndarray:
    return np.frombuffer(data, f"{order}u2", len(data) // 2).astype(">u2")


def _looks_little_endian(data: bytes, start: int) -> bool:
    """Programs differ where the header is silent. High bytes are the smaller ones."""
    sample = data[start : start + _LOOK_AHEAD - 2]
    return sum(sample[1::2]) < sum(sample[::2])


@kernel
def _lists(items: Ints) -> tuple[Ints, Ints, bool, int]:
    """Degrees and neighbours; whether a list repeats a name; and a name that is too high, or -1.

    `items` holds as many zeros as it has vertices.
    """
    n = items[0]
    degree = np.zeros(n, np.int32)
    neighbour = np.empty(len(items) - 1 - n, np.int32)
    listed_by = np.full(n, -1, np.int32)
    vertex, size, repeats = 0, 0, False
    for item in items[1:]:
        if item > n:
            return degree, neighbour, repeats, item
        if item == 0:
            vertex += 1
        else:
            repeats = repeats or listed_by[item - 1] == vertex
            listed_by[item - 1] = vertex
            neighbour[size] = item - 1
            degree[vertex] += 1
            size += 1
    return degree, neighbour, repeats, -1
