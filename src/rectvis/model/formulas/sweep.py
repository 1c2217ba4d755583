"""The sweep formula, for an RVR with at most one crossing on each edge, or with none."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations, permutations

from rectvis.model.formulas.clauses import Clause, Formula, Order, Pair, transitive


class SweepFormula(Formula):
    """An RVR seen along its diagonal, so that all edges rise and the vertices come in an order.

    Vertical edges then lean left, and horizontal ones right. The unknowns are the order, how each
    edge leans, and the side on which it passes each vertex that comes between its ends.
    """

    def __init__(self, vertex_count: int, pairs: list[Pair], most_crossings: int) -> None:
        super().__init__(vertex_count, pairs)
        self._most = most_crossings
        #: By edge and another edge with which it shares no vertex: whether they may cross.
        self.cross: list[dict[int, int]] = [{} for _ in pairs]

    @cached_property
    def before(self) -> Order:
        return self._new_order(len(self.vertices))

    @cached_property
    def horizontal(self) -> list[int]:
        """By edge."""
        return self._new(len(self.pairs))

    @cached_property
    def left(self) -> list[list[int]]:
        """By edge and vertex: whether the edge passes to the left of it."""
        return [self._new(len(self.vertices)) for _ in self.pairs]

    @cached_property
    def right(self) -> list[list[int]]:
        return [self._new(len(self.vertices)) for _ in self.pairs]

    @cached_property
    def _late(self) -> list[list[int]]:
        """By edge and vertex: whether the vertex comes after the edge's crossing."""
        return [self._new(len(self.vertices)) for _ in self.pairs]

    def clause_estimate(self) -> int:
        n, m = len(self.vertices), len(self.pairs)
        return n**3 // 3 + m * n**2 + 3 * m**2 * n

    def clauses(self) -> Iterator[Clause]:
        yield from transitive(self.before)
        for edge in range(len(self.pairs)):
            yield from self._edge(edge)
        for e, f in combinations(range(len(self.pairs)), 2):
            if set(self.pairs[e]).isdisjoint(self.pairs[f]):
                yield from self._independent(e, f)
            else:
                yield from self._adjacent(e, f)
        for others in self.cross:
            yield from self._at_most(self._most, list(others.values()))
        yield from self._symmetry_breaking()

    def _edge(self, edge: int) -> Iterator[Clause]:
        """It passes the vertices between its ends on one side, and the others on none."""
        (a, b), before, late = self.pairs[edge], self.before, self._late[edge]
        for v, left, right in zip(self.vertices, self.left[edge], self.right[edge], strict=True):
            if v in (a, b):
                yield [-left]
                yield [-right]
                continue
            yield [-left, -right]
            yield [before[a][v], before[v][b], left, right]
            yield [before[b][v], before[v][a], left, right]
            for passes in (left, right):
                yield [-passes, before[a][v], before[b][v]]
                yield [-passes, before[v][a], before[v][b]]
        for v, w in permutations(self.vertices, 2):
            yield [-late[v], -before[v][w], late[w]]

    def _left_of(self, e: int, f: int) -> Iterator[tuple[int, Clause]]:
        """Each vertex, with the negation of what shows that e is left of f as they pass it."""
        on_e, on_f, left, right = self.pairs[e], self.pairs[f], self.left[e], self.right[f]
        for v in self.vertices:
            if v not in on_e:
                yield v, [-left[v]] if v in on_f else [-left[v], -right[v]]
            elif v not in on_f:
                yield v, [-right[v]]

    def _adjacent(self, e: int, f: int) -> Iterator[Clause]:
        """They keep their order, and leave and reach their common vertex as at a box."""
        e_is_left, before, horizontal = next(self._variables), self.before, self.horizontal
        for one, other, is_left in ((e, f, e_is_left), (f, e, -e_is_left)):
            yield from ([*unless, is_left] for _, unless in self._left_of(one, other))
            for v in sorted(set(self.pairs[e]).intersection(self.pairs[f])):
                a, b = sum(self.pairs[e]) - v, sum(self.pairs[f]) - v
                yield [before[a][v], before[b][v], -is_left, -horizontal[one], horizontal[other]]
                yield [before[v][a], before[v][b], -is_left, horizontal[one], -horizontal[other]]

    def _independent(self, e: int, f: int) -> Iterator[Clause]:
        """They keep their order, or a horizontal one crosses a vertical one from left to right."""
        e_is_left, cross = self._new(2)
        self.cross[e][f] = self.cross[f][e] = cross
        is_horizontal, late = self.horizontal[e], self._late[e]
        yield [-cross, is_horizontal, self.horizontal[f]]
        yield [-cross, -is_horizontal, -self.horizontal[f]]
        for one, other, sign in ((e, f, 1), (f, e, -1)):
            for v, unless in self._left_of(one, other):
                yield [*unless, cross, sign * e_is_left]
                yield [*unless, -cross, -is_horizontal, -sign * late[v]]
                yield [*unless, -cross, is_horizontal, sign * late[v]]

    def _symmetry_breaking(self) -> Iterator[Clause]:
        """Any solution can be turned half round, renamed and then mirrored to meet these."""
        fixed, exchangeable = self._symmetries()
        for u, v in [*list(combinations(sorted(fixed), 2))[:1], *exchangeable]:
            yield [self.before[u][v]]
        yield [self.horizontal[0]]
