from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from definitions import configurations
from samples import from_rotation, plain, random_embedded

from rectvis.embed.outer import outside_with_rvr
from rectvis.embed.reroute import reroute
from rectvis.embed.reroute.curves import configurations_by_outside, kite_sides
from rectvis.embed.reroute.uncross import uncross
from rectvis.families import generate
from rectvis.families.mesh import as_graph, best_copies, keeping, mesh_of, rows, with_kites
from rectvis.families.triangles import grow, pair_triangles, wheel
from rectvis.model.assemble import assemble
from rectvis.model.embedding import edge_ends, faces_of, is_crossed
from rectvis.model.errors import OptionError
from rectvis.model.regions import with_outside
from rectvis.shape.flow import corner_flow
from rectvis.support.kernel import kernels


def rerouted(graph):
    """Also checks that the result is a plane, 1-plane embedding of the same edges."""
    new = reroute(graph)
    assemble(new.vertex_count, new.origin, new.next_around, 2 * new.first_piece[:-1])
    assert np.array_equal(edge_ends(new), graph.ends)
    assert np.diff(new.first_piece).max(initial=1) <= 2
    assert new.crossing_count <= graph.embedding.crossing_count
    return new


def k5_parts(ways):
    """Copies of K5 side by side, which share the edge 0-1. Each has a crossing on one flank.

    Vertex 0 is on top. A part's crossing is on its left flank for "<", its right one for ">", and
    "|" is the shared edge. No edge can be uncrossed.
    """
    rotation, crossings = {0: [], 1: []}, []
    for i, way in enumerate(ways):
        p, c, d, x = (f"{letter}{i}" for letter in "pcdx")
        part = {
            0: [x, d, p],
            1: [p, c, x],
            p: [0, d, c, 1],
            d: [0, x, c, p],
            c: [d, x, 1, p],
            x: [0, 1, c, d],
        }
        part = {0: [1], 1: [0]} if way == "|" else part
        part = {node: around[:: -1 if way == ">" else 1] for node, around in part.items()}
        rotation |= part | {0: part[0] + rotation[0], 1: rotation[1] + part[1]}
        crossings += [p] * (way != "|")
    return from_rotation(rotation, crossings, (0, rotation[0][0]))


def test_an_embedding_with_an_rvr_is_returned_as_it_is():
    graph = generate("low-connectivity", 60)
    assert reroute(graph) is graph.embedding


def test_no_edge_moves_where_another_outer_face_will_do():
    graph = generate("kite-grid", 16)
    turned = replace(
        graph, embedding=with_outside(graph.embedding, len(graph.embedding.origin) - 1)
    )
    assert corner_flow(turned.embedding) is None
    new = rerouted(turned)
    assert corner_flow(new) and np.array_equal(new.next_around, graph.embedding.next_around)


def test_the_count_for_each_outer_face_is_the_number_of_its_configurations():
    for seed in range(25):
        embedding = uncross(generate("random-1-plane", 12, seed).embedding)
        more = configurations_by_outside(embedding, True)
        now = configurations(embedding).total()
        for dart in faces_of(embedding).dart:
            outer = embedding.outer.copy()
            outer[embedding.component[embedding.origin[dart]]] = dart
            assert configurations(embedding._replace(outer=outer)).total() == now + more[dart]


def test_no_edge_between_neighbouring_ends_of_a_crossing_stays_crossed():
    def offenders(embedding):
        crossed = {frozenset(ends) for ends in edge_ends(embedding)[is_crossed(embedding)].tolist()}
        return crossed & {frozenset(arc) for arc in kite_sides(embedding).arcs.tolist()}

    embeddings = [generate("random-1-plane", 60, seed).embedding for seed in range(30)]
    assert sum(bool(offenders(embedding)) for embedding in embeddings) > 10
    assert not any(offenders(uncross(embedding)) for embedding in embeddings)


