"""The kernel keeps its counts and its shape up to date; here both are worked out afresh."""

import random

import networkx as nx
import numpy as np
import pytest
from reference import least_cost
from samples import plain

from rectvis.embed.search.attempt import Attempt
from rectvis.embed.search.book import book_embedding
from rectvis.embed.search.chains import chains_of, core_of, plane_of
from rectvis.embed.search.effort import Effort
from rectvis.embed.search.mesh.anneal import POLISH, Climate
from rectvis.embed.search.mesh.state import ABSENT, CROSSING, DARTS_USED
from rectvis.embed.search.parts import links_of, parts_of
from rectvis.embed.search.planar import greedy_planar
from rectvis.embed.search.plane import embedding_of, widen
from rectvis.embed.search.subgraph import planar_subgraph
from rectvis.model.embedding import edge_ends
from rectvis.support.arrays import longs
from rectvis.support.kernel import kernels


def annealed(seed):
    """A dense multigraph with some edges subdivided, and a brief, hot attempt at it.

    Odd seeds start from the drawing on two pages.
    """
    rng = random.Random(seed)
    edges, spare = [], 10
    for a, b in nx.gnm_random_graph(10, 38, seed=seed).edges:
        path = [a, *range(spare, spare + rng.choice([0, 0, 0, 0, 1, 2])), b]
        spare += len(path) - 2
        edges += list(nx.utils.pairwise(path)) * rng.choice([1, 1, 1, 2])
    graph = plain(edges)
    links = links_of(graph.ends)
    chains = chains_of(links, *parts_of(links.pairs).cores)
    core = core_of(links, chains, [1] * spare)
    attempt = Attempt(core, Effort(spare, len(chains), None, None, None), rng)
    hot = Climate(heat=80, bend_energy=4, turn_price=20)
    if seed % 2:
        attempt.offer(book_embedding(core.end, 1000))
    while not attempt.is_complete:
        attempt.insert_more(hot)
    attempt.anneal(100_000, hot)
    attempt.anneal(20_000, hot._replace(heat=POLISH))
    return graph, links, chains, core, attempt


def cycles(darts, step):
    return [list(cycle) for cycle in nx.connected_components(nx.Graph((d, step(d)) for d in darts))]


@pytest.mark.parametrize("seed", range(8))
def test_a_mesh_is_a_shape_with_one_outer_face(seed, both_kernel_paths):
    mesh = annealed(seed)[-1].best
    darts = np.flatnonzero(mesh.edge[: mesh.tally[DARTS_USED]] != ABSENT)
    faces = cycles(darts, lambda dart: mesh.next_around[dart ^ 1])
    turns = sorted((mesh.turn + mesh.bend)[face].sum() for face in faces)
    assert turns == [-4] + [4] * (len(faces) - 1)
    assert (mesh.bend[darts] == -mesh.bend[darts ^ 1]).all()
    for around in cycles(darts, lambda dart: mesh.next_around[dart]):
        (origin,) = set(mesh.origin[around])
        if origin == CROSSING:
            assert mesh.turn[around].tolist() == [1, 1, 1, 1]
        else:
            assert (2 - mesh.turn[around]).sum() == 4 and mesh.turn[around].max() <= 2


@pytest.mark.parametrize("seed", range(8))
def test_the_counts_of_a_mesh_hold_for_the_embedding_that_it_becomes(seed, both_kernel_paths):
    graph, links, chains, core, attempt = annealed(seed)
    bends, crossings = attempt.rank
    mesh = attempt.best
    pieces = np.flatnonzero(mesh.edge[: mesh.tally[DARTS_USED]] != ABSENT)[::2]
    load = np.bincount(mesh.edge[pieces], abs(mesh.bend[pieces]))
    assert bends == (core.weight * np.maximum(load - core.joints, 0)).sum()

    plane, leaving = widen(plane_of(mesh, chains), links, graph.ends[:, 0].tolist())
    embedding = embedding_of(plane, len(graph.vertices), leaving)
    assert embedding.crossing_count == crossings
    assert least_cost(embedding, bends=True) <= bends


def test_two_pages_take_any_multigraph_with_a_bend_an_edge_at_most():
    for seed in range(20):
        rng = random.Random(seed)
        ends = [*nx.path_graph(7).edges, *(rng.sample(range(7), 2) for _ in range(seed))]
        embedding = book_embedding(longs(ends).ravel(), 1000)
        assert np.array_equal(edge_ends(embedding), ends)
        assert least_cost(embedding, bends=True) <= len(ends)


@pytest.mark.parametrize(("n", "crossings"), [(5, 1), (8, 18), (11, 100), (12, 150)])
def test_two_pages_give_a_complete_graph_its_crossing_number(n, crossings):
    end = longs(list(nx.complete_graph(n).edges)).ravel()
    assert book_embedding(end, crossings).crossing_count == crossings
    assert book_embedding(end, crossings - 1) is None


@pytest.mark.parametrize("seed", range(5))
def test_the_planar_subgraph_is_the_greedy_one(seed):
    pairs = list(nx.gnm_random_graph(12, 45, seed=seed).edges)
    order = random.Random(seed).sample(range(len(pairs)), len(pairs))
    greedy = []
    for edge in order:
        if nx.is_planar(nx.Graph([pairs[each] for each in [*greedy, edge]])):
            greedy.append(edge)
    assert sorted(planar_subgraph(pairs, order, lambda: False)[0]) == sorted(greedy)


def nesting_by_networkx(core, mesh):
    darts = np.flatnonzero(mesh.edge[: mesh.tally[DARTS_USED]] != ABSENT)
    faces = cycles(darts, lambda dart: mesh.next_around[dart ^ 1])
    face = {dart: number for number, walk in enumerate(faces) for dart in walk}
    outer = np.argmin([(mesh.turn + mesh.bend)[walk].sum() for walk in faces])
    depth = nx.shortest_path_length(nx.Graph((face[d], face[d ^ 1]) for d in darts), outer)
    return core.mass @ [min(depth[face[d]], depth[face[d ^ 1]]) for d in mesh.leaving]


@kernels("compiled")
def test_polishing_never_loses_rank_and_at_equal_rank_lowers_the_nesting():
    lowered = 0
    for seed in range(8):
        *_, core, attempt = annealed(seed)
        attempt.anneal(5_000_000, Climate(20, 12, 20))
        before = attempt.rank, nesting_by_networkx(core, attempt.best)
        attempt.anneal(1_000_000, Climate(POLISH, 20, 20))
        after = attempt.rank, nesting_by_networkx(core, attempt.best)
        assert after <= before
        lowered += after[0] == before[0] and after[1] < before[1]
    assert lowered


def test_patches_settle_near_conflicts_with_fewer_tests(monkeypatch):
    monkeypatch.setattr("rectvis.embed.search.subgraph._PATCH_VERTICES", 80)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30))
    corners = [30 * row + column for row in range(2, 27, 3) for column in range(2, 27, 3)]
    pairs = [*grid.edges, *((v, v + 31) for v in corners), *((v + 1, v + 30) for v in corners)]
    kept, tested = planar_subgraph(pairs, range(len(pairs)), lambda: False)
    assert kept == list(range(len(pairs) - len(corners)))
    assert tested < greedy_planar(pairs)[1]
