"""Graphs as JSON: which kind a file is of."""

from __future__ import annotations

from typing import Any

from rectvis.model.errors import InputError
from rectvis.model.graph import Graph


def read_any(data: Any, text: str) -> Graph:
    """Whichever kind of JSON graph the keys show."""
    if isinstance(data, dict):
        if data.get("format") == "rectvis-result":
            raise InputError(
                "this is a result, not a graph. `rectvis verify` checks it; to draw again, give "
                "the file that it was made from"
            )
        if "rotation" in data or data.get("format") == "rectvis-embedding":
            from rectvis.formats.embedding.read import read

            return read(data, text)
    from rectvis.formats.json_graphs import cytoscape, geg, graphology, node_link

    for kind in cytoscape, graphology, geg:
        if kind.fits(data):
            graph: Graph = kind.read(data, text)
            return graph
    return node_link.read(data, text)
