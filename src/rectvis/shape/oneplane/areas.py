"""Tell the inside of any cycle from its outside, by adding up one number per dart."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import next_in_face, twin
from rectvis.support.arrays import Flags, Ints
from rectvis.support.kernel import kernel


def dart_areas(next_around: Ints, outer: Ints) -> Ints:
    """By dart: its *area*. Twins have opposite areas, and each inner face adds up to 1.

    So a cycle adds up to the number of faces inside it if they are on its left, and to minus that
    number if they are on its right. The areas are those of a spanning tree of the dual: the dart by
    which a face is entered makes up its sum, once the faces beyond it have made up theirs.
    """
    entered = np.zeros(len(next_around), np.bool_)
    entries, stack = np.empty_like(next_around), np.empty_like(next_around)
    count = _enter_faces(next_around, outer, entered, stack, entries)
    area = np.zeros(len(next_around), np.int32)
    _make_up_sums(next_around, entries[:count], area)
    return area


@kernel
def _enter_faces(next_around: Ints, outer: Ints, entered: Flags, stack: Ints, entries: Ints) -> int:
    """List a dart of each inner face, whose twin is in an earlier or an outer face; and count them.

    The search follows the numbering where it can, as that keeps to the cache. It goes back only for
    the faces that it could not enter when it passed them.
    """
    for dart in outer:
        while not entered[dart]:
            entered[dart] = True
            dart = next_in_face(next_around, dart)
    count = 0
    for passed in range(0, len(next_around), 2):
        stack[0] = passed + int(entered[passed])
        size = int(entered[passed] != entered[twin(passed)])
        while size:
            size -= 1
            dart = entries[count] = stack[size]
            count += int(not entered[dart])
            while not entered[dart]:
                entered[dart] = True
                stack[size] = twin(dart)
                size += int(dart < passed)
                dart = next_in_face(next_around, dart)
    return count


@kernel
def _make_up_sums(next_around: Ints, entries: Ints, area: Ints) -> None:
    for face in range(len(entries) - 1, -1, -1):
        entry, missing = entries[face], 1
        dart = next_in_face(next_around, entry)
        while dart != entry:
            missing -= area[dart]
            dart = next_in_face(next_around, dart)
        area[entry], area[twin(entry)] = missing, -missing
