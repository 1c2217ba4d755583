"""The lane formula, for an RVR with a bound of two or more on the crossings of each edge."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations, permutations, product

from rectvis.model.formulas.boxes import BoxFormula, X, Y, high, low
from rectvis.model.formulas.clauses import Clause, Pair


class LaneFormula(BoxFormula):
    """The box formula, where each edge also has a *lane*: a gap between two consecutive sides."""

    def __init__(self, vertex_count: int, pairs: list[Pair], most_crossings: int) -> None:
        super().__init__(vertex_count, pairs)
        self._most = most_crossings

    @cached_property
    def before_lane(self) -> list[list[int]]:
        """By edge and side: whether the side comes before the lane, on the axis across the edge."""
        return [self._new(2 * len(self.vertices)) for _ in self.pairs]

    def clause_estimate(self) -> int:
        n, m = len(self.vertices), len(self.pairs)
        return 16 * n**3 // 3 + 8 * m * n**2 + (4 + 2 * self._most) * m**2

    def _edges(self) -> Iterator[Clause]:
        horizontal = self._new(len(self.pairs))
        for edge, literal in enumerate(horizontal):
            yield from self._lane(edge, X, literal)
            yield from self._lane(edge, Y, -literal)
        crossings: list[list[int]] = [[] for _ in self.pairs]
        for e, f in combinations(range(len(self.pairs)), 2):
            if set(self.pairs[e]).isdisjoint(self.pairs[f]):
                cross = next(self._variables)
                crossings[e].append(cross)
                crossings[f].append(cross)
                for one, other, sign in product(self._meets(e, f), self._meets(f, e), (1, -1)):
                    yield [sign * horizontal[e], -sign * horizontal[f], *one, *other, cross]
        for literals in crossings:
            yield from self._at_most(self._most, literals)

    def _lane(self, edge: int, axis: int, runs_along: int) -> Iterator[Clause]:
        """If the edge runs along the axis, its lane meets both its boxes and none between them."""
        (u, v), passed = self.pairs[edge], self.before_lane[edge]
        along, before = self._clear[axis], self.before[1 - axis]
        yield [-runs_along, along[u][v], along[v][u]]
        for a, b in permutations(range(len(passed)), 2):
            yield [-runs_along, -passed[a], passed[b], before[a][b]]
        for w in self.vertices:
            if w in (u, v):
                yield [passed[low(w)]]
                yield [-passed[high(w)]]
                continue
            for first, second in ((u, v), (v, u)):
                not_between = -along[first][w], -along[w][second]
                yield [-runs_along, *not_between, passed[high(w)], -passed[low(w)]]

    def _meets(self, edge: int, other: int) -> list[Clause]:
        """The two ways for an edge's lane to lie between the other's boxes, each negated."""
        passed = self.before_lane[edge]
        return [[-passed[high(a)], passed[low(b)]] for a, b in permutations(self.pairs[other])]
