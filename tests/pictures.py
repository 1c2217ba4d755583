"""Drawings to make pictures of, and ways to read pictures back."""

import functools
import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from matplotlib.path import Path as Curves
from matplotlib.textpath import TextPath
from samples import plain

import rectvis
from rectvis.examples import example_path
from rectvis.model.style import Style
from rectvis.render.compose import compose

AWKWARD = [
    "</svg><script>alert(1)</script>",
    "a_b & 50%",
    r"\input{x}",
    "$x$ #1 ^^41 ~",
    'say "hi" it\'s',
    "back\\slash\\",
    r"\N \l &amp; &#65;",
    "<html><b>bold</b>",
    "]]> <!-- --",
]
FOREIGN = ["Ærø Łódź café", "Привет", "αβγ → δ"]


def styled(edges, vertex_styles=(), edge_styles=(), **more):
    graph = replace(
        plain(edges),
        vertex_styles=dict(enumerate(vertex_styles)),
        edge_styles=dict(enumerate(edge_styles)),
        **more,
    )
    return rectvis.draw(graph, compaction="fast")._result


def read(source, format="dot"):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, f"input.{format}").write_text(source, "utf-8")
        return rectvis.read(Path(folder, f"input.{format}"))


def drawn(source, **options):
    return rectvis.draw(read(source), **options)._result


def scene_of(source):
    return compose(drawn(source))


def geometries(shapes):
    """By path of a layer: a polygon or a line, with its curves flattened by Matplotlib."""
    found = []
    for points, controls, closed, look in shapes.each():
        if closed and len(points) == 2:
            radius = shapes.looks.table[look].radius * 0.999
            found.append(shapely.box(*points[0] + radius, *points[1] - radius).buffer(radius))
            continue
        codes = np.where(controls | np.roll(controls, 1), Curves.CURVE4, Curves.LINETO)
        codes[0] = Curves.MOVETO
        (corners,) = Curves(points * 100, codes).to_polygons(closed_only=False)
        found.append((shapely.Polygon if closed else shapely.LineString)(corners / 100))
    return found


def boxes_of_text(texts):
    """By string: the box round the ink of its lines, in full-size DejaVu Sans."""
    lines, found = texts.lines(), []
    for row, (line, (x, y)) in enumerate(zip(lines.strings, lines.anchors, strict=True)):
        look = lines.looks.of(row)
        ink = TextPath((0, 0), line, look.font_size).vertices
        width = ink[:, 0].max()
        x -= {"left": 0, "centre": width / 2, "right": width}[look.align]
        found.append(shapely.box(x, y + ink[:, 1].min(), x + width, y + ink[:, 1].max()))
    ends = np.cumsum([string.count("\n") + 1 for string in texts.strings])
    return [shapely.union_all(some).convex_hull for some in np.split(found, ends)[:-1]]


def cores(scene):
    """By vertex: the box of its figure on the page."""
    return scene.plan.cores + np.array([scene.plan.shift.real, scene.plan.shift.imag])


def labelled(labels):
    """A path whose vertices and edges carry the labels."""
    styles = [Style(label=label) for label in labels]
    return styled([(i, i + 1) for i in range(len(labels))], styles, styles, directed=True)


@functools.cache
def example(name, **options):
    return rectvis.draw(example_path(name), **options)._result


def run(*command, folder):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    environment = {**os.environ, "IPELATEXDIR": str(folder)}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=120)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")[-2000:]
    return done.stdout.decode(errors="replace")


def pdf_text(folder, name):
    """Without blanks, which a PDF does not store."""
    return "".join(run("pdftotext", "-raw", name, "-", folder=folder).split())


def layer(svg, name):
    return ElementTree.fromstring(svg).findall(f"{{*}}g[@class='{name}']/*")


def texts(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]


def points(element):
    """The corners of a <rect> or <path>, with y down."""
    if element.tag.endswith("rect"):
        x, y, width, height = (float(element.get(key)) for key in ("x", "y", "width", "height"))
        return np.array([[x, y], [x + width, y + height]])
    pairs = re.sub("[MLCz]", " ", element.get("d")).split()
    return np.array([pair.split(",") for pair in pairs], float)
