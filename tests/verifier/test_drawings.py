import copy
import random
from dataclasses import replace

import numpy as np
import pytest
from audits import (
    box,
    drawn,
    painted_crossings,
    points_of,
    problems,
    remeasured,
    typed,
    varied_graphs,
)
from samples import as_graph, b_configuration, from_rotation, plain, random_embedded

import rectvis
from rectvis.formats.result import from_dict, to_dict
from rectvis.model.embedding import faces_of
from rectvis.model.errors import LimitError
from rectvis.model.regions import regions_of, with_outside
from rectvis.support.kernel import kernels
from rectvis.verifier import recover, verify_result
from rectvis.verifier.boxes import topology_of_boxes
from rectvis.verifier.report import Unsound

A, B = box(0, 0, 2, 2), box(6, 0, 8, 2)
AB = "ab", [[2, 1], [6, 1]]
CROSS = {"a": box(0, 3, 2, 5), "b": box(6, 3, 8, 5), "c": box(3, 0, 5, 2), "d": box(3, 6, 5, 8)}
CROSS_EDGES = [("ab", [[2, 4], [6, 4]]), ("cd", [[4, 2], [4, 6]])]


def test_drawings_of_any_embedded_graph_are_accepted(both_kernel_paths):
    for graph in varied_graphs(40):
        with kernels("python"):
            result = drawn(graph, engine="flow")
        report = verify_result(result, graph)
        assert report, report
        assert painted_crossings(to_dict(result)) == graph.embedding.crossing_count


@pytest.mark.parametrize("relax", ["polygons", "drop"])
@pytest.mark.parametrize("embedding", ["keep", "outer"])
def test_relaxed_drawings_are_accepted_from_their_files(relax, embedding):
    results = [drawn(graph, relax=relax, embedding=embedding) for graph in varied_graphs(30)]
    relaxed = [result for result in results if result.relaxed]
    assert len(relaxed) >= 3
    assert [problems(to_dict(result), result.graph) for result in relaxed] == [""] * len(relaxed)


def _damage(data, rng):
    """Shift a box, an edge, or all points on some stretch of one grid line."""
    axis, step = rng.randrange(2), rng.choice([-3, -2, -1, 1, 2, 3])
    points = points_of(data)
    if rng.random() < 0.3:
        runs = [v["outline"] for v in data["vertices"]] + [e["points"] for e in data["edges"]]
        moved = rng.choice(runs)
    else:
        line, cut = rng.choice(points)[axis], rng.choice([-1, rng.choice(points)[1 - axis]])
        moved = [point for point in points if point[axis] == line and point[1 - axis] >= cut]
    for point in moved:
        point[axis] += step


