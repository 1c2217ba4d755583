"""Records and HTML-like labels, against real dot. RECTVIS_FUZZ sets how many random ones."""

import json
import os
import random
import re
import shutil
import subprocess

import pytest
from format_samples import read

from rectvis.formats.colours import web_colour
from rectvis.model.errors import InputError, LimitError
from rectvis.model.label import (
    DEEPEST_LABEL,
    Field,
    Line,
    Record,
    Run,
    Table,
    Text,
    plain_text,
    ports_of,
    text_of,
)
from rectvis.model.paint import Paint
from rectvis.model.style import PLAIN
from rectvis.text.markup.faces import face_of
from rectvis.text.markup.web import parse_web

ROUNDS = int(os.environ.get("RECTVIS_FUZZ", 300))
needs_dot = pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")


def label_of(attributes, before=""):
    style = read(f"graph G {{ {before} v [{attributes}] }}").vertex_styles.get(0, PLAIN)
    return style.rich_label or text_of("v" if style.label is None else style.label)


def by_dot(all_attributes, before=""):
    """For each, the node as dot draws it."""
    nodes = "\n".join(f"v{i} [{attributes}]" for i, attributes in enumerate(all_attributes))
    text = f"graph G {{ {before} {nodes} }}"
    done = subprocess.run(
        ["dot", "-Tjson"], input=text, capture_output=True, text=True, check=False
    )
    return json.loads(done.stdout, strict=False)["objects"], done.stderr


def drawn_lines(node):
    return [op for op in node.get("_ldraw_", []) if op["op"] == "T" and op["text"].strip()]


def lines_of(label):
    if isinstance(label, Text):
        return [line for line in label.lines if any(run.text.strip() for run in line.runs)]
    if isinstance(label, Field):
        return lines_of(label.text)
    parts = label.parts if isinstance(label, Record) else [cell.content for cell in label.cells]
    return [line for part in parts for line in lines_of(part)]


def words(line):
    return "".join(run.text for run in line.runs).split()


@needs_dot
def test_escapes_give_the_lines_and_alignments_that_dot_draws():
    rng = random.Random(0)
    escapes = r"\n \l \r \\ \G \x \" \T &amp; &#233; &nope; & &lt;"
    pieces = [*"ab <{", "a\nb", *escapes.split()]
    labels = ["".join(rng.choices(pieces, k=rng.randint(1, 7))) for _ in range(ROUNDS)]
    all_attributes = [f'label="{label}"' for label in labels]
    for attributes, node in zip(all_attributes, by_dot(all_attributes)[0], strict=True):
        ours = [(words(line), line.align[0]) for line in lines_of(label_of(attributes))]
        assert ours == [(op["text"].split(), op["align"]) for op in drawn_lines(node)], attributes


@needs_dot
def test_every_record_that_dot_takes_has_its_fields_and_text():
    rng = random.Random(1)
    escapes = r"\l \| \{ \< \\ &amp;"
    pieces = [*"ab  ||{{}}<>", "a\nb", "<p>", "{a|b}", "\\ ", *escapes.split()]
    labels = ["".join(rng.choices(pieces, k=rng.randint(1, 8))) for _ in range(3 * ROUNDS)]
    # dot loses any text that comes before a port.
    labels = [label for label in labels if not re.search(r"([^|{ ]|\\.) *<", label)]
    all_attributes = [f'shape=record label="{label}"' for label in labels]
    nodes, _ = by_dot(all_attributes)
    refused = 0
    for attributes, node in zip(all_attributes, nodes, strict=True):
        drawn = [op["text"].split() for op in drawn_lines(node)]
        if drawn == [[node["name"]]]:  # That is what dot shows of a bad record.
            refused += 1
            if not re.search(r"}[\n ]*\\[l ]", attributes):
                with pytest.raises(
                    InputError, match=r"label of vertex v cannot be read.*character"
                ):
                    label_of(attributes)
            continue
        record = label_of(attributes)
        assert list(map(words, lines_of(record))) == drawn, attributes
        assert repr(record).count("Field(") == len(node["rects"].split()), attributes
    assert 0.2 < refused / len(labels) < 0.8


@pytest.mark.parametrize(("rankdir", "stacked"), [("TB", False), ("BT", False), ("LR", True)])
def test_a_record_turns_with_the_ranks_and_at_each_brace(rankdir, stacked):
    record = label_of('shape=record label="< p > a | { b\\ \\ c | <q> }"', f"rankdir={rankdir}")
    inner = Record((Field(text_of("b  c")), Field(Text(()), "q")), not stacked)
    assert record == Record((Field(text_of("a"), "p"), inner), stacked)


