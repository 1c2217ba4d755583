"""Few edges whose removal leaves an RVR.

An edge can be routed through any drawing of the others if it may bend at will. So leaving edges
out is the same as letting them bend for free, and one network serves for every choice of them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, edge_of_dart, twin
from rectvis.model.regions import Part, restrict
from rectvis.model.shape import Angles
from rectvis.shape.network import Network, corner_network
from rectvis.shape.overload import shortest_cut
from rectvis.shape.relax import bending_only, fewest_bends
from rectvis.shape.repair import AT_WILL, Repair, add_surplus, balanced, bend_by, rigid_flow, settle
from rectvis.support.arrays import Ints, ints
from rectvis.support.kernel import helper, kernel

IMPROVED_UP_TO = 3_000
"""Up to this many pieces of edges, a SAT solver looks for a smaller set or proves there is none."""

_ROUNDS, _CONFLICTS = 300, 2_000

Obstruction = Callable[[Embedding], Ints | None]
"""The edges of a witness against an embedding, or None if it has an RVR."""


class Dropped(NamedTuple):
    edges: Ints  #: ascending; none of them can be put back
    proven_least: bool


def edges_to_drop(embedding: Embedding, obstruction: Obstruction) -> Dropped:
    """For an embedding with no RVR."""
    single = _single_edge(embedding, obstruction)
    if single is not None:
        return Dropped(ints([single]), True)
    network = corner_network(embedding)
    dropped, disjoint_witnesses = _put_back(network, fewest_bends(embedding))
    at_least = max(2, disjoint_witnesses)
    if len(dropped) > at_least and len(embedding.origin) <= 2 * IMPROVED_UP_TO:
        return _improve(network, dropped, at_least)
    return Dropped(dropped, len(dropped) == at_least)


def without(embedding: Embedding, edges: Ints) -> Part:
    kept = np.ones(embedding.edge_count, np.bool_)
    kept[edges] = False
    return restrict(embedding, kept, all_vertices=True)


def _single_edge(embedding: Embedding, obstruction: Obstruction) -> int | None:
    """An edge that is enough by itself lies in every witness: a B takes three tests at most."""
    suspects = obstruction(embedding)
    while suspects is not None and len(suspects):
        part = without(embedding, suspects[:1])
        remaining = obstruction(part.embedding)
        if remaining is None:
            return int(suspects[0])
        suspects = np.intersect1d(suspects, part.edges[remaining])
    return None


def _put_back(network: Network, shape: Angles) -> tuple[Ints, int]:
    """Straighten the bent edges of a shape, those with few bends and crossings first.

    Gives the edges that stay bent, and a number of witnesses that share no edge.
    """
    embedding = network.embedding
    flow, first_piece = rigid_flow(embedding, shape), embedding.first_piece
    order = np.lexsort((np.diff(first_piece), flow.load))
    bent = ints(order[flow.load[order] > 0])
    flow.free[bent] = AT_WILL
    repair = balanced(flow, network.faces, embedding.vertex_count)
    disjoint_witnesses = _straighten(repair, first_piece, bent)
    return ints(np.flatnonzero(flow.free)), disjoint_witnesses


@kernel
def _straighten(repair: Repair, first_piece: Ints, bent: Ints) -> int:
    """An edge that fails now fails later too, when fewer others may bend."""
    flow, face = repair.flow, repair.faces.of_dart
    in_witness = np.full(len(first_piece), -1, np.int32)
    in_cut = np.full(len(repair.surplus), -1, np.int32)
    disjoint_witnesses = 0
    for edge in bent:
        first, last = 2 * first_piece[edge], 2 * first_piece[edge + 1]
        for dart in range(first, last, 2):
            left_turns = flow.bend[dart]
            bend_by(flow, dart, -left_turns)
            add_surplus(repair, int(face[dart]), left_turns)
            add_surplus(repair, int(face[twin(dart)]), -left_turns)
        flow.free[edge] = 0
        cut = _settle_beside(repair, first, last)
        if cut:
            for i in range(cut):
                in_cut[repair.reached[i]] = edge
            if _claim_boundary(repair, cut, in_cut, in_witness, False):
                _claim_boundary(repair, cut, in_cut, in_witness, True)
                disjoint_witnesses += 1
            flow.free[edge] = AT_WILL
            _settle_beside(repair, first, last)
    return disjoint_witnesses


@helper
def _settle_beside(repair: Repair, first: int, last: int) -> int:
    for dart in range(first, last):
        cut = settle(repair, int(repair.faces.of_dart[dart]))
        if cut:
            return cut
    return 0


@helper
def _claim_boundary(repair: Repair, cut: int, in_cut: Ints, in_witness: Ints, claim: bool) -> bool:
    """Whether no earlier witness has an edge round this cut. With `claim`, this one takes them."""
    flow, faces, mark = repair.flow, repair.faces, in_cut[repair.reached[0]]
    for face in repair.reached[:cut]:
        dart = faces.dart[face]
        while True:
            if in_cut[faces.of_dart[dart ^ 1]] != mark:
                if claim:
                    in_witness[flow.edge[dart]] = mark
                elif in_witness[flow.edge[dart]] >= 0:
                    return False
            dart = flow.next_around[dart ^ 1]
            if dart == faces.dart[face]:
                break
    return True


def _improve(network: Network, best: Ints, at_least: int) -> Dropped:
    """Ask for a smaller set that meets every witness found so far, until there is none."""
    from pysat.card import ITotalizer
    from pysat.solvers import Glucose4

    edge = edge_of_dart(network.embedding)
    variables = list(range(1, network.embedding.edge_count + 1))
    with (
        ITotalizer(variables, ubound=len(best)) as total,
        Glucose4(bootstrap_with=total.cnf.clauses) as solver,
    ):
        for _ in range(_ROUNDS):
            solver.conf_budget(_CONFLICTS)
            possible = len(best) > at_least and solver.solve_limited([-total.rhs[len(best) - 1]])
            if not possible:
                return Dropped(best, possible is False)
            free = np.array(solver.get_model()[: len(variables)]) > 0
            darts = ints(np.flatnonzero(free[edge]))
            witness = shortest_cut(network, network.bend_arcs(darts))
            if witness is None:
                best, _ = _put_back(network, bending_only(network, darts))
            else:
                solver.add_clause((np.flatnonzero(witness) + 1).tolist())
    return Dropped(best, False)
