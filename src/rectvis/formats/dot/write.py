"""A plain graph as DOT."""

from __future__ import annotations

import re

from rectvis.formats.text import excerpt
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph
from rectvis.model.stored import vertex_ids

_UNQUOTABLE = re.compile(r'(?<!\\)(?:\\\\)*+\\(?:["\n]|\Z)')


def write(graph: Graph) -> bytes:
    ids = [identifier(name) for name in vertex_ids(graph.vertices)]
    keyword, arrow = ("digraph", "->") if graph.directed else ("graph", "--")
    edges = (f"{ids[a]} {arrow} {ids[b]}" for a, b in graph.ends.tolist())
    return "\n".join([f"{keyword} {{", *ids, *edges, "}\n"]).encode()


def identifier(name: str) -> str:
    """A name as DOT spells it. In quotes, a backslash cannot come last, or before a quote."""
    if "\\" not in name or not _UNQUOTABLE.search(name):
        return '"' + name.replace('"', '\\"') + '"'
    if "<" in name or ">" in name:
        raise OptionError(f"DOT cannot spell the name {excerpt(name)}, because of its backslash")
    return f"<{name}>"
