import json
import random
import shutil
import subprocess

import pytest
from format_samples import read

from rectvis.embed.sketch import embed_sketch
from rectvis.model.structure import ANYWHERE, End, Row


def nesting(graph):
    """By cluster: its parent and its own vertices, all by name."""
    clusters = graph.structure.clusters
    return {
        one.id: (clusters[one.parent].id if one.parent >= 0 else None,
                 "".join(graph.vertices[v] for v in one.vertices))
        for one in clusters
    }  # fmt: skip


def random_body(rng, names, numbers, depth=0):
    statements = []
    for _ in range(rng.randint(0, 4)):
        kind = rng.random()
        if kind < 0.35:
            statements.append(f"n{next(names)}")
        elif kind < 0.65:
            key = rng.choice(["label", "pencolor", "fontcolor"])
            statements.append(f"{key}={rng.choice(['red', 'blue', 'yellow'])}")
        elif depth < 3:
            name = rng.choice(["cluster", "Cluster_", "plain"]) + str(next(numbers))
            statements.append(
                f"subgraph {name} {{ {random_body(rng, names, numbers, depth + 1)} }}"
            )
    return "; ".join(statements)


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_clusters_have_the_members_titles_and_colours_that_dot_draws():
    texts = [
        f"digraph {{ x; {random_body(random.Random(seed), iter(range(999)), iter(range(999)))} }}"
        for seed in range(200)
    ]
    drawn = subprocess.check_output(["dot", "-Tjson"], input="\n".join(texts), text=True)
    compared = 0
    for text in texts:
        theirs, end = json.JSONDecoder().raw_decode(drawn := drawn.lstrip())
        drawn, graph = drawn[end:], read(text)
        objects = theirs["objects"]
        expected = {
            one["name"]: (
                {objects[i]["name"] for i in one["nodes"]},
                [op["text"] for op in one.get("_ldraw_", []) if op["op"] == "T"],
                next(op["color"] for op in one["_draw_"] if op["op"] == "c"),
            )
            for one in objects[: theirs["_subgraph_cnt"]]
            if "_draw_" in one and one.get("nodes")
        }
        clusters = graph.structure.clusters
        members = [{graph.vertices[v] for v in one.vertices} for one in clusters]
        for place, one in reversed(list(enumerate(clusters))):
            if one.parent >= 0:
                members[one.parent] |= members[place]
        assert expected == {
            one.id: (own, list(filter(None, [one.style.label])), one.style.stroke or "#000000")
            for one, own in zip(clusters, members, strict=True)
        }, text
        compared += len(clusters)
    assert compared > 50


def test_clusters_may_be_reopened_named_alike_or_marked_and_empty_ones_go():
    graph = read("""graph { subgraph cluster_a { a subgraph cluster_x { b } }
        subgraph other { cluster=true; c } subgraph cluster_a { d } subgraph cluster_x { e }
        subgraph cluster_empty { label=gone } subgraph cluster_i { style=invis f } }""")
    assert nesting(graph) == {
        "cluster_a": (None, "ad"),
        "cluster_x": ("cluster_a", "b"),
        "other": (None, "c"),
        "cluster_x (2)": (None, "e"),
        "cluster_i": (None, "f"),
    }
    assert (graph.structure.clusters[-1].style.invisible, graph.warnings) == (True, ())


def test_a_vertex_in_two_clusters_stays_in_the_first_with_a_warning():
    graph = read("graph { subgraph cluster_1 { a b } subgraph cluster_2 { b -- c } }")
    assert nesting(graph) == {"cluster_1": (None, "ab"), "cluster_2": (None, "c")}
    assert graph.warnings[0].endswith("stay in their first: b")


def test_clusterrank_none_turns_clusters_off():
    assert not read("graph { clusterrank=none subgraph cluster_1 { a } }").structure


def test_only_a_cluster_that_names_a_direction_has_its_own():
    structure = read("""digraph { rankdir=RL subgraph cluster_1 { a }
        subgraph cluster_2 { rankdir=BT b } { rankdir=LR c } }""").structure
    assert [structure.direction, *(c.direction for c in structure.clusters)] == ["left", None, "up"]
    assert read("digraph { a -> b }").structure.direction is None


