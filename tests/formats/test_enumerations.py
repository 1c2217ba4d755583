import shutil
import subprocess
import sysconfig
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from format_samples import PLANAR_K4, read, read_all
from samples import plain

from rectvis.formats import graph_bytes
from rectvis.model.embedding import faces_of
from rectvis.model.errors import InputError

HEADER = b">>planar_code<<"
PLANTRI = shutil.which("plantri") or Path(sysconfig.get_path("purelib"), "sage_wheels/bin/plantri")


def plantri(*arguments):
    if not Path(PLANTRI).exists():
        pytest.skip("needs plantri")
    return subprocess.run([PLANTRI, *arguments], capture_output=True, check=True).stdout


def undirected(edges):
    return sorted(map(sorted, edges))


def face_lengths(graph):
    return sorted(np.bincount(faces_of(graph.embedding).of_dart).tolist())


@pytest.mark.parametrize("n", [0, 1, 2, 3, 4, 5, 8, 16, 17, 62, 63, 64, 300])
def test_graph6_and_sparse6_agree_with_networkx_both_ways(n):
    for seed in range(12 if n < 20 else 1):
        made = nx.gnm_random_graph(n, seed % 4 * n // 2 + seed % 3 + n // 20, seed=seed)
        edges = undirected(made.edges)
        for format in "graph6", "sparse6":
            theirs = getattr(nx, f"to_{format}_bytes")(made)
            assert (len(read(theirs).vertices), undirected(read(theirs).edges)) == (n, edges)
            ours = graph_bytes(plain(made.edges, n), format)
            assert undirected(getattr(nx, f"from_{format}_bytes")(ours.strip()).edges()) == edges


def test_sparse6_keeps_loops_and_parallel_edges_and_adds_none():
    for edges, n in ([(0, 1), (0, 1), (2, 2)], 3), ([(0, 0)], 2), ([(0, 2), (1, 2)], 4):
        assert read(graph_bytes(plain(edges, n), "sparse6")).edges == edges


def test_the_examples_of_the_specification_are_read():
    assert read("DQc").edges == [(0, 2), (1, 3), (0, 4), (3, 4)]
    assert read(":Fa@x^").edges == [(0, 1), (0, 2), (1, 2), (5, 6)]
    digraph = read("&DI?AO?")
    assert (digraph.directed, digraph.edges) == (True, [(0, 2), (0, 4), (3, 1), (3, 4)])


@pytest.mark.parametrize(
    ("line", "said"), [("DQ", "cut short"), ("D Q", "column 2"), (";Fa", "copyg"), ("~?", "count")]
)
def test_a_bad_line_is_refused(line, said):
    with pytest.raises(InputError, match=said):
        read(line, "graph6")


def test_planar_code_is_clockwise_with_its_longest_face_outside(both_kernel_paths):
    lists = [[2, 3, 4], [3, 1], [4, 1, 2], [1, 3]]
    graph = read(HEADER + bytes([4, *(item for one in lists for item in (*one, 0))]))
    origin, after = graph.embedding.origin, graph.embedding.next_around
    for dart in range(len(origin)):
        around = lists[origin[dart]] * 2
        assert around[around.index(origin[dart ^ 1] + 1) + 1] == origin[after[dart] ^ 1] + 1
    face = faces_of(graph.embedding).of_dart
    assert (face == face[graph.embedding.outer[0]]).sum() == 4


@pytest.mark.parametrize(
    ("header", "order"), [(b" le", "<"), (b" be", ">"), (b"", "<"), (b"", ">")]
)
@pytest.mark.parametrize("n", [3, 256, 300])
def test_two_byte_planar_code_is_read_in_either_order(header, order, n):
    cycle = [n, *(item for v in range(n) for item in ((v - 1) % n + 1, (v + 1) % n + 1, 0))]
    wide = b"\0" + np.array(cycle, f"{order}u2").tobytes()
    graphs = read_all(b">>planar_code%b<<" % header + wide + PLANAR_K4 + wide)
    assert list(map(face_lengths, graphs)) == [[n, n], [3] * 4, [n, n]]


def test_joined_files_and_files_without_a_header_are_read():
    assert len(read_all((HEADER + PLANAR_K4 * 20) * 2)) == 40
    assert len(read(PLANAR_K4, "planar_code").edges) == 6


def test_planar_code_that_is_cut_short_or_wrong_is_refused():
    for size in range(1, len(PLANAR_K4)):
        with pytest.raises(InputError, match="cut short"):
            read(HEADER + PLANAR_K4[:size])
    with pytest.raises(InputError, match="names vertex 9"):
        read(HEADER + bytes([2, 9, 0, 1, 0]))


def test_plantri_gives_the_same_graphs_in_planar_code_and_graph6():
    coded, listed = (read_all(plantri("-pc1m1", *more, "6")) for more in ([], ["-g"]))
    assert len(coded) > 100
    for one, other in zip(coded, listed, strict=True):
        assert undirected(one.ends.tolist()) == undirected(other.ends.tolist())


def test_triangulations_with_loops_and_parallel_edges_have_only_triangles():
    graphs = read_all(plantri("-c1m1", "6"))
    assert any(a == b for graph in graphs for a, b in graph.edges)
    assert all(face_lengths(graph) == [3] * 8 and not graph.warnings for graph in graphs)


def test_loops_that_pair_up_in_two_ways_are_said():
    assert "several ways" in read(HEADER + bytes([1, 1, 1, 1, 1, 0])).warnings[0]


def test_a_double_edge_from_planarg_is_read():
    graph = read((Path(__file__).parents[1] / "cases" / "planarg-double-edge.pc").read_bytes())
    assert undirected(graph.edges) == [[1, 2], [1, 2], [1, 3], [2, 3]]
    assert face_lengths(graph) == [2, 3, 3]


@pytest.mark.parametrize("kind", ["-r3 -m3 8", "-r4 -m3 -l2 6", "-r5 -m4 -l1 6"])
def test_multigraphs_from_planarg_are_those_that_it_was_given(kind):
    if not shutil.which("nauty-planarg"):
        pytest.skip("needs nauty")

    def nauty(command, given=b""):
        return subprocess.run(command.split(), input=given, capture_output=True, check=True).stdout

    planar = nauty("nauty-planarg", nauty(f"nauty-genrang -S1 {kind} 60"))
    coded, listed = read_all(nauty("nauty-planarg -p", planar)), read_all(planar)
    assert len(coded) > 10
    for one, other in zip(coded, listed, strict=True):
        assert undirected(one.ends.tolist()) == undirected(other.ends.tolist())
