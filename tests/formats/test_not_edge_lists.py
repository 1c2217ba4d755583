"""The reader of edge lists takes what is one, in all its habits, and nothing else."""

import io
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from format_samples import read

import rectvis
from rectvis.model.errors import InputError

CASES = Path(__file__).parents[1] / "cases"


@pytest.mark.parametrize(
    ("name", "said"),
    [("labelled.d2", "D2"), ("two-boxes.drawio", "draw.io"), ("matrix-savetxt.txt", "matrix")],
)
def test_a_known_language_is_refused_by_name_with_or_without_its_extension(name, said):
    with pytest.raises(InputError, match=said):
        rectvis.read(CASES / name)
    with pytest.raises(InputError, match=said):
        read((CASES / name).read_bytes())


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("' A comment\n@startuml\nAlice -> Bob\n@enduml\n", "PlantUML"),
        ("direction: right\na -> b\n", "D2"),
        ("db.shape: cylinder\n", "D2"),
        ("\\begin{tikzpicture}\n", "TikZ"),
        ("LEDA.GRAPH\nvoid\nvoid\n", "LEDA"),
        ("((a,b),c);\n", "Newick"),
        ("sequenceDiagram\nAlice ->> Bob\n", "Mermaid sequenceDiagram"),
        ("A[Start] --> B{Ready}\n", "Mermaid flowchart without"),
        ("pie title Pets\n", "Mermaid pie"),
    ],
)
def test_other_languages_are_told_by_their_content(text, said):
    with pytest.raises(InputError, match=said):
        read(text)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a b\nb c\nthis is not an edge at all\n", 3),
        ("Dear Ann,\nthank you\n", 1),
        ("Buy milk\nThen go home.\n", 2),
        ("a,b\nb,c\nIt rained, so we stayed in all day and read.\n", 3),
        ("name: shop\nport: 80\n", 1),
        ("[server]\nport = 80\n", 1),
        ("import os\nx = 1\n", 2),
        ("def main():\n    return 1\n", 1),
        ("a -> b;\nb -> c;\n", 1),
        ("a -> b\nb -> c [color=red]\n", 2),
        ("- apples\n- pears\n", 1),
        ("<p>one two</p>\n", 1),
        ("0 1 2 3\n1 2\n2 3\n3\n", 1),
    ],
)
def test_other_text_is_refused_with_the_line_that_does_not_fit(text, line):
    with pytest.raises(InputError, match=f"line {line}, .* does not fit an edge list"):
        read(text)


def test_a_few_odd_names_among_many_are_names():
    assert len(read("main a\na b\nb c\nc d\nd <init>\n").edges) == 5


def test_odd_names_are_read_once_the_format_is_named(tmp_path):
    (tmp_path / "odd.edgelist").write_text("loop: =\n= end;\n")
    edges = [("loop:", "="), ("=", "end;")]
    assert rectvis.read(tmp_path / "odd.edgelist").edges == edges
    assert read("loop: =\n= end;\n", "edgelist").edges == edges


@pytest.mark.parametrize(
    "text",
    [
        "1 2 1 1300000\n3 4 1 1300001\n",
        "a b red thick\nb c blue thin\n",
        "* +\n+ f(x)\n",
        "classDiagram shape\n",
        "api-beta db\n",
    ],
)
def test_further_columns_and_unusual_names_still_fit(text):
    assert read(text).edges == [tuple(line.split()[:2]) for line in text.splitlines()]


@pytest.mark.parametrize("size", [3, 4, 7])
@pytest.mark.parametrize("spelling", ["%d", "%.1f", "%.18e"])
@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_matrices_from_numpy_are_refused(size, spelling, delimiter):
    ring = nx.to_numpy_array(nx.cycle_graph(size, nx.DiGraph))
    for matrix in ring, 7 * ring:
        for header in "", delimiter.join("abcdefg"[:size]):
            np.savetxt(
                file := io.StringIO(), matrix, spelling, delimiter, header=header, comments=""
            )
            with pytest.raises(InputError, match="adjacency matrix"):
                read(file.getvalue())


@pytest.mark.parametrize(
    ("name", "edges"),
    [
        ("arrow-spaces.txt", [("Oslo", "New York"), ("Oslo", "New Delhi")]),
        ("arrows.txt", [("b", "a"), ("b", "c")]),
        ("type-upper.csv", [("a", "b"), ("b", "c")]),
    ],
)
def test_directed_cases(name, edges):
    graph = rectvis.read(CASES / name)
    assert (graph.edges, graph.directed, graph.warnings) == (edges, True, ())


def test_an_arrow_with_two_heads_keeps_both():
    styles = rectvis.read(CASES / "arrows.txt").edge_styles
    assert {edge: style.source_arrow for edge, style in styles.items()} == {1: True}


@pytest.mark.parametrize(
    ("text", "edges", "attributes"),
    [
        ("New York -> San Luis Potosí 5\n", [("New York", "San Luis Potosí")], {0: {"weight": 5}}),
        ("Step 1 -> Step 2\n", [("Step 1", "Step 2")], {}),
        ("a->b\nc<-b\n", [("a", "b"), ("b", "c")], {}),
        ("a -> b x\nb -> c y\n", [("a", "b"), ("b", "c")], {0: {"label": "x"}, 1: {"label": "y"}}),
        ('a -> b "goes to"\n', [("a", "b")], {0: {"label": "goes to"}}),
        ("Bank -> Bank of Peru\n", [("Bank", "Bank of Peru")], {}),
    ],
)
def test_words_round_an_arrow_are_names_but_for_a_third_column(text, edges, attributes):
    graph = read(text)
    assert (graph.edges, graph.edge_attributes) == (edges, attributes)


def test_several_targets_on_a_line_are_not_taken_for_one_name():
    with pytest.raises(InputError, match="line 1 joins several"):
        read("a -> b, c\nb -> d\nc -> d\n")


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|", " "])
def test_networkx_dictionaries_may_hold_the_delimiter(delimiter):
    data = {"label": 'a, "b"; c|d', "weight": 2, "more": {"x": 1}}
    made = nx.Graph([("Oslo", "Lima", data), ("Lima", "Rome", {})])
    graph = read("\n".join(nx.generate_edgelist(made, delimiter)), "csv")
    assert (graph.edges, graph.edge_attributes) == (list(made.edges), {0: data})
    assert rectvis.read(CASES / "nx-comma.csv").edge_styles[0].label == "flight"


def test_commas_within_names_are_not_taken_for_the_delimiter():
    graph = rectvis.read(CASES / "semicolon-names.csv")
    assert (graph.vertices, len(graph.edges)) == (["Smith, Ann", "Doe, Jo", "Lee, Bo"], 3)
    assert read("a, b, x;y\nb, c, x;z\n", "csv").edges == [("a", "b"), ("b", "c")]
    with pytest.raises(InputError, match="--delimiter"):
        read("Smith,Ann;Doe,Jo\n", "csv")


def test_a_header_that_could_be_an_edge_is_said():
    assert "--no-header" in rectvis.read(CASES / "uv.txt").warnings[0]
    assert read("u v\n1 2\n").warnings == ()


def test_a_weighted_triangle_is_no_matrix():
    graph = rectvis.read(CASES / "weighted-triangle.txt")
    assert graph.edges == [("0", "1"), ("1", "2"), ("2", "0")]
    assert [data["weight"] for data in graph.edge_attributes.values()] == [2, 5, 3]
