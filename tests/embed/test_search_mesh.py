"""The kernel keeps its counts and its shape up to date; here both are worked out afresh."""

import random

import networkx as nx
import numpy as np
import pytest
from reference import least_cost
from samples import plain

from rectvis.embed.search.attempt import Attempt
from rectvis.embed.search.blocks import subgraph_at
from rectvis.embed.search.book import book_embedding
from rectvis.embed.search.bundles import bundles_of, widen
from rectvis.embed.search.chains import core_of, with_joints
from rectvis.embed.search.effort import Effort
from rectvis.embed.search.join import join
from rectvis.embed.search.mesh.start import mesh_of
from rectvis.embed.search.mesh.state import DARTS_USED, UNBOUNDED
from rectvis.embed.search.parts import part_tree
from rectvis.embed.search.plane_map import embedding_of
from rectvis.embed.search.tuning import Climate
from rectvis.model.embedding import edge_ends
from rectvis.shape.relax import fewest_bends
from rectvis.shape.repair import ABSENT, CROSSING
from rectvis.support.arrays import longs


def annealed(seed, bound=UNBOUNDED):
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
    end = graph.ends.ravel()
    bundles = bundles_of(spare, end, 0)
    tree = part_tree(bundles.end, np.ones(spare, np.int64))
    part = subgraph_at(tree.parts, 0)
    core, chains = core_of(part, bundles, tree.weight, bound)
    book = book_embedding(core.end, 1000)
    start = mesh_of(core, book, fewest_bends(book)) if seed % 2 else None
    attempt = Attempt(core, Effort(seed), start)
    while not attempt.is_complete:
        attempt.insert_more()
    attempt.anneal(100_000, Climate(heat=80, bend_energy=4, turn_price=20))
    attempt.polish(20_000)
    whole, leaving = widen(join(tree, [with_joints(attempt.mesh, chains, part)]), bundles, end)
    return embedding_of(whole, spare, leaving), core, attempt


def cycles(darts, step):
    return [list(cycle) for cycle in nx.connected_components(nx.Graph((d, step(d)) for d in darts))]


@pytest.mark.parametrize("seed", range(8))
def test_a_mesh_is_a_shape_with_one_outer_face(seed, both_kernel_paths):
    mesh = annealed(seed)[-1].mesh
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
@pytest.mark.parametrize("bound", [UNBOUNDED, 2])
def test_the_counts_of_a_mesh_hold_for_the_embedding_that_it_becomes(seed, bound):
    embedding, core, attempt = annealed(seed, bound)
    excess, bends, crossings = attempt.rank
    mesh = attempt.mesh
    pieces = np.flatnonzero(mesh.edge[: mesh.tally[DARTS_USED]] != ABSENT)[::2]
    load = np.bincount(mesh.edge[pieces], abs(mesh.bend[pieces]))
    assert bends == (core.weight * np.maximum(load - core.joints, 0)).sum()

    assert embedding.crossing_count == crossings
    assert np.maximum(np.diff(embedding.first_piece) - 1 - np.int64(bound), 0).sum() == excess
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


def nesting_by_networkx(core, mesh):
    darts = np.flatnonzero(mesh.edge[: mesh.tally[DARTS_USED]] != ABSENT)
    faces = cycles(darts, lambda dart: mesh.next_around[dart ^ 1])
    face = {dart: number for number, walk in enumerate(faces) for dart in walk}
    outer = np.argmin([(mesh.turn + mesh.bend)[walk].sum() for walk in faces])
    depth = nx.shortest_path_length(nx.Graph((face[d], face[d ^ 1]) for d in darts), outer)
    return core.mass @ [min(depth[face[d]], depth[face[d ^ 1]]) for d in mesh.leaving]


def test_polishing_never_loses_rank_and_at_equal_rank_lowers_the_nesting():
    lowered = 0
    for seed in range(8):
        *_, core, attempt = annealed(seed)
        attempt.anneal(5_000_000, Climate(20, 12, 20))
        before = attempt.rank, nesting_by_networkx(core, attempt.mesh)
        attempt.polish(1_000_000)
        after = attempt.rank, nesting_by_networkx(core, attempt.mesh)
        assert after <= before
        lowered += after[0] == before[0] and after[1] < before[1]
    assert lowered
