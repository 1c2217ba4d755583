"""The plane graph that the steps hand on, and how they add to it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper


class Plane(NamedTuple):
    """A simple plane graph that extends a planarization, with darts as in `Embedding`.

    The planarization's nodes and darts keep their numbers. Those that come after are *helpers*.
    """

    node_count: int
    origin: Ints  #: by dart: the node that it leaves
    next_around: Ints  #: by dart: the next dart clockwise around its origin
    outer: Ints  #: by component that has an edge: a dart of its outer face


def with_room(by_dart: Ints, more: int) -> Ints:
    """A copy that has `more` unset items at its end. What is never set takes no memory."""
    longer = np.empty(len(by_dart) + more, np.int32)
    longer[: len(by_dart)] = by_dart
    return longer


@helper
def insert_after(origin: Ints, next_around: Ints, earlier: int, new: int) -> None:
    """Let a new dart leave the same node as an earlier one, next after it clockwise."""
    origin[new] = origin[earlier]
    next_around[new] = next_around[earlier]
    next_around[earlier] = new
