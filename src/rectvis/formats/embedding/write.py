"""Write the embedding JSON, on one line, so that several make JSON Lines."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
import orjson

from rectvis.formats.embedding.looks import written
from rectvis.formats.embedding.schema import BACK, FORMAT, VERSION, written_details
from rectvis.formats.embedding.sketch import written_sketch
from rectvis.formats.embedding.structure import (
    written_of_edge,
    written_of_vertex,
    written_structure,
)
from rectvis.formats.json_text import with_long_integers
from rectvis.model.embedding import Embedding
from rectvis.model.errors import OptionError
from rectvis.model.graph import Graph
from rectvis.model.stored import vertex_ids
from rectvis.model.style import PLAIN
from rectvis.model.wording import as_text
from rectvis.support.arrays import Flags, Ints, inverse, starts_of, unordered_keys
from rectvis.support.kernel import kernel


def write(graph: Graph) -> bytes:
    embedding = graph.embedding
    if embedding is None:
        raise OptionError("this graph has no embedding to write; choose a format such as graphml")
    n = embedding.vertex_count
    lists = _Lists(embedding, vertex_ids(graph.vertices))
    data: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    data["rotation"], data["crossings"] = lists.rotation(), lists.names[n:].tolist()
    outer = [lists.dart(dart) for dart in embedding.outer[embedding.outer >= 0]]
    data["outer"] = outer[0] if len(outer) == 1 else outer
    if len(nested := np.flatnonzero(embedding.host >= 0)):
        lowest = np.unique(embedding.component, return_index=True)[1]
        data["inside"] = {lists.names[lowest[c]]: lists.dart(embedding.host[c]) for c in nested}
    data["edges"] = _edges(graph, embedding, lists)
    structure = graph.structure
    described = sorted({*graph.vertex_styles, *graph.vertex_attributes, *structure.ordering})
    vertices = {
        lists.names[v]: written_details(
            graph.vertex_styles.get(v, PLAIN), graph.vertex_attributes.get(v)
        )
        | written_of_vertex(structure, v)
        for v in described
    }
    more = {"vertices": vertices, "directed": graph.directed, "attributes": dict(graph.attributes)}
    more |= {"picture": written(graph.style), **written_structure(structure, lists.names.tolist())}
    data |= {key: value for key, value in more.items() if value}
    if graph.sketch and structure.clusters:
        data["sketch"] = written_sketch(graph.sketch)
    options = orjson.OPT_APPEND_NEWLINE | orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS
    with suppress(orjson.JSONEncodeError):
        return orjson.dumps(data, default=as_text, option=options)
    try:
        return orjson.dumps(with_long_integers(data), default=as_text, option=options)
    except (orjson.JSONEncodeError, RecursionError, ValueError) as error:
        raise OptionError(f"a name or an attribute cannot be written as JSON: {error}") from None


class _Lists:
    """The neighbour lists. A line that needs a tag gets its piece's number."""

    def __init__(self, embedding: Embedding, ids: list[str]) -> None:
        self.origin = embedding.origin
        self.names = np.array(ids + _crossing_names(ids, embedding.crossing_count), object)
        self.starts = starts_of(np.bincount(self.origin, minlength=embedding.node_count))
        self.darts = _in_lists(self.origin, embedding.next_around, self.starts)  #: by mention
        self.mention = inverse(self.darts, len(self.darts))  #: by dart
        self.tagged = _repeated_or_loop(self.origin.reshape(-1, 2))  #: by piece

    def rotation(self) -> dict[str, list[Any]]:
        items = self.names[self.origin[self.darts ^ 1]].tolist()
        for mention in np.flatnonzero(self.tagged[self.darts >> 1]):
            items[mention] = [items[mention], int(self.darts[mention] >> 1)]
        lists = [items[start:end] for start, end in pairwise(self.starts.tolist())]
        return dict(zip(self.names.tolist(), lists, strict=True))

    def dart(self, dart: int) -> list[Any]:
        a, b = self.origin[dart], self.origin[dart ^ 1]
        written = [self.names[a], self.names[b]]
        if self.tagged[dart >> 1]:
            written.append(int(dart >> 1))
        if a == b and self.mention[dart] > self.mention[dart ^ 1]:
            written.append(BACK)
        return written


def _edges(graph: Graph, embedding: Embedding, lists: _Lists) -> list[Any]:
    edges = lists.names[graph.ends].tolist()
    unclear = set(np.flatnonzero(_repeated_or_loop(graph.ends)).tolist())
    structure = graph.structure
    described = {
        *graph.edge_styles,
        *graph.edge_attributes,
        *structure.ends,
        *structure.unconstrained,
    }
    for edge in unclear | described:
        item = dict(zip(("source", "target"), edges[edge], strict=True))
        if edge in unclear:
            item["leaves"] = lists.dart(2 * embedding.first_piece[edge])
        style, attributes = graph.edge_styles.get(edge, PLAIN), graph.edge_attributes.get(edge)
        edges[edge] = item | written_of_edge(structure, edge) | written_details(style, attributes)
    return edges


def _crossing_names(ids: list[str], count: int) -> list[str]:
    taken, prefix = set(ids), "x"
    while not taken.isdisjoint(names := [f"{prefix}{number}" for number in range(count)]):
        prefix += "x"
    return names


def _repeated_or_loop(pairs: Ints) -> Flags:
    a, b = pairs.T
    key = unordered_keys(a, b)
    ordered = np.sort(key)
    return np.isin(key, ordered[1:][ordered[1:] == ordered[:-1]]) | (a == b)


@kernel
def _in_lists(origin: Ints, next_around: Ints, starts: Ints) -> Ints:
    """The darts node by node, clockwise from each node's lowest."""
    darts = np.full(len(origin), -1, np.int32)
    for dart in range(len(origin)):
        node = origin[dart]
        if darts[starts[node]] < 0:
            darts[starts[node]] = dart
            for place in range(starts[node] + 1, starts[node + 1]):
                darts[place] = next_around[darts[place - 1]]
    return darts
