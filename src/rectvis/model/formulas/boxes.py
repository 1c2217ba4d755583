"""The box formula, for an RVR with any number of crossings."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations, product

from rectvis.model.formulas.clauses import Clause, Formula, Order, transitive

X, Y = AXES = 0, 1


def low(vertex: int) -> int:
    return 2 * vertex


def high(vertex: int) -> int:
    return 2 * vertex + 1


class BoxFormula(Formula):
    """The unknowns are two orders: of the boxes' low and high sides along x, and along y."""

    @cached_property
    def before(self) -> list[Order]:
        """By axis: the order of the sides."""
        return [self._new_order(2 * len(self.vertices)) for _ in AXES]

    @cached_property
    def _clear(self) -> list[Order]:
        """By axis and two vertices: the literal that says that the first box ends first."""
        return [
            [[before[high(u)][low(v)] for v in self.vertices] for u in self.vertices]
            for before in self.before
        ]

    def clause_estimate(self) -> int:
        n, m = len(self.vertices), len(self.pairs)
        return 16 * n**3 // 3 + 2 * m * n**2

    def clauses(self) -> Iterator[Clause]:
        yield from self._boxes()
        yield from self._edges()
        yield from self._symmetry_breaking()

    def _boxes(self) -> Iterator[Clause]:
        """Both orders are total, and give boxes that do not meet."""
        for before in self.before:
            for vertex in self.vertices:
                yield [before[low(vertex)][high(vertex)]]
            yield from transitive(before)
        for u, v in combinations(self.vertices, 2):
            yield [literal for clear in self._clear for literal in (clear[u][v], clear[v][u])]

    def _edges(self) -> Iterator[Clause]:
        for u, v in self.pairs:
            # Two boxes that see each other are apart along one axis only.
            for along_x, along_y in product(*([c[u][v], c[v][u]] for c in self._clear)):
                yield [-along_x, -along_y]
            for axis in AXES:
                yield from self._line_of_sight(u, v, axis)

    def _line_of_sight(self, u: int, v: int, axis: int) -> Iterator[Clause]:
        """Each box between u and v along the axis lies under their edge or over it."""
        along, across, before = self._clear[axis], self._clear[1 - axis], self.before[1 - axis]
        others = [w for w in self.vertices if w not in (u, v)]
        under, over = ({w: next(self._variables) for w in others} for _ in range(2))
        for w in others:
            for first, second in ((u, v), (v, u)):
                yield [-along[first][w], -along[w][second], under[w], over[w]]
                yield [-under[w], before[high(w)][high(first)]]
                yield [-over[w], before[low(first)][low(w)]]
            # Only boxes between the two need a side, so the others are given none.
            for aside in (under[w], over[w]):
                yield [-aside, along[u][w], along[v][w]]
                yield [-aside, along[w][u], along[w][v]]
            for other in others:
                yield [-under[w], -over[other], across[w][other]]

    def _symmetry_breaking(self) -> Iterator[Clause]:
        """Any solution can be turned, renamed and then flipped upside down to meet these."""
        fixed, exchangeable = self._symmetries()
        for u, v in [pair for pair in self.pairs if fixed.issuperset(pair)][:1]:
            yield [self._clear[X][u][v]]
        for u, v in exchangeable:
            yield [self.before[X][low(u)][low(v)]]
        yield [self.before[Y][low(0)][low(1)], self.before[Y][high(0)][high(1)]]
