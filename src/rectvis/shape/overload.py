"""Why a corner flow fails: faces that need more corners than their vertices have.

How many corners a set of faces lacks depends only on its boundary, for an edge or a vertex in its
interior adds as much need as supply. So the edges on the boundary of a minimum cut have no RVR by
themselves, however large the two sides are.
"""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, faces_of, of_twins
from rectvis.model.graph import Graph
from rectvis.model.regions import Part
from rectvis.model.shape import needs
from rectvis.model.witness import Witness
from rectvis.model.wording import counted, edge_name, listing, vertex_name
from rectvis.shape.network import Arcs, Network, corner_network, maximum_flow
from rectvis.shape.witness import small_part
from rectvis.support.arrays import Flags, Ints, distinct, ints, pair_keys, pairs_of
from rectvis.support.groups import connected_groups


def overload_witness(graph: Graph, embedding: Embedding) -> Witness:
    """The witness for an embedding that has no RVR."""
    part = small_part(embedding, lambda part: shortest_cut(corner_network(part)))
    count = failing_count(part.embedding)
    return Witness("overload", describe(graph, part, count), part.edges, part, (count,))


def shortest_cut(network: Network, *more: Arcs) -> Flags | None:
    """By edge: those round a connected set of faces with too few corners or too many, if any."""
    groups = network.corner_arcs, *more
    found = maximum_flow(network.supply, *groups)
    if found.balanced:
        return None
    side = found.short + 2 * found.spare
    group = _connected_on_one_side(side, groups)
    left = group[network.face_node]
    on_boundary = (left != of_twins(left)) & (side[network.face_node] > 0)
    length = np.bincount(left[on_boundary])
    shortest = np.where(length > 0, length, len(left)).argmin()
    inside = left == shortest
    return np.logical_or.reduceat(inside[::2] != inside[1::2], network.embedding.first_piece[:-1])


def _connected_on_one_side(side: Ints | Flags, groups: tuple[Arcs, ...]) -> Ints:
    pairs = np.concatenate([np.column_stack([arcs.tails, arcs.heads]) for arcs in groups])
    pairs = pairs[side[pairs[:, 0]] == side[pairs[:, 1]]]
    return connected_groups(len(side), ints(pairs.ravel()))[0]


def failing_count(embedding: Embedding) -> Ints:
    """A dart for each face of a set that fails its count; a single face where one will do."""
    network = corner_network(embedding)
    n, faces = embedding.vertex_count, network.faces
    need = -network.supply[n:]
    arcs = network.corner_arcs
    met = pairs_of(distinct(pair_keys(ints(arcs.heads - n), ints(arcs.tails))))[0]
    for alone in need < 0, need > 4 * np.bincount(met, minlength=len(need)):
        if alone.any():
            return faces.dart[alone][:1]
    short = maximum_flow(network.supply, arcs).short
    group = _connected_on_one_side(short, (arcs,))[n:]
    return faces.dart[group == group[short[n:].argmax()]]


def describe(graph: Graph, part: Part, count: Ints) -> str:
    """A failing count, in words."""
    embedding = part.embedding
    faces = faces_of(embedding)
    chosen = faces.of_dart[count]
    need = int(needs(embedding, faces)[chosen].sum())
    passed = embedding.origin[np.isin(faces.of_dart, chosen)]
    visits = passed[passed < embedding.vertex_count]
    turns = [
        f"{each} for {'each of ' if number > 1 else ''}{counted(number, *words)}"
        for each, number, words in [
            (2, len(visits), ("visit to a vertex", "visits to a vertex")),
            (1, len(passed) - len(visits), ("crossing",)),
        ]
        if number
    ]
    edges = listing([edge_name(graph, edge) for edge in part.edges])
    subject = f"edges {edges} close" if len(part.edges) > 1 else f"the loop {edges} closes"
    if need < 0:
        return (
            f"{subject} a face with only {counted(need + 4, 'right angle')} ({', '.join(turns)}), "
            "and it takes at least 4 to close a face"
        )
    outside = bool(np.isin(faces.of_dart[embedding.outer], chosen).any())
    inner = len(chosen) - outside
    faces_inside = "a face" if inner == 1 else f"{inner:,} faces"
    what = listing(["the outside"] * outside + [faces_inside] * (inner > 0))
    turns += ["4 more to go round the outside"] * outside
    turns += [f"less 4 for {'the' if inner == 1 else 'each'} closed face"] * (inner > 0)
    names = [vertex_name(graph, part.vertices[vertex]) for vertex in distinct(visits).tolist()]
    boxes = f"the {counted(len(names), 'box', 'boxes')} there ({listing(names)})"
    supply = f"{boxes} can give only {4 * len(names)}" if names else "there is no box there"
    return (
        f"{subject} off {what}, which {'needs' if len(chosen) == 1 else 'need'} "
        f"{counted(need, 'box corner')} ({', '.join(turns)}), but {supply}"
    )
