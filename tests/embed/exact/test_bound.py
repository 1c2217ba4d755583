"""The exact decision under `crossings_per_edge`."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from definitions import configurations
from oneplane_cases import without
from reference import has_rvr
from samples import plain

import rectvis
from rectvis.embed.exact import decide
from rectvis.embed.exact.solution import embedding_of
from rectvis.embed.exact.solver import Clock, solve
from rectvis.model.embedding import edge_ends, edge_of_dart
from rectvis.model.formulas import formula_for
from rectvis.model.formulas.lanes import LaneFormula
from rectvis.model.formulas.sweep import SweepFormula
from rectvis.model.witness import Witness
from rectvis.shape.oneplane import find_configuration


def most_crossings(embedding):
    return np.diff(embedding.first_piece).max() - 1


def solved(formula, ends):
    """The embedding of a solution, once it is known to be sound."""
    answer = solve(formula.clauses(), Clock(None, None))
    if not answer.satisfiable:
        return None
    embedding = embedding_of(formula, answer.true, ends)
    assert np.array_equal(edge_ends(embedding), ends)
    assert has_rvr(embedding)
    return embedding


def test_k5_has_a_drawing_with_one_crossing_per_edge_and_k6_has_none():
    options = {"embedding": "exact", "crossings_per_edge": 1}
    k5, k6 = nx.complete_graph(5), nx.complete_graph(6)
    drawing = rectvis.draw(k5, relax="none", **options)
    assert drawing.to_dict()["crossings_per_edge"] == 1
    assert "no edge is crossed more than once" in rectvis.verify(drawing, against=k5).checked
    verdict = rectvis.check(k6, **options)
    assert verdict.representable is False
    assert "no straight drawing with at most 1 crossing per edge" in str(verdict)
    assert rectvis.verify(verdict.to_dict(), against=k6)


@pytest.mark.parametrize(("vertices", "least"), [(4, 0), (5, 1), (6, 2), (7, 3)])
def test_a_complete_graph_has_an_rvr_from_some_bound_on(vertices, least):
    graph = plain(itertools.combinations(range(vertices), 2))
    assert all(isinstance(decide(graph, crossings_per_edge=k), Witness) for k in range(least))
    for bound in (least, least + 1, 10**12):
        embedding = decide(graph, crossings_per_edge=bound)
        assert has_rvr(embedding) and most_crossings(embedding) <= bound


@pytest.mark.parametrize("bound", [0, 1])
def test_the_sweep_and_the_lane_formula_agree_with_and_without_repeated_edges(bound):
    answers = set()
    for seed in range(9):
        rng = random.Random(seed)
        graph = nx.gnm_random_graph(7, rng.randint(*[(11, 14), (17, 19)][bound]), seed=seed)
        edges = list(graph.edges)
        edges += [(b, a) for a, b in rng.sample(edges, seed % 3 * 3)]
        ends = plain(edges, 7).ends
        pairs = [(min(edge), max(edge)) for edge in edges]
        found = [solved(kind(7, pairs, bound), ends) for kind in (SweepFormula, LaneFormula)]
        assert (found[0] is None) == (found[1] is None)
        assert all(most_crossings(embedding) <= bound for embedding in filter(None, found))
        if bound == 0:
            assert (found[0] is not None) == nx.is_planar(graph)
        elif found[0] and len(edges) == graph.size():
            assert not configurations(found[0])
        answers.add(found[0] is None)
    assert answers == {True, False}


@pytest.mark.parametrize("seed", range(12))
def test_the_sweep_formula_allows_the_crossings_of_any_embedding_with_no_b_w_or_t(
    seed, monkeypatch
):
    monkeypatch.setattr(SweepFormula, "_symmetry_breaking", lambda self: [])
    graph = rectvis.generate(("random-1-plane", "optimal")[seed % 2], 10, seed)
    while witness := find_configuration(graph, graph.embedding):
        graph = without(graph, random.Random(seed).choice(witness.edges))
    embedding = graph.embedding
    assert not configurations(embedding)
    edge, origin = edge_of_dart(embedding), embedding.origin
    crossings = [set(edge[origin == node].tolist()) for node in range(10, embedding.node_count)]
    formula = formula_for(10, graph.ends, 1)
    clauses = list(formula.clauses())
    for e, others in enumerate(formula.cross):
        clauses += [[cross if {e, f} in crossings else -cross] for f, cross in others.items()]
    assert solve(iter(clauses), Clock(None, None)).satisfiable


def test_repeated_edges_count_as_crossings():
    doubled = plain(2 * list(itertools.combinations(range(5), 2)))
    assert isinstance(decide(doubled, crossings_per_edge=1), Witness)
    assert most_crossings(decide(doubled, crossings_per_edge=2)) == 2


def test_planar_blocks_and_components_are_put_back_within_the_bound():
    graph = nx.disjoint_union(nx.petersen_graph(), nx.complete_graph(5))
    graph.add_edges_from([(0, 20), (20, 21), (21, 0), (12, 22), (23, 24)])
    given = plain(nx.convert_node_labels_to_integers(graph).edges)
    embedding = decide(given, crossings_per_edge=1)
    assert np.array_equal(edge_ends(embedding), given.ends)
    assert has_rvr(embedding) and most_crossings(embedding) == 1


def test_a_k6_is_blamed_inside_a_large_graph():
    verdict = rectvis.check(rectvis.generate("g-k", 6), embedding="exact", crossings_per_edge=1)
    assert nx.is_isomorphic(nx.Graph(verdict.witness.edges), nx.complete_graph(6))


def test_with_no_crossings_a_large_graph_is_refused_by_a_kuratowski_subgraph():
    graph = nx.grid_2d_graph(12, 12)
    graph.add_edge((3, 3), (8, 8))
    verdict = rectvis.check(graph, embedding="exact", crossings_per_edge=0, proof=True)
    blamed = nx.Graph(verdict.witness.edges)
    assert [degree for _, degree in blamed.degree if degree != 2] in ([3] * 6, [4] * 5)
    report = rectvis.verify(verdict.to_dict(), against=graph)
    assert report and not report.notes


def test_a_relaxed_drawing_keeps_the_bound_or_is_refused():
    k6, k7 = nx.complete_graph(6), nx.complete_graph(7)
    drawing = rectvis.draw(rectvis.generate("k6-t", 6), embedding="exact", crossings_per_edge=1)
    assert drawing.to_dict()["relaxed"] == "bends"
    assert "no edge is crossed more than once" in rectvis.verify(drawing).checked
    assert rectvis.check(k6, crossings_per_edge=1).representable is None
    for embedding, answer in ("search", None), ("exact", False):
        with pytest.raises(rectvis.NotRepresentable, match="Nothing was drawn") as refusal:
            rectvis.draw(k7, embedding=embedding, crossings_per_edge=1)  # K7 is not 1-planar.
        assert refusal.value.verdict.representable is answer
        assert "<svg" in refusal.value.verdict._repr_svg_()


@pytest.mark.parametrize("bound", [-1, 1.0, "1", True])
def test_a_bound_is_a_whole_number(bound):
    with pytest.raises(rectvis.OptionError, match="whole number"):
        rectvis.check(nx.complete_graph(5), crossings_per_edge=bound)


@pytest.mark.parametrize("embedding", ["auto", "keep", "outer", "reroute"])
def test_a_bound_does_not_suit_an_embedding_that_is_kept(embedding):
    with pytest.raises(rectvis.OptionError, match="'search' or 'exact'"):
        rectvis.check("example:sketch", embedding=embedding, crossings_per_edge=1)
