"""Write a result as JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise

import numpy as np
import orjson

from rectvis.formats.json_text import no_cycle_collection
from rectvis.formats.result.optional import Item, edge_fields, top_fields, vertex_fields
from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.regions import Part
from rectvis.model.result import Result
from rectvis.model.stored import StoredResult, stated_stats, vertex_ids
from rectvis.model.witness import Witness
from rectvis.support.arrays import Ints

FORMAT, VERSION = "rectvis-result", 1

_LONG = ("vertices", "edges", "dropped")

_AT_A_TIME = 256
"""Rows that become Python objects together, so that memory holds little besides the text."""


def to_dict(result: Result) -> Item:
    fields = _fields(result)
    if result.layout:
        with no_cycle_collection():
            fields.update({key: list(fields[key]) for key in _LONG})
    return fields


def to_json(result: Result) -> bytes:
    """`to_dict` as text, with a line for each field, vertex and edge."""
    parts: list[bytes] = []
    for key, value in _fields(result).items():
        parts += b',\n "' if parts else b'{"', key.encode(), b'":'
        parts += _rows(value) if key in _LONG else [dump(value)]
    return b"".join([*parts, b"}\n"])


def _rows(items: Iterator[Item]) -> list[bytes]:
    parts = [b"["]
    with no_cycle_collection():
        while some := list(islice(items, _AT_A_TIME)):
            # Each row opens with "id" or "index", and a quote within a string is escaped.
            rows = dump(some)[1:-1].replace(b'},{"i', b'},\n  {"i')
            parts += b",\n  " if len(parts) > 1 else b"\n  ", rows
    return [*parts, b"]"]


def dump(value: object) -> bytes:
    """JSON on one line."""
    try:
        return orjson.dumps(value)
    except orjson.JSONEncodeError:  # Half a surrogate pair, as in a file name that is not text.
        text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
        # Many readers refuse it even as an escape, so it is spelled out, as in pictures.
        return re.sub(r"[\ud800-\udfff]", lambda half: rf"\\u{ord(half[0]):x}", text).encode()


def witness_dict(graph: Graph, witness: Witness) -> Item:
    return _witness(graph, witness, vertex_ids(graph.vertices), range(len(graph.ends)))


def _fields(result: Result) -> Item:
    """The `_LONG` ones are iterators."""
    graph, layout, witness = result.graph, result.layout, result.witness
    ids = vertex_ids(graph.vertices) if layout or witness else []
    fields: Item = {
        "format": FORMAT,
        "version": VERSION,
        "representable": result.representable,
        "engine": result.engine,
        "embedding": result.freedom,
    }
    if layout:
        if result.relaxed:
            fields.update(relaxed=result.relaxed, proven_least=result.proven_least)
        if result.style != "boxes":
            fields["style"] = result.style
        fields.update(top_fields(result, layout, ids))
        optional, places = edge_fields(result, layout), range(len(graph.ends))
        fields["vertices"] = _vertices(layout, ids, vertex_fields(result, layout))
        fields["edges"] = _drawn(graph, layout, ids, optional)
        fields["dropped"] = iter(_named(graph, layout.dropped, ids, places))
        if hidden := _named(graph, layout.hidden, ids, places):
            fields["hidden"] = [edge | optional.get(edge["index"], {}) for edge in hidden]
    stored = result.edge_numbers if isinstance(result, StoredResult) else None
    numbers = stored or range(len(graph.ends))
    fields["witness"] = witness and _witness(graph, witness, ids, numbers)
    fields["warnings"] = list(result.warnings)
    fields["stats"] = stated_stats(result)
    return fields


def _runs(start: Ints, points: Ints) -> Iterator[list[list[int]]]:
    for first in range(0, len(start) - 1, _AT_A_TIME):
        bounds = start[first : first + _AT_A_TIME + 1]
        rows, cuts = points[bounds[0] : bounds[-1]].tolist(), (bounds - bounds[0]).tolist()
        yield from map(rows.__getitem__, map(slice, cuts, cuts[1:]))


def _vertices(layout: Layout, ids: list[str], optional: Mapping[int, Item]) -> Iterator[Item]:
    for vertex, outline in enumerate(_runs(layout.outline_start, layout.outline_points)):
        yield {"id": ids[vertex], "outline": outline, **optional.get(vertex, {})}


def _drawn(
    graph: Graph, layout: Layout, ids: list[str], optional: Mapping[int, Item]
) -> Iterator[Item]:
    sources, targets = np.array(ids, object)[graph.ends.T].tolist()
    for edge, points in enumerate(_runs(layout.route_start, layout.route_points)):
        if points:
            yield {
                "index": edge, "source": sources[edge], "target": targets[edge], "points": points,
                **optional.get(edge, {}),
            }  # fmt: skip


def _named(graph: Graph, edges: Ints, ids: list[str], numbers: Sequence[int]) -> list[Item]:
    return [
        {"index": numbers[edge], "source": ids[source], "target": ids[target]}
        for edge, (source, target) in zip(edges.tolist(), graph.ends[edges].tolist(), strict=True)
    ]


def _witness(graph: Graph, witness: Witness, ids: list[str], numbers: Sequence[int]) -> Item:
    item: Item = {
        "kind": witness.kind,
        "message": witness.message,
        "edges": _named(graph, witness.edges, ids, numbers),
    }
    if witness.vertices:
        item["vertices"] = [ids[vertex] for vertex in witness.vertices]
    if witness.crossings:
        item["crossings"] = [[numbers[a], numbers[b]] for a, b in witness.crossings]
    if witness.any_outer_face:
        item["any_outer_face"] = True
    if witness.part:
        counts = [count.tolist() for count in witness.counts]
        item["certificate"] = {**_embedding(witness.part), "counts": counts}
    return item


def _embedding(part: Part) -> Item:
    embedding = part.embedding
    first_piece = embedding.first_piece.tolist()
    outer, host = embedding.outer.tolist(), embedding.host.tolist()
    return {
        "pieces": [end - start for start, end in pairwise(first_piece)],
        "next": embedding.next_around.tolist(),
        "outer": [dart for dart in outer if dart >= 0],
        "inside": [list(pair) for pair in zip(outer, host, strict=True) if min(pair) >= 0],
    }
