import copy
import json
import random
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from audits import box, drawn, problems, typed, varied_graphs, verdict
from samples import b_configuration, plain

import rectvis
from rectvis.compact.rac import to_rac
from rectvis.formats.result import from_dict, rows, to_dict, to_json
from rectvis.model.errors import InputError
from rectvis.model.style import Style
from rectvis.verifier import verify_result


def two_boxes():
    return typed({"a": box(0, 0, 2, 2), "b": box(3, 0, 5, 2)}, [("ab", [[2, 1], [3, 1]])])


def test_a_typed_result_is_written_back_with_one_more_field():
    assert not problems(two_boxes())
    assert to_dict(from_dict(two_boxes())) == two_boxes() | {"embedding": "keep"}


def test_a_verdict_has_no_coordinates():
    data = verdict(b_configuration())
    assert not data.keys() & {"vertices", "edges", "dropped"}
    assert data["stats"] == {"crossings": 1}


def test_results_survive_their_files():
    for number, graph in enumerate(varied_graphs(36)):
        result = drawn(graph, relax=("bends", "polygons", "drop", "none")[number // 2 % 4])
        assert json.loads(to_json(result)) == to_dict(result)
        assert to_json(from_dict(json.loads(to_json(result)))) == to_json(result)


def test_long_lists_are_written_whole():
    graph = plain([(i, i + 1) for i in range(600)])
    data = to_dict(drawn(graph))
    assert [edge["index"] for edge in data["edges"]] == list(range(600))
    assert not problems(data, graph)


def test_names_that_print_alike_get_distinct_ids():
    graph = replace(b_configuration(), vertices=[1, "1", "1#2", (1, 2)])
    data = to_dict(drawn(graph))
    assert [vertex["id"] for vertex in data["vertices"]] == ["1#3", "1", "1#2", "(1, 2)"]
    assert not problems(data, graph)


def test_labels_are_stored_with_their_boxes():
    text = {0: Style(label='Ж "x"\n図')}
    graph = replace(b_configuration(), vertex_styles=text, edge_styles=text)
    data = json.loads(to_json(drawn(graph, labels=True)))
    assert data["vertices"][0]["label"] == data["edges"][0]["label"] == text[0].label
    assert len(data["edges"][0]["label_box"]) == 4
    assert not problems(data, graph)
    assert "label" not in to_json(drawn(graph)).decode()


def changed(data, path, value):
    data = inner = copy.deepcopy(data)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return data


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], "rectvis-embedding", "`format` must be"),
        (["version"], 2, "version 2"),
        (["representable"], "yes", "`representable` must be"),
        (["vertices"], None, "`vertices` must be a list"),
        (["vertices", 1], 7, r"`vertices\[1\]` must be an object"),
        (["vertices", 1, "id"], 7, r"`vertices\[1\].id` must be a string"),
        (["edges", 0, "points"], None, r"`edges\[0\].points` must be a list"),
        (["witness"], {"kind": "X"}, "`witness.kind` must be one of B, W"),
    ],
)
def test_what_is_no_result_is_refused_with_the_place(path, value, message):
    with pytest.raises(InputError, match=message):
        from_dict(changed(two_boxes(), path, value))


@pytest.mark.parametrize(
    ("path", "value", "problem"),
    [
        (["vertices", 0, "outline", 0, 0], 0.5, "the outline of a has [0.5, 0]"),
        (["vertices", 0, "outline", 0, 0], False, "the outline of a has [False, 0]"),
        (["edges", 0, "points", 0, 0], 10**30, "edge 0 has"),
        (["edges", 0, "points", 0, 0], float("nan"), "edge 0 has"),
        (["edges", 0, "points"], [], "fewer than 2 points"),
        (["edges", 0, "index"], 1, "edge 0 is neither drawn nor dropped"),
        (["edges", 0, "target"], "c", "ends at c, which is no vertex"),
        (["vertices", 1, "id"], "a", "vertex a is listed twice"),
        (["dropped"], [{"index": 0, "source": "a", "target": "b"}], "edge 0 is listed 2 times"),
    ],
)
def test_a_wrong_result_fails_verification(path, value, problem):
    assert problem in problems(changed(two_boxes(), path, value))


def _paths(value, path=()):
    items = value.items() if isinstance(value, dict) else enumerate(value)
    for key, inner in items:
        yield (*path, key)
        if isinstance(inner, dict | list):
            yield from _paths(inner, (*path, key))


def test_no_change_of_a_value_ends_in_a_traceback():
    rng, graph = random.Random(0), b_configuration()
    values = [None, True, -1, 0, 1, 2, 3, 5, 9, 2**31, 2**70, 1.5, "", "a", "rac", [], [[]], {}]
    originals = [
        verdict(graph),
        to_dict(drawn(graph, relax="polygons")),
        to_dict(to_rac(drawn(graph, relax="drop"))),
    ]
    outcomes = set()
    for data in originals:
        for path in _paths(data):
            for value in rng.sample(values, 5):
                try:
                    outcomes.add(bool(verify_result(from_dict(changed(data, path, value)), graph)))
                except InputError:
                    outcomes.add(None)
    assert outcomes == {True, False, None}


@pytest.mark.parametrize("rows_at_a_time", [1, 3, 1000])
def test_the_text_is_the_dict_whatever_the_names(rows_at_a_time, monkeypatch, both_kernel_paths):
    monkeypatch.setattr(rows, "_AT_A_TIME", rows_at_a_time)
    result = drawn(rectvis.generate("b", 4), relax="drop")
    names = ['"', "\\", '\\",', "é\n\ud800"]
    styles = {1: Style('},{"i'), 2: Style("ü")}
    graph = replace(result.graph, vertices=names, vertex_styles=styles, edge_styles=styles)
    far = result.layout.route_points.astype(np.int64) * 10**14 - 10**15
    layout = result.layout._replace(route_points=far)
    result = replace(result, graph=graph, layout=layout, labels=True)
    assert json.loads(to_json(result)) == to_dict(result)


def test_a_small_result_is_written_without_the_verifier_or_any_heavy_library(tmp_path):
    code = (
        "import rectvis, sys;"
        "rectvis.draw(rectvis.from_arrays([[0, 1]], [[0, 0], [1, 1]])).save(sys.argv[1]);"
        "print(*sys.modules)"
    )
    command = [sys.executable, "-c", code, tmp_path / "result.json"]
    loaded = set(subprocess.check_output(command, text=True).split())
    assert "rectvis.formats.result.write" in loaded
    assert not loaded & {"rectvis.verifier", "scipy", "shapely", "networkx", "numba"}
