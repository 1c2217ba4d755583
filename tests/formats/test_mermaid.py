import csv
import gzip
import subprocess
import sys
import textwrap

import pytest
from format_samples import read, summary
from mermaid_samples import DIAGRAMS, ENTITIES, FLOWCHART, STATES

import rectvis
from rectvis.model.errors import InputError, LimitError
from rectvis.model.label import Run, plain_text
from rectvis.model.style import PLAIN, SHAPES
from rectvis.text.fonts import line_width


def chart(body):
    return read(f"flowchart TD\n{body}\n")


def style(graph, name):
    return graph.vertex_styles.get(graph.vertices.index(name), PLAIN)


def nesting(graph):
    """By cluster: its parent, and the vertices directly in it."""
    clusters = graph.structure.clusters
    return {
        c.id: (
            clusters[c.parent].id if c.parent >= 0 else None,
            [graph.vertices[v] for v in c.vertices],
        )
        for c in clusters
    }


def links(graph):
    """Edges, with the cluster in place of the vertex that stands for it."""
    found = [list(edge) for edge in graph.edges]
    for edge, ends in graph.structure.ends.items():
        for side, end in enumerate(ends):
            if end.cluster >= 0:
                found[edge][side] = graph.structure.clusters[end.cluster].id
    return [" ".join(pair) for pair in found]


def test_a_flowchart_has_its_links_subgraphs_and_styles():
    graph = read(FLOWCHART)
    assert links(graph) == ["a b", "a c", "b d", "d e", "b f", "g h", "a S", "T d"]
    assert nesting(graph) == {"S": (None, ["b", "f"]), "T": ("S", ["g", "h"])}
    shop = graph.structure.clusters[0]
    assert (graph.structure.direction, shop.direction, shop.style.label) == (
        "right",
        "down",
        "Shop",
    )
    assert (graph.style.label, graph.warnings) == ("Café", ())
    order = style(graph, "a")
    assert (order.label, order.fill, order.line_width) == ("Order", "#ff9966", 2)
    assert (order.link, order.tooltip, order.link_target) == (
        "https://example.org",
        "Tip",
        "_blank",
    )
    assert (style(graph, "e").fill, style(graph, "c").text_colour) == ("#ff9966", "#ff0000")
    assert [graph.edge_styles[edge].stroke for edge in (0, 1)] == ["#0000ff", None]
    assert graph.edge_styles[7].invisible


@pytest.mark.parametrize(
    ("brackets", "name", "shape"),
    [
        ("[x]", "rect", None),
        ("([x])", "stadium", "stadium"),
        ("[[x]]", "fr-rect", "subroutine"),
        ("[(x)]", "cyl", "cylinder"),
        ("((x))", "circle", "circle"),
        ("(((x)))", "dbl-circ", "doublecircle"),
        ("{x}", "diam", "diamond"),
        ("{{x}}", "hex", "hexagon"),
        ("[/x/]", "lean-r", "parallelogram"),
        ("[\\x\\]", "lean-l", "polygon"),
        ("[/x\\]", "trap-b", "trapezium"),
        ("[\\x/]", "trap-t", "invtrapezium"),
        (">x]", "odd", "cds"),
    ],
)
def test_both_syntaxes_give_the_same_shape(brackets, name, shape):
    graph = chart(
        f'a{brackets}\nb@{{ shape: {name}, label: "x" }}\nc@{{\nshape: {name}\nlabel: x\n}}'
    )
    assert style(graph, "a") == style(graph, "b") == style(graph, "c")
    assert (style(graph, "a").shape, style(graph, "a").label) == (shape, "x")


def test_settings_on_several_lines_are_a_block_of_yaml():
    graph = chart("a@{\n  label: |\n    one, two\n    three\n  shape: hex,\n}")
    assert (style(graph, "a").label, style(graph, "a").shape) == ("one, two\nthree", "hexagon")


