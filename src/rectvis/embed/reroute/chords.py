"""New edges drawn across faces. The angle on the left of a dart is named by that dart."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, faces_of, of_twins
from rectvis.support.arrays import (
    Ints,
    Longs,
    gather_runs,
    ints,
    inverse,
    next_in_group,
    owners,
    pair_keys,
    pairs_of,
    starts_of,
)
from rectvis.support.kernel import kernel


class Matches(NamedTuple):
    """By match, in the order of the queries."""

    query: Ints
    first: Ints  #: the entry in the query's first row
    second: Ints  #: the entry in its second row


def look_up(keys: Longs, wanted: Longs) -> Ints:
    """The place of each wanted key among the ascending `keys`, or -1."""
    order = np.argsort(wanted)  # Searches in order stay in the cache.
    place = np.empty(len(wanted), np.int32)
    place[order] = np.searchsorted(keys, wanted[order])
    return ints(np.where(np.append(keys, -1)[place] == wanted, place, -1))


def shared_columns(row: Ints, column: Ints, queries: Ints) -> Matches:
    """For pairs of rows of a sparse matrix, the columns in which both have an entry.

    Of entries in one place, the first counts. Only the shorter row of a pair is read, which
    takes linear time in all where the pairs are the edges of a sparse graph.
    """
    keys, entry = np.unique(pair_keys(row, column), return_index=True)
    starts = starts_of(np.bincount(row[entry], minlength=queries.max(initial=0) + 1))
    lengths = np.diff(starts)[queries]
    swapped = lengths[:, 1] < lengths[:, 0]
    short, long = np.where(swapped, queries.T[::-1], queries.T)
    query_starts, read = gather_runs(starts, short)
    query = owners(query_starts)
    found = look_up(keys, pair_keys(long[query], column[entry[read]]))
    hit = found >= 0
    query, entries = query[hit], entry[np.stack([read[hit], found[hit]])]
    return Matches(query, *ints(np.where(swapped[query], entries[::-1], entries)))


def shared_faces(embedding: Embedding, pairs: Ints) -> Matches:
    """For distinct pairs of vertices, an angle of each in every face that has both."""
    return shared_columns(embedding.origin, faces_of(embedding).of_dart, pairs)


def distinct_pairs(a: Ints, b: Ints) -> tuple[Ints, Ints]:
    """The distinct ordered pairs as rows, ascending, and the row of each given pair."""
    keys, row = np.unique(pair_keys(a, b), return_inverse=True)
    return np.column_stack(pairs_of(keys)), ints(row)


@kernel
def places_in_cycles(following: Ints) -> Ints:
    """By item: its place when the cycles of a permutation are written out one after another."""
    place = np.full(len(following), -1, np.int32)
    count = 0
    for start in range(len(following)):
        item = start
        while place[item] < 0:
            place[item] = count
            count += 1
            item = following[item]
    return place


def places_in_faces(embedding: Embedding) -> Ints:
    return places_in_cycles(of_twins(embedding.next_around))


def with_chords(embedding: Embedding, angles: Ints) -> Embedding:
    """Add an edge for each row of two angles of one face. The new edges must not cross.

    Parallel ones lie in the given order, clockwise round the lower of their vertices.
    """
    size, place = len(embedding.origin), places_in_faces(embedding)
    here, there = angles.ravel(), angles[:, ::-1].ravel()
    origin, new = embedding.origin[here], np.arange(len(here), dtype=np.int32)
    at_lower = 2 * origin + new % 2 < 2 * embedding.origin[there] + 1 - new % 2
    # Clockwise through an angle, the chords end ever earlier on the walk that leaves it.
    ahead = (place[there] - place[here]) % size
    order = np.lexsort((np.where(at_lower, new + 1, -1 - new), -ahead, here))
    angle, dart = here[order], size + new[order]

    next_around = np.append(embedding.next_around, new)
    following = next_in_group(angle)
    last = following <= new
    next_around[dart] = np.where(last, angle, dart[following])
    next_around[inverse(embedding.next_around, size)[angle[last]]] = dart[following[last]]
    return embedding._replace(
        origin=np.append(embedding.origin, origin),
        next_around=next_around,
        first_piece=ints(np.append(embedding.first_piece, size // 2 + 1 + np.arange(len(angles)))),
    )
