"""Clusters and stretched cells, on layouts that are written out here."""

import io
import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from matplotlib import image
from pictures import boxes_of_text, drawn, geometries, read, run, texts

from rectvis.model.label import Record
from rectvis.model.layout import Layout
from rectvis.model.result import Result
from rectvis.render import picture
from rectvis.render.compose import compose
from rectvis.support.arrays import ints
from rectvis.text.measure import UNIT, demands


def laid_out(source, boxes, routes, **more):
    graph = read(source)
    corners = [(x, y) for a, b, c, d in boxes for x, y in ((a, b), (c, b), (c, d), (a, d))]
    layout = Layout(
        ints(4 * np.arange(len(boxes) + 1)), ints(corners), ints(2 * np.arange(len(routes) + 1)),
        ints(routes).reshape(-1, 2), ints([]), ints([]).reshape(0, 4), **more,
    )  # fmt: skip
    return Result(graph, True, layout=layout, structure=graph.structure)


def museum():
    return laid_out(
        """digraph { compound=true; node [shape=ellipse]
        subgraph cluster_m { label="Museum"; labeljust=l; URL="m.html"
          subgraph cluster_w { label="Wing"; URL="w.html"; style=filled; color=navy; hall } }
        guest -> hall [lhead=cluster_m] }""",
        [(3, 2, 7, 4), (3, 9, 7, 11)],
        [(5, 9, 5, 7)],
        cluster_boxes=ints([(0, 0, 10, 7), (1, 1, 9, 5)]),
        title_boxes=ints([(0, 6, 10, 7), (1, 4, 9, 5)]),
    )


def unwrapped(label):
    is_wrapper = isinstance(label, Record) and len(label.parts) == 1
    return unwrapped(label.parts[0]) if is_wrapper else label


def test_clusters_lie_beneath_everything_with_their_titles_inside():
    scene = compose(museum())
    outer, inner = geometries(scene.clusters)
    titles = boxes_of_text(scene.cluster_labels)
    assert next(iter(scene.shapes())) == "clusters" and outer.contains(inner)
    assert (outer - inner).contains(titles[0]) and inner.contains(titles[1])
    assert titles[0].bounds[0] - outer.bounds[0] < 8
    assert scene.cluster_labels.looks.of(1).text_colour == "#ffffff"


@pytest.mark.parametrize("side", "tb")
def test_a_title_stands_off_its_border_and_clear_of_the_members(side):
    scene = compose(
        drawn(f"digraph {{ subgraph cluster_a {{ label=Hg labelloc={side} a -> b }} }}")
    )
    (border,), (title,) = geometries(scene.clusters), boxes_of_text(scene.cluster_labels)
    assert border.contains(title) and border.exterior.distance(title) >= 5
    assert shapely.distance(title, geometries(scene.vertices)).min() >= 5
    assert border.bounds[2] - border.bounds[0] == 64  # The title does not stand beside them.


def test_an_edge_to_a_cluster_stops_at_its_border():
    scene = compose(museum())
    assert geometries(scene.arrowheads)[0].touches(geometries(scene.clusters)[0])


def test_graphviz_draws_the_clusters_of_our_dot_where_we_do(tmp_path):
    (tmp_path / "out.dot").write_bytes(picture(museum(), "dot"))
    objects = json.loads(run("neato", "-n2", "-Tjson", "out.dot", folder=tmp_path))["objects"]
    boxes = [tuple(map(float, one["bb"].split(","))) for one in objects[:2]]
    assert boxes == [box.bounds for box in geometries(compose(museum()).clusters)]
    assert {"Museum", "Wing"} < set(texts(run("neato", "-n2", "-Tsvg", "out.dot", folder=tmp_path)))


@pytest.mark.parametrize("format", ["dot", "graphml"])
def test_clusters_are_read_back(format):
    graph = read(picture(museum(), format).decode(), format)
    clusters = graph.structure.clusters
    assert [(one.style.label, one.parent) for one in clusters] == [("Museum", -1), ("Wing", 0)]
    assert [graph.vertices[vertex] for vertex in clusters[1].vertices] == ["hall"]
    assert graph.structure.ends[0][1].cluster == 0


