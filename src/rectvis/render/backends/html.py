"""One page that holds the SVG and the script that pans, zooms, searches and lights it."""

from __future__ import annotations

import base64
import hashlib
from importlib import resources
from pathlib import PurePath
from string import Template

import orjson

from rectvis.model.graph import Graph
from rectvis.model.wording import as_texts
from rectvis.render.backends.svg import write_svg
from rectvis.render.scene import Scene, Shapes, Texts
from rectvis.text.escaping import escape
from rectvis.text.lines import printable


def write_html(scene: Scene) -> bytes:
    graph = scene.result.graph
    layers: dict[str, Shapes | Texts] = {**scene.shapes(), **scene.texts()}
    data = {
        "names": list(map(printable, as_texts(graph.vertices))),
        "ends": graph.ends.ravel().tolist(),
        "items": {name.replace("_", "-"): layer.items.tolist() for name, layer in layers.items()},
    }
    return filled_page(
        "rectvis.render.backends",
        graph,
        picture=write_svg(scene).decode(),
        # Inside a script element only "<" can end it or begin a comment.
        data=orjson.dumps(data).decode().replace("<", r"\u003c"),
    )


def filled_page(package: str, graph: Graph, **fields: str) -> bytes:
    """A package's page.html with its page.js, whose hash lets it alone run. Fields are markup."""
    folder = resources.files(package)
    script = (folder / "page.js").read_text("utf-8")
    page = Template((folder / "page.html").read_text("utf-8")).substitute(
        fields,
        title=escape(printable(PurePath(graph.name).name or "Graph")),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode()
