import subprocess
import sys
from dataclasses import replace

import pytest
import shapely
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from pictures import AWKWARD, FOREIGN, read
from samples import plain

from rectvis.model.errors import LimitError
from rectvis.model.layout import TARGET_LABEL, VERTEX_LABEL
from rectvis.model.style import Style
from rectvis.text.fonts import line_width, text_sizes
from rectvis.text.lines import printable
from rectvis.text.measure import UNIT, demands


def box(**style):
    return demands(replace(plain([], 1), vertex_styles={0: Style(**style)})).boxes[0].tolist()


@pytest.mark.parametrize("text", [*AWKWARD, *FOREIGN, "illicit", "WWW", "0123456789"])
def test_widths_hold_what_freetype_sets_and_little_more(text):
    font = FontProperties(family="DejaVu Sans", size=100)
    set_width = text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 100
    assert set_width - 0.02 <= text_sizes([text])[0, 0] <= 1.15 * set_width


def test_a_letter_that_is_wider_in_helvetica_gets_that_width():
    assert text_sizes(["JJ"])[0, 0] == pytest.approx(1.0)


def test_the_longest_line_and_the_number_of_lines_make_the_size():
    several, one, empty = text_sizes(["a\nlongest\nb", "longest", ""])
    assert several.tolist() == pytest.approx([one[0], 3 * one[1]])
    assert empty.tolist() == [0, 0]


def test_accents_take_no_room_and_ideographs_a_square():
    accented, bare, ideographs = text_sizes(["q\u0301\u0323", "q", "漢字かな"])[:, 0]
    assert (accented, ideographs) == (bare, 4)


def test_sizes_in_the_input_are_minimums():
    assert box(label="x", width=10 * UNIT, height=3 * UNIT + 1) == [10, 4]
    assert box(label="a rather long label", width=1) == box(label="a rather long label")
    assert box(label="") == [2, 2]


def test_larger_text_needs_a_larger_box():
    assert box(label="word", font_size=60) > box(label="word") > [2, 2]


def test_only_labelled_edges_get_room():
    styles = {0: Style(stroke="#ff0000"), 1: Style(label="yes"), 2: Style(label=" ")}
    labels = demands(replace(plain([(0, 1)] * 3), edge_styles=styles)).labels
    assert (labels > 0).tolist() == [[False, False], [True, True], [False, False]]


def test_a_size_that_would_overflow_is_refused_by_name():
    with pytest.raises(LimitError, match="vertex 0 needs"):
        box(width=1e12)


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize(
    ("font", "family"),
    [("sans", "DejaVu Sans"), ("serif", "DejaVu Serif"), ("monospace", "DejaVu Sans Mono")],
)
def test_each_face_holds_what_freetype_sets(font, family, bold):
    face = FontProperties(family=family, weight="bold" if bold else "normal", size=100)
    for text in "The quick brown fox", "Привет, Łódź":
        set_width = text_to_path.get_text_width_height_descent(text, face, ismath=False)[0] / 100
        assert set_width - 0.02 <= line_width(text, font, bold) <= 1.06 * set_width


def test_an_invisible_vertex_gets_the_smallest_box():
    assert box(label="a rather long label", width=300, invisible=True) == [2, 2]


def test_titles_side_labels_and_arrowheads_get_room():
    room = demands(
        read("""digraph { subgraph cluster_a { a } subgraph cluster_b { label="A long title"; b }
        a [xlabel=x]; a -> b [headlabel=many, arrowhead=crowodot]; b -> a [dir=none]
        a -> b [style=invis, label=no, taillabel=no] }""")
    )
    assert room.titles.tolist() == [[0, 0], [5, 1]]
    assert room.side_labels.tolist() == [[TARGET_LABEL, 0, 3, 2], [VERTEX_LABEL, 0, 1, 1]]
    assert room.arrows[:2].tolist() == [[0, 2], [0, 0]] and not room.labels.any()


def test_named_cells_lie_as_the_table_says():
    source = """graph { a [shape=plain, label=<<table><tr><td port="top" colspan="2">wide cell</td>
    </tr><tr><td port="left">a</td><td port="right">longer</td></tr></table>>] }"""
    (width, height), named = demands(read(source)).cells[0]
    top, left, right = (shapely.box(*named[name]) for name in ("top", "left", "right"))
    assert left.touches(right) and (left | right).bounds[::2] == top.bounds[::2]
    assert left.bounds[3] == top.bounds[1] and left.area < right.area
    assert shapely.box(0, 0, width, height).contains(top | left | right)


def test_an_empty_named_cell_still_has_a_size():
    table = '<table border="0" cellspacing="0" cellpadding="0"><tr><td port="p"></td></tr></table>'
    cells = demands(read(f"graph {{ a [shape=plain, label=<{table}>] }}")).cells[0]
    assert shapely.box(*cells.named["p"]).area > 0


def test_control_characters_are_spelt_out():
    assert printable("a\x00b\x1b\ud800\r\nc\td") == "a\\x00b\\x1b\\ud800\nc d"


def test_measuring_and_svg_need_no_font_library():
    script = (
        "import sys, rectvis; rectvis.draw(rectvis.generate('B', 1))._repr_svg_();"
        "sys.exit('matplotlib' in sys.modules or 'fontTools' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
