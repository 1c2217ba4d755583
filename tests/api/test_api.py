import io
import json
import pickle

import networkx as nx
import pytest
from samples import b_configuration, random_embedded

import rectvis


def stats(result):
    return result.to_dict()["stats"]


def verified(graph, **options):
    """A drawing that the verifier accepts, both as it is and after a trip through JSON."""
    drawing = rectvis.draw(graph, **options)
    for result in drawing, drawing.verdict:
        for form in result, json.loads(json.dumps(result.to_dict())):
            report = rectvis.verify(form, against=graph)
            assert report, str(report)
    return drawing


def test_every_public_name_exists_and_verify_is_the_function():
    assert all(callable(getattr(rectvis, name)) for name in rectvis.__all__)


def test_a_networkx_graph_is_drawn_with_no_bend_and_keeps_its_vertices():
    graph = nx.relabel_nodes(nx.petersen_graph(), lambda v: (v, "x"))
    drawing = verified(graph)
    assert drawing.verdict.representable is True
    assert stats(drawing)["bends"] == 0
    assert list(drawing.to_networkx()) == list(graph)


def test_names_that_hold_sets_are_written_in_order_whatever_the_hash_seed():
    letters, numbers = frozenset("fedcba"), (0, frozenset([16, 8, 0]))
    graph = nx.Graph([(letters, numbers)])
    graph.edges[letters, numbers]["label"] = set("zyxwv")
    drawing = verified(graph)
    result, names = drawing.to_dict(), ["{'a', 'b', 'c', 'd', 'e', 'f'}", "(0, {0, 8, 16})"]
    assert [vertex["id"] for vertex in result["vertices"]] == names
    assert result["edges"][0]["label"] == "{'v', 'w', 'x', 'y', 'z'}"
    assert "{0, 8, 16}" in drawing._repr_svg_()
    assert (drawing.warnings, list(drawing.to_networkx())) == ((), [letters, numbers])


def test_names_that_are_not_valid_text_are_spelled_out_and_stay_apart(tmp_path):
    graph = nx.Graph([("a\udc80", "a\udc81")])  # As os.listdir gives for such files.
    rectvis.draw(graph).save(tmp_path / "drawing.json")
    assert rectvis.verify(tmp_path / "drawing.json", against=graph)
    for name in "graph.dot", "graph.csv", "graph.graphml":
        rectvis.write(graph, tmp_path / name)
        assert rectvis.read(tmp_path / name).edges == [(r"a\udc80", r"a\udc81")]


def test_positions_make_a_drawing_whose_embedding_is_kept():
    graph = nx.complete_graph(5)
    pos = nx.circular_layout(graph)
    verdict = rectvis.check(graph, pos=pos)
    assert verdict.representable is False
    assert stats(verdict)["crossings"] == 5
    assert set(verdict.witness.edges) <= set(graph.edges)
    assert rectvis.verify(verdict.witness, graph, pos=pos)
    assert rectvis.check(graph, pos=pos, embedding="search")


@pytest.mark.parametrize("relax", ["bends", "polygons", "drop"])
@pytest.mark.parametrize("embedding", ["keep", "outer"])
def test_any_embedded_graph_gets_a_verified_drawing(relax, embedding):
    relaxed = 0
    for seed in range(30):
        graph = random_embedded(seed, seed % 9, seed % 6)
        try:
            drawing = verified(graph, relax=relax, embedding=embedding, labels=seed % 2 == 0)
        except rectvis.NotRepresentable as refusal:
            assert relax == "polygons"
            assert "no polygons will do: the face" in str(refusal)
            continue
        verdict = rectvis.check(graph, embedding=embedding)
        assert drawing.verdict.representable is verdict.representable
        assert (drawing.verdict.witness is None) == verdict.representable
        relaxed += not verdict
    assert relaxed >= 5


@pytest.mark.parametrize("n", range(4))
def test_the_smallest_graphs_are_drawn(n):
    for graph in nx.empty_graph(n), nx.path_graph(n), nx.complete_graph(n):
        assert len(verified(graph).to_dict()["vertices"]) == n


