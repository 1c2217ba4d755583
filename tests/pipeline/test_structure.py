import shutil
import subprocess
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from random_diagrams import random_dot, read_dot

import rectvis

CASES = Path(__file__).parents[1] / "cases"
EVERYTHING = ["clusters", "direction", "inner", "stops", "ports", "rows", "order", "looks"]


class Picture:
    """A verified drawing, read from its JSON alone."""

    def __init__(self, graph, **options):
        self.drawing = rectvis.draw(graph, **options)
        self.result = result = self.drawing.to_dict()
        report = rectvis.verify(result, against=graph)
        assert report, report.problems
        self.box = {item["id"]: bounds(item["outline"]) for item in result["vertices"]}
        self.cluster = {
            item["label"]: bounds(item["outline"]) for item in result.get("clusters", [])
        }
        self.route = {(edge["source"], edge["target"]): edge["points"] for edge in result["edges"]}
        self.bends, self.crossings = result["stats"]["bends"], result["stats"]["crossings"]
        self.gave_way = [warning for warning in result["warnings"] if "gave way" in warning]

    def cell(self, vertex, name):
        return next(v["ports"][name] for v in self.result["vertices"] if v["id"] == vertex)


def bounds(points):
    return (*np.min(points, axis=0).tolist(), *np.max(points, axis=0).tolist())


def holds(outer, inner):
    return all(outer[axis] < inner[axis] and inner[axis + 2] < outer[axis + 2] for axis in (0, 1))


def on_border(box, point):
    return holds(np.add(box, (-1, -1, 1, 1)), point * 2) and not holds(box, point * 2)


def case(name, **options):
    picture = Picture(rectvis.read(CASES / name), **options)
    assert not picture.gave_way
    return picture


@pytest.fixture
def dot(tmp_path):
    return lambda text, **options: Picture(read_dot(tmp_path, text), **options)


def test_each_titled_cluster_holds_its_own_members():
    picture = case("cluster-names.dot")
    for title, members in {"north": "ab", "south": "cd"}.items():
        assert [v for v in "abcd" if holds(picture.cluster[title], picture.box[v])] == list(members)
    assert picture.bends == 0


def test_a_cluster_may_hold_only_a_cluster_of_unconnected_boxes():
    picture = case("hollow-clusters.dot")
    assert set(picture.cluster) == {"County", "Town"}
    assert holds(picture.cluster["County"], picture.cluster["Town"])
    assert {v for v, box in picture.box.items() if holds(picture.cluster["Town"], box)} == {
        "mill",
        "inn",
    }


def test_edges_stop_at_the_border_of_a_cluster():
    picture = case("edge-to-cluster.dot")
    assert on_border(picture.cluster["Museum"], picture.route["visitor", "hall"][-1])
    assert on_border(picture.cluster["Museum"], picture.route["gallery", "street"][0])
    assert picture.box["visitor"][1] > picture.cluster["Museum"][3]
    assert picture.bends == 0


def test_an_edge_meets_its_own_cluster_from_within():
    picture = case("child-to-parent.mmd")
    tower = picture.cluster["Tower"]
    ends = {e["source"]: e["points"] for e in picture.result["edges"] if "target_cluster" in e}
    assert all(on_border(tower, route[-1]) for route in ends.values())
    assert holds(tower, ends["bell"][0] * 2) and not holds(tower, ends["square"][0] * 2)


@pytest.mark.parametrize(
    ("options", "step"),
    [
        ({}, (1, 0)),
        ({"direction": "up"}, (0, 1)),
        ({"direction": "left"}, (-1, 0)),
        ({"structure": False}, (0, -1)),
    ],
)
def test_a_chain_runs_the_way_that_the_file_or_the_option_says(options, step):
    for route in case("rankdir.dot", **options).route.values():
        assert tuple(np.sign(np.subtract(route[-1], route[0]))) == step


