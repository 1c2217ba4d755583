import pytest
from audits import drawn, points_of, problems, remeasured, typed, varied_graphs
from samples import as_graph

from rectvis.compact.rac import to_rac
from rectvis.formats.result import to_dict
from rectvis.model.embedding import faces_of
from rectvis.model.regions import regions_of, with_outside


def rac(points, *edges, crossings=0):
    """An edge is the names of its ends, then its bends."""
    routes = [(ends, [points[ends[0]], *bends, points[ends[1]]]) for ends, *bends in edges]
    return typed({name: [point] for name, point in points.items()}, routes, crossings, style="rac")


SQUARE = {"a": [0, 0], "b": [3, 3], "c": [3, 0], "d": [0, 3]}


def test_slanted_lines_may_cross_at_a_right_angle_off_the_grid():
    assert not problems(rac(SQUARE, ["ab"], ["cd"], ["ac"], crossings=1))


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (rac(SQUARE | {"d": [0, 2]}, ["ab"], ["cd"]), "a–b makes no right angle with edge c–d"),
        (rac(SQUARE, ["ab"], ["cd", [1, 1]]), "edge a–b touches edge c–d"),
        (rac(SQUARE | {"c": [1, 1]}, ["ab"]), "edge a–b touches vertex c"),
        (rac(SQUARE | {"c": [0, 0]}), "vertex a touches vertex c"),
        (rac(SQUARE, ["ab"], ["ac", [1, 1]]), "overlaps"),
        (rac(SQUARE, ["ab", [1, 1]]), "no bend"),
        (rac(SQUARE, ["ab", [1, 0], [1, 1], [2, 1]]), "more than two bends"),
        (typed({"a": [[0, 0], [1, 1]]}, style="rac"), "not a single point"),
        (
            typed({"a": [[0, 0]], "b": [[2, 0]]}, [("ab", [[0, 0], [1, 0]])], style="rac"),
            "does not run from its source to its target",
        ),
    ],
)
def test_each_broken_rule_is_named(data, problem):
    assert problem in problems(data)


def test_a_label_may_not_cover_a_line():
    data = rac(SQUARE, ["ab"])
    data["edges"][0]["label_box"] = [2, 1, 3, 2]
    assert not problems(data)
    data["edges"][0]["label_box"] = [1, 1, 3, 2]
    assert problems(data) == "the label of a–b overlaps edge a–b"


def test_the_embedding_is_recovered_at_any_slant():
    others = 0
    for number, graph in enumerate(varied_graphs(60)):
        data = to_dict(to_rac(drawn(graph, relax="drop")))
        cos, sin = [(1, 1), (-2, 1), (0, -1), (3, -2), (-1, -1)][number % 5]
        for point in points_of(data):
            point[:] = cos * point[0] - sin * point[1], sin * point[0] + cos * point[1]
        assert not problems(remeasured(data), graph)
        regions = regions_of(graph.embedding, faces_of(graph.embedding))
        for dart in (regions.of_dart != regions.unbounded).nonzero()[0][: not data["dropped"]]:
            assert "outside" in problems(data, as_graph(with_outside(graph.embedding, dart)))
            others += 1
    assert others > 5
