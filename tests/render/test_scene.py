"""What pictures show, read from their SVG."""

from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from pictures import (
    AWKWARD,
    FOREIGN,
    boxes_of_text,
    example,
    labelled,
    layer,
    points,
    styled,
    texts,
)
from samples import plain, random_embedded

import rectvis
from rectvis.compact.rac import to_rac
from rectvis.examples import example_path, example_paths
from rectvis.model.result import Result
from rectvis.model.style import Style
from rectvis.render import FORMATS, picture
from rectvis.render.colours import contrast, readable
from rectvis.render.compose import compose
from rectvis.render.marks import MARK
from rectvis.text.escaping import safe_link
from rectvis.text.measure import UNIT


def outlines(scene):
    paths = map(scene.vertices.paths.path, scene.vertices.items)
    return [shapely.box(*p.ravel()) if len(p) == 2 else shapely.Polygon(p) for p in paths]


def test_the_picture_is_the_layout_and_not_its_mirror_image():
    result = example("sketch")
    boxes = np.array([points(box) for box in layer(picture(result, "svg"), "vertices")])
    lower_left = result.layout.outline_points.reshape(-1, 4, 2).min(axis=1)
    shown = np.column_stack([boxes[:, 0, 0], -boxes[:, 1, 1]])
    assert (shown - shown[0] == UNIT * (lower_left - lower_left[0])).all()


def test_a_sketch_is_shown_as_its_author_saw_it():
    svg = rectvis.check(example_path("sketch"))._repr_svg_()
    centres = [points(dot).mean(axis=0) for dot in layer(svg, "vertices")]
    a, b = centres[:2]  # At 20, 90 and 115, 15 in the file, whose y is down like SVG's.
    assert (b - a) / (b - a)[0] == pytest.approx([1, -75 / 95], abs=0.01)
    assert max(len(points(edge)) for edge in layer(svg, "edges")) > 5


def test_labels_stay_text():
    svg = picture(labelled(AWKWARD + FOREIGN), "svg")
    assert all(texts(svg).count(label) == 2 for label in AWKWARD + FOREIGN)
    assert b"<script" not in svg


def test_svg_has_nothing_that_could_clash_with_another_in_a_page():
    elements = list(ElementTree.fromstring(picture(example("architecture"), "svg")).iter())
    assert not [one for one in elements if "id" in one.attrib or one.tag.endswith("style")]


@pytest.mark.parametrize(("name", "relax"), [("states", "bends"), ("witness", "polygons")])
def test_labels_lie_in_their_vertices_and_edge_labels_touch_nothing(name, relax):
    scene = compose(example(name, relax=relax))
    assert shapely.contains(outlines(scene), boxes_of_text(scene.vertex_labels)).all()
    lines = [shapely.LineString(scene.edges.paths.path(p)) for p in range(len(scene.edges.items))]
    notes = list(boxes_of_text(scene.edge_labels))
    for row, edge in enumerate(scene.edge_labels.items):
        others = [*outlines(scene), *lines, *notes[:row]]
        assert not shapely.intersects(notes[row], others).any()
        assert shapely.distance(notes[row], lines).argmin() == edge


def test_arrowheads_touch_the_ends_that_ask_for_them():
    styles = [Style(), Style(source_arrow=True), Style(target_arrow=False)]
    svg = picture(styled([(0, 1), (2, 3), (4, 5)], (), styles, directed=True), "svg")
    boxes = [shapely.box(*points(box).ravel()) for box in layer(svg, "vertices")]
    heads = [points(head) for head in layer(svg, "arrowheads")]
    touched = [
        np.flatnonzero(shapely.intersects(shapely.Polygon(h), boxes)).tolist() for h in heads
    ]
    assert touched == [[1], [2], [3]]
    assert all(shapely.touches(shapely.Point(head[0]), boxes).any() for head in heads)


def test_colours_dashes_and_tooltips_are_honoured():
    style = Style(stroke="#ff0000", fill="#00ff0080", dash="dotted", rounded=True, tooltip="a<b")
    group = layer(picture(styled([(0, 1), (1, 2)], [style]), "svg"), "vertices")[0]
    title, box = group
    assert title.text == "a<b"
    assert {
        "stroke": "#ff0000",
        "fill": "#00ff00",
        "fill-opacity": "0.5",
    }.items() <= box.attrib.items()
    assert box.get("rx") and box.get("stroke-dasharray")


@pytest.mark.parametrize("fill", ["#000000", "#00008b", "#777777", "#ffff00", "#00000010"])
@pytest.mark.parametrize("asked", [None, "fill"])
def test_text_can_be_read_on_any_fill(fill, asked):
    scene = compose(styled([(0, 1)], [Style(fill=fill, text_colour=asked and fill)]))
    assert contrast(scene.vertex_labels.looks.of(0).text_colour, fill) > 3.9
    assert contrast("#000000", "#ffffff") == pytest.approx(21)


