from pathlib import Path

import pytest
from format_samples import read

from rectvis.model.arrows import ArrowPart, arrow_parts
from rectvis.model.label import Line, Run
from rectvis.model.paint import CLEAR, Paint
from rectvis.model.style import PLAIN, Polygon, Style

CASES = Path(__file__).parents[1] / "cases"
RED, BLUE, BLACK = "#ff0000", "#0000ff", "#000000"


def case(name):
    return read((CASES / name).read_bytes())


@pytest.mark.parametrize(
    ("attributes", "style"),
    [
        ("shape=doublecircle peripheries=3", Style(shape="doublecircle", peripheries=3)),
        ("shape=polygon sides=5 skew=.4 orientation=-90 regular=1",
         Style(shape="polygon", polygon=Polygon(5, 0.4), orientation=270, regular=True)),
        ("shape=plain width=3 margin=1", Style(shape="plain")),
        ('margin="0.5,0" fixedsize=shape labelloc=b',
         Style(margin=(36, 0), fixed_size=True, vertical_align="bottom")),
        ("fillcolor=red", PLAIN),
        ("style=filled", Style(fill="#d3d3d3")),
        ('style="dotted, solid, diagonals, bold"', Style(diagonals=True, line_width=2)),
        ('style="setlinewidth(0)" fontsize="12pt"', Style(stroke=CLEAR, font_size=12)),
        ("style=invis", Style(invisible=True)),
        ('style=filled fillcolor="red:blue" gradientangle=90',
         Style(fill=RED, paint=Paint("linear", (RED, BLUE), (), 90))),
        ('style=striped fillcolor="red;0.5:blue:"',
         Style(fill=RED, paint=Paint("striped", (RED, BLUE, BLACK), (0.5, 0.25, 0.25)))),
        ("colorscheme=rdbu5 color=1 fontcolor=red", Style(stroke="#ca0020", text_colour=RED)),
        ('fontname="Courier-Bold"', Style(font="monospace", bold=True)),
        ("group=g nodesep=3 id=x target=_top", PLAIN),
    ],
)  # fmt: skip
def test_the_attributes_of_a_node_are_its_looks(attributes, style):
    graph = read(f"graph {{ v [{attributes}] }}")
    ours = graph.vertex_styles.get(0, PLAIN)
    assert ours == style
    assert graph.warnings == ()


@pytest.mark.parametrize(
    ("attributes", "style"),
    [
        ("arrowhead=lteeoldiamond arrowsize=2", Style(target_head="lteeoldiamond", arrow_size=2)),
        ("arrowtail=crow", PLAIN),
        ("dir=both arrowtail=crow arrowhead=nonenone",
         Style(source_arrow=True, source_head="crow", target_arrow=False)),
        ('color="red:invis:red"', Style(stroke=RED, paint=Paint("parallel", (RED, CLEAR, RED)))),
        ('color="red;.25:blue"',
         Style(stroke=RED, paint=Paint("segments", (RED, BLUE), (0.25, 0.75)))),
        (r'fontsize=9 labelfontcolor=red headlabel="\H" headURL=h taillabel=" "',
         Style(font_size=9, target_label=Style("b", text_colour=RED, font_size=9, link="h"))),
        (r'xlabel="\E" labeltooltip=t',
         Style(tooltip="t", outside_label=Style("a->b", tooltip="t"))),
        ("weight=3 minlen=2 samehead=x headclip=false", PLAIN),
    ],
)  # fmt: skip
def test_the_attributes_of_an_edge_are_its_looks(attributes, style):
    graph = read(f"digraph {{ a -> b [{attributes}] }}")
    assert (graph.edge_styles.get(0, PLAIN), graph.warnings) == (style, ())


def test_arrowheads_have_up_to_four_parts_and_old_names():
    assert arrow_parts("lteeoldiamond") == (
        ArrowPart("tee", False, "l"),
        ArrowPart("diamond", True, "l"),
    )
    assert arrow_parts("invempty") == arrow_parts("oinv") != arrow_parts("inv")
    assert (len(arrow_parts("dot" * 5)), arrow_parts("dots")) == (4, ())
    assert "the arrowhead 'dots'" in read("digraph { a -> b [arrowhead=dots] }").warnings[0]


def test_a_title_stands_below_a_graph_and_above_a_cluster():
    graph = read(r"""graph G { subgraph cluster_1 { label=in style=filled color=red a }
        label="\G!" labeljust=r bgcolor=blue margin=1 }""")
    assert graph.style == Style("G!", fill=BLUE, align="right", vertical_align="bottom")
    assert graph.structure.clusters[0].style == Style(
        "in", stroke=RED, fill=RED, align="centre", vertical_align="top"
    )


def test_nodes_that_dot_would_draw_as_ellipses_stay_apart_from_boxes():
    def rounded(body):
        graph = read(f"graph {{ {body} }}")
        return [graph.vertex_styles.get(v, PLAIN).rounded for v in range(2)]

    assert rounded("a [shape=box] b") == [False, True]
    assert rounded("a [shape=diamond] b") == [False, False]
    assert rounded("a [shape=box style=rounded] b") == [True, False]


def test_the_escape_for_the_label_works_in_links_tooltips_and_outside_labels():
    style = case("dot-L-escape.dot").vertex_styles[0]
    assert (style.tooltip, style.link) == ("Oslo!", "http://example.org/Oslo")
    assert (style.label, style.outside_label.label) == ("Oslo", "(Oslo)")


def test_a_point_shows_no_name_and_a_radial_node_is_filled():
    point, _, radial = (case("dot-point-radial.dot").vertex_styles.get(v) for v in range(3))
    assert (point.label, point.fill, radial.fill) == ("", BLACK, RED)


def test_a_table_keeps_its_fill_colour_and_link():
    table = case("dot-html-looks.dot").vertex_styles[0].rich_label
    assert (table.frame.fill, table.cells[0].frame.link) == ("#ffff00", "x.html")
    assert table.cells[0].content.lines == (Line((Run("A", colour=RED),)),)
