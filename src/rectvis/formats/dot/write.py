"""A plain graph as DOT."""

from __future__ import annotations

import re

from rectvis.formats.text import excerpt
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph
from rectvis.verifier.stored import vertex_ids

_UNQUOTABLE = re.compile(r'(?<!\\)(?:\\\\)*+\\(?:["\n]|\Z)')


def write(graph: Graph) -> bytes:
    ids = [_quoted(name) for name in vertex_ids(graph.vertices)]
    keyword, arrow = ("digraph", "->") if graph.directed else ("graph", "--")
    edges = (f"{ids[a]} {arrow} {ids[b]}" for a, b in graph.ends.tolist())
    return "\n".join([f"{keyword} {{", *ids, *edges, "}\n"]).encode()


def _quoted(name: str) -> str:
    if "\\" in name and _UNQUOTABLE.search(name):
        raise OptionError(f"DOT cannot spell the name {excerpt(name)}, because of its backslash")
    return '"' + name.replace('"', '\\"') + '"'
