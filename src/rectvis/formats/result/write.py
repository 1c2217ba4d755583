"""Write a result as JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import orjson

from rectvis.formats.json_text import JsonObject, no_cycle_collection
from rectvis.formats.result.optional import edge_fields, top_fields, vertex_fields
from rectvis.formats.result.rows import listed_strings, rows_text
from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.regions import Part
from rectvis.model.result import Result
from rectvis.model.stored import StoredResult, stated_stats, vertex_ids
from rectvis.model.witness import Witness
from rectvis.support.arrays import Ints, ints

FORMAT, VERSION = "rectvis-result", 1


class _Drawn(NamedTuple):
    """What the lists of vertices and edges are made from."""

    graph: Graph
    layout: Layout
    ids: list[str]
    vertex_fields: Mapping[int, JsonObject]
    edge_fields: Mapping[int, JsonObject]


def to_dict(result: Result) -> JsonObject:
    with no_cycle_collection():
        return _fields(result, _as_lists)


def to_json(result: Result) -> bytes:
    """`to_dict` as text, with a line for each field, vertex and edge."""
    return b"".join(json_parts(result))


def json_parts(result: Result) -> Iterator[bytes | memoryview]:
    """`to_json` bit by bit, so that a large text is never in memory as a whole."""
    with no_cycle_collection():
        fields = _fields(result, _as_text)
    for place, (key, value) in enumerate(fields.items()):
        yield (b',\n "%s":' if place else b'{"%s":') % key.encode()
        if key in ("vertices", "edges"):
            yield from value
        elif key in ("clusters", "rows", "dropped", "hidden") and value:
            yield b"[\n  %s]" % b",\n  ".join(map(dump, value))
        else:
            yield dump(value)
    yield b"}\n"


def dump(value: object) -> bytes:
    """JSON on one line."""
    try:
        return orjson.dumps(value)
    except orjson.JSONEncodeError:  # Half a surrogate pair, as in a file name that is not text.
        text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
        # Many readers refuse it even as an escape, so it is spelled out, as in pictures.
        return re.sub(r"[\ud800-\udfff]", lambda half: rf"\\u{ord(half[0]):x}", text).encode()


def witness_dict(graph: Graph, witness: Witness) -> JsonObject:
    return _witness(graph, witness, vertex_ids(graph.vertices), range(len(graph.ends)))


def _fields(result: Result, long_lists: Callable[[_Drawn], tuple[Any, Any]]) -> JsonObject:
    graph, layout, witness = result.graph, result.layout, result.witness
    ids = vertex_ids(graph.vertices) if layout or witness else []
    fields: JsonObject = {
        "format": FORMAT,
        "version": VERSION,
        "representable": result.representable,
        "engine": result.engine,
        "embedding": result.freedom,
    }
    if result.crossings_per_edge is not None:
        fields["crossings_per_edge"] = int(result.crossings_per_edge)
    if layout:
        if result.relaxed:
            fields.update(relaxed=result.relaxed, proven_least=result.proven_least)
        if result.style != "boxes":
            fields["style"] = result.style
        fields.update(top_fields(result, layout, ids))
        optional, places = edge_fields(result, layout), range(len(graph.ends))
        drawn = _Drawn(graph, layout, ids, vertex_fields(result, layout), optional)
        fields["vertices"], fields["edges"] = long_lists(drawn)
        fields["dropped"] = _named(graph, layout.dropped, ids, places)
        if hidden := _named(graph, layout.hidden, ids, places):
            fields["hidden"] = [edge | optional.get(edge["index"], {}) for edge in hidden]
    stored = result.edge_numbers if isinstance(result, StoredResult) else None
    numbers = stored or range(len(graph.ends))
    fields["witness"] = witness and _witness(graph, witness, ids, numbers)
    fields["warnings"] = list(result.warnings)
    fields["stats"] = stated_stats(result)
    return fields


def _as_lists(drawn: _Drawn) -> tuple[list[JsonObject], list[JsonObject]]:
    graph, layout, ids, of_vertex, of_edge = drawn
    outlines = _runs(layout.outline_start, layout.outline_points)
    routes = _runs(layout.route_start, layout.route_points)
    vertices = [{"id": i, "outline": outline} for i, outline in zip(ids, outlines, strict=True)]
    sources, targets = np.array(ids, object)[graph.ends.T].tolist()
    edges = [
        {"index": edge, "source": sources[edge], "target": targets[edge], "points": points}
        for edge, points in enumerate(routes)
    ]
    for items, optional in (vertices, of_vertex), (edges, of_edge):
        for place, fields in optional.items():
            items[place] |= fields
    return vertices, [edge for edge in edges if edge["points"]]


def _runs(start: Ints, points: Ints) -> Iterator[list[list[int]]]:
    cuts = start.tolist()
    return map(points.tolist().__getitem__, map(slice, cuts, cuts[1:]))


def _as_text(drawn: _Drawn) -> tuple[Iterator[bytes | memoryview], Iterator[bytes | memoryview]]:
    graph, layout, count = drawn.graph, drawn.layout, len(drawn.ids)
    ids = listed_strings(dump(drawn.ids), count)
    of_vertex, of_edge = (
        {place: b"," + dump(fields)[1:-1] for place, fields in optional.items()}
        for optional in (drawn.vertex_fields, drawn.edge_fields)
    )
    own_ids = np.arange(count, dtype=np.int32).reshape(-1, 1)
    outlines = layout.outline_start, layout.outline_points
    routes = layout.route_start, layout.route_points
    return (
        rows_text(("id", "outline"), own_ids, ids, *outlines, of_vertex),
        rows_text(("index", "source", "target", "points"), ints(graph.ends), ids, *routes, of_edge),
    )


def _named(graph: Graph, edges: Ints, ids: list[str], numbers: Sequence[int]) -> list[JsonObject]:
    return [
        {"index": numbers[edge], "source": ids[source], "target": ids[target]}
        for edge, (source, target) in zip(edges.tolist(), graph.ends[edges].tolist(), strict=True)
    ]


def _witness(graph: Graph, witness: Witness, ids: list[str], numbers: Sequence[int]) -> JsonObject:
    item: JsonObject = {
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
    if witness.proof:
        from rectvis.formats.result.proof import proof_fields

        item.update(proof_fields(witness.proof, ids))
    if witness.part:
        counts = [count.tolist() for count in witness.counts]
        item["certificate"] = {**_embedding(witness.part), "counts": counts}
    return item


def _embedding(part: Part) -> JsonObject:
    embedding = part.embedding
    first_piece = embedding.first_piece.tolist()
    outer, host = embedding.outer.tolist(), embedding.host.tolist()
    return {
        "pieces": [end - start for start, end in pairwise(first_piece)],
        "next": embedding.next_around.tolist(),
        "outer": [dart for dart in outer if dart >= 0],
        "inside": [list(pair) for pair in zip(outer, host, strict=True) if min(pair) >= 0],
    }