def test_a_name_with_a_bar_is_one_field():
    (style,) = read('graph { "a|b" [shape=record] }').vertex_styles.values()
    assert style.rich_label == Record((Field(text_of("a|b")),))


def test_an_html_record_has_fields_or_tables():
    record = label_of('shape=record label=<{K|<b>x</b><br align="left"/>}>')
    bold = Text((Line((Run("x", bold=True),), "left"),))
    assert record == Record((Record((Field(text_of("K")), Field(bold)), True),))
    table = label_of('shape=record label=<a|<table><tr><td port="p">b|c</td></tr></table>>')
    assert (plain_text(table), list(ports_of(table))) == ("a | b|c", ["p"])
    assert [cell.rule_right for cell in table.cells] == [True, False]


def random_text(rng, depth=0):
    parts = []
    for _ in range(rng.randint(1, 3)):
        tag = rng.choice(["b", "I", "u", "s", "sub", 'font color="red"', 'FONT point-size="9"'])
        parts.append(
            f"<{tag}>{random_text(rng, depth + 1)}</{tag.split()[0]}>"
            if depth < 2 and rng.random() < 0.3
            else rng.choice(["a", " b ", "&lt;", "&alpha;", "\nc", "<br/>", "d<!-- <i> -->", r"\G"])
        )
    return "".join(parts)


def random_table(rng, depth=0):
    def cell():
        spans = "".join(
            f' {k}span="{rng.randint(2, 3)}"' for k in ("row", "col") if rng.random() < 0.25
        )
        nested = depth < 1 and rng.random() < 0.15
        return f"<td{spans}>{random_table(rng, depth + 1) if nested else random_text(rng)}</td>"

    def row():
        return rng.choice(["", " ", "<vr/>"]).join(cell() for _ in range(rng.randint(1, 3)))

    rows = [f"<tr>{row()}</tr>" for _ in range(rng.randint(1, 3))]
    return f"<table>{rng.choice(['', chr(10), '<hr/>']).join(rows)}</table>"


@needs_dot
def test_html_labels_have_the_runs_that_dot_draws():
    rng = random.Random(2)
    makers = rng.choices([random_text, random_table], k=ROUNDS)
    all_attributes = [f"label=<{make(rng)}>" for make in makers]
    nodes, errors = by_dot(all_attributes)
    assert not errors
    for attributes, node in zip(all_attributes, nodes, strict=True):
        theirs, now = [], {}
        for op in node.get("_ldraw_", []):
            now[op["op"]] = op
            if op["op"] == "T":
                flags = now.get("t", {}).get("fontchar", 0)
                font = bool(flags & 1), bool(flags & 2), now["F"]["size"], now["c"]["color"]
                theirs += [(letter, *font) for letter in op["text"] if letter.strip()]
        ours = [
            (letter, run.bold, run.italic, run.size or 14, run.colour or "#000000")
            for line in lines_of(label_of(attributes))
            for run in line.runs
            for letter in run.text
            if letter.strip()
        ]
        assert ours == theirs, attributes