def test_damaged_geometry_is_judged_as_by_painting_the_grid():
    rng, sound = random.Random(0), []
    for number, graph in enumerate(varied_graphs(60)):
        result = drawn(graph, relax=("bends", "polygons")[number // 2 % 2])
        if not (result.layout and graph.vertices):
            continue
        for _ in range(8):
            data = to_dict(result)
            _damage(data, rng)
            crossings = painted_crossings(data)
            stored = from_dict(data)
            try:
                plane = topology_of_boxes(stored.graph, stored.layout, crossings)
            except Unsound:
                assert crossings is None
            else:
                assert plane.crossing_count == crossings
            sound.append(crossings is not None)
    assert 30 < sum(sound) < len(sound) - 200


@pytest.mark.parametrize(
    ("outlines", "routes", "problem"),
    [
        ({"a": A, "b": box(2, 2, 4, 4)}, [], "touches"),
        ({"a": A, "b": box(1, 1, 4, 4)}, [], "the outline of b runs into the outline of a"),
        ({"a": box(0, 0, 6, 6), "b": box(2, 2, 4, 4)}, [], "b lies inside the outline of a"),
        ({"a": box(0, 0, 1, 5)}, [], "smaller than 2 by 2"),
        ({"a": A[::-1]}, [], "counter-clockwise"),
        ({"a": [[0, 0], [1, 0], *A[1:]]}, [], "lists (1, 0), where it makes no right angle"),
        ({"a": A[:3]}, [], "fewer than 4 corners"),
        ({"a": A, "b": B}, [("ab", [[2, 2], [6, 2]])], "touches"),
        ({"a": A, "b": B}, [("ab", [[2, 1], [5, 1]])], "does not end on the outline of b"),
        ({"a": A, "b": B}, [("ab", [[2, 1], [8, 1]])], "runs into the outline of b"),
        ({"a": A, "b": B}, [("ba", [[2, 1], [6, 1]])], "runs into"),
        ({"a": A, "b": B}, [("ab", [[2, 1], [4, 1], [6, 1]])], "no right angle"),
        ({"a": A, "b": B}, [("ab", [[1, 2], [6, 1]])], "horizontally or vertically"),
        ({"a": A, "b": B}, [AB, AB], "edge a–b touches edge a–b"),
        ({"a": A, "b": B, "c": box(3, -1, 5, 3)}, [AB], "a–b runs into the outline of c at (3, 1)"),
        ({"a": A}, [("aa", [[0, 1], [2, 1]])], "runs into"),
        (CROSS, CROSS_EDGES, "stats.crossings is 0, not 1"),
    ],
)
def test_each_broken_rule_is_named(outlines, routes, problem):
    assert problem in problems(typed(outlines, routes))


@pytest.mark.parametrize(
    ("label_box", "problem"),
    [
        ([2, 1, 6, 2], ""),
        ([3, 0, 5, 2], "edge a–b runs into the label of a–b"),
        ([5, 1, 7, 3], "the label of a–b runs into the outline of b"),
        ([-1, -1, 9, 3], "lies inside the label of a–b"),
        ([0, 0, 1, 1], "the label of a–b lies inside the outline of a"),
        ([3, 1, 3, 2], "is empty"),
    ],
)
def test_a_label_box_may_touch_things_but_not_overlap_them(label_box, problem):
    data = typed({"a": A, "b": B}, [AB])
    data["edges"][0]["label_box"] = label_box
    assert problem in problems(data)
    assert bool(problems(data)) == bool(problem)


@pytest.mark.parametrize("name", ["crossings", "bends", "width", "height"])
def test_a_wrong_or_missing_statistic_is_rejected(name):
    data = typed(CROSS, CROSS_EDGES, crossings=1)
    assert not problems(data)
    data["stats"][name] += 1
    assert f"stats.{name} is" in problems(data)
    del data["stats"][name]
    assert f"stats.{name} is missing" in problems(data)


def test_a_mirror_image_is_sound_but_not_the_input():
    graph = from_rotation({"a": "bcd", "b": "a", "c": "a", "d": "a"})
    data = to_dict(drawn(graph))
    for point in points_of(data):
        point[0] = -point[0]
    for vertex in data["vertices"]:
        vertex["outline"].reverse()
    assert not problems(data)
    assert "mirror image" in problems(data, graph)


def test_another_outer_face_passes_on_the_sphere_only():
    others = 0
    for graph in varied_graphs(30):
        embedding, faces = graph.embedding, faces_of(graph.embedding)
        regions, result = regions_of(embedding, faces), drawn(graph)
        if not result.representable:
            continue
        for dart in faces.dart:
            turned = as_graph(with_outside(embedding, dart))
            same = regions.of_dart[dart] == regions.unbounded
            assert problems(to_dict(result), turned).endswith("face is outside") != same
            assert verify_result(replace(result, freedom="outer"), turned)
            others += not same
    assert others > 10


def test_a_part_in_another_face_is_rejected():
    moved = 0
    for seed in range(40):
        graph = random_embedded(seed, 9, 6, keep=0.55)
        embedding, result = graph.embedding, drawn(graph)
        for component in np.flatnonzero(embedding.host >= 0):
            host = embedding.host.copy()
            host[component] = -1
            assert not verify_result(result, as_graph(embedding._replace(host=host)))
            moved += 1
    assert moved > 10


def test_another_crossing_is_rejected_unless_the_embedding_was_free():
    apart = from_rotation({"a": "b", "b": "a", "c": "d", "d": "c"})
    data = typed(CROSS, CROSS_EDGES, crossings=1)
    assert "edge a–b has 1 crossing(s) instead of 0" in problems(data, apart)
    assert not problems(data | {"embedding": "search"}, apart)
    assert not problems(data, replace(apart, embedding=None))
    assert "the input has none" in problems(
        data | {"embedding": "keep"}, replace(apart, embedding=None)
    )


def test_rerouting_may_not_cross_an_edge_twice():
    outlines = {"a": box(0, 3, 2, 5), "b": box(7, 3, 9, 5), "c": box(3, 0, 6, 2)}
    routes = [("ab", [[2, 4], [7, 4]]), *(("cd", [[x, 2], [x, 6]]) for x in (4, 5))]
    data = typed(outlines | {"d": box(3, 6, 6, 8)}, routes, crossings=2, embedding="reroute")
    assert problems(data) == "edge a–b is crossed more than once"


@pytest.mark.parametrize(
    ("graph", "problem"),
    [
        (plain([(0, 1)]), ""),
        (plain([(1, 0)]), "edge 0 is 0–1, but 1–0 in the input"),
        (plain([(0, 1), (0, 1)]), "the input's edge 0–1 is neither drawn nor dropped"),
        (plain([(0, 1)], 3), "the input's vertex 2 is missing"),
        (plain([], 2), "the input has no edge 0, which is 0–1 here"),
        (plain([], 1), "the input has no vertex 1"),
    ],
)
def test_the_graph_must_be_the_inputs(graph, problem):
    assert problems(typed({"1": B, "0": A}, [("01", AB[1])]), graph) == problem


@pytest.mark.parametrize("relax", ["bends", "polygons", "drop"])
def test_a_relaxed_drawing_must_own_up(relax):
    data = to_dict(drawn(b_configuration(), relax=relax))
    assert "`representable` is true" in problems(data | {"representable": True, "witness": None})
    assert "no witness" in problems(data | {"witness": None})
    assert "`relaxed` is null" in problems(data | {"relaxed": None})


def test_an_rvr_cannot_come_with_a_no():
    assert "not true" in problems(typed({"a": A}, representable=False))


def _roomy(graph, relax):
    data = to_dict(drawn(graph, relax=relax))
    for point in points_of(data):
        point[:] = 8 * point[0], 8 * point[1]
    return data


def test_needless_bends_are_not_called_least():
    graph = b_configuration()
    data = _roomy(graph, "bends")
    points = data["edges"][0]["points"]
    (x, y), (dx, dy) = points[0], np.sign(np.subtract(points[1], points[0])).tolist()
    steps = [(1, 0), (1, 1), (2, 1), (2, 0)]
    points[1:1] = [[x + on * dx + off * dy, y + on * dy + off * dx] for on, off in steps]
    assert "but 1 will do, not 5" in problems(remeasured(data), graph)
    assert not problems(data | {"proven_least": False}, graph)


def test_needless_reflex_corners_are_not_called_least():
    graph = b_configuration()
    notched = _roomy(graph, "polygons")
    outline = next(v["outline"] for v in notched["vertices"] if len(v["outline"]) == 4)
    x, y = min(outline)
    at = outline.index([x, y])
    outline[at : at + 1] = [x, y + 1], [x + 1, y + 1], [x + 1, y]
    notched["stats"]["reflex_total"] = 2
    assert "but 1 will do, not 2" in problems(remeasured(notched), graph)


def test_a_dropped_edge_that_fits_is_noticed():
    graph = b_configuration()
    data = to_dict(drawn(graph, relax="drop"))
    needless = data["edges"].pop()
    del needless["points"]
    data["dropped"].append(needless)
    data["stats"]["crossings"] = painted_crossings(data)
    assert "can be put back" in problems(remeasured(data), graph)


def test_huge_coordinates_cost_no_memory():
    data = copy.deepcopy(typed(CROSS, CROSS_EDGES, crossings=1))
    for point in points_of(data):
        point[:] = point[0] * 10**15, point[1] - 10**15
    assert not problems(remeasured(data))


def test_a_small_file_with_very_many_crossings_is_stopped(monkeypatch):
    side = 70
    far = side + 3
    outlines = {
        "a": box(0, 2, 2, far), "b": box(far + 2, 2, far + 4, far),
        "c": box(3, -2, far + 1, 0), "d": box(3, far + 1, far + 1, far + 3),
    }  # fmt: skip
    routes = [("ab", [[2, 3 + i], [far + 2, 3 + i]]) for i in range(side)]
    routes += [("cd", [[4 + i, 0], [4 + i, far + 1]]) for i in range(side)]
    assert not problems(typed(outlines, routes, side**2))
    assert "but stats.crossings is 0" in problems(typed(outlines, routes, 0))
    monkeypatch.setattr(recover, "MOST_CROSSINGS", 1000)
    with pytest.raises(LimitError, match="too many to verify"):
        problems(typed(outlines, routes, side**2))


def test_real_figures_are_verified_against_their_files(data):
    for path in sorted((data / "gd-collection").iterdir())[::150]:
        assert rectvis.verify(rectvis.draw(path, compaction="fast").to_dict(), against=path)