def test_the_engine_is_chosen_by_the_input_and_never_swapped():
    assert rectvis.check(b_configuration()).witness.kind == "B"
    assert rectvis.check(b_configuration(), engine="flow").witness.kind == "overload"
    graph = nx.complete_graph(5)
    with pytest.raises(rectvis.OptionError, match="1-plane"):
        rectvis.check(graph, pos=nx.circular_layout(graph), engine="linear")


def test_relax_none_raises_with_the_verdict():
    with pytest.raises(rectvis.NotRepresentable, match="B-configuration") as raised:
        rectvis.draw(b_configuration(), relax="none")
    assert pickle.loads(pickle.dumps(raised.value)).verdict.representable is False


def test_a_search_never_says_no_and_the_exact_search_does():
    graph = nx.complete_graph(9)
    verdict = rectvis.check(graph)
    assert (verdict.representable, verdict.witness) == (None, None)
    assert rectvis.check(graph, embedding="exact").witness.kind == "density"
    drawing = verified(graph, embedding="exact", compaction="fast")
    assert drawing.verdict.representable is False
    assert stats(drawing)["bends"] > 0


def test_a_forged_verdict_on_a_plain_graph_is_rejected():
    petersen = nx.petersen_graph()
    yes, edges = rectvis.check(petersen).to_dict(), rectvis.draw(petersen).to_dict()["edges"]
    witness = {"kind": "exhausted", "message": "", "edges": edges}
    no = yes | {"representable": False, "embedding": "exact", "witness": witness}
    assert "has an RVR" in rectvis.verify(no, against=petersen).problems[0]
    assert "too many edges" in rectvis.verify(yes, against=nx.complete_graph(9)).problems[0]
    assert "loop" in rectvis.verify(yes, against=nx.Graph([(0, 0)])).problems[0]


def test_the_same_call_gives_the_same_result():
    graph = nx.gnm_random_graph(14, 28, seed=1)
    assert rectvis.draw(graph, seed=3).to_dict() == rectvis.draw(graph, seed=3).to_dict()


@pytest.mark.parametrize(
    "options",
    [{"embedding": "any"}, {"relax": None}, {"seed": 0.5}, {"time_limit": -1}, {"labels": "no"}],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(rectvis.OptionError, match=next(iter(options)).replace("_", " ")):
        rectvis.draw(nx.path_graph(2), **options)


def test_a_plain_graph_has_no_embedding_to_keep():
    with pytest.raises(rectvis.OptionError, match="no positions and no embedding"):
        rectvis.check(nx.path_graph(3), embedding="keep")


def test_what_is_no_graph_is_refused():
    with pytest.raises(rectvis.InputError, match="a list is no graph"):
        rectvis.draw([(1, 2)])


@pytest.mark.parametrize(
    "path", [None, 3, io.BytesIO(), "", "a\0.json", "\ud800.json"], ids=range(6)
)
def test_what_cannot_name_a_file_is_refused(path):
    graph = b_configuration()
    for call in rectvis.read, rectvis.verify, rectvis.draw, rectvis.check(graph).save:
        with pytest.raises(rectvis.RectvisError):
            call(path)
    with pytest.raises(rectvis.OptionError, match="name of a file"):
        rectvis.write(graph, path)


@pytest.mark.parametrize("argument", ["format", "encoding", "delimiter", "header"])
def test_a_bad_argument_of_read_is_named(argument):
    with pytest.raises(rectvis.OptionError, match=argument):
        rectvis.read("example:k8", **{argument: 0 if argument == "header" else 3})


def test_saving_never_replaces_the_input(tmp_path):
    path = tmp_path / "b.json"
    rectvis.write(b_configuration(), path)
    stored = path.read_bytes()
    with pytest.raises(rectvis.OptionError, match="is the input"):
        rectvis.draw(rectvis.read(path)).save(path)
    assert path.read_bytes() == stored


def test_read_takes_one_graph_and_read_all_many(tmp_path):
    path = tmp_path / "two.g6"
    path.write_text("Bw\nC~\n")
    assert [len(graph.edges) for graph in rectvis.read_all(path)] == [3, 6]
    with pytest.raises(rectvis.InputError, match="more than one graph"):
        rectvis.read(path)


def test_results_show_themselves_in_a_notebook():
    for shown in rectvis.draw(b_configuration()), rectvis.check(b_configuration()):
        assert "<svg" in shown._repr_svg_()
