"""Each format, given to a program that reads it."""

import io
import json
from dataclasses import replace
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import numpy as np
import pytest
from matplotlib import image
from matplotlib.figure import Figure
from pictures import (
    AWKWARD,
    FOREIGN,
    cores,
    drawn,
    example,
    labelled,
    pdf_text,
    read,
    run,
    styled,
    texts,
)
from samples import random_embedded

import rectvis
from rectvis.compact.rac import to_rac
from rectvis.model.style import Style
from rectvis.render import picture, plot
from rectvis.render.compose import compose
from rectvis.render.scene import LONGEST_SIDE
from rectvis.text.measure import pair


def squeezed(label):
    return "".join(label.replace("'", "’").split())


def to_pdf(result, format, folder):
    (folder / f"out.{format}").write_bytes(picture(result, format))
    if format == "tex":
        run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "out.tex", folder=folder)
    if format == "ipe":
        run("ipetoipe", "-pdf", "out.ipe", "out.pdf", folder=folder)


def pixels(result, format, folder):
    """With a pixel to a point."""
    if format == "png":
        return image.imread(io.BytesIO(picture(result, format)))[::2, ::2, :3]
    if format == "svg":
        (folder / "out.svg").write_bytes(picture(result, format))
        run("rsvg-convert", "-d", "72", "-p", "72", "-o", "out.png", "out.svg", folder=folder)
    else:
        to_pdf(result, format, folder)
        run("pdftoppm", "-r", "72", "-png", "-singlefile", "out.pdf", "out", folder=folder)
    return image.imread(folder / "out.png")[..., :3]


@pytest.mark.parametrize("format", ["svg", "png", "pdf", "tex", "ipe"])
def test_boxes_and_their_letters_appear_where_the_scene_has_them(format, tmp_path):
    fills = {"#ff8080": (1, 0.5, 0.5), "#80ff80": (0.5, 1, 0.5), "#80ffff": (0.5, 1, 1)}
    styles = [
        Style(label, 100, 40 + 30 * i, fill=fill, rounded=i == 1, link="https://example.org/(")
        for i, (label, fill) in enumerate(zip(FOREIGN, fills, strict=True))
    ]
    result = styled([(0, 1), (1, 2), (2, 0)], styles, directed=True)
    shown = pixels(result, format, tmp_path)[::-1]
    for (low, high), colour in zip(cores(compose(result)).astype(int), fills.values(), strict=True):
        inside = shown[low[1] + 5 : high[1] - 5, low[0] + 5 : high[0] - 5]
        assert np.median(inside, axis=(0, 1)) == pytest.approx(colour, abs=0.03)
        ink = np.argwhere(inside.max(axis=2) < 0.7)
        middle = (ink.min(axis=0) + ink.max(axis=0)) / 2
        assert middle == pytest.approx(np.array(inside.shape[:2]) / 2, abs=4)


@pytest.mark.parametrize("format", ["pdf", "tex", "ipe"])
def test_labels_stay_text_in_print(format, tmp_path):
    to_pdf(labelled([*AWKWARD, "nul\x00", "^^M Ж"]), format, tmp_path)
    printed = squeezed(pdf_text(tmp_path, "out.pdf"))
    assert all(printed.count(squeezed(label)) == 2 for label in [*AWKWARD, r"nul\x00"])


def test_a_tikz_picture_larger_than_tex_allows_can_be_input(tmp_path):
    result = styled([(0, 1)], [Style("wide", width=40_000)])
    (tmp_path / "out.tikz").write_bytes(picture(result, "tikz"))
    (tmp_path / "main.tex").write_text(
        r"\documentclass{standalone}\usepackage{tikz}\begin{document}\input{out.tikz}\end{document}"
    )
    run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main.tex", folder=tmp_path)
    assert "wide" in pdf_text(tmp_path, "main.pdf")


