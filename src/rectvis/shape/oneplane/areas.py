"""Tell the inside of any cycle from its outside, by adding up one number per dart."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.embedding import next_in_face, twin
from rectvis.model.kernel import helper, kernel


@kernel
def dart_areas(next_around: Ints, outer: Ints) -> Ints:
    """By dart: its *area*. Twins have opposite areas, and each inner face adds up to 1.

    So a cycle adds up to the number of faces inside it if they are on its left, and to minus that
    number if they are on its right. The areas are those of a spanning tree of the dual: the dart by
    which a face is entered makes up its sum, once the faces beyond it have made up theirs.
    """
    area = np.zeros(len(next_around), np.int32)
    for entry in _entries(next_around, outer)[::-1]:
        missing = 1
        dart = next_in_face(next_around, entry)
        while dart != entry:
            missing -= area[dart]
            dart = next_in_face(next_around, dart)
        area[entry], area[twin(entry)] = missing, -missing
    return area


@helper
def _entries(next_around: Ints, outer: Ints) -> Ints:
    """A dart of each inner face, whose twin is in an earlier face or an outer one.

    The search follows the numbering where it can, as that keeps to the cache. It goes back only for
    the faces that it could not enter when it passed them.
    """
    entered = np.zeros(len(next_around), np.bool_)
    for dart in outer:
        while not entered[dart]:
            entered[dart] = True
            dart = next_in_face(next_around, dart)
    entries, stack = np.empty_like(next_around), np.empty_like(next_around)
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
    return entries[:count]
