"""Check that a witness proves what its kind says, from its own data."""

from __future__ import annotations

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.witness import Witness, within_bound
from rectvis.model.wording import counted
from rectvis.support.arrays import Ints
from rectvis.verifier.counting import faces_of, has_rvr, refuted_outsides
from rectvis.verifier.drat import require_refutation
from rectvis.verifier.report import Unsound, require
from rectvis.verifier.topology import Topology, end_darts, groups, topology_of

CONFIGURATIONS = {"B": (3, 2, 1), "W": (4, 2, 2), "T": (6, 3, 3)}
"""The edges of each, and the vertices and crossings on its closed curve."""


def require_edges(graph: Graph, witness: Witness) -> None:
    edges = witness.edges
    require(len(edges), "the witness has no edges")
    require(
        edges[0] >= 0 and edges[-1] < len(graph.ends) and (np.diff(edges) > 0).all(),
        "the witness's edges are not distinct edges of the graph, in input order",
    )


def require_dense(graph: Graph, witness: Witness) -> str:
    """Gives the count in words."""
    count = too_dense(graph.ends[witness.edges])
    if count is None:
        raise Unsound("the witness is not too dense, even if it is bipartite")
    return count


def too_dense(ends: Ints) -> str | None:
    """The count that shows it, if these edges are. Loops and repeated edges do not count."""
    ends = np.sort(ends, axis=1)
    pairs = np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0)
    vertices, numbered = np.unique(pairs, return_inverse=True)
    n, m = len(vertices), len(pairs)
    if n >= 8 and m > 6 * n - 20:
        return f"{m:,} edges on {n:,} vertices are more than 6n − 20"
    # A graph is bipartite if no vertex is joined to its own copy in the double cover.
    a, b = numbered.reshape(-1, 2).T
    side = groups(2 * n, (a, b + n), (a + n, b))
    if n >= 3 and m > 4 * n - 8 and (side[:n] != side[n:]).all():
        return f"{m:,} edges of a bipartite graph on {n:,} vertices are more than 4n − 8"
    return None


def require_exhausted(graph: Graph, witness: Witness, bound: int | None) -> str | None:
    """Says what shows the no, or gives None if it must be taken on trust."""
    ends = graph.ends[witness.edges]
    if (ends[:, 0] == ends[:, 1]).any():
        return "the witness has no RVR, as it has a loop"
    claim = f"the witness has no RVR{within_bound(bound)}"
    if witness.proof:
        steps = counted(require_refutation(graph, witness, bound), "step")
        return f"{claim}: a DRAT proof of {steps} refutes its formula"
    import networkx

    simple: networkx.Graph[int] = networkx.Graph(ends.tolist())
    require(
        len(simple) > 8 or bound is not None,
        "the witness has an RVR, like every graph of up to 8 vertices",
    )
    require(not networkx.is_planar(simple), "the witness has an RVR, like every planar graph")
    return f"{claim}, as it is not planar" if bound == 0 else None


def certified_plane(graph: Graph, witness: Witness) -> tuple[Topology, Ints]:
    """The embedding that the witness carries, and its vertices. Fails if it is malformed."""
    assert witness.part is not None
    embedding, vertices, edges = witness.part
    darts, after = np.arange(len(embedding.origin)), embedding.next_around
    require(
        np.array_equal(edges, witness.edges)
        and np.array_equal(np.sort(after), darts)
        and len(embedding.first_piece) == len(edges) + 1
        and 2 * embedding.first_piece[-1] == len(darts),
        "the witness's embedding is not one of its edges",
    )
    topology = topology_of(embedding)
    at_vertex = np.zeros(len(darts), np.bool_)
    at_vertex[end_darts(topology.first_piece)] = True
    cycle = groups(len(darts), (darts, after))
    # Where an edge passes a crossing, an odd dart is opposite the dart that follows it in number.
    back = darts[~at_vertex & (darts % 2 == 1)]
    require(
        np.array_equal(at_vertex, topology.vertex >= 0)
        and np.array_equal(topology.vertex[after], topology.vertex)
        and np.array_equal(after[after[back]], back + 1)
        and np.array_equal(after[after[back + 1]], back)
        and np.array_equal(vertices[topology.ends], graph.ends[edges])
        and len(np.unique(cycle[at_vertex])) == len(np.unique(graph.ends[edges])),
        "the witness's embedding is not one of its edges",
    )
    return topology, vertices


def require_failing_counts(topology: Topology, witness: Witness, any_outer_face: bool) -> None:
    faces = faces_of(topology)
    require(
        all(len(c) and c.min() >= 0 and c.max() < len(topology.vertex) for c in witness.counts),
        "a count of the witness names a face that it does not have",
    )
    refuted = refuted_outsides(topology, faces, witness.counts)
    require(
        refuted[faces.region == topology.region[-1]].all(),
        "the witness proves nothing: its faces can get the corners that they need",
    )
    require(
        refuted.all() or not any_outer_face,
        "the witness does not rule out every choice of outer face",
    )


def require_no_rvr(topology: Topology, any_outer_face: bool) -> None:
    """For a witness that comes without counts."""
    require(
        not has_rvr(topology, any_outer_face=any_outer_face),
        "the witness proves nothing: its edges have an RVR"
        + (" with some face outside" if any_outer_face else ""),
    )


def require_configuration(topology: Topology, vertices: Ints, witness: Witness) -> None:
    """With all else inside it, the closed curve of a B, W or T is the outer face's whole walk."""
    edge_count, vertex_count, crossing_count = CONFIGURATIONS[witness.kind]
    faces, edge = faces_of(topology), topology.edge_of_dart
    curve = np.flatnonzero(faces.is_outer[faces.of_dart])
    on_curve = topology.vertex[curve][topology.vertex[curve] >= 0]
    at_crossings = curve[topology.vertex[curve] < 0]
    require(
        len(witness.edges) == edge_count == len(set(edge[curve])) == len(curve)
        and topology.crossing_count == len(at_crossings) == crossing_count
        and np.diff(topology.first_piece).max() == 2
        and len(set(on_curve)) == len(on_curve) == vertex_count
        and np.isin(topology.vertex, on_curve).sum() == 2 * vertex_count,
        f"the witness is not a {witness.kind}-configuration: that has {edge_count} edges, and a "
        f"closed curve through {vertex_count} vertices and {crossing_count} crossing(s) with the "
        "other ends of the crossing edges inside",
    )
    pairs = witness.edges[edge[np.column_stack((at_crossings, topology.next_around[at_crossings]))]]
    require(
        not witness.vertices or sorted(witness.vertices) == sorted(vertices[on_curve]),
        "the vertices that the witness lists are not those on its closed curve",
    )
    require(
        not witness.crossings
        or sorted(map(sorted, witness.crossings)) == sorted(map(sorted, pairs.tolist())),
        "the crossings that the witness lists are not those on its closed curve",
    )