@pytest.mark.parametrize("format", ["png", "pdf", "tikz", "ipe"])
def test_the_user_hears_of_a_character_that_no_font_has(format, caplog, recwarn):
    picture(labelled(["a\U000e1234b"]), format)
    assert "U+E1234" in caplog.text
    assert not recwarn.list


def test_a_png_is_capped_and_says_that_it_lost_its_labels(caplog):
    png = picture(styled([(0, 1)], [Style(width=500_000)]), "png")
    assert max(image.imread(io.BytesIO(png)).shape) <= LONGEST_SIDE
    assert "too small to read" in caplog.text


def test_the_users_matplotlib_settings_neither_matter_nor_change():
    result = example("sketch")
    usual = picture(result, "png")
    with matplotlib.rc_context({"text.usetex": True, "font.family": "serif", "savefig.dpi": 9}):
        before = dict(dict.items(matplotlib.rcParams))
        assert picture(result, "png") == usual
        assert dict(dict.items(matplotlib.rcParams)) == before


@pytest.mark.parametrize("inches", [4, 12])
def test_plotted_labels_fit_their_boxes_on_axes_of_any_size(inches):
    result, figure = example("architecture"), Figure((inches, inches), dpi=200)
    ax = figure.add_subplot()
    assert plot(result, ax) is ax
    figure.savefig(io.BytesIO(), format="raw")
    boxes = cores(compose(result))
    for text in ax.texts:
        box = ax.transData.inverted().transform(text.get_window_extent())
        assert ((boxes[:, 0] <= box[0]) & (box[1] <= boxes[:, 1])).all(axis=1).any()
    assert "API gateway" in [text.get_text() for text in ax.texts]


def test_neato_keeps_every_position_and_label(tmp_path):
    result = labelled(AWKWARD + FOREIGN)
    (tmp_path / "out.dot").write_bytes(picture(result, "dot"))
    shown = texts(run("neato", "-n2", "-Tsvg", "out.dot", folder=tmp_path).encode())
    assert all(shown.count(label) == 2 for label in AWKWARD + FOREIGN)

    (tmp_path / "out.dot").write_bytes(picture(example("states"), "dot"))
    drawn = json.loads(run("neato", "-n2", "-Tjson0", "out.dot", folder=tmp_path))
    scene = compose(example("states"))
    centres = np.array([node["pos"].split(",") for node in drawn["objects"]], float)
    tips = {tuple(map(float, edge["pos"].split()[0].split(",")[1:])) for edge in drawn["edges"]}
    assert centres == pytest.approx(cores(scene).mean(axis=1))
    assert tips == set(map(tuple, (scene.plan.wires.tips[:, 1] + pair(scene.plan.shift)).tolist()))


def test_neato_takes_a_label_longer_than_its_strings(tmp_path):
    label = "\n".join(['"quoted" \\ ' * 5 + "end"] * 400)
    (tmp_path / "out.dot").write_bytes(picture(styled([(0, 1)], [Style(label)]), "dot"))
    shown = texts(run("neato", "-n2", "-Tsvg", "out.dot", folder=tmp_path).encode())
    assert "\n".join(shown[:-1]) == label


def test_networkx_reads_the_graphml():
    result = example("states")
    again = nx.parse_graphml(picture(result, "graphml").decode())
    assert sorted(again.edges) == sorted(result.graph.edges)
    assert again.nodes["Done"]["label"] == "Done"


def read_back(result, format, folder):
    (folder / f"out.{format}").write_bytes(picture(result, format))
    return rectvis.read(folder / f"out.{format}")


@pytest.mark.parametrize("format", ["dot", "graphml"])
@pytest.mark.parametrize("seed", range(10))
def test_a_drawing_read_back_has_the_same_graph_and_embedding(format, seed, tmp_path):
    graph = replace(random_embedded(seed), directed=seed % 2 == 1)
    drawing = rectvis.draw(graph, compaction="fast")
    again = read_back(drawing._result, format, tmp_path)
    assert (again.ends.tolist(), again.directed) == (graph.ends.tolist(), graph.directed)
    assert rectvis.verify(drawing, against=again)