def test_a_text_colour_is_kept_unless_it_cannot_be_read():
    assert readable("#ffa500", "#ffffff") == "#ffa500"
    assert readable("#000000", "#0000ff") == "#ffffff"


@pytest.mark.parametrize(
    "link",
    ["javascript:alert(1)", " JaVaScript:x", "java\tscript:x", "\x01javascript:x",
     "data:text/html,x", "vbscript:x", "file:///x", "//example.org/share"],
)  # fmt: skip
def test_unsafe_links_are_left_out_with_a_warning(link, caplog):
    assert b"href" not in picture(styled([(0, 1)], [Style(link=link)]), "svg")
    assert "Left out 1 link" in caplog.text


def test_safe_links_are_kept():
    link = "https://example.org/?a=1&b=2"
    assert (
        layer(picture(styled([(0, 1)], [Style(link=link)]), "svg"), "vertices")[0].get("href")
        == link
    )
    assert safe_link('docs/a "b".html#c:d') == "docs/a%20%22b%22.html#c:d"


def test_dropped_edges_are_named():
    result = example("witness", relax="drop")
    (edge,) = result.layout.dropped
    assert "1 edge not drawn: {}–{}.".format(*result.graph.edges[edge]) in texts(
        picture(result, "svg")
    )


def test_a_caption_ties_names_to_the_labels_that_stand_for_them():
    result = example("witness", relax="drop")
    source = int(result.graph.ends[result.layout.dropped[0], 0])
    graph = replace(result.graph, vertex_styles={source: Style("Shown\nso")})
    description = compose(replace(result, graph=graph)).description
    assert description.endswith(f"Here {graph.vertices[source]} is “Shown”.")


def test_without_labels_no_text_is_drawn():
    svg = picture(example("witness", relax="drop", labels=False), "svg", mark_witness=True)
    assert texts(svg) == []
    assert "not drawn" in ElementTree.fromstring(svg).findtext("{*}desc")


@pytest.mark.parametrize("on_layout", [False, True])
def test_a_witness_is_marked_with_its_crossing_and_its_message(on_layout):
    result = example("witness")
    result = result if on_layout else replace(result, layout=None)
    scene = compose(result, mark_witness=True)
    marked = [edge for edge in scene.edges.items if scene.edges.looks.of(edge).stroke == MARK]
    assert marked == result.witness.edges.tolist() == [0, 1, 2]
    ring = shapely.Point(scene.marks.paths.points.reshape(2, 2).mean(axis=0))
    assert all(ring.distance(shapely.LineString(scene.edges.paths.path(e))) < 1e-6 for e in (0, 1))
    assert scene.caption.strings[0].split() == f"In red: {result.witness.message}.".split()
    assert MARK.encode() not in picture(result, "svg")


def test_rac_vertices_are_dots_with_their_labels_beside_them():
    scene = compose(to_rac(example("sketch")))
    assert max(shapely.area(outlines(scene))) < UNIT**2 / 4
    assert not shapely.intersects(outlines(scene), boxes_of_text(scene.vertex_labels)).any()


@pytest.mark.parametrize("seed", range(12))
def test_everything_lies_on_the_page(seed):
    graph = replace(random_embedded(seed), directed=True)
    result = rectvis.draw(graph, relax=["bends", "drop"][seed % 2], compaction="fast")._result
    for shown in result, replace(result, layout=None):
        scene = compose(shown, mark_witness=True)
        page = shapely.box(0, 0, *scene.size)
        assert shapely.contains(page, boxes_of_text(scene.vertex_labels)).all()
        for shapes in scene.shapes().values():
            assert shapely.contains_xy(page, *shapes.paths.points.T).all()


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_takes_the_least_graphs_and_repeats_its_bytes(format):
    results = [rectvis.draw(plain([], count))._result for count in (0, 1)]
    for result in *results, Result(plain([], 0), True), example("witness", relax="polygons"):
        first = picture(result, format, mark_witness=True)
        assert first and first == picture(result, format, mark_witness=True)


@pytest.mark.parametrize("name", example_paths())
def test_the_examples_are_drawn_and_verified(name):
    drawing = rectvis.draw(example_path(name))
    assert rectvis.verify(drawing)
    assert (drawing.verdict.representable is False) == (name in ("witness", "hexagon"))


def test_an_unknown_example_is_refused_with_the_known_ones():
    with pytest.raises(rectvis.RectvisError, match=r"architecture.*witness"):
        example_path("../api")
