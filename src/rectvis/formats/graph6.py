"""The formats of nauty: graph6, digraph6 and sparse6. A line is a graph, six bits to a byte."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from rectvis.formats import limits
from rectvis.model.errors import InputError, OptionError
from rectvis.model.graph import Graph
from rectvis.support.arrays import Ints, ints

_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:>>(?:graph|digraph|sparse)6<<)?")
_STRAY = re.compile(rb"[^?-~]")
_ZERO = ord("?")
Bits = np.ndarray


def split(lines: Iterator[bytes]) -> Iterator[bytes]:
    return filter(None, (_HEADER.sub(b"", line, 1).strip(b" \t\r\n\x1a") for line in lines))


def read(line: bytes) -> Graph:
    kind = line[:1] if line[:1] in b":;&" else b""
    if kind == b";":
        raise InputError("incremental sparse6 cannot be read; nauty's `copyg -s` converts it")
    if stray := _STRAY.search(line, len(kind)):
        raise InputError(
            f"column {stray.start() + 1} holds {repr(stray[0])[1:]}, which graph6 and sparse6 "
            "never do; if this is another format, name it with --from"
        )
    n, body = _size(line[len(kind) :])
    limits.require_size(n, 0)
    if kind == b":":
        return Graph(range(n), _sparse_ends(n, _bits(body)))
    cells = n * n if kind else n * (n - 1) // 2
    if len(body) != -(-cells // 6):
        raise InputError(
            f"{n:,} vertices take {-(-cells // 6):,} characters after the count, but the line has "
            f"{len(body):,}; is it cut short, or not graph6?"
        )
    bits = _bits(body)[:cells]
    limits.require_size(n, int(np.count_nonzero(bits)))
    cell = bits.nonzero()[0]
    if kind:
        return Graph(range(n), ints(np.column_stack(np.divmod(cell, max(n, 1)))), directed=True)
    ends = np.empty((len(cell), 2), np.int32)
    column_start = np.arange(n).cumsum()  # Of column j + 1, at place j.
    ends[:, 1] = column = column_start.searchsorted(cell, "right")
    ends[:, 0] = cell - column_start[column - 1]
    return Graph(range(n), ends)


def write_graph6(graph: Graph) -> bytes:
    n = len(graph.vertices)
    low, high = np.sort(graph.ends).astype(np.int64).T
    cell = high * (high - 1) // 2 + low
    if (low == high).any() or len(np.unique(cell)) < len(cell):
        raise OptionError("graph6 cannot hold loops or parallel edges; write sparse6")
    if n * (n - 1) // 2 > limits.MOST_BYTES:
        raise OptionError(f"{n:,} vertices are too many for graph6; write sparse6")
    bits = np.zeros(n * (n - 1) // 2, np.uint8)
    bits[cell] = 1
    return _written_size(n) + _packed(np.append(bits, np.zeros(-len(bits) % 6, np.uint8))) + b"\n"


def write_sparse6(graph: Graph) -> bytes:
    n, width = len(graph.vertices), _width(len(graph.vertices))
    ends = np.sort(graph.ends)
    low, high = ends[np.lexsort(ends.T)].astype(np.int64).T
    step = np.diff(high, prepend=0)
    # An edge is one word, after one more that jumps to its higher end if a step will not do.
    words = np.column_stack([1 << width | high, (step == 1) << width | low])
    bits = _spelled(words[np.column_stack([step > 1, step >= 0])], width + 1)
    padding = np.ones(-len(bits) % 6, np.uint8)
    if n == 1 << width and len(padding) > width and len(high) and high[-1] == n - 2:
        padding[0] = 0  # All ones would read as a loop at the last vertex.
    return b":" + _written_size(n) + _packed(np.append(bits, padding)) + b"\n"


def _size(text: bytes) -> tuple[int, bytes]:
    """The number of vertices, and what follows it."""
    start, end = (2, 8) if text[:2] == b"~~" else (1, 4) if text[:1] == b"~" else (0, 1)
    if len(text) < end:
        raise InputError("the line ends inside the count of vertices; is it cut short?")
    n = 0
    for byte in text[start:end]:
        n = n << 6 | byte - _ZERO
    return n, text[end:]


def _written_size(n: int) -> bytes:
    mark, width = (b"", 6) if n < 63 else (b"~", 18) if n < 63 << 12 else (b"~~", 36)
    return mark + _packed(_spelled(np.array([n]), width))


def _width(n: int) -> int:
    return max(n - 1, 0).bit_length()


def _sparse_ends(n: int, bits: Bits) -> Ints:
    """A word is a bit that steps the current vertex on, and a vertex to jump to or to join."""
    size = _width(n) + 1
    words = bits[: len(bits) - len(bits) % size].reshape(-1, size)
    limits.require_size(n, len(words) - n)
    steps, other = words[:, 0].cumsum(dtype=np.int64), np.zeros(len(words), np.int64)
    for column in words.T[1:]:
        other = other << 1 | column
    # After a word, the current vertex is the furthest that any jump and the steps since reach.
    current = steps + np.maximum.accumulate(np.append(0, other - steps))[:-1]
    if len(beyond := np.flatnonzero(np.maximum(current, other) >= n)):
        if len(bits) - beyond[0] * size > max(size, 6):
            raise InputError(f"the line names a vertex past its count of {n:,}")
        current, other = current[: beyond[0]], other[: beyond[0]]
    return ints(np.column_stack([other, current])[other <= current])


def _bits(text: bytes) -> Bits:
    return np.unpackbits(np.frombuffer(text, np.uint8) - _ZERO).reshape(-1, 8)[:, 2:].ravel()


def _spelled(numbers: np.ndarray, width: int) -> Bits:
    octets = numbers.astype(">u8").view(np.uint8).reshape(-1, 8)
    return np.unpackbits(octets, axis=1)[:, -width:].ravel()


def _packed(bits: Bits) -> bytes:
    return ((np.packbits(bits.reshape(-1, 6), axis=1) >> 2) + _ZERO).tobytes()