def test_every_shape_is_one_that_can_be_painted():
    from rectvis.formats.mermaid import shapes

    assert {style.shape for style in shapes.SHAPES.values()} <= SHAPES | {None}


@pytest.mark.parametrize(
    ("link", "tail", "head", "dashed", "thick", "label"),
    [
        ("-->", None, "normal", False, False, None),
        ("---", None, None, False, False, None),
        (" ----> ", None, "normal", False, False, None),
        ("-.-", None, None, True, False, None),
        ("-..->|x|", None, "normal", True, False, "x"),
        (" <==> ", "normal", "normal", False, True, None),
        (" o--o ", "dot", "dot", False, False, None),
        (" --x ", None, "cross", False, False, None),
        ("-- a - b -->", None, "normal", False, False, "a - b"),
        (' <-- "x --> y" --> ', "normal", "normal", False, False, "x --> y"),
        ("-. v1.2 .->", None, "normal", True, False, "v1.2"),
        ("== no ===", None, None, False, True, "no"),
        ('\n  --> |"a|b"|\n  ', None, "normal", False, False, "a|b"),
    ],
)
def test_links_have_their_heads_lines_and_labels(link, tail, head, dashed, thick, label):
    graph = chart(f"a-1{link}:b.c")
    looks = graph.edge_styles.get(0, PLAIN)
    assert graph.edges == [("a-1", ":b.c")]
    assert (looks.source_head if looks.source_arrow else None) == tail
    assert (None if looks.target_arrow is False else looks.target_head) == head
    assert (bool(looks.dash), bool(looks.line_width), looks.label) == (dashed, thick, label)


def test_chains_and_ampersands_join_every_pair():
    assert links(chart("a & b --> c & d --> e")) == ["a c", "a d", "b c", "b d", "c e", "d e"]


def test_a_node_is_in_the_first_subgraph_that_closes_on_it_and_an_empty_one_is_a_vertex():
    graph = chart(
        "subgraph A\n x\n subgraph two words\n x --> y\n end\nend\n"
        "subgraph C\n A\n y\nend\nsubgraph E [Empty]\nend\nE --> C"
    )
    assert nesting(graph) == {"C": (None, []), "A": ("C", []), "subGraph0": ("A", ["x", "y"])}
    assert (style(graph, "E").label, links(graph)) == ("Empty", ["x y", "E C"])


def test_subgraphs_that_name_each_other_do_not_nest_for_ever():
    graph = chart("subgraph A\n B\n a\nend\nsubgraph B\n A\n b\nend")
    assert nesting(graph) == {"A": (None, ["a"]), "B": ("A", ["b"])}


def test_an_edge_between_a_subgraph_and_its_member_is_no_loop():
    graph = chart("subgraph S\n a\n b\nend\na --> S\nS --> b")
    assert (links(graph), graph.edges) == (["a S", "S b"], [("a", "b"), ("a", "b")])


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ('"a<br>b<BR />c</br>d\\ne"', "a\nb\nc\nd\ne"),
        ('"#quot;#35;#9829; &lt;b#gt; #nope;"', '"#♥ <b> #nope;'),
        ('"List<String> & a < b"', "List<String> & a < b"),
        ('"<div>one</div><div>two</div>"', "one\ntwo"),
        ('"<span style="color:red">x</span>"', "x"),
        ('"**as typed**"', "**as typed**"),
        ('"`snake_case_name * 2\n   next`"', "snake_case_name * 2\nnext"),
        ('"f(x) [1] {2} ; %% y"', "f(x) [1] {2} ; %% y"),
    ],
)
def test_labels_show_their_text(written, shown):
    assert style(chart(f"a[{written}]"), "a").label == shown


def test_markdown_and_tags_give_the_same_runs():
    graph = chart('a["`**x** _y_ *z*`"]\nb["<b>x</b> <i>y</i> <em>z</em>"]')
    assert style(graph, "a").rich_label == style(graph, "b").rich_label
    runs = style(graph, "a").rich_label.lines[0].runs
    assert runs[::2] == (Run("x", bold=True), Run("y", italic=True), Run("z", italic=True))


