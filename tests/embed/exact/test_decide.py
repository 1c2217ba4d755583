import itertools
import logging
import random
import signal
import threading

import networkx as nx
import numpy as np
import pytest
from reference import has_rvr
from samples import plain

from rectvis.embed.density import dense_part
from rectvis.embed.exact import decide
from rectvis.embed.exact.solver import Clock, solve
from rectvis.model.embedding import edge_ends
from rectvis.model.formulas.boxes import BoxFormula
from rectvis.model.formulas.symmetry import fixed_vertices, orbit_pairs

HARD = nx.gnm_random_graph(24, 118, seed=0)


def numbered(graph):
    return plain(nx.convert_node_labels_to_integers(graph).edges())


def k9_without(*edges):
    return nx.restricted_view(nx.complete_graph(9), [], edges).copy()


def assert_drawn(graph, seed=0):
    embedding = decide(graph, seed=seed)
    assert embedding.vertex_count == len(graph.vertices)
    assert np.array_equal(edge_ends(embedding), graph.ends)
    assert has_rvr(embedding)


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(0),
        nx.wheel_graph(7),
        nx.complete_graph(8),
        nx.complete_bipartite_graph(5, 5),
        nx.complete_bipartite_graph(4, 8),
        nx.hypercube_graph(4),
        nx.Graph(nx.paley_graph(13)),
        k9_without((0, 1), (2, 3)),
    ],
)
def test_known_rectangle_visibility_graphs_get_an_embedding_with_an_rvr(graph):
    assert_drawn(numbered(graph))


@pytest.mark.parametrize("seed", range(6))
def test_parallel_edges_planar_blocks_and_components_are_put_back(seed):
    rng = random.Random(seed)
    graph = nx.disjoint_union_all([nx.complete_graph(8), nx.petersen_graph(), nx.path_graph(3)])
    edges, count = list(graph.edges), len(graph)
    for _ in range(10):
        block = rng.choice([nx.path_graph(2), nx.complete_graph(4), nx.octahedral_graph()])
        names = [rng.randrange(count), *range(count, count + len(block) - 1)]
        edges += [(names[a], names[b]) for a, b in block.edges]
        count += len(block) - 1
    edges += [(b, a) for a, b in rng.choices(edges, k=30)]
    assert_drawn(plain(rng.sample(edges, len(edges)), count + 2), seed)


def test_k9_less_an_edge_has_no_rvr_as_the_published_bound_says():
    witness = decide(numbered(k9_without((0, 1))))
    assert (witness.kind, len(witness.edges)) == ("exhausted", 35)


def test_a_no_that_density_misses_is_proven_inside_a_large_graph():
    part = nx.complete_multipartite_graph(2, 2, 2, 2, 2)
    graph = numbered(nx.compose(part, nx.cycle_graph([0, *range(10, 500), 2])))
    assert dense_part(graph) is None
    witness = decide(graph)
    assert witness.kind == "exhausted"
    assert nx.is_isomorphic(nx.Graph(graph.ends[witness.edges].tolist()), part)


def test_a_bipartite_no_is_proven_without_the_edges_within_its_sides():
    part = nx.complete_bipartite_graph(5, 7)
    graph = plain([*part.edges, (0, 1), (5, 6), (6, 7), (8, 9)])
    witness = decide(graph)
    assert (witness.kind, witness.edges.tolist()) == ("exhausted", list(range(35)))


def test_a_loop_is_a_no():
    witness = decide(plain([(0, 1), (1, 1)]))
    assert (witness.edges.tolist(), "1–1 is a loop" in witness.message) == ([1], True)


def random_boxes(rng, count):
    """By vertex and axis: the ranks of its two sides. No two boxes meet."""
    boxes = []
    while len(boxes) < count:
        corner = rng.random(2)
        box = np.stack([corner, corner + 0.7 * rng.random(2) ** 3], axis=1)
        if all(((box[:, 1] < old[:, 0]) | (old[:, 1] < box[:, 0])).any() for old in boxes):
            boxes.append(box)
    sides = np.array(boxes).transpose(1, 0, 2).reshape(2, -1)
    return sides.argsort(axis=1).argsort(axis=1).reshape(2, -1, 2).transpose(1, 0, 2)


