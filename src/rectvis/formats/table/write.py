"""A plain graph as an edge list. Vertices without edges come last, one to a row."""

from __future__ import annotations

import re

import numpy as np

from rectvis.formats.table.header import headings_for, table_of
from rectvis.formats.table.rows import TextRow
from rectvis.formats.text import excerpt
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph
from rectvis.model.stored import vertex_ids

_NEEDS_QUOTES = re.compile(r'[\s,;|"#%{]')


def write_text(graph: Graph) -> bytes:
    if not len(graph.ends):
        raise OptionError("a graph without edges cannot be written as an edge list; write CSV")
    ids = vertex_ids(graph.vertices)
    # Other programs expect no header, so there is one only where an edge would be taken for it.
    rows = [TextRow(0, [ids[a], ids[b]]) for a, b in graph.ends.tolist()]
    header = [" ".join(headings_for(ids))] if table_of(rows, None, False, []).headings else []
    return _table(graph, ids, header, " -> " if graph.directed else " ", "")


def write_csv(graph: Graph) -> bytes:
    ids = vertex_ids(graph.vertices)
    header = ",".join(headings_for(ids))
    if graph.directed:
        return _table(graph, ids, [f"{header},type"], ",", ",directed")
    return _table(graph, ids, [header], ",", "")


def _table(graph: Graph, names: list[str], header: list[str], between: str, after: str) -> bytes:
    ids = list(map(_cell, names))
    edges = (f"{ids[a]}{between}{ids[b]}{after}" for a, b in graph.ends.tolist())
    lone = np.flatnonzero(np.bincount(graph.ends.ravel(), minlength=len(ids)) == 0)
    return "\n".join([*header, *edges, *(ids[vertex] for vertex in lone), ""]).encode()


def _cell(name: str) -> str:
    if name and not _NEEDS_QUOTES.search(name):
        return name
    if not name or name != name.strip() or "\n" in name or "\r" in name:
        raise OptionError(f"an edge list cannot hold the name {excerpt(name)}; write GraphML")
    return '"' + name.replace('"', '""') + '"'
