"""The programs that call dot get our pictures, with links that lead somewhere."""

import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

XLINK = "{http://www.w3.org/1999/xlink}href"
SOURCE = """/** @file */
/** \\dot
digraph { rankdir=LR; a [URL="\\ref Circle"]; a -> "%s" }
\\enddot */
class Shape {};
/** Round. */
class Circle : public Shape {};
""" % ("wide " * 30)


def is_ours(svg):
    return 'class="vertices"' in svg


def links_in(path):
    return {anchor.get(XLINK) for anchor in ElementTree.parse(path).findall(".//{*}a")}


@pytest.mark.parametrize("format", ["png", "svg"])
def test_sphinx(rectvis_dot, tmp_path, format):
    pytest.importorskip("sphinx")
    (tmp_path / "conf.py").write_text(
        f"extensions = ['sphinx.ext.graphviz']\ngraphviz_dot = {str(rectvis_dot)!r}\n"
        f"graphviz_output_format = {format!r}\n"
    )
    (tmp_path / "index.rst").write_text('.. digraph:: G\n\n   a [href="search.html"]; a -> é\n')
    command = [sys.executable, "-m", "sphinx", "-qW", tmp_path, tmp_path / "out"]
    subprocess.run(command, check=True)
    page = (tmp_path / "out" / "index.html").read_text()
    (picture,) = (tmp_path / "out" / "_images").glob(f"*.{format}")
    if format == "png":
        assert picture.read_bytes().startswith(b"\x89PNG")
        assert 'usemap="#G"' in page
        assert re.search('<area [^>]*href="search.html"', page)
    else:
        assert is_ours(picture.read_text())
        assert links_in(picture) == {"../search.html"}


def test_pydot(rectvis_dot):
    pydot = pytest.importorskip("pydot")
    graph = pydot.Dot(graph_type="digraph")
    graph.add_edge(pydot.Edge("a", "b"))
    assert is_ours(graph.create_svg(prog=str(rectvis_dot)).decode())
    (placed,) = pydot.graph_from_dot_data(graph.create_dot(prog=str(rectvis_dot)).decode())
    assert sum(node.get_pos() is not None for node in placed.get_nodes()) == 2


def test_the_graphviz_package(rectvis_dot, tmp_path, monkeypatch):
    graphviz = pytest.importorskip("graphviz")
    monkeypatch.setattr(graphviz.backend.dot_command, "DOT_BINARY", rectvis_dot)
    graph = graphviz.Digraph()
    graph.edge("a", "b")
    assert graphviz.version() >= (2, 43)
    assert is_ours(graph.pipe(format="svg", encoding="utf-8"))
    assert graph.render(tmp_path / "g.gv") == str(tmp_path / "g.gv.pdf")
    assert (tmp_path / "g.gv.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.skipif(not shutil.which("doxygen"), reason="needs Doxygen")
@pytest.mark.parametrize("format", ["png", "svg"])
def test_doxygen(rectvis_dot, tmp_path, format):
    (tmp_path / "shapes.h").write_text(SOURCE)
    settings = (
        f"HAVE_DOT=YES\nDOT_PATH={rectvis_dot.parent}\nDOT_IMAGE_FORMAT={format}\nQUIET=YES\n"
        "DOT_MULTI_TARGETS=YES\nINTERACTIVE_SVG=YES\nCOLLABORATION_GRAPH=NO\nGRAPHICAL_HIERARCHY=NO\n"
        f"GENERATE_LEGEND=NO\nGENERATE_LATEX={'YES' if format == 'svg' else 'NO'}\n"
    )
    done = subprocess.run(
        ["doxygen", "-"], input=settings, cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert "error" not in done.stderr.lower(), done.stderr
    html = tmp_path / "html"
    page = (html / "classShape.html").read_text()
    if format == "png":
        assert len(re.findall('<area [^>]*href="classCircle.html"', page)) == 2
        return
    assert re.search(r'src="classShape__inherit__graph.svg" width="[1-9]', page)
    assert links_in(html / "classShape__inherit__graph.svg") == {"classCircle.html"}
    zoomable = html / "dot_inline_dotgraph_1.svg"
    assert is_ours(zoomable.read_text())
    assert "classCircle.html" in links_in(zoomable)
    assert re.search(r"width=[1-9]\d*pt", (tmp_path / "latex" / "classShape.tex").read_text())
