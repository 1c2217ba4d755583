"""Typed drawings with clusters, ports, direction, rows and order, right and wrong."""

import copy
import os
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from audits import box, problems, typed

import rectvis
from rectvis.formats.result import from_dict, to_dict
from rectvis.model.errors import InputError
from rectvis.model.label import Field, Record, text_of
from rectvis.model.structure import Structure
from rectvis.model.style import Style
from rectvis.verifier import verify_result


def cluster(name, corners, vertices=(), parent=None, **more):
    outline = box(*corners)
    return {"id": name, "label": None, "parent": parent, "vertices": list(vertices),
            "outline": outline, **more}  # fmt: skip


def measured(data):
    """With the width and height that clusters and boxes of text give it."""
    items = [*data["vertices"], *data["edges"], *data.get("clusters", ())]
    points = [p for item in items for p in item.get("outline", item.get("points"))]
    for item in items:
        points += [v[i : i + 2] for k, v in item.items() if k.endswith("_box") for i in (0, 2)]
    xs, ys = zip(*points, strict=True)
    bends = sum(len(edge["points"]) - 2 for edge in data["edges"])
    data["stats"].update(width=max(xs) - min(xs), height=max(ys) - min(ys), bends=bends)
    return data


def diagram():
    """a over b in `inner`, in `outer`; c beside them; d below all."""
    outlines = {
        "a": box(4, 16, 10, 18), "b": box(4, 10, 10, 12), "c": box(20, 10, 24, 18),
        "d": box(4, 0, 24, 2),
    }  # fmt: skip
    routes = [
        ("ab", [[5, 16], [5, 12]]),
        ("bc", [[10, 11], [20, 11]]),
        ("ca", [[20, 17], [14, 17]]),
        ("bd", [[6, 8], [6, 2]]),
        ("cd", [[22, 10], [22, 2]]),
    ]
    data = typed(outlines, routes, embedding="search", direction="down")
    data["clusters"] = [
        cluster("outer", (0, 6, 14, 24), label="Outer", label_box=[1, 22, 6, 24]),
        cluster("inner", (2, 8, 12, 20), "ab", "outer"),
    ]
    data["rows"] = [{"vertices": ["b", "c"], "rank": "same", "cluster": None}]
    data["hidden"] = [{"index": 5, "source": "a", "target": "d"}]
    data["vertices"][0] |= {"shape": "record", "ports": {"l": [4, 16, 6.5, 18.0]}}
    data["vertices"][2] |= {"outside_label": "x", "outside_label_box": [24, 16, 26, 18]}
    data["vertices"][3] |= {"invisible": True, "ordering": "in"}
    data["edges"][0] |= {"source_port": "l:s", "target_port": "nw"}
    data["edges"][2] |= {"target_cluster": "outer", "constraint": False}
    data["edges"][3] |= {"source_cluster": "inner"}
    data["edges"][4] |= {"target_label": "1", "target_label_box": [22, 2, 24, 4]}
    return measured(data)


def changed(changes):
    data = diagram()
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        item = data
        for step in steps:
            item = item[step]
        item[last] = value
    return measured(data)


def the_input():
    stored = from_dict(diagram())
    record = Record((Field(text_of("left"), "l"),))
    vertex_styles = {**stored.graph.vertex_styles, 0: Style(shape="record", rich_label=record)}
    edge_styles = {**stored.graph.edge_styles, 5: Style(invisible=True)}
    styles = {"vertex_styles": vertex_styles, "edge_styles": edge_styles}
    return replace(stored.graph, structure=stored.structure, **styles)


def test_a_sound_diagram_is_accepted_and_each_kind_of_structure_is_reported():
    report = verify_result(from_dict(diagram()), the_input())
    assert report, report
    for words in ("2 clusters", "2 ends", "against its direction", "1 row", "input order",
                  "the structure is the input's"):  # fmt: skip
        assert words in str(report)


