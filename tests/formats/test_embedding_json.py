import json
import random
import re
from dataclasses import replace

import numpy as np
import pytest
from format_samples import B_CONFIGURATION, RICH_DOT, TEXTS, read, read_all, summary
from samples import b_configuration, random_embedded

from rectvis import draw, generate, write
from rectvis.embed.sketch import embed_sketch
from rectvis.formats import graph_bytes, read_graphs
from rectvis.formats.embedding.looks import STYLE_KEYS, written
from rectvis.formats.embedding.read import read_large
from rectvis.model.embedding import faces_of
from rectvis.model.errors import InputError
from rectvis.model.sketch import straight_lines
from rectvis.model.style import Style
from rectvis.support.kernel import kernels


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


def test_all_looks_and_structure_survive():
    graph = embed_sketch(read(RICH_DOT))
    again = read(graph_bytes(graph, "embedding"))
    assert summary(again)[:4] == summary(graph)[:4]
    assert (again.style, again.structure, again.warnings) == (graph.style, graph.structure, ())
    styles = [*graph.vertex_styles.values(), *graph.edge_styles.values(), graph.style]
    used = {key for style in styles for key in written(style)}
    assert used == STYLE_KEYS.keys() == set(Style._fields)


def test_the_looks_and_structure_of_real_diagrams_survive(data):
    for file in sorted((data / "diagrams").glob("*/*"))[::4]:
        try:
            (graph,) = read_graphs(file)
        except InputError:
            continue  # A kind of Mermaid diagram that is not drawn.
        centres = np.random.default_rng(0).random((len(graph.vertices), 2))
        if len(graph.ends) < 40:
            graph = embed_sketch(replace(graph, sketch=straight_lines(centres, len(graph.ends))))
            again = read(graph_bytes(graph, "embedding"))
            assert summary(again)[:4] == summary(graph)[:4], file
            assert (again.style, again.structure) == (graph.style, graph.structure), file


def cell(row, column, **more):
    return {"content": {"lines": []}, "row": row, "column": column, **more}


@pytest.mark.parametrize(
    ("looks", "said"),
    [
        ({"shape": "blob"}, '"shape" of vertex a must be a shape'),
        ({"source_head": "x"}, "an arrowhead"),
        ({"margin": [1]}, "a list of 2"),
        ({"peripheries": True}, "a whole number"),
        ({"paint": {"kind": "wedged", "colours": ["red", "blue"]}}, "a share for each"),
        ({"rich_label": {"line": []}}, 'an object with "lines" or'),
        ({"rich_label": {"lines": [{"runs": [{}]}]}}, 'item 1 of "runs" .* has no "text"'),
        ({"rich_label": {"cells": [cell(0, 5)]}}, "where no cell starts"),
        ({"rich_label": {"cells": [cell(0, 1), cell(0, 0)]}}, "reading order"),
        ({"rich_label": {"cells": [cell(0, 0, row_span=2), cell(1, 0)]}}, "cell 2 .* overlaps"),
        ({"rich_label": json.loads('{"parts": [' * 200 + "]}" * 200)}, "50 levels"),
        ({"ordering": "up"}, '"out" or "in"'),
    ],
)
def test_bad_looks_are_refused_by_name(looks, said):
    with pytest.raises(InputError, match=said):
        read(changed(vertices={"a": looks}))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"direction": "LR"}, '"down", "up", "left" or "right"'),
        ({"clusters": [{"id": "k"}, {"id": "k"}]}, "two clusters with the id 'k'"),
        ({"clusters": [{"id": "k", "parent": "k"}]}, "listed before"),
        ({"clusters": [{"id": i, "vertices": ["a"]} for i in "kl"]}, "a is in two clusters"),
        ({"clusters": [{"id": "k", "vertices": ["a"], "box": [1, 0, 0, 1]}]}, "left, bottom"),
        ({"rows": [{"vertices": ["p"]}]}, "is a crossing"),
        ({"clusters": [{"id": "k", "vertices": ["b"]}],
          "edges": [{"source": "a", "target": "b", "source_cluster": "k"}]}, "round its source"),
    ],
)  # fmt: skip
def test_bad_structure_is_refused_by_name(keys, said):
    with pytest.raises(InputError, match=said):
        read(changed(**keys))


