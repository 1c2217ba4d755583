import json
import random
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pygraphviz
import pytest
from format_samples import TEXTS, read, route

from rectvis.formats import read_graphs
from rectvis.formats.colours import graphviz_colour
from rectvis.model.errors import InputError
from rectvis.model.style import PLAIN

EXAMPLES = Path("/usr/share/doc/graphviz/examples/graphs")


def random_statements(rng, arrow, depth=0):
    def name():
        return rng.choice(["a", "B", '"a"', "1", "-.5", '"q\\"\\\\"', '"x" + "y"', "é", '"node"'])

    def attributes():
        pairs = (f"{rng.choice('stu')}={name()}{rng.choice(',; ')} " for _ in range(2))
        return f"[{''.join(pairs)}]"

    def operand():
        if depth < 2 and rng.random() < 0.25:
            start = rng.choice(["", "subgraph", "SubGraph s"])
            return f"{start} {{{random_statements(rng, arrow, depth + 1)}}}"
        return rng.choice([name(), name(), f"{name()}, {name()}"])

    def statement():
        if rng.random() < 0.3:
            return f"{rng.choice(['node', 'EDGE'])} {attributes()}"
        chain = f" {arrow} ".join(operand() for _ in range(rng.randint(1, 3)))
        return chain + rng.choice(["", attributes()])

    ends = ["; ", "\n", " // x\n", " /* } */ "]
    return "".join(statement() + rng.choice(ends) for _ in range(rng.randint(0, 4)))


def test_the_parser_agrees_with_graphviz_on_random_programs():
    for seed in range(300):
        rng = random.Random(seed)
        keyword, arrow = rng.choice([("graph", "--"), ("digraph", "->"), ("strict digraph", "->")])
        text = f"{keyword} {{ {random_statements(rng, arrow)} }}"
        ours, theirs = read(text), pygraphviz.AGraph(string=text)

        def values(attributes):
            return [attributes.get(key) or "" for key in "stu"]

        assert ours.vertices == theirs.nodes(), text
        for place, node in enumerate(theirs.nodes()):
            assert values(ours.vertex_attributes.get(place, {})) == values(node.attr), text
        edges = [(*e, values(ours.edge_attributes.get(i, {}))) for i, e in enumerate(ours.edges)]
        assert sorted(edges) == sorted((*e, values(e.attr)) for e in theirs.edges()), text


@pytest.mark.skipif(not (EXAMPLES.is_dir() and shutil.which("gc")), reason="needs graphviz-doc")
def test_graphviz_counts_as_many_nodes_and_edges_in_its_examples():
    for file in sorted(EXAMPLES.glob("*/*.gv")):
        (graph,) = read_graphs(file)
        counts = subprocess.run(["gc", file], capture_output=True, check=True).stdout.split()[:2]
        assert [len(graph.vertices), len(graph.ends)] == list(map(int, counts)), file


@pytest.mark.parametrize(
    ("attributes", "text"),
    [
        (r'label="\N of \G\lnext\l"', "v of G\nnext"),
        (r'label="a\\n &amp; R&D&copy \"q\""', 'a\\n & R&D&copy "q"'),
        ('label="<b>text</b>"', "<b>text</b>"),
        ("label=<<b>x</b> &lt; y<br/>z>", "x < y\nz"),
        ("label=<<table><tr><td>a</td> <td>b</td></tr><tr><td>c</td></tr></table>>", "a | b\nc"),
        (r'shape=record label="<f0> a|<f1> b\|c|"', "a | b|c"),
        (r'shape=Mrecord label="{Class|x\ly\l|f()}"', "Class\nx\ny\nf()"),
        ('label=""', ""),
        (r'label="\N"', None),
    ],
)
def test_labels_become_plain_text(attributes, text):
    assert read(f"graph G {{ v [{attributes}] }}").vertex_styles.get(0, PLAIN).label == text


def test_colours_are_those_that_graphviz_draws():
    colours = ["green", "Gray", "grey50", "gray90", "lightgoldenrod3", "navyblue", "/svg/green",
               "0.6,0.5,0.9", ".1 .2 .3", "#A0b1C2", "/x11/maroon", "red:blue",
               "/set312/11", "/dark25/2", "/blues9/9"]  # fmt: skip
    for colour in colours:
        theirs = pygraphviz.AGraph(string=f'graph {{ a [color="{colour}"] }}')
        node = json.loads(theirs.draw(format="json", prog="dot"))["objects"][0]
        drawn = bytes.fromhex(node["_draw_"][0]["color"][1:])
        ours = bytes.fromhex(graphviz_colour(colour)[1:])
        assert max(abs(a - b) for a, b in zip(drawn, ours, strict=True)) <= 1, colour


