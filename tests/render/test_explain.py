import itertools
import re
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest
import shapely
from samples import as_graph, from_rotation

from rectvis.families import generate
from rectvis.model.assemble import assemble
from rectvis.model.errors import LimitError, OptionError
from rectvis.render.explain import explain_page
from rectvis.render.explain.diagrams import component_diagrams
from rectvis.shape.oneplane.kites import add_kites
from rectvis.shape.oneplane.sides import sides_of
from rectvis.shape.oneplane.triangulation import triangulate

CONSTRUCTION = [
    *("Planarization", "Kites", "Triangulation", "4-blocks", "Surround-edges"),
    *("Red and blue", "Rectangular duals", "Merging", "Result"),
]


def page_of(graph):
    return explain_page(graph).decode()


def sections(page):
    return dict(re.findall("<h2>(.*?)</h2>(.*?)</section>", page, re.DOTALL))


@pytest.fixture(scope="module")
def page():
    return page_of(generate("low-connectivity", 14, 1))


def test_a_graph_with_an_rvr_goes_through_every_step(page):
    steps = sections(page)
    assert list(steps) == CONSTRUCTION
    assert all("<svg" in step for step in steps.values())


def test_the_pictures_show_as_many_items_as_the_graph_has(page):
    graph, steps = generate("low-connectivity", 14, 1), sections(page)
    crossings = graph.embedding.crossing_count
    assert steps["Planarization"].count('class="node crossing') == crossings
    assert steps["Planarization"].count('class="edge') == len(graph.ends) + 2 * crossings
    nodes, edges = (steps["Triangulation"].count(f'class="{kind}') for kind in ("node", "edge"))
    assert edges == 3 * nodes - 6


def test_each_dual_tiles_a_rectangle_and_its_contacts_are_the_coloured_edges(page):
    steps = sections(page)
    duals, coloured = (steps[title].split("<figure>")[1:] for title in CONSTRUCTION[6:4:-1])
    assert len(duals) == len(coloured) > 1
    for dual, block in zip(duals, coloured, strict=True):
        outlines = re.findall('class="tile" d="M(.*?)"', dual)
        tiles = [shapely.Polygon([point.split(",") for point in o.split()]) for o in outlines]
        whole = shapely.union_all(tiles)
        assert sum(tile.area for tile in tiles) == whole.area == whole.envelope.area
        contacts = [a & b for a, b in itertools.combinations(tiles, 2) if (a & b).length]
        upright = sum(side.bounds[0] == side.bounds[2] for side in contacts)
        assert upright == block.count("edge red") - 1
        assert len(contacts) - upright == block.count("edge blue")


@pytest.mark.parametrize(
    ("family", "n"), [("nested-triangles", 24), ("separating-pair", 14), ("low-connectivity", 24)]
)
def test_nodes_keep_clear_of_edges_and_no_edges_cross(family, n):
    embedding = generate(family, n).embedding
    plane = triangulate(add_kites(embedding, sides_of(embedding)))
    for diagram in component_diagrams(embedding, plane):
        lines = [[(z.real, z.imag) for z in route] for route in diagram.routes.values()]
        assert shapely.MultiLineString(lines).is_simple
        points = shapely.points([(z.real, z.imag) for z in diagram.at.values()])
        distances = shapely.distance(points[:, None], shapely.linestrings(lines))
        assert distances[distances > 0].min() > 14
        assert np.ptp(shapely.get_x(points)) < 1600


@pytest.mark.parametrize(("kind", "pieces"), [("B", 5), ("W", 8), ("T", 12)])
def test_a_witness_is_marked(kind, pieces):
    steps = sections(page_of(generate(kind, 1)))
    assert list(steps) == ["Input", "Planarization", "Witness", "With bends"]
    assert f"{kind}-configuration" in steps["Witness"]
    assert steps["Witness"].count("edge marked") == pieces
    assert 'class="inside"' in steps["Witness"]


@pytest.mark.parametrize("rotation", [{}, {"a": ""}, {"a": "b", "b": "a", "c": ""}])
def test_the_smallest_graphs_reach_a_result(rotation):
    assert list(sections(page_of(from_rotation(rotation))))[-1] == "Result"


def test_neighbours_that_cross_get_their_witness():
    graph = as_graph(assemble(3, [0, 3, 3, 1, 0, 3, 3, 2], [4, 5, 6, 3, 0, 2, 1, 7], [0, 4]))
    assert "There is no rectangle visibility representation" in page_of(graph)


def test_names_stay_text_and_nothing_is_fetched():
    names = ["</svg><script>alert(1)", "<b>", "$title", '"&\x00']
    page = page_of(replace(generate("b", 1), vertices=names, name="<i>.dot"))
    tags, text, parser = [], [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), text.append
    parser.feed(page)
    assert tags.count("script") == 1 and "i" not in tags and "\x00" not in page
    assert all(name in "".join(text) for name in names[:3])
    assert set(re.findall('(?:src|href)="([^#].*?)"', page)) == {"data:,"}


def test_other_input_is_refused_with_the_reason():
    with pytest.raises(LimitError, match=r"at most 100 vertices and crossings.* has 181"):
        explain_page(generate("kite-grid", 100))
    twice = {"a": "p", "b": "q", "p": "acqd", "q": "pebf", "c": "p", "d": "p", "e": "q", "f": "q"}
    with pytest.raises(OptionError, match="edge a–b is crossed 2 times"):
        explain_page(from_rotation(twice, "pq"))


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
def test_buttons_and_keys_step_through_the_page(page, tmp_path):
    user = """<script>
      const press = (key) => dispatchEvent(new KeyboardEvent("keydown", { key }));
      const seen = [];
      const titles = [...document.querySelectorAll("h2")];
      const look = () => seen.push(...titles.filter((h) => h.offsetHeight));
      look(); document.querySelectorAll("button")[1].click(); look();
      for (const key of ["ArrowRight", "End", "ArrowRight", "ArrowLeft"]) { press(key); look(); }
      document.title = seen.map((h) => h.textContent).join();
    </script>"""
    file = tmp_path / "steps.html"
    # The page's policy admits its own script and, for this test, the one that plays the user.
    file.write_text(
        page.replace("script-src ", "script-src 'nonce-user' ")
        + user.replace("<script>", '<script nonce="user">'),
        "utf-8",
    )
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
    command = ["chromium", *flags, f"--user-data-dir={tmp_path}", file.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    assert "<title>Planarization,Kites,Triangulation,Result,Result,Merging</title>" in dom
