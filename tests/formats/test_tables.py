import pytest
from format_samples import read

import rectvis
from rectvis.model.errors import InputError

PATH = [("007", "NA"), ("NA", "New York"), ("New York", "007")]


@pytest.mark.parametrize("format", ["csv", None])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|", ", ", " ; "])
@pytest.mark.parametrize("top", ["", "Source,Target\n", "My graph\n\nfrom,to\n,\n", "# a note\n"])
def test_delimiters_headers_titles_and_empty_rows_change_nothing(format, delimiter, top):
    text = top + "007,NA\n\nNA,New York\nNew York,007\n,\n"
    graph = read(text.replace(",", delimiter), format)
    assert (graph.edges, graph.warnings) == (PATH, ())


@pytest.mark.parametrize(
    "text",
    [
        '007 NA\nNA  "New York" # a note\n  "New York"\t007\n',
        ",007,,NA\n,NA,,New York\n,New York,,007\n",
        "sep=;\n007;NA\nNA;New York\nNew York;007\n",
        "id,target,source\n1,NA,007\n2,New York,NA\n3,007,New York\n",
        "a;b;cost\n007;NA;1,5\nNA;New York;2,5\nNew York;007;1\n",
        "Flights, as of May\n007;NA\nNA;New York\nNew York;007\n",
        "Flights of May\n007,NA\nNA,New York\nNew York,007\n",
        '"007","NA"\n"NA","New York"\n"New York","007"',
    ],
)
def test_other_habits_give_the_same_edges(text):
    assert read(text).edges == PATH


def test_cells_may_hold_delimiters_quotes_and_lines():
    graph = read('source,target,label\n"a,b","c ""d""","one\n# two"\n#tag,x;y\n', "csv")
    assert graph.edges == [("a,b", 'c "d"'), ("#tag", "x;y")]
    assert graph.edge_styles[0].label == "one\n# two"


def test_arrows_and_gephi_types_give_directions():
    for text in "a -> b\nb -- c\n", "Source,Target,Type\na,b,Directed\nb,c,Undirected\n":
        graph = read(text)
        assert (graph.edges, graph.directed) == ([("a", "b"), ("b", "c")], True)
        assert graph.edge_styles[1].target_arrow is False


def test_networkx_dictionaries_and_weights_are_attributes():
    graph = read("a b {'weight': 2, 'color': 'red'}\nb c {}\nc d 0.5\n")
    assert graph.edge_attributes == {0: {"weight": 2, "color": "red"}, 2: {"weight": 0.5}}


def test_a_flow_network_may_begin_with_source_and_target_as_vertices():
    assert len(read("a source\nsource target\n").edges) == 2
    assert len(read("u v\nv w\n").edges) == 2
    assert len(read("source target\nsource a\n", header=False).edges) == 2
    assert "--no-header" in read("source target\nsource a\n").warnings[0]


def test_a_dash_among_the_values_of_a_column_is_no_arrow():
    graph = read("source,label,target,weight\na,-,b,1\nb,x,c,2\n", "csv")
    assert graph.edges == [("a", "b"), ("b", "c")]
    assert read("a,->,b\nb,->,c\n", "csv").edges == graph.edges


def test_a_header_alone_is_said_to_be_an_empty_graph():
    assert "empty" in read("source,target\n", "csv").warnings[0]


def test_a_first_row_that_could_be_either_is_said():
    text = "person,friend\nann,bob\n"
    assert "--header" in read(text, "csv").warnings[0]
    assert read(text, "csv", header=True).edges == [("ann", "bob")]
    assert read(text, "csv", header=False).warnings == ()
    assert "--header" in read("4 4\n0 1\n1 2\n2 3\n3 0\n").warnings[0]


def test_an_unclear_delimiter_is_refused_until_it_is_named():
    with pytest.raises(InputError, match=r"line 1.*comma or semicolon.*--delimiter"):
        read("a,b;c\nd,e;f\n", "csv")
    assert read("a,b;c\n", "csv", delimiter=";").edges == [("a,b", "c")]
    assert read("a,b\tc\n", delimiter="\\t").edges == [("a,b", "c")]


def test_a_lone_name_is_a_vertex_and_is_said():
    graph = read("a b\nc\n")
    assert graph.vertices == ["a", "b", "c"]
    assert "'c' (line 2)" in graph.warnings[0]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a,b\n,c\n", "line 2 has no source"),
        ('a,b\nb,"c\nc,d\n', "line 2 has a quote"),
        ("a,->,b,->,c\n", "line 1 is a chain"),
        ("a:b\nb:c\n", "--delimiter"),
        (",a,b\na,0,1\nb,1,0\n", "adjacency matrix"),
        ("0,1,1\n1,0,1\n1,1,0\n", "adjacency matrix"),
    ],
)
def test_faults_are_named(text, said):
    with pytest.raises(InputError, match=said):
        read(text, "csv")


def test_a_first_column_without_a_heading_holds_row_numbers(tmp_path):
    (tmp_path / "frame.csv").write_text(",0,1\n0,a,b\n1,b,c\n")
    assert rectvis.read(tmp_path / "frame.csv").edges == [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1 one\r\n2 two\r\n#\r\n1 2\r\n", "Trivial Graph Format"),
        ("graph 1 0.75 1.5\nnode a 0.375 1.25 0.75 0.5 a\nstop\n", "-Tdot"),
        ("[[1, 2], [2, 3]]", "JSON list"),
    ],
)
def test_other_formats_are_not_taken_for_edge_lists(text, said):
    with pytest.raises(InputError, match=said):
        read(text)
