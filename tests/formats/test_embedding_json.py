import json
from dataclasses import replace

import pytest
from format_samples import B_CONFIGURATION, TEXTS, read, read_all, summary
from samples import b_configuration, random_embedded

from rectvis.formats import graph_bytes
from rectvis.model.embedding import faces_of
from rectvis.model.errors import InputError
from rectvis.model.style import Style


def changed(**keys):
    return json.dumps(B_CONFIGURATION | keys)


def with_lists(**lists):
    return changed(rotation=B_CONFIGURATION["rotation"] | lists)


def test_the_hand_typed_form_is_the_b_configuration():
    assert summary(read(changed())) == summary(b_configuration())


def test_any_embedding_survives_writing_and_reading(both_kernel_paths):
    graphs = [random_embedded(seed, seed % 9, seed % 11, keep=0.75) for seed in range(300)]
    data = b"".join(graph_bytes(graph, "embedding") for graph in graphs)
    for feature in b'"back"', b'"inside"', b'"leaves"', b'"outer":[[':
        assert feature in data
    for graph, again in zip(graphs, read_all(data), strict=True):
        assert summary(again)[-1] == summary(graph)[-1]
        assert again.vertices == list(map(str, graph.vertices))


def test_labels_styles_attributes_and_directions_survive():
    style = Style("a:\nb", 9.0, 8.0, "#010203", "#04050607", "#080910", 7.0, 2.0, "dashed", True,
                  True, False, "https://example.org", "tip")  # fmt: skip
    graph = replace(
        read(TEXTS["embedding.json"]),
        directed=True,
        vertex_styles={1: style},
        edge_styles={2: style},
        edge_attributes={4: {"weight": 2}},
    )
    assert summary(read(graph_bytes(graph, "embedding"))) == summary(graph)


def test_names_that_read_alike_or_like_crossings_stay_apart():
    graph = replace(b_configuration(), vertices=[1, "1", "x0", "xx0"])
    assert read(graph_bytes(graph, "embedding")).vertices == ["1#2", "1", "x0", "xx0"]


def test_numbers_name_the_keys_that_spell_them():
    graph = read(changed(rotation={"1": [2], "2": [1]}, crossings=[], outer=[1, 2]))
    assert graph.edges == [("1", "2")]


def test_a_loop_has_a_face_on_each_side():
    def outer_length(dart):
        rotation = {"a": [["a", 0], "b", ["a", 0]], "b": ["a"]}
        embedding = read(changed(rotation=rotation, crossings=[], outer=dart)).embedding
        face = faces_of(embedding).of_dart
        return (face == face[embedding.outer[0]]).sum()

    # The angle on a dart's left comes just before it in the list, so b is left of the second.
    assert (outer_length(["a", "a", 0]), outer_length(["a", "a", 0, "back"])) == (1, 3)


def test_a_missing_outer_face_is_said():
    assert "longest face" in read(changed(outer=[])).warnings[0]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (changed(version=2), "version 2.*upgrade"),
        (changed(version="1"), '"version": 1'),
        (changed(crossing=[]), 'did you mean "crossings"'),
        (changed(crossings=["q"]), "crossing q has no list"),
        (changed(crossings=["a"]), "crossing a has 2 neighbours"),
        (changed(outer=["a", "c"]), "not a line"),
        (changed(outer=[["a", "p"], ["p", "a"]]), "two outer faces"),
        (changed(inside={"c": ["p", "a"]}), "inside itself"),
        (changed(edges=[["a", "c"], ["b", "d"]]), 'has 0 edge.* a and b, but "rotation" has 1'),
        (changed(edges=[["a", "p"], ["b", "d"], ["a", "b"]]), "crossing|between a and"),
        (changed(edges=[{"source": "a", "target": "b", "leaves": ["a", "p"]}]), "not lead a to b"),
        (changed(vertices={"a": {"lable": "x"}}), 'did you mean "label"'),
        (changed(vertices={"a": {"width": -1}}), "a length"),
        (changed(vertices={"p": {}}), "is a crossing"),
        (with_lists(c=["p", "z"]), "rotation of c names 'z'"),
        (with_lists(c="p"), "rotation of c must be a list"),
        (with_lists(c=["p", "d"]), "c lists d as a neighbour, but d does not list c"),
        (with_lists(c=["p", "c"]), "c lists itself only once"),
        (with_lists(c=["p", "d", "d"], d=["p", "c", "c"]), "its own tag"),
        (with_lists(c=["p", ["d", 1]], d=["p", ["c", 2]]), "same tag"),
        (with_lists(a=["p", "c", "b"], c=["p", "a"], b=["a", "d", "p"], d=["p", "b"]), "Euler"),
        (changed().replace('"c":', '"d": [], "c":'), "'d' is given twice"),
    ],
)
def test_a_fault_is_refused_by_name(text, said):
    with pytest.raises(InputError, match=said):
        read(text)