def lines_of_sight(boxes):
    seen = set()
    for axis, line in itertools.product((0, 1), np.arange(2 * len(boxes)) + 0.5):
        met = np.flatnonzero((boxes[:, axis, 0] < line) & (line < boxes[:, axis, 1])).tolist()
        met.sort(key=lambda vertex: boxes[vertex, 1 - axis, 0])
        seen |= {(min(pair), max(pair)) for pair in itertools.pairwise(met)}
    return sorted(seen)


@pytest.mark.parametrize("seed", range(5))
def test_the_formula_accepts_given_boxes_exactly_with_their_lines_of_sight(seed, monkeypatch):
    monkeypatch.setattr(BoxFormula, "_symmetry_breaking", lambda self: [])
    boxes = random_boxes(np.random.default_rng(seed), 8)
    visible = lines_of_sight(boxes)

    def accepts(pairs):
        formula = BoxFormula(8, pairs)
        orders = [
            [formula.before[axis][a][b]]
            for axis in (0, 1)
            for a, b in itertools.pairwise(boxes[:, axis].ravel().argsort())
        ]
        return solve(itertools.chain(formula.clauses(), orders), Clock(None, None)).satisfiable

    assert accepts(visible)
    assert not any(accepts([p]) for p in itertools.combinations(range(8), 2) if p not in visible)


def test_symmetries_are_those_that_networkx_finds():
    for graph in [*nx.graph_atlas_g()[20::25], nx.petersen_graph(), nx.frucht_graph()]:
        neighbours = [set(graph[vertex]) for vertex in range(len(graph))]
        maps = list(nx.vf2pp_all_isomorphisms(graph, graph))
        moved = [sorted((u, v) for u, v in image.items() if u != v) for image in maps]
        assert set(orbit_pairs(neighbours)) == {pairs[0] for pairs in moved if pairs}
        assert not fixed_vertices(neighbours) & {u for pairs in moved for u, _ in pairs}


def test_the_time_limit_leaves_a_hard_graph_undecided_and_no_solver_running():
    threads, heard = threading.active_count(), []
    assert decide(numbered(HARD), time_limit=0.5, progress=lambda x, _: heard.append(x)) is None
    assert threading.active_count() == threads
    assert heard == sorted(heard)
    assert all(0 <= fraction <= 1 for fraction in heard)


def test_ctrl_c_stops_the_solver():
    def press(fraction, note):
        if note == "trying all drawings":
            signal.raise_signal(signal.SIGINT)

    threads = threading.active_count()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            decide(numbered(HARD), progress=press)
    finally:
        signal.signal(signal.SIGINT, before)
    assert threading.active_count() == threads


def test_a_graph_too_large_for_the_formula_is_undecided_with_the_reason(caplog):
    with caplog.at_level(logging.WARNING, "rectvis"):
        assert decide(numbered(nx.random_regular_graph(3, 1000, seed=0))) is None
    assert "too large to decide exactly" in caplog.text


def test_with_a_time_limit_restarts_go_on_where_the_formula_is_too_large(monkeypatch):
    monkeypatch.setattr("rectvis.embed.exact.MOST_CLAUSES", 0)
    graph = numbered(nx.petersen_graph())
    assert decide(graph) is None
    assert has_rvr(decide(graph, time_limit=600))


def test_the_solver_gives_way_to_a_rival_that_has_won():
    turns = iter([False, True])
    formula = BoxFormula(len(HARD), list(HARD.edges))
    answer = solve(formula.clauses(), Clock(None, None), rival=turns.__next__)
    assert answer.satisfiable is None and next(turns, None) is None