def test_an_anchor_is_a_link_and_icons_and_images_are_said():
    graph = chart("a[<a href='#x'>go</a>]\nb[fa:fa-car Car]\nc[\"<img src='a.png'/> c\"]")
    assert (style(graph, "a").link, style(graph, "b").label) == ("#x", "Car")
    assert graph.warnings == ("ignored in the input: icons and images",)


def test_long_labels_wrap_at_the_wrapping_width_but_words_stay_whole():
    words = "the quick brown fox jumps over the lazy dog and runs far away"
    lines = style(chart(f"a[{words}]"), "a").label.split("\n")
    assert " ".join(lines) == words
    assert 200 * 0.8 < 16 * max(map(line_width, lines)) <= 200
    wide = f"---\nconfig:\n  flowchart:\n    wrappingWidth: 900\n---\ngraph TD\na[{words}]"
    assert style(read(wide), "a").label == words
    assert style(chart(f"a[{'m' * 30} {'m' * 20} x]"), "a").label == f"{'m' * 30}\n{'m' * 20} x"


def test_wrapped_lines_are_even_and_leave_no_word_alone():
    assert style(chart("a[View the account balances, and]"), "a").label == (
        "View the account\nbalances, and"
    )


def test_later_styles_overrule_classes_and_classes_the_default():
    graph = chart(
        "a:::c --> b\nstyle a stroke:rgb(0, 0, 255),stroke-dasharray: 5 5;\n"
        "classDef default fill:red,font-weight:bold\nclassDef c fill:hsl(120,100%,50%),stroke:red"
    )
    a, b = style(graph, "a"), style(graph, "b")
    assert (a.fill, a.stroke, a.dash, a.bold) == ("#00ff00", "#0000ff", "dashed", True)
    assert b.fill == "#ff0000"


def test_a_state_diagram_has_starts_ends_regions_forks_and_notes():
    graph = read(STATES)
    assert nesting(graph) == {
        "Busy": (None, []),
        "Busy region 1": ("Busy", ["Busy_start", "a", "Busy_end"]),
        "Busy region 2": ("Busy", ["b", "c"]),
    }
    assert links(graph) == [
        "root_start Idle", "Idle Busy", "Busy_start a", "a Busy_end", "b c", "Busy split",
        "split pick", "pick root_end", "Idle Idle note 1", "pick note 2 pick",
    ]  # fmt: skip
    assert graph.structure.clusters[0].style.label == "In the café"
    shapes = [style(graph, name).shape for name in ("root_start", "pick", "pick note 2")]
    assert shapes == ["point", "diamond", "note"]
    assert style(graph, "root_end").peripheries == 2
    assert style(graph, "split").height > style(graph, "split").width  # Across the direction.
    assert [plain_text(p) for p in style(graph, "Idle").rich_label.parts] == ["Waiting", "for work"]
    assert (style(graph, "pick note 2").label, style(graph, "c").fill) == ("two\nlines", "#ff9966")


def test_a_state_with_spaces_in_its_name_is_said():
    graph = read("stateDiagram\na --> In review\n")
    assert graph.vertices == ["a", "In", "review"]
    assert "line 2 each word is a state" in graph.warnings[0]


