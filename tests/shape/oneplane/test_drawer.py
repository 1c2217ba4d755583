import subprocess
import sys

import numpy as np
import pytest
from oneplane_cases import DRAWABLE, loose_graphs, tight_graphs
from reference import assert_closes
from samples import as_graph, from_rotation, random_embedded

from rectvis.families import generate
from rectvis.model import renumber
from rectvis.model.assemble import assemble
from rectvis.model.shape import Angles
from rectvis.shape.flow import corner_flow
from rectvis.shape.oneplane import construct, drawer, find_configuration, objection, transversal
from rectvis.support.kernel import kernels


def assert_rvr(embedding, shape):
    assert isinstance(shape, Angles)
    assert not shape.bends.any() and shape.corners.min(initial=0) >= 0
    assert_closes(embedding, shape)


def test_the_test_and_the_construction_agree_with_the_flow(both_kernel_paths):
    verdicts = []
    for graph in [*loose_graphs(150), *tight_graphs(60)]:
        embedding = graph.embedding
        verdicts.append(corner_flow(embedding) is not None)
        assert (find_configuration(graph, embedding) is None) == verdicts[-1]
        answer = construct(graph, embedding)
        assert isinstance(answer, Angles) == verdicts[-1]
        if verdicts[-1]:
            assert_rvr(embedding, answer)
    assert min(verdicts.count(True), verdicts.count(False)) > 50


@pytest.mark.parametrize("family", DRAWABLE)
def test_both_kernel_paths_give_one_shape(family):
    graph = generate(family, 150)
    shapes = []
    for path in ("python", "compiled"):
        with kernels(path):
            shapes.append(construct(graph, graph.embedding))
    assert_rvr(graph.embedding, shapes[0])
    assert np.array_equal(shapes[0].corners, shapes[1].corners)


@pytest.mark.parametrize("burst", [2, 3, 17])
def test_the_sweep_may_start_anew_at_any_time(monkeypatch, burst):
    monkeypatch.setattr(transversal, "_BURST", burst)
    for family in DRAWABLE:
        graph = generate(family, 150)
        with kernels("python"):
            assert_rvr(graph.embedding, construct(graph, graph.embedding))


def test_input_that_is_renumbered_gets_answers_in_its_own_numbers(monkeypatch):
    monkeypatch.setattr(drawer, "local_if_large", renumber.local_order)
    for graph in [*loose_graphs(40), *tight_graphs(12)]:
        answer = construct(graph, graph.embedding)
        if corner_flow(graph.embedding):
            assert_rvr(graph.embedding, answer)
        else:
            assert answer.message == find_configuration(graph, graph.embedding).message


@pytest.mark.parametrize(
    "rotation",
    [{}, {"a": ""}, {"a": "", "b": ""}, {"a": "b", "b": "a"}, {"a": "b", "b": "ac", "c": "b"},
     {"a": "bc", "b": "ca", "c": "ab"}, {"a": "b", "b": "a", "c": ""}],
)  # fmt: skip
def test_graphs_of_up_to_three_vertices_are_drawn(rotation):
    graph = from_rotation(rotation)
    assert objection(graph, graph.embedding) is None
    assert_rvr(graph.embedding, construct(graph, graph.embedding))


def test_objections_are_to_just_what_is_not_simple_or_not_1_plane():
    said = set()
    for seed in range(200):
        graph = random_embedded(seed, 6, 3)
        pairs = [frozenset(ends) for ends in graph.ends.tolist()]
        faults = {
            "times": np.diff(graph.embedding.first_piece).max(initial=0) > 2,
            "loop": any(len(pair) == 1 for pair in pairs),
            "once": len(set(pairs)) < len(pairs),
        }
        found = objection(graph, graph.embedding)
        assert faults[found.split()[-1]] if found else not any(faults.values())
        said.add(found and found.split()[-1])
    assert said == {None, "times", "loop", "once"}


def matching(n):
    darts = np.arange(n)
    return as_graph(assemble(n, darts, darts, darts[::2]))


def star(n):
    origin, next_around = np.zeros(2 * n, int), np.arange(2 * n)
    origin[1::2], next_around[::2] = np.arange(1, n + 1), np.roll(next_around[::2], 1)
    return as_graph(assemble(n + 1, origin, next_around, np.arange(0, 2 * n, 2)))


def lines_run(graph):
    count = 0

    def trace(*_):
        nonlocal count
        count += 1
        return trace

    before = sys.gettrace()
    with kernels("python"):
        sys.settrace(trace)
        try:
            objection(graph, graph.embedding)
            construct(graph, graph.embedding, renumber.local_order(graph.embedding))
        finally:
            sys.settrace(before)
    return count


@pytest.mark.parametrize("family", [*DRAWABLE, "planted-t", matching, star])
def test_the_steps_grow_in_proportion_to_the_size(family):
    graphs = [family(n) if callable(family) else generate(family, n) for n in (100, 600)]
    small, large = (lines_run(graph) / len(graph.embedding.origin) for graph in graphs)
    assert large < 1.15 * small


def test_no_solver_is_loaded():
    program = (
        "import sys; from rectvis.families import generate; from rectvis.shape import oneplane\n"
        "for graph in generate('kite-grid', 16), generate('t', 0):\n"
        "    oneplane.construct(graph, graph.embedding)\n"
        "assert not {'ortools', 'scipy', 'networkx', 'rectvis.shape.network'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