def test_every_field_is_written_as_it_was_read():
    assert to_dict(from_dict(diagram())) == diagram()
    waived = changed({"edges.0.source_cell": None, "edges.1.source_compass": "e"})
    assert to_dict(from_dict(waived)) == waived


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({"clusters.1.outline": box(4, 8, 12, 20)}, "a is not strictly inside cluster inner"),
        ({"clusters.1.vertices": ["a"]}, "reaches vertex b, which is not its member"),
        ({"clusters.0.vertices": ["a"]}, "a is listed in clusters more than once"),
        ({"clusters.1.outline": box(0, 8, 12, 20)}, "inner is not strictly inside cluster outer"),
        ({"clusters.1.parent": None}, "cluster outer reaches"),
        ({"clusters.0.parent": "inner"}, "is its own ancestor"),
        ({"clusters.0.parent": "none"}, "`clusters[0].parent` is none, which is no cluster"),
        ({"clusters.1.id": "outer"}, "cluster outer is listed twice"),
        ({"clusters.1.vertices": ["z"]}, "lists z, which is no vertex"),
        ({"clusters.1.outline": box(2, 8, 12, 20)[::-1]}, "counter-clockwise"),
        ({"clusters.0.label_box": [5, 6, 8, 7]}, "runs into the title of cluster outer"),
        ({"clusters.0.label_box": [15, 22, 18, 24]}, "title of cluster outer is on the wrong side"),
        ({"clusters.0.label_box": [6, 13, 9, 15]}, "on the wrong side of cluster inner"),
        ({"clusters.0.label_box": [1, 19, 3, 21]}, "overlaps the border of cluster inner"),
        (
            {"edges.3.points": [[6, 8], [6, 6], [9, 6], [9, 2]]}
            | {"relaxed": "bends", "representable": None},
            "b–d runs along the border of cluster outer",
        ),
        ({"edges.2.points": [[20, 17], [15, 17]]}, "does not end on the border of cluster outer"),
        ({"edges.2.points": [[20, 17], [10, 17]]}, "c–a runs into the outline of a"),
        ({"edges.3.points": [[6, 9], [6, 2]]}, "does not end on the border of cluster inner"),
        ({"edges.2.points": [[20, 15], [0, 15]], "stats.crossings": 1}, "on which it should stop"),
        ({"edges.2.target_cluster": None}, "does not end on the outline of a"),
        ({"edges.0.points": [[7, 16], [7, 12]]}, "not level with the cell l of a"),
        ({"edges.0.source_port": "l:e"}, "meets the bottom side of a, but its port is e"),
        ({"edges.0.target_port": "se"}, "meets the top side of b, but its port is se"),
        ({"edges.0.source_cell": "r"}, "names the cell r, which a lacks"),
        ({"vertices.0.ports": {"l": [3.5, 16, 6, 18]}}, "no rectangle within a"),
        ({"vertices.0.ports": {"l": [4, 16, 6, float("nan")]}}, "not 4 numbers"),
        ({"direction": "up"}, "b–d points against the direction `up`"),
        ({"rows.0.vertices": ["a", "b"]}, "no line across `down` meets all of the row of a and b"),
        ({"rows.0.rank": "min"}, "a lies before the row of b and c"),
        ({"rows.0.rank": "max"}, "d lies after"),
        ({"rows.0.vertices": ["a"], "rows.0.rank": "source"}, "c does not lie after"),
        ({"vertices.2.outside_label_box": [23, 16, 26, 18]}, "a side label of c"),
        ({"edges.4.target_label_box": [21, 3, 24, 4]}, "runs into a side label of c–d"),
        ({"edges.4.target_label_box": [13, 7, 15, 9]}, "overlaps the border of cluster outer"),
        ({"hidden.0.index": 4}, "edge 4 is listed 2 times"),
    ],
)
def test_each_broken_rule_of_structure_is_named(changes, problem):
    assert problem in problems(changed(changes))


@pytest.mark.parametrize(
    "changes",
    [
        {"rows.0.vertices": ["d"], "rows.0.rank": "sink"},
        {"rows.0.vertices": ["a"], "rows.0.rank": "min"},
        {"rows.0": {"vertices": ["b"], "rank": "sink", "cluster": "inner"}},
        {"direction": "up", "directed": False, "vertices.3.ordering": None},
        {"clusters": diagram()["clusters"][::-1]},
        {"edges.0.source_port": "l:e", "edges.0.source_compass": None},
        # From within, and from border to border.
        {"edges.0.points": [[5, 16], [5, 14], [0, 14]], "edges.0.target_cluster": "outer"}
        | {"relaxed": "bends", "representable": None},
        {"edges.0.points": [[3, 8], [3, 6]], "edges.0.source_cluster": "inner"}
        | {"edges.0.target_cluster": "outer"},
        # An edge that stops at a border crosses another edge, and a border is no crossing.
        {"edges.2.points": [[22, 18], [22, 19], [17, 19], [17, 9], [14, 9]], "stats.crossings": 1}
        | {"relaxed": "bends", "representable": None},
    ],
)
def test_what_the_rules_allow_is_accepted(changes):
    assert problems(changed(changes)) == ""