def test_the_scanner_for_large_files_reads_as_the_parser_does(both_kernel_paths):
    rng, scanned = random.Random(0), 0
    for seed in range(60):
        graph = (
            generate("delaunay", 5 + seed % 20, seed=seed)
            if seed % 4
            else random_embedded(seed, 6, 5)
        )
        stem = rng.choice(["", "v", "é", "a rather long name ", "12345678"])
        graph = replace(graph, vertices=[f"{stem}{v}" for v in range(len(graph.vertices))])
        data = json.loads(graph_bytes(graph, "embedding"))
        data["rotation"] = dict(rng.sample(list(data["rotation"].items()), len(data["rotation"])))
        data["comment"] = {"edges": ['"]}', {"rotation": 1}]}
        data = dict(rng.sample(list(data.items()), len(data)))
        text = json.dumps(data, indent=rng.choice([None, 1]), ensure_ascii=False)
        if seed % 3 == 0:
            text = re.sub(r'"(\d{1,9})"(?!:)', r"\1", text)
        if quick := read_large(text.encode()):
            scanned += 1
            assert summary(quick) == summary(read(text))
    assert scanned >= 45


def miswired(data, rng):
    """Valid JSON, with a name or two in its lists changed, moved, added or taken away."""
    names = list(data["rotation"])
    for _ in range(rng.randrange(3)):
        edges = data["edges"]
        some = rng.choice([*data["rotation"].values(), *edges, edges])
        if some is edges:
            edges[rng.randrange(len(edges))] = rng.sample(rng.choice(edges)[:2] * 2, 2)
        elif some:
            name, place = rng.choice(some + rng.sample(names, 1)), rng.randrange(len(some))
            some[place : place + rng.randrange(2)] = [name] * rng.choice([0, 1, 1, 1])
    return json.dumps(data)


def test_the_scanner_names_a_wrong_connection_as_the_parser_does(both_kernel_paths):
    def outcome(reader, text):
        try:
            graph = reader(text.encode())
        except InputError as error:
            return str(error).removeprefix("standard input: ")
        return graph and summary(graph)

    rng, refused = random.Random(0), 0
    whole = [
        graph_bytes(generate("delaunay", 5 + seed, seed=seed), "embedding") for seed in range(8)
    ]
    for _ in range(300):
        text = miswired(json.loads(rng.choice(whole)), rng)
        if quick := outcome(read_large, text):
            assert quick == outcome(read, text), text
            refused += isinstance(quick, str)
    assert refused >= 100


@pytest.mark.parametrize("end", ['"a}', '"a} ', '"a":["b"}', '"a":["b"]}', '"a":[],}', '"a":[1'])
def test_the_scanner_stays_within_a_file_that_is_cut_short(end):
    with kernels("python"):  # So that a step out of bounds is an error.
        assert read_large(b'{"rotation":{' + end.encode()) is None


def test_the_scanner_tells_many_names_apart_and_notices_one_given_twice():
    graph = generate("delaunay", 3000, seed=1)
    text = graph_bytes(graph, "embedding")
    assert summary(read_large(text)) == summary(read(text))
    assert read_large(text.replace(b'"2999":', b'"5":[],"2999":')) is None


SKETCHED_CLUSTERS = """graph {
    a [pos="27,109"]; c [pos="27,48"]
    subgraph cluster_a { bb="82,91,152,166"; label=A; b [pos="117,117"] }
    subgraph cluster_b { bb="82,8,152,83"; label=B; d [pos="117,34"] }
    a -- b [pos="54,111 65,122 78,123 90,114"]; a -- d; b -- c; c -- d
}"""


def test_a_sketch_with_clusters_is_drawn_alike_after_writing_and_reading(tmp_path):
    graph = read(SKETCHED_CLUSTERS)
    write(graph, tmp_path / "graph.json")
    (again,) = read_graphs(tmp_path / "graph.json")
    assert again.structure == graph.structure and again.structure.clusters[0].box
    assert summary(again)[:-1] == summary(graph)[:-1] and again.sketch.is_control.any()
    assert draw(again).to_dict() == draw(graph).to_dict()


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"vertices": [[0, 0, 0, 0]]}, '"vertices" of "sketch" must be a list of 4'),
        ({"vertices": [[0, 0, -1, 0]] * 4}, "item 1 .* no negative size"),
        ({"vertices": [[0, "0", 0, 0]] * 4}, "x, y, width, height"),
        ({"vertices": [[0, 1e300, 0, 0]] * 4}, "past the limit"),
        ({"routes": [[], [], 0]}, 'item 3 of "routes" of "sketch" must be a list'),
        ({"routes": [[], [[0] * 6], []]}, "a step of item 2"),
        ({"route": []}, 'did you mean "routes"'),
    ],
)
def test_a_bad_sketch_is_refused_by_name(keys, said):
    sketch = {"vertices": [[0, 0, 0, 0]] * 4, "routes": [[]] * 3}
    with pytest.raises(InputError, match=said):
        read(changed(sketch=sketch | keys))