def test_a_cluster_keeps_its_own_direction_though_edges_cross_its_border():
    box = case("inner-direction.mmd").box
    assert all(box[a][1] > box[b][3] for a, b in pairwise(["wash", "rinse", "dry"]))
    assert box["basket"][2] < box["wash"][0] and box["dry"][2] < box["shelf"][0]


def test_a_row_runs_across_clusters():
    picture = case("row-across-clusters.dot")
    row = [picture.box[vertex] for vertex in ("knead", "whisk", "timer")]
    assert max(box[1] for box in row) < min(box[3] for box in row)
    assert set(picture.cluster) == {"Bread", "Cake"}


def test_edges_leave_the_cells_that_they_name():
    picture = case("branch-ports.dot")
    for target, name in {"cool_down": "h", "warm_up": "c"}.items():
        left, bottom, right, top = picture.cell("probe", name)
        x, y = picture.route["probe", target][0]
        assert left <= x <= right and bottom <= y <= top


def test_edges_between_swapped_ports_cross_once():
    picture = case("ports-cross-over.dot")
    assert picture.crossings == 1
    for edge in picture.result["edges"]:
        assert edge["points"][0][0] == picture.box["plug"][2]
        assert edge["points"][-1][0] == picture.box["jack"][0]


def test_most_boxes_of_a_dense_straight_drawing_stay_near_their_text():
    picture = case("huge-boxes.dot")
    sizes = np.array([np.subtract(box[2:], box[:2]) for box in picture.box.values()])
    assert np.median(sizes.prod(axis=1)) <= 4 * sizes.prod(axis=1).min()
    assert picture.bends == 0


def test_a_table_keeps_its_size_where_its_neighbours_are_far_apart(dot):
    tall = "|".join(["<key> key", *"abcdefghijk"])
    picture = dot(
        f'digraph {{ rankdir=LR; node [shape=record, label="{tall}"]; hub [label="<id> id|name"];'
        "hub:id -> one:key; hub:id -> two:key; hub:id -> three:key }"
    )
    assert picture.box["hub"][3] - picture.box["hub"][1] <= 6
    assert not picture.gave_way and picture.crossings == 0


def test_a_state_machine_starts_at_the_top(dot):
    box = dot("digraph { idle -> busy -> done -> idle; busy -> failed -> busy }").box
    assert box["idle"][3] == max(other[3] for other in box.values())


def test_an_invisible_edge_orders_parts_that_nothing_else_joins(dot):
    box = dot("digraph { c -> d; a -> b; b -> c [style=invis] }").box
    assert all(box[a][1] > box[b][3] for a, b in pairwise("abcd"))


def test_order_holds_in_a_tree_with_an_invisible_leaf(dot):
    picture = dot("digraph { ordering=out; r -> {a b c}; a -> {d e}; c -> f [style=invis] }")
    assert picture.box["a"][2] < picture.box["b"][0] < picture.box["c"][0]
    assert not picture.gave_way


def test_a_row_gives_way_to_the_direction_with_a_warning(dot):
    picture = dot("digraph { rankdir=TB; a -> b -> c; a -> c; { rank=source; c } }")
    assert picture.box["a"][3] >= picture.box["c"][1]
    assert [warning.split()[1] for warning in picture.gave_way] == ["rank"]


def test_bends_that_structure_causes_need_no_witness(dot):
    picture = dot("digraph { a:n -> b:n }")
    assert picture.result["relaxed"] == "bends" and picture.result["representable"] is None
    assert picture.result["witness"] is None and "--no-structure" in str(picture.drawing)
    assert dot("digraph { a:n -> b:n }", structure=False).bends == 0


@pytest.mark.parametrize(
    "options", [{"relax": "drop"}, {"embedding": "exact"}, {"engine": "linear"}]
)
def test_other_options_ignore_structure_with_a_warning(options):
    result = Picture(rectvis.read(CASES / "cluster-names.dot"), **options).result
    assert "clusters" not in result and "ignored the clusters" in result["warnings"][0]