@needs_dot
def test_cells_lie_above_and_beside_each_other_as_in_dot():
    rng = random.Random(3)
    tables = []

    def spans():
        return f'rowspan="{rng.choice([1, 1, 2])}" colspan="{rng.choice([1, 1, 2])}"'

    for _ in range(ROUNDS // 3):
        rows = (
            "".join(f"<td {spans()}>x</td>" for _ in range(rng.randint(1, 3))) for _ in range(3)
        )
        tables.append(
            f'label=<<table border="0" cellborder="1"><tr>{"</tr><tr>".join(rows)}</tr></table>>'
        )
    for attributes, node in zip(tables, by_dot(tables)[0], strict=True):
        corners = [op["points"] for op in node["_ldraw_"] if op["op"] == "p"]
        lefts = [min(x for x, _ in points) for points in corners]
        columns = [sorted(set(lefts)).index(left) for left in lefts]
        assert [cell.column for cell in label_of(attributes).cells] == columns, attributes


def test_cells_inherit_from_their_table():
    table = label_of(r"""label=<<font face="Courier Bold"><table border="3" cellpadding="7"
        color="blue" rows="*" columns="*" bgcolor="red:green" style="rounded,radial"
        cellspacing="0">
        <tr><td balign="right" href="/\N?a&amp;b" title="t">a<br/>b</td><td border="0">c</td></tr>
        <tr><td colspan="9999" sides="BT" cellpadding="1" align="text" port="P"></td></tr>
        </table></font>>""")
    first, second, wide = table.cells
    assert (table.spacing, table.frame.rounded) == (0, True)
    assert table.frame.paint == Paint("radial", ("#ff0000", "#00ff00"))
    assert [(cell.frame.border, cell.padding) for cell in table.cells] == [(3, 7), (0, 7), (3, 1)]
    assert [(c.rule_right, c.rule_below) for c in table.cells] == [(1, 1), (0, 1), (0, 0)]
    assert (first.frame.link, first.frame.tooltip, second.frame.stroke) == (
        "/v?a&b",
        "t",
        "#0000ff",
    )
    assert first.content.lines[1] == Line((Run("b", bold=True, font="monospace"),), "right")
    assert (wide.column_span, wide.frame.sides, wide.spread) == (2, "tb", True)


BAD_HTML = {
    "<table><tr><td>a</tr></table>": "found </tr>, at character 17",
    "<table><td>a</td></table>": "expected <tr>, but found <td>",
    "<table><tr></tr></table>": "expected <td>",
    "<table>\n<tr><b>a</b></tr></table>": "found <b>, at line 2, character 5",
    "a<table><tr><td>b</td></tr></table>": "need a cell each",
    "<table><tr><td>b</td></tr></table>c": "nothing more after a table",
    "<b>a</i>": "</b>, but found </i>",
    "<b>a": "found the end",
    "<script>a</script>": "found <script>",
}


@pytest.mark.parametrize("markup", BAD_HTML)
def test_bad_html_is_blamed_on_its_vertex_and_place(markup):
    with pytest.raises(InputError, match=f"label of vertex v cannot.*{BAD_HTML[markup]}"):
        label_of(f"label=<{markup}>")


@needs_dot
def test_dot_refuses_that_html_too():
    _, errors = by_dot([f"label=<{markup}>" for markup in BAD_HTML])
    assert len(set(re.findall(r"in label of node (\w+)", errors))) == len(BAD_HTML)


@pytest.mark.parametrize(
    ("start", "opener", "closer", "end"),
    [
        ('shape=record label="', "{", "}", '"'),
        ("label=<", "<table><tr><td>", "</td></tr></table>", ">"),
    ],
)
def test_nesting_is_taken_up_to_the_limit(start, opener, closer, end):
    def nested(depth):
        return label_of(f"{start}{opener * depth}x{closer * depth}{end}")

    assert plain_text(nested(DEEPEST_LABEL)) == "x"
    with pytest.raises(LimitError, match=f"vertex v.* {DEEPEST_LABEL} levels"):
        nested(DEEPEST_LABEL + 1)


def test_an_image_is_named_in_a_warning_and_leaves_its_cell_empty():
    graph = read('graph { v [label=<<table><tr><td><img src="a.png"/></td></tr></table>>] }')
    assert graph.warnings == ("ignored in the input: images",)
    assert graph.vertex_styles[0].rich_label.cells[0].content == Text(())


@pytest.mark.parametrize(
    ("name", "face"),
    [
        ("Times-BoldItalic", ("serif", True, True)),
        ("DejaVu Sans Mono", ("monospace", False, False)),
        ("Lato,Georgia,serif", ("serif", False, False)),
        ("Helvetica,Arial,sans-serif", ("sans", False, False)),
        ("Source Code Pro", ("monospace", False, False)),
    ],
)
def test_a_font_has_a_class_and_a_weight(name, face):
    assert face_of(name) == face


def test_the_html_of_editors_is_taken_as_a_browser_would():
    text = parse_web(
        "<html><style>b {}</style><p align=left>a  <B>b <font color=red size=5>c</b> d<br><br>"
        "1 < 2 &amp;<li><span style='font-style: italic'>e",
        web_colour,
    )
    assert plain_text(text) == "a b c d\n\n1 < 2 &\n• e"
    assert text.lines[0] == Line(
        (Run("a "), Run("b ", True), Run("c", True, colour="#ff0000", size=18), Run(" d")), "left"
    )
    assert text.lines[-1].runs[-1] == Run("e", italic=True)
    table = parse_web("top<hr><table border=1><tr><th>a<td>b<tr><td colspan=2>c", web_colour)
    assert isinstance(table.cells[1].content, Table)
    assert (plain_text(table), table.cells[0].rule_below) == ("top\na | b\nc", True)