@pytest.mark.parametrize("ways", ["<><>", "<|<><", "><|><>", "<<>><<|>>"])
def test_parts_on_a_separating_pair_are_flipped_and_reordered(ways):
    graph = k5_parts(ways)
    assert outside_with_rvr(graph.embedding) is None
    assert corner_flow(rerouted(graph))


def test_blocks_at_a_cut_vertex_each_turn_their_own_good_face_outwards():
    """Two copies of a W whose inside is triangulated, each with the other in its bad face."""
    kites = np.array([[0, 1, 2, 3], [1, 0, 4, 5]])
    inside = np.array([[0, 3, 4], [1, 5, 2], [2, 5, 4], [2, 4, 3]])
    w = with_kites(mesh_of(kites, inside), rows(0, 2), 0)
    size, hinge = len(w.origin), w.outer[0]
    # The first copy's nodes are 0-5, 11 and 12; the second's are 0, 6-10, 13 and 14.
    nodes = np.array([[0, 1, 2, 3, 4, 5, 11, 12], [0, 6, 7, 8, 9, 10, 13, 14]])
    after = np.append(w.next_around, w.next_around + size)
    after[[hinge, hinge + size]] = after[[hinge + size, hinge]]
    leaving = np.append(2 * w.first_piece[:-1], 2 * w.first_piece[:-1] + size)
    graph = as_graph(assemble(11, nodes[:, w.origin].ravel(), after, leaving))
    assert outside_with_rvr(graph.embedding) is None
    assert corner_flow(rerouted(graph))


def test_random_graphs_mostly_gain_an_rvr_and_never_lose_one_to_another_outer_face():
    before = after = 0
    for seed in range(50):
        graph = generate("random-1-plane", 50, seed)
        easy, found = outside_with_rvr(graph.embedding), corner_flow(rerouted(graph))
        assert found or not easy
        before, after = before + bool(easy), after + bool(found)
    assert after > max(43, before + 3)


def test_a_3_connected_graph_keeps_at_most_one_b_or_w():
    most_before = 0
    for seed in range(30):
        rng = np.random.default_rng(seed)
        mesh = grow(wheel(3), 0, 24, [0, 0.6, 0.4], rng)
        kites = pair_triangles(mesh, np.ones(len(mesh.edges), bool), 1, rng)
        whole = with_kites(mesh, kites, kites[0, 0])
        graph = as_graph(keeping(whole, best_copies(whole, ~is_crossed(whole))))
        assert nx.node_connectivity(nx.Graph(graph.edges)) >= 3
        before, after = configurations(graph.embedding), configurations(rerouted(graph))
        assert after["B"] + after["W"] <= 1
        most_before = max(most_before, before["B"] + before["W"])
    assert most_before > 2


def test_loops_parallel_edges_and_crossing_neighbours_are_taken():
    graphs = [random_embedded(seed, 8, 5, 1) for seed in range(120)]
    graphs = [graph for graph in graphs if np.diff(graph.embedding.first_piece).max(initial=1) <= 2]
    loopless = [graph for graph in graphs if (graph.ends[:, 0] != graph.ends[:, 1]).all()]
    assert len(loopless) > 10
    assert [graph for graph in graphs if corner_flow(rerouted(graph))] == loopless


def test_the_result_is_the_same_compiled_or_not(both_kernel_paths):
    graph = generate("random-1-plane", 300, 1)
    with kernels("python"):
        expected = uncross(graph.embedding)
        counts = configurations_by_outside(expected, True)
    assert all(map(np.array_equal, uncross(graph.embedding), expected))
    assert np.array_equal(configurations_by_outside(expected, True), counts)


def test_an_edge_that_is_crossed_twice_is_named():
    rotation = {
        "a": "p",
        "b": "q",
        "p": "acqd",
        "q": "pebf",
        "c": "p",
        "d": "p",
        "e": "q",
        "f": "q",
    }
    with pytest.raises(OptionError, match="edge a–b has 2"):
        reroute(from_rotation(rotation, "pq"))


def test_a_plain_graph_is_refused():
    with pytest.raises(OptionError, match="needs a drawing or an embedding"):
        reroute(plain([(0, 1)]))