def test_an_unknown_direction_gets_a_warning():
    graph = read("digraph { rankdir=sideways a -> b }")
    assert graph.structure.direction is None
    assert "sideways" in graph.warnings[0] and "LR" in graph.warnings[0]


def test_rows_that_share_a_vertex_are_one():
    graph = read("""digraph { a b c d e f g {rank=same c a} {rank=same e d} {rank=min c d}
        {rank=same b} subgraph cluster_1 { {rank=sink g} f } }""")
    assert graph.structure.rows == (Row((0, 2, 3, 4), "min"), Row((6,), "sink", 0))


def test_the_ordering_of_a_graph_overrules_that_of_a_node():
    body = "a [ordering=in]; { ordering=out b }; c"
    assert read(f"digraph {{ {body} }}").structure.ordering == {0: "in", 1: "out"}
    assert set(read(f"digraph {{ {body} ordering=out }}").structure.ordering.values()) == {"out"}


def test_constraint_takes_any_spelling_of_false():
    edges = "".join(f"a -> b [constraint={word}];" for word in ["false", "yes", "0", "NO", '""', 2])
    assert read(f"digraph {{ {edges} }}").structure.unconstrained == {0, 2, 3}


@pytest.mark.parametrize(
    ("edge", "end", "warned"),
    [
        ("r:f -> x", End("f", "f"), False),
        ("r:f:ne -> x", End("f:ne", "f", "ne"), False),
        ('r -> x [tailport="f:_"]', End("f:_", "f"), False),
        ("r:s -> x", End("s", "s"), False),
        ("r:w -> x", End("w", None, "w"), False),
        ("t:cELL -> x", End("cELL", "Cell"), False),
        ("r:g:e -> x", End("g:e", None, "e"), True),
        ("r:f:up -> x", End("f:up", "f"), True),
    ],
)
def test_a_port_is_a_cell_if_there_is_one_and_else_a_compass_point(edge, end, warned):
    graph = read(f"""digraph {{ r [shape=record label="<f>|<s>"]
        t [label=<<table><tr><td port="Cell"></td></tr></table>>] {edge} }}""")
    assert (graph.structure.ends, bool(graph.warnings)) == ({0: (end, ANYWHERE)}, warned)


def test_a_strict_graph_keeps_ports_at_their_own_vertices():
    (ends,) = read("strict graph { a -- b; b:n -- a }").structure.ends.values()
    assert ends == (ANYWHERE, End("n", None, "n"))


def test_an_edge_ends_on_a_cluster_that_holds_its_vertex_if_the_graph_is_compound():
    body = """subgraph cluster_e {} subgraph cluster_m { a b } c -> a [lhead=cluster_m]
        a -> b [ltail=cluster_m]; a -> c [lhead=cluster_m]; c -> a [ltail=nowhere]"""
    graph = read(f"digraph {{ {body} compound=true }}")
    assert graph.structure.ends == {0: (ANYWHERE, End(cluster=0)), 1: (End(cluster=0), ANYWHERE)}
    assert ["is not in it" in graph.warnings[0], "nowhere" in graph.warnings[1]] == [True, True]
    plain = read(f"digraph {{ {body} }}")
    assert (plain.structure.ends, plain.warnings) == ({}, ())


def test_a_cluster_keeps_its_box_in_a_sketch():
    graph = read('graph { subgraph cluster_1 { bb="0,1,8,9" a [pos="4,4"] } }')
    assert graph.structure.clusters[0].box == (0, 1, 8, 9)


@pytest.mark.parametrize(
    ("edge", "warned"), [("", True), ("style=invis", False), ("lhead=cluster_c", False)]
)
def test_only_what_is_painted_makes_a_sketch_ambiguous(edge, warned):
    graph = read(f"""digraph {{ compound=true a [pos="0,0"]
        subgraph cluster_c {{ b [pos="90,0"] c [pos="180,0"] }} a -> c [{edge}] }}""")
    assert bool(embed_sketch(graph).warnings) == warned


def test_nine_in_ten_real_diagrams_have_no_warning(data):
    files = sorted((data / "diagrams" / "dot").iterdir())
    assert sum(not read(file.read_bytes(), "dot").warnings for file in files) >= 0.9 * len(files)
