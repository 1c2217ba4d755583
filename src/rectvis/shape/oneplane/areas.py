"""Tell the inside of any cycle from its outside, by adding up one number per dart."""

from __future__ import annotations

import numpy as np

from rectvis.model.arrays import Ints
from rectvis.model.embedding import next_in_face, twin
from rectvis.model.kernel import kernel


@kernel
def dart_areas(next_around: Ints, outer: Ints) -> Ints:
    """By dart: its *area*. Twins have opposite areas, and each inner face adds up to 1.

    So a cycle adds up to the number of faces inside it if they are on its left, and to minus that
    number if they are on its right. In a spanning tree of the dual, rooted at the outer face, the
    dart by which a face is entered gets the size of its subtree; darts off the tree get 0.
    """
    # A face is numbered by its place in the queue. Only the first entry for a face counts.
    entry = np.empty(len(next_around) // 2 + len(outer) + 1, np.int32)
    face = np.full(len(next_around), -1, np.int32)
    here = queued = 0
    for root in outer:
        entry[queued] = root
        queued += 1
        while here < queued:
            dart = entry[here]
            while face[dart] < 0:
                face[dart] = here
                entry[queued] = twin(dart)
                queued += 1 if face[twin(dart)] < 0 else 0
                dart = next_in_face(next_around, dart)
            here += 1

    area = np.zeros(len(next_around), np.int32)
    descendants = np.zeros(queued, np.int32)
    for here in range(queued - 1, -1, -1):
        dart = entry[here]
        if face[twin(dart)] < here and face[dart] == here:
            area[dart] = descendants[here] + 1
            area[twin(dart)] = -area[dart]
            descendants[face[twin(dart)]] += area[dart]
    return area
