from itertools import combinations

import numpy as np
import pytest
from reference import assert_closes, has_rvr, least_cost, only
from samples import as_graph, random_embedded

from rectvis.families import generate
from rectvis.shape import drop, network, phases
from rectvis.shape.flow import corner_flow
from rectvis.shape.overload import overload_witness
from rectvis.shape.relax import faces_no_polygons_fit, fewest_bends, fewest_reflex_corners


@pytest.fixture(params=["paths", "phases"])
def both_solvers(request, monkeypatch):
    if request.param == "phases":
        monkeypatch.setattr(network, "LARGE_FROM", 0)


def test_bends_are_the_fewest(both_solvers):
    for seed in range(150):
        embedding = random_embedded(seed, seed % 9).embedding
        shape = fewest_bends(embedding)
        assert_closes(embedding, shape)
        assert shape.corners.min(initial=0) >= 0
        assert abs(shape.bends).sum() == least_cost(embedding, bends=True)


def test_reflex_corners_are_fewest_on_one_vertex_and_then_in_all(both_solvers):
    caps = set()
    for seed in range(150):
        graph = random_embedded(seed, 6, 5, 3)
        embedding = graph.embedding
        shape = fewest_reflex_corners(embedding)
        if shape is None:
            assert least_cost(embedding, reflex=1000) is None
            assert "the face" in faces_no_polygons_fit(graph, embedding)
            caps.add(None)
            continue
        assert_closes(embedding, shape)
        reflex = np.bincount(embedding.origin, np.maximum(-shape.corners, 0))
        most = int(reflex.max())
        assert reflex.sum() == least_cost(embedding, reflex=most)
        assert most == 0 or least_cost(embedding, reflex=most - 1) is None
        caps.add(most)
    assert caps >= {None, 0, 1, 2, 3}


def test_a_corner_that_passes_through_hundreds_of_nested_faces_takes_two_phases(monkeypatch):
    flows, solve = [], phases.maximum_flow
    monkeypatch.setattr(phases, "maximum_flow", lambda *given: flows.append(1) or solve(*given))
    assert abs(fewest_bends(generate("g-k", 400).embedding).bends).sum() == 400
    assert len(flows) == 2


def obstruction(embedding):
    return (
        None if corner_flow(embedding) else overload_witness(as_graph(embedding), embedding).edges
    )


def dropped_from(seeds, *size):
    for seed in seeds:
        embedding = random_embedded(seed, *size).embedding
        if not corner_flow(embedding):
            yield embedding, drop.edges_to_drop(embedding, obstruction)


def assert_sound(embedding, dropped):
    edges = set(range(embedding.edge_count))
    kept = edges - set(dropped.edges.tolist())
    assert has_rvr(only(embedding, kept))
    assert not any(has_rvr(only(embedding, kept | {edge})) for edge in edges - kept)
    if dropped.proven_least:
        fewer = combinations(edges, len(dropped.edges) - 1)
        assert not any(corner_flow(only(embedding, edges - set(some))) for some in fewer)


def test_small_drawings_lose_the_least_number_of_edges():
    numbers = set()
    for embedding, dropped in dropped_from(range(40), 6, 6, 3):
        assert dropped.proven_least
        assert_sound(embedding, dropped)
        numbers.add(len(dropped.edges))
    assert numbers >= {1, 2, 3, 4}


def test_without_the_solver_no_edge_can_be_put_back(monkeypatch, both_kernel_paths):
    monkeypatch.setattr(drop, "IMPROVED_UP_TO", 0)
    proofs = set()
    for embedding, dropped in dropped_from(range(30), 6, 6, 3):
        assert_sound(embedding, dropped)
        proofs.add(dropped.proven_least)
    assert proofs == {True, False}