@pytest.mark.parametrize("format", ["dot", "graphml"])
def test_points_and_polygons_read_back_have_the_same_embedding(format, tmp_path):
    for result in to_rac(example("sketch")), example("witness", relax="polygons"):
        again = replace(read_back(result, format, tmp_path), vertex_styles={})
        assert rectvis.verify(rectvis.draw(again, compaction="fast"), against=result.graph)


@pytest.mark.parametrize("format", ["dot", "graphml"])
def test_names_and_labels_survive_being_read_back(format, tmp_path):
    result = labelled([*AWKWARD, "two\nlines"])
    names = [*AWKWARD, "two\nlines", "node"][::-1]
    again = read_back(
        replace(result, graph=replace(result.graph, vertices=names)), format, tmp_path
    )
    assert list(again.vertices) == names
    assert [style.label for style in again.edge_styles.values()] == [*AWKWARD, "two\nlines"]


def test_graphml_names_the_dropped_edges_and_warns_of_polygons(caplog):
    root = ElementTree.fromstring(picture(example("witness", relax="drop"), "graphml"))
    assert "1 edge not drawn" in root.findtext("{*}graph/{*}data")
    picture(example("witness", relax="polygons"), "graphml")
    assert "polygon" in caplog.text


RICH = r"""digraph { label=<A <b>title</b>>; bgcolor="white:lightblue"
  t [shape=plain, pos="0,200", label=<<table bgcolor="#ffff80"><tr><td port="p">x<sub>low</sub>
     <u>under</u> <s>gone</s></td>
     <td><font color="red" face="Courier">code</font></td></tr></table>>]
  r [shape=Mrecord, label="{Lamp|watts\l}", pos="200,200", xlabel="beside"]
  c [shape=cylinder, fontname="Times-BoldItalic", label="store", pos="0,0"]
  d [shape=diamond, peripheries=2, style=filled, fillcolor="#ff000080", pos="200,0"]
  p [shape=point, pos="100,300"]; i [style=invis, pos="300,100"]
  p -> t:p; t -> r [arrowhead=empty, headlabel="many"]; r -> c [color="red:blue", label=<<i>it</i>>]
  t -> d [style=tapered, penwidth=5]; c -> d [dir=both, arrowtail=crowodot]; i -> d; d -> d
  t -> c; r -> d; p -> r; p -> i [style=invis] }"""
RICH_WORDS = "title", "low", "under", "gone", "code", "Lamp", "watts", "beside", "store", "many"


@pytest.mark.parametrize("format", ["png", "pdf", "tex", "ipe"])
def test_shapes_tables_and_arrowheads_look_as_in_svg(format, tmp_path):
    result = drawn(RICH)
    shown, svg = (pixels(result, one, tmp_path) for one in (format, "svg"))
    # The fonts differ, so only the means of small squares can agree.
    rows, columns = (side // 8 for side in svg.shape[:2])
    means = [
        one[: 8 * rows, : 8 * columns].reshape(rows, 8, columns, 8, 3).mean(axis=(1, 3))
        for one in (shown, svg)
    ]
    assert np.quantile(np.abs(means[0] - means[1]), 0.95) < 0.08
    if format != "png":
        printed = pdf_text(tmp_path, "out.pdf")
        assert [word for word in RICH_WORDS if word not in printed] == []


@pytest.mark.parametrize("format", ["svg", "dot", "graphml", "tikz"])
def test_a_sketch_and_other_kinds_of_drawing_keep_all_text(format):
    graph = read(RICH)
    results = [rectvis.check(graph)._pictured, rectvis.draw(graph, relax="drop")._result]
    results.append(rectvis.draw(graph, structure=False, compaction="fast")._result)
    for result in results:
        written = picture(result, format, mark_witness=True).decode()
        assert [word for word in RICH_WORDS if word not in written] == []
