import gzip
import os
import pickle
import socket
import subprocess
import sys
import tracemalloc
from itertools import islice

import pytest
from format_samples import PLANAR_K4, TEXTS, piped, read, read_all

from rectvis.formats import limits, read_graphs, records
from rectvis.formats.files import read_json, write_output
from rectvis.model.errors import InputError, LimitError, RectvisError


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(RectvisError, match=r"cannot write .*out: no space left"):
        write_output(tmp_path / "out", b"new")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"out": b"old"}


def test_a_write_keeps_links_and_permissions(tmp_path):
    (tmp_path / "file").touch(0o600)
    (tmp_path / "link").symlink_to("file")
    write_output(tmp_path / "link", b"new")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "file").read_bytes() == b"new"
    assert (tmp_path / "file").stat().st_mode & 0o777 == 0o600


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    end = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_output(tmp_path / "pipe", b"new")
    assert os.read(end, 9) == b"new"
    os.close(end)


@pytest.mark.parametrize(("name", "said"), [("no/out", "folder does not"), ("", "is a directory")])
def test_a_place_that_cannot_be_written_is_named(tmp_path, name, said):
    with pytest.raises(RectvisError, match=said):
        write_output(tmp_path / name, b"")


@pytest.mark.parametrize(("name", "said"), [("absent", "no such file"), ("", "is a directory")])
def test_a_place_that_cannot_be_read_is_named(tmp_path, name, said):
    with pytest.raises(InputError, match=f"{tmp_path.name}.*{said}"):
        next(read_graphs(tmp_path / name))


def test_json_is_read_like_any_input():
    with piped(gzip.compress('{"é": 1}'.encode("utf-16"))):
        assert read_json("-") == {"é": 1}


@pytest.mark.parametrize(
    "content", [b"", b" \n\n", gzip.compress(b"", mtime=0), b">>planar_code<<"]
)
def test_an_empty_input_holds_no_graph(content):
    assert read_all(content) == []


@pytest.mark.parametrize(
    "content",
    [
        b"Bw\nB\nBw\n",
        b">>planar_code<<" + PLANAR_K4 + bytes([2, 2, 0, 0]) + PLANAR_K4,
        b'{"nodes": [], "edges": []}\n{"nodes": [\n{"nodes": [], "edges": []}\n',
    ],
)
def test_a_bad_graph_in_a_stream_costs_one_record(content):
    with piped(content):
        first, bad, last = pickle.loads(pickle.dumps(list(records("-"))))
    assert first.parse().edges == last.parse().edges
    assert last.parse().name == "standard input#3"
    with pytest.raises(InputError, match=r"^standard input#2: "):
        bad.parse()


@pytest.mark.parametrize(
    "text",
    [
        "graph { a } digraph { b }",
        '<graphml><graph><node id="a"/></graph><graph><node id="b"/></graph></graphml>',
        'graph [ node [ id "a" ] ] graph [ node [ id "b" ] ]',
    ],
)
def test_a_document_may_hold_several_graphs(text):
    assert [graph.vertices for graph in read_all(text)] == [["a"], ["b"]]