def test_entities_are_tables_joined_by_crows_feet():
    graph = read(ENTITIES)
    assert graph.vertices == ["CUSTOMER", "ORDER", "Café table", "LINE-ITEM", "LONE"]
    assert [
        (s.source_head, s.target_head, s.dash, s.label) for s in graph.edge_styles.values()
    ] == [
        ("teetee", "crowodot", None, "places"),
        ("crowtee", "teetee", "dashed", "is for"),
        ("teeodot", "crowtee", None, "has"),
    ]
    assert plain_text(style(graph, "CUSTOMER").rich_label).split("\n") == [
        "A customer", "int | id | PK, FK | never reused", "varchar(20) | name", "list<int> | scores"
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("graph TD\na --> b\nb -> c", 3),
        ("graph TD\na[open\nb --> c[x]", 2),
        ("graph TD\na[f(x)]", 2),
        ("graph TD\na -->\n\n", 2),
        ("graph TD\n\n%% note\na -- text b", 4),
        ("graph TD\nsubgraph S\na", 2),
        ("graph TD\na\nend", 3),
        ("graph TD\na --> end", 2),
        ("graph TD\na --> b\nlinkStyle 1 color:red", 3),
        ("graph TD\na@{ shape: blob }", 2),
        ("flowchart XY\na", 1),
        ("---\ntitle: x\n---\n%%{init: {\n}}%%\ngraph TD\na b", 7),
        ("---\ntitle: a: b\n---\ngraph TD", 2),
        ("stateDiagram-v2\na -> b", 2),
        ("stateDiagram-v2\na => b", 2),
        ("stateDiagram-v2\nstate A {\nb", 2),
        ("stateDiagram-v2\nnote left of A\ntext", 2),
        ("erDiagram\nA ||--o{ B", 2),
        ("erDiagram\nA --> B : x", 2),
        ("erDiagram\nA {\nint\n}", 3),
    ],
)
def test_a_syntax_error_names_its_line(text, line):
    with pytest.raises(InputError, match=f"line {line}:"):
        read(text, "mermaid")


def test_a_small_file_cannot_ask_for_too_much():
    many = " & ".join(f"n{number}" for number in range(1001))
    for body in f"{many} --> {many}", "subgraph a\n" * 200:
        with pytest.raises(LimitError):
            chart(body)


@pytest.mark.parametrize("name", DIAGRAMS)
def test_a_diagram_reads_the_same_however_it_is_saved(name):
    text = DIAGRAMS[name]
    clean = read(text)
    for saved in (
        text.encode("utf-16"),
        text.encode("utf-8-sig"),
        text.encode("cp1252"),
        gzip.compress(text.encode()),
        text.replace("\n", "\r\n"),
        text.replace("\n", "  \n"),
        text.replace("\n", "\n\n"),
        text.replace("  ", "\t"),
        text.replace("  ", "\xa0 "),
        textwrap.indent(text, "    "),
        f"\n\n{text}".rstrip(),
    ):
        graph = read(saved)
        assert (graph.edges, graph.structure) == (clean.edges, clean.structure), saved
        if "\n\n  " not in str(saved):  # A blank line within a note is part of it.
            assert summary(graph) == summary(clean), saved


@pytest.mark.parametrize("name", DIAGRAMS)
def test_the_samples_are_drawn_soundly(name):
    graph = read(DIAGRAMS[name])
    assert rectvis.verify(rectvis.draw(graph), against=graph)


def test_reading_a_flowchart_imports_no_other_reader():
    script = "import sys, rectvis.formats as f; next(f.read_graphs('-')); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], input=b"graph TD\na-->b")
    others = b"formats.dot", b"formats.table", b"mermaid.states", b"yaml"
    assert [other for other in others if other in loaded] == []


def test_real_diagrams_have_the_counts_that_mermaid_finds(data):
    with open(data / "diagrams" / "index.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["kind"] != "dot"]
    assert rows
    for row in rows:
        path = data / "diagrams" / row["file"]
        if row["kind"] == "class":
            with pytest.raises(InputError, match="Mermaid classDiagram"):
                rectvis.read(path)
        else:
            graph = rectvis.read(path)
            # The counts leave out an empty subgraph, which is drawn as a box.
            nodes = [name for name in graph.vertices if not name.startswith("subGraph")]
            found = len(nodes), len(graph.edges)
            assert found == (int(row["vertices"]), int(row["edges"])), row["file"]
