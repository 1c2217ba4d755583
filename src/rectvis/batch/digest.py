"""The checksum by which `--resume` knows that a line is for the same graph and the same options.

Lines are stored, so what is hashed here may never change. It is therefore only what the user
gave: no class, no detected format, and no option that has its default value.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import asdict
from hashlib import blake2b
from typing import Any

from rectvis.formats import RawGraph
from rectvis.model.graph import Graph
from rectvis.model.options import Options

_BYTES = 8


def settings_text(options: Options, drawings: tuple[str, str] | None) -> bytes:
    """`drawings` is the folder and the extension of the pictures, if there are any."""
    default = asdict(Options())
    given = {name: value for name, value in asdict(options).items() if value != default[name]}
    return _canonical([given, drawings])


def reading_text(reading: Mapping[str, Any]) -> bytes:
    return _canonical({name: value for name, value in reading.items() if value is not None})


def input_checksum(record: RawGraph | str, reading: bytes) -> bytes:
    """Of one graph and the `reading_text`. All faults count as one, as messages get reworded."""
    content = None if isinstance(record, str) else record.content
    if isinstance(content, Graph):
        content = _graph_text(content)
    return blake2b(reading + (content if isinstance(content, bytes) else b"")).digest()


def line_digest(settings: bytes, checksum: bytes) -> str:
    return blake2b(settings + checksum, digest_size=_BYTES).hexdigest()


def _graph_text(graph: Graph) -> bytes:
    """A graph that shares a document with others has no text of its own; this stands in for it."""
    structure = graph.structure
    return _canonical([
        list(graph.vertices), graph.ends.tolist(), graph.directed, graph.attributes,
        graph.vertex_attributes, graph.edge_attributes,
        graph.sketch and [graph.sketch.centres.tolist(), graph.sketch.route_points.tolist()],
        [(cluster.parent, cluster.vertices) for cluster in structure.clusters],
        [(row.rank, row.vertices) for row in structure.rows],
    ])  # fmt: skip


def _canonical(value: object) -> bytes:
    def plain(other: object) -> object:
        return dict(other) if isinstance(other, Mapping) else str(other)

    return json.dumps(value, sort_keys=True, default=plain).encode()