def column(*routes, **fields):
    """a over b over c."""
    outlines = {name: box(0, y, 8, y + 2) for name, y in zip("abc", (12, 6, 0), strict=True)}
    return typed(outlines, routes, **fields)


UP = "ba", [[1, 8], [1, 12]]


def test_cycles_and_unconstrained_edges_may_point_backwards():
    assert "points against" in problems(column(UP, direction="down"))
    assert not problems(column(UP, ("ab", [[2, 12], [2, 8]]), direction="down"))
    back = [{"index": 1, "source": "a", "target": "b"}]
    assert not problems(column(UP, direction="down", hidden=back))
    assert not problems(column(UP, direction="left"))
    free = column(UP, direction="down")
    free["edges"][0]["constraint"] = False
    assert not problems(free)


def test_a_row_counts_as_one_vertex_of_a_cycle():
    outlines = {"a": box(0, 6, 2, 8), "b": box(4, 6, 6, 8), "c": box(0, 0, 6, 2)}
    data = typed(outlines, [("ac", [[1, 6], [1, 2]]), ("cb", [[5, 2], [5, 6]])], direction="down")
    assert "c–b points against" in problems(data)
    assert not problems(data | {"rows": [{"vertices": ["a", "b"]}]})


def test_the_direction_of_a_cluster_holds_for_the_edges_within_it():
    data = column(UP, ("bc", [[1, 6], [1, 2]]), direction="down")
    data["clusters"] = [cluster("k", (-1, 4, 9, 15), "ab", direction="up")]
    assert not problems(measured(data))
    data["clusters"][0]["direction"], data["direction"] = "down", None
    assert "b–a points against the direction `down`" in problems(data)


TURNS = {
    "down": lambda x, y: [x, y], "up": lambda x, y: [x, -y],
    "right": lambda x, y: [-y, -x], "left": lambda x, y: [y, -x],
}  # fmt: skip


@pytest.mark.parametrize("direction", TURNS)
@pytest.mark.parametrize("which", ["out", "in"])
def test_ordering_runs_round_the_front_of_a_vertex(direction, which):
    """Reading down, the edges of h go left, down twice and right, or come so from above."""
    boxes = {"h": (4, 4, 10, 6), "a": (0, 4, 2, 6), "b": (4, 0, 6, 2), "c": (8, 0, 10, 2),
             "d": (12, 4, 14, 6)}  # fmt: skip
    lines = {"a": (4, 5, 2, 5), "b": (5, 4, 5, 2), "c": (9, 4, 9, 2), "d": (10, 5, 12, 5)}
    step = 1 if which == "out" else -1

    def turned(x, y, to_x, to_y):
        return [TURNS[direction](x, step * y), TURNS[direction](to_x, step * to_y)]

    def judged(order):
        outlines = {}
        for name, corners in boxes.items():
            (left, right), (bottom, top) = map(sorted, zip(*turned(*corners), strict=True))
            outlines[name] = box(left, bottom, right, top)
        routes = [(f"h{name}"[::step], turned(*lines[name])[::step]) for name in order]
        data = typed(outlines, routes, direction=direction)
        data["vertices"][0]["ordering"] = which
        return problems(data)

    assert judged("abcd") == judged("ad") == ""
    for order in ("acbd", "dcba", "bcda", "da"):
        assert "are not in input order" in judged(order)