@pytest.mark.parametrize(
    ("start", "one"),
    [(b"", b"Bw\n"), (b">>planar_code<<", PLANAR_K4), (b"", b'{"nodes": [], "edges": []}\n')],
)
def test_streams_are_read_in_flat_memory(start, one, tmp_path):
    (tmp_path / "many").write_bytes(gzip.compress(start + one * (8_000_000 // len(one)), 1))
    next(records(tmp_path / "many"))
    tracemalloc.start()
    count = sum(1 for _ in islice(records(tmp_path / "many"), 8_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 8_000
    assert peak < 1_500_000


@pytest.mark.parametrize("name", [name for name in TEXTS if name not in ("a.csv", "a.edgelist")])
def test_a_truncated_file_is_refused_wherever_it_stops(name):
    data = TEXTS[name].rstrip().encode()
    for size in range(60, len(data), 3):
        with pytest.raises(InputError):
            read(data[:size], name.partition(".")[2])
    with pytest.raises(InputError, match="cut short"):
        read(data[: data.rindex(b"\n", 0, -20)])
    with pytest.raises(InputError, match="cut short"):
        read(gzip.compress(data)[:-9])


def test_a_stream_that_breaks_keeps_the_graphs_before(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 100)
    with piped(b"Bw\n" + b"~" * 200):
        graphs = read_graphs("-")
        assert len(next(graphs).edges) == 3
        with pytest.raises(LimitError):
            next(graphs)


def test_what_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 100_000)
    for content in b"a b\n" * 10**5, b"~" * 10**6, b">>planar_code<<" + b"\1" * 10**6:
        with pytest.raises(LimitError, match="100,000 bytes"):
            read(gzip.compress(content))


@pytest.mark.parametrize(
    "text",
    [
        "graph " + "{" * 5000,
        "graph [ " + "a [ " * 5000,
        "<graphml>" + "<a>" * 5000,
        '{"nodes": ' + "[" * 5000 + "]" * 5000 + "}",
        '{"edges": [], "nodes": [{"id": ' + "[" * 900 + "]" * 900 + "}]}",
    ],
    ids=["dot", "gml", "xml", "json", "json name"],
)
def test_deep_nesting_is_refused(text):
    with pytest.raises(LimitError, match="levels of nesting"):
        read(text)


def test_long_runs_of_one_character_are_read():
    assert read("a b" + "\r" * 10**6 + "b c").edges == [("a", "b"), ("b", "c")]


def test_nesting_up_to_the_limit_is_read():
    depth = limits.DEEPEST_NESTING
    assert read("graph " + "{" * depth + "a" + "}" * depth).vertices == ["a"]


def test_a_small_file_cannot_ask_for_a_huge_graph():
    names = " ".join(map(str, range(2000)))
    for text in ":~~~~~~~~\n", f"graph {{ {{{names}}} -- {{{names}}} }}":
        with pytest.raises(LimitError):
            read(text)


@pytest.mark.parametrize("number", ["NaN", "Infinity", "-Infinity", "1e999", "1e13"])
@pytest.mark.parametrize(
    "text",
    [
        'graph { v [pos="1,%s"] }',
        'graph { v [pos="1,1"] v -- v [pos="0,0 1,1 2,%s 0,0"] }',
        '{"nodes": [{"id": "v", "position": [%s, 0]}], "edges": []}',
        'graph [ node [ id "v" graphics [ x %s y 0 ] ] ]',
        '<gexf><graph><nodes><node id="v"><position x="%s" y="0"/></node></nodes></graph></gexf>',
    ],
)
def test_a_bad_coordinate_is_blamed_on_its_owner(text, number):
    with pytest.raises(InputError, match="v has the coordinate"):
        read(text % number)


@pytest.mark.parametrize("entity", ['"text"', 'SYSTEM "secret.txt"'])
def test_entities_are_never_expanded(entity):
    with pytest.raises(InputError, match="declares entities"):
        read(f"<!DOCTYPE graphml [<!ENTITY e {entity}>]><graphml><graph>&e;</graph></graphml>")


def test_a_dtd_may_be_named_but_is_not_opened(tmp_path, monkeypatch):
    monkeypatch.setattr(socket, "socket", None)
    (tmp_path / "a.dtd").write_text("This would be an error if it were read.")
    for dtd in tmp_path / "a.dtd", "http://example.invalid/graphml.dtd":
        text = f'<!DOCTYPE graphml SYSTEM "{dtd}"><graphml><graph><node id="a"/></graph></graphml>'
        assert read(text).vertices == ["a"]


def test_reading_small_files_imports_nothing_heavy(tmp_path):
    for name, text in TEXTS.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    script = (
        "import sys, rectvis.formats as f\n"
        "for name in sys.argv[1:]: next(f.read_graphs(name))\n"
        "print({'numba', 'scipy', 'matplotlib', 'networkx'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, *tmp_path.iterdir()]
    environment = {**os.environ, "RECTVIS_KERNELS": "auto"}
    assert subprocess.check_output(command, text=True, env=environment) == "set()\n"
