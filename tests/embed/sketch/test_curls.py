"""Edges that cross themselves."""

from pathlib import Path

import numpy as np
import pytest
from sketching import crossed_edges, embedded

import rectvis

ENDS = {"a": (0, 0), "b": (100, 0)}


def curl(x, size=4):
    return [
        (x + size, 0),
        (x + size, size),
        (x, size),
        (x, -1),
        (x + size + 2, -1),
        (x + size + 3, 0),
    ]


def test_a_curl_in_a_traced_edge_is_no_reason_for_a_no():
    graph = rectvis.read(Path(__file__).parents[2] / "cases" / "curl.geg")
    drawing = rectvis.draw(graph, relax="none")
    assert drawing.to_dict()["stats"]["crossings"] == 0 and rectvis.verify(drawing, graph)
    assert "edge a–b crosses itself" in drawing.warnings[0] and "taken out" in drawing.warnings[0]


@pytest.mark.parametrize(
    "route",
    [
        [*curl(20), *curl(50)],
        [(x, -y) for x, y in curl(20)],
        # A curl on a curl, and a doubling back that crosses twice.
        [(60, 0), (60, 20), (40, 20), (40, 15), (45, 15), (45, 25), (20, 25), (20, -5), (90, -5)],
        [(60, 0), (60, 9), (40, 9), (40, -9), (30, -9), (30, 15), (90, 15)],
    ],
)
def test_curls_of_any_form_are_taken_out(route):
    graph = embedded(ENDS, [("a", "b", *route)])
    assert graph.embedding.crossing_count == 0 and "taken out" in graph.warnings[-1]


def test_a_scribble_between_two_far_vertices_comes_out_straight():
    for seed in range(20):
        scribble = (np.random.default_rng(seed).random((9, 2)) * 20 + [40, -10]).tolist()
        assert embedded(ENDS, [("a", "b", *scribble)]).embedding.crossing_count == 0


@pytest.mark.parametrize(
    ("places", "edges", "crossings"),
    [
        ({"c": (22, 2)}, [], 1),
        ({"c": (21, 2), "d": (23, 2)}, [("c", "d")], 1),
        ({"c": (22, 2), "d": (22, 9)}, [("c", "d")], 2),
        ({"c": (10, 2), "d": (30, 2)}, [("c", "d")], 3),
    ],
)
def test_a_loop_that_meets_or_encloses_something_stays(places, edges, crossings):
    graph = embedded(ENDS | places, [("a", "b", *curl(20), *curl(50)), *edges])
    assert graph.embedding.crossing_count == crossings
    assert graph.warnings == (
        "edge a–b crosses itself in a loop that meets or encloses something, which was kept as it "
        "is drawn",
    )


def test_a_loop_round_the_edges_own_end_stays():
    route = [(10, 0), (10, 9), (-9, 9), (-9, -9), (5, -9), (5, 20)]
    assert embedded(ENDS, [("a", "b", *route)]).embedding.crossing_count == 2


def test_other_crossings_and_the_nesting_are_kept():
    places = ENDS | {"c": (40, -20), "d": (40, 20), "e": (70, 40), "in": (80, 10)}
    graph = embedded(places, [("a", "b", *curl(20), *curl(50)), ("c", "d"), ("d", "e"), ("e", "b")])
    assert crossed_edges(graph.embedding) == [[1], [0], [], []]
    assert graph.embedding.host[graph.embedding.component[5]] >= 0


def test_the_warning_names_every_edge():
    places = {f"{end}{i}": (x, 20 * i) for i in range(15) for end, (x, _) in ENDS.items()}
    edges = [(f"a{i}", f"b{i}", *((x, y + 20 * i) for x, y in curl(20))) for i in range(15)]
    (warning,) = embedded(places, edges).warnings
    assert all(f"a{i}–b{i}" in warning for i in range(15))
