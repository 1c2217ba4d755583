"""Figures hold their text and meet their edges, as Shapely judges from the scene."""

import itertools
import random

import numpy as np
import pytest
import shapely
from pictures import boxes_of_text, drawn, geometries, scene_of, styled

from rectvis.model.style import SHAPES, Polygon, Style
from rectvis.render.compose import compose
from rectvis.render.outlines import Arrival, ends_apart
from rectvis.support.curves import Box
from rectvis.text.figures import UNFRAMED, figure_of
from rectvis.text.measure import pair

FRAMED = sorted(SHAPES - UNFRAMED - {"point"})
LABELS = ["q", "a word", "two\nshort lines", "a label that goes on for a good while"]


def tips(scene):
    return shapely.points(np.add(scene.plan.wires.tips, pair(scene.plan.shift)))


@pytest.mark.parametrize("shape", FRAMED)
def test_text_lies_inside_the_innermost_outline(shape):
    styles = [Style(label, shape=shape) for label in LABELS]
    styles += [Style("so", shape=shape, peripheries=3), Style("so", 200, 90, shape=shape)]
    scene = compose(styled([(i, i + 1) for i in range(len(styles) - 1)], styles))
    outlines = dict(zip(scene.vertices.items, geometries(scene.vertices), strict=True))
    for item, detail in zip(scene.details.items, geometries(scene.details), strict=True):
        if detail.area > outlines[item].area / 4:
            outlines[item] = detail
    for item, ink in zip(
        scene.vertex_labels.items, boxes_of_text(scene.vertex_labels), strict=True
    ):
        assert outlines[item].is_valid and outlines[item].contains(ink), styles[item]


@pytest.mark.parametrize("seed", range(40))
def test_edges_end_on_the_outline_and_gain_no_crossing(seed):
    rng = random.Random(seed)
    edges = [*rng.sample(list(itertools.combinations(range(7), 2)), 15), (0, 6), (3, 3)]
    styles = [
        Style(
            rng.choice(LABELS),
            shape=rng.choice([*FRAMED, *["diamond", "triangle", "ellipse", "circle", "point"] * 9]),
            polygon=Polygon(rng.randint(3, 9), rng.uniform(-1, 1), rng.uniform(-1, 1)),
            orientation=rng.choice([0, 0, 30, 90]),
            rounded=rng.random() < 0.2,
        )
        for _ in range(7)
    ]
    result = styled(edges, styles)
    scene = compose(result)
    outlines = dict(zip(scene.vertices.items, geometries(scene.vertices), strict=True))
    for ends, points in zip(edges, tips(scene), strict=True):
        for vertex, tip in zip(ends, points, strict=True):
            assert outlines[vertex].exterior.distance(tip) < 0.3
    lines = geometries(scene.edges)
    meetings = [shapely.intersection(*pair) for pair in itertools.combinations(lines, 2)]
    assert shapely.get_num_coordinates(meetings).sum() <= result.crossings
    for line, (item, outline) in itertools.product(lines, outlines.items()):
        assert not outline.buffer(-0.5).intersects(line), styles[item]


def test_a_long_circle_is_a_stadium():
    scene = compose(styled([(0, 1)], [Style(LABELS[-1], shape="circle")]))
    outline = geometries(scene.vertices)[-1]
    left, bottom, right, top = outline.bounds
    radius = (top - bottom) / 2
    axis = shapely.LineString([(left + radius, top - radius), (right - radius, top - radius)])
    assert right - left > 4 * radius
    assert outline.hausdorff_distance(axis.buffer(radius)) < 0.2


def test_a_diamond_with_a_long_question_has_four_corners():
    question = "Did we add or remove an\nattribute to a payload?"
    scene = compose(styled([(0, 1)], [Style(question, shape="diamond")]))
    assert len(geometries(scene.vertices)[-1].simplify(0.1).exterior.coords) - 1 == 4


def test_a_diamond_that_keeps_two_edges_apart_keeps_two_tips():
    diamond, box = figure_of(Style(shape="diamond")), Box(0j, 192 + 64j)
    ends = ends_apart(diamond, box, [Arrival(16j, 1), Arrival(48, 1j)])
    assert ends.real < box.size.real and ends.imag == box.size.imag


def test_a_point_is_a_dot_on_a_path_and_a_thin_bar_at_a_hub():
    sizes = []
    for edges in [(1, 0), (0, 2)], [(0, leaf) for leaf in range(1, 12)]:
        scene = compose(styled(edges, [Style("", shape="point")]))
        left, bottom, right, top = geometries(scene.vertices)[-1].bounds
        sizes.append(sorted([right - left, top - bottom]))
    assert sizes[0] == [6, 6] and sizes[1][0] < 6 < sizes[1][1]


@pytest.mark.parametrize(
    ("looks", "size"), [("shape=circle, width=0.25", [18, 18]), ("width=1, height=0.125", [72, 9])]
)
def test_a_small_figure_without_text_keeps_its_size_and_meets_its_edges(looks, size):
    scene = scene_of(f'digraph {{ b [label="", {looks}]; a -> b -> c }}')
    outline = geometries(scene.vertices)[-1]
    assert np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0) == pytest.approx(size)
    assert max(outline.exterior.distance(tip) for tip in tips(scene).ravel()[1:3]) < 0.3


def test_a_start_with_two_edges_stays_a_dot_that_both_reach():
    scene = scene_of("digraph { s [shape=point]; s -> a; s -> b }")
    dot = geometries(scene.vertices)[-1]
    assert dot.area < 6**2 and dot.distance(tips(scene)[:, 0]).max() < 0.3


def test_edges_come_near_to_bare_text():
    scene = scene_of("digraph { b [shape=plaintext, width=3, height=2]; a -> b -> c }")
    text = boxes_of_text(scene.vertex_labels)[-1]
    assert max(text.distance(tip) for tip in tips(scene).ravel()[1:3]) < 6


def test_edges_join_at_a_vertex_that_shows_nothing():
    scene = scene_of("graph { b [shape=point, style=invis]; a -- b -- c }")
    one, other = geometries(scene.edges)
    assert one.distance(other) < 0.1 and len(scene.vertices.items) == 2


@pytest.mark.parametrize(
    ("looks", "shares"),
    [
        ('style=striped, fillcolor="red;0.25:blue"', (0.25, 0.75)),
        ('shape=circle, style=wedged, fillcolor="red;0.7:blue"', (0.7, 0.3)),
        ('style=filled, gradientangle=90, fillcolor="red;0.5:blue"', (0.5, 0.5)),
    ],
)
def test_each_colour_takes_its_share_of_a_figure(looks, shares):
    scene = scene_of(f"graph {{ a [{looks}] }}")
    seen = {"#ff0000": shapely.Polygon(), "#0000ff": shapely.Polygon()}
    for path, patch in enumerate(geometries(scene.details)):
        if fill := scene.details.looks.of(path).fill:
            patch = shapely.make_valid(patch).buffer(0)
            seen = {c: area | patch if c == fill else area - patch for c, area in seen.items()}
    whole = geometries(scene.vertices)[0].area
    assert [area.area / whole for area in seen.values()] == pytest.approx(shares, abs=0.01)


def test_without_labels_bare_text_becomes_a_box():
    scene = compose(drawn("graph { a [shape=plaintext]; a -- b }", labels=False))
    assert all(scene.vertices.looks.of(path).stroke for path in (0, 1)) and not scene.texts()