@pytest.mark.parametrize(
    "label",
    [
        r'shape=record, label="{<a>x \| y|{b\l|c \{\}}|d}"',
        r'shape=Mrecord, label="a|{b|c}"',
        r'label="left\l  more\lright\r", fontname="Courier-Bold"',
        'label=<a<b>b</b><br align="left"/><font color="#ff0000"><sub>&lt;c</sub></font>>',
        'shape=hexagon, label=<<table border="2"><tr><td colspan="2" port="p">a</td></tr><hr/>'
        '<tr><td bgcolor="#00ff00" sides="b">b</td><vr/><td align="left">c</td></tr></table>>',
    ],
)
@pytest.mark.parametrize("rankdir", ["TB", "LR"])
def test_dot_carries_shapes_and_labels_on(label, rankdir):
    source = f"digraph {{ rankdir={rankdir}; a [{label}]; a -> b [arrowhead=odot, headlabel=1] }}"
    result = drawn(source)
    graph, again = result.graph, read(picture(result, "dot").decode())
    given, kept = graph.vertex_styles[0], again.vertex_styles[0]
    assert (kept.shape, kept.bold) == (given.shape or "box", given.bold)
    assert unwrapped(kept.rich_label) == unwrapped(given.rich_label)
    edge = again.edge_styles[0]
    assert (edge.target_head, edge.target_label.label) == ("odot", "1")


def test_rules_move_with_the_named_cells_and_others_lie_between():
    source = 'digraph { a [shape=record, label="<p>x|x|x|<q>x"] }'
    least = demands(read(source)).cells[0]
    assert least.named["p"][0] == 0 and least.named["q"][2] == pytest.approx(least.size[0])
    cells = {0: {"p": (0, 0, 2, 2), "q": (12, 0, 20, 2)}}
    for given, expected in (cells, [2, 7, 12]), ({}, [5, 10, 15]):
        scene = compose(laid_out(source, [(0, 0, 20, 2)], [], cells=given))
        xs = [(rule.bounds[0] - scene.plan.shift.real) / UNIT for rule in geometries(scene.details)]
        assert xs == pytest.approx(expected)


@pytest.mark.parametrize("dpi", [96, 200])
def test_the_link_map_fits_the_pixels_of_the_png(dpi):
    result = drawn("""digraph { node [style=filled]; a -> b [URL="e.html", color="#0000ff"]
        a [URL="a.html", fillcolor="#ff0000", label="", shape=diamond, width=2, height=1]
        b [shape=plain, label=<<table><tr><td>b</td>
           <td href="\\ref Cell" bgcolor="#00ff00" width="40" target="_top"></td></tr></table>>]
    }""")
    pixels = image.imread(io.BytesIO(picture(result, "png", dpi=dpi)))[..., :3]
    areas = {}
    for area in ElementTree.fromstring(picture(result, "cmapx", dpi=dpi)):
        corners = np.reshape(re.split(",", area.get("coords")), (-1, 2)).astype(int)
        shape = shapely.box(*corners.ravel()) if len(corners) == 2 else shapely.Polygon(corners)
        areas[area.get("href")] = areas.get(area.get("href"), shape) | shape
    for link, colour in ("a.html", (1, 0, 0)), ("\\ref Cell", (0, 1, 0)), ("e.html", (0, 0, 1)):
        ys, xs = np.nonzero(np.abs(pixels - colour).max(axis=2) < 0.3)
        assert shapely.contains_xy(areas[link].buffer(1), xs + 0.5, ys + 0.5).all()
        assert len(xs) > areas[link].area / 10


def test_a_scene_can_be_fitted_to_a_size():
    scene = compose(museum())._replace(dpi=72)
    assert scene.fitted(5000, 5000).pixels == scene.size
    assert scene.fitted(50, 5000).pixels[0] == 50
    assert scene.fitted(5000, 1000, enlarge=True).pixels[1] == 1000


def test_without_structure_no_cluster_is_painted():
    result = museum()
    assert not len(compose(replace(result, structure=type(result.structure)())).clusters.items)
