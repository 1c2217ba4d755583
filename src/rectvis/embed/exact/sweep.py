"""The embedding that a solution of the sweep formula describes."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from rectvis.model.assemble import assemble
from rectvis.model.embedding import Embedding, twin
from rectvis.model.formulas.clauses import ranks
from rectvis.model.formulas.sweep import SweepFormula
from rectvis.support.arrays import Ints


def swept(formula: SweepFormula, true: set[int], ends: Ints) -> Embedding:
    """Sweep a line up through the vertices, and let two edges cross only when they must."""
    rank = ranks(formula.before, true)
    order = np.argsort(rank).tolist()
    # By edge and rank: -1 if it passes left of that vertex, 1 if right, and otherwise 0.
    side = [
        [(right[v] in true) - (left[v] in true) for v in order]
        for left, right in zip(formula.left, formula.right, strict=True)
    ]
    spans = [sorted((rank[u], rank[v])) for u, v in formula.pairs]
    rising: list[list[int]] = [[] for _ in ends]  # by edge: the upward dart of each piece so far
    pieces = iter(range(0, 4 * len(ends), 2))

    def begin(edge: int) -> int:
        rising[edge].append(next(pieces))
        return rising[edge][-1]

    around: list[list[int]] = [[] for _ in order]  # by node: its darts, clockwise
    line: list[int] = []  # the edges that the sweep line meets, from left to right
    for level, vertex in enumerate(order):
        # An edge has one crossing at most, so it moves by one place at most.
        for i in range(len(line) - 1):
            e, f = line[i : i + 2]
            if side[e][level] > side[f][level]:
                line[i : i + 2] = f, e
                around.append([twin(rising[f][-1]), twin(rising[e][-1]), begin(f), begin(e)])
        left, arriving, right = ([e for e in line if side[e][level] == s] for s in (-1, 0, 1))
        leaving = [e for e, (first, _) in enumerate(spans) if first == level]
        leaving.sort(key=side.__getitem__)
        around[vertex] = [*map(begin, leaving), *(twin(rising[e][-1]) for e in arriving[::-1])]
        line = left + leaving + right

    origin, next_around = np.empty((2, next(pieces, 4 * len(ends))), np.int32)
    for node, darts in enumerate(around):
        for dart, following in pairwise([*darts, *darts[:1]]):
            origin[dart], next_around[dart] = node, following
    from_source = [
        darts[0] if rank[source] < rank[target] else twin(darts[-1])
        for darts, (source, target) in zip(rising, ends.tolist(), strict=True)
    ]
    return assemble(len(order), origin, next_around, from_source, outer=[0])
