"""Array types, and the few operations on runs, groups and pairs that every stage needs."""

from __future__ import annotations

from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Bytes = NDArray[np.uint8]

# A kernel's signature is read from its annotations, so there an array of two dimensions says so.
IntTable = Annotated[Ints, 2]
LongTable = Annotated[Longs, 2]
FloatTable = Annotated[Floats, 2]


def ints(values: ArrayLike) -> Ints:
    """The one integer layout that kernels take, so that each is compiled once."""
    return np.ascontiguousarray(values, dtype=np.int32)


def longs(values: ArrayLike) -> Longs:
    return np.ascontiguousarray(values, dtype=np.int64)


def starts_of(lengths: ArrayLike) -> Ints:
    """Where each run begins when runs of these lengths lie end to end, and where the last ends."""
    lengths = np.asarray(lengths)
    starts = np.zeros(len(lengths) + 1, np.int32)
    np.cumsum(lengths, out=starts[1:])
    return starts


def owners(starts: Ints) -> Ints:
    """For each item, the run that it is in."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def gather_runs(starts: Ints, runs: Ints) -> tuple[Ints, Ints]:
    """Lay the chosen runs end to end: their new starts, and the old place of each item."""
    lengths = starts[runs + 1] - starts[runs]
    new_starts = starts_of(lengths)
    shift = np.repeat(starts[runs] - new_starts[:-1], lengths)
    return new_starts, shift + np.arange(len(shift), dtype=np.int32)


def inverse(chosen: Ints, size: int) -> Ints:
    """For each number below `size`, its place in `chosen`, or -1."""
    place = np.full(size, -1, np.int32)
    place[chosen] = np.arange(len(chosen), dtype=np.int32)
    return place


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """As `np.unique`, which imports masked arrays first and so takes longer than a drawing."""
    ordered = np.sort(values, axis=None)
    return np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])


def grouped(group: Ints, count: int = 0) -> tuple[Ints, Ints]:
    """Where the run of each group starts, of `count` at least, and the items in those runs."""
    return starts_of(np.bincount(group, minlength=count)), ints(np.argsort(group, kind="stable"))


def next_in_group(group: Ints) -> Ints:
    """By item of an array in which equal values are together: the next of them, round and round."""
    following = np.arange(1, len(group) + 1, dtype=np.int32)
    first = np.flatnonzero(np.diff(group, prepend=-1))
    following[np.roll(first, -1) - 1] = first
    return following


def least_in_groups(group: Ints, *keys: NDArray[Any]) -> Ints:
    """For each group in turn, its item with the least keys. An earlier key counts for more."""
    order = np.lexsort((*keys[::-1], group))
    return ints(order[np.diff(group[order], prepend=-1) != 0])


def pair_keys(a: Ints, b: Ints) -> Longs:
    """One number for each ordered pair, which sorts as the pair does."""
    return a.astype(np.int64) << 32 | b


def unordered_keys(a: Ints, b: Ints) -> Longs:
    """As `pair_keys`, with the lower number of each pair first."""
    return np.minimum(a, b, dtype=np.int64) << 32 | np.maximum(a, b)


def pairs_of(keys: Longs) -> tuple[Ints, Ints]:
    """The first and the second number of each key."""
    return ints(keys >> 32), ints(keys & 0xFFFFFFFF)
