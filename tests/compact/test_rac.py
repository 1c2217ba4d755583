import itertools
from dataclasses import replace

import numpy as np
import pytest
import shapely
from audits import drawn, problems, varied_graphs
from samples import b_configuration

from rectvis.compact.rac import to_rac
from rectvis.families import generate
from rectvis.formats.result import to_dict
from rectvis.model.errors import OptionError
from rectvis.model.style import Style


def test_every_rvr_becomes_a_rac_drawing_of_the_same_embedding():
    for graph in varied_graphs(80):
        assert not problems(to_dict(to_rac(drawn(graph, relax="drop"))), graph)


def test_shapely_finds_the_same_crossings_and_all_at_right_angles():
    graph = generate("kite-grid", 25)
    data = to_dict(to_rac(drawn(graph)))
    assert max(len(edge["points"]) for edge in data["edges"]) == 4
    lines = [np.array(line) for e in data["edges"] for line in itertools.pairwise(e["points"])]
    shapes = shapely.linestrings(lines)
    pairs = shapely.STRtree(shapes).query(shapes, "crosses").T
    assert len(pairs) == 2 * graph.embedding.crossing_count > 0
    assert not any((lines[a][1] - lines[a][0]) @ (lines[b][1] - lines[b][0]) for a, b in pairs)


def test_the_grid_grows_by_no_more_than_the_edges():
    graph = generate("two-hubs", 60)
    boxes = drawn(graph)
    assert sum(to_rac(boxes).layout.size) <= sum(boxes.layout.size) + 2 * len(graph.ends)


def test_labels_keep_their_room():
    graph = generate("delaunay", 12)
    graph = replace(graph, edge_styles=dict.fromkeys(range(0, 20, 2), Style(label="label")))
    boxes = drawn(graph, labels=True)
    rac = to_rac(boxes)
    before, after = (
        r.layout.label_boxes[:, 2:] - r.layout.label_boxes[:, :2] for r in (boxes, rac)
    )
    assert len(after) == 10
    assert (after >= before).all()
    assert not problems(to_dict(rac), graph)


@pytest.mark.parametrize("relax", ["bends", "polygons"])
def test_bends_and_polygons_are_refused_with_a_way_on(relax):
    with pytest.raises(OptionError, match="--relax drop"):
        to_rac(drawn(b_configuration(), relax=relax))
