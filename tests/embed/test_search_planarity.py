"""The planarity kernels and the parts of a graph, against NetworkX."""

import random

import networkx as nx
import numpy as np
import pytest

from rectvis.embed.search.parts import cores_of
from rectvis.embed.search.planarity import is_planar, planar_rotation
from rectvis.embed.search.subgraph import greedy_planar, planar_subgraph
from rectvis.model.assemble import assemble
from rectvis.support.arrays import ints, longs


def never():
    return False


def near_planar(rng):
    """A stacked triangulation with edges taken out, added and doubled, in any numbering."""
    n, edges, faces = rng.randint(5, 40), [(0, 1), (1, 2), (0, 2)], [(0, 1, 2)] * 2
    for new in range(3, n):
        a, b, c = faces.pop(rng.randrange(len(faces)))
        edges += (a, new), (b, new), (c, new)
        faces += (a, b, new), (a, c, new), (b, c, new)
    edges = rng.sample(edges, rng.randint(n // 2, len(edges)))
    edges += [rng.sample(range(n), 2) for _ in range(rng.randint(0, 2))] + rng.choices(edges, k=3)
    name = rng.sample(range(n), n)
    return n, [[name[v] for v in rng.sample(edge, 2)] for edge in rng.sample(edges, len(edges))]


def test_planarity_agrees_with_networkx_and_each_rotation_meets_eulers_formula():
    rng, planar = random.Random(0), 0
    graphs = [(len(graph), list(graph.edges)) for graph in nx.graph_atlas_g()]
    graphs += [near_planar(rng) for _ in range(1500)]
    for n, edges in graphs:
        end = ints(edges).ravel()
        assert is_planar(n, end) == nx.is_planar(nx.Graph(edges))
        if is_planar(n, end):
            planar += 1
            next_around = planar_rotation(n, end)
            assert np.array_equal(end[next_around], end)
            assemble(n, end, next_around, 2 * np.arange(len(edges)))  # Refuses what is not plane.
    assert 1000 < planar < len(graphs) - 500


@pytest.mark.parametrize("seed", range(5))
def test_the_planar_subgraph_is_the_greedy_one_even_if_found_in_many_stints(seed, monkeypatch):
    monkeypatch.setattr("rectvis.embed.search.subgraph.STINT", 100 * seed + 1)
    pairs = list(nx.gnm_random_graph(12, 45, seed=seed).edges)
    order = random.Random(seed).sample(range(len(pairs)), len(pairs))
    greedy = []
    for edge in order:
        if nx.is_planar(nx.Graph([pairs[each] for each in [*greedy, edge]])):
            greedy.append(edge)
    assert planar_subgraph(12, longs(pairs).ravel(), ints(order), never)[0].tolist() == greedy


def test_patches_settle_near_conflicts_with_fewer_tests(monkeypatch):
    monkeypatch.setattr("rectvis.embed.search.subgraph.PATCH_VERTICES", 40)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(40, 40))
    corners = [40 * row + column for row in range(2, 37, 3) for column in range(2, 37, 3)]
    pairs = [*grid.edges, *((v, v + 41) for v in corners), *((v + 1, v + 40) for v in corners)]
    kept, tested = planar_subgraph(1600, longs(pairs).ravel(), ints(range(len(pairs))), never)
    assert kept.tolist() == list(range(len(pairs) - len(corners)))
    assert tested < greedy_planar(1600, ints(pairs).ravel(), never)[1]


def cores_by_networkx(graph):
    """Leaves are pruned from the tree of blocks and vertices until all are non-planar blocks."""
    tree = nx.Graph((frozenset(b), v) for b in nx.biconnected_components(graph) for v in b)
    crossed = {b for b in tree if isinstance(b, frozenset) and not nx.is_planar(graph.subgraph(b))}
    while leaves := [node for node, degree in tree.degree if degree < 2 and node not in crossed]:
        tree.remove_nodes_from(leaves)
    parts = nx.connected_components(tree)
    return [set().union(*(b for b in part if isinstance(b, frozenset))) for part in parts]


def test_a_core_is_the_non_planar_blocks_of_a_component_with_the_blocks_between():
    rng, cores = random.Random(1), 0
    for _ in range(100):
        graph = nx.empty_graph(3)
        for _ in range(rng.randint(0, 9)):
            new = range(len(graph), len(graph) + rng.choice([1, 1, 2, 3, 4]))
            graph.update(nx.complete_graph([rng.randrange(len(graph)), *new]))
        edges = [*graph.edges, *list(graph.edges)[::5], (0, 0)]
        rng.shuffle(edges)
        expected = [
            [i for i, (a, b) in enumerate(edges) if a != b and {a, b} <= vertices]
            for vertices in cores_by_networkx(graph)
        ]
        assert sorted(core.tolist() for core in cores_of(ints(edges))) == sorted(expected)
        cores += len(expected)
    assert cores > 50
