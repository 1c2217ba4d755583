"""The results of the paper's section on variable embeddings, and one of its open problems."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from definitions import configurations
from reference import fails, has_rvr, only, walks

import rectvis
from rectvis.model.embedding import faces_of
from rectvis.model.regions import with_outside


def with_each_outer_face(graph):
    for dart in faces_of(graph.embedding).dart:
        yield replace(graph, sketch=None, embedding=with_outside(graph.embedding, dart))


def dropped(graph, **options):
    drawing = rectvis.draw(graph, relax="drop", compaction="fast", labels=False, **options)
    assert rectvis.verify(drawing, against=graph)
    return drawing.to_dict()["dropped"]


@pytest.mark.parametrize(("family", "kind"), [("k6-b", "B"), ("k6-t", "T")])
def test_each_outer_face_of_k6_gives_a_b_or_a_t(family, kind):
    k6 = rectvis.generate(family, 6)
    assert nx.is_isomorphic(nx.Graph(k6.edges), nx.complete_graph(6))
    assert kind in configurations(k6.embedding)
    assert rectvis.check(k6).to_dict()["witness"]["kind"] == kind
    kinds = [rectvis.check(g).to_dict()["witness"]["kind"] for g in with_each_outer_face(k6)]
    assert sorted(kinds) == ["B"] * 12 + ["T"] * 2


def test_rerouting_does_not_help_k6_but_more_crossings_do():
    k6 = rectvis.generate("k6-t", 6)
    assert rectvis.check(k6, embedding="outer").representable is False
    assert rectvis.check(k6, embedding="reroute").representable is None
    assert rectvis.check(k6, embedding="search").representable is True


@pytest.mark.parametrize("k", [1, 2, 3])
def test_g_k_is_3_connected_and_has_k_minus_1_t_configurations_whichever_face_is_outside(k):
    graph = rectvis.generate("g-k", k)
    network = nx.Graph(graph.edges)
    assert len(network) == 6 * k
    assert nx.node_connectivity(network) == (3 if k > 1 else 5)
    assert sum(len(clique) == 6 for clique in nx.find_cliques(network)) == k
    assert min(configurations(g.embedding)["T"] for g in with_each_outer_face(graph)) == k - 1


@pytest.mark.parametrize("k", [1, 2, 5])
@pytest.mark.parametrize("embedding", ["keep", "reroute"])
def test_g_k_loses_one_edge_of_each_k6(k, embedding):
    edges = dropped(rectvis.generate("g-k", k), embedding=embedding)
    assert sorted(int(edge["source"]) // 6 for edge in edges) == list(range(k))


@pytest.mark.parametrize("n", [8, 11, 14])
def test_an_optimal_graph_loses_one_edge_whichever_face_is_outside(n):
    graphs = list(with_each_outer_face(rectvis.generate("optimal", n)))
    assert [len(dropped(graph)) for graph in graphs] == [1] * 4 * (n - 2)


def test_the_hexagon_meets_both_necessary_conditions_in_every_subgraph_but_has_no_rvr():
    graph = rectvis.read("example:hexagon")
    whole = graph.embedding
    for size in range(1, 7):
        for edges in combinations(range(6), size):
            part = only(whole, edges)
            # Lemma 1, in the stronger form that holds for an outer face that is no cycle.
            outer = [walk for walk in walks(part) if set(walk) & set(part.outer.tolist())]
            assert outer and not any(fails(part, np.array(walk)) for walk in outer)
            pieces = part.origin.reshape(-1, 2)
            between_crossings = nx.Graph(pieces[pieces.min(axis=1) >= part.vertex_count].tolist())
            assert nx.is_bipartite(between_crossings)
            assert has_rvr(part) == (size < 6)
    assert nx.is_isomorphic(between_crossings, nx.cycle_graph(6))

    verdict = rectvis.check(graph)
    assert (verdict.representable, len(verdict.witness.edges)) == (False, 6)
    assert not rectvis.verify(verdict, against=graph).notes
    assert rectvis.draw(graph).to_dict()["stats"]["bends"] == 2