def test_there_is_no_embedding_to_keep_in_a_plain_clustered_graph():
    with pytest.raises(rectvis.OptionError, match="no positions"):
        rectvis.draw(CASES / "cluster-names.dot", embedding="keep")


def test_a_clustered_drawing_still_gives_a_rac_drawing():
    graph = rectvis.read(CASES / "edge-to-cluster.dot")
    assert rectvis.verify(rectvis.draw(graph).to_rac(), against=graph)


def test_a_loop_alone_meets_both_its_ports(dot):
    assert not dot("digraph { a:n -> a:w }").gave_way


def test_clusters_come_from_networkx_and_leave_a_planar_graph_uncrossed():
    graph = nx.grid_2d_graph(4, 4)
    for x, y in graph:
        graph.nodes[x, y]["cluster"] = ("all", f"half {x // 2}")
    picture = Picture(graph)
    assert len(picture.cluster) == 3 and (picture.crossings, picture.bends) == (0, 0)


def test_a_direction_that_nobody_named_costs_no_bend():
    for seed in range(4):
        graph = nx.DiGraph(list(nx.gnm_random_graph(10, 28, seed).edges))
        assert Picture(graph).bends == Picture(graph, direction="none").bends == 0


@pytest.mark.parametrize(
    "features",
    [
        ["clusters", "direction"],
        ["clusters", "direction", "inner"],
        ["clusters", "direction", "stops"],
        ["direction", "order"],
    ],
    ids="-".join,
)
def test_nothing_gives_way_where_nothing_conflicts(dot, features):
    for seed in range(15):
        assert not dot(random_dot(seed, features, 10)).gave_way, seed


@pytest.mark.parametrize(
    "options", [{}, {"labels": False}, {"compaction": "fast"}, {"direction": "none"}]
)
def test_any_mixture_verifies_and_keeps_its_clusters(tmp_path, options):
    for seed in range(15):
        graph = read_dot(tmp_path, random_dot(seed, EVERYTHING, 9))
        clusters = Picture(graph, **options).result.get("clusters", [])
        assert len(clusters) == len(graph.structure.clusters), seed


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_clusters_keep_their_place_in_what_dot_has_laid_out(dot):
    for seed in range(20):
        text = random_dot(seed, ["clusters", "direction", "stops", "looks"], 9)
        laid = subprocess.run(["dot", "-Tdot"], input=text, capture_output=True, text=True)
        if laid.returncode == 0:
            picture = dot(laid.stdout)
            assert picture.result["embedding"] == "keep"
            assert not [warning for warning in picture.gave_way if "border" in warning], seed


@pytest.mark.parametrize("extension", ["dot", "graphml"])
def test_our_own_output_is_drawn_again_with_its_clusters(tmp_path, extension):
    for seed in range(8):
        first = Picture(read_dot(tmp_path, random_dot(seed, ["clusters", "stops", "ports"], 7)))
        first.drawing.save(tmp_path / f"again.{extension}")
        again = Picture(rectvis.read(tmp_path / f"again.{extension}"))
        assert len(again.result.get("clusters", [])) == len(first.result.get("clusters", [])), seed


def test_overlapping_clusters_of_a_sketch_give_way(dot):
    picture = dot(
        'graph { subgraph cluster_a { a [pos="0,0"]; b [pos="200,200"] } c [pos="99,99"] a -- c }'
    )
    assert "clusters" not in picture.result and "cluster_a" in picture.gave_way[0]


def test_a_hopeless_tangle_is_drawn_without_its_structure_and_says_so(monkeypatch):
    monkeypatch.setattr("rectvis.embed.structured.planarize.MOST_CROSSINGS", 3)
    graph = nx.DiGraph(list(nx.complete_bipartite_graph(4, 4).edges))
    result = Picture(graph, direction="right").result
    assert "direction" not in result and "ignored the direction" in result["warnings"][0]