def test_looks_are_read():
    graph = read(r"""digraph {
        a [style="filled,rounded,dotted" color=red width=2 URL="/\N" fontcolor=blue fontsize=9]
        a -> b [label="\T to \H" penwidth=3]; a -> b [dir=back]; a -> b [dir=both arrowhead=none]
    }""")
    assert graph.vertex_styles[0] == PLAIN._replace(
        width=144, stroke="#ff0000", fill="#ff0000", text_colour="#0000ff", font_size=9,
        dash="dotted", rounded=True, link="/a",
    )  # fmt: skip
    assert graph.edge_styles[0] == PLAIN._replace(label="a to b", line_width=3)
    assert graph.edge_styles[1] == PLAIN._replace(source_arrow=True, target_arrow=False)
    assert graph.edge_styles[2] == graph.edge_styles[1]


def test_what_is_ignored_is_named_once():
    (warning,) = read('graph { node [image="x.png"] a -- b; c [shape=blob] }').warnings
    assert warning == "ignored in the input: images and the shape 'blob'"


def test_splines_take_in_their_arrow_tips():
    graph = read(TEXTS["a.dot"])
    assert route(graph, 0) == [[9, 0], [20, 5], [60, 5], [75, 0], [81, 0]]
    assert graph.sketch.is_control.tolist() == [False, True, True, False, False]
    assert graph.sketch.sizes.tolist() == [[18, 18]] * 4


def test_a_spline_in_parts_or_drawn_backwards_runs_from_its_source():
    graph = read("""digraph { a [pos="0,0"] b [pos="9,0"]
        a -> b [pos="s,9,0 8,0 8,0 5,0 5,0;e,0,0 4,0 4,0 1,0 1,0"] }""")
    assert [x for x, _ in route(graph, 0)] == [0, 1, 4, 5, 8, 9]


def test_graphviz_output_has_routes_from_box_to_box():
    text = "digraph { node [shape=box] a -> b -> c -> a; a -> c [dir=both]; b -> b }"
    graph = read(pygraphviz.AGraph(string=text).draw(None, "dot", "dot"))
    for edge, ends in enumerate(graph.ends):
        tips = np.array(route(graph, edge))[[0, -1]]
        beyond = abs(tips - graph.sketch.centres[ends]) - graph.sketch.sizes[ends] / 2
        assert (abs(beyond.max(axis=1)) < 3).all()


def test_positions_typed_in_inches_have_sizes_in_inches():
    graph = read('graph { node [width=.5 height=.5] a [pos="0,0!"] b [pos="1,2!"] }')
    assert graph.sketch.sizes.tolist() == [[0.5, 0.5]] * 2


def test_positions_for_only_some_nodes_are_said_and_ignored():
    graph = read('graph { a [pos="0,0"] a -- b }')
    assert graph.sketch is None
    assert "no position for 1 vertex of 2 (b)" in graph.warnings[0]


def test_the_real_twins_have_the_same_sketch_but_for_a_shift(data):
    for file in sorted((data / "gd-collection-dot").iterdir())[::8]:
        (dot,), (geg,) = read_graphs(file), read_graphs(data / "gd-collection" / f"{file.stem}.geg")
        shift = dot.sketch.centres[0] - geg.sketch.centres[0]
        assert np.array_equal(dot.ends, geg.ends)
        assert np.allclose(dot.sketch.route_points, geg.sketch.route_points + shift)
        assert not dot.sketch.sizes.any()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("graph {\n a -> b }", "line 2: expected -- between"),
        ("digraph {\n\n a -> }", "line 3: expected a node"),
        ('graph {\n a [label="x] }', 'line 2: this " is never closed'),
        ("graph { a [bold] }", "expected = after 'bold'"),
        ("graph { my-node }", "inside double quotes"),
        ("graph { a } }", "expected graph or digraph"),
    ],
)
def test_syntax_errors_name_the_line_and_print_nothing(text, said, capfd):
    with pytest.raises(InputError, match=said):
        read(text)
    assert capfd.readouterr() == ("", "")


def test_a_name_that_graphviz_splits_is_said():
    assert "'2nd' is two names" in read("graph { 2nd }").warnings[0]
