"""The flags, files and exit statuses of `rectvis-dot`, beside those of dot where it is there."""

import io
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from format_samples import piped
from PIL import Image

from rectvis.cli.dot import main

GRAPH = 'digraph G { a [URL="a.html", style=filled, fillcolor=red]; a -> b }'


@pytest.fixture
def dot(tmp_path, monkeypatch, capfdbinary):
    monkeypatch.chdir(tmp_path)

    def run(arguments, text=GRAPH):
        with piped(text.encode()):
            status = main(arguments.split())
        out, error = capfdbinary.readouterr()
        return status, out, error.decode()

    return run


@pytest.mark.parametrize(
    ("arguments", "text", "status", "files"),
    [
        ("-V", "", 0, []),
        ("-?", "", 0, []),
        ("-Tsvg", " ", 0, []),
        ("-Tsvg -o a -Tcmapx -ob", GRAPH, 0, ["a", "b"]),
        ("-Kdot -T svg -q -Gnodesep=1 -y -O", GRAPH * 2, 0, ["noname.gv.2.svg", "noname.gv.svg"]),
        ("-Tsvg:svg:core -O", GRAPH, 0, ["noname.gv.core.svg.svg"]),
        ("-Tnothing", GRAPH, 1, []),
        ("-Knothing", GRAPH, 1, []),
        ("-Z", GRAPH, 1, []),
        ("-o", GRAPH, 1, []),
        ("-Tsvg -o a", "digraph { a -> }", 1, []),
        ("-Tsvg -o no/folder", GRAPH, 1, []),
        ("-Tsvg absent.gv", GRAPH, 2, []),
    ],
)
def test_statuses_and_files_are_those_of_dot(dot, tmp_path, arguments, text, status, files):
    found, _, error = dot(arguments, text)
    assert (found, sorted(file.name for file in tmp_path.iterdir())) == (status, files)
    assert error.startswith("Error: ") == (status != 0)
    if shutil.which("dot"):
        (other := tmp_path / "other").mkdir()
        command = ["dot", *arguments.split()]
        done = subprocess.run(command, input=text.encode(), cwd=other, capture_output=True)
        assert (done.returncode, sorted(file.name for file in other.iterdir())) == (status, files)


def test_a_format_that_is_lacking_is_refused_by_name(dot):
    assert '"gif" not recognized' in dot("-Tgif")[2]


def test_a_bad_file_does_not_stop_the_others(dot, tmp_path):
    (tmp_path / "bad.gv").write_text("graph {\n a -> b }")
    (tmp_path / "good.gv").write_text(GRAPH)
    status, _, error = dot("-Tpdf -O bad.gv good.gv")
    assert (status, "bad.gv: line 2" in error) == (1, True)
    assert (tmp_path / "good.gv.pdf").read_bytes().startswith(b"%PDF")


def test_an_input_is_never_replaced(dot, tmp_path):
    (tmp_path / "a.gv").write_text(GRAPH)
    assert dot("a.gv -o a.gv")[0] == 1
    assert (tmp_path / "a.gv").read_text() == GRAPH


def test_several_graphs_follow_each_other_in_text_and_are_said_in_a_picture(dot, tmp_path):
    _, out, error = dot("-Tpng -oa.png -Tcmapx -oa.map -Tsvg", GRAPH * 2)
    assert (out.count(b"<svg "), (tmp_path / "a.map").read_text().count("<map ")) == (2, 2)
    assert "-O gives each graph" in error


def test_flags_overrule_the_defaults_of_the_graph_but_not_a_node_or_a_subgraph(dot):
    text = "digraph { label=no; node [label=no]; a -> b; b [label=own]; { node [label=sub]; c } }"
    svg = ElementTree.fromstring(dot("-Tsvg -Glabel=title -Nlabel=node -Elabel=edge", text)[1])
    shown = sorted("".join(text.itertext()) for text in svg.findall(".//{*}text"))
    assert shown == ["edge", "node", "own", "sub", "title"]


def test_positions_are_ignored(dot):
    placed = 'graph { a [pos="0,0"]; b [pos="900,5"]; a -- b [pos="nonsense"] }'
    assert dot("-Tsvg -Kneato -n2", placed) == dot("-Tsvg", "graph { a; b; a -- b }")


@pytest.mark.parametrize("flags", ["", "-Gdpi=200", "-Gsize=4,4!"])
def test_the_link_map_is_in_the_pixels_of_the_picture(dot, tmp_path, flags):
    out = dot(f"-Tcmapx -oa.map -Tpng {flags}")[1]
    (area,) = ElementTree.parse(tmp_path / "a.map").getroot()
    left, top, right, bottom = map(int, area.get("coords").split(","))
    picture = Image.open(io.BytesIO(out)).convert("RGB")
    red = picture.point(lambda value: 255 * (value < 5)).getchannel("G").getbbox()
    assert area.get("href") == "a.html"
    assert red == pytest.approx((left, top, right, bottom), abs=picture.height / 50)
    assert "size" not in flags or max(picture.size) == pytest.approx(4 * 96, abs=1)


def test_graphs_without_names_get_maps_with_different_names(dot):
    out = dot("-Tcmapx", "graph { a [URL=x] } graph { a [URL=y] }")[1]
    assert len(set(re.findall(rb'<map id="(\w+)"', out))) == 2


def test_warnings_can_be_silenced(dot):
    assert dot("-Tsvg", "graph { a [shape=blob] }")[2].startswith("Warning: ")
    assert dot("-Tsvg -q", "graph { a [shape=blob] }")[2] == ""


def test_it_starts_without_click_and_tells_its_version_without_numpy():
    script = "import sys, rectvis.cli.dot as d; d.main(['-V']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"click", "numpy"}.isdisjoint(loaded)
