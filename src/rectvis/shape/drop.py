"""Few edges whose removal leaves an RVR.

An edge can be routed through any drawing of the others if it may bend at will. So leaving edges
out is the same as letting them bend for free, and one network serves for every choice of them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rectvis.model.embedding import Embedding, edge_of_dart, next_in_face, twin
from rectvis.model.regions import Part, restrict
from rectvis.model.shape import Shape
from rectvis.shape.network import Network, corner_network
from rectvis.shape.overload import shortest_cut
from rectvis.shape.relax import bending_only, fewest_bends
from rectvis.shape.repair import PUSH, Flow, flow_of, settle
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


def _put_back(network: Network, shape: Shape) -> tuple[Ints, int]:
    """Straighten the bent edges of a shape, those with few bends and crossings first.

    Gives the edges that stay bent, and a number of witnesses that share no edge.
    """
    first_piece, edge = network.embedding.first_piece, edge_of_dart(network.embedding)
    bends = np.bincount(edge[::2], abs(shape.bends))
    order = np.lexsort((np.diff(first_piece), bends))
    bent = ints(order[bends[order] > 0])
    flow = flow_of(network, shape, np.zeros_like(network.supply))
    flow.may_bend[:] = bends[edge[::2]] > 0
    disjoint_witnesses = _straighten(flow, first_piece, edge, bent)
    return ints(np.flatnonzero(flow.may_bend[first_piece[:-1]])), disjoint_witnesses


@kernel(work=lambda flow, first_piece, edge, bent: len(edge) * (1 + len(bent) / 20))
def _straighten(flow: Flow, first_piece: Ints, edge_of: Ints, bent: Ints) -> int:
    """An edge that fails now fails later too, when fewer others may bend."""
    in_witness = np.full(len(first_piece), -1, np.int32)
    in_cut = np.full(len(flow.excess), -1, np.int32)
    disjoint_witnesses = 0
    for edge in bent:
        first, last = first_piece[edge], first_piece[edge + 1]
        for piece in range(first, last):
            flow.may_bend[piece] = False
            flow.excess[flow.face_node[2 * piece]] += flow.bends[piece]
            flow.excess[flow.face_node[2 * piece + 1]] -= flow.bends[piece]
            flow.bends[piece] = 0
        cut = _settle_beside(flow, first, last)
        if cut:
            for i in range(cut):
                in_cut[flow.reached[i]] = edge
            if _claim_boundary(flow, cut, in_cut, edge_of, in_witness, False):
                _claim_boundary(flow, cut, in_cut, edge_of, in_witness, True)
                disjoint_witnesses += 1
            flow.may_bend[first:last] = True
            _settle_beside(flow, first, last)
    return disjoint_witnesses


@helper
def _settle_beside(flow: Flow, first: int, last: int) -> int:
    for dart in range(2 * first, 2 * last):
        cut = settle(flow, flow.face_node[dart], PUSH)
        if cut:
            return cut
    return 0


@helper
def _claim_boundary(
    flow: Flow, cut: int, in_cut: Ints, edge_of: Ints, in_witness: Ints, claim: bool
) -> bool:
    """Whether no earlier witness has an edge round this cut. With `claim`, this one takes them."""
    mark = in_cut[flow.reached[0]]
    for node in flow.reached[:cut]:
        dart = flow.some_dart[node]
        while node >= flow.vertex_count:
            if in_cut[flow.face_node[twin(dart)]] != mark:
                if claim:
                    in_witness[edge_of[dart]] = mark
                elif in_witness[edge_of[dart]] >= 0:
                    return False
            dart = next_in_face(flow.next_around, dart)
            if dart == flow.some_dart[node]:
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
