from pathlib import Path

import networkx as nx
import pytest
from format_samples import read

import rectvis
from rectvis.model.errors import InputError

CASES = Path(__file__).parents[1] / "cases"


def require_as_networkx_reads(graph, path, kind):
    theirs = getattr(nx, f"read_{kind}")(path)
    assert graph.vertices == list(theirs)
    ours = nx.MultiGraph()
    ours.add_edges_from((*e, graph.edge_attributes.get(i, {})) for i, e in enumerate(graph.edges))
    assert nx.utils.edges_equal(ours.edges(data=True), theirs.edges(data=True))


@pytest.mark.parametrize("name", ["tri.adjlist", "path.multiline_adjlist"])
def test_the_cases_read_as_in_networkx(name):
    require_as_networkx_reads(rectvis.read(CASES / name), CASES / name, name.partition(".")[2])


@pytest.mark.parametrize("kind", ["adjlist", "multiline_adjlist"])
@pytest.mark.parametrize("seed", range(8))
def test_what_networkx_writes_reads_as_in_networkx_whatever_its_name(kind, seed, tmp_path):
    made = nx.gnm_random_graph(7, 2 * seed, seed=seed, directed=seed % 2)
    nx.set_edge_attributes(made, 2.5, "weight")
    getattr(nx, f"write_{kind}")(made, tmp_path / "graph.txt")
    require_as_networkx_reads(rectvis.read(tmp_path / "graph.txt"), tmp_path / "graph.txt", kind)


def test_merged_edges_are_said_unless_every_edge_is_listed_from_both_ends():
    assert read("a b c\nb a\nc a\n", "adjlist").warnings == ()
    assert "read as one" in read("a b c\nb a\n", "adjlist").warnings[0]


def test_a_colour_in_a_dictionary_begins_no_comment():
    graph = read("a 1 # a comment\nb {'color': '#ff0000'}\n", "multiline_adjlist")
    assert graph.edge_styles[0].stroke == "#ff0000"


@pytest.mark.parametrize(
    ("text", "said"),
    [("a b\n", "line 1.*degree"), ("a 2\nb {}\n", "cut short"), ("a 2\nb {}\nb 0\n", "line 3")],
)
def test_a_wrong_degree_is_named(text, said):
    with pytest.raises(InputError, match=said):
        read(text, "multiline_adjlist")
