import codecs
import gzip

import pytest
from format_samples import EDGES, NAMES, TEXTS, read, summary

from rectvis.formats import looks_readable, read_graphs
from rectvis.model.errors import InputError, OptionError

SAVED = {
    "mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le without a mark": lambda text: text.encode("utf-16-le"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: f"\n\n{text}\n \n".encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip of utf-16": lambda text: gzip.compress(text.encode("utf-16")),
    "two gzips": lambda text: gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode()),
}


@pytest.mark.parametrize("name", TEXTS)
def test_names_order_directions_and_parallel_edges_are_kept(name):
    graph = read(TEXTS[name])
    assert (list(graph.vertices), graph.edges) == (NAMES, EDGES)


@pytest.mark.parametrize("name", TEXTS)
def test_a_file_reads_the_same_however_it_is_saved_or_named(name, tmp_path):
    clean = summary(read(TEXTS[name]))
    for way, save in SAVED.items():
        for file in name, name.upper(), "bare", "wrong.txt":
            (tmp_path / file).write_bytes(save(TEXTS[name]))
            assert [*map(summary, read_graphs(tmp_path / file))] == [clean], (way, file)


def test_content_that_is_plain_overrules_the_extension(tmp_path):
    (tmp_path / "a.gml").write_text(TEXTS["a.graphml"], encoding="utf-8")
    assert next(read_graphs(tmp_path / "a.gml")).edges == EDGES


def test_a_guessed_code_page_is_said():
    (warning,) = read("a b\nb café\n".encode("cp1252")).warnings
    assert "'café' on line 2" in warning
    assert "--encoding" in warning


@pytest.mark.parametrize(("name", "encoding"), [("Москва", "cp1251"), ("東京都", "shift_jis")])
def test_other_scripts_need_their_encoding_named_or_declared(name, encoding):
    data = f"a b\nb {name}\n".encode(encoding)
    with pytest.raises(InputError, match=r"line 2 .*--encoding"):
        read(data)
    assert read(data, encoding=encoding).vertices[2] == name
    xml = f'<?xml version="1.0" encoding="{encoding}"?><graphml><graph><node id="{name}"/>'
    assert read(f"{xml}</graph></graphml>".encode(encoding)).vertices == [name]


def test_names_that_only_look_alike_are_said():
    assert "look alike" in read("caf\xe9 a\na cafe\u0301\n").warnings[0]


def test_dot_may_declare_latin_1():
    graph = read('graph { charset="latin1"; ÀÉÎÕÜ }'.encode("latin1"))
    assert (graph.vertices, graph.warnings) == (["ÀÉÎÕÜ"], ())


@pytest.mark.parametrize("options", [{"encoding": "klingon"}, {"encoding": "hex"}, {"format": "x"}])
def test_unknown_encodings_and_formats_are_refused(options):
    with pytest.raises(OptionError):
        read("a b", **options)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"PK\3\4abc", "zip archive"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text"),
        (b'<?xml version="1.0"?><svg a="b"/>', "neither GraphML nor GEXF"),
        (b"*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n", "Pajek"),
        (b"c x\np edge 2 1\ne 1 2\n", "DIMACS"),
        (b'{"format": "rectvis-result", "version": 1}', "rectvis verify"),
        (b'{"name": "x"}', "not a graph"),
    ],
)
def test_other_files_are_not_taken_for_edge_lists(content, said):
    with pytest.raises(InputError, match=said):
        read(content)


def test_a_walk_through_a_folder_takes_graph_files_only():
    names = ["a.DOT", "b.g6.gz", "c.geg", "README.txt", "d.svg", "LICENSE", "._a.dot"]
    assert [name for name in names if looks_readable(name)] == names[:3]


def test_every_real_sample_is_read_or_refused_by_its_feature(data):
    for file in sorted((data / "formats").glob("*/*")):
        if "hyperedges" in file.name:
            with pytest.raises(InputError, match="has hyperedges"):
                next(read_graphs(file))
        else:
            (graph,) = read_graphs(file)
            assert graph.edges
            assert graph.sketch is not None or file.parent.name != "yed"
