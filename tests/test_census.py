"""benchmarks/census.py, at sizes that take a moment."""

import networkx as nx
from census import Census

import rectvis


def test_k9_less_an_edge_is_the_only_minimal_graph_on_9_vertices(tmp_path):
    census = Census(9, tmp_path, 600)
    assert census.run() == ([{(0, 1)}], [], [])
    assert "more than 6n − 20" in census.prove(frozenset({(0, 1)}))


def test_the_census_agrees_with_the_atlas_and_resumes_without_solving(tmp_path, monkeypatch):
    census = Census(6, tmp_path, 600, crossings_per_edge=0)
    minimal, doubtful, undecided = census.run()
    expected = [
        graph
        for graph in nx.graph_atlas_g()
        if len(graph) == 6
        and not nx.is_planar(graph)
        and all(nx.is_planar(nx.restricted_view(graph, [], [edge])) for edge in graph.edges)
    ]
    assert len(minimal) == len(expected) == 3 and not doubtful and not undecided
    assert all(any(nx.is_isomorphic(census.graph(g), e) for g in minimal) for e in expected)

    with census.log.open("a") as log:
        log.write("\nE~~w\tyes\t6")  # A run was killed in the middle of a line.
    monkeypatch.setattr(rectvis, "draw", None)
    assert Census(6, tmp_path, 600, crossings_per_edge=0).run() == (minimal, [], [])


def test_a_longer_time_limit_retries_what_was_undecided(tmp_path):
    assert Census(6, tmp_path, 0, crossings_per_edge=1).run()[0] == []
    assert Census(6, tmp_path, 600, crossings_per_edge=1).run() == ([frozenset()], [], [])
