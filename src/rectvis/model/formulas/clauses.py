"""What all formulas share: numbered variables, total orders and counting."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import combinations, count, islice

from rectvis.model.formulas.symmetry import fixed_vertices, orbit_pairs

Clause = list[int]
"""Literals as in DIMACS: a variable's number, or its negative."""

Pair = tuple[int, int]

Order = list[list[int]]
"""By two items: the literal that says that the first comes before the second."""


class Formula(ABC):
    """Variables are numbered as `clauses` runs, so it is run once, before a solution is read."""

    def __init__(self, vertex_count: int, pairs: list[Pair]) -> None:
        """`pairs` are the edges, each with its lower vertex first."""
        self.vertices, self.pairs = range(vertex_count), pairs
        self._variables = count(1)

    @abstractmethod
    def clauses(self) -> Iterator[Clause]: ...

    @abstractmethod
    def clause_estimate(self) -> int: ...

    def _new(self, how_many: int) -> list[int]:
        return list(islice(self._variables, how_many))

    def _new_order(self, size: int) -> Order:
        before = [[0] * size for _ in range(size)]
        for a, b in combinations(range(size), 2):
            before[a][b] = next(self._variables)
            before[b][a] = -before[a][b]
        return before

    def _at_most(self, most: int, literals: list[int]) -> Iterator[Clause]:
        """A sequential counter: `counted[i]` is true once more than i literals have been."""
        if len(literals) <= most:
            return
        counted: list[int] = []
        for literal in literals:
            earlier, counted = counted, self._new(min(len(counted) + 1, most))
            yield from ([-was, now] for was, now in zip(earlier, counted, strict=False))
            yield [-literal, *counted[:1]]
            for i, was in enumerate(earlier):
                yield [-literal, -was, *counted[i + 1 : i + 2]]

    def _symmetries(self) -> tuple[set[int], list[Pair]]:
        """`fixed_vertices` and `orbit_pairs`. No vertex is renamed where edges are repeated."""
        if len(set(self.pairs)) < len(self.pairs):
            return set(self.vertices), []
        neighbours: list[set[int]] = [set() for _ in self.vertices]
        for u, v in self.pairs:
            neighbours[u].add(v)
            neighbours[v].add(u)
        return fixed_vertices(neighbours), list(orbit_pairs(neighbours))


def transitive(before: Order) -> Iterator[Clause]:
    for a, b, c in combinations(range(len(before)), 3):
        yield [before[a][b], before[b][c], before[c][a]]
        yield [before[b][a], before[c][b], before[a][c]]


def ranks(before: Order, true: set[int]) -> list[int]:
    """By item: how many come before it in a solution with these true literals."""
    return [sum(-literal in true for literal in row) for row in before]
