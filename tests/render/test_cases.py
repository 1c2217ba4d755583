"""Small inputs whose looks were once lost, with Graphviz as the judge of their text."""

from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest
import shapely
from pictures import boxes_of_text, drawn, geometries, run, scene_of, texts

from rectvis.render import picture
from rectvis.render.compose import compose

CASES = Path(__file__).parents[1] / "cases"
ON_LOOKS = [
    "accepting-state", "arrow-shapes", "dot-L-escape", "dot-html-looks", "dot-point-radial",
    "end-labels", "html-record", "invisible-edge", "left-aligned",
]  # fmt: skip


def case(name):
    result = drawn((CASES / f"{name}.dot").read_text())
    return compose(result), {name: place for place, name in enumerate(result.graph.vertices)}


def belonging(layer, item):
    return [one for one, owner in zip(geometries(layer), layer.items, strict=True) if owner == item]


@pytest.mark.parametrize("name", ON_LOOKS)
def test_the_picture_has_the_characters_of_dots_and_no_warning(name, tmp_path):
    scene, _ = case(name)
    theirs = run("dot", "-Tsvg", CASES / f"{name}.dot", folder=tmp_path).encode()
    ours, theirs = ("".join(texts(svg)).split() for svg in (picture(scene.result, "svg"), theirs))
    assert Counter("".join(ours)) == Counter("".join(theirs))
    assert not scene.result.graph.warnings


def test_an_accepting_state_has_a_second_outline():
    scene, place = case("accepting-state")
    assert sorted(scene.details.items) == [place["even"], place["green"]]
    for vertex in scene.details.items:
        (outer,), (inner,) = belonging(scene.vertices, vertex), belonging(scene.details, vertex)
        assert outer.contains(inner) and 3 < outer.exterior.distance(inner) < 4


def test_four_arrowheads_stay_distinct():
    heads = case("arrow-shapes")[0].arrowheads
    forms = [[] for _ in range(4)]
    for (points, _, closed, look), edge in zip(heads.each(), heads.items, strict=True):
        forms[edge].append((len(points), closed, bool(heads.looks.table[look].fill)))
    hollow_triangle, diamond, crows_foot, dot = (form[0] for form in forms)
    assert (hollow_triangle, diamond) == ((3, True, False), (4, True, True))
    assert (crows_foot, dot) == ((3, False, False), (13, True, True))


def test_end_labels_stand_at_their_own_ends_and_touch_nothing():
    scene, _ = case("end-labels")
    labels, lines = boxes_of_text(scene.edge_labels), geometries(scene.edges)
    assert len(labels) == 4
    for row, label in enumerate(labels):
        source, target = (
            shapely.get_point(lines[scene.edge_labels.items[row]], i) for i in (0, -1)
        )
        is_at_source = label.distance(source) < label.distance(target)
        assert is_at_source == (scene.edge_labels.strings[row] == "1")
        others = [*labels[:row], *lines, *geometries(scene.vertices)]
        assert not shapely.intersects(label, others).any()


@pytest.mark.parametrize(("name", "vertex"), [("html-record", "Kettle"), ("left-aligned", "table")])
def test_a_record_has_rules_from_side_to_side(name, vertex):
    scene, place = case(name)
    (box,), rules = belonging(scene.vertices, place[vertex]), geometries(scene.details)
    assert [rule.bounds[::2] for rule in rules] == [pytest.approx(box.bounds[::2])] * 2
    assert not any(
        shapely.intersects(rule, boxes_of_text(scene.vertex_labels)).any() for rule in rules
    )


def test_lines_are_flush_left_and_keep_their_indent():
    svg = picture(case("left-aligned")[0].result, "svg")
    code = next(t for t in ElementTree.fromstring(svg).iterfind(".//{*}text") if len(t) == 3)
    assert [line.text for line in code] == ["while busy:", "    sleep()", "done()"]
    assert len({line.get("x") for line in code}) == 1 and "preserve" in code.attrib.values()


def test_invisible_things_are_not_painted():
    scene, place = case("invisible-edge")
    assert place["helper"] not in [*scene.vertices.items, *scene.vertex_labels.items]
    assert sorted(scene.edges.items) == sorted(scene.arrowheads.items) == [0, 1, 3]


def test_a_table_keeps_its_fill_colour_and_link():
    scene, _ = case("dot-html-looks")
    table, cell = (scene.details.looks.of(path) for path in (0, 1))
    text = scene.vertex_labels.looks.of(scene.vertex_labels.strings.index("A"))
    assert (table.fill, cell.link) == ("#ffff00", "x.html")
    assert (text.text_colour, text.link) == ("#ff0000", "x.html")


def test_a_title_stands_clear_of_the_drawing_on_its_background():
    scene = scene_of('graph { bgcolor=black; label="A title"; labelloc=t; a -- b [label=x] }')
    (title,) = boxes_of_text(scene.title)
    assert title.bounds[1] > max(box.bounds[3] for box in geometries(scene.vertices))
    assert scene.background == "#000000"
    assert {layer.looks.of(0).text_colour for layer in scene.texts().values()} == {"#ffffff"}


def test_an_unsafe_link_in_a_cell_is_left_out_of_every_format(caplog):
    result = drawn('graph { a [label=<<table><tr><td href="javascript:x">a</td></tr></table>>] }')
    for format in "svg", "html", "ipe", "dot", "graphml", "cmapx":
        assert b"javascript" not in picture(result, format)
    assert "Left out 1 link" in caplog.text
