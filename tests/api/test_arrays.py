"""Graphs from arrays, and drawings as arrays."""

import networkx as nx
import numpy as np
import pytest

import rectvis

SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
K4 = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], [1, 3]]


def test_arrays_give_the_drawing_that_networkx_gives():
    graph = nx.complete_graph(4, nx.Graph)
    ours = rectvis.draw(rectvis.from_arrays(list(graph.edges), SQUARE)).to_dict()
    assert ours == rectvis.draw(graph, pos=dict(enumerate(SQUARE))).to_dict()
    assert ours["stats"]["crossings"] == 1


@pytest.mark.parametrize("kind", [np.uint8, np.int32, ">i8", np.uint64])
def test_any_integer_type_and_layout_will_do_and_nothing_is_shared(kind):
    edges, pos = np.asfortranarray(np.array(K4, kind))[::-1], np.array(SQUARE, float)
    graph = rectvis.from_arrays(edges, pos, directed=True)
    edges[:], pos[:] = 0, 0
    assert graph.edges == [tuple(edge) for edge in K4[::-1]] and graph.directed
    assert rectvis.verify(rectvis.draw(graph), against=graph)


def test_the_vertices_are_those_of_pos_or_else_up_to_the_highest():
    assert list(rectvis.from_arrays([[0, 3]]).vertices) == [0, 1, 2, 3]
    assert rectvis.from_arrays([[0, 3]]).embedding is None
    assert len(rectvis.draw(rectvis.from_arrays([], SQUARE)).to_arrays().boxes) == 4
    boxes, points, first_point = rectvis.draw(rectvis.from_arrays([])).to_arrays()
    assert (boxes.shape, points.shape, first_point.tolist()) == ((0, 4), (0, 2), [0])


@pytest.mark.parametrize(
    ("edges", "pos", "said"),
    [
        (np.array(K4).T, None, r"shape \(m, 2\), not \(2, 6\); edges.T"),
        ([0, 1], None, r"not \(2,\)"),
        ([[0, 1], [2]], None, "rows are not all alike"),
        ("ab", None, "not a str"),
        (None, None, "not a NoneType"),
        ([[0.0, 1.0]], None, "must hold integers, but its type is float64"),
        ([[True, False]], None, "its type is bool"),
        ([["a", "b"]], None, "must hold integers"),
        ([[0, 1], [1, -1]], None, r"edges\[1, 1\] is -1"),
        ([[0, 4]], SQUARE, r"edges\[0, 1\] is 4, but pos has only 4 rows"),
        ([[0, 2**32 + 1]], SQUARE, "is 4294967297"),
        (np.array([[0, 2**64 - 1]], np.uint64), None, "the limit is 10,000,000 vertices"),
        (np.ma.masked_equal(K4, 3), None, r"edges\[2, 1\] is masked"),
        ([[0, 1]], [], "pos has only 0 rows"),
        ([[0, 1]], np.zeros((2, 3)), r"pos must be an array of shape \(n, 2\), not \(2, 3\)"),
        ([[0, 1]], {0: (0, 0), 1: (1, 1)}, "not a dict"),
        ([[0, 1]], [[0, 0], [1j, 0]], "must hold real numbers"),
        ([[0, 1]], [[0, 0], [1, np.nan]], r"pos\[1, 1\] is nan, which is not a finite number"),
        ([[0, 1]], [[0, 0], [-np.inf, 0]], r"pos\[1, 0\] is -inf"),
        ([[0, 1]], [[0, 0], [1e300, 0]], "past the limit"),
    ],
)
def test_a_wrong_shape_type_index_or_coordinate_is_named(edges, pos, said):
    with pytest.raises(rectvis.InputError, match=said):
        rectvis.from_arrays(edges, pos)


def test_directed_must_be_a_truth_value_and_a_bare_array_is_pointed_to_from_arrays():
    with pytest.raises(rectvis.OptionError, match="directed"):
        rectvis.from_arrays(K4, directed="no")
    with pytest.raises(rectvis.InputError, match="from_arrays"):
        rectvis.draw(np.array(K4))


@pytest.mark.parametrize("relax", ["bends", "polygons", "drop"])
def test_to_arrays_has_the_coordinates_of_to_dict(relax):
    drawing = rectvis.draw(rectvis.generate("b", 4), relax=relax)
    data, (boxes, points, first_point) = drawing.to_dict(), drawing.to_arrays()
    outlines = [np.array(vertex["outline"]) for vertex in data["vertices"]]
    assert boxes.tolist() == [[*outline.min(axis=0), *outline.max(axis=0)] for outline in outlines]
    routes = {edge["index"]: edge["points"] for edge in data["edges"]}
    routes |= {edge["index"]: [] for edge in data["dropped"]}
    assert dict(enumerate(run.tolist() for run in np.split(points, first_point[1:-1]))) == routes
    points[:] = 0
    assert drawing.to_dict() == data
