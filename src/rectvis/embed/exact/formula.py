"""A formula that is satisfiable exactly if a graph has an RVR; see docs/internals/exact.md."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count, product

from rectvis.embed.exact.symmetry import fixed_vertices, orbit_pairs

Clause = list[int]
Pair = tuple[int, int]

X, Y = AXES = 0, 1


def low(vertex: int) -> int:
    return 2 * vertex


def high(vertex: int) -> int:
    return 2 * vertex + 1


def clause_estimate(vertex_count: int, pair_count: int) -> int:
    return 16 * vertex_count**3 // 3 + 2 * pair_count * vertex_count**2


class Formula:
    """The unknowns are two orders: of the boxes' low and high sides along x, and along y."""

    def __init__(self, vertex_count: int, pairs: list[Pair]) -> None:
        """`pairs` are the edges of a simple graph."""
        self.vertices, self.sides, self.pairs = range(vertex_count), range(2 * vertex_count), pairs
        self._variables = count(1)
        #: By axis and two sides: the literal that says that the first comes before the second.
        self.before = [[[0 for _ in self.sides] for _ in self.sides] for _ in AXES]
        for before, (a, b) in product(self.before, combinations(self.sides, 2)):
            before[a][b] = next(self._variables)
            before[b][a] = -before[a][b]
        #: By axis and two vertices: the literal that says that the first box ends first.
        self._clear = [
            [[before[high(u)][low(v)] for v in self.vertices] for u in self.vertices]
            for before in self.before
        ]

    def clauses(self) -> Iterator[Clause]:
        yield from self._boxes()
        for u, v in self.pairs:
            # Two boxes that see each other are apart along one axis only.
            for along_x, along_y in product(*([c[u][v], c[v][u]] for c in self._clear)):
                yield [-along_x, -along_y]
            for axis in AXES:
                yield from self._line_of_sight(u, v, axis)
        yield from self._symmetry_breaking()

    def ranks(self, model: list[int]) -> list[list[int]]:
        """By axis and side: how many sides come before it in a solution."""
        true = set(model)
        return [
            [sum(before[other][side] in true for other in self.sides) for side in self.sides]
            for before in self.before
        ]

    def _boxes(self) -> Iterator[Clause]:
        """Both orders are total, and give boxes that do not meet."""
        for before in self.before:
            for vertex in self.vertices:
                yield [before[low(vertex)][high(vertex)]]
            for a, b, c in combinations(self.sides, 3):
                yield [before[a][b], before[b][c], before[c][a]]
                yield [before[b][a], before[c][b], before[a][c]]
        for u, v in combinations(self.vertices, 2):
            yield [literal for clear in self._clear for literal in (clear[u][v], clear[v][u])]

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
        neighbours: list[set[int]] = [set() for _ in self.vertices]
        for u, v in self.pairs:
            neighbours[u].add(v)
            neighbours[v].add(u)
        fixed = fixed_vertices(neighbours)
        for u, v in [pair for pair in self.pairs if fixed.issuperset(pair)][:1]:
            yield [self._clear[X][u][v]]
        for u, v in orbit_pairs(neighbours):
            yield [self.before[X][low(u)][low(v)]]
        yield [self.before[Y][low(0)][low(1)], self.before[Y][high(0)][high(1)]]