def test_only_structure_excuses_bends_without_a_witness():
    bent = ("ab", [[8, 13], [9, 13], [9, 7], [8, 7]])
    claims = {"relaxed": "bends", "representable": None, "proven_least": False}
    assert "no witness" in problems(column(bent, **claims))
    assert not problems(column(bent, direction="down", **claims))
    boast = column(bent, direction="down", **claims | {"proven_least": True})
    assert "`proven_least` is true" in problems(boast)


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({"clusters.1.id": "x", "edges.3.source_cluster": "x"}, "the input has no cluster x"),
        ({"edges.1.source_port": "e"}, "has a port or a cluster that the input does not"),
        ({"vertices.1.ports": {"p": [4, 10, 5, 11]}}, "b has a port that the input does not"),
        ({"vertices.1.invisible": True}, "b is visible in the input"),
        ({"vertices.1.shape": "egg"}, "b has another shape"),
        ({"vertices.0.ordering": "out"}, "no such order at a"),
        ({"rows.0.vertices": ["a", "c"]}, "the row of a is not in the input"),
        ({"directed": False}, "the input is directed"),
    ],
)
def test_a_result_may_not_invent_structure(changes, problem):
    assert problems(changed(changes)) == ""
    assert problem in problems(changed(changes), the_input())


def test_clusters_and_hidden_edges_must_be_the_inputs():
    given = the_input()
    outer, inner = given.structure.clusters
    moved = outer._replace(vertices=(0,)), inner._replace(vertices=(1,))
    other = replace(given, structure=replace(given.structure, clusters=moved))
    assert "has other vertices in the input" in problems(diagram(), other)
    assert "hidden, but visible" in problems(diagram(), replace(given, edge_styles={}))
    assert "has no cluster" in problems(diagram(), replace(given, structure=Structure()))


def test_what_a_result_leaves_out_is_a_note():
    data = copy.deepcopy(diagram())
    del data["rows"], data["direction"], data["clusters"][1], data["edges"][0]["source_port"]
    data["clusters"][0]["vertices"] = ["a", "b"]
    del data["edges"][3]["source_cluster"]
    data["edges"][3]["points"][0] = [6, 10]
    report = verify_result(from_dict(data), the_input())
    assert report, report
    for words in ("the cluster inner", "`down`", "the port of a–b and b–d", "the row of b"):
        assert words in " ".join(report.notes)


def _places(value):
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(inner, dict | list):
            yield from _places(inner)


def test_any_damage_to_the_fields_gives_a_report_or_an_input_error():
    rng, given, outcomes = random.Random(0), the_input(), Counter()
    junk = [None, True, -1, 3, 2**52, 2**70, 0.5, "", "a", "inner", "outer", "n", "left", "sink",
            [], {}, [[]], ["a", "a"], [3, 3, 1, 1], [0, 0, 0, 0], {"l": 1}]  # fmt: skip
    keys = ["source_cluster", "target_cluster", "source_cell", "label_box", "source_label_box",
            "ports", "ordering", "direction", "style", "crossings_per_edge"]  # fmt: skip
    for _ in range(int(os.environ.get("RECTVIS_FUZZ", 1_000))):
        data = diagram()
        holder, key = rng.choice(list(_places(data)))
        if isinstance(holder, dict) and rng.random() < 0.3:
            key = rng.choice(keys)
        holder[key] = copy.deepcopy(rng.choice(junk))
        if rng.random() < 0.15:
            del holder[key]
        try:
            outcomes[bool(verify_result(from_dict(data), rng.choice([None, given])))] += 1
        except InputError:
            outcomes["refused"] += 1
    assert min(outcomes[kind] for kind in (True, False, "refused")) > 50


def test_a_kept_embedding_is_the_inputs_less_its_hidden_edges():
    whole = rectvis.generate("b", 4)
    crossed = int(np.flatnonzero(np.diff(whole.embedding.first_piece) > 1)[0])
    graph = replace(whole, edge_styles={crossed: Style(invisible=True)})
    drawing = rectvis.draw(graph)
    assert [edge["index"] for edge in drawing.to_dict()["hidden"]] == [crossed]
    assert drawing.verdict and not rectvis.check(graph)
    for result in (
        drawing,
        drawing.to_dict(),
        drawing.verdict,
        drawing.to_rac(),
        rectvis.check(graph),
    ):
        assert rectvis.verify(result, against=graph)
    assert not rectvis.verify(drawing, against=whole)
    assert not rectvis.verify(drawing.verdict, against=whole)


def test_the_bound_on_crossings_counts_edges_that_stop_at_a_cluster():
    route = [[22, 18], [22, 19], [17, 19], [17, 9], [14, 9]]
    data = changed({"edges.2.points": route, "stats.crossings": 1})
    data |= {"relaxed": "bends", "representable": None}
    assert not problems(data | {"crossings_per_edge": 1})
    assert "edge c–a is crossed more than 0 times" in problems(data | {"crossings_per_edge": 0})
